//! Names the characters that word processors and web pages put in place of ASCII.

use super::{Context, Wording};

/// The characters, what they are called, and what was probably meant.
const LOOK_ALIKES: [(&str, &str, &str); 7] = [
    ("\u{A0}\u{2007}\u{202F}", "non-breaking space", "a plain space"),
    ("\u{2002}\u{2003}\u{2009}\u{3000}", "typographic space", "a plain space"),
    ("\u{200B}\u{200C}\u{200D}\u{2060}\u{FEFF}", "invisible character", "nothing"),
    ("“”„", "curly quote", "`\"`"),
    ("‘’‚", "curly quote", "`'`"),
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
    let from = context.line.iter().position(|&other| other == byte).map_or(&[][..], |at| &context.line[at..]);
    let decoded = from.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    let legacy = WINDOWS_1252.iter().find(|(other, _)| *other == byte).map_or(char::from(byte), |&(_, meant)| meant);
    let character = decoded.unwrap_or(legacy);
    let code = decoded.map_or(format!("byte {byte:#04x}"), |character| format!("U+{:04X}", u32::from(character)));
    match LOOK_ALIKES.iter().find(|(characters, ..)| characters.contains(character)) {
        Some((_, name, meant)) => {
            Wording::new(format!("unexpected {name} ({code})")).fix(format!("replace it with {meant}"))
        }
        None => {
            Wording::new(format!("unexpected character ({code})")).fix("outside comments and strings, use only ASCII")
        }
    }
}
