//! The examples of `docs/firmware.md`, with QEMU in place of a board.

use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

use bas_tests::root;

use crate::qemu::{Device, FULL, Reaped, image};

/// The lines of the blocks of this kind.
fn lines(kind: &str) -> impl Iterator<Item = &'static str> {
    let blocks = include_str!("../../../docs/firmware.md").split("\n```").skip(1).step_by(2);
    blocks.filter_map(move |block| block.strip_prefix(kind)?.strip_prefix('\n')).flat_map(str::lines)
}

/// Starts a command, and waits until it prints `expected`.
fn await_output(line: &str, expected: &str) {
    let mut words = line.split(' ');
    let mut command = Command::new(root().join(words.next().expect("a program")));
    let mut child = Reaped(command.args(words).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("it runs"));
    let (mut output, mut heard, mut byte) = (child.0.stdout.take().expect("a pipe"), Vec::new(), [0]);
    while !heard.ends_with(expected.as_bytes()) {
        output.read_exact(&mut byte).unwrap_or_else(|_| panic!("`{line}` ended without printing {expected:?}"));
        heard.extend(byte);
    }
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn the_commands_run() {
    let device = Device::start(FULL);
    for line in lines("sh").map(|line| line.split(" #").next().unwrap_or_default().trim_end()) {
        if let Some(features) = line.strip_prefix("firmware/build.sh") {
            let hex = std::fs::read_to_string(Path::new(&image(features.trim())).with_extension("hex"));
            assert!(hex.is_ok_and(|hex| hex.trim_end().ends_with(":00000001FF")), "`{line}` leaves no .hex");
        } else if line.starts_with("firmware/qemu.sh") {
            await_output(&line.replace("[ELF]", &image(FULL)), if line.contains("--pty") { "/dev/" } else { "1> " });
        } else {
            let arguments = line.strip_prefix("bas ").expect("a command that this test knows");
            let arguments = arguments.replace("/dev/ttyACM0", &device.path).replace("examples/thumb/", "");
            device.sandbox.copy("examples/thumb").bas(&arguments).ok();
        }
    }
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn the_conversation_goes_as_shown() {
    let typed: String = lines("text").filter_map(|line| Some(line.split_once("> ")?.1.to_owned() + "\r")).collect();
    let shown: String = lines("text").flat_map(|line| [line, "\r\n"]).collect();
    Device::start(FULL).answer(&typed, shown.strip_prefix("1> ").expect("a prompt"));
}
