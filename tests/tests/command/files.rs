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

#[cfg(target_os = "linux")]
mod linux {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Stdio;

    use super::*;

    #[test]
    fn devices_are_written_and_not_replaced() {
        let sandbox = sandbox();
        sandbox.write("a.bas", "ret");
        sandbox.bas("build a.bas --cpu z80 --format bin -o /dev/null --map /dev/null").ok();
        assert_eq!(sandbox.bas("build a.bas --cpu z80 --format bin -o /dev/stdout").ok(), [0xC9]);
    }

    #[test]
    fn a_write_that_fails_changes_nothing() {
        let sandbox = sandbox();
        sandbox.write("a.bas", ".incbin \"blob\"").write("blob", [1; 100_000]).write("out", "old");
        let bas = sandbox.command("bas").get_program().to_owned();
        for call in ["asm", "build --format bin"] {
            // A limit on the size of files stands in for a full disk.
            let script = format!("trap '' XFSZ; ulimit -f 8; exec \"$0\" {call} a.bas --cpu arm -o out");
            let output = sandbox.command("sh").args(["-c", &script]).arg(&bas).output().unwrap();
            assert_eq!(output.status.code(), Some(1));
            assert_says(&String::from_utf8_lossy(&output.stderr), &["cannot write", "too large"]);
            assert_eq!(text(&sandbox, "out"), "old");
        }
    }

    #[test]
    fn a_cap_on_memory_gives_a_message_and_no_crash() {
        let sandbox = sandbox();
        sandbox.write("a.bas", ".skip $xF000000");
        let bas = sandbox.command("bas").get_program().to_owned();
        let script = "ulimit -v 200000; \"$0\" asm a.bas --cpu arm && exec \"$0\" link a.tab -o a.bin";
        let output = sandbox.command("sh").args(["-c", script]).arg(bas).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_says(&String::from_utf8_lossy(&output.stderr), &["not that much memory", "`code`"]);
    }

    #[test]
    fn a_closed_pipe_is_a_quiet_failure() {
        let sandbox = sandbox();
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        sandbox.write("a.bas", ".skip $1000000");
        let mut command = sandbox.command("bas");
        command.args("build a.bas --cpu arm --format bin -o -".split(' ')).stdout(writer).stderr(Stdio::piped());
        let output = command.output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
    }

    #[test]
    fn a_link_is_followed_and_only_a_program_is_executable() {
        let sandbox = sandbox();
        sandbox.write("real", "old");
        symlink("real", sandbox.path("link")).unwrap();
        symlink("finish.bas", sandbox.path("alias")).unwrap();
        sandbox.bas("build finish.bas -o link --map map").ok();
        let is_executable = |name| fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o100 != 0;
        assert!(sandbox.path("link").is_symlink() && is_executable("real") && !is_executable("map"));
        assert_eq!(sandbox.bas("build finish.bas -o alias").status, Some(2));
    }

    #[test]
    fn there_may_be_more_sources_than_descriptors() {
        let sandbox = sandbox();
        let limit = 16 + 2 * std::thread::available_parallelism().unwrap().get();
        (0..=limit).for_each(|number| _ = sandbox.write(&format!("s{number}.bas"), "nop"));
        let bas = sandbox.command("bas").get_program().to_owned();
        let script = format!("ulimit -n {limit}; exec \"$0\" asm --cpu z80 s*.bas");
        assert!(sandbox.command("sh").args(["-c", &script]).arg(bas).status().unwrap().success());
        assert_eq!(image(&sandbox, &format!("s{limit}.tab")), "00");
    }
}
