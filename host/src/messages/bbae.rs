//! The words for the faults of BBAE.

use bas_core::dialect::bbae::Fault;

use super::{Context, Wording};

pub fn word(fault: Fault, context: &Context<'_>) -> Wording {
    Wording::new(format!("{fault:?}: `{}`", context.it))
}
