//! The words for the faults of Retronym.

use bas_core::dialect::retronym::Fault;

use super::{Context, Wording};

pub fn word(fault: Fault, context: &Context<'_>) -> Wording {
    Wording::new(format!("{fault:?}: `{}`", context.it))
}
