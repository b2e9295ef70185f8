//! Packs the instruction sets in `sets/` into Rust source.

mod forms;
#[path = "../src/hash.rs"]
mod hash;
mod lexicon;
mod module;
mod packed;
mod slot;
mod slots;
mod text;
mod words;

use std::path::Path;
use std::{env, fs, process};

const CPUS: [&str; 8] = ["aarch64", "arm", "thumb", "x86_64", "z80", "sm83", "mos6502", "whitespace"];

/// A fault is the text to show the table's author.
type Result<T> = std::result::Result<T, String>;

fn build() -> Result<()> {
    let mut source = String::new();
    for cpu in CPUS {
        source += &module::write(cpu, &text::Text::read(&Path::new("sets").join(cpu))?)?;
    }
    let both = CPUS.map(|cpu| format!("(&{cpu}::MANUAL, &{cpu}::PACKED)")).join(", ");
    source += &format!("#[cfg(test)] static BOTH: &[(&Manual, &packed::Set)] = &[{both}];\n");
    let out = env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?;
    fs::write(Path::new(&out).join("sets.rs"), source).map_err(|error| error.to_string())
}

fn main() {
    println!("cargo::rerun-if-changed=sets");
    if let Err(fault) = build() {
        eprintln!("{fault}");
        process::exit(1);
    }
}
