//! One program for each CPU, assembled by `bas` and by its peers.

use crate::measure::{Bench, table};
use crate::program::generate;

pub struct Workload {
    pub cpu: &'static str,
    pub mix: &'static str,
    size: Size,
    peers: &'static [Peer],
}

struct Size {
    lines: usize,
    origin: u32,
    runs: usize,
    source: &'static str,
    timed: &'static str,
}

const LARGE: Size = Size { lines: 500_000, origin: 0x1_0000, runs: 5, source: "a.bas", timed: "bas asm a.bas" };

/// Nearly all of an 8-bit CPU's memory. `bas` also links it, as such programs are usually one file.
const SMALL: Size = Size { lines: 35_000, origin: 0x100, runs: 30, source: "a.rym", timed: "bas build a.rym -o a.bin" };

enum Peer {
    /// With the prefix of its commands, and its options.
    Gnu(&'static str, &'static str),
    Tcc,
    Ca65,
}

macro_rules! workloads {
    ($($cpu:literal: $size:expr, $peers:expr;)*) => {
        [$(Workload { cpu: $cpu, mix: include_str!(concat!("mixes/", $cpu, ".txt")), size: $size, peers: &$peers }),*]
    };
}

pub const WORKLOADS: [Workload; 7] = workloads! {
    "aarch64": LARGE, [Peer::Gnu("aarch64-linux-gnu-", "")];
    "arm": LARGE, [Peer::Gnu("arm-none-eabi-", "")];
    "thumb": LARGE, [Peer::Gnu("arm-none-eabi-", "")];
    "x86_64": LARGE, [Peer::Gnu("x86_64-linux-gnu-", ""), Peer::Tcc];
    "z80": SMALL, [Peer::Gnu("z80-unknown-coff-", "")];
    "sm83": SMALL, [Peer::Gnu("z80-unknown-coff-", "-march=gbz80")];
    "6502": Size { origin: 0x800, ..SMALL }, [Peer::Ca65];
};

impl Peer {
    fn name(&self) -> &'static str {
        match self {
            Self::Gnu(..) => "GNU as",
            Self::Tcc => "tcc",
            Self::Ca65 => "ca65",
        }
    }

    /// Writes its source, and gives the command that makes `peer.o` of it.
    fn prepare(&self, bench: &Bench, text: &str) -> String {
        bench.0.write("peer.s", text);
        match self {
            Self::Gnu(prefix, options) => format!("{prefix}as {options} peer.s -o peer.o"),
            Self::Ca65 => "ca65 peer.s -o peer.o".into(),
            Self::Tcc => {
                // Like bas, tcc makes every forward jump long without being asked.
                bench.0.write("tcc.s", text.replace("{disp32} ", ""));
                "tcc -c tcc.s -o peer.o".into()
            }
        }
    }

    /// Makes `peer.bin` of `peer.o`.
    fn link(&self, bench: &Bench, origin: u32) {
        let (prefix, options) = match *self {
            Self::Gnu(prefix, options) => (prefix, options),
            Self::Tcc => ("x86_64-linux-gnu-", ""),
            Self::Ca65 => {
                let memory = format!("MEMORY {{ ALL: start = {origin}, size = $F800; }}");
                bench.0.write("layout", memory + " SEGMENTS { CODE: load = ALL; }");
                return bench.run("ld65 -C layout peer.o -o peer.bin");
            }
        };
        let arch = options.strip_prefix("-march=").map(|arch| format!("OUTPUT_ARCH({arch})")).unwrap_or_default();
        bench.0.write("layout", format!("{arch} SECTIONS {{ .text {origin} : {{ *(.text) }} }}"));
        bench.run(&format!("{prefix}ld -T layout peer.o -o peer"));
        bench.run(&format!("{prefix}objcopy -O binary -j .text peer peer.bin"));
    }
}

pub fn heading() {
    let columns =
        ["CPU", "Peer", "Lines", "bas ms", "MB/s", "Peer ms", "Speed-up", "bas MB", "Peer MB", "Memory", "× `wc -l`"];
    table("Against other assemblers", 2, &columns);
}

impl Workload {
    /// Prints a row for each peer, and gives its label and how many times as fast `bas` is.
    pub fn compare(&self) -> Vec<(String, f64)> {
        let (bench, Size { lines, origin, runs, source, timed }) = (Bench::new(), &self.size);
        let [ours, theirs] = generate(self.mix, *lines);
        bench.0.write(source, &ours);
        bench.run(&format!("bas build {source} -o a.bin --base {origin}"));
        let mut commands = vec![timed.to_string(), format!("wc -l {source}")];
        for peer in self.peers {
            let command = peer.prepare(&bench, &theirs);
            bench.run(&command);
            peer.link(&bench, *origin);
            bench.assert_same("a.bin", "peer.bin");
            commands.push(command);
        }
        let costs = bench.costs(&commands, *runs);
        let (bas, floor, lines) = (costs[0], costs[1], ours.lines().count());
        let rows = self.peers.iter().map(Peer::name).zip(&costs[2..]).map(|(name, peer)| {
            let (rate, speed_up) = (ours.len() as f64 / 1e3 / bas.cpu, peer.cpu / bas.cpu);
            print!(
                "| {} | {name} | {lines} | {:.1} | {rate:.0} | {:.1} | {speed_up:.1}× ",
                self.cpu, bas.cpu, peer.cpu
            );
            let (own, other) = (bas.megabytes, peer.megabytes);
            println!("| {own:.1} | {other:.1} | {:.2}× | {:.1} |", own / other, bas.cpu / floor.cpu);
            (format!("{}, {name}", self.cpu), speed_up)
        });
        rows.collect()
    }
}
