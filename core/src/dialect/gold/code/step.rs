//! One instruction in a few bytes, and its way to the encoder.

use bas_tables::mos6502::SET;
use bas_tables::{Class, Mnemonic, Run, Word};

use super::{Address, Base, Coder, Section};
use crate::emit::SymbolId;
use crate::encode::{Instruction, Operation, mos6502};
use crate::error::Span;
use crate::memory::Index;
use crate::value::{self, Expr, Value};

/// Declares the instructions that the compiler uses, and finds their mnemonics in the table at compile time.
macro_rules! ops {
    ($($op:ident $name:literal)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Op {
            $($op,)*
            /// No instruction: the place of a label that no later step mentions.
            Label,
            /// No instruction: the place of a label that later steps jump back to.
            Head,
            /// No instruction: no later step mentions this head.
            Forget,
        }

        static MNEMONICS: &[Mnemonic] = &[$(SET.mnemonic($name).expect("the 6502 has it")),*];
    };
}
ops! {
    Bcc b"bcc" Bcs b"bcs" Bne b"bne" Beq b"beq" Bpl b"bpl" Bmi b"bmi" Bvc b"bvc" Bvs b"bvs"
    Jmp b"jmp" Jsr b"jsr" Rts b"rts" Rti b"rti"
    Lda b"lda" Ldx b"ldx" Ldy b"ldy" Sta b"sta" Tax b"tax" Tay b"tay" Txa b"txa" Tya b"tya" Pha b"pha" Pla b"pla"
    Adc b"adc" Sbc b"sbc" And b"and" Ora b"ora" Eor b"eor" Cmp b"cmp"
    Asl b"asl" Rol b"rol" Lsr b"lsr" Ror b"ror" Inc b"inc" Dec b"dec" Dex b"dex" Iny b"iny"
    Clc b"clc" Sec b"sec" Cld b"cld"
}

const X: Word = SET.word(b"x").expect("the 6502 has it");
const Y: Word = SET.word(b"y").expect("the 6502 has it");

impl Op {
    /// The branch that is taken exactly when this one is not, if this is a branch.
    pub fn opposite(self) -> Option<Self> {
        use Op::*;
        [Bcs, Bcc, Beq, Bne, Bmi, Bpl, Bvs, Bvc].get(self as usize).copied()
    }

    pub fn is_marker(self) -> bool {
        matches!(self, Self::Label | Self::Head | Self::Forget)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Implied,
    /// The low byte of the address, as an immediate. A number is an absolute address.
    Low,
    High,
    Direct,
    X,
    Y,
    /// `[[address], y]`
    Indirect,
    /// A function.
    Code,
    /// A label of this function.
    Label,
}

/// The operand of an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Argument {
    pub mode: Mode,
    pub address: Address,
}

impl Argument {
    pub const NONE: Self = Self::new(Mode::Implied, Address::absolute(0));

    pub const fn new(mode: Mode, address: Address) -> Self {
        Self { mode, address }
    }

    pub const fn immediate(byte: u8) -> Self {
        Self::new(Mode::Low, Address::absolute(byte as u16))
    }

    pub const fn direct(address: Address) -> Self {
        Self::new(Mode::Direct, address)
    }

    pub fn label(symbol: SymbolId) -> Self {
        Self::new(Mode::Label, Address::new(symbol.into(), 0))
    }

    pub fn number(self) -> Option<u8> {
        (self.mode == Mode::Low && self.address.base == Base::ABSOLUTE).then_some(self.address.offset as u8)
    }

    pub fn symbol(self) -> SymbolId {
        SymbolId(self.address.base.0)
    }
}

#[derive(Clone, Copy)]
pub struct Step {
    pub op: Op,
    pub argument: Argument,
    /// Its line in the source, for listings.
    pub line: Index,
}

impl Step {
    /// The most bytes that it can take.
    pub fn length(&self) -> u32 {
        match self.argument.mode {
            _ if self.op.is_marker() => 0,
            Mode::Label if self.op != Op::Jmp => 5,
            Mode::Implied => 1,
            Mode::Low | Mode::High | Mode::Indirect => 2,
            Mode::Direct if self.argument.address.base == Base::ZERO_PAGE => 2,
            _ => 3,
        }
    }
}

impl Coder<'_, '_, '_> {
    /// The address as the emitter knows it.
    pub fn expr(&self, Address { base, offset }: Address) -> Expr {
        let in_section = |number: u8| Expr { left: value::Base::Section(number.into()), ..Expr::default() };
        let start = match base {
            Base::ABSOLUTE | Base::ZERO_PAGE => Expr::default(),
            Base::PRIVATE | Base::SHARED => in_section(Section::LOCALS.0),
            _ if base.0 >= Base::section(Section::LAST.0).0 => {
                in_section(Base::section(0).0.wrapping_sub(base.0) as u8)
            }
            _ => self.out.value(SymbolId(base.0)),
        };
        Expr { number: u64::from(offset.wrapping_add(start.number.bits() as u16)).into(), ..start }
    }

    /// The part of the argument's address that goes into the code.
    #[inline(never)]
    pub(super) fn value(&self, Argument { mode, address }: Argument, span: Span) -> Value {
        let expr = self.expr(address);
        let bits = match mode {
            Mode::Label => return Value::address(expr, span),
            Mode::Low => Run { lsb: 0, width: 8 },
            Mode::High => Run { lsb: 8, width: 8 },
            _ => Run { lsb: 0, width: 16 },
        };
        Value::address(expr.sliced(bits).unwrap_or(expr), span)
    }

    /// Hands an instruction to the encoder.
    #[inline(never)]
    pub(super) fn encode(&mut self, op: Op, argument: Argument, span: Span) {
        let mut instruction = Instruction::default();
        self.spell(&mut instruction, op, argument, span);
        let start = self.out.offset();
        self.code.encoder.emit(&instruction, self.out).ok();
        self.code.size = self.code.size.saturating_add(self.out.offset().saturating_sub(start));
    }

    #[inline(never)]
    fn spell(&self, instruction: &mut Instruction, op: Op, argument: Argument, span: Span) {
        let Argument { mode, address } = argument;
        // Indexing from a zero-page address would wrap within that page.
        let indexes_far = matches!(mode, Mode::X | Mode::Y) && address.base != Base::ZERO_PAGE;
        let operation = Operation {
            mnemonic: MNEMONICS.get(op as usize).copied().unwrap_or_default(),
            modifiers: if indexes_far { mos6502::ABSOLUTE } else { 0 },
        };
        let shape: &[u8] = match mode {
            Mode::Implied => b"",
            Mode::Low | Mode::High | Mode::Code | Mode::Label => b"v",
            Mode::Direct => b"[v]",
            Mode::X => b"[vx]",
            Mode::Y => b"[vy]",
            Mode::Indirect => b"[[v]y]",
        };
        instruction.restart(operation, span);
        for part in shape {
            match part {
                b'[' => instruction.mark(Class::OPEN),
                b']' => instruction.mark(Class::CLOSE),
                b'x' => instruction.word(X),
                b'y' => instruction.word(Y),
                _ => instruction.value(self.value(argument, span)),
            };
        }
    }
}
