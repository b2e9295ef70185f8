//! An instruction being encoded, and the rules that every CPU's slots share.

use bas_tables::{Class, Field, Origin, Rule, Set, Slot};

use super::search::Candidate;
use super::{Instruction, Operand, Trail};
use crate::cache::Answers;
use crate::emit::{Encoding, Site};
use crate::error::{Filling, Misfit, Miss, Span};
use crate::int::Int;
use crate::value::{Sense, Value};

/// A warning that holds if the row being tried is the one chosen.
#[derive(Clone, Copy)]
pub(super) enum Warning<'d> {
    LabelAsImmediate(&'d Span),
    Caution(u8),
}

#[repr(C)]
pub(crate) struct Draft<'d> {
    pub(super) warning: Option<Warning<'d>>,
    /// The latest number that was tried in a field. It explains a miss.
    pub filling: Filling,
    /// Starts as the opcode of the row being tried.
    pub encoding: Encoding<'d>,
    pub instruction: &'d Instruction,
    pub(super) set: &'static Set,
    /// Those of the row being tried.
    pub marks: u32,
    /// Marks that rule a row out: the features that the target lacks.
    pub forbidden: u32,
    pub site: Site,
    /// The number of the slot being filled.
    pub(super) slot: u16,
    pub(super) trail: Trail,
    pub(super) candidates: Answers<'d, Candidate, 2>,
}

impl<'d> Draft<'d> {
    /// Passes if `holds`, and says that the slot does not take the operand otherwise.
    #[inline]
    pub fn require(&self, holds: bool) -> Result<(), Miss> {
        if holds { Ok(()) } else { Err(Miss::Operand) }
    }

    /// Encodes the instruction, but warns with this objection.
    pub fn caution(&mut self, objection: u8) {
        self.warning = Some(Warning::Caution(objection));
    }

    #[inline]
    pub fn value(&self, operand: &Operand) -> Result<&'d Value, Miss> {
        self.instruction.value_of(operand).ok_or(Miss::Operand)
    }

    /// An operand's number. That of a value must be known at this line.
    #[inline(always)]
    pub fn known(&mut self, operand: &Operand) -> Result<Int, Miss> {
        self.read(operand).map(|()| self.filling.value)
    }

    /// Makes that number the filling's.
    #[inline]
    pub fn read(&mut self, operand: &Operand) -> Result<(), Miss> {
        let Some(value) = self.instruction.value_of(operand) else {
            self.filling.value = u64::from(operand.number).into();
            return Ok(());
        };
        self.note_immediate(value);
        self.trail.inspected();
        Ok(self.site.read(value, &mut self.filling.value)?)
    }

    /// Like [`known`](Self::known), for a count: a literal may have no sign.
    #[inline]
    pub fn count(&mut self, operand: &Operand) -> Result<Int, Miss> {
        match self.instruction.value_of(operand) {
            Some(Value { sense: Sense::Plus | Sense::Minus, .. }) => Err(Misfit::SignRefused.into()),
            _ => self.known(operand),
        }
    }

    /// The bits for a number in a field, which are not put in.
    #[inline]
    pub fn pack(&mut self, field: &Field, value: Int) -> Result<u64, Miss> {
        self.filling = Filling { field: *field, value };
        Ok(self.filling.pack()?)
    }

    /// The miss for a number that a rule finds unfit for a field.
    #[cold]
    pub fn unfit(&mut self, misfit: Misfit, field: &Field, value: Int) -> Miss {
        self.filling = Filling { field: *field, value };
        misfit.into()
    }

    /// Puts a register's or lane's number into a field's runs, which it must fit.
    #[inline]
    pub fn put_bits(&mut self, field: &Field, number: u16) -> Result<(), Miss> {
        self.encoding.or(field.at, field.spread(number.into()));
        self.require(u32::from(number).unbounded_shr(field.width()) == 0)
    }

    /// Puts a value into a field under the sign rules, or leaves a hole for it.
    #[inline]
    pub fn fill(&mut self, field: &Field, value: &'d Value) -> Result<(), Miss> {
        self.trail
            .anchored(matches!((field.origin, value.sense), (Origin::Word, _) | (Origin::Distance, Sense::Address)));
        self.trail.filled(field);
        if field.origin == Origin::Value {
            self.note_immediate(value);
        }
        self.filling.field = *field;
        Ok(self.encoding.fill(&self.site, value, &mut self.filling)?)
    }

    /// [`fill`](Self::fill), as a slot's field and its `known` flag say.
    #[inline]
    pub fn fill_slot(&mut self, slot: &Slot, value: &'d Value) -> Result<(), Miss> {
        let holes = self.encoding.holes();
        self.fill(&slot.field, value)?;
        if slot.known && self.encoding.holes() > holes { Err(Misfit::Unknown.into()) } else { Ok(()) }
    }

    #[inline]
    fn note_immediate(&mut self, value: &'d Value) {
        if value.sense == Sense::Label {
            self.warning = Some(Warning::LabelAsImmediate(&value.span));
        }
    }

    /// Applies a slot's rule, unless that is the CPU's own.
    #[inline]
    pub(super) fn apply(&mut self, slot: &Slot, operand: &Operand, all: &[Operand]) -> Result<(), Miss> {
        match slot.rule {
            Rule::Any | Rule::Own(_) => Ok(()),
            Rule::Bits => self.put_bits(&slot.field, operand.number),
            Rule::Field => self.fill_slot(slot, self.value(operand)?),
            Rule::Is if operand.class == Class::VALUE => {
                let read = self.read(operand);
                self.require(read.is_ok() && self.filling.value == u64::from(slot.arg).into())
            }
            Rule::Is => self.require(operand.number == slot.arg),
            Rule::Same => {
                let other = all.get(usize::from(slot.arg));
                self.require(other.is_some_and(|other| (other.class, other.number) == (operand.class, operand.number)))
            }
        }
    }

    /// Checks the members of the list against a slot that takes one.
    pub(super) fn check_list(&self, slot: &Slot) -> Result<(), Miss> {
        let list = &self.instruction.list;
        let counted = u16::from(list.count) == slot.arg && !list.has_gaps && list.classes.is_power_of_two();
        self.require(list.classes & !slot.classes == 0 && (slot.arg == 0 || counted))
    }
}
