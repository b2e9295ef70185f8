//! Remembers recent answers, since programs repeat themselves. A newer answer simply takes an older one's place.

/// `N` is a power of 2, or 0 to remember nothing.
pub(crate) struct Cache<V, const WORDS: usize, const N: usize>([([u64; WORDS], V); N]);

impl<V: Copy + Default, const WORDS: usize, const N: usize> Cache<V, WORDS, N> {
    pub fn new() -> Self {
        Self([([0; WORDS], V::default()); N])
    }

    /// The answer for `key`, which is not all zeros. `find` works it out unless it is remembered.
    #[inline(always)]
    pub fn get(&mut self, key: [u64; WORDS], find: impl FnOnce() -> Option<V>) -> Option<V> {
        let hash = key.iter().fold(0u64, |hash, word| (hash ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let Some(entry) = self.0.get_mut(hash.unbounded_shr(64 - N.trailing_zeros().min(32)) as usize) else {
            return find();
        };
        if entry.0 != key {
            *entry = (key, cold(find)?);
        }
        Some(entry.1)
    }
}

/// Keeps `work` out of its caller's code.
#[cold]
#[inline(never)]
fn cold<T>(work: impl FnOnce() -> T) -> T {
    work()
}
