//! Finds the first row of a mnemonic that takes the operands, or else the one that comes closest.

use bas_tables::{Half, Mnemonic, Row, Rule, Set, Slot};

use super::{Draft, Operand};
use crate::error::{Misfit, Miss, Span};

/// What a CPU adds to the shared rules. A fresh copy of the value gathers what it needs while one row is tried.
pub(crate) trait Rules: Copy {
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
fn matching(set: &Set, shape: &[u16], operands: &[Operand]) -> usize {
    let takes = |slot: u16, class| set.slots.get(usize::from(slot)).is_some_and(|slot| slot.takes(class));
    shape.iter().zip(operands).take_while(|&(&slot, operand)| takes(slot, operand.class)).count()
}

#[inline]
fn halves(set: &Set, row: Row) -> Option<(&'static Half, &'static Half)> {
    set.groups.get(usize::from(row.group)).zip(set.forms.get(usize::from(row.form)))
}

/// The first row from `start` on whose slots take the classes of the operands.
fn next_match(set: &Set, mnemonic: Mnemonic, start: Row, operands: &[Operand]) -> Option<Row> {
    (start.group..mnemonic.groups().end).find_map(|group| {
        let forms = set.groups.get(usize::from(group))?.parts();
        let first = if group == start.group { start.form.max(forms.start) } else { forms.start };
        let shape = |form: u16| set.forms.get(usize::from(form)).map_or(&[][..], |form| set.shape(form));
        let fits = |shape: &[u16]| shape.len() == operands.len() && matching(set, shape, operands) == shape.len();
        (first..forms.end).find(|&form| fits(shape(form))).map(|form| Row { group, form })
    })
}

impl Draft<'_> {
    /// Encodes the first row of `mnemonic` that fits `operands`.
    #[inline]
    pub fn search<R: Rules>(&mut self, mnemonic: Mnemonic, operands: &[Operand], rules: R) -> Result<(), Refused> {
        let (set, first) = (self.set, Row { group: mnemonic.groups().start, form: 0 });
        let mut next = self.memo.first_match(mnemonic, operands, || next_match(set, mnemonic, first, operands));
        let mut closest: Option<(u32, Refused)> = None;
        while let Some(row) = next {
            let Err((at, miss)) = self.attempt(row, operands, rules) else { return Ok(()) };
            let rank = rank(at, &miss);
            if closest.as_ref().is_none_or(|(best, _)| rank > *best) {
                closest = Some((rank, Refused { mnemonic, row, miss, span: self.span_of(operands, at) }));
            }
            next = next_match(set, mnemonic, Row { form: row.form + 1, ..row }, operands);
        }
        Err(closest.map_or_else(|| self.closest_shape(mnemonic, operands), |(_, refused)| refused))
    }

    /// A refusal that comes before any row is tried.
    pub fn refuse(&self, miss: Miss, span: Span) -> Refused {
        let mnemonic = self.instruction.operation.mnemonic;
        Refused { mnemonic, row: self.set.rows(mnemonic).next().unwrap_or_default(), miss, span }
    }

    /// Tries a row whose slots take the operands' classes. A miss comes with the index of its operand.
    #[inline]
    fn attempt<R: Rules>(&mut self, row: Row, operands: &[Operand], mut rules: R) -> Result<(), (usize, Miss)> {
        let set = self.set;
        let (group, form) = halves(set, row).ok_or((0, Miss::Extra))?;
        self.encoding.reset(group.opcode ^ form.opcode, group.length.max(form.length));
        (self.marks, self.warning) = (group.marks | form.marks, None);
        for (at, (&index, operand)) in set.shape(form).iter().zip(operands).enumerate() {
            let Some(slot) = set.slots.get(usize::from(index)) else { continue };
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

    fn span_of(&self, operands: &[Operand], at: usize) -> Span {
        let whole = operands.last().map_or(self.instruction.span, |last| self.instruction.span.to(last.span));
        operands.get(at).map_or(whole, |operand| operand.span)
    }

    /// When no row takes the operands' classes: the row that takes most of them, and has most nearly as many.
    #[cold]
    fn closest_shape(&self, mnemonic: Mnemonic, operands: &[Operand]) -> Refused {
        let set = self.set;
        let shape = |row| halves(set, row).map_or(&[][..], |(_, form)| set.shape(form));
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
        Refused { mnemonic, row, miss, span: self.span_of(operands, at) }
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
