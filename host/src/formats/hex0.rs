//! A stripped ELF executable as the text that stage0's `hex0` reads: each line's bytes, with the line as a comment.
//!
//! Outside comments the text holds only hexadecimal pairs, blanks and line feeds, and it names no folder.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use super::{Image, elf};
use crate::diagnostic::Result;
use crate::lines::Lines;
use crate::link::trace::{self, Stretch};
use crate::link::{Program, address};
use crate::messages::Wording;
use crate::text::{hex, printable};

/// The most bytes on a line, which is enough for any instruction.
const ROW: usize = 16;

/// Where comments start.
const COLUMN: usize = 30;

/// Nobody audits more than this, and its text takes many times the room.
const MOST_BYTES: u64 = 16 << 20;

pub fn hex0(program: &mut Program<'_>) -> Result<Image> {
    let image = elf::executable(program, true)?;
    if image.length() > MOST_BYTES {
        return Err(Wording::new(format!("hex0 holds at most 16 MiB, and this program has {}", image.length())).into());
    }
    let bytes = image.to_vec(&program.contents);
    let mut text = Text { out: String::new(), bytes: &bytes, done: 0 };
    text.headers();
    let mut quoter = Quoter::new(program);
    let mut stretches: Vec<_> = (0..program.modules.len()).flat_map(|it| trace::stretches(program, it)).collect();
    stretches.sort_by_key(|stretch| (stretch.place, stretch.module));
    let by_section: HashMap<_, _> = (stretches.chunk_by(|one, other| one.place.section == other.place.section))
        .map(|own| (&program.sections[own[0].place.section as usize], own))
        .filter_map(|(section, own)| (section.size > 0).then_some((address(section), own)))
        .collect();
    let offsets = image.section_offsets();
    for (section, &offset) in program.loaded().zip(offsets) {
        text.up_to(offset, "padding");
        let (name, kind, start) = (printable(section.name), section.kind.name(), address(section));
        let _ = writeln!(text.out, "\n## section \"{name}\", type {kind}, at {start:#x}");
        for stretch in by_section.get(&start).copied().unwrap_or_default() {
            let start = offset + stretch.place.offset as usize;
            text.up_to(start, "");
            let mut line = quoter.quote(stretch, &mut text.out);
            if stretch.has_label {
                line = format!("{}  (at {:#x})", line.trim_end(), program.address(stretch.place));
            }
            text.rows(start + stretch.length as usize, &line);
        }
        text.up_to(offset + section.size as usize, "");
    }
    Ok(text.out.into_bytes().into())
}

struct Text<'a> {
    out: String,
    bytes: &'a [u8],
    /// How many of the bytes are in the text.
    done: usize,
}

/// The fields of an ELF file header and of a program header: the name, and the size in a 32-bit and a 64-bit file.
type Fields = &'static [(&'static str, [usize; 2])];

const FILE_HEADER: Fields = &[
    ("magic number", [4, 4]),
    ("class, byte order, version, ABI", [4, 4]),
    ("unused", [8, 8]),
    ("type: executable", [2, 2]),
    ("machine", [2, 2]),
    ("version", [4, 4]),
    ("entry point", [4, 8]),
    ("offset of the program headers", [4, 8]),
    ("no section headers", [4, 8]),
    ("flags", [4, 4]),
    ("size of this header", [2, 2]),
    ("size of a program header", [2, 2]),
    ("number of program headers", [2, 2]),
    ("no sections", [6, 6]),
];

const PROGRAM_HEADER: Fields = &[
    ("type: 1 to load, else the stack", [4, 4]),
    ("permissions: 4 read, 2 write, 1 run", [0, 4]),
    ("offset in the file", [4, 8]),
    ("address", [4, 8]),
    ("physical address", [4, 8]),
    ("size in the file", [4, 8]),
    ("size in memory", [4, 8]),
    ("permissions: 4 read, 2 write, 1 run", [4, 0]),
    ("alignment", [4, 8]),
];

impl Text<'_> {
    fn headers(&mut self) {
        self.fields("## ELF header", FILE_HEADER);
        let count = &self.bytes[self.done - 8..];
        for _ in 0..u16::from_le_bytes([count[0], count[1]]) {
            self.fields("\n## program header", PROGRAM_HEADER);
        }
    }

    fn fields(&mut self, title: &str, fields: Fields) {
        let _ = writeln!(self.out, "{title}");
        let class = usize::from(self.bytes[4] == 2);
        fields.iter().for_each(|(name, sizes)| self.up_to(self.done + sizes[class], name));
    }

    /// Writes the bytes up to `end`, if there are any.
    fn up_to(&mut self, end: usize, comment: &str) {
        if end > self.done {
            self.rows(end, comment);
        }
    }

    /// Writes the bytes up to `end`, with a comment beside the first of them or else alone.
    fn rows(&mut self, end: usize, comment: &str) {
        let end = end.max(self.done);
        let mut rows = self.bytes[self.done..end].chunks(ROW).map(|row| hex(row, " ").to_uppercase());
        row(&mut self.out, &rows.next().unwrap_or_default(), comment);
        rows.for_each(|bytes| row(&mut self.out, &bytes, ""));
        self.done = end;
    }
}

fn row(out: &mut String, bytes: &str, comment: &str) {
    let _ = match comment.trim_end() {
        "" => writeln!(out, "{bytes}"),
        comment => writeln!(out, "{bytes:width$} # {comment}", width = COLUMN - 1),
    };
}

/// Gives the text of source lines.
struct Quoter {
    /// Of each file of each module.
    lines: Vec<Vec<Lines>>,
    /// The module, file and number of each line that has bytes or a label, or has been written.
    taken: HashSet<(usize, u16, u32)>,
}

impl Quoter {
    fn new(program: &Program<'_>) -> Self {
        let (mut lines, mut taken) = (Vec::new(), HashSet::new());
        for (number, module) in program.modules.iter().enumerate() {
            lines.push(trace::texts(module));
            taken.extend(trace::stretches(program, number).iter().map(|it| (number, it.file, it.line)));
        }
        Self { lines, taken }
    }

    /// The line of a stretch. The comments and directives that lead up to it go to `out` first.
    fn quote(&mut self, &Stretch { module, file, line, .. }: &Stretch, out: &mut String) -> String {
        let Some(lines) = self.lines[module].get(usize::from(file)) else { return String::new() };
        let first = (1..line).rev().take_while(|&number| self.taken.insert((module, file, number))).last();
        (first.unwrap_or(line)..line).for_each(|number| row(out, "", &printable(lines.get(number))));
        printable(lines.get(line))
    }
}
