//! Every directive, instruction and operation: its spellings, its grammar and what it means.

use self::Operation as O;
use super::Expected;
use super::node::{Condition as C, Op};

/// Whether an integer has a sign, and whether what the operation leaves undefined has to be guarded against.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Manner {
    pub signed: bool,
    pub guarded: bool,
}

const UNSIGNED: Manner = Manner { signed: false, guarded: true };
const SIGNED: Manner = Manner { signed: true, guarded: true };
const RAW_UNSIGNED: Manner = Manner { signed: false, guarded: false };
const RAW_SIGNED: Manner = Manner { signed: true, guarded: false };

/// What starts a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Command {
    Func,
    EndFunc,
    Global,
    Static,
    Block,
    Arg,
    StackSlot,
    Goto,
    If,
    Return,
    Exit,
    Interrupt,
    Call,
    Store,
    Copy { may_overlap: bool },
    Bytes,
    BytesClobber,
    Asm,
    AsmClobber,
}

/// What follows `=`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Move,
    Load,
    Ternary,
    Integer(Op),
    Divide(Manner),
    Remainder(Manner),
    Shift(Op, Manner),
    Compare(C),
    Unary(Op),
    /// Compares with 0.
    Truth(C),
    Float(Op),
    FloatRemainder,
    FloatCompare(C),
    FloatNegate,
    FloatTruth,
    IsNan,
    Trim,
    Extend(Manner),
    Refloat {
        to_double: bool,
    },
    ToInteger(Manner),
    ToFloat(Manner),
    Bitcast,
    Extract,
    Inject,
    Build,
    Call,
    /// Gives a pointer back as it is. No code depends on what a pointer may alias.
    Pointer,
    EitherPointer {
        right: bool,
    },
    Lookup {
        sized: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    Command(Command),
    Operation(Operation),
}

const fn command(name: &'static str, command: Command) -> (&'static str, Keyword) {
    (name, Keyword::Command(command))
}

const fn operation(name: &'static str, operation: Operation) -> (&'static str, Keyword) {
    (name, Keyword::Operation(operation))
}

