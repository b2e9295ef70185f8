//! Runs the programs in `examples/x86_64`.

#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

use bas_tests::sandbox;

#[test]
fn hello_greets() {
    assert_eq!(sandbox!().copy("examples/x86_64").bas("run hello.bas").text(), "Hello, world!\n");
}

#[test]
fn crc32_sums_files_and_standard_input() {
    let sandbox = sandbox!();
    sandbox.copy("examples/x86_64").bas("build crc32.bas -o crc32").ok();
    // The standard check value, and zlib's sum of a file that takes many reads.
    assert_eq!(sandbox.pipe("./crc32", "123456789").text(), "cbf43926  -\n");
    sandbox.write("empty", "").write("large", "a".repeat(1_000_000));
    assert_eq!(sandbox.run("./crc32 large empty").text(), "dc25bfbc  large\n00000000  empty\n");

    let outcome = sandbox.run("./crc32 absent empty");
    assert_eq!(outcome.stdout, b"00000000  empty\n");
    assert_eq!(outcome.refused(), "crc32: cannot read absent\n");
}

#[test]
#[ignore = "needs cc"]
fn median_calls_and_is_called_by_the_c_library() {
    let sandbox = sandbox!();
    sandbox.copy("examples/x86_64").bas("build median.bas -o median.o").ok();
    let linked = sandbox.run("cc -fPIE -pie main.c median.o -o median");
    assert_eq!((linked.status, linked.stderr.as_str()), (Some(0), ""));
    assert_eq!(sandbox.run("./median").text(), "6 values from -2.5 to 100\nmedian 5.5\n");
}
