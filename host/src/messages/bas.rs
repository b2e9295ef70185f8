//! The words for the faults of BAS.

use bas_core::dialect::bas::Fault;

use super::{Context, Wording};

pub fn word(fault: Fault, context: &Context<'_>) -> Wording {
    Wording::new(format!("{fault:?}: `{}`", context.it))
}
