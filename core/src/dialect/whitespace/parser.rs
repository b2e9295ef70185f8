//! Joins mnemonics and their operands into instructions, whether they come from the text or from a macro.

use super::Fault;
#[cfg(not(target_os = "none"))]
use super::express::Express;
use super::lexer::{Atom, Lexer, Token};
use super::macros::{Macros, Part};
use crate::dialect::Parse;
use crate::emit::{Blame, Emitter, Result};
use crate::encode::whitespace::{Opcode, Takes, emit_label};
use crate::error::{Failed, Span};
use crate::input::Cursor;
use crate::memory::Arena;

/// `instruction = mnemonic (number | label)?`
#[derive(Clone, Copy)]
enum Expect {
    Mnemonic,
    /// The operand of this mnemonic.
    Operand(Opcode, Span),
    /// A faulty token may have been meant as a mnemonic, so an operand now is not another fault.
    Anything,
}

pub(crate) struct Parser<'a> {
    #[cfg(not(target_os = "none"))]
    express: Express<'a>,
    lexer: Lexer<'a>,
    macros: Macros<'a>,
    expect: Expect,
}

impl<'a> Parser<'a> {
    /// Takes its share of `arena`, and leaves the rest to the emitter.
    pub fn new(arena: &mut Arena<'a>) -> Self {
        let mut own = arena.share(3);
        Self {
            #[cfg(not(target_os = "none"))]
            express: Express::new(&mut own),
            lexer: Lexer::new(own.share(1)),
            macros: Macros::new(own),
            expect: Expect::Mnemonic,
        }
    }

    /// Reads instructions for as long as they need no lexer.
    #[cfg(not(target_os = "none"))]
    #[inline(always)]
    fn hurry(&mut self, text: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        while let (Expect::Mnemonic, false) = (self.expect, out.halted())
            && let Some((opcode, span)) = self.express.mnemonic(text)
        {
            if opcode.takes == Takes::Nothing {
                opcode.emit(span, out).ok();
                continue;
            }
            text.eat(b' ');
            match (opcode.takes == Takes::Number).then(|| Express::number(text)).flatten() {
                Some(number) => opcode.emit_number(number, span, out).unwrap_or(()),
                None => self.expect = Expect::Operand(opcode, span),
            }
        }
    }
}

impl Expect {
    /// `program = (instruction | label ":" | definition | word)*`
    #[inline(always)]
    fn token(&mut self, token: Token<'_>, span: Span, macros: &mut Macros<'_>, out: &mut Emitter<'_>) -> Result {
        match token {
            _ if macros.is_recording() => macros.record(token, span, out),
            Token::Atom(atom) => self.atom(atom, span, out),
            Token::Definition(label) => self.end(out).and(emit_label(label, span, out)),
            Token::Name(name) => self.expand(name, span, macros, out),
            Token::Macro => {
                macros.begin(span);
                Ok(())
            }
            Token::Open => Err(out.error(span, Fault::Character(b'['))),
            Token::Close => Err(out.error(span, Fault::Character(b']'))),
        }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn atom(&mut self, atom: Atom, span: Span, out: &mut Emitter<'_>) -> Result {
        match (atom, core::mem::replace(self, Self::Mnemonic)) {
            (Atom::Mnemonic(opcode), mut before) => {
                let ended = before.end(out);
                if opcode.takes == Takes::Nothing {
                    return ended.and(opcode.emit(span, out));
                }
                *self = Self::Operand(opcode, span);
                ended
            }
            (Atom::Number(number), Self::Operand(opcode, start)) if opcode.takes == Takes::Number => {
                opcode.emit_number(number, start, out)
            }
            (Atom::Label(label), Self::Operand(opcode, start)) if opcode.takes == Takes::Target => {
                opcode.emit_jump(label, span, start, out)
            }
            (Atom::Faulty, _) => {
                *self = Self::Anything;
                Err(Failed)
            }
            (_, Self::Mnemonic) => Err(out.error(span, Fault::LooseOperand)),
            (_, mut before) => before.end(out),
        }
    }

    /// Plays a macro up to its first fault. Its tokens all have the position of its name.
    fn expand(&mut self, name: &[u8], span: Span, macros: &mut Macros<'_>, out: &mut Emitter<'_>) -> Result {
        let mut play = || {
            let mut position = match macros.find(name, span, out) {
                Part::Use(index) | Part::End(index) => macros.play(index).blame(span, out)?,
                Part::Atom(atom) => return self.atom(atom, span, out),
            };
            while let Some(atom) = macros.next(&mut position) {
                self.atom(atom, span, out)?;
            }
            Ok(())
        };
        play().inspect_err(|_| *self = Self::Anything)
    }

    /// Ends the instruction, which is a fault if its operand is still due.
    #[inline(always)]
    fn end(&mut self, out: &mut Emitter<'_>) -> Result {
        let Self::Operand(opcode, span) = core::mem::replace(self, Self::Mnemonic) else { return Ok(()) };
        Err(out.error(span, if opcode.takes == Takes::Number { Fault::NeedsNumber } else { Fault::NeedsLabel }))
    }
}

impl Parse for Parser<'_> {
    fn feed(&mut self, cursor: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        // A copy can stay in registers.
        let mut text = cursor.clone();
        while !text.is_empty() && !out.halted() {
            #[cfg(not(target_os = "none"))]
            if self.lexer.is_between_tokens() && !self.macros.is_recording() {
                self.hurry(&mut text, out);
            }
            if let Some((token, span)) = self.lexer.step(&mut text, out) {
                self.expect.token(token, span, &mut self.macros, out).ok();
            }
        }
        *cursor = text;
    }

    fn finish(&mut self, _end: Span, out: &mut Emitter<'_>) {
        if self.lexer.finish(out) {
            self.macros.finish(out);
            self.expect.end(out).ok();
        }
    }
}
