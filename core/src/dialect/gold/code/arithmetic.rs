//! Calculations that are done in line, a byte at a time.

use super::registers::Prefer;
use super::step::{Argument, Op};
use super::storage::{POINTERS, RESULT};
use super::{Address, At, Base, Coder, Label, Operand};

/// Shifts that would take more instructions than this become a loop.
const MAX_UNROLLED: u8 = 14;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    And,
    Or,
    Xor,
    /// By fewer than 8 bits.
    ShiftLeft(u8),
    ShiftRight(u8),
    /// By fewer than 8 bits. The sign is that of the left operand's last stored byte.
    ShiftSigned(u8),
}

/// A value that has yet to be computed, so that it can go straight to where it is wanted.
#[derive(Clone, Copy)]
pub struct Calculation {
    pub operator: Operator,
    pub left: Operand,
    pub right: Operand,
    /// The result wraps at this many bytes.
    pub width: u8,
}

impl Calculation {
    #[inline(never)]
    pub fn new(operator: Operator, left: Operand, right: Operand, width: u8) -> Self {
        Self { operator, left, right, width }
    }

    #[inline(never)]
    pub fn copy(source: Operand) -> Self {
        Self::new(Operator::Or, source, Operand::ZERO, source.to)
    }

    /// `source << count`. Whole bytes cost nothing.
    #[inline(never)]
    pub fn shift_left(source: Operand, count: u8, width: u8) -> Self {
        let source = source.moved((count / 8).min(width) as i8).cut(width);
        Self::new(Operator::ShiftLeft(count % 8), source, Operand::ZERO, width)
    }

    /// `source >> count`, where `source` is a number of `width` bytes.
    #[inline(never)]
    pub fn shift_right(source: Operand, count: u8, width: u8, signed: bool) -> Self {
        let (operator, count): (fn(u8) -> Operator, _) = match signed && source.to >= width {
            true => (Operator::ShiftSigned, count.min((8 * width).saturating_sub(1))),
            false => (Operator::ShiftRight, count.min(8 * width)),
        };
        Self::new(operator(count % 8), source.cut(width).moved(-((count / 8) as i8)), Operand::ZERO, width)
    }

    /// The operand that already has its value, if one does.
    pub fn view(&self) -> Option<Operand> {
        let unchanged = match self.operator {
            Operator::And if self.right.bits() == Some(0xFF) => return Some(self.left.cut(1)),
            Operator::ShiftLeft(bits) | Operator::ShiftRight(bits) => bits == 0,
            Operator::ShiftSigned(bits) => bits == 0 && self.left.to >= self.width,
            Operator::And => false,
            _ => self.right.bits() == Some(0),
        };
        unchanged.then(|| self.left.cut(self.width))
    }

    /// Whether each byte of the result depends only on that byte and lower ones of the operands.
    pub fn runs_upward(&self) -> bool {
        !matches!(self.operator, Operator::ShiftRight(_) | Operator::ShiftSigned(_))
    }

    /// The bytes of the result that may not be zero.
    fn extent(&self) -> (u8, u8) {
        let Self { left, right, width, .. } = *self;
        let (from, to) = match self.operator {
            Operator::And => (left.from.max(right.from), left.to.min(right.to)),
            Operator::Or | Operator::Xor => (left.from.min(right.from), left.to.max(right.to)),
            Operator::Add => (0, left.to.max(right.to) + 1),
            Operator::ShiftLeft(bits) => (left.from, left.to + u8::from(bits > 0)),
            Operator::ShiftRight(_) => (0, left.to),
            Operator::Subtract | Operator::ShiftSigned(_) => (0, width),
        };
        (from.min(to).min(width), to.min(width))
    }
}

