//! The driver: passes the caller's bytes to a dialect, and the dialect's requests for files back.

use core::mem::{MaybeUninit, replace, take};

use crate::dialect::Parser;
use crate::emit::Emitter;
use crate::input::File;
use crate::memory::Arena;
use crate::names::Scope;
use crate::object::Output;
use crate::{Cpu, Dialect, Failed, Fault, Int, Observer, Span};

/// How deeply files may include one another. Of the dialects that fit the smallest boards, none nests at all.
const MAX_DEPTH: usize = if cfg!(any(feature = "retronym", feature = "gold")) { 16 } else { 1 };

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

/// A file that is being fed.
enum Input {
    Text(File),
    /// What its bytes are for, and where they were asked for.
    Bytes(Wanted, Span),
}

/// Turns one source into one object.
///
/// [`feed`](Self::feed) it the text in slices of any size, call [`end`](Self::end), then [`finish`](Self::finish).
#[repr(C)]
pub struct Assembler<'a> {
    /// The current file is nested too deeply, so its bytes are dropped.
    deaf: bool,
    parser: Parser<'a>,
    current: Input,
    /// The files that wait for the current one, outermost first.
    outer: heapless::Vec<Input, MAX_DEPTH, u8>,
    out: Emitter<'a>,
}

impl<'a> Assembler<'a> {
    /// An assembler whose tables all live in `memory`. It touches only as much of that as the source needs.
    #[inline]
    pub fn new(
        options: &Options,
        memory: &'a mut [MaybeUninit<u8>],
        output: &'a mut dyn Output,
        observer: &'a mut dyn Observer,
    ) -> Self {
        let mut arena = Arena::new(memory);
        let parser = Parser::new(options.dialect, &mut arena);
        let out = Emitter::new(options, arena, output, observer);
        let mut assembler =
            Self { deaf: false, parser, current: Input::Text(File::new(0)), outer: heapless::Vec::new(), out };
        if assembler.parser.get().is_none() {
            assembler.out.error(Span::default(), Fault::DialectLeftOut);
        } else if let Some(cpu) = options.dialect.cpu() {
            assembler.out.choose_cpu(cpu, assembler.span()).ok();
        }
        assembler
    }

    /// Defines a constant, as if the source had.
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
        if take(&mut self.deaf) {
            return None;
        }
        let end = self.span();
        let parser = self.parser.get()?;
        if !self.out.paused() {
            if let Some(outer) = self.outer.pop() {
                let wanted = if let Input::Bytes(wanted, _) = self.current { wanted } else { Wanted::Source };
                self.current = outer;
                parser.closed(wanted, &mut self.out);
                // A request from there belongs to the outer file, whose next `feed` or `end` returns it.
                return None;
            }
            parser.finish(end, &mut self.out);
        }
        self.request()
    }

    /// Grants the request. Feed the file and [`end`](Self::end) it; spans in it carry the number `file`.
    pub fn open(&mut self, file: u16) {
        if self.outer.is_full() {
            self.deaf = true;
            return self.refuse(Fault::IncludeDepth(MAX_DEPTH as u8));
        }
        if let Some((wanted, span)) = self.out.answer(None) {
            let input =
                if wanted == Wanted::Source { Input::Text(File::new(file)) } else { Input::Bytes(wanted, span) };
            self.outer.push(replace(&mut self.current, input)).ok();
        }
    }

    /// Refuses the request, which is an error in the source.
    pub fn decline(&mut self) {
        self.refuse(Fault::NoFile);
    }

    /// Whether an error has ended the run, so that more input would be ignored.
    pub fn is_halted(&self) -> bool {
        self.out.halted()
    }

    /// Whether the object is a DEC, and not a TAB.
    pub fn is_dec(&self) -> bool {
        self.out.is_dec()
    }

    /// Completes the object, once [`end`](Self::end) has returned nothing for the main source.
    pub fn finish(&mut self) -> Result<(), Failed> {
        self.out.finish(self.span())
    }

    /// Where the current file has got to.
    fn span(&self) -> Span {
        match &self.current {
            Input::Text(file) => file.span(),
            &Input::Bytes(_, span) => span,
        }
    }

    /// Passes `input` to the parser, until that pauses.
    fn read(&mut self, input: &mut &[u8], is_last: bool) {
        let Self { deaf: false, parser, current, out, .. } = self else { return };
        while let Some(parser) = parser.get().filter(|_| !out.paused()) {
            let goes_on = match current {
                Input::Text(file) => file.feed(input, is_last, |cursor| parser.feed(cursor, out)),
                Input::Bytes(_, span) if !input.is_empty() => {
                    parser.feed_bytes(take(input), *span, out);
                    false
                }
                Input::Bytes(..) => false,
            };
            if !goes_on {
                return;
            }
        }
    }

    fn refuse(&mut self, fault: Fault) {
        if let (Some((wanted, _)), Some(parser)) = (self.out.answer(Some(fault)), self.parser.get()) {
            parser.closed(wanted, &mut self.out);
        }
    }

    fn request(&self) -> Option<Request<'_>> {
        self.out.open_request().filter(|_| !self.deaf).map(|(wanted, span, name)| Request { wanted, name, span })
    }
}
