//! The registers and instructions that the compiler uses, and the way to the encoder.

use bas_tables::x86_64::{SET, class};
use bas_tables::{Class, Mnemonic};

use super::Pass;
use crate::dialect::bbae::types::Type;
use crate::dialect::bbae::window::Condition;
use crate::emit::SymbolId;
use crate::encode::x86_64::BYTE;
use crate::encode::{Fixed, Operation};
use crate::memory::NONE;
use crate::value::{Sense, Value};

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
    base: Register,
    symbol: SymbolId,
    index: Register,
    /// As a power of 2.
    scale: u8,
    displacement: i32,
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

/// What tells an instruction from every other, unless it names a symbol.
#[cfg(not(target_os = "none"))]
#[inline]
fn key(mnemonic: Mnemonic, items: &[Item]) -> Option<crate::recall::Text> {
    let (mut head, mut words) = (1 << 16 | u64::from(mnemonic.groups().start), [0; 2]);
    let mut numbers = words.iter_mut();
    for item in items {
        let (kind, register, size, word) = match *item {
            Item::Register(register, order) => (1, register, order, None),
            Item::Number(number) => (2, Register::RAX, 0, Some(number as u64)),
            Item::Memory(Address { base, index, scale, displacement, .. }, size) if base != Register::NONE => {
                (3, base, size, Some((displacement as u64) << 16 | u64::from(u16::from_le_bytes([index.0, scale]))))
            }
            _ => return None,
        };
        head = head << 11 | kind << 9 | u64::from(register.0) << 4 | u64::from(size);
        if let Some(word) = word {
            *numbers.next()? = word;
        }
    }
    Some(crate::recall::Text::of_words([head, words[0], words[1]]))
}

impl Pass<'_, '_, '_> {
    /// Encodes an instruction. The emitter remembers any error, so none is passed on.
    #[cfg(target_os = "none")]
    pub(super) fn emit(&mut self, mnemonic: Mnemonic, items: &[Item]) {
        self.encode(mnemonic, items);
    }

    /// The same, with the bytes of an earlier one like it if there was one.
    #[cfg(not(target_os = "none"))]
    pub(super) fn emit(&mut self, mnemonic: Mnemonic, items: &[Item]) {
        let key = key(mnemonic, items);
        let known = key.and_then(|key| self.state.recall.find(&key)).zip(self.state.encoder.chosen());
        if let Some((bytes, machine)) = known {
            machine.repeat(bytes, self.span, self.out).ok();
        } else if let Some((key, bytes)) = key.zip(self.encode(mnemonic, items)) {
            self.state.recall.keep(key, bytes);
        }
    }

    #[inline(never)]
    fn encode(&mut self, mnemonic: Mnemonic, items: &[Item]) -> Option<Fixed> {
        let (instruction, span) = (&mut self.state.instruction, self.span);
        instruction.restart(Operation::from(mnemonic), span);
        let symbol = |id, sense| Value { expr: self.out.value(id), sense, span };
        for item in items {
            let (value, closes) = match *item {
                Item::Register(register, order) => {
                    let general = [class::R8, class::R16, class::R32].get(usize::from(order)).unwrap_or(&class::R64);
                    instruction.push(
                        if register.is_sse() { class::XMM } else { *general },
                        (register.0 % 16).into(),
                        span,
                    );
                    continue;
                }
                Item::Number(number) => (Value::number(number, span), false),
                Item::Constant(id) => (symbol(id, Sense::Number), false),
                Item::Label(id) => (symbol(id, Sense::Label), false),
                Item::Near(id) => {
                    instruction.operation.modifiers = BYTE;
                    (symbol(id, Sense::Label), false)
                }
                Item::Memory(Address { base, symbol: id, index, scale, displacement }, size) => {
                    instruction.operation.modifiers = size.into();
                    instruction.mark(Class::OPEN);
                    let mut value =
                        if base == Register::NONE { symbol(id, Sense::Label) } else { Value::number(0i64, span) };
                    value.expr.number = (value.expr.number.bits() as i64).wrapping_add(displacement.into()).into();
                    if base != Register::NONE {
                        instruction.push(class::R64, base.0.into(), span);
                    }
                    if index != Register::NONE {
                        instruction.push(class::R64, index.0.into(), span).push(Class::SCALE, 1 << (scale % 4), span);
                    }
                    (value, true)
                }
            };
            instruction.value(value);
            if closes {
                instruction.mark(Class::CLOSE);
            }
        }
        self.state.encoder.emit_fixed(instruction, self.out).ok()?
    }

    pub(super) fn emit1(&mut self, mnemonic: Mnemonic, item: Item) {
        self.emit(mnemonic, &[item]);
    }

    pub(super) fn emit2(&mut self, mnemonic: Mnemonic, to: Item, from: Item) {
        self.emit(mnemonic, &[to, from]);
    }

    /// A new label for the code of one node.
    pub(super) fn new_label(&mut self) -> SymbolId {
        self.out.temporary(self.span).unwrap_or(SymbolId(NONE))
    }

    /// Defines a label that is not mentioned again.
    pub(super) fn land(&mut self, label: SymbolId) {
        self.out.label(label, self.span).ok();
        self.out.release(label);
    }
}
