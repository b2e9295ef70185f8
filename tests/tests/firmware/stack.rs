//! The most stack that an image can use, from its machine code: the frames along its deepest chain of calls, with an
//! interrupt on top.
//!
//! A call through a pointer counts as a call to every function whose address is taken and that the layers allow.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use bas_tests::sandbox;

/// What the CPU pushes on an interrupt, with the word that aligns it. The handlers do not interrupt one another.
const INTERRUPT: u32 = 36;

/// Parts of the names of functions, and their layers. The first that matches counts, and the rest are in layer 3.
const LAYERS: [(&str, u8); 11] = [
    ("::Output>", 0),
    ("::Observer>", 0),
    ("bas_firmware::link::", 0),
    ("::Parse>", 4),
    ("bas_core::assembler::", 5),
    ("bas_core::dialect::", 3),
    ("bas_core::encode::", 2),
    ("bas_core::emit::", 1),
    ("bas_core::object::", 1),
    ("bas_firmware::", 0),
    ("bas_microbit::", 0),
];

/// How many calls through pointers a chain may have within one dialect or encoder.
const CALLBACKS: u8 = 2;

#[derive(Default)]
struct Function {
    name: String,
    frame: u32,
    calls: BTreeSet<u32>,
    calls_a_pointer: bool,
}

impl Function {
    fn layer(&self) -> u8 {
        LAYERS.iter().find(|(part, _)| self.name.contains(part)).map_or(3, |&(_, layer)| layer)
    }

    /// Its dialect or encoder.
    fn home(&self) -> Option<&str> {
        let (_, path) = self.name.split_once("::dialect::").or(self.name.split_once("::encode::"))?;
        path.split("::").next()
    }

    /// Whether a pointer that it calls may be to `other`, in a lower layer or as a callback, and then how many more
    /// callbacks there may be.
    fn may_reach(&self, other: &Self, callbacks: u8) -> Option<u8> {
        match other.layer().cmp(&self.layer()) {
            _ if !self.calls_a_pointer => None,
            Ordering::Less => Some(callbacks),
            Ordering::Equal if self.layer() > 1 && self.home().zip(other.home()).is_none_or(|(a, b)| a == b) => {
                callbacks.checked_sub(1)
            }
            _ => None,
        }
    }
}

/// The frames of a chain of calls, outermost first.
pub type Chain = Vec<(u32, String)>;

pub fn depth(chain: &Chain) -> u32 {
    chain.iter().map(|(frame, _)| frame).sum()
}

#[derive(Default)]
struct Image {
    functions: BTreeMap<u32, Function>,
    /// The functions whose addresses are in tables, or are passed around.
    pointed_at: BTreeSet<u32>,
    handlers: BTreeSet<u32>,
}

fn hex(text: &str) -> Option<u32> {
    u32::from_str_radix(text.trim().trim_start_matches("0x").trim_end_matches(':'), 16).ok()
}

/// A line of the listing: its address, mnemonic, operands and comment.
fn instruction(line: &str) -> Option<(u32, [&str; 3])> {
    let mut columns = line.split('\t');
    Some((hex(columns.next()?)?, [(); 3].map(|()| columns.next().unwrap_or_default())))
}

