//! Objects that a release wrote must link to the same bytes in every later one.
//!
//! Each folder in `released/` holds the objects of one format version, made from the examples, beside what they linked
//! to then. Add folders, and never change one.

use bas_tests::sandbox;

/// The objects to link, and the program.
const VERSION_1: [(&str, &str); 9] = [
    ("wc.tab print.tab --strip", "aarch64.elf"),
    ("arm.tab --strip", "arm.elf"),
    ("uart.tab --base 0x1000", "thumb.bin"),
    ("crc32.tab --strip", "x86_64.elf"),
    ("routine.dec", "dec.bin"),
    ("bbae.tab", "bbae.bin"),
    ("retronym.tab", "retronym.gb"),
    ("whitespace.tab", "whitespace.ws"),
    ("gold.tab", "gold.prg"),
];

#[test]
fn version_1_links_to_the_same_bytes() {
    let sandbox = sandbox!();
    sandbox.copy("tests/released/1");
    for (objects, program) in VERSION_1 {
        sandbox.bas(&format!("link {objects} -o new-{program}")).ok();
        assert!(sandbox.read(&format!("new-{program}")) == sandbox.read(program), "{program} has changed");
    }
}
