//! Gives out memory for locals and temporaries.
//!
//! The zero page below the KERNAL's part is laid out the same in every unit. Its pool belongs to whichever function
//! is running: arguments arrive at its start, and it holds only what is dead by the next call. All else is static.

use super::{Address, Base, Coder, Operand};

/// The operands of the run-time routines.
pub const LEFT: Address = Address::zero_page(0x03);
pub const RIGHT: Address = Address::zero_page(0x07);
/// The result of a routine, and that of a function if it is wider than A.
pub const RESULT: Address = Address::zero_page(0x0B);
/// Copies of pointers that live outside the zero page: for the left operand, the right one and the target.
pub const POINTERS: [Address; 3] = [Address::zero_page(0x0F), Address::zero_page(0x11), Address::zero_page(0x13)];
const POOL: u8 = 0x15;
const END: u8 = 0x90;

/// How many bytes the parameters of a function may take.
pub const MAX_PARAMETERS: u8 = END - POOL;

/// Variables leave the pool above this to temporaries.
const VARIABLES_END: u8 = 0x70;

/// The zero-page bytes that some code uses, which an interrupt must save before it runs that code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Reach {
    pub first: u8,
    pub last: u8,
}

impl Reach {
    pub const NOTHING: Self = Self { first: u8::MAX, last: 0 };
    pub const ROUTINES: Self = Self { first: LEFT.offset as u8, last: POOL - 1 };
    pub const EVERYTHING: Self = Self { first: LEFT.offset as u8, last: END - 1 };

    pub fn add(&mut self, address: u8) {
        self.join(Self { first: address, last: address });
    }

    pub fn join(&mut self, other: Self) {
        *self = Self { first: self.first.min(other.first), last: self.last.max(other.last) };
    }
}

impl From<u16> for Reach {
    fn from(packed: u16) -> Self {
        Self { first: packed as u8, last: (packed >> 8) as u8 }
    }
}

impl From<Reach> for u16 {
    fn from(reach: Reach) -> Self {
        Self::from_le_bytes([reach.first, reach.last])
    }
}

/// What a variable must be safe from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exposure {
    /// Nothing but its own name reaches it, and no call is made while it lives.
    None,
    Calls,
    /// Its address may be taken.
    Pointers,
}

/// How full the pool is at the start of a scope.
#[derive(Clone, Copy)]
pub struct Level(u8);

/// Two stacks. In each, variables lie below the temporaries of the current statement.
pub struct Storage {
    pool_kept: u8,
    /// The end of the variables, or of the arguments if that is higher.
    pool_floor: u8,
    pool_top: u8,
    static_kept: u32,
    static_top: u32,
    /// The size of the `locals` section.
    pub static_size: u32,
}

impl Storage {
    pub fn new() -> Self {
        Self { pool_kept: POOL, pool_floor: POOL, pool_top: POOL, static_kept: 0, static_top: 0, static_size: 0 }
    }

    /// Whether an address is that of a temporary in the pool.
    pub fn is_temporary(&self, address: Address) -> bool {
        address.is_zero_page() && address.offset >= self.pool_floor.into()
    }

    pub fn level(&self) -> Level {
        Level(self.pool_kept)
    }

    /// Frees the pool from `level` up, and all temporaries.
    pub fn return_to(&mut self, Level(level): Level) {
        (self.pool_kept, self.pool_floor, self.pool_top, self.static_top) = (level, level, level, self.static_kept);
    }

    /// Starts a function, which shares no static byte with those before.
    pub fn restart(&mut self) {
        self.static_kept = self.static_size;
        self.return_to(Level(POOL));
    }

    /// Makes all that was given out so far outlive the statement.
    pub fn keep(&mut self) {
        (self.pool_kept, self.pool_floor) = (self.pool_top, self.pool_top);
        self.keep_static();
    }

    pub fn keep_static(&mut self) {
        self.static_kept = self.static_top;
    }

    /// Keeps temporaries clear of `size` bytes of arguments.
    pub fn reserve_arguments(&mut self, size: u8) {
        self.pool_top = self.pool_top.max(POOL.saturating_add(size));
        self.pool_floor = self.pool_floor.max(POOL.saturating_add(size));
    }

    /// The argument that follows `offset` bytes of others.
    pub fn argument(offset: u8, width: u8) -> Operand {
        Operand::direct(Address::zero_page(POOL.wrapping_add(offset)), width)
    }

    pub fn variable(&mut self, size: u16, exposure: Exposure) -> Address {
        self.allocate(size, exposure, VARIABLES_END)
    }

    fn allocate(&mut self, size: u16, exposure: Exposure, end: u8) -> Address {
        if exposure == Exposure::None && size <= end.saturating_sub(self.pool_top).into() {
            self.pool_top += size as u8;
            return Address::zero_page(self.pool_top - size as u8);
        }
        let offset = self.static_top as u16;
        self.static_top = self.static_top.saturating_add(size.into());
        self.static_size = self.static_size.max(self.static_top);
        Address::new(if exposure == Exposure::Pointers { Base::SHARED } else { Base::PRIVATE }, offset)
    }
}

impl Coder<'_, '_, '_> {
    /// Room for a value until the end of the statement.
    pub fn temporary(&mut self, width: u8) -> Operand {
        let exposure = if self.code.calls_ahead { Exposure::Calls } else { Exposure::None };
        Operand::direct(self.code.storage.allocate(width.into(), exposure, END), width)
    }

    /// Ends a statement, and frees its temporaries.
    pub fn end_statement(&mut self) {
        self.sweep();
        self.code.storage.return_to(self.code.storage.level());
    }
}
