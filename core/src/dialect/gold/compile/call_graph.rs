//! Which function calls which by name. That shows recursion, and how much of the zero page an `isr` must save.
//!
//! A call through a pointer is not in the graph. It counts as changing the whole zero page, and hides any recursion.

use super::functions::Function;
use super::{Compiler, Stretch};
use crate::dialect::gold::Fault;
use crate::dialect::gold::code::Reach;
use crate::dialect::gold::scopes::{Binding, Sort};
use crate::emit::Result;
use crate::error::Span;
use crate::memory::Index;

#[derive(Clone, Copy)]
pub struct Call {
    caller: Index,
    callee: Index,
    span: Span,
}

impl Compiler<'_, '_, '_> {
    /// The current function may change these bytes of the zero page.
    pub(super) fn note_reach(&mut self, reach: Reach) {
        self.coder.code.reach.join(reach);
    }

    /// The current function calls the one with the binding `callee`.
    pub(super) fn note_call(&mut self, callee: Index, span: Stretch) -> Result {
        let Some(Function { index: caller, .. }) = self.unit.function else { return Ok(()) };
        let binding = self.unit.scopes.get(callee);
        self.note_reach(binding.high.into());
        let mut own = self.unit.calls.iter().rev().take_while(|call| call.caller == caller);
        if binding.sort == Sort::Unsettled && !own.any(|call| call.callee == callee) {
            let pushed = self.unit.calls.push(Call { caller, callee, span: self.locate(span) });
            self.stored(pushed)?;
        }
        Ok(())
    }

    /// A function has ended. Its reach is final unless it calls one whose own is not.
    pub(super) fn settle_function(&mut self, index: Index) {
        let waits = self.unit.calls.last().is_some_and(|call| call.caller == index);
        let (sort, scopes) = (if waits { Sort::Unsettled } else { Sort::Function }, &mut self.unit.scopes);
        scopes.set(index, Binding { sort, high: self.coder.code.reach.into(), ..scopes.get(index) });
    }

    /// Passes each function's reach on to its callers. Calls that never settle are recursive, or lead to ones that are.
    pub(super) fn settle_calls(&mut self) {
        let super::Unit { scopes, calls, .. } = &mut *self.unit;
        let mut settled_any = true;
        while core::mem::take(&mut settled_any) {
            // Unlike `chunk_by`, this leaves no bounds check in a build for size.
            let mut rest: &[Call] = calls;
            while let Some(&Call { caller, .. }) = rest.last() {
                let start = rest.iter().rposition(|call| call.caller != caller).map_or(0, |other| other + 1);
                let own;
                (rest, own) = rest.split_at_checked(start).unwrap_or_default();
                let binding = scopes.get(caller);
                if binding.sort == Sort::Unsettled
                    && own.iter().all(|call| scopes.get(call.callee).sort != Sort::Unsettled)
                {
                    let mut reach = Reach::from(binding.high);
                    own.iter().for_each(|call| reach.join(scopes.get(call.callee).high.into()));
                    scopes.set(caller, Binding { sort: Sort::Function, high: reach.into(), ..binding });
                    settled_any = true;
                }
            }
        }
        let stuck = || calls.iter().filter(|call| scopes.get(call.callee).sort == Sort::Unsettled);
        // After as many steps as there are calls, a walk along them is going round in the circle.
        let walk = core::iter::successors(stuck().next(), |last| stuck().find(|call| call.caller == last.callee));
        if let Some((_, call)) = walk.take(calls.len() + 1).enumerate().find(|&(steps, _)| steps == calls.len()) {
            self.coder.out.error(call.span, Fault::Recursion);
        }
    }
}
