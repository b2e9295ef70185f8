//! The `[words]` section: registers and other keywords, and their classes.

use std::collections::BTreeMap;

use crate::Result;
use crate::text::{Text, number};

/// In the order of the constants on `Class`.
pub const BUILT_IN: [&str; 10] = ["VALUE", "FLOAT", "LANE", "SCALE", "[", "]", "!", "^", "-", "+"];

pub struct Words {
    pub classes: Vec<String>,
    /// Each spelling's class and number.
    pub words: BTreeMap<String, (u8, u16)>,
}

impl Words {
    pub fn read(text: &Text) -> Result<Self> {
        let mut all = Self { classes: BUILT_IN.map(String::from).into(), words: BTreeMap::new() };
        text.each("words", |line| all.read_line(line))?;
        Ok(all)
    }

    /// line = class item*;  item = (name | prefix "{" first "-" last "}" suffix) ("=" number)?
    fn read_line(&mut self, line: &str) -> Result<()> {
        let mut items = line.split_whitespace();
        let class = items.next().unwrap_or_default();
        if self.class(class).is_err() {
            self.classes.push(class.into());
        }
        let class = self.class(class)?;
        let mut next = 0u16;
        for item in items {
            let (pattern, start) = item.split_once('=').map_or((item, None), |(name, start)| (name, Some(start)));
            let names = match pattern.split(['{', '-', '}']).collect::<Vec<_>>()[..] {
                [prefix, first, last, suffix] => {
                    next = number(first)?;
                    (next..=number(last)?).map(|n| format!("{prefix}{n}{suffix}")).collect()
                }
                _ => vec![pattern.to_owned()],
            };
            next = start.map_or(Ok(next), number)?;
            for name in names {
                if self.words.insert(name.clone(), (class, next)).is_some() {
                    return Err(format!("the word `{name}` is defined twice"));
                }
                next = next.wrapping_add(1);
            }
        }
        Ok(())
    }

    pub fn class(&self, name: &str) -> Result<u8> {
        match self.classes.iter().position(|class| class == name) {
            Some(index @ 0..64) => Ok(index as u8),
            Some(_) => Err("a set has at most 64 classes".into()),
            None => Err(format!("no class is named `{name}`")),
        }
    }

    /// The named classes, a bit each.
    pub fn mask<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Result<u64> {
        names.into_iter().try_fold(0, |mask, name| Ok(mask | 1 << self.class(name)?))
    }
}