impl Coder<'_, '_, '_> {
    /// Computes a value into a temporary, unless it is somewhere already.
    pub fn evaluate(&mut self, calculation: &Calculation) -> Operand {
        calculation.view().unwrap_or_else(|| self.evaluate_anew(calculation))
    }

    /// [`evaluate`](Self::evaluate) for a calculation whose left operand nothing else needs. If that is a temporary, it
    /// takes the result.
    pub fn update(&mut self, calculation: &Calculation) -> Operand {
        let Calculation { left, width, .. } = *calculation;
        if !left.plain(width).is_some_and(|address| self.code.storage.is_temporary(address)) {
            return self.evaluate(calculation);
        }
        self.assign(calculation, left.cut(width));
        left.cut(width)
    }

    fn evaluate_anew(&mut self, calculation: &Calculation) -> Operand {
        let (from, to) = calculation.extent();
        let target = self.temporary(to - from).moved(from as i8);
        self.compute(calculation, target);
        target
    }

    /// A copy that nothing else will change.
    pub fn snapshot(&mut self, operand: Operand) -> Operand {
        self.evaluate_anew(&Calculation::copy(operand))
    }

    /// Makes an operand keep its value while the rest of the statement is evaluated.
    pub fn hold(&mut self, operand: Operand) -> Operand {
        let fleeting = operand.at == At::Direct(RESULT) || (self.code.calls_ahead && !operand.is_private());
        if fleeting { self.snapshot(operand) } else { operand }
    }

    /// The address of a held copy of an operand's low `width` bytes, for use as an index or a pointer.
    pub fn hold_in_memory(&mut self, operand: Operand, width: u8) -> Address {
        let operand = self.hold(operand.cut(width));
        operand.plain(width).filter(|address| address.base != Base::ABSOLUTE).unwrap_or_else(|| {
            let copy = self.temporary(width);
            self.copy(operand, copy);
            copy.plain(width).unwrap_or(RESULT)
        })
    }

    pub fn copy(&mut self, source: Operand, target: Operand) {
        self.assign(&Calculation::copy(source), target);
    }

    /// Computes a value into `target`. Bytes beyond the calculation's width become zero.
    pub fn assign(&mut self, calculation: &Calculation, target: Operand) {
        let Calculation { operator, left, right, .. } = calculation;
        let shifts_in_place = match operator {
            Operator::ShiftLeft(bits) => *bits > 1,
            Operator::ShiftRight(bits) | Operator::ShiftSigned(bits) => *bits > 0,
            _ => false,
        };
        let unfit = shifts_in_place && target.to > 1 && own_memory(&target).is_none();
        if unfit || left.is_spoiled_by(&target) || right.is_spoiled_by(&target) {
            let result = self.evaluate_anew(calculation);
            self.compute(&Calculation::copy(result), target);
        } else {
            self.compute(calculation, target);
        }
    }

    fn compute(&mut self, calculation: &Calculation, target: Operand) {
        let Calculation { operator, mut left, mut right, width } = *calculation;
        let commutes = matches!(operator, Operator::Add | Operator::And | Operator::Or | Operator::Xor);
        let better_first = right == target || (self.is_loaded(&right) && left != target);
        if commutes && !right.is_known() && (better_first || left.is_known()) {
            (left, right) = (right, left);
        }
        let [first, second, third] = POINTERS;
        let same = left == target;
        let (left, right) = (self.reachable(left, first), self.reachable(right, second));
        let target = if same { left } else { self.reachable(target, third) };
        let end = calculation.extent().1.min(target.to);
        let result = target.cut(end);
        match operator {
            Operator::Add | Operator::Subtract => self.sum(operator == Operator::Add, &left, &right, &result),
            Operator::And => self.bitwise(Op::And, &left, &right, &result),
            Operator::Or | Operator::ShiftLeft(0) => self.bitwise(Op::Ora, &left, &right, &result),
            Operator::Xor => self.bitwise(Op::Eor, &left, &right, &result),
            Operator::ShiftLeft(bits) => {
                self.bitwise(Op::Ora, &Operand::ZERO, &Operand::ZERO, &result.cut(left.from));
                self.shift(operator, bits, &left, &Operand { from: left.from.max(result.from).min(end), ..result });
            }
            Operator::ShiftRight(bits) => self.shift(operator, bits, &left, &result),
            Operator::ShiftSigned(bits) => {
                self.shift(operator, bits, &left, &result.cut(left.to));
                if left.to < width {
                    self.spread_sign();
                    (left.to..end).for_each(|n| self.store_byte(&result, n));
                }
            }
        }
        self.bitwise(Op::Ora, &Operand::ZERO, &Operand::ZERO, &Operand { from: end.max(target.from), ..target });
    }

    fn bitwise(&mut self, op: Op, left: &Operand, right: &Operand, target: &Operand) {
        let neutral = Some(if op == Op::And { 0xFF } else { 0 });
        let is_target = |address| own_memory(target) == Some(address);
        for n in target.from..target.to {
            let (left, right) = if left.stored(n).is_none() { (right, left) } else { (left, right) };
            let known = right.stored(n).is_none() || right.is_known();
            let constant = known.then(|| self.byte(right, n, Prefer::Y).number()).flatten();
            if constant == neutral && left.stored(n).is_some() && own_memory(left).is_some_and(is_target) {
                continue;
            }
            self.load_byte(if op == Op::And && constant == Some(0) { &Operand::ZERO } else { left }, n);
            if constant != neutral && constant != Some(0) {
                let argument = self.byte(right, n, Prefer::Y);
                self.op(op, argument);
            }
            self.store_byte(target, n);
        }
    }

    fn sum(&mut self, adds: bool, left: &Operand, right: &Operand, target: &Operand) {
        let in_place = own_memory(target).filter(|_| left == target);
        match (in_place, right.bits()) {
            (Some(address), Some(1)) if adds => return self.increment(address, target.to, Label::default()),
            (Some(address), Some(1)) if target.to == 1 => return self.op(Op::Dec, Argument::direct(address)),
            _ => {}
        }
        // No carry comes out of low bytes that have nothing added to them.
        let start = if right.to > right.from { right.from.min(target.to) } else { target.to };
        self.bitwise(Op::Ora, left, &Operand::ZERO, &target.cut(start));
        for n in start..target.to {
            if let Some(address) = in_place.filter(|_| n >= right.to && (adds || n + 1 == target.to)) {
                let mut done = Label::default();
                self.branch(if adds { Op::Bcc } else { Op::Bcs }, &mut done);
                if adds {
                    return self.increment(address.plus(n.into()), target.to - n, done);
                }
                self.op(Op::Dec, Argument::direct(address.plus(n.into())));
                return self.place(done);
            }
            self.load_byte(left, n);
            if n == start {
                self.carry(!adds);
            }
            let argument = self.byte(right, n, Prefer::Y);
            self.op(if adds { Op::Adc } else { Op::Sbc }, argument);
            self.store_byte(target, n);
        }
    }

    /// Adds 1 to `width` bytes, and places `done` after that.
    fn increment(&mut self, address: Address, width: u8, mut done: Label) {
        for n in 0..width {
            if n > 0 {
                self.branch(Op::Bne, &mut done);
            }
            self.op(Op::Inc, Argument::direct(address.plus(n.into())));
        }
        self.place(done);
    }

    /// Shifts the top byte in A, where it also stays, and the others in the target.
    fn shift(&mut self, operator: Operator, bits: u8, source: &Operand, target: &Operand) {
        let Operand { from, to, .. } = *target;
        let Some(top) = to.checked_sub(1).filter(|&top| top >= from) else { return };
        let leftward = matches!(operator, Operator::ShiftLeft(_));
        let in_place = source.at == target.at && source.skip == target.skip && source.from <= from && source.to >= to;
        let in_place = in_place && bits == 1 && own_memory(target).is_some();
        if leftward && bits == 1 {
            for n in from..to {
                let op = if n == from { Op::Asl } else { Op::Rol };
                if in_place {
                    let argument = self.byte(target, n, Prefer::X);
                    self.op(op, argument);
                } else {
                    self.load_byte(source, n);
                    self.implied(op);
                    self.store_byte(target, n);
                }
            }
            return;
        }
        let in_a = !(in_place && operator == Operator::ShiftRight(1));
        if in_a {
            self.bitwise(Op::Ora, source, &Operand::ZERO, &target.cut(top));
            self.load_byte(source, top);
        }
        let looped = bits * (to - from) > MAX_UNROLLED;
        let mut head = Label::default();
        if looped {
            self.op(Op::Ldx, Argument::immediate(bits));
            head = self.head();
        }
        for _ in 0..if looped { 1 } else { bits } {
            for count in 0..to - from {
                let (n, op) = match (operator, count) {
                    (Operator::ShiftLeft(_), 0) => (from, Op::Asl),
                    (Operator::ShiftLeft(_), _) => (from + count, Op::Rol),
                    (Operator::ShiftRight(_), 0) => (top, Op::Lsr),
                    _ => (top - count, Op::Ror),
                };
                if op == Op::Ror && count == 0 {
                    self.op(Op::Cmp, Argument::immediate(0x80));
                }
                let argument = if n == top && in_a { Argument::NONE } else { self.byte(target, n, Prefer::X) };
                self.op(op, argument);
            }
        }
        if looped {
            self.implied(Op::Dex);
            self.branch(Op::Bne, &mut head);
            self.forget(head);
        }
        if in_a {
            self.store_byte(target, top);
        }
    }

    /// Fills A with its own top bit.
    fn spread_sign(&mut self) {
        let mut done = Label::default();
        self.op(Op::Ora, Argument::immediate(0x7F));
        self.branch(Op::Bmi, &mut done);
        self.op(Op::Lda, Argument::immediate(0));
        self.place(done);
    }
}

/// The address of byte 0 of an operand that is in plain memory, which may be changed where it is.
fn own_memory(operand: &Operand) -> Option<Address> {
    Operand { from: 0, ..*operand }.plain(0).filter(|address| address.base != Base::ABSOLUTE)
}