impl Image {
    fn read(listing: &str, relocations: &str) -> Self {
        let (mut image, mut pointers) = (Self::default(), BTreeMap::new());
        for table in relocations.split("Relocation section '") {
            for line in table.lines() {
                let [place, _, "R_ARM_ABS32", target, ..] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                    continue;
                };
                // The address of Thumb code is odd.
                let Some(function) = hex(target).filter(|target| target % 2 == 1).map(|it| it - 1) else { continue };
                match table.split('\'').next() {
                    Some(".rel.vector_table") => _ = image.handlers.insert(function),
                    Some(".rel.text") => _ = pointers.insert(hex(place).expect("a place"), function),
                    Some(".rel.rodata") => _ = image.pointed_at.insert(function),
                    _ => {}
                }
            }
        }
        listing.split("\n\n").for_each(|text| _ = image.read_function(text, &pointers));
        image.pointed_at.retain(|address| image.functions.contains_key(address));
        image
    }

    /// `pointers` gives the function that each place among the constants points at.
    fn read_function(&mut self, text: &str, pointers: &BTreeMap<u32, u32>) -> Option<()> {
        let (start, name) = text.lines().next()?.strip_suffix(">:")?.split_once(" <")?;
        let (start, lines) = (hex(start)?, text.lines().filter_map(instruction).collect::<BTreeMap<_, _>>());
        let mut function = Function { name: name.into(), ..Function::default() };
        // The place of the constant that each register holds.
        let mut held = BTreeMap::new();
        for &[mnemonic, operands, comment] in lines.values() {
            let (first, rest) = operands.split_once(", ").unwrap_or((operands, ""));
            match (mnemonic, first) {
                ("push", _) => function.frame += 4 * operands.split(',').count() as u32,
                ("sub", "sp") => function.frame += rest[1..].parse::<u32>().expect("a size"),
                ("add", "sp") if !rest.starts_with('#') => {
                    let step = hex(lines[&held[rest]][1]).expect("a constant").cast_signed();
                    function.frame += step.min(0).unsigned_abs();
                }
                ("mov", "sp") => panic!("the frame of {name} has no fixed size"),
                ("bx", "lr") => {}
                ("blx" | "bx", _) => match held.get(first).and_then(|place| pointers.get(place)) {
                    Some(&target) => _ = function.calls.insert(target),
                    None => function.calls_a_pointer = true,
                },
                ("ldr", _) if rest.starts_with("[pc") => {
                    let place = hex(comment.split(['(', ' ']).nth(2)?).expect("the place of a constant");
                    held.insert(first, place);
                }
                ("bl" | "b.n", _) if let Some((target, _)) = operands.split_once(" <") => {
                    let is_call = |target: &u32| !lines.contains_key(target) || (*target == start && mnemonic == "bl");
                    function.calls.extend(hex(target).filter(is_call));
                }
                _ => _ = held.remove(first),
            }
        }
        let loaded: BTreeSet<u32> = lines.keys().filter_map(|place| pointers.get(place).copied()).collect();
        self.pointed_at.extend(loaded.difference(&function.calls));
        // An address may have been called after a detour through the stack.
        function.calls.extend(loaded);
        self.functions.insert(start, function);
        Some(())
    }

    /// The deepest chain from `address`. In `known`, a function that is being searched has none yet.
    fn deepest(&self, address: u32, callbacks: u8, known: &mut BTreeMap<(u32, u8), Option<Chain>>) -> Chain {
        let (&address, function) = self.functions.range(..=address).next_back().expect("a function");
        // That runs only on top of a user's routine, and no assembler is beneath one.
        if function.name.ends_with("::cortex_m0::stop") {
            return Chain::new();
        }
        if let Some(chain) = known.get(&(address, callbacks)) {
            return chain.clone().unwrap_or_else(|| panic!("{} may recurse", function.name));
        }
        known.insert((address, callbacks), None);
        let direct = function.calls.iter().map(|&callee| (callee, callbacks));
        let indirect =
            self.pointed_at.iter().filter_map(|it| Some((*it, function.may_reach(&self.functions[it], callbacks)?)));
        let chains = direct.chain(indirect).map(|(callee, callbacks)| self.deepest(callee, callbacks, known));
        let mut chain = chains.max_by_key(depth).unwrap_or_default();
        chain.insert(0, (function.frame, function.name.clone()));
        known.insert((address, callbacks), Some(chain.clone()));
        chain
    }
}

/// The worst case of the ELF at `path`.
pub fn worst_case(path: &str) -> Chain {
    let [listing, relocations] = ["objdump -dC --no-show-raw-insn", "readelf -rW"]
        .map(|tool| sandbox!().run(&format!("arm-none-eabi-{tool} {path}")).text());
    let (image, mut known) = (Image::read(&listing, &relocations), BTreeMap::new());
    let mut chains: Vec<_> =
        image.handlers.iter().map(|&handler| image.deepest(handler, CALLBACKS, &mut known)).collect();
    chains.sort_by_key(depth);
    let [.., handler, main] = &chains[..] else { panic!("the image has no vector table") };
    [&main[..], &[(INTERRUPT, "an interrupt".into())], handler].concat()
}
