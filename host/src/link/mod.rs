//! Runs the core's linker, and holds its result for the formats to write.

mod entry;
pub mod finder;
pub mod trace;

use bas_core::Cpu;
use bas_core::link::{Error, Fault, Layout, Linker, Place, Report, Section};
use bas_core::object::Relocation;

use self::finder::Finder;
use crate::cli::LayoutOptions;
use crate::diagnostic::{Diagnostic, MOST_SHOWN, Result};
use crate::loan::Loan;
use crate::messages::{self, Wording};
use crate::module::Module;

/// The most bytes that a program may hold.
const MOST_BYTES: u64 = 1 << 30;

/// The most zeros and no-ops that a few bytes of source may call for, so that a stray `.skip`, alignment or address
/// fills neither memory nor disk.
pub const MOST_PADDING: u64 = 256 << 20;

/// For how many errors every symbol is searched for the one that was meant.
const MOST_SEARCHES: usize = 10;

/// Modules that are being linked.
pub struct Program<'a> {
    pub modules: &'a [Module],
    pub options: &'a LayoutOptions,
    pub cpu: Cpu,
    pub linker: Linker<'a>,
    /// The merged sections, by their numbers.
    pub sections: Vec<Section<'a>>,
    /// Their bytes, once they are [filled](Self::fill) in.
    pub contents: Vec<u8>,
    /// What its format doubts about it.
    pub warning: Option<Diagnostic>,
}

/// Joins the modules and resolves their imports, then lets `finish` lay the program out and write it. A `partial` link
/// may leave imports open.
pub fn link<T>(
    modules: &[Module],
    options: &LayoutOptions,
    partial: bool,
    finish: impl FnOnce(&mut Program<'_>) -> Result<T>,
) -> Result<T> {
    let length = modules.iter().map(|module| module.bytes.len() as u64 + 128).sum();
    let mut loan = Loan::new(length);
    loop {
        let (mut linker, mut errors) = (Linker::new(loan.memory()), Errors::default());
        match modules.iter().try_for_each(|module| linker.add(module.name(), module.object())) {
            Ok(()) => drop(linker.resolve(partial, &mut |error| errors.push(error))),
            Err(error) => errors.push(error),
        }
        if let Err(failure) = errors.check(modules, &linker) {
            let is_full = errors.first.iter().any(|error| matches!(error.fault, Fault::Full(_)));
            drop(linker);
            loan = loan.larger(length).filter(|_| is_full).ok_or(failure)?;
            continue;
        }
        let cpu = linker.cpu().ok_or_else(|| Wording::new("there is nothing to link"))?;
        let mut program =
            Program { modules, options, cpu, linker, sections: Vec::new(), contents: Vec::new(), warning: None };
        program.place()?;
        return finish(&mut program);
    }
}

#[derive(Default)]
struct Errors<'a> {
    first: Vec<Error<'a>>,
    count: usize,
}

impl<'a> Errors<'a> {
    fn push(&mut self, error: Error<'a>) {
        self.count += 1;
        if self.count <= MOST_SHOWN {
            self.first.push(error);
        }
    }

    fn check(&self, modules: &[Module], linker: &Linker<'a>) -> Result {
        let mut all = Vec::new();
        for errors in self.first.chunk_by(|one, other| one.object == other.object) {
            let mut finder = Finder::new(&modules[errors[0].object]);
            for error in errors {
                let wording = messages::link::word(error, modules, linker, &finder, all.len() < MOST_SEARCHES);
                all.push(Diagnostic { excerpt: finder.excerpt(&error.fault), ..Diagnostic::error(wording) });
            }
        }
        if self.count > MOST_SHOWN {
            let cause = format!("the link has {} errors; only {MOST_SHOWN} are shown", self.count);
            all.push(Diagnostic::error(Wording::new(cause)));
        }
        if all.is_empty() { Ok(()) } else { Err(all.into()) }
    }
}

