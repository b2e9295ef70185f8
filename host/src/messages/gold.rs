//! The words for the faults of Gold.

use bas_core::dialect::gold::{Fault, MAX_PROGRAM, Need};

use super::{Context, Wording, nearest, stray};

const SPACES: &str = "put spaces around your operators";

pub fn word(fault: Fault, context: &Context<'_>) -> Wording {
    let it = context.it;
    let types: Vec<String> = it.split(' ').map(spell).collect();
    let (first, second) = (&types[0], &types[types.len() - 1]);
    match fault {
        Fault::Character(b'{' | b'}') => {
            Wording::new("Gold has no braces").fix("a block ends with `end`, `endfun` or `endisr`")
        }
        Fault::Character(byte) => stray(byte, context),
        Fault::Number if has_operator(it) => Wording::new(format!("`{it}` is one token, and is no number")).fix(SPACES),
        Fault::Number => Wording::new(format!("`{it}` is no number"))
            .fix("write decimal digits, or `0x`, `0o` or `0b` and then digits of that base"),
        Fault::Operator => Wording::new(format!("`{it}` is no operator")).fix(operator_fix(it)),
        Fault::Escape => {
            Wording::new(format!("`\\{it}` is no escape")).fix("a string may have `\\n`, `\\\"` and `\\\\`")
        }
        Fault::OpenString => Wording::new("the string does not end on its line").fix("close it with `\"`"),
        Fault::OpenComment => {
            Wording::new("the comment does not end").fix("comments nest, so each `/*` needs its own `*/`")
        }
        Fault::Expected => Wording::new(format!("expected `{it}`")),
        Fault::ExpectedName => Wording::new("expected a name"),
        Fault::ExpectedType => {
            Wording::new("expected a type").fix("such as `u8`, `i32`, `bool`, `&u16`, `&[u8]` or `[u8; 4]`")
        }
        Fault::ExpectedValue => Wording::new("expected a value"),
        Fault::Unused if nearest::contains(context.line, format!("return {it}").as_bytes()) => {
            Wording::new("there is no result to return here")
                .fix("give the function one with `-> TYPE`; an `isr` has none")
        }
        Fault::Unused if has_operator(it) && !it.contains(' ') => {
            Wording::new(format!("`{it}` is no statement")).fix(SPACES)
        }
        Fault::Unused => {
            Wording::new(format!("`{it}` is no statement")).fix("assign to it with `=`, or call a function")
        }
        Fault::OutsideFunction => Wording::new(format!("`{it}` cannot be at the top level"))
            .fix("only `use`, `constant`, `let`, `let mut`, `fun` and `isr` can; move the rest into a function"),
        Fault::InsideFunction => {
            Wording::new(format!("`{it}` cannot be in a function")).fix("move it to the top level")
        }
        Fault::OutsideLoop => Wording::new(format!("`{it}` is outside any loop")),
        Fault::Unclosed => Wording::new(format!("this has no `{it}`")),
        Fault::Unopened if it == "end" => {
            Wording::new("this `end` has no block to close").fix("a function ends with `endfun`")
        }
        Fault::Unopened => Wording::new(format!("this `{it}` follows no `if` or `elseif`")),
        Fault::Undefined => undefined(context),
        Fault::Circular => Wording::new(format!("the definition of `{it}` needs itself")),
        Fault::NotExported => {
            let (unit, name) = it.split_once(' ').unwrap_or_default();
            let wording = Wording::new(format!("the unit `{unit}` does not export `{name}`"));
            wording.fix(match unit {
                "mem" => "it has `as-pointer`, `as-address`, `as-slice` and `as-constant-array`",
                _ => "a unit exports its constants, lets and functions, but not the units that it uses",
            })
        }
        Fault::NoMember => Wording::new(format!("an array or slice has no `{it}`")).fix("it has `len` and `range`"),
        Fault::DamagedUnit => Wording::new(format!("the interface of the unit `{it}` cannot be read")),
        Fault::Mismatch => Wording {
            fix: mismatch_fix(first, second),
            ..Wording::new(format!("expected {first}, but this is {second}"))
        },
        Fault::Operands => {
            let fix = (is_integer(first) && is_integer(second))
                .then(|| format!("convert one of them, as in `{}(…)`", first.trim_matches('`')));
            Wording { fix, ..Wording::new(format!("this cannot combine {first} with {second}")) }
        }
        Fault::Needs(need) => needs(need, first),
        Fault::DoesNotFit(number) => {
            Wording::new(format!("{} does not fit in {first}", number.get())).fix(range(first))
        }
        Fault::NoContext => Wording::new(format!("nothing here gives `{it}` a type that it can have"))
            .fix("bind it with `constant` or `let` and the type that it should have"),
        Fault::NotKnown => Wording::new(format!("`{it}` is not known at compile time"))
            .fix("only literals, constants, the addresses of top-level names and what is made of those are"),
        Fault::Immutable => Wording::new(format!("`{it}` cannot be assigned to"))
            .fix("that needs `let mut`, or `mut` in its array type; copy a parameter or a loop variable first"),
        Fault::NoAddress => Wording::new(format!("`{it}` has no address")).fix("bind it with `let` first"),
        Fault::OutOfBounds(start, end) => {
            Wording::new(format!("the index `{it}` is outside the bounds `{start} to {end}`"))
                .fix("the end is excluded")
        }
        Fault::Bounds => Wording::new("no array can have these bounds")
            .fix("they must rise from 0 to at most 65536, and the array must take less than 64 KiB"),
        Fault::PointerToArray => Wording::new("a pointer cannot point to an array").fix("use a slice, such as `&[u8]`"),
        Fault::ConstantArray => {
            Wording::new("an array or string needs memory, so it cannot be a constant").fix("use `let`")
        }
        Fault::TooFewArguments => Wording::new("the call has too few arguments"),
        Fault::TooManyArguments => Wording::new("the call has too many arguments"),
        Fault::Parameters(most) => {
            Wording::new(format!("the parameters take more than {most} bytes")).fix("pass some of them in an array")
        }
        Fault::MissingReturn => Wording::new(format!("`{it}` can reach its end without a `return`"))
            .fix("a function with a result must return a value on every path"),
        Fault::Recursion => Wording::new(format!("this call of `{it}` is recursion: it leads back to its caller"))
            .fix("locals are static, so write a loop instead"),
        Fault::TooLarge => Wording::new(format!("the program is too large for memory: {MAX_PROGRAM} bytes are free"))
            .fix("`mem.as-constant-array` can put an array at 0xc000"),
        Fault::TooDeep => Wording::new("this is nested too deeply").fix("bind a part of it with `let` first"),
        _ => Wording::new(format!("{fault:?}")),
    }
}

