//! Splits lines into tokens at blanks, and drops comments. The rest of an `asm` line is one piece of text.

use super::Fault;
use super::compiler::Compiler;
use crate::dialect::{Parse, bas};
use crate::emit::{Blame, Emitter};
use crate::error::{Full, Span, Store};
use crate::input::{Cursor, Spill, has_fake_space};
use crate::memory::{Arena, Held};

#[derive(Clone, Copy)]
enum State {
    /// Before a token, a comment or the end of the line.
    Between,
    Token,
    Text,
    Comment,
}

pub(crate) struct Parser<'a> {
    state: State,
    spill: Spill<'a>,
    /// Missing if the lent memory is too small to hold it.
    compiler: Option<Held<'a, Compiler<'a>>>,
}

/// Whether a byte belongs to a token.
#[inline]
fn joins(byte: u8) -> bool {
    byte > b'#' || !matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | b'#')
}

/// The span of the `length` bytes before the cursor.
#[inline]
fn behind(cursor: &Cursor<'_>, length: usize) -> Span {
    let next = cursor.span();
    Span { column: next.column.wrapping_sub(length as u32), length: length.try_into().unwrap_or(u16::MAX), ..next }
}

/// Hands over a run of bytes that ends at the cursor, and tells what comes next.
#[inline]
fn token(run: &[u8], cursor: &Cursor<'_>, compiler: &mut Compiler<'_>, out: &mut Emitter<'_>) -> State {
    let span = behind(cursor, run.len());
    let comment = run.array_windows().position(|pair| pair == b"//");
    if has_fake_space(run.get(..comment.unwrap_or(run.len())).unwrap_or_default()) && !compiler.line.is_faulty {
        out.error(span, Fault::Space);
        compiler.line.is_faulty = true;
    }
    let Some(length) = comment else {
        return if compiler.token(run, span, out) { State::Text } else { State::Between };
    };
    if let Some(token @ [_, ..]) = run.get(..length) {
        compiler.token(token, Span { length: length as u16, ..span }, out);
    }
    State::Comment
}

/// The part of a line of BAS before any comment. None starts in a string, or at the `#` of a number in brackets.
fn uncommented(line: &[u8]) -> &[u8] {
    let (mut rest, mut in_string, mut in_brackets) = (line, false, false);
    loop {
        rest = match rest {
            [b'\\', _, after @ ..] if in_string => after,
            [b'#', b'0'..=b'9', after @ ..] if in_brackets => after,
            [b'#', ..] | [b'/', b'/', ..] if !in_string => break,
            [byte, after @ ..] => {
                in_string ^= *byte == b'"';
                in_brackets = !in_string && (*byte == b'[' || (in_brackets && *byte != b']'));
                after
            }
            [] => break,
        };
    }
    line.get(..line.len() - rest.len()).unwrap_or_default()
}

/// Hands over the rest of a line: the code, then any tokens after it.
fn text(line: &[u8], span: Span, compiler: &mut Compiler<'_>, out: &mut Emitter<'_>) {
    let line = uncommented(line);
    let length = compiler.text(line, span, out);
    let mut cursor = Cursor::at(line, span);
    cursor.advance(length);
    loop {
        cursor.skip_blanks();
        let run = cursor.take_while(joins);
        if run.is_empty() || !matches!(token(run, &cursor, compiler, out), State::Between) {
            return;
        }
    }
}

/// Reads plain tokens and line ends eight bytes at a time, as far as that goes. Tells whether text comes next.
#[cfg(not(target_os = "none"))]
fn hurry(shared: &mut Cursor<'_>, compiler: &mut Compiler<'_>, out: &mut Emitter<'_>) -> bool {
    let wide = |text: &[u8], at: usize| Some(crate::input::Wide(u64::from_le_bytes(*text.get(at..)?.first_chunk()?)));
    let mut cursor = shared.clone();
    let is_text = 'tokens: loop {
        let Some(first) = wide(cursor.rest(), 0) else { break false };
        cursor.advance(first.repeats(b' '));
        let (rest, mut length) = (cursor.rest(), 0);
        loop {
            let Some(word) = wide(rest, length) else { break 'tokens false };
            let count = (word.below_or_beyond(b'$') | word.equal(b'/')).count();
            length += count;
            if count < 8 {
                break;
            }
        }
        let Some((token, [end @ (b' ' | b'\n'), ..])) = rest.split_at_checked(length) else { break false };
        let span = Span { length: length.try_into().unwrap_or(u16::MAX), ..cursor.span() };
        cursor.advance(length);
        if length > 0 && compiler.token(token, span, out) {
            break true;
        }
        if *end == b'\n' {
            compiler.end_line(out);
            cursor.bump();
            if out.paused() {
                break false;
            }
        }
    };
    *shared = cursor;
    is_text
}

impl<'a> Parser<'a> {
    /// Takes its share of `arena`, and leaves the rest to the emitter.
    pub fn new(arena: &mut Arena<'a>) -> Self {
        // Made one after the other, the two large parts need half the stack that they would as one.
        let bas = arena.hold(|arena| bas::Parser::within(arena.fraction(64)));
        let compiler = bas.and_then(|bas| arena.hold(|arena| Compiler::new(arena.share(10), bas)));
        Self { state: State::Between, spill: Spill::new(arena.share(1)), compiler }
    }
}

impl Parse for Parser<'_> {
    fn feed(&mut self, cursor: &mut Cursor<'_>, out: &mut Emitter<'_>) {
        let Self { state, spill, compiler: Some(compiler) } = self else {
            out.error(cursor.span(), Full { store: Store::Values, capacity: 0 });
            return;
        };
        while !cursor.is_empty() && !out.paused() {
            if let State::Between = state {
                #[cfg(not(target_os = "none"))]
                if hurry(cursor, compiler, out) {
                    *state = State::Text;
                    continue;
                }
                cursor.skip_blanks();
                match cursor.peek() {
                    None => return,
                    Some(b'\n') => {
                        compiler.end_line(out);
                        cursor.bump();
                        continue;
                    }
                    Some(b'#') => *state = State::Comment,
                    Some(_) => *state = State::Token,
                }
            }
            match state {
                State::Between | State::Token => {
                    if let Ok(Some(run)) = spill.run(cursor, joins).blame(cursor.span(), out) {
                        *state = token(run, cursor, compiler, out);
                    }
                }
                State::Text => {
                    let line = spill.run(cursor, |byte| !matches!(byte, b'\n' | b'\r'));
                    if let Ok(Some(line)) = line.blame(cursor.span(), out) {
                        text(line, behind(cursor, line.len()), compiler, out);
                        *state = State::Between;
                    }
                }
                State::Comment => {
                    cursor.take_line();
                    if !cursor.is_empty() {
                        *state = State::Between;
                    }
                }
            }
        }
    }

    fn finish(&mut self, end: Span, out: &mut Emitter<'_>) {
        if let Some(compiler) = &mut self.compiler {
            compiler.finish(end, out);
        }
    }
}