static KEYWORDS: &[(&str, Keyword)] = &[
    command("func", Command::Func),
    command("endfunc", Command::EndFunc),
    command("global", Command::Global),
    command("static", Command::Static),
    command("block", Command::Block),
    command("arg", Command::Arg),
    command("stack_slot", Command::StackSlot),
    command("goto", Command::Goto),
    command("if", Command::If),
    command("return", Command::Return),
    command("exit", Command::Exit),
    command("interrupt", Command::Interrupt),
    command("call", Command::Call),
    command("store", Command::Store),
    command("memcpy", Command::Copy { may_overlap: false }),
    command("memmove", Command::Copy { may_overlap: true }),
    command("bytes", Command::Bytes),
    command("bytes_clobber", Command::BytesClobber),
    command("asm", Command::Asm),
    command("asm_clobber", Command::AsmClobber),
    operation("mov", O::Move),
    operation("freeze", O::Move),
    operation("load", O::Load),
    operation("ternary", O::Ternary),
    operation("add", O::Integer(Op::Add)),
    operation("sub", O::Integer(Op::Subtract)),
    operation("mul", O::Integer(Op::Multiply)),
    operation("imul", O::Integer(Op::Multiply)),
    operation("and", O::Integer(Op::And)),
    operation("or", O::Integer(Op::Or)),
    operation("xor", O::Integer(Op::Xor)),
    operation("div", O::Divide(UNSIGNED)),
    operation("idiv", O::Divide(SIGNED)),
    operation("div_unsafe", O::Divide(RAW_UNSIGNED)),
    operation("idiv_unsafe", O::Divide(RAW_SIGNED)),
    operation("rem", O::Remainder(UNSIGNED)),
    operation("irem", O::Remainder(SIGNED)),
    operation("rem_unsafe", O::Remainder(RAW_UNSIGNED)),
    operation("irem_unsafe", O::Remainder(RAW_SIGNED)),
    operation("shl", O::Shift(Op::ShiftLeft, UNSIGNED)),
    operation("shr", O::Shift(Op::ShiftRight, UNSIGNED)),
    operation("sar", O::Shift(Op::ShiftSigned, SIGNED)),
    operation("shr_unsafe", O::Shift(Op::ShiftRight, RAW_UNSIGNED)),
    operation("sar_unsafe", O::Shift(Op::ShiftSigned, RAW_SIGNED)),
    operation("cmp_eq", O::Compare(C::EQUAL)),
    operation("cmp_ne", O::Compare(C::UNEQUAL)),
    operation("cmp_l", O::Compare(C::BELOW)),
    operation("cmp_ge", O::Compare(C::BELOW.not())),
    operation("cmp_g", O::Compare(C::ABOVE)),
    operation("cmp_le", O::Compare(C::ABOVE.not())),
    operation("icmp_l", O::Compare(C::LESS)),
    operation("icmp_ge", O::Compare(C::LESS.not())),
    operation("icmp_g", O::Compare(C::GREATER)),
    operation("icmp_le", O::Compare(C::GREATER.not())),
    operation("bnot", O::Unary(Op::Invert)),
    operation("neg", O::Unary(Op::Negate)),
    operation("not", O::Truth(C::EQUAL)),
    operation("bool", O::Truth(C::UNEQUAL)),
    operation("addf", O::Float(Op::Add)),
    operation("fadd", O::Float(Op::Add)),
    operation("subf", O::Float(Op::Subtract)),
    operation("fsub", O::Float(Op::Subtract)),
    operation("mulf", O::Float(Op::Multiply)),
    operation("fmul", O::Float(Op::Multiply)),
    operation("divf", O::Float(Op::DivideFloat)),
    operation("fdiv", O::Float(Op::DivideFloat)),
    operation("remf", O::FloatRemainder),
    operation("frem", O::FloatRemainder),
    operation("fcmp_eq", O::FloatCompare(C::EQUAL)),
    operation("fcmp_ne", O::FloatCompare(C::UNEQUAL)),
    operation("fcmp_l", O::FloatCompare(C::BELOW)),
    operation("fcmp_ge", O::FloatCompare(C::BELOW.not())),
    operation("fcmp_g", O::FloatCompare(C::ABOVE)),
    operation("fcmp_le", O::FloatCompare(C::ABOVE.not())),
    operation("fneg", O::FloatNegate),
    operation("fbool", O::FloatTruth),
    operation("fnan", O::IsNan),
    operation("trim", O::Trim),
    operation("zext", O::Extend(UNSIGNED)),
    operation("qext", O::Extend(UNSIGNED)),
    operation("sext", O::Extend(SIGNED)),
    operation("f32_to_f64", O::Refloat { to_double: true }),
    operation("f64_to_f32", O::Refloat { to_double: false }),
    operation("float_to_uint", O::ToInteger(UNSIGNED)),
    operation("float_to_sint", O::ToInteger(SIGNED)),
    operation("float_to_uint_unsafe", O::ToInteger(RAW_UNSIGNED)),
    operation("float_to_sint_unsafe", O::ToInteger(RAW_SIGNED)),
    operation("uint_to_float", O::ToFloat(UNSIGNED)),
    operation("sint_to_float", O::ToFloat(SIGNED)),
    operation("bitcast", O::Bitcast),
    operation("extract", O::Extract),
    operation("inject", O::Inject),
    operation("build", O::Build),
    operation("call_eval", O::Call),
    operation("ptr_to_int", O::Pointer),
    operation("int_to_ptr_blessed", O::Pointer),
    operation("int_to_ptr_cursed", O::Pointer),
    operation("ptralias_bless", O::Pointer),
    operation("ptralias_curse", O::Pointer),
    operation("ptralias", O::EitherPointer { right: false }),
    operation("ptralias_merge", O::EitherPointer { right: false }),
    operation("ptralias_reinterpret", O::EitherPointer { right: false }),
    operation("ptralias_disjoint", O::EitherPointer { right: false }),
    operation("ptralias_disjoint_left", O::EitherPointer { right: false }),
    operation("ptralias_disjoint_right", O::EitherPointer { right: true }),
    operation("symbol_lookup", O::Lookup { sized: true }),
    operation("symbol_lookup_unsized", O::Lookup { sized: false }),
];

