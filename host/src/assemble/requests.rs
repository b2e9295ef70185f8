//! Feeds a source to the assembler, and with it each file that the source asks for.

use std::path::{Path, PathBuf};

use bas_core::{Assembler, Dialect, Request, Span, Wanted};

use super::{Job, Units};
use crate::diagnostic::{Diagnostic, Failure, Result};
use crate::gold;
use crate::messages::Wording;
use crate::module::Module;
use crate::source::Source;
use crate::text::{printable, shown};

/// Files that each include the next several times would otherwise keep the assembler busy for ever.
const MOST_REQUESTS: usize = u16::MAX as usize - 1;

/// How long a chain of units that use one another may be.
const MOST_WAITING: usize = 64;

/// Why a request was declined.
pub struct Refusal {
    pub span: Span,
    pub wording: Wording,
    /// The errors in the unit that was asked for.
    pub causes: Vec<Diagnostic>,
}

pub struct Feeder<'a> {
    job: &'a Job<'a>,
    units: &'a mut Units,
    /// By the numbers that spans have.
    pub files: Vec<Source>,
    pub refusals: Vec<Refusal>,
    /// The numbers of the files that are being fed, outermost first.
    open: Vec<usize>,
    requests: usize,
}

/// A [`Request`] that no longer borrows the assembler.
pub struct Wish {
    pub wanted: Wanted,
    pub name: Vec<u8>,
    pub span: Span,
}

/// An [`Assembler`], here or on a device.
pub trait Engine {
    fn feed(&mut self, input: &mut &[u8]) -> Option<Wish>;
    fn end(&mut self) -> Option<Wish>;
    fn open(&mut self, file: u16);
    fn decline(&mut self);
    fn is_halted(&self) -> bool;
}

impl Engine for Assembler<'_> {
    fn feed(&mut self, input: &mut &[u8]) -> Option<Wish> {
        self.feed(input).map(Wish::new)
    }

    fn end(&mut self) -> Option<Wish> {
        self.end().map(Wish::new)
    }

    fn open(&mut self, file: u16) {
        self.open(file);
    }

    fn decline(&mut self) {
        self.decline();
    }

    fn is_halted(&self) -> bool {
        self.is_halted()
    }
}

impl Wish {
    fn new(request: Request<'_>) -> Self {
        Self { wanted: request.wanted, name: request.name.to_vec(), span: request.span }
    }

    fn refuse(&self, wording: Wording) -> Refusal {
        Refusal { span: self.span, wording, causes: Vec::new() }
    }
}

impl<'a> Feeder<'a> {
    pub(super) fn new(job: &'a Job<'a>, units: &'a mut Units) -> Self {
        Self { job, units, files: Vec::new(), refusals: Vec::new(), open: Vec::new(), requests: 0 }
    }

    pub fn feed_main(&mut self, assembler: &mut dyn Engine, source: &Source) -> Result {
        self.files.push(source.clone());
        self.open.push(0);
        self.feed(assembler, source)
    }

    fn feed(&mut self, assembler: &mut dyn Engine, source: &Source) -> Result {
        let mut served = Ok(());
        source.stream(&mut |mut bytes| {
            while let (Ok(()), Some(wish)) = (&served, assembler.feed(&mut bytes)) {
                served = self.serve(assembler, &wish);
            }
            served.is_ok() && !assembler.is_halted()
        })?;
        served?;
        while let Some(wish) = assembler.end() {
            self.serve(assembler, &wish)?;
        }
        Ok(())
    }

    fn serve(&mut self, assembler: &mut dyn Engine, wish: &Wish) -> Result {
        let source = match self.fetch(wish) {
            Ok(source) => source,
            Err(refusal) => {
                self.refusals.push(refusal);
                assembler.decline();
                return Ok(());
            }
        };
        let number = self
            .files
            .iter()
            .position(|file| file.path == source.path && file.is_text() == source.is_text())
            .unwrap_or(self.files.len());
        if number == self.files.len() {
            self.files.push(source.clone());
        }
        assembler.open(number as u16);
        self.open.push(number);
        let fed = self.feed(assembler, &source);
        self.open.pop();
        fed
    }

