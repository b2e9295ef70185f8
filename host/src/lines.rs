//! A text that is read by line number, to quote from.

/// Lines end in LF, CRLF or CR.
pub struct Lines {
    text: Vec<u8>,
    starts: Vec<usize>,
}

impl Lines {
    pub fn new(text: Vec<u8>) -> Self {
        let first = if text.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
        let ends_line = |&at: &usize| text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'));
        let starts = [first].into_iter().chain((0..text.len()).filter(ends_line).map(|at| at + 1)).collect();
        Self { text, starts }
    }

    pub fn text(&self) -> &[u8] {
        &self.text[self.starts[0]..]
    }

    /// How many lines there are.
    pub fn count(&self) -> u32 {
        (self.starts.len() - usize::from(self.starts.last() == Some(&self.text.len()))) as u32
    }

    /// The line with this number, counted from 1, without its end. It is empty if there is none.
    pub fn get(&self, number: u32) -> &[u8] {
        let start = |index: usize| self.starts.get(index).copied().unwrap_or(self.text.len());
        let line = number.checked_sub(1).map_or(&[][..], |index| &self.text[start(index as _)..start(number as _)]);
        let line = line.strip_suffix(b"\n").unwrap_or(line);
        line.strip_suffix(b"\r").unwrap_or(line)
    }
}
