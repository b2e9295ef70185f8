//! Programs that are built and run.

use std::fmt::Write;

use bas_tests::property::{below, check, pick, seeded};
use bas_tests::sandbox;

use crate::evaluator::evaluate;
use crate::random::{Program, WRITE};

fn output(text: &str) -> Vec<u8> {
    sandbox!().write("test.bbae", text).bas("run test.bbae").ok()
}

/// A program that prints the 8 bytes of each of some values, which `statements` define as `v`.
fn printing(statements: &[String]) -> String {
    let mut text = format!("{WRITE}global {{ align.8 i.{} }} results\nfunc main\n", 8 * statements.len());
    for (index, statement) in statements.iter().enumerate() {
        writeln!(text, "{statement}\nall = symbol_lookup_unsized results\nat = add all {}\nstore at v", 8 * index)
            .unwrap();
        writeln!(text, "goto b{index}\nblock b{index}").unwrap();
    }
    let end = "all = symbol_lookup_unsized results\nprint = symbol_lookup_unsized write\ncall print all";
    format!("{text}{end} {}\nreturn\nendfunc\n", 8 * statements.len())
}

#[track_caller]
fn assert_agree(statements: &[String]) {
    let text = printing(statements);
    let (got, expected) = (output(&text), evaluate(&text));
    assert_eq!(got.len(), 8 * statements.len());
    for ((got, expected), statement) in got.chunks(8).zip(expected.chunks(8)).zip(statements) {
        assert_eq!(got, expected, "{statement}");
    }
}

#[test]
fn random_programs_agree_with_the_evaluator() {
    fn agrees(Program(text): Program) -> bool {
        sandbox!().write("test.bbae", &text).bas("run test.bbae").stdout == evaluate(&text)
    }
    let cases = std::env::var("BAS_CASES").map_or(60, |cases| cases.parse().expect("a number"));
    check(cases, 100, agrees as fn(_) -> _);
}

#[test]
fn division_by_a_literal_is_exact_beside_each_multiple() {
    let (random, mut statements) = (&mut seeded(100), Vec::new());
    for _ in 0..600 {
        let bits = pick(random, &[8, 16, 32, 64, 64]);
        let (name, lowest) = pick(random, &[("div", 0), ("rem", 0), ("idiv", -1i128), ("irem", -1)]);
        let range = lowest << (bits - 1)..(lowest << (bits - 1)) + (1 << bits);
        let (any, near_power) =
            (below(random, u64::MAX) >> (64 - bits), (1 << below(random, bits)) + below(random, 3) - 1);
        let size = i128::from(pick(random, &[any, any >> (bits / 2), any % 20, near_power])).max(1);
        let divisor = (size * pick(random, &[1, lowest | 1])).clamp(range.start, range.end - 1);
        let multiple = pick(random, &[range.start, range.end - 1]) / divisor * divisor;
        for dividend in [multiple - 1, multiple, multiple + 1].into_iter().filter(|it| range.contains(it)) {
            statements
                .push(format!("x = bnot {}i{bits}\nv = {name} x {divisor}i{bits}", !dividend & ((1 << bits) - 1)));
        }
    }
    assert_agree(&statements);
}

#[test]
fn float_literals_round_as_the_standard_library_does() {
    let random = &mut seeded(100);
    let edges =
        ["4.9e-324f64", "2.4e-324f64", "1.7976931348623158e308f64", "1e-9999f64", "7.1e-46f32", "3.4028235e38f32"];
    let mut literals = Vec::from(edges.map(String::from));
    for _ in 0..150 {
        let (double, single) =
            (f64::from_bits(below(random, 0x7FE << 52)), f32::from_bits(below(random, 0xFE << 23) as u32));
        let (digits, odd) = (below(random, 25) as usize, (1 << 53) + 2 * below(random, 1 << 50) + 1);
        // Exactly between two floats, and then a very little more.
        let between = format!("{:.160}", (f64::from(single) + f64::from(single.next_up())) / 2.0);
        literals.extend([format!("{double:.digits$e}f64"), format!("-{double}f64"), format!("{odd}f64")]);
        literals.extend([format!("{between}f32"), format!("{between}1f32"), format!("{odd}.{}1f64", "0".repeat(800))]);
    }
    assert_agree(&Vec::from_iter(literals.iter().map(|literal| format!("v = mov {literal}"))));
}

