//! The words for the faults of BBAE.

use bas_core::dialect::bbae::{Expected, Fault, Kind, keywords};

use super::{Context, Wording, nearest, stray};

const AGGREGATE: &str = "an aggregate is written like `{ packed align.8 i.4 f.4 }`, where `packed` may be left out";

pub fn word(fault: Fault, context: &Context<'_>) -> Wording {
    let it = context.it;
    let (first, second) = it.split_once(',').unwrap_or((it, it));
    match fault {
        Fault::Unexpected(next @ (Expected::Statement | Expected::Operation)) => unknown_keyword(next, it),
        Fault::Unexpected(next) => advise(Wording::new(format!("expected {}, found `{it}`", expected(next))), next),
        Fault::Missing(next) => {
            advise(Wording::new(format!("expected {} after `{}`", expected(next), it.trim())), next)
        }
        Fault::Number => Wording::new(format!("`{it}` is not a number"))
            .fix("write a literal like `5i8`, `-0x10i64` or `1.5e3f32`; a name cannot start with a digit, `-` or `.`"),
        Fault::LiteralRange => literal_range(it),
        Fault::Count(limit) => Wording::new(format!("expected a whole number from 0 to {limit}, found `{it}`")),
        Fault::Alignment => Wording::new(format!("the alignment in `{it}` is not a power of 2")),
        Fault::Space => stray(0xA0, context),
        Fault::EmptySpan => Wording::new(format!("the span `{it}` has no bytes")).fix("leave it out"),
        Fault::TooLarge => Wording::new(format!("`{it}` takes a type or a stack frame to 1 GiB or more")),
        Fault::OutsideFunction => {
            Wording::new(format!("`{it}` is outside any function")).fix("put it between `func NAME` and `endfunc`")
        }
        Fault::InsideFunction => {
            Wording::new(format!("`{it}` is inside a function")).fix("end the function with `endfunc` first")
        }
        Fault::Unfinished => Wording::new(format!("the function `{it}` has no `endfunc`")),
        Fault::LateArgument => {
            Wording::new("this `arg` comes too late").fix("list the arguments straight after `func` or `block`")
        }
        Fault::LateSlot => Wording::new("this `stack_slot` comes too late")
            .fix("list the stack slots after the function's arguments, before its first statement or block"),
        Fault::Unreachable => {
            Wording::new(format!("`{it}` comes after the end of its block")).fix("start a new block with `block NAME`")
        }
        Fault::FallsThrough => Wording::new(format!("the block before this `{it}` does not end"))
            .fix("end it with `goto`, `return` or `exit`; a block never falls through"),
        Fault::UnknownValue => unknown_value(context),
        Fault::UnknownBlock => {
            let blocks =
                definitions(context.source, |words| if let ["block", name] = words { Some(name) } else { None });
            suggest(Wording::new(format!("this function has no block `{it}`")), nearest::among(it, blocks))
        }
        Fault::ValueTwice => Wording::new(format!("`{it}` is defined twice"))
            .fix("a value never changes: give the new one another name, or keep it in a stack slot"),
        Fault::BlockTwice => Wording::new(format!("this function already has a block `{it}`")),
        Fault::Reserved => Wording::new(format!("`{it}` is reserved, and cannot name a value")),
        Fault::Mismatch => {
            let fix = conversion(second, first).map(|by| format!("convert it with `{by}`"));
            Wording { fix, ..Wording::new(format!("expected `{first}`, found `{second}`")) }
        }
        Fault::Kind(kind) => wrong_kind(kind, it),
        Fault::Direction => Wording::new(format!("this operation cannot make `{first}` from `{second}`"))
            .fix("`trim` narrows an integer; `zext` and `sext` widen one"),
        Fault::Resized => Wording::new(format!("cannot `bitcast` `{second}` to `{first}`, whose size differs")),
        Fault::NoResult => Wording::new(format!("this function returns `{it}`, so `return` needs a value")),
        Fault::NeedlessResult => Wording::new(format!("this function returns nothing, so it cannot return `{it}`"))
            .fix("add `returns TYPE` to its `func` line"),
        Fault::Arity { expected, line } => {
            let plural = if expected == 1 { "" } else { "s" };
            Wording::new(format!(
                "wrong number of block arguments: line {line} gives the block {expected} argument{plural}"
            ))
        }
        Fault::Passed(line) => {
            Wording::new(format!("this argument is `{second}`, but the jump on line {line} passes `{first}`"))
        }
        Fault::Size { expected, found } => {
            Wording::new(format!("`{it}` has {expected} bytes, but this line gives it {found}"))
        }
        Fault::Bounds { end, size } => {
            Wording::new(format!("this `{first}` would end at byte {end}, but `{second}` has only {size}"))
        }
        Fault::Register => Wording::new(format!("`{it}` is the number of no register"))
            .fix("0 to 15 are rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi and r8 to r15; 12800 to 12815 are xmm0 to xmm15"),
        Fault::RegisterTwice => Wording::new(format!("register {it} is in this list twice")),
        Fault::StackPointer => Wording::new("register 4 is the stack pointer, which cannot be given a value"),
        Fault::Initializer => Wording::new("`_global_init` can have no arguments and no result"),
        Fault::InlineDirective => Wording::new("inline code cannot change the section or include a file")
            .fix("put that in a BAS file, and link the two"),
        _ => Wording::new(format!("{fault:?}: `{it}`")),
    }
}

