//! What a Gold program needs beside its own units: the BASIC line that starts it, the run-time routines that it
//! imports, and the `c64` unit.

use std::collections::HashSet;

use bas_core::dialect::gold::MAX_PROGRAM;
use bas_core::object::{Bytes, Record};
use bas_core::{Cpu, Span};

use crate::cli::LayoutOptions;
use crate::diagnostic::{Diagnostic, Excerpt, Failure, Result};
use crate::formats::{BASIC_START, Format};
use crate::gold::built_in;
use crate::messages::Wording;
use crate::module::Module;
use crate::source::Source;
use crate::text::{printable, shown};

/// The length of the BASIC program in `basic.rym`.
const BASIC_LENGTH: u64 = 13;

/// How the signature of a function with no parameters and no result starts.
const PLAIN_FUNCTION: &str = "f+v>";

/// Lists routines by the labels that they export. One that imports another comes before it.
macro_rules! routines {
    ($($name:literal)*) => { &[$((concat!("_", $name), include_str!(concat!($name, ".bas")))),*] };
}
const ROUTINES: &[(&str, &str)] = routines! {
    "multiply8" "multiply16" "multiply32" "signed16" "signed32" "divide8" "divide16" "divide32" "copy" "call"
};

/// The names that the modules import, or else the modules that they name for it.
fn imports(modules: &[Module]) -> HashSet<Vec<u8>> {
    let wanted = modules.iter().flat_map(Module::records).filter_map(|record| match record {
        Record::Import(import) => Some(import.module.unwrap_or(import.name).0.to_vec()),
        _ => None,
    });
    wanted.collect()
}

fn exports(modules: &[Module], label: &str) -> bool {
    let is_it = |record| matches!(record, Record::Export { name, .. } if name.0 == label.as_bytes());
    modules.iter().flat_map(Module::records).any(is_it)
}

fn assemble(name: &str, text: &str) -> Result<Module> {
    let source = Source::memory(format!("<built-in>/{name}.bas"), format!("{}{text}", include_str!("scratch.bas")));
    compile(&source)
}

fn compile(source: &Source) -> Result<Module> {
    super::assemble(source, Cpu::Mos6502)
}

/// Adds the modules that a program with Gold in it lacks. One that has its own entry point keeps it.
pub fn complete(modules: &mut Vec<Module>, format: Format, layout: &mut LayoutOptions) -> Result {
    let is_6502 = |module: &Module| matches!(module.records().next(), Some(Record::Triple { cpu: Cpu::Mos6502, .. }));
    let is_gold =
        |module: &Module| is_6502(module) && module.records().any(|record| matches!(record, Record::Signature { .. }));
    if format.is_partial() || !modules.iter().any(|module| is_gold(module) || has_gold_source(module)) {
        return Ok(());
    }
    let mut wanted = imports(modules);
    let lacking = wanted.iter().filter(|name| !modules.iter().any(|module| module.name() == *name));
    for source in lacking.filter_map(|name| built_in(name)).collect::<Vec<_>>() {
        modules.push(compile(&source)?);
    }
    wanted.extend(imports(modules));
    for (name, text) in ROUTINES {
        if wanted.contains(name.as_bytes()) && !exports(modules, name) {
            modules.push(assemble(name, text)?);
            wanted.extend(imports(&modules[modules.len() - 1..]));
        }
    }
    let base = *layout.base.get_or_insert(BASIC_START);
    if layout.entry.is_some() || has_own_start(modules) {
        return Ok(());
    }
    let root = find_main(modules)?;
    modules.splice(0..0, start(&modules[root], base)?);
    layout.entry = Some("_start".into());
    if base == BASIC_START && layout.places.is_empty() { check_size(modules, &modules[root + 2]) } else { Ok(()) }
}

/// A unit with nothing in it has no signature to be known by.
fn has_gold_source(module: &Module) -> bool {
    module.assembly.as_ref().is_some_and(|assembly| assembly.dialect == bas_core::Dialect::Gold)
}

