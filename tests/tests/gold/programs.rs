//! What the random programs do not reach. Each program passes numbers to `say`, and they are worked out from the rules.

use bas_tests::sandbox;

use crate::load;

const SAY: &str = "
use mem
constant said: [mut i32; 100] = mem.as-constant-array(0xc001)
constant how-many: &u8 = mem.as-pointer(0xc000)
fun say(number: i32)
    let stash count: u8 = 0
    said[count] = number
    count += 1
    @how-many = count
endfun";

#[track_caller]
fn check(source: &str, expected: &[i32]) {
    let mut machine = load(sandbox!().write("main.gold", source.to_owned() + SAY), "main.gold").run();
    let count = machine.number(0xC000, 1) as u16;
    assert_eq!((0..count).map(|n| machine.number(0xC001 + 4 * n, 4) as i32).collect::<Vec<_>>(), expected);
}

#[test]
fn literals_are_exact_and_typed_constants_wrap() {
    check(
        "constant big: u8 = 200
        fun main()
            say(0x100000000 * 3 / 0x80000000) say(-7 / 2) say(1 << 40 >> 38) say(big + big) say(big << 100)
            say(0b101 + 0o17 + 0X1f + 010) say(u8(-1)) say(i8(200)) say(big bitand bitnot 15) say(-2147483648)
        endfun",
        &[6, -3, 4, 144, 0, 61, 255, -56, 192, i32::MIN],
    );
}

#[test]
fn precedence_is_that_of_the_specification() {
    check(
        "let mut a: u8 = 12 let mut b: u8 = 10
        fun main()
            say(a + b bitand 6) say(a * b >> 2) say(bitnot a bitand b) say(a bitxor b bitor 1) say(-i8(a) + 1)
            say(u8(not a == b and a > b or false)) say(u8(true or true and false))
        endfun",
        &[14, 24, 2, 7, -11, 1, 1],
    );
}

#[test]
fn names_may_be_used_before_they_are_defined() {
    check(
        "fun main() let size: u8 = 9 say(size) say(table.len) say(@last) say(late()) endfun
        let last: &u16 = &table[size - 1]
        let table: [u16; size] = [1, 2, half, 400]
        fun late() -> u8 return size endfun
        constant size: u8 = half * 2
        constant half: u8 = 2",
        &[9, 4, 400, 4],
    );
}

#[test]
fn division_is_right_on_both_sides_of_a_byte_wide_divisor() {
    let numbers = [1, 127, 129, 255, 256, 257, 40000, 65535];
    let source = format!(
        "let numbers: [u16; 8] = {numbers:?}
        fun main() for a: u16 in numbers do for b: u16 in numbers do say(a / b) end end endfun"
    );
    check(&source, &numbers.map(|a| numbers.map(|b| a / b)).concat());
}

