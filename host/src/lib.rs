//! The `bas` command. This library exists so that tests can build the command; to embed the assembler, use `bas-core`.

mod assemble;
mod cli;
mod commands;
mod device;
mod diagnostic;
mod extras;
mod formats;
mod gold;
mod lines;
mod link;
mod loan;
mod messages;
mod module;
mod output;
mod parallel;
mod runtime;
mod source;
mod text;
mod whitespace;

use std::process::ExitCode;

/// Runs the command with the process's arguments.
pub fn main() -> ExitCode {
    let cli = cli::Cli::read();
    let console = diagnostic::Console::new(cli.message_format);
    commands::dispatch(cli.command, console).unwrap_or_else(|failure| console.fail(&failure))
}
