//! The examples, and with them the `c64` unit.

use bas_tests::c64::{C64, JUNK};
use bas_tests::sandbox;

use crate::load;

fn example(name: &str) -> C64 {
    load(sandbox!().copy("examples/gold"), name)
}

#[test]
fn primes_are_printed() {
    let primes: Vec<u32> = (2..200).filter(|n| (2..*n).all(|divisor| n % divisor != 0)).collect();
    let row = |row: &[u32]| row.iter().map(|prime| format!("{prime:3}")).collect::<Vec<_>>().join(" ") + "\n";
    let (sum, product) = (primes.iter().sum::<u32>(), primes[..9].iter().product::<u32>());
    let expected = primes.chunks(10).map(row).collect::<String>() + &format!("SUM {sum}\nPRODUCT {product}");
    assert_eq!(example("primes.gold").run().screen(), expected);
}

#[test]
fn basic_gets_its_zero_page_and_stack_back() {
    let mut machine = example("primes.gold").run();
    assert_eq!(machine.bytes(0, 256), [JUNK; 256]);
    assert_eq!(machine.cpu.registers.stack_pointer.0, 0xF8);
}

#[test]
fn dice_are_charted_by_several_units() {
    let (mut state, mut totals) = (1u16, [0; 13]);
    let mut die = || {
        state ^= state << 7;
        state ^= state >> 9;
        state ^= state << 8;
        ((usize::from(state) * 6) >> 16) + 1
    };
    (0..360).for_each(|_| totals[die() + die()] += 1);
    let rows: Vec<_> = (2..13).map(|total| format!("{total:2} {}", "*".repeat(totals[total] / 2))).collect();
    assert_eq!(example("dice.gold").run().screen(), rows.join("\n"));
}

#[test]
fn a_raster_handler_runs_on_each_frame() {
    let (mut machine, mut frames) = (example("raster.gold"), 0);
    while (0..100).all(|_| machine.step()) {
        let (enabled, memory_map) = (machine.number(0xD01A, 1) == 1, machine.number(1, 1));
        if enabled {
            assert_eq!((memory_map, machine.number(0xD012, 1)), (0x35, 251));
            machine.interrupt();
            frames += 1;
            assert_eq!(machine.number(0xD020, 1), frames >> 4);
        }
    }
    assert_eq!((machine.screen().as_str(), machine.number(1, 1)), ("250 FRAMES", 0x37));
}

#[test]
fn the_screen_scrolls_and_shows_signed_numbers() {
    let source = "use c64 fun main() c64.clear() for n: i32 in -15 to 15 do
        c64.print-signed(n * 143165576) c64.put(10) end c64.print-signed(-2147483647 - 1) endfun";
    let lines: Vec<_> = (-9..15).map(|n| n * 143_165_576).chain([i32::MIN]).map(|n| n.to_string()).collect();
    assert_eq!(load(sandbox!().write("main.gold", source), "main.gold").run().screen(), lines.join("\n"));
}
