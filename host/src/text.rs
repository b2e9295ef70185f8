//! Turns names and lines from users into text that is safe to show.

use std::path::Path;

/// Bytes as text, with a visible stand-in for each control character and each byte that is not UTF-8. A tab stays.
pub fn printable(bytes: impl AsRef<[u8]>) -> String {
    let visible = |character: char| match character {
        '\t' => character,
        '\0'..='\x1F' => char::from_u32(0x2400 + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER),
        // The last two ranges reorder the text around them.
        '\x7F'..='\u{9F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    String::from_utf8_lossy(bytes.as_ref()).chars().map(visible).collect()
}

/// A name as [`printable`] gives it, or only its start if it would bury the message that it is in.
pub fn abridged(name: &[u8]) -> String {
    const MOST_BYTES: usize = 1000;
    if name.len() > MOST_BYTES { printable(&name[..MOST_BYTES]) + "…" } else { printable(name) }
}

/// Bytes as pairs of hexadecimal digits.
pub fn hex(bytes: &[u8], separator: &str) -> String {
    let mut text = String::new();
    for byte in bytes {
        text += if text.is_empty() { "" } else { separator };
        text.extend([byte >> 4, byte & 15].iter().flat_map(|&digit| char::from_digit(digit.into(), 16)));
    }
    text
}

/// A path as messages give it.
pub fn shown(path: &Path) -> String {
    if is_standard(path) { "<stdin>".into() } else { printable(path.as_os_str().as_encoded_bytes()) }
}

/// Whether a path stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}
