//! The hash that the build script places names with and the look-up finds them by.

/// The longest name that a table can hold.
pub const MAX_NAME: usize = 24;

/// Splits a name into its first eight bytes, as a little-endian number padded with zeros, and the rest.
#[inline]
pub const fn split(name: &[u8]) -> (u64, &[u8]) {
    if let Some((head, tail)) = name.split_first_chunk() {
        return (u64::from_le_bytes(*head), tail);
    }
    let (mut head, mut rest) = (0, name);
    while let [front @ .., last] = rest {
        (head, rest) = (head << 8 | *last as u64, front);
    }
    (head, &[])
}

#[inline]
pub const fn hash(mut head: u64, mut tail: &[u8]) -> u64 {
    while let [byte, rest @ ..] = tail {
        (head, tail) = (head.rotate_left(7).wrapping_mul(31) ^ *byte as u64, rest);
    }
    head.wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// Which of `count` seeds governs this hash.
#[inline]
pub const fn bucket(hash: u64, count: usize) -> usize {
    (((hash >> 32) * count as u64) >> 32) as usize
}

/// Which of `count` entries this hash lands on under `seed`.
#[inline]
pub const fn place(hash: u64, seed: u16, count: usize) -> usize {
    bucket((hash.rotate_left(29) ^ seed as u64).wrapping_mul(0xD6E8_FEB8_6659_FD93), count)
}
