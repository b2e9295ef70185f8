//! Times `bas link` against GNU ld on 1,000 objects with 100,000 symbols, and `bas asm` on all cores against one.
//!
//! It needs binutils for x86-64, and `taskset`.

use std::fmt::Write;
use std::time::Instant;

use bas_tests::property::{below, seeded};
use bas_tests::{Sandbox, sandbox};

const MODULES: u64 = 1000;
const FUNCTIONS: u64 = 100;
const RUNS: usize = 7;

/// Writes each module in both syntaxes. Every function calls one in another module.
fn write_sources(sandbox: &Sandbox) -> std::fmt::Result {
    let random = &mut seeded(1);
    for module in 0..MODULES {
        let (mut ours, mut theirs) = (String::new(), String::from(".intel_syntax noprefix\n"));
        for function in 0..FUNCTIONS {
            let other = (module + 1 + below(random, MODULES - 1)) % MODULES;
            let (name, callee) = (format!("f{module}_{function}"), format!("f{other}_{function}"));
            writeln!(ours, ".import; :{callee}\n.export :{name}\n:{name}\npush rbx; call @{callee}; pop rbx; ret")?;
            writeln!(theirs, ".globl {name}\n{name}:\npush rbx; call {callee}; pop rbx; ret")?;
        }
        sandbox.write(&format!("m{module}.bas"), ours).write(&format!("m{module}.s"), theirs);
    }
    Ok(())
}

/// The best time of each command, in seconds. They take turns, so that a busy machine slows both.
fn race(sandbox: &Sandbox, commands: [String; 2]) -> [f64; 2] {
    let mut best = [f64::MAX; 2];
    for _ in 0..RUNS {
        for (best, command) in best.iter_mut().zip(&commands) {
            let start = Instant::now();
            sandbox.run(command).ok();
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

fn main() -> std::fmt::Result {
    let sandbox = sandbox!();
    write_sources(&sandbox)?;
    (0..MODULES).for_each(|module| _ = sandbox.run(&format!("as m{module}.s -o m{module}.o")).ok());
    let all = |extension| (0..MODULES).map(|module| format!(" m{module}.{extension}")).collect::<String>();

    let (bas, asm) = (env!("CARGO_BIN_EXE_bas-under-test"), format!("asm --cpu x86_64{}", all("bas")));
    let [many, one] = race(&sandbox, [format!("bas {asm}"), format!("taskset 1 {bas} {asm}")]);
    println!("bas asm:  {many:.3} s, {:.2} times as fast as on one core", one / many);

    let [ours, theirs] = race(&sandbox, [format!("bas link -o a{}", all("tab")), format!("ld -e f0_0{}", all("o"))]);
    println!("bas link: {ours:.3} s, {:.2} times as fast as GNU ld", theirs / ours);
    Ok(())
}
