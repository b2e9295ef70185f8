//! Compares Gold's code with that of `cl65 -Oirs`, in cycles and bytes, on programs that have a twin in C.
//!
//! An argument names another folder of twins. Both programs of a pair must leave the same bytes in the page at $C000.

use std::fs;
use std::path::PathBuf;

use bas_tests::c64::C64;
use bas_tests::{root, sandbox};

/// What cc65's start-up code calls to print a character. Here it only returns.
const KERNAL_OUTPUT: u16 = 0xFFD2;
const RTS: u8 = 0x60;

/// The cycles that a program takes, its size, and its result.
fn measure(program: &[u8]) -> ([f64; 2], Vec<u8>) {
    let mut machine = C64::load(program);
    mos6502::memory::Bus::set_byte(&mut machine.cpu.memory, KERNAL_OUTPUT, RTS);
    let mut machine = machine.run();
    ([machine.cpu.cycles as f64, program.len() as f64], machine.bytes(0xC000, 256))
}

fn main() {
    let folder = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let folder = folder.map_or(root().join("tests/benches/gold"), PathBuf::from);
    let files = fs::read_dir(folder).expect("a folder of twins").flatten().map(|file| file.path());
    let mut sources: Vec<_> = files.filter(|path| path.extension().is_some_and(|it| it == "gold")).collect();
    sources.sort();
    let (sandbox, mut logarithms) = (sandbox!(), [0.0; 2]);
    println!("{:10} {:>12} {:>12} {:>12} {:>12}", "", "Gold cycles", "cc65 cycles", "Gold bytes", "cc65 bytes");
    for source in &sources {
        let read = |extension| fs::read(source.with_extension(extension)).expect("both twins");
        sandbox.write("twin.gold", read("gold")).write("twin.c", read("c"));
        sandbox.bas("build twin.gold -o gold.prg").ok();
        sandbox.run("cl65 -Oirs -t c64 twin.c -o c.prg").ok();
        let ((gold, result), (c, expected)) = (measure(&sandbox.read("gold.prg")), measure(&sandbox.read("c.prg")));
        let name = source.file_stem().unwrap_or_default().to_string_lossy();
        assert_eq!(result, expected, "the twins of {name} disagree");
        println!("{name:10} {:12} {:12} {:12} {:12}", gold[0], c[0], gold[1], c[1]);
        logarithms = [0, 1].map(|n| logarithms[n] + (gold[n] / c[n]).ln());
    }
    let [cycles, bytes] = logarithms.map(|sum| (sum / sources.len() as f64).exp());
    println!("Gold / cc65, geometric means: {cycles:.2} of the cycles, {bytes:.2} of the bytes");
    assert!(cycles < 1.0 && bytes < 1.0, "cc65 does better");
}
