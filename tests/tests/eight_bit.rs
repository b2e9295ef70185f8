//! The encoders of the Z80, the Game Boy and the 6502, against worked cases, GNU as and ca65.
//!
//! These instruction sets are small enough to try every mnemonic with every operand or pair of operands. Each line that
//! we accept must have the peer's bytes in both dialects, and the lines together must reach every opcode.

use std::collections::HashSet;

use bas_core::Cpu;
use bas_tables::Manual;
use bas_tests::differential::{Gnu, ours};
use bas_tests::{cases, hex, sandbox};

/// Where the lines are placed in Retronym, whose jumps take addresses.
const ORIGIN: usize = 0x1000;

/// Stands for the target of a relative jump in Retronym, 18 bytes on.
const TARGET: &str = "TARGET";

/// An operand or a line: in BAS, in Retronym and for the peer.
type Spellings = [String; 3];

#[test]
fn worked_cases() {
    cases::check(&sandbox!(), "eight_bit.bas");
}

fn zilog_operands() -> Vec<Spellings> {
    let registers =
        "a b c d e h l i r af af' bc de hl sp ix iy ixh ixl iyh iyl [bc] [de] [hl] [sp] [c] [ix] [iy] [hl+] [hl-]";
    let registers = registers.split(' ').map(|name| [name.into(), name.to_uppercase(), name.into()]);
    let conditions = "nz z nc c po pe p m".split(' ').map(|name| [name; 3].map(String::from));
    let numbers = (0..8).chain((8..64).step_by(8)).chain([-128, 255, 0x1234]);
    let numbers = numbers.map(|n| [format!("${n}"), n.to_string(), n.to_string()]);
    let others = [
        ["[$xFE]", "[$FE]", "[0xFE]"],
        ["[$xFF80]", "($FF80)", "[0xFF80]"],
        ["[ix, $-128]", "[IX-128]", "[ix-128]"],
        ["[iy, $127]", "(IY+127)", "[iy+127]"],
        ["[ix, $5]", "[IX + 5]", "[ix+5]"],
        ["sp, $-2", "SP-2", "sp-2"],
    ];
    registers.chain(conditions).chain(numbers).chain(others.map(|other| other.map(String::from))).collect()
}

fn zilog_lines(manual: &Manual) -> Vec<Spellings> {
    let (operands, mut lines) = (zilog_operands(), Vec::new());
    let near = ["$+18", TARGET, "$+18"].map(String::from);
    let is_condition = |operand: &&Spellings| operand[1].starts_with(char::is_lowercase);
    for name in mnemonics(manual) {
        let rows = manual.set.rows(manual.set.mnemonic(name.as_bytes()).expect("a mnemonic"));
        let takes_two = rows.map(|row| manual.operands(row)).any(|form| form.contains(','));
        let is_jump = ["jp", "jr", "call", "ret"].contains(&name);
        // `c` is a condition only at the start of a jump, and a register everywhere else.
        let firsts = operands.iter().filter(|operand| operand[0] != "c" || is_condition(operand) == is_jump);
        let firsts = firsts.filter(|operand| operand[2] != "sp-2");
        let seconds: Vec<_> = match name {
            "jr" => vec![&near],
            _ => operands.iter().filter(|operand| takes_two && !is_condition(operand)).collect(),
        };
        lines.push(line(name, &[]));
        if ["jr", "djnz"].contains(&name) {
            lines.push(line(name, &[&near]));
        }
        for first in firsts {
            lines.extend((!["jr", "djnz"].contains(&name)).then(|| line(name, &[first])));
            lines.extend(seconds.iter().map(|second| line(name, &[first, second])));
        }
    }
    lines
}

fn mnemonics(manual: &Manual) -> Vec<&'static str> {
    let mut names: Vec<_> = manual.mnemonics().collect();
    names.sort_unstable();
    names.dedup();
    names
}

fn line(mnemonic: &str, operands: &[&Spellings]) -> Spellings {
    [0, 1, 2].map(|dialect| {
        let operands: Vec<&str> = operands.iter().map(|operand| operand[dialect].as_str()).collect();
        format!("{mnemonic} {}", operands.join(", ")).trim_end().into()
    })
}

/// The lines that BAS accepts, with their bytes. Retronym must give the same.
fn accepted(cpu: Cpu, lines: Vec<Spellings>) -> Vec<(Spellings, Vec<u8>)> {
    let verdicts = ours(cpu, &lines.iter().map(|line| line[0].clone()).collect::<Vec<_>>());
    let all: Vec<_> = lines.into_iter().zip(verdicts).filter_map(|(line, bytes)| Some((line, bytes.ok()?))).collect();
    let (mut source, mut address) = (format!("section \"code\" {ORIGIN}\n"), ORIGIN);
    for (line, bytes) in &all {
        source += &format!("    {}\n", line[1].replace(TARGET, &(address + 18).to_string()));
        address += bytes.len();
    }
    let sandbox = sandbox!();
    sandbox.write("all.rym", source).bas(&format!("build all.rym --cpu {} -o all.bin", cpu.name())).ok();
    assert_image(&all, &sandbox.read("all.bin"));
    all
}

fn assert_image(lines: &[(Spellings, Vec<u8>)], mut image: &[u8]) {
    for (line, bytes) in lines {
        assert_eq!(image.split_off(..bytes.len()).map(hex), Some(hex(bytes)), "{line:?}");
    }
    assert_eq!(image, []);
}

