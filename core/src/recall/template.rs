//! An instruction's bytes with a gap for its value.

use bas_tables::{Field, Origin, Packing, Range};

use super::key::Filling;
use crate::Span;
use crate::emit::{Emitter, SymbolId};
use crate::encode::Trace;
use crate::pack::pack;
use crate::value::{Sense, Value};

/// A run of numbers that go into a gap by a shift, as nearly all do.
#[derive(Clone, Copy, Default)]
struct Ramp {
    least: i32,
    /// The numbers are 2 to this power apart.
    scale: u8,
    /// There are 2 to this power of them.
    width: u8,
    /// Where their count from the least goes.
    lsb: u8,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Gap {
    /// The bits are those of the ramp's least number.
    #[default]
    Ramp,
    /// The field takes a number.
    Field,
    /// The field takes the distance to an address.
    Jump,
}

#[derive(Clone, Copy)]
pub(crate) struct Template {
    bits: u64,
    ramp: Ramp,
    field: Field,
    gap: Gap,
    length: u8,
    /// The instruction must start at a multiple of 2 to this power.
    align: u8,
}

impl Default for Template {
    fn default() -> Self {
        let field = Field::new(Range::Unsigned, 0);
        Self { bits: 0, ramp: Ramp::default(), field, gap: Gap::Ramp, length: 0, align: 0 }
    }
}

/// The bits for a number, counted from the instruction's first byte.
#[inline(always)]
fn packed(field: &Field, number: i64) -> Option<u64> {
    pack(field, number.into()).map(|bits| bits.wrapping_shl(8 * u32::from(field.at)))
}

impl Ramp {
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
        Some(Self { least: least.try_into().ok()?, scale: field.scale, width, lsb: 8 * field.at + field.low.lsb })
    }

    #[inline(always)]
    fn bits(self, number: i64) -> Option<u64> {
        // The bits that a multiple of the scale lacks rotate to the top, and make any other number too large.
        let steps = (number.wrapping_sub(self.least.into()) as u64).rotate_right(self.scale.into());
        (steps.wrapping_shr(self.width.into()) == 0).then_some(steps.wrapping_shl(self.lsb.into()))
    }
}

impl Template {
    /// What an instruction that was just encoded with `filling` shows of all that have its key.
    pub(super) fn new(trace: &Trace, filling: Filling) -> Option<Self> {
        let whole = Self { bits: trace.bits, length: trace.length, align: trace.align, ..Self::default() };
        match (trace.sense, trace.hole) {
            (_, None) if filling.is_nothing() => (!trace.anchored).then_some(whole),
            (Some(sense), None) if !filling.is_unknown() => {
                whole.without(filling.number.into(), sense, trace).or_else(|| {
                    let only = Ramp { least: filling.number, ..Ramp::default() };
                    (sense != Sense::Label && !trace.anchored).then_some(Self { ramp: only, ..whole })
                })
            }
            // In its own section, whether a symbol's distance is known depends on more than its key.
            (_, Some(field)) if filling.is_unknown() => {
                let absolute = trace.direct && matches!(field.origin, Origin::Value | Origin::Address);
                (absolute || !filling.is_nearby()).then_some(Self { field, ..whole })
            }
            _ => None,
        }
    }

    /// Takes a number out of the bits.
    fn without(self, number: i64, sense: Sense, trace: &Trace) -> Option<Self> {
        let field = trace.gap?;
        let (gap, number) = match (field.origin, sense) {
            (Origin::Distance, Sense::Label) => (Gap::Field, number),
            (Origin::Distance, Sense::Address) => (Gap::Jump, number - trace.address?),
            (Origin::Value | Origin::Address, _) if sense != Sense::Label => (Gap::Field, number),
            _ => return None,
        };
        let (gap, ramp, bits) = match Ramp::of(&field, number).filter(|_| gap == Gap::Field) {
            Some(ramp) => (Gap::Ramp, ramp, ramp.bits(number)?),
            None => (gap, self.ramp, packed(&field, number)?),
        };
        (self.bits & bits == bits).then_some(Self { bits: self.bits ^ bits, ramp, field, gap, ..self })
    }

    /// Appends the instruction, unless there is anything to report about it. An unknown filling must then be left.
    #[inline(always)]
    #[must_use]
    pub fn repeat(&self, filling: Filling, out: &mut Emitter<'_>) -> bool {
        let number = filling.number.into();
        let Some(bits) = (if self.gap == Gap::Ramp { self.ramp.bits(number) } else { self.pack(number, out) }) else {
            return false;
        };
        out.try_word(self.bits | bits, self.length, self.align)
    }

    /// Leaves the hole of the instruction that was just repeated.
    #[inline(never)]
    pub fn leave(&self, value: &Value, out: &mut Emitter<'_>) {
        out.leave_behind(self.length, &self.field, value);
    }

    /// The same, for a value that is just a label.
    #[inline(never)]
    pub fn leave_label(&self, label: SymbolId, span: Span, out: &mut Emitter<'_>) {
        out.leave_behind(self.length, &self.field, &Value { expr: out.value(label), sense: Sense::Label, span });
    }

    #[inline(never)]
    fn pack(&self, number: i64, out: &Emitter<'_>) -> Option<u64> {
        packed(&self.field, if self.gap == Gap::Jump { number - out.address()? } else { number })
    }
}