fn expected(next: Expected) -> &'static str {
    match next {
        Expected::Operation => "an operation",
        Expected::Equals => "`=`",
        Expected::Name => "a name",
        Expected::Symbol => "the name of a symbol",
        Expected::Label => "the name of a block",
        Expected::Type | Expected::AnyType => "a type",
        Expected::Size => "a type or a number of bytes",
        Expected::Value | Expected::AnyValue | Expected::Values | Expected::Inputs => "a value",
        Expected::Count => "a whole number",
        Expected::Goto => "`goto`",
        Expected::Returns => "`returns` or the end of the line",
        Expected::Byte | Expected::Bytes => "a byte",
        Expected::Outputs => "a name or `<-`",
        Expected::Code => "code, then `<-`",
        Expected::Register => "the number of a register",
        Expected::Align => "`align.N`",
        Expected::Span => "`i.N`, `f.N` or a closing `}`",
        Expected::Decorators => "a decorator or the end of the line",
        _ => "a statement",
    }
}

fn advise(wording: Wording, next: Expected) -> Wording {
    match next {
        Expected::Type | Expected::Size => wording
            .fix("the types are `i8`, `i16`, `i32`, `i64`, `iptr`, `f32`, `f64` and the like of `{ align.4 i.8 }`"),
        Expected::Align | Expected::Span => wording.fix(AGGREGATE),
        Expected::Outputs | Expected::Code | Expected::Register => {
            wording.fix("the line reads `(NAME REGISTER)… <- CODE <- (VALUE REGISTER)…`")
        }
        _ => wording,
    }
}

fn suggest(wording: Wording, name: Option<&str>) -> Wording {
    name.into_iter().fold(wording, |wording, name| wording.fix(format!("did you mean `{name}`?")))
}

fn unknown_keyword(next: Expected, it: &str) -> Wording {
    let wants_value = next == Expected::Operation;
    let what = if wants_value { "an operation" } else { "a directive or an instruction" };
    let wording = Wording::new(format!("`{it}` is not {what}"));
    match keywords().find(|&(name, _)| name == it) {
        Some(("call", _)) => wording.fix("a call that gives a value is `call_eval TYPE`"),
        Some(_) if wants_value => wording.fix("it gives no value, so it starts its line"),
        Some(_) => wording.fix(format!("it gives a value, so write `NAME = {it}`")),
        None if it.len() > 1 && it.contains('=') => wording.fix("put spaces around `=`"),
        None => {
            let candidates = keywords().filter(|&(_, gives_value)| gives_value == wants_value).map(|(name, _)| name);
            let usual = if wants_value { "a copy is `mov VALUE`" } else { "a value is defined as `NAME = OPERATION`" };
            suggest(wording.fix(usual), nearest::among(it, candidates))
        }
    }
}

/// The names that `defines` finds in the first two words of the lines.
fn definitions<'s>(source: &'s [u8], defines: fn([&'s str; 2]) -> Option<&'s str>) -> impl Iterator<Item = &'s str> {
    nearest::searched(source).split(|byte| b"\n\r".contains(byte)).filter_map(move |line| {
        let mut words = line.utf8_chunks().next()?.valid().split_ascii_whitespace();
        defines([words.next()?, words.next()?])
    })
}

fn unknown_value(&Context { it, source, .. }: &Context<'_>) -> Wording {
    let wording = Wording::new(format!("this block has no value `{it}`"));
    let values = || {
        definitions(source, |words| match words {
            ["arg" | "stack_slot", name] | [name, "="] => Some(name),
            _ => None,
        })
    };
    if values().any(|name| name == it) {
        return wording.fix("a value is visible only in its own block, below its definition: pass it as an argument");
    }
    suggest(
        wording.fix("a function, global or static is found with `symbol_lookup_unsized`"),
        nearest::among(it, values()),
    )
}

fn literal_range(ty: &str) -> Wording {
    let wording = Wording::new(format!("this literal does not fit `{ty}`"));
    match ty.strip_prefix('i').and_then(|bits| bits.parse::<u32>().ok()) {
        Some(bits @ 8..=64) => wording.fix(format!("the range is {} to {}", -1i128 << (bits - 1), (1i128 << bits) - 1)),
        _ if ty.starts_with('f') => wording,
        _ => Wording::new(format!("`{ty}` needs more than 64 bits")),
    }
}

fn wrong_kind(kind: Kind, ty: &str) -> Wording {
    let needed = match kind {
        Kind::Integer => "an integer",
        Kind::Float => "a float",
        Kind::Aggregate => "an aggregate",
        _ => "an integer or a float",
    };
    let wording = Wording::new(format!("expected {needed}, found `{ty}`"));
    match (kind, ty.as_bytes()) {
        (Kind::Integer, [b'f', ..]) => wording.fix("floats have their own operations, such as `addf` and `fcmp_l`"),
        (Kind::Float, [b'i', ..]) => wording.fix("`sint_to_float` and `uint_to_float` convert an integer"),
        _ => wording,
    }
}

/// The operation that turns one scalar into another.
fn conversion(from: &str, to: &str) -> Option<String> {
    let bits = |ty: &str| ty.get(1..)?.parse::<u32>().ok();
    Some(match (from.starts_with('f'), to.starts_with('f'), bits(from)? < bits(to)?) {
        (true, true, _) => format!("{from}_to_{to}"),
        (true, false, _) => format!("float_to_sint {to}"),
        (false, true, _) => format!("sint_to_float {to}"),
        (false, false, true) => format!("zext {to}` or `sext {to}"),
        (false, false, false) => format!("trim {to}"),
    })
}
