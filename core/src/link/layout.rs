//! Gives each section an address.

use super::{Error, Fault, Linker, Report, Section, Verdict};
use crate::Failed;
use crate::memory::Index;
use crate::object::SectionKind;

/// Where the sections go that have no address of their own.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Layout {
    /// The first section starts here, or as soon after as its alignment allows.
    pub base: u64,
    /// Where the `wr` sections start, if not after the others.
    pub ram: Option<u64>,
    /// This many bytes are left out wherever the permissions change, so that no page needs two sets of them.
    pub page: u64,
    /// Orders the sections by type (`vs hd ro rw wr ip op io`), so that each set of permissions comes once.
    pub grouped: bool,
    /// Only distances count, because a loader will choose the start: the layout of a DEC.
    pub floating: bool,
}

impl Layout {
    /// Sections are laid out by rank, and within a rank in order of first appearance.
    fn rank(&self, kind: SectionKind) -> usize {
        use SectionKind::{Hd, Io, Ip, Op, Ro, Rw, Vs, Wr};
        let grouped = [Vs, Hd, Ro, Rw, Wr, Ip, Op, Io].iter().position(|&other| other == kind);
        grouped.filter(|_| self.grouped).unwrap_or(usize::from(kind == Wr))
    }
}

/// The first multiple of 2 to the power `align` from `address` on. Past the last, it is an address with no room.
pub(super) fn align_up(address: u64, align: u8) -> u64 {
    let mask = !u64::MAX.unbounded_shl(align.into());
    address.checked_add(mask).map_or(u64::MAX, |sum| sum & !mask)
}

/// Unlike the standard sort, this neither recurses nor can panic.
fn heap_sort<K: Ord>(items: &mut [Index], key: impl Fn(Index) -> K) {
    let sift = |heap: &mut [Index], mut parent: usize| {
        let rank = |heap: &[Index], at: usize| heap.get(at).map(|&item| key(item));
        loop {
            let left = 2 * parent + 1;
            let child = left + usize::from(rank(heap, left + 1) > rank(heap, left));
            match heap.get_disjoint_mut([parent, child]) {
                Ok([above, below]) if key(*above) < key(*below) => core::mem::swap(above, below),
                _ => return,
            }
            parent = child;
        }
    };
    (0..items.len() / 2).rev().for_each(|parent| sift(items, parent));
    let mut heap = items;
    while let Some((last, rest)) = heap.split_last_mut() {
        if let Some(greatest) = rest.first_mut() {
            core::mem::swap(greatest, last);
        }
        sift(rest, 0);
        heap = rest;
    }
}

impl Section<'_> {
    /// Where its bytes end in the contents.
    pub(super) fn end(&self) -> u64 {
        self.start.saturating_add(if self.kind.has_bytes() { self.size.into() } else { 0 })
    }
}

impl<'a> Linker<'a> {
    /// Gives the section of this name an address, and tells whether there is one.
    pub fn place(&mut self, name: &[u8], address: u64) -> Result<bool, Error<'a>> {
        let index = self.sections().position(|section| section.name == name);
        let Some(section) = index.and_then(|index| self.sections.get_mut(index as Index)) else { return Ok(false) };
        if *section.address.get_or_insert(address) != address {
            return Err(Error { object: section.object, fault: Fault::Placed(*section, address) });
        }
        Ok(true)
    }

    /// Puts each section that has no address after the one before, then checks that all fit and none overlap.
    pub fn lay_out(&mut self, layout: &Layout, report: Report<'_, 'a>) -> Result<(), Failed> {
        self.floating = self.sections().map(|section| section.align).max().filter(|_| layout.floating);
        let (mut next, mut ram, mut permissions) = (layout.base, layout.ram, None);
        for rank in 0..SectionKind::ALL.len() {
            for index in 0..self.sections.end() {
                let Some(section) = self.sections.get_mut(index).filter(|it| layout.rank(it.kind) == rank) else {
                    continue;
                };
                let kind = section.kind;
                next = ram.take_if(|_| kind == SectionKind::Wr).unwrap_or(next);
                let own = (kind.is_readable(), kind.is_writable(), kind.is_executable());
                if section.size > 0 && permissions.replace(own).is_some_and(|before| before != own) {
                    next = next.saturating_add(layout.page);
                }
                next = section.address.get_or_insert(align_up(next, section.align)).saturating_add(section.size.into());
            }
        }
        let mut verdict = Verdict::new(report);
        self.check_each(&mut verdict);
        verdict.result?;
        self.check_overlaps(&mut verdict);
        verdict.result
    }

    fn check_each(&self, verdict: &mut Verdict<'_, 'a>) {
        for section in self.sections() {
            let (Some(address), Some(cpu)) = (section.address, self.cpu()) else { continue };
            if u64::from(section.size) > cpu.room(address) {
                verdict.fail(section.object, Fault::NoRoom(*section, cpu.room(address)));
            } else if address.trailing_zeros() < section.align.into() {
                verdict.fail(section.object, Fault::Misaligned(*section));
            }
        }
    }

    fn check_overlaps(&mut self, verdict: &mut Verdict<'_, 'a>) {
        let Self { sections, order, .. } = self;
        order.clear();
        let mut filled = (0..sections.end()).filter(|&index| sections.get(index).is_some_and(|it| it.size > 0));
        if let Err(full) = filled.try_for_each(|index| order.push(index).map(drop)) {
            return verdict.fail(0, full.into());
        }
        heap_sort(order, |index| (sections.get(index).and_then(|section| section.address), index));
        let last = |section: &Section<'_>| section.address.map(|start| start + u64::from(section.size - 1));
        // Of the sections so far, the one that reaches highest.
        let mut highest: Option<&Section<'a>> = None;
        for section in order.iter().filter_map(|&index| sections.get(index)) {
            if let Some(other) = highest.filter(|other| last(other) >= section.address) {
                verdict.fail(section.object, Fault::Overlap(*other, *section));
            }
            highest = highest.filter(|other| last(other) > last(section)).or(Some(section));
        }
    }
}
