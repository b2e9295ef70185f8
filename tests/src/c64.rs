//! Runs a `.prg` on an emulated 6502 with the memory of a Commodore 64, but none of its ROMs or chips.

use mos6502::cpu::CPU;
use mos6502::instruction::Nmos6502;
use mos6502::memory::{Bus, Memory};
use mos6502::registers::{StackPointer, Status};

/// Where BASIC would go on when the program returns.
const BASIC: u16 = 0xA7AE;

/// What memory holds at the start, so that a program that counts on zeros fails.
pub const JUNK: u8 = 0xA5;

const MOST_CYCLES: u64 = 100_000_000;

/// A machine with a program in it.
pub struct C64 {
    /// The CPU, with its memory and its count of cycles.
    pub cpu: CPU<Memory, Nmos6502>,
}

impl C64 {
    /// Loads a program, and does the `SYS` of its BASIC line.
    pub fn load(program: &[u8]) -> Self {
        let [0x01, 0x08, _, _, _, _, 0x9E, line @ ..] = program else { panic!("no SYS line at $0801") };
        let digits = line.split(|&byte| byte == 0).next().map(String::from_utf8_lossy).unwrap_or_default();
        let mut cpu = CPU::new(Memory::new(), Nmos6502);
        cpu.memory.set_bytes(0, &[JUNK; 0xFFFF]);
        cpu.memory.set_bytes(0x0801, &program[2..]);
        cpu.memory.set_word(0x01F7, BASIC - 1);
        cpu.registers.stack_pointer = StackPointer(0xF6);
        cpu.registers.status.remove(Status::PS_DISABLE_INTERRUPTS);
        cpu.registers.program_counter = digits.trim().parse().expect("an address after SYS");
        Self { cpu }
    }

    /// Runs one instruction, unless the program has returned.
    pub fn step(&mut self) -> bool {
        let at = self.cpu.registers.program_counter;
        assert!(self.cpu.cycles < MOST_CYCLES, "the program does not return");
        assert!(at == BASIC || self.cpu.single_step(), "no instruction at {at:#06x}");
        at != BASIC
    }

    /// Runs until the program returns.
    pub fn run(mut self) -> Self {
        while self.step() {}
        self
    }

    /// Takes an interrupt request now, and runs its handler to the end.
    pub fn interrupt(&mut self) {
        let before = self.cpu.registers;
        let [low, high] = before.program_counter.to_le_bytes();
        for byte in [high, low, (before.status - Status::PS_BRK).bits()] {
            self.cpu.memory.set_byte(self.cpu.registers.stack_pointer.to_u16(), byte);
            self.cpu.registers.stack_pointer.decrement();
        }
        self.cpu.registers.status.insert(Status::PS_DISABLE_INTERRUPTS);
        self.cpu.registers.program_counter = self.number(0xFFFE, 2) as u16;
        while self.cpu.registers.stack_pointer != before.stack_pointer {
            assert!(self.step(), "the handler does not return");
        }
    }

    /// Some bytes of memory.
    pub fn bytes(&mut self, address: u16, count: usize) -> Vec<u8> {
        (address..=u16::MAX).take(count).map(|address| self.cpu.memory.get_byte(address)).collect()
    }

    /// An unsigned number of `width` bytes in memory.
    pub fn number(&mut self, address: u16, width: usize) -> u32 {
        self.bytes(address, width).iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte))
    }

    /// The text on the screen, without blanks at the ends of lines and of the whole.
    pub fn screen(&mut self) -> String {
        let ascii = |&code: &u8| char::from(if code < 32 { code + 64 } else { code });
        let line = |codes: &[u8]| codes.iter().map(ascii).collect::<String>().trim_end().to_owned() + "\n";
        self.bytes(0x0400, 1000).chunks(40).map(line).collect::<String>().trim_end().to_owned()
    }
}
