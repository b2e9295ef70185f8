//! Sources of several files, and the files that are written beside a program.

use bas_tests::{hex, sandbox};

#[test]
fn included_files_are_read_in_place_and_listed_for_make() {
    let sandbox = sandbox!();
    sandbox.write("main.rym", "    1\ninclude \"parts/a.rym\" ; A comment.\n    3 incbin \"blob\" !four");
    sandbox
        .write("parts/a.rym", "include \"b.rym\"")
        .write("parts/b.rym", "!four 4\r\n    2")
        .write("blob", "\r\n\x1A");
    sandbox.bas("build main.rym --cpu z80 -o out.bin --depfile out.d").ok();
    assert_eq!(hex(&sandbox.read("out.bin")), "0102030d0a1a04");
    let rule = String::from_utf8(sandbox.read("out.d")).expect("text");
    assert!(rule.starts_with("out.bin: main.rym parts/a.rym parts/b.rym blob\n"), "{rule}");
}

#[test]
fn faults_of_included_files_name_the_file() {
    let sandbox = sandbox!();
    sandbox.write("main.rym", "include \"inner.rym\"\n    nop\n");
    for (inner, place, cause) in [
        ("\n    256", "inner.rym:2:5", "out of range"),
        ("```\nnever closed", "inner.rym:1:1", "never ends"),
        ("include \"main.rym\"", "inner.rym:1:9", "main.rym"),
        ("include \"absent.rym\"", "inner.rym:1:9", "absent.rym"),
    ] {
        let messages = sandbox.write("inner.rym", inner).bas("asm main.rym --cpu z80").refused();
        assert!(messages.contains(place) && messages.contains(cause), "{messages}");
        assert_eq!(messages.matches("-->").count(), 1, "{messages}");
    }
}

#[test]
fn labels_and_constants_cross_files() {
    let sandbox = sandbox!();
    sandbox.write("main.rym", "import :table, !size\n    ld HL, :table + 1  ld B, 2 * !size  ld A, hi :table\n");
    sandbox.write("data.rym", "export :table !size\n!size :end - :table\n:table 1, 2, 3\n:end");
    sandbox.bas("build main.rym data.rym --cpu z80 --base 0x4000 -o out.bin").ok();
    assert_eq!(hex(&sandbox.read("out.bin")), "21084006063e40010203");
}

#[test]
fn documentation_goes_under_the_name_that_it_describes() {
    let source = "\
``About the file.
cpu z80
```
Takes `A`,
  and ``more``.
```
:main ``Beside it.
    nop
``Before a local label.
:.next
    ret ``Inside it.
``A constant.
!half 0.5
";
    let sandbox = sandbox!();
    sandbox.write("main.rym", source).bas("build main.rym -o out.bin --doc out.md").ok();
    let text = String::from_utf8(sandbox.read("out.md")).expect("text");
    let expected = [
        "# main.rym",
        "About the file.",
        "## `main`",
        "Takes `A`,",
        "  and ``more``.",
        "Beside it.",
        "## `main.next`",
        "Before a local label.",
        "Inside it.",
        "## `!half`",
        "A constant.",
    ];
    assert_eq!(text.lines().filter(|line| !line.is_empty()).collect::<Vec<_>>(), expected);
}
