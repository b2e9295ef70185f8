//! Types: lists of fields and of other types, each perhaps repeated.

use super::Fault;
use crate::error::{self, Full, Store};
use crate::memory::{Arena, Index, Table};

/// The bits in an address space. No type with more fields could be filled.
const MAX_FIELDS: u32 = 8 << 16;

/// Some members of the table.
#[derive(Clone, Copy, Default)]
pub(super) struct Type {
    start: Index,
    end: Index,
    pub fields: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// So many bits.
    Field(u8),
    Nested(Type),
}

#[derive(Clone, Copy)]
struct Member {
    shape: Shape,
    times: u32,
}

/// How far a walk has come through one type.
#[derive(Clone, Copy)]
struct Frame {
    at: Index,
    end: Index,
    /// How often the member at `at` has been entered.
    done: u32,
}

pub(super) struct Types<'a> {
    members: Table<'a, Member>,
    /// The type being read, without its newest member, which an `x` may yet repeat.
    draft: Type,
    newest: Option<Member>,
    walk: Table<'a, Frame>,
}

/// The first bit, from `bit` on, at which a field of this width may start.
pub(super) fn aligned(bit: u32, width: u8) -> u32 {
    let mask = u32::from(width.min(8)).saturating_sub(1);
    (bit + mask) & !mask
}

impl<'a> Types<'a> {
    pub fn new(mut arena: Arena<'a>) -> Self {
        let walk = arena.share(3).table(Store::Types);
        Self { members: arena.table(Store::Types), draft: Type::default(), newest: None, walk }
    }

    pub fn start(&mut self) {
        let end = self.members.end();
        (self.draft, self.newest) = (Type { start: end, end, fields: 0 }, None);
    }

    pub fn add(&mut self, shape: Shape) -> Result<(), error::Fault> {
        self.finish()?;
        self.newest = Some(Member { shape, times: 1 });
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.newest.is_none()
    }

    /// Repeats the newest member.
    pub fn repeat(&mut self, times: u32) {
        if let Some(member) = &mut self.newest {
            member.times = member.times.saturating_mul(times);
        }
    }

    /// The type that has been read. It keeps no member without fields, so a walk never goes round in vain.
    pub fn finish(&mut self) -> Result<Type, error::Fault> {
        let Some(member) = self.newest.take() else { return Ok(self.draft) };
        let fields =
            member.times.saturating_mul(if let Shape::Nested(nested) = member.shape { nested.fields } else { 1 });
        self.draft.fields = self.draft.fields.saturating_add(fields);
        if self.draft.fields > MAX_FIELDS {
            return Err(Fault::HugeType.into());
        }
        if fields > 0 {
            self.draft.end = self.members.push(member)? + 1;
        }
        Ok(self.draft)
    }

    /// Gives back the room of a type that has no name, unless a later type is in the way.
    pub fn release(&mut self, unnamed: Type) {
        if unnamed.end == self.members.end() {
            self.members.truncate(unnamed.start);
        }
    }

    /// Starts a walk through the fields of a type.
    pub fn enter(&mut self, Type { start, end, .. }: Type) -> Result<(), Full> {
        self.walk.clear();
        self.walk.push(Frame { at: start, end, done: 0 }).map(drop)
    }

    /// The width of the walk's next field, or 0 after the last.
    pub fn next_field(&mut self) -> Result<u8, Full> {
        while let Some(frame) = self.walk.last_mut() {
            let Some(member) = self.members.between(frame.at, frame.end).first() else {
                self.walk.pop();
                continue;
            };
            (frame.at, frame.done) =
                if frame.done + 1 < member.times { (frame.at, frame.done + 1) } else { (frame.at + 1, 0) };
            match member.shape {
                Shape::Field(width) => return Ok(width),
                Shape::Nested(Type { start, end, .. }) => self.walk.push(Frame { at: start, end, done: 0 })?,
            };
        }
        Ok(0)
    }

    /// How many bytes a row of this type takes.
    pub fn size(&mut self, of: Type) -> Result<u32, Full> {
        self.enter(of)?;
        let mut bits = 0;
        while let width @ 1.. = self.next_field()? {
            bits = aligned(bits, width) + u32::from(width);
        }
        Ok(bits.div_ceil(8))
    }
}
