//! Runs commands in a temporary folder, and measures them.

use std::time::Instant;

use bas_tests::Sandbox;

const BAS: &str = env!("CARGO_BIN_EXE_bas-under-test");

pub struct Bench(pub Sandbox);

/// What a command costs: the least times of its runs, in milliseconds, and its peak resident memory.
#[derive(Clone, Copy)]
pub struct Cost {
    pub cpu: f64,
    pub wall: f64,
    pub megabytes: f64,
}

impl Bench {
    pub fn new() -> Self {
        Self(Sandbox::new(BAS))
    }

    /// Runs a command that must succeed. Its words are split at spaces.
    pub fn run(&self, line: &str) {
        let mut words = line.split_whitespace().map(|word| if word == "bas" { BAS } else { word });
        let program = words.next().expect("a command");
        let mut command = self.0.command(program);
        // Cargo's library path would slow the start of every dynamically linked peer.
        command.args(words).env("LC_ALL", "C").env_remove("LD_LIBRARY_PATH");
        let output = command.output().unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
        assert!(output.status.success(), "{line:.80} failed:\n{:.2000}", String::from_utf8_lossy(&output.stderr));
    }

    /// The cost of each command. They take turns, so that a busy moment slows all of them.
    pub fn costs(&self, lines: &[impl AsRef<str>], runs: usize) -> Vec<Cost> {
        let first = |line| Cost { cpu: f64::MAX, wall: f64::MAX, megabytes: self.peak(line) };
        let mut costs: Vec<_> = lines.iter().map(AsRef::as_ref).map(first).collect();
        for _ in 0..runs {
            for (line, cost) in lines.iter().zip(&mut costs) {
                let (before, start) = (cpu_of_children(), Instant::now());
                self.run(line.as_ref());
                cost.wall = cost.wall.min(start.elapsed().as_secs_f64() * 1e3);
                cost.cpu = cost.cpu.min(cpu_of_children() - before);
            }
        }
        costs
    }

    /// GNU time measures it, because a child of this process would start with this process's peak.
    fn peak(&self, line: &str) -> f64 {
        self.run(&format!("time -f %M -o peak {line}"));
        String::from_utf8_lossy(&self.0.read("peak")).trim().parse::<f64>().expect("kibibytes") * 1024.0 / 1e6
    }

    /// A time counts only if the bytes are right.
    pub fn assert_same(&self, ours: &str, theirs: &str) {
        let (one, other) = (self.0.read(ours), self.0.read(theirs));
        let same = one.iter().zip(&other).take_while(|(one, other)| one == other).count();
        assert!(!one.is_empty() && one == other, "{ours} differs from {theirs} at offset {same:#x}");
    }
}

fn cpu_of_children() -> f64 {
    // SAFETY: `rusage` holds only integers, so zeros are a valid one, and the call writes nothing else.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        assert_eq!(libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage), 0);
        usage
    };
    [usage.ru_utime, usage.ru_stime].iter().map(|time| time.tv_sec as f64 * 1e3 + time.tv_usec as f64 / 1e3).sum()
}

/// Starts a Markdown table whose first `words` columns hold words, and the others numbers.
pub fn table(title: &str, words: usize, columns: &[&str]) {
    let rule = "---|".repeat(words) + &"--:|".repeat(columns.len() - words);
    println!("\n### {title}\n\n| {} |\n|{rule}", columns.join(" | "));
}