#[test]
fn a_float_remainder_is_exact() {
    let random = &mut seeded(100);
    let mut float = || {
        let (any, subnormal) = (below(random, 0x7FF << 52), 1 + (below(random, 1 << 52) >> below(random, 52)));
        f64::from_bits(pick(random, &[any, any, subnormal, any >> 48 << 48 | 1 << 52]) | pick(random, &[0, 1 << 63]))
    };
    let pairs = (0..500).map(|_| (float(), float())).filter(|(a, b)| a.is_finite() && b.is_finite());
    assert_agree(&Vec::from_iter(pairs.map(|(a, b)| format!("v = remf {a:e}f64 {b:e}f64"))));
}

#[test]
fn a_long_block_needs_no_large_frame() {
    let mut text = String::from("func main returns i32\nv0 = mov 0i32\n");
    (0..40_000).for_each(|n| writeln!(text, "v{} = add v{n} 3i32", n + 1).unwrap());
    let sandbox = sandbox!();
    sandbox.write("long.bbae", text + "return v40000\nendfunc\n").bas("build long.bbae -o long.bin").ok();
    // `add r32, imm8` is three bytes, so there is no room for any store.
    assert!(sandbox.read("long.bin").len() < 3 * 40_000 + 16);
    assert_eq!(sandbox.bas("run long.bbae").status, Some(120_000 % 256));
}

/// Each aggregate has a size of its own and outlives the next two, so none dies on top or leaves a hole that fits the
/// next. Together they are 40 MB.
#[test]
fn the_room_of_dead_aggregates_is_used_again() {
    let mut text = String::from("global { align.8 i.90000 } zeros\nfunc main returns i64\n");
    text += "p = symbol_lookup_unsized zeros\nsum1 = mov 0\n";
    for n in 0..600 {
        writeln!(text, "z{n} = load {{ align.{} i.{} }} p", 1 << (n % 7), 60_000 + 24 * n).unwrap();
        writeln!(text, "a{n} = inject {n} {} z{n}", 59_992 + 24 * n).unwrap();
        if n >= 2 {
            writeln!(text, "v{n} = extract i64 {} a{}", 59_944 + 24 * n, n - 2).unwrap();
            writeln!(text, "sum{n} = add sum{} v{n}", n - 1).unwrap();
        }
    }
    writeln!(text, "right = cmp_eq sum599 {}\nr = ternary right 7 1\nreturn r\nendfunc", (0..598).sum::<u32>())
        .unwrap();
    assert_eq!(sandbox!().write("a.bbae", text).bas("run a.bbae").status, Some(7));
}

/// The blocks have 120 MB of arguments together. Every other one is reached first by a jump that is not taken, with
/// its arguments the other way round.
#[test]
fn blocks_share_the_room_of_their_aggregate_arguments() {
    let ty = "{ align.8 i.100000 }";
    let mut text = format!("global {ty} zeros\nfunc main returns i64\np = symbol_lookup_unsized zeros\n");
    writeln!(text, "z = load {ty} p\ngoto b0 z z").unwrap();
    for n in 0..600 {
        writeln!(text, "block b{n}\narg a {ty}\narg b {ty}\nold = extract i64 99992 a\nnew = add old 1").unwrap();
        writeln!(text, "c = inject new 99992 b\nnever = not new").unwrap();
        if n % 2 == 0 {
            writeln!(text, "if never goto b{} a c", n + 1).unwrap();
        }
        writeln!(text, "goto b{} c a", n + 1).unwrap();
    }
    writeln!(text, "block b600\narg a {ty}\narg b {ty}\nx = extract i64 99992 a\ny = extract i64 99992 b").unwrap();
    text += "both = add x y\nright = cmp_eq both 1199\nr = ternary right 7 1\nreturn r\nendfunc\n";
    assert_eq!(sandbox!().write("a.bbae", text).bas("run a.bbae").status, Some(7));
}

