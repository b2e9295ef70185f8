//! One generated instruction, and its spelling.

use bas_tables::{Class, Row};

/// An operand, bracket or other mark.
#[derive(Clone, Debug)]
pub struct Operand {
    /// Its class.
    pub class: Class,
    /// Its spelling in BAS.
    pub text: String,
    /// The value, or the number of the word, lane, scale or first member.
    pub number: i128,
    /// Whether it is a distance from the instruction.
    pub relative: bool,
    /// The name of the slot that it was made for.
    pub slot: &'static str,
}

impl Operand {
    /// An operand with any spelling.
    pub fn new(class: Class, text: impl Into<String>, number: i128) -> Self {
        Self { class, text: text.into(), number, relative: false, slot: "" }
    }

    /// A literal, with a sign only if it is negative.
    pub fn value(number: i128) -> Self {
        Self::new(Class::VALUE, format!("${number}"), number)
    }

    /// A literal distance.
    pub fn distance(number: i128) -> Self {
        Self { relative: true, ..Self::new(Class::VALUE, format!("${number:+}"), number) }
    }

    /// As GNU as for Arm spells it: `#1` for `$1`, and `.+8` for a distance.
    pub fn arm(&self) -> String {
        self.text.replace('$', if self.relative { "." } else { "#" })
    }
}

/// An instruction.
#[derive(Clone, Debug)]
pub struct Instance {
    /// The row that it was made from.
    pub row: Row,
    /// Its mnemonic in BAS, with any modifiers and predicate.
    pub mnemonic: String,
    /// Its operands.
    pub operands: Vec<Operand>,
    /// Whether one of them was made not to fit the row.
    pub mutant: bool,
    pub(super) joins: u64,
}

impl Instance {
    /// The line in BAS.
    pub fn bas(&self) -> String {
        self.spell(&self.mnemonic, |operand| operand.text.clone())
    }

    /// The line with BAS's commas and blanks, but another mnemonic and another spelling of each operand.
    pub fn spell(&self, mnemonic: &str, mut spell: impl FnMut(&Operand) -> String) -> String {
        let mut line = mnemonic.to_owned();
        for (at, operand) in self.operands.iter().enumerate() {
            let before = at.checked_sub(1).map(|at| self.operands[at].class);
            let after = self.operands.get(at + 1).map(|next| next.class);
            line += match (before, operand.class) {
                (None, _) => " ",
                (_, Class::CLOSE | Class::BANG | Class::CARET | Class::LANE | Class::SCALE) => "",
                (_, Class::PLUS | Class::MINUS) if after == Some(Class::CLOSE) => "",
                (Some(Class::OPEN | Class::PLUS | Class::MINUS), _) => "",
                (Some(before), _) if self.joins & before.bit() != 0 => " ",
                _ => ", ",
            };
            line += &spell(operand);
        }
        line
    }
}
