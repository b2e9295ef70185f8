//! The memory that the core is lent. Only the pages that it touches cost anything, so a loan is generous.

use std::cell::Cell;
use std::mem::MaybeUninit;

/// Enough for a source of nothing but short forward references, so that starting again is rare.
const PER_BYTE: u64 = 64;
const LEAST: u64 = 8 << 20;
const MOST: u64 = if usize::BITS < 64 { 1 << 30 } else { 4 << 30 };

thread_local! {
    /// The last loan of the least size. Its pages are mapped already, which spares each of many small files the faults.
    static SPARE: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
}

pub struct Loan(Vec<u8>);

impl Loan {
    /// What an input of this length is likely to need.
    pub fn new(length: u64) -> Self {
        let (size, spare) = (length.saturating_mul(PER_BYTE).clamp(LEAST, MOST / 4), SPARE.take());
        if spare.capacity() as u64 >= size {
            return Self(spare);
        }
        // Under a cap on memory, less may well be enough, and the rest of the command needs some too.
        let mut sizes = std::iter::successors(Some(size), |size| Some(size / 8));
        sizes.find_map(Self::exactly).unwrap_or(Self(spare))
    }

    pub fn memory(&mut self) -> &mut [MaybeUninit<u8>] {
        self.0.spare_capacity_mut()
    }

    /// A larger loan, unless the system has none or this one was already far more than `length` bytes can honestly
    /// need. That stops a small source which expands without end.
    pub fn larger(self, length: u64) -> Option<Self> {
        let before = self.0.capacity() as u64;
        drop(self);
        let size = (before * 4).min(length.saturating_mul(1024).clamp(256 << 20, MOST));
        Some(size).filter(|&size| size > before).and_then(Self::exactly)
    }

    fn exactly(size: u64) -> Option<Self> {
        let mut loan = Self(Vec::new());
        loan.0.try_reserve_exact(size as usize).ok()?;
        #[cfg(target_os = "linux")]
        refuse_huge_pages(loan.memory());
        Some(loan)
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        if self.0.capacity() as u64 == LEAST {
            SPARE.set(std::mem::take(&mut self.0));
        }
    }
}

/// Where huge pages are the default, the first entry of each table would cost 2 MB.
#[cfg(target_os = "linux")]
fn refuse_huge_pages(memory: &mut [MaybeUninit<u8>]) {
    /// A multiple of every size of ordinary page.
    const PAGE: usize = 64 << 10;
    if let Some(pages) = memory.get_mut(memory.as_ptr().align_offset(PAGE)..) {
        // SAFETY: the range is ours, and this advice changes neither its contents nor the access to it.
        unsafe { libc::madvise(pages.as_mut_ptr().cast(), pages.len() / PAGE * PAGE, libc::MADV_NOHUGEPAGE) };
    }
}