/// How many different opcodes follow this prefix.
fn opcodes(lines: &[(Spellings, Vec<u8>)], prefix: &[u8]) -> usize {
    // After `dd cb` or `fd cb`, the offset comes before the opcode.
    let at = if prefix.len() == 2 { 3 } else { prefix.len() };
    lines
        .iter()
        .filter(|(_, bytes)| bytes.starts_with(prefix))
        .map(|(_, bytes)| bytes[at])
        .collect::<HashSet<_>>()
        .len()
}

/// Compares with GNU as, once `respell` has settled the spellings in which it differs.
fn compare_zilog(lines: &[(Spellings, Vec<u8>)], options: &str, respell: impl Fn(&str) -> String) {
    let spelled = lines.iter().map(|(line, _)| respell(&line[2].replace('[', "(").replace(']', ")")));
    let verdicts = Gnu { prefix: "z80-unknown-coff-", options, prelude: "" }.assemble(&spelled.collect::<Vec<_>>());
    for ((line, bytes), theirs) in lines.iter().zip(verdicts) {
        assert_eq!(theirs.as_ref(), Ok(bytes), "{line:?}");
    }
}

/// Leaves out an `a` that is optional.
fn without_accumulator(line: &str) -> String {
    match line.split_once(" a, ") {
        Some((name @ ("sub" | "and" | "xor" | "or" | "cp"), operand)) => format!("{name} {operand}"),
        _ => line.into(),
    }
}

#[test]
#[ignore = "needs binutils-z80"]
fn z80_matches_gnu_as_on_every_opcode() {
    let lines = accepted(Cpu::Z80, zilog_lines(&bas_tables::z80::MANUAL));
    // The counts include the prefixes themselves. An index register has 39 documented opcodes, and its halves 46.
    let prefixes: [&[u8]; 7] = [&[], &[0xCB], &[0xED], &[0xDD], &[0xFD], &[0xDD, 0xCB], &[0xFD, 0xCB]];
    assert_eq!(prefixes.map(|prefix| opcodes(&lines, prefix)), [256, 256, 56, 86, 86, 32, 32]);
    compare_zilog(&lines, "-march=z80+full", |line| without_accumulator(line).replace("af', af", "af, af'"));
}

#[test]
#[ignore = "needs binutils-z80"]
fn sm83_matches_gnu_as_on_every_opcode() {
    let mut lines = accepted(Cpu::Sm83, zilog_lines(&bas_tables::sm83::MANUAL));
    // Eleven opcodes are unused.
    assert_eq!([opcodes(&lines, &[]), opcodes(&lines, &[0xCB])], [245, 256]);
    // GNU as leaves out the byte after `stop`, which the CPU skips.
    lines.retain(|(line, _)| line[0] != "stop");
    compare_zilog(&lines, "-march=gbz80", |line| match without_accumulator(line) {
        line if line.starts_with("ldh") => line.replace("0xFF", "0x"),
        line => line.replace("sub ", "sub a, ").replace("ld hl, sp-", "ldhl sp, -"),
    });
}

#[test]
#[ignore = "needs cc65"]
fn mos6502_matches_ca65_on_every_opcode() {
    let mut modes = vec![["a", "A", "a"].map(String::from), ["$-128", "#-128", "#128"].map(String::from)];
    for n in [0, 0xFF, 0x100, 0xFFFE] {
        modes.extend([
            [format!("${n}"), format!("#{n}"), format!("#{n}")],
            [format!("[${n}]"), format!("{n}"), format!("{n}")],
            [format!("[${n}, x]"), format!("{n}, X"), format!("{n},x")],
            [format!("[${n}, y]"), format!("{n}, Y"), format!("{n},y")],
            [format!("[[${n}, x]]"), format!("[{n}, X]"), format!("({n},x)")],
            [format!("[[${n}], y]"), format!("({n}), y"), format!("({n}),y")],
        ]);
    }
    let jumps = [["$4660", "4660", "4660"], ["[$4660]", "[4660]", "(4660)"], ["$+18", TARGET, "*+18"]];
    let jumps = jumps.map(|jump| jump.map(String::from));
    let mut lines = Vec::new();
    for name in mnemonics(&bas_tables::mos6502::MANUAL) {
        let operands = match name.as_bytes() {
            [b'j', ..] => &jumps[..2],
            [b'b', ..] if name != "bit" => &jumps[2..],
            _ => &modes,
        };
        lines.push(line(name, &[]));
        lines.extend(operands.iter().map(|operand| line(name, &[operand])));
        lines.push([format!("{name}.w [$1]"), format!("{name} word 1"), format!("{name} a:1")]);
        lines.pop_if(|_| name == "jmp");
    }
    let lines = accepted(Cpu::Mos6502, lines);
    assert_eq!(opcodes(&lines, &[]), 151);

    let sandbox = sandbox!();
    sandbox.write("peer.s", lines.iter().map(|(line, _)| format!("    {}\n", line[2])).collect::<String>());
    sandbox.run("ca65 peer.s -o peer.o").ok();
    sandbox.run("ld65 -t none peer.o -o peer.bin").ok();
    assert_image(&lines, &sandbox.read("peer.bin"));
}
