//! instruction = mnemonic (operand ("," operand)*)?
//!
//! operand = value "!"? | fraction | ("-" | "+")? register | shift (value | register)?
//! | "[" operand ("," operand)* "]" "!"? | "{" (value | range ("," range)*) "}" (lane | "^")?
//!
//! register = word (lane | "*" numeral | "!" | "+" | "-")?
//!
//! The parser only lists what it sees. Which lists make an instruction is for the CPU's table to say.

use bas_tables::{Class, Word};

use super::expression::Expression;
use super::parser::Step;
use super::term::Sort;
use super::token::{Kind, Token};
use super::{Expected, Fault};
use crate::emit::Result;
use crate::encode::{Encoder, Instruction, Machine, Operation, Spelling};
use crate::error::{self, Failed, Misfit};
use crate::value::Sense;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    /// After the mnemonic: an operand or the end.
    #[default]
    First,
    /// After a shift: its amount, or the end of the operand.
    Amount,
    /// After `,` or `[`: an operand.
    Operand,
    /// After `{` or a comma in a list.
    Member,
    /// After a member, which may start a range.
    AfterMember,
    AfterRange,
    RangeEnd,
    /// After a sign: a register.
    Signed,
    /// After a register or a list: what may be attached to it.
    Attachment,
    Lane,
    LaneClose,
    Scale,
    Value,
    ListValue,
    /// After `]` or a value: perhaps `!`.
    Closed,
    /// After an operand: `,`, `]` or the end.
    After,
}

#[derive(Default)]
#[repr(C)]
pub(super) struct Operands {
    state: State,
    /// How many `[` are open.
    pub depth: u8,
    /// The latest register or other keyword.
    word: Word,
    instruction: Instruction,
}

/// Room for the longest mnemonic or word.
type Lower = [u8; 32];

/// `text` in lower case, unless it is too long for any name.
fn lower<'r>(text: &[u8], room: &'r mut Lower) -> Option<&'r [u8]> {
    let room = room.get_mut(..text.len())?;
    room.iter_mut().zip(text).for_each(|(to, from)| *to = from.to_ascii_lowercase());
    Some(room)
}

/// mnemonic = name ("." modifier)* ("|" predicate)?
fn is_well_formed(mnemonic: &[u8]) -> bool {
    let (mut part_is_empty, mut predicated) = (true, false);
    for &byte in mnemonic {
        let is_joint = matches!(byte, b'.' | b'|');
        if is_joint && (part_is_empty || core::mem::replace(&mut predicated, byte == b'|')) {
            return false;
        }
        part_is_empty = is_joint;
    }
    !part_is_empty
}

pub(super) fn operation(text: &[u8], machine: &Machine) -> Option<Operation> {
    (machine.operation)(Spelling(lower(text, &mut [0; _]).filter(|_| is_well_formed(text))?))
}

pub(super) fn find_word(text: &[u8], machine: &Machine) -> Option<Word> {
    machine.word(lower(text, &mut [0; _])?)
}

impl Operands {
    /// Takes the mnemonic.
    #[inline(never)]
    pub fn start(&mut self, token: &mut Token<'_, '_>, encoder: &mut Encoder<'_>) -> Result {
        let machine = encoder.machine(token.span, token.out)?;
        (self.state, self.depth) = (State::First, 0);
        match operation(token.text, machine) {
            Some(operation) => self.instruction.restart(operation, token.span),
            None if !is_well_formed(token.text) => return Err(token.refuse(Fault::Spelling)),
            None => return Err(token.out.error(token.span, error::Fault::UnknownMnemonic(machine.cpu))),
        }
        Ok(())
    }

    /// Takes the next token. At the end of the statement, this emits the instruction.
    pub fn step(
        &mut self,
        token: &mut Token<'_, '_>,
        value: &mut Expression,
        encoder: &mut Encoder<'_>,
    ) -> Result<Step> {
        let step = self.read(token, value, encoder)?;
        if step == Step::Ended {
            encoder.emit(&self.instruction, token.out)?;
        }
        Ok(step)
    }

