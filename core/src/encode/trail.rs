//! What an encoding owes to the instruction's value, so that the next instruction like it needs no encoder.
//!
//! A microcontroller recalls nothing, and keeps no trail.

use bas_tables::{Field, Origin};

use super::Draft;

#[derive(Clone, Copy, Default)]
struct Notes {
    field: Option<Field>,
    /// The encoder looked at the number.
    inspected: bool,
    /// An earlier row got as far as the value, and might take another.
    retried: bool,
    vouched: bool,
    /// A number's bits depend on where the instruction stands.
    anchored: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Trail([Notes; cfg!(not(target_os = "none")) as usize]);

impl Trail {
    #[inline(always)]
    fn note(&mut self, change: impl FnMut(&mut Notes)) {
        self.0.iter_mut().for_each(change);
    }

    /// A value went into `field`.
    #[inline(always)]
    pub fn filled(&mut self, field: &Field) {
        self.note(|notes| notes.field = Some(*field));
    }

    /// More than a field may depend on the value.
    #[inline(always)]
    pub fn inspected(&mut self) {
        self.note(|notes| notes.inspected = true);
    }

    /// A value's bits depend on where the instruction stands, if this `holds`.
    #[inline(always)]
    pub fn anchored(&mut self, holds: bool) {
        self.note(|notes| notes.anchored |= holds);
    }

    /// A row missed, perhaps `because_of_value`.
    #[inline(always)]
    pub fn missed(&mut self, because_of_value: impl Fn() -> bool) {
        self.note(|notes| {
            *notes =
                Notes { retried: notes.retried || because_of_value(), anchored: notes.anchored, ..Notes::default() }
        });
    }

    /// The CPU's word that the first value went into `field`, and that any other of its size and sign would too. The
    /// sizes are in `recall/key.rs`.
    #[inline(always)]
    pub fn vouch(&mut self, field: &Field) {
        self.note(|notes| (notes.field, notes.vouched) = (Some(*field), true));
    }
}

/// An instruction of up to eight bytes that was emitted with no warning, for those who would repeat it.
#[cfg(not(target_os = "none"))]
pub(crate) struct Trace {
    pub bits: u64,
    pub length: u8,
    pub align: u8,
    /// Its address, if its section has one.
    pub address: Option<i64>,
    /// That of its first value.
    pub sense: Option<crate::value::Sense>,
    /// Whether a number's bits may depend on where it stands, or on how the number was written.
    pub anchored: bool,
    /// Whether its row was the first to get as far as a value.
    pub direct: bool,
    /// The field of its first value, if nothing else would change for another of that size that fits.
    pub gap: Option<Field>,
    /// The field that waits for its first value. No other waits.
    pub hole: Option<Field>,
}

#[cfg(target_os = "none")]
pub(crate) enum Trace {}

impl Draft<'_> {
    #[cfg(target_os = "none")]
    pub(super) fn trace(&self, _align: u8) -> Option<Trace> {
        None
    }

    #[cfg(not(target_os = "none"))]
    #[inline(always)]
    pub(super) fn trace(&self, align: u8) -> Option<Trace> {
        let (Self { encoding, site, .. }, [notes], values) = (self, self.trail.0, &self.instruction.values);
        let hole = if encoding.holes() == 0 { None } else { Some(encoding.hole_for(values.first()?)?) };
        (encoding.length <= 8 && self.warning.is_none()).then(|| Trace {
            bits: encoding.bits as u64,
            length: encoding.length,
            align,
            address: (site.base == crate::value::Base::None).then_some(site.here as i64),
            sense: values.first().map(|value| value.sense),
            anchored: notes.anchored
                || notes.field.is_some_and(|field| !matches!(field.origin, Origin::Value | Origin::Address)),
            direct: !notes.retried,
            gap: notes.field.filter(|_| notes.vouched || (values.len() == 1 && !notes.inspected && !notes.retried)),
            hole,
        })
    }
}
