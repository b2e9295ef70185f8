//! Times `bas asm` on a large Whitespace source against `LC_ALL=C wc -w`, which only has to find its words.

use std::fmt::Write;
use std::time::{Duration, Instant};

use bas_tests::property::{below, pick, seeded};
use bas_tests::{Sandbox, sandbox};

const LINES: u64 = 2_000_000;
const LINES_PER_LABEL: u64 = 12;
const RUNS: usize = 15;

/// Instructions in random order, with jumps to near labels on both sides and a comment on every tenth line.
fn source() -> Result<String, std::fmt::Error> {
    const PLAIN: &[&str] = &["dup", "dup", "swap", "drop", "add", "sub", "mul", "store", "fetch", "printc", "ret"];
    let (mut random, mut text) = (seeded(100), String::from("macro next [ push 1 add ]\n"));
    for line in 0..LINES {
        let label = line / LINES_PER_LABEL;
        let target = (label + below(&mut random, 16)).saturating_sub(8).min(LINES / LINES_PER_LABEL - 1);
        match below(&mut random, 32) {
            _ if line % LINES_PER_LABEL == 0 => write!(text, ".label_{label}:"),
            0..4 => write!(text, "    {} .label_{target}", pick(&mut random, &["call", "jmp", "jz", "jn"])),
            4..12 => write!(text, "    push {}", below(&mut random, 1000)),
            12 => write!(text, "    push '{}'", pick(&mut random, &['a', 'Z', '.', ' '])),
            13 => write!(text, "    copy {}", below(&mut random, 4)),
            14 => write!(text, "    next"),
            _ => write!(text, "    {}", pick(&mut random, PLAIN)),
        }?;
        text += if below(&mut random, 10) == 0 { " ; keep the count on top\n" } else { "\n" };
    }
    Ok(text)
}

fn time(sandbox: &Sandbox, program: &str, argument: &str) -> Duration {
    let start = Instant::now();
    let output = sandbox.command(program).args([argument, "large.wsa"]).env("LC_ALL", "C").output();
    assert!(output.is_ok_and(|output| output.status.success()), "{program} failed");
    start.elapsed()
}

fn main() -> std::fmt::Result {
    let (sandbox, source) = (sandbox!(), source()?);
    sandbox.write("large.wsa", &source);
    let (mut bas, mut wc) = (Duration::MAX, Duration::MAX);
    for _ in 0..RUNS {
        bas = bas.min(time(&sandbox, "bas", "asm"));
        wc = wc.min(time(&sandbox, "wc", "-w"));
    }
    println!("{LINES} lines, {} bytes, best of {RUNS} runs", source.len());
    println!("bas asm {bas:.1?}, wc -w {wc:.1?}: ratio {:.2}", bas.div_duration_f64(wc));
    Ok(())
}
