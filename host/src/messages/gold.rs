//! The words for the faults of Gold.

use bas_core::dialect::gold::Fault;

use super::{Context, Wording};

pub fn word(fault: Fault, context: &Context<'_>) -> Wording {
    Wording::new(format!("{fault:?}: `{}`", context.it))
}