    /// Its frame is gone before the encoder's are needed.
    #[inline(never)]
    fn read(&mut self, token: &mut Token<'_, '_>, value: &mut Expression, encoder: &mut Encoder<'_>) -> Result<Step> {
        let kind = token.kind;
        let ends = kind.ends_line() || kind == Kind::Semicolon;
        // A state that has no use for the token passes it to the next.
        self.state = loop {
            self.state = match self.state {
                State::Operand | State::Member | State::AfterMember | State::AfterRange if kind == Kind::Newline => {
                    return Ok(Step::More);
                }
                State::First | State::Amount if ends => State::After,
                State::Amount if kind == Kind::CloseBracket => State::After,
                State::First | State::Amount => State::Operand,
                State::Operand if kind == Kind::Word => State::Signed,
                State::Operand => break self.operand(token, value)?,
                State::Signed => {
                    let joins = self.word(token, encoder)?.set.joins & self.word.class.bit() != 0;
                    self.instruction.push(self.word.class, self.word.number, token.span);
                    break if joins { State::Amount } else { State::Attachment };
                }

                State::Attachment => match kind {
                    Kind::OpenBracket => break State::Lane,
                    Kind::Star => break State::Scale,
                    Kind::Caret => break self.mark(token, Class::CARET, State::After),
                    Kind::Plus => break self.mark(token, Class::PLUS, State::After),
                    Kind::Minus => break self.mark(token, Class::MINUS, State::After),
                    _ => State::Closed,
                },
                State::Closed if kind == Kind::Bang => break self.mark(token, Class::BANG, State::After),
                State::Closed => State::After,
                State::Lane => {
                    self.instruction.push(Class::LANE, token.index()?.into(), token.span);
                    break State::LaneClose;
                }
                State::LaneClose => break token.expect(b']').map(|()| State::After)?,
                State::Scale => break self.scale(token, value)?,

                State::Value | State::ListValue if value.step(token)? == Step::More => return Ok(Step::More),
                State::Value => {
                    self.instruction.push_value(Class::VALUE, value.value);
                    State::Closed
                }
                State::ListValue => {
                    self.instruction.push_value(Class::VALUE.list(), value.value);
                    self.instruction.list.add(Word { class: Class::VALUE, number: 0 });
                    break token.expect(b'}').map(|()| State::After)?;
                }

                State::Member => break self.member(token, value, encoder)?,
                State::AfterMember if kind == Kind::Minus => break State::RangeEnd,
                State::AfterMember | State::AfterRange => match (kind, self.instruction.operands.last_mut()) {
                    (Kind::Comma, _) => break State::Member,
                    (Kind::CloseBrace, Some(list)) => {
                        token.extend(&mut list.span);
                        break State::Attachment;
                    }
                    _ => return Err(self.unclosed(token, b'{')),
                },
                State::RangeEnd => break self.range(token, encoder)?,

                State::After => match kind {
                    Kind::Comma => break State::Operand,
                    _ if self.depth == 0 && ends => return Ok(Step::Ended),
                    _ if self.depth == 0 => return Err(token.unexpected(Expected::Separator(b','))),
                    Kind::Newline => return Ok(Step::More),
                    Kind::CloseBracket => {
                        self.depth -= 1;
                        break self.mark(token, Class::CLOSE, State::Closed);
                    }
                    _ => return Err(self.unclosed(token, b'[')),
                },
            };
        };
        Ok(Step::More)
    }

    #[inline(never)]
    fn mark(&mut self, token: &Token<'_, '_>, class: Class, next: State) -> State {
        self.instruction.push(class, 0, token.span);
        next
    }

