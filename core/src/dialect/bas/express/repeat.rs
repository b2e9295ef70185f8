//! Cuts the first value out of an instruction's text, and recalls the rest. What is new is parsed and remembered.

use super::tokens::{line_end, literal, symbol};
use crate::dialect::bas::parser::Statements;
use crate::emit::Emitter;
use crate::encode::Machine;
use crate::input::{Block, Window};
use crate::recall::{Filling, Key, Template};
use crate::value::Sense;

/// An instruction's text in two parts, each with its length, and the line end.
struct Text<'i> {
    before: (Window<'i>, usize),
    after: (Window<'i>, usize),
    end: Window<'i>,
}

impl<'i> Text<'i> {
    /// The text from `start` to a value's `sigil`, and from the `end` of the value on.
    #[inline(always)]
    fn around(start: Window<'i>, sigil: Window<'i>, end: Window<'i>) -> Option<Self> {
        let block = end.block();
        let (length, stop) = Block::trim(block.below(b' ').or(block.is(b'#')).mask(), block.is(b' ').mask(), 16);
        Some(Self {
            before: (start, sigil.passed() - start.passed()),
            after: (end, length),
            end: line_end(end.after(stop))?,
        })
    }
}

impl Statements<'_> {
    /// Reads an instruction that ends its line, and gives that end.
    #[inline(always)]
    pub(super) fn instruction<'i>(
        &mut self,
        start: Window<'i>,
        machine: &Machine,
        out: &mut Emitter<'_>,
    ) -> Option<Window<'i>> {
        // Control characters, `#` and the sigils are marks.
        let blanks = start.mask(Block::blank);
        let mut marks = start.mask(|block| block.below(b'&').or(block.is(b':'))) & !blanks;
        // Each arm has its own copy of the rest, in which its kind of filling is a constant.
        macro_rules! with {
            ($text:expr, $filling:expr) => {
                return match $text {
                    Some(text) => self.recall(text, $filling, machine, out),
                    None => self.parse(start, None, machine, out),
                }
            };
        }
        loop {
            let count = (marks | 1 << 32).trailing_zeros() as usize;
            let mark = start.after(count);
            match mark.byte() {
                // A scale is not a value, and nor is the `!` of a write-back.
                b'$' if start.after(count.wrapping_sub(1)).byte() == b'*' && marks != 0 => marks &= marks - 1,
                b'!' if mark.after(1).byte() <= b',' && marks != 0 => marks &= marks - 1,
                b'$' => {
                    let (number, sense, end) = literal(&mark)?;
                    with!(Text::around(start, mark, end), Filling::Known(number, sense));
                }
                b':' | b'!' | b'%' => {
                    let (value, end) = symbol(&mark, out)?;
                    let (text, nearby) = (Text::around(start, mark, end), out.is_nearby(value.expr.left));
                    let here = match value.sense {
                        Sense::Label if nearby => out.offset(),
                        _ if value.expr.plain().is_some() => 0,
                        _ => with!(text, Filling::Unknown(&value, nearby)),
                    };
                    let number = value.expr.number.to::<i64>()? - i64::from(here);
                    with!(text, Filling::Known(number, value.sense));
                }
                _ => {
                    let (before, after) = ((start, Block::trim(marks, blanks, 32).0), (start, 0));
                    with!(line_end(mark).map(|end| Text { before, after, end }), Filling::Nothing);
                }
            }
        }
    }

    #[inline(always)]
    fn recall<'i>(
        &mut self,
        Text { before, after, end }: Text<'i>,
        filling: Filling<'_>,
        machine: &Machine,
        out: &mut Emitter<'_>,
    ) -> Option<Window<'i>> {
        let Some(key) = Key::new((&before.0, before.1), filling, (&after.0, after.1)) else {
            return self.parse(before.0, None, machine, out);
        };
        if self.express.recall.find(&key).is_some_and(|template| template.repeat(filling, out)) {
            return Some(end);
        }
        self.parse(before.0, Some((key, filling)), machine, out)
    }

    #[inline(never)]
    fn parse<'i>(
        &mut self,
        start: Window<'i>,
        lesson: Option<(Key, Filling<'_>)>,
        machine: &Machine,
        out: &mut Emitter<'_>,
    ) -> Option<Window<'i>> {
        let end = self.express.read(start, machine, out)?;
        let instruction = &self.express.instruction;
        if let (Ok(Some(trace)), Some((key, filling))) = (self.encoder.emit_traced(instruction, out), lesson)
            && !key.names_label()
            && let Some(template) = Template::learn(&trace, filling)
        {
            self.express.recall.keep(key, template);
        }
        Some(end)
    }
}
