//! The data directives, as far as their arguments are single terms.

use super::tokens::{line_end, literal, symbol};
use crate::dialect::bas::directive::datum;
use crate::dialect::bas::expression::Expression;
use crate::dialect::bas::parser::{State, Statements};
use crate::dialect::bas::term::Term;
use crate::emit::Emitter;
use crate::input::Window;

#[inline(always)]
fn term<'i>(start: &Window<'i>, out: &mut Emitter<'_>) -> Option<(Term, Window<'i>)> {
    if start.byte() == b'$' { literal(start) } else { symbol(start, out) }
}

impl Statements<'_> {
    /// Reads `.b` to `.b8`, and gives the line end if the directive is complete. If not, `here` and the state are left
    /// for the parser to go on from.
    #[inline(never)]
    pub(super) fn hurry_data<'i>(&mut self, here: &mut Window<'i>, out: &mut Emitter<'_>) -> Option<Window<'i>> {
        let (bytes, end) = match here.wide().0.to_le_bytes() {
            [b'.', b'b', b' ', ..] => (1, here.after(2)),
            [b'.', b'b', digit @ (b'2' | b'4' | b'8'), b' ', ..] => (digit - b'0', here.after(3)),
            _ => return None,
        };
        let (mut argument, mut after) = term(&end.after(1), out)?;
        self.state = State::Directive;
        self.directive.start_data(bytes, here.span(&end));
        *here = end.after(1);
        loop {
            let span = here.span(&after);
            *here = after;
            let separated = matches!(after.byte(), b',' | b';');
            let end = if separated { None } else { line_end(after) };
            if end.is_none() && !separated {
                self.directive.continue_value(Expression::of(argument, span));
                return None;
            }
            if datum(bytes, &argument.value(span), out).is_err() {
                self.state = State::Skipping { directive: true, separated: false };
                return None;
            }
            if end.is_some() {
                self.state = State::Line;
                return end;
            }
            *here = after.after(1).after_any(b' ');
            (argument, after) = here.has_room().then(|| term(here, out))??;
        }
    }
}
