//! `bas link` and `bas build`: modules to a program.

use crate::assemble::Job;
use crate::cli::{Build, LayoutOptions, Link, OutputOptions};
use crate::diagnostic::{Console, Failure, Result};
use crate::formats::Format;
use crate::module::Module;
use crate::output::Output;
use crate::source::Source;
use crate::{link, runtime};

pub fn link(call: &Link) -> Result {
    let modules = Failure::gather(call.files.iter().map(|path| Module::read(&Source::named(path)?)))?;
    produce(modules, &call.output, &call.layout)
}

pub fn build(call: &Build, console: Console) -> Result {
    let modules = Module::load_all(&call.files, &Job::new(&call.source), console)?;
    produce(modules, &call.output, &call.layout)
}

pub fn produce(mut modules: Vec<Module>, output: &OutputOptions, layout: &LayoutOptions) -> Result {
    let (format, mut layout) = (output.format.unwrap_or_else(|| Format::of(&output.path)), layout.clone());
    runtime::complete(&mut modules, format, &mut layout)?;
    link::link(&modules, &layout, format.is_partial(), |program| {
        let image = format.make(program, output.strip)?;
        let outputs = vec![Output::with(&output.path, format == Format::Elf, |it| image.write(&program.contents, it))?];
        Output::commit_all(outputs, modules.iter().flat_map(Module::inputs))
    })
}
