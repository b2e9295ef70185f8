//! The terminal: a person types BAS, sees its bytes or its errors, and calls it.

mod editor;
mod loader;
mod print;
mod words;

use core::mem::MaybeUninit;

use bas_core::{Assembler, Cpu, Dialect, Options};
use editor::Editor;
use loader::{Loader, Outcome};
pub use print::report_stop;
use print::{Print, Reporter};

use crate::Board;
use crate::serial::Serial;

const HELP: &str = "Type BAS, then:
/bytes     end the program and show its bytes
/run [N]   end it and call it, with N in r0
/cpu NAME  start again for another CPU
/memory    show the use of RAM
Ctrl-C     start again, or stop a routine
";

/// Why the terminal gave up the port.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Left {
    /// A zero came, which starts a frame.
    ForFrames,
    ForGood,
}

/// What ended the last line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Source,
    /// A line that starts with `/`.
    Command,
    Cancel,
}

pub fn greet(serial: &Serial<'_, impl Board>) {
    serial.text(concat!("\nbas ", env!("CARGO_PKG_VERSION"), ". Type /help for help.\n"));
    editor::prompt(serial, 1);
}

#[inline(never)]
pub fn serve(serial: &Serial<'_, impl Board>, memory: &mut [MaybeUninit<u8>]) -> Left {
    let Err(left) = converse(serial, memory);
    left
}

/// `conversation = (source+ | command)*`
fn converse(
    serial: &Serial<'_, impl Board>,
    memory: &mut [MaybeUninit<u8>],
) -> Result<core::convert::Infallible, Left> {
    let lent = memory.len();
    let (image, tables) = memory.split_at_mut_checked(lent / 32 * 4).unwrap_or_default();
    let (mut editor, mut loader, mut cpu) = (Editor::new(serial), Loader::new(image), None);
    loop {
        let mut entry = editor.read()?;
        if entry == Entry::Source && !editor.line().trim_ascii().is_empty() {
            entry = assemble(&mut editor, &mut loader, tables, cpu.unwrap_or(Cpu::Thumb))?;
        }
        let line = editor.line().trim_ascii();
        let (word, rest) =
            line.split_at_checked(line.iter().take_while(|&&byte| byte != b' ').count()).unwrap_or_default();
        match (word, rest.trim_ascii()) {
            _ if entry != Entry::Command => {}
            (b"/bytes", []) => match program(&mut loader) {
                Ok((_, code)) => serial.dump(code),
                Err(reason) => serial.line(reason),
            },
            (b"/run", argument) => match (program(&mut loader), number(argument)) {
                (Ok((true, code)), Some(argument)) => {
                    serial.dump(code);
                    serial.result(serial.board(|board| board.call(code, tables, argument)).unwrap_or(0));
                }
                (Err(reason), _) => serial.line(reason),
                (_, Some(_)) => serial.line("only thumb code can run here"),
                (_, None) => serial.line("N is like 42, -1 or 0x2a"),
            },
            (b"/cpu", name) if Cpu::named(name).is_some() => cpu = Cpu::named(name),
            (b"/memory", []) => serial.memory(lent),
            _ => serial.text(HELP),
        }
        editor::prompt(serial, 1);
    }
}

/// Assembles the editor's line and those after it into `loader`, up to one that is not source.
#[inline(never)]
fn assemble(
    editor: &mut Editor<'_, '_, impl Board>,
    loader: &mut Loader<'_>,
    tables: &mut [MaybeUninit<u8>],
    cpu: Cpu,
) -> Result<Entry, Left> {
    let (mut options, mut reporter) = (Options::new(Dialect::Bas), Reporter(editor.serial));
    options.cpu = Some(cpu);
    loader.clear();
    let mut assembler = Assembler::new(&options, tables, loader, &mut reporter);
    let (mut entry, mut number) = (Entry::Source, 1);
    while entry == Entry::Source {
        let mut text = editor.line();
        // There are no files to include.
        while assembler.feed(&mut text).is_some() {
            assembler.decline();
        }
        if editor.line().ends_with(b"\n") {
            number += 1;
            editor::prompt(editor.serial, number);
        }
        entry = editor.read()?;
    }
    if entry == Entry::Command && assembler.end().is_none() {
        // The loader sees for itself whether the object was completed.
        assembler.finish().ok();
    }
    Ok(entry)
}

/// Whether the last program is Thumb code, and its bytes. Or else why there is none.
fn program<'l>(loader: &'l mut Loader<'_>) -> Result<(bool, &'l mut [u8]), &'static str> {
    match (loader.outcome, loader.is_thumb, loader.image()) {
        (Outcome::Loaded, is_thumb, image @ [_, ..]) => Ok((is_thumb, image)),
        (Outcome::Loaded | Outcome::Unfinished, ..) => Err("there is no program: type one with no errors"),
        (Outcome::TooLarge, ..) => Err("the program is too large to load"),
        (Outcome::NeedsLinker, ..) => {
            Err("the program needs a linker: keep to one section, with no imports or addresses")
        }
    }
}

/// `number = "" | "-"? (digit+ | "0x" hex+)`, in 32 bits.
fn number(text: &[u8]) -> Option<u32> {
    let (negative, text) = if let [b'-', rest @ ..] = text { (true, rest) } else { (false, text) };
    let (base, digits) = if let [b'0', b'x', rest @ ..] = text { (16, rest) } else { (10, text) };
    let next =
        |sum: u32, &byte| sum.checked_mul(base)?.checked_add(char::from(byte).to_digit(16).filter(|&d| d < base)?);
    digits.iter().try_fold(0, next).map(|value| if negative { value.wrapping_neg() } else { value })
}
