//! Finds what a fault of the link is about: names in the object and, if its source is at hand, the line.

use bas_core::Placement;
use bas_core::link::Fault;
use bas_core::object::{Base, Import, Record, Relocation};

use super::trace;
use crate::diagnostic::Excerpt;
use crate::lines::Lines;
use crate::module::Module;
use crate::text::{printable, shown};

pub struct Finder<'a> {
    module: &'a Module,
    sections: Vec<&'a [u8]>,
    /// Each with the section and offset of its first use.
    imports: Vec<(Import<'a>, Option<(u32, u32)>)>,
    /// The section, offset and name of each.
    labels: Vec<(u32, i128, &'a [u8])>,
    source: Option<(Vec<Placement>, Vec<Lines>)>,
}

impl<'a> Finder<'a> {
    pub fn new(module: &'a Module) -> Self {
        let (mut sections, mut imports, mut labels) = (Vec::new(), Vec::new(), Vec::new());
        for record in module.records() {
            match record {
                Record::Section { name, .. } => sections.push(name.map_or(module.name(), |name| name.0)),
                Record::Import(import) => imports.push((import, None)),
                Record::Label { name, section, offset } => labels.push((section, offset.into(), name.0)),
                Record::Relocation(Relocation { section, offset, expr, .. }) => {
                    for base in [expr.left, expr.right] {
                        if let Base::Import(number) = base
                            && let Some((_, first @ None)) = imports.get_mut(number as usize)
                        {
                            *first = Some((section, offset));
                        }
                    }
                }
                _ => {}
            }
        }
        Self { module, sections, imports, labels, source: None }
    }

    /// Says what a relocation refers to, and where it is.
    pub fn describe(&self, &Relocation { section, offset, expr, .. }: &Relocation) -> String {
        let name = |base, offset| match base {
            Base::Section(section) => Some(self.place(section, offset)),
            Base::Import(number) => self.imports.get(number as usize).map(|it| format!("`{}`", printable(it.0.name.0))),
            _ => None,
        };
        let target = match (name(expr.left, expr.number.get()), name(expr.right, 0)) {
            (Some(left), Some(_)) if matches!(expr.right, Base::Section(_)) => format!("{left} and another place"),
            (Some(left), Some(right)) => format!("{left} and {right}"),
            (left, right) => left.or(right).unwrap_or("an address".into()),
        };
        format!("the reference to {target} at {} in `{}`", self.place(section, offset.into()), shown(&self.module.path))
    }

    /// The imports among a relocation's operands.
    pub fn imports(&self, relocation: &Relocation) -> impl Iterator<Item = &Import<'a>> {
        [relocation.expr.left, relocation.expr.right].into_iter().filter_map(|base| match base {
            Base::Import(number) => self.imports.get(number as usize).map(|(import, _)| import),
            _ => None,
        })
    }

    /// A place, by the last label before it.
    fn place(&self, section: u32, offset: i128) -> String {
        let before = self.labels.iter().filter(|label| label.0 == section && label.1 <= offset);
        let section = printable(self.sections.get(section as usize).copied().unwrap_or_default());
        match before.max_by_key(|label| label.1) {
            Some(&(_, start, name)) if start == offset => format!("`{}`", printable(name)),
            Some(&(_, start, name)) => format!("`{}`+{}", printable(name), offset - start),
            None => format!("offset {offset} of section `{section}`"),
        }
    }

    /// The instruction or datum that has the fault.
    pub fn excerpt(&mut self, fault: &Fault<'_>) -> Option<Excerpt> {
        let (section, offset) = match fault {
            Fault::Misfit(relocation, ..) | Fault::Inexpressible(relocation) => (relocation.section, relocation.offset),
            Fault::Undefined(import) | Fault::Ambiguous(import, _) => {
                let key =
                    |it: &Import<'_>| (it.linkage, it.name, it.module) == (import.linkage, import.name, import.module);
                self.imports.iter().find(|(own, _)| key(own))?.1?
            }
            _ => return None,
        };
        let assembly = self.module.assembly.as_ref()?;
        let (placements, texts) = self.source.get_or_insert_with(|| (assembly.retrace(), trace::texts(self.module)));
        let span = placements.iter().find(|it| (it.section, it.offset) == (section, offset) && it.length > 0)?.span;
        let file = usize::from(span.file);
        (span.line > 0).then_some(Excerpt::new(&assembly.files.get(file)?.path, span, texts.get(file)?.get(span.line)))
    }
}
