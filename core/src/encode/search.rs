//! Finds the first row of a mnemonic that takes the operands, or else the one that comes closest.

use core::borrow::Borrow;

use bas_tables::{Class, Half, Mnemonic, Row, Rule, Set, Slot};

use super::{Draft, Operand};
use crate::error::{Filling, Misfit, Miss, Span};

/// What a CPU adds to the shared rules. A fresh copy of the value gathers what it needs while one row is tried.
pub(crate) trait Rules<'d>: Copy {
    /// Whether enough slots have a shortcut that it pays to look for one.
    const SHORTCUTS: bool = true;

    /// Applies the rule `own CODE` to an operand whose class the slot takes.
    fn own(&mut self, _code: u8, _slot: &Slot, _operand: &Operand, _draft: &mut Draft<'d>) -> Result<(), Miss> {
        Err(Miss::Operand)
    }

    /// Completes or refuses a row whose every operand fits.
    fn finish(&mut self, _draft: &mut Draft<'d>) -> Result<(), Miss> {
        Ok(())
    }
}

/// For a CPU whose table says everything.
impl Rules<'_> for () {}

/// Why an instruction was refused. The draft's filling says more of a value that does not fit.
#[derive(Clone, Copy)]
pub(crate) struct Refused {
    pub mnemonic: Mnemonic,
    pub row: Row,
    pub miss: Miss,
    pub operand: u8,
    pub span: Span,
}

/// A row, and how well its slots suit the classes of some operands.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidate {
    /// Its form, with what its group adds.
    form: Half,
    row: Row,
    /// How many operands, from the first, have a class that their slots take.
    matched: u8,
    /// Whether that is all of the operands, and all of the slots.
    exact: bool,
}

/// The first exact candidate from `start` on, or else the one that takes most operands and has most nearly as many.
#[inline(never)]
fn nearest(set: &Set, mnemonic: Mnemonic, start: Row, operands: &[Operand]) -> Option<Candidate> {
    let (mut nearest, mut least, mut row) = (None, usize::MAX, start);
    while row.group < mnemonic.groups().end {
        let group = set.group(row.group)?;
        row.form = row.form.max(group.parts().start);
        while row.form < group.parts().end {
            let (mut form, mut matched) = (set.form(row.form)?, 0);
            while let (Some(slot), Some(operand)) = (set.operand(&form, matched), operands.get(usize::from(matched)))
                && set.takes(slot, operand.class)
            {
                matched += 1;
            }
            let distance = (operands.len() - usize::from(matched)) * 16 + form.parts().len().abs_diff(operands.len());
            if distance < least {
                form.join(&group);
                (nearest, least) = (Some(Candidate { form, row, matched, exact: distance == 0 }), distance);
                if distance == 0 {
                    return nearest;
                }
            }
            row.form += 1;
        }
        row = Row { group: row.group + 1, form: 0 };
    }
    nearest
}

/// The miss that tells most so far.
#[repr(C)]
struct Closest {
    rank: u32,
    row: Row,
    miss: Miss,
    /// The index of its operand.
    at: usize,
    filling: Filling,
}

