//! The emitter: sections, symbols and references in, records out. It knows no syntax and no opcode.
//!
//! It is also the dialects' one way to the caller: errors and requests for files go through it.

mod data;
mod encoding;
#[cfg(not(target_os = "none"))]
mod express;
mod fixups;
mod sections;
mod site;
mod symbols;

pub(crate) use encoding::{Encoding, Hole};
pub(crate) use sections::SectionSpec;
pub(crate) use site::Site;
pub(crate) use symbols::SymbolId;

use crate::error::{Error, Failed, Fault, Filling, Misfit, Span};
use crate::memory::Arena;
use crate::names::Scope;
use crate::object::{Bytes, Output, Record, Writer};
use crate::{Cpu, Observer, Options, Wanted};

/// An error here has been reported already, so [`Failed`] carries nothing.
pub(crate) type Result<T = ()> = core::result::Result<T, Failed>;

/// Reports the error of a `Result`.
pub(crate) trait Blame<T> {
    fn blame(self, span: Span, out: &mut Emitter<'_>) -> Result<T>;
}

impl<T, E: Into<Fault>> Blame<T> for core::result::Result<T, E> {
    #[inline]
    fn blame(self, span: Span, out: &mut Emitter<'_>) -> Result<T> {
        self.map_err(|fault| out.error(span, fault))
    }
}

/// The observer, and what it has been told.
#[repr(C)]
struct Reporter<'a> {
    failed: bool,
    /// After an error that ends the run, whatever follows from it is noise.
    halted: bool,
    observer: &'a mut dyn Observer,
}

impl Reporter<'_> {
    #[cold]
    fn report(&mut self, span: Span, fault: Fault, subject: &[u8]) -> Failed {
        self.tell(&Error { span, fault, filling: None }, subject)
    }

    /// Passes `filling` on if it explains the fault.
    #[cold]
    fn report_in(&mut self, span: Span, fault: Fault, filling: &Filling) -> Failed {
        let mut error = Error { span, fault, filling: Some(*filling) };
        if !fault.misfit().is_some_and(Misfit::has_filling) {
            error.filling = None;
        }
        self.tell(&error, &[])
    }

    fn tell(&mut self, error: &Error, subject: &[u8]) -> Failed {
        if !self.halted {
            self.observer.report(error, subject);
        }
        let fault = &error.fault;
        self.failed |= !fault.is_warning();
        self.halted |= matches!(
            fault,
            Fault::Full(_)
                | Fault::Output
                | Fault::DialectLeftOut
                | Fault::CpuLeftOut(_)
                | Fault::NoCpu
                | Fault::OtherCpu(_)
        );
        Failed
    }
}

/// A Cortex-M0 reaches the first fields with the shortest code, so the small ones come first.
#[repr(C)]
pub(crate) struct Emitter<'a> {
    cpu: Option<Cpu>,
    listing: bool,
    triple_written: bool,
    /// What the dialect waits for.
    wanted: Option<Wanted>,
    reporter: Reporter<'a>,
    sections: sections::Sections<'a>,
    symbols: symbols::Symbols<'a>,
    fixups: fixups::Fixups<'a>,
    /// The name of the latest file that was wanted, and where.
    requested: (SymbolId, Span),
    pending: data::Pending,
    writer: Writer<'a>,
}

/// How many bytes the sections get on a microcontroller. BAS needs few, but BBAE has six of its own.
const SECTIONS: usize = if cfg!(any(feature = "bbae", feature = "retronym", feature = "gold")) { 256 } else { 72 };
const _: () = assert!(SECTIONS <= 1 << u8::BITS, "a label holds its section in a byte");

impl<'a> Emitter<'a> {
    #[inline(never)]
    pub fn new(
        options: &Options,
        mut arena: Arena<'a>,
        output: &'a mut dyn Output,
        observer: &'a mut dyn Observer,
    ) -> Self {
        Self {
            cpu: options.cpu,
            listing: options.listing,
            triple_written: false,
            wanted: None,
            reporter: Reporter { failed: false, halted: false, observer },
            sections: sections::Sections::new(arena.share_or(2, SECTIONS), options.dialect),
            fixups: fixups::Fixups::new(&mut arena),
            symbols: symbols::Symbols::new(arena),
            requested: (SymbolId(0), Span::default()),
            pending: data::Pending::new(),
            writer: Writer::new(output),
        }
    }

