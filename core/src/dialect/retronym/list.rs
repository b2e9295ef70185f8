//! Lists of values, kept as the recipe that gives them. `0 ~ 65535 ? / 256 x 2` takes six nodes, whatever its length.

use super::term::{Operator, Term};
use super::text_map::TextMap;
use crate::Span;
use crate::emit::{Blame, Emitter, Result};
use crate::error::{Fault, Full, Store};
use crate::int::{Int, Op};
use crate::memory::{Arena, Index, NONE, Table};

/// The nodes from `start` to the newest.
#[derive(Clone, Copy)]
pub(super) struct List {
    start: Index,
    /// How many values they give, or the greatest `u32` for more.
    pub length: u32,
}

/// A step of a mapping's formula, in postfix order.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Term(Term),
    /// `?`
    Subject,
    Apply(Operator),
}

#[derive(Clone, Copy)]
enum Part {
    Value(Term),
    String {
        start: Index,
        end: Index,
    },
    Range {
        first: Int,
        last: Int,
    },
    /// Goes back to `start` until its list has been given `times` over.
    Repeat {
        start: Index,
        times: u32,
        done: u32,
    },
    Step(Step),
    /// Follows its list, from `start`, and the steps of its formula, from `formula`.
    Mapping {
        start: Index,
        formula: Index,
    },
}

#[derive(Clone, Copy)]
struct Node {
    part: Part,
    /// The innermost mapping that its values go through.
    mapping: Index,
}

pub(super) struct Lists<'a> {
    nodes: Table<'a, Node>,
    strings: Table<'a, u8>,
    stack: Table<'a, Term>,
}

impl List {
    /// This list and the one that was made right after it.
    pub fn and(self, next: Self) -> Self {
        Self { length: self.length.saturating_add(next.length), ..self }
    }
}

impl<'a> Lists<'a> {
    pub fn new(mut arena: Arena<'a>) -> Self {
        let (stack, strings) = (arena.share(2).table(Store::Values), arena.share(2).table(Store::Text));
        Self { stack, strings, nodes: arena.table(Store::Values) }
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
        self.strings.clear();
    }

    /// The index that the next node will get.
    pub fn end(&self) -> Index {
        self.nodes.end()
    }

    fn push(&mut self, part: Part, length: u32) -> core::result::Result<List, Full> {
        Ok(List { start: self.nodes.push(Node { part, mapping: NONE })?, length })
    }

    pub fn single(&mut self, term: Term) -> core::result::Result<List, Full> {
        self.push(Part::Value(term), 1)
    }

    pub fn string(&mut self, text: &[u8], map: &TextMap<'_>) -> core::result::Result<List, Full> {
        let start = self.strings.end();
        self.strings.extend(text)?;
        self.push(Part::String { start, end: self.strings.end() }, map.values(text).count() as u32)
    }

    pub fn range(&mut self, first: Int, last: Int) -> core::result::Result<List, Full> {
        self.push(Part::Range { first, last }, (first.get().abs_diff(last.get()) + 1).try_into().unwrap_or(u32::MAX))
    }

    pub fn repeat(&mut self, List { start, length }: List, times: u32) -> core::result::Result<List, Full> {
        // No loop is left that gives nothing, so the time that a list takes is bounded by its length.
        let length = length.saturating_mul(times);
        if length == 0 {
            self.nodes.truncate(start);
        } else if times > 1 {
            self.push(Part::Repeat { start, times, done: 0 }, 0)?;
        }
        Ok(List { start, length })
    }

    pub fn step(&mut self, step: Step) -> core::result::Result<(), Full> {
        self.push(Part::Step(step), 0).map(drop)
    }

    /// Sends `list` through the steps from `formula` on.
    pub fn map(&mut self, list: List, formula: Index) -> core::result::Result<List, Full> {
        let mapping = self.push(Part::Mapping { start: list.start, formula }, 0)?.start;
        let mut at = formula;
        while let Some(node) = self.nodes.at_mut(at.wrapping_sub(1)).filter(|_| at > list.start) {
            node.mapping = mapping;
            at = if let Part::Mapping { start, .. } = node.part { start } else { at - 1 };
        }
        Ok(list)
    }

    /// The value, if the nodes only repeat one.
    pub fn uniform(&self) -> Option<&Term> {
        match &*self.nodes {
            [Node { part: Part::Value(term), .. }, Node { part: Part::Repeat { .. }, .. }] => Some(term),
            _ => None,
        }
    }

    /// Gives `take` each value, up to the first error.
    pub fn each(
        &mut self,
        map: &TextMap<'_>,
        span: Span,
        out: &mut Emitter<'_>,
        take: &mut dyn FnMut(&Term, &mut Emitter<'_>) -> Result,
    ) -> Result {
        let Self { nodes, strings, stack } = self;
        let mut at = 0;
        while let Some(node) = nodes.at_mut(at) {
            at += 1;
            if let Part::Repeat { start, times, done } = &mut node.part {
                (*done, at) = if *done + 1 < *times { (*done + 1, *start) } else { (0, at) };
                continue;
            }
            let Node { part, mapping } = *node;
            let mut give = |mut term: Term| {
                if mapping != NONE {
                    evaluate(nodes, mapping, stack, &mut term).blame(span, out)?;
                }
                take(&term, out)
            };
            match part {
                Part::Value(term) => give(term)?,
                Part::String { start, end } => {
                    map.values(strings.between(start, end)).try_for_each(|value| give(Term::Whole(value)))?;
                }
                Part::Range { first, last } => range(first, last).try_for_each(|value| give(Term::Whole(value)))?,
                Part::Repeat { .. } | Part::Step(_) | Part::Mapping { .. } => {}
            }
        }
        Ok(())
    }
}

fn range(first: Int, last: Int) -> impl Iterator<Item = Int> {
    let op = if first.get() < last.get() { Op::Add } else { Op::Subtract };
    core::iter::successors(Some(first), move |&value| op.apply(value, 1u64.into(), 0).ok().filter(|_| value != last))
}

/// Sends `subject` through `mapping` and then through each mapping around that.
fn evaluate(
    nodes: &Table<'_, Node>,
    mut mapping: Index,
    stack: &mut Table<'_, Term>,
    subject: &mut Term,
) -> core::result::Result<(), Fault> {
    while let Some(&Node { part: Part::Mapping { formula, .. }, mapping: outer }) = nodes.at(mapping) {
        stack.clear();
        for node in nodes.between(formula, mapping) {
            let term = match node.part {
                Part::Step(Step::Term(term)) => term,
                Part::Step(Step::Apply(operator)) => {
                    let right = stack.pop().unwrap_or(Term::ZERO);
                    let left = if operator.is_prefix() { None } else { stack.pop() };
                    operator.apply(&left.unwrap_or(Term::ZERO), &right)?
                }
                _ => *subject,
            };
            stack.push(term)?;
        }
        (*subject, mapping) = (stack.pop().unwrap_or(Term::ZERO), outer);
    }
    Ok(())
}
