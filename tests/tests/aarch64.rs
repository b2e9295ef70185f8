//! The A64 encoder, against worked cases, GNU as and an emulator.

use bas_core::Cpu;
use bas_tables::aarch64::{MANUAL, class, code};
use bas_tables::{Class, Manual, Rule, Slot};
use bas_tests::differential::{self, Generator, Gnu, Instance, Operand, Target, Verdict};
use bas_tests::{cases, sandbox};

struct A64;

impl Target for A64 {
    const CPU: Cpu = Cpu::Aarch64;

    fn manual(&self) -> &'static Manual {
        &MANUAL
    }

    fn operand(&self, name: &str, slot: &Slot, so_far: &Instance, random: &mut Generator) -> Option<Operand> {
        let last = so_far.operands.last().map_or(0, |operand| operand.number);
        let size = if so_far.operands.first().is_some_and(|first| first.slot.starts_with('X')) { 64 } else { 32 };
        let number = match name {
            "imm" => random.between(-4095, 4095) << random.pick(&[0, 12]),
            "imm12" => random.between(-4095, 4095),
            "imm32" | "imm64" => {
                let shifted = random.between(0, 0xFFFF) << (16 * random.below(size / 16));
                random.pick(&[shifted, shifted ^ ((1 << size) - 1), !(shifted & ((1 << (size - 1)) - 1))])
            }
            "by4" => random.between(0, 4),
            "width" | "length" => random.between(1, (size as i128 - last).max(1)),
            "bytemask" => u64::from_le_bytes([(); 8].map(|()| random.pick(&[0, 0xFF]))).into(),
            "size" => {
                let any = random.pick(&[1, 2, 4, 8, 16]);
                any * so_far.operands[0].text.split(',').count() as i128
            }
            "zero" => return Some(random.pick(&[Operand::value(0), Operand::new(Class::FLOAT, "$0.0", 0)])),
            "float" | "floats" => {
                let value = (random.between(16, 31) << random.below(8)) * random.pick(&[1, -1]);
                return Some(Operand::new(Class::FLOAT, format!("${:?}", value as f64 / 128.0), value / 128));
            }
            "Xnext" | "Wnext" => return random.word(slot.classes, |number| i128::from(number) == last + 1),
            _ if name.ends_with(".even") => return random.word(slot.classes, |number| number % 2 == 0),
            "readable" | "writable" if random.below(4) == 0 => {
                let [op0, op1, n, m, op2] = [4, 8, 16, 16, 8].map(|limit| random.below(limit));
                return Some(Operand::new(class::SYSTEM, format!("s{op0}_{op1}_c{n}_c{m}_{op2}"), 0));
            }
            _ if slot.rule == Rule::Own(code::STEPS) => {
                i128::from(slot.field.bias) + i128::from(slot.arg) * random.below(1 << slot.field.width()) as i128
            }
            _ => return None,
        };
        Some(Operand::value(number))
    }

    fn vendor(&self, instance: &Instance) -> String {
        let line = instance.spell(&instance.mnemonic, Operand::arm);
        // A place has no brackets there.
        if line.contains("[.") { line.replace(['[', ']'], "") } else { line }
    }

    fn peer(&self, lines: &[String]) -> Vec<Verdict> {
        let options = "-march=armv8.6-a+crypto+sha3+sm4+tme+rng";
        Gnu { prefix: "aarch64-linux-gnu-", options, prelude: "" }.assemble(lines)
    }

    /// GNU as leaves every `adrp` to its linker, so only the opcode and the register can be compared.
    fn excuses(&self, instance: &Instance, ours: &Verdict, theirs: &Verdict) -> bool {
        let fixed = |bytes: &Vec<u8>| (bytes[0] & 0x1F, bytes[3] & 0x9F);
        instance.mnemonic == "adrp" && ours.as_ref().map(fixed) == theirs.as_ref().map(fixed)
    }
}

#[test]
#[ignore = "needs binutils-aarch64-linux-gnu"]
fn every_row_agrees_with_gnu_as() {
    differential::check(&A64);
}

#[test]
fn worked_cases() {
    cases::check(&sandbox!(), "aarch64.bas");
}

#[test]
#[ignore = "needs qemu-user"]
fn the_examples_run() {
    let sandbox = sandbox!();
    sandbox.copy("examples/aarch64");
    assert_eq!(sandbox.bas("run hello.bas").text(), "Hello, world!\n");
    // The long input has words that straddle the program's buffer.
    let long = "several words\ton a  line\n".repeat(1000);
    for (input, counts) in [("", "0 0 0\n"), (" one\r\ntwo three", "1 3 15\n"), (&long, "1000 5000 25000\n")] {
        assert_eq!(sandbox.pipe("bas run wc.bas print.bas", input).text(), counts);
    }
}