    /// Reports an error or a warning about the text of `span`.
    pub fn error(&mut self, span: Span, fault: impl Into<Fault>) -> Failed {
        self.reporter.report(span, fault.into(), &[])
    }

    /// Reports an error about a name.
    pub fn error_about(&mut self, span: Span, fault: impl Into<Fault>, subject: &[u8]) -> Failed {
        self.reporter.report(span, fault.into(), subject)
    }

    /// Reports an error that came up while `filling` was being tried.
    pub fn error_in(&mut self, span: Span, fault: Fault, filling: &Filling) -> Failed {
        self.reporter.report_in(span, fault, filling)
    }

    pub fn observer(&mut self) -> &mut dyn Observer {
        self.reporter.observer
    }

    /// Whether there has been an error.
    pub fn failed(&self) -> bool {
        self.reporter.failed
    }

    /// Whether an error has ended the run.
    #[inline]
    pub fn halted(&self) -> bool {
        self.reporter.halted
    }

    /// Whether the dialect must stop reading: for good, or until its request is answered.
    #[inline]
    pub fn paused(&self) -> bool {
        self.halted() || self.wanted.is_some()
    }

    /// Asks the caller for a file.
    pub fn request(&mut self, wanted: Wanted, name: &[u8], span: Span) -> Result {
        self.requested = (self.symbol(Scope::FILE, name, span)?, span);
        self.wanted = Some(wanted);
        Ok(())
    }

    /// The request that waits for an answer, and the name in it.
    pub fn open_request(&self) -> Option<(Wanted, Span, &[u8])> {
        let (name, span) = self.requested;
        self.wanted.filter(|_| !self.halted()).map(|wanted| (wanted, span, self.name(name)))
    }

    /// Ends the request. A `refusal` is reported against it.
    pub fn answer(&mut self, refusal: Option<Fault>) -> Option<Wanted> {
        let wanted = self.wanted.take()?;
        if let Some(fault) = refusal {
            self.error_of(self.requested.0, self.requested.1, fault);
        }
        Some(wanted)
    }

    /// Where the latest request was made.
    pub fn requested_at(&self) -> Span {
        self.requested.1
    }

    /// The CPU, if the options or the source have named it yet.
    #[inline]
    pub fn cpu(&self) -> Option<Cpu> {
        self.cpu
    }

    /// The CPU, which whatever is at `span` needs.
    pub fn need_cpu(&mut self, span: Span) -> Result<Cpu> {
        self.cpu.ok_or(Fault::NoCpu).blame(span, self)
    }

    /// Takes the CPU that the source names or its dialect implies.
    pub fn choose_cpu(&mut self, cpu: Cpu, span: Span) -> Result {
        match *self.cpu.get_or_insert(cpu) {
            chosen if chosen == cpu => Ok(()),
            chosen => Err(self.error(span, Fault::OtherCpu(chosen))),
        }
    }

    /// Declares the rest of the target. Without this, the object matches any system and ABI.
    pub fn triple(&mut self, os: Option<&[u8]>, abi: Option<&[u8]>, span: Span) -> Result {
        let cpu = self.need_cpu(span)?;
        if self.triple_written {
            return Err(self.error(span, Fault::LateTarget));
        }
        self.write_triple(cpu, os, abi);
        Ok(())
    }

    fn write_triple(&mut self, cpu: Cpu, os: Option<&[u8]>, abi: Option<&[u8]>) {
        self.triple_written = true;
        self.record(&Record::Triple { cpu, os: os.map(Bytes), abi: abi.map(Bytes) });
    }

    fn settle_triple(&mut self, cpu: Cpu) {
        if !self.triple_written {
            self.write_triple(cpu, None, None);
        }
    }

    /// Writes a record that does not depend on the current section.
    pub fn record(&mut self, record: &Record<'_>) {
        self.writer.record(record);
    }

    /// Reports what is still undefined, then writes the labels, the exports and the end.
    pub fn finish(&mut self, end: Span) -> Result {
        self.flush();
        self.finish_symbols();
        if self.failed() {
            return Err(Failed);
        }
        let cpu = self.need_cpu(end)?;
        self.settle_triple(cpu);
        if self.writer.finish() { Ok(()) } else { Err(self.error(end, Fault::Output)) }
    }
}
