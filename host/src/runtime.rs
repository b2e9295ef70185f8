//! What a dialect needs in a program beside the user's modules: start-up code, run-time routines, a load address.

use bas_core::Dialect;

use crate::cli::LayoutOptions;
use crate::diagnostic::Result;
use crate::formats::Format;
use crate::module::Module;

/// Runs before every link. To add code, assemble a [`Source::memory`](crate::source::Source::memory) with
/// [`Module::assemble`]. A module may be an object from an earlier run, so go by its records and not by its dialect.
pub fn complete(modules: &mut Vec<Module>, format: Format, layout: &mut LayoutOptions) -> Result {
    // Retronym needs nothing, and to learn that from the records would take a tenth of its build.
    if modules.iter().all(|module| module.assembly.as_ref().is_some_and(|it| it.dialect == Dialect::Retronym)) {
        return Ok(());
    }
    crate::gold::complete(modules, format, layout)?;
    crate::startup::complete(modules, format, layout)
}
