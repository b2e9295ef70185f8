//! References that wait for a symbol. Each becomes a patch or a relocation when the symbol arrives, and its slot is
//! then used again.

use bas_tables::Packing;
use bas_tables::mos6502::objection;

use super::{Blame, Emitter, Hole, Result, SymbolId};
use crate::Cpu;
use crate::error::{Fault, Filling, Misfit, Span, Store};
use crate::int::Op;
use crate::memory::{Arena, Index, NONE, Table};
use crate::object::{Record, Relocation};
use crate::value::{Base, Expr};

/// A fixup's index × 2, plus 1 if it is its right operand that waits. The operands that wait for one symbol form a
/// ring, entered at the newest, so that they are settled oldest first.
pub(super) type Link = Index;

#[derive(Clone, Copy)]
#[repr(C)]
struct Fixup {
    /// The next link for the left and for the right operand. In a free slot, the first is the next free slot.
    next: [Link; 2],
    /// What it becomes if the linker must fill it.
    relocation: Relocation,
    span: Span,
}

/// Stands for the section of a fixup that had a faulty operand, so that its value means nothing.
const SPOILED: u32 = u32::MAX;

pub(super) struct Fixups<'a> {
    slots: Table<'a, Fixup>,
    free: Index,
}

impl<'a> Fixups<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        Self { slots: arena.table(Store::References), free: NONE }
    }

    fn next(&mut self, link: Link) -> Option<&mut Link> {
        self.slots.at_mut(link / 2)?.next.get_mut(link as usize % 2)
    }

    /// Puts `link` into the ring after `newest`, which is `NONE` if the ring is empty.
    fn join(&mut self, newest: Link, link: Link) {
        let oldest = self.next(newest).map_or(link, |next| core::mem::replace(next, link));
        if let Some(next) = self.next(link) {
            *next = oldest;
        }
    }

    /// The position of the oldest reference in a ring.
    pub fn first_use(&mut self, newest: Link) -> Option<Span> {
        let oldest = *self.next(newest)?;
        self.slots.at(oldest / 2).map(|fixup| fixup.span)
    }
}

impl Fixup {
    fn operand(&mut self, right: bool) -> &mut Base {
        if right { &mut self.relocation.expr.right } else { &mut self.relocation.expr.left }
    }

    /// Replaces an awaited operand with the symbol's value.
    fn substitute(&mut self, right: bool, value: &Expr, width: u32) -> core::result::Result<(), Misfit> {
        *self.operand(right) = value.left;
        let expr = &mut self.relocation.expr;
        let op = if right { expr.op } else { Op::Add };
        if matches!(expr.right, Base::None) {
            expr.op = Op::Add;
        }
        match (op, value.left) {
            (Op::Add | Op::Subtract, _) | (_, Base::None) => expr.number.apply(op, &value.number, width),
            (_, Base::Import(_)) => Ok(()),
            _ => Err(Misfit::TooComplex),
        }
    }

    fn waits(&self) -> bool {
        matches!(self.relocation.expr, Expr { left: Base::Awaited(_), .. } | Expr { right: Base::Awaited(_), .. })
    }
}

impl Emitter<'_> {
    /// Leaves a hole in the instruction or datum at `offset` of the current section.
    #[inline(never)]
    pub(super) fn leave(&mut self, &Hole { field, value }: &Hole<'_>, offset: u32) -> Result {
        let (section, expr) = (self.sections.index.into(), value.target(field.origin));
        let mut fixup =
            Fixup { next: [NONE; 2], relocation: Relocation { section, offset, field, expr }, span: value.span };
        // A dialect may have held the value since before its symbol was defined.
        self.update(&mut fixup, false)?;
        self.update(&mut fixup, true)?;
        if !fixup.waits() {
            return self.settle(&fixup);
        }
        let mut index = self.fixups.free;
        match self.fixups.slots.at_mut(index) {
            Some(slot) => (self.fixups.free, *slot) = (slot.next[0], fixup),
            None => index = self.fixups.slots.push(fixup).blame(value.span, self)?,
        }
        self.await_operand(&fixup.relocation.expr.left, index * 2);
        self.await_operand(&fixup.relocation.expr.right, index * 2 + 1);
        Ok(())
    }

    #[inline]
    fn await_operand(&mut self, operand: &Base, link: Link) {
        if let Some(newest) = SymbolId::awaited(*operand).and_then(|id| self.symbols.waiting(id)) {
            self.fixups.join(core::mem::replace(newest, link), link);
        }
    }

    /// Gives an operand the value of the symbol that it waits for, if that is defined by now.
    #[inline]
    fn update(&mut self, fixup: &mut Fixup, right: bool) -> Result {
        let Some(id) = SymbolId::awaited(*fixup.operand(right)).filter(|&id| self.is_defined(id)) else {
            return Ok(());
        };
        let section = core::mem::replace(&mut fixup.relocation.section, SPOILED);
        *fixup.operand(right) = Base::None;
        if !self.is_spoiled(id) {
            fixup.substitute(right, &self.value(id), self.width()).blame(fixup.span, self)?;
            fixup.relocation.section = section;
        }
        Ok(())
    }

    /// Updates every reference in the ring of a symbol that is now defined, or spoiled.
    pub(super) fn wake(&mut self, newest: Link) {
        let mut link = self.fixups.next(newest).map_or(NONE, |oldest| core::mem::replace(oldest, NONE));
        while let Some(&(mut fixup)) = self.fixups.slots.at(link / 2) {
            let (index, right) = (link / 2, link % 2 == 1);
            link = fixup.next.get(usize::from(right)).copied().unwrap_or(NONE);
            self.update(&mut fixup, right).ok();
            if !fixup.waits() {
                fixup.next[0] = core::mem::replace(&mut self.fixups.free, index);
                self.settle(&fixup).ok();
            }
            if let Some(slot) = self.fixups.slots.at_mut(index) {
                *slot = fixup;
            }
        }
    }

    /// Fills a hole that waits for nothing more, or passes it on to the linker.
    fn settle(&mut self, Fixup { relocation, span, .. }: &Fixup) -> Result {
        let Relocation { section, offset, ref field, ref expr } = *relocation;
        if section == SPOILED {
            return Ok(());
        }
        let (site, mut filling) = (self.site_at(section as Index, offset), Filling::of(field));
        let fault = match site.resolve(expr, field.origin, &mut filling.value).and_then(|()| filling.pack()) {
            Ok(bits) => {
                if cfg!(feature = "mos6502") && field.packing == Packing::Pointer && bits as u8 == u8::MAX {
                    self.error(*span, Fault::Caution(Cpu::Mos6502, objection::PAGE_WRAP));
                }
                self.patch(section as Index, offset + u32::from(field.at), bits);
                return Ok(());
            }
            Err(Misfit::Unknown) if !self.sections.is_dec => {
                self.record(&Record::Relocation(*relocation));
                return Ok(());
            }
            Err(Misfit::Unknown) => Fault::DecRelocation,
            Err(misfit) => misfit.into(),
        };
        Err(self.error_in(*span, fault, &filling))
    }
}
