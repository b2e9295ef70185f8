//! The values that `map` has given to characters.

use crate::error::{self, Full, Misfit, Store};
use crate::int::Int;
use crate::memory::{Arena, Table};

/// Characters that follow one another, with values that do.
#[derive(Clone, Copy)]
struct Stretch {
    first: u32,
    last: u32,
    value: i64,
}

/// Later stretches hide earlier ones.
pub(super) struct TextMap<'a>(Table<'a, Stretch>);

/// The first character of UTF-8 text, as its bytes read big-endian, and the text after it. A stray byte stands alone.
fn character(text: &[u8]) -> Option<(u32, &[u8])> {
    let (&lead, rest) = text.split_first()?;
    let more = rest.split_at_checked(lead.leading_ones().saturating_sub(1) as usize);
    let more = more.filter(|(more, _)| more.len() < 4 && more.iter().all(|byte| byte >> 6 == 0b10));
    let (more, rest) = more.unwrap_or((&[], rest));
    Some((more.iter().fold(lead.into(), |code, &byte| code << 8 | u32::from(byte)), rest))
}

impl<'a> TextMap<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        Self(arena.table(Store::Values))
    }

    /// Numbers the characters of `text`, from `first` up.
    pub fn add(&mut self, mut text: &[u8], first: Int) -> Result<(), error::Fault> {
        let mut value: i64 =
            first.to().filter(|first: &i64| first.unsigned_abs() >> 32 == 0).ok_or(Misfit::Overflow)?;
        while let Some((code, rest)) = character(text) {
            self.set(code, value)?;
            (text, value) = (rest, value + 1);
        }
        Ok(())
    }

    fn set(&mut self, code: u32, value: i64) -> Result<(), Full> {
        match self.0.last_mut() {
            Some(newest) if newest.last.wrapping_add(1) == code && newest.value_of(code) == value => newest.last = code,
            _ => drop(self.0.push(Stretch { first: code, last: code, value })?),
        }
        Ok(())
    }

    /// One value for each mapped character of `text`, and one for each byte of the others.
    pub fn values(&self, mut text: &[u8]) -> impl Iterator<Item = Int> {
        core::iter::from_fn(move || {
            let (value, rest) = self.first(text)?;
            text = rest;
            Some(value.into())
        })
    }

    #[inline]
    fn first<'t>(&self, text: &'t [u8]) -> Option<(i64, &'t [u8])> {
        let (&byte, rest) = text.split_first()?;
        let mapped = self.0.first().and_then(|_| {
            let (code, rest) = character(text)?;
            let stretch = self.0.iter().rfind(|stretch| (stretch.first..=stretch.last).contains(&code))?;
            Some((stretch.value_of(code), rest))
        });
        mapped.or(Some((byte.into(), rest)))
    }
}

impl Stretch {
    fn value_of(&self, code: u32) -> i64 {
        self.value + i64::from(code.wrapping_sub(self.first))
    }
}
