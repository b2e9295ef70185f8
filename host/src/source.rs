//! Input files. One on disk is read in pieces, and again if need be; a pipe or UTF-16 text is held in memory.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bas_core::Dialect;
use bas_core::object::MAGIC;

use crate::diagnostic::{Failure, Result};
use crate::lines::Lines;
use crate::messages::{Wording, habits};
use crate::text::{is_standard, shown};

/// Small enough to stay in the cache between the kernel's copy and the lexer's pass.
const BUFFER: u64 = 64 << 10;

/// The most that is taken from a pipe or a device, which may never end.
const MOST_HELD: u64 = 1 << 30;

pub struct DialectRow {
    pub dialect: Dialect,
    pub name: &'static str,
    pub extension: &'static str,
}

pub const DIALECTS: [DialectRow; 5] = [
    DialectRow { dialect: Dialect::Bas, name: "bas", extension: "bas" },
    DialectRow { dialect: Dialect::Bbae, name: "bbae", extension: "bbae" },
    DialectRow { dialect: Dialect::Retronym, name: "retronym", extension: "rym" },
    DialectRow { dialect: Dialect::Whitespace, name: "whitespace", extension: "wsa" },
    DialectRow { dialect: Dialect::Gold, name: "gold", extension: "gold" },
];

/// Whether a path ends in this extension, in either letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

#[derive(Clone)]
pub struct Source {
    pub path: PathBuf,
    pub length: u64,
    /// Its bytes, unless the path gives them again.
    held: Option<Arc<Vec<u8>>>,
    content: Content,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Text,
    Object,
    Binary,
}

impl Content {
    fn of(head: &[u8]) -> Self {
        if head.starts_with(&MAGIC) { Self::Object } else { Self::Text }
    }
}

impl Source {
    /// A file that the user named, which may be `-`.
    pub fn named(path: &Path) -> Result<Self> {
        let source = if is_standard(path) { Self::hold(path, io::stdin()) } else { Self::text(path) };
        source.map_err(|error| Failure::io("read", path, &error))
    }

    /// A file of text, or an object.
    pub fn text(path: &Path) -> io::Result<Self> {
        let (mut file, mut head) = (File::open(path)?, [0; MAGIC.len()]);
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Self::hold(path, file);
        }
        let count = file.read(&mut head)?;
        if utf16_order(&head[..count]).is_some() {
            return file.rewind().and_then(|()| Self::hold(path, file));
        }
        Ok(Self { path: path.into(), length: metadata.len(), held: None, content: Content::of(&head) })
    }

    /// A file whose bytes are taken as they are.
    pub fn binary(path: &Path) -> io::Result<Self> {
        Ok(Self {
            path: path.into(),
            length: File::open(path)?.metadata()?.len(),
            held: None,
            content: Content::Binary,
        })
    }

    /// Bytes that are no file, under the name that messages and maps give them.
    pub fn memory(name: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        let (length, content) = (bytes.len() as u64, Content::of(&bytes));
        Self { path: name.into(), length, held: Some(Arc::new(bytes)), content }
    }

    fn hold(path: &Path, reader: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        if reader.take(MOST_HELD + 1).read_to_end(&mut bytes)? as u64 > MOST_HELD {
            return Err(io::Error::other("it goes on for more than 1 gigabyte"));
        }
        if let Some(unit) = utf16_order(&bytes) {
            // An odd last byte becomes a lone surrogate, so that it is refused and not dropped.
            let units = bytes[2..].chunks(2).map(|pair| pair.try_into().map_or(0xDC00, unit));
            let text = char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER));
            bytes = text.collect::<String>().into_bytes();
        }
        Ok(Self::memory(path, bytes))
    }

    pub fn is_text(&self) -> bool {
        self.content == Content::Text
    }

    /// Whether it is an object, or by its name should be one.
    pub fn is_object(&self) -> bool {
        self.content == Content::Object || has_extension(&self.path, "tab") || has_extension(&self.path, "dec")
    }

    /// Its language: the `chosen` one, else that of its extension.
    pub fn dialect(&self, chosen: Option<Dialect>) -> Result<Dialect> {
        let row = DIALECTS.iter().find(|row| has_extension(&self.path, row.extension));
        chosen.or(row.map(|row| row.dialect)).ok_or_else(|| {
            let cause = format!("cannot tell the dialect of `{}`", shown(&self.path));
            let fix = habits::file(&self.path).or(is_standard(&self.path).then_some("name it, as in `--dialect bas`"));
            let fix = fix.unwrap_or("give --dialect, or end the name in .bas, .bbae, .rym, .wsa or .gold");
            Failure::wrong_call(Wording::new(cause).fix(fix))
        })
    }

    /// Passes its bytes to `take` in pieces, for as long as that asks for more.
    pub fn stream(&self, take: &mut dyn FnMut(&[u8]) -> bool) -> Result {
        if let Some(bytes) = &self.held {
            take(bytes);
            return Ok(());
        }
        let failure = |error| Failure::io("read", &self.path, &error);
        let mut file = File::open(&self.path).map_err(failure)?;
        let mut buffer = vec![0; self.length.clamp(512, BUFFER) as usize];
        loop {
            match file.read(&mut buffer) {
                Ok(count) if count > 0 && take(&buffer[..count]) => {}
                Ok(_) => return Ok(()),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(failure(error)),
            }
        }
    }

    /// All of its bytes.
    pub fn read(&self) -> Result<Vec<u8>> {
        match &self.held {
            Some(bytes) => Ok(bytes.to_vec()),
            None => std::fs::read(&self.path).map_err(|error| Failure::io("read", &self.path, &error)),
        }
    }

    /// Its lines, to quote from. A file that has gone meanwhile has none.
    pub fn lines(&self) -> Lines {
        Lines::new(self.read().unwrap_or_default())
    }
}

/// How to read the units of a text that starts with a UTF-16 byte-order mark.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        [0xFF, 0xFE, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}
