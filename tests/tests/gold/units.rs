//! Programs of several units, and what is linked into them.

use bas_tests::c64::C64;
use bas_tests::sandbox;

use crate::load;

const SHAPES: &str = "
use mem
use base
constant out: [mut u16; 1 to 9] = mem.as-constant-array(0xc000)
constant minus: i24 = -70000
constant second: &u8 = &grid[1][3]
constant all: &[u8] = &grid[0]
constant foreign: &u16 = &base.count
let grid: [[mut u8; 3 to 5]; 2] = [[1, 2], [3, 4]]
fun apply(f: &fun(u8, &[u8]) -> bool, n: u8) -> u16 base.count += 1 return u16(f(n, all)) * n * 100 endfun";

const MAIN: &str = "
use shapes
fun longer?(n: u8, items: &[u8]) -> bool return n > items.len endfun
fun main()
    shapes.grid[1][3] += 10
    shapes.out[1] = @shapes.second
    shapes.out[2] = u16(shapes.minus >> 8)
    shapes.out[3] = shapes.apply(&longer?, 3)
    shapes.out[4] = @shapes.foreign + base.count
endfun
use base";

#[test]
fn every_kind_of_export_keeps_its_type_and_value() {
    let sandbox = sandbox!();
    sandbox.write("lib/base.gold", "let mut count: u16 = 20").write("lib/shapes.gold", SHAPES).write("main.gold", MAIN);
    let mut machine = load(&sandbox, "main.gold -I lib").run();
    assert_eq!([0, 2, 4, 6].map(|offset| machine.number(0xC000 + offset, 2)), [13, 0xFEEE, 300, 42]);
}

#[test]
fn units_compiled_alone_link_to_the_same_program() {
    let sandbox = sandbox!();
    let whole = load(sandbox.copy("examples/gold"), "dice.gold").run().screen();
    sandbox.bas("asm dice.gold chart.gold random.gold").ok();
    sandbox.bas("link dice.tab chart.tab random.tab -o linked.prg").ok();
    assert_eq!(C64::load(&sandbox.read("linked.prg")).run().screen(), whole);
}

#[test]
fn only_the_routines_in_use_are_linked() {
    let sandbox = sandbox!();
    sandbox.write("main.gold", "let mut a: i16 = 1 let mut b: u8 = 1 fun main() a = a / a b = b * 10 / 4 endfun");
    sandbox.bas("build main.gold -o main.prg --map main.map").ok();
    let map = String::from_utf8_lossy(&sandbox.read("main.map")).into_owned();
    let linked = ["_signed16", "_divide16", "_divide8", "_multiply", "_copy"].map(|name| map.contains(name));
    assert_eq!(linked, [true, true, false, false, false], "{map}");
}

#[test]
fn an_option_defines_a_literal() {
    let source = "use mem constant out: &i16 = mem.as-pointer(0xc000) fun main() @out = level * 2 endfun";
    let mut machine = load(sandbox!().write("main.gold", source), "main.gold -D level=300").run();
    assert_eq!(machine.number(0xC000, 2), 600);
}

#[test]
fn a_circle_of_units_is_refused_where_it_closes() {
    let sandbox = sandbox!();
    sandbox.write("a.gold", "use b fun main() endfun").write("b.gold", "\nuse a");
    let message = sandbox.bas("build a.gold -o a.prg").refused();
    assert!(message.contains("b.gold:2:5") && message.contains("uses itself"), "{message}");
}

#[test]
fn units_that_fit_alone_but_not_together_are_refused() {
    let (sandbox, text) = (sandbox!(), format!("let text: [u8; 20000] = \"{}\"\n", "x".repeat(20000)));
    sandbox.write("other.gold", &text).write("main.gold", text + "use other\nfun main() endfun");
    let message = sandbox.bas("build main.gold -o main.prg").refused();
    assert!(message.contains("main.gold:3:5") && message.contains("too large for memory"), "{message}");
}

#[test]
fn an_address_in_a_third_unit_stays_known() {
    let inner = "let mut cells: [u8; 4] = [1, 2, 3, 4] fun double(n: u8) -> u8 return n * 2 endfun";
    let middle = "use inner use mem
        constant tail: [u8; 3] = mem.as-constant-array(mem.as-address(&inner.cells[1]))
        constant twice: &fun(u8) -> u8 = &inner.double";
    let outer = "use middle constant last: &u8 = &middle.tail[2] constant rest: &[u8] = &middle.tail";
    let main = "use outer use middle use mem
        constant out: [mut u8; 3] = mem.as-constant-array(0xc000)
        let steps: [&fun(u8) -> u8; 1] = [middle.twice]
        let last: &u8 = outer.last
        fun main() @last = 21 out = [middle.tail[0], steps[0](middle.tail[2]), outer.rest[1]] endfun";
    let sandbox = sandbox!();
    sandbox.write("inner.gold", inner).write("middle.gold", middle).write("outer.gold", outer).write("main.gold", main);
    let mut machine = load(&sandbox, "main.gold").run();
    assert_eq!([0, 1, 2].map(|offset| machine.number(0xC000 + offset, 1)), [2, 42, 3]);
}
