//! What a dialect needs in a program beside the user's modules: start-up code, run-time routines, a load address.

mod bbae;
mod gold;

use bas_core::{Cpu, Dialect};

use crate::assemble::Job;
use crate::cli::{LayoutOptions, SourceOptions};
use crate::diagnostic::Result;
use crate::formats::Format;
use crate::module::Module;
use crate::source::Source;

/// Runs before every link. A module may be an object from an earlier run, so its records count and not its dialect.
pub fn complete(modules: &mut Vec<Module>, format: Format, layout: &mut LayoutOptions) -> Result {
    // Retronym needs nothing, and to learn that from the records would take a tenth of its build.
    if modules.iter().all(|module| module.assembly.as_ref().is_some_and(|it| it.dialect == Dialect::Retronym)) {
        return Ok(());
    }
    gold::complete(modules, format, layout)?;
    bbae::complete(modules, format, layout)
}

/// A module of built-in code, which a listing can show like any other.
fn assemble(source: &Source, cpu: Cpu) -> Result<Module> {
    let options = SourceOptions { cpu: Some(cpu), ..SourceOptions::default() };
    Module::assemble(source, &Job { listing: true, ..Job::new(&options) })
}
