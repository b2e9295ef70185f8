//! `bas asm`: each source alone, to an object or to a format that a link makes of it.

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::assemble::Job;
use crate::cli::{Asm, LayoutOptions};
use crate::diagnostic::{Console, Failure, Result};
use crate::extras::{depfile, doc, listing};
use crate::formats::Format;
use crate::link::Program;
use crate::messages::Wording;
use crate::module::Module;
use crate::output::Output;
use crate::source::Source;
use crate::text::is_standard;
use crate::{link, parallel, runtime};

/// What came of one source.
struct Done {
    output: Output,
    /// Its own and, after a link, those that it needs.
    modules: Vec<Module>,
    listing: Vec<u8>,
}

pub fn asm(call: &Asm, console: Console) -> Result {
    let file = call.output.as_deref().filter(|output| !output.is_dir());
    if call.files.len() > 1 && file.is_some() {
        let wording = Wording::new("-o names one file, but each source gives an output of its own");
        return Err(Failure::wrong_call(wording.fix("name a folder that exists, or join them with `bas build`")));
    }
    let format = call.format.or(file.and_then(Format::linked_of));
    let job = Job {
        listing: call.extras.listing.is_some() || format == Some(Format::Hex0),
        documentation: call.extras.doc.is_some(),
        ..Job::new(&call.source)
    };
    let all = Failure::gather(parallel::map(&call.files, |path| {
        let source = Source::named(path)?;
        if source.is_object() {
            let wording = Wording::new(format!("`{}` is an object already", path.display()));
            return Err(wording.fix("give it to `bas link` or `bas build`").into());
        }
        match format {
            Some(format) => build(call, &source, format, &job),
            None => assemble(call, &source, &job),
        }
    }))?;
    let assemblies = || all.iter().flat_map(|done| &done.modules).flat_map(|module| &module.assembly);
    assemblies().for_each(|assembly| console.show(&assembly.warnings));

    let rule = |done: &Done, out: &mut Output| {
        depfile::write(done.output.path(), done.modules.iter().flat_map(Module::inputs), out)
    };
    let mut outputs = Output::described(&[
        (&call.depfile.depfile, &|out| all.iter().try_for_each(|done| rule(done, out))),
        (&call.extras.doc, &|out| doc::write(assemblies(), out)),
        (&call.extras.listing, &|out| all.iter().try_for_each(|done| out.write_all(&done.listing))),
    ])?;
    let (own, modules): (Vec<_>, Vec<_>) = all.into_iter().map(|done| (done.output, done.modules)).unzip();
    outputs.splice(0..0, own);
    Output::commit_all(outputs, modules.iter().flatten().flat_map(Module::inputs))
}

/// Where the output of a source goes, if it has this extension unless `-o` says otherwise.
fn target(call: &Asm, source: &Source, extension: &str) -> PathBuf {
    match &call.output {
        Some(folder) if folder.is_dir() => {
            folder.join(Path::new(source.path.file_name().unwrap_or_default()).with_extension(extension))
        }
        Some(file) => file.clone(),
        None if is_standard(&source.path) => source.path.clone(),
        None => source.path.with_extension(extension),
    }
}

/// The object goes straight to its file. The module has its bytes only if a listing needs them, and is listed as it is
/// before linking: addresses count from its sections, and relocated fields are zero.
fn assemble(call: &Asm, source: &Source, job: &Job<'_>) -> Result<Done> {
    let mut output = Output::create(&target(call, source, "tab"), false)?;
    let module = if job.listing {
        Module::assemble(source, job)?
    } else {
        Module { path: source.path.clone(), bytes: Vec::new(), assembly: Some(job.assemble(source, &mut output)?) }
    };
    output.write_all(&module.bytes).and_then(|()| output.close()).map_err(|error| output.failure(&error))?;
    if module.assembly.as_ref().is_some_and(|assembly| assembly.is_dec) {
        output.rename(&target(call, source, "dec"));
    }
    let (modules, mut listing) = (vec![module], Vec::new());
    if job.listing {
        listing = link::link(&modules, &LayoutOptions::default(), true, |program| {
            program.fill(&mut |_| true).map(|()| list(program))
        })?;
    }
    Ok(Done { output, modules, listing })
}

/// Does what `bas build` would with no other input.
fn build(call: &Asm, source: &Source, format: Format, job: &Job<'_>) -> Result<Done> {
    let (mut modules, mut layout) = (vec![Module::assemble(source, job)?], LayoutOptions::default());
    Module::add_units(&mut modules);
    runtime::complete(&mut modules, format, &mut layout)?;
    let (output, listing, warning) = link::link(&modules, &layout, format.is_partial(), |program| {
        let (image, path) = (format.make(program, false)?, target(call, source, format.extension()));
        let output = Output::with(&path, format == Format::Elf, |out| image.write(&program.contents, out))?;
        Ok((output, call.extras.listing.as_ref().map(|_| list(program)).unwrap_or_default(), program.warning.take()))
    })?;
    if let Some(assembly) = modules.iter_mut().find_map(|module| module.assembly.as_mut()) {
        assembly.warnings.extend(warning);
    }
    Ok(Done { output, modules, listing })
}

fn list(program: &Program<'_>) -> Vec<u8> {
    let mut text = Vec::new();
    // Writing to a vector does not fail.
    let _ = listing::write(program, &mut text);
    text
}
