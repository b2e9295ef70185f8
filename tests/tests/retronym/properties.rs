//! What holds for any source.

use std::fs;

use bas_core::{Cpu, Dialect};
use bas_tests::direct::Run;
use bas_tests::property::{self, below, pick};
use bas_tests::{root, sandbox};
use quickcheck::{Arbitrary, Gen};

const CPUS: [Cpu; 3] = [Cpu::Z80, Cpu::Sm83, Cpu::Mos6502];

/// Tokens and parts of tokens, divided by `|`.
const PIECES: &str = "\n|\n    |\n    |\r\n\t|\r| | | |,|, |(|)|[|]|+|-|*|/|^|~|?| x |x|#|0|1|7|300|$FF|$|%1|1.5|1e|e-|\
    \"|\"ab\"|`|``|```|'|;|:|:a|:b|:.c|!|!k|%t|.|_|lo |hi |bool |nybl |byte |word |ld |lda |jr |ex |nop |A|AF|HL|IX|SP|X|y|\
    c|nz|\nsection \"s\" |\nram \"r\" |\nmap \"ab\" |\nexport |\nimport |\ninclude \"f\"| incbin \"f\"|\n!k |\n%t |\n:a |é|\x1A";

#[derive(Clone, Debug)]
struct Soup(Cpu, String);

impl Arbitrary for Soup {
    fn arbitrary(random: &mut Gen) -> Self {
        let pieces: Vec<_> = PIECES.split('|').collect();
        Self(pick(random, &CPUS), (0..random.size()).map(|_| pick(random, &pieces)).collect())
    }
}

/// The object, or else the faults and their places, must not depend on how the source is cut.
fn assert_same_in_chunks(run: Run<'_>, source: &[u8], chunks: &[u8]) {
    let chunks: Vec<_> = chunks.iter().map(|&size| usize::from(size % 24)).chain([1]).collect();
    // The short cuts for common tokens and repeated lines are taken only well before the end of a chunk.
    let source = &[source, &[b'\n'; 300]].concat();
    let whole = run.assemble(source);
    assert_eq!(Run { chunks: &chunks, ..run }.assemble(source), whole);
    assert_eq!(Run { chunks: &[1], ..run }.assemble(source), whole);
    assert!(whole.is_ok() || whole.is_err_and(|errors| !errors.is_empty()));
}

#[test]
fn any_text_gives_the_same_result_in_any_chunks() {
    fn holds(Soup(cpu, text): Soup, chunks: Vec<u8>) {
        let run = Run { memory: 1 << 18, files: &[("f", b"    1 (")], ..Run::new(Dialect::Retronym, Some(cpu)) };
        assert_same_in_chunks(run, text.as_bytes(), &chunks);
    }
    property::check(1000, 60, holds as fn(_, _));
}

#[test]
fn a_repeated_line_gives_what_it_would_give_the_first_time() {
    const LINES: &str = "    nop|    nop nop|    ld A, !k ; Seven.|    ld A, !k  inc A|\tjr !k|    jr 9|    jp :top|    cp \"a\"|\
        map \"a\" 5|    byte 1|    word 1 nop|    byte, byte 1|    2|    ld HL, !later|``Words.|ram \"r\"|section \"s\" 0|:end";
    fn holds(choices: Vec<u8>) {
        let lines: Vec<_> = LINES.split('|').collect();
        let body: Vec<_> = choices.iter().map(|&choice| lines[usize::from(choice) % lines.len()]).collect();
        let source = format!("!k 7\n!later :last + 1\nsection \"s\" 0\n:top\n{}\n:last", body.join("\n"));
        let run = Run { memory: 1 << 20, ..Run::new(Dialect::Retronym, Some(Cpu::Z80)) };
        assert_same_in_chunks(run, source.as_bytes(), &[]);
    }
    property::check(400, 24, holds as fn(_));
}

#[test]
fn any_bytes_give_a_result_or_an_error_in_any_memory() {
    fn holds(Soup(cpu, text): Soup, noise: Vec<u8>, memory: u16) {
        let run = Run { memory: usize::from(memory / 8), ..Run::new(Dialect::Retronym, Some(cpu)) };
        assert!(run.assemble([text.as_bytes(), &noise].concat()).err().is_none_or(|errors| !errors.is_empty()));
    }
    property::check(500, 60, holds as fn(_, _, _));
}

#[test]
fn the_examples_give_the_same_object_in_any_chunks_and_in_little_memory() {
    let read = |name: &str| fs::read(root().join("examples/retronym").join(name)).expect("an example");
    let hardware = read("hardware.rym");
    let run = Run { files: &[("hardware.rym", &hardware)], ..Run::new(Dialect::Retronym, None) };
    for source in ["hello.rym", "primes.rym", "rainbow.rym"].map(read) {
        assert_same_in_chunks(run, &source, &Vec::arbitrary(&mut property::seeded(50)));
        let object = run.assemble(&source).expect("a sound example");
        assert_eq!(Run { memory: 1 << 15, ..run }.assemble(&source), Ok(object));
    }
}

/// A random list in parentheses, and its values.
fn list(random: &mut Gen, depth: u32) -> (String, Vec<i64>) {
    let [a, b] = [(); 2].map(|()| below(random, 7) as i64 - 3);
    if depth == 0 {
        return (format!("({a})"), vec![a]);
    }
    let (text, values) = list(random, depth - 1);
    let mapped = |formula: &dyn Fn(i64) -> i64| values.iter().copied().map(formula).collect();
    match below(random, 6) {
        0 => (format!("({a} ~ {b})"), (0..=(b - a).abs()).map(|step| a + step * (b - a).signum()).collect()),
        1 => (format!("({text} x {})", a.abs()), values.repeat(a.unsigned_abs() as usize)),
        2 => (format!("({text} ? * {a} - ? / 2)"), mapped(&|n| n * a - n.div_euclid(2))),
        3 => (format!("({text} ? lo {b} - ? ^ 2 ? + 1)"), mapped(&|n| (b - n * n).rem_euclid(256) + 1)),
        _ => {
            let (other, more) = list(random, depth - 1);
            (format!("({text}, {other})"), [values, more].concat())
        }
    }
}

fn longs(source: String) -> Vec<i64> {
    let sandbox = sandbox!();
    sandbox.write("longs.rym", format!("    long\n{source}")).bas("build longs.rym --cpu z80 -o longs.bin").ok();
    sandbox.read("longs.bin").as_chunks().0.iter().map(|&bytes| i32::from_le_bytes(bytes).into()).collect()
}

#[test]
fn lists_have_the_values_that_plain_recursion_gives() {
    let mut random = property::seeded(1);
    let (texts, values): (Vec<_>, Vec<_>) = (0..400).map(|_| list(&mut random, 5)).unzip();
    assert_eq!(longs(texts.iter().map(|text| format!("    {text}\n")).collect()), values.concat());
}

#[test]
fn floats_are_rounded_as_the_standard_library_rounds_them() {
    let mut random = property::seeded(1);
    let mut line = |_| {
        let (whole, fraction) = (1 + below(&mut random, 999), below(&mut random, u64::MAX) >> below(&mut random, 64));
        let literal = format!("{whole}.{fraction}e{}", below(&mut random, 500) as i64 - 250);
        let bits = literal.parse::<f64>().expect("a float").to_bits();
        let (mantissa, exponent) = (bits & ((1 << 52) - 1) | 1 << 52, (bits >> 52) as i64 - 1075);
        format!("    {literal} / 2.0 ^ {exponent} - {mantissa}\n")
    };
    assert_eq!(longs((0..1000).map(&mut line).collect()), [0; 1000]);
}
