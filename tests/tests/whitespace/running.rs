//! The interpreter.

use bas_tests::{Outcome, property, sandbox};
use quickcheck::Gen;

use crate::model::Program;
use crate::text;

fn run(source: &str, input: &str) -> Outcome {
    sandbox!().write("a.wsa", source).pipe("bas run a.wsa", input)
}

fn run_text(letters: &str) -> Outcome {
    sandbox!().write("a.ws", text(letters)).bas("run a.ws")
}

#[test]
fn the_examples_work() {
    let sandbox = sandbox!();
    sandbox.copy("examples/whitespace");
    assert_eq!(sandbox.bas("run hello.wsa").text(), "Hello!\n");
    assert_eq!(sandbox.pipe("bas run queens.wsa", "4\n").text(), ".Q..\n...Q\nQ...\n..Q.\n2\n");
    assert!(sandbox.pipe("bas run queens.wsa", "8\n").text().ends_with("\n92\n"));
}

#[test]
fn instructions_do_what_the_language_says() {
    for (source, input, expected) in [
        ("push 1 push 2 push 3 push 4 slide 2 printi printi", "", "41"),
        ("push -7 push 2 div printi push -7 push 2 mod printi", "", "-3-1"),
        ("push -9223372036854775808 push -1 mod printi", "", "0"),
        (
            "push -5 push 1 store push 0x7000000000 push 2 store push -5 fetch push 0x7000000000 fetch add printi",
            "",
            "3",
        ),
        (
            "push 0 readi push 1 readc push 2 readc push 0 fetch printi push 1 fetch printc push 2 fetch printi",
            " -12 \r\nx",
            "-12x-1",
        ),
        ("push 0xc3 printc push -87 printc push 0x20ac printc", "", "é€"),
        ("push 3 push 4 jmp .in push 9 .in: add printi", "", "7"),
    ] {
        assert_eq!(run(&format!("{source} end"), input).text(), expected, "{source}");
    }
}

#[test]
fn a_fault_names_its_instruction_and_keeps_the_output() {
    for (source, expected) in [
        ("drop", "instruction 3, `drop`: the stack is empty"),
        ("dup jz .a .a:", "instruction 3, `dup`: the stack is empty"),
        ("push 1 add", "instruction 4, `add`: the stack is empty"),
        ("push 1 copy 1", "`copy`: the stack"),
        ("push 1 copy -1", "`copy`: the stack"),
        ("push 1 slide 1", "`slide`: the stack"),
        (".a: push 1 push 0 mod", "instruction 6, `mod`: division by zero"),
        ("push -9223372036854775808 push -1 div", "`div`: overflow"),
        ("ret", "`ret`: there is no call"),
        ("push 0 readi", "`readi`: the input has no number left"),
        ("push 0xd800 printc", "`printc`: 55296 is not a character"),
        ("", "ran off its end"),
    ] {
        let outcome = run(&format!("push 'a' printc {source}"), "");
        assert_eq!(outcome.stdout, b"a", "{source}");
        let message = outcome.refused();
        assert!(message.contains(expected), "{source}: {message}");
    }
}

#[test]
fn text_from_other_assemblers_runs() {
    // Labels are strings of bits: the empty one, `S` and `SS` differ. Other bytes are comments.
    assert_eq!(run_text("LSL SSL  LSS SL LLL  LSS L LLL  LSS SSL push\r SS SSSTSL TLST LLL").text(), "2");
    assert_eq!(run_text("SS SL TLST LLL L").text(), "0");
    assert_eq!(run_text(&format!("SS S{}TL TLST LLL", "S".repeat(100))).text(), "1");
}

#[test]
fn flawed_text_faults_where_a_run_reaches_it() {
    assert!(run_text("SS STL TLL").refused().contains("instruction 2: the text here is no Whitespace instruction"));
    assert!(run_text("SS STL LTS TL LSL TL").refused().contains("instruction 3, `jmp`: the label is not defined"));
    assert!(run_text(&format!("SS S{}L", "T".repeat(64))).refused().contains("`push`: the number does not fit"));
}

#[test]
fn random_programs_do_what_the_model_does() {
    let mnemonics: Vec<_> =
        "push push push push push dup dup copy swap add sub sub mul div mod store fetch jz jn printi"
            .split(' ')
            .collect();
    let number = |random: &mut Gen| property::pick(random, &[-9, -3, -2, -1, 0, 1, 2, 2, 3, 5, 7, 11, 100, 1 << 40]);
    let mut random = property::seeded(100);
    for _ in 0..100 {
        let program = Program::of(&mnemonics, number, &mut random);
        let (outcome, (printed, fault)) = (run(&program.source, ""), program.run());
        assert_eq!(outcome.stdout, printed.as_bytes(), "{}", program.source);
        assert_eq!(outcome.status, Some(fault.is_some().into()), "{}", program.source);
        assert!(fault.is_none_or(|at| outcome.stderr.contains(&format!("instruction {at},"))), "{}", outcome.stderr);
    }
}
