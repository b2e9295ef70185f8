//! Objects that a C compiler's linker takes.

use std::fmt::Write;

use bas_tests::property::{below, pick, seeded};
use bas_tests::{Sandbox, sandbox};

use crate::evaluator::size;

/// Types of BBAE, and the members of a C struct that is passed like each.
const TYPES: [(&str, &str); 17] = [
    ("i8", "char a"),
    ("i16", "short a"),
    ("i32", "int a"),
    ("i64", "long a"),
    ("f32", "float a"),
    ("f64", "double a"),
    ("{ align.1 i.3 }", "char a[3]"),
    ("{ align.4 i.4 f.4 }", "int a; float b"),
    ("{ align.4 f.8 }", "float a, b"),
    ("{ align.4 f.12 }", "float a[3]"),
    ("{ align.4 f.8 i.4 }", "float a, b; int c"),
    ("{ align.8 i.8 f.8 }", "long a; double b"),
    ("{ align.8 f.16 }", "double a, b"),
    ("{ align.16 i.16 }", "_Alignas(16) long a; long b"),
    ("{ align.1 i.17 }", "char a[17]"),
    ("{ align.32 f.32 }", "_Alignas(32) double a[4]"),
    ("{ align.8 i.200 }", "long a[25]"),
];

fn run(sandbox: &Sandbox, bbae: &str, c: &str) -> bas_tests::Outcome {
    sandbox.write("part.bbae", bbae).write("main.c", c).bas("build part.bbae -o part.o").ok();
    sandbox.run("cc -O1 -Wno-psabi -Wl,--fatal-warnings main.c part.o -o main").ok();
    sandbox.run("./main")
}

/// C calls BBAE, which passes the arguments on in reverse to C, which checks their bytes and returns one of them.
#[test]
#[ignore = "needs cc"]
fn arguments_and_results_cross_in_both_directions() {
    const FUNCTIONS: usize = 60;
    let random = &mut seeded(100);
    let (mut bbae, mut main) = (String::new(), String::new());
    let mut c = String::from("#include <stdio.h>\n#include <string.h>\nchar pool[400]; int good;\n");
    for (index, (_, members)) in TYPES.iter().enumerate() {
        writeln!(c, "typedef struct {{ {members}; }} T{index};").unwrap();
        writeln!(c, "static T{index} make{index}(int n) {{ T{index} t; memcpy(&t, pool + n, sizeof t); return t; }}")
            .unwrap();
    }
    let mut checks = 0;
    for n in 0..FUNCTIONS {
        let (count, kinds) = (if n == 0 { 127 } else { 1 + below(random, 20) }, pick(random, &[6, 14, 17]));
        let types: Vec<_> = (0..count).map(|_| below(random, kinds) as usize).enumerate().collect();
        let (chosen, result) = pick(random, &types);
        let list = |each: &dyn Fn(usize, usize) -> String, reversed: bool, between: &str| {
            let mut items: Vec<_> = types.iter().map(|&(at, ty)| each(at, ty)).collect();
            if reversed {
                items.reverse();
            }
            items.join(between)
        };
        let (ty, declare) = (TYPES[result].0, |at, ty| format!("T{ty} a{at}"));
        let arguments = list(&|at, ty| format!("arg a{at} {}\n", TYPES[ty].0), false, "");
        let passed = list(&|at, _| format!("a{at}"), true, " ");
        writeln!(bbae, "func there{n} returns {ty}\n{arguments}f = symbol_lookup_unsized back{n}").unwrap();
        writeln!(bbae, "r = call_eval {ty} f {passed}\nreturn r\nendfunc").unwrap();
        let check = |at, ty: usize| format!("good += !memcmp(&a{at}, pool + {at}, {});", size(TYPES[ty].0));
        writeln!(c, "T{result} there{n}({});", list(&declare, false, ", ")).unwrap();
        writeln!(
            c,
            "T{result} back{n}({}) {{ {} return a{chosen}; }}",
            list(&declare, true, ", "),
            list(&check, false, " ")
        )
        .unwrap();
        let made = list(&|at, ty| format!("make{ty}({at})"), false, ", ");
        writeln!(main, "{{ T{result} a{chosen} = there{n}({made}); {} }}", check(chosen, result)).unwrap();
        checks += count + 1;
    }
    write!(c, "int main(void) {{ for (int i = 0; i < 400; i++) pool[i] = i * 7 + 3;\n{main} printf(\"%d\", good); }}")
        .unwrap();
    assert_eq!(run(&sandbox!(), &bbae, &c).text(), checks.to_string());
}

#[test]
#[ignore = "needs cc"]
fn the_c_library_is_reached_from_a_position_independent_program() {
    let bbae = "
        static { align.1 i.9 } format = 37 100 32 37 46 49 102 10 0 !private
        global i32 ready
        func _global_init
            p = symbol_lookup ready 4
            store p 7i32
            return
        endfunc
        func address_of_puts returns iptr
            p = symbol_lookup_unsized puts
            return p
        endfunc
        func finish
            arg x f64
            print = symbol_lookup_unsized fprintf
            variable = symbol_lookup stdout 8
            stream = load iptr variable
            text = symbol_lookup_unsized format
            call i32 print stream text -3i32 x
            exit 5i32
        endfunc";
    let c = r#"#include <stdio.h>
        extern int ready; void *address_of_puts(void); void finish(double);
        int main(void) { printf("%d %d ", ready, address_of_puts() == (void *)puts); finish(2.5); }"#;
    let sandbox = sandbox!();
    let outcome = run(&sandbox, bbae, c);
    assert_eq!((outcome.status, outcome.stdout), (Some(5), b"7 1 -3 2.5\n".to_vec()));
    sandbox.run("cc -shared -Wl,--fatal-warnings,-z,text part.o -o part.so").ok();
}

#[test]
#[ignore = "needs cc"]
fn exit_flushes_even_in_a_file_that_looks_it_up() {
    let bbae = "func finish\nunused = symbol_lookup_unsized exit\nexit 5i32\nendfunc\n";
    let c = "#include <stdio.h>\nvoid finish(void); int main(void) { printf(\"buffered\"); finish(); }";
    let outcome = run(&sandbox!(), bbae, c);
    assert_eq!((outcome.status, outcome.stdout), (Some(5), b"buffered".to_vec()));
}

#[test]
#[ignore = "needs cc"]
fn the_example_links_with_c() {
    let outcome = run(
        &sandbox!(),
        include_str!("../../../examples/bbae/complex.bbae"),
        include_str!("../../../examples/bbae/complex.c"),
    );
    assert_eq!(outcome.text(), "-5+10i\n");
}
