//! Matches each import with an export.

use super::{Binding, Fault, Linker, Meaning, Report, Verdict};
use crate::Failed;
use crate::memory::NONE;
use crate::object::{Bytes, Import};

impl<'a> Linker<'a> {
    /// Binds the imports, once every object has been added. In a `partial` link, those that nothing exports stay
    /// [open](Self::open_imports); otherwise they are errors, even if they are not used.
    pub fn resolve(&mut self, partial: bool, report: Report<'_, 'a>) -> Result<(), Failed> {
        let mut verdict = Verdict::new(report);
        for object in 0..self.modules.len() {
            let Some(&module) = self.modules.get(object) else { continue };
            for index in module.imports.0..module.imports.1 {
                let Some(need) = self.needs.at(index) else { continue };
                let import = Import { abi: need.import.abi.or(module.abi), ..need.import };
                let binding = match self.search(&import) {
                    Ok(Some(meaning)) => Ok(Binding::Export(meaning)),
                    Ok(None) if partial => self.leave_open(import).map(Binding::Open),
                    Ok(None) => Err(Fault::Undefined(import)),
                    Err(fault) => Err(fault),
                };
                match (binding, self.needs.at_mut(index)) {
                    (Ok(binding), Some(need)) => need.binding = binding,
                    (binding, _) => verdict.fail(object, binding.err().unwrap_or(Fault::Corrupt)),
                }
            }
        }
        self.pack_contents();
        verdict.result
    }

    /// The imports that a partial link leaves open, in the order of their numbers.
    pub fn open_imports(&self) -> impl Iterator<Item = &Import<'a>> {
        (0..self.open.end()).filter_map(|index| self.open.get(index)).map(|(import, _)| import)
    }

    /// The one export that suits the import's module and ABI. Where either side names no ABI, any suits.
    fn search(&self, import: &Import<'a>) -> Result<Option<Meaning>, Fault<'a>> {
        let mut found = self.exports(import.linkage, import.name.0).filter(|export| {
            self.modules.get(export.object).is_some_and(|module| {
                import.module.is_none_or(|name| name == Bytes(module.name))
                    && import.abi.zip(module.abi).is_none_or(|(wanted, abi)| wanted == abi)
            })
        });
        match (found.next(), found.next()) {
            (Some(later), Some(earlier)) => Err(Fault::Ambiguous(*import, [earlier.object, later.object])),
            (only, _) => Ok(only.map(|export| export.meaning)),
        }
    }

    /// The number of the import in the output, where it comes once however many objects have it.
    fn leave_open(&mut self, import: Import<'a>) -> Result<u32, Fault<'a>> {
        let (scope, name) = (import.linkage.scope(), import.name.0);
        let latest = self.open.find(scope, name).unwrap_or(NONE);
        let mut index = latest;
        while let Some(&(other, older)) = self.open.get(index) {
            if other == import {
                return Ok(index.into());
            }
            index = older;
        }
        Ok(self.open.push(scope, name, (import, latest))?.into())
    }

    /// Gives each section that has bytes its range of the contents, with no gaps.
    fn pack_contents(&mut self) {
        let mut start = 0;
        for index in 0..self.sections.end() {
            if let Some(section) = self.sections.get_mut(index) {
                section.start = start;
                start = section.end();
            }
        }
    }
}
