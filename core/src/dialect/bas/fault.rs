//! What can be wrong with BAS text.

use serde::{Deserialize, Serialize};

/// A fault that only BAS has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// This byte starts no token.
    Character(u8),
}
