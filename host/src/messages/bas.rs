//! The words for the faults of BAS.

use bas_core::dialect::bas::{Expected, Fault};

use super::{Context, Wording, habits, nearest, stray};

const DIRECTIVES: &str =
    ".b .b2 .b4 .b8 .incbin .skip .align .const .triple .section .attr .extern .import .export .fn";

pub fn word(fault: Fault, context: &Context<'_>) -> Wording {
    let it = context.it;
    let (cause, fix): (&str, &str) = match fault {
        Fault::Character(b'=') => (
            "unexpected `=`",
            "define a constant with `.const name $1`; to load a large value, put it in a `.b4` under a label and \
             load from that",
        ),
        Fault::Character(b'\'') => {
            ("unexpected `'`", "a character is a string, as in `.b \"A\"`, or a number, as in `$x41`")
        }
        Fault::Character(byte) => return stray(byte, context),
        Fault::Expected(Expected::Separator(b',')) if let Some(fix) = foreign_operand(context.line) => {
            return expected(Expected::Separator(b','), it).fix(fix);
        }
        Fault::Expected(what) if let Some(fix) = misplaced(what, context) => return expected(what, it).fix(fix),
        Fault::Expected(what) => return expected(what, it),
        Fault::Unfinished => {
            (&format!("the source ends before this `{it}` is complete"), "something must follow its last separator")
        }
        Fault::UnknownDirective => return unknown_directive(it),
        Fault::Macro => ("macros in backticks are not supported", "expand them with another tool first"),
        Fault::Unclosed(b'"') => ("the string is not closed", "end it with `\"` on this line; `\\n` is a newline"),
        Fault::Unclosed(mark) => (&format!("this `{}` is not closed", char::from(mark)), ""),
        Fault::Escape => ("unknown escape", r#"the escapes are \n \r \t \0 \\ \" and \x with two hexadecimal digits"#),
        Fault::NoDigits => {
            ("the literal has no digits", "write `$`, then any sign, any base and the digits, as in `$-x10`")
        }
        Fault::Digit(byte) => (
            &format!("`{}` is not a digit of this literal's base", char::from(byte)),
            &respelled(it.trim_start_matches(['$', '#']))
                .unwrap_or("`$10` is decimal, `$x1F` hexadecimal and `$b101` binary".into()),
        ),
        Fault::Fraction => ("no instruction holds this fraction", "load it from memory"),
        Fault::BareNumber => {
            let sign = if before(context).ends_with(b"-") { "-" } else { "" };
            ("a number needs `$`", &respelled(&format!("{sign}{it}")).unwrap_or_default())
        }
        Fault::HashComment => {
            ("`#` starts a comment here, so the statement lost this operand", "write `$` before a number")
        }
        Fault::NoDirection if bas_tables::x86_64::SET.word(it.as_bytes()).is_some() && it.len() > 2 => (
            "a relative label needs a direction",
            &format!("a register has no `%`, and the destination comes first; the next label `%{it}` is `%>{it}`"),
        ),
        Fault::NoDirection => {
            ("a relative label needs a direction", &format!("write `%>{it}` for the next or `%<{it}` for the last"))
        }
        Fault::LateLabel => {
            ("a label is defined only at the start of a line", "start a new line, or put `,` before an operand")
        }
        Fault::Spelling => ("the mnemonic is malformed", "write the name, any `.modifier`s, and last any `|predicate`"),
        Fault::ListRange => ("this does not end the range", "a range runs upward between two registers of one kind"),
        Fault::SecondOperator => {
            ("an operand has at most one operator or slice", "give a part of it a name with `.const`")
        }
        Fault::LabelOperator => {
            ("a label takes only an offset", "use `+` or `-`; an address takes a slice, as in `%.+:label[7-0]`")
        }
        Fault::LabelOnRight => {
            ("a number cannot be combined with a label on its right", "put the label first: `:label+$4`")
        }
        Fault::ExternalOnLeft => ("an external constant cannot be a left operand", "put it on the right: `$2*^name`"),
        Fault::SliceBounds => {
            ("the slice's bounds are wrong", "give the top bit, at most 64, then the bottom bit: `[15-8]`")
        }
        Fault::NotConstant => {
            ("a constant cannot depend on a label or an external symbol", "use literals and earlier constants")
        }
        Fault::ConstantRange(bits) => (
            &format!("`{it}` is too large: a constant has {bits} bits on this CPU"),
            &format!("the range is -2^{0} to 2^{0}-1", bits.saturating_sub(1)),
        ),
        Fault::RepeatedKey => (&format!("`{it}` is given twice"), ""),
        Fault::UnknownArch => (
            &format!("unknown architecture {it}"),
            "use aarch64, arm, thumb, x86_64, z80, sm83, 6502, armv7a, thumbv6m, or arm64 with any of v8.0 to v8.6 and \
             +neon +crypto +crc +lse +tme",
        ),
        Fault::Alignment(least) => ("this is no alignment", &format!("use a power of 2 from {least} to 2^32")),
        Fault::WideString => ("only `.b` takes strings", "put the string in a `.b` of its own"),
        Fault::RepeatedModule => (&format!("the module `{it}` is named twice"), "list all of its symbols in one place"),
        Fault::ImportAbi => ("the first argument of `.import` is the ABI", "write `.import;` to leave it out"),
        other => (&format!("{other:?}"), ""),
    };
    Wording { cause: cause.into(), fix: (!fix.is_empty()).then(|| fix.into()) }
}

/// The line up to the mark.
fn before<'a>(context: &Context<'a>) -> &'a [u8] {
    context.line.get(..context.mark.start).unwrap_or_default()
}

