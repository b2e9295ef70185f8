//! Reads a list of types.
//!
//! ```text
//! types = (("bool" | "nybl" | "byte" | "word" | "long" | type) ("x" expression)* ","?)+
//! ```

use super::grammar::{Flow, Grammar, Purpose, State};
use super::token::Token;
use super::types::Shape;
use super::{Due, Fault};
use crate::emit::{Blame, Emitter, Result};
use crate::error::Span;

/// What a list of types is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Record,
    Definition,
    /// To reserve room in `ram`.
    Room,
}

impl Grammar<'_> {
    pub fn start_types(&mut self, usage: Use, span: Span, out: &mut Emitter<'_>) {
        if usage == Use::Record {
            self.record.release(out);
        }
        self.record.types.start();
        (self.state, self.list) = (State::Types { usage, after_type: false }, span);
    }

    pub fn types(
        &mut self,
        usage: Use,
        after_type: bool,
        token: Token<'_>,
        span: Span,
        out: &mut Emitter<'_>,
    ) -> Result<Flow> {
        let shape = match token {
            Token::Field(width) => Shape::Field(width),
            Token::Type(name) => Shape::Nested(self.symbols.named_type(name, span, out)?),
            Token::Mark(b',') if after_type => {
                self.state = State::Types { usage, after_type: false };
                return Ok(Flow::Taken);
            }
            Token::Times { spaced: false } => return Err(out.error(span, Fault::TightRepetition)),
            Token::Times { .. } if after_type => {
                self.start_expression(Purpose::Count(usage));
                return Ok(Flow::Taken);
            }
            _ if self.record.types.is_empty() || (usage == Use::Definition && token != Token::LineEnd) => {
                return Err(out.error(span, Fault::Expected(Due::Type)));
            }
            _ => return self.end_types(usage, out).map(|()| Flow::Again),
        };
        self.record.types.add(shape).blame(self.list, out)?;
        (self.state, self.list) = (State::Types { usage, after_type: true }, self.list.to(span));
        Ok(Flow::Taken)
    }

    fn end_types(&mut self, usage: Use, out: &mut Emitter<'_>) -> Result {
        let (types, span) = (&mut self.record.types, self.list);
        let layout = types.finish().blame(span, out)?;
        self.state = State::Statement { after_item: false };
        match usage {
            Use::Record => self.record.set(layout, span, out),
            Use::Definition => self.symbols.define_type(Some(layout), self.head, out),
            Use::Room => {
                let size = types.size(layout).blame(span, out)?;
                types.release(layout);
                out.skip(size.into(), span)
            }
        }
    }
}
