//! The registers and instructions that the compiler uses.

use bas_tables::Mnemonic;
use bas_tables::x86_64::SET;

use crate::dialect::bbae::node::Condition;
use crate::dialect::bbae::types::Type;
use crate::emit::SymbolId;

/// 0 to 15 are the general registers in the CPU's order, and 16 to 31 the SSE registers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::dialect::bbae) struct Register(pub u8);

/// A set of registers, a [`Register::bit`] each.
pub(super) type Registers = u32;

impl Register {
    pub const COUNT: usize = 32;
    pub const NONE: Self = Self(u8::MAX);
    pub const RAX: Self = Self(0);
    pub const RCX: Self = Self(1);
    pub const RDX: Self = Self(2);
    pub const RSP: Self = Self(4);
    pub const RBP: Self = Self(5);
    pub const RSI: Self = Self(6);
    pub const RDI: Self = Self(7);
    pub const R8: Self = Self(8);
    pub const R9: Self = Self(9);
    pub const R10: Self = Self(10);
    pub const XMM0: Self = Self::sse(0);
    /// These two are never given to a value, so any move may pass through them.
    pub const SCRATCH: Self = Self(11);
    pub const SSE_SCRATCH: Self = Self::sse(15);

    pub const fn sse(number: u8) -> Self {
        Self(16 + number)
    }

    pub const fn is_sse(self) -> bool {
        self.0 >= 16
    }

    pub const fn bit(self) -> Registers {
        1u32.unbounded_shl(self.0 as u32)
    }

    /// The lowest of a set.
    pub fn first(set: Registers) -> Option<Self> {
        (set != 0).then(|| Self(set.trailing_zeros() as u8))
    }

    /// The members of a set, lowest first.
    pub fn each(mut set: Registers) -> impl Iterator<Item = Self> {
        core::iter::from_fn(move || Self::first(set).inspect(|_| set &= set - 1))
    }

    /// As much of it as a `ty` fills.
    pub(super) fn holding(self, ty: Type) -> Item {
        Item::Register(self, ty.order())
    }

    /// The same, but at least 32 bits, which are no slower to work on than fewer.
    pub(super) fn wide(self, ty: Type) -> Item {
        Item::Register(self, ty.order().max(2))
    }

    pub(super) fn whole(self) -> Item {
        Item::Register(self, 3)
    }

    /// The instruction that moves 64 bits between it and memory or a general register.
    pub(super) fn mover(self) -> Mnemonic {
        if self.is_sse() { MOVQ } else { MOV }
    }
}

pub(super) const GENERAL: Registers = 0xFFFF & !(Register::RSP.bit() | Register::RBP.bit() | Register::SCRATCH.bit());
pub(super) const SSE: Registers = 0xFFFF_0000 & !Register::SSE_SCRATCH.bit();
/// `rbx` and `r12` to `r15`, which a call leaves as they are.
pub(super) const PRESERVED: Registers = 0xF008;
/// What shifts, divisions and wide products need for themselves.
pub(super) const CONTESTED: Registers = Register::RAX.bit() | Register::RCX.bit() | Register::RDX.bit();

/// The registers that can hold a scalar of this type.
pub(super) fn bank(ty: Type) -> Registers {
    if ty.is_float() { SSE } else { GENERAL }
}

/// Those of `set` that are `better`, or all of it if none is.
pub(super) fn prefer(set: Registers, better: Registers) -> Registers {
    if set & better == 0 { set } else { set & better }
}

#[derive(Clone, Copy)]
pub(super) struct Address {
    /// `NONE` for an address that is measured from `symbol`.
    pub base: Register,
    pub symbol: SymbolId,
    pub index: Register,
    /// As a power of 2.
    pub scale: u8,
    pub displacement: i32,
}

impl Address {
    pub fn at(base: Register, displacement: i32) -> Self {
        Self { base, symbol: SymbolId(0), index: Register::NONE, scale: 0, displacement }
    }

