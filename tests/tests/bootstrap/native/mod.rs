//! Runs the programs of the chain, which are for x86-64 Linux.

mod assembling;
mod chain;
mod files;
mod linking;
mod random;

use std::fs;
use std::sync::Once;

use bas_core::{Cpu, Dialect, Error};
use bas_tests::direct::Run;
use bas_tests::{Sandbox, hex, sandbox};

/// The file that sources may include.
const BLOB: (&str, &[u8]) = ("blob", &[0xA5; 300]);

/// A sandbox with `./asm`, `./link` and [`BLOB`] in it.
fn workshop() -> Sandbox {
    static BUILT: Once = Once::new();
    let (sandbox, kept) = (sandbox!(), |name| format!("{}/bootstrap-{name}", env!("CARGO_TARGET_TMPDIR")));
    BUILT.call_once(|| ["asm", "link"].into_iter().for_each(|name| drop(crate::build(&sandbox, name, &kept(name)))));
    for name in ["asm", "link"] {
        std::os::unix::fs::symlink(kept(name), sandbox.path(name)).expect("a link");
    }
    sandbox.write(BLOB.0, BLOB.1);
    sandbox
}

/// What the Rust assembler makes of a source.
fn witness(source: &[u8]) -> Result<Vec<u8>, Vec<Error>> {
    let run =
        Run { files: &[BLOB], memory: (256 << 10) + 64 * source.len(), ..Run::new(Dialect::Bas, Some(Cpu::X86_64)) };
    run.assemble(source).map_err(|errors| errors.into_iter().filter(|error| !error.fault.is_warning()).collect())
}

/// Runs `asm`. Gives the object, or the line that it blames.
fn assemble(sandbox: &Sandbox, source: &[u8]) -> Result<Vec<u8>, u32> {
    fs::remove_file(sandbox.path("out.tab")).ok();
    let outcome = sandbox.write("in.bas", source).command("./asm").args(["in.bas", "out.tab"]).output().expect("asm");
    let (message, object) = (String::from_utf8_lossy(&outcome.stderr), fs::read(sandbox.path("out.tab")));
    let line = || message.strip_prefix("in.bas:")?.split_once(": ")?.0.parse().ok();
    match (outcome.status.code(), object, line()) {
        (Some(0), Ok(object), _) if message.is_empty() => Ok(object),
        (Some(1), Err(_), Some(line)) => Err(line),
        _ => panic!("{}, saying {message:?}, for:\n{}", outcome.status, String::from_utf8_lossy(source)),
    }
}

/// Panics unless both assemblers write the same object or both refuse. Gives the line that `asm` blames, if it refuses.
#[track_caller]
fn agree(sandbox: &Sandbox, source: impl AsRef<[u8]>) -> Option<u32> {
    let (ours, theirs) = (assemble(sandbox, source.as_ref()), witness(source.as_ref()));
    assert!(
        ours.as_ref().ok() == theirs.as_ref().ok(),
        "for:\n{}\nasm gives  {:?}\nRust gives {:?}",
        String::from_utf8_lossy(source.as_ref()),
        ours.as_deref().map(hex),
        theirs.as_deref().map(hex)
    );
    ours.err()
}
