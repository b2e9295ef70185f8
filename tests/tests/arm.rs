//! The `arm` instruction set: worked cases, every row against GNU as, and the example.

use bas_core::Cpu;
use bas_tables::{Class, Manual, Slot, arm};
use bas_tests::differential::{self, Generator, Gnu, Instance, Operand, Target, Verdict};
use bas_tests::{cases, sandbox};

#[test]
fn cases() {
    cases::check(&sandbox!(), "arm.bas");
}

#[test]
#[ignore = "needs binutils-arm-none-eabi"]
fn every_row_matches_gnu_as() {
    differential::check(&Arm);
}

#[test]
#[ignore = "needs qemu-user"]
fn the_example_greets() {
    let sandbox = sandbox!();
    assert_eq!(sandbox.copy("examples/arm").bas("run hello.bas").text(), "Hello, world!\n");
}

struct Arm;

fn register(class: Class, letter: char, number: i128) -> Operand {
    Operand::new(class, format!("{letter}{number}"), number)
}

impl Target for Arm {
    const CPU: Cpu = Cpu::Arm;
    const SAMPLES: usize = 8;

    fn manual(&self) -> &'static Manual {
        &arm::MANUAL
    }

    fn operand(&self, name: &str, slot: &Slot, so_far: &Instance, generator: &mut Generator) -> Option<Operand> {
        let next = so_far.operands.last().map_or(0, |last| last.number + 1);
        Some(match name {
            _ if name.starts_with("constant@") => {
                let constant = generator.number(&slot.field) as i32;
                let number = generator.pick(&[constant, constant.wrapping_neg(), !constant]);
                Operand::value(generator.pick(&[number.into(), (number as u32).into()]))
            }
            "offset" | "offset@8" | "offset@words" if generator.below(8) == 0 => Operand::new(Class::VALUE, "$-0", 0),
            "amount" => Operand::value(generator.between(0, 32)),
            "amount@pkh" => Operand::value(generator.between(1, 32)),
            "width" | "width@bfi" => Operand::value(generator.between(1, (33 - next).clamp(1, 32))),
            "Rt@even" | "Rt@ex" => register(arm::class::R, 'r', 2 * generator.between(0, 6)),
            "Rt2" | "Rt2@ex" => register(arm::class::R, 'r', next),
            "Sm1" | "Sm1@last" => register(arm::class::S, 's', next),
            "list@one" => {
                let number = generator.between(0, 15);
                Operand::new(arm::class::R.list(), format!("{{r{number}}}"), number)
            }
            "Slist" | "Dlist" => {
                let (class, letter) = if name == "Slist" { (arm::class::S, 's') } else { (arm::class::D, 'd') };
                let first = generator.between(0, 30);
                let last = generator.between(first + 1, if letter == 's' { 31 } else { 31.min(first + 15) });
                Operand::new(class.list(), format!("{{{letter}{first}-{letter}{last}}}"), first)
            }
            "float" => {
                let magnitude = (generator.between(16, 31) << generator.below(8)) as f64 / 128.0;
                Operand::new(Class::FLOAT, format!("${:?}", magnitude * generator.pick(&[1.0, -1.0])), 0)
            }
            "zero" => generator.pick(&[Operand::value(0), Operand::new(Class::FLOAT, "$0.0", 0)]),
            _ => return None,
        })
    }

    fn adjust(&self, instance: &mut Instance, generator: &mut Generator) -> bool {
        if let (0, Some(condition)) = (generator.below(3), generator.word(arm::class::COND.bit(), |code| code < 14)) {
            instance.mnemonic += &format!("|{}", condition.text);
        }
        // GNU as takes a transfer to coprocessor 9 for one of Armv8.2's half-precision loads, and scales it by 2.
        !instance.operands.iter().any(|operand| operand.text == "p9")
    }

    fn vendor(&self, instance: &Instance) -> String {
        let (mnemonic, condition) = instance.mnemonic.split_once('|').unwrap_or((&instance.mnemonic, ""));
        let (name, types) = mnemonic.split_at(mnemonic.find('.').unwrap_or(mnemonic.len()));
        if name == "ret" {
            return format!("bx{condition} lr");
        }
        let line = instance.spell(&format!("{name}{condition}{types}"), |operand| operand.arm().replace("{#", "{"));
        // GNU as knows the flags of `mrc2` only by the number that stands for them.
        let line = if name == "mrc2" { line.replace("apsr_nzcv", "r15") } else { line };
        // A place has no brackets there.
        if line.contains("[.") { line.replace(['[', ']'], "") } else { line }
    }

    fn peer(&self, lines: &[String]) -> Vec<Verdict> {
        let options = "-march=armv7-a+idiv -mfpu=vfpv4";
        Gnu { prefix: "arm-none-eabi-", options, prelude: ".syntax unified" }.assemble(lines)
    }

    /// GNU as lets a few things through that Arm's manual rules out: a condition on `udf`, and `pc` in these.
    fn excuses(&self, instance: &Instance, ours: &Verdict, _: &Verdict) -> bool {
        let is = |names: &[&str]| names.iter().any(|name| instance.mnemonic.starts_with(name));
        let has_pc = instance.operands.iter().any(|operand| (operand.class, operand.number) == (arm::class::R, 15));
        ours.is_err() && (is(&["udf|"]) || has_pc && is(&["mov", "rbit", "vmov", "vldm", "vstm"]))
    }
}
