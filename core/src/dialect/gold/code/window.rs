//! The last instructions wait in a window before they are encoded.
//!
//! That is what lets one pass choose a short branch to a label ahead, and drop jumps and stores that turn out to be
//! needless. The window's size is a constant, so the code does not depend on how much memory was lent.

use super::step::{Argument, Mode, Op, Step};
use super::{Coder, Section};
use crate::emit::{Blame, SymbolId};
use crate::error::Span;
use crate::memory::Index;

/// How many steps stay when the others leave. They nearly always reach beyond a branch.
const WINDOW: usize = 60;

/// How many more gather before any leave.
const BATCH: usize = 8;

/// Room for all of those, and for what nearly any one operator or statement adds.
pub const USUAL_STEPS: usize = WINDOW + BATCH + 68;

/// A place to jump to. It has no symbol until code that can run mentions it.
#[derive(Clone, Copy, Default)]
pub struct Label(Option<SymbolId>);

impl Label {
    pub fn is_used(&self) -> bool {
        self.0.is_some()
    }
}

impl Coder<'_, '_, '_> {
    /// Whether instructions are being kept: they can be reached, and belong to a function.
    pub fn is_live(&self) -> bool {
        self.code.reachable && !self.code.muted
    }

    /// Encodes the steps that have left the window. The compiler calls this between operators, and not whenever it
    /// adds a step, so that the encoder's stack frames do not lie on top of its own deepest ones.
    pub fn catch_up(&mut self) {
        if let Some(count @ BATCH..) = self.code.window.len().checked_sub(WINDOW).filter(|_| !self.code.muted) {
            self.drain(count);
        }
    }

    pub(super) fn push(&mut self, op: Op, argument: Argument) {
        let step = Step { op, argument, line: self.code.span.line as Index };
        self.code.window.push(step).blame(self.code.span, self.out).ok();
    }

    /// Branches, or jumps if `op` is [`Op::Jmp`].
    pub(super) fn branch(&mut self, op: Op, label: &mut Label) {
        if self.is_live() {
            label.0 = label.0.or_else(|| self.out.temporary(self.code.span).ok());
            label.0.inspect(|&symbol| self.op(op, Argument::label(symbol)));
        }
    }

    pub fn jump(&mut self, label: &mut Label) {
        self.branch(Op::Jmp, label);
    }

    /// Puts a label here that earlier code jumps to.
    pub fn place(&mut self, label: Label) {
        let Some(symbol) = label.0 else { return };
        let (here, window) = (Argument::label(symbol), &mut self.code.window);
        match &mut **window {
            // A branch over a jump is the opposite branch.
            [.., branch, Step { op: Op::Jmp, argument: far @ Argument { mode: Mode::Label, .. }, .. }]
                if branch.argument == here && branch.op != Op::Jmp =>
            {
                (branch.op, branch.argument) = (branch.op.opposite().unwrap_or(branch.op), *far);
                window.pop();
            }
            [.., Step { op: Op::Jmp, argument, .. }] if *argument == here => drop(window.pop()),
            _ => {}
        }
        self.mark(Op::Label, here);
    }

    /// A label here, for later code to jump back to. [`forget`](Self::forget) it after the last such jump.
    pub fn head(&mut self) -> Label {
        let symbol = self.is_live().then(|| self.out.temporary(self.code.span).ok()).flatten();
        Label(symbol.inspect(|&symbol| self.mark(Op::Head, Argument::label(symbol))))
    }

    pub fn forget(&mut self, head: Label) {
        head.0.inspect(|&symbol| self.push(Op::Forget, Argument::label(symbol)));
    }

    fn mark(&mut self, op: Op, label: Argument) {
        self.push(op, label);
        self.code.reachable = true;
        self.code.registers = Default::default();
    }

    /// Returns from the function. A call just before it becomes a jump.
    pub fn leave(&mut self) {
        self.sweep();
        match self.code.window.last_mut() {
            Some(Step { op: op @ Op::Jsr, .. }) => (*op, self.code.reachable) = (Op::Jmp, false),
            _ => self.implied(Op::Rts),
        }
    }

    /// Drops the statement's stores to temporaries whose value was only ever needed in a register.
    pub(super) fn sweep(&mut self) {
        let code = &mut *self.code;
        let mut index = code.statement;
        while let Some([Step { op, argument, .. }, later @ ..]) = code.window.get(index..) {
            let (address, low) = (argument.address, argument.address.plus(u16::MAX));
            let reads = |step: &Step| match step.argument.mode {
                Mode::Indirect => step.argument.address == address || step.argument.address == low,
                _ => step.argument.address == address && step.op != Op::Sta,
            };
            let temporary = code.storage.is_temporary(address);
            if *op == Op::Sta && argument.mode == Mode::Direct && temporary && !later.iter().any(reads) {
                code.registers.overwrite(*argument);
                code.window.remove(index as Index, index as Index + 1);
            } else {
                index += 1;
            }
        }
        code.statement = index;
    }

    /// Encodes the oldest `count` steps.
    pub(super) fn drain(&mut self, count: usize) {
        self.enter(Section::CODE);
        let count = count.min(self.code.window.len());
        for index in 0..count {
            let Some(&Step { op, argument, line }) = self.code.window.get(index) else { break };
            let span = Span { line: line as _, column: 1, ..self.code.span };
            if argument.address.is_zero_page() {
                self.code.reach.add(argument.address.offset as u8);
            }
            match (op, op.opposite()) {
                (Op::Label | Op::Head | Op::Forget, _) => self.settle(op, argument.symbol(), span),
                (_, Some(opposite)) if !self.is_near(index, argument) => {
                    let Ok(beyond) = self.out.temporary(span) else { break };
                    self.encode(opposite, Argument::label(beyond), span);
                    self.encode(Op::Jmp, argument, span);
                    self.settle(Op::Label, beyond, span);
                }
                _ => self.encode(op, argument, span),
            }
        }
        self.code.window.remove(0, count as Index);
        self.code.statement = self.code.statement.saturating_sub(count);
    }

    fn settle(&mut self, marker: Op, symbol: SymbolId, span: Span) {
        if marker != Op::Forget {
            self.out.label(symbol, span).ok();
        }
        if marker != Op::Head {
            self.out.release(symbol);
        }
    }

    /// Whether the branch at `index`, which is the next to be encoded, surely reaches its label.
    fn is_near(&self, index: usize, label: Argument) -> bool {
        if self.out.is_defined(label.symbol()) {
            return self.out.offset().wrapping_sub(self.expr(label.address).number.bits() as u32) <= 126;
        }
        let mut distance = 0;
        let ahead = self.code.window.iter().skip(index + 1).take_while(|step| {
            distance += step.length();
            distance <= 127
        });
        ahead.filter(|step| step.op == Op::Label).any(|step| step.argument == label)
    }
}
