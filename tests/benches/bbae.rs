//! How fast compiled BBAE runs beside `gcc -O2`, and how fast it compiles beside `tcc`. Needs both.
//!
//! `cargo bench -p bas-tests --bench bbae [-- FOLDER]` times each `NAME.bbae` of a folder against its `NAME.c`.

use std::fmt::Write;
use std::fs;
use std::time::Instant;

use bas_tests::property::{pick, seeded};
use bas_tests::{Sandbox, root, sandbox};

const RUNS: usize = 7;
const FUNCTIONS: usize = 8000;

/// The least time in seconds of each command, run in turns. All must end with the same status.
fn race(sandbox: &Sandbox, commands: [&str; 2]) -> [f64; 2] {
    let mut best = [f64::MAX; 2];
    for _ in 0..RUNS {
        let statuses = [0, 1].map(|at| {
            let start = Instant::now();
            let status = sandbox.run(commands[at]).status;
            best[at] = best[at].min(start.elapsed().as_secs_f64());
            status
        });
        assert!(statuses[0].is_some() && statuses[0] == statuses[1], "{commands:?} ended with {statuses:?}");
    }
    best
}

fn running(sandbox: &Sandbox) {
    let folder = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let folder = root().join(folder.as_deref().unwrap_or("tests/benches/programs"));
    let mut paths: Vec<_> = fs::read_dir(folder).expect("a folder").flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "bbae"));
    paths.sort();
    let mut product = 1.0;
    for path in &paths {
        let read = |extension| fs::read(path.with_extension(extension)).expect("a program and its twin");
        sandbox.write("a.bbae", read("bbae")).write("a.c", read("c")).bas("build a.bbae -o ours").ok();
        sandbox.run("gcc -O2 a.c -o theirs").ok();
        let ([ours, theirs], name) = (race(sandbox, ["./ours", "./theirs"]), path.file_stem().unwrap_or_default());
        println!("{:12} {ours:.3} s, gcc -O2 {theirs:.3} s: {:.2} times as long", name.display(), ours / theirs);
        product *= ours / theirs;
    }
    println!("geometric mean: {:.2}", f64::powf(product, 1.0 / paths.len() as f64));
}

/// One program in BBAE and in C, with an operation on each line: functions that loop over arithmetic, memory and calls.
fn twins() -> Result<(String, String), std::fmt::Error> {
    let (random, mut bbae, mut c) = (&mut seeded(100), String::new(), String::from("typedef unsigned long u64;\n"));
    for function in 0..FUNCTIONS {
        let signature = "    arg cell iptr\n    arg v0 i64\n    arg left i64";
        writeln!(
            bbae,
            "func f{function} returns i64\n{signature}\n    goto again cell v0 left\nblock again\n{signature}"
        )?;
        writeln!(c, "u64 f{function}(u64 *cell, u64 v0, u64 left) {{\nagain:;")?;
        for n in 1..=40usize {
            let (a, b) = (n - 1, n.saturating_sub(pick(random, &[1, 2, 3, 5, 8])));
            let (name, sign) = pick(random, &[("add", '+'), ("sub", '-'), ("mul", '*'), ("xor", '^'), ("or", '|')]);
            let number = pick(random, &[7, 100, 12345]);
            let (ours, theirs) = match pick(random, &[0, 0, 0, 0, 0, 1, 1, 1, 2, 3]) {
                _ if n == 20 && function % 4 != 0 => {
                    writeln!(bbae, "    callee = symbol_lookup_unsized f{}", function - 1)?;
                    (format!("call_eval i64 callee cell v{a} 1"), format!("f{}(cell, v{a}, 1)", function - 1))
                }
                0 => (format!("{name} v{a} v{b}"), format!("v{a} {sign} v{b}")),
                1 => (format!("{name} v{a} {number}i64"), format!("v{a} {sign} {number}")),
                2 => (format!("shr v{a} 3i64"), format!("v{a} >> 3")),
                _ => {
                    writeln!(bbae, "    old{n} = load i64 cell\n    store cell v{b}")?;
                    writeln!(c, "    u64 old{n} = *cell;\n    *cell = v{b};")?;
                    (format!("add v{a} old{n}"), format!("v{a} + old{n}"))
                }
            };
            writeln!(bbae, "    v{n} = {ours}")?;
            writeln!(c, "    u64 v{n} = {theirs};")?;
        }
        writeln!(bbae, "    fewer = sub left 1\n    if fewer goto again cell v40 fewer\n    return v40\nendfunc")?;
        writeln!(c, "    v0 = v40;\n    if (--left) goto again;\n    return v40;\n}}")?;
    }
    let last = FUNCTIONS - 1;
    writeln!(bbae, "func main returns i64\nstack_slot cell 8\nstore cell 1\nf = symbol_lookup_unsized f{last}")?;
    writeln!(bbae, "all = call_eval i64 f cell 2 3\nstatus = rem all 251\nreturn status\nendfunc")?;
    writeln!(c, "int main(void) {{ u64 cell = 1; return f{last}(&cell, 2, 3) % 251; }}")?;
    Ok((bbae, c))
}

fn compiling(sandbox: &Sandbox) {
    let (bbae, c) = twins().expect("a string takes anything");
    sandbox.write("big.bbae", &bbae).write("big.c", &c);
    let [ours, theirs] = race(sandbox, ["bas asm big.bbae -o big.tab", "tcc -c big.c -o big.o"]);
    assert_eq!(sandbox.bas("run big.tab").status, sandbox.run("tcc -run big.c").status, "the twins differ");
    let (lines, their_lines) = (bbae.lines().count() as f64, c.lines().count() as f64);
    println!("bas: {lines} lines in {ours:.3} s; tcc: {their_lines} lines in {theirs:.3} s");
    println!("{:.2} times as many lines a second as tcc", lines / ours / (their_lines / theirs));
}

fn main() {
    let sandbox = sandbox!();
    running(&sandbox);
    compiling(&sandbox);
}
