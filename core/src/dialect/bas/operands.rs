//! instruction = mnemonic (operand ("," operand)*)?
//!
//! operand = value "!"? | fraction | ("-" | "+")? register | shift (value | register)?
//! | "[" operand ("," operand)* "]" "!"? | "{" (value | range ("," range)*) "}" (lane | "^")?
//!
//! register = word (lane | "*" numeral | "!" | "+" | "-")?
//!
//! The parser only lists what it sees. Which lists make an instruction is for the CPU's table to say.

use arrayvec::ArrayVec;
use bas_tables::{Class, Word};

use super::expression::Expression;
use super::lexer::{Kind, Token};
use super::parser::Step;
use super::term::{Sort, Term, fraction};
use super::{Expected, Fault};
use crate::emit::{Blame, Emitter, Result};
use crate::encode::{Encoder, Instruction, Machine, Operation, Spelling};
use crate::error::{self, Span};
use crate::value::{Sense, Value};

#[derive(Clone, Copy)]
pub(super) enum State {
    /// After the mnemonic: an operand or the end.
    First,
    /// After `,` or `[`: an operand.
    Operand,
    /// After a sign: a register.
    Signed,
    /// After a shift: its amount, or the end of the operand.
    Amount,
    /// After a register or a list: what may be attached to it.
    Attachment,
    Lane,
    LaneClose,
    Scale,
    Value(Expression),
    /// After `{` or a comma in a list.
    Member,
    /// After a member, which may start a range.
    AfterMember(Option<Word>),
    RangeEnd(Word),
    ListValue(Expression),
    /// After `]` or a value: perhaps `!`.
    Closed,
    /// After an operand: `,`, `]` or the end.
    After,
}

pub(super) struct Operands {
    pub state: State,
    pub instruction: Instruction,
    /// How many `[` are open.
    pub depth: u8,
}

/// `text` in lower case, unless it is too long for any name.
fn lower(text: &[u8]) -> Option<ArrayVec<u8, 32>> {
    let mut lower = ArrayVec::new();
    text.iter().try_for_each(|byte| lower.try_push(byte.to_ascii_lowercase())).ok()?;
    Some(lower)
}

/// mnemonic = name ("." modifier)* ("|" predicate)?
pub(super) fn operation(text: &[u8], machine: &Machine) -> core::result::Result<Operation, error::Fault> {
    let (mut last, mut predicated) = (b'.', false);
    for &byte in text.iter().chain(b"\0") {
        let joint = matches!(byte, b'.' | b'|');
        if (matches!(last, b'.' | b'|') && (joint || byte == 0)) || (joint && predicated) {
            return Err(Fault::Spelling.into());
        }
        (last, predicated) = (byte, predicated || byte == b'|');
    }
    let found = lower(text).and_then(|text| (machine.operation)(Spelling(&text)));
    found.ok_or(error::Fault::UnknownMnemonic(machine.cpu))
}

pub(super) fn find_word(text: &[u8], machine: &Machine) -> Option<Word> {
    machine.word(&lower(text)?)
}

fn word(token: &Token<'_>, machine: &Machine, out: &mut Emitter<'_>) -> Result<Word> {
    match (token.kind, token.text) {
        (Kind::Word, [b'0'..=b'9', ..]) => Err(out.error(token.span, Fault::BareNumber)),
        (Kind::Word, text) => {
            find_word(text, machine).ok_or(error::Fault::UnknownWord(machine.cpu)).blame(token.span, out)
        }
        _ => Err(token.unexpected(Expected::Register, out)),
    }
}

impl Operands {
    pub fn new() -> Self {
        Self { state: State::First, instruction: Instruction::default(), depth: 0 }
    }

    #[inline]
    pub fn start(&mut self, operation: Operation, span: Span) {
        (self.state, self.depth) = (State::First, 0);
        self.instruction.restart(operation, span);
    }

