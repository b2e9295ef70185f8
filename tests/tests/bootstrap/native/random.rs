//! Random BAS for x86-64. It leans to the edges of each rule, so a good part of it is faulty.

use bas_tables::x86_64::{MANUAL, SET, class};
use bas_tables::{Class, Row, Rule, Slot};
use bas_tests::property::{pick, seeded};
use quickcheck::Gen;

use super::witness;
use crate::table;

/// The grammar. A capital letter stands for one of the choices of its rule, which `¦` divides; `I` is an instruction.
const RULES: &[(char, &str)] = &[
    ('P', "S¦S¦S¦S¦S¦S¦:N S¦%N S¦:N¦%N¦:N %N¦S # c¦S; I¦S . S¦:N .fn (S)¦.fn (\nS\n)¦\tS\r¦#1 c"),
    ('S', "I¦I¦I¦I¦J¦J¦D¦D¦D¦Z¦Z¦.const NK C¦.const; N C; N C¦G¦X"),
    ('J', "jmp V¦call V¦j|ne Y¦jmp.b Y¦j.b|l Y¦jmp.d Y¦loop Y¦jecxz Y¦lea rax, [V]¦mov.d [V], V¦mov rax, V¦push V"),
    ('D', ".b VLV¦.b2 V¦.b4 V¦.b4 VLV¦.b8 V¦.b8 V¦.b8 C¦.b QLQ¦.b;\n V;\n.¦.incbin \"blob\""),
    ('Z', ".skip $E¦.skip $130¦.skip V¦.align $F¦.align $F¦.align V"),
    ('G', ".section Q¦.section Q¦.section Q; H¦.section; Q; H; H"),
    ('H', "typeK ro¦type rw¦type wr¦type hd¦type vs¦type vs¦type io¦type op¦type ip¦alignK $F¦align $F¦align C"),
    ('X', ".export W¦.export WK QLW¦.import; WLWK Q¦.import QLW¦.extern QK W, W~Q¦.extern Q; Q W;\nQ W,\n."),
    ('W', ":N¦!N"),
    ('V', "T¦T¦T¦Y¦Y¦C¦TOT¦Y+T¦Y-T¦Y-Y¦Y+Y¦%.+Y¦%.+Y-T¦%.+Y+T¦T[B]¦%.+Y[B]¦Y-%.+Y¦%.-Y¦%.+Y-%.+Y¦Y+%.+Y"),
    ('T', "U¦U¦$E¦$E¦!N¦^N¦Y¦%."),
    ('Y', ":N¦:N¦%>N¦%<N¦@N"),
    ('C', "U¦UOU¦UOU¦UO$E¦$EO$E¦!NOU¦U[B]¦UO^N"),
    ('O', "+¦-¦*¦/¦<¦>¦|>¦&¦|¦^¦ + ¦ - "),
    ('B', "7-0¦15-8¦31-0¦63-0¦64-0¦64-1¦64-64¦0-0¦3-4¦65-1"),
    ('U', "$M¦$M¦$M¦$-M¦$-M¦$+M"),
    (
        'M',
        "E¦E¦E¦127¦128¦129¦255¦256¦x7fff¦x8000¦xFF80¦xffff¦X10000¦x7fffffff¦x80000000¦x80000001¦xffffff80¦xffffffff¦\
         x100000000¦x7fffffffffffffff¦x8000000000000000¦xffffffff80000000¦xffffffffffffff80¦xffffffffffffffff¦\
         x10000000000000000¦18446744073709551615¦b101¦d77¦x123456789abcdef",
    ),
    ('E', "0¦1¦1¦2¦3¦4¦7¦8¦31¦63¦64¦65"),
    ('F', "1¦2¦4¦8¦16¦64¦4096"),
    ('N', "a¦b¦c¦d¦e¦start¦_1¦2"),
    ('Q', r#""code"¦"a"¦"b"¦"m"¦""¦"\x00\xfF\n\r\t\0\\\";#."¦"start""#),
    ('K', "¦¦,¦,\n"),
    ('L', ", ¦; ¦,\n¦;\n\n"),
    ('A', "R¦R¦R, V¦R, $E¦R, U¦R, R¦R, R*$F¦R, R*$F, U¦R*$F, V¦U¦V¦Y¦V, R¦rip, V¦eip, U¦R, #8¦\nR,\nR\n¦R*!N"),
    ('R', "rax¦rsp¦rbp¦r12¦r13¦r8¦rdi¦rbx¦rcx¦r15¦rsp¦rbp¦eax¦esp¦ebp¦r9d¦rip¦ax"),
];

pub struct Author {
    pub random: Gen,
    rules: Vec<(char, Vec<&'static str>)>,
    /// 0, 1, 2 and so on, to pick from.
    numbers: Vec<usize>,
    pub rows: Vec<(&'static str, Row)>,
    registers: Vec<(Class, u16, &'static str)>,
}

impl Author {
    pub fn new() -> Self {
        let register = |name: &'static str| SET.word(name.as_bytes()).map(|word| (word.class, word.number, name));
        let registers = MANUAL.words().filter_map(register).filter(|it| it.0.0 < class::M.0 && !it.2.contains("mm"));
        let named = |(_, rows): (_, Vec<Row>)| std::iter::repeat(MANUAL.mnemonic(rows[0])).zip(rows);
        Self {
            random: seeded(1),
            rules: RULES.iter().map(|(name, choices)| (*name, choices.split('¦').collect())).collect(),
            numbers: (0..1 << 16).collect(),
            rows: table::rows().into_iter().flat_map(named).collect(),
            registers: registers.collect(),
        }
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn below(&mut self, limit: usize) -> usize {
        pick(&mut self.random, &self.numbers[..limit])
    }

    /// Replaces each rule's name in `pattern`. The text of literals and strings is left alone.
    pub fn expand(&mut self, pattern: &str) -> String {
        let mut text = String::new();
        for letter in pattern.chars() {
            match self.rules.iter().find(|(name, _)| *name == letter) {
                Some((_, choices)) => match pick(&mut self.random, choices) {
                    choice if letter == 'Q' || (letter == 'M' && choice != "E") => text += choice,
                    choice => text += &self.expand(choice),
                },
                None if letter == 'I' => {
                    let row = pick(&mut self.random, &self.rows);
                    text += &self.instruction(row, "V");
                }
                None => text.push(letter),
            }
        }
        text
    }

    /// An instruction that is likely to fit `row`, with its values made from the pattern `value`.
    pub fn instruction(&mut self, (name, row): (&str, Row), value: &str) -> String {
        let mut mnemonic = name.to_owned();
        if self.one_in(8) && !name.contains('.') {
            mnemonic.insert(self.below(name.len()), pick(&mut self.random, &['.', '|']));
        }
        let operands: Vec<_> = table::slots(row).map(|slot| self.operand(slot, value, &mut mnemonic)).collect();
        if self.one_in(8) {
            mnemonic += pick(&mut self.random, &[".lock", ".lock", ".rep", ".repne", ".repz", ".b", ".d", ".q", ".y"]);
        }
        if self.one_in(16) {
            mnemonic.make_ascii_uppercase();
        }
        format!("{mnemonic} {}", operands.join(", "))
    }

    fn operand(&mut self, slot: &Slot, value: &str, mnemonic: &mut String) -> String {
        let sizes =
            [(class::M8, ".b"), (class::M16, ".w"), (class::M32, ".d"), (class::M64, ".q"), (class::M128, ".x")];
        let is_stray = self.one_in(24);
        let suits = |it: &&(Class, u16, _)| slot.takes(it.0) && (slot.rule != Rule::Is || it.1 == slot.arg);
        let registers: Vec<_> = self.registers.iter().filter(|it| is_stray || suits(it)).map(|it| it.2).collect();
        if slot.takes(class::M) && (registers.is_empty() || self.one_in(2)) {
            let size = sizes.iter().find(|it| slot.takes(it.0)).filter(|_| !self.one_in(4));
            *mnemonic += size.map_or("", |it| it.1);
            let segment =
                if self.one_in(6) { pick(&mut self.random, &["es", "cs", "ss", "ds", "fs", "gs"]) } else { "" };
            let terms = pick(&mut self.random, &self.rules.iter().find(|it| it.0 == 'A').expect("a rule").1);
            let comma = if segment.is_empty() { "" } else { ", " };
            format!("[{segment}{comma}{}]", self.expand(&terms.replace('V', value)))
        } else if registers.is_empty() {
            self.expand(value)
        } else {
            pick(&mut self.random, &registers).into()
        }
    }

    /// The pieces of a source that the Rust assembler takes, and then those that it had to lose for that.
    pub fn program(&mut self, length: usize) -> (Vec<String>, Vec<String>) {
        let heads = ["", "", ".triple arch \"x86_64\"; osK Q; abi Q", ".triple; abi Q", ".attr H", ".attr", "\u{FEFF}"];
        let head = pick(&mut self.random, &heads);
        let patterns = [head, ".const N C", ".const N $F", ".import; :N, !N", ".import; W"];
        let patterns = patterns.into_iter().chain(std::iter::repeat_n("P", length)).chain([":N", "%N"].repeat(8));
        sift(patterns.map(|pattern| self.expand(pattern) + "\n").collect())
    }
}

/// Divides pieces of text into those that make a sound source together, and the rest.
pub fn sift(mut sound: Vec<String>) -> (Vec<String>, Vec<String>) {
    let mut faulty = Vec::new();
    while let Err(errors) = witness(sound.concat().as_bytes()) {
        let (mut line, before) = (1, faulty.len());
        faulty.extend(sound.extract_if(.., |piece| {
            let first = line;
            line += piece.matches('\n').count() as u32;
            errors.iter().any(|error| (first..line).contains(&error.span.line))
        }));
        if faulty.len() == before {
            faulty.extend(sound.pop());
        }
    }
    (sound, faulty)
}
