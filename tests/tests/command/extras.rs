//! The files that describe a build.

use crate::{assert_says, sandbox, text};

const SOURCE: &str = r#"cpu z80
``A tiny program.
section "code" $100
```
    Starts here.
    Then *loops*.
      Indented.
```
:main
    ld A, [:flag]
include "tail.rym"
ram "vars" $8000
:flag byte
export :main !size
!size 5
"#;

fn described(option: &str) -> String {
    let sandbox = sandbox();
    sandbox.write("a.rym", SOURCE).write("tail.rym", "    jr :main ; again\n    1 ~ 9\n");
    sandbox.bas(&format!("build a.rym -o a.bin --{option} extra")).ok();
    text(&sandbox, "extra")
}

/// The lines, each with single blanks between its words.
fn squeezed(text: &str) -> String {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect()
}

#[test]
fn a_map_has_sections_free_space_and_symbols_by_address() {
    let sections = "0100 14 vs 1 code\n010e 32498 free\n8000 1 wr 1 vars\n8001 32767 free\n";
    let labels = "0100 exported main (a.rym)\n8000 local flag (a.rym)\n";
    assert_says(&squeezed(&described("map")), &[sections, labels, "size = 5 (a.rym)"]);
}

#[test]
fn a_listing_has_each_line_with_its_final_address_and_bytes() {
    let included = "tail.rym:\n1 0103 18 fb jr :main ; again\n2 0105 01 02 03 04 05 06 07 08 1 ~ 9\n010d 09\n";
    let parts =
        ["a.rym:\n1 cpu z80\n", "9 0100 :main\n10 0100 3a 00 80 ld A, [:flag]\n", "13 8000 :flag byte", included];
    assert_says(&squeezed(&described("listing")), &parts);
}

#[test]
fn a_listing_of_an_object_counts_from_its_sections() {
    let sandbox = sandbox();
    let listing = sandbox.bas("asm main.bas --listing -").text();
    assert_says(&squeezed(&listing), &["6 0000 68 69 0a :message", "11 0000 b8 01 00 00 00 mov", "e9 00 00 00 00 jmp"]);
    assert_eq!(sandbox.read("main.tab"), sandbox.bas("asm main.bas -o -").ok());
}

#[test]
fn documentation_goes_under_its_label() {
    let markdown = described("doc");
    assert_says(
        &markdown,
        &["# a.rym\n", "A tiny program.", "## `main`\n", "Starts here.", "\nThen *loops*.\n  Indented.\n"],
    );
    assert!(markdown.find("## `main`") < markdown.find("Starts here."));
}

#[test]
fn a_depfile_names_every_file_that_was_read() {
    assert_eq!(described("depfile"), "a.bin: a.rym tail.rym\ntail.rym:\n");
    let sandbox = sandbox();
    sandbox.write("a.bas", ".incbin \"a $b#.dat\"\n.incbin \"a $b#.dat\"").write("a $b#.dat", "");
    let rules = "a.tab: a.bas a\\ $$b\\#.dat\na\\ $$b\\#.dat:\nfinish.tab: finish.bas\n";
    assert_eq!(sandbox.bas("asm a.bas finish.bas --cpu x86_64 --depfile -").text(), rules);
    sandbox.write("b.bas", ".incbin \"x\\n\\trm y\"").write("x\n\trm y", "");
    assert_says(&sandbox.bas("asm b.bas --cpu z80 --depfile -").refused(), &["no way to spell"]);
}

fn make_says(sandbox: &bas_tests::Sandbox, arguments: &[&str]) -> String {
    String::from_utf8(sandbox.command("make").args(arguments).output().unwrap().stdout).unwrap()
}

#[test]
#[ignore = "needs make"]
fn make_reads_odd_names_in_a_depfile_as_names() {
    let sandbox = sandbox();
    let data = "1% $b#:.dat";
    sandbox.write("5%.bas", format!(".incbin \"{data}\"")).write(data, "");
    sandbox.bas("asm 5%.bas --cpu z80 --depfile rules").text();
    sandbox.write("Makefile", "include rules\n%.tab: %.bas ; @echo stale\n");
    let make = || make_says(&sandbox, &["-s", "5%.tab"]);
    assert_eq!(make(), "");
    std::fs::remove_file(sandbox.path(data)).unwrap();
    assert_eq!(make(), "stale\n");
}

#[test]
#[ignore = "needs make"]
fn the_example_makefile_rebuilds_only_what_changed() {
    let sandbox = bas_tests::sandbox!();
    sandbox.copy("examples/make");
    let bas = format!("BAS={}", sandbox.command("bas").get_program().display());
    let make = || make_says(&sandbox, &["-j4", &bas]);
    assert_eq!(make().matches(" asm ").count(), 2);
    assert!(!make().contains(" link "));
    sandbox.write("banner.txt", "changed\n");
    let later = std::time::SystemTime::now() + std::time::Duration::from_secs(5);
    std::fs::File::open(sandbox.path("banner.txt")).unwrap().set_modified(later).unwrap();
    let again = make();
    assert_eq!((again.matches(" asm ").count(), again.contains("asm banner.bas")), (1, true));
    assert_eq!(sandbox.bas("run main.tab banner.tab").text(), "changed\n");
}

#[test]
#[cfg(unix)]
fn names_stay_text_in_every_output() {
    let (sandbox, file) = (sandbox(), "a\x1B\"\n41.bas");
    let name = r#""n\x1B\"\r\n42""#;
    sandbox.write(file, format!(".section {name}\n.export :x {name}\n:x nop # \x1B[2J \u{9B}\n"));
    let bas = |options: &str| {
        let mut command = sandbox.command("bas");
        let output = command.args(["build", file, "--cpu", "x86_64"]).args(options.split(' ')).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    for options in ["-o x --listing -", "-o x --map -", "-o x --sym -", "-o - --format hex0"] {
        let text = bas(options);
        assert!(text.contains('␛') && text.chars().all(|it| it == '\n' || !it.is_control()), "{options}: {text:?}");
        assert!(!text.contains("\n41.") && !text.contains("\n42"), "{options}: {text}");
    }
    let json = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    assert_says(json(&bas("-o x --place y=0 --message-format json"))["help"].as_str().unwrap(), &["n␛\"␍␊42"]);
    bas("-o x.tab");
    assert_eq!(json(&sandbox.bas("dump x.tab --json").text())["exports"][0]["name"], "n\x1B\"\r\n42");
}
