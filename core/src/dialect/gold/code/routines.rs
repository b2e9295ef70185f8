//! Calls: to functions, from interrupts, and to the run-time routines for what is too long to do in line.

use super::step::{Argument, Mode, Op};
use super::storage::{Exposure, LEFT, POINTERS, RESULT, RIGHT};
use super::{Address, At, Base, Calculation, Coder, Operand, Operator, Reach};
use crate::object::{Bytes, Import, Linkage};

/// A run-time routine, by its place in [`NAMES`].
#[derive(Clone, Copy)]
enum Routine {
    Multiply8,
    Multiply16,
    Multiply32,
    Divide8,
    Divide16,
    Divide32,
    Signed16,
    Signed32,
    Copy,
    Call,
}

/// The labels that a unit imports them by. No name in Gold starts with `_`.
pub static NAMES: [&str; 10] = [
    "_multiply8",
    "_multiply16",
    "_multiply32",
    "_divide8",
    "_divide16",
    "_divide32",
    "_signed16",
    "_signed32",
    "_copy",
    "_call",
];

impl Coder<'_, '_, '_> {
    /// The address of another object's export.
    pub fn import(&mut self, module: Option<&[u8]>, name: &[u8]) -> Base {
        let import = Import { linkage: Linkage::Label, name: Bytes(name), module: module.map(Bytes), abi: None };
        let Ok(symbol) = self.out.temporary(self.code.span) else { return Base::ABSOLUTE };
        self.out.import(symbol, &import, self.code.span).ok();
        symbol.into()
    }

    fn run(&mut self, routine: Routine) {
        let (Some(&(mut base)), Some(name)) = (self.code.routines.get(routine as usize), NAMES.get(routine as usize))
        else {
            return;
        };
        if base == Base::UNLINKED && self.is_live() {
            base = self.import(None, name.as_bytes());
            self.code.routines.get_mut(routine as usize).into_iter().for_each(|known| *known = base);
        }
        self.code.reach.join(Reach::ROUTINES);
        self.call(Operand::address(Address::new(base, 0)));
    }

    /// Calls the function whose address is `pointer`.
    pub fn call_through(&mut self, pointer: Operand) {
        if pointer.halves().is_some() {
            return self.call(pointer);
        }
        self.copy(pointer, Operand::direct(POINTERS[2], 2));
        self.run(Routine::Call);
    }

    fn call(&mut self, known: Operand) {
        known.halves().inspect(|&(address, _)| self.op(Op::Jsr, Argument::new(Mode::Code, address)));
    }

    /// The byte in A, as an operand. Most such temporaries are never stored in the end.
    pub(super) fn accumulator(&mut self) -> Operand {
        let target = self.temporary(1);
        self.store_byte(&target, 0);
        target
    }

    /// What the function that was just called has returned.
    pub fn returned(&mut self, width: u8) -> Operand {
        if width == 1 { self.accumulator() } else { Operand::direct(RESULT, width) }
    }

    /// Puts a value where the caller will look for it.
    pub fn give_back(&mut self, calculation: &Calculation, width: u8) {
        if width == 1 {
            let value = self.evaluate(calculation);
            let value = self.reachable(value, POINTERS[0]);
            self.load_byte(&value, 0);
        } else {
            self.assign(calculation, Operand::direct(RESULT, width));
        }
    }

    /// `left * right`. A factor with few bits set becomes shifts and additions.
    #[inline(never)]
    pub fn multiply(&mut self, left: Operand, right: Operand, width: u8) -> Calculation {
        let (left, right) = if left.bits().is_some() { (right, left) } else { (left, right) };
        let Some(factor) = right.bits().filter(|factor| factor.count_ones() <= if width == 1 { 3 } else { 2 }) else {
            let (routine, size) = match width {
                1 => (Routine::Multiply8, 1),
                2 => (Routine::Multiply16, 2),
                _ => (Routine::Multiply32, 4),
            };
            // The routines stop when the right factor runs out of bits.
            let (left, right) = if left.to < right.to { (right, left) } else { (left, right) };
            self.copy(right, Operand::direct(RIGHT, size));
            self.copy(left, Operand::direct(LEFT, size));
            self.run(routine);
            return Calculation::copy(self.returned(width));
        };
        let Some(mut bit) = factor.checked_ilog2() else { return Calculation::copy(Operand::ZERO) };
        let left = if factor.is_power_of_two() || left.is_private() { left } else { self.snapshot(left) };
        let (mut sum, mut rest) = (left, factor ^ 1 << bit);
        while let Some(next) = rest.checked_ilog2() {
            let shifted = self.evaluate(&Calculation::shift_left(sum, (bit - next) as u8, width));
            let addition = Calculation::new(Operator::Add, shifted, left, width);
            if rest == 1 {
                return addition;
            }
            (sum, bit, rest) = (self.evaluate(&addition), next, rest ^ 1 << next);
        }
        Calculation::shift_left(sum, bit as u8, width)
    }

    /// `left / right`, truncated toward zero.
    #[inline(never)]
    pub fn divide(&mut self, left: Operand, right: Operand, width: u8, signed: bool) -> Calculation {
        let used = left.to.max(right.to);
        let signed = signed && used >= width;
        if let Some(divisor) = right.bits().filter(|divisor| divisor.is_power_of_two() && !signed) {
            return Calculation::shift_right(left, divisor.trailing_zeros() as u8, width, false);
        }
        let (routine, size) = match (signed, used) {
            (false, 0 | 1) => (Routine::Divide8, 1),
            (false, 2) => (Routine::Divide16, 2),
            (false, _) => (Routine::Divide32, 4),
            (true, ..=2) => (Routine::Signed16, 2),
            (true, _) => (Routine::Signed32, 4),
        };
        for (operand, place) in [(right, RIGHT), (left, RESULT)] {
            let widened = Calculation { width: size, ..Calculation::shift_right(operand, 0, width, signed) };
            self.assign(&widened, Operand::direct(place, size));
        }
        self.run(routine);
        Calculation::copy(Operand::direct(RESULT, width.min(size)))
    }

    /// The address of what is at a place.
    pub fn address_of(&mut self, place: At) -> Calculation {
        let (start, distance) = match place {
            At::Known(address, _) | At::Direct(address) => (Operand::address(address), Operand::ZERO),
            At::Indexed(address, index) => (Operand::address(address), Operand::direct(index, 1)),
            At::Indirect(pointer, distance) => (Operand::direct(pointer, 2), Operand::number(distance.into())),
            At::IndirectIndexed(pointer, index) => (Operand::direct(pointer, 2), Operand::direct(index, 1)),
        };
        Calculation::new(Operator::Add, start, distance, 2)
    }

    /// Copies an array. `mem` can make two overlap in any way.
    pub fn copy_block(&mut self, source: At, target: At, size: u16) {
        let apart = matches!((source, target), (At::Direct(from), At::Direct(to)) if from.is_apart_from(to, size));
        match (source, target, size) {
            (.., 0..=4) => {
                let source = Operand::new(source, size as u8);
                let source = if apart || size <= 1 { source } else { self.snapshot(source) };
                self.copy(source, Operand::new(target, size as u8));
            }
            (At::Direct(source), At::Direct(target), ..=256) if apart => self.copy_down(source, target, size),
            _ => {
                for (place, pointer) in [source, target].into_iter().zip(POINTERS) {
                    let address = self.address_of(place);
                    self.assign(&address, Operand::direct(pointer, 2));
                }
                self.copy(Operand::number(size.into()), Operand::direct(RIGHT, 2));
                self.run(Routine::Copy);
            }
        }
    }

    /// Copies 1 to 256 bytes.
    fn copy_down(&mut self, source: Address, target: Address, size: u16) {
        // X counts down to 1, but 256 is 0 in a register, so that byte has to be the first of the block.
        let back = if size == 256 { 0 } else { u16::MAX };
        self.op(Op::Ldx, Argument::immediate(size as u8));
        let mut head = self.head();
        self.op(Op::Lda, Argument::new(Mode::X, source.plus(back)));
        self.op(Op::Sta, Argument::new(Mode::X, target.plus(back)));
        self.implied(Op::Dex);
        self.branch(Op::Bne, &mut head);
        self.forget(head);
    }

    /// The code that an interrupt enters. It saves what `body` may change, calls it, and puts all that back.
    pub fn interrupt(&mut self, body: Address, reach: Reach) {
        use Op::*;
        let (first, size) =
            (Address::zero_page(reach.first), (u16::from(reach.last) + 1).saturating_sub(reach.first.into()));
        let saved = self.code.storage.variable(size, Exposure::Calls);
        [Pha, Txa, Pha, Tya, Pha, Cld].into_iter().for_each(|op| self.implied(op));
        self.copy_block(At::Direct(first), At::Direct(saved), size);
        self.call(Operand::address(body));
        self.copy_block(At::Direct(saved), At::Direct(first), size);
        [Pla, Tay, Pla, Tax, Pla, Rti].into_iter().for_each(|op| self.implied(op));
    }
}
