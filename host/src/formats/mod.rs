//! The kinds of output. Each lays a [`Program`] out as it needs to, and makes an [`Image`] of it.

mod elf;
mod flat;
mod gb;
mod hex0;
mod ihex;
mod image;
mod partial;
mod ws;

use std::path::Path;

use clap::ValueEnum;

pub use self::flat::BASIC_START;
pub use self::image::Image;
use crate::diagnostic::Result;
use crate::link::Program;
use crate::source::has_extension;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A static ELF executable
    Elf,
    /// An ELF object for cc or ld (.o)
    #[value(alias = "elf64", alias = "elf32")]
    Obj,
    /// The bytes from the lowest address on (.bin)
    Bin,
    /// Intel HEX (.hex)
    Ihex,
    /// A Commodore program, with its load address first (.prg)
    Prg,
    /// A Game Boy cartridge (.gb)
    Gb,
    /// Whitespace text (.ws)
    Ws,
    /// A stripped ELF executable as commented hexadecimal (.hex0)
    Hex0,
    /// One object that can be linked further (.tab)
    Tab,
    /// One section that a loader can copy and run (.dec)
    Dec,
}

const EXTENSIONS: &[(&str, Format)] = &[
    ("o", Format::Obj),
    ("bin", Format::Bin),
    ("hex", Format::Ihex),
    ("prg", Format::Prg),
    ("gb", Format::Gb),
    ("ws", Format::Ws),
    ("hex0", Format::Hex0),
    ("tab", Format::Tab),
    ("dec", Format::Dec),
];

impl Format {
    /// The format that an output's name implies.
    pub fn of(path: &Path) -> Option<Self> {
        EXTENSIONS.iter().find(|(extension, _)| has_extension(path, extension)).map(|row| row.1)
    }

    /// The same, unless the assembler writes that format with no link.
    pub fn linked_of(path: &Path) -> Option<Self> {
        Self::of(path).filter(|format| !matches!(format, Self::Tab | Self::Dec))
    }

    /// An executable has none.
    pub fn extension(self) -> &'static str {
        EXTENSIONS.iter().find(|row| row.1 == self).map_or("", |row| row.0)
    }

    /// Whether a later link can supply the imports that this one lacks.
    pub fn is_partial(self) -> bool {
        matches!(self, Self::Obj | Self::Tab)
    }

    pub fn make(self, program: &mut Program<'_>, strip: bool) -> Result<Image> {
        let image = match self {
            Self::Elf => elf::executable(program, strip),
            Self::Obj => elf::object(program),
            Self::Bin => flat::bin(program),
            Self::Ihex => ihex::ihex(program),
            Self::Prg => flat::prg(program),
            Self::Gb => gb::gb(program),
            Self::Ws => ws::text(program).map(Image::from),
            Self::Hex0 => hex0::hex0(program),
            Self::Tab => partial::tab(program),
            Self::Dec => partial::dec(program),
        }?;
        // A misspelt --entry is an error even in a format that has no use for it.
        if program.options.entry.is_some() {
            program.entry()?;
        }
        Ok(image)
    }
}
