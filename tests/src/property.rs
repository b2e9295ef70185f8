//! Seeded property tests.

use quickcheck::{Gen, QuickCheck, Testable};

/// Checks `property` on the same `cases` inputs every time, each of about `size`.
pub fn check(cases: u64, size: usize, property: impl Testable) {
    QuickCheck::new().rng(seeded(size)).tests(cases).quickcheck(property);
}

/// A generator that gives the same values every time, unless `BAS_SEED` names another seed.
pub fn seeded(size: usize) -> Gen {
    Gen::from_size_and_seed(size, std::env::var("BAS_SEED").ok().and_then(|seed| seed.parse().ok()).unwrap_or(1))
}

/// A number below `limit`, with no leaning to the edges.
pub fn below(random: &mut Gen, limit: u64) -> u64 {
    (0..16).fold(0, |bits, _| bits << 4 | pick(random, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])) % limit
}

/// One of `choices`.
pub fn pick<T: Clone>(random: &mut Gen, choices: &[T]) -> T {
    random.choose(choices).expect("something to choose from").clone()
}
