//! The memory that the core is lent. Only the pages that it touches cost anything, so a loan is generous.

use std::mem::MaybeUninit;

const LEAST: u64 = 4 << 20;
const MOST: u64 = if usize::BITS < 64 { 1 << 30 } else { 4 << 30 };

pub struct Loan {
    size: u64,
    memory: Vec<u8>,
}

impl Loan {
    /// What an input of this length is likely to need.
    pub fn new(length: u64) -> Self {
        let mut size = length.saturating_mul(8).clamp(LEAST, MOST / 8);
        let mut memory = Vec::new();
        // Under a cap on memory, less may well be enough.
        while memory.try_reserve_exact(size as usize).is_err() {
            size /= 2;
        }
        Self { size, memory }
    }

    pub fn memory(&mut self) -> &mut [MaybeUninit<u8>] {
        self.memory.spare_capacity_mut()
    }

    /// A larger loan, unless the system has none or this one was already far more than `length` bytes can honestly
    /// need. That stops a small source which expands without end.
    pub fn larger(self, length: u64) -> Option<Self> {
        drop(self.memory);
        let size = (self.size * 4).min(length.saturating_mul(1024).clamp(256 << 20, MOST));
        let mut memory = Vec::new();
        (size > self.size && memory.try_reserve_exact(size as usize).is_ok()).then_some(Self { size, memory })
    }
}
