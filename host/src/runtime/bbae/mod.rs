//! What a program with BBAE in it needs in place of a C library: the code that calls `main`, and `exit`.

use bas_core::Cpu;
use bas_core::dialect::bbae::MARKER_SECTION;
use bas_core::object::{Bytes, Linkage, Record};

use crate::cli::LayoutOptions;
use crate::diagnostic::Result;
use crate::formats::Format;
use crate::messages::Wording;
use crate::module::Module;
use crate::source::Source;

const ENTRY: &str = "__bbae_start";

/// What the modules of a link have and lack.
#[derive(Default)]
struct Survey {
    compiled: usize,
    initializers: usize,
    has_main: bool,
    /// A label `start` that BBAE defines is just a function, if there is a `main`.
    has_compiled_start: bool,
    has_start: bool,
    has_exit: bool,
    calls_exit: bool,
}

impl Survey {
    fn add(&mut self, module: &Module) {
        let (mut sections, mut start) = (Vec::new(), None);
        for record in module.records() {
            let name_of = |section: u32| sections.get(section as usize).copied();
            match record {
                Record::Triple { cpu, .. } if cpu != Cpu::X86_64 => return,
                Record::Section { name, .. } => sections.push(name.unwrap_or_default().0),
                Record::Relocation(it) if name_of(it.section) == Some(b".init_array") => self.initializers += 1,
                Record::Import(import) => self.calls_exit |= import.name.0 == b"exit",
                Record::Export { linkage: Linkage::Label, name: Bytes(name), section, .. } => match name {
                    // A global or a static is no code to run, whatever its name.
                    b"main" | b"start" if matches!(section.and_then(name_of), Some(b".bss" | b".rodata")) => {}
                    b"main" => self.has_main = true,
                    b"exit" => self.has_exit = true,
                    b"start" => start = Some(section.and_then(name_of)),
                    _ => {}
                },
                _ => {}
            }
        }
        let is_compiled = sections.contains(&MARKER_SECTION);
        self.compiled += usize::from(is_compiled);
        match start {
            Some(Some(b".text")) if is_compiled => self.has_compiled_start = true,
            Some(_) => self.has_start = true,
            None => {}
        }
    }
}

fn assemble(name: &str, text: &str) -> Result<Module> {
    super::assemble(&Source::memory(name, text), Cpu::X86_64)
}

/// Adds the modules that the program lacks. One that has its own entry point keeps it.
pub fn complete(modules: &mut Vec<Module>, format: Format, layout: &mut LayoutOptions) -> Result {
    let mut survey = Survey::default();
    // Looking for the marker's name is far quicker than reading the records, and most links have none.
    let may_be_compiled = |module: &Module| memchr::memmem::find(&module.bytes, MARKER_SECTION).is_some();
    if !format.is_partial() && modules.iter().any(may_be_compiled) {
        modules.iter().for_each(|module| survey.add(module));
    }
    if survey.compiled == 0 {
        return Ok(());
    }
    if matches!(format, Format::Elf | Format::Hex0) && layout.entry.is_none() && !survey.has_start {
        if survey.has_main {
            let text = format!(".const initializers ${}\n{}", survey.initializers, include_str!("start.bas"));
            modules.push(assemble("bbae-start.bas", &text)?);
            layout.entry = Some(ENTRY.into());
        } else if survey.compiled == modules.len() && !survey.has_compiled_start {
            let fix = "define `func main` without `!private`, or build an object for `cc` with `-o NAME.o`";
            return Err(Wording::new("the program has no `main`").fix(fix).into());
        }
    }
    if survey.calls_exit && !survey.has_exit {
        modules.push(assemble("bbae-exit.bas", include_str!("exit.bas"))?);
    }
    Ok(())
}
