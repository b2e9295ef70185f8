//! Remembers what the registers and flags hold, so that nothing is loaded twice.

use super::step::{Argument, Mode, Op};
use super::{Address, At, Base, Coder, Operand};

/// What is known at the end of the window. Each register has the arguments that it equals.
#[derive(Default)]
pub struct Registers {
    /// What A was loaded from, and what it was last stored to.
    a: [Option<Argument>; 2],
    x: Option<Argument>,
    y: Option<Argument>,
    /// What N and Z describe. No argument stands for A.
    tested: Option<Argument>,
    carry: Option<bool>,
}

impl Registers {
    pub fn a_holds(&self, argument: Argument) -> bool {
        self.a.contains(&Some(argument))
    }

    /// Forgets whatever a store to `target` may change.
    pub fn overwrite(&mut self, target: Argument) {
        let is_shared = |argument: Argument| argument.mode != Mode::Direct || !argument.address.is_private();
        let Self { a: [loaded, stored], x, y, tested, .. } = self;
        for known in [loaded, stored, x, y, tested] {
            known.take_if(|held| {
                held.mode == Mode::Direct && (*held == target || is_shared(*held) && is_shared(target))
            });
        }
    }

    fn follow(&mut self, op: Op, argument: Argument) {
        use Op::*;
        let lasting = Some(argument).filter(|argument| match argument.mode {
            Mode::Low | Mode::High => true,
            Mode::Direct => argument.address.base != Base::ABSOLUTE,
            _ => false,
        });
        let of_a = Some(Argument::NONE);
        match op {
            Lda => (self.a, self.tested) = ([lasting, None], of_a),
            Ldx | Dex => (self.x, self.tested) = (lasting, None),
            Ldy | Iny => (self.y, self.tested) = (lasting, None),
            Tax | Tay => self.tested = of_a,
            Sta => {
                self.overwrite(argument);
                self.a[1] = lasting.or(self.a[1]);
            }
            Asl | Rol | Lsr | Ror | Inc | Dec if argument.mode != Mode::Implied => {
                self.overwrite(argument);
                self.tested = lasting;
            }
            Adc | Sbc | And | Ora | Eor | Asl | Rol | Lsr | Ror | Txa | Tya | Pla => {
                (self.a, self.tested) = ([None; 2], of_a);
            }
            Cmp => self.tested = None,
            Jsr => *self = Self::default(),
            _ => {}
        }
        match op {
            Clc | Bcs => self.carry = Some(false),
            Sec | Bcc => self.carry = Some(true),
            Adc | Sbc | Cmp | Asl | Rol | Lsr | Ror => self.carry = None,
            _ => {}
        }
    }
}

/// The index register that an operand prefers, so that the two sides of an operator keep one each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefer {
    X,
    Y,
}

impl Coder<'_, '_, '_> {
    pub(super) fn op(&mut self, op: Op, argument: Argument) {
        if self.is_live() {
            self.push(op, argument);
            self.code.registers.follow(op, argument);
            self.code.reachable = !matches!(op, Op::Jmp | Op::Rts | Op::Rti);
        }
    }

    pub(super) fn implied(&mut self, op: Op) {
        self.op(op, Argument::NONE);
    }

    pub(super) fn carry(&mut self, set: bool) {
        if self.code.registers.carry != Some(set) {
            self.implied(if set { Op::Sec } else { Op::Clc });
        }
    }

    pub(super) fn load(&mut self, argument: Argument) {
        if !self.code.registers.a_holds(argument) {
            self.op(Op::Lda, argument);
        }
    }

    /// Sets N and Z by a byte.
    pub(super) fn examine(&mut self, argument: Argument) {
        let registers = &self.code.registers;
        let by_a = registers.tested == Some(Argument::NONE) && registers.a_holds(argument);
        if !by_a && registers.tested != Some(argument) {
            self.op(Op::Lda, argument);
        }
    }

    /// Loads an index register, and gives the mode that uses it.
    fn load_index(&mut self, register: Prefer, argument: Argument) -> Mode {
        let registers = &self.code.registers;
        let (held, load, transfer, mode) = match register {
            Prefer::X => (registers.x, Op::Ldx, Op::Tax, Mode::X),
            Prefer::Y => (registers.y, Op::Ldy, Op::Tay, Mode::Y),
        };
        if held == Some(argument) || !self.is_live() {
            return mode;
        }
        let next = held.and_then(Argument::number).map(|number| Argument::immediate(number.wrapping_add(1)));
        if registers.a_holds(argument) {
            self.implied(transfer);
        } else if mode == Mode::Y && next == Some(argument) {
            self.implied(Op::Iny);
        } else {
            self.op(load, argument);
        }
        let registers = &mut self.code.registers;
        *if mode == Mode::X { &mut registers.x } else { &mut registers.y } = Some(argument);
        mode
    }

    /// The argument for byte `n` of an operand whose pointer, if it has one, is in the zero page. This keeps A and
    /// the carry.
    pub(super) fn byte(&mut self, operand: &Operand, n: u8, prefer: Prefer) -> Argument {
        let Some(n) = operand.stored(n) else { return Argument::immediate(0) };
        let (pointer, y) = match operand.at {
            At::Known(low, high) => {
                let (half, is_high) = (if n < 2 { low } else { Address::absolute(high) }, n % 2 == 1);
                return match half.base {
                    Base::ABSOLUTE => Argument::immediate((half.offset >> (8 * (n % 2))) as u8),
                    _ => Argument::new(if is_high { Mode::High } else { Mode::Low }, half),
                };
            }
            At::Direct(address) => return Argument::direct(address.plus(n.into())),
            At::Indexed(address, index) => {
                let (index, Registers { x, y, .. }) = (Some(Argument::direct(index)), &self.code.registers);
                let register = if *x == index || (prefer == Prefer::X && *y != index) { Prefer::X } else { Prefer::Y };
                let mode = self.load_index(register, index.unwrap_or(Argument::NONE));
                return Argument::new(mode, address.plus(n.into()));
            }
            At::Indirect(pointer, distance) => (pointer, Argument::immediate(distance.wrapping_add(n))),
            At::IndirectIndexed(pointer, index) => (pointer, Argument::direct(index)),
        };
        self.load_index(Prefer::Y, y);
        Argument::new(Mode::Indirect, pointer)
    }

    /// Makes an operand fit for [`byte`](Self::byte), by copying its pointer to `spare` if need be.
    pub(super) fn reachable(&mut self, mut operand: Operand, spare: Address) -> Operand {
        if let At::Indirect(pointer, _) | At::IndirectIndexed(pointer, _) = &mut operand.at
            && pointer.base != Base::ZERO_PAGE
        {
            for n in 0..2 {
                self.load(Argument::direct(pointer.plus(n)));
                self.op(Op::Sta, Argument::direct(spare.plus(n)));
            }
            *pointer = spare;
        }
        operand
    }

    /// Loads byte `n` of an operand into A.
    pub(super) fn load_byte(&mut self, operand: &Operand, n: u8) {
        let argument = self.byte(operand, n, Prefer::X);
        self.load(argument);
    }

    /// Stores A as byte `n` of an operand.
    pub(super) fn store_byte(&mut self, operand: &Operand, n: u8) {
        let argument = self.byte(operand, n, Prefer::X);
        self.op(Op::Sta, argument);
    }

    /// Whether byte 0 of an operand is in A already.
    pub(super) fn is_loaded(&self, operand: &Operand) -> bool {
        operand.plain(1).is_some_and(|address| self.code.registers.a_holds(Argument::direct(address)))
    }
}
