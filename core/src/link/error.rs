//! What can be wrong with a link.

use super::Section;
use crate::Cpu;
use crate::Int;
use crate::error::{Full, Misfit};
use crate::object::{Import, Relocation, SectionKind};

/// A fault, and the object that it was found in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Error<'a> {
    /// Objects are numbered from 0, in the order in which they were added.
    pub object: usize,
    /// What.
    pub fault: Fault<'a>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault<'a> {
    /// A table in the lent memory is full. A linker with more memory gets further.
    Full(Full),
    /// The output refused bytes, or is too short.
    Output,
    /// The object's records contradict one another.
    Corrupt,
    /// The object is for another CPU than an earlier one.
    OtherCpu {
        /// Its own.
        cpu: Cpu,
        /// The earlier object's CPU and number.
        earlier: (Cpu, usize),
    },
    /// The object is for another operating system than an earlier one.
    OtherOs {
        /// Its own.
        os: &'a [u8],
        /// The earlier object's system and number.
        earlier: (&'a [u8], usize),
    },
    /// The object gives this section another type.
    OtherKind(Section<'a>, SectionKind),
    /// The object's part would take this section to 4 GiB or more.
    TooLarge(Section<'a>),
    /// Nothing exports this import.
    Undefined(Import<'a>),
    /// The objects with these numbers both export this import.
    Ambiguous(Import<'a>, [usize; 2]),
    /// This section has an address already, and is given this other one.
    Placed(Section<'a>, u64),
    /// This section's address is not a multiple of its alignment.
    Misaligned(Section<'a>),
    /// This section does not fit the bytes that are left in its address space or bank, which are this many.
    NoRoom(Section<'a>, u64),
    /// The second section starts inside the first.
    Overlap(Section<'a>, Section<'a>),
    /// The value of this relocation of the object cannot be computed, or is this and cannot be stored.
    Misfit(Relocation, Misfit, Option<Int>),
    /// This relocation of the object depends on something that the output cannot leave open.
    Inexpressible(Relocation),
    /// No one type of a DEC suits both this section and those before it.
    DecKind(Section<'a>),
}

impl From<Full> for Fault<'_> {
    fn from(full: Full) -> Self {
        Self::Full(full)
    }
}
