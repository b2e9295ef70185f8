//! Reads an instruction, and gives its operands the shapes that the encoders know from BAS.
//!
//! ```text
//! instruction = mnemonic ("byte" | "word")? (operand ","?)*
//! operand     = register | condition | "#"? expression | "SP" offset | "[" inside "]" | "(" inside ")"
//! inside      = register (offset | "+" | "-")? | expression (","? register)?
//! offset      = ("+" | "-") expression
//! ```
//!
//! The 6502 writes one pair of brackets fewer than BAS does: `lda $10, X` is `lda [$x10, x]`, and `lda #5` is `lda $5`.

use bas_tables::{Class, Origin, Set, Word};

use super::grammar::{Flow, Grammar, Purpose, State};
use super::token::{Atom, Directive, Token, atom};
use super::{Due, Fault};
use crate::Cpu;
use crate::emit::{Blame, Emitter, Result};
use crate::encode::{Encoder, Instruction, Machine, Operation, Spelling, Trace};
use crate::error::{self, Failed, Span};
use crate::value::Value;

/// What came last among the operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum After {
    /// The mnemonic, an opening bracket or a comma, so no comma may follow.
    Start,
    Comma,
    Operand,
    /// A register that may take an offset.
    Base,
    /// The `+` or `-` after such a register.
    Sign(u8),
    /// A `(` that may be a bracket, or the start of an expression.
    Parenthesis,
}

#[derive(Default)]
pub(super) struct Operands {
    pub instruction: Instruction,
    mnemonic: Atom,
    /// The byte that will close the open bracket.
    closer: Option<u8>,
    /// Whether a value that is wholly in parentheses would be a memory operand.
    bare: bool,
    /// Whether the operands are inside the brackets that the 6502 leaves out.
    wrapped: bool,
    /// That of the last token that belongs to it.
    last: Span,
    /// What became of it, for the short cut.
    #[cfg(not(target_os = "none"))]
    pub trace: Option<Trace>,
}

/// Whether the first form of a mnemonic takes a place to go to.
#[inline]
fn is_jump(set: &Set, operation: Operation) -> bool {
    let form = set.group(operation.mnemonic.groups().start).map(|group| group.parts().start);
    let slot = form.and_then(|form| set.operand(&set.form(form)?, 0));
    slot.and_then(|slot| set.slot(slot)).is_some_and(|slot| slot.field.origin != Origin::Value)
}

/// Reports an atom that means nothing here, unless its letter case is all that is wrong.
#[cold]
pub(super) fn unknown(name: Atom, machine: &Machine, fault: error::Fault, span: Span, out: &mut Emitter<'_>) -> Failed {
    let name = name.lower_case();
    let known =
        name.spelled(atom::NOTHING, |name| machine.set.mnemonic(name).is_some() || machine.word(name).is_some());
    let reserved = !matches!(Token::of_atom(name), Token::Atom(_) | Token::Condition(_) | Token::Times { .. });
    out.error(span, if known || reserved { Fault::LetterCase.into() } else { fault })
}

