//! `bas asm`: each source to an object.

use std::io::Write;
use std::path::Path;

use crate::assemble::Job;
use crate::cli::{Asm, LayoutOptions};
use crate::diagnostic::{Console, Diagnostic, Failure, Result};
use crate::extras::{depfile, doc, listing};
use crate::formats::Format;
use crate::messages::Wording;
use crate::module::Module;
use crate::output::Output;
use crate::source::Source;
use crate::text::is_standard;
use crate::{link, parallel};

pub fn asm(call: &Asm, console: Console) -> Result {
    if call.files.len() > 1 && call.output.as_ref().is_some_and(|output| !output.is_dir()) {
        let wording = Wording::new("-o names one file, but each source gives an object of its own");
        return Err(Failure::wrong_call(wording.fix("name a folder that exists, or join them with `bas build`")));
    }
    let job = Job {
        listing: call.extras.listing.is_some(),
        documentation: call.extras.doc.is_some(),
        ..Job::new(&call.source)
    };
    let done = Failure::gather(parallel::map(&call.files, |path| assemble(path, call.output.as_deref(), &job)))?;
    let (mut outputs, modules): (Vec<_>, Vec<_>) = done.into_iter().unzip();
    let assemblies = || modules.iter().flat_map(|module| &module.assembly);
    assemblies().for_each(|assembly| console.show(&assembly.warnings));
    console.show(call.output.as_deref().and_then(misleading).as_slice());

    if let Some(path) = &call.depfile.depfile {
        let mut rules = outputs.iter().zip(&modules);
        let write = |out: &mut _| rules.try_for_each(|(object, it)| depfile::write(object.path(), it.inputs(), out));
        outputs.push(Output::with(path, false, write)?);
    }
    if let Some(path) = &call.extras.doc {
        outputs.push(Output::with(path, false, |out| doc::write(assemblies(), out))?);
    }
    if let Some(path) = &call.extras.listing {
        outputs.push(list(&modules, path)?);
    }
    Output::commit_all(outputs, modules.iter().flat_map(Module::inputs))
}

/// A warning for an output whose name promises a format that only a link gives.
fn misleading(output: &Path) -> Option<Diagnostic> {
    if output.is_dir() || matches!(Format::of(output), Format::Elf | Format::Tab | Format::Dec) {
        return None;
    }
    let wording = Wording::new(format!("`{}` will hold a TAB or DEC object, whatever its name says", output.display()));
    let fix = "`bas build` writes the format that the extension names";
    Some(Diagnostic { is_warning: true, ..Diagnostic::error(wording.fix(fix)) })
}

/// The object goes straight to its file. The module has its bytes only if a listing needs them.
fn assemble(path: &Path, named: Option<&Path>, job: &Job<'_>) -> Result<(Output, Module)> {
    let source = Source::named(path)?;
    if source.is_object() {
        let wording = Wording::new(format!("`{}` is an object already", path.display()));
        return Err(wording.fix("give it to `bas link` or `bas build`").into());
    }
    let (target, needs_extension) = match named {
        Some(folder) if folder.is_dir() => (folder.join(path.file_name().unwrap_or_default()), true),
        Some(file) => (file.into(), false),
        None => (path.into(), !is_standard(path)),
    };
    let mut output = Output::create(&if needs_extension { target.with_extension("tab") } else { target }, false)?;
    let module = if job.listing {
        Module::assemble(&source, job)?
    } else {
        Module { path: path.into(), bytes: Vec::new(), assembly: Some(job.assemble(&source, &mut output)?) }
    };
    output.write_all(&module.bytes).and_then(|()| output.close()).map_err(|error| output.failure(&error))?;
    if needs_extension && module.assembly.as_ref().is_some_and(|assembly| assembly.is_dec) {
        output.set_extension("dec");
    }
    Ok((output, module))
}

/// Lists each module as it is before linking: addresses count from its sections, and relocated fields are zero.
fn list(modules: &[Module], path: &Path) -> Result<Output> {
    let mut output = Output::create(path, false)?;
    for module in modules.chunks(1) {
        link::link(module, &LayoutOptions::default(), true, |program| {
            program.fill(&mut |_| true)?;
            listing::write(program, &mut output).map_err(|error| output.failure(&error))
        })?;
    }
    output.close().map_err(|error| output.failure(&error))?;
    Ok(output)
}
