//! `link` against the Rust linker: the same program, or a refusal from both.

use std::fs;

use bas_tests::property::pick;
use bas_tests::{Sandbox, root};

use super::assembling::rounds;
use super::random::{Author, sift};
use super::{witness, workshop};

/// Links objects in the sandbox with both linkers, and tells whether they made a program.
#[track_caller]
fn agree(sandbox: &Sandbox, objects: &str, sources: &str) -> bool {
    fs::remove_file(sandbox.path("ours")).ok();
    let ours = sandbox.run(&format!("./link ours {objects}"));
    let theirs = sandbox.bas(&format!("link --strip -o theirs {objects}"));
    assert_eq!(ours.status, theirs.status, "{}{}{sources}", ours.stderr, theirs.stderr);
    let expected = (theirs.status == Some(0)).then(|| sandbox.read("theirs"));
    assert!(fs::read(sandbox.path("ours")).ok() == expected, "the programs differ:\n{sources}");
    expected.is_some()
}

/// Module `name`, which exports a label and a constant of that name and imports those of `other`.
fn module(author: &mut Author, name: &str, other: &str) -> String {
    let heads = ["", "", "", "", ".triple os \"linux\"", ".triple abi \"a\"", ".triple abi Q; os Q"];
    let import = pick(&mut author.random, &[".import;", ".import;", ".import \"a\";", &format!(".extern \"{other}\"")])
        .to_owned();
    let mut patterns = vec![pick(&mut author.random, &heads).to_owned(), format!("{import} :{other}, !{other}")];
    patterns.push(format!(".const {name} $E\n.export :{name}, !{name}"));
    for _ in 0..4 {
        let (kind, second) =
            (pick(&mut author.random, &["vs", "vs", "hd", "ro", "rw", "wr", "ip", "op"]), author.below(2));
        patterns.push(format!(".section \"{kind}{second}\"; type {kind}; align $F"));
        for _ in 0..author.below(6) {
            let plain =
                [":N", ":N", "Z", "J", ".b8 V", ".b4 %.+Y", ".b2 %.+Y[15-8]", ".b8 Y-Y", "nop", ".export :start"];
            let linked = ["call @?", "mov.b [@?+^?], ^?", ".b8 $EO^?", ".b8 UO^?", ".b8 %.+@?-Y", ".b ^?[B]", ":start"];
            patterns.push(pick(&mut author.random, &[&plain[..], &linked].concat()).replace('?', other));
        }
    }
    patterns.insert(3 + author.below(patterns.len() - 2), format!(":{name}"));
    sift(patterns.iter().map(|pattern| author.expand(pattern) + "\n").collect()).0.concat()
}

#[test]
fn random_modules_link_to_the_same_program() {
    let (sandbox, mut author, mut linked) = (workshop(), Author::new(), 0);
    for _ in 0..rounds(80) {
        let mut sources = String::new();
        for (name, other) in [("x", "y"), ("y", "z"), ("z", "x")] {
            let source = module(&mut author, name, other);
            sandbox.write(&format!("in.d/{name}.tab"), witness(source.as_bytes()).expect("a sound source"));
            sources += &format!("# {name}\n{source}");
        }
        linked += usize::from(agree(&sandbox, "in.d/x.tab in.d/y.tab in.d/z.tab", &sources));
    }
    assert!(linked > rounds(20), "only {linked} programs");
}

#[test]
fn the_rules_of_linking_agree() {
    let sandbox = workshop();
    for (one, two, is_sound) in [
        (".attr\nnop", ".attr type rw\n.b $1", true),
        (".section \"a\"; type ro\n.b $1", ".section \"b\"\n.section \"c\"\nret", true),
        (".section \"a\"; type ro\n.b $1", "", false),
        (".section \"a\"; type ro\n.b $1", ".section \"a\"\nret", false),
        (".export :start\n:start ret", ".export :start\n:start ret", false),
        (".import; :a\nret", ".const a $1\n.export !a", false),
        (".import; :a\n.export :a\n:a ret", ".export :a\n:a ret", false),
        (".extern \"two\" :a\n.export :a\n:a jmp @a", ".export :a\n:a ret", true),
        (".import; !a\nmov al, ^a", ".const a $256\n.export !a", false),
        (".import; !a\n.b $1/^a", ".const a $0\n.export !a", false),
        (".triple os \"linux\"\nret", ".triple os \"other\"", false),
    ] {
        for (name, source) in [("one.tab", one), ("two.tab", two)] {
            sandbox.write(name, witness(source.as_bytes()).expect("a sound source"));
        }
        assert_eq!(agree(&sandbox, "one.tab two.tab", &format!("{one}\n{two}")), is_sound, "{one}\n{two}");
    }
}

#[test]
fn an_example_runs() {
    let sandbox = workshop();
    sandbox.write("hello.bas", fs::read(root().join("examples/x86_64/hello.bas")).expect("the example"));
    sandbox.write("hello", "an old file that may not be run").run("./asm hello.bas hello.tab").ok();
    sandbox.run("./link hello hello.tab").ok();
    assert_eq!(sandbox.run("./hello").text(), "Hello, world!\n");
}

fn checksum(bytes: &[u8]) -> [u8; 4] {
    let step = |crc: u32, _| crc >> 1 ^ (0xEDB8_8320 * (crc & 1));
    (!bytes.iter().fold(u32::MAX, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), step))).to_le_bytes()
}

#[test]
fn a_damaged_object_is_refused_or_links_as_in_rust() {
    let (sandbox, mut author) = (workshop(), Author::new());
    let source = ".import; !c\n.const c $3\n.export !c, :a\njmp :a\n.align $8\n.section \"d\"; type rw\n\
        :b .b4 %.+:a[15-8], $5*^c\n.skip $2\n.section \"code\"\n:a lea rax, [:b]";
    let object = witness(source.as_bytes()).expect("a sound source");
    for length in 0..object.len() {
        assert!(sandbox.write("in.tab", &object[..length]).run("./link ours in.tab").refused().starts_with("in.tab: "));
    }
    for at in (0..object.len() - 4).cycle().take(rounds(400)) {
        let mut body = object[..object.len() - 4].to_vec();
        body[at] = pick(&mut author.random, &[0, 1, 2, 3, 5, 9, 0x40, 0x7F, 0x80, 0xFF]);
        match sandbox.write("in.tab", [&body[..], &checksum(&body)].concat()).run("./link ours in.tab").status {
            Some(0) => assert!(agree(&sandbox, "in.tab", &format!("byte {at} is {}", body[at]))),
            status => assert_eq!(status, Some(1), "byte {at} is {}", body[at]),
        }
    }
}
