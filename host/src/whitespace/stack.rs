//! The interpreter's two stacks: of items, and of calls.

use std::mem;

use super::fault::Fault;

/// The most items on the stack, and the most calls in progress. A runaway program meets this before the system's limit.
pub const MAX_DEPTH: usize = 1 << 26;

/// Unlike a `Vec`, it never lends itself to the code that grows it, so its fields can stay in registers.
#[derive(Default)]
pub struct Stack<T> {
    room: Box<[T]>,
    depth: usize,
}

impl<T: Copy> Stack<T> {
    #[inline(always)]
    pub fn push(&mut self, item: T) -> Result<(), Fault> {
        match self.room.get_mut(self.depth) {
            Some(free) => *free = item,
            None if self.depth >= MAX_DEPTH => return Err(Fault::TooDeep),
            None => self.room = doubled(mem::take(&mut self.room), item),
        }
        self.depth += 1;
        Ok(())
    }

    #[inline(always)]
    pub fn top(&mut self) -> Result<&mut T, Fault> {
        self.room.get_mut(self.depth.wrapping_sub(1)).ok_or(Fault::Underflow)
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Result<T, Fault> {
        let top = *self.top()?;
        self.depth -= 1;
        Ok(top)
    }
}

#[cold]
#[inline(never)]
fn doubled<T: Copy>(room: Box<[T]>, filler: T) -> Box<[T]> {
    let mut room = room.into_vec();
    room.resize((room.len() * 2).max(1024), filler);
    room.into()
}

impl Stack<i64> {
    #[inline(always)]
    pub fn copy(&mut self, depth: usize) -> Result<(), Fault> {
        self.push(*self.room.get(self.depth.wrapping_sub(depth + 1)).ok_or(Fault::Underflow)?)
    }

    #[inline(always)]
    pub fn slide(&mut self, count: usize) -> Result<(), Fault> {
        let top = *self.top()?;
        self.depth = self.depth.saturating_sub(count);
        self.top().map(|cell| *cell = top)
    }

    #[inline(always)]
    pub fn apply(&mut self, operator: impl Fn(i64, i64) -> Result<i64, Fault>, right: i64) -> Result<(), Fault> {
        let top = self.top()?;
        operator(*top, right).map(|result| *top = result)
    }

    #[inline(always)]
    pub fn combine(&mut self, operator: impl Fn(i64, i64) -> Result<i64, Fault>) -> Result<(), Fault> {
        let right = self.pop()?;
        self.apply(operator, right)
    }
}
