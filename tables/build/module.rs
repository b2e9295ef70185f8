//! Writes one CPU's module.

use crate::forms::{Forms, Half};
use crate::slots::Slots;
use crate::text::Text;
use crate::words::{BUILT_IN, Words};
use crate::{Result, lexicon, packed};

fn halves<'a>(halves: impl IntoIterator<Item = &'a Half>) -> String {
    let write = |Half { opcode, marks, length, first, count, .. }: &Half| {
        format!(
            "Half {{ opcode: {opcode:#x}, marks: {marks:#x}, length: {length}, count: {count}, first: {first} }},\n"
        )
    };
    halves.into_iter().map(write).collect()
}

/// One string with a line for each item.
fn lines(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    format!("{:?}", items.into_iter().map(|item| item.as_ref().to_owned() + "\n").collect::<String>())
}

/// A module with a constant for each name, whose value `value` makes from its index.
fn constants(module: &str, of: &str, names: &[impl AsRef<str>], value: impl Fn(usize) -> String) -> String {
    let constant = |(index, name): (usize, &str)| {
        let identifier = name.to_uppercase().replace(['-', '.'], "_");
        format!("#[doc = \"`{name}`\"] pub const {identifier}: {of} = {};\n", value(index))
    };
    let body: String = names.iter().map(AsRef::as_ref).enumerate().map(constant).collect();
    format!("/// The set's {module} constants.\npub mod {module} {{\n{body}}}\n")
}

pub fn write(cpu: &str, text: &Text) -> Result<String> {
    let words = Words::read(text)?;
    let forms = Forms::read(text, Slots::read(text, &words)?)?;
    let (mut groups, mut mnemonics) = (Vec::new(), Vec::new());
    for (name, own) in &forms.mnemonics {
        mnemonics.push((name.as_str(), own.len(), groups.len()));
        groups.extend(own);
    }
    let spellings: Vec<_> = words.words.iter().map(|(name, &(c, n))| (name.as_str(), c.into(), n.into())).collect();
    let (objections, reasons): (Vec<_>, Vec<_>) =
        text.lines("objections").iter().map(|line| line.text.split_once(' ').unwrap_or_default()).unzip();

    let set = format!(
        "Set {{ mnemonics: {}, words: {}, groups: &[{}], forms: &[{}], shapes: &{:?}, slots: &[{}], \
         shortcuts: &[{}], joins: {:#x} }}",
        lexicon::write(&mnemonics)?,
        lexicon::write(&spellings)?,
        halves(groups.iter().copied()),
        halves(&forms.forms),
        forms.shapes,
        forms.slots.used.iter().map(|slot| slot.plain() + ",\n").collect::<String>(),
        forms.slots.used.iter().map(|slot| slot.shortcut() + ",\n").collect::<String>(),
        words.mask(text.names("joins"))?,
    );
    let mut sorted = spellings.clone();
    sorted.sort();
    let packed = format!(
        "packed::Set {{ mnemonics: {}, counts: {}, firsts: &{:?}, words: {}, meanings: {}, groups: {}, forms: {}, \
         shapes: {}, slots: {}, joins: {:#x} }}",
        packed::names(mnemonics.iter().map(|&(name, ..)| name)),
        packed::grid(mnemonics.iter().map(|&(_, count, _)| [count as u16])),
        Vec::from_iter(mnemonics.iter().step_by(32).map(|&(.., first)| first)),
        packed::names(sorted.iter().map(|&(name, ..)| name)),
        packed::grid(sorted.iter().map(|&(_, class, number)| [class as u16, number as u16])),
        packed::halves(&groups, true),
        packed::halves(&Vec::from_iter(&forms.forms), false),
        packed::grid(forms.shapes.iter().map(|&slot| [slot])),
        packed::grid(forms.slots.used.iter().map(|slot| slot.cells())),
        words.mask(text.names("joins"))?,
    );
    let manual = format!(
        "Manual {{ set: &SET, groups: {}, forms: {}, slots: {}, words: {}, marks: {}, objections: {} }}",
        lines(groups.iter().map(|group| &group.text)),
        lines(forms.forms.iter().map(|form| &form.text)),
        lines(forms.slots.used.iter().map(|slot| format!("{}\t{}", slot.name, slot.description))),
        lines(words.words.keys().filter(|name| !name.contains(char::is_uppercase))),
        lines(text.names("marks")),
        lines(reasons.iter().map(|reason| reason.trim())),
    );
    let own_classes = &words.classes[BUILT_IN.len()..];
    let constants = [
        constants("class", "crate::Class", own_classes, |index| format!("crate::Class({})", index + BUILT_IN.len())),
        constants("mark", "u32", &text.names("marks"), |index| format!("{:#x}", 1u64 << index)),
        constants("code", "u8", &text.names("codes"), |index| index.to_string()),
        constants("objection", "u8", &objections, |index| index.to_string()),
    ];
    Ok(format!(
        "/// The `{cpu}` instruction set.\npub mod {cpu} {{\nuse crate::*;\n\
         /// Its rows.\n#[cfg(not(target_os = \"none\"))] pub static SET: Set = {{ use lexicon::*; {set} }};\n\
         /// Its rows.\n#[cfg(target_os = \"none\")] pub static SET: Set = PACKED;\n\
         #[cfg(any(test, target_os = \"none\"))]\n\
         pub(crate) const PACKED: packed::Set = {{ use packed::{{Column, Grid, Halves, Names}}; {packed} }};\n\
         /// Its text.\npub static MANUAL: Manual = {manual};\n{}}}\n",
        constants.concat()
    ))
}
