//! Random programs, with the plainest possible account of their text and of what they do.

use std::collections::HashMap;

use bas_tests::property::{below, pick};
use quickcheck::{Arbitrary, Gen};

const LETTERS: &str = "push SS,dup SLS,dupe SLS,copy STS,swap SLT,drop SLL,slide STL,add TSSS,sub TSST,mul TSSL,\
    div TSTS,mod TSTT,store TTS,fetch TTT,retrieve TTT,call LST,jmp LSL,jz LTS,jn LTT,ret LTL,end LLL,printc TLSS,\
    printi TLST,readc TLTS,readi TLTT";

pub fn number(value: i64) -> String {
    let bits = format!("{:b}", value.unsigned_abs()).replace('0', "S").replace('1', "T");
    format!("{}{bits}L", if value < 0 { 'T' } else { 'S' })
}

#[derive(Clone, Debug)]
pub struct Program {
    /// Mnemonics with their operands. A label is `:`, and the operand of a jump counts the labels before its target.
    instructions: Vec<(&'static str, Option<i64>)>,
    pub source: String,
}

fn is_jump(mnemonic: &str) -> bool {
    matches!(mnemonic, "call" | "jmp" | "jz" | "jn")
}

impl Arbitrary for Program {
    fn arbitrary(random: &mut Gen) -> Self {
        let mnemonics: Vec<_> = LETTERS.split(',').filter_map(|row| row.split(' ').next()).collect();
        Self::of(&mnemonics, i64::arbitrary, random)
    }
}

impl Program {
    /// Its jumps all go forward, so it ends.
    pub fn of(mnemonics: &[&'static str], number: fn(&mut Gen) -> i64, random: &mut Gen) -> Self {
        let mut instructions: Vec<_> = (0..40).map(|_| ("push", Some(number(random)))).collect();
        for label in 0..8 {
            for _ in 0..below(random, 20) {
                let mnemonic = pick(random, mnemonics);
                let operand = match mnemonic {
                    "push" => Some(number(random)),
                    "copy" | "slide" => Some(below(random, 3) as i64),
                    _ => is_jump(mnemonic).then(|| (label + below(random, 2) as i64).min(7)),
                };
                instructions.push((mnemonic, operand));
            }
            instructions.push((":", Some(label)));
        }
        instructions.extend([("printi", None), ("printi", None), ("end", None)]);
        let source = write(&instructions, random);
        Self { instructions, source }
    }

    pub fn letters(&self) -> String {
        let letters: HashMap<_, _> = LETTERS.split(',').filter_map(|row| row.split_once(' ')).collect();
        let spell = |&(mnemonic, operand): &(&str, Option<i64>)| {
            let first = if mnemonic == ":" || is_jump(mnemonic) { 0x4A00 } else { 0 };
            let operand = operand.map(|operand| number(operand + first)).unwrap_or_default();
            format!("{}{operand}", letters.get(mnemonic).unwrap_or(&"LSS"))
        };
        self.instructions.iter().map(spell).collect()
    }

    /// What it prints, and the number of the instruction that faults, if one does.
    pub fn run(&self) -> (String, Option<usize>) {
        let (mut stack, mut heap, mut printed, mut at) = (Vec::<i64>::new(), HashMap::new(), String::new(), 0);
        while let (mnemonic, operand) = self.instructions[at]
            && mnemonic != "end"
        {
            let mut step = || {
                match mnemonic {
                    "push" => stack.push(operand?),
                    "dup" | "copy" => stack.push(*stack.iter().rev().nth(operand.unwrap_or(0) as usize)?),
                    "printi" => printed += &stack.pop()?.to_string(),
                    "fetch" => stack.pop().map(|address| stack.push(*heap.get(&address).unwrap_or(&0)))?,
                    "jz" => return Some(stack.pop()? == 0),
                    "jn" => return Some(stack.pop()? < 0),
                    ":" => {}
                    _ => match (mnemonic, stack.pop()?, stack.pop()?) {
                        ("swap", right, left) => stack.extend([right, left]),
                        ("store", value, address) => drop(heap.insert(address, value)),
                        ("add", right, left) => stack.push(left.checked_add(right)?),
                        ("sub", right, left) => stack.push(left.checked_sub(right)?),
                        ("mul", right, left) => stack.push(left.checked_mul(right)?),
                        ("div", right, left) => stack.push(left.checked_div(right)?),
                        (_, right, left) => stack.push(i128::from(left).checked_rem(right.into())? as i64),
                    },
                }
                Some(false)
            };
            at = match step() {
                None => return (printed, Some(at + 1)),
                Some(false) => at + 1,
                Some(true) => self.instructions.iter().position(|&other| other == (":", operand)).expect("a label"),
            };
        }
        (printed, None)
    }
}

/// Writes the instructions in one of the many ways that mean the same.
fn write(instructions: &[(&str, Option<i64>)], random: &mut Gen) -> String {
    let mut source = String::new();
    for &(mnemonic, operand) in instructions {
        let name = pick(random, &[mnemonic.into(), mnemonic.to_uppercase()]);
        let tokens = match operand {
            Some(label) if mnemonic == ":" => vec![format!(".é{label}:")],
            Some(label) if is_jump(mnemonic) => vec![name, format!(".é{label}")],
            Some(number) => {
                let hex = format!("{}{:#x}", if number < 0 { "-" } else { "" }, number.unsigned_abs());
                vec![name, pick(random, &[number.to_string(), hex])]
            }
            None => vec![name],
        };
        for token in tokens {
            let at = source.len();
            let wrap = !token.ends_with(':') && below(random, 10) == 0;
            source += &if wrap { format!("macro a{at}[{token}]MACRO b{at} [ a{at} ]b{at}") } else { token };
            source += pick(random, &[" ", " ", "\n", "\n\t", "\r\n", "\r", ";x\n", " // /*\n", "/* *\n**/"]);
        }
    }
    source
}
