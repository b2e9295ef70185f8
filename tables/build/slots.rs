//! The `[slots]` section: the slots of a set, numbered as forms use them.

use std::collections::HashMap;

use crate::Result;
use crate::slot::Slot;
use crate::text::Text;
use crate::words::{BUILT_IN, Words};

pub struct Slots<'a> {
    words: &'a Words,
    codes: Vec<&'a str>,
    declared: HashMap<String, Slot>,
    /// The slots that forms use, in the order of first use.
    pub used: Vec<Slot>,
    indexes: HashMap<String, u16>,
}

impl<'a> Slots<'a> {
    pub fn read(text: &'a Text, words: &'a Words) -> Result<Self> {
        let codes = text.names("codes");
        let mut all = Self { words, codes, declared: HashMap::new(), used: Vec::new(), indexes: HashMap::new() };
        text.each("slots", |line| {
            let slot = all.parse(line)?;
            let earlier = all.declared.insert(slot.name.clone(), slot);
            earlier.map_or(Ok(()), |slot| Err(format!("the slot `{}` is defined twice", slot.name)))
        })?;
        Ok(all)
    }

    /// The index of the slot that a form's operand names: a declared one, or one for a word, number or bracket.
    pub fn index(&mut self, name: &str) -> Result<u16> {
        if let Some(&index) = self.indexes.get(name) {
            return Ok(index);
        }
        let slot = match (self.declared.remove(name), self.words.words.get(name), name.strip_prefix('$')) {
            (Some(slot), ..) => slot,
            (_, Some(&(class, number)), _) => {
                self.parse(&format!("{name} {} is {number} \"`{name}`\"", self.words.classes[usize::from(class)]))?
            }
            (_, _, Some(number)) => self.parse(&format!("{name} VALUE is {number} \"`{name}`\""))?,
            _ if BUILT_IN.contains(&name) => self.parse(&format!("{name} {name} \"`{name}`\""))?,
            _ => return Err(format!("no slot or word is named `{name}`")),
        };
        self.indexes.insert(name.into(), self.used.len() as u16);
        self.used.push(slot);
        self.index(name)
    }

    fn parse(&self, line: &str) -> Result<Slot> {
        Slot::parse(line, self.words, &self.codes)
    }
}