    fn fetch(&mut self, wish: &Wish) -> std::result::Result<Source, Refusal> {
        self.requests += 1;
        if self.requests > MOST_REQUESTS {
            return Err(wish.refuse(Wording::new(format!("more than {MOST_REQUESTS} files are included"))));
        }
        let suffix = if wish.wanted == Wanted::Unit { ".gold" } else { "" };
        let found = self.find(wish, &(String::from_utf8_lossy(&wish.name).into_owned() + suffix));
        if let (Err(_), Wanted::Unit, Some(source)) = (&found, wish.wanted, gold::built_in(&wish.name)) {
            return self.unit(wish, &source);
        }
        let path = found?;
        let source = if wish.wanted == Wanted::Binary { Source::binary(&path) } else { Source::text(&path) };
        let source =
            source.map_err(|error| wish.refuse(Wording::new(format!("cannot read `{}`: {error}", shown(&path)))))?;
        match wish.wanted {
            Wanted::Unit => self.unit(wish, &source),
            Wanted::Source if self.open.iter().any(|&number| same_file(&self.files[number].path, &path)) => {
                let wording = Wording::new(format!("`{}` includes itself", printable(&wish.name)));
                Err(wish.refuse(wording.fix("break the cycle: a file cannot be included while it is being read")))
            }
            _ => Ok(source),
        }
    }

    /// Looks beside the file that asks, then in each `-I` folder.
    fn find(&self, wish: &Wish, name: &str) -> std::result::Result<PathBuf, Refusal> {
        let beside = self.asker().parent().unwrap_or(Path::new(""));
        let folders = [beside].into_iter().chain(self.job.options.includes.iter().map(PathBuf::as_path));
        folders.clone().map(|folder| folder.join(name)).find(|path| path.is_file()).ok_or_else(|| {
            let quoted =
                |folder: &Path| format!("`{}`", if folder == Path::new("") { ".".into() } else { shown(folder) });
            let tried = folders.map(quoted).collect::<Vec<_>>().join(", ");
            let fix = format!("it is not a file in {tried}; name its folder with -I");
            wish.refuse(Wording::new(format!("cannot find `{}`", printable(name))).fix(fix))
        })
    }

    fn asker(&self) -> &Path {
        &self.files[self.open.last().copied().unwrap_or(0)].path
    }

    /// The interface of a unit, which is compiled on first use.
    fn unit(&mut self, wish: &Wish, source: &Source) -> std::result::Result<Source, Refusal> {
        if let Some(unit) = self.units.done.iter().find(|unit| same_file(&unit.path, &source.path)) {
            return Ok(gold::interface(unit));
        }
        let name = printable(&wish.name);
        let asker = self.asker().to_owned();
        if self.units.waiting.iter().chain([&asker]).any(|path| same_file(path, &source.path)) {
            let wording = Wording::new(format!("the unit `{name}` uses itself, directly or through others"));
            return Err(wish.refuse(wording.fix("move what they share into a unit of its own")));
        }
        if self.units.waiting.len() == MOST_WAITING {
            return Err(wish.refuse(Wording::new(format!("units use one another more than {MOST_WAITING} deep"))));
        }
        let mut bytes = Vec::new();
        self.units.waiting.push(asker);
        let assembled = self.job.assemble_with(source, Dialect::Gold, &mut bytes, self.units);
        self.units.waiting.pop();
        let assembly = assembled.map_err(|Failure { diagnostics: causes, .. }| Refusal {
            causes,
            ..wish.refuse(Wording::new(format!("the unit `{name}` has errors")))
        })?;
        let unit = Module { path: source.path.clone(), bytes, assembly: Some(assembly) };
        let interface = gold::interface(&unit);
        self.units.done.push(unit);
        Ok(interface)
    }
}

fn same_file(one: &Path, other: &Path) -> bool {
    one == other || one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}
