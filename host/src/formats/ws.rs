//! Whitespace text, for a program written in Whitespace assembly.

use bas_core::Cpu;

use crate::diagnostic::Result;
use crate::link::Program;
use crate::messages::Wording;
use crate::whitespace;

pub fn text(program: &mut Program<'_>) -> Result<Vec<u8>> {
    if program.cpu != Cpu::Whitespace {
        let cause = format!("a program for {} cannot be written as Whitespace", program.cpu.name());
        return Err(Wording::new(cause).fix("the ws format is for .wsa sources").into());
    }
    program.complete(0)?;
    whitespace::spell(&program.contents).map_err(|cause| Wording::new(cause).into())
}
