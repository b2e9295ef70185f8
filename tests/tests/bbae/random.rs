//! Writes random programs that end, do nothing undefined, and print a digest of what they computed.

use std::fmt::Write;

use bas_tests::property::{below, pick};
use quickcheck::{Arbitrary, Gen};

use crate::evaluator::size;

type Type = &'static str;

const INTEGERS: [Type; 4] = ["i8", "i16", "i32", "i64"];
const FLOATS: [Type; 2] = ["f32", "f64"];
const AGGREGATES: [Type; 10] = [
    "{ align.1 i.3 }",
    "{ align.4 f.4 }",
    "{ align.4 i.4 f.4 }",
    "{ align.4 f.12 }",
    "{ align.8 f.8 i.8 }",
    "{ packed align.1 i.8 f.5 }",
    "{ align.16 i.16 }",
    "{ align.8 i.24 }",
    "{ align.32 f.64 }",
    "{ align.1 i.203 }",
];

/// The bytes of scratch memory. Any type fits at any offset below 256 times 8.
const HEAP: u64 = 4096;

/// Prints bytes.
pub const WRITE: &str = "func write !private
    arg start i64
    arg count i64
    asm_clobber written 0 lost_rcx 1 lost_r11 11 <- syscall <- 1 0 1 7 start 6 count 2
    return
endfunc
";

#[derive(Clone)]
pub struct Program(pub String);

impl std::fmt::Debug for Program {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

#[derive(Clone)]
struct Signature {
    arguments: Vec<Type>,
    result: Type,
}

/// What a function may contain. Leaving things out is what reaches the code for frameless functions and tight loops.
#[derive(Clone, Copy, Default)]
struct Style {
    calls: bool,
    aggregates: bool,
    inline: bool,
    /// The most statements in a block, and the most parameters.
    length: u64,
    width: u64,
}

struct Writer<'g> {
    random: &'g mut Gen,
    text: String,
    style: Style,
    functions: Vec<Signature>,
    slots: Vec<(String, Type)>,
    values: Vec<(String, Type)>,
    names: usize,
    /// How many more calls the function may make, which bounds the running time.
    calls: u32,
}

impl Arbitrary for Program {
    fn arbitrary(random: &mut Gen) -> Self {
        let (text, functions, slots, values, style) = Default::default();
        let mut writer = Writer { random, text, style, functions, slots, values, names: 0, calls: 0 };
        let mut parts = vec![format!("global i64 digest\nglobal {{ align.8 i.{HEAP} }} heap !private\n{WRITE}")];
        for _ in 0..4 {
            writer.function();
            parts.push(std::mem::take(&mut writer.text));
        }
        writer.main();
        parts.push(writer.text);
        // Symbols are then used both before and after their definitions.
        let turn = below(random, parts.len() as u64);
        parts.rotate_left(turn as usize);
        Self(parts.concat())
    }
}

