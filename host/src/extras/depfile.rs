//! `--depfile`: what an output was made from, as a rule that make and ninja read.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;

const IN_PREREQUISITE: &[u8] = b" #:";
/// A bare `%` would make the rule a pattern.
const IN_TARGET: &[u8] = b" #:%";

/// Writes the rule for `target`. Each input after the first also gets an empty rule, so that make goes on when an
/// included file is removed together with its use.
pub fn write<'a>(target: &Path, inputs: impl Iterator<Item = &'a Path>, out: &mut impl Write) -> io::Result<()> {
    let mut seen = HashSet::new();
    let inputs = inputs.filter(|input| input.is_file() && seen.insert(*input)).collect::<Vec<_>>();
    let mut text = [escaped(target, IN_TARGET)?, b":".into()].concat();
    for input in &inputs {
        text.extend([b" ".into(), escaped(input, IN_PREREQUISITE)?].concat());
    }
    text.push(b'\n');
    for input in inputs.iter().skip(1) {
        text.extend([escaped(input, IN_TARGET)?, b":\n".into()].concat());
    }
    out.write_all(&text)
}

/// A path as one word of a rule, with a backslash before each `special` byte.
fn escaped(path: &Path, special: &[u8]) -> io::Result<Vec<u8>> {
    let (bytes, mut word) = (path.as_os_str().as_encoded_bytes(), Vec::new());
    // Each of these would turn a part of the name into a recipe, a variable or another kind of rule.
    if bytes.ends_with(b"\\") || bytes.iter().any(|byte| byte.is_ascii_control() || b";=|".contains(byte)) {
        return Err(io::Error::other(format!("make has no way to spell `{}`", path.display())));
    }
    for &byte in bytes {
        match byte {
            b'$' => word.push(b'$'),
            _ if special.contains(&byte) => {
                let backslashes = word.iter().rev().take_while(|&&before| before == b'\\').count();
                word.resize(word.len() + backslashes + 1, b'\\');
            }
            _ => {}
        }
        word.push(byte);
    }
    Ok(word)
}
