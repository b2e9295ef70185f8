//! Compares every row with GNU as.

use bas_core::Cpu;
use bas_tables::x86_64::{MANUAL, class, mark};
use bas_tables::{Class, Manual, Slot};
use bas_tests::differential::{self, Generator, Gnu, Instance, Operand, Target, Verdict};

use crate::marks;

/// Each class of memory with a size, its modifier, and GNU's word for it.
const SIZES: [(Class, &str, &str); 6] = [
    (class::M8, ".b", "byte"),
    (class::M16, ".w", "word"),
    (class::M32, ".d", "dword"),
    (class::M64, ".q", "qword"),
    (class::M128, ".x", "xmmword"),
    (class::M256, ".y", "ymmword"),
];

struct X86_64;

fn name(generator: &mut Generator, classes: u64) -> String {
    generator.word(classes, |_| true).expect("a class with words").text
}

/// Any `[ … ]`, with an index of class `vector` if that is given. It may be one that no instruction can encode.
fn address(generator: &mut Generator, vector: Option<Class>) -> String {
    let (general, pointer) = if generator.below(8) == 0 { (class::R32, "eip") } else { (class::R64, "rip") };
    let mut terms = Vec::new();
    if generator.below(6) == 0 {
        terms.push(name(generator, class::SEG.bit() | class::CS.bit()));
    }
    let (base, scale) = (generator.below(8), generator.pick(&["", "*$1", "*$2", "*$4", "*$8"]));
    match base {
        0 => {}
        1 if vector.is_none() => terms.push(pointer.into()),
        _ => terms.push(name(generator, general.bit())),
    }
    if vector.is_some() || (base != 1 && generator.below(2) == 0) {
        terms.push(name(generator, vector.unwrap_or(general).bit()) + scale);
    }
    if base == 0 || generator.below(4) != 0 {
        let any = generator.between(i32::MIN.into(), i32::MAX.into());
        terms.push(format!("${}", generator.pick(&[any, any, any, 0, 1, 127, 128, -128, -129])));
    }
    format!("[{}]", terms.join(", "))
}

/// `[fs, rax, $8]` as `fs:[rax+8]`.
fn intel_address(text: &str) -> String {
    let text = text.replace('$', "").replace(", ", "+");
    match text.split_once("s+") {
        Some((segment, rest)) => format!("{}s:[{rest}", &segment[1..]),
        None => text,
    }
}

impl Target for X86_64 {
    const CPU: Cpu = Cpu::X86_64;

    fn manual(&self) -> &'static Manual {
        &MANUAL
    }

    fn operand(&self, name: &str, slot: &Slot, so_far: &Instance, generator: &mut Generator) -> Option<Operand> {
        // A mutant may leave out a size that its row needs.
        let needs_size = marks(so_far.row) & mark::SIZED != 0 && !so_far.mutant;
        let classes = (class::M.0..=class::MYMM.0).map(Class);
        let memory: Vec<_> = classes.filter(|&class| slot.takes(class) && !(needs_size && class == class::M)).collect();
        let registers = slot.classes & (class::M.bit() - 1) & !Class::VALUE.bit();
        if !memory.is_empty() && (registers == 0 || generator.below(2) == 0) {
            let class = generator.pick(&memory);
            let text = match class {
                _ if name.starts_with("moffs") => format!("[${}]", generator.number(&slot.field)),
                class::MXMM => address(generator, Some(class::XMM)),
                class::MYMM => address(generator, Some(class::YMM)),
                _ => address(generator, None),
            };
            return Some(Operand::new(class, text, 0));
        }
        match name.split_once('@').map_or(name, |(_, tag)| tag) {
            "$1" | "$3" => Some(Operand::value(slot.arg.into())),
            "low" => generator.word(registers, |number| number < 8),
            "high" => generator.word(registers, |number| number >= 8),
            _ if !memory.is_empty() => generator.word(registers, |_| true),
            // A negative number, spelled as the bits of the whole operand.
            _ if name.starts_with("simm") && generator.below(3) == 0 => {
                Some(Operand::value(generator.number(&slot.field) & ((1 << slot.arg) - 1)))
            }
            _ => None,
        }
    }

    fn adjust(&self, instance: &mut Instance, generator: &mut Generator) -> bool {
        let has = |class| instance.operands.iter().any(|operand| operand.class == class);
        let in_memory = instance.operands.iter().any(|operand| operand.text.starts_with('['));
        let is_long_jump = instance.operands.iter().any(|operand| operand.slot.starts_with("rel32"));
        let size = SIZES.iter().find(|(class, ..)| has(*class)).map_or("", |(_, modifier, _)| modifier);
        instance.mnemonic += if is_long_jump { generator.pick(&["", ".d"]) } else { size };
        let allows = |mark| marks(instance.row) & mark != 0;
        instance.mnemonic += match generator.below(8) {
            0..4 if allows(mark::REP) => generator.pick(&[".rep", ".repe", ".repne"]),
            0..4 if allows(mark::LOCK) && in_memory => ".lock",
            0 if instance.mutant => generator.pick(&[".lock", ".rep"]),
            _ => "",
        };
        true
    }

    fn vendor(&self, instance: &Instance) -> String {
        let mut parts = instance.mnemonic.split('.');
        let (mut mnemonic, mut far) = (parts.next().unwrap_or_default().to_owned(), false);
        for part in parts {
            match part {
                "lock" | "rep" | "repe" | "repne" => mnemonic = format!("{part} {mnemonic}"),
                "d" if instance.operands[0].relative => mnemonic = format!("{{disp32}} {mnemonic}"),
                _ => far |= part == "far",
            }
        }
        instance.spell(&mnemonic, |operand| match SIZES.iter().find(|(class, ..)| *class == operand.class) {
            Some((.., size)) => format!("{size} ptr {}", intel_address(&operand.text)),
            None if far => format!("fword ptr {}", intel_address(&operand.text)),
            None if operand.text.starts_with('[') => intel_address(&operand.text),
            None => operand.text.replace('$', if operand.relative { "." } else { "" }),
        })
    }

    fn peer(&self, lines: &[String]) -> Vec<Verdict> {
        Gnu { prefix: "x86_64-linux-gnu-", options: "--64", prelude: ".intel_syntax noprefix" }.assemble(lines)
    }
}

#[test]
#[ignore = "needs GNU as for x86-64"]
fn every_row_agrees_with_gnu_as() {
    differential::check(&X86_64);
}
