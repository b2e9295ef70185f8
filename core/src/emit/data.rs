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
#[repr(C)]
pub(super) struct Pending {
    pub length: usize,
    /// The slack lets a whole [`Encoding`] be stored without looking at its length.
    pub bytes: [u8; MAX_DATA + size_of::<Bits>()],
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

    /// Requires the current section to hold bytes.
    fn need_bytes(&mut self, span: Span) -> Result {
        let kind = self.sections.current.kind;
        if kind.has_bytes() { Ok(()) } else { Err(self.error(span, Fault::NoBytes(kind))) }
    }

    /// Grows the current section.
    #[inline(never)]
    fn grow(&mut self, span: Span, length: u64) -> Result {
        let (offset, limit) = (self.offset(), self.sections.limit);
        if length > u64::from(limit - offset) {
            return Err(self.error(span, Fault::SectionTooLarge(limit)));
        }
        self.sections.current.size += length as u32;
        self.list(offset, length as u32, span);
        Ok(())
    }

    #[inline]
    pub(super) fn list(&mut self, offset: u32, length: u32, span: Span) {
        if self.listing {
            self.reporter.observer.placed(Placement { span, section: self.sections.index.into(), offset, length });
        }
    }

    /// Appends bytes. The records are the same however a run of them is divided between calls.
    pub fn bytes(&mut self, bytes: &[u8], span: Span) -> Result {
        self.need_section(span)?;
        self.need_bytes(span)?;
        // Smaller pieces would have filled the section, and later errors must not depend on the chunks.
        self.grow(span, bytes.len() as u64).inspect_err(|_| self.sections.current.size = self.sections.limit)?;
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
        self.need_section(value.span)?;
        self.fit(encoding, field, value)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn fit<'v>(&mut self, encoding: &mut Encoding<'v>, field: &Field, value: &'v Value) -> Result {
        let (site, mut filling) = (self.site(), Filling::of(field));
        encoding.fill(&site, value, &mut filling).map_err(|misfit| self.error_in(value.span, misfit.into(), &filling))
    }

    /// Appends a value in as many bytes as the field needs.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn datum(&mut self, field: &Field, value: &Value) -> Result {
        self.need_section(value.span)?;
        let mut encoding = Encoding { length: field.width().div_ceil(8) as u8, ..Encoding::default() };
        // A faulty datum still takes its room, so that what follows is not misaligned as well.
        let fitted = self.fit(&mut encoding, field, value);
        self.append(&encoding, value.span).and(fitted)
    }

    /// Appends an instruction that was encoded for the current section. It must start at a multiple of 2 to the power `align`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn instruction(&mut self, encoding: &Encoding<'_>, align: u8, span: Span) -> Result {
        if let padding @ 1.. = self.padding(align) {
            // Realigning spares the following instructions the same error.
            self.error(span, Fault::Misaligned(1 << align));
            self.pad(padding.into(), span)?;
        }
        self.append(encoding, span)?;
        self.raise_align(align);
        Ok(())
    }

    /// Appends an encoding. It is never divided between records, so a patch finds all of it in one place.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn encoding(&mut self, encoding: &Encoding<'_>, span: Span) -> Result {
        self.need_section(span)?;
        self.append(encoding, span)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn append(&mut self, encoding: &Encoding<'_>, span: Span) -> Result {
        let (length, offset) = (usize::from(encoding.length), self.offset());
        match u64::from(offset) + length as u64 {
            end if cfg!(not(target_os = "none")) && end < self.sections.clear.into() => {
                self.sections.current.size = end as u32
            }
            _ => self.need_bytes(span).and_then(|()| self.grow(span, length as u64))?,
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
        self.need_section(span)?;
        self.pad(count, span)
    }

    fn pad(&mut self, count: u64, span: Span) -> Result {
        self.grow(span, count)?;
        if count > 0 {
            self.flush();
            self.record(&Record::Skip(count as u32));
        }
        Ok(())
    }

    /// Appends `pattern`, `times` over.
    pub fn fill(&mut self, times: u32, pattern: &[u8], span: Span) -> Result {
        self.need_section(span)?;
        self.repeat(u64::from(times) * pattern.len() as u64, times, pattern, span)
    }

    /// [`fill`](Self::fill), for a caller that knows the whole `length`.
    fn repeat(&mut self, length: u64, times: u32, pattern: &[u8], span: Span) -> Result {
        self.need_bytes(span)?;
        self.grow(span, length)?;
        if length > 0 {
            self.flush();
            self.record(&Record::Fill { times, pattern: Bytes(pattern) });
        }
        Ok(())
    }

    /// The distance to the next multiple of 2 to the power `align`, which is at most 32.
    #[inline]
    fn padding(&self, align: u8) -> u32 {
        self.offset().wrapping_neg() & !u32::MAX.unbounded_shl(align.into())
    }

    /// Pads to a multiple of 2 to the power `align`: with zeros, then with as many of `filler` as fit. That has 0, 1, 2
    /// or 4 bytes.
    pub fn align(&mut self, align: u8, filler: &[u8], span: Span) -> Result {
        self.need_section(span)?;
        self.raise_align(align);
        let (padding, size) = (self.padding(align), filler.len() as u32);
        let filled = padding & size.wrapping_neg();
        self.pad((padding - filled).into(), span)?;
        if filled == 0 { Ok(()) } else { self.repeat(filled.into(), filled.wrapping_shr(size / 2), filler, span) }
    }

    /// ORs `bits` into bytes of one encoding that was appended earlier.
    pub(super) fn patch(&mut self, section: Index, mut offset: u32, bits: u64) {
        let mut bytes = &bits.to_le_bytes()[..];
        if section == self.sections.index
            && let Some(at) = offset.checked_sub(self.offset() - self.pending.length as u32)
            && let Some(old) = self.pending.bytes.get_mut(at as usize..).and_then(<[u8]>::first_chunk_mut::<8>)
        {
            return old.iter_mut().zip(bytes).for_each(|(byte, bits)| *byte |= bits);
        }
        while let [rest @ .., 0] = bytes {
            bytes = rest;
        }
        while let [0, rest @ ..] = bytes {
            (bytes, offset) = (rest, offset + 1);
        }
        if !bytes.is_empty() {
            self.record(&Record::Patch { section: section.into(), offset, bits: Bytes(bytes) });
        }
    }
}
