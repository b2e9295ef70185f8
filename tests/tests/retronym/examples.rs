//! Runs the programs of `examples/retronym` in emulators.

use std::fs;

use bas_tests::{Sandbox, root, sandbox};
use iz80::{Machine, PlainMachine, Reg8, Reg16};
use mos6502::instruction::Nmos6502;
use mos6502::memory::{Bus, Memory};

/// No example needs as many instructions.
const PATIENCE: usize = 1_000_000;

fn build(arguments: &str) -> Sandbox {
    let sandbox = sandbox!();
    let outcome = sandbox.copy("examples/retronym").bas(&format!("build {arguments}"));
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
    sandbox
}

/// What a CP/M program prints. Of the system's calls, it may use only the one that prints a string.
fn run_cpm(program: &[u8]) -> String {
    const BDOS: u16 = 5;
    let (mut cpu, mut machine, mut output) = (iz80::Cpu::new(), PlainMachine::new(), String::new());
    (0x100..0xF000).for_each(|address| machine.poke(address, 0x55));
    (0x100..).zip(program).for_each(|(address, &byte)| machine.poke(address, byte));
    machine.poke(BDOS, 0xC9);
    // The stack holds a return to address 0.
    cpu.registers().set16(Reg16::SP, 0xF000);
    cpu.registers().set_pc(0x100);
    for _ in 0..PATIENCE {
        match cpu.registers().pc() {
            0 => return output,
            BDOS => {
                assert_eq!(cpu.registers().get8(Reg8::C), 9);
                let bytes = (cpu.registers().get16(Reg16::DE)..).map(|address| machine.peek(address));
                output.extend(bytes.take_while(|&byte| byte != b'$').map(char::from));
                // The system keeps no register.
                [Reg16::BC, Reg16::DE, Reg16::HL].into_iter().for_each(|pair| cpu.registers().set16(pair, 0xDEAD));
            }
            _ => {}
        }
        cpu.execute_instruction(&mut machine);
    }
    panic!("the program did not end, after printing {output:?}");
}

#[test]
fn the_cpm_program_prints_the_primes() {
    let program = build("primes.rym --format bin -o primes.com").read("primes.com");
    let primes: Vec<_> = (2..256).filter(|n| (2..*n).all(|factor| n % factor != 0)).map(|n| format!("{n:4}")).collect();
    let table: String = primes.chunks(10).map(|row| row.concat() + "\r\n").collect();
    assert_eq!(run_cpm(&program), format!("Primes below 256:\r\n{table}"));
}

#[test]
fn the_c64_program_paints_the_screen() {
    const BASIC: u16 = 0xA7AE;
    let program = build("rainbow.rym -o rainbow.prg").read("rainbow.prg");
    // The load address, then `10 SYS 2061`.
    assert_eq!(program[..14], *b"\x01\x08\x0B\x08\x0A\x00\x9E2061\0\0\0");
    let mut cpu = mos6502::cpu::CPU::new(Memory::new(), Nmos6502);
    cpu.memory.set_bytes(0x801, &program[2..]);
    cpu.memory.set_bytes(0x1FE, &(BASIC - 1).to_le_bytes());
    (cpu.registers.stack_pointer.0, cpu.registers.program_counter) = (0xFD, 2061);
    assert!((0..PATIENCE).any(|_| cpu.single_step() && cpu.registers.program_counter == BASIC));

    let mut read = |start: u16| (start..start + 1000).map(|address| cpu.memory.get_byte(address)).collect::<Vec<_>>();
    let (screen, colours) = (read(0x400), read(0xD800));
    let text = format!("{:491}{:509}", "", "HELLO, COMMODORE!");
    assert_eq!(screen, text.bytes().map(|letter| letter & 0x3F | 0x80).collect::<Vec<_>>());
    assert_eq!(colours, [2, 8, 7, 5, 6].map(|colour| [colour; 200]).concat());
}

#[test]
fn the_cartridge_has_a_sound_header() {
    let sandbox = build("hello.rym -o hello.gb --sym hello.sym");
    let rom = sandbox.read("hello.gb");
    assert_eq!(rom.len(), 4 << 14);
    assert_eq!(rom[0x100..0x108], [0x00, 0xC3, 0x50, 0x01, 0xCE, 0xED, 0x66, 0x66]);
    assert_eq!((&rom[0x134..0x13A], &rom[0x147..0x149]), (&b"HELLO\0"[..], &[0x19, 1][..]));
    // The boot ROM adds up the header with its checksum and 25, and wants 0.
    let sum = |bytes: &[u8]| bytes.iter().map(|&byte| usize::from(byte)).sum::<usize>();
    assert_eq!((sum(&rom[0x134..0x14E]) + 25) % 256, 0);
    assert_eq!(((sum(&rom) - sum(&rom[0x14E..0x150])) as u16).to_be_bytes(), rom[0x14E..0x150]);
    let symbols = String::from_utf8(sandbox.read("hello.sym")).expect("text");
    assert!(symbols.contains("00:0154 start.wait\n") && symbols.contains("02:4000 shapes\n"), "{symbols}");
}

#[test]
#[ignore = "needs python3 with PyBoy"]
fn the_cartridge_draws_the_picture_in_the_docs() {
    let sandbox = build("hello.rym -o hello.gb");
    let screen = sandbox.copy("tests/tests/retronym/screenshot.py").run("python3 screenshot.py hello.gb s.png").text();
    let rows: Vec<_> = screen.lines().filter(|line| line.len() == 160).collect();
    let part = |x: usize, y: usize, width: usize| -> Vec<String> {
        rows[8 * y..][..8].iter().map(|row| row[8 * x..][..8 * width].replace('0', " ")).collect()
    };
    let hello = [
        " 33  33  333333  33      33       3333  ",
        " 33  33  33      33      33      33  33 ",
        " 33  33  33      33      33      33  33 ",
        " 333333  33333   33      33      33  33 ",
        " 33  33  33      33      33      33  33 ",
        " 33  33  33      33      33      33  33 ",
        " 33  33  333333  333333  333333   3333  ",
        "                                        ",
    ];
    assert_eq!(part(7, 4, 5), hello);
    assert_eq!(part(5, 10, 2), (1..=8).map(|row| format!("{:^16}", "11".repeat(row))).collect::<Vec<_>>());
    assert_eq!(part(0, 17, 20)[0], "2222222 ".repeat(20));
    assert!(sandbox.read("s.png") == fs::read(root().join("docs/game-boy.png")).expect("the picture"));
}
