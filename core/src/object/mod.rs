//! The TAB and DEC object format: a magic number and a version, postcard [`Record`]s, and a checksum.

mod checksum;
mod reader;
mod wire;
mod writer;

#[doc(hidden)]
pub use bas_tables::{Field, Origin, Packing, Range, Run};
#[doc(hidden)]
pub use checksum::Checksum;
pub use reader::{Damage, Object, Records};
use serde::{Deserialize, Serialize, Serializer};
#[doc(hidden)]
pub use wire::serialize;
pub use writer::Output;
pub(crate) use writer::Writer;

#[doc(hidden)]
pub use crate::int::Op;
#[doc(hidden)]
pub use crate::value::{Base, Expr};
use crate::{Cpu, Int};

/// The first bytes of every object.
pub const MAGIC: [u8; 4] = *b"\x7FTAB";

/// The byte after the magic number.
pub const VERSION: u8 = 1;

/// The most bytes in a data record or a fill pattern, so that its length is always one byte.
pub(crate) const MAX_DATA: usize = 127;

/// A name or other run of bytes inside a record.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Bytes<'a>(pub &'a [u8]);

impl Serialize for Bytes<'_> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0)
    }
}

/// What a section's memory allows, and whether an image holds its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum SectionKind {
    /// Constant data.
    Ro,
    /// Mutable data.
    Rw,
    /// Uninitialised data.
    Wr,
    /// Code that cannot be read.
    Hd,
    /// Code that can.
    Vs,
    /// A read-only interface.
    Ip,
    /// A write-only interface.
    Op,
    /// A two-way interface.
    Io,
}

impl SectionKind {
    pub(crate) const ALL: [Self; 8] = [Self::Ro, Self::Rw, Self::Wr, Self::Hd, Self::Vs, Self::Ip, Self::Op, Self::Io];

    /// Its name in BAS.
    pub fn name(self) -> &'static str {
        ["ro", "rw", "wr", "hd", "vs", "ip", "op", "io"].get(self as usize).copied().unwrap_or_default()
    }

    /// Whether it holds bytes, and not just reserves room.
    pub fn has_bytes(self) -> bool {
        matches!(self, Self::Ro | Self::Rw | Self::Hd | Self::Vs)
    }

    /// Whether a program may read it.
    pub fn is_readable(self) -> bool {
        !matches!(self, Self::Hd | Self::Op)
    }

    /// Whether a program may write it.
    pub fn is_writable(self) -> bool {
        matches!(self, Self::Rw | Self::Wr | Self::Op | Self::Io)
    }

    /// Whether a program may run it.
    pub fn is_executable(self) -> bool {
        matches!(self, Self::Hd | Self::Vs)
    }
}

/// What an import or export stands for. A label and a constant may share a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Linkage {
    /// A place.
    Label,
    /// A number.
    Constant,
}

/// A name that another object must export.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Import<'a> {
    /// What it stands for.
    pub linkage: Linkage,
    /// The name that it is exported under.
    #[serde(borrow)]
    pub name: Bytes<'a>,
    /// The module to look in, or any.
    pub module: Option<Bytes<'a>>,
    /// The ABI to look for, or that of this object.
    pub abi: Option<Bytes<'a>>,
}

/// A field that only the linker can fill. Its bits are zero until then.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Relocation {
    /// The section of the instruction or datum.
    pub section: u32,
    /// The offset of its first byte.
    pub offset: u32,
    /// Where the value goes.
    #[doc(hidden)]
    pub field: Field,
    /// The value, before it is measured from the field's origin.
    #[doc(hidden)]
    pub expr: Expr,
}

/// One step in building an object. Sections and imports are numbered from 0 in the order of their records.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Record<'a> {
    /// The last record. The checksum follows.
    End,
    /// The target. It comes once, before any section.
    Triple {
        /// The architecture.
        cpu: Cpu,
        /// The operating system, or any.
        #[serde(borrow)]
        os: Option<Bytes<'a>>,
        /// The ABI, or any.
        abi: Option<Bytes<'a>>,
    },
    /// Starts a section and makes it the current one.
    Section {
        /// The only section of a DEC has none.
        name: Option<Bytes<'a>>,
        /// Its type.
        kind: SectionKind,
        /// It starts at a multiple of 2 to this power.
        align: u8,
        /// Where it must go, if the source said.
        address: Option<u64>,
    },
    /// Makes the section with this number the current one again.
    Resume(u32),
    /// Appends bytes.
    Data(Bytes<'a>),
    /// Appends this many zeros, or reserves as many bytes.
    Skip(u32),
    /// Appends a pattern several times.
    Fill {
        /// How often.
        times: u32,
        /// What.
        pattern: Bytes<'a>,
    },
    /// Raises the current section's alignment to 2 to this power.
    Align(u8),
    /// ORs bits into bytes that were appended earlier.
    Patch {
        /// Their section.
        section: u32,
        /// The offset of the first.
        offset: u32,
        /// The bits.
        bits: Bytes<'a>,
    },
    /// Leaves a field to the linker. The field's bytes may be in a later record.
    Relocation(Relocation),
    /// Needs a name from another object.
    Import(Import<'a>),
    /// Offers a name to other objects.
    Export {
        /// What it stands for.
        linkage: Linkage,
        /// The name.
        name: Bytes<'a>,
        /// The section that `value` is an offset in, if any.
        section: Option<u32>,
        /// The offset or number.
        value: Int,
    },
    /// Names a place, for maps and debuggers.
    Label {
        /// The name.
        name: Bytes<'a>,
        /// Its section.
        section: u32,
        /// Its offset there.
        offset: u32,
    },
    /// Gives the type of an export, for a compiler. The linker passes over it.
    Signature {
        /// The export's name.
        name: Bytes<'a>,
        /// Its type, in the dialect's own encoding.
        signature: Bytes<'a>,
    },
}
