//! Links the release command statically on Linux with glibc, which shortens its start and lowers its memory.
//!
//! The usual way, `-C target-feature=+crt-static`, is a flag that a package cannot set for `cargo install`. If the
//! flags name that feature with either sign, or a trial program does not link and run, nothing is changed.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// The shared libraries that Rust's standard library asks for.
const SHARED: [&str; 7] = ["gcc_s", "util", "rt", "pthread", "m", "dl", "c"];

/// A linker script that stands in for each of them.
const STATIC: &str = "GROUP(-l:libc.a -l:libm.a -l:libgcc.a -l:libgcc_eh.a)";

fn main() {
    // Naming any file keeps Cargo from running this again for each change to a source.
    println!("cargo::rerun-if-changed=Cargo.toml");
    let setting = |name| env::var(name).unwrap_or_default();
    let (target, flags, folder) = (setting("TARGET"), setting("CARGO_ENCODED_RUSTFLAGS"), setting("OUT_DIR"));
    let is_native = target.ends_with("-linux-gnu") && target == setting("HOST") && setting("RUSTC_LINKER").is_empty();
    if !is_native || setting("PROFILE") != "release" || flags.contains("crt-static") {
        return;
    }
    let arguments = [format!("-L{folder}"), "-static-pie".into(), format!("-T{folder}/seldom.ld")];
    let mut rustc = Command::new(setting("RUSTC"));
    rustc.args(flags.split_terminator('\x1F')).args(arguments.iter().map(|it| format!("-Clink-arg={it}")));
    if links_and_runs(rustc, Path::new(&folder)).is_ok_and(|works| works) {
        arguments.iter().for_each(|argument| println!("cargo::rustc-link-arg-bins={argument}"));
    }
}

fn links_and_runs(mut rustc: Command, folder: &Path) -> std::io::Result<bool> {
    SHARED.iter().try_for_each(|name| fs::write(folder.join(format!("lib{name}.so")), STATIC))?;
    fs::write(folder.join("seldom.ld"), include_str!("seldom.ld"))?;
    let (source, trial) = (folder.join("trial.rs"), folder.join("trial"));
    fs::write(&source, "fn main() { std::thread::spawn(|| ()).join().unwrap() }")?;
    Ok(rustc.arg(source).arg("-o").arg(&trial).output()?.status.success() && Command::new(trial).status()?.success())
}