/// The fix for a number in another assembler's spelling, such as `-0x1F`, `1Fh` or `0b101`.
fn respelled(number: &str) -> Option<String> {
    let (sign, digits) = number.strip_prefix('-').map_or(("", number), |digits| ("-", digits));
    let prefixed = |prefixes: [&str; 2]| prefixes.iter().find_map(|prefix| digits.strip_prefix(prefix));
    let readings = [
        ("", 10, Some(digits)),
        ("x", 16, prefixed(["0x", "0X"]).or(digits.strip_suffix(['h', 'H']))),
        ("b", 2, prefixed(["0b", "0B"])),
    ];
    readings.into_iter().find_map(|(letter, base, digits)| {
        let digits = digits.filter(|digits| !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(base)))?;
        Some(format!("write `${sign}{letter}{digits}`"))
    })
}

/// The fix for a sign, sigil or bracket that other assemblers have where BAS has not.
fn misplaced(what: Expected, context: &Context<'_>) -> Option<&'static str> {
    let sign = "a sign comes after `$`, as in `$-1`";
    Some(match (what, context.it.as_bytes()) {
        (Expected::Value, b"-" | b"+") => sign,
        (Expected::Register, [b'$', ..]) if matches!(before(context), [.., b'-' | b'+']) => sign,
        (Expected::Value, b"(") => "a value has at most one operator; give a part of it a name with `.const`",
        (Expected::Name, b":") if before(context).last().is_some_and(u8::is_ascii_alphanumeric) => {
            "a label has its colon in front only"
        }
        (Expected::Name, [b'!', ..]) => "a constant is defined without its `!`",
        (Expected::String, _) if before(context).trim_ascii() == b".section" => habits::SECTION,
        (Expected::Statement, b"*") => habits::directive("org")?,
        (Expected::Statement, [b'"', ..]) => habits::statement(context.line)?,
        _ => return None,
    })
}

/// The fix for a habit from other assemblers that a line shows.
fn foreign_operand(line: &[u8]) -> Option<&'static str> {
    let code = line.split(|&byte| byte == b'#').next()?;
    let inside = code.split(|&byte| byte == b'[').nth(1).and_then(|rest| rest.split(|&byte| byte == b']').next());
    if inside.is_some_and(|inside| inside.iter().any(|byte| b"+-".contains(byte))) {
        Some("commas separate the parts of an address, as in `[rbx, rcx*$4, $-8]`")
    } else {
        code.contains(&b'/').then_some("a comment starts with `#`")
    }
}

fn expected(what: Expected, it: &str) -> Wording {
    let (wanted, fix): (&str, &str) = match what {
        Expected::Statement if it == "/" => ("a label, a directive or an instruction", "a comment starts with `#`"),
        Expected::Statement => ("a label, a directive or an instruction", ""),
        Expected::Operand if it == "(" => ("an operand", "memory is written in square brackets"),
        Expected::Operand if it == "/" => ("an operand", "a comment starts with `#`"),
        Expected::Operand => ("an operand", "a register, `$number`, `:label`, `!constant` or `[address]`"),
        Expected::Register => ("a register", ""),
        Expected::Value => ("a value", "a value is `$number`, `:label`, `!constant`, `@import`, `^import` or `%.`"),
        Expected::Name => return Wording::new("expected a name").fix("a name is made of letters, digits and `_`"),
        Expected::String => ("a string in quotes", ""),
        Expected::Index => ("a decimal number with no `$`", ""),
        Expected::Mark(mark) => (&format!("`{}`", char::from(mark)), ""),
        Expected::Separator(mark) => (&format!("`{}` or the end of the statement", char::from(mark)), ""),
        Expected::TripleKey => ("`arch`, `os` or `abi`", ""),
        Expected::SectionKey => ("`type` or `align`", ""),
        Expected::SectionType => ("a section type", "the types are ro, rw, wr, hd, vs, ip, op and io"),
        Expected::Symbol => ("`:label` or `!constant`", ""),
        _ => ("the end of the statement", ""),
    };
    let found = if it.trim().is_empty() { "the end of the line".into() } else { format!("`{it}`") };
    Wording { cause: format!("expected {wanted}, found {found}"), fix: (!fix.is_empty()).then(|| fix.into()) }
}

fn unknown_directive(it: &str) -> Wording {
    let meant = || nearest::among(it, DIRECTIVES.split(' ')).map(|name| format!("did you mean `{name}`?"));
    let fix = habits::directive(it).map(String::from).or_else(meant);
    let fix = fix.unwrap_or_else(|| format!("the directives are {DIRECTIVES}"));
    Wording::new(format!("unknown directive `{it}`")).fix(fix)
}
