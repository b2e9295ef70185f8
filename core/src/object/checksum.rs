//! The CRC-32 that ends an object, as in zlib.

/// The CRC-32 of the bytes so far, which starts as its default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Checksum(u32);

impl Checksum {
    /// Takes the next bytes.
    pub fn update(&mut self, bytes: &[u8]) {
        #[cfg(not(target_os = "none"))]
        {
            let mut hasher = crc32fast::Hasher::new_with_initial(self.0);
            hasher.update(bytes);
            self.0 = hasher.finalize();
        }
        #[cfg(target_os = "none")]
        bytes.iter().for_each(|&byte| self.push(byte));
    }

    /// Takes the next byte.
    #[inline(never)]
    pub fn push(&mut self, byte: u8) {
        let step = |rest: u32, _| rest >> 1 ^ (0xEDB8_8320 * (rest & 1));
        self.0 = !(0..8).fold(!self.0 ^ u32::from(byte), step);
    }

    /// The four bytes that follow what was summed.
    pub fn to_bytes(self) -> [u8; 4] {
        self.0.to_le_bytes()
    }

    /// What comes before the checksum at the end of `bytes`, if that is right.
    pub fn strip(bytes: &[u8]) -> Option<&[u8]> {
        /// The checksum of any bytes together with their own.
        const RESIDUE: Checksum = Checksum(0x2144_DF1C);
        let mut sum = Self::default();
        sum.update(bytes);
        bytes.split_last_chunk::<4>().filter(|_| sum == RESIDUE).map(|(summed, _)| summed)
    }
}
