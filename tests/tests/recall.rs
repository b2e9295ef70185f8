//! Recalled instructions have the bytes and the errors that the parser and the encoder would have given.
//!
//! Chunks too short for the fast paths give the reference, which the other tests compare with other assemblers.

use std::collections::HashSet;

use bas_core::{Cpu, Dialect};
use bas_tables::{Class, Manual};
use bas_tests::differential::{Generator, Instance, Target, Verdict};
use bas_tests::direct::Run;

/// Numbers on both sides of each size, up and then down, so that each is tried after its neighbours.
fn numbers() -> Vec<i64> {
    let edges = [4, 5, 6, 7, 8, 10, 12, 15, 16, 31].into_iter().flat_map(|bits| [-4, -1, 0].map(|n| (1 << bits) + n));
    let rising: Vec<i64> = [0, 1, 2, 3, 4, 8].into_iter().chain(edges).chain([0xFF00, 0xFFF0, 0x3F_C000]).collect();
    let signed = [1, -1].map(|sign| rising.iter().chain(rising.iter().rev()).map(move |number| sign * number));
    signed.into_iter().flatten().collect()
}

/// Compares the errors, and then the objects of the lines that have none.
fn compare(dialect: Dialect, cpu: Cpu, mut lines: Vec<String>) {
    let fast = Run::new(dialect, Some(cpu));
    let mut rounds = 0..8;
    loop {
        let text = lines.join("\n") + &"\n".repeat(300);
        let (recalled, parsed) = (fast.assemble(&text), Run { chunks: &[200], ..fast }.assemble(&text));
        let (Err(recalled), Err(parsed)) = (&recalled, &parsed) else {
            let first = |count: &usize| {
                let text = lines[..*count].join("\n") + &"\n".repeat(300);
                fast.assemble(&text) == Run { chunks: &[200], ..fast }.assemble(&text)
            };
            let culprit = || (1..=lines.len()).collect::<Vec<_>>().partition_point(first);
            return assert!(recalled == parsed, "{cpu:?} differs near `{}`", lines[culprit()]);
        };
        for (ours, theirs) in recalled.iter().zip(parsed) {
            assert_eq!(ours, theirs, "at `{}`", lines[ours.span.line.min(theirs.span.line) as usize - 1]);
        }
        assert_eq!(recalled.len(), parsed.len());
        parsed.iter().for_each(|error| lines[error.span.line as usize - 1].clear());
        rounds.next().expect("the errors should run out");
    }
}

/// Instances as the table alone describes them.
struct Plain(&'static Manual);

impl Target for Plain {
    const CPU: Cpu = Cpu::Z80;

    fn manual(&self) -> &'static Manual {
        self.0
    }

    fn vendor(&self, instance: &Instance) -> String {
        instance.bas()
    }

    fn peer(&self, _: &[String]) -> Vec<Verdict> {
        Vec::new()
    }
}

/// Sweeps the first value of one row for each kind of slot and list of rivals.
fn sweep(cpu: Cpu, manual: &'static Manual, more: &[&str]) {
    let (set, mut generator, mut seen) = (manual.set, Generator::new(manual), HashSet::new());
    let mut forms: Vec<String> = more.iter().map(|&form| form.into()).collect();
    for mnemonic in set.mnemonics() {
        let mut rivals = Vec::new();
        for instance in set.rows(mnemonic).filter_map(|row| generator.instance(&Plain(manual), row, false)) {
            let Some(at) = instance.operands.iter().position(|operand| operand.class == Class::VALUE) else { continue };
            rivals.push(instance.operands[at].slot);
            if seen.insert(rivals.iter().rev().take(2).copied().collect::<Vec<_>>()) {
                let mut instance = instance;
                instance.operands[at].text = "?".into();
                forms.push(instance.bas());
            }
        }
    }
    let mut lines = [
        ".const c $8",
        ".const minus $-8",
        ".const wide $x100000008",
        ".section \"other\"",
        ":other",
        ".section \"code\"",
    ]
    .map(String::from)
    .to_vec();
    for (n, form) in forms.iter().enumerate() {
        if n % 16 == 0 {
            lines.push(format!(".section \"code{n}\""));
        }
        let literal = |number: i64| format!("${}x{:X}", if number < 0 { "-" } else { "" }, number.abs());
        lines.extend(numbers().into_iter().map(|number| form.replace('?', &literal(number))));
        lines.push(format!(":back{n}"));
        lines.extend(["!c", "!minus", "!wide"].repeat(2).into_iter().map(|constant| form.replace('?', constant)));
        for symbol in [":other", "%.+:other", "%.+:back_[7-0]", "%.+:back_", ":ahead_", "%.+:ahead_"].repeat(2) {
            lines.push(form.replace('?', &symbol.replace('_', &n.to_string())));
        }
        lines.push(format!(":ahead{n}"));
        lines.extend(std::iter::repeat_n(form.replace('?', &format!(":ahead{n}")), 70));
    }
    compare(Dialect::Bas, cpu, lines);
}

#[test]
fn aarch64() {
    sweep(
        Cpu::Aarch64,
        &bas_tables::aarch64::MANUAL,
        &["mov w1, ?", "add x0, sp, ?", "ldr x0, [x1, ?]", "tbz w0, ?, :other"],
    );
}

