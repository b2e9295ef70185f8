//! The fast paths accept no typing mistake that the parser refuses, and read none differently.

use bas_core::{Cpu, Dialect};
use bas_tests::direct::Run;

/// The line with one byte dropped, replaced or added, in every way.
fn typos(line: &str) -> impl Iterator<Item = String> {
    let marks = || " \t,;.:!$%#@^'\"|*+-[]{}()0x".chars().map(String::from).chain([String::new()]);
    let cuts = (0..=line.len()).flat_map(|at| [at, at + 1].map(|end| (&line[..at], line.get(end..).unwrap_or(""))));
    cuts.flat_map(move |(head, tail)| marks().map(move |mark| format!("{head}{mark}{tail}")))
}

/// Each typo comes twice after the right line, so that either may be recalled. `frame` has a `?` for the three.
fn compare(dialect: Dialect, cpu: Cpu, frame: &str, lines: &[&str]) {
    let fast = Run { memory: 1 << 20, ..Run::new(dialect, Some(cpu)) };
    for line in lines {
        let text = |typo: &str| frame.replace('?', &format!("{line}\n{typo}\n{typo}")) + &" ".repeat(300) + "\n";
        assert_eq!(fast.assemble(text(line)).err(), None, "at `{line}`");
        for typo in typos(line) {
            let text = text(&typo);
            assert_eq!(fast.assemble(&text), Run { chunks: &[1], ..fast }.assemble(&text), "at `{typo}`");
        }
    }
}

fn bas(cpu: Cpu, lines: &[&str]) {
    compare(Dialect::Bas, cpu, ".const c $2\n:b nop\n?\n:a\n", lines);
}

#[test]
fn aarch64() {
    let shifts = ["add x0, x1, w2, sxtw $2", "ldr x0, [x1, w2, uxtw]", "add x0, x1, x2, lsl !c"];
    bas(Cpu::Aarch64, &shifts);
    bas(Cpu::Aarch64, &["ldr x0, [x1, $-8]!", "ld1 {v0.4s, v1.4s}, [x0]", "add x0, x0, %.+:a[11-0]", "b|eq :a # c"]);
}

#[test]
fn arm() {
    bas(Cpu::Arm, &["mov r0, r1, lsl r2", "ldm r0!, {r1-r3, lr}", "ldr r0, [r1], !c", "mov r0, r1, rrx", "bl :b"]);
}

#[test]
fn x86_64() {
    bas(Cpu::X86_64, &["mov eax, [rbx, rcx*$4, $x8]", "mov.q [:a], $1", "ret", ".b \"s\", $-1, !c", ".b4 :a-:b, :a"]);
}

#[test]
fn eight_bit_bas() {
    bas(Cpu::Mos6502, &["lda [[$x10], y]"]);
    bas(Cpu::Sm83, &["ld a, [hl+]"]);
    bas(Cpu::Z80, &["ex af, af'", "jp nz, :a"]);
}

#[test]
fn retronym() {
    let retronym = |cpu, lines| compare(Dialect::Retronym, cpu, "!c 2\nsection \"s\" $100\n:b\n?\n:a\n", lines);
    retronym(
        Cpu::Z80,
        &[" ld A, [IX+!c]", " ld (:a+1), HL", " jr nz, :b ; c", " ld A, %101 nop", " byte 1, $2, \"s\""],
    );
    retronym(Cpu::Mos6502, &[" lda #lo :a", " lda ($10), Y", " lda :b+2, X", " word :a, -1"]);
}

#[test]
fn whitespace() {
    let lines = ["push -12 copy 0x1F ; c", "dup jz .a", "push 'a' call .b", "push 1 /* c */ add"];
    compare(Dialect::Whitespace, Cpu::Whitespace, ".b:\n?\n.a:\n", &lines);
}