fn signature<'m>(module: &'m Module, export: &str) -> Option<&'m [u8]> {
    module.records().find_map(|record| match record {
        Record::Signature { name: Bytes(name), signature } if name == export.as_bytes() => Some(signature.0),
        _ => None,
    })
}

/// A `start` that Gold defines is just a name.
fn has_own_start(modules: &[Module]) -> bool {
    modules.iter().any(|module| exports(std::slice::from_ref(module), "start") && signature(module, "start").is_none())
}

/// The index of the first unit that has a `main`.
fn find_main(modules: &[Module]) -> Result<usize> {
    let mut mains = modules.iter().enumerate().filter_map(|(index, module)| Some((index, signature(module, "main")?)));
    let Some((index, signature)) = mains.next() else {
        let fix = "define `fun main()`, or compile the unit alone with `bas asm`";
        return Err(at_main(&modules[0], Wording::new("the program has no `main`").fix(fix)));
    };
    match signature.strip_prefix(PLAIN_FUNCTION.as_bytes()) {
        Some([b'0'..=b'9', ..]) => Ok(index),
        _ => {
            let wording = Wording::new("`main` must be a function with no parameters and no result");
            Err(at_main(&modules[index], wording.fix("write `fun main()`")))
        }
    }
}

/// The BASIC line, and the code after it that calls `main`.
fn start(root: &Module, base: u64) -> Result<[Module; 2]> {
    let module: String = root.name().iter().map(|byte| format!("\\x{byte:02x}")).collect();
    let address = format!("{:5}", (base.min(0xFFFF) + BASIC_LENGTH).next_multiple_of(2));
    let line = Source::memory("<built-in>/_basic.rym", include_str!("basic.rym").replace("{address}", &address));
    Ok([compile(&line)?, assemble("_start", &include_str!("start.bas").replace("{module}", &module))?])
}

/// Each unit has been checked alone, but all of them must fit together.
fn check_size(modules: &[Module], root: &Module) -> Result {
    let size = |module: &Module| -> u64 {
        let mut is_placed = Vec::new();
        let mut counts = false;
        let lengths = module.records().map(|record| {
            match record {
                Record::Section { address, .. } => {
                    is_placed.push(address.is_some());
                    counts = address.is_none();
                }
                Record::Resume(section) => counts = is_placed.get(section as usize) == Some(&false),
                Record::Data(bytes) if counts => return bytes.0.len() as u64,
                Record::Skip(count) if counts => return count.into(),
                Record::Fill { times, pattern } if counts => return u64::from(times) * pattern.0.len() as u64,
                _ => {}
            }
            0
        });
        lengths.sum()
    };
    let total: u64 = modules.iter().map(size).sum();
    let Some(largest) = modules.iter().max_by_key(|module| size(module)).filter(|_| total > MAX_PROGRAM.into()) else {
        return Ok(());
    };
    let cause = format!("the program is too large for memory: it takes {total} bytes, and {MAX_PROGRAM} are free");
    let fix = format!(
        "`{}` takes the most, {}; `mem.as-constant-array` can put an array at 0xc000",
        printable(largest.name()),
        size(largest)
    );
    Err(at_main(root, Wording::new(cause).fix(fix)))
}

/// An error about a whole program, shown at the `main` of its source, or else at the first line.
fn at_main(module: &Module, wording: Wording) -> Failure {
    let Some(source) = module.assembly.iter().flat_map(|assembly| &assembly.files).next() else {
        return Wording { cause: format!("`{}`: {}", shown(&module.path), wording.cause), ..wording }.into();
    };
    let lines = source.lines();
    let column = |line| lines.get(line).windows(5).position(|text| text == b" main").map(|at| (line, at as u32 + 2, 4));
    let (line, column, length) = (1..=lines.count()).find_map(column).unwrap_or((1, 1, 1));
    let excerpt = Excerpt::new(&source.path, Span { file: 0, line, column, length }, lines.get(line));
    vec![Diagnostic { excerpt: Some(excerpt), ..Diagnostic::error(wording) }].into()
}
