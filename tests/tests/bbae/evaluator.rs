//! Interprets BBAE text by the rules of the language. It shares nothing with the compiler, and trusts its input.

use std::collections::HashMap;

/// A value is its bytes. Only literals need their type, and they carry it.
type Value = Vec<u8>;

type Line<'t> = Vec<&'t str>;

/// Functions have addresses from here on, and data below.
const CODE: u64 = 1 << 40;

pub struct Machine<'t> {
    symbols: HashMap<&'t str, u64>,
    memory: Vec<u8>,
    /// What the program has written with the `write` system call.
    output: Vec<u8>,
}

/// The tokens of a line, with an aggregate as one.
fn tokens(line: &str) -> Line<'_> {
    let (mut tokens, mut rest) = (Vec::new(), line.trim());
    while !rest.is_empty() && !rest.starts_with(['#', '!']) {
        let end = if rest.starts_with('{') { rest.find('}').map(|end| end + 1) } else { rest.find(' ') };
        let (token, after) = rest.split_at(end.unwrap_or(rest.len()));
        tokens.push(token);
        rest = after.trim_start();
    }
    tokens
}

/// The bytes in a type, or in a stack slot of a given size.
pub fn size(ty: &str) -> usize {
    let span = |word: &str| word.strip_prefix(['i', 'f'])?.strip_prefix('.')?.parse::<usize>().ok();
    match ty.as_bytes()[0] {
        b'{' => ty.split(' ').filter_map(span).sum(),
        b'i' | b'f' => ty[1..].parse::<usize>().expect("a width") / 8,
        _ => ty.parse().expect("a size"),
    }
}

fn integer(number: i128, size: usize) -> Value {
    number.to_le_bytes()[..size].to_vec()
}

fn unsigned(value: &[u8]) -> i128 {
    value.iter().rev().fold(0, |number, &byte| number << 8 | i128::from(byte))
}

fn signed(value: &[u8]) -> i128 {
    let spare = 128 - 8 * value.len();
    unsigned(value) << spare >> spare
}

fn real(value: &[u8]) -> f64 {
    if value.len() == 4 {
        f32::from_bits(unsigned(value) as u32).into()
    } else {
        f64::from_bits(unsigned(value) as u64)
    }
}

/// A double has so many more digits that rounding twice is exact for the operations on single floats.
fn float(number: f64, size: usize) -> Value {
    if size == 4 { (number as f32).to_le_bytes().to_vec() } else { number.to_le_bytes().to_vec() }
}

fn literal(text: &str) -> Value {
    let (digits, ty) = text.split_at(text.rfind(['i', 'f']).unwrap_or(text.len()));
    match ty {
        "f32" => digits.parse::<f32>().expect("a float").to_le_bytes().to_vec(),
        "f64" => digits.parse::<f64>().expect("a float").to_le_bytes().to_vec(),
        _ => integer(digits.parse().expect("an integer"), if ty.is_empty() { 8 } else { size(ty) }),
    }
}

fn relation<T: PartialOrd>(name: &str, a: T, b: T) -> Value {
    let holds = match name {
        "eq" => a == b,
        "ne" => a != b,
        "g" => a > b,
        "ge" => a >= b,
        "l" => a < b,
        _ => a <= b,
    };
    vec![holds.into()]
}

fn unary(operation: &str, a: &[u8]) -> Value {
    match operation {
        "mov" | "freeze" => a.to_vec(),
        "bnot" => integer(!unsigned(a), a.len()),
        "neg" => integer(-unsigned(a), a.len()),
        "not" => relation("eq", unsigned(a), 0),
        "bool" => relation("ne", unsigned(a), 0),
        "fneg" => float(-real(a), a.len()),
        "fbool" => relation("ne", real(a), 0.0),
        "fnan" => vec![real(a).is_nan().into()],
        "f32_to_f64" => float(real(a), 8),
        "f64_to_f32" => float(real(a), 4),
        _ => panic!("no rule for {operation}"),
    }
}

