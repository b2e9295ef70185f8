//! The object reader. An input is an object, with a right checksum or not.

use bas_core::object::{Damage, MAGIC, Object, Record, VERSION, serialize};

static CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);

/// An object with these records, which must include the last, and the right checksum.
fn seal(records: &[u8]) -> Vec<u8> {
    let mut bytes = [&MAGIC[..], &[VERSION], records].concat();
    bytes.extend(CRC.checksum(&bytes).to_le_bytes());
    bytes
}

/// A mutated object with its first five and last four bytes put right, so that its records are read.
pub fn repair(bytes: &[u8]) -> Vec<u8> {
    seal(bytes.get(MAGIC.len() + 1..bytes.len().saturating_sub(4)).unwrap_or_default())
}

/// The records of an object, if all are sound.
pub fn read(bytes: &[u8]) -> Result<Vec<Record<'_>>, Damage> {
    Object::open(bytes)?.records().collect()
}

/// Records that can be read survive being written again, and their object is refused if it is cut.
pub fn check(input: &[u8]) {
    read(input).ok();
    let repaired = repair(input);
    let Ok(records) = read(&repaired) else { return };
    let mut written = Vec::new();
    for record in records.iter().chain([&Record::End]) {
        assert!(serialize(record, |byte| written.push(byte)));
    }
    let whole = seal(&written);
    assert_eq!(read(&whole), Ok(records));
    let cut = CRC.checksum(input) as usize % whole.len();
    assert!(read(&whole[..cut]).is_err(), "the first {cut} bytes pass for an object");
}
