//! Parses one statement from the queue, checks its types and has its code generated.
//!
//! Functions with large stack frames are `#[inline(never)]`, so that a microcontroller's stack holds only those in use.

mod blocks;
mod call_graph;
mod calls;
mod conditions;
mod declarations;
mod expression;
mod functions;
mod item;
mod literals;
mod loops;
mod operators;
mod places;
mod type_syntax;
mod units;

use super::code::{Calculation, Coder, Operand, Test};
use super::queue::{Queue, Reader};
use super::scopes::Scopes;
use super::signature::Backward;
use super::token::Kind;
use super::types::{Shape, Type, Types};
use super::{Fault, MAX_PROGRAM, Need};
use crate::emit::Result;
use crate::error::{self, Failed, Full, Span, Store};
use crate::memory::{Arena, Index, NONE, Table};

/// What the compiler keeps between statements.
pub struct Unit<'a> {
    pub scopes: Scopes<'a>,
    types: Types<'a>,
    /// The bytes of a token or a signature, whichever is at hand.
    pub text: Table<'a, u8>,
    /// What waits for an operand, and what for a type.
    frames: Table<'a, expression::Frame>,
    opened: Table<'a, type_syntax::Opened>,
    jumps: Table<'a, conditions::Jump>,
    blocks: Table<'a, blocks::Block>,
    /// The calls of functions that were not settled then.
    calls: Table<'a, call_graph::Call>,
    /// The function being compiled. There is none while one with a faulty header is passed over.
    function: Option<functions::Function>,
    loading: Option<units::Loading>,
    /// An undefined name whose definition is there but waits for itself, or `NONE`.
    pub circular: Index,
    /// The last statement at the top level did not belong there.
    astray: bool,
    too_large: bool,
}

impl<'a> Unit<'a> {
    pub fn new(mut arena: Arena<'a>) -> Self {
        Self {
            scopes: Scopes::new(arena.share(9)),
            frames: arena.share(4).table(Store::Values),
            blocks: arena.share(5).table(Store::Blocks),
            types: Types(arena.share(4).table(Store::Types)),
            text: arena.share(5).table(Store::Text),
            calls: arena.share(10).table(Store::Calls),
            jumps: arena.share(11).table(Store::Blocks),
            opened: arena.table(Store::Types),
            function: None,
            loading: None,
            circular: NONE,
            astray: false,
            too_large: false,
        }
    }

    pub fn is_in_function(&self) -> bool {
        self.function.is_some()
    }
}

/// Some tokens of the statement, by where the first and the last end in the queue. Each value carries one, so it is
/// kept far smaller than the [`Span`] that it stands for.
#[derive(Clone, Copy)]
pub struct Stretch {
    first: Index,
    last: Index,
}

/// What the grammar needs of a token.
#[derive(Clone, Copy)]
struct Word {
    kind: Kind,
    name: Index,
    span: Stretch,
}

impl From<&Reader> for Word {
    fn from(&Reader { ref token, end }: &Reader) -> Self {
        Self { kind: token.kind, name: token.name(), span: Stretch { first: end, last: end } }
    }
}

/// The compiler at work on one statement.
pub struct Compiler<'c, 'a, 'o> {
    queue: &'c Queue<'a>,
    unit: &'c mut Unit<'a>,
    coder: Coder<'c, 'a, 'o>,
    /// Where the statement starts in the queue.
    start: Index,
    /// At the next token.
    reader: Reader,
    /// The token before that.
    previous: Stretch,
    /// Where the parenthesis of the statement's last call ends.
    last_call: Index,
    /// Locals are out of sight.
    top_level: bool,
    /// What the newest value is, if it has yet to be computed. See [`item::Value`].
    calculation: Calculation,
    test: Test,
}

