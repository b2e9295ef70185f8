//! Compares an encoder with another assembler, on instances of every row of its table.
//!
//! Each row gives sound instances, on which both must agree, and mutants: the same with one operand just out of range
//! or of another kind. We may refuse a mutant that the peer takes, but one that we take must have the peer's bytes.

mod batch;
mod generate;
mod instance;

use std::fmt::Write;

use bas_core::Cpu;
use bas_tables::{Manual, Row, Slot};
pub use batch::{Gnu, Verdict, ours, sift};
pub use generate::Generator;
pub use instance::{Instance, Operand};

use crate::hex;

/// What one CPU adds to the comparison.
pub trait Target {
    /// The CPU.
    const CPU: Cpu;
    /// How many sound instances of each row to try, and how many mutants.
    const SAMPLES: usize = 4;

    /// Its table.
    fn manual(&self) -> &'static Manual;

    /// An operand for the slot called `name`, where [`Generator::operand`] would seldom hit one, as for an `own` rule.
    /// `so_far` holds the operands before it.
    fn operand(&self, _name: &str, _slot: &Slot, _so_far: &Instance, _generator: &mut Generator) -> Option<Operand> {
        None
    }

    /// Changes a finished instance: adds modifiers or a predicate, say. `false` drops it.
    fn adjust(&self, _instance: &mut Instance, _generator: &mut Generator) -> bool {
        true
    }

    /// The instance in the peer's spelling. [`Instance::spell`] does the punctuation.
    fn vendor(&self, instance: &Instance) -> String;

    /// What the peer makes of each line.
    fn peer(&self, lines: &[String]) -> Vec<Verdict>;

    /// Whether a difference is meant. An instance that is excused and that we accept still covers its row.
    fn excuses(&self, _instance: &Instance, _ours: &Verdict, _theirs: &Verdict) -> bool {
        false
    }
}

/// Panics if the encoder and the peer differ, or if no instance of some row was accepted.
pub fn check<T: Target>(target: &T) {
    let manual = target.manual();
    let mut generator = Generator::new(manual);
    let mut uncovered: Vec<Row> = manual.set.mnemonics().flat_map(|mnemonic| manual.set.rows(mnemonic)).collect();
    uncovered.sort_by_key(|row| (row.group, row.form));
    let (rows, mut tried) = (uncovered.len(), Vec::new());
    // Rows whose operands constrain one another get more tries.
    for round in 0..4 {
        let mut instances = Vec::new();
        for &row in uncovered.iter().flat_map(|row| std::iter::repeat_n(row, T::SAMPLES << (2 * round))) {
            instances.extend(generator.instance(target, row, false));
            instances.extend((round == 0).then(|| generator.instance(target, row, true)).flatten());
        }
        let verdicts = ours(T::CPU, &instances.iter().map(Instance::bas).collect::<Vec<_>>());
        let accepted = instances.iter().zip(&verdicts).filter(|(instance, ours)| ours.is_ok() && !instance.mutant);
        let covered: Vec<_> = accepted.map(|(instance, _)| (instance.row.group, instance.row.form)).collect();
        uncovered.retain(|row| covered.binary_search(&(row.group, row.form)).is_err());
        tried.extend(instances.into_iter().zip(verdicts).filter(|(instance, ours)| ours.is_ok() || !instance.mutant));
    }

    let lines: Vec<String> = tried.iter().map(|(instance, _)| target.vendor(instance)).collect();
    let verdicts = target.peer(&lines);
    assert_eq!(verdicts.len(), lines.len(), "the peer must judge every line");
    let mut report = String::new();
    for &row in &uncovered {
        writeln!(report, "no instance of `{} {}` was accepted", manual.mnemonic(row), manual.operands(row)).ok();
    }
    for (((instance, ours), theirs), line) in tried.iter().zip(&verdicts).zip(&lines) {
        if ours.as_ref().ok() != theirs.as_ref().ok() && !target.excuses(instance, ours, theirs) {
            let [ours, theirs] = [ours, theirs].map(|verdict| verdict.as_deref().map_or_else(String::clone, hex));
            writeln!(report, "`{}` gives {ours}, but `{line}` gives {theirs}", instance.bas()).ok();
        }
    }
    let faults = report.lines().count();
    println!("{rows} rows, {} lines compared", lines.len());
    // The whole report can be long, so a failure shows an even sample of it.
    let sample: Vec<&str> = report.lines().step_by(faults / 150 + 1).collect();
    assert!(faults == 0, "{faults} faults, among them:\n{}", sample.join("\n"));
}
