//! Gold's units: those that come with the compiler, and what one unit sees of another.

use bas_core::dialect::gold;

use crate::module::Module;
use crate::source::Source;

/// The source of a unit that comes with the compiler.
pub fn built_in(name: &[u8]) -> Option<Source> {
    (name == b"c64").then(|| Source::memory("<built-in>/c64.gold", include_str!("c64.gold")))
}

/// What a unit that uses this one is fed.
pub fn interface(unit: &Module) -> Source {
    Source::memory(&unit.path, gold::interface(&unit.object()).flatten().copied().collect::<Vec<_>>())
}