fn binary(operation: &str, a: &[u8], b: &[u8]) -> Value {
    let (size, (x, y)) = (a.len(), (unsigned(a), unsigned(b)));
    let number = match operation.trim_end_matches("_unsafe") {
        "add" => x + y,
        "sub" => x - y,
        "mul" | "imul" => x.wrapping_mul(y),
        "and" => x & y,
        "or" => x | y,
        "xor" => x ^ y,
        "div" => x.checked_div(y).unwrap_or(1),
        "idiv" => signed(a).checked_div(signed(b)).unwrap_or(1),
        "rem" => x.checked_rem(y).unwrap_or(0),
        "irem" => signed(a).checked_rem(signed(b)).unwrap_or(0),
        "shl" => x << y.min(64),
        "shr" => x >> y.min(64),
        "sar" => signed(a) >> y.min(64),
        "addf" => return float(real(a) + real(b), size),
        "subf" => return float(real(a) - real(b), size),
        "mulf" => return float(real(a) * real(b), size),
        "divf" => return float(real(a) / real(b), size),
        "remf" => return float(real(a) % real(b), size),
        _ => {
            return match operation.split_once('_') {
                Some(("cmp", name)) => relation(name, x, y),
                Some(("icmp", name)) => relation(name, signed(a), signed(b)),
                Some(("fcmp", name)) => relation(name, real(a), real(b)),
                _ => panic!("no rule for {operation}"),
            };
        }
    };
    integer(number, size)
}

fn convert(operation: &str, size: usize, a: &[u8]) -> Value {
    let from_integer =
        |number: i128| if size == 4 { (number as f32).to_le_bytes().to_vec() } else { float(number as f64, 8) };
    let half = || 1i128 << (8 * size - 1);
    match operation {
        "bitcast" => a.to_vec(),
        "trim" | "zext" => integer(unsigned(a), size),
        "sext" => integer(signed(a), size),
        "float_to_sint" => integer((real(a) as i128).clamp(-half(), half() - 1), size),
        "float_to_uint" => integer((real(a) as i128).clamp(0, 2 * half() - 1), size),
        "sint_to_float" => from_integer(signed(a)),
        _ => from_integer(unsigned(a)),
    }
}

/// What a program writes.
pub fn evaluate(text: &str) -> Vec<u8> {
    let lines: Vec<_> = text.lines().map(tokens).filter(|line| !line.is_empty()).collect();
    let mut machine = Machine { symbols: HashMap::new(), memory: Vec::new(), output: Vec::new() };
    for (at, line) in lines.iter().enumerate() {
        let (name, address) = match line[..] {
            ["func", name, ..] => (name, CODE + at as u64),
            ["global", ty, name] => (name, machine.allocate(size(ty))),
            _ => continue,
        };
        machine.symbols.insert(name, address);
    }
    machine.call(&lines, machine.symbols["main"], Vec::new());
    machine.output
}

impl<'t> Machine<'t> {
    fn allocate(&mut self, size: usize) -> u64 {
        self.memory.resize(self.memory.len() + size, 0);
        (self.memory.len() - size) as u64
    }

    fn at(&mut self, pointer: &[u8], size: usize) -> &mut [u8] {
        &mut self.memory[unsigned(pointer) as usize..][..size]
    }

