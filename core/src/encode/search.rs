//! Finds the first row of a mnemonic that takes the operands, or else the one that comes closest.

use core::borrow::Borrow;

use bas_tables::{Class, Mnemonic, Row, Rule, Set, Shape, Slot};

use super::{Draft, Operand};
use crate::error::{Misfit, Miss, Span};

/// What a CPU adds to the shared rules. A fresh copy of the value gathers what it needs while one row is tried.
pub(crate) trait Rules: Copy {
    /// Whether enough slots have a shortcut that it pays to look for one.
    const SHORTCUTS: bool = true;

    /// Applies the rule `own CODE` to an operand whose class the slot takes.
    fn own(&mut self, _code: u8, _slot: &Slot, _operand: &Operand, draft: &mut Draft<'_>) -> Result<(), Miss> {
        Err(draft.mismatch())
    }

    /// Completes or refuses a row whose every operand fits.
    fn finish(&mut self, _draft: &mut Draft<'_>) -> Result<(), Miss> {
        Ok(())
    }
}

/// For a CPU whose table says everything.
impl Rules for () {}

/// Why an instruction was refused.
#[derive(Clone, Copy)]
pub(crate) struct Refused {
    pub mnemonic: Mnemonic,
    pub row: Row,
    pub miss: Miss,
    pub span: Span,
}

/// How many operands, from the first, have a class that their slots take.
#[inline]
fn matching(set: &Set, shape: Shape, operands: &[Operand]) -> usize {
    shape.iter().zip(operands).take_while(|&(&slot, operand)| set.takes(slot, operand.class)).count()
}

/// A row whose slots take the classes of some operands, with its halves put together.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidate {
    shape: Shape,
    opcode: u32,
    marks: u32,
    row: Row,
    length: u8,
}

/// The first candidate from `start` on.
fn next_candidate(set: &Set, mnemonic: Mnemonic, start: Row, operands: &[Operand]) -> Option<Candidate> {
    for at in start.group..mnemonic.groups().end {
        let group = set.group(at)?;
        for index in if at == start.group { start.form } else { 0 }.max(group.parts().start)..group.parts().end {
            let form = set.form(index)?;
            let shape = set.shape(&form);
            if shape.len() == operands.len() && matching(set, shape, operands) == shape.len() {
                let (opcode, marks) = (group.opcode ^ form.opcode, group.marks | form.marks);
                let (row, length) = (Row { group: at, form: index }, group.length.max(form.length));
                return Some(Candidate { shape, opcode, marks, row, length });
            }
        }
    }
    None
}

/// The miss that tells most so far, its row, and the index of its operand.
type Closest = Option<(Miss, Row, usize)>;

