//! The words for the faults of Retronym.

use bas_core::Cpu;
use bas_core::dialect::retronym::{Due, Fault};

use super::{Context, Wording, eight_bit, instruction, nearest, stray};

pub fn word(fault: Fault, context: &Context<'_>) -> Wording {
    let it = context.it;
    let new = Wording::new;
    match fault {
        Fault::Name | Fault::NotIndented | Fault::Atom(_) if let Some(wording) = foreign(it) => wording,
        Fault::Atom(cpu) if eight_bit::is_mnemonic(it) => instruction::unknown_mnemonic(cpu, context),
        Fault::Atom(_) => new(format!("`{it}` is no register, condition or instruction"))
            .fix(format!("a label is written `:{it}`, and a constant `!{it}`")),
        Fault::Character(b'\'') => new("unexpected `'`".into())
            .fix("a character is a string, like `\"A\"`; only a register of the Z80 takes `'`"),
        Fault::Character(b'=') => new("unexpected `=`".into()).fix("a constant is defined as `!name 5`, in column 0"),
        Fault::Character(b'<' | b'>') => {
            new(format!("unexpected `{it}`")).fix("`lo` and `hi` give the bytes of a value; `*` and `/` shift it")
        }
        Fault::Character(byte) => stray(byte, context),
        Fault::Number => new(format!("`{it}` is not a number")).fix(number(it)),
        Fault::Digits(most) => new(format!("`{it}` has more than {most} digits")),
        Fault::Name => new(format!("`{it}` is not a name")).fix(name(it)),
        Fault::Hint => new("this is not a hint".into())
            .fix("a hint is a name joined to a register or condition, like HL`width or AF'flags"),
        Fault::LetterCase => {
            let (lower, upper) = (it.to_lowercase(), it.to_uppercase());
            let meant = if it == lower || is_register(&upper) && it != upper { upper } else { lower };
            new(format!("`{it}` is in the wrong letter case"))
                .fix(format!("write `{meant}`: registers are upper-case, and all else is lower-case"))
        }
        Fault::NoShadow(Cpu::Z80) => new(format!("there is no shadow register `{it}`"))
            .fix("only A, B, C, D, E, H, L, AF, BC, DE and HL have a shadow"),
        Fault::NoShadow(cpu) => new(format!("`{}` has no shadow registers", cpu.name())).fix("they exist on `z80`"),
        Fault::EmptyString => new("a string cannot be empty".into()),
        Fault::OpenString => new("the string does not end on its line".into())
            .fix("close it with `\"`; there are no escapes, so a quote in the text is the value 34"),
        Fault::OpenBlock => new("the documentation block never ends".into()).fix("close it with three back-ticks"),
        Fault::Expected(due) => expected(due, it),
        Fault::NotIndented => new(format!("`{it}` is in column 0, but defines nothing"))
            .fix("indent instructions and data; a definition starts with `:`, `!` or `%`"),
        Fault::Indented => new(format!("`{it}` must start in column 0")).fix("put it on a line of its own, unindented"),
        Fault::TightRepetition => new("`x` needs a space on each side".into()).fix("write `0 x 100`"),
        Fault::WideCpu(cpu) => {
            new(format!("Retronym cannot target `{}`", cpu.name())).fix("its CPUs are `z80`, `sm83` and `6502`")
        }
        Fault::NoProcedure => new(format!("the local label `{it}` is in no procedure"))
            .fix("define a label with no dot above it, like `:main`"),
        Fault::UndefinedType => {
            let meant = nearest::in_source(it, context.source).map(|name| format!("did you mean `{name}`?"));
            new(format!("the type `{it}` is not defined"))
                .fix(meant.unwrap_or(format!("define it above, in column 0: `%{it} byte, word`")))
        }
        Fault::Unexportable => new(format!("`{it}` cannot be exported"))
            .fix("an exported constant is a whole number that needs no linking; export the label itself"),
        Fault::Fraction => new(format!("`{it}` is not a whole number"))
            .fix("floats are only for calculation; `/` between integers rounds down"),
        Fault::FloatOverflow => new(format!("`{it}` is too large for a float")),
        Fault::List => new(format!("`{it}` is a list, but one value is needed here"))
            .fix("to calculate with each value of a list, map it: `(1, 2, 3) ? * 2`"),
        Fault::Unplaced => new(format!("`{it}` cannot be calculated before its labels are placed")).fix(
            "a label that is not yet placed allows `label + known`, `label - known` and `label - label`, under `lo` \
             or `hi`; one that is defined above, in a section with an address, allows anything",
        ),
        Fault::Unknown => new(format!("`{it}` must be known at this line"))
            .fix("use numbers, constants, and labels that are defined above in a section with an address"),
        Fault::NegativeCount => new(format!("`{it}` repeats a negative number of times")),
        Fault::TooManyValues { values, room } => {
            let more = if values == u32::MAX { " or more" } else { "" };
            new(format!("{values}{more} values do not fit the address space"))
                .fix(format!("the section has room for {room} more bytes"))
        }
        Fault::HugeType => new("the type is too large for the address space".into()),
        Fault::EmptyRecord => new("the record has no field for this value".into()).fix("list some types before it"),
        Fault::Unfilled { filled, fields } => {
            new(format!("this row of the record has only {filled} of its {fields} values"))
                .fix("fill it before the next label, instruction, section or list of types")
        }
        Fault::InRam => new("a `ram` section holds no instructions or data".into())
            .fix("only reserve room here, as in `:score word`, or start a `section`"),
        Fault::Address(cpu) => {
            let banks = if cpu == Cpu::Sm83 { ", or bank * $10000 + $4000 to $7FFF with a bank below 512" } else { "" };
            new(format!("`{it}` is not an address of `{}`", cpu.name())).fix(format!("the range is 0 to $FFFF{banks}"))
        }
        Fault::ImmediateTarget => new("a jump takes an address, not an immediate".into()).fix("leave out the `#`"),
        other => new(format!("{other:?}")),
    }
}