    /// Takes the next token. At the end of the statement, this emits the instruction.
    pub fn step(&mut self, token: &Token<'_>, encoder: &mut Encoder<'_>, out: &mut Emitter<'_>) -> Result<Step> {
        let machine = encoder.machine(token.span, out)?;
        let mark = if let Kind::Mark(mark) = token.kind { mark } else { 0 };
        let ends = token.ends_line() || mark == b';';
        // A state that has no use for the token passes it to the next.
        self.state = loop {
            self.state = match (&mut self.state, mark) {
                (State::Operand | State::Member | State::AfterMember(_), b'\n') => return Ok(Step::More),
                (State::First | State::Amount, _) if ends => State::After,
                (State::Amount, b']') => State::After,
                (State::First | State::Operand | State::Amount, _) => break self.operand(token, machine, out)?,
                (State::Signed, _) => break self.register(token, machine, out)?,

                (State::Attachment, b'[') => break State::Lane,
                (State::Attachment, b'*') => break State::Scale,
                (State::Attachment | State::Closed, b'!') => break self.mark(Class::BANG, token, State::After),
                (State::Attachment, b'^') => break self.mark(Class::CARET, token, State::After),
                (State::Attachment, b'+') => break self.mark(Class::PLUS, token, State::After),
                (State::Attachment, b'-') => break self.mark(Class::MINUS, token, State::After),
                (State::Attachment | State::Closed, _) => State::After,
                (State::Lane, _) => {
                    self.instruction.push(Class::LANE, token.index(out)?.into(), token.span);
                    break State::LaneClose;
                }
                (State::LaneClose, _) => break token.expect(b']', out).map(|()| State::After)?,
                (State::Scale, _) => break self.scale(token, out)?,

                (State::Value(expression), _) => {
                    let Some(value) = expression.step(token, out)? else { return Ok(Step::More) };
                    self.instruction.value(value);
                    State::Closed
                }
                (State::ListValue(expression), _) => {
                    let Some(value) = expression.step(token, out)? else { return Ok(Step::More) };
                    self.instruction.push_value(Class::VALUE.list(), value);
                    self.instruction.list.add(Word { class: Class::VALUE, number: 0 });
                    break token.expect(b'}', out).map(|()| State::After)?;
                }
                (State::Member, _) => break self.member(token, machine, out)?,
                (&mut State::AfterMember(Some(first)), b'-') => break State::RangeEnd(first),
                (State::AfterMember(_), b',') => break State::Member,
                (State::AfterMember(_), b'}') => break self.close_list(token.span),
                (State::AfterMember(_), _) => return Err(self.unclosed(b'{', token, out)),
                (&mut State::RangeEnd(first), _) => {
                    let last = word(token, machine, out)?;
                    break self.add_range(first, last).ok_or(Fault::ListRange).blame(token.span, out)?;
                }

                (State::After, b',') => break State::Operand,
                (State::After, b'\n') if self.depth > 0 => return Ok(Step::More),
                (State::After, b']') if self.depth > 0 => {
                    self.depth -= 1;
                    break self.mark(Class::CLOSE, token, State::Closed);
                }
                (State::After, _) if self.depth > 0 => return Err(self.unclosed(b'[', token, out)),
                (State::After, _) if ends => return encoder.emit(&self.instruction, out).map(|()| Step::Ended),
                (State::After, _) => return Err(token.unexpected(Expected::Separator(b','), out)),
            };
        };
        Ok(Step::More)
    }

    fn mark(&mut self, class: Class, token: &Token<'_>, next: State) -> State {
        self.instruction.push(class, 0, token.span);
        next
    }

