//! How `bas` copes with size: large sources of awkward shapes, many objects, and many files at once.

use crate::measure::{Bench, table};
use crate::peers::WORKLOADS;
use crate::program::generate;

const HEAD: &str = ".triple arch \"x86_64\"\n";

/// What there is many of, how many at full size, and a source with a given number of them.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: [Shape; 5] = [
    ("lines of AArch64", 5_000_000, code),
    ("forward references to one label", 1_000_000, |count| [HEAD, &"jmp :end\n".repeat(count), ":end\n"].concat()),
    ("relative labels of one name", 1_000_000, |count| [HEAD, &"jne %>a\n%a jmp %<a\n".repeat(count)].concat()),
    ("sections", 10_000, |count| {
        let section = |number| format!(".section \"s{number}\"\n:l{number} call :l{}\n", (number + 1) % count);
        HEAD.to_owned() + &(0..count).map(section).collect::<String>()
    }),
    ("bytes of data", 100_000_000, |count| {
        let numbers = ".b8 $x0123456789ABCDEF, $x1122334455667788, $xFEDCBA9876543210, $x8877665544332211\n";
        [HEAD, &format!("{numbers}.b \"{}\"\n", "text".repeat(17)).repeat(count / 100)].concat()
    }),
];

fn code(lines: usize) -> String {
    let [ours, _] = generate(WORKLOADS[0].mix, lines);
    ours
}

pub fn scaling() {
    let columns = ["Source", "asm ms", "Growth", "asm MB", "At a tenth", "link ms", "Growth"];
    table("Ten times the size", 1, &columns);
    for (name, count, source) in SHAPES {
        let bench = Bench::new();
        bench.0.write("small.bas", source(count / 10)).write("large.bas", source(count));
        let commands =
            ["bas asm small.bas", "bas asm large.bas", "bas link small.tab -o a.bin", "bas link large.tab -o b.bin"];
        let [small, large, link_small, link] = bench.costs(&commands, 3)[..] else { unreachable!() };
        print!("| {count} {name} | {:.1} | {:.1}× | {:.1} ", large.cpu, large.cpu / small.cpu, large.megabytes);
        println!("| {:.1} | {:.1} | {:.1}× |", small.megabytes, link.cpu, link.cpu / link_small.cpu);
    }
}

const OBJECTS: usize = 1000;
const EXPORTS: usize = 100;

/// The names of `count` files, as words of a command.
fn files(count: usize, extension: &str) -> String {
    (0..count).map(|number| format!("{number}.{extension} ")).collect()
}

/// Each exported function calls one in another object.
pub fn linking() {
    let (bench, mut random) = (Bench::new(), fastrand::Rng::with_seed(1));
    for object in 0..OBJECTS {
        let (mut ours, mut theirs) = (HEAD.to_owned(), String::new());
        for number in 0..EXPORTS {
            let name = format!("function_{object}_{number}");
            let callee = format!("function_{}_{number}", (object + random.usize(1..OBJECTS)) % OBJECTS);
            ours += &format!(".import; :{callee}\n.export :{name}\n:{name} push rbx; call @{callee}; pop rbx; ret\n");
            theirs += &format!(".globl {name}\n{name}: push %rbx; call {callee}; pop %rbx; ret\n");
        }
        bench.0.write(&format!("{object}.bas"), ours).write("peer.s", theirs);
        bench.run(&format!("x86_64-linux-gnu-as peer.s -o {object}.o"));
    }
    bench.run(&format!("bas asm {}", files(OBJECTS, "bas")));
    let bas = format!("bas link {} --entry function_0_0", files(OBJECTS, "tab"));
    let ld = format!("x86_64-linux-gnu-ld {} --entry function_0_0 -o peer", files(OBJECTS, "o"));
    let costs = bench.costs(&[format!("{bas} -o a"), ld], 5);
    bench.run(&format!("{bas} -o a.bin"));
    bench.run("x86_64-linux-gnu-objcopy -O binary -j .text peer peer.bin");
    bench.assert_same("a.bin", "peer.bin");
    table(&format!("Linking {OBJECTS} objects with {} symbols", OBJECTS * EXPORTS), 1, &["Linker", "ms", "Time", "MB"]);
    for (name, cost) in ["bas link", "GNU ld"].iter().zip(&costs) {
        println!("| {name} | {:.1} | {:.2}× | {:.1} |", cost.cpu, cost.cpu / costs[1].cpu, cost.megabytes);
    }
}

pub fn parallel() {
    table("Many files, by the clock", 1, &["Sources", "One core ms", "Two cores ms", "Speed-up"]);
    for (count, lines) in [(64, 50_000), (1000, 2000)] {
        let (bench, source) = (Bench::new(), code(lines));
        for number in 0..count {
            bench.0.write(&format!("{number}.bas"), &source);
        }
        let commands = ["0", "0,1"].map(|cores| format!("taskset -c {cores} bas asm {}", files(count, "bas")));
        let [one, two] = bench.costs(&commands, 5)[..] else { unreachable!() };
        println!("| {count} of {lines} lines | {:.0} | {:.0} | {:.2}× |", one.wall, two.wall, one.wall / two.wall);
    }
}
