//! `asm` against the Rust assembler: the same object, or a refusal from both.

use std::fmt::Write;
use std::fs;

use bas_tests::property::pick;
use bas_tests::root;

use super::random::{Author, sift};
use super::{agree, assemble, witness, workshop};

/// `usual`, or as many times more as `BAS_ROUNDS` says.
pub fn rounds(usual: usize) -> usize {
    usual * std::env::var("BAS_ROUNDS").map_or(1, |rounds| rounds.parse().expect("a number"))
}

#[test]
fn every_row_gives_the_same_bytes() {
    let (sandbox, mut author) = (workshop(), Author::new());
    let mut refused = Vec::new();
    for rows in author.rows.clone().chunks(50) {
        let mut source = String::new();
        for &row in rows {
            let mut sound = 0;
            for line in (0..1000).map(|_| author.instruction(row, "U") + "\n") {
                if witness(line.as_bytes()).is_err() {
                    refused.push(line);
                    continue;
                }
                (source, sound) = (source + &line, sound + 1);
                if sound == rounds(2) {
                    break;
                }
            }
            assert!(sound > 0, "no instance of a row of `{}` is sound", row.0);
        }
        assert_eq!(agree(&sandbox, source), None);
    }
    for line in refused.iter().step_by(refused.len() / rounds(400) + 1) {
        assert!(agree(&sandbox, line).is_some());
    }
}

/// The sources in a file of cases, without their options and expectations.
fn cases(name: &str) -> Vec<String> {
    let (mut sources, mut source) = (Vec::new(), String::new());
    for line in fs::read_to_string(root().join("tests/cases").join(name)).expect("the cases").lines() {
        match line.split_once("==> ") {
            Some((last, _)) => sources.push(std::mem::take(&mut source) + last),
            None if line.is_empty() || line.starts_with("--") => source.clear(),
            None => source += &format!("{line}\n"),
        }
    }
    sources
}

#[test]
fn the_cases_of_the_language_and_the_cpu_agree() {
    let (sandbox, mut sources) = (workshop(), [cases("language.bas"), cases("x86_64.bas")].concat());
    sources.retain(|source| !source.contains("mm") && !source.lines().any(|line| line.starts_with('v')));
    assert!(sources.len() > 200, "only {} cases", sources.len());
    for source in sources {
        if let (Some(blamed), Err(errors)) = (agree(&sandbox, &source), witness(source.as_bytes())) {
            assert!(errors.iter().any(|error| error.span.line == blamed), "line {blamed} of:\n{source}");
        }
    }
}

#[test]
fn random_programs_agree() {
    let (sandbox, mut author, mut kept) = (workshop(), Author::new(), 0);
    for _ in 0..rounds(60) {
        let (sound, faulty) = author.program(80);
        assert_eq!(agree(&sandbox, sound.concat()), None);
        kept += sound.len();
        for _ in 0..8 {
            let mut pieces = sound.clone();
            pieces.insert(author.below(sound.len() + 1), pick(&mut author.random, &faulty));
            agree(&sandbox, pieces.concat());
        }
    }
    assert!(kept > rounds(60) * 20, "the programs have only {kept} statements");
}

#[test]
fn programs_with_a_stray_byte_agree() {
    let (sandbox, mut author) = (workshop(), Author::new());
    for _ in 0..rounds(100) {
        let (sound, _) = sift((0..4).map(|_| author.expand("P\n")).collect());
        for _ in 0..6 {
            let mut source = (sound.concat() + "\n").into_bytes();
            let stray = pick(&mut author.random, b"\n\r\t ,,;;..:!@^%$#\"\\'`~|<>+-*/&()[]{}=_0x\0\x1A\x80\xBA");
            match (author.below(source.len()), author.below(4)) {
                (at, 0) => source[at] = stray,
                (at, 1) => drop(source.remove(at)),
                (at, 2) => source.truncate(at),
                (at, _) => source.insert(at, stray),
            }
            agree(&sandbox, source);
        }
    }
}

#[test]
fn a_fault_is_blamed_on_its_line() {
    let sandbox = workshop();
    for (source, line) in [
        ("nop\r\nnop\rmov al, $256", 3),
        ("jmp :nowhere\nnop\njmp :nowhere", 1),
        ("nop\njmp.b %>far\n.skip $128\n%far", 2),
        ("nop\n.export :nowhere\nnop", 2),
        ("nop\n.fn (\n.fn (\n)\nnop", 2),
        ("nop\nmov rax, [rbx\nnop", 2),
        ("add al,\n\n$256", 3),
        (".b $1,\n$256,\n$3", 2),
    ] {
        assert_eq!(assemble(&sandbox, source.as_bytes()), Err(line), "{source}");
    }
}

#[test]
fn a_source_may_have_100_000_lines_and_25_000_labels() {
    let mut source = String::new();
    for n in 0..25_000 {
        let far = (n * 7919 + 13) % 25_000;
        writeln!(source, ":label_{n}\n  add rax, ${n}\n  j|ne :label_{far}\n  .b8 %.+:label_{far}").ok();
    }
    assert_eq!(agree(&workshop(), source), None);
}
