//! `bas run`: builds a program and runs it, natively, under qemu-user, or in the Whitespace interpreter.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitCode, ExitStatus};

use bas_core::Cpu;

use crate::assemble::Job;
use crate::cli::Run;
use crate::diagnostic::{Console, Diagnostic, Failure, Result};
use crate::formats::Format;
use crate::link::Program;
use crate::messages::Wording;
use crate::module::Module;
use crate::output::{Output, litter};
use crate::source::{Source, has_extension};
use crate::{link, runtime, whitespace};

const USE_AN_EMULATOR: &str = "make an image with `bas build`, and load it in an emulator";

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
        _ => execute(program, &call.arguments, console),
    })
}

fn interpret(text: &[u8]) -> Result<ExitCode> {
    whitespace::run(text, &mut io::stdin().lock(), &mut io::stdout().lock()).map_err(Wording::new)?;
    Ok(ExitCode::SUCCESS)
}

fn execute(program: &mut Program<'_>, arguments: &[OsString], console: Console) -> Result<ExitCode> {
    let architecture = match program.cpu {
        Cpu::X86_64 | Cpu::Aarch64 | Cpu::Arm => program.cpu.name(),
        Cpu::Thumb => Cpu::Arm.name(),
        cpu => {
            let wording = Wording::new(format!("there is no machine here to run a {} program on", cpu.name()));
            return Err(wording.fix(USE_AN_EMULATOR).into());
        }
    };
    let image = Format::Elf.make(program, false)?;
    console.show(program.warning.as_slice());
    if program.linker.os() == Some(b"none") {
        let wording = Wording::new("the program is for bare metal, but runs here as a Linux process, so it may hang");
        console.show(&[Diagnostic::warning(wording.fix(USE_AN_EMULATOR))]);
    }
    let name = program.modules[0].path.file_stem().unwrap_or("program".as_ref());
    let folder = litter::collect(|litter| {
        let folder = tempfile::tempdir()?;
        litter.add(folder.path());
        litter.add(&folder.path().join(name));
        Ok(folder)
    });
    let folder = folder.map_err(|error| Failure::io("write", &std::env::temp_dir(), &error))?;
    let path = folder.path().join(name);
    Output::commit_all(vec![Output::with(&path, true, |output| image.write(&program.contents, output))?], [])?;
    let failure = |error| Failure::io("run", &path, &error);
    let mut child = if cfg!(target_os = "linux") && architecture == std::env::consts::ARCH {
        let child = Command::new(&path).args(arguments).spawn().map_err(failure)?;
        // The kernel has the program now, so not even SIGKILL need leave it behind.
        drop(folder);
        child
    } else {
        emulate(architecture, &path, arguments)?
    };
    child.wait().map(|status| exit_code(status, console)).map_err(failure)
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
fn exit_code(status: ExitStatus, console: Console) -> ExitCode {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        console.show(crash(signal).map(Diagnostic::error).as_slice());
        return ExitCode::from(128 + signal as u8);
    }
    ExitCode::from(status.code().unwrap_or(1) as u8)
}

/// What a shell would have said, had it run the program itself.
#[cfg(unix)]
fn crash(signal: i32) -> Option<Wording> {
    let name = match signal {
        4 => "an illegal instruction",
        5 => "a breakpoint",
        7 => "a bus error",
        8 => "an arithmetic fault",
        11 => "a segmentation fault",
        _ => return None,
    };
    let wording = Wording::new(format!("the program was ended by {name} (signal {signal})"));
    Some(wording.fix("it must end with the system call `exit`; to debug it, give gdb the output of `bas build`"))
}
