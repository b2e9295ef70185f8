//! How `asm` and `link` treat files, memory and their arguments.

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use bas_tests::Sandbox;

use super::{witness, workshop};

fn shell(sandbox: &Sandbox, script: &str) -> bas_tests::Outcome {
    sandbox.write("script", script).run("sh script")
}

#[test]
fn a_wrong_call_gets_the_usage() {
    for line in ["./asm", "./asm a", "./asm a b c", "./link", "./link a"] {
        let outcome = workshop().run(line);
        assert!(outcome.status == Some(2) && outcome.stderr.starts_with("usage: "), "{line}: {outcome:?}");
    }
}

#[test]
fn a_failed_run_names_the_file_and_keeps_the_old_output() {
    let sandbox = workshop();
    sandbox.write("out", "old").write("bad.bas", "nop\ncall :gone").write("good.bas", ".import; :gone\nnop");
    sandbox.run("./asm good.bas good.tab").ok();
    for (line, message) in [
        ("./asm bad.bas out", "bad.bas:2: not defined: gone\n"),
        ("./asm missing.bas out", "missing.bas: cannot read the file\n"),
        ("./asm . out", ".: cannot read the file\n"),
        ("./asm good.bas missing/out", "missing/out: cannot write the file\n"),
        ("./asm out ./out", "out: the output would replace an input\n"),
        ("./link out good.tab out", "out: the output would replace an input\n"),
        ("./link out good.bas", "good.bas: not an object\n"),
        ("./link out good.tab", "good.tab: no object exports gone\n"),
    ] {
        assert_eq!(sandbox.run(line).refused(), message);
        assert_eq!(sandbox.read("out"), b"old");
    }
}

#[test]
fn an_included_file_is_found_from_the_folder_of_the_source() {
    let sandbox = workshop();
    let whole = sandbox.path("blob").display().to_string();
    sandbox.write("in/near", "abc").write("in/a.bas", format!(".incbin \"near\"\n.incbin \"{whole}\""));
    sandbox.run("./asm in/a.bas ours.tab").ok();
    sandbox.bas("asm --cpu x86_64 in/a.bas -o theirs.tab").ok();
    assert_eq!(sandbox.read("ours.tab"), sandbox.read("theirs.tab"));
    for name in ["blob", "", "near\\0", "/dev/null"] {
        sandbox.write("in/a.bas", format!(".incbin \"{name}\"")).run("./asm in/a.bas ours.tab").refused();
    }
    let message =
        sandbox.write("in/a.bas", ".incbin \"near\"\n".repeat(65_535)).run("./asm in/a.bas ours.tab").refused();
    assert_eq!(message, "in/a.bas:65535: too many files are included\n");
}

#[test]
fn short_reads_and_writes_are_continued() {
    let source = format!(".b \"{}\"\n", "text ".repeat(60_000));
    let sandbox = workshop();
    let mut command = sandbox.command("./asm");
    command.args(["/dev/stdin", "/dev/stdout"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().expect("asm");
    let (mut input, mut output) = (child.stdin.take().expect("a pipe"), child.stdout.take().expect("a pipe"));
    source.as_bytes().chunks(999).for_each(|chunk| input.write_all(chunk).expect("a reader"));
    drop(input);
    // The object is larger than the pipe, so its `write` has begun and waits. Being stopped makes that return early.
    let mut object = vec![0];
    output.read_exact(&mut object).expect("a first byte");
    shell(&sandbox, &format!("kill -STOP {0}; sleep 0.1; kill -CONT {0}", child.id())).ok();
    output.read_to_end(&mut object).expect("the rest");
    assert_eq!(child.wait().expect("an end").into_raw(), 0);
    assert!(Ok(object) == witness(source.as_bytes()));
}

#[test]
fn a_file_that_cannot_be_written_whole_is_removed() {
    let sandbox = workshop();
    sandbox.write("in.bas", ".incbin \"blob\"\n".repeat(20)).run("./asm in.bas in.tab").ok();
    for line in ["./asm in.bas out", "./link out in.tab"] {
        assert_eq!(shell(&sandbox, &format!("ulimit -f 1; {line}")).refused(), "out: cannot write the file\n");
        assert!(!sandbox.path("out").exists());
    }
}

#[test]
fn full_tables_are_reported() {
    let sandbox = workshop();
    let labels: String = (0..50_000).map(|n| format!(":label_{n}\n")).collect();
    sandbox.write("labels.bas", labels).write("big.bas", "nop\n.skip $x1000000").run("./asm big.bas big.tab").ok();
    for line in ["./asm labels.bas out", "./link out big.tab"] {
        assert!(shell(&sandbox, &format!("ulimit -d 3000; {line}")).refused().ends_with(": out of memory\n"));
        assert!(!sandbox.path("out").exists());
    }
}
