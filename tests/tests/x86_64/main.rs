//! The x86-64 encoder: its cases, its table and its examples.

mod examples;
mod gnu;

use bas_tables::x86_64::{MANUAL, SET, class, mark};
use bas_tables::{Row, Slot};
use bas_tests::{cases, sandbox};

fn marks(row: Row) -> u32 {
    SET.groups[usize::from(row.group)].marks | SET.forms[usize::from(row.form)].marks
}

fn slots(row: Row) -> Vec<&'static Slot> {
    SET.shape(&SET.forms[usize::from(row.form)]).iter().map(|&slot| &SET.slots[usize::from(slot)]).collect()
}

#[test]
fn cases_give_their_bytes_or_messages() {
    cases::check(&sandbox!(), "x86_64.bas");
}

/// Whether some operands, with memory of no stated size among them, fit both rows, which read different sizes.
fn are_rivals(one: Row, other: Row) -> bool {
    let (one, other) = (slots(one), slots(other));
    let pairs = || one.iter().zip(&other);
    let sizes = |slot: &Slot| slot.classes >> class::M.0;
    one.len() == other.len()
        && pairs().all(|(a, b)| a.classes & b.classes != 0)
        && pairs().any(|(a, b)| a.takes(class::M) && b.takes(class::M) && sizes(a) != sizes(b))
}

#[test]
fn a_row_demands_a_size_exactly_when_another_size_fits() {
    for mnemonic in SET.mnemonics() {
        for row in SET.rows(mnemonic) {
            let has_rival = SET.rows(mnemonic).any(|other| are_rivals(row, other));
            assert_eq!(marks(row) & mark::SIZED != 0, has_rival, "{} {}", MANUAL.mnemonic(row), MANUAL.operands(row));
        }
    }
}