    /// The first token of an operand.
    fn operand(&mut self, token: &Token<'_>, machine: &Machine, out: &mut Emitter<'_>) -> Result<State> {
        Ok(match token.kind {
            Kind::Word => self.register(token, machine, out)?,
            Kind::Mark(b'[') => {
                self.depth = self.depth.saturating_add(1);
                self.mark(Class::OPEN, token, State::Operand)
            }
            Kind::Mark(b'{') if self.instruction.list.count == 0 => State::Member,
            Kind::Mark(b'-') => self.mark(Class::MINUS, token, State::Signed),
            Kind::Mark(b'+') => self.mark(Class::PLUS, token, State::Signed),
            Kind::Mark(_) | Kind::SignedShift | Kind::Directive => return Err(token.unexpected(Expected::Operand, out)),
            Kind::End => return Err(out.error(self.instruction.span, Fault::Unfinished)),
            Kind::Literal(sense) if token.text.split(|&byte| byte == b'.').nth(1).is_some() => {
                let expr = fraction(token.text, sense).blame(token.span, out)?.into();
                self.instruction.push_value(Class::FLOAT, Value { expr, sense, span: token.span });
                State::After
            }
            _ => State::Value(Expression::start(token, out)?),
        })
    }

    fn register(&mut self, token: &Token<'_>, machine: &Machine, out: &mut Emitter<'_>) -> Result<State> {
        let Word { class, number } = word(token, machine, out)?;
        self.instruction.push(class, number, token.span);
        Ok(if machine.set.joins & class.bit() == 0 { State::Attachment } else { State::Amount })
    }

    /// A scale is one numeral: `rcx*$4+$4` must not quietly mean `rcx*$8`.
    fn scale(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) -> Result<State> {
        match Term::read(token, out)? {
            Term { sort: Sort::Numeral(Sense::Unsigned | Sense::Number), expr } => {
                self.instruction.push(Class::SCALE, expr.number.to().unwrap_or(u16::MAX), token.span);
                Ok(State::After)
            }
            Term { sort: Sort::Numeral(_), .. } => Err(out.error(token.span, error::Misfit::SignRefused)),
            _ => Err(out.error(token.span, error::Misfit::Unknown)),
        }
    }

    fn member(&mut self, token: &Token<'_>, machine: &Machine, out: &mut Emitter<'_>) -> Result<State> {
        let first = self.instruction.list.count == 0;
        if first && matches!(token.kind, Kind::Literal(_) | Kind::Constant) {
            return Expression::start(token, out).map(State::ListValue);
        }
        word(token, machine, out).map(|member| self.add_member(member, token.span))
    }

    pub fn add_member(&mut self, member: Word, span: Span) -> State {
        if self.instruction.list.count == 0 {
            self.instruction.push(member.class.list(), member.number, span);
        }
        self.instruction.list.add(member);
        State::AfterMember(Some(member))
    }

    /// range = word ("-" word)?, which may wrap past 31 to take at most four registers, as a vector list does.
    pub fn add_range(&mut self, first: Word, last: Word) -> Option<State> {
        let count = last.number.wrapping_sub(first.number) % 32;
        if last.class != first.class || first.number.max(last.number) > 31 || (last.number < first.number && count > 3)
        {
            return None;
        }
        (1..=count).for_each(|n| self.instruction.list.add(Word { number: (first.number + n) % 32, ..first }));
        Some(State::AfterMember(None))
    }

    pub fn close_list(&mut self, brace: Span) -> State {
        if let Some(list) = self.instruction.operands.last_mut() {
            list.span = list.span.to(brace);
        }
        State::Attachment
    }

    /// A bracket lets a statement run on, so a stray token on a later line is blamed on the bracket.
    fn unclosed(&self, bracket: u8, token: &Token<'_>, out: &mut Emitter<'_>) -> error::Failed {
        let operands = &self.instruction.operands;
        let opener = operands
            .iter()
            .find(|operand| if bracket == b'[' { operand.class == Class::OPEN } else { operand.class.is_list() });
        match opener {
            Some(opener)
                if operands.last().is_some_and(|last| last.span.line != token.span.line) || token.ends_line() =>
            {
                out.error(opener.span, Fault::Unclosed(bracket))
            }
            _ => token.unexpected(Expected::Separator(b','), out),
        }
    }
}
