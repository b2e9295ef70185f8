//! Parses one statement from the queue, checks its types and has its code generated.

mod blocks;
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
use super::token::{Kind, Token};
use super::types::{Shape, Type, Types};
use super::{Fault, MAX_PROGRAM, Need};
use crate::emit::{Blame, Result};
use crate::error::{self, Failed, Full, Span, Store};
use crate::memory::{Arena, Index, NONE, Table};

/// What the compiler keeps between statements.
pub struct Unit<'a> {
    pub scopes: Scopes<'a>,
    types: Types<'a>,
    /// The bytes of a token, a signature or a record, whichever is at hand.
    pub text: Table<'a, u8>,
    frames: Table<'a, expression::Frame>,
    opened: Table<'a, type_syntax::Opened>,
    jumps: Table<'a, conditions::Jump>,
    blocks: Table<'a, blocks::Block>,
    /// The calls of functions that were not settled then.
    calls: Table<'a, functions::Call>,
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

/// The compiler at work on one statement.
pub struct Compiler<'c, 'a, 'o> {
    queue: &'c Queue<'a>,
    unit: &'c mut Unit<'a>,
    coder: Coder<'c, 'a, 'o>,
    /// Where the statement starts in the queue.
    start: Index,
    /// At the next token.
    reader: Reader,
    /// The span of the token before that.
    previous: Span,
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
        let (previous, last_call) = (reader.token.span, queue.last_call(reader, &unit.scopes));
        (coder.code.span, coder.code.calls_ahead) = (previous, last_call > 0);
        let (calculation, test) = (Calculation::copy(Operand::ZERO), Test::differs(Operand::ZERO, Operand::ZERO));
        Self { queue, unit, coder, start, reader, previous, last_call, top_level: false, calculation, test }
    }

    fn peek(&self) -> Kind {
        self.reader.token.kind
    }

    /// Takes the next token. The stop at the end stays.
    fn next(&mut self) -> Token {
        let token = self.reader.token;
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

    fn expect_name(&mut self) -> Result<Token> {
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
    fn since(&self, start: Span) -> Span {
        start.to(self.previous)
    }

    fn error(&mut self, span: Span, fault: Fault) -> Failed {
        self.coder.out.error(span, fault)
    }

    /// Reports an error that is about one or two types.
    fn type_error(&mut self, span: Span, fault: Fault, types: &[Type]) -> Failed {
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
        result.blame(self.previous, self.coder.out)
    }

    fn intern(&mut self, shape: Shape) -> Result<Type> {
        self.unit.types.intern(shape).blame(self.previous, self.coder.out)
    }

    /// Fails once the unit has outgrown the machine.
    fn check_size(&mut self) -> Result {
        if self.coder.code.footprint() > MAX_PROGRAM && !core::mem::replace(&mut self.unit.too_large, true) {
            self.coder.out.error(self.coder.code.span, error::Fault::Gold(Fault::TooLarge));
        }
        if self.unit.too_large { Err(Failed) } else { Ok(()) }
    }
}
