//! Writes records to the caller's output, in batches, and keeps the checksum.

use super::wire::{Put, Wire};
use super::{Checksum, MAGIC, Record, VERSION};

/// How many bytes gather before the output sees them.
const BATCH: usize = if cfg!(target_os = "none") { 15 } else { 4096 };

/// The type of a batch's length.
#[cfg(target_os = "none")]
type Length = u8;
#[cfg(not(target_os = "none"))]
type Length = usize;

/// Where an object goes. Any [`embedded_io::Write`] is one.
pub trait Output {
    /// Takes the next bytes of the object, and tells whether it took them all. If not, it is given no more.
    fn take(&mut self, bytes: &[u8]) -> bool;

    /// Sees each record ahead of its bytes, so that a loader need not decode them.
    fn see(&mut self, _record: &Record<'_>) {}
}

impl<W: embedded_io::Write> Output for W {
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

pub(crate) struct Writer<'a>(Wire<Batch<'a>>);

#[repr(C)]
struct Batch<'a> {
    /// Gone once it has failed, or the object is known to be useless.
    output: Option<&'a mut dyn Output>,
    sum: Checksum,
    bytes: heapless::Vec<u8, BATCH, Length>,
}

impl<'a> Writer<'a> {
    #[inline]
    pub fn new(output: &'a mut dyn Output) -> Self {
        let [a, b, c, d] = MAGIC;
        let bytes = heapless::Vec::from_array([a, b, c, d, VERSION]);
        Self(Wire(Batch { output: Some(output), sum: Checksum::default(), bytes }))
    }

    pub fn record(&mut self, record: &Record<'_>) {
        let Self(wire) = self;
        if let Some(output) = &mut wire.0.output {
            output.see(record);
        }
        if !wire.value(record) {
            self.abandon();
        }
    }

    /// Writes nothing more.
    pub fn abandon(&mut self) {
        let Self(Wire(batch)) = self;
        batch.output = None;
    }

    /// Ends the object, and tells whether all of it was written.
    pub fn finish(&mut self) -> bool {
        self.record(&Record::End);
        let Self(Wire(batch)) = self;
        batch.send(&[]);
        batch.send(&batch.sum.to_bytes());
        batch.output.is_some()
    }
}

impl Batch<'_> {
    /// Passes on the batch, then `more`.
    #[inline(never)]
    fn send(&mut self, more: &[u8]) {
        let (mut bytes, mut rest) = (&self.bytes[..], more);
        while !bytes.is_empty() || !rest.is_empty() {
            self.sum.update(bytes);
            self.output.take_if(|output| !bytes.is_empty() && !output.take(bytes));
            bytes = core::mem::take(&mut rest);
        }
        self.bytes.clear();
    }
}

impl Put for Batch<'_> {
    #[inline]
    fn byte(&mut self, byte: u8) {
        while self.bytes.push(byte).is_err() {
            core::hint::cold_path();
            self.send(&[]);
        }
    }

    #[inline]
    fn bytes(&mut self, bytes: &[u8]) {
        if self.bytes.extend_from_slice(bytes).is_err() {
            self.send(bytes);
        }
    }
}
