//! value = symbol (operator symbol | "[" top "-" bottom "]")?
//!
//! symbol = term | "%." "+" label

use bas_tables::Run;

use super::Fault;
use super::parser::Step;
use super::term::{self, Sort, classify};
use super::token::{Kind, Token};
use crate::emit::{Blame, Result};
use crate::error::Span;
use crate::int::{Int, Op};
use crate::value::{Expr, Sense, Value};

#[derive(Clone, Copy)]
enum State {
    /// After the first symbol.
    Left,
    /// Nothing more may follow.
    Complete,
    /// After `op %.`, which `+` and a label may extend.
    RightHere,
    /// After an operator: a symbol is due.
    Operator,
    /// After `op %.+`: a label is due.
    RightAddress,
    /// After `[`.
    Top,
    /// After the top bit of a slice.
    Dash,
    Bottom,
    Close,
}

#[repr(C)]
pub(super) struct Expression {
    state: State,
    /// That of the first symbol. Unless it is a numeral, the value is no constant even if it is known.
    pub sort: Sort,
    op: Op,
    top: u8,
    bottom: u8,
    /// What has been read so far.
    pub value: Value,
    right: Expr,
}

#[inline(never)]
fn operator(kind: Kind) -> Option<Op> {
    Some(match kind {
        Kind::Plus => Op::Add,
        Kind::Minus => Op::Subtract,
        Kind::Star => Op::Multiply,
        Kind::Slash => Op::Divide,
        Kind::Less => Op::ShiftLeft,
        Kind::Greater => Op::ShiftRight,
        Kind::SignedShift => Op::ShiftRightSigned,
        Kind::Ampersand => Op::And,
        Kind::Bar => Op::Or,
        Kind::Caret => Op::Xor,
        _ => return None,
    })
}

impl Expression {
    pub fn new() -> Self {
        let value = Value { expr: Int::ZERO.into(), sense: Sense::Unsigned, span: Span::default() };
        Self { state: State::Left, sort: Sort::Numeral, op: Op::Add, top: 0, bottom: 0, value, right: value.expr }
    }

    /// Takes the first token of a value. With a `point`, that is a fraction, which is complete in itself.
    pub fn start(&mut self, token: &mut Token<'_, '_>, point: Option<usize>) -> Result {
        (self.state, self.value.span) = (State::Left, token.span);
        (self.sort, self.value.sense) = classify(token.kind);
        term::read(token, &mut self.value.expr, point)
    }

    /// Takes the next token, unless that is not part of the value.
    pub fn step(&mut self, token: &mut Token<'_, '_>) -> Result<Step> {
        let op = operator(token.kind);
        if op.is_none() && token.kind != Kind::OpenBracket {
            match self.state {
                State::Left | State::Complete => return Ok(Step::Ended),
                State::RightHere => return self.apply(token, Sort::Here).map(|_| Step::Ended),
                _ => {}
            }
        }
        token.extend(&mut self.value.span);
        self.state = match self.state {
            State::Left => match (self.sort, op) {
                (Sort::External, Some(_)) => return Err(token.refuse(Fault::ExternalOnLeft)),
                (Sort::Numeral, Some(op)) | (_, Some(op @ (Op::Add | Op::Subtract))) => {
                    self.op = op;
                    State::Operator
                }
                (Sort::Label, _) | (_, Some(_)) => return Err(token.refuse(Fault::LabelOperator)),
                (_, None) => State::Top,
            },
            State::Operator | State::RightAddress => self.right(token)?,
            State::RightHere if op == Some(Op::Add) => State::RightAddress,
            State::Complete | State::RightHere => return Err(token.refuse(Fault::SecondOperator)),

            State::Top => {
                self.top = token.index()?;
                State::Dash
            }
            State::Dash => token.expect(b'-').map(|()| State::Bottom)?,
            State::Bottom => {
                self.bottom = token.index()?;
                if self.bottom > self.top || self.top > 64 {
                    return Err(token.out.error(self.value.span, Fault::SliceBounds));
                }
                State::Close
            }
            State::Close => {
                token.expect(b']')?;
                let bits = Run { lsb: self.bottom, width: self.top - self.bottom + 1 };
                self.value.sense = Sense::Number;
                self.value.expr.cut(bits).blame(self.value.span, token.out).map(|()| State::Complete)?
            }
        };
        Ok(Step::More)
    }

    /// A term after an operator.
    fn right(&mut self, token: &mut Token<'_, '_>) -> Result<State> {
        term::read(token, &mut self.right, None)?;
        let sort = match (self.state, self.sort, classify(token.kind).0) {
            (State::RightAddress, _, Sort::Label) => Sort::Address,
            (State::RightAddress, ..) => return Err(token.refuse(Fault::SecondOperator)),
            (_, Sort::Numeral, Sort::Label | Sort::Here) => return Err(token.refuse(Fault::LabelOnRight)),
            (_, Sort::Here, Sort::Label) if self.op == Op::Add => {
                (self.sort, self.value.expr) = (Sort::Address, self.right);
                return Ok(State::Left);
            }
            (.., Sort::Here) => return Ok(State::RightHere),
            (.., sort) => sort,
        };
        self.apply(token, sort)
    }

    /// Folds the operator and the right operand, which is of this `sort`, into the value.
    fn apply(&mut self, token: &mut Token<'_, '_>, sort: Sort) -> Result<State> {
        use Sort::{Address, External, Here, Label, Numeral};
        let (Value { expr, sense, span }, right) = (&mut self.value, &mut self.right);
        match (self.sort, sort) {
            (Numeral, _) => *sense = Sense::Number,
            (_, Numeral | External) => {}
            // The distance between two places.
            (Label | Here, Label) | (Label, Here) if self.op == Op::Subtract => *sense = Sense::Number,
            // Otherwise a label stands for its distance from here.
            (_, Label) => right.here = -1,
            (Label, _) => (expr.here, *sense) = (-1, if self.op == Op::Add { Sense::Address } else { Sense::Number }),
            (_, Here | Address) => *sense = Sense::Number,
        }
        if self.op == Op::ShiftRight && expr.number.is_negative() {
            token.out.need_cpu(*span)?;
        }
        expr.apply(self.op, right, token.out.width()).blame(*span, token.out).map(|()| State::Complete)
    }
}
