//! Runs the files in `cases/`: sources with what should come of them.
//!
//! A case is a source, then ` ==> `, then the expectation: bytes in hexadecimal, `error` or `error@LINE` with a part of
//! the message, or `warning` with a part of the message. A source of several lines has `==> ` on a line of its own, and
//! a blank line ends whatever came before it. A line that starts with `--` gives the options for the cases below it.

use std::fs;

use crate::{Sandbox, hex, root};

/// Checks every case of `tests/cases/NAME`, whose extension is that of its dialect.
pub fn check(sandbox: &Sandbox, name: &str) {
    let text = fs::read_to_string(root().join("tests/cases").join(name)).expect("the file of cases");
    let file = format!("case.{}", name.rsplit('.').next().unwrap_or_default());
    let (mut options, mut source, mut count, mut failures) = ("", String::new(), 0, Vec::new());
    for (index, line) in text.lines().enumerate() {
        if line.starts_with("--") {
            options = line;
        } else if let Some((last, expected)) = line.split_once("==> ") {
            sandbox.write(&file, std::mem::take(&mut source) + last);
            if let Err(got) = judge(sandbox, &file, options, expected) {
                failures.push(format!("{name}:{}: expected {expected}, got {got}", index + 1));
            }
            count += 1;
        } else if line.is_empty() {
            source.clear();
        } else {
            source += &format!("{line}\n");
        }
    }
    assert!(count > 0, "{name} has no cases");
    assert!(failures.is_empty(), "{} of {count} cases failed:\n{}", failures.len(), failures.join("\n"));
}

fn judge(sandbox: &Sandbox, file: &str, options: &str, expected: &str) -> Result<(), String> {
    let outcome = sandbox.bas(&format!("build {file} -o out.bin {options}"));
    let (kind, part) = expected.split_once(' ').unwrap_or((expected, ""));
    let says = |part: &str| outcome.stderr.contains(part);
    let bytes = (outcome.status == Some(0)).then(|| hex(&sandbox.read("out.bin")));
    let met = match kind.split_once('@').unwrap_or((kind, "")) {
        ("error", "") => outcome.status == Some(1) && says(part),
        ("error", line) => outcome.status == Some(1) && says(part) && says(&format!("{file}:{line}:")),
        ("warning", _) => bytes.is_some() && says("warning") && says(part),
        _ => bytes == Some(expected.replace(' ', "")),
    };
    if met { Ok(()) } else { Err(format!("{}\n{}", bytes.unwrap_or_default(), outcome.stderr)) }
}
