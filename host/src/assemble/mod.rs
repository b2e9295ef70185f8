//! Runs the core's assembler on one source: lends it memory, feeds it files, and puts its errors into words.

mod notes;
mod remote;
mod requests;

use std::io;
use std::path::{Path, PathBuf};

use bas_core::{Assembler, Dialect, Fault, Options, Placement};

use self::notes::Notes;
use self::requests::Feeder;
use crate::cli::SourceOptions;
use crate::diagnostic::{Diagnostic, Failure, Result};
use crate::loan::Loan;
use crate::messages::Wording;
use crate::module::Module;
use crate::output::Rewrite;
use crate::source::Source;
use crate::text::shown;

/// How to assemble.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub options: &'a SourceOptions,
    /// Whether to record [`Assembly::placements`].
    pub listing: bool,
    /// Whether to record [`Assembly::documentation`].
    pub documentation: bool,
}

/// What assembling a source gives, beside its object.
pub struct Assembly {
    pub dialect: Dialect,
    pub is_dec: bool,
    options: SourceOptions,
    /// The source and the files that it asked for, by the numbers that spans have.
    pub files: Vec<Source>,
    /// The units that it uses, directly or not.
    pub units: Vec<Module>,
    pub placements: Vec<Placement>,
    /// Each documentation comment, after the name that it describes. The file's own has an empty name.
    pub documentation: Vec<(Vec<u8>, Vec<u8>)>,
    pub warnings: Vec<Diagnostic>,
}

impl Assembly {
    /// Its placements. Only an error needs them after the fact, so it is cheaper to assemble again than to keep them.
    pub fn retrace(&self) -> Vec<Placement> {
        let job = Job { listing: true, ..Job::new(&self.options) };
        let again = job.assemble_with(&self.files[0], self.dialect, &mut Vec::new(), &mut Units::default());
        again.map(|assembly| assembly.placements).unwrap_or_default()
    }

    /// Every file that was read, the source first.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let of_units = self.units.iter().flat_map(|unit| &unit.assembly).flat_map(|assembly| &assembly.files);
        self.files.iter().chain(of_units).map(|file| file.path.as_path())
    }
}

/// The units of one source, and of the units that it uses.
#[derive(Default)]
struct Units {
    done: Vec<Module>,
    /// The sources that wait for a unit, outermost first.
    waiting: Vec<PathBuf>,
}

impl<'a> Job<'a> {
    pub fn new(options: &'a SourceOptions) -> Self {
        Self { options, listing: false, documentation: false }
    }

    /// Writes the object of `source` to `output`.
    pub fn assemble(&self, source: &Source, output: &mut dyn Rewrite) -> Result<Assembly> {
        let mut units = Units::default();
        let assembly = self.assemble_with(source, source.dialect(self.options.dialect)?, output, &mut units)?;
        Ok(Assembly { units: units.done, ..assembly })
    }

    fn assemble_with(
        &self,
        source: &Source,
        dialect: Dialect,
        output: &mut dyn Rewrite,
        units: &mut Units,
    ) -> Result<Assembly> {
        let mut options = Options::new(dialect);
        (options.cpu, options.listing) = (self.options.cpu, self.listing);
        let unwritten = |error: io::Error| -> Failure {
            Wording::new(format!("cannot write the object of `{}`: {error}", shown(&source.path))).into()
        };
        let mut loan = Loan::new(source.length);
        loop {
            let (mut sink, mut notes) = (Sink { output, error: None }, Notes::new(self.documentation));
            let mut assembler = boxed(&options, &mut loan, &mut sink, &mut notes);
            self.options.defines.iter().for_each(|(name, value)| assembler.define(name.as_bytes(), *value));
            let mut feeder = Feeder::new(self, units);
            feeder.feed_main(&mut *assembler, source)?;
            let (finished, is_dec) = (assembler.finish(), assembler.is_dec());
            drop(assembler);
            if let Some(error) = sink.error {
                return Err(unwritten(error));
            }
            if notes.has(|fault| matches!(fault, Fault::Full(_)))
                && let Some(larger) = loan.larger(feeder.files.iter().map(|file| file.length).sum())
            {
                loan = larger;
                output.restart().map_err(unwritten)?;
                continue;
            }
            let Feeder { files, refusals, .. } = feeder;
            let diagnostics = notes.diagnostics(dialect, &files, refusals);
            if finished.is_err() {
                return Err(diagnostics.into());
            }
            let Notes { placements, documentation, .. } = notes;
            let (options, units, warnings) = (self.options.clone(), Vec::new(), diagnostics);
            return Ok(Assembly { dialect, is_dec, options, files, units, placements, documentation, warnings });
        }
    }
}

/// An assembler that takes no stack while it waits for a unit, which may itself wait for others.
#[inline(never)]
fn boxed<'a>(
    options: &Options,
    loan: &'a mut Loan,
    sink: &'a mut Sink<'_>,
    notes: &'a mut Notes,
) -> Box<Assembler<'a>> {
    Box::new(Assembler::new(options, loan.memory(), sink, notes))
}

/// Lets the core write to an output, and keeps the error that the core has no words for.
struct Sink<'a> {
    output: &'a mut dyn Rewrite,
    error: Option<io::Error>,
}

impl embedded_io::ErrorType for Sink<'_> {
    type Error = embedded_io::ErrorKind;
}

impl embedded_io::Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::result::Result<usize, Self::Error> {
        self.error = self.output.write_all(bytes).err();
        if self.error.is_some() { Err(embedded_io::ErrorKind::Other) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> std::result::Result<(), Self::Error> {
        Ok(())
    }
}
