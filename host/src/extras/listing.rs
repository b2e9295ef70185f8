//! `--listing`: each source line with its address and bytes.

use std::io::{self, Write};

use crate::link::Program;
use crate::link::trace::{self, Stretch};
use crate::text::{hex, printable, shown};

/// How many bytes are in a row.
const ROW: usize = 8;

/// How many rows a stretch may take, so that an included file or a `.skip` does not bury the rest.
const MOST_ROWS: usize = 32;

pub fn write(program: &Program<'_>, out: &mut impl Write) -> io::Result<()> {
    for (number, module) in program.modules.iter().enumerate() {
        let mut stretches = trace::stretches(program, number);
        stretches.sort_by_key(|stretch| (stretch.file, stretch.line));
        let files = module.assembly.iter().flat_map(|assembly| &assembly.files);
        for (file, (source, lines)) in (0..).zip(files.zip(trace::texts(module))).filter(|(_, it)| it.0.is_text()) {
            writeln!(out, "{}:", shown(&source.path))?;
            for line in 1..=lines.count() {
                let own = &stretches[stretches.partition_point(|it| (it.file, it.line) < (file, line))..];
                let own = own.iter().take_while(|it| (it.file, it.line) == (file, line));
                let mut rows = own.flat_map(|stretch| rows(program, stretch));
                let (first, width) = (rows.next().unwrap_or_default(), program.address_digits() + 1 + 3 * ROW);
                writeln!(out, "{}", format!("{line:5}  {first:width$}  {}", printable(lines.get(line))).trim_end())?;
                rows.try_for_each(|row| writeln!(out, "{:5}  {row}", ""))?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}

/// The address and bytes of each row of a stretch.
fn rows(program: &Program<'_>, stretch: &Stretch) -> Vec<String> {
    let (start, digits) = (program.address(stretch.place), program.address_digits());
    let bytes = program.bytes(&program.sections[stretch.place.section as usize]);
    let bytes = bytes.get(stretch.place.offset as usize..).and_then(|rest| rest.get(..stretch.length as usize));
    let Some(bytes @ [_, ..]) = bytes else { return vec![format!("{start:0digits$x}")] };
    let row = |(index, row): (usize, &[u8])| {
        let shown = if index < MOST_ROWS { hex(row, " ") } else { format!("and {} more", bytes.len() - index * ROW) };
        format!("{:0digits$x}  {shown}", start + (index * ROW) as u64)
    };
    bytes.chunks(ROW).enumerate().take(MOST_ROWS + 1).map(row).collect()
}
