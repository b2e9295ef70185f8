//! `bas link` and `bas build`: modules to a program.

use crate::assemble::Job;
use crate::cli::{Build, LayoutOptions, Link, OutputOptions, SourceExtras};
use crate::diagnostic::{Console, Failure, Result};
use crate::extras::{depfile, doc, listing, map};
use crate::formats::Format;
use crate::module::Module;
use crate::output::Output;
use crate::source::Source;
use crate::{link, runtime};

pub fn link(call: &Link, console: Console) -> Result {
    let modules = Failure::gather(call.files.iter().map(|path| Module::read(&Source::named(path)?)))?;
    produce(modules, &call.output, &call.layout, &SourceExtras::default(), console)
}

pub fn build(call: &Build, console: Console) -> Result {
    let listing = call.extras.listing.is_some() || call.output.format() == Format::Hex0;
    let job = Job { listing, documentation: call.extras.doc.is_some(), ..Job::new(&call.source) };
    produce(Module::load_all(&call.files, &job, console)?, &call.output, &call.layout, &call.extras, console)
}

fn produce(
    mut modules: Vec<Module>,
    output: &OutputOptions,
    layout: &LayoutOptions,
    extras: &SourceExtras,
    console: Console,
) -> Result {
    let (format, mut layout) = (output.format(), layout.clone());
    runtime::complete(&mut modules, format, &mut layout)?;
    let inputs = || modules.iter().flat_map(Module::inputs);
    link::link(&modules, &layout, format.is_partial(), |program| {
        let image = format.make(program, output.strip)?;
        console.show(program.warning.as_slice());
        let assemblies = || modules.iter().flat_map(|module| &module.assembly);
        let mut outputs = Output::described(&[
            (&output.map, &|out| map::map(program, out)),
            (&output.sym, &|out| map::sym(program, out)),
            (&extras.listing, &|out| listing::write(program, out)),
            (&extras.doc, &|out| doc::write(assemblies(), out)),
            (&output.depfile.depfile, &|out| depfile::write(&output.path, inputs(), out)),
        ])?;
        outputs.push(Output::with(&output.path, format == Format::Elf, |out| image.write(&program.contents, out))?);
        Output::commit_all(outputs, inputs())
    })
}
