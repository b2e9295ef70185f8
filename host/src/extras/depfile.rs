//! `--depfile`: what an output was made from, as a rule that make and ninja read.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;

/// Writes the rule for `target`. Each input after the first also gets an empty rule, so that make goes on when an
/// included file is removed together with its use.
pub fn write<'a>(target: &Path, inputs: impl Iterator<Item = &'a Path>, out: &mut impl Write) -> io::Result<()> {
    let mut seen = HashSet::new();
    let inputs = inputs.filter(|input| input.is_file() && seen.insert(*input)).map(escaped);
    let inputs = inputs.collect::<io::Result<Vec<_>>>()?;
    out.write_all(&[&escaped(target)?[..], b":"].concat())?;
    inputs.iter().try_for_each(|input| out.write_all(&[b" ", &input[..]].concat()))?;
    out.write_all(b"\n")?;
    inputs.iter().skip(1).try_for_each(|input| out.write_all(&[&input[..], b":\n"].concat()))
}

/// A path as one word of a rule.
fn escaped(path: &Path) -> io::Result<Vec<u8>> {
    let (bytes, mut word) = (path.as_os_str().as_encoded_bytes(), Vec::new());
    // Each of these would turn a part of the name into a recipe, a variable or another kind of rule.
    if bytes.ends_with(b"\\") || bytes.iter().any(|byte| byte.is_ascii_control() || b";=|".contains(byte)) {
        return Err(io::Error::other(format!("make has no way to spell `{}`", path.display())));
    }
    for &byte in bytes {
        match byte {
            b'$' => word.push(b'$'),
            b' ' | b'#' | b':' => {
                let backslashes = word.iter().rev().take_while(|&&before| before == b'\\').count();
                word.resize(word.len() + backslashes + 1, b'\\');
            }
            _ => {}
        }
        word.push(byte);
    }
    Ok(word)
}
