//! What must hold for any input. Each module has a `check` that panics where it does not.

pub mod linker;
pub mod object;
pub mod protocol;
pub mod source;
