//! Transfers that go wrong.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Duration;

use bas_core::object::{Bytes, serialize};
use bas_core::{Cpu, Dialect};
use bas_firmware::protocol::{Command, PATIENCE, frame};

use crate::qemu::{Device, Reaped, SMALL};

fn frame(sequence: u8, command: Command<'_>) -> Vec<u8> {
    let mut bytes = Vec::new();
    frame::write(sequence, &command, |byte| bytes.push(byte));
    bytes
}

#[test]
fn a_frame_is_as_documented() {
    // The checksum of 00 00 is 0x41d912ff.
    assert_eq!(frame(0, Command::Hello), [0, 1, 1, 0xFF, 0x12, 0xD9, 0x41, 5, 0]);
}

#[test]
fn a_frame_reads_back_unless_it_is_damaged() {
    fn holds(sequence: u8, mut text: Vec<u8>, run: u16, at: usize, bit: u8) -> bool {
        // Runs with no zero, of about as many bytes as one count can cover.
        text.extend(std::iter::repeat_n(1, usize::from(run % 3 * 240 + run % 20)));
        let (command, mut message) = (Command::Feed(Bytes(&text)), Vec::new());
        serialize(&command, |byte| message.push(byte));
        let bytes = frame(sequence, command);
        let mut whole = bytes[1..bytes.len() - 1].to_vec();
        let mut damaged = whole.clone();
        damaged[at % whole.len()] ^= 1 << (bit % 8);
        !whole.contains(&0)
            && frame::read(&mut whole) == Some((sequence, &message))
            && frame::read(&mut damaged).is_none()
    }
    bas_tests::property::check(1000, 30, holds as fn(_, _, _, _, _) -> _);
}

#[test]
fn the_device_reads_every_command() {
    use Command::{Bye, Decline, Define, End, Feed, Finish, Hello, Next, Open, Start};
    use Dialect::{Bas, Bbae, Gold, Retronym, Whitespace};

    let plain =
        [Hello, Define(&[9; _], Bytes(b"a")), Feed(Bytes(&[7; 127])), End, Open([1, 2]), Decline, Finish, Next, Bye];
    let dialects = [Bas, Bbae, Retronym, Whitespace, Gold].map(|dialect| Start(dialect, None));
    for command in Cpu::ALL.iter().map(|&cpu| Start(Bas, Some(cpu))).chain(plain).chain(dialects) {
        assert_eq!(Command::read(postcard::to_slice(&command, &mut [0; 200]).expect("room")), Some(command));
    }
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn a_silent_port_times_out() {
    let device = Device::launch(SMALL, &["-S"]);
    device.sandbox.write("a.bas", "nop");
    assert!(device.assemble("a.bas --cpu thumb").refused().contains("timed out: no answer from"));
}

#[test]
#[ignore = "needs qemu-system-arm and a Rust for thumbv6m"]
fn an_interrupted_transfer_does_not_wedge_the_device() {
    let mut device = Device::start(SMALL);
    device.sandbox.write("a.bas", "nop").write("long.bas", "nop\n".repeat(1 << 22));
    let arguments = ["device", "--port", &device.path, "long.bas", "--cpu", "thumb", "-o", "long.tab"];
    let mut long =
        Reaped(device.sandbox.command("bas").args(arguments).stderr(Stdio::piped()).spawn().expect("bas runs"));
    let progress = BufReader::new(long.0.stderr.take().expect("a pipe")).lines().next();
    assert!(progress.is_some_and(|line| line.is_ok_and(|line| line.contains("of 16777216 bytes"))));
    drop(long);
    device.agrees("a.bas --cpu thumb");

    // Half a frame is no hindrance to a host, and only a short one to a person.
    let cut = [frame(0, Command::Hello), frame(1, Command::Finish)[..4].to_vec()].concat();
    device.send(&cut);
    device.agrees("a.bas --cpu thumb");
    device.send(&cut);
    std::thread::sleep(Duration::from_millis(u64::from(PATIENCE) * 3 / 2));
    device.answer("movs r0, $7; bx lr\r/run\r", "r0 = 7 ");

    // Nor does a routine that never returns keep a host out.
    device.answer(":spin b :spin\r/run\r", "fe e7\r\n");
    device.agrees("a.bas --cpu thumb");
}
