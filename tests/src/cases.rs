//! Runs the files in `cases/`: sources with what should come of them.
//!
//! A case is a source, then ` ==> `, then the expectation: bytes in hexadecimal, `error` or `error@LINE` with a part of
//! the message, or `warning` with a part of the message. A source of several lines has `==> ` on a line of its own, and
//! a blank line ends whatever came before it. A line that starts with `--` gives the options for the cases below it.

use std::fs;

use crate::{Sandbox, hex, root};

/// A source and what should come of it.
pub struct Case {
    /// That of its expectation.
    pub line: usize,
    /// The name that gives the source its dialect.
    pub file: String,
    /// The source.
    pub source: String,
    /// Options of `bas build`.
    pub options: String,
    expected: String,
}

/// The cases of `tests/cases/NAME`, whose extension is that of its dialect.
pub fn read(name: &str) -> Vec<Case> {
    let text = fs::read_to_string(root().join("tests/cases").join(name)).expect("the file of cases");
    let file = format!("case.{}", name.rsplit('.').next().unwrap_or_default());
    let (mut options, mut source, mut cases) = ("", String::new(), Vec::new());
    for (line, text) in (1..).zip(text.lines()) {
        if text.starts_with("--") {
            options = text;
        } else if let Some((last, expected)) = text.split_once("==> ") {
            let source = std::mem::take(&mut source) + last;
            cases.push(Case { line, file: file.clone(), source, options: options.into(), expected: expected.into() });
        } else if text.is_empty() {
            source.clear();
        } else {
            source += &format!("{text}\n");
        }
    }
    assert!(!cases.is_empty(), "{name} has no cases");
    cases
}

/// Checks every case of `tests/cases/NAME`.
pub fn check(sandbox: &Sandbox, name: &str) {
    let (cases, mut failures) = (read(name), Vec::new());
    for Case { line, file, source, options, expected } in &cases {
        sandbox.write(file, source);
        if let Err(got) = judge(sandbox, file, options, expected) {
            failures.push(format!("{name}:{line}: expected {expected}, got {got}"));
        }
    }
    assert!(failures.is_empty(), "{} of {} cases failed:\n{}", failures.len(), cases.len(), failures.join("\n"));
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
