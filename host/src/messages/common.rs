//! The words for the faults that every dialect can have.

use bas_core::error::{Filling, Full, Misfit, Store, SymbolKind};
use bas_core::object::{Origin, Packing};
use bas_core::{Cpu, Dialect, Fault};

use super::{Context, Wording, instruction, list, nearest};

pub fn word(fault: Fault, context: &Context<'_>) -> Wording {
    let it = context.it;
    let new = Wording::new;
    match fault {
        Fault::Full(table) => full(table),
        Fault::Output => new("the object could not be written".into()),
        Fault::DialectLeftOut => new("this build of the assembler leaves out the dialect".into()),
        Fault::CpuLeftOut(cpu) => new(format!("this build of the assembler leaves out `{}`", cpu.name())),
        Fault::NoCpu => {
            let declaration = if context.dialect == Dialect::Retronym { "cpu z80" } else { ".triple arch \"x86_64\"" };
            let cpus = list(Cpu::ALL.iter().map(|cpu| cpu.name()), "or");
            new("no CPU has been named".into())
                .fix(format!("put a line like `{declaration}` first, or give --cpu with {cpus}"))
        }
        Fault::OtherCpu(cpu) => new(format!("the source is for another CPU than `{}`", cpu.name()))
            .fix("name one CPU, in the source or with --cpu"),
        Fault::LateTarget => {
            new("the target is already settled".into()).fix("declare it once, before any section, label or byte")
        }
        Fault::NoFile => {
            new(format!("cannot read `{it}`")).fix("files are looked for beside the source, then in each -I folder")
        }
        Fault::IncludeDepth(depth) => new(format!("`{it}` would be included more than {depth} files deep")),
        Fault::Undefined(kind) => undefined(kind, context),
        Fault::Duplicate(0) => new(format!("`{it}` is already defined")).fix("give one of them another name"),
        Fault::Duplicate(line) => {
            new(format!("`{it}` is already defined, on line {line}")).fix("give one of them another name")
        }
        Fault::DuplicateExport => new(format!("`{it}` is exported twice")),
        Fault::SectionDiffers => {
            new(format!("the section `{it}` was first named with another type, alignment or address"))
                .fix("give only its name to continue it")
        }
        Fault::NoBytes(kind) => new(format!("a section of type `{}` holds no instructions or data", kind.name()))
            .fix("only reserve room here, or move this to a section that has contents"),
        Fault::SectionTooLarge(limit) => {
            let unit = if limit == 1 { "byte" } else { "bytes" };
            new(format!("this runs past the end of the address space: the section has room for {limit} {unit}"))
        }
        Fault::Misaligned(bytes) => new(format!("the instruction does not start at a multiple of {bytes} bytes"))
            .fix(format!("put `.align ${bytes}` before it")),
        Fault::DecSection => new("a file has either one `.attr`, before its first byte, or sections".into()),
        Fault::DecImport => new("a DEC cannot import".into()).fix("use `.section` in place of `.attr` to make a TAB"),
        Fault::DecRelocation => new("this depends on where the DEC is loaded".into())
            .fix("use a distance, such as `:label`, or use `.section` in place of `.attr` to make a TAB"),
        Fault::UnknownMnemonic(cpu) => instruction::unknown_mnemonic(cpu, context),
        Fault::UnknownWord(cpu) => instruction::unknown_word(cpu, context),
        Fault::TooManyOperands => new("no instruction has this many operands".into()),
        Fault::Refused(refusal) => instruction::refused(refusal),
        Fault::LabelAsImmediate => {
            let address = if it.starts_with([':', '@', '%']) { format!("`%.+{it}`") } else { "that".into() };
            new("a label as an immediate is its distance from this instruction".into())
                .fix(format!("for an address, write `%.+:label`, here {address}"))
        }
        Fault::Caution(cpu, objection) => new(instruction::manual(cpu).objection(objection).into()),
        other => new(format!("{other:?}")),
    }
}

