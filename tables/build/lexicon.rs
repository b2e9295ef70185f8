//! Finds a perfect hash for a list of names, by hash and displace: the fullest buckets choose their seeds first.

use std::cmp::Reverse;

use crate::Result;
use crate::hash::{MAX_NAME, bucket, hash, place, split};

/// A name, then the `kind` and `value` of its entry.
pub type Name<'a> = (&'a str, usize, usize);

/// The lexicon, as a Rust expression.
pub fn write(names: &[Name<'_>]) -> Result<String> {
    // A few spare entries let the last buckets find a place within a 16-bit seed.
    let size = names.len() + names.len() / 64 + 1;
    let mut buckets = vec![Vec::new(); names.len() / 3 + 1];
    for name in names {
        let (head, tail) = split(name.0.as_bytes());
        let hash = hash(head, tail);
        let index = bucket(hash, buckets.len());
        buckets[index].push((hash, name));
    }
    let mut order: Vec<usize> = (0..buckets.len()).collect();
    order.sort_by_key(|&index| Reverse(buckets[index].len()));

    let mut seeds = vec![0; buckets.len()];
    let mut placed: Vec<Option<&Name<'_>>> = vec![None; size];
    for index in order {
        let members = &buckets[index];
        let free = |&seed: &u16| {
            let places: Vec<usize> = members.iter().map(|&(hash, _)| place(hash, seed, size)).collect();
            places.iter().enumerate().all(|(n, &at)| placed[at].is_none() && !places[..n].contains(&at))
        };
        seeds[index] = (0..=u16::MAX).find(free).ok_or_else(|| format!("no seed separates {members:?}"))?;
        for &(hash, name) in members {
            placed[place(hash, seeds[index], size)] = Some(name);
        }
    }

    let mut tails = vec![[0; MAX_NAME - 8]];
    let mut entries = String::new();
    for name in placed {
        let Some(&(name, kind, value)) = name else {
            entries += "Entry { head: [0xFF; 8], tail: 0, kind: 0, value: 0 },\n";
            continue;
        };
        let (head, rest) = split(name.as_bytes());
        let mut tail = [0; MAX_NAME - 8];
        tail.get_mut(..rest.len()).ok_or(format!("`{name}` is longer than {MAX_NAME} bytes"))?.copy_from_slice(rest);
        let tail = tails.iter().position(|&other| other == tail).unwrap_or_else(|| {
            tails.push(tail);
            tails.len() - 1
        });
        let head = head.to_le_bytes().escape_ascii().to_string();
        entries += &format!("Entry {{ head: *b\"{head}\", tail: {tail}, kind: {kind}, value: {value} }},\n");
    }
    Ok(format!("Lexicon {{ seeds: &{seeds:?}, entries: &[{entries}], tails: &{tails:?} }}"))
}
