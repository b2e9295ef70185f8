//! Names the characters that word processors and web pages put in place of ASCII.

use std::ops::Range;

use super::{Context, Wording};

const QUOTES: [&str; 2] = ["“”„", "‘’‚"];

/// Only this much of a line is searched, so that many errors in a huge one stay quick.
const MOST_LINE: usize = 4096;

/// The characters, what they are called, and what was probably meant.
const LOOK_ALIKES: [(&str, &str, &str); 7] = [
    ("\u{A0}\u{2007}\u{202F}", "non-breaking space", "a plain space"),
    ("\u{2002}\u{2003}\u{2009}\u{3000}", "typographic space", "a plain space"),
    ("\u{200B}\u{200C}\u{200D}\u{2060}\u{FEFF}", "invisible character", "nothing"),
    (QUOTES[0], "curly quote", "`\"`"),
    (QUOTES[1], "curly quote", "`'`"),
    ("‐‑–—−", "typographic dash", "`-`"),
    ("，", "full-width comma", "`,`"),
];

/// The characters that these bytes are in Windows-1252, beyond those that Latin-1 gives.
const WINDOWS_1252: [(u8, char); 6] = [(0x91, '‘'), (0x92, '’'), (0x93, '“'), (0x94, '”'), (0x96, '–'), (0x97, '—')];

/// A byte that has no place at this point of the source.
pub fn stray(byte: u8, context: &Context<'_>) -> Wording {
    if byte.is_ascii_graphic() {
        return Wording::new(format!("unexpected `{}`", char::from(byte)));
    }
    if byte.is_ascii() {
        return Wording::new(format!("unexpected control character {byte:#04x}")).fix("remove it");
    }
    let is_it = |character: &Character<'_>| character.bytes.contains(&byte);
    let line = context.line.get(context.mark.start..).unwrap_or_default();
    let character = characters(line).find(is_it).unwrap_or(Character::legacy(std::slice::from_ref(&byte)));
    character.look_alike().unwrap_or_else(|| {
        Wording::new(format!("unexpected character ({})", character.code()))
            .fix("outside comments and strings, use only ASCII")
    })
}

/// Whatever the parser made of it, a look-alike is the cause of an error that it touches, unless it is in a string. So
/// is a curly quote of an error in the string that it fails to close.
pub fn look_alike(&Context { line, mark: Range { start, end }, .. }: &Context<'_>) -> Option<Wording> {
    let (mut at, mut quote, mut suspect) = (0, None, None);
    for character in characters(line.get(..MOST_LINE).unwrap_or(line)) {
        match (quote, character.meant) {
            (None, _) if at > end => break,
            (None, '"' | '\'') => quote = Some(character.meant),
            (None, _) if at + character.bytes.len() >= start => suspect = character.look_alike(),
            (Some(open), meant) if open == meant => (quote, suspect) = (None, None),
            (Some(_), meant) if QUOTES.iter().any(|quotes| quotes.contains(meant)) => suspect = character.look_alike(),
            _ => {}
        }
        if quote.is_none() && suspect.is_some() {
            break;
        }
        at += character.bytes.len();
    }
    suspect
}

/// A character in UTF-8, or else a byte in Windows-1252.
struct Character<'a> {
    bytes: &'a [u8],
    meant: char,
}

fn characters(text: &[u8]) -> impl Iterator<Item = Character<'_>> {
    text.utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid();
        let decoded =
            move |(at, meant): (usize, char)| Character { bytes: &valid.as_bytes()[at..][..meant.len_utf8()], meant };
        valid.char_indices().map(decoded).chain(chunk.invalid().chunks(1).map(Character::legacy))
    })
}

impl<'a> Character<'a> {
    fn legacy(bytes: &'a [u8]) -> Self {
        let row = WINDOWS_1252.iter().find(|(byte, _)| *byte == bytes[0]);
        Self { bytes, meant: row.map_or(char::from(bytes[0]), |&(_, meant)| meant) }
    }

    fn code(&self) -> String {
        if let [byte] = self.bytes { format!("byte {byte:#04x}") } else { format!("U+{:04X}", u32::from(self.meant)) }
    }

    fn look_alike(&self) -> Option<Wording> {
        let (_, name, meant) = LOOK_ALIKES.iter().find(|(characters, ..)| characters.contains(self.meant))?;
        Some(Wording::new(format!("unexpected {name} ({})", self.code())).fix(format!("replace it with {meant}")))
    }
}
