//! Reading files as people save them, and writing files so that nothing is lost.

use std::fs;

use crate::{assert_says, image, sandbox, text};

#[test]
fn a_source_may_be_saved_in_any_usual_way() {
    let sandbox = sandbox();
    let source = "\u{FEFF}# größe 😀\r\n\t.b \"é\", $1 \r\n";
    let little: Vec<u8> = source.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = source.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [source.as_bytes(), &little, &big] {
        sandbox.write("A.BAS", bytes);
        assert_eq!(image(&sandbox, "A.BAS --cpu z80"), "c3a901");
        assert_eq!(sandbox.pipe("bas build - --dialect bas --cpu z80 --format bin -o -", bytes).ok(), b"\xC3\xA9\x01");
    }
}

#[test]
fn an_included_binary_is_never_decoded() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ".incbin \"blob\"").write("blob", b"\xFF\xFEa\0\r\n\x1A");
    assert_eq!(image(&sandbox, "a.bas --cpu z80"), "fffe61000d0a1a");
}

#[test]
fn a_file_is_found_beside_the_one_that_asks_and_then_in_each_folder() {
    let sandbox = sandbox();
    sandbox.write("src/a.rym", "include \"sub/b.rym\"\n incbin \"y\"\n").write("src/sub/b.rym", " incbin \"x\"");
    sandbox.write("src/sub/x", "1").write("one/x", "2").write("one/y", "3").write("two/y", "4");
    assert_eq!(image(&sandbox, "src/a.rym --cpu z80 -I one -I two"), "3133");
    assert_eq!(image(&sandbox, "src/a.rym --cpu z80 -I two -I one"), "3134");
    assert_says(&sandbox.bas("asm src/a.rym --cpu z80").refused(), &["src/a.rym:2:", "cannot find `y`", "-I"]);
}

#[test]
fn a_cycle_of_includes_is_an_error_in_the_file_that_closes_it() {
    let sandbox = sandbox();
    sandbox.write("a.rym", "include \"b.rym\"\n").write("b.rym", "\ninclude \"./a.rym\"\n");
    assert_says(&sandbox.bas("asm a.rym --cpu z80").refused(), &["b.rym:2:", "includes itself"]);
}

#[test]
fn a_source_that_outgrows_its_first_loan_is_assembled_again() {
    let sandbox = sandbox();
    // The loan goes by the size of the main source, which is tiny.
    let labels: String = (0..300_000).map(|number| format!(":l{number}\n")).collect();
    sandbox.write("a.rym", " nop\ninclude \"b.rym\"\n jp :l299999\n").write("b.rym", labels);
    sandbox.bas("asm a.rym --cpu z80").ok();
    assert_eq!(image(&sandbox, "a.tab"), "00c30100");
}

#[test]
fn a_failed_run_leaves_every_output_as_it_was() {
    let sandbox = sandbox();
    sandbox.write("out", "old").write("map", "old").write("bad.bas", "nop\noops");
    sandbox.bas("build main.bas -o out --map map").refused();
    sandbox.bas("asm bad.bas --cpu z80 -o out").refused();
    sandbox.bas("build finish.bas -o out --map map --sym missing/sym").refused();
    sandbox.bas("build finish.bas -o missing/out --map map").refused();
    assert_eq!((text(&sandbox, "out"), text(&sandbox, "map")), ("old".into(), "old".into()));
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 5, "a draft was left behind");
}

#[test]
fn an_output_replaces_the_old_one_and_nothing_else() {
    let sandbox = sandbox();
    sandbox.write("out.bin", "something longer").write("a.bas", "ret");
    fs::hard_link(sandbox.path("out.bin"), sandbox.path("backup")).unwrap();
    sandbox.bas("build a.bas --cpu z80 -o out.bin").ok();
    assert_eq!((sandbox.read("out.bin"), text(&sandbox, "backup")), (vec![0xC9], "something longer".into()));
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 5, "a draft was left behind");
    sandbox.write("folder/file", "");
    assert_says(&sandbox.bas("build a.bas --cpu z80 --format bin -o folder").refused(), &["`folder`", "directory"]);
}

#[test]
fn an_output_never_replaces_an_input() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ".incbin \"blob.bin\"").write("blob.bin", "data");
    for call in ["asm a.bas -o a.bas", "build a.bas -o ./blob.bin", "build a.bas -o x.bin --listing a.bas"] {
        let outcome = sandbox.bas(&format!("{call} --cpu z80"));
        assert_eq!(outcome.status, Some(2));
        assert_says(&outcome.stderr, &["both an input and an output"]);
    }
    assert_eq!((text(&sandbox, "a.bas").len(), text(&sandbox, "blob.bin")), (18, "data".into()));
}

#[test]
fn a_missing_input_is_named() {
    assert_says(&sandbox().bas("build one.bas two.tab -o x").refused(), &["cannot read `one.bas`", "`two.tab`"]);
}
