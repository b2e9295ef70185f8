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
#[cfg(not(target_os = "none"))]
pub(crate) use express::Reach;
pub(crate) use sections::SectionSpec;
pub(crate) use site::Site;
pub(crate) use symbols::SymbolId;

use crate::error::{Error, Failed, Fault, Filling, Misfit, Span, Store};
use crate::memory::{Arena, Table};
use crate::names::Names;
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
struct Reporter<'a> {
    observer: &'a mut dyn Observer,
    failed: bool,
    /// After an error that ends the run, whatever follows from it is noise.
    halted: bool,
}

impl Reporter<'_> {
    #[cold]
    fn report(&mut self, span: Span, fault: Fault, subject: &[u8]) -> Failed {
        self.tell(&Error { span, fault, filling: None }, subject)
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

pub(crate) struct Emitter<'a> {
    writer: Writer<'a>,
    reporter: Reporter<'a>,
    listing: bool,
    cpu: Option<Cpu>,
    triple_written: bool,
    /// The file that the dialect waits for, whose name is in `requested`.
    request: Option<(Wanted, Span)>,
    requested: Table<'a, u8>,
    sections: sections::Sections<'a>,
    pending: data::Pending,
    symbols: symbols::Symbols<'a>,
    exports: Names<'a, (SymbolId, Span)>,
    fixups: fixups::Fixups<'a>,
}

impl<'a> Emitter<'a> {
    pub fn new(
        options: &Options,
        mut arena: Arena<'a>,
        output: &'a mut dyn Output,
        observer: &'a mut dyn Observer,
    ) -> Self {
        // BBAE has six sections of its own, and exports every symbol that is not private.
        let mut small =
            if options.dialect == crate::Dialect::Bbae { arena.share_or(5, 768) } else { arena.share_or(3, 640) };
        Self {
            writer: Writer::new(output),
            reporter: Reporter { observer, failed: false, halted: false },
            listing: options.listing,
            cpu: options.cpu,
            triple_written: false,
            request: None,
            requested: small.share(2).table(Store::Text),
            sections: sections::Sections::new(small.share(6), options.dialect),
            exports: Names::new(small, Store::Exports),
            pending: data::Pending::new(),
            fixups: fixups::Fixups::new(arena.share_or(5, 1216)),
            symbols: symbols::Symbols::new(arena),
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
    #[cold]
    pub fn error_in(&mut self, span: Span, fault: Fault, filling: &Filling) -> Failed {
        let filling = fault.misfit().is_some_and(Misfit::has_filling).then_some(*filling);
        self.reporter.tell(&Error { span, fault, filling }, &[])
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
        self.halted() || self.request.is_some()
    }

    /// Asks the caller for a file.
    pub fn request(&mut self, wanted: Wanted, name: &[u8], span: Span) -> Result {
        self.requested.clear();
        self.requested.extend(name).blame(span, self)?;
        self.request = Some((wanted, span));
        Ok(())
    }

    /// The request that waits for an answer, and the name in it.
    pub fn open_request(&self) -> Option<(Wanted, Span, &[u8])> {
        self.request.filter(|_| !self.halted()).map(|(wanted, span)| (wanted, span, &*self.requested))
    }

    /// Ends the request. A `refusal` is reported against it.
    pub fn answer(&mut self, refusal: Option<Fault>) -> Option<(Wanted, Span)> {
        let (wanted, span) = self.request.take()?;
        if let Some(fault) = refusal {
            self.reporter.report(span, fault, &self.requested);
        }
        Some((wanted, span))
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
        self.triple_written = true;
        self.record(&Record::Triple { cpu, os: os.map(Bytes), abi: abi.map(Bytes) });
        Ok(())
    }

    fn settle_triple(&mut self, span: Span) -> Result {
        if self.triple_written { Ok(()) } else { self.triple(None, None, span) }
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
        self.settle_triple(end)?;
        if self.writer.finish() { Ok(()) } else { Err(self.error(end, Fault::Output)) }
    }
}