impl Grammar<'_> {
    /// Starts an instruction.
    #[inline(always)]
    pub fn mnemonic(&mut self, name: Atom, span: Span, out: &mut Emitter<'_>) -> Result {
        let machine = self.encoder.machine(span, out)?;
        let Some(mnemonic) = machine.set.split_mnemonic(name.split()) else {
            return Err(unknown(name, machine, error::Fault::UnknownMnemonic(machine.cpu), span, out));
        };
        self.need_bytes(span, out)?;
        self.record.end_row(out);
        let operands = &mut self.operands;
        operands.instruction.restart(mnemonic.into(), span);
        (operands.mnemonic, operands.closer, operands.wrapped) = (name, None, false);
        self.state = State::Operands(After::Start);
        Ok(())
    }

    #[inline(always)]
    pub fn operand(&mut self, after: After, token: Token<'_>, span: Span, out: &mut Emitter<'_>) -> Result<Flow> {
        let machine = self.encoder.machine(span, out)?;
        let operands = &mut self.operands;
        let next = match (token, after) {
            (Token::Register { .. }, After::Parenthesis) => {
                operands.open(b')', operands.last);
                self.state = State::Operands(After::Start);
                return Ok(Flow::Again);
            }
            (_, After::Parenthesis) => return self.start_value(true, &[Token::Mark(b'(')], out),
            (Token::Mark(b']' | b')'), After::Sign(sign)) => {
                operands.instruction.push(if sign == b'+' { Class::PLUS } else { Class::MINUS }, 0, operands.last);
                self.state = State::Operands(After::Operand);
                return Ok(Flow::Again);
            }
            (_, After::Sign(b'+')) => return self.start_value(false, &[], out),
            // `IX - 7 / 2` subtracts the quotient, where negation would round it the other way.
            (_, After::Sign(_)) => return self.start_value(false, &[Token::Whole(0), Token::Mark(b'-')], out),

            (Token::Register { name, shadow }, _) => operands.register(name, shadow, machine, span, out)?,
            (Token::Mark(b','), After::Operand | After::Base) => After::Comma,
            (Token::Mark(sign @ (b'+' | b'-')), After::Base) => {
                operands.last = span;
                After::Sign(sign)
            }
            (Token::Mark(closer), After::Operand | After::Base) if operands.closer == Some(closer) => {
                operands.instruction.push(Class::CLOSE, 0, span);
                operands.closer = None;
                After::Operand
            }
            (Token::Times { .. }, After::Comma) if machine.cpu == Cpu::Mos6502 => {
                operands.register(atom::X, false, machine, span, out)?
            }
            (Token::Atom(atom::Y), After::Comma | After::Operand) if machine.cpu == Cpu::Mos6502 => {
                operands.register(atom::Y, false, machine, span, out)?
            }
            (_, After::Start) if operands.closer.is_some() && token.starts_value() => {
                return self.start_value(false, &[], out);
            }
            (Token::Atom(name), _) if machine.set.split_mnemonic(name.split()).is_none() => {
                return Err(unknown(name, machine, Fault::Atom(machine.cpu).into(), span, out));
            }
            (Token::Condition(atom::C), _) if !operands.instruction.operands.is_empty() => {
                return Err(out.error(span, Fault::LetterCase));
            }
            (_, After::Start) if operands.closer.is_some() => {
                return Err(out.error(span, Fault::Expected(Due::Operand)));
            }
            _ if let Some(closer) = operands.closer => return Err(out.error(span, Fault::Expected(Due::Close(closer)))),

            (Token::LineEnd | Token::Atom(_) | Token::Directive(Directive::Incbin), _) => {
                operands.emit(&mut self.encoder, out);
                self.state = State::Statement { after_item: false };
                return Ok(Flow::Again);
            }
            (Token::Condition(name), _) => {
                let word = if name == atom::C { machine.set.word(b"CY") } else { machine.set.split_word(name.split()) };
                operands.word(word.ok_or(error::Fault::UnknownWord(machine.cpu)).blame(span, out)?, span);
                After::Operand
            }
            (Token::Mark(b'['), _) => {
                operands.wrap(machine, span);
                operands.open(b']', span);
                After::Start
            }
            (Token::Mark(b'('), _) => {
                operands.wrap(machine, span);
                operands.last = span;
                After::Parenthesis
            }
            _ if token.starts_value() => {
                operands.wrap(machine, span);
                return self.start_value(false, &[], out);
            }
            _ => return self.rare_operand(after, token, machine, span, out),
        };
        self.state = State::Operands(next);
        Ok(Flow::Taken)
    }

    /// What only the 6502 has before its operand: `#`, `byte` or `word`.
    #[inline(never)]
    fn rare_operand(
        &mut self,
        after: After,
        token: Token<'_>,
        machine: &Machine,
        span: Span,
        out: &mut Emitter<'_>,
    ) -> Result<Flow> {
        let Operands { instruction, mnemonic, .. } = &mut self.operands;
        let allowed = machine.cpu == Cpu::Mos6502 && after == After::Start;
        match token {
            Token::Mark(b'#') if allowed && is_jump(machine.set, instruction.operation) => {
                return Err(out.error(span, Fault::ImmediateTarget));
            }
            Token::Mark(b'#') if allowed => return self.start_value(false, &[], out).map(|_| Flow::Taken),
            Token::Field(width @ (8 | 16)) if allowed && instruction.operation.modifiers == 0 => {
                let suffix = Atom::new(if width == 8 { b".b" } else { b".w" });
                let operation = mnemonic.spelled(suffix, |name| (machine.operation)(Spelling(name)));
                instruction.operation = operation.unwrap_or(instruction.operation);
            }
            Token::Times { .. } if machine.cpu == Cpu::Mos6502 => return Err(out.error(span, Fault::LetterCase)),
            _ => return Err(out.error(span, Fault::Expected(Due::Operand))),
        }
        Ok(Flow::Taken)
    }

    /// Starts an operand's expression, with the tokens that stand for what has been read of it.
    #[inline(always)]
    fn start_value(&mut self, bare: bool, first: &[Token<'_>], out: &mut Emitter<'_>) -> Result<Flow> {
        self.operands.bare = bare;
        self.start_expression(Purpose::Operand);
        for &token in first {
            self.supply(token, self.operands.last, out)?;
        }
        Ok(Flow::Again)
    }

    /// Gives the expression a token that is not the one being read.
    #[inline(never)]
    fn supply(&mut self, token: Token<'_>, span: Span, out: &mut Emitter<'_>) -> Result {
        self.expression.take(token, span, &mut self.symbols, out).map(drop)
    }

    /// Tells whether the token shows that the expression's `(` is a bracket, as in `($10, X)`, and if so ends it.
    #[inline(always)]
    pub fn turns_out_indexed(&mut self, token: Token<'_>, out: &mut Emitter<'_>) -> Result<bool> {
        let is_index = matches!(token, Token::Mark(b',') | Token::Register { .. });
        if !(is_index && self.operands.bare && self.expression.is_unclosed()) {
            return Ok(false);
        }
        self.supply(Token::Mark(b')'), self.expression.span, out)?;
        self.operands.bare = false;
        self.operands.open(b')', self.operands.last);
        Ok(true)
    }

    /// Adds the expression that has just ended.
    #[inline(never)]
    pub fn end_value(&mut self, out: &mut Emitter<'_>) -> Result {
        let (span, instruction) = (self.expression.span, &mut self.operands.instruction);
        // Every number is an address, even as the target of a relative jump.
        let value = Value::address(self.expression.single().and_then(|term| term.expr()).blame(span, out)?, span);
        if self.operands.bare && self.expression.enclosed {
            instruction.push(Class::OPEN, 0, span).value(value).push(Class::CLOSE, 0, span);
        } else {
            instruction.value(value);
        }
        self.state = State::Operands(After::Operand);
        Ok(())
    }
}

