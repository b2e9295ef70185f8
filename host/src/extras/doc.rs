//! `--doc`: the documentation comments of the sources, as Markdown under the names that they describe.

use std::io::{self, Write};

use crate::assemble::Assembly;
use crate::lines::Lines;
use crate::text::printable;

pub fn write<'a>(assemblies: impl Iterator<Item = &'a Assembly>, out: &mut impl Write) -> io::Result<()> {
    for (index, assembly) in assemblies.filter(|assembly| !assembly.documentation.is_empty()).enumerate() {
        let file = assembly.files[0].path.file_name().unwrap_or_default();
        writeln!(out, "{}# {}", if index > 0 { "\n" } else { "" }, printable(file.as_encoded_bytes()))?;
        let (of_file, of_names): (Vec<_>, Vec<_>) = assembly.documentation.iter().partition(|it| it.0.is_empty());
        let mut heading = &Vec::new();
        for (name, comment) in of_file.into_iter().chain(of_names) {
            if std::mem::replace(&mut heading, name) != name {
                writeln!(out, "\n## `{}`", printable(name))?;
            }
            writeln!(out, "\n{}", unindented(comment))?;
        }
    }
    Ok(())
}

/// A comment without the indentation that all its lines share, which Markdown would take for code.
fn unindented(comment: &[u8]) -> String {
    let lines = Lines::new(comment.to_vec());
    let lines = (1..=lines.count()).map(|number| lines.get(number).trim_ascii_end());
    let indent = |line: &[u8]| line.len() - line.trim_ascii_start().len();
    let shared = lines.clone().filter(|line| !line.is_empty()).map(indent).min().unwrap_or(0);
    let lines: Vec<_> = lines.map(|line| printable(line.get(shared..).unwrap_or_default())).collect();
    lines.join("\n").trim_matches('\n').into()
}
