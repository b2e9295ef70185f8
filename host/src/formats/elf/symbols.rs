//! A program's labels and exports, as ELF symbols.

use bas_core::link::{Meaning, Place};
use object::elf;

use super::Target;
use crate::link::Program;

pub struct Symbol<'a> {
    pub name: &'a [u8],
    /// The number of its section in the program, unless it is a plain number.
    pub section: Option<u32>,
    /// That number, or its offset in the section.
    pub value: u64,
    pub size: u64,
    pub kind: elf::SymbolType,
    pub is_global: bool,
}

impl Symbol<'_> {
    pub fn info(&self) -> elf::SymbolInfo {
        elf::SymbolInfo::new(if self.is_global { elf::STB_GLOBAL } else { elf::STB_LOCAL }, self.kind)
    }
}

/// The local symbols, then the global ones by address.
pub fn all<'a>(program: &Program<'a>, target: &Target) -> Vec<Symbol<'a>> {
    let plain = Symbol { name: b"", section: None, value: 0, size: 0, kind: elf::STT_NOTYPE, is_global: false };
    let code = (0..).zip(&program.sections).filter(|(_, section)| section.kind.is_executable() && section.size > 0);
    let mapping = code.filter_map(|(number, _)| Some(Symbol { name: target.mapping?, section: Some(number), ..plain }));
    let (mut locals, mut globals): (Vec<_>, Vec<_>) = (mapping.collect(), Vec::new());
    for symbol in program.linker.symbols() {
        // ELF has no modules, so a name that several of them export cannot be told apart.
        let is_global = symbol.export.is_some_and(|it| program.linker.exports(it, symbol.name).nth(1).is_none());
        let (section, value, kind) = match symbol.meaning {
            Meaning::Number(number) => (None, number.get() as u64, elf::STT_NOTYPE),
            Meaning::Place(Place { section, offset }) => {
                let is_code = program.sections[section as usize].kind.is_executable();
                let (bit, kind) = if is_code { (target.code_bit(), elf::STT_FUNC) } else { (0, elf::STT_OBJECT) };
                (Some(section), u64::from(offset) | bit, kind)
            }
        };
        let symbol = Symbol { name: symbol.name, section, value, size: 0, kind, is_global };
        if is_global { &mut globals } else { &mut locals }.push(symbol);
    }
    globals.sort_by_key(|symbol| (symbol.section, symbol.value));
    measure(&mut globals, program, target);
    locals.append(&mut globals);
    locals
}

/// Lets each symbol reach to the next, or to the end of its section, so that profilers and debuggers can name an
/// address.
fn measure(sorted: &mut [Symbol<'_>], program: &Program<'_>, target: &Target) {
    for symbols in sorted.chunk_by_mut(|one, other| one.section == other.section) {
        let Some(section) = symbols[0].section.map(|number| &program.sections[number as usize]) else { continue };
        let mut end = u64::from(section.size) + if section.kind.is_executable() { target.code_bit() } else { 0 };
        for aliases in symbols.chunk_by_mut(|one, other| one.value == other.value).rev() {
            aliases.iter_mut().for_each(|symbol| symbol.size = end - symbol.value);
            end = aliases[0].value;
        }
    }
}
