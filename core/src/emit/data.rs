//! Appends to the current section. Bytes gather into one data record, where a near patch can still reach them.

use bas_tables::Field;

use super::encoding::Bits;
use super::{Emitter, Encoding, Result};
use crate::Placement;
use crate::error::{Fault, Filling, Span};
use crate::memory::Index;
use crate::object::{Bytes, MAX_DATA, Record};
use crate::value::Value;

/// The last bytes of the current section, which no record holds yet.
pub(super) struct Pending {
    /// The slack lets a whole [`Encoding`] be stored without looking at its length.
    pub bytes: [u8; MAX_DATA + size_of::<Bits>()],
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

    /// Puts `value` into a field of an encoding that will be appended next.
    #[inline]
    pub fn put<'v>(&mut self, encoding: &mut Encoding<'v>, field: &Field, value: &'v Value) -> Result {
        let (site, mut filling) = (self.site(value.span)?, Filling::of(field));
        encoding.fill(&site, value, &mut filling).map_err(|misfit| self.error_in(value.span, misfit.into(), &filling))
    }

    /// Appends a value in as many bytes as the field needs.
    pub fn datum(&mut self, field: &Field, value: &Value) -> Result {
        let mut encoding = Encoding { length: field.width().div_ceil(8) as u8, ..Encoding::default() };
        // A faulty datum still takes its room, so that what follows is not misaligned as well.
        let fitted = self.put(&mut encoding, field, value);
        self.encoding(&encoding, value.span).and(fitted)
    }

    /// Appends an instruction, which must start at a multiple of 2 to the power `align`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn instruction(&mut self, encoding: &Encoding<'_>, align: u8, span: Span) -> Result {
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
    pub fn encoding(&mut self, encoding: &Encoding<'_>, span: Span) -> Result {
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
