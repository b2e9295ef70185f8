//! Builds an image, starts it in QEMU, and talks to its serial port.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use bas_tests::{Outcome, Sandbox, root, sandbox};
use serialport::SerialPort;

use crate::stack;

/// The arguments of `build.sh`.
pub const FULL: &str = "";
pub const SMALL: &str = "bas,thumb";

/// The path of an image's ELF.
pub fn image(features: &'static str) -> String {
    static BUILT: Mutex<BTreeMap<&str, String>> = Mutex::new(BTreeMap::new());
    let build = || {
        let output = Command::new(root().join("firmware/build.sh")).args(features.split_whitespace()).output();
        let output = output.expect("build.sh runs");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).lines().last().expect("the path of the ELF").to_owned()
    };
    BUILT.lock().expect("the images build").entry(features).or_insert_with(build).clone()
}

/// A running QEMU, and a folder for the files that it is sent.
pub struct Device {
    pub sandbox: Sandbox,
    pub path: String,
    image: String,
    /// Held open throughout, because QEMU takes up to a second to notice each opening.
    port: Box<dyn SerialPort>,
    output: BufReader<ChildStdout>,
    qemu: Reaped,
}

/// A process that ends with its owner.
pub struct Reaped(pub Child);

impl Drop for Reaped {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

impl Device {
    /// A device at its prompt.
    pub fn start(features: &'static str) -> Self {
        let mut device = Self::launch(features, &[]);
        device.answer("\x03", "^C\r\n1> ");
        device
    }

    pub fn launch(features: &'static str, options: &[&str]) -> Self {
        let (sandbox, mut command) = (sandbox!(), Command::new(root().join("firmware/qemu.sh")));
        let image = image(features);
        command.args(["--pty", &image]).args(options);
        let mut qemu = Reaped(command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().expect("qemu.sh runs"));
        let mut line = String::new();
        let mut output = BufReader::new(qemu.0.stdout.take().expect("a pipe"));
        output.read_line(&mut line).expect("QEMU's first line");
        let path = line.split(' ').find(|word| word.starts_with("/dev/")).expect("QEMU names its pty").to_owned();
        let port = serialport::new(&path, 115_200).timeout(Duration::from_millis(100)).exclusive(false).open();
        Self { sandbox, path, image, port: port.expect("the pty opens"), output, qemu }
    }

    /// Ends QEMU, and gives what the firmware logged.
    pub fn logs(self) -> Vec<u8> {
        drop(self.qemu);
        self.output.bytes().map_while(Result::ok).collect()
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.port.write_all(bytes.as_ref()).expect("the pty takes bytes");
    }

    /// Types `text`, and gives what comes back up to `end`, without flow control.
    #[track_caller]
    pub fn answer(&mut self, text: &str, end: &str) -> String {
        self.send(text);
        let (deadline, mut heard, mut byte) = (Instant::now() + Duration::from_secs(30), Vec::new(), [0]);
        while !heard.ends_with(end.as_bytes()) {
            assert!(Instant::now() < deadline, "no {end:?} in {:?}", String::from_utf8_lossy(&heard));
            if self.port.read_exact(&mut byte).is_ok() && !b"\x11\x13".contains(&byte[0]) {
                heard.extend(byte);
            }
        }
        String::from_utf8_lossy(&heard).replace('\r', "")
    }

    /// Runs `bas device` to `device.tab`.
    pub fn assemble(&self, arguments: &str) -> Outcome {
        self.sandbox.bas(&format!("device --port {} {arguments} -o device.tab", self.path))
    }

    /// Requires the device's object to be the host's.
    #[track_caller]
    pub fn agrees(&self, arguments: &str) {
        self.sandbox.bas(&format!("asm {arguments} -o host.tab")).ok();
        let outcome = self.assemble(arguments);
        assert_eq!(outcome.status, Some(0), "{arguments}: {}", outcome.stderr);
        assert!(self.sandbox.read("device.tab") == self.sandbox.read("host.tab"), "{arguments}: the objects differ");
    }

    /// Requires the stack's high-water mark to be within its reserve, and within what was worked out as the worst case.
    #[track_caller]
    pub fn check_stack(&mut self) {
        self.answer("\x03/memory\r", "stack used ");
        let line = self.answer("", "\n");
        let numbers: Vec<u32> = line.split([' ', ',']).filter_map(|word| word.parse().ok()).collect();
        println!("stack used {line}");
        let worst = stack::depth(&stack::worst_case(&self.image));
        assert!(
            numbers[0] > 500 && numbers[0] <= worst && numbers[0] < numbers[1],
            "at worst {worst}, but used {line}"
        );
    }
}