impl Writer<'_> {
    fn below(&mut self, limit: u64) -> u64 {
        if limit > 64 { below(self.random, limit) } else { pick(self.random, &Vec::from_iter(0..limit)) }
    }

    fn one_in(&mut self, odds: u64) -> bool {
        self.below(odds) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        pick(self.random, choices)
    }

    fn line(&mut self, line: impl AsRef<str>) {
        writeln!(self.text, "    {}", line.as_ref()).expect("a string takes anything");
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    /// Defines a value that later statements do not pick, such as a pointer.
    fn private(&mut self, operation: String) -> String {
        let name = self.name();
        self.line(format!("{name} = {operation}"));
        name
    }

    fn define(&mut self, ty: Type, operation: String) -> String {
        let name = self.private(operation);
        self.values.push((name.clone(), ty));
        name
    }

    fn scalar(&mut self) -> Type {
        self.pick(&["i8", "i16", "i32", "i32", "i64", "i64", "f32", "f64"])
    }

    fn ty(&mut self) -> Type {
        if self.style.aggregates && self.one_in(4) { self.pick(&AGGREGATES) } else { self.scalar() }
    }

    fn types(&mut self) -> Vec<Type> {
        (0..self.below(self.style.width + 1)).map(|_| self.ty()).collect()
    }

    fn literal(&mut self, ty: Type) -> String {
        let (bits, any) = (8 * size(ty) as u64, below(self.random, u64::MAX));
        let near_power = (1u64 << self.below(64)).wrapping_add(self.below(3)).wrapping_sub(1);
        let (small, top) = (self.below(11), 1 << (bits - 1));
        let number =
            self.pick(&[any, any >> 40, near_power, near_power, small, small, small.wrapping_neg(), top, bits]);
        if INTEGERS.contains(&ty) {
            return format!("{}{ty}", (number << (64 - bits)) as i64 >> (64 - bits));
        }
        let wild = if ty == "f32" { f32::from_bits(any as u32).into() } else { f64::from_bits(any) };
        let (whole, fraction) = (number as i64 as f64, number as i16 as f64 / 8.0);
        let number =
            self.pick(&[whole, number as f64, fraction, fraction, -0.0, if wild.is_finite() { wild } else { 0.0 }]);
        format!("{number:e}{ty}")
    }

    /// A value of this type, more often a recent one.
    fn value(&mut self, ty: Type) -> String {
        let known: Vec<_> = self.values.iter().filter(|value| value.1 == ty).map(|value| value.0.clone()).collect();
        match known.last() {
            Some(last) if self.one_in(3) => last.clone(),
            Some(_) if !self.one_in(6) => self.pick(&known),
            _ if AGGREGATES.contains(&ty) => self.load(ty),
            _ => self.literal(ty),
        }
    }

    fn values(&mut self, types: &[Type]) -> String {
        types.iter().map(|ty| self.value(ty)).collect::<Vec<_>>().join(" ")
    }

    /// A value whose bits are fixed by the language, which those of a NaN are not.
    fn definite(&mut self, value: String, ty: Type) -> String {
        if !FLOATS.contains(&ty) {
            return value;
        }
        let is_nan = self.private(format!("fnan {value}"));
        self.private(format!("ternary {is_nan} 7.0{ty} {value}"))
    }

    fn bits(&mut self, ty: Type) -> String {
        let value = self.value(ty);
        self.definite(value, ty)
    }

    /// A pointer into the scratch memory, in one of the shapes that an address can take.
    fn pointer(&mut self) -> String {
        let mut pointer = self.private("symbol_lookup_unsized heap".into());
        for step in [self.below(3), 3 + self.below(2), self.below(3)] {
            let offset = match step {
                1 => self.below(64).to_string(),
                3 => {
                    let (byte, scale) =
                        (self.value("i8"), self.pick(&["mul # 1", "shl # 1", "mul 4 #", "shl # 3", "mul # 5"]));
                    let index = self.private(format!("zext i64 {byte}"));
                    self.private(scale.replace('#', &index))
                }
                _ => continue,
            };
            let sum = self.pick(&[format!("add {pointer} {offset}"), format!("add {offset} {pointer}")]);
            pointer = self.private(sum);
        }
        pointer
    }

    fn load(&mut self, ty: Type) -> String {
        let pointer = self.pointer();
        self.define(ty, format!("load {ty} {pointer}"))
    }

    /// Mixes a value into the digest.
    fn observe(&mut self, value: String, ty: Type) {
        let value = self.definite(value, ty);
        let bits = match ty {
            "f32" | "f64" => self.private(format!("bitcast i{} {value}", &ty[1..])),
            _ if INTEGERS.contains(&ty) => value,
            _ => {
                let offset = self.below(size(ty) as u64 - 1);
                self.private(format!("extract i16 {offset} {value}"))
            }
        };
        let (wide, digest) =
            (self.private(format!("zext i64 {bits}")), self.private("symbol_lookup_unsized digest".into()));
        let old = self.private(format!("load i64 {digest}"));
        let sum = self.private(format!("add {wide} {old}"));
        let new = self.private(format!("mul {sum} 6364136223846793005"));
        self.line(format!("store {digest} {new}"));
    }

    fn statement(&mut self) {
        let (int, other, float, any) = (self.pick(&INTEGERS), self.pick(&INTEGERS), self.pick(&FLOATS), self.ty());
        let operate = |result: Type, names: &str, operands: &[Type]| (result, names.to_owned(), operands.to_vec());
        let (narrow, wide) = if size(int) < size(other) { (int, other) } else { (other, int) };
        let choices = [
            operate(int, "add,sub,mul,imul,and,or,xor", &[int, int]),
            operate(int, "add,sub,mul,and,xor", &[int, int]),
            operate(int, "div,idiv,rem,irem", &[int, int]),
            operate(int, "shl,shr,sar", &[int, int]),
            operate(int, "bnot,neg,mov,freeze", &[int]),
            operate("i8", "cmp_eq,cmp_ne,cmp_g,cmp_ge,cmp_l,cmp_le,icmp_g,icmp_ge,icmp_l,icmp_le", &[int, int]),
            operate("i8", "not,bool", &[int]),
            operate(
                float,
                if self.style.calls { "addf,subf,mulf,divf,remf" } else { "addf,subf,mulf,divf" },
                &[float, float],
            ),
            operate(float, "fneg", &[float]),
            operate("i8", "fcmp_eq,fcmp_ne,fcmp_g,fcmp_ge,fcmp_l,fcmp_le", &[float, float]),
            operate("i8", "fbool,fnan", &[float]),
            operate(narrow, "trim #", &[wide]),
            operate(wide, "zext #,sext #", &[narrow]),
            operate(int, "float_to_sint #,float_to_uint #", &[float]),
            operate(float, "sint_to_float #,uint_to_float #", &[int]),
            if float == "f32" {
                operate(float, "f64_to_f32", &["f64"])
            } else {
                operate(float, "f32_to_f64", &["f32"])
            },
            if float == "f32" { operate(float, "bitcast #", &["i32"]) } else { operate(float, "bitcast #", &["i64"]) },
            operate(any, "ternary", &[narrow, any, any]),
        ];
        match self.below(30) as usize {
            choice @ ..18 => {
                let (result, names, operands) = &choices[choice];
                let (name, operands) = (self.pick(&Vec::from_iter(names.split(','))), self.values(operands));
                self.define(result, format!("{} {operands}", name.replace('#', result)));
            }
            18 => {
                let (name, a, b) = (
                    self.pick(&["div", "idiv", "rem", "irem", "shl", "shr", "sar", "mul"]),
                    self.value(int),
                    self.literal(int),
                );
                self.define(int, format!("{name} {a} {b}"));
            }
            19 => self.unguarded(int),
            20 => _ = self.load(any),
            21 => {
                let (pointer, value) = (self.pointer(), self.bits(any));
                self.line(format!("store {pointer} {value}"));
            }
            22..26 if !self.slots.is_empty() => self.use_slot(),
            26 if self.style.aggregates => self.aggregate(),
            27 if self.style.calls => self.call_or_copy(),
            28 if self.style.inline => self.inline(),
            _ => {
                let (a, b, name) = (self.value(wide), self.load(wide), self.pick(&["add", "sub", "mul", "xor"]));
                self.values.pop();
                let operands = self.pick(&[format!("{a} {b}"), format!("{b} {a}")]);
                self.define(wide, format!("{name} {operands}"));
            }
        }
    }

    /// An operation with no guard, on operands that need none.
    fn unguarded(&mut self, ty: Type) {
        let (a, b) = (self.value(ty), self.value(ty));
        let name =
            self.pick(&["shr_unsafe", "sar_unsafe", "shl", "div_unsafe", "idiv_unsafe", "rem_unsafe", "irem_unsafe"]);
        let mut b = self.private(format!("and {b} {}{ty}", 8 * size(ty) - 1));
        if !name.starts_with('s') {
            b = self.private(format!("or {b} 1{ty}"));
        }
        self.define(ty, format!("{name} {a} {b}"));
    }

    fn use_slot(&mut self) {
        let (mut slot, ty) = self.pick(&self.slots.clone());
        if self.one_in(30) {
            slot = self.private(format!("ternary 1i8 {slot} {slot}"));
        }
        if self.one_in(2) {
            self.define(ty, format!("load {ty} {slot}"));
        } else {
            let value = self.value(ty);
            self.line(format!("store {slot} {value}"));
        }
    }

    fn aggregate(&mut self) {
        let (ty, part) =
            (self.pick(&AGGREGATES), self.pick(&["i8", "i32", "f32", "f64", AGGREGATES[0], AGGREGATES[3]]));
        let Some(room) = size(ty).checked_sub(size(part)) else { return };
        let (offset, value, whole) = (self.below(room as u64 + 1), self.bits(part), self.value(ty));
        match self.below(4) {
            0 => self.define(part, format!("extract {part} {offset} {whole}")),
            1 if room == 0 => self.define(ty, format!("bitcast {ty} {value}")),
            1 if room < 16 => {
                let rest = self.values(&vec!["i8"; room]);
                self.define(ty, format!("build {ty} {value} {rest}"))
            }
            _ => self.define(ty, format!("inject {value} {offset} {whole}")),
        };
    }

    fn call_or_copy(&mut self) {
        if self.calls > 0 && !self.functions.is_empty() {
            self.calls -= 1;
            let index = self.below(self.functions.len() as u64);
            self.call(index as usize);
            return;
        }
        let (to, from, limit) = (self.pointer(), self.pointer(), self.pick(&[20, 70, 1500]));
        let count = self.below(limit);
        if count < 300 && self.one_in(2) {
            let heap = self.private("symbol_lookup_unsized heap".into());
            let apart = self.private(format!("add {heap} 3000"));
            self.line(format!("memcpy {to} {apart} {count}"));
        } else {
            self.line(format!("memmove {to} {from} {count}"));
        }
    }

    fn call(&mut self, index: usize) -> (String, Type) {
        let Signature { arguments, result } = self.functions[index].clone();
        let mut function = self.private(format!("symbol_lookup_unsized func{index}"));
        if self.one_in(3) {
            function = self.private(format!("ternary 1i8 {function} {function}"));
        }
        let arguments = self.values(&arguments);
        (self.define(result, format!("call_eval {result} {function} {arguments}")), result)
    }

    /// Passes values through registers, and wrecks one more.
    fn inline(&mut self) {
        let (mut outputs, mut inputs, mut results) = (String::new(), String::new(), Vec::new());
        let (wrecked, code) =
            self.pick(&[(0, "not rax"), (3, "not rbx"), (5, "not rbp"), (11, "not r11"), (12801, "xorps xmm1, xmm1")]);
        for register in (0..16).chain(12800..12816).filter(|&register| register != 4 && register != wrecked) {
            if self.one_in(5) {
                let ty = if register < 16 { "i64" } else { "f64" };
                let (name, value) = (self.name(), self.value(ty));
                outputs += &format!("{name} {register} ");
                inputs += &format!("{value} {register} ");
                results.push((name, ty));
            }
        }
        let lost = self.name();
        self.line(format!("asm_clobber {outputs}{lost} {wrecked} <- {code} <- {inputs}"));
        self.values.extend(results);
    }

    fn parameters(&mut self, types: &[Type]) {
        self.values.clear();
        for ty in types {
            let name = self.name();
            self.line(format!("arg {name} {ty}"));
            self.values.push((name, ty));
        }
    }

    /// The label and arguments of a jump. A block that goes to itself keeps many of its parameters.
    fn target(&mut self, from: usize, to: usize, blocks: &[Vec<Type>], fuel: &str) -> String {
        let mut text = format!("b{to} {fuel}");
        for (position, ty) in blocks[to].iter().enumerate() {
            let value = if from == to && self.one_in(2) { self.values[position].0.clone() } else { self.value(ty) };
            text += &format!(" {value}");
        }
        text
    }

    /// Every jump back burns fuel, so every loop ends.
    fn block(&mut self, index: usize, blocks: &[Vec<Type>], result: Type) {
        let later = |writer: &mut Self| index + 1 + writer.below((blocks.len() - index - 1) as u64) as usize;
        let fuel = if index == 0 { "3i32" } else { "rest" };
        for _ in 0..=self.below(3) {
            (0..self.below(self.style.length)).for_each(|_| self.statement());
            for _ in 0..self.below(self.style.length / 2 + 2) {
                if let Some((value, ty)) = (!self.values.is_empty()).then(|| self.pick(&self.values.clone())) {
                    self.observe(value, ty);
                }
            }
            if index > 0 && self.one_in(2) {
                let to = if self.one_in(3) { 1 + self.below(index as u64) as usize } else { index };
                let (more, target) = (self.private("icmp_g rest 0i32".into()), self.target(index, to, blocks, fuel));
                if index + 1 < blocks.len() && self.one_in(3) {
                    let (onward, done) =
                        (self.target(index, index + 1, blocks, fuel), self.private(format!("not {more}")));
                    let ways = [
                        format!("if {more} goto {target} else {onward}"),
                        format!("if {done} goto {onward} else {target}"),
                    ];
                    let line = self.pick(&ways);
                    return self.line(line);
                }
                self.line(format!("if {more} goto {target}"));
            } else if index + 1 < blocks.len() && self.one_in(2) {
                let (to, ty) = (later(self), self.pick(&["i8", "i8", "i64"]));
                let (condition, target) = (self.value(ty), self.target(index, to, blocks, fuel));
                self.line(format!("if {condition} goto {target}"));
            }
        }
        let line = if index + 1 == blocks.len() {
            for (slot, ty) in self.slots.clone() {
                let value = self.private(format!("load {ty} {slot}"));
                self.observe(value, ty);
            }
            format!("return {}", self.value(result))
        } else {
            let to = if self.one_in(4) { later(self) } else { index + 1 };
            format!("goto {}", self.target(index, to, blocks, fuel))
        };
        self.line(line);
    }

    fn function(&mut self) {
        let (calls, aggregates, inline) = (self.one_in(2), self.one_in(2), self.one_in(4));
        self.style =
            Style { calls, aggregates, inline, length: self.pick(&[2, 4, 10, 40]), width: self.pick(&[2, 6, 36]) };
        let signature = Signature { arguments: self.types(), result: self.ty() };
        self.line(format!("func func{} returns {}", self.functions.len(), signature.result));
        self.parameters(&signature.arguments);
        let slots = self.pick(&[0, 0, 1, 4, 14]);
        self.slots = (0..slots).map(|_| (self.name(), self.scalar())).collect();
        self.slots.clone().iter().for_each(|(slot, ty)| self.line(format!("stack_slot {slot} {ty}")));
        for (slot, ty) in self.slots.clone() {
            let value = self.value(ty);
            self.line(format!("store {slot} {value}"));
        }
        let blocks: Vec<_> = (0..=self.below(5)).map(|_| self.types()).collect();
        self.calls = 2;
        for (index, parameters) in blocks.iter().enumerate() {
            if index > 0 {
                self.line(format!("block b{index}\n    arg tank i32"));
                self.parameters(parameters);
                self.line("rest = sub tank 1i32");
            }
            self.block(index, &blocks, signature.result);
        }
        self.line("endfunc");
        self.functions.push(signature);
    }

    fn main(&mut self) {
        self.line("func main");
        self.values.clear();
        for _ in 0..40 {
            let (pointer, value) = (self.pointer(), self.literal("i64"));
            self.line(format!("store {pointer} {value}"));
        }
        self.line("print = symbol_lookup_unsized write\n    sum = symbol_lookup_unsized digest");
        for index in (0..self.functions.len()).chain(0..self.functions.len()) {
            let (result, ty) = self.call(index);
            self.observe(result, ty);
            self.line("call print sum 8");
        }
        self.line(format!("all = symbol_lookup_unsized heap\n    call print all {HEAP}\n    return\nendfunc"));
    }
}
