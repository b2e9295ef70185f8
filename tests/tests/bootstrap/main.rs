//! The bootstrap chain: its generated files, and its programs against the Rust assembler and linker.
//!
//! With `BAS_BLESS=1`, the generated files are written anew.

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod native;
mod table;

use std::fs;
use std::path::PathBuf;

use bas_tests::{Sandbox, root, sandbox};

/// The sources of `asm`, `link` or `hex0`, in the order in which `run.sh` links them.
fn sources(program: &str) -> Vec<PathBuf> {
    let folder = |name: &str| {
        let files = fs::read_dir(root().join("bootstrap").join(name)).expect("a folder of sources").flatten();
        let mut paths: Vec<_> = files.map(|file| file.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "bas"));
        paths.sort();
        paths
    };
    if program == "hex0" { vec![root().join("bootstrap/hex0.bas")] } else { [folder(program), folder("lib")].concat() }
}

/// Has the Rust `bas` build a program of the chain, in the format that the name of `output` implies.
fn build(sandbox: &Sandbox, program: &str, output: &str) -> Vec<u8> {
    let mut command = sandbox.command("bas");
    let outcome = command.args(["build", "--strip", "-o", output]).args(sources(program)).output();
    assert_eq!(String::from_utf8_lossy(&outcome.expect("the command").stderr), "", "{program} has faults or warnings");
    sandbox.read(output)
}

fn keep_current(name: &str, text: &[u8]) {
    let path = root().join("bootstrap").join(name);
    if std::env::var_os("BAS_BLESS").is_some() {
        fs::write(&path, text).expect("a writable file");
    }
    let is_current = fs::read(path).is_ok_and(|committed| committed == text);
    assert!(is_current, "{name} is stale; run `BAS_BLESS=1 cargo test -p bas-tests --test bootstrap generated`");
}

#[test]
fn generated_files_are_current() {
    keep_current("asm/table.bas", table::generate().as_bytes());
    for program in ["hex0", "asm", "link"] {
        let name = format!("{program}.hex0");
        keep_current(&name, &build(&sandbox!(), program, &name));
    }
}

#[test]
fn the_hex_is_plain_pairs_and_the_programs_are_small() {
    for (program, limit) in [("hex0", 512), ("asm", 20 << 10), ("link", 8 << 10)] {
        let text = String::from_utf8(build(&sandbox!(), program, "out.hex0")).expect("text");
        assert!(text.bytes().all(|byte| matches!(byte, b'\n' | b' '..=b'~')), "{program}.hex0 is not plain ASCII");
        let pairs = text.lines().flat_map(|line| line.split('#').next().unwrap_or_default().split_whitespace());
        let byte = |pair: &str| u8::from_str_radix(pair, 16).ok().filter(|_| pair.len() == 2).expect("a hex pair");
        let bytes: Vec<_> = pairs.map(byte).collect();
        assert!(bytes == build(&sandbox!(), program, "out"), "{program}.hex0 spells another program");
        assert!(bytes.len() <= limit, "{program} has {} bytes", bytes.len());
    }
}
