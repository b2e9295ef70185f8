//! What the tests share.

pub mod c64;
pub mod cases;
pub mod differential;
pub mod direct;
pub mod property;
pub mod sandbox;

pub use sandbox::{Outcome, Sandbox};

/// The root of the repository.
pub fn root() -> &'static std::path::Path {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests are in a folder of the repository")
}

/// Bytes as lower-case hexadecimal.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