#[test]
fn arrays_are_values() {
    check(
        "fun swapped(pair: [u16; 2]) -> [u16; 2] return [pair[1], pair[0]] endfun
        fun minus(a: [u16; 2], b: [u16; 2]) -> u16 return a[0] - b[0] endfun
        fun main()
            let mut pair: [u16; 2] = [1, 500]
            let copy: [u16; 5 to 7] = pair
            pair = swapped(pair)
            say(pair[0]) say(copy[5]) say(minus(swapped(copy), swapped(pair)))
            for n: u16 in swapped(pair) do say(swapped([n, 7])[1]) end
            let mut grid: [[u8; 3]; 2] = [[1, 2, 3], \"abc\"]
            for row: [u8; 3] in grid do say(row[2]) end
            let mut i: u8 = 0
            grid[i] = grid[i + 1]
            say(grid[i][i + 1])
        endfun",
        &[500, 1, 499, 1, 500, 3, 99, 98],
    );
}

#[test]
fn elements_of_no_bytes_each_have_their_round() {
    check(
        "let rows: [[u8; 0]; 3] = [[], [], []]
        fun main() for row: [u8; 0] in rows do say(1) end for row: [u8; 0] in &rows do say(2) end endfun",
        &[1, 1, 1, 2, 2, 2],
    );
}

#[test]
fn recursion_through_a_pointer_shares_the_locals() {
    check(
        "let again: &fun(u8) = &down
        fun down(n: u8) if n > 0 then again(n - 1) end say(n) endfun
        fun main() down(2) endfun",
        &[0, 0, 0],
    );
}

#[test]
fn blocks_of_every_size_are_copied_whole() {
    for size in [5, 255, 256, 257, 512, 700] {
        let source = format!(
            "constant from: [mut u8; {size}] = mem.as-constant-array(0x8000)
            constant into: [mut u8; {size}] = mem.as-constant-array(0x9001)
            constant around: [u8; 1000] = mem.as-constant-array(0x9000)
            fun main()
                let mut sum: i32 = 0
                for i: u16 in from.range do from[i] = u8(i / 3) end
                into = from
                for byte: u8 in into do sum += byte end
                say(sum) say(around[0]) say(around[{size} + 1])
            endfun"
        );
        check(&source, &[(0..size).map(|i| i / 3).sum(), 0xA5, 0xA5]);
    }
}

#[test]
fn arrays_that_overlap_are_copied_as_values() {
    for size in [2u16, 4, 5, 256, 257, 512, 700] {
        for (from, into) in [(0, 1), (1, 0), (0, size - 1), (size - 1, 0)] {
            for assignment in ["into[0] = from[0]", "into[zero] = from[zero]"] {
                let source = format!(
                    "let mut zero: u8 = 0
                    constant from: [[u8; {size}]; 1] = mem.as-constant-array(0x80f0 + {from})
                    constant into: [mut [u8; {size}]; 1] = mem.as-constant-array(0x80f0 + {into})
                    constant all: [mut u8; 1400] = mem.as-constant-array(0x80f0)
                    fun main()
                        let mut sum: i32 = 0
                        for i: u16 in all.range do all[i] = u8(i + i / 256) end
                        {assignment}
                        for byte: u8 in all do sum = sum * 3 + byte end
                        say(sum)
                    endfun"
                );
                let mut all = Vec::from_iter((0..1400).map(|i| (i + i / 256) % 256));
                all.copy_within(usize::from(from)..usize::from(from + size), into.into());
                check(&source, &[all.iter().fold(0, |sum: i32, &byte| sum.wrapping_mul(3).wrapping_add(byte))]);
            }
        }
    }
}

#[test]
fn a_write_through_a_pointer_does_not_change_an_array_literal() {
    check(
        "let kept: &[u8] = &[1, 2]
        fun bump(s: &[u8]) -> &[u8] s[0] += 10 say(s[0]) return s endfun
        fun round(n: u8)
            let first: &[u8] = bump(&[1, 2])
            let p: &u8 = &([n, 4, 5, 6, 7])[2]
            let rows: [&[u8]; 1] = [&[4]]
            @p += n say(@p) bump(rows[0]) bump(kept) say(first[0])
        endfun
        fun main() round(1) round(2) endfun",
        &[11, 6, 14, 11, 11, 11, 7, 14, 21, 11],
    );
}

#[test]
fn an_element_may_be_in_parentheses() {
    check(
        "let rows: [[u8; 2]; 3] = [(\"ab\"), (([1, (2)])), \"cd\"]
        let words: [&[u8]; 1] = [(&(\"xyz\"))]
        fun main()
            let own: [[u8; 2]; 1] = [(\"ef\")]
            say(rows[0][1]) say(rows[1][1]) say(rows[2][0]) say(words[0][2]) say(own[0][0])
        endfun",
        &[98, 2, 99, 122, 101],
    );
}

#[test]
fn literals_may_point_to_literals() {
    check(
        "let words: [&[u8]; 3] = [&\"one\", &\"\", &[1, 2, 3, 4]]
        fun main() for word: &[u8] in words do say(word.len) for c: u8 in word do say(c) break end end endfun",
        &[3, 111, 0, 4, 1],
    );
}

#[test]
fn what_is_made_of_addresses_is_known() {
    check(
        "let table: [u16; 3] = [5, 6, 7]
        constant all: &[u16] = &table
        constant gap: u16 = mem.as-address(&table[2]) - mem.as-address(all) + all.len
        let page: u8 = u8(mem.as-address(&table[1]) >> 8)
        let middle: &u16 = mem.as-pointer(mem.as-address(all) + 2)
        fun main()
            let mut rest: &[u16] = all
            rest = mem.as-slice(mem.as-address(rest) + 2, rest.len - 1)
            say(gap) say(@middle) say(u8(page == mem.as-address(middle) / 256)) say(rest[1]) say(rest.len)
        endfun",
        &[7, 6, 1, 7, 2],
    );
}

#[test]
fn function_pointers_are_values() {
    check(
        "let table: [&fun(u8, u16) -> u16; 2] = [&add, &times]
        fun add(a: u8, b: u16) -> u16 return a + b endfun
        fun times(a: u8, b: u16) -> u16 return a * b endfun
        fun pick(i: u8) -> &fun(u8, u16) -> u16 return table[i] endfun
        fun twice(f: &fun(u8, u16) -> u16, n: u16) -> u16 return f(3, f(3, n)) endfun
        fun main()
            for i: u8 in table.range do say(table[i](7, 100)) say(twice(pick(i), 10)) say(pick(i)(2, pick(0)(1, 4))) end
            say(u8(table[0] == &add)) say(u8(pick(1) != &times))
        endfun",
        &[107, 16, 7, 700, 90, 10, 1, 0],
    );
}

#[test]
fn a_range_may_end_past_the_top_of_its_type() {
    check(
        "fun count(first: u8, last: i16) -> u16 let mut n: u16 = 0
            for i: u8 in first to last do n += 1 end return n
        endfun
        fun main()
            say(count(0, 256)) say(count(250, 300)) say(count(9, 3)) say(count(0, -1)) say(count(255, 255))
            for i: i8 in 126 to 128 do say(i) end
            for i: u32 in 0xfffffffe to 0x100000000 do say(i32(i)) end
        endfun",
        &[256, 6, 0, 0, 0, 126, 127, -2, -1],
    );
}

#[test]
fn an_index_does_not_wrap_in_the_zero_page() {
    check(
        "constant high: [mut u8; 200 to 250] = mem.as-constant-array(0x0110)
        constant first: &u8 = mem.as-pointer(0x0110)
        fun main() let mut i: u8 = 200 high[i] = 7 say(@first) endfun",
        &[7],
    );
}

#[test]
fn a_store_sees_its_whole_value_first() {
    check(
        "let mut at: u16 = 0xc800
        fun main()
            let p: &u32 = mem.as-pointer(at) let q: &u32 = mem.as-pointer(at + 1)
            @p = 0x04030201 @q = @p say(i32(@q))
            let mut link: &u16 = mem.as-pointer(at)
            @link = 0xc912 link = mem.as-pointer(@link) say(mem.as-address(link))
        endfun",
        &[0x0403_0201, 0xC912],
    );
}

#[test]
fn a_local_is_static() {
    check(
        "fun cell(n: u16) -> &u16 let kept: u16 = n return &(kept) endfun
        fun other(n: u16) -> u16 let mine: u16 = n * 3 return mine endfun
        fun main() let p: &u16 = cell(1000) say(other(5)) say(@p) endfun",
        &[15, 1000],
    );
}

#[test]
fn branches_reach_over_a_body_of_any_length() {
    for length in (40..70).chain([200]) {
        let body = "n += 1 ".repeat(length);
        let source = format!(
            "fun run() -> u8 let mut n: u8 = 0 for i: u8 in 0 to 2 do if i == 1 then {body} end end return n endfun
            fun main() say(run()) endfun"
        );
        check(&source, &[length as i32]);
    }
}

#[test]
fn locals_and_temporaries_overflow_the_zero_page() {
    let lets: String = (0..40).map(|n| format!("let v{n}: i32 = seed + {n} ")).collect();
    let sum: String = (0..40).map(|n| format!("(v{n} - 1) + (")).collect::<String>() + "0" + &")".repeat(40);
    let source = format!("fun f(seed: i32) -> i32 {lets} return {sum} endfun fun main() say(f(100000)) endfun");
    check(&source, &[(0..40).map(|n| 99_999 + n).sum()]);
}

#[test]
fn a_byte_of_an_address_is_known() {
    check(
        "let table: [u8; 3] = [7, 8, 9]
        constant address: u16 = mem.as-address(&table[1])
        constant low: u8 = u8(address)
        constant high: u16 = address >> 8
        let halves: [u8; 2] = [u8(address bitand 255), u8(high)]
        fun at(low: u8, high: u16) -> u8 return @mem.as-pointer(high * 256 + low) endfun
        fun main() say(at(low, high)) say(at(halves[0] + 1, halves[1])) endfun",
        &[8, 9],
    );
}

#[test]
fn a_function_pointer_type_may_have_mut() {
    check(
        "isr handler endisr
        let vector: &mut isr = &handler
        fun main() let f: &mut fun(i32) = &say f(u8(vector == &handler)) endfun",
        &[1],
    );
}