impl<'c, 'a, 'o> Compiler<'c, 'a, 'o> {
    pub fn new(queue: &'c Queue<'a>, start: Index, unit: &'c mut Unit<'a>, coder: Coder<'c, 'a, 'o>) -> Self {
        let reader = queue.read(start);
        let (previous, last_call) = (Word::from(&reader).span, queue.last_call(reader, &unit.scopes));
        (coder.code.span, coder.code.calls_ahead) = (reader.token.span, last_call > 0);
        let (calculation, test) = (Calculation::copy(Operand::ZERO), Test::differs(Operand::ZERO, Operand::ZERO));
        Self { queue, unit, coder, start, reader, previous, last_call, top_level: false, calculation, test }
    }

    fn peek(&self) -> Kind {
        self.reader.token.kind
    }

    /// The next token.
    fn here(&self) -> Word {
        Word::from(&self.reader)
    }

    /// Takes the next token. The stop at the end stays.
    fn next(&mut self) -> Word {
        let token = self.here();
        if token.kind != Kind::Stop {
            self.queue.advance(&mut self.reader);
            (self.previous, self.coder.code.calls_ahead) = (token.span, self.reader.end <= self.last_call);
        }
        token
    }

    /// Takes the next token if it is a `kind`.
    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        if found {
            self.next();
        }
        found
    }

    fn expect(&mut self, kind: Kind) -> Result {
        if self.eat(kind) { Ok(()) } else { Err(self.unexpected(Fault::Expected, kind.spelling())) }
    }

    fn expect_name(&mut self) -> Result<Word> {
        if self.peek() == Kind::Name { Ok(self.next()) } else { Err(self.unexpected(Fault::ExpectedName, &[])) }
    }

    /// Blames the next token, unless the lexer has.
    fn unexpected(&mut self, fault: Fault, subject: &[u8]) -> Failed {
        if self.peek() == Kind::Bad {
            Failed
        } else {
            self.coder.out.error_about(self.reader.token.span, fault, subject)
        }
    }

    /// From `start` to the last token that was taken.
    fn since(&self, start: Stretch) -> Stretch {
        Stretch { last: self.previous.last, ..start }
    }

    /// Where some tokens are in the source.
    fn locate(&self, Stretch { first, last }: Stretch) -> Span {
        let mut reader = self.queue.read(self.start);
        let mut span_at = |end| {
            while reader.end < end && reader.token.kind != Kind::Stop {
                self.queue.advance(&mut reader);
            }
            reader.token.span
        };
        span_at(first).to(span_at(last))
    }

    #[inline(never)]
    fn error(&mut self, span: Stretch, fault: impl Into<error::Fault>) -> Failed {
        self.coder.out.error(self.locate(span), fault.into())
    }

    /// Reports an error that is about one or two types.
    fn type_error(&mut self, span: Stretch, fault: Fault, types: &[Type]) -> Failed {
        let span = self.locate(span);
        let mut text = Backward::new(&mut self.unit.text);
        let written = types.iter().rev().try_for_each(|&ty| text.byte(b' ').and(text.ty(&self.unit.types, ty)));
        match written {
            Ok(()) => self.coder.out.error_about(span, fault, text.finish().trim_ascii_end()),
            Err(fault) => self.coder.out.error(span, fault),
        }
    }

    /// Reports that an item is not of the needed sort.
    fn needs(&mut self, need: Need, item: &item::Item) -> Failed {
        self.type_error(item.span, Fault::Needs(need), &[item.ty])
    }

    /// Reports a full table.
    fn stored(&mut self, result: core::result::Result<Index, Full>) -> Result<Index> {
        result.map_err(|full| self.error(self.previous, full))
    }

    fn intern(&mut self, shape: Shape) -> Result<Type> {
        let interned = self.unit.types.intern(shape);
        self.stored(interned.map(|ty| ty.0)).map(Type)
    }

    /// Fails once the unit has outgrown the machine.
    fn check_size(&mut self) -> Result {
        if self.coder.code.footprint() > MAX_PROGRAM && !core::mem::replace(&mut self.unit.too_large, true) {
            self.coder.out.error(self.coder.code.span, error::Fault::Gold(Fault::TooLarge));
        }
        if self.unit.too_large { Err(Failed) } else { Ok(()) }
    }
}
