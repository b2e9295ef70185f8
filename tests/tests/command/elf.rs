//! ELF executables and objects, and hex0.

use bas_tests::{Sandbox, hex};

use crate::{assert_says, sandbox, text};

fn words(fields: &[(u64, usize)]) -> Vec<u8> {
    fields.iter().flat_map(|&(value, size)| value.to_le_bytes().into_iter().take(size)).collect()
}

fn program_header(kind: u64, flags: u64, offset: u64, address: u64, sizes: [u64; 2], align: u64) -> Vec<u8> {
    words(&[(kind, 4), (flags, 4), (offset, 8), (address, 8), (address, 8), (sizes[0], 8), (sizes[1], 8), (align, 8)])
}

/// The expectation follows docs/linking.md, step by step.
#[test]
fn a_stripped_executable_has_the_documented_layout() {
    let sandbox = sandbox();
    let source = ".section \"room\"; type wr; align $8\n.skip $5\n.section \"data\"; type rw; align $4\n.b $7\n\
                  .section \"text\"; type ro\n.b $8\n.section \"code\"\nret\n.section \"more\"\nint3";
    sandbox.write("a.bas", source);
    let expected = [
        b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0".to_vec(),
        words(&[(2, 2), (62, 2), (1, 4), (0x40_0120, 8), (64, 8), (0, 8), (0, 4), (64, 2), (56, 2), (4, 2), (0, 6)]),
        program_header(1, 5, 0x120, 0x40_0120, [3, 3], 0x1000),
        program_header(1, 4, 0x124, 0x40_1124, [1, 1], 0x1000),
        program_header(1, 6, 0x128, 0x40_2128, [1, 13], 0x1000),
        program_header(0x6474_E551, 6, 0, 0, [0, 0], 0),
        vec![0xC3, 0, 0xCC, 0, 8, 0, 0, 0, 7],
    ];
    assert_eq!(hex(&sandbox.bas("build a.bas --cpu x86_64 --strip -o -").ok()), hex(&expected.concat()));
}

