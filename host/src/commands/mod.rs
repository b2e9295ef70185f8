//! The subcommands. Each only wires the other modules together.

mod asm;
mod build;

use std::process::ExitCode;

use crate::cli::Command;
use crate::diagnostic::{Console, Result};

pub fn dispatch(command: Command, console: Console) -> Result<ExitCode> {
    match command {
        Command::Asm(call) => asm::asm(&call, console)?,
        Command::Link(call) => build::link(&call)?,
        Command::Build(call) => build::build(&call, console)?,
    }
    Ok(ExitCode::SUCCESS)
}
