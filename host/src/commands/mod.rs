//! The subcommands. Each only wires the other modules together.

mod asm;
mod build;
mod device;
mod dump;
mod manual;
mod run;

use std::process::ExitCode;

use crate::cli::Command;
use crate::diagnostic::{Console, Result};

pub fn dispatch(command: Command, console: Console) -> Result<ExitCode> {
    match command {
        Command::Asm(call) => asm::asm(&call, console)?,
        Command::Link(call) => build::link(&call, console)?,
        Command::Build(call) => build::build(&call, console)?,
        Command::Run(call) => return run::run(&call, console),
        Command::Device(call) => device::device(&call, console)?,
        Command::Dump(call) => dump::dump(&call)?,
        Command::Completions { shell } => manual::completions(shell)?,
        Command::Man => manual::man()?,
    }
    Ok(ExitCode::SUCCESS)
}
