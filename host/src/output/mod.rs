//! Output files. Each appears whole or not at all, so that a failed or killed run leaves what was there.

pub mod litter;

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

use crate::diagnostic::{Failure, Result};
use crate::messages::Wording;
use crate::parallel;
use crate::text::is_standard;

const BUFFER: usize = 32 << 10;

/// A file that is being written. Unless it is committed, it leaves no trace.
pub struct Output {
    path: PathBuf,
    draft: Draft,
}

enum Draft {
    /// A file beside `target`, which will take its place.
    Beside { file: BufWriter<File>, name: TempPath, target: PathBuf },
    /// Such a file once it is complete. It is closed, because a build may have more outputs than descriptors.
    Closed { name: TempPath, target: PathBuf },
    /// The bytes for a pipe or a device, which can take nothing back.
    Held(Vec<u8>),
}

/// Writes one of the files that describe a build.
type Describe<'a> = &'a dyn Fn(&mut Output) -> io::Result<()>;

/// Something to write to that can start again.
pub trait Rewrite: Write {
    fn restart(&mut self) -> io::Result<()>;
}

impl Output {
    pub fn create(path: &Path, executable: bool) -> Result<Self> {
        let draft = Draft::new(path, executable).map_err(|error| Failure::io("write", path, &error))?;
        Ok(Self { path: path.into(), draft })
    }

    /// An output that holds what `write` writes.
    pub fn with(path: &Path, executable: bool, write: impl FnOnce(&mut Self) -> io::Result<()>) -> Result<Self> {
        let mut output = Self::create(path, executable)?;
        write(&mut output).and_then(|()| output.close()).map_err(|error| output.failure(&error))?;
        Ok(output)
    }

