//! Writes the parts of a microcontroller's set, as `src/packed.rs` reads them.

use std::collections::BTreeSet;

use crate::forms::Half;
use crate::lexicon::Name;

fn width(greatest: usize) -> usize {
    (usize::BITS - greatest.leading_zeros()) as usize
}

/// A grid, as a Rust expression. A column gets a dictionary if that makes it smaller.
pub fn grid<const N: usize>(rows: impl IntoIterator<Item = [u16; N]>) -> String {
    let mut rows: Vec<_> = rows.into_iter().collect();
    let (mut dictionary, mut columns, mut widths) = (vec![0], String::new(), Vec::new());
    for column in 0..N {
        let numbers = Vec::from_iter(rows.iter().map(|row| row[column]).collect::<BTreeSet<_>>());
        let (plain, indexed) = (width(numbers.last().copied().unwrap_or(0).into()), width(numbers.len().max(1) - 1));
        let (mut width, mut start) = (plain, 0);
        if (plain - indexed) * rows.len() > 16 * numbers.len() {
            (width, start) = (indexed, dictionary.len());
            rows.iter_mut().for_each(|row| row[column] = numbers.partition_point(|&less| less < row[column]) as u16);
            dictionary.extend(numbers);
        }
        columns +=
            &format!("Column {{ offset: {}, width: {width}, dictionary: {start} }}, ", widths.iter().sum::<usize>());
        widths.push(width);
    }
    let cells = rows.iter().flat_map(|row| row.iter().zip(&widths));
    let bits: Vec<u8> = cells.flat_map(|(cell, &width)| (0..width).map(move |bit| (cell >> bit & 1) as u8)).collect();
    // Three bytes are read for any cell.
    let bytes = bits.chunks(8).map(|byte| byte.iter().rfold(0, |high, bit| high << 1 | bit)).chain([0; 3]);
    format!(
        "Grid {{ bits: b\"{}\", columns: &[{columns}], dictionary: &{dictionary:?}, rows: {}, stride: {} }}",
        bytes.collect::<Vec<u8>>().escape_ascii(),
        rows.len(),
        widths.iter().sum::<usize>()
    )
}

pub fn halves<'a>(halves: impl IntoIterator<Item = &'a Half>) -> String {
    grid(halves.into_iter().map(|&Half { opcode, marks, length, count, first, .. }| {
        [opcode, opcode >> 16, marks, marks >> 16, length as u32, count as u32, first as u32].map(|cell| cell as u16)
    }))
}

pub fn names(names: &[Name<'_>]) -> String {
    let mut names = names.to_vec();
    names.sort();
    let (mut text, mut initials, mut last) = (Vec::new(), Vec::new(), "");
    for (row, (name, ..)) in names.iter().enumerate() {
        let shared = name.bytes().zip(last.bytes()).take_while(|(a, b)| a == b).count();
        text.push(shared as u8);
        if shared == 0 {
            initials.push((text.len(), row));
        }
        text.extend(name.bytes().skip(shared));
        last = name;
    }
    let meanings = grid(names.iter().map(|&(_, kind, value)| [kind as u16, value as u16]));
    format!("Names {{ text: b\"{}\\0\", initials: &{initials:?}, meanings: {meanings} }}", text.escape_ascii())
}
