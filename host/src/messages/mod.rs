//! Puts the core's faults into words: the cause, and the fix where one is known.

mod arm;
mod bas;
mod bbae;
mod common;
mod eight_bit;
mod gold;
pub mod habits;
mod instruction;
pub mod link;
mod nearest;
mod retronym;
mod stray;
mod whitespace;
mod x86_64;

use std::ops::Range;

use bas_core::{Dialect, Error, Fault};
pub use common::misfit;
pub use stray::stray;

/// What to tell the user. Both parts start in lower case and have no full stop.
pub struct Wording {
    pub cause: String,
    pub fix: Option<String>,
}

impl Wording {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), fix: None }
    }

    pub fn fix(self, fix: impl Into<String>) -> Self {
        Self { fix: Some(fix.into()), ..self }
    }
}

/// What surrounds a fault.
pub struct Context<'a> {
    pub dialect: Dialect,
    /// The subject of the report, or else the text of its span.
    pub it: &'a str,
    /// The line of the span, without its line end.
    pub line: &'a [u8],
    /// The bytes of that line which the span covers.
    pub mark: Range<usize>,
    /// The whole file, in which to look for a name that was meant. It may be empty.
    pub source: &'a [u8],
}

pub fn word(error: &Error, context: &Context<'_>) -> Wording {
    if let Some(wording) = stray::look_alike(context).filter(|_| !error.fault.is_warning()) {
        return wording;
    }
    match error.fault {
        fault if let Some(why) = fault.misfit() => misfit(why, error.filling),
        Fault::Bas(fault) => bas::word(fault, context),
        Fault::Bbae(fault) => bbae::word(fault, context),
        Fault::Retronym(fault) => retronym::word(fault, context),
        Fault::Whitespace(fault) => whitespace::word(fault, context),
        Fault::Gold(fault) => gold::word(fault, context),
        Fault::UnknownMnemonic(_)
            if let (Dialect::Retronym, Some(wording)) = (context.dialect, retronym::foreign(context.it)) =>
        {
            wording
        }
        Fault::Refused(refusal) if eight_bit::CPUS.contains(&refusal.cpu) => eight_bit::refused(refusal, context),
        fault => common::word(fault, context),
    }
}

/// Names in backticks: "`a`, `b` or `c`".
fn list<'n>(names: impl Iterator<Item = &'n str>, conjunction: &str) -> String {
    let names: Vec<String> = names.map(|name| format!("`{name}`")).collect();
    match names.split_last() {
        Some((last, front @ [_, ..])) => format!("{} {conjunction} {last}", front.join(", ")),
        _ => names.concat(),
    }
}
