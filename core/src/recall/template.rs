//! An instruction's bytes with a gap for its value.

use bas_tables::{Field, Origin, Packing, Range};

use super::key::Cutout;
use crate::Span;
use crate::emit::{Emitter, SymbolId};
use crate::encode::Trace;
use crate::pack::pack_small;
use crate::value::{Sense, Value};

/// A run of numbers that go into a gap by a shift, as nearly all do.
#[derive(Clone, Copy, Default)]
#[repr(C, packed)]
struct Ramp {
    least: i32,
    count: u32,
    /// The numbers are 2 to this power apart.
    scale: u8,
    /// Where their count from the least goes.
    lsb: u8,
}

#[derive(Clone, Copy)]
pub(crate) struct Template {
    /// With the ramp's least number in the gap, if there is a ramp.
    pub(super) bits: u64,
    ramp: Ramp,
    /// Takes an unknown value, and any number if the ramp is empty.
    field: Field,
    length: u8,
    /// The instruction must start at a multiple of 2 to this power.
    align: u8,
}

impl Default for Template {
    fn default() -> Self {
        Self { bits: 0, ramp: Ramp::only(0), field: Field::new(Range::Unsigned, 0), length: 0, align: 0 }
    }
}

/// The bits for a number, counted from the instruction's first byte.
#[inline(always)]
fn packed(field: &Field, number: i64) -> Option<u64> {
    pack_small(field, number).map(|bits| bits.wrapping_shl(8 * u32::from(field.at)))
}

impl Ramp {
    fn only(number: i32) -> Self {
        Self { least: number, count: 1, scale: 0, lsb: 0 }
    }

    /// The numbers of `field` that lie on the same side of its bias as `number`, if they make a ramp.
    fn of(field: &Field, number: i64) -> Option<Self> {
        let (signed, negative) = (u8::from(field.range == Range::Signed), number < field.bias.into());
        let width = match field.packing {
            _ if field.high.width > 0 || field.low.width > 32 => return None,
            Packing::Plain if negative => field.low.width.checked_sub(1)?,
            Packing::Plain => field.low.width.checked_sub(signed)?,
            Packing::UpDown if !negative => field.low.width,
            Packing::ArmImmediate if (0..0x100).contains(&number) => 8,
            _ => return None,
        };
        let least = i64::from(field.bias) - (i64::from(negative) << width << (field.scale & 15));
        let count = 1 << width.min(31);
        Some(Self { least: least.try_into().ok()?, count, scale: field.scale, lsb: 8 * field.at + field.low.lsb })
    }

    #[inline(always)]
    fn bits(self, number: i64) -> Option<u64> {
        // The bits that a multiple of the scale lacks rotate to the top, and make any other number too large.
        let steps = (number.wrapping_sub(self.least.into()) as u64).rotate_right(self.scale.into());
        (steps < self.count.into()).then_some(steps.wrapping_shl(self.lsb.into()))
    }
}

impl Template {
    /// What an instruction that was just encoded with `cutout` shows of all that have its key.
    #[inline(always)]
    pub(super) fn new(trace: &Trace, cutout: Cutout) -> Option<Self> {
        let whole = Self { bits: trace.bits, length: trace.length, align: trace.align, ..Self::default() };
        match (trace.sense, trace.hole) {
            (_, None) if cutout.is_nothing() => (!trace.anchored).then_some(whole),
            (Some(sense), None) if !cutout.is_unknown() => match whole.without(cutout.number.into(), sense, trace) {
                None if sense == Sense::Label || trace.anchored => None,
                None => Some(Self { ramp: Ramp::only(cutout.number), ..whole }),
                some => some,
            },
            // In its own section, whether a symbol's distance is known depends on more than its key.
            (_, Some(field)) if cutout.is_unknown() => {
                let absolute = trace.direct && matches!(field.origin, Origin::Value | Origin::Address);
                (absolute || !cutout.is_nearby()).then_some(Self { field, ..whole })
            }
            _ => None,
        }
    }

    /// Takes a number out of the bits.
    #[inline(always)]
    fn without(self, number: i64, sense: Sense, trace: &Trace) -> Option<Self> {
        let field = trace.gap.as_ref()?;
        let (ramp, number) = match (field.origin, sense) {
            (Origin::Distance, Sense::Address) => (None, number - trace.address?),
            (Origin::Distance, Sense::Label) => (Ramp::of(field, number), number),
            (Origin::Value | Origin::Address, _) if sense != Sense::Label => (Ramp::of(field, number), number),
            _ => return None,
        };
        let bits = ramp.map_or_else(|| packed(field, number), |ramp| ramp.bits(number))?;
        let template = Self { bits: self.bits ^ bits, ramp: ramp.unwrap_or_default(), field: *field, ..self };
        (self.bits & bits == bits).then_some(template)
    }

    #[inline(always)]
    pub(super) fn repeat(&self, cutout: Cutout, out: &mut Emitter<'_>) -> bool {
        let bits = match self.ramp.bits(cutout.number.into()) {
            Some(bits) => bits,
            None if let Some(bits) = self.pack(cutout, out) => bits,
            None => return false,
        };
        out.try_word(self.bits | bits, self.length, self.align)
    }

    /// Leaves the hole of the instruction that was just repeated.
    #[inline(never)]
    pub fn leave(&self, value: &Value, out: &mut Emitter<'_>) {
        out.leave_behind(self.length, &self.field, value);
    }

    /// The same, for a value that is just a label.
    #[inline(always)]
    pub fn leave_label(&self, label: SymbolId, span: Span, out: &mut Emitter<'_>) {
        out.await_label(self.length, &self.field, label, span);
    }

    #[inline(never)]
    fn pack(&self, cutout: Cutout, out: &Emitter<'_>) -> Option<u64> {
        let here = if self.field.origin == Origin::Distance && cutout.is_address() { out.address()? } else { 0 };
        (self.ramp.count == 0).then(|| packed(&self.field, i64::from(cutout.number) - here))?
    }
}
