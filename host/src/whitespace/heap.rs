//! The interpreter's heap: any 64-bit address holds a cell, which is 0 until it is set.

use std::collections::HashMap;

/// Addresses from 0 up to here are kept in an array.
const NEAR: usize = 1 << 24;

/// The most cells that can be set at other addresses.
pub const MAX_FAR: usize = 1 << 24;

#[derive(Default)]
pub struct Heap {
    near: Vec<i64>,
    far: HashMap<i64, i64>,
}

impl Heap {
    #[inline]
    pub fn fetch(&self, address: i64) -> i64 {
        let near = usize::try_from(address).ok().and_then(|index| self.near.get(index));
        near.copied().unwrap_or_else(|| self.fetch_far(address))
    }

    /// Tells whether there was room.
    #[inline]
    pub fn store(&mut self, address: i64, value: i64) -> bool {
        let near = usize::try_from(address).ok().and_then(|index| self.near.get_mut(index));
        near.map(|cell| *cell = value).is_some() || self.store_new(address, value)
    }

    #[inline(never)]
    fn fetch_far(&self, address: i64) -> i64 {
        self.far.get(&address).copied().unwrap_or(0)
    }

    #[inline(never)]
    fn store_new(&mut self, address: i64, value: i64) -> bool {
        if let Ok(index @ ..NEAR) = usize::try_from(address) {
            self.near.resize((index + 1).next_power_of_two(), 0);
            self.near[index] = value;
        } else {
            self.far.insert(address, value);
        }
        self.far.len() <= MAX_FAR
    }
}