    /// An output for each of these that was given a path.
    pub fn described(all: &[(&Option<PathBuf>, Describe<'_>)]) -> Result<Vec<Self>> {
        Failure::gather(all.iter().filter_map(|(path, write)| Some(Self::with(path.as_ref()?, false, write))))
    }

    /// Sends what `write` writes to standard output.
    pub fn print(write: impl FnOnce(&mut Self) -> io::Result<()>) -> Result {
        Self::with(Path::new("-"), false, write)?.commit().map(drop)
    }

    /// Ends the writing.
    pub fn close(&mut self) -> io::Result<()> {
        self.flush()?;
        self.draft = match std::mem::replace(&mut self.draft, Draft::Held(Vec::new())) {
            Draft::Beside { name, target, .. } => Draft::Closed { name, target },
            other => other,
        };
        Ok(())
    }

    pub fn failure(&self, error: &io::Error) -> Failure {
        Failure::io("write", &self.path, error)
    }

    /// Gives it another name in the same folder, when that depends on what was written.
    pub fn rename(&mut self, path: &Path) {
        self.path = path.into();
        if let Draft::Beside { target, .. } | Draft::Closed { target, .. } = &mut self.draft {
            *target = resolved(&self.path);
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Puts the finished files in place, unless one of them would replace an input or another of them.
    pub fn commit_all<'a>(outputs: Vec<Self>, inputs: impl IntoIterator<Item = &'a Path>) -> Result {
        let mut targets = HashSet::new();
        for output in &outputs {
            if let Draft::Beside { target, .. } | Draft::Closed { target, .. } = &output.draft
                && !targets.insert(target)
            {
                let cause = format!("`{}` would be written twice", output.path.display());
                return Err(Failure::wrong_call(Wording::new(cause).fix("give each output a name of its own")));
            }
        }
        let names: HashSet<_> = targets.iter().map(|target| target.file_name()).collect();
        for input in inputs.into_iter().filter(|input| !is_standard(input)) {
            if (names.contains(&input.file_name()) || input.is_symlink()) && targets.contains(&resolved(input)) {
                let cause = format!("`{}` is both an input and an output", input.display());
                return Err(Failure::wrong_call(Wording::new(cause).fix("give the output another name")));
            }
        }
        let mut displaced = Vec::new();
        let committed = outputs.into_iter().try_for_each(|output| output.commit().map(|old| displaced.extend(old)));
        // Freeing the old files is most of the work, and needs no lock on their folder. A few are not worth a thread.
        let batches: Vec<_> = displaced.chunks(8).collect();
        parallel::map(&batches, |batch| batch.iter().for_each(|old| drop(fs::remove_file(old))));
        committed
    }

    /// Gives the file that it displaced, if that has yet to be removed.
    fn commit(mut self) -> Result<Option<PathBuf>> {
        self.close().map_err(|error| self.failure(&error))?;
        let committed = match self.draft {
            Draft::Beside { name, target, .. } | Draft::Closed { name, target } => replace(name, &target),
            Draft::Held(bytes) if is_standard(&self.path) || self.path == Path::new("/dev/stdout") => {
                io::stdout().write_all(&bytes).and_then(|()| io::stdout().flush()).map(|()| None)
            }
            Draft::Held(bytes) => {
                File::options().append(true).open(&self.path).and_then(|mut it| it.write_all(&bytes)).map(|()| None)
            }
        };
        committed.map_err(|error| Failure::io("write", &self.path, &error))
    }
}

/// Puts a draft in the place of its target, in one step. Gives the old file's new name, if it has yet to be removed.
fn replace(draft: TempPath, target: &Path) -> io::Result<Option<PathBuf>> {
    // When a rename replaces a file, ext4 first sends the new one to the disk, which takes longer than a small build.
    // An exchange is as atomic.
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        if target.is_file() && renameat_with(CWD, &*draft, CWD, target, RenameFlags::EXCHANGE).is_ok() {
            return Ok(draft.keep().ok());
        }
    }
    draft.persist(target).map(|()| None).map_err(|error| error.error)
}

/// The file that a path leads to, through any symbolic links, whether or not it exists yet.
fn resolved(path: &Path) -> PathBuf {
    let in_folder = || {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Some(fs::canonicalize(folder).ok()?.join(path.file_name()?))
    };
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.into())
}

impl Draft {
    fn new(path: &Path, executable: bool) -> io::Result<Self> {
        // These name a file that is open already, so a new file of the same name would go unseen.
        let is_open = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"].iter().any(|it| path.starts_with(it));
        match fs::metadata(path) {
            _ if is_standard(path) || is_open => return Ok(Self::Held(Vec::new())),
            Ok(metadata) if metadata.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(metadata) if !metadata.is_file() => return Ok(Self::Held(Vec::new())),
            _ => {}
        }
        let mut options = File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, if executable { 0o777 } else { 0o666 });
        let target = resolved(path);
        let folder = target.parent().unwrap_or(Path::new("."));
        let create = |name: &Path| litter::collect(|litter| options.open(name).inspect(|_| litter.add(name)));
        let (file, name) = Builder::new().prefix(".bas-").make_in(folder, create)?.into_parts();
        Ok(Self::Beside { file: BufWriter::with_capacity(BUFFER, file), name, target })
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.draft {
            Draft::Beside { file, .. } => file.write(bytes),
            Draft::Closed { .. } => Ok(0),
            Draft::Held(held) => held.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Draft::Beside { file, .. } = &mut self.draft { file.flush() } else { Ok(()) }
    }
}

impl Rewrite for Output {
    fn restart(&mut self) -> io::Result<()> {
        match &mut self.draft {
            Draft::Beside { file, .. } => file.rewind().and_then(|()| file.get_ref().set_len(0)),
            Draft::Closed { .. } => Err(io::ErrorKind::WriteZero.into()),
            Draft::Held(held) => held.restart(),
        }
    }
}

impl Rewrite for Vec<u8> {
    fn restart(&mut self) -> io::Result<()> {
        self.clear();
        Ok(())
    }
}