#[test]
fn hex0_is_the_stripped_executable_with_its_source_in_comments() {
    let sandbox = sandbox();
    sandbox.write("odd.bas", b".section \"a\\nb\\r41\"\n.b $1 # \x0B 41\r.b $2");
    sandbox.bas("asm finish.bas").ok();
    for inputs in ["main.bas finish.bas odd.bas --cpu x86_64", "odd.bas --cpu thumb", "main.bas finish.tab"] {
        sandbox.bas(&format!("build {inputs} -o a.hex0")).ok();
        let all = text(&sandbox, "a.hex0");
        let code: String = all.split(['\n', '\r']).flat_map(|line| line.split('#').next()).collect();
        assert_eq!(
            code.replace(' ', "").to_lowercase(),
            hex(&sandbox.bas(&format!("build {inputs} --strip -o -")).ok())
        );
    }
    let all = text(&sandbox, "a.hex0");
    assert!(all.lines().any(|line| line.starts_with("0F 05 ") && line.ends_with("#     syscall")));
    assert_says(&all, &["# Greets.", "# :start  (at 0x400120)"]);
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn an_executable_runs_wherever_its_sections_are_put() {
    let sandbox = sandbox();
    for options in [
        "--strip",
        "--base 0x10000000",
        "--place spare=0x600128",
        "--place code=0x500000 --place text=0x500100 --place spare=0x500200",
        "--place spare=0x500000 --place text=0x500008 --place code=0x501000",
    ] {
        let outcome = sandbox.bas(&format!("build main.bas finish.bas -o a {options}"));
        assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
        let outcome = sandbox.run("./a");
        assert_eq!((outcome.status, &outcome.stdout[..]), (Some(7), &b"hi\n"[..]), "{options}");
    }
    sandbox.write("b.bas", "mov.b [:constant], $1\n.section \"text\"; type ro\n:constant .b $0");
    assert_eq!(sandbox.bas("run b.bas --cpu x86_64").status, Some(128 + 11), "constant data is writable");
}

#[test]
fn the_entry_point_is_chosen_by_name_and_has_the_thumb_bit() {
    let sandbox = sandbox();
    sandbox.write("a.bas", ".export :start; :other\nnop\n:start nop\n:other nop").write("b.bas", "nop");
    for (arguments, entry) in [("a.bas", "03800000"), ("a.bas --entry other", "05800000"), ("b.bas", "01800000")] {
        assert_eq!(hex(&sandbox.bas(&format!("build {arguments} --cpu thumb --base 0x8000 -o -")).ok()[24..28]), entry);
    }
    sandbox.write("c.bas", ".export :start\n:start nop").write("d.bas", ".section \"d\"; type ro\n.b $1");
    assert_says(&sandbox.bas("build a.bas c.bas --cpu thumb -o x").refused(), &["`a.bas`", "`c.bas`", "`start`"]);
    assert_says(&sandbox.bas("build d.bas --cpu thumb -o x").refused(), &["no code"]);
}

#[test]
fn a_relocation_that_elf_lacks_is_named() {
    let sandbox = sandbox();
    for value in ["$8/^size", "%.+@table[15-8]", "@table-@other"] {
        sandbox.write("a.bas", format!(".import; !size; :table; :other\n.b4 {value}"));
        let name = if value.contains("size") { "`size`" } else { "`table`" };
        let fix = if value.contains("size") { "exports the constant" } else { "reach it by a distance" };
        let message = sandbox.bas("build a.bas --cpu x86_64 -o a.o").refused();
        assert_says(&message, &["a.bas:2:", "no relocation", name, fix]);
    }
}

#[test]
#[ignore = "needs binutils"]
fn binutils_read_the_symbols_of_an_executable() {
    let sandbox = sandbox();
    sandbox.bas("build main.bas finish.bas -o a").ok();
    assert_says(&sandbox.run("nm a").text(), &["400120 T start", " T finish", " r message", " b cell", "7 A status"]);
    assert_says(&sandbox.run("objdump -d a").text(), &["<start>:", "<message>", "<finish>"]);
    assert_eq!(sandbox.run("readelf -a a").stderr, "");
}

/// Checks that GNU ld makes the same image of an object and a library as our own linker does of their sources.
fn assert_ld_agrees(sandbox: &Sandbox, cpu: &str, prefix: &str, code: &str, data: &str) {
    let head = ".import; :near; :value\n.section \"code\"; align $16\n.skip $16\n";
    let rest = "\n.section \"other\"; align $16\n.skip $16\n:own .skip $16\n\
                .section \"data\"; type rw; align $16\n.skip $16\n";
    sandbox.write("a.bas", [head, code, rest, ":datum ", data].concat());
    let library = ".export :near; :value\n.section \"code\"; align $16\n:near .skip $16\n\
                   .section \"data\"; type rw; align $16\n:value .skip $16";
    sandbox.write("b.bas", library);
    let script = "SECTIONS { code 0x10000 : { *(code) } =0 other 0x100C0 : { *(other) } data 0x12340 : { *(data) } }";
    sandbox.write("script", script);
    for name in ["a", "b"] {
        sandbox.bas(&format!("build {name}.bas --cpu {cpu} -o {name}.o")).ok();
    }
    let linked = sandbox.run(&format!("{prefix}ld -T script -e near a.o b.o -o linked --no-warn-rwx-segments"));
    assert_eq!((linked.status, &linked.stderr[..]), (Some(0), ""));
    sandbox.run(&format!("{prefix}objcopy -O binary linked theirs")).ok();
    let places = "--place code=0x10000 --place other=0x100C0 --place data=0x12340";
    let ours = sandbox.bas(&format!("build a.bas b.bas --cpu {cpu} {places} --format bin -o -")).ok();
    let theirs = sandbox.read("theirs");
    let differs = ours.chunks(4).zip(theirs.chunks(4)).enumerate().find(|(_, (ours, theirs))| ours != theirs);
    assert_eq!((differs, ours.len()), (None, theirs.len()), "{cpu}");
}

#[test]
#[ignore = "needs binutils, binutils-aarch64-linux-gnu and binutils-arm-none-eabi"]
fn gnu_ld_applies_each_relocation_as_we_do() {
    let sandbox = sandbox();
    let pointers = ".b4 %.+@value+$4, %.+:own, %.+:datum-$1, %., @near-$2, :own, @value-:datum";
    let wide = format!("{pointers}\n.b8 %.+@value, :own\n.b2 @value");
    let x86_64 = "call @near; jmp @near+$1; jne @near; jmp.b @near; call :own; mov.d [@value+$4], $1; lea rax, [:datum]
        lea rax, [@value+$8]; mov eax, %.+@value; mov rax, [rcx*$8, %.+:datum]; movsd xmm0, [@value]";
    assert_ld_agrees(&sandbox, "x86_64", "", x86_64, &wide);
    let aarch64 = "b @near; bl @near+$4; b|eq :own; cbz x0, @near; tbz x0, $1, @near; ldr x0, @value; adr x0, @value+$1
        adrp x0, :datum; add x0, x0, %.+:datum[11-0]; ldrb w0, [x0, %.+@value[11-0]]; ldrh w0, [x0, %.+@value[11-0]]
        ldr w0, [x0, %.+@value[11-0]]; ldr x0, [x0, %.+@value[11-0]]; ldr q0, [x0, %.+@value[11-0]]
        movz x0, %.+@value[15-0]; movk x0, %.+@value[31-16], lsl $16; movk x0, %.+@value[63-48], lsl $48";
    assert_ld_agrees(&sandbox, "aarch64", "aarch64-linux-gnu-", aarch64, &wide);
    let arm =
        "b @near; bl @near+$4; bl|ne :own; ldr r0, :own; ldr r0, @near; ldrh r0, @near; vldr d0, :own; adr r0, :own
        movw r0, %.+@value[15-0]; movt r0, %.+@value[31-16]; movw r0, %.+:datum[15-0]; movt r0, %.+:datum[31-16]";
    assert_ld_agrees(&sandbox, "arm", "arm-none-eabi-", arm, pointers);
    let thumb = "bl @near; bl :own; b @near; b|eq :own; b|ne @near; ldr r0, :own; ldr r1, :own; adr r2, :own+$4";
    assert_ld_agrees(&sandbox, "thumb", "arm-none-eabi-", thumb, ".b4 %.+@value+$4, %.+:own+$1, :own");
}

#[test]
#[ignore = "needs cc for x86-64"]
fn an_object_links_with_libc_as_a_position_independent_program() {
    let sandbox = sandbox();
    let source = r#".import; :puts; :fputs; :stdout
.export :main
.section "table"; type ro; align $8
:pointer .b8 %.+:text
:text .b "hi\0"
.section "code"
:main
    push rbx
    lea rbx, [@puts]
    mov rdi, [:pointer]
    call rbx
    lea rdi, [:text]
    mov rsi, [@stdout]
    call @fputs
    pop rbx
    xor eax, eax
    ret
"#;
    sandbox.write("a.bas", source).bas("build a.bas --cpu x86_64 -o a.o").ok();
    assert_eq!(sandbox.run("cc -pie a.o -o a").stderr, "");
    assert_eq!(sandbox.run("./a").text(), "hi\nhi");
}

#[test]
#[ignore = "needs qemu-user"]
fn foreign_programs_run_with_zeroed_variables() {
    let sandbox = sandbox();
    for (cpu, code) in [
        ("aarch64", "adr x1, :cell; ldr w0, [x1]; add w0, w0, $9; str w0, [x1]; mov x8, $93; svc $0"),
        ("arm", "ldr r1, :at; ldr r0, [r1]; add r0, r0, $9; str r0, [r1]; mov r7, $1; svc $0"),
        ("thumb", "ldr r1, :at; ldr r0, [r1]; adds r0, $9; str r0, [r1]; movs r7, $1; svc $0"),
    ] {
        sandbox.write("a.bas", format!("{code}\n.align $4\n:at .b4 %.+:cell\n.section \"v\"; type wr\n:cell .skip $4"));
        assert_eq!(sandbox.bas(&format!("run a.bas --cpu {cpu}")).status, Some(9), "{cpu}");
    }
}
