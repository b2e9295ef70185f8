//! The `thumb` instruction set: worked cases, every row against GNU as, and the example.

use bas_core::Cpu;
use bas_tables::{Manual, Slot, thumb};
use bas_tests::differential::{self, Generator, Gnu, Instance, Operand, Target, Verdict, ours};
use bas_tests::{cases, sandbox};

#[test]
fn cases() {
    cases::check(&sandbox!(), "thumb.bas");
}

#[test]
#[ignore = "needs binutils-arm-none-eabi"]
fn every_row_matches_gnu_as() {
    differential::check(&Thumb);
}

#[test]
#[ignore = "needs binutils-arm-none-eabi"]
fn every_pool_distance_matches_gnu_as() {
    // Three halfwords a round, so that each form comes at both alignments.
    let forms = ["ldr r1, $", "adr r6, $", "ldr r7, [$"].into_iter().cycle().take(3 * 512).enumerate();
    let distances = forms.map(|(n, form)| format!("{form}+{}", 4 + n / 6 * 4 - n % 2 * 2));
    let lines: Vec<_> = distances.map(|line| if line.contains('[') { line + "]" } else { line }).collect();
    let vendor: Vec<_> = lines.iter().map(|line| line.replace(['[', ']'], "").replace('$', ".")).collect();
    let verdicts = ours(Cpu::Thumb, &lines);
    assert!(verdicts.iter().all(Result::is_ok));
    assert_eq!(verdicts, Thumb.peer(&vendor));
}

#[test]
#[ignore = "needs qemu-system-arm"]
fn the_example_boots_and_prints() {
    let sandbox = sandbox!();
    sandbox.copy("examples/thumb").bas("build uart.bas -o uart.hex --place vectors=0 --place code=0xC0").ok();
    let qemu = "qemu-system-arm -M microbit -display none -serial stdio -no-reboot -device loader,file=uart.hex";
    assert_eq!(sandbox.run(&format!("timeout 20 {qemu}")).text(), "Hello from a Cortex-M0!\r\n");
}

struct Thumb;

impl Target for Thumb {
    const CPU: Cpu = Cpu::Thumb;
    const SAMPLES: usize = 32;

    fn manual(&self) -> &'static Manual {
        &thumb::MANUAL
    }

    fn operand(&self, name: &str, slot: &Slot, _: &Instance, generator: &mut Generator) -> Option<Operand> {
        let sign = generator.pick(&[1, -1]);
        name.starts_with("step").then(|| Operand::value(sign * generator.number(&slot.field)))
    }

    fn vendor(&self, instance: &Instance) -> String {
        // A place has no brackets there.
        let line = instance.spell(&instance.mnemonic, Operand::arm);
        if line.contains("[.") { line.replace(['[', ']'], "") } else { line }
    }

    /// GNU as gives `nop` and `bl` the encoding and reach of Arm's manual only from Armv7-M on.
    fn peer(&self, lines: &[String]) -> Vec<Verdict> {
        let [v6, v7] = ["-march=armv6s-m -mthumb", "-march=armv7-m -mthumb"]
            .map(|options| Gnu { prefix: "arm-none-eabi-", options, prelude: ".syntax unified" }.assemble(lines));
        let departs = |line: &str| line == "nop" || line.starts_with("bl ");
        lines.iter().zip(v6).zip(v7).map(|((line, v6), v7)| if departs(line) { v7 } else { v6 }).collect()
    }

    /// What a distance to a pool means depends on the line's address, which is not the same for both assemblers here.
    fn excuses(&self, instance: &Instance, _: &Verdict, _: &Verdict) -> bool {
        instance.operands.iter().any(|operand| operand.slot == "label@pool")
    }
}
