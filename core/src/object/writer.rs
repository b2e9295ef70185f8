//! Writes records to the caller's output, in batches, and keeps the checksum.

use super::{CRC, CrcTable, MAGIC, Record, VERSION, serialize};

/// How many bytes gather before the output sees them.
const BATCH: usize = if cfg!(target_os = "none") { 16 } else { 4096 };

/// Any [`embedded_io::Write`], without its type, so that there is one copy of the code that writes to it.
pub(crate) trait Sink {
    /// Whether all of `bytes` were taken.
    fn take(&mut self, bytes: &[u8]) -> bool;
}

impl<W: embedded_io::Write> Sink for W {
    // Unlike `write_all`, this does not panic when the output takes nothing.
    fn take(&mut self, mut bytes: &[u8]) -> bool {
        while !bytes.is_empty() {
            match self.write(bytes).ok().filter(|&count| count > 0).and_then(|count| bytes.get(count..)) {
                Some(rest) => bytes = rest,
                None => return false,
            }
        }
        true
    }
}

pub(crate) struct Writer<'a> {
    /// Gone once it has failed, or the object is known to be useless.
    sink: Option<&'a mut dyn Sink>,
    batch: heapless::Vec<u8, BATCH>,
    digest: crc::Digest<'static, u32, CrcTable>,
}

impl<'a> Writer<'a> {
    pub fn new(sink: &'a mut dyn Sink) -> Self {
        let mut writer = Self { sink: Some(sink), batch: heapless::Vec::new(), digest: CRC.digest() };
        writer.append(&MAGIC);
        writer.append(&[VERSION]);
        writer
    }

    pub fn record(&mut self, record: &Record<'_>) {
        if !serialize(record, |bytes| self.append(bytes)) {
            self.abandon();
        }
    }

    /// Writes nothing more.
    pub fn abandon(&mut self) {
        self.sink = None;
    }

    /// Ends the object, and tells whether all of it was written.
    pub fn finish(&mut self) -> bool {
        self.record(&Record::End);
        self.send(&[]);
        self.send(&self.digest.clone().finalize().to_le_bytes());
        self.sink.is_some()
    }

    #[inline]
    fn append(&mut self, bytes: &[u8]) {
        if self.batch.extend_from_slice(bytes).is_err() {
            self.send(bytes);
        }
    }

    /// Passes on the batch, then `more`.
    #[inline(never)]
    fn send(&mut self, more: &[u8]) {
        for bytes in [&self.batch, more] {
            self.digest.update(bytes);
            self.sink.take_if(|sink| !sink.take(bytes));
        }
        self.batch.clear();
    }
}
