//! Appends to the current section. Bytes gather into one data record, where a near patch can still reach them.

use arrayvec::ArrayVec;
use bas_tables::Field;

use super::site::Hole;
use super::{Blame, Emitter, Fit, Result};
use crate::Placement;
use crate::error::{Fault, Misfit, Span};
use crate::memory::Index;
use crate::object::{Bytes, MAX_DATA, Record};
use crate::value::Value;

/// One instruction or datum of up to 16 bytes.
#[derive(Default)]
pub(crate) struct Encoding {
    /// Its bytes, little-endian, with zeros in the holes.
    pub bits: u128,
    pub length: u8,
    pub(super) holes: ArrayVec<Hole, 3>,
}

impl Encoding {
    /// Starts again from `bits`, with no holes.
    #[inline]
    pub fn reset(&mut self, bits: u32, length: u8) {
        (self.bits, self.length) = (bits.into(), length);
        self.holes.clear();
    }

    /// How many holes it has.
    #[inline]
    pub fn holes(&self) -> usize {
        self.holes.len()
    }

    /// ORs `bits` in from byte `at`.
    #[inline]
    pub fn or(&mut self, at: u8, bits: u64) {
        self.bits |= u128::from(bits).unbounded_shl(8 * u32::from(at));
    }

    /// Takes what [`Site::fit`](super::Site::fit) made of a field that starts at byte `at`.
    #[inline]
    pub fn insert(&mut self, at: u8, fit: Fit) -> core::result::Result<(), Misfit> {
        match fit {
            Fit::Bits(bits) => self.or(at, bits),
            Fit::Hole(hole) => self.holes.try_push(hole).map_err(|_| Misfit::Unknown)?,
        }
        Ok(())
    }
}

/// The last bytes of the current section, which no record holds yet.
pub(super) struct Pending {
    /// The slack lets a whole [`Encoding`] be stored without looking at its length.
    pub bytes: [u8; MAX_DATA + size_of::<u128>()],
    pub length: usize,
}

impl Pending {
    pub fn new() -> Self {
        Self { bytes: [0; _], length: 0 }
    }
}

