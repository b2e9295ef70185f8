//! The fixed point, from the committed hex.

use std::os::unix::fs::symlink;
use std::{env, fs};

use bas_tests::{Sandbox, root, sandbox};

use super::witness;
use crate::{build, sources};

/// Runs `run.sh` with nothing in reach but the three tools that it may use.
fn run(sandbox: &Sandbox, script: &str, translator: &str) -> std::process::Output {
    let find = |tool| env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(tool)).find(|it| it.is_file());
    fs::create_dir_all(sandbox.path("tools")).expect("a folder");
    for tool in ["mkdir", "chmod", "cmp"] {
        symlink(find(tool).expect("a POSIX tool"), sandbox.path("tools").join(tool)).ok();
    }
    let mut shell = sandbox.command("/bin/sh");
    shell.args([script, "the chain"]).env("PATH", sandbox.path("tools")).env("HEX0", translator);
    shell.output().expect("a shell")
}

fn script() -> String {
    root().join("bootstrap/run.sh").display().to_string()
}

#[test]
fn the_chain_reaches_the_objects_and_programs_of_the_rust_tools() {
    let sandbox = sandbox!();
    let outcome = run(&sandbox, &script(), "");
    assert!(outcome.status.success(), "{}", String::from_utf8_lossy(&outcome.stderr));
    for program in ["asm", "link", "hex0"] {
        assert!(sandbox.read(&format!("the chain/{program}")) == build(&sandbox, program, "rust"), "{program} differs");
        for source in sources(program) {
            let name = format!("the chain/{program}.objects/{}.tab", source.file_stem().expect("a name").display());
            assert!(Ok(sandbox.read(&name)) == witness(&fs::read(source).expect("a source")), "{name} differs");
        }
    }
}

#[test]
fn the_chain_fails_if_the_hex_is_not_what_the_sources_give() {
    let sandbox = sandbox!();
    // This translator changes the first letter of each `usage`, which harms nothing else.
    let translator = "#!/bin/sh\nwhile read -r line; do case $line in *'75 73 61 67 65'*) \
        line=\"${line%%75 73 61 67 65*}55 73 61 67 65${line#*75 73 61 67 65}\" ;; esac; printf '%s\\n' \"$line\"; \
        done <\"$1\" >changed\nexec 'the chain/0/hex0' changed \"$2\"\n";
    sandbox.pipe("tee translator", translator).ok();
    sandbox.run("chmod +x translator").ok();
    let outcome = run(&sandbox, &script(), "./translator");
    assert!(!outcome.status.success() && sandbox.path("the chain/1/asm").exists(), "{outcome:?}");
    assert!(!sandbox.path("the chain/asm").exists());
}

#[test]
fn hex0_reads_what_stage0_writes() {
    let sandbox = sandbox!();
    build(&sandbox, "hex0", "hex0");
    sandbox.write("in", format!("; 11 {}\n7f45\t4C # 22\r\n4\n6 ff #33", "e".repeat(5000))).run("./hex0 in out").ok();
    assert_eq!(sandbox.read("out"), b"\x7FELF\xFF");
    for arguments in ["", "missing out", "in missing/out", ". out"] {
        sandbox.run(&format!("./hex0 {arguments}")).refused();
    }
}
