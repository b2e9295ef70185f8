//! The terminal: a person types BAS, sees its bytes or its errors, and calls it.

mod editor;
mod loader;
mod print;
mod words;

use core::mem::MaybeUninit;

use bas_core::{Assembler, Cpu, Dialect, Options};
use editor::{Editor, Entry};
use loader::Loader;
use print::{Print, Reporter};
pub use print::{Stop, report_stop};
use words::Phrase;

use crate::Board;

pub fn greet(board: impl Board) {
    board.say(Phrase::Greeting);
    board.prompt(1);
}

/// `conversation = (source+ | command)*`
///
/// Tells whether a frame ended it, and not the loss of the port.
#[inline(never)]
pub fn serve(board: impl Board, memory: &mut [MaybeUninit<u8>]) -> bool {
    let lent = memory.len();
    let (image, tables) = memory.split_at_mut_checked(lent / 32 * 4).unwrap_or_default();
    let (mut editor, mut loader, mut options) = (Editor::new(board), Loader::new(image), Options::new(Dialect::Bas));
    options.cpu = Some(Cpu::Thumb);
    loop {
        let mut entry = editor.read();
        if entry == Entry::Source && !word(&mut editor.line()).is_empty() {
            entry = assemble(&mut editor, &mut loader, &options, tables);
        }
        let mut line = editor.line();
        let (command, argument) = (word(&mut line), word(&mut line));
        let outcome = match entry {
            Entry::Frame | Entry::Gone => return entry == Entry::Frame,
            Entry::Source | Entry::Cancel => Ok(()),
            _ if !word(&mut line).is_empty() => Err(Phrase::Help),
            _ if command == b"/bytes" => loader.program().map(|code| board.dump(code)),
            _ if command == b"/run" => run(board, &mut loader, argument, tables),
            _ if command == b"/cpu" => Cpu::named(argument).map(|cpu| options.cpu = Some(cpu)).ok_or(Phrase::Help),
            _ if command == b"/memory" => {
                board.memory(lent);
                Ok(())
            }
            _ => Err(Phrase::Help),
        };
        outcome.unwrap_or_else(|complaint| board.say(complaint));
        board.prompt(1);
    }
}

/// Assembles the editor's line and those after it into `loader`, up to an entry that is not source.
#[inline(never)]
fn assemble(
    editor: &mut Editor<impl Board>,
    loader: &mut Loader<'_>,
    options: &Options,
    tables: &mut [MaybeUninit<u8>],
) -> Entry {
    let mut reporter = Reporter(editor.board);
    loader.clear();
    let mut assembler = Assembler::new(options, tables, loader, &mut reporter);
    let (mut entry, mut number) = (Entry::Source, 1);
    while entry == Entry::Source {
        let mut text = editor.line();
        // There are no files to include.
        while assembler.feed(&mut text).is_some() {
            assembler.decline();
        }
        if !editor.is_partial {
            number += 1;
            editor.board.prompt(number);
        }
        entry = editor.read();
    }
    if entry == Entry::Command && assembler.end().is_none() {
        // The loader sees for itself whether the object was completed.
        assembler.finish().ok();
    }
    entry
}

fn run(
    board: impl Board,
    loader: &mut Loader<'_>,
    argument: &[u8],
    stack: &mut [MaybeUninit<u8>],
) -> Result<(), Phrase> {
    let is_thumb = loader.is_thumb;
    let code = loader.program()?;
    let argument = number(argument).ok_or(Phrase::NotANumber)?;
    if !is_thumb {
        return Err(Phrase::NotThumb);
    }
    board.dump(code);
    board.result(board.call(code, stack, argument));
    Ok(())
}

/// Takes the next word of a line, which is empty if there is none.
#[inline(never)]
fn word<'l>(line: &mut &'l [u8]) -> &'l [u8] {
    while let [..=b' ', rest @ ..] = line {
        *line = rest;
    }
    line.split_off(..line.iter().take_while(|&&byte| byte > b' ').count()).unwrap_or_default()
}

/// `number = "" | "-"? (digit+ | "0x" hex+)`, in 32 bits.
fn number(text: &[u8]) -> Option<u32> {
    let (negative, text) = if let [b'-', rest @ ..] = text { (true, rest) } else { (false, text) };
    let (base, digits) = if let [b'0', b'x', rest @ ..] = text { (16, rest) } else { (10, text) };
    let mut sum = 0;
    for &byte in digits {
        let digit = char::from(byte).to_digit(16).filter(|&digit| digit < base && sum <= !digit / base)?;
        sum = sum * base + digit;
    }
    Some(if negative { sum.wrapping_neg() } else { sum })
}
