//! Measures `bas` against other assemblers and at scale, and prints the tables of docs/performance.md.
//!
//! `cargo bench -p bas-tests --bench speed [-- NAME…]`, where a name is a CPU, `scaling`, `linking` or `parallel`. With
//! none, all of them run. The name `chart` runs every CPU and draws docs/speed.svg.
//!
//! It needs Linux, GNU time, GNU binutils for x86-64, AArch64, Arm and Z80, tcc and cc65.

mod chart;
mod measure;
mod peers;
mod program;
mod scale;

use std::process::ExitCode;

use peers::WORKLOADS;

const SECTIONS: [(&str, fn()); 3] =
    [("scaling", scale::scaling), ("linking", scale::linking), ("parallel", scale::parallel)];

fn main() -> ExitCode {
    let names: Vec<_> = std::env::args().skip(1).filter(|name| name != "--bench").collect();
    let known = [&WORKLOADS.map(|it| it.cpu)[..], &SECTIONS.map(|it| it.0), &["chart"]].concat();
    if let Some(name) = names.iter().find(|name| !known.contains(&name.as_str())) {
        eprintln!("there is no benchmark `{name}`; choose from {}", known.join(", "));
        return ExitCode::from(2);
    }
    let named = |name| names.iter().any(|other| other == name);
    let wanted = |name| names.is_empty() || named(name);

    let workloads: Vec<_> = WORKLOADS.iter().filter(|it| wanted(it.cpu) || named("chart")).collect();
    if !workloads.is_empty() {
        peers::heading();
    }
    let bars: Vec<_> = workloads.iter().flat_map(|it| it.compare()).collect();
    if named("chart") {
        std::fs::write(bas_tests::root().join("docs/speed.svg"), chart::svg(&bars)).expect("a writable docs folder");
    }
    SECTIONS.iter().filter(|(name, _)| wanted(name)).for_each(|(_, run)| run());
    ExitCode::SUCCESS
}
