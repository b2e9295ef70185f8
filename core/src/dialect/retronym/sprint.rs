//! A short cut past the lexer, for the commonest tokens.
//!
//! Each kind of token gets its own copy of the grammar's code, which is where the speed comes from, and why a firmware
//! does without this. It takes no token that the lexer would read differently, and leaves all others to the lexer.

use super::grammar::{Grammar, State};
use super::lexer::Lexer;
use super::repeat;
use super::syntax::{GOES_ON, Retronym, whole};
use super::token::{Atom, Token};
use crate::emit::Emitter;
use crate::input::{Cursor, Window};
use crate::recall::{Recall, Sketch, Sort, Syntax, in_batches};

/// Reads tokens until one is for the lexer.
#[inline(never)]
pub(super) fn run(
    cursor: &mut Cursor<'_>,
    lexer: &mut Lexer<'_>,
    grammar: &mut Grammar<'_>,
    recall: &mut Recall<'_>,
    out: &mut Emitter<'_>,
) {
    let before = cursor.rest();
    if grammar.is_between_lines() {
        in_batches(cursor, Retronym, out, |sketches, out| batch(sketches, grammar, recall, out));
    }
    if let Some(last) = before.get(..before.len() - cursor.rest().len()).and_then(<[u8]>::last) {
        lexer.passed(matches!(last, b' ' | b'\t').then_some(cursor.span().column));
    }
}

/// Reads sketched statements, or gives the place for the lexer to go on from.
#[inline(never)]
fn batch<'i>(
    sketches: &[Sketch<'i>],
    grammar: &mut Grammar<'_>,
    recall: &mut Recall<'_>,
    out: &mut Emitter<'_>,
) -> Option<Window<'i>> {
    let mut idle = grammar.is_idle();
    for sketch in sketches {
        if idle && recall.repeat_plain(sketch, out) {
            continue;
        }
        let mentioned = out.mentioned();
        let outcome = match sketch.sort {
            _ if !idle || out.halted() => Err(None),
            Sort::Bare | Sort::Literal | Sort::Constant => repeat::missed(sketch, sketch.cutout, recall, out),
            Sort::Reference => repeat::reference(sketch, recall, out),
            Sort::Definition => define(sketch, grammar, out).ok_or(None),
            Sort::Special | Sort::Other => Err(None),
        };
        let Err(lesson) = outcome else { continue };
        // The grammar may find a fault before it comes to a symbol, and the order of symbols shows in errors.
        out.unmention(mentioned);
        if let Some(stop) = line(sketch.start, grammar, out) {
            return Some(stop);
        }
        lesson.and_then(|lesson| lesson.learn(sketch.start, grammar, recall, out));
        idle = grammar.is_idle();
    }
    None
}

#[inline(always)]
fn define(sketch: &Sketch<'_>, grammar: &mut Grammar<'_>, out: &mut Emitter<'_>) -> Option<()> {
    let id = sketch.label(out)?;
    grammar.head = sketch.start.span(sketch.end());
    grammar.symbols.start_procedure(id);
    out.place_label(id, grammar.head);
    Some(())
}

/// Reads the rest of a line, or gives the place for the lexer to go on from.
#[inline(never)]
fn line<'i>(mut here: Window<'i>, grammar: &mut Grammar<'_>, out: &mut Emitter<'_>) -> Option<Window<'i>> {
    grammar.operands.trace = None;
    loop {
        match token(&mut here, grammar, out) {
            Some(true) => return None,
            Some(false) => {}
            None => return Some(here),
        }
    }
}

/// A name with no dot, and its end, if that surely ends a word.
#[inline(always)]
fn identifier(start: Window<'_>) -> Option<(&[u8], Window<'_>)> {
    let end = start.past_name();
    Some((start.text(end), end)).filter(|(text, _)| !text.is_empty() && Retronym::is_name(start, end))
}

/// Takes one token or some blanks, and tells whether that was the line's end.
#[inline(always)]
fn token(here: &mut Window<'_>, grammar: &mut Grammar<'_>, out: &mut Emitter<'_>) -> Option<bool> {
    *here = here.after_any(b' ');
    let start = *here;
    macro_rules! take {
        ($method:ident, $token:expr, $end:expr) => {{
            *here = $end;
            grammar.$method($token, start.span(*here), out);
        }};
    }
    match start.byte() {
        b'A'..=b'Z' | b'a'..=b'z' => {
            let (name, length) = Atom::leading(start.wide());
            let end = Some(start.after(length)).filter(|end| length < 8 && !GOES_ON.has(end.byte()))?;
            match Token::of_atom(name) {
                Token::Atom(name) => take!(take, Token::Atom(name), end),
                Token::Register { name, .. } => take!(take, Token::Register { name, shadow: false }, end),
                Token::Times { .. } => return None,
                other => take!(take_any, other, end),
            }
        }
        b'\n' | b'\r' => {
            grammar.take(Token::LineEnd, start.span(start.after(1)), out);
            return Some(true);
        }
        b' ' | b'\t' => *here = start.after(start.wide().repeats(b' ').max(1)),
        b';' => *here = start.line_end(),
        b',' => take!(take, Token::Mark(b','), start.after(1)),
        b'[' => take!(take, Token::Mark(b'['), start.after(1)),
        b']' => take!(take, Token::Mark(b']'), start.after(1)),
        mark @ (b'+' | b'-' | b'#') => take!(take_any, Token::Mark(mark), start.after(1)),
        b':' => {
            let (name, end) = identifier(start.after(1))?;
            take!(take, Token::Label(name), end);
        }
        b'!' => {
            let (name, end) = identifier(start.after(1))?;
            take!(take, Token::Constant(name), end);
        }
        b'$' | b'0'..=b'9' => {
            let (number, end) = whole(start)?;
            if matches!(end.byte(), b',' | b'\n') && grammar.try_item(number as u64, out) {
                *here = end;
            } else {
                take!(take, Token::Whole(number as u64), end);
            }
        }
        _ => return None,
    }
    Some(false)
}

impl Grammar<'_> {
    /// Whether a blank line would change nothing.
    fn is_between_lines(&self) -> bool {
        self.state == State::Statement { after_item: false } && !self.begun
    }

    /// Between lines, whether one with an instruction would do nothing but emit its bytes.
    #[inline]
    fn is_idle(&self) -> bool {
        !(self.in_ram || self.record.has_open_row() || self.symbols.undescribed)
    }

    /// Stores a number that is a whole item after a comma, if it simply fills a record of one field.
    #[inline(always)]
    fn try_item(&mut self, number: u64, out: &mut Emitter<'_>) -> bool {
        let is_due = self.state == State::Statement { after_item: false } && self.begun && !self.in_ram;
        let fits = |width: u8| number >> width == 0 && out.try_word(number, width / 8, 0);
        let stored = is_due && self.record.plain.is_some_and(fits);
        if stored {
            self.state = State::Statement { after_item: true };
        }
        stored
    }
}