#[test]
fn arm() {
    sweep(Cpu::Arm, &bas_tables::arm::MANUAL, &["add r0, pc, ?", "ldr pc, [pc, ?]", "ldr pc, ?", "mov|ne r1, ?"]);
}

#[test]
fn thumb() {
    sweep(Cpu::Thumb, &bas_tables::thumb::MANUAL, &["adds r1, r1, ?", "adds r1, r2, ?", "asrs r1, r2, ?"]);
}

#[test]
fn x86_64() {
    let addresses = ["[rax, ?]", "[rbp, ?]", "[r12, ?]", "[?]", "[rip, ?]", "[eax, ?]", "[rcx*$4, ?]", "[fs, ?]"];
    let with =
        |address| ["mov al, @", "mov @, r9", "add.d @, $1", "mov.w @, $300"].map(|form| form.replace('@', address));
    let numbers =
        ["al", "ax", "cx", "eax", "rax", "r9"].map(|to| ["and", "mov", "test"].map(|op| format!("{op} {to}, ?")));
    let forms: Vec<String> = addresses.into_iter().flat_map(with).chain(numbers.into_iter().flatten()).collect();
    let more = forms.iter().map(String::as_str).chain(["jmp ?", "j|ne ?", "jmp.d ?", "jmp.b ?", "int ?", "shl eax, ?"]);
    sweep(Cpu::X86_64, &bas_tables::x86_64::MANUAL, &more.collect::<Vec<_>>());
}

#[test]
fn eight_bit_bas() {
    sweep(Cpu::Z80, &bas_tables::z80::MANUAL, &[]);
    sweep(Cpu::Sm83, &bas_tables::sm83::MANUAL, &[]);
    sweep(Cpu::Mos6502, &bas_tables::mos6502::MANUAL, &["lda.w [?]", "lda.b [?]", "jmp [?]"]);
}

#[test]
fn retronym() {
    let zilog =
        "ld A, ?|ld HL, ?|ld (?), A|ld A, [?]|jr ?|jp nz, ?|rst ?|bit ?, B|ld A, ?+1|ld A, 2*?|ld A, lo ?|nop ld B, ?";
    let z80 =
        "ld A, [IX+?]|ld [IY-?], 7|ld A, (IX-?/2)|ld A, [IX-?+1]|ld A, [IX+ ?+1]|ld HL, [?+1]|im ?|djnz ?|out [?], A";
    let sm83 = "ldh [?], A|ld HL, SP+?|add SP, ?";
    let mos = "lda ?|lda #?|lda ?, X|ldx ?, Y|lda ?, Y|lda [?], Y|lda (?, X)|lda word ?|lda byte ?|jmp [?]|bne ?|lda #hi ?\
        |lda #lo ?|lda #lo ?+1|lda ?+2|lda ?+2, X|lda -?+2|lda ?+2*2|jsr ?+3|byte 1, ?, ?|word 1, ?";
    for (cpu, forms) in [(Cpu::Z80, zilog), (Cpu::Z80, z80), (Cpu::Sm83, zilog), (Cpu::Sm83, sm83), (Cpu::Mos6502, mos)]
    {
        let mut lines = ["!c 8", "!minus -8", "!wide $100000008"].map(String::from).to_vec();
        for (n, form) in forms.split('|').flat_map(|form| [form; 3]).enumerate() {
            // In the zero page, beyond it, and with no address.
            lines.extend([format!("section \"s{n}\" {}", ["$F0", "$4000", ""][n % 3]), format!(":back{n}")]);
            let symbols =
                ["!c", "!minus", "!wide", ":back0", ":back1", ":back2", ":back_", ":ahead_"].repeat(3).into_iter();
            let values = symbols.map(|symbol| symbol.replace('_', &n.to_string()));
            let values = values.chain(numbers().into_iter().map(|number| number.to_string()));
            for (at, value) in values.enumerate() {
                lines.extend((at == 16).then(|| format!(":ahead{n}")));
                lines.push(format!("    {}", form.replace('?', &value)));
            }
        }
        compare(Dialect::Retronym, cpu, lines);
    }
}

/// The last lines of a chunk are read from a copy, and a zero byte must not pass for the padding of a key.
#[test]
fn chunks_may_end_anywhere() {
    let bas = ":a_\r\n nop\r\n\r nop # c\r jp :b_\n ld a, $_\r\n:b_\n".to_owned();
    let retronym = ":a_\r\n nop\r\n\r nop ; c\r jp :b_\n ld A, _\r\n byte 1, 2\n:b_\n".to_owned();
    for (dialect, lines) in [(Dialect::Bas, bas), (Dialect::Retronym, retronym)] {
        for fault in ["", " nop\0\n"] {
            let text: String = (0..30).map(|n| lines.replace('_', &n.to_string()) + fault).collect();
            let run = |size| Run { chunks: &[size], ..Run::new(dialect, Some(Cpu::Z80)) }.assemble(&text);
            assert_eq!(run(1).is_ok(), fault.is_empty());
            (300..420).for_each(|size| assert!(run(size) == run(1), "{dialect:?} in chunks of {size}"));
        }
    }
}