fn full(Full { store, capacity }: Full) -> Wording {
    let (table, unit) = match store {
        Store::Names => ("name".into(), "bytes"),
        Store::Text => ("text".into(), "bytes"),
        Store::References => ("forward reference".into(), "entries"),
        other => (format!("{other:?}").to_lowercase().trim_end_matches('s').to_owned(), "entries"),
    };
    Wording::new(format!("the {table} table is full at {capacity} {unit}"))
        .fix("divide the source into smaller files, or assemble it where there is more memory")
}

fn undefined(kind: SymbolKind, context: &Context<'_>) -> Wording {
    let it = context.it;
    let (cause, fix) = match kind {
        SymbolKind::Constant => {
            (format!("the constant `{it}` is not defined"), "define it before this line, or with -D".into())
        }
        SymbolKind::Import => {
            (format!("`{it}` is not imported"), "name it in `.import` or `.extern` before this line".into())
        }
        SymbolKind::Ahead => (format!("no `%{it}` follows in this section"), format!("`%<{it}` looks behind")),
        SymbolKind::Behind => (format!("no `%{it}` comes earlier in this section"), format!("`%>{it}` looks ahead")),
        _ if context.dialect == Dialect::Whitespace => {
            (format!("the label `{it}` is not defined"), format!("define it with `.{it}:`"))
        }
        _ => (format!("the label `{it}` is not defined"), "define it in this file, or import it".into()),
    };
    let meant = nearest::in_source(it, context.source);
    Wording::new(cause).fix(meant.map_or(fix, |name| format!("did you mean `{name}`?")))
}

/// A number in decimal, and in hexadecimal too if it is large.
fn number(value: i128) -> String {
    let sign = if value < 0 { "-" } else { "" };
    if value.abs() < 1 << 16 { value.to_string() } else { format!("{value} ({sign}{:#x})", value.abs()) }
}

/// Why a value cannot be computed or stored.
pub fn misfit(misfit: Misfit, filling: Option<Filling>) -> Wording {
    let new = Wording::new;
    match (misfit, filling) {
        (Misfit::Range, Some(filling @ Filling { value, field })) => {
            let (least, greatest) = filling.limits();
            let noun = match field.origin {
                Origin::Value => "value",
                Origin::Address => "address",
                Origin::Distance | Origin::Word | Origin::Page => "distance",
            };
            let steps =
                if field.scale > 0 { format!(", in steps of {}", 1u64 << (field.scale & 31)) } else { String::new() };
            new(format!("the {noun} {} is out of range", number(value.get()))).fix(if least == greatest {
                format!("it can only be {least}")
            } else {
                format!("the range is {least} to {greatest}{steps}")
            })
        }
        (Misfit::Multiple, Some(Filling { value, field })) => {
            let of = 1u32 << (field.scale & 31);
            new(format!("{} is not a multiple of {of}", number(value.get())))
                .fix(format!("align the target or the offset to {of} bytes"))
        }
        (Misfit::Pattern, Some(Filling { value, field })) => {
            let patterns = match field.packing {
                Packing::Bitmask32 | Packing::Bitmask64 => "a repeated run of ones, and neither all ones nor all zeros",
                _ => "eight bits rotated by an even count",
            };
            new(format!("{} cannot be encoded here", number(value.get())))
                .fix(format!("this immediate is {patterns}; put other values in a register first"))
        }
        (Misfit::SignNeeded, _) => new("a distance needs a sign".into()).fix("write `$+8` or `$-8`, or use a label"),
        (Misfit::SignRefused, _) => {
            new("this number is never negative, and takes no sign".into()).fix("leave out the sign")
        }
        (Misfit::Unknown, _) => new("this value must be known at this line".into())
            .fix("use a number, a constant, or labels that are defined above in one section"),
        (Misfit::TooComplex, _) => new("this cannot be computed from addresses that are not yet known".into())
            .fix("such a label can take an offset, or be subtracted from another"),
        (Misfit::Overflow, _) => new("the number needs more than 65 bits".into()).fix("the range is -2^64 to 2^64-1"),
        (Misfit::DivisionByZero, _) => new("division by zero".into()),
        (Misfit::NegativeShift, _) => new("a shift count cannot be negative".into()),
        other => new(format!("{other:?}")),
    }
}
