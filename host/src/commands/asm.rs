//! `bas asm`: each source to an object.

use std::io::Write;
use std::path::Path;

use crate::assemble::{Assembly, Job};
use crate::cli::Asm;
use crate::diagnostic::{Console, Failure, Result};
use crate::messages::Wording;
use crate::output::Output;
use crate::parallel;
use crate::source::Source;
use crate::text::is_standard;

pub fn asm(call: &Asm, console: Console) -> Result {
    if call.files.len() > 1 && call.output.as_ref().is_some_and(|output| !output.is_dir()) {
        let wording = Wording::new("-o names one file, but each source gives an object of its own");
        return Err(Failure::wrong_call(wording.fix("name a folder that exists, or join them with `bas build`")));
    }
    let job = Job::new(&call.source);
    let done = Failure::gather(parallel::map(&call.files, |path| assemble(path, call.output.as_deref(), &job)))?;
    let (outputs, assemblies): (Vec<_>, Vec<_>) = done.into_iter().unzip();
    assemblies.iter().for_each(|assembly| console.show(&assembly.warnings));
    Output::commit_all(outputs, assemblies.iter().flat_map(Assembly::inputs))
}

fn assemble(path: &Path, named: Option<&Path>, job: &Job<'_>) -> Result<(Output, Assembly)> {
    let source = Source::named(path)?;
    let (target, needs_extension) = match named {
        Some(folder) if folder.is_dir() => (folder.join(path.file_name().unwrap_or_default()), true),
        Some(file) => (file.into(), false),
        None => (path.into(), !is_standard(path)),
    };
    let mut output = Output::create(&if needs_extension { target.with_extension("tab") } else { target }, false)?;
    let assembly = job.assemble(&source, &mut output)?;
    output.flush().map_err(|error| output.failure(&error))?;
    if needs_extension && assembly.is_dec {
        output.set_extension("dec");
    }
    Ok((output, assembly))
}
