//! The BAS language, and the core's promises as BAS sources show them.

use bas_core::error::{Full, Store};
use bas_core::object::{Object, Record};
use bas_core::{Cpu, Dialect, Fault};
use bas_tests::direct::Run;
use bas_tests::property::{below, check, pick};
use bas_tests::{cases, sandbox};
use quickcheck::{Arbitrary, Gen};

#[test]
fn language() {
    cases::check(&sandbox!(), "language.bas");
}

fn run(cpu: Cpu) -> Run<'static> {
    Run { files: &[("blob", &[0xA5; 300])], ..Run::new(Dialect::Bas, Some(cpu)) }
}

/// A correct source, and its CPU.
#[derive(Clone, Debug)]
struct Program(Cpu, String);

/// Instructions, in which `L` stands for a label and `N` for a small number.
fn instructions(cpu: Cpu) -> &'static [&'static str] {
    match cpu {
        Cpu::Aarch64 => &[
            "add x1, x2, x3, lsl $N",
            "STR w0, [sp, $N]",
            "ldr x0,[x1,#8]!",
            "b|ne L",
            "bl @outside",
            "adrp x0, L",
            "ld2 {v0.s, v1.s}[1], [x0]",
            "fmov d0, $-1.5",
            "sub x0,\n  x1, $xN",
        ],
        Cpu::Arm => {
            &["add.s|eq r0, r1, $N", "push {r4-r7, lr}", "ldr r0, [r1, -r2, lsl $2]!", "bl L", "movw r0, %.+L[15-0]"]
        }
        Cpu::Thumb => &["adds r0, $N", "pop {r0, pc}", "bl L", "ldr.b r0, [r1, r2]"],
        Cpu::X86_64 => {
            &["mov rax, [rbx, rcx*$4, $-N]", "j|ne L", "add.q [L], $N", "call @outside", "vaddps ymm0, ymm1, ymm2"]
        }
        _ => &["ld a, [ix, $-N]", "jp|nz L", "ex af, af'", "ld hl, %.+L"],
    }
}

const DIRECTIVES: [&str; 10] = [
    ".b4 L; L-L, %.+L+$N",
    ".b \"a string; with\\x41\\n\", $N, $N+!c, $N|>$1",
    ".b4 ^external, $N*^external",
    ".b4 %>again\n%again .b4 %<again",
    ".incbin \"blob\"",
    ".skip $N*$4",
    ".align $16",
    ".section \"one\"; type vs",
    ".section \"two\"",
    "# a comment with \u{e9} and \t\"",
];

impl Arbitrary for Program {
    fn arbitrary(random: &mut Gen) -> Self {
        let cpu = pick(random, &[Cpu::Aarch64, Cpu::Arm, Cpu::Thumb, Cpu::X86_64, Cpu::Z80]);
        let labels = 1 + below(random, random.size() as u64);
        let mut text =
            String::from("\u{FEFF}.const c $3\n.import; :outside; !external\n.export :label_0 \"first\"; !c\n");
        for label in 0..labels {
            text += &format!(".align $4\n:label_{label} ");
            let kinds = if below(random, 3) == 0 { &DIRECTIVES } else { instructions(cpu) };
            for _ in 0..=below(random, 4) {
                for letter in pick(random, kinds).chars() {
                    text += &match letter {
                        'L' => format!(":label_{}", below(random, labels)),
                        'N' => below(random, 32).to_string(),
                        _ => letter.into(),
                    };
                }
                text += pick(random, &["\n", "\r\n", "\r", "  # note\n", "\n\n\t"]);
            }
        }
        Self(cpu, text + pick(random, &["", "\x1A", "# no newline"]))
    }
}

#[test]
fn any_chunking_gives_the_same_object() {
    fn property(Program(cpu, text): Program, sizes: Vec<u8>) -> bool {
        let chunks: Vec<usize> = sizes.iter().map(|&size| usize::from(size) % 90).chain([1]).collect();
        let whole = run(cpu).assemble(&text).expect("a correct program");
        [&chunks[..], &[1]].iter().all(|chunks| Run { chunks, ..run(cpu) }.assemble(&text).as_ref() == Ok(&whole))
    }
    check(150, 40, property as fn(_, _) -> _);
}