impl Draft<'_> {
    /// Encodes the first row of `mnemonic` that fits `operands`.
    #[inline(always)]
    pub fn search<R: Rules>(&mut self, mnemonic: Mnemonic, operands: &[Operand], rules: R) -> Result<(), Refused> {
        // Seven bits for each of the last nine operands, and the first and their count apart.
        let classes = operands.iter().fold(0, |key, operand| key << 7 | u64::from(operand.class.0));
        let first = operands.first().map_or(0, |first| u64::from(first.class.0) << 8) | operands.len() as u64;
        let (set, mut start, mut closest) = (self.set, Row { group: mnemonic.groups().start, form: 0 }, None);
        loop {
            let key = [classes, (first + 1) << 32 | u64::from(start.group) << 16 | u64::from(start.form)];
            let Some(candidate) = self.candidates.get(key, move || next_candidate(set, mnemonic, start, operands))
            else {
                return Err(self.explain(mnemonic, operands, closest));
            };
            let Err((at, miss)) = self.attempt(&candidate, operands, rules) else { return Ok(()) };
            self.trail.missed(|| operands.iter().take(at + 1).any(|operand| operand.class == Class::VALUE));
            keep_closest(&mut closest, miss, candidate.row, at);
            start = Row { form: candidate.row.form + 1, ..candidate.row };
        }
    }

    /// A refusal that comes before any row is tried.
    pub fn refuse(&self, miss: Miss, span: Span) -> Refused {
        let mnemonic = self.instruction.operation.mnemonic;
        Refused { mnemonic, row: self.set.rows(mnemonic).next().unwrap_or_default(), miss, span }
    }

    /// Tries a row. A miss comes with the index of its operand.
    #[inline(always)]
    fn attempt<R: Rules>(&mut self, row: &Candidate, operands: &[Operand], mut rules: R) -> Result<(), (usize, Miss)> {
        let set = self.set;
        self.encoding.reset(row.opcode, row.length);
        (self.marks, self.warning) = (row.marks, None);
        for (at, (&index, operand)) in row.shape.iter().zip(operands).enumerate() {
            let shortcut = set.shortcut(index).filter(|_| R::SHORTCUTS);
            if let Some(bits) = shortcut.and_then(|shortcut| shortcut.bits(operand.number)) {
                self.encoding.or(0, bits.into());
                if let (Class::VALUE, Some(slot)) = (operand.class, set.slot(index)) {
                    self.trail.filled(&slot.field);
                }
                continue;
            }
            let Some(slot) = set.slot(index) else { continue };
            let slot: &Slot = Borrow::borrow(&slot);
            self.slot = index;
            if slot.list {
                self.check_list(slot).map_err(|miss| (at, miss))?;
            }
            match slot.rule {
                Rule::Own(code) => rules.own(code, slot, operand, self),
                _ => self.apply(slot, operand, operands),
            }
            .map_err(|miss| (at, miss))?;
        }
        rules.finish(self).map_err(|miss| (operands.len(), miss))?;
        match self.marks & self.forbidden {
            0 => Ok(()),
            missing => Err((operands.len(), Miss::Feature(missing))),
        }
    }

    #[cold]
    fn explain(&self, mnemonic: Mnemonic, operands: &[Operand], closest: Closest) -> Refused {
        let (miss, row, at) = closest.unwrap_or_else(|| self.closest_shape(mnemonic, operands));
        Refused { mnemonic, row, miss, span: self.span_of(operands, at) }
    }

    fn span_of(&self, operands: &[Operand], at: usize) -> Span {
        let whole = operands.last().map_or(self.instruction.span, |last| self.instruction.span.to(last.span));
        operands.get(at).map_or(whole, |operand| operand.span)
    }

    /// When no row takes the operands' classes: the row that takes most of them, and has most nearly as many.
    #[cold]
    fn closest_shape(&self, mnemonic: Mnemonic, operands: &[Operand]) -> (Miss, Row, usize) {
        let set = self.set;
        let shape = |row: Row| set.form(row.form).map(|form| set.shape(&form)).unwrap_or_default();
        let distance = |&row: &Row| {
            let shape = shape(row);
            (operands.len() - matching(set, shape, operands)) * 16 + shape.len().abs_diff(operands.len())
        };
        let row = set.rows(mnemonic).min_by_key(distance).unwrap_or_default();
        let at = matching(set, shape(row), operands);
        let miss = match shape(row).get(at) {
            Some(&slot) if at < operands.len() => Miss::Operand(slot),
            Some(&slot) => Miss::Missing(slot),
            None => Miss::Extra,
        };
        (miss, row, at)
    }
}

#[inline(never)]
fn keep_closest(closest: &mut Closest, miss: Miss, row: Row, at: usize) {
    if closest.as_ref().is_none_or(|(best, _, best_at)| rank(at, &miss) > rank(*best_at, best)) {
        *closest = Some((miss, row, at));
    }
}

/// Orders misses by how much they tell: a later operand first, then a reason over a bare mismatch, then a wider field.
fn rank(at: usize, miss: &Miss) -> u32 {
    let detail = match miss {
        Miss::Operand(_) | Miss::Missing(_) | Miss::Extra => 0,
        Miss::Value(Misfit::Unknown) => 1,
        Miss::Value(Misfit::Range { field, .. }) => 2 + field.width(),
        Miss::Value(_) => 200,
        Miss::Objection(_) => 201,
        Miss::Feature(_) => 202,
    };
    (at as u32) << 8 | detail
}
