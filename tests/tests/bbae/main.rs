//! The BBAE compiler.

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod c;
mod evaluator;
mod random;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod running;

use bas_core::{Dialect, Fault};
use bas_tests::direct::Run;
use bas_tests::property::{below, check, pick, seeded};
use bas_tests::{cases, sandbox};
use quickcheck::Arbitrary;
use random::Program;

fn compiler() -> Run<'static> {
    Run::new(Dialect::Bbae, None)
}

#[test]
fn bytes_and_errors() {
    cases::check(&sandbox!(), "bbae.bbae");
}

#[test]
fn any_chunking_gives_the_same_object() {
    fn same(Program(text): Program, mut chunks: Vec<u8>) -> bool {
        chunks.push(1);
        let chunks: Vec<_> = chunks.iter().map(|&size| usize::from(size % 16)).collect();
        let text = text.replace("endfunc\n", "endfunc// the end\r\n\t# really\r");
        let whole = compiler().assemble(&text).expect("a sound program");
        Run { chunks: &chunks, ..compiler() }.assemble(&text) == Ok(whole)
    }
    check(8, 20, same as fn(_, _) -> _);
}

#[test]
fn less_memory_gives_the_same_object_or_names_a_full_table() {
    let text = std::fs::read(bas_tests::root().join("examples/bbae/primes.bbae")).expect("the example");
    let whole = compiler().assemble(&text).expect("a sound program");
    let fits = |&memory: &usize| match (Run { memory, ..compiler() }).assemble(&text) {
        Ok(object) => {
            assert_eq!(object, whole, "in {memory} bytes");
            true
        }
        Err(errors) => {
            assert!(matches!(errors[..], [bas_core::Error { fault: Fault::Full(_), .. }]), "{errors:?}");
            false
        }
    };
    let fitting = (0..100).map(|step| step * 331).filter(fits).count();
    assert!((1..100).contains(&fitting), "{fitting} sizes fit");
}

/// Damage that leaves most of a program sound gets further into the compiler than noise does.
#[test]
fn a_damaged_program_gives_an_object_or_errors_with_positions() {
    let words: Vec<_> = "= { } <- else ! \n 0 -1 0x 1e999 1073741823 4 5 psn_i8 i8 f64 align.1073741824 i.1073741823 \
                         block b1 arg func endfunc goto return asm asm_clobber stack_slot static // # \u{e9} \0"
        .split(' ')
        .collect();
    let random = &mut seeded(100);
    for _ in 0..12 {
        let Program(text) = Program::arbitrary(random);
        for function in text.split_inclusive("endfunc\n").filter(|function| function.len() < 8000) {
            for _ in 0..12 {
                let mut tokens: Vec<_> = function.split(' ').collect();
                for _ in 0..=below(random, 3) {
                    let (at, other) = (below(random, tokens.len() as u64) as usize, pick(random, &tokens));
                    let word = pick(random, &words);
                    tokens[at] = pick(random, &[other, word, ""]);
                }
                let damaged = tokens.join(" ");
                if let Err(errors) = compiler().assemble(&damaged) {
                    // Only inline code may be refused by the encoder.
                    let is_ours =
                        |fault| matches!(fault, Fault::Bbae(_) | Fault::Duplicate(_)) || damaged.contains("asm");
                    let is_sound =
                        |error: &bas_core::Error| error.span.line > 0 && error.span.column > 0 && is_ours(error.fault);
                    assert!(!errors.is_empty() && errors.iter().all(is_sound), "{errors:?}\n{damaged}");
                }
            }
        }
    }
}

#[test]
fn noise_gives_an_object_or_errors() {
    fn ends(noise: Vec<u8>) -> bool {
        compiler().assemble([b"func f\n", &noise[..]].concat()).is_err_and(|errors| !errors.is_empty())
    }
    check(200, 100, ends as fn(_) -> _);
}

#[test]
fn one_run_reports_each_fault_once() {
    let source = "func f returns i32\narg a i32\nb = ad a a\nc = add b b\nd = add a 1i8\ngoto next c d\n\
                  block next\narg x i32\narg y i32\nretrun x\nendfunc\nglobal i3 g\n";
    let errors = compiler().assemble(source).expect_err("four faults");
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.span.line)), [3, 5, 10, 12]);
}