#[test]
fn any_capacity_gives_the_same_object_or_names_a_full_table() {
    fn property(Program(cpu, text): Program) {
        let whole = run(cpu).assemble(&text).expect("a correct program");
        for step in 0..=20 {
            match (Run { memory: step * step * step * 10, ..run(cpu) }).assemble(&text) {
                Ok(object) => assert_eq!(object, whole),
                Err(errors) => assert!(step < 20 && errors.len() == 1 && matches!(errors[0].fault, Fault::Full(_))),
            }
        }
    }
    check(60, 40, property as fn(_));
}

#[test]
fn objects_round_trip() {
    fn property(Program(cpu, text): Program) -> bool {
        let object = run(cpu).assemble(&text).expect("a correct program");
        let records = Object::open(&object).expect("a sound object").records().map(|record| record.expect("a record"));
        let mut again = object[..5].to_vec();
        for record in records.chain([Record::End]) {
            again.extend_from_slice(postcard::to_slice(&record, &mut [0; 256]).expect("a short record"));
        }
        again == object[..object.len() - 4]
    }
    check(100, 40, property as fn(_) -> _);
}

#[test]
fn damaged_text_gives_the_same_result_or_errors_in_any_chunks() {
    fn property(Program(cpu, text): Program, edits: Vec<(u64, u8)>) {
        let mut text = text.into_bytes();
        for (at, byte) in edits {
            let (at, marks) = ((at % text.len() as u64) as usize, b"$%:!@^#.,;[]{}()\"\\|<>+-*\n0x");
            text[at] = if byte < 200 { marks[usize::from(byte) % marks.len()] } else { byte };
        }
        let whole = run(cpu).assemble(&text);
        assert_ne!(whole, Err(Vec::new()));
        assert_eq!(whole, Run { chunks: &[1], ..run(cpu) }.assemble(&text), "{}", text.escape_ascii());
    }
    check(400, 12, property as fn(_, _));
}

#[test]
fn arbitrary_bytes_give_a_result_or_an_error() {
    fn property(text: Vec<u8>) -> bool {
        run(Cpu::Aarch64).assemble(text) != Err(Vec::new())
    }
    check(500, 200, property as fn(_) -> _);
}

#[test]
fn a_string_past_the_end_gives_the_same_errors_in_any_chunks() {
    let text = ".skip $65530\n.b \"more than six\"\nnop\n";
    let whole = run(Cpu::Z80).assemble(text).unwrap_err();
    assert_eq!(whole.iter().map(|error| error.span.line).collect::<Vec<_>>(), [2, 3]);
    assert_eq!(Run { chunks: &[1], ..run(Cpu::Z80) }.assemble(text), Err(whole));
}

#[test]
fn a_settled_reference_frees_its_slot() {
    let small = Run { memory: 8192, ..run(Cpu::Aarch64) };
    assert!(small.assemble("b %>next\n%next\n".repeat(10_000)).is_ok());
    let errors = small.assemble("b %>next\n".repeat(10_000) + "%next\n").unwrap_err();
    assert!(matches!(errors[0].fault, Fault::Full(Full { store: Store::References, .. })), "{errors:?}");
}

#[test]
fn one_run_reports_each_faulty_statement_once() {
    let text = "frob x0,\n x1\n.const a $1/$0\n.b4 !a\nnop; frob; nop\nb :gone\nb :gone\n.b4 $1 $2;\n $3\n";
    let lines: Vec<u32> = run(Cpu::Aarch64).assemble(text).unwrap_err().iter().map(|error| error.span.line).collect();
    assert_eq!(lines, [1, 3, 5, 8, 6]);
    assert_eq!(run(Cpu::Aarch64).assemble("frob [x2, #1]\n:next b :next\nb :next\nfrob\n").unwrap_err().len(), 2);
}
