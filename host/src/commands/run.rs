//! `bas run`: builds a program and runs it, natively, under qemu-user, or in the Whitespace interpreter.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitCode, ExitStatus};

use bas_core::Cpu;

use crate::assemble::Job;
use crate::cli::Run;
use crate::diagnostic::{Console, Failure, Result};
use crate::formats::Format;
use crate::link::Program;
use crate::messages::Wording;
use crate::module::Module;
use crate::output::Output;
use crate::source::{Source, has_extension};
use crate::{link, runtime, whitespace};

pub fn run(call: &Run, console: Console) -> Result<ExitCode> {
    if let [path] = &call.files[..]
        && has_extension(path, "ws")
    {
        return interpret(&Source::named(path)?.read()?);
    }
    let mut modules = Module::load_all(&call.files, &Job::new(&call.source), console)?;
    let mut layout = call.layout.clone();
    runtime::complete(&mut modules, Format::Elf, &mut layout)?;
    link::link(&modules, &layout, false, |program| match program.cpu {
        Cpu::Whitespace => interpret(&Format::Ws.make(program, false)?.to_vec(&[])),
        _ => execute(program, &call.arguments),
    })
}

fn interpret(text: &[u8]) -> Result<ExitCode> {
    whitespace::run(text, &mut io::stdin().lock(), &mut io::stdout().lock()).map_err(Wording::new)?;
    Ok(ExitCode::SUCCESS)
}

fn execute(program: &mut Program<'_>, arguments: &[OsString]) -> Result<ExitCode> {
    let architecture = match program.cpu {
        Cpu::X86_64 | Cpu::Aarch64 | Cpu::Arm => program.cpu.name(),
        Cpu::Thumb => Cpu::Arm.name(),
        cpu => {
            let wording = Wording::new(format!("there is no machine here to run a {} program on", cpu.name()));
            return Err(wording.fix("make an image with `bas build`, and load it in an emulator").into());
        }
    };
    let image = Format::Elf.make(program, false)?;
    let folder = tempfile::tempdir().map_err(|error| Failure::io("write", &std::env::temp_dir(), &error))?;
    let path = folder.path().join(program.modules[0].path.file_stem().unwrap_or("program".as_ref()));
    Output::commit_all(vec![Output::with(&path, true, |output| image.write(&program.contents, output))?], [])?;
    let failure = |error| Failure::io("run", &path, &error);
    let mut child = if cfg!(target_os = "linux") && architecture == std::env::consts::ARCH {
        let child = Command::new(&path).args(arguments).spawn().map_err(failure)?;
        // The kernel has the program now, so an interrupt need not leave it behind.
        drop(folder);
        child
    } else {
        emulate(architecture, &path, arguments)?
    };
    child.wait().map(exit_code).map_err(failure)
}

fn emulate(architecture: &str, path: &Path, arguments: &[OsString]) -> Result<Child> {
    for emulator in [format!("qemu-{architecture}"), format!("qemu-{architecture}-static")] {
        match Command::new(&emulator).arg(path).args(arguments).spawn() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            started => return started.map_err(|error| Failure::io("run", emulator.as_ref(), &error)),
        }
    }
    let wording = Wording::new(format!("running {architecture} code here needs `qemu-{architecture}`"));
    Err(wording.fix("install the package qemu-user, as with `apt install qemu-user`").into())
}

/// The program's own status or, as in a shell, 128 plus the signal that ended it.
fn exit_code(status: ExitStatus) -> ExitCode {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return ExitCode::from(128 + signal as u8);
    }
    ExitCode::from(status.code().unwrap_or(1) as u8)
}
