//! The words for the faults of Whitespace assembly.

use bas_core::dialect::whitespace::Fault;

use super::{Context, Wording};

pub fn word(fault: Fault, context: &Context<'_>) -> Wording {
    Wording::new(format!("{fault:?}: `{}`", context.it))
}
