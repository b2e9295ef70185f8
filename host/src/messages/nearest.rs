//! Finds the name that was probably meant.

/// Only this much of a source is searched, so that many errors in a huge file stay quick.
const MOST_SOURCE: usize = 1 << 20;

/// The part of a source that is searched.
pub fn searched(source: &[u8]) -> &[u8] {
    &source[..source.len().min(MOST_SOURCE)]
}

/// The candidate that is fewest edits from `name`, if that is few for its length.
pub fn among<'c>(name: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    let most = if name.len() > 64 { 0 } else { (name.len() / 3).max(1) };
    let lower = name.to_lowercase();
    let near = candidates.filter(|other| *other != name && most > 0 && other.len().abs_diff(name.len()) <= most);
    let measured = near.map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
    measured
        .filter(|&(edits, _)| edits <= most && edits < name.len())
        .min_by_key(|&(edits, _)| edits)
        .map(|(_, other)| other)
}

/// [`among`] the names that a source defines: those that start a line with a sigil, or follow `.const`.
pub fn in_source<'s>(name: &str, source: &'s [u8]) -> Option<&'s str> {
    let statements = searched(source).split(|byte| b"\n\r".contains(byte));
    let names = statements.filter_map(|line| {
        let line = line.trim_ascii_start();
        let rest = line
            .strip_prefix(b".const")
            .map(<[u8]>::trim_ascii_start)
            .or_else(|| line.split_first().filter(|(sigil, _)| b":!%.".contains(sigil)).map(|(_, rest)| rest))?;
        let length = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
        std::str::from_utf8(&rest[..length]).ok()
    });
    among(name, names)
}

/// Whether `text` is in the searched part of `source`.
pub fn contains(source: &[u8], text: &[u8]) -> bool {
    searched(source).windows(text.len().max(1)).any(|window| window == text)
}
