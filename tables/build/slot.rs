//! One slot: what an operand may be and where it goes, as a table writes it and as each kind of set holds it.

use crate::Result;
use crate::text::number;
use crate::words::Words;

const RULES: [&str; 5] = ["Any", "Bits", "Field", "Is", "Same"];
const RANGES: [&str; 4] = ["count", "unsigned", "signed", "either"];
const ORIGINS: [&str; 4] = ["address", "distance", "word", "page"];
const PACKINGS: [&str; 8] =
    ["inverted", "up-down", "arm-immediate", "arm-address", "thumb-call", "bitmask32", "bitmask64", "pointer"];

#[derive(Default)]
pub struct Slot {
    pub name: String,
    pub description: String,
    classes: u64,
    list: bool,
    known: bool,
    /// As Rust spells it.
    rule: String,
    arg: u16,
    at: u8,
    /// The lowest bit and the width of each.
    runs: [(u8, u8); 2],
    /// As a power of 2.
    scale: u32,
    range: String,
    packing: String,
    origin: String,
    bias: u16,
    below: u32,
    with: u32,
}

/// `up-down` becomes `UpDown`.
fn variant(word: &str) -> String {
    word.split('-').map(|part| part[..1].to_uppercase() + &part[1..]).collect()
}

impl Slot {
    /// slot = name classes term* ('"' description '"')?
    pub fn parse(line: &str, words: &Words, codes: &[&str]) -> Result<Self> {
        let (line, description) = line.split_once('"').unwrap_or((line, ""));
        let mut terms = line.split_whitespace();
        let (name, classes) = terms.next().zip(terms.next()).ok_or("a slot needs a name and classes")?;
        let mut slot = Self {
            name: name.into(),
            description: description.trim_end_matches('"').into(),
            classes: words.mask(classes.trim_matches(['{', '}']).split('|'))?,
            list: classes.starts_with('{'),
            packing: "plain".into(),
            origin: "value".into(),
            ..Self::default()
        };
        let (mut rule, mut range, mut runs, mut scale) = (None, None, Vec::<(u8, u8)>::new(), 1u32);
        while let Some(term) = terms.next() {
            let mut operand = || terms.next().ok_or(format!("`{term}` needs an operand"));
            match term {
                "bits" => rule = Some(variant(term)),
                "is" | "same" => (rule, slot.arg) = (Some(variant(term)), number(operand()?)?),
                "own" => {
                    let code = operand()?;
                    let index = codes.iter().position(|&name| name == code);
                    rule = Some(format!("Own({})", index.ok_or(format!("no code is named `{code}`"))?));
                }
                "known" => slot.known = true,
                _ if RANGES.contains(&term) => range = Some(term),
                _ if ORIGINS.contains(&term) => slot.origin = term.into(),
                _ if PACKINGS.contains(&term) => slot.packing = term.into(),
                _ if let Some(n) = term.strip_prefix("arg=") => slot.arg = number(n)?,
                _ if let Some(n) = term.strip_prefix("below=") => slot.below = number(n)?,
                _ if let Some(n) = term.strip_prefix("with=") => slot.with = number(n)?,
                _ if let Some(n) = term.strip_prefix("bias=") => slot.bias = number(n)?,
                _ if let Some(n) = term.strip_prefix('*') => scale = number(n)?,
                _ if let Some(n) = term.strip_prefix('@') => slot.at = number(n)?,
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
        slot.runs[..runs.len()].copy_from_slice(&runs);
        let rule = rule.unwrap_or_else(|| if range.is_some() { "Field" } else { "Any" }.into());
        Ok(Self { rule, range: range.unwrap_or("count").into(), scale: scale.ilog2(), ..slot })
    }

    /// It in a plain set, as a Rust expression.
    pub fn plain(&self) -> String {
        let Self { classes, list, known, rule, arg, at, scale, bias, .. } = self;
        let [low, high] = self.runs.map(|(lsb, width)| format!("Run {{ lsb: {lsb}, width: {width} }}"));
        let [range, packing, origin] = [&self.range, &self.packing, &self.origin].map(|word| variant(word));
        format!(
            "Slot {{ classes: {classes:#x}, list: {list}, known: {known}, rule: Rule::{rule}, arg: {arg}, \
             field: Field {{ at: {at}, low: {low}, high: {high}, scale: {scale}, range: Range::{range}, \
             packing: Packing::{packing}, origin: Origin::{origin}, bias: {bias} }} }}"
        )
    }

    /// The small numbers that it takes with one multiplication, as a Rust expression.
    pub fn shortcut(&self) -> String {
        let Self { arg, at, runs: [low, high], scale, bias, mut with, .. } = *self;
        let (rule, packing) = (self.rule.as_str(), self.packing.as_str());
        let (lsb, mut width) = (u32::from(at) * 8 + u32::from(low.0), u32::from(low.1));
        if packing == "arm-immediate" {
            width = 8;
        } else if packing == "up-down" {
            with |= 1 << 23 << (8 * at);
        } else if self.range == "signed" && high.1 == 0 {
            width = width.saturating_sub(1);
        }
        let is_simple = matches!(packing, "plain" | "up-down" | "arm-immediate")
            && matches!(self.origin.as_str(), "value" | "address");
        let fitting = if is_simple && lsb + width <= 32 { 1 << width.min(15) } else { 0 };
        let (least, count) = match rule {
            _ if self.list => (0, 0),
            "Any" => (0, u32::MAX),
            "Is" => (arg, 1),
            "Same" => (0, 0),
            "Bits" if (bias, scale) != (0, 0) => (0, 0),
            "Bits" | "Field" => (bias, fitting),
            _ => (bias, fitting.min(self.below)),
        };
        // The largest number stands for a value that is not small, and is never covered.
        let count = count.min(u32::from(u16::MAX - least) >> scale);
        let factor = if matches!(rule, "Any" | "Is") { 0 } else { 1u32.unbounded_shl(lsb) };
        format!("Shortcut {{ least: {least}, count: {count}, scale: {scale}, factor: {factor:#x}, with: {with:#x} }}")
    }

    /// Its row in a packed set.
    #[rustfmt::skip]
    pub fn cells(&self) -> [u16; 18] {
        let Self { classes, list, known, arg, at, runs: [low, high], scale, bias, .. } = *self;
        let place = |names: &[&str], name: &str| names.iter().position(|&other| other == name).map(|at| at as u16);
        let code = self.rule.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap_or(0u16);
        let [a, b, c, d] = [0, 16, 32, 48].map(|shift| (classes >> shift) as u16);
        [
            a, b, c, d, list.into(), known.into(), place(&RULES, &self.rule).unwrap_or(RULES.len() as u16 + code), arg,
            at.into(), low.0.into(), low.1.into(), high.0.into(), high.1.into(), scale as u16,
            place(&RANGES, &self.range).unwrap_or(0), place(&PACKINGS, &self.packing).map_or(0, |at| at + 1),
            place(&ORIGINS, &self.origin).map_or(0, |at| at + 1), bias,
        ]
    }
}
