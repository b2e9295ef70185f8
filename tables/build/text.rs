//! Reads a CPU's files into sections of lines, and repeats lines over `[sets]`.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use crate::Result;

const SECTIONS: [&str; 8] = ["marks", "codes", "objections", "sets", "words", "joins", "slots", "forms"];

pub struct Line {
    place: String,
    pub indented: bool,
    pub text: String,
}

impl Line {
    /// Runs `read`, and blames this line for its fault.
    pub fn blame<T>(&self, read: impl FnOnce() -> Result<T>) -> Result<T> {
        read().map_err(|fault| format!("{}: {fault}", self.place))
    }
}

/// The names by which its columns are quoted, and its rows.
type Set = (Vec<String>, Vec<Vec<String>>);

#[derive(Default)]
pub struct Text {
    sections: HashMap<String, Vec<Line>>,
    sets: HashMap<String, Set>,
}

pub fn number<T: TryFrom<u64>>(text: &str) -> Result<T> {
    let parsed = text.strip_prefix("0x").map_or_else(|| text.parse(), |hex| u64::from_str_radix(hex, 16));
    parsed.ok().and_then(|n| n.try_into().ok()).ok_or_else(|| format!("`{text}` is not a number that fits"))
}

impl Text {
    pub fn read(folder: &Path) -> Result<Self> {
        let files = fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
        let mut paths: Vec<_> = files.flatten().map(|file| file.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "txt"));
        paths.sort();
        let mut text = Self::default();
        paths.iter().try_for_each(|path| text.read_file(path))?;
        text.sets = text.read_sets()?;
        Ok(text)
    }

    fn read_file(&mut self, path: &Path) -> Result<()> {
        let content = fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let mut section = None;
        for (index, raw) in content.lines().enumerate() {
            let place = format!("tables/{}:{}", path.display(), index + 1);
            let mut text = raw.split(" #").next().unwrap_or_default().trim();
            if text.is_empty() || text.starts_with('#') {
                continue;
            }
            if let Some(other) = raw.strip_prefix("include ") {
                self.read_file(&path.with_file_name(other.trim()))?;
                continue;
            }
            if let Some(name) = SECTIONS.into_iter().find(|name| text == format!("[{name}]")) {
                section = Some(name);
                if name != "forms" {
                    continue;
                }
                text = "with";
            }
            let section = section.ok_or_else(|| format!("{place}: a line outside any section"))?;
            let line = Line { place, indented: raw.starts_with(' '), text: text.into() };
            self.sections.entry(section.into()).or_default().push(line);
        }
        Ok(())
    }

    fn read_sets(&self) -> Result<HashMap<String, Set>> {
        let mut sets: Vec<(String, Set)> = Vec::new();
        for line in self.lines("sets") {
            line.blame(|| {
                if !line.indented {
                    let mut names = line.text.split_whitespace();
                    let name = names.next().unwrap_or_default();
                    if sets.iter().any(|(other, _)| other == name) {
                        return Err(format!("the set `{name}` is defined twice"));
                    }
                    let columns = [format!("<{name}>")].into_iter().chain(names.map(|c| format!("<{name}.{c}>")));
                    sets.push((name.into(), (columns.collect(), Vec::new())));
                    return Ok(());
                }
                let (_, (columns, rows)) = sets.last_mut().ok_or("a row before any set")?;
                for row in line.text.split_terminator(';') {
                    let cells = row.split_whitespace().map(|cell| if cell == "_" { "" } else { cell });
                    rows.push(cells.map(String::from).collect());
                }
                let even = rows.iter().all(|row| row.len() == columns.len());
                if even { Ok(()) } else { Err(format!("each row needs {} cells", columns.len())) }
            })?;
        }
        Ok(sets.into_iter().collect())
    }

    pub fn lines(&self, section: &str) -> &[Line] {
        self.sections.get(section).map_or(&[], Vec::as_slice)
    }

    /// The blank-separated names of a section.
    pub fn names(&self, section: &str) -> Vec<&str> {
        self.lines(section).iter().flat_map(|line| line.text.split_whitespace()).collect()
    }

    /// `text` once for each combination of rows of the sets that it quotes.
    pub fn expand(&self, text: &str) -> Result<Vec<String>> {
        let Some((_, quote)) = text.split_once('<') else { return Ok(vec![text.into()]) };
        let name = quote.split(['.', '>']).next().unwrap_or_default();
        let (columns, rows) = self.sets.get(name).ok_or_else(|| format!("no set is named `{name}`"))?;
        let mut all = Vec::new();
        for row in rows {
            let filled = columns.iter().zip(row).fold(text.to_owned(), |text, (quote, cell)| text.replace(quote, cell));
            if filled == text {
                return Err(format!("the set `{name}` has no such column"));
            }
            all.extend(self.expand(&filled)?);
        }
        Ok(all)
    }

    /// Calls `read` with each line of a section, expanded.
    pub fn each(&self, section: &str, mut read: impl FnMut(&str) -> Result<()>) -> Result<()> {
        let mut lines = self.lines(section).iter();
        lines.try_for_each(|line| line.blame(|| self.expand(&line.text)?.iter().try_for_each(|text| read(text))))
    }
}
