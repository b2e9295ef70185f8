//! `and`, `or` and `not`, which are control flow. A `bool` gets a value only where one is stored.

use super::Compiler;
use super::item::{Access, Item, Value};
use crate::dialect::gold::code::{Label, Operand, Test};
use crate::dialect::gold::types::Type;
use crate::emit::Result;
use crate::memory::Index;

/// A label that a condition jumps to as soon as it is decided.
#[derive(Clone, Copy)]
pub struct Jump {
    label: Label,
    outcome: bool,
}

impl Compiler<'_, '_, '_> {
    /// Makes an item the current condition, and gives the index of its first jump.
    fn condition(&mut self, item: &Item) -> Result<Index> {
        if let Value::Condition(first) = item.value {
            return Ok(first);
        }
        self.test = Test::differs(self.operand_as(item, Type::BOOL)?, Operand::ZERO);
        Ok(self.unit.jumps.end())
    }

    /// Jumps away if the current condition comes out as `outcome`. Only those jumps stay, from `first` on.
    fn jump_away(&mut self, first: Index, outcome: bool) -> Result {
        let jumps = &self.unit.jumps;
        let shared = jumps.between(first, jumps.end()).iter().find(|jump| jump.outcome == outcome);
        let known = shared.map(|jump| jump.label).filter(Label::is_used);
        let mut label = known.unwrap_or_default();
        self.coder.jump_if(&self.test, outcome, &mut label);
        for index in (first..self.unit.jumps.end()).rev() {
            if let Some(jump) = self.unit.jumps.at(index).filter(|jump| jump.outcome != outcome) {
                self.coder.place(jump.label);
                self.unit.jumps.remove(index, index + 1);
            }
        }
        if known.is_none() {
            let pushed = self.unit.jumps.push(Jump { label, outcome });
            self.stored(pushed)?;
        }
        Ok(())
    }

    /// Goes on here if a `bool` is true. Gives the index of the first of the jumps that are taken if not.
    pub(super) fn require(&mut self, item: &Item) -> Result<Index> {
        self.jump_when(item, false)
    }

    /// Jumps away if a `bool` comes out as `outcome`, and gives the index of the first of those jumps.
    pub(super) fn jump_when(&mut self, item: &Item, outcome: bool) -> Result<Index> {
        let first = self.condition(item)?;
        self.jump_away(first, outcome).map(|()| first)
    }

    /// Makes the jumps from `first` on lead here.
    pub(super) fn land(&mut self, first: Index) {
        for jump in self.unit.jumps.between(first, self.unit.jumps.end()).iter().rev() {
            self.coder.place(jump.label);
        }
        self.unit.jumps.truncate(first);
    }

    /// The value of the current condition.
    pub(super) fn truth(&mut self, first: Index) -> Operand {
        self.jump_away(first, false).ok();
        let done = self.coder.truth_if_here();
        self.land(first);
        self.coder.falsehood_if_here(done)
    }

    /// `left or right`, or `left and right`. The jumps from `first` on were taken if `left` decided.
    #[inline(never)]
    pub(super) fn logic(&mut self, is_or: bool, first: Index, left: &Item, right: &Item) -> Result<Item> {
        if left.known().is_some_and(|known| (known.bits() != 0) == is_or || right.known().is_some()) {
            let decides = left.known() == Some(u64::from(is_or).into());
            self.operand_as(right, Type::BOOL)?;
            self.land(first);
            return Ok(Item { access: Access::Value, ..if decides { *left } else { *right } });
        }
        self.condition(right)?;
        Ok(Item::new(Type::BOOL, Value::Condition(first), left.span))
    }

    #[inline(never)]
    pub(super) fn negation(&mut self, item: &Item) -> Result<Item> {
        let first = self.condition(item)?;
        if let Some(known) = item.known() {
            return Ok(Item::number(Type::BOOL, (known.bits() == 0).into(), item.span));
        }
        self.test.holds ^= true;
        self.unit.jumps.iter_mut().skip(first as usize).for_each(|jump| jump.outcome ^= true);
        Ok(Item::new(Type::BOOL, Value::Condition(first), item.span))
    }
}