impl Operands {
    #[inline(never)]
    fn emit(&mut self, encoder: &mut Encoder<'_>, out: &mut Emitter<'_>) {
        if let Some(last) = self.instruction.operands.last().filter(|_| self.wrapped) {
            self.instruction.push(Class::CLOSE, 0, last.span);
        }
        // The next instruction of the line is worth reading even if this one is refused.
        #[cfg(target_os = "none")]
        encoder.emit(&self.instruction, out).ok();
        #[cfg(not(target_os = "none"))]
        {
            self.trace = encoder.emit_traced(&self.instruction, out).ok().flatten();
        }
    }

    #[inline]
    fn word(&mut self, word: Word, span: Span) {
        self.instruction.push(word.class, word.number, span);
    }

    #[inline]
    fn open(&mut self, closer: u8, span: Span) {
        self.instruction.push(Class::OPEN, 0, span);
        self.closer = Some(closer);
    }

    /// Opens the brackets that the 6502 leaves out, if this is their place.
    #[inline]
    fn wrap(&mut self, machine: &Machine, span: Span) {
        let instruction = &mut self.instruction;
        if machine.cpu == Cpu::Mos6502
            && instruction.operands.is_empty()
            && !is_jump(machine.set, instruction.operation)
        {
            instruction.push(Class::OPEN, 0, span);
            self.wrapped = true;
        }
    }

    #[inline(always)]
    fn register(
        &mut self,
        name: Atom,
        shadow: bool,
        machine: &Machine,
        span: Span,
        out: &mut Emitter<'_>,
    ) -> Result<After> {
        use atom::*;
        let word = match name {
            C => machine.set.split_word(const { Atom::new(b"C") }.split()),
            NZ | Z | NC | PO | PE | P | M => None,
            // Only here is a shadow more than a hint.
            AF if shadow && self.mnemonic == EX => machine.set.word(b"af'"),
            _ => machine.set.split_word(name.split()),
        };
        if shadow && !(machine.cpu == Cpu::Z80 && matches!(name, A | B | C | D | E | H | L | AF | BC | DE | HL)) {
            return Err(out.error(span, Fault::NoShadow(machine.cpu)));
        }
        let word = word.ok_or_else(|| unknown(name, machine, error::Fault::UnknownWord(machine.cpu), span, out))?;
        let is_base = self.closer.is_some() || (name == SP && !self.instruction.operands.is_empty());
        self.word(word, span);
        Ok(if is_base { After::Base } else { After::Operand })
    }
}
