//! The `[slots]` section: what each operand may be and where it goes.

use std::collections::HashMap;

use crate::Result;
use crate::text::{Text, number};
use crate::words::{BUILT_IN, Words};

const RULES: [&str; 5] = ["Any", "Bits", "Field", "Is", "Same"];
const RANGES: [&str; 4] = ["count", "unsigned", "signed", "either"];
const ORIGINS: [&str; 4] = ["address", "distance", "word", "page"];
const PACKINGS: [&str; 8] =
    ["inverted", "up-down", "arm-immediate", "arm-address", "thumb-call", "bitmask32", "bitmask64", "pointer"];

pub struct Slot {
    pub name: String,
    pub description: String,
    /// Rust expressions.
    pub plain: String,
    pub shortcut: String,
    /// Its row in a packed set.
    pub cells: [u16; 18],
}

pub struct Slots<'a> {
    words: &'a Words,
    codes: Vec<&'a str>,
    declared: HashMap<String, Slot>,
    /// The slots that forms use, in the order of first use.
    pub used: Vec<Slot>,
    indexes: HashMap<String, u16>,
}

/// `up-down` becomes `UpDown`.
fn variant(word: &str) -> String {
    word.split('-').map(|part| part[..1].to_uppercase() + &part[1..]).collect()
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

    /// slot = name classes term* ('"' description '"')?
    fn parse(&self, line: &str) -> Result<Slot> {
        let (line, description) = line.split_once('"').unwrap_or((line, ""));
        let mut terms = line.split_whitespace();
        let (name, classes) = terms.next().zip(terms.next()).ok_or("a slot needs a name and classes")?;
        let list = classes.starts_with('{');
        let classes = self.words.mask(classes.trim_matches(['{', '}']).split('|'))?;

        let (mut rule, mut arg, mut known) = (None, 0u16, false);
        let (mut range, mut origin, mut packing) = (None, "value", "plain");
        let (mut runs, mut at, mut scale, mut bias) = (Vec::<(u8, u8)>::new(), 0u8, 1u32, 0u16);
        let (mut below, mut with) = (0u32, 0u32);
        while let Some(term) = terms.next() {
            let mut operand = || terms.next().ok_or(format!("`{term}` needs an operand"));
            match term {
                "bits" => rule = Some(variant(term)),
                "is" | "same" => (rule, arg) = (Some(variant(term)), number(operand()?)?),
                "own" => {
                    let code = operand()?;
                    let index = self.codes.iter().position(|&name| name == code);
                    rule = Some(format!("Own({})", index.ok_or(format!("no code is named `{code}`"))?));
                }
                "known" => known = true,
                _ if RANGES.contains(&term) => range = Some(term),
                _ if ORIGINS.contains(&term) => origin = term,
                _ if PACKINGS.contains(&term) => packing = term,
                _ if let Some(n) = term.strip_prefix("arg=") => arg = number(n)?,
                _ if let Some(n) = term.strip_prefix("below=") => below = number(n)?,
                _ if let Some(n) = term.strip_prefix("with=") => with = number(n)?,
                _ if let Some(n) = term.strip_prefix("bias=") => bias = number(n)?,
                _ if let Some(n) = term.strip_prefix('*') => scale = number(n)?,
                _ if let Some(n) = term.strip_prefix('@') => at = number(n)?,
                _ if let Some((lsb, width)) = term.split_once(':') => runs.push((number(lsb)?, number(width)?)),
                _ => return Err(format!("`{term}` is not a term of a slot")),
            }
        }
        if runs.len() > 2 || runs.iter().any(|&(lsb, width)| lsb.saturating_add(width) > 64) {
            return Err("a field has at most two runs, within 64 bits".into());
        }
        if !scale.is_power_of_two() {
            return Err("a scale is a power of 2".into());
        }
        runs.resize(2, (0, 0));

        let rule = rule.unwrap_or_else(|| if range.is_some() { "Field" } else { "Any" }.into());
        let (lsb, mut width) = (u32::from(at) * 8 + u32::from(runs[0].0), u32::from(runs[0].1));
        if packing == "arm-immediate" {
            width = 8;
        } else if packing == "up-down" {
            with |= 1 << 23 << (8 * at);
        } else if matches!(range, Some("signed")) && runs[1].1 == 0 {
            width = width.saturating_sub(1);
        }
        let simple = ["plain", "up-down", "arm-immediate"].contains(&packing) && ["value", "address"].contains(&origin);
        let fitting = if simple && lsb + width <= 32 { 1 << width.min(15) } else { 0 };
        let (least, count) = match rule.as_str() {
            _ if list => (0, 0),
            "Any" => (0, u32::MAX),
            "Is" => (arg, 1),
            "Same" => (0, 0),
            "Bits" if (bias, scale) != (0, 1) => (0, 0),
            "Bits" | "Field" => (bias, fitting),
            _ => (bias, fitting.min(below)),
        };
        // The largest number stands for a value that is not small, and is never covered.
        let count = count.min(u32::from(u16::MAX - least) / scale);
        let factor = if ["Any", "Is"].contains(&rule.as_str()) { 0 } else { 1u32.unbounded_shl(lsb) };
        let shortcut = format!(
            "Shortcut {{ least: {least}, count: {count}, scale: {}, factor: {factor:#x}, with: {with:#x} }}",
            scale.ilog2()
        );

        let place = |names: &[&str], name: &str| names.iter().position(|&other| other == name).map(|at| at as u16);
        let code = rule.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap_or(0u16);
        let [a, b, c, d] = [0, 16, 32, 48].map(|shift| (classes >> shift) as u16);
        #[rustfmt::skip]
        let cells = [
            a, b, c, d, list.into(), known.into(), place(&RULES, &rule).unwrap_or(RULES.len() as u16 + code), arg,
            at.into(), runs[0].0.into(), runs[0].1.into(), runs[1].0.into(), runs[1].1.into(), scale.ilog2() as u16,
            place(&RANGES, range.unwrap_or("count")).unwrap_or(0), place(&PACKINGS, packing).map_or(0, |at| at + 1),
            place(&ORIGINS, origin).map_or(0, |at| at + 1), bias,
        ];

        let [low, high] = [runs[0], runs[1]].map(|(lsb, width)| format!("Run {{ lsb: {lsb}, width: {width} }}"));
        let [range, packing, origin] = [range.unwrap_or("count"), packing, origin].map(variant);
        let plain = format!(
            "Slot {{ classes: {classes:#x}, list: {list}, known: {known}, rule: Rule::{rule}, arg: {arg}, \
             field: Field {{ at: {at}, low: {low}, high: {high}, scale: {}, range: Range::{range}, \
             packing: Packing::{packing}, origin: Origin::{origin}, bias: {bias} }} }}",
            scale.ilog2()
        );
        Ok(Slot { name: name.into(), description: description.trim_end_matches('"').into(), plain, shortcut, cells })
    }
}
