//! The Game Boy encoder.

use bas_tables::sm83::{SET, class};

use super::Machine;
use super::zilog::Conditions;
use crate::Cpu;

const CONDITIONS: Conditions = Conditions(class::CONDITION);

pub(crate) static MACHINE: Machine = Machine::new(
    Cpu::Sm83,
    &SET,
    &[0],
    |spelling| CONDITIONS.operation(&SET, spelling),
    |draft| CONDITIONS.encode(draft, CONDITIONS),
);
