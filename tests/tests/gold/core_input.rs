//! The core alone: the same object however it is fed and whatever it is lent, and an answer to any input.

use std::fs;

use bas_core::dialect::gold::interface;
use bas_core::object::Object;
use bas_core::{Dialect, Fault};
use bas_tests::direct::Run;
use bas_tests::property::{below, check, pick, seeded};
use bas_tests::root;

fn gold() -> Run<'static> {
    Run::new(Dialect::Gold, None)
}

/// The text of `dice.gold`, and the interfaces of the units that it uses.
fn dice() -> (String, Vec<(&'static str, Vec<u8>)>) {
    let read = |path: &str| fs::read_to_string(root().join(path)).expect("a source");
    let unit = |path, files: &[(&str, &[u8])]| -> Vec<u8> {
        let object = Run { files, ..gold() }.assemble(read(path)).expect("an object");
        interface(&Object::open(&object).expect("a sound object")).flatten().copied().collect()
    };
    let c64 = unit("host/src/gold/c64.gold", &[]);
    let (chart, random) = (unit("examples/gold/chart.gold", &[("c64", &c64)]), unit("examples/gold/random.gold", &[]));
    (read("examples/gold/dice.gold"), vec![("c64", c64), ("chart", chart), ("random", random)])
}

fn borrowed<'a>(units: &'a [(&'a str, Vec<u8>)]) -> Vec<(&'a str, &'a [u8])> {
    units.iter().map(|(name, object)| (*name, &object[..])).collect()
}

#[test]
fn chunks_and_memory_do_not_change_the_object() {
    let ((dice, units), mut random) = (dice(), seeded(100));
    let files = borrowed(&units);
    for source in [dice, crate::random::program(&mut random).0] {
        let whole = Run { files: &files, ..gold() };
        let expected = whole.assemble(&source).expect("an object");
        for round in 0..8 {
            let chunks = [1, 1 + below(&mut random, 1 << round) as usize];
            assert!(Run { chunks: &chunks, ..whole }.assemble(&source).as_ref() == Ok(&expected), "{chunks:?}");
        }
        for memory in (0..19).map(|power| 1 << power).flat_map(|size| [size, size / 2 * 3]) {
            match (Run { memory, ..whole }).assemble(&source) {
                Ok(object) => assert!(object == expected, "with {memory} bytes"),
                Err(errors) => assert!(matches!(errors[0].fault, Fault::Full(_)), "with {memory} bytes: {errors:?}"),
            }
        }
    }
}

#[test]
fn layout_and_comments_do_not_change_the_object() {
    let source = crate::random::program(&mut seeded(100)).0;
    assert!(gold().assemble(source.replace(' ', " /* /* */ */\r\n\t")) == gold().assemble(source));
}

#[test]
fn a_long_source_needs_no_more_memory_than_a_short_one() {
    let source = format!("let mut n: u16 = 0 fun main() {} endfun", "if n < 900 then n += 1 end ".repeat(1200));
    assert!(Run { memory: 20_000, ..gold() }.assemble(source).is_ok());
}

#[test]
fn any_bytes_give_an_object_or_an_error() {
    fn answers(bytes: Vec<u8>) -> bool {
        Run { memory: 1 << 16, ..gold() }.assemble(bytes).err().is_none_or(|errors| !errors.is_empty())
    }
    check(200, 200, answers as fn(Vec<u8>) -> bool);
}

#[test]
fn a_program_with_tokens_changed_gives_an_object_or_errors_of_gold() {
    let ((dice, units), mut random) = (dice(), seeded(100));
    let files = borrowed(&units);
    let extra =
        "[ ] ( ) & @ , ; . len range \"ab\" [[1]] &fun() &isr isr endisr bool true mem.as-slice( 0 65536 -1 stash";
    let rounds = std::env::var("BAS_ROUNDS").map_or(20, |rounds| rounds.parse().expect("a number"));
    for round in 0..rounds {
        let source = if round % 2 == 0 { dice.clone() } else { crate::random::program(&mut random).0 };
        let source = source.replace('(', " ( ").replace(')', " ) ").replace('[', " [ ").replace(']', " ] ");
        let words: Vec<&str> = source.split_whitespace().collect();
        let choices: Vec<&str> = words.iter().copied().step_by(words.len() / 40).chain(extra.split(' ')).collect();
        for _ in 0..if round % 2 == 0 { 20 } else { 2 } {
            let mut words = words.clone();
            for _ in 0..=below(&mut random, words.len() as u64 / 50) {
                let at = below(&mut random, words.len() as u64) as usize;
                words.splice(at..at + below(&mut random, 2) as usize, [pick(&mut random, &choices)]);
            }
            let errors = Run { files: &files, ..gold() }.assemble(words.join(" ")).err();
            let is_own =
                |fault| matches!(fault, Fault::Gold(_) | Fault::Misfit(_) | Fault::Duplicate(_) | Fault::NoFile);
            let sound =
                errors.as_ref().is_none_or(|all| !all.is_empty() && all.iter().all(|error| is_own(error.fault)));
            assert!(sound, "{errors:?} in {}", words.join(" "));
        }
    }
}

#[test]
fn a_cut_interface_is_an_error() {
    let (_, units) = dice();
    let object = &units[2].1;
    for length in 0..object.len() {
        let run = Run { files: &[("random", &object[..length])], memory: 1 << 16, ..gold() };
        assert!(run.assemble("use random").is_err(), "cut at {length}");
    }
}