#[test]
fn initializers_run_in_the_order_of_the_command_line_and_main_gets_its_arguments() {
    let initializer = |digit| {
        format!(
            "func _global_init\np = symbol_lookup n 4\nold = load i32 p\ntens = mul old 10\nnew = add tens {digit}\n\
             store p new\nreturn\nendfunc\n"
        )
    };
    let main = "global i32 n\nfunc start\nexit 1\nendfunc\nfunc main returns i32\narg count i32\n\
                p = symbol_lookup n 4\nv = load i32 p\nextra = mul count 50\nsum = add v extra\nreturn sum\nendfunc\n";
    let sandbox = sandbox!();
    sandbox.write("a.bbae", initializer(1) + main).write("b.bbae", initializer(2));
    assert_eq!(sandbox.bas("run a.bbae b.bbae").status, Some(12 + 50));
    sandbox.bas("build b.bbae a.bbae -o both.tab").ok();
    assert_eq!(sandbox.bas("run both.tab -- x y").status, Some(21 + 150));
    assert!(sandbox.bas("build b.bbae -o b").refused().contains("no `main`"));
}

#[test]
fn bas_and_bbae_call_each_other() {
    let bas = ".import; :twice\n.export :start; :three\n:start\nmov edi, $20\ncall @twice\nmov edi, eax\n\
               mov eax, $60\nsyscall\n:three\nmov eax, $3\nret\n";
    let bbae = "func twice returns i32\narg n i32\nf = symbol_lookup_unsized three\nt = call_eval i32 f\n\
                sum = add n t\nr = add sum sum\nreturn r\nendfunc\n";
    let sandbox = sandbox!();
    sandbox.write("a.bas", bas).write("b.bbae", bbae);
    assert_eq!(sandbox.bas("run --cpu x86_64 a.bas b.bbae").status, Some(46));
}

#[test]
fn a_function_may_be_called_exit() {
    let text = "func exit\narg n i32\nm = add n 1\nexit m\nendfunc\n\
                func main\nf = symbol_lookup_unsized exit\ncall f 8i32\nreturn\nendfunc\n";
    assert_eq!(sandbox!().write("a.bbae", text).bas("run a.bbae").status, Some(9));
}

#[test]
fn stack_slots_are_aligned() {
    let text = "func main returns i64\nstack_slot a 3\nstack_slot b 40\nstack_slot c { align.256 i.1 }\n\
                x = and a 3\ny = and b 63\nz = and c 255\nxy = or x y\nall = or xy z\nreturn all\nendfunc\n";
    assert_eq!(sandbox!().write("a.bbae", text).bas("run a.bbae").status, Some(0));
}

#[test]
fn data_is_never_taken_for_the_entry() {
    let sandbox = sandbox!();
    let main = "func main returns i8\np = symbol_lookup start 1\nv = load i8 p\nreturn v\nendfunc\n";
    for (datum, status) in [("global i8 start", 0), ("static i8 start = 7", 7)] {
        assert_eq!(sandbox.write("a.bbae", format!("{datum}\n{main}")).bas("run a.bbae").status, Some(status));
    }
    for datum in ["global i8 start\n", "global i8 main\n"] {
        assert!(sandbox.write("a.bbae", datum).bas("build a.bbae -o a").refused().contains("no `main`"));
    }
}

#[test]
fn a_narrow_input_to_inline_code_is_extended_with_zeros() {
    let text = "func main returns i8\nall = bnot 0\na = trim i8 all\nb = trim i16 all\nc = trim i32 all\n\
                asm_clobber sum 0 <- add rax, rsi; add rax, r11 <- a 0 b 6 c 11\n\
                right = cmp_eq sum 0x1000100fd\nreturn right\nendfunc\n";
    assert_eq!(sandbox!().write("a.bbae", text).bas("run a.bbae").status, Some(1));
}

#[test]
fn a_comment_on_a_line_of_inline_code_is_ignored() {
    let text = r##"func main returns i64
        stack_slot pair 16
        asm nop // a note
        asm jmp %>past; .b "#\"//" # a note
        asm %past
        asm_clobber <- mov.q [rdi, #8], $5 <- pair 7 // was <- 0 7
        asm_clobber sum 0 <- add rax, [rdi, $8] <- 2 0 pair 7 # was <- 3 0 pair 7
        return sum
        endfunc"##;
    assert_eq!(sandbox!().write("a.bbae", text).bas("run a.bbae").status, Some(7));
}