    fn call(&mut self, lines: &[Line<'t>], function: u64, arguments: Vec<Value>) -> Value {
        let (start, stack) = ((function - CODE) as usize, self.memory.len());
        let (mut at, mut arguments, mut values) = (start, arguments.into_iter(), HashMap::<&str, Value>::new());
        loop {
            at += 1;
            let get = |token: &&str| values.get(token).cloned().unwrap_or_else(|| literal(token));
            let all = |tokens: &[&str]| tokens.iter().map(get).collect::<Vec<_>>();
            let defined = match &lines[at][..] {
                ["arg", name, _] => vec![(*name, arguments.next().expect("an argument"))],
                ["stack_slot", name, ty] => vec![(*name, integer(self.allocate(size(ty)).into(), 8))],
                [name, "=", operation, operands @ ..] => vec![(*name, self.operate(lines, operation, operands, &get))],
                ["bytes_clobber" | "asm_clobber", rest @ ..] => self.inline(rest, &get),
                ["return", value @ ..] => {
                    self.memory.truncate(stack);
                    return value.first().map(get).unwrap_or_default();
                }
                [first @ ("goto" | "if"), rest @ ..] => {
                    let taken = match rest {
                        _ if *first == "goto" => Some(rest),
                        [condition, _, sides @ ..] => {
                            sides.split(|&token| token == "else").nth(usize::from(unsigned(&get(condition)) == 0))
                        }
                        _ => None,
                    };
                    if let Some([label, passed @ ..]) = taken {
                        arguments = all(passed).into_iter();
                        at = (start..).find(|&at| lines[at] == ["block", label]).expect("the block");
                    }
                    continue;
                }
                [instruction, operands @ ..] => {
                    self.execute(lines, instruction, all(operands));
                    continue;
                }
                [] => continue,
            };
            values.extend(defined);
        }
    }

    fn execute(&mut self, lines: &[Line<'t>], instruction: &str, operands: Vec<Value>) {
        match (instruction, &operands[..]) {
            ("store", [to, value]) => self.at(to, value.len()).copy_from_slice(value),
            ("memcpy" | "memmove", [to, from, count]) => {
                let bytes = self.at(from, unsigned(count) as usize).to_vec();
                self.at(to, bytes.len()).copy_from_slice(&bytes);
            }
            ("call", [function, arguments @ ..]) => _ = self.call(lines, unsigned(function) as u64, arguments.to_vec()),
            _ => panic!("no rule for {instruction}"),
        }
    }

    fn operate(
        &mut self,
        lines: &[Line<'t>],
        operation: &str,
        operands: &[&str],
        get: &dyn Fn(&&str) -> Value,
    ) -> Value {
        match (operation, operands) {
            ("symbol_lookup_unsized", [name]) => integer(self.symbols[name].into(), 8),
            ("load", [ty, pointer]) => self.at(&get(pointer), size(ty)).to_vec(),
            ("ternary", [condition, a, b]) => get(if unsigned(&get(condition)) != 0 { a } else { b }),
            ("build", [_, parts @ ..]) => parts.iter().flat_map(get).collect(),
            ("extract", [ty, offset, whole]) => get(whole)[size(offset)..][..size(ty)].to_vec(),
            ("inject", [part, offset, whole]) => {
                let (part, mut whole) = (get(part), get(whole));
                whole[size(offset)..][..part.len()].copy_from_slice(&part);
                whole
            }
            ("call_eval", [_, function, arguments @ ..]) => {
                self.call(lines, unsigned(&get(function)) as u64, arguments.iter().map(get).collect())
            }
            (_, [ty, a]) if ty.starts_with(['i', 'f', '{']) => convert(operation, size(ty), &get(a)),
            (_, [a, b]) => binary(operation, &get(a), &get(b)),
            _ => unary(operation, &get(&operands[0])),
        }
    }

    /// Knows two kinds of code: a `write`, and code that leaves its inputs as they are.
    fn inline(&mut self, tokens: &[&'t str], get: &dyn Fn(&&str) -> Value) -> Vec<(&'t str, Value)> {
        let parts: Vec<_> = tokens.split(|&token| token == "<-").collect();
        let input = |register: &str| parts[2].chunks(2).find(|pair| pair[1] == register).map(|pair| get(&pair[0]));
        if let (["syscall"], Some(start), Some(count)) = (parts[1], input("6"), input("2")) {
            let bytes = self.at(&start, unsigned(&count) as usize).to_vec();
            self.output.extend(bytes);
        }
        parts[0].chunks(2).filter_map(|pair| Some((pair[0], input(pair[1])?))).collect()
    }
}