impl<'d> Draft<'d> {
    /// Encodes the first row of `mnemonic` that fits `operands`.
    #[inline(always)]
    pub fn search<R: Rules<'d>>(&mut self, mnemonic: Mnemonic, operands: &[Operand], rules: R) -> Result<(), Refused> {
        // Seven bits for each of the last nine operands, and the first and their count apart.
        let classes = operands.iter().fold(0, |key, operand| key << 7 | u64::from(operand.class.0));
        let first = operands.first().map_or(0, |first| u64::from(first.class.0) << 8) | operands.len() as u64;
        let (set, mut start, mut closest) = (self.set, Row { group: mnemonic.groups().start, form: 0 }, None);
        loop {
            let key = [classes, (first + 1) << 32 | u64::from(start.group) << 16 | u64::from(start.form)];
            let found = self.candidates.get(key, move || nearest(set, mnemonic, start, operands));
            // A row that takes other operands is of interest only if none takes these.
            let Some(candidate) = found.filter(|candidate| candidate.exact || closest.is_none()) else {
                return Err(self.explain(mnemonic, operands, closest.as_ref()));
            };
            let Err((at, miss)) = self.attempt(&candidate, operands, rules) else { return Ok(()) };
            self.trail.missed(|| operands.iter().take(at + 1).any(|operand| operand.class == Class::VALUE));
            self.keep_closest(&mut closest, miss, candidate.row, at);
            start = Row { form: candidate.row.form + 1, ..candidate.row };
        }
    }

    /// A refusal that comes before any row is tried.
    pub fn refuse(&self, miss: Miss, span: Span) -> Refused {
        let mnemonic = self.instruction.operation.mnemonic;
        Refused { mnemonic, row: self.set.rows(mnemonic).next().unwrap_or_default(), miss, operand: 0, span }
    }

    /// Tries a row. A miss comes with the index of its operand.
    #[inline(always)]
    fn attempt<R: Rules<'d>>(
        &mut self,
        row: &Candidate,
        operands: &[Operand],
        mut rules: R,
    ) -> Result<(), (usize, Miss)> {
        let set = self.set;
        if !row.exact {
            let at = usize::from(row.matched);
            return Err(match set.operand(&row.form, row.matched) {
                Some(_) if at < operands.len() => (at, Miss::Operand),
                Some(_) => (at, Miss::Missing),
                None => (at, Miss::Extra),
            });
        }
        self.encoding.reset(row.form.opcode, row.form.length);
        (self.marks, self.warning) = (row.form.marks, None);
        for (at, operand) in operands.iter().enumerate() {
            let Some(index) = set.operand(&row.form, at as u8) else { break };
            let shortcut = set.shortcut(index).filter(|_| R::SHORTCUTS);
            if let Some(bits) = shortcut.and_then(|shortcut| shortcut.bits(operand.number)) {
                self.encoding.or(0, bits.into());
                if let (Class::VALUE, Some(slot)) = (operand.class, set.slot(index)) {
                    self.trail.filled(&slot.field);
                }
                continue;
            }
            let Some(slot) = &set.slot(index) else { continue };
            let slot: &Slot = Borrow::borrow(slot);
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
            _ => Err((operands.len(), Miss::Feature)),
        }
    }

    /// Orders misses by how much they tell: a later operand first, then a reason over a bare mismatch, then a wider
    /// field.
    #[inline(never)]
    fn keep_closest(&self, closest: &mut Option<Closest>, miss: Miss, row: Row, at: usize) {
        let detail = match miss {
            Miss::Operand | Miss::Missing | Miss::Extra => 0,
            Miss::Value(Misfit::Unknown) => 1,
            Miss::Value(Misfit::Range) => 2 + self.filling.field.width(),
            Miss::Value(_) => 200,
            Miss::Objection(_) => 201,
            Miss::Feature => 202,
        };
        let rank = (at as u32) << 8 | detail;
        if closest.as_ref().is_none_or(|closest| rank > closest.rank) {
            *closest = Some(Closest { rank, row, miss, at, filling: self.filling });
        }
    }

    #[cold]
    fn explain(&mut self, mnemonic: Mnemonic, operands: &[Operand], closest: Option<&Closest>) -> Refused {
        let mut refused =
            Refused { mnemonic, row: Row::default(), miss: Miss::Extra, operand: 0, span: self.instruction.span };
        if let Some(closest) = closest {
            (refused.row, refused.miss, self.filling) = (closest.row, closest.miss, closest.filling);
            refused.operand = closest.at as u8;
            match (operands.get(closest.at), operands.last()) {
                (Some(operand), _) => refused.span = operand.span,
                (None, Some(last)) => refused.span = refused.span.to(last.span),
                (None, None) => {}
            }
        }
        refused
    }
}
