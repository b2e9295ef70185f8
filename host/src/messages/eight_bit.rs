//! Fits the words for a refused instruction to the 8-bit CPUs: it names those that have the form, and spells forms
//! as Retronym does where that is the dialect.

use bas_core::error::{Miss, Refusal, SymbolKind};
use bas_core::{Assembler, Cpu, Dialect, Error, Fault, Options};

use super::{Context, Wording, instruction, list};

pub const CPUS: [Cpu; 3] = [Cpu::Z80, Cpu::Sm83, Cpu::Mos6502];

/// Whether any of them has this mnemonic.
pub fn is_mnemonic(name: &str) -> bool {
    CPUS.into_iter().any(|cpu| instruction::manual(cpu).set.mnemonic(name.as_bytes()).is_some())
}

pub fn refused(refusal: Refusal, context: &Context<'_>) -> Wording {
    let Refusal { cpu, row, miss, .. } = refusal;
    let Wording { mut cause, fix } = instruction::refused(refusal);
    let Some(fix) = &fix else { return Wording { cause, fix } };
    let retronym = context.dialect == Dialect::Retronym;
    let mut lines: Vec<String> = Vec::new();
    for line in fix.lines().map(|line| form(line, cpu, retronym)) {
        if !lines.contains(&line) {
            lines.push(line);
        }
    }
    let name = instruction::manual(cpu).mnemonic(row);
    let others: Vec<_> = CPUS.into_iter().filter(|&other| other != cpu && accepts(other, context)).collect();
    if !others.is_empty() {
        let others = list(others.iter().map(|other| other.name()), "and");
        cause = format!("`{}` has no such form of `{name}`; it exists on {others}", cpu.name());
    } else if cpu == Cpu::Mos6502 && !matches!(miss, Miss::Objection(_)) {
        cause = format!("`{name}` has no such addressing mode");
        if !retronym && !context.line.contains(&b'[') {
            lines.insert(0, "an address is in brackets with any index, and hexadecimal has `$x`: `[$xD020, x]`".into());
        }
    } else if let (true, Some((front, expected))) = (retronym, cause.split_once("expected ")) {
        cause = format!("{front}expected {}", upper_case_registers(expected));
    }
    Wording::new(cause).fix(lines.join("\n"))
}

/// Whether another CPU has every instruction of the line, whatever the values of its labels and constants.
fn accepts(cpu: Cpu, context: &Context<'_>) -> bool {
    let (mut options, mut object, mut accepted) = (Options::new(context.dialect), Vec::new(), true);
    options.cpu = Some(cpu);
    let mut observer = |error: &Error, _: &[u8]| {
        accepted &= matches!(
            error.fault,
            Fault::Undefined(SymbolKind::Label) | Fault::Refused(Refusal { miss: Miss::Value(_), .. })
        ) || error.span.line == 0;
    };
    let mut memory = Box::new_uninit_slice(1 << 16);
    let mut assembler = Assembler::new(&options, &mut memory, &mut object, &mut observer);
    for rest in context.line.split(|&byte| byte == b'!').skip(1) {
        let name = rest.split(|byte| !byte.is_ascii_alphanumeric() && !b"_.".contains(byte)).next();
        assembler.define(name.unwrap_or_default(), 1u64.into());
    }
    // The label gives local ones a procedure.
    let source = [b":_\n", context.line, b"\n"].concat();
    let read = assembler.feed(&mut source.as_slice()).is_none();
    drop(assembler);
    read && accepted
}

/// A line of a list of forms, without the marks that only tell the table's slots apart. Other lines stay as they are.
fn form(line: &str, cpu: Cpu, retronym: bool) -> String {
    let Some((name, operands)) = line.strip_prefix("  ").and_then(|form| form.split_once(' ')) else {
        return line.into();
    };
    let mut operands = operands.replace(['2', '3'], "").replace("Only", "");
    operands = ["Dst", "Src", "Data"].iter().fold(operands, |text, register| text.replace(register, "Reg"));
    if retronym {
        operands = match operands.strip_prefix('[').and_then(|inner| inner.strip_suffix(']')) {
            Some(inner) if cpu == Cpu::Mos6502 && name != "jmp" => inner.into(),
            _ if cpu == Cpu::Mos6502 => operands.replace("Byte", "#Byte"),
            _ if name == "add" && cpu == Cpu::Sm83 => operands,
            _ => operands.replace(", Offset", "+Offset"),
        };
        let register = |word: &str| word.starts_with(|first: char| first.is_ascii_lowercase());
        let words = operands.split_inclusive([' ', '[', '+']);
        operands = words.map(|word| if register(word) { word.to_uppercase() } else { word.into() }).collect();
    }
    format!("  {name} {operands}")
}

/// Respells the names in back-ticks, unless they are conditions.
fn upper_case_registers(text: &str) -> String {
    if text.contains("`nz`") {
        return text.into();
    }
    let parts = text.split('`').enumerate();
    parts.map(|(at, part)| if at % 2 == 1 { part.to_uppercase() } else { part.into() }).collect::<Vec<_>>().join("`")
}
