//! Opens an object that is all in memory.

use super::{Checksum, MAGIC, Record, VERSION};

/// Why an object is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Damage {
    /// It does not start with the magic number.
    NotAnObject,
    /// It has this format version, which is newer than the reader.
    Newer(u8),
    /// It ends early.
    Cut,
    /// Its checksum is wrong, or its records make no sense.
    Corrupt,
}

/// An object whose version and checksum are right.
#[derive(Clone, Copy, Debug)]
pub struct Object<'a> {
    records: &'a [u8],
}

impl<'a> Object<'a> {
    /// Checks the magic number, the version and the checksum.
    pub fn open(bytes: &'a [u8]) -> Result<Self, Damage> {
        let body = match bytes.strip_prefix(&MAGIC) {
            Some([VERSION, body @ ..]) => body,
            Some([0, ..]) => return Err(Damage::Corrupt),
            Some([version, ..]) => return Err(Damage::Newer(*version)),
            _ if MAGIC.starts_with(bytes) => return Err(Damage::Cut),
            _ => return Err(Damage::NotAnObject),
        };
        if let Some(records) = Checksum::strip(bytes).and_then(|summed| summed.get(MAGIC.len() + 1..)) {
            return Ok(Self { records });
        }
        // A cut object is sound as far as it goes.
        let mut rest = body;
        loop {
            match postcard::take_from_bytes(rest) {
                Ok((Record::End, sum)) if sum.len() < 4 => return Err(Damage::Cut),
                Err(postcard::Error::DeserializeUnexpectedEnd) => return Err(Damage::Cut),
                Ok((Record::End, _)) | Err(_) => return Err(Damage::Corrupt),
                Ok((_, after)) => rest = after,
            }
        }
    }

    /// Skips the checks, for bytes that [`open`](Self::open) has accepted or an assembler has just written. Any others
    /// give records that make no sense, but do no harm.
    #[doc(hidden)]
    pub fn reopen(bytes: &'a [u8]) -> Self {
        Self { records: bytes.get(MAGIC.len() + 1..bytes.len().saturating_sub(4)).unwrap_or_default() }
    }

    /// Its records, without the last.
    pub fn records(&self) -> Records<'a> {
        Records { rest: Some(self.records) }
    }
}

/// The records of an [`Object`]. An error is the last item.
#[derive(Clone, Debug)]
pub struct Records<'a> {
    rest: Option<&'a [u8]>,
}

impl<'a> Iterator for Records<'a> {
    type Item = Result<Record<'a>, Damage>;

    fn next(&mut self) -> Option<Self::Item> {
        match postcard::take_from_bytes(self.rest.take()?) {
            Ok((Record::End, [])) => None,
            Ok((Record::End, _)) | Err(_) => Some(Err(Damage::Corrupt)),
            Ok((record, rest)) => {
                self.rest = Some(rest);
                Some(Ok(record))
            }
        }
    }
}
