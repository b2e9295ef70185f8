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
    let (image, tables) = memory.split_at_mut_checked(memory.len() / 32 * 4).unwrap_or_default();
    let (mut editor, mut loader, mut options) = (Editor::new(board), Loader::new(image), Options::new(Dialect::Bas));
    options.cpu = Some(Cpu::Thumb);
    loop {
        let mut entry = editor.read();
        if entry == Entry::Source && !word(&mut editor.line()).is_empty() {
            entry = assemble(&mut editor, &mut loader, &options, tables);
        }
        match entry {
            Entry::Frame | Entry::Gone => return entry == Entry::Frame,
            Entry::Source | Entry::Cancel => {}
            Entry::Command => obey(&editor, &mut loader, &mut options, tables).unwrap_or_else(|why| board.say(why)),
        }
        board.prompt(1);
    }
}

/// `command = "/bytes" | "/run" number | "/cpu" name | "/memory"`
#[inline(never)]
fn obey(
    editor: &Editor<impl Board>,
    loader: &mut Loader<'_>,
    options: &mut Options,
    tables: &mut [MaybeUninit<u8>],
) -> Result<(), Phrase> {
    let (board, mut line) = (editor.board, editor.line());
    let (command, argument) = (word(&mut line), word(&mut line));
    if !word(&mut line).is_empty() {
        return Err(Phrase::Help);
    } else if is(command, b"/bytes") {
        board.dump(loader.program()?);
    } else if is(command, b"/run") {
        run(board, loader, argument, tables)?;
    } else if is(command, b"/cpu") {
        options.cpu = Some(Cpu::named(argument).ok_or(Phrase::Help)?);
    } else if is(command, b"/memory") {
        board.memory(loader.capacity() + tables.len());
    } else {
        return Err(Phrase::Help);
    }
    Ok(())
}

/// A comparison that the compiler would unroll, a byte at a time.
#[inline(never)]
fn is(word: &[u8], name: &[u8]) -> bool {
    word == name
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
