//! value = symbol (operator symbol | "[" top "-" bottom "]")?
//!
//! symbol = term | "%." "+" label

use bas_tables::Run;

use super::Fault;
use super::lexer::{Kind, Token};
use super::term::{Sort, Term, sense};
use crate::emit::{Blame, Emitter, Result};
use crate::error::Span;
use crate::int::Op;
use crate::value::{Expr, Sense, Value};

#[derive(Clone, Copy)]
enum State {
    /// After the first symbol.
    Left,
    /// After an operator: a symbol is due.
    Operator(Op),
    /// After `op %.`, which `+` and a label may extend.
    RightHere(Op),
    /// After `op %.+`: a label is due.
    RightAddress(Op),
    /// After `[`.
    Top,
    /// After the top bit of a slice.
    Dash(u8),
    Bottom(u8),
    Close(Run),
    /// Nothing more may follow.
    Complete(Sense),
}

#[derive(Clone, Copy)]
pub(super) struct Expression {
    state: State,
    left: Term,
    span: Span,
}

fn operator(kind: Kind) -> Option<Op> {
    Some(match kind {
        Kind::Mark(b'+') => Op::Add,
        Kind::Mark(b'-') => Op::Subtract,
        Kind::Mark(b'*') => Op::Multiply,
        Kind::Mark(b'/') => Op::Divide,
        Kind::Mark(b'<') => Op::ShiftLeft,
        Kind::Mark(b'>') => Op::ShiftRight,
        Kind::SignedShift => Op::ShiftRightSigned,
        Kind::Mark(b'&') => Op::And,
        Kind::Mark(b'|') => Op::Or,
        Kind::Mark(b'^') => Op::Xor,
        _ => return None,
    })
}

impl Expression {
    pub fn start(token: &Token<'_>, out: &mut Emitter<'_>) -> Result<Self> {
        Term::read(token, out).map(|term| Self::of(term, token.span))
    }

    /// After its first term.
    pub fn of(left: Term, span: Span) -> Self {
        Self { state: State::Left, left, span }
    }

    /// Takes the next token. If that is not part of the value, this gives the value and leaves the token to the caller.
    pub fn step(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) -> Result<Option<Value>> {
        let (op, slice) = (operator(token.kind), token.kind == Kind::Mark(b'['));
        let refuse = |fault: Fault, out: &mut Emitter<'_>| Err(out.error(token.span, fault));
        self.state = match (self.state, op, self.left.sort) {
            (State::Left, Some(_), Sort::External) => return refuse(Fault::ExternalOnLeft, out),
            (State::Left, Some(op @ (Op::Add | Op::Subtract)), _) | (State::Left, Some(op), Sort::Numeral(_)) => {
                State::Operator(op)
            }
            (State::Left, Some(_), _) => return refuse(Fault::LabelOperator, out),
            (State::Left, None, Sort::Label) if slice => return refuse(Fault::LabelOperator, out),
            (State::Left, None, _) if slice => State::Top,
            (State::Left, None, sort) => return Ok(Some(self.value(sense(sort)))),

            (State::Operator(op), _, left) => {
                let right = Term::read(token, out)?;
                match (left, op, right.sort) {
                    (Sort::Numeral(_), _, Sort::Label | Sort::Here) => return refuse(Fault::LabelOnRight, out),
                    (Sort::Here, Op::Add, Sort::Label) => {
                        self.left = Term { sort: Sort::Address, ..right };
                        State::Left
                    }
                    (_, _, Sort::Here) => State::RightHere(op),
                    _ => State::Complete(self.apply(op, right, token.span, out)?),
                }
            }
            (State::RightHere(op), Some(Op::Add), _) => State::RightAddress(op),
            (State::RightHere(op), None, _) if !slice => {
                let sense = self.apply(op, Term { sort: Sort::Here, expr: Expr::HERE }, self.span, out)?;
                return Ok(Some(self.value(sense)));
            }
            (State::RightAddress(op), ..) => match Term::read(token, out)? {
                Term { sort: Sort::Label, expr } => {
                    State::Complete(self.apply(op, Term { sort: Sort::Address, expr }, token.span, out)?)
                }
                _ => return refuse(Fault::SecondOperator, out),
            },

            (State::Top, ..) => State::Dash(token.index(out)?),
            (State::Dash(top), ..) => token.expect(b'-', out).map(|()| State::Bottom(top))?,
            (State::Bottom(top), ..) => match token.index(out)? {
                lsb if lsb <= top && top <= 64 => State::Close(Run { lsb, width: top - lsb + 1 }),
                _ => return Err(out.error(self.span.to(token.span), Fault::SliceBounds)),
            },
            (State::Close(bits), ..) => {
                token.expect(b']', out)?;
                self.left.expr = self.left.expr.sliced(bits).blame(self.span.to(token.span), out)?;
                State::Complete(Sense::Number)
            }

            (State::Complete(sense), None, _) if !slice => return Ok(Some(self.value(sense))),
            (State::Complete(_) | State::RightHere(_), ..) => return refuse(Fault::SecondOperator, out),
        };
        self.span = self.span.to(token.span);
        Ok(None)
    }

    /// Whether a label or an external symbol came first, so that the value is no constant even if it is known.
    pub fn is_numeral(&self) -> bool {
        matches!(self.left.sort, Sort::Numeral(_))
    }

    fn value(&self, sense: Sense) -> Value {
        Value { expr: self.left.expr, sense, span: self.span }
    }

    /// Folds `op right` into the left term, and tells what the result is.
    fn apply(&mut self, op: Op, mut right: Term, last: Span, out: &mut Emitter<'_>) -> Result<Sense> {
        use Sort::{Address, External, Here, Label, Numeral};
        let span = self.span.to(last);
        let sense = match (self.left.sort, op, right.sort) {
            (Numeral(_), ..) => Sense::Number,
            (left, _, Numeral(_) | External) => sense(left),
            // The distance between two places.
            (Label | Here, Op::Subtract, Label | Here) | (Here | Address, Op::Subtract, Here | Address) => {
                Sense::Number
            }
            // Otherwise a label stands for its distance from here.
            (left, _, Label) => {
                right.expr.here = -1;
                sense(left)
            }
            (Label, ..) => {
                self.left.expr.here = -1;
                if op == Op::Add { Sense::Address } else { Sense::Number }
            }
            _ => Sense::Number,
        };
        if op == Op::ShiftRight && self.left.expr.number.is_negative() {
            out.need_cpu(span)?;
        }
        self.left.expr = self.left.expr.combine(op, right.expr, out.width()).blame(span, out)?;
        Ok(sense)
    }
}
