//! Where a program starts.

use bas_core::link::Meaning;
use bas_core::object::Linkage;

use super::{Program, address};
use crate::diagnostic::{Diagnostic, Result};
use crate::messages;
use crate::text::printable;

/// The label at which a program starts, unless `--entry` names another.
const START: &str = "start";

impl Program<'_> {
    /// `--entry`, else the exported label `start`, else the first code.
    pub fn entry(&self) -> Result<Option<u64>> {
        let name = self.options.entry.as_deref().unwrap_or(START);
        let mut found = self.linker.exports(Linkage::Label, name.as_bytes());
        match (found.next(), found.next()) {
            (Some(later), Some(earlier)) => {
                Err(messages::link::two_entries(name, [earlier, later].map(|it| &self.modules[it.object])).into())
            }
            (Some(symbol), None) => Ok(Some(match symbol.meaning {
                Meaning::Place(place) => self.address(place),
                Meaning::Number(number) => number.get() as u64,
            })),
            _ if self.options.entry.is_some() => Err(messages::link::no_entry(&printable(name), &self.linker).into()),
            _ => Ok(self.sections.iter().find(|it| it.size > 0 && it.kind.is_executable()).map(address)),
        }
    }

    /// A warning if the program starts at its first code, though a label elsewhere was surely meant.
    pub fn missed_entry(&self) -> Option<Diagnostic> {
        // Looking for the name is far quicker than reading the records.
        let mentions = |bytes| memchr::memmem::find(bytes, START.as_bytes()).is_some();
        if self.options.entry.is_some()
            || self.linker.exports(Linkage::Label, START.as_bytes()).next().is_some()
            || !self.modules.iter().any(|module| mentions(&module.bytes))
        {
            return None;
        }
        let meant =
            self.linker.symbols().find(|it| it.name.strip_prefix(b"_").unwrap_or(it.name) == START.as_bytes())?;
        let Meaning::Place(place) = meant.meaning else { return None };
        let is_code = self.sections[place.section as usize].kind.is_executable();
        let is_missed = is_code && self.entry().ok()?? != self.address(place);
        is_missed.then(|| Diagnostic::warning(messages::link::missed_entry(&meant)))
    }
}
