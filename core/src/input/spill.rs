//! Names are read in place. Only one that a chunk boundary cuts is copied, here.

use super::Cursor;
use crate::error::{Full, Store};
use crate::memory::{Arena, Table};

pub(crate) struct Spill<'a> {
    bytes: Table<'a, u8>,
    /// `bytes` is the start of a run, not a run that was already handed out.
    open: bool,
}

impl<'a> Spill<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        Self { bytes: arena.table(Store::Text), open: false }
    }

    /// Takes a run of `wanted` bytes. If the chunk ends first, this gives nothing, and the next call goes on with it.
    #[inline]
    pub fn run<'r, 'i: 'r>(
        &'r mut self,
        cursor: &mut Cursor<'i>,
        wanted: impl Fn(u8) -> bool,
    ) -> Result<Option<&'r [u8]>, Full> {
        let run = cursor.take_while(wanted);
        if !self.open && !cursor.is_empty() {
            return Ok(Some(run));
        }
        self.keep(run, cursor.is_empty())
    }

    #[cold]
    fn keep(&mut self, run: &[u8], goes_on: bool) -> Result<Option<&[u8]>, Full> {
        if !core::mem::replace(&mut self.open, goes_on) {
            self.bytes.clear();
        }
        self.bytes.extend(run)?;
        Ok((!goes_on).then_some(&self.bytes))
    }
}
