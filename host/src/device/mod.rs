//! The host's end of the serial protocol.

mod line;
mod progress;
#[cfg(test)]
mod tests;

pub use line::Line;
pub use progress::Progress;
