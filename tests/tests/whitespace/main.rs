//! Lime Whitespace assembly, and the interpreter. Expected text is written with `S`, `T` and `L` for space, tab and
//! line feed, from the table of instructions in the language's tutorial.

mod model;
mod running;

use std::fmt::Write;

use bas_core::dialect::whitespace::Fault;
use bas_core::{Dialect, Error};
use bas_tests::direct::Run;
use bas_tests::{cases, property, sandbox};
use quickcheck::{Arbitrary, Gen};

/// The text for `letters`, without their blanks.
fn text(letters: &str) -> String {
    letters.replace(' ', "").replace('S', " ").replace('T', "\t").replace('L', "\n")
}

/// What `source` builds to, in letters.
#[track_caller]
fn build(source: impl AsRef<[u8]>, options: &str) -> String {
    let sandbox = sandbox!();
    sandbox.write("a.wsa", source).bas(&format!("build a.wsa -o a.ws {options}")).ok();
    let built = String::from_utf8(sandbox.read("a.ws")).expect("text");
    built.strip_prefix("#!lwsvm").expect("the shebang").replace(' ', "S").replace('\t', "T").replace('\n', "L")
}

fn faults(source: &str) -> Vec<Error> {
    Run::new(Dialect::Whitespace, None).assemble(source).expect_err("a faulty source")
}

#[test]
fn sources_give_the_lime_assemblers_text() {
    const FIRST: &str = "S TSSTSTSSSSSSSSS L";
    const SECOND: &str = "S TSSTSTSSSSSSSST L";
    for (source, expected) in [
        ("", String::new()),
        ("push 0 push -0 push 0x0", "SS SSL".repeat(3)),
        ("push-0x10;end", "SS T TSSSS L".into()),
        ("push -9223372036854775808", format!("SS T T{} L", "S".repeat(63))),
        (r"push'''push'\n'push'\r'", "SS S TSSTTT L  SS S TSTS L  SS S TTTSSTS L".into()),
        ("push '\r\n'", "SS S TSTS L".into()),
        ("jz.b.end:.b:call.end", format!("LTS {SECOND} LSS {FIRST} LSS {SECOND} LST {FIRST}")),
        ("/***/add/* /* */sub// mul", "TSSS TSST".into()),
        ("macro load[push]macro n[3]macro both[load n]both load 1", "SS STTL SS STL".into()),
        ("macro Add [] macro retrieves [ret] macro add2 [end] Add retrieves add2      ", "LTL LLL".into()),
    ] {
        assert_eq!(build(source, ""), expected.replace(' ', ""), "{source}");
    }
}

#[test]
fn a_quoted_byte_is_signed() {
    assert_eq!(build(b"push '\xFD'", ""), "SSTTTL");
}

#[test]
fn a_constant_from_the_options_is_a_number() {
    assert_eq!(build("macro m [ copy N ] push N m", "-D N=2"), "SSSTSLSTSSTSL");
}

#[test]
fn faults_are_explained() {
    cases::check(&sandbox!(), "faults.wsa");
}

#[test]
fn each_fault_is_reported_once() {
    let source = "pusj 1\npush 'ab' add\nmacro add [ 1 ]\nmacro m [ x ]\nm m\njmp .a\nmacro n [ .a: ]\npush 1x\n";
    assert_eq!(faults(source).iter().map(|error| error.span.line).collect::<Vec<_>>(), [1, 2, 3, 4, 7, 8]);
}

#[test]
fn a_huge_expansion_is_refused_before_it_starts() {
    for seed in ["dup", ""] {
        let mut source = format!("macro m0 [ {seed} ]\n");
        (1..100).for_each(|n| writeln!(source, "macro m{n} [ m{0} m{0} ]", n - 1).expect("room"));
        let found: Vec<_> = faults(&(source + "m9\nm99")).iter().map(|error| (error.span.line, error.fault)).collect();
        assert_eq!(found, [(102, Fault::Expansion.into())]);
    }
}

#[test]
fn macros_nest_to_any_depth() {
    let chain: String = (1..20_000).map(|n| format!("macro m{n} [ m{} ]\n", n - 1)).collect();
    assert_eq!(build(format!("macro m0 [ dup ]\n{chain} m19999 end"), ""), "SLSLLL");
}

#[test]
fn labels_are_numbered_across_linked_files() {
    let sandbox = sandbox!();
    sandbox.write("a.wsa", "jmp .x .x: push 1").write("b.wsa", "jmp .x .x: end").bas("asm b.wsa").ok();
    sandbox.bas("build a.wsa b.tab -o both.ws").ok();
    sandbox.write("c.wsa", "jmp .x .x: push 1 jmp .y .y: end").bas("build c.wsa -o c.ws").ok();
    assert_eq!(sandbox.read("both.ws"), sandbox.read("c.ws"));
}

#[test]
fn a_hundred_thousand_labels_assemble_and_run() {
    let body: String = (0..100_000).map(|n| format!(".l{n}: push 1 add jmp .l{}\n", n + 1)).collect();
    let sandbox = sandbox!();
    sandbox.write("a.wsa", format!("push 0\n{body}.l100000: printi end")).bas("build a.wsa -o a.ws").ok();
    let last = text(&format!("LSS {} TLST LLL", model::number(0x4A00 + 100_000)));
    assert!(sandbox.read("a.ws").ends_with(last.as_bytes()));
    assert_eq!(sandbox.bas("run a.ws").text(), "100000");
}

#[test]
fn random_programs_give_the_models_text() {
    let mut random = property::seeded(100);
    for _ in 0..40 {
        let program = model::Program::arbitrary(&mut random);
        assert_eq!(build(&program.source, ""), program.letters(), "{}", program.source);
    }
}

fn same_in_any_chunks(source: &[u8], chunks: &[u8]) -> bool {
    let chunks: Vec<usize> = chunks.iter().map(|&size| usize::from(size % 24)).chain([1]).collect();
    let whole = Run { memory: 1 << 20, ..Run::new(Dialect::Whitespace, None) };
    whole.assemble(source) == Run { chunks: &chunks, memory: 1 << 19, ..whole }.assemble(source)
}

#[test]
fn the_object_does_not_depend_on_chunks() {
    fn holds(program: model::Program, chunks: Vec<u8>) -> bool {
        same_in_any_chunks(program.source.as_bytes(), &chunks)
    }
    property::check(300, 100, holds as fn(_, _) -> _);
}

/// Pieces of the language and arbitrary bytes, in any order.
#[derive(Clone, Debug)]
struct Soup(Vec<u8>);

impl Arbitrary for Soup {
    fn arbitrary(random: &mut Gen) -> Self {
        const PIECES: &str = "push|ADD|retrieve|jz|macro|m|n|[|]|.|:|-|0x|1|'|\\|/|*|;| | | | |\n|\r|\0|macro m[|.a";
        let pieces: Vec<_> = PIECES.split('|').collect();
        let mut piece = || match property::below(random, 12) {
            0 => vec![u8::arbitrary(random)],
            _ => property::pick(random, &pieces).into(),
        };
        Self((0..40).flat_map(|_| piece()).collect())
    }
}

#[test]
fn any_input_ends_the_same_way_in_any_chunks() {
    fn holds(soup: Soup, chunks: Vec<u8>) -> bool {
        same_in_any_chunks(&soup.0, &chunks)
    }
    property::check(2000, 20, holds as fn(_, _) -> _);
}