impl Emitter<'_> {
    #[inline(never)]
    pub(super) fn flush(&mut self) {
        if let Some(bytes @ [_, ..]) = self.pending.bytes.get(..self.pending.length) {
            self.writer.record(&Record::Data(Bytes(bytes)));
        }
        self.pending.length = 0;
    }

    /// Grows the section by `length`, and gives the offset of the new part.
    #[inline(never)]
    fn grow(&mut self, length: u64, filled: bool, span: Span) -> Result<u32> {
        self.need_section(span)?;
        let section = &mut self.sections.current;
        let (offset, kind, limit) = (section.size, section.kind, section.limit);
        if filled && !kind.has_bytes() {
            return Err(self.error(span, Fault::NoBytes(kind)));
        }
        if length > u64::from(limit - offset) {
            return Err(self.error(span, Fault::SectionTooLarge(limit)));
        }
        section.size += length as u32;
        self.list(offset, length as u32, span);
        Ok(offset)
    }

    #[inline]
    pub(super) fn list(&mut self, offset: u32, length: u32, span: Span) {
        if self.listing {
            self.reporter.observer.placed(Placement { span, section: self.sections.index.into(), offset, length });
        }
    }

    /// Appends bytes. The records are the same however a run of them is divided between calls.
    pub fn bytes(&mut self, bytes: &[u8], span: Span) -> Result {
        if let Err(failed) = self.grow(bytes.len() as u64, true, span) {
            // Smaller pieces would have filled the section, and later errors must not depend on the chunks.
            let section = &mut self.sections.current;
            section.size = if section.kind.has_bytes() { section.limit } else { section.size };
            return Err(failed);
        }
        let mut rest = bytes;
        while !rest.is_empty() {
            if self.pending.length == MAX_DATA {
                self.flush();
            }
            let room = self.pending.bytes.get_mut(self.pending.length..MAX_DATA).unwrap_or_default();
            let count = room.iter_mut().zip(rest).map(|(to, from)| *to = *from).count();
            self.pending.length += count;
            rest = rest.get(count..).unwrap_or_default();
        }
        Ok(())
    }

    /// Appends a value in as many bytes as the field needs.
    pub fn datum(&mut self, field: &Field, value: &Value) -> Result {
        let mut encoding = Encoding { length: field.width().div_ceil(8) as u8, ..Encoding::default() };
        let fit = self.site(value.span)?.fit(field, value);
        // A faulty datum still takes its room, so that what follows is not misaligned as well.
        let fitted = fit.and_then(|fit| encoding.insert(0, fit)).blame(value.span, self);
        self.encoding(&encoding, value.span).and(fitted)
    }

    /// Appends an instruction, which must start at a multiple of 2 to the power `align`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn instruction(&mut self, encoding: &Encoding, align: u8, span: Span) -> Result {
        let misaligned = self.offset() & !(u32::MAX << align) != 0;
        if misaligned {
            // Realigning spares the following instructions the same error.
            self.error(span, Fault::Misaligned(1 << align));
            self.skip(self.padding(align), span)?;
        }
        self.encoding(encoding, span)?;
        self.raise_align(align);
        Ok(())
    }

    /// Appends an encoding. It is never divided between records, so a patch finds all of it in one place.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn encoding(&mut self, encoding: &Encoding, span: Span) -> Result {
        let (length, offset) = (usize::from(encoding.length), self.offset());
        match u64::from(offset) + length as u64 {
            end if end < self.sections.clear.into() => self.sections.current.size = end as u32,
            _ => self.grow(length as u64, true, span).map(drop)?,
        }
        if self.pending.length + length > MAX_DATA {
            self.flush();
        }
        if let Some(room) = self.pending.bytes.get_mut(self.pending.length..).and_then(<[u8]>::first_chunk_mut) {
            *room = encoding.bits.to_le_bytes();
        }
        self.pending.length += length;
        encoding.holes.iter().try_for_each(|hole| self.leave(hole, offset))
    }

    /// Appends zeros, or reserves room in a section that holds no bytes.
    pub fn skip(&mut self, count: u64, span: Span) -> Result {
        self.grow(count, false, span)?;
        if count > 0 {
            self.flush();
            self.record(&Record::Skip(count as u32));
        }
        Ok(())
    }

    /// Appends `pattern`, `times` over.
    pub fn fill(&mut self, times: u64, pattern: &[u8], span: Span) -> Result {
        self.grow(times.saturating_mul(pattern.len() as u64), true, span)?;
        if times > 0 && !pattern.is_empty() {
            self.flush();
            self.record(&Record::Fill { times: times as u32, pattern: Bytes(pattern) });
        }
        Ok(())
    }

    /// The distance to the next multiple of 2 to the power `align`.
    fn padding(&self, align: u8) -> u64 {
        u64::from(self.offset()).wrapping_neg() & !(u64::MAX << align)
    }

    /// Pads to a multiple of 2 to the power `align`: with zeros, then with as many of `filler` as fit. The length of
    /// `filler` is a power of 2, or 0.
    pub fn align(&mut self, align: u8, filler: &[u8], span: Span) -> Result {
        self.need_section(span)?;
        self.raise_align(align);
        let padding = self.padding(align);
        let times = padding.unbounded_shr(filler.len().trailing_zeros()) * u64::from(!filler.is_empty());
        self.skip(padding - times * filler.len() as u64, span)?;
        if times == 0 { Ok(()) } else { self.fill(times, filler, span) }
    }

    /// ORs `bits` into bytes that were appended earlier.
    pub(super) fn patch(&mut self, section: Index, offset: u32, bits: u64) {
        if bits == 0 {
            return;
        }
        let skipped = bits.trailing_zeros() / 8;
        let (offset, bits) = (offset + skipped, bits >> (8 * skipped));
        let bytes = bits.to_le_bytes();
        let bytes = bytes.get(..8 - bits.leading_zeros() as usize / 8).unwrap_or_default();
        match offset.checked_sub(self.offset() - self.pending.length as u32) {
            Some(at) if section == self.sections.index => {
                self.pending.bytes.iter_mut().skip(at as usize).zip(bytes).for_each(|(byte, bits)| *byte |= bits);
            }
            _ => self.record(&Record::Patch { section: section.into(), offset, bits: Bytes(bytes) }),
        }
    }
}