impl<'a> Program<'a> {
    /// Runs a step of the linker that reports errors.
    pub fn step<R>(&mut self, step: impl FnOnce(&mut Linker<'a>, &mut [u8], Report<'_, 'a>) -> R) -> Result {
        let mut errors = Errors::default();
        step(&mut self.linker, &mut self.contents, &mut |error| errors.push(error));
        self.sections = self.linker.sections().copied().collect();
        errors.check(self.modules, &self.linker)
    }

    fn place(&mut self) -> Result {
        let (options, mut missing) = (self.options, None);
        self.step(|linker, _, report| {
            for (name, address) in &options.places {
                if linker.place(name.as_bytes(), *address).map_err(&mut *report) == Ok(false) {
                    missing = Some(name);
                }
            }
        })?;
        missing.map_or(Ok(()), |name| Err(messages::link::no_section(name, &self.sections).into()))
    }

    /// Gives each section an address. `--base` overrides that of `layout`.
    pub fn lay_out(&mut self, mut layout: Layout) -> Result {
        layout.base = self.options.base.unwrap_or(layout.base);
        let unplaced: Vec<_> = self.sections.iter().map(|section| section.address.is_none()).collect();
        self.step(|linker, _, report| linker.lay_out(&layout, report))?;
        // Padding before the first section would move an image away from where the user means to load it.
        let filled = self.sections.iter().zip(unplaced).filter(|(section, _)| section.size > 0);
        let first = filled.filter(|(section, _)| address(section) >= layout.base).min_by_key(|(it, _)| it.address);
        match (first, self.options.base) {
            (Some((section, true)), Some(base))
                if address(section) != base && address(section) - base < 1 << section.align =>
            {
                Err(messages::link::misaligned(section, base).into())
            }
            _ => Ok(()),
        }
    }

    /// Makes room for the contents.
    pub fn allocate(&mut self) -> Result {
        let size = self.linker.contents_size();
        let given: u64 = self.modules.iter().map(|module| module.bytes.len() as u64).sum();
        let largest = self.loaded().max_by_key(|section| section.size);
        if let Some(largest) = largest.filter(|_| size > given + MOST_PADDING && size <= MOST_BYTES) {
            return Err(messages::link::too_empty(size - given, largest).into());
        }
        // Asking for zeros cannot fail gracefully, but it leaves the pages untouched, so the asking is done twice.
        let mut probe = Vec::<u8>::new();
        let is_possible = size <= MOST_BYTES && probe.try_reserve_exact(size as usize).is_ok();
        drop(std::hint::black_box(probe));
        if let Some(largest) = largest.filter(|_| !is_possible) {
            return Err(messages::link::too_big(size, MOST_BYTES, largest).into());
        }
        self.contents = vec![0; size as usize];
        Ok(())
    }

    /// Writes the contents. `keep` tells whether the output can express a relocation that stays open.
    pub fn fill(&mut self, keep: &mut dyn FnMut(&Relocation) -> bool) -> Result {
        self.allocate()?;
        self.step(|linker, contents, report| linker.write(contents, keep, report))
    }

    /// Lays the program out from `base` and writes its contents.
    pub fn complete(&mut self, base: u64) -> Result {
        let mut layout = Layout::default();
        layout.base = base;
        self.lay_out(layout)?;
        self.fill(&mut |_| false)
    }

    /// The sections that put bytes in an image, by address.
    pub fn loaded(&self) -> impl Iterator<Item = &Section<'a>> + Clone {
        let mut loaded: Vec<_> = self.sections.iter().filter(|it| it.size > 0 && it.kind.has_bytes()).collect();
        loaded.sort_by_key(|section| section.address);
        loaded.into_iter()
    }

    /// The bytes of a section, which are none if its type only reserves room.
    pub fn bytes(&self, section: &Section<'_>) -> &[u8] {
        let size = if section.kind.has_bytes() { section.size as usize } else { 0 };
        &self.contents[section.start as usize..][..size]
    }

    /// The address of a place, which on the Game Boy has the bank above bit 15.
    pub fn address(&self, place: Place) -> u64 {
        address(&self.sections[place.section as usize]).wrapping_add(place.offset.into())
    }

    /// How many hexadecimal digits the addresses need.
    pub fn address_digits(&self) -> usize {
        let last =
            self.sections.iter().map(|it| address(it).saturating_add(u64::from(it.size).saturating_sub(1))).max();
        (last.unwrap_or(0).max(0xFFFF).ilog(16) as usize + 1).next_multiple_of(2)
    }
}

/// The address of a section. In a partial link, one that has none counts from 0.
pub fn address(section: &Section<'_>) -> u64 {
    section.address.unwrap_or(0)
}
