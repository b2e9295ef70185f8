//! The `[forms]` section: families of mnemonics and the forms that they share.

use std::collections::{BTreeMap, HashMap};
use std::mem::take;

use crate::Result;
use crate::slots::Slots;
use crate::text::{Line, Text};

/// As `MAX_OPERANDS` in the library.
const MAX_OPERANDS: usize = 10;

/// A group or a form, with its text for the manual.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Half {
    pub text: String,
    pub opcode: u32,
    pub marks: u32,
    pub length: usize,
    pub first: usize,
    pub count: usize,
}

pub struct Forms<'a> {
    text: &'a Text,
    mark_names: Vec<&'a str>,
    pub slots: Slots<'a>,
    /// The groups of each mnemonic, by its name without dots.
    pub mnemonics: BTreeMap<String, Vec<Half>>,
    pub forms: Vec<Half>,
    pub shapes: Vec<u16>,
    /// Where each distinct shape and list of forms starts, so that equal ones are stored once.
    seen_shapes: HashMap<Vec<u16>, usize>,
    seen_forms: HashMap<Vec<Half>, usize>,
    /// The family being read, and the marks of the last `with`.
    members: Vec<Half>,
    shared: Vec<Half>,
    with: u32,
}

/// Where `items` starts in `pool`, which gains them if they are new.
fn intern<T: Clone + Eq + std::hash::Hash>(
    pool: &mut Vec<T>,
    seen: &mut HashMap<Vec<T>, usize>,
    items: Vec<T>,
) -> usize {
    *seen.entry(items).or_insert_with_key(|items| {
        let within = pool.windows(items.len().max(1)).position(|window| window == items);
        within.unwrap_or_else(|| {
            pool.extend_from_slice(items);
            pool.len() - items.len()
        })
    })
}

/// `text` without and with each part in braces.
fn options(text: &str) -> Result<Vec<String>> {
    let Some(close) = text.find('}') else { return Ok(vec![text.into()]) };
    let open = text[..close].rfind('{').ok_or("a `}` with no `{`")?;
    let (before, part, after) = (&text[..open], &text[open + 1..close], &text[close + 1..]);
    let mut all = options(&format!("{before}{after}"))?;
    for with in options(&format!("{before}{part}{after}"))? {
        if !all.contains(&with) {
            all.push(with);
        }
    }
    Ok(all)
}

/// `operands` without the `@tag` that may end a slot's name.
fn untagged(operands: &str) -> String {
    let mut parts = operands.split('@');
    let first = parts.next().unwrap_or_default();
    parts.fold(first.into(), |text: String, part| text + part.trim_start_matches(char::is_alphanumeric))
}

impl<'a> Forms<'a> {
    pub fn read(text: &'a Text, slots: Slots<'a>) -> Result<Self> {
        let mut all = Self {
            text,
            mark_names: text.names("marks"),
            slots,
            mnemonics: BTreeMap::new(),
            forms: Vec::new(),
            shapes: Vec::new(),
            seen_shapes: HashMap::new(),
            seen_forms: HashMap::new(),
            members: Vec::new(),
            shared: Vec::new(),
            with: 0,
        };
        text.lines("forms").iter().try_for_each(|line| line.blame(|| all.read_line(line)))?;
        all.close_family()?;
        Ok(all)
    }

    fn read_line(&mut self, line: &Line) -> Result<()> {
        let (first, rest) = line.text.split_once(' ').unwrap_or((&line.text, ""));
        if line.indented {
            return self.text.expand(&line.text)?.iter().try_for_each(|form| self.read_form(form));
        }
        if first == "with" {
            self.close_family()?;
            self.with = self.half("", rest)?.marks;
        } else if line.text.contains('|') {
            self.close_family()?;
            for row in self.text.expand(&line.text)? {
                // The opcode goes with the mnemonic, so that rows with the same operands share one form.
                let (left, terms) = row.split_once('|').unwrap_or_default();
                let (name, operands) = left.split_once(' ').unwrap_or((left, ""));
                self.members.push(self.half(name, terms)?);
                self.read_form(&format!("{operands}|"))?;
                self.close_family()?;
            }
        } else {
            if !self.shared.is_empty() {
                self.close_family()?;
            }
            for member in line.text.split_terminator(',') {
                for member in self.text.expand(member.trim())? {
                    let (name, terms) = member.split_once(' ').unwrap_or((&member, ""));
                    self.members.push(self.half(name, terms)?);
                }
            }
        }
        Ok(())
    }

    /// form = operand* "|" term*
    fn read_form(&mut self, form: &str) -> Result<()> {
        let (operands, terms) = form.split_once('|').ok_or("a form needs a `|` before its opcode")?;
        if self.members.is_empty() {
            return Err("a form with no family above it".into());
        }
        for operands in options(operands.trim())? {
            let spaced =
                "[]!^-+".chars().fold(operands.replace(',', " "), |text, c| text.replace(c, &format!(" {c} ")));
            let shape = spaced.split_whitespace().map(|name| self.slots.index(name)).collect::<Result<Vec<_>>>()?;
            let count = shape.len();
            if count > MAX_OPERANDS {
                return Err(format!("a form has at most {MAX_OPERANDS} operands"));
            }
            let first = intern(&mut self.shapes, &mut self.seen_shapes, shape);
            self.shared.push(Half { first, count, ..self.half(&untagged(&operands), terms)? });
        }
        Ok(())
    }

    /// term = "+" mark | "/" hex | hex ("." hex)*
    fn half(&self, text: &str, terms: &str) -> Result<Half> {
        let mut half = Half { text: text.into(), ..Half::default() };
        for term in terms.split_whitespace() {
            if let Some(mark) = term.strip_prefix('+') {
                let bit = self.mark_names.iter().take(32).position(|&name| name == mark);
                half.marks |= 1 << bit.ok_or(format!("none of the first 32 marks is named `{mark}`"))?;
                continue;
            }
            if let Some(byte) = term.strip_prefix('/') {
                let byte = u8::from_str_radix(byte, 16).map_err(|_| format!("`{term}` is not one byte of hex"))?;
                half.opcode ^= u32::from(byte) << 24;
                continue;
            }
            let mut length = 0;
            for unit in term.split('.') {
                let bits =
                    u32::from_str_radix(unit, 16).ok().filter(|_| unit.len() % 2 == 0 && length + unit.len() / 2 <= 4);
                half.opcode ^= bits.ok_or(format!("`{term}` is not one to four bytes of hex"))? << (8 * length);
                length += unit.len() / 2;
            }
            half.length = half.length.max(length);
        }
        Ok(half)
    }

    fn close_family(&mut self) -> Result<()> {
        let count = self.shared.len();
        if let (Some(member), 0 | 256..) = (self.members.first(), count) {
            return Err(format!("the family of `{}` needs 1 to 255 forms", member.text));
        }
        let first = intern(&mut self.forms, &mut self.seen_forms, take(&mut self.shared));
        for member in take(&mut self.members) {
            let groups = self.mnemonics.entry(member.text.replace('.', "")).or_default();
            groups.push(Half { first, count, marks: member.marks | self.with, ..member });
        }
        Ok(())
    }
}
