//! `bas device`: a source to an object, by way of the firmware.

use std::io::Write;
use std::path::PathBuf;

use crate::assemble::Job;
use crate::cli::Device;
use crate::device::{Line, Progress};
use crate::diagnostic::{Console, Diagnostic, Result};
use crate::formats::Format;
use crate::messages::Wording;
use crate::output::Output;
use crate::source::Source;

pub fn device(call: &Device, console: Console) -> Result {
    let source = Source::named(&call.file)?;
    let dialect = source.dialect(call.source.dialect)?;
    let mut output = Output::create(&call.output, false)?;
    let line = Line::open(&call.port)?;
    let progress = console.is_human().then(|| Progress::new(source.length));
    let done = Job::new(&call.source).assemble_on(line, progress, &source, dialect)?;
    console.show(&done.warnings);
    if Format::linked_of(&call.output).is_some() {
        let cause = format!("`{}` will hold a TAB or DEC object, whatever its name says", call.output.display());
        let fix = "end the name in .tab, and have `bas link` make the format from that";
        console.show(&[Diagnostic::warning(Wording::new(cause).fix(fix))]);
    }
    output.write_all(&done.object).map_err(|error| output.failure(&error))?;
    Output::commit_all(vec![output], done.inputs.iter().map(PathBuf::as_path))
}
