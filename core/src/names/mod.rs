//! A table from names to items, in lent memory.
//!
//! Items keep the order of their first mention, so nothing that is written from them depends on the table's size.

#[cfg(not(target_os = "none"))]
mod name;
#[cfg_attr(target_os = "none", path = "listed.rs")]
#[cfg_attr(not(target_os = "none"), path = "hashed.rs")]
mod table;

#[cfg(not(target_os = "none"))]
pub(crate) use name::{Name, Short};
pub(crate) use table::Names;

use crate::memory::{Index, NONE};

/// Names in different scopes never meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scope(pub Index);

impl Scope {
    /// For a table with one scope.
    pub const ONLY: Self = Self(0);
    /// Holds the items that no name finds.
    const NAMELESS: Self = Self(NONE);
}
