//! Devices, pipes, links, signals and a system that runs short: none of them loses anything.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Stdio;
use std::time::{Duration, Instant};

use bas_tests::{Outcome, Sandbox};

use crate::{assert_says, image, sandbox, text};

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
    for call in ["asm", "build --format bin"] {
        // A limit on the size of files stands in for a full disk.
        let script = format!("trap '' XFSZ; ulimit -f 8; exec \"$0\" {call} a.bas --cpu arm -o out");
        assert_says(&sandbox.shell(&script).refused(), &["cannot write", "too large"]);
        assert_eq!(text(&sandbox, "out"), "old");
    }
}

#[test]
fn a_cap_on_memory_gives_a_message_and_no_crash() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ".skip $xF000000");
    let script = "ulimit -v 200000; \"$0\" asm a.bas --cpu arm && exec \"$0\" link a.tab -o a.bin";
    assert_says(&sandbox.shell(script).refused(), &["not that much memory", "`code`"]);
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
    sandbox.shell(&format!("ulimit -n {limit}; exec \"$0\" asm --cpu z80 s*.bas")).ok();
    assert_eq!(image(&sandbox, &format!("s{limit}.tab")), "00");
}

#[test]
fn an_unwritable_folder_keeps_what_it_has() {
    const CAP_DAC_OVERRIDE: libc::c_ulong = 1;
    let sandbox = sandbox();
    let permit = |mode| fs::set_permissions(sandbox.path("locked"), fs::Permissions::from_mode(mode)).unwrap();
    sandbox.write("locked/out", "old");
    permit(0o555);
    let mut command = sandbox.command("bas");
    // SAFETY: it is one system call. It makes root heed permissions, and fails harmlessly for anyone else.
    unsafe { command.pre_exec(|| Ok(_ = libc::prctl(libc::PR_CAPBSET_DROP, CAP_DAC_OVERRIDE))) };
    let outcome = Outcome::from(command.args(["build", "finish.bas", "-o", "locked/out"]).output().unwrap());
    permit(0o755);
    assert_says(&outcome.refused(), &["cannot write `locked/out`", "permission denied"]);
    assert_eq!(text(&sandbox, "locked/out"), "old");
}

fn has_draft(sandbox: &Sandbox) -> bool {
    fs::read_dir(sandbox.path("")).unwrap().flatten().any(|it| it.file_name().to_string_lossy().starts_with(".bas-"))
}

/// Signals a run that has a draft of `finish.tab` and waits for its second source, then lets it go on.
fn interrupted(sandbox: &Sandbox, signal: i32, disposition: libc::sighandler_t) -> Option<i32> {
    let mut command = sandbox.write("finish.tab", "old").command("bas");
    command.args("asm finish.bas - --dialect bas --cpu x86_64".split(' ')).stdin(Stdio::piped()).stdout(Stdio::null());
    // SAFETY: it is one system call.
    let mut child = unsafe { command.pre_exec(move || Ok(_ = libc::signal(signal, disposition))) }.spawn().unwrap();
    let start = Instant::now();
    while !has_draft(sandbox) {
        assert!(start.elapsed() < Duration::from_secs(30), "no draft was made");
        std::thread::sleep(Duration::from_millis(2));
    }
    // SAFETY: the process is our child, and has not been waited for.
    unsafe { libc::kill(child.id() as i32, signal) };
    // Waiting closes the input, which must not let a run finish while its handler is at work on another thread.
    let _input = child.stdin.take_if(|_| disposition == libc::SIG_DFL);
    child.wait().unwrap().signal()
}

#[test]
fn a_signal_leaves_the_old_output_and_unless_it_is_sigkill_no_draft() {
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGKILL] {
        let sandbox = sandbox();
        assert_eq!(interrupted(&sandbox, signal, libc::SIG_DFL), Some(signal));
        assert_eq!((text(&sandbox, "finish.tab"), has_draft(&sandbox)), ("old".into(), signal == libc::SIGKILL));
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let sandbox = sandbox();
    assert_eq!(interrupted(&sandbox, libc::SIGHUP, libc::SIG_IGN), None);
    assert_says(&sandbox.bas("dump finish.tab").text(), &["finish"]);
}
