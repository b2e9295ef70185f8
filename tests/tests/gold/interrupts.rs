//! An `isr` must be invisible to the code that it interrupts, wherever that is.

use bas_tests::c64::C64;
use bas_tests::sandbox;

/// The handler does all that the main program does, through a function that is defined after it.
const SOURCE: &str = "
use mem
constant vector: &&isr = mem.as-pointer(0xfffe)
constant out: [mut u32; 4] = mem.as-constant-array(0xc000)
constant armed: &u8 = mem.as-pointer(0xc010)
let mut a: u32 = 123456789
let mut b: u32 = 987654321
let mut ticks: u32 = 0
isr tick
    ticks += 1
    out[2] = ticks
    out[3] = work(ticks + 70000, ticks + 5)
endisr
fun main()
    @vector = &tick
    @armed = 1
    out[0] = a * b
    out[1] = work(a, 1000)
    @armed = 0
endfun
fun work(x: u32, y: u32) -> u32
    let mut sum: u32 = x * y
    for i: u8 in 0 to 2 do
        sum += u32(i16(x) / i16(y)) + u16(y) * i
    end
    return sum
endfun";

fn work(x: u32, y: u32) -> u32 {
    let quotient = (x as i16 / y as i16) as u32;
    x.wrapping_mul(y).wrapping_add(quotient.wrapping_mul(2)).wrapping_add(y & 0xFFFF)
}

/// Runs the program, with an interrupt before each of the armed instructions that `fires` picks by its number.
/// Gives how many such instructions there were.
fn check(program: &[u8], fires: impl Fn(u32) -> bool) -> u32 {
    let (mut machine, mut boundaries, mut ticks) = (C64::load(program), 0, 0);
    while machine.step() {
        if machine.number(0xC010, 1) == 1 {
            if fires(boundaries) {
                machine.interrupt();
                ticks += 1;
            }
            boundaries += 1;
        }
    }
    let expected =
        [123_456_789u32.wrapping_mul(987_654_321), work(123_456_789, 1000), ticks, work(ticks + 70000, ticks + 5)];
    assert_eq!([0, 4, 8, 12].map(|offset| machine.number(0xC000 + offset, 4)), expected);
    boundaries
}

#[test]
fn an_interrupt_at_any_instruction_boundary_leaves_a_multiplication_unchanged() {
    let sandbox = sandbox!();
    sandbox.write("main.gold", SOURCE).bas("build main.gold -o main.prg").ok();
    let program = sandbox.read("main.prg");
    let boundaries = check(&program, |_| true);
    assert!(boundaries > 1000, "only {boundaries} instructions were interrupted");
    // Damage that a second interrupt undoes would pass the run above.
    for phase in 0..7 {
        assert_eq!(check(&program, |boundary| boundary % 7 == phase), boundaries);
    }
}

#[test]
fn a_handler_that_needs_no_zero_page_saves_none() {
    let source = "use mem constant vector: &&isr = mem.as-pointer(0xfffe) let mut n: u8 = 0
        isr tick if n bitand 1 == 0 then n += 1 end endisr fun main() @vector = &tick endfun";
    let mut machine = crate::load(sandbox!().write("main.gold", source), "main.gold").run();
    let before = machine.cpu.cycles;
    machine.interrupt();
    assert!(machine.cpu.cycles - before < 70, "it took {} cycles", machine.cpu.cycles - before);
}