fn has_operator(token: &str) -> bool {
    token.contains(['+', '-', '*', '/', '<', '>', '='])
}

fn operator_fix(operator: &str) -> &'static str {
    match operator {
        "!" => "write `not`",
        "|" | "||" | "^" | "~" => "the bitwise and logical operators are words: `bitor`, `bitxor`, `bitnot`, `or`",
        "%" => "there is no remainder; write `a - a / b * b`",
        "*=" | "/=" | "<<=" | ">>=" | "++" | "--" => "the only assignments are `=`, `+=` and `-=`",
        _ if operator.starts_with("//") || operator.starts_with('#') => "a comment is written `/* … */`",
        _ => SPACES,
    }
}

fn undefined(context: &Context<'_>) -> Wording {
    let (it, source) = (context.it, String::from_utf8_lossy(nearest::searched(context.source)));
    let words = || source.split(|c: char| c.is_whitespace() || "()[]{};.,\"\\@&".contains(c));
    // A name is bound before a colon, or after one of these keywords.
    let pairs = words().zip(words().skip(1));
    let bound: Vec<&str> = pairs
        .filter_map(|(before, word)| match word.split_once(':') {
            Some((name, _)) => Some(name),
            None => ["fun", "isr", "use"].contains(&before).then_some(word),
        })
        .collect();
    let starts_bound =
        it.split(|c: char| has_operator(c.encode_utf8(&mut [0; 4]))).next().is_some_and(|start| bound.contains(&start));
    let fix = match nearest::among(it, bound.iter().copied()) {
        _ if bound.contains(&it) => Some("a local lasts from its binding to the end of its block".into()),
        _ if starts_bound => Some(format!("it is read as one name; {SPACES}")),
        _ if matches!(it, "mem" | "c64") => Some(format!("put `use {it}` at the top level")),
        Some(near) => Some(format!("did you mean `{near}`?")),
        None => has_operator(it).then(|| format!("it is read as one name; if it is a calculation, {SPACES}")),
    };
    Wording { fix, ..Wording::new(format!("`{it}` is not defined")) }
}