impl Keyword {
    /// What follows the keyword, before any decorators.
    #[inline]
    pub fn grammar(self) -> &'static [Expected] {
        use Expected::*;
        match self {
            Self::Command(command) => match command {
                Command::Func => &[Symbol, Returns],
                Command::EndFunc | Command::Interrupt | Command::Asm => &[],
                Command::Global => &[Type, Symbol],
                Command::Static => &[Type, Symbol, Equals, Byte, Bytes],
                Command::Block => &[Label],
                Command::Arg => &[Name, Type],
                Command::StackSlot => &[Name, Size],
                Command::Goto => &[Label, Values],
                Command::If => &[Value, Goto, Label, Values],
                Command::Return => &[AnyValue],
                Command::Exit => &[Value],
                Command::Call => &[AnyType, Value, Values],
                Command::Store => &[Value, Value],
                Command::Copy { .. } => &[Value, Value, Value],
                Command::Bytes => &[Byte, Bytes],
                Command::BytesClobber | Command::AsmClobber => &[Outputs, Code, Inputs],
            },
            Self::Operation(operation) => match operation {
                O::Move | O::Unary(_) | O::Truth(_) | O::Pointer => &[Value],
                O::FloatNegate | O::FloatTruth | O::IsNan | O::Refloat { .. } => &[Value],
                O::Integer(_) | O::Divide(_) | O::Remainder(_) | O::Shift(..) | O::Compare(_) => &[Value, Value],
                O::Float(_) | O::FloatRemainder | O::FloatCompare(_) | O::EitherPointer { .. } => &[Value, Value],
                O::Load | O::Trim | O::Extend(_) | O::ToInteger(_) | O::ToFloat(_) | O::Bitcast => &[Type, Value],
                O::Ternary => &[Value, Value, Value],
                O::Extract => &[Type, Count, Value],
                O::Inject => &[Value, Count, Value],
                O::Build => &[Type, Values],
                O::Call => &[Type, Value, Values],
                O::Lookup { sized: true } => &[Symbol, Count],
                O::Lookup { sized: false } => &[Symbol],
            },
        }
    }
}

const BUCKETS: usize = 256;

#[inline]
const fn bucket(name: &[u8]) -> usize {
    let [first, .., before, last] = *name else { return 0 };
    let key = u32::from_le_bytes([first, before, last, name.len() as u8]);
    (key.wrapping_mul(0x9E37_79B1) >> (32 - BUCKETS.ilog2())) as usize
}

/// Each keyword's row, in its bucket or the next free one.
#[allow(clippy::indexing_slicing, reason = "this runs at compile time")]
static ROWS: [u8; BUCKETS + 8] = {
    let (mut rows, mut row) = ([u8::MAX; _], 0);
    while row < KEYWORDS.len() {
        let mut at = bucket(KEYWORDS[row].0.as_bytes());
        while rows[at] != u8::MAX {
            at += 1;
        }
        (rows[at], row) = (row as u8, row + 1);
    }
    rows
};

#[inline]
pub(super) fn find(token: &[u8]) -> Option<&'static (&'static str, Keyword)> {
    let mut rows = ROWS.get(bucket(token)..)?.iter().map_while(|&row| KEYWORDS.get(usize::from(row)));
    rows.find(|(name, _)| name.bytes().eq(token.iter().copied()))
}

/// Every keyword, and whether it is an operation, which gives a value.
pub fn keywords() -> impl Iterator<Item = (&'static str, bool)> {
    KEYWORDS.iter().map(|&(name, keyword)| (name, matches!(keyword, Keyword::Operation(_))))
}
