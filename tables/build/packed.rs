//! Writes the parts of a microcontroller's set, as `src/packed.rs` reads them.

use std::collections::BTreeSet;

use crate::forms::Half;

fn width(greatest: usize) -> usize {
    (usize::BITS - greatest.leading_zeros()) as usize
}

/// The bits that a column of these numbers takes with a dictionary.
fn indexed_size(numbers: impl Iterator<Item = u16>) -> usize {
    let mut numbers = Vec::from_iter(numbers);
    let rows = numbers.len();
    numbers.sort_unstable();
    numbers.dedup();
    rows * width(numbers.len().max(1) - 1) + 16 * numbers.len()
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

/// Groups often share their first part, and forms seldom do.
pub fn halves(halves: &[&Half], share_first: bool) -> String {
    let rest = |half: &Half| {
        let first = if share_first { half.first } else { 0 };
        [half.marks as u16, (half.marks >> 16) as u16, half.length as u16, half.count as u16, first as u16]
    };
    let shared = Vec::from_iter(halves.iter().map(|half| rest(half)).collect::<BTreeSet<_>>());
    // An opcode takes two columns, and is turned so that they have the fewest different values.
    let size = |turn: u32| indexed_size(halves.iter().map(|half| half.opcode.rotate_right(turn) as u16));
    let turn = (0..16).min_by_key(|&turn| size(turn) + size(turn + 16)).unwrap_or(0);
    let own = grid(halves.iter().map(|half| {
        let (at, first) = (shared.partition_point(|less| *less < rest(half)), if share_first { 0 } else { half.first });
        let opcode = half.opcode.rotate_right(turn);
        [opcode as u16, (opcode >> 16) as u16, at as u16, first as u16]
    }));
    format!("Halves {{ own: {own}, shared: {}, turn: {turn} }}", grid(shared))
}

/// `sorted` is in order.
pub fn names<'n>(sorted: impl IntoIterator<Item = &'n str>) -> String {
    let (mut text, mut last) = (Vec::new(), "");
    for name in sorted {
        let shared = name.bytes().zip(last.bytes()).take_while(|(a, b)| a == b).count();
        text.extend([shared as u8].into_iter().chain(name.bytes().skip(shared)));
        last = name;
    }
    let mut pairs: Vec<[u8; 2]> = Vec::new();
    while let Some(pair) = commonest_pair(&text).filter(|_| pairs.len() < 128) {
        for at in Vec::from_iter(places(&text)).into_iter().rev() {
            if text[at..at + 2] == pair {
                text.splice(at..at + 2, [0x80 | pairs.len() as u8]);
            }
        }
        pairs.push(pair);
    }
    let (mut initials, mut number) = (Vec::new(), 0);
    for (at, &byte) in text.iter().enumerate() {
        if byte == 0 {
            initials.push((at + 1, number));
        }
        let plain = pairs.get(usize::from(byte ^ 0x80)).map_or(vec![byte], |pair| pair.to_vec());
        number += plain.iter().filter(|&&byte| byte < b' ').count();
    }
    format!("Names {{ text: b\"{}\\0\", pairs: &{pairs:?}, initials: &{initials:?} }}", text.escape_ascii())
}

/// Where a pair may start: it holds no other pair, and neither an initial nor the 0 before one.
fn places(text: &[u8]) -> impl Iterator<Item = usize> {
    let is_free = |three: &[u8]| three[0] != 0 && three[1..].iter().all(|byte| (1..0x80).contains(byte));
    text.windows(3).enumerate().filter(move |(_, three)| is_free(three)).map(|(at, _)| at + 1)
}

/// The pair whose replacement saves most, if any saves more than it costs.
fn commonest_pair(text: &[u8]) -> Option<[u8; 2]> {
    let mut counts = vec![0; 1 << 14];
    places(text).for_each(|at| counts[usize::from(text[at]) << 7 | usize::from(text[at + 1])] += 1);
    let pairs = places(text).map(|at| [text[at], text[at + 1]]);
    let count = |pair: &[u8; 2]| counts[usize::from(pair[0]) << 7 | usize::from(pair[1])];
    pairs.max_by_key(count).filter(|pair| count(pair) > 2)
}
