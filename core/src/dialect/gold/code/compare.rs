//! Comparisons, which branch without making a value first.

use super::registers::Prefer;
use super::step::{Argument, Op};
use super::storage::POINTERS;
use super::{Coder, Label, Operand};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Below,
    /// Below, for signed numbers of this many bytes.
    Less(u8),
}

/// A comparison that has yet to be made.
#[derive(Clone, Copy)]
pub struct Test {
    pub relation: Relation,
    pub left: Operand,
    pub right: Operand,
    /// Whether the test is true where the relation holds, or where it does not.
    pub holds: bool,
}

impl Test {
    pub fn differs(left: Operand, right: Operand) -> Self {
        Self { relation: Relation::Equal, left, right, holds: false }
    }
}

impl Coder<'_, '_, '_> {
    /// Jumps to `label` if the test comes out as `outcome`.
    pub fn jump_if(&mut self, test: &Test, outcome: bool, label: &mut Label) {
        let holds = outcome == test.holds;
        if let (Relation::Equal, Some(left), Some(right)) = (test.relation, test.left.bits(), test.right.bits()) {
            if (left == right) == holds {
                self.jump(label);
            }
            return;
        }
        let [first, second, _] = POINTERS;
        let (left, right) = (self.reachable(test.left, first), self.reachable(test.right, second));
        let taken = match test.relation {
            Relation::Equal if left.is_known() || self.is_loaded(&right) => {
                return self.equal(&right, &left, holds, label);
            }
            Relation::Equal => return self.equal(&left, &right, holds, label),
            Relation::Below if right.bits() == Some(1) => return self.equal(&left, &Operand::ZERO, holds, label),
            Relation::Less(width) if left.to.max(right.to) >= width => self.less(&left, &right, width),
            Relation::Below | Relation::Less(_) => {
                self.subtract(&left, &right, left.to.max(right.to).max(1), false);
                Op::Bcc
            }
        };
        self.branch(taken.opposite().filter(|_| !holds).unwrap_or(taken), label);
    }

    fn equal(&mut self, left: &Operand, right: &Operand, holds: bool, label: &mut Label) {
        let mut unequal = Label::default();
        if right.bits() == Some(0) {
            let first = self.byte(left, left.from, Prefer::X);
            if left.to > left.from + 1 {
                self.load(first)
            } else {
                self.examine(first)
            }
            for n in left.from + 1..left.to {
                let argument = self.byte(left, n, Prefer::X);
                self.op(Op::Ora, argument);
            }
        } else {
            for n in 0..left.to.max(right.to).max(1) {
                if n > 0 {
                    self.branch(Op::Bne, if holds { &mut unequal } else { label });
                }
                if right.stored(n).is_none() {
                    let argument = self.byte(left, n, Prefer::X);
                    self.examine(argument);
                } else {
                    self.load_byte(left, n);
                    let argument = self.byte(right, n, Prefer::Y);
                    self.op(Op::Cmp, argument);
                }
            }
        }
        self.branch(if holds { Op::Beq } else { Op::Bne }, label);
        self.place(unequal);
    }

    /// Leaves the carry of `left - right`. With `flip`, the top bit of both is inverted first, and `right` is a number.
    fn subtract(&mut self, left: &Operand, right: &Operand, width: u8, flip: bool) {
        // Nothing is borrowed for low bytes that are zero on the right.
        let start = right.from.min(width.saturating_sub(1));
        for n in start..width {
            self.load_byte(left, n);
            let mut argument = self.byte(right, n, Prefer::Y);
            if flip && n + 1 == width {
                self.op(Op::Eor, Argument::immediate(0x80));
                argument.address.offset ^= 0x80;
            }
            self.op(if n == start { Op::Cmp } else { Op::Sbc }, argument);
        }
    }

    /// Compares signed numbers, and gives the branch that is taken if `left` is less.
    fn less(&mut self, left: &Operand, right: &Operand, width: u8) -> Op {
        let top = width.saturating_sub(1);
        match right.bits() {
            Some(0) => {
                let argument = self.byte(left, top, Prefer::X);
                self.examine(argument);
            }
            Some(_) => {
                self.subtract(left, right, width, true);
                return Op::Bcc;
            }
            None => {
                // Only `sbc` sets the overflow flag, which tells when the sign of the difference is wrong.
                if right.from < top {
                    self.subtract(left, right, top, false)
                } else {
                    self.carry(true)
                }
                self.load_byte(left, top);
                let (argument, mut right_sign) = (self.byte(right, top, Prefer::Y), Label::default());
                self.op(Op::Sbc, argument);
                self.branch(Op::Bvc, &mut right_sign);
                self.op(Op::Eor, Argument::immediate(0x80));
                self.place(right_sign);
            }
        }
        Op::Bmi
    }

    /// The first half of turning control flow into a `bool`. The label is for the second.
    pub fn truth_if_here(&mut self) -> Label {
        let mut done = Label::default();
        self.op(Op::Lda, Argument::immediate(1));
        self.branch(Op::Bne, &mut done);
        self.code.reachable &= self.code.muted;
        done
    }

    pub fn falsehood_if_here(&mut self, done: Label) -> Operand {
        self.op(Op::Lda, Argument::immediate(0));
        self.place(done);
        self.accumulator()
    }
}
