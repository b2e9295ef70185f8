//! Runs the command, and other tools, in a temporary folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

/// A new [`Sandbox`] for the command that Cargo built for this test.
#[macro_export]
macro_rules! sandbox {
    () => {
        $crate::Sandbox::new(env!("CARGO_BIN_EXE_bas-under-test"))
    };
}

/// A temporary folder to run things in.
pub struct Sandbox {
    folder: tempfile::TempDir,
    bas: PathBuf,
}

/// How a program ended.
#[derive(Debug)]
pub struct Outcome {
    /// Its exit status, unless a signal ended it.
    pub status: Option<i32>,
    /// Its output.
    pub stdout: Vec<u8>,
    /// Its messages.
    pub stderr: String,
}

impl From<Output> for Outcome {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        Self { status: status.code(), stdout, stderr: String::from_utf8_lossy(&stderr).into_owned() }
    }
}

impl Outcome {
    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> Vec<u8> {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// [`ok`](Self::ok), as text.
    #[track_caller]
    pub fn text(self) -> String {
        String::from_utf8_lossy(&self.ok()).into_owned()
    }

    /// The messages of a run that must have found faulty input.
    #[track_caller]
    pub fn refused(self) -> String {
        assert_eq!(self.status, Some(1), "{}", self.stderr);
        self.stderr
    }
}

impl Sandbox {
    /// An empty folder, for the command at `bas`.
    pub fn new(bas: impl Into<PathBuf>) -> Self {
        Self { folder: tempfile::tempdir().expect("a temporary folder"), bas: bas.into() }
    }

    /// The path of a file in it.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file, and the folders above it.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        path.parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| fs::write(path, content))
            .expect("a writable file");
        self
    }

    /// Copies in a file of the repository, or all the files of one of its folders.
    pub fn copy(&self, from: &str) -> &Self {
        let from = crate::root().join(from);
        let files = fs::read_dir(&from).map_or(vec![from], |folder| folder.flatten().map(|file| file.path()).collect());
        for file in files.iter().filter(|file| !file.is_dir()) {
            let copied = fs::copy(file, self.path(file.file_name().unwrap_or_default()));
            copied.unwrap_or_else(|error| panic!("cannot copy {}: {error}", file.display()));
        }
        self
    }

    /// Reads a file.
    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("cannot read {name}: {error}"))
    }

    /// Runs `bas` with blank-separated arguments.
    pub fn bas(&self, arguments: &str) -> Outcome {
        self.run(&format!("bas {arguments}"))
    }

    /// Runs a blank-separated command with no input.
    pub fn run(&self, line: &str) -> Outcome {
        self.pipe(line, "")
    }

    /// Runs a line of `sh`, in which `"$0"` is the command under test.
    pub fn shell(&self, line: &str) -> Outcome {
        self.command("sh").args(["-c", line]).arg(&self.bas).output().expect("a shell").into()
    }

    /// Runs a blank-separated command with the given input.
    pub fn pipe(&self, line: &str, input: impl AsRef<[u8]>) -> Outcome {
        let mut words = line.split_whitespace();
        let mut command = self.command(words.next().unwrap_or_default());
        let mut child =
            (command.args(words).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn())
                .unwrap_or_else(|error| panic!("cannot run `{line}`: {error}"));
        let (mut stdin, input) = (child.stdin.take().expect("a pipe"), input.as_ref().to_vec());
        // A program may end without reading all of its input.
        std::thread::spawn(move || std::io::Write::write_all(&mut stdin, &input).ok());
        child.wait_with_output().expect("the program's output").into()
    }

    /// A command that runs in the folder. `bas` is the one under test, and `./NAME` is a file in the folder.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(match program.strip_prefix("./") {
            Some(name) => self.path(name),
            None if program == "bas" => self.bas.clone(),
            None => program.into(),
        });
        command.current_dir(self.folder.path());
        command
    }
}
