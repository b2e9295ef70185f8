//! Random programs must leave in memory what an evaluator of their trees says. It shares no code with the compiler.

mod evaluate;
mod generate;
mod tree;

use bas_tests::property::seeded;
use bas_tests::sandbox;
use quickcheck::Gen;

/// The text of a program that ends soon, and the bytes that it leaves from $C000 on.
pub fn program(random: &mut Gen) -> (String, Vec<u8>) {
    loop {
        let program = generate::program(random);
        if let Some(memory) = evaluate::run(&program) {
            return (program.to_string(), memory);
        }
    }
}

#[test]
fn random_programs_agree_with_the_evaluator() {
    let (sandbox, mut random) = (sandbox!(), seeded(100));
    for _ in 0..std::env::var("BAS_ROUNDS").map_or(60, |rounds| rounds.parse().expect("a number")) {
        let (source, expected) = program(&mut random);
        let built = sandbox.write("main.gold", &source).bas("build main.gold -o main.prg");
        assert_eq!(built.status, Some(0), "{}\n{source}", built.stderr);
        let memory = bas_tests::c64::C64::load(&sandbox.read("main.prg")).run().bytes(0xC000, expected.len());
        let wrong = memory.iter().zip(&expected).position(|(got, expected)| got != expected);
        assert!(wrong.is_none(), "wrong byte at {:#x} from\n{source}", 0xC000 + wrong.unwrap_or_default());
    }
}
