//! Reads Whitespace text, from any assembler, into steps for the interpreter.
//!
//! As in the reference interpreter, a flaw in the text counts only when a run reaches it. Many programs rely on that:
//! they end in a stray line feed, or in prose.

use std::collections::HashMap;

use super::{ALPHABET, Takes, opcodes};

/// One instruction, or a common pair of them. A pair's second instruction keeps its own step after it, both for jumps
/// to land on and for a fault to name.
#[derive(Clone, Copy)]
pub enum Step {
    Push(i64),
    Dup,
    Copy(i64),
    Swap,
    Drop,
    Slide(i64),
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Store,
    Fetch,
    Call(usize),
    Jmp(usize),
    Jz(usize),
    Jn(usize),
    Ret,
    End,
    PrintC,
    PrintI,
    ReadC,
    ReadI,
    PushAdd(i64),
    PushSub(i64),
    PushMul(i64),
    PushDiv(i64),
    PushMod(i64),
    PushFetch(i64),
    DupJz(usize),
    DupJn(usize),
    SubJz(usize),
    SubJn(usize),
    Flaw(Flaw),
}

#[derive(Clone, Copy)]
pub enum Flaw {
    NoInstruction,
    LargeNumber,
}

/// Where a step came from.
pub struct Origin {
    pub mnemonic: &'static str,
    /// From 1, counting labels, which have no step.
    pub number: usize,
}

pub struct Program {
    pub steps: Vec<Step>,
    pub origins: Vec<Origin>,
}

impl Program {
    /// The target of a jump to a label that the text lacks.
    pub const UNDEFINED: usize = usize::MAX;

    pub fn read(text: &[u8]) -> Self {
        let code: Vec<u8> = text.iter().copied().filter(|byte| ALPHABET.contains(byte)).collect();
        let (opcodes, mut rest) = (opcodes(), code.as_slice());
        let (mut origins, mut operands, mut labels) = (Vec::new(), Vec::new(), HashMap::new());
        let mut number = 1;
        while let Some((mnemonic, takes, operand)) = instruction(&mut rest, &opcodes) {
            if takes == Takes::Name {
                labels.entry(operand).or_insert(origins.len());
            } else {
                operands.push(operand);
                origins.push(Origin { mnemonic, number });
            }
            number += 1;
        }
        let mut steps: Vec<_> =
            origins.iter().zip(operands).map(|(origin, operand)| step(origin.mnemonic, operand, &labels)).collect();
        if !rest.is_empty() {
            steps.push(Step::Flaw(Flaw::NoInstruction));
            origins.push(Origin { mnemonic: "", number });
        }
        for at in 1..steps.len() {
            steps[at - 1] = pair(steps[at - 1], steps[at]);
        }
        Self { steps, origins }
    }
}

/// `instruction = opcode ((" " | "\t")* "\n")?`
fn instruction<'c>(
    code: &mut &'c [u8],
    opcodes: &[Option<(&'static str, Takes)>; 256],
) -> Option<(&'static str, Takes, &'c [u8])> {
    let mut opcode = 0;
    let (length, (mnemonic, takes)) = code.iter().take(4).enumerate().find_map(|(at, byte)| {
        opcode |= (ALPHABET.iter().position(|character| character == byte)? + 1) << (2 * at);
        Some((at + 1, opcodes[opcode]?))
    })?;
    let rest = &code[length..];
    let bits = if takes == Takes::Nothing { 0 } else { rest.iter().position(|&byte| byte == b'\n')? };
    *code = &rest[bits + usize::from(takes != Takes::Nothing)..];
    Some((mnemonic, takes, &rest[..bits]))
}

/// `number = sign bit*`, if it fits a cell.
fn number(operand: &[u8]) -> Option<i64> {
    let Some((&sign, bits)) = operand.split_first() else { return Some(0) };
    let one = if sign == b'\t' { -1 } else { 1 };
    bits.iter().try_fold(0i64, |sum, &bit| sum.checked_mul(2)?.checked_add(if bit == b'\t' { one } else { 0 }))
}

fn step(mnemonic: &str, operand: &[u8], labels: &HashMap<&[u8], usize>) -> Step {
    let with_number = |step: fn(i64) -> Step| number(operand).map_or(Step::Flaw(Flaw::LargeNumber), step);
    let target = || labels.get(operand).copied().unwrap_or(Program::UNDEFINED);
    match mnemonic {
        "push" => with_number(Step::Push),
        "dup" => Step::Dup,
        "copy" => with_number(Step::Copy),
        "swap" => Step::Swap,
        "drop" => Step::Drop,
        "slide" => with_number(Step::Slide),
        "add" => Step::Add,
        "sub" => Step::Sub,
        "mul" => Step::Mul,
        "div" => Step::Div,
        "mod" => Step::Mod,
        "store" => Step::Store,
        "fetch" => Step::Fetch,
        "call" => Step::Call(target()),
        "jmp" => Step::Jmp(target()),
        "jz" => Step::Jz(target()),
        "jn" => Step::Jn(target()),
        "ret" => Step::Ret,
        "end" => Step::End,
        "printc" => Step::PrintC,
        "printi" => Step::PrintI,
        "readc" => Step::ReadC,
        "readi" => Step::ReadI,
        _ => Step::Flaw(Flaw::NoInstruction),
    }
}

/// The step that does the work of both, or else `first`.
fn pair(first: Step, second: Step) -> Step {
    match (first, second) {
        (Step::Push(number), Step::Add) => Step::PushAdd(number),
        (Step::Push(number), Step::Sub) => Step::PushSub(number),
        (Step::Push(number), Step::Mul) => Step::PushMul(number),
        (Step::Push(number), Step::Div) => Step::PushDiv(number),
        (Step::Push(number), Step::Mod) => Step::PushMod(number),
        (Step::Push(address), Step::Fetch) => Step::PushFetch(address),
        (Step::Dup, Step::Jz(target)) => Step::DupJz(target),
        (Step::Dup, Step::Jn(target)) => Step::DupJn(target),
        (Step::Sub, Step::Jz(target)) => Step::SubJz(target),
        (Step::Sub, Step::Jn(target)) => Step::SubJn(target),
        _ => first,
    }
}
