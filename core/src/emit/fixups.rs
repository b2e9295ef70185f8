//! References that wait for a symbol. Each becomes a patch or a relocation when the symbol arrives, and its slot is
//! then used again.

use bas_tables::Packing;
use bas_tables::mos6502::objection;

use super::{Blame, Emitter, Hole, Result, SymbolId};
use crate::Cpu;
use crate::error::{Fault, Filling, Full, Misfit, Span, Store};
use crate::int::{Calculated, Int, Op};
use crate::memory::{Arena, Index, NONE, ONLY_THUMB, Table};
use crate::object::{Record, Relocation};
use crate::value::{Base, Expr};

/// A fixup's index × 2, plus 1 if it is its right operand that waits. The operands that wait for one symbol form a
/// ring, entered at the newest, so that they are settled oldest first.
pub(super) type Link = Index;

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Fixup {
    /// The next link for the left and for the right operand. In a free slot, the first is the next free slot.
    pub next: [Link; 2],
    /// What it becomes if the linker must fill it.
    pub relocation: Relocation,
    pub span: Span,
}

/// Stands for the section of a fixup that had a faulty operand, so that its value means nothing.
const SPOILED: u32 = u32::MAX;

pub(super) struct Fixups<'a> {
    pub slots: Table<'a, Fixup>,
    pub free: Index,
}

impl<'a> Fixups<'a> {
    /// Takes a share of what it and the symbols have between them.
    pub fn new(arena: &mut Arena<'a>) -> Self {
        // Programs fill this table first, so a microcontroller gives it what 65 or 284 symbols leave, up to half.
        let (size, symbols) = (arena.size(), if ONLY_THUMB { 1176 } else { 5 << 10 });
        let spare = if cfg!(target_os = "none") { size.saturating_sub(symbols).min(size / 2) } else { 0 };
        let share = spare.max(size / 4);
        Self { slots: arena.bytes(share - share % size_of::<Fixup>()).table(Store::References), free: NONE }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn next(&mut self, link: Link) -> Option<&mut Link> {
        self.slots.at_mut(link / 2)?.next.get_mut(link as usize % 2)
    }

    /// Puts `link` into the ring after `newest`, which is `NONE` if the ring is empty.
    pub fn join(&mut self, newest: Link, link: Link) {
        let oldest = self.next(newest).map_or(link, |next| core::mem::replace(next, link));
        if let Some(next) = self.next(link) {
            *next = oldest;
        }
    }

    /// Gives a hole at `offset` of `section` a slot.
    #[inline(never)]
    fn add(&mut self, hole: &Hole<'_>, section: Index, offset: u32) -> core::result::Result<Index, Full> {
        let (Hole { field, value }, mut index) = (hole, self.free);
        if index == NONE {
            index = self.slots.push(Fixup::BLANK)?;
        }
        if let Some(Fixup { next, relocation, span }) = self.slots.at_mut(index) {
            (self.free, relocation.section, relocation.offset) = (next[0], section.into(), offset);
            relocation.field = *field;
            relocation.expr = value.expr;
            relocation.expr.here = value.expr.here.wrapping_add(value.needs_here(field.origin).into());
            *span = value.span;
        }
        Ok(index)
    }

    /// The position of the oldest reference in a ring.
    pub fn first_use(&mut self, newest: Link) -> Option<Span> {
        let oldest = *self.next(newest)?;
        self.slots.at(oldest / 2).map(|fixup| fixup.span)
    }
}

impl Fixup {
    const BLANK: Self = Self {
        next: [NONE; 2],
        relocation: Relocation {
            section: 0,
            offset: 0,
            field: Filling::BLANK.field,
            expr: Expr::new(Base::None, Int::ZERO),
        },
        span: Span { file: 0, line: 0, column: 0, length: 0 },
    };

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
    pub(super) fn leave(&mut self, hole: &Hole<'_>, offset: u32) -> Result {
        let index = self.fixups.add(hole, self.sections.index, offset).blame(hole.value.span, self)?;
        // A dialect may have held the value since before its symbol was defined.
        self.visit(index * 2).and(self.visit(index * 2 + 1)).and(self.settle(index))
    }

    /// Updates every reference in the ring of a symbol that is now defined, or spoiled.
    pub(super) fn wake(&mut self, newest: Link) {
        let mut link = self.fixups.next(newest).map_or(NONE, |oldest| core::mem::replace(oldest, NONE));
        while let Some(&mut next) = self.fixups.next(link) {
            let link = core::mem::replace(&mut link, next);
            #[cfg(not(target_os = "none"))]
            if self.settle_plain(link / 2).is_some() {
                continue;
            }
            self.visit(link).and(self.settle(link / 2)).ok();
        }
    }

    /// If an operand is a symbol, gives it that symbol's value, or else makes it wait.
    #[cfg_attr(not(target_os = "none"), inline)]
    fn visit(&mut self, link: Link) -> Result {
        let right = link % 2 == 1;
        let operand = self.fixups.slots.at_mut(link / 2).map(|fixup| *fixup.operand(right));
        let Some(id) = operand.and_then(SymbolId::awaited) else { return Ok(()) };
        if let Some(newest) = self.symbols.waiting(id) {
            self.fixups.join(core::mem::replace(newest, link), link);
            return Ok(());
        }
        let (value, width) = (self.value(id), self.width());
        let Some(fixup) = self.fixups.slots.at_mut(link / 2) else { return Ok(()) };
        let outcome = match value.left {
            Base::Awaited(_) => Ok(()),
            _ => match fixup.substitute(right, &value, width) {
                Ok(()) => return Ok(()),
                Err(misfit) => Err(self.reporter.report(fixup.span, misfit.into(), &[])),
            },
        };
        (*fixup.operand(right), fixup.relocation.section) = (Base::None, SPOILED);
        outcome
    }

    /// If a hole waits for nothing more, fills it or passes it on to the linker, and frees its slot.
    fn settle(&mut self, index: Index) -> Result {
        let Some(fixup) = self.fixups.slots.at_mut(index).filter(|fixup| !fixup.waits()) else { return Ok(()) };
        fixup.next[0] = core::mem::replace(&mut self.fixups.free, index);
        let Some(Fixup { relocation, span, .. }) = self.fixups.slots.at(index) else { return Ok(()) };
        let Relocation { section, offset, ref field, .. } = *relocation;
        if section == SPOILED {
            return Ok(());
        }
        let mut filling = Filling::of(field);
        let fault = match self.evaluate(relocation, &mut filling.value).and_then(|()| filling.pack()) {
            Ok(bits) => {
                if cfg!(feature = "mos6502") && field.packing == Packing::Pointer && bits as u8 == u8::MAX {
                    self.reporter.report(*span, Fault::Caution(Cpu::Mos6502, objection::PAGE_WRAP), &[]);
                }
                self.patch(section as Index, offset + u32::from(field.at), bits);
                return Ok(());
            }
            Err(Misfit::Unknown) if !self.sections.is_dec => {
                self.writer.record(&Record::Relocation(*relocation));
                return Ok(());
            }
            Err(Misfit::Unknown) => Fault::DecRelocation,
            Err(misfit) => misfit.into(),
        };
        Err(self.reporter.report_in(*span, fault, &filling))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn evaluate(&self, hole: &Relocation, number: &mut Int) -> Calculated {
        self.site_at(hole.section as Index, hole.offset).resolve(&hole.expr, hole.field.origin, number)
    }
}