fn needs(need: Need, found: &str) -> Wording {
    let (wanted, fix) = match need {
        Need::Integer => ("an integer", None),
        Need::Unsigned => ("an unsigned integer", Some("convert it first, as in `u8(…)`")),
        Need::Index => ("an index, `u8` or `u16`", Some("convert it, as in `u16(…)`")),
        Need::Sequence => ("an array or a slice", None),
        Need::Pointer => ("a pointer", None),
        Need::Function => ("a function", Some("a `(` continues the expression before it, even on a new line")),
        _ => ("a value", None),
    };
    let fix = if found == "an `isr`" { Some("only an interrupt runs it; `&` gives its address") } else { fix };
    Wording { fix: fix.map(Into::into), ..Wording::new(format!("expected {wanted}, but this is {found}")) }
}

fn is_integer(ty: &str) -> bool {
    ty.starts_with("`u") || ty.starts_with("`i")
}

fn mismatch_fix(wanted: &str, found: &str) -> Option<String> {
    Some(match (wanted.trim_matches('`'), found.trim_matches('`')) {
        (ty, _) if is_integer(wanted) && is_integer(found) => format!("convert it with `{ty}(…)`"),
        ("bool", _) if is_integer(found) || found == "a number" => "compare it, as in `… != 0`".into(),
        (ty, "a number") if ty.starts_with('&') => "make it with `mem.as-pointer` or `mem.as-slice`".into(),
        (ty, found) if ty.starts_with("&[") && found.starts_with('[') => "put `&` before it to make a slice".into(),
        (ty, found) if ty.strip_prefix('&') == Some(found) => "put `&` before it".into(),
        (ty, found) if found.strip_prefix('&') == Some(ty) => "put `@` before it".into(),
        _ => return None,
    })
}

/// What an integer type holds.
fn range(ty: &str) -> String {
    let bits = ty.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap_or(8).clamp(8, 32);
    let low = if ty.starts_with("`i") { -1i64 << (bits - 1) } else { 0 };
    format!("it holds {low} to {}", low + (1 << bits) - 1)
}

/// A type in words, from the encoding of a signature.
fn spell(encoded: &str) -> String {
    let (mut types, mut numbers) = (Vec::<String>::new(), String::new());
    for letter in encoded.chars() {
        let mut pop = || types.pop().unwrap_or_default();
        let ty = match letter {
            '0'..='9' | ',' => {
                numbers.push(letter);
                continue;
            }
            '*' => format!("&{}", pop()),
            '/' => format!("&[{}]", pop()),
            '[' | '{' => {
                let both = std::mem::take(&mut numbers);
                let [start, length] =
                    [0, 1].map(|n| both.split(',').nth(n).and_then(|it| it.parse().ok()).unwrap_or(0u64));
                let bounds = if start == 0 {
                    length.to_string()
                } else {
                    format!("{start} to {}", start.saturating_add(length))
                };
                format!("[{}{}; {bounds}]", if letter == '{' { "mut " } else { "" }, pop())
            }
            '>' => {
                Some(pop()).filter(|result| !result.is_empty()).map_or("fun()".into(), |it| format!("fun() -> {it}"))
            }
            '(' => {
                let (parameter, function) = (pop(), pop());
                let rest = function.strip_prefix("fun(").unwrap_or_default();
                format!("fun({parameter}{}{rest}", if rest.starts_with(')') { "" } else { ", " })
            }
            _ => {
                let names = ["u8", "u16", "u24", "u32", "i8", "i16", "i24", "i32", "bool", "isr"];
                "BWTLbwtl?!".find(letter).map_or("", |index| names[index]).into()
            }
        };
        types.push(ty);
    }
    match encoded {
        "v" => "a call with no result".into(),
        "!" => "an `isr`".into(),
        "n" => "a number".into(),
        "r" => "a range".into(),
        "u" => "a unit".into(),
        "f" => "a function of `mem`".into(),
        _ => format!("`{}`", types.pop().unwrap_or_default()),
    }
}