    /// The first token of an operand that is no word.
    fn operand(&mut self, token: &mut Token<'_, '_>, value: &mut Expression) -> Result<State> {
        Ok(match token.kind {
            Kind::OpenBracket => {
                self.depth = self.depth.saturating_add(1);
                self.mark(token, Class::OPEN, State::Operand)
            }
            Kind::OpenBrace if self.instruction.list.count == 0 => State::Member,
            Kind::Minus => self.mark(token, Class::MINUS, State::Signed),
            Kind::Plus => self.mark(token, Class::PLUS, State::Signed),
            Kind::End => return Err(token.out.error(self.instruction.span, Fault::Unfinished)),
            kind if kind < Kind::End => return Err(token.unexpected(Expected::Operand)),
            kind => {
                let point = token.text.iter().position(|&byte| byte == b'.').filter(|_| kind.is_literal());
                value.start(token, point)?;
                if point.is_none() {
                    return Ok(State::Value);
                }
                self.instruction.push_value(Class::FLOAT, value.value);
                State::After
            }
        })
    }

    /// Reads a register or another keyword, and gives the machine whose it is.
    #[inline(never)]
    fn word(&mut self, token: &mut Token<'_, '_>, encoder: &mut Encoder<'_>) -> Result<&'static Machine> {
        if token.kind != Kind::Word || token.first().is_ascii_digit() {
            return Err(token.unexpected_word(Expected::Register));
        }
        let machine = encoder.machine(token.span, token.out)?;
        let found = find_word(token.text, machine);
        self.word = found.ok_or_else(|| token.out.error(token.span, error::Fault::UnknownWord(machine.cpu)))?;
        Ok(machine)
    }

    /// A scale is one numeral: `rcx*$4+$4` must not quietly mean `rcx*$8`.
    fn scale(&mut self, token: &mut Token<'_, '_>, term: &mut Expression) -> Result<State> {
        term.start(token, None)?;
        let misfit = match term.value.sense {
            Sense::Plus | Sense::Minus => Misfit::SignRefused,
            _ if term.sort != Sort::Numeral => Misfit::Unknown,
            _ => {
                self.instruction.push(Class::SCALE, term.value.expr.number.to().unwrap_or(u16::MAX), token.span);
                return Ok(State::After);
            }
        };
        Err(token.out.error(token.span, misfit))
    }

    fn member(
        &mut self,
        token: &mut Token<'_, '_>,
        value: &mut Expression,
        encoder: &mut Encoder<'_>,
    ) -> Result<State> {
        let first = self.instruction.list.count == 0;
        if first && (token.kind.is_literal() || token.kind == Kind::Constant) {
            return value.start(token, None).map(|()| State::ListValue);
        }
        self.word(token, encoder)?;
        if first {
            self.instruction.push(self.word.class.list(), self.word.number, token.span);
        }
        self.instruction.list.add(self.word);
        Ok(State::AfterMember)
    }

    /// range = word ("-" word)?, which may wrap past 31 to take at most four registers, as a vector list does.
    fn range(&mut self, token: &mut Token<'_, '_>, encoder: &mut Encoder<'_>) -> Result<State> {
        let mut member = self.word;
        self.word(token, encoder)?;
        let (first, last) = (member.number, self.word.number);
        if member.class != self.word.class || first | last > 31 || (last < first && first - last < 32 - 3) {
            return Err(token.refuse(Fault::ListRange));
        }
        while member.number != last {
            member.number = (member.number + 1) % 32;
            self.instruction.list.add(member);
        }
        Ok(State::AfterRange)
    }

    /// A bracket lets a statement run on, so a stray token on a later line is blamed on the bracket.
    fn unclosed(&self, token: &mut Token<'_, '_>, bracket: u8) -> Failed {
        let operands = &self.instruction.operands;
        let opens = |class: Class| if bracket == b'[' { class == Class::OPEN } else { class.is_list() };
        let runs_on = token.kind.ends_line() || operands.last().is_some_and(|last| last.span.line != token.span.line);
        match operands.iter().find(|operand| opens(operand.class)) {
            Some(opener) if runs_on => token.out.error(opener.span, Fault::Unclosed(bracket)),
            _ => token.unexpected(Expected::Separator(b',')),
        }
    }
}