    pub fn of(symbol: SymbolId) -> Self {
        Self { symbol, ..Self::at(Register::NONE, 0) }
    }

    pub fn plus(self, offset: i32) -> Self {
        Self { displacement: self.displacement.wrapping_add(offset), ..self }
    }

    pub fn indexed(self, index: Register, scale: u8) -> Self {
        Self { index, scale, ..self }
    }

    /// The `ty` that is there.
    pub fn holding(self, ty: Type) -> Item {
        Item::Memory(self, 1 << ty.order())
    }

    /// As much as the instruction takes.
    pub fn item(self) -> Item {
        Item::Memory(self, 0)
    }
}

/// An operand of an instruction.
#[derive(Clone, Copy)]
pub(super) enum Item {
    /// With its size as a power of 2.
    Register(Register, u8),
    /// With its size in bytes, or 0.
    Memory(Address, u8),
    Number(i64),
    /// A number that is still to come.
    Constant(SymbolId),
    Label(SymbolId),
    /// A later label that is known to be near.
    Near(SymbolId),
}

/// Finds a mnemonic while the crate is compiled.
#[allow(clippy::panic, reason = "this runs at compile time")]
const fn mnemonic(name: &str) -> Mnemonic {
    match SET.mnemonic(name.as_bytes()) {
        Some(mnemonic) => mnemonic,
        None => panic!("the x86-64 table lacks a mnemonic"),
    }
}

macro_rules! mnemonics {
    ($($name:ident $text:literal)*) => {$(pub(super) const $name: Mnemonic = mnemonic($text);)*};
}
mnemonics! {
    MOV "mov" MOVZX "movzx" MOVSX "movsx" LEA "lea" XCHG "xchg" PUSH "push" POP "pop"
    ADD "add" SUB "sub" IMUL "imul" MUL "mul" DIV "div" IDIV "idiv" CDQ "cdq" CQO "cqo" NEG "neg"
    AND "and" OR "or" XOR "xor" NOT "not" SHL "shl" SHR "shr" SAR "sar" CMP "cmp" TEST "test"
    JMP "jmp" CALL "call" LEAVE "leave" RET "ret" INT3 "int3" NOP "nop"
    MOVQ "movq" MOVAPS "movaps" MOVUPS "movups" XORPS "xorps"
}

/// An instruction's `f32` and `f64` forms.
#[derive(Clone, Copy)]
pub(super) struct Floating(Mnemonic, Mnemonic);

impl Floating {
    pub fn on(self, ty: Type) -> Mnemonic {
        if ty == Type::F32 { self.0 } else { self.1 }
    }
}

macro_rules! floating {
    ($($name:ident $single:literal $double:literal)*) => {
        $(pub(super) const $name: Floating = Floating(mnemonic($single), mnemonic($double));)*
    };
}
floating! {
    MOVS "movss" "movsd" ADDS "addss" "addsd" SUBS "subss" "subsd" MULS "mulss" "mulsd" DIVS "divss" "divsd"
    UCOMIS "ucomiss" "ucomisd" FROM_INTEGER "cvtsi2ss" "cvtsi2sd" FROM_FLOAT "cvtsd2ss" "cvtss2sd"
    TO_INTEGER "cvttss2si" "cvttsd2si"
}

/// The instructions that depend on one condition.
#[derive(Clone, Copy, Default)]
pub(super) struct Conditional {
    pub jump: Mnemonic,
    pub set: Mnemonic,
    pub cmov: Mnemonic,
}

pub(super) fn conditional(condition: Condition) -> Conditional {
    macro_rules! rows {
        ($($code:literal)*) => {[$(Conditional {
            jump: mnemonic(concat!("j", $code)),
            set: mnemonic(concat!("set", $code)),
            cmov: mnemonic(concat!("cmov", $code)),
        }),*]};
    }
    static ROWS: [Conditional; 12] = rows!("e" "ne" "p" "np" "b" "ae" "a" "be" "l" "ge" "g" "le");
    ROWS.get(condition.index()).copied().unwrap_or_default()
}
