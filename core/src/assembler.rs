//! The driver: passes the caller's bytes to a dialect, and the dialect's requests for files back.

use core::mem::{MaybeUninit, replace, take};

use crate::dialect::Parser;
use crate::emit::Emitter;
use crate::input::File;
use crate::memory::Arena;
use crate::names::Scope;
use crate::object::Output;
use crate::{Cpu, Dialect, Error, Failed, Fault, Int, Observer, Span};

/// How deeply sources may include one another. Only Retronym's do.
const MAX_DEPTH: usize = if cfg!(feature = "retronym") { 16 } else { 0 };

/// What to assemble, and for what.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Options {
    /// The language of the source.
    pub dialect: Dialect,
    /// The CPU, for a source that names none.
    pub cpu: Option<Cpu>,
    /// Whether to call [`Observer::placed`].
    pub listing: bool,
}

impl Options {
    /// No CPU and no listing.
    pub const fn new(dialect: Dialect) -> Self {
        Self { dialect, cpu: None, listing: false }
    }
}

/// What a requested file is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Wanted {
    /// Source text to read in place.
    Source,
    /// Bytes to emit as they are.
    Binary,
    /// The [interface](crate::dialect::gold::interface) of a Gold unit, whose exports the source uses.
    Unit,
}

/// The source needs a file. Answer with [`Assembler::open`] or [`Assembler::decline`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Request<'a> {
    /// What for.
    pub wanted: Wanted,
    /// Its name, as the source wrote it.
    pub name: &'a [u8],
    /// Where the source asks.
    pub span: Span,
}

/// What becomes of the bytes that are fed.
#[derive(Clone, Copy)]
enum Feeding {
    /// They are the text of the current source.
    Text,
    /// They are the file of the latest request, which is of another kind.
    Bytes(Wanted),
    /// They are dropped, since their file is nested too deeply.
    TooDeep,
    /// They are dropped, since the options were refused.
    Nothing,
}

/// Turns one source into one object.
///
/// [`feed`](Self::feed) it the text in slices of any size, call [`end`](Self::end), then [`finish`](Self::finish).
#[repr(C)]
pub struct Assembler<'a> {
    feeding: Feeding,
    source: File,
    parser: Parser<'a>,
    /// The sources that wait for the current one, outermost first.
    outer: heapless::Vec<File, MAX_DEPTH, u8>,
    out: Emitter<'a>,
}

impl<'a> Assembler<'a> {
    /// An assembler whose tables all live in `memory`. It touches only as much of that as the source needs.
    // Nothing here touches the result once it is made, so it is made in place and a small stack holds no second copy.
    #[inline]
    pub fn new(
        options: &Options,
        memory: &'a mut [MaybeUninit<u8>],
        output: &'a mut dyn Output,
        observer: &'a mut dyn Observer,
    ) -> Self {
        let (mut options, mut arena) = (*options, Arena::new(memory));
        let mut parser = Parser::new(options.dialect, &mut arena);
        let implied = options.dialect.cpu();
        let refusal = match (parser.get(), options.cpu) {
            (None, _) => Some((Span::default(), Fault::DialectLeftOut)),
            (_, Some(cpu)) if implied.is_some_and(|it| it != cpu) => Some((File::new(0).span(), Fault::OtherCpu(cpu))),
            _ => None,
        };
        if let Some((span, fault)) = refusal {
            observer.report(&Error { span, fault, filling: None }, &[]);
        }
        options.cpu = options.cpu.or(implied);
        Self {
            feeding: if refusal.is_some() { Feeding::Nothing } else { Feeding::Text },
            source: File::new(0),
            parser,
            outer: heapless::Vec::new(),
            out: Emitter::new(&options, arena, output, observer),
        }
    }

    /// Defines a constant, as if the source had.
    #[inline(never)]
    pub fn define(&mut self, name: &[u8], value: Int) {
        if let Ok(id) = self.out.symbol(Scope::CONSTANT, name, Span::default()) {
            self.out.constant(id, value, Span::default()).ok();
        }
    }

    /// Reads the next bytes of the current file. If it returns a request, `input` holds what is still to be fed once
    /// the requested file has ended; otherwise `input` is empty.
    pub fn feed(&mut self, input: &mut &[u8]) -> Option<Request<'_>> {
        self.read(input, false);
        let request = self.request();
        if request.is_none() {
            *input = &[];
        }
        request
    }

    /// The current file has no more bytes. If this returns a request, serve it and call this again.
    pub fn end(&mut self) -> Option<Request<'_>> {
        self.read(&mut &[][..], true);
        let parser = self.parser.get()?;
        let ended = match self.feeding {
            Feeding::Nothing => return None,
            Feeding::TooDeep => None,
            _ if self.out.paused() => return self.request(),
            Feeding::Bytes(wanted) => Some(wanted),
            Feeding::Text if let Some(outer) = self.outer.pop().filter(|_| MAX_DEPTH > 0) => {
                self.source = outer;
                Some(Wanted::Source)
            }
            Feeding::Text => {
                parser.finish(self.source.span(), &mut self.out);
                return self.request();
            }
        };
        self.feeding = Feeding::Text;
        // A request from there belongs to the outer file, whose next `feed` or `end` returns it.
        parser.closed(ended?, &mut self.out);
        None
    }

    /// Grants the request. Feed the file and [`end`](Self::end) it; spans in it carry the number `file`.
    pub fn open(&mut self, file: u16) {
        let Some((wanted, ..)) = self.out.open_request() else { return };
        if wanted != Wanted::Source || MAX_DEPTH == 0 {
            self.feeding = Feeding::Bytes(wanted);
        } else if self.outer.is_full() {
            self.feeding = Feeding::TooDeep;
            return self.refuse(Fault::IncludeDepth(MAX_DEPTH as u8));
        } else {
            self.outer.push(replace(&mut self.source, File::new(file))).ok();
        }
        self.out.answer(None);
    }

    /// Refuses the request, which is an error in the source.
    pub fn decline(&mut self) {
        self.refuse(Fault::NoFile);
    }

    /// Whether an error has ended the run, so that more input would be ignored.
    pub fn is_halted(&self) -> bool {
        self.out.halted() || matches!(self.feeding, Feeding::Nothing)
    }

    /// Whether the object is a DEC, and not a TAB.
    pub fn is_dec(&self) -> bool {
        self.out.is_dec()
    }

    /// Completes the object, once [`end`](Self::end) has returned nothing for the main source.
    pub fn finish(&mut self) -> Result<(), Failed> {
        if self.is_halted() { Err(Failed) } else { self.out.finish(self.source.span()) }
    }

    /// Passes `input` to the parser, until that pauses.
    fn read(&mut self, input: &mut &[u8], is_last: bool) {
        let Self { feeding, source, parser, out, .. } = self;
        let Some(parser) = parser.get() else { return };
        match *feeding {
            Feeding::Text => while !out.paused() && source.feed(input, is_last, |cursor| parser.feed(cursor, out)) {},
            Feeding::Bytes(_) if !is_last && !out.paused() => parser.feed_bytes(take(input), out),
            _ => {}
        }
    }

    fn refuse(&mut self, fault: Fault) {
        if let (Some(wanted), Some(parser)) = (self.out.answer(Some(fault)), self.parser.get()) {
            parser.closed(wanted, &mut self.out);
        }
    }

    fn request(&self) -> Option<Request<'_>> {
        let is_heard = !matches!(self.feeding, Feeding::TooDeep);
        self.out.open_request().filter(|_| is_heard).map(|(wanted, span, name)| Request { wanted, name, span })
    }
}