/// The words for a directive of the usual 8-bit assemblers.
pub fn foreign(it: &str) -> Option<Wording> {
    let fix = match it.trim_start_matches('.').to_lowercase().as_str() {
        "db" | "defb" | "defm" | "byte" | "text" => "write `byte` before the values",
        "dw" | "defw" | "word" => "write `word` before the values",
        "ds" | "defs" => "`0 x 16` emits zeros, and `byte x 16` reserves room in a `ram` section",
        "org" => "write `section \"code\" $8000`, in column 0",
        "equ" => "a constant is defined as `!name 5`, in column 0",
        _ => return None,
    };
    Some(Wording::new(format!("Retronym has no `{it}`")).fix(fix))
}

fn is_register(name: &str) -> bool {
    "A B C D E H L I R X Y AF BC DE HL SP IX IY IXH IXL IYH IYL".split(' ').any(|register| register == name)
}

/// The fix for a number in the style of another assembler.
fn number(it: &str) -> String {
    let lower = it.to_lowercase();
    let hexadecimal = lower.strip_prefix("0x").or(lower.strip_suffix('h'));
    match (hexadecimal, lower.strip_prefix("0b").or(lower.strip_suffix('b'))) {
        (Some(digits), _) if u32::from_str_radix(digits, 16).is_ok() => format!("write `${}`", digits.to_uppercase()),
        (_, Some(digits)) if u32::from_str_radix(digits, 2).is_ok() => format!("write `%{digits}`"),
        _ if it.starts_with('.') => format!("write `0{it}`"),
        _ if it == "$" => "there is no sign for the current address; put a label here".into(),
        _ => "numbers look like `100`, `$FF`, `%1010` and `1.5e3`".into(),
    }
}

fn name(it: &str) -> String {
    match it.strip_suffix(':') {
        Some(name) if !name.is_empty() && !name.starts_with([':', '!', '%']) => format!("a label is written `:{name}`"),
        _ => "after `:`, `!` or `%` come letters, digits and `_`, with no digit first; dots may join such names".into(),
    }
}

fn expected(due: Due, it: &str) -> Wording {
    let wanted = match due {
        Due::Statement => "an instruction, a type or a value".into(),
        Due::Value => "a value".into(),
        Due::Operand => "an operand".into(),
        Due::Type => "a type".into(),
        Due::String => "a string in quotes".into(),
        Due::Cpu => "`z80`, `sm83` or `6502`".into(),
        Due::Symbol => "a `:label` or a `!constant`".into(),
        Due::Close(closer) => format!("`{}`", char::from(closer)),
        _ => "the end of the line".into(),
    };
    let found = if it.trim().is_empty() { "the end of the line".into() } else { format!("`{it}`") };
    let is_word = it.starts_with(|first: char| first.is_ascii_alphabetic());
    let fix = match (due, it) {
        (Due::Statement | Due::Value | Due::Operand, "+") => Some("a positive number has no sign".into()),
        (Due::Operand, "#") => Some("only the 6502 marks an immediate, and that is its only operand".into()),
        (Due::Value, "?") => Some("`?` stands for each value of the list before it: `0 ~ 9 ? * 2`".into()),
        (Due::Value, "bool" | "nybl" | "byte" | "word" | "long") => {
            Some("to repeat several types, name them first: `%pair byte, word`, then `%pair x 4`".into())
        }
        (Due::LineEnd | Due::Operand, "~" | "?" | "x") => Some("only data can be a list".into()),
        (Due::Value, _) if is_word => Some(format!("a label is written `:{it}`, and a constant `!{it}`")),
        (Due::Type, _) => Some("the built-in types are `bool`, `nybl`, `byte`, `word` and `long`".into()),
        _ => None,
    };
    Wording { cause: format!("expected {wanted}, found {found}"), fix }
}
