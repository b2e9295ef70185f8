//! The words for instructions that cannot be encoded. They come from the tables' own text.

use std::cmp::Reverse;

use bas_core::error::{Miss, Mnemonic, Refusal};
use bas_core::{Cpu, Dialect};
use bas_tables::{Manual, Row};

use super::{Context, Wording, arm, habits, list, nearest, x86_64};

/// How many of a mnemonic's other forms a message shows.
const MOST_FORMS: usize = 8;

pub fn manual(cpu: Cpu) -> &'static Manual {
    match cpu {
        Cpu::Aarch64 => &bas_tables::aarch64::MANUAL,
        Cpu::Arm => &bas_tables::arm::MANUAL,
        Cpu::Thumb => &bas_tables::thumb::MANUAL,
        Cpu::X86_64 => &bas_tables::x86_64::MANUAL,
        Cpu::Z80 => &bas_tables::z80::MANUAL,
        Cpu::Sm83 => &bas_tables::sm83::MANUAL,
        Cpu::Mos6502 => &bas_tables::mos6502::MANUAL,
        _ => &bas_tables::whitespace::MANUAL,
    }
}

/// The other CPUs that the dialect can target and whose tables pass `has`.
fn others(cpu: Cpu, context: &Context<'_>, has: impl Fn(&Manual) -> bool) -> Option<String> {
    let targeted = |other| context.dialect != Dialect::Retronym || matches!(other, Cpu::Z80 | Cpu::Sm83 | Cpu::Mos6502);
    let mut cpus = Cpu::ALL.iter().filter(|&&other| other != cpu && targeted(other) && has(manual(other))).peekable();
    cpus.peek()?;
    Some(format!("it exists on {}", list(cpus.map(|cpu| cpu.name()), "and")))
}

pub fn unknown_mnemonic(cpu: Cpu, context: &Context<'_>) -> Wording {
    let (it, lower) = (context.it, context.it.to_lowercase());
    let joined = lower.replace(['.', '|'], "");
    let exists = |manual: &Manual, name: &str| manual.set.mnemonic(name.as_bytes()).is_some();
    let here = manual(cpu);
    let name = lower.split(['.', '|']).next().unwrap_or_default();
    let fix = if name != lower && exists(here, name) {
        Some(format!("`{name}` exists, but not with `{}`", &lower[name.len()..]))
    } else if context.dialect == Dialect::Bas
        && context.line.trim_ascii_start().starts_with(format!("{it}:").as_bytes())
    {
        Some(format!("a label is written `:{it}`"))
    } else if context.dialect == Dialect::Bas && reads_as_comment(here, context) {
        Some("`;` separates instructions; a comment starts with `#`".into())
    } else if let (Dialect::Bas, Some(fix)) = (context.dialect, habits::statement(context.line)) {
        Some(fix.into())
    } else if let Some(fix) = arm::mnemonic(cpu, &lower) {
        Some(fix)
    } else if let (Cpu::X86_64, Some(fix)) = (cpu, x86_64::mnemonic(name)) {
        Some(fix)
    } else {
        let meant = nearest::among(&lower, here.mnemonics()).map(|name| format!("did you mean `{name}`?"));
        let both: Vec<_> = others(cpu, context, |manual| exists(manual, &joined)).into_iter().chain(meant).collect();
        (!both.is_empty()).then(|| both.join("; "))
    };
    Wording { cause: format!("`{}` has no instruction `{it}`", cpu.name()), fix }
}

/// Whether the mark follows a `;`, on a word that is like no mnemonic or is followed by prose.
fn reads_as_comment(manual: &Manual, context: &Context<'_>) -> bool {
    let (before, rest) = context.line.split_at(context.mark.start.min(context.line.len()));
    let words = rest.split(u8::is_ascii_whitespace).take_while(|word| word.iter().all(u8::is_ascii_alphabetic));
    let is_prose = words.filter(|word| !word.is_empty()).count() > 2;
    before.trim_ascii_end().ends_with(b";")
        && (is_prose || nearest::among(&context.it.to_lowercase(), manual.mnemonics()).is_none())
}

pub fn unknown_word(cpu: Cpu, context: &Context<'_>) -> Wording {
    let (it, lower) = (context.it, context.it.to_lowercase());
    let written = |sigil: char| nearest::contains(context.source, format!("{sigil}{it}").as_bytes());
    let fix = if written(':') {
        format!("a label is written `:{it}`")
    } else if let (Cpu::X86_64, Some(fix)) = (cpu, x86_64::word(&lower)) {
        fix
    } else if let Some(cpus) = others(cpu, context, |manual| manual.set.word(lower.as_bytes()).is_some()) {
        cpus
    } else if let Some(name) = nearest::among(&lower, manual(cpu).words()) {
        format!("did you mean `{}`?", if it == it.to_uppercase() { name.to_uppercase() } else { name.into() })
    } else {
        format!("a label is written `:{it}`, and a constant `!{it}`")
    };
    Wording::new(format!("`{}` has no register or keyword `{it}`", cpu.name())).fix(fix)
}

pub fn refused(Refusal { cpu, mnemonic, row, miss, operand, forbidden }: Refusal) -> Wording {
    let manual = manual(cpu);
    let name = manual.mnemonic(row);
    let (group, form) =
        (manual.set.group(row.group).unwrap_or_default(), manual.set.form(row.form).unwrap_or_default());
    let slot = || match manual.slot(manual.set.operand(&form, operand).unwrap_or(0)) {
        (name, "") => format!("a value for `{name}`"),
        (_, description) => description.into(),
    };
    let cause = match miss {
        Miss::Feature => {
            let marks = (group.marks | form.marks) & u32::from(forbidden);
            return Wording::new(format!("this form of `{name}` needs {}", list(manual.marks(marks), "and")))
                .fix("name a later version or add the feature in `.triple arch`; a bare name allows everything");
        }
        Miss::Operand => format!("`{name}` cannot take this operand: expected {}", slot()),
        Miss::Missing => format!("`{name}` needs more: expected {}", slot()),
        Miss::Objection(objection) => manual.objection(objection).into(),
        _ => format!("`{name}` takes no such further operand"),
    };
    Wording::new(cause).fix(forms(manual, mnemonic, row))
}

/// The mnemonic's forms, those that begin like the `closest` first.
fn forms(manual: &Manual, mnemonic: Mnemonic, closest: Row) -> String {
    let set = manual.set;
    let classes = |row: Row| -> Vec<u64> {
        let shape = set.forms.get(usize::from(row.form)).map_or(&[][..], |form| set.shape(form));
        shape.iter().map(|&slot| set.slots[usize::from(slot)].classes).collect()
    };
    let (mut rows, model): (Vec<Row>, _) = (set.rows(mnemonic).collect(), classes(closest));
    rows.sort_by_cached_key(|&row| {
        let own = classes(row);
        let alike = own.iter().zip(&model).take_while(|(own, model)| *own & *model != 0).count();
        (row != closest, Reverse(alike.min(2)), own.len().abs_diff(model.len()))
    });
    let (mut forms, mut rest) = (Vec::new(), rows.into_iter());
    while forms.len() < MOST_FORMS
        && let Some(row) = rest.next()
    {
        let form = format!("\n  {} {}", manual.mnemonic(row), manual.operands(row)).trim_end().to_owned();
        if !forms.contains(&form) {
            forms.push(form);
        }
    }
    format!("the {}forms are:{}", if rest.len() > 0 { "closest " } else { "" }, forms.concat())
}
