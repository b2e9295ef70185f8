//! Runs the assembler of a device in place of the one here. Files are found, and errors worded, as always.

use std::path::PathBuf;

use bas_core::object::{Bytes, Object};
use bas_core::{Dialect, Observer};
use bas_firmware::protocol::{Command, Reply, VALUE_SIZE};

use super::notes::Notes;
use super::requests::{Engine, Feeder, Wish};
use super::{Job, Units};
use crate::device::{Line, Progress};
use crate::diagnostic::{Diagnostic, Failure, Result};
use crate::messages::Wording;
use crate::source::Source;

/// What a device made of a source.
pub struct Fetched {
    pub object: Vec<u8>,
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<Diagnostic>,
}

impl Job<'_> {
    /// The units that `source` uses are compiled here, and the device is sent their objects.
    pub fn assemble_on(
        &self,
        line: Line,
        progress: Option<Progress>,
        source: &Source,
        dialect: Dialect,
    ) -> Result<Fetched> {
        let longest = line.capacity().saturating_sub(VALUE_SIZE);
        if let Some((name, _)) = self.options.defines.iter().find(|(name, _)| name.len() > longest) {
            let cause = format!("the device takes names of up to {longest} bytes from -D, not `{name}`");
            return Err(Failure::wrong_call(Wording::new(cause)));
        }
        let (notes, object) = (Notes::new(false), Vec::new());
        let mut remote = Remote { line, progress, notes, object, depth: 0, failed: false, broken: None };
        remote.call(Command::Start(dialect, self.options.cpu));
        for (name, value) in &self.options.defines {
            let bytes = value.get().to_le_bytes();
            remote.call(Command::Define(&std::array::from_fn(|at| bytes[at]), Bytes(name.as_bytes())));
        }
        let mut units = Units::default();
        let mut feeder = Feeder::new(self, &mut units);
        feeder.feed_main(&mut remote, source)?;
        remote.call(Command::Finish);
        remote.broken.map_or(Ok(()), Err)?;
        let diagnostics = remote.notes.diagnostics(dialect, &feeder.files, feeder.refusals);
        if remote.failed {
            return Err(diagnostics.into());
        }
        Object::open(&remote.object).map_err(|_| remote.line.failure("sent an object that is damaged or too new"))?;
        let inputs = feeder.files.into_iter().map(|file| file.path).collect();
        Ok(Fetched { object: remote.object, inputs, warnings: diagnostics })
    }
}

struct Remote {
    line: Line,
    progress: Option<Progress>,
    notes: Notes,
    object: Vec<u8>,
    /// How many requested files are open.
    depth: usize,
    failed: bool,
    /// What went wrong with the line. Nothing more is sent after it.
    broken: Option<Failure>,
}

impl Remote {
    /// Sees a command through. A request comes with the number of bytes of its text that were not read.
    fn call(&mut self, mut command: Command<'_>) -> Option<(Wish, usize)> {
        let sent = if let Command::Feed(text) = command { text.0.len() } else { 0 };
        while self.broken.is_none() {
            match self.line.exchange(command) {
                Ok(Reply::Done) => break,
                Ok(Reply::Failed) => {
                    self.failed = true;
                    break;
                }
                Ok(Reply::Request { wanted, name, span, unread }) if usize::from(unread) <= sent => {
                    return Some((Wish { wanted, name: name.0.to_vec(), span }, unread.into()));
                }
                Ok(Reply::Object(part)) => self.object.extend(part.0),
                Ok(Reply::Error(error, subject)) => self.notes.report(&error, subject.0),
                Ok(_) => self.broken = Some(self.line.failure("has lost track of the transfer; try again")),
                Err(failure) => self.broken = Some(failure),
            }
            command = Command::Next;
        }
        None
    }
}

impl Engine for Remote {
    fn feed(&mut self, input: &mut &[u8]) -> Option<Wish> {
        while !input.is_empty() && !self.is_halted() {
            let part = &input[..input.len().min(self.line.capacity())];
            let (wish, unread) = self.call(Command::Feed(Bytes(part))).unzip();
            let read = part.len() - unread.unwrap_or(0);
            *input = &input[read..];
            if let Some(progress) = self.progress.as_mut().filter(|_| self.depth == 0) {
                progress.advance(read);
            }
            if wish.is_some() {
                return wish;
            }
        }
        None
    }

    fn end(&mut self) -> Option<Wish> {
        let wish = self.call(Command::End).map(|(wish, _)| wish);
        self.depth = self.depth.saturating_sub(wish.is_none().into());
        wish
    }

    fn open(&mut self, file: u16) {
        self.depth += 1;
        self.call(Command::Open(file.to_le_bytes()));
    }

    fn decline(&mut self) {
        self.call(Command::Decline);
    }

    fn is_halted(&self) -> bool {
        self.failed || self.broken.is_some()
    }
}
