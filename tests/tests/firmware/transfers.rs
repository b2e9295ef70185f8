//! Transfers that go wrong.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Duration;

use bas_firmware::protocol::{Command, Frame, PATIENCE};

use crate::qemu::{Device, Reaped, SMALL};

fn frame(sequence: u8, message: Command) -> Vec<u8> {
    let mut bytes = Vec::new();
    Frame { sequence, message: &message, data: &[] }.write(|byte| bytes.push(byte));
    bytes
}

#[test]
fn a_frame_is_as_documented() {
    // The checksum of 00 00 is 0x41d912ff.
    assert_eq!(frame(0, Command::Hello), [0, 1, 1, 5, 0xFF, 0x12, 0xD9, 0x41, 0]);
}

#[test]
fn a_frame_reads_back_unless_it_is_damaged() {
    fn holds(sequence: u8, data: Vec<u8>, at: usize, bit: u8) -> bool {
        let mut bytes = Vec::new();
        Frame { sequence, message: &Command::Feed, data: &data }.write(|byte| bytes.push(byte));
        let mut whole = bytes[1..bytes.len() - 1].to_vec();
        let mut damaged = whole.clone();
        damaged[at % whole.len()] ^= 1 << (bit % 8);
        !whole.contains(&0)
            && Frame::read(&mut whole) == Some(Frame { sequence, message: Command::Feed, data: &data })
            && Frame::<Command>::read(&mut damaged).is_none()
    }
    bas_tests::property::check(500, bas_firmware::protocol::MAX_DATA, holds as fn(_, _, _, _) -> _);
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
