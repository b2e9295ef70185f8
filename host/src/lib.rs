//! The `bas` command. This library exists so that tests can build the command; to embed the assembler, use `bas-core`.

#![allow(dead_code)]

mod messages;
mod whitespace;

/// Runs the command with the process's arguments.
pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::FAILURE
}
