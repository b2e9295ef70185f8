//! Runs the examples in the README and the manual.
//!
//! A block marked with a dialect's extension and any options is assembled. An `object` block after it gives the bytes
//! of that object. In a `console` block each `$ ` line is run, and must print the lines below it; `console needs …`
//! marks one that calls an outside tool.

use std::fs;
use std::path::{Path, PathBuf};

use bas_tests::{Sandbox, hex, root, sandbox};

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).expect("a folder").flatten().map(|entry| entry.path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn pages() -> Vec<(PathBuf, String)> {
    let paths = files(&root().join("docs")).into_iter().chain([root().join("README.md")]);
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.map(|path| (path.clone(), fs::read_to_string(path).expect("a page"))).collect()
}

/// Each fenced block's first line and the rest.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap_or((block, "")))
}

#[test]
fn sources_assemble() {
    let (sandbox, mut count) = (sandbox!(), 0);
    for (path, page) in pages() {
        for (kind, text) in blocks(&page) {
            let (extension, options) = kind.split_once(' ').unwrap_or((kind, ""));
            if ["bas", "bbae", "rym", "wsa", "gold"].contains(&extension) {
                sandbox.write(&format!("example.{extension}"), text);
                let outcome = sandbox.bas(&format!("asm example.{extension} -o object {options}"));
                assert!(
                    outcome.status == Some(0) && outcome.stderr.is_empty(),
                    "{}: {}",
                    path.display(),
                    outcome.stderr
                );
                count += 1;
            } else if kind == "object" {
                let bytes: String = text.lines().filter_map(|line| line.split("  ").next()).collect();
                assert_eq!(hex(&sandbox.read("object")), bytes.replace(' ', ""), "{}", path.display());
            }
        }
    }
    assert!(count > 0);
}

/// A folder with the examples and the bootstrap chain, and with `bas` for a shell to find.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn workplace() -> Sandbox {
    let sandbox = sandbox!();
    for file in ["examples", "bootstrap"].into_iter().flat_map(|folder| files(&root().join(folder))) {
        let name = file.strip_prefix(root()).expect("a file of the repository").to_string_lossy();
        sandbox.write(&name, fs::read(&file).expect("an example"));
    }
    fs::create_dir(sandbox.path(".bin")).expect("a new folder");
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_bas-under-test"), sandbox.path(".bin/bas")).expect("a link");
    sandbox
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn run_consoles(with_tools: bool) {
    let mut failures = Vec::new();
    for (path, page) in pages() {
        let sandbox = workplace();
        for (_, text) in
            blocks(&page).filter(|(kind, _)| kind.starts_with("console") && kind.contains("needs") == with_tools)
        {
            for step in format!("\n{text}").split("\n$ ").skip(1) {
                let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
                sandbox.write(
                    ".step",
                    format!("PATH=$PWD/.bin:$PATH; exec 2>&1\n{}\n", line.replace("cargo run -q --", "bas")),
                );
                let outcome = sandbox.run("sh .step");
                let printed = String::from_utf8_lossy(&outcome.stdout);
                let same =
                    printed.trim_end().lines().map(str::trim_end).eq(shown.trim_end().lines().map(str::trim_end));
                if !same || (shown.is_empty() && outcome.status != Some(0)) {
                    failures.push(format!(
                        "{}: `{line}` ended with {:?} and printed\n{printed}",
                        path.display(),
                        outcome.status
                    ));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn commands_print_what_is_shown() {
    run_consoles(false);
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[ignore = "needs cc, make and qemu-user"]
fn commands_with_outside_tools_print_what_is_shown() {
    run_consoles(true);
}

/// An `sh` block needs a board or a long build, so its lines are not run whole.
#[test]
fn other_commands_name_real_files_and_options() {
    let (sandbox, mut count) = (sandbox!(), 0);
    for (path, page) in pages() {
        for line in blocks(&page).filter(|(kind, _)| *kind == "sh").flat_map(|(_, text)| text.lines()) {
            let line = line.split(" #").next().unwrap_or_default();
            for file in line.split(' ').filter(|word| word.contains('/') && !word.starts_with('/')) {
                assert!(root().join(file).exists(), "{} names {file}", path.display());
            }
            if let Some(arguments) = line.strip_prefix("bas ") {
                sandbox.bas(&format!("{arguments} --help")).ok();
            }
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn links_lead_somewhere() {
    for (path, page) in pages() {
        let prose: String = page.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let found = link.is_empty() || link.starts_with("http") || path.with_file_name(link).exists();
            assert!(found, "{} links to {link}", path.display());
        }
    }
}
