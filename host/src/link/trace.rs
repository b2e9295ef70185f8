//! Leads from the bytes of a linked program back to the lines of its sources.

use bas_core::link::Place;

use super::Program;
use crate::lines::Lines;
use crate::module::Module;
use crate::source::Source;

/// Adjacent bytes that come from one line. A line with only a label has none.
pub struct Stretch {
    pub module: usize,
    pub file: u16,
    pub line: u32,
    pub place: Place,
    pub length: u32,
    pub has_label: bool,
}

/// The stretches of a module that was assembled for a listing, in the order of assembly.
pub fn stretches(program: &Program<'_>, module: usize) -> Vec<Stretch> {
    let mut all: Vec<Stretch> = Vec::new();
    for placement in program.modules[module].assembly.iter().flat_map(|assembly| &assembly.placements) {
        let Some(place) = program.linker.locate(module, placement.section, placement.offset) else { continue };
        let (file, line, length) = (placement.span.file, placement.span.line, placement.length);
        let end = |last: &Stretch| Place { offset: last.place.offset + last.length, ..last.place };
        match all.last_mut() {
            Some(last) if (last.file, last.line, end(last)) == (file, line, place) => last.length += length,
            _ => all.push(Stretch { module, file, line, place, length, has_label: length == 0 }),
        }
    }
    all
}

/// The lines of each file of a module, by the numbers that spans have. A file that was not read as text has none.
pub fn texts(module: &Module) -> Vec<Lines> {
    let files = module.assembly.iter().flat_map(|assembly| &assembly.files);
    files.map(|file| if file.is_text() { Source::lines(file) } else { Lines::new(Vec::new()) }).collect()
}
