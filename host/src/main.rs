//! The `bas` command.

fn main() -> std::process::ExitCode {
    bas::main()
}
