//! The common operands: registers, shifts, lists, brackets, short literals and plain symbols.

use bas_tables::Class;

use super::tokens::{Spellings, line_end, literal, symbol};
use crate::dialect::bas::expression::Expression;
use crate::dialect::bas::operands::{Operands, State};
use crate::dialect::bas::term::Term;
use crate::emit::Emitter;
use crate::encode::Machine;
use crate::input::Window;

/// The states of [`Operands`] that the lane passes through. They hold nothing, so they stay in a register.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Due {
    First,
    Operand,
    Amount,
    Attachment,
    Closed,
    Separator,
}

impl From<Due> for State {
    fn from(due: Due) -> Self {
        match due {
            Due::First => Self::First,
            Due::Operand => Self::Operand,
            Due::Amount => Self::Amount,
            Due::Attachment => Self::Attachment,
            Due::Closed => Self::Closed,
            Due::Separator => Self::After,
        }
    }
}

impl Operands {
    /// Reads operands, and gives the line end if they are complete. If not, `here` and the state are left for the
    /// parser to go on from.
    #[inline(always)]
    pub(super) fn hurry<'i>(
        &mut self,
        here: &mut Window<'i>,
        spellings: &mut Spellings<'_>,
        machine: &Machine,
        out: &mut Emitter<'_>,
    ) -> Option<Window<'i>> {
        let mut due = Due::First;
        *here = here.after_any(b' ');
        while here.has_room() {
            due = match here.byte() {
                b'a'..=b'z' | b'A'..=b'Z' => {
                    let Some((word, end)) = spellings.word(*here, b']', machine) else { break };
                    self.instruction.push(word.class, word.number, here.span(&end));
                    *here = end;
                    if machine.set.joins & word.class.bit() != 0 {
                        (*here, due) = (here.after_any(b' '), Due::Amount);
                        continue;
                    }
                    Due::Attachment
                }
                // Each kind of term has its own arm, so that its value is built in place.
                b'$' => {
                    let Some((term, end)) = literal(here) else { break };
                    self.term(term, here, end)?
                }
                b':' | b'!' | b'%' => {
                    let Some((term, end)) = symbol(here, out) else { break };
                    self.term(term, here, end)?
                }
                b'[' => {
                    (due, self.depth) = (self.punctuation(Class::OPEN, here, Due::Operand), self.depth + 1);
                    continue;
                }
                b'{' if self.instruction.list.count == 0 => {
                    let (end, closed) = self.list(*here, spellings, machine);
                    *here = end;
                    closed.then_some(Due::Attachment)?
                }
                b' ' | b'\t' => {
                    *here = here.after(1);
                    continue;
                }
                b'\n' | b'\r' | b'#' if due == Due::First => Due::First,
                _ => break,
            };
            while here.byte() != b',' {
                due = match (here.byte(), due) {
                    (b'\n', _) if self.depth == 0 => return Some(*here),
                    (b']', _) if self.depth > 0 && here.has_room() => {
                        self.depth -= 1;
                        self.punctuation(Class::CLOSE, here, Due::Closed)
                    }
                    (b'!', Due::Attachment | Due::Closed) if here.after(1).byte() <= b',' => {
                        self.punctuation(Class::BANG, here, Due::Separator)
                    }
                    (b'*', Due::Attachment) if let Some(scale) = scale(here) => {
                        self.instruction.push(Class::SCALE, scale, here.after(1).span(&here.after(3)));
                        *here = here.after(3);
                        Due::Separator
                    }
                    _ => return line_end(*here).filter(|_| self.depth == 0).or_else(|| self.stop(due.into())),
                };
            }
            (*here, due) = (here.after(1).after_any(b' '), Due::Operand);
        }
        self.stop(due.into())
    }

    #[inline(always)]
    fn stop<T>(&mut self, state: State) -> Option<T> {
        self.state = state;
        None
    }

    #[inline(always)]
    fn punctuation(&mut self, class: Class, here: &mut Window<'_>, next: Due) -> Due {
        self.instruction.push(class, 0, here.span(&here.after(1)));
        *here = here.after(1);
        next
    }

    /// Takes a term as a whole value, unless an operator may follow it.
    #[inline(always)]
    fn term<'i>(&mut self, term: Term, here: &mut Window<'i>, end: Window<'i>) -> Option<Due> {
        let span = here.span(&end);
        *here = end;
        while here.byte() == b' ' && here.has_room() {
            *here = here.after(here.wide().repeats(b' '));
        }
        if !matches!(here.byte(), b',' | b']' | b'\n' | b'\r' | b'#') {
            return self.stop(State::Value(Expression::of(term, span)));
        }
        self.instruction.value(term.value(span));
        Some(Due::Separator)
    }

    /// Reads a list from its `{`, and tells how far it got and whether that is past the `}`.
    #[inline(never)]
    fn list<'i>(
        &mut self,
        mut here: Window<'i>,
        spellings: &mut Spellings<'_>,
        machine: &Machine,
    ) -> (Window<'i>, bool) {
        (self.state, here) = (State::Member, here.after(1));
        while let Some((word, end)) = spellings.word(here, b'}', machine).filter(|_| here.has_room()) {
            let added = match self.state {
                State::RangeEnd(first) => self.add_range(first, word),
                _ => Some(self.add_member(word, here.span(&end))),
            };
            let Some(state) = added else { break };
            (self.state, here) = match (end.byte(), state) {
                (b',', _) => (State::Member, end.after(1).after_any(b' ')),
                (b'-', State::AfterMember(Some(first))) => (State::RangeEnd(first), end.after(1)),
                (b'}', _) => {
                    self.close_list(end.span(&end.after(1)));
                    return (end.after(1), true);
                }
                _ => {
                    self.state = state;
                    return (end, false);
                }
            };
        }
        (here, false)
    }
}

/// `*$` and one digit.
#[inline(always)]
fn scale(star: &Window<'_>) -> Option<u16> {
    let [_, b'$', digit @ b'0'..=b'9', b',' | b']', ..] = star.wide().0.to_le_bytes() else { return None };
    Some((digit - b'0').into())
}
