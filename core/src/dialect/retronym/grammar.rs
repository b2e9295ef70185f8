//! The state machine that tokens drive.
//!
//! ```text
//! line      = (definition | directive | blank statement*) end
//! statement = instruction | types | expression | "incbin" string | ","
//! ```

use super::expression::{Expression, Item};
use super::operands::{After, Operands, unknown};
use super::record::Record;
use super::symbols::Symbols;
use super::token::{Directive, Token};
use super::type_list::Use;
use super::{Due, Fault};
use crate::emit::{Blame, Emitter, Result};
use crate::encode::Encoder;
use crate::error::{self, Span};
use crate::memory::Arena;
use crate::object::SectionKind;

/// What the next token may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// The start of a statement, or a comma if an item came before it.
    Statement {
        after_item: bool,
    },
    Operands(After),
    Expression(Purpose),
    /// More of a list of types, or a comma or `x` if a type came before it.
    Types {
        usage: Use,
        after_type: bool,
    },
    /// The argument of a directive.
    Directive(Directive),
    /// More names to export or import.
    Shared(Directive),
    /// The address of a section, if it has one.
    Section(SectionKind),
    LineEnd,
    /// Anything: the line has an error.
    Skipping,
}

/// What an expression is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Operand,
    Data,
    Constant,
    /// How often a type repeats.
    Count(Use),
    Address(SectionKind),
    /// The first value of a text map.
    Map,
}

/// What became of a token.
pub(super) enum Flow {
    Taken,
    /// It ended something, and belongs to the new state.
    Again,
}

/// All but the lexer, which a token borrows from.
pub(super) struct Grammar<'a> {
    pub state: State,
    /// That of the name that the line defines.
    pub head: Span,
    /// That of the list of types being read.
    pub list: Span,
    /// Whether the line has had a token.
    pub begun: bool,
    pub in_ram: bool,
    pub expression: Expression<'a>,
    pub symbols: Symbols<'a>,
    pub record: Record<'a>,
    pub operands: Operands,
    pub encoder: Encoder<'a>,
}

impl<'a> Grammar<'a> {
    /// Takes all of `own`, and the encoder's share of `arena`.
    pub fn new(mut own: Arena<'a>, arena: &mut Arena<'a>) -> Self {
        Self {
            state: State::Statement { after_item: false },
            head: Span::default(),
            list: Span::default(),
            begun: false,
            in_ram: false,
            record: Record::new(own.share(2)),
            symbols: Symbols::new(own.share(6)),
            expression: Expression::new(own),
            operands: Operands::default(),
            encoder: Encoder::new(arena),
        }
    }

    /// Takes a token of a kind that the caller knows. Most of the machine then folds away.
    #[inline(always)]
    pub fn take(&mut self, token: Token<'_>, span: Span, out: &mut Emitter<'_>) {
        if self.advance(token, span, out).is_err() {
            self.abandon(out);
            if let Token::LineEnd = token {
                self.end_line(span, out);
            }
        }
    }

    #[inline(never)]
    pub fn take_any(&mut self, token: Token<'_>, span: Span, out: &mut Emitter<'_>) {
        self.take(token, span, out);
    }

    #[inline(always)]
    fn advance(&mut self, token: Token<'_>, span: Span, out: &mut Emitter<'_>) -> Result {
        match token {
            Token::Documentation(text) => {
                self.symbols.document(text, out);
                return Ok(());
            }
            Token::Full(full) => return Err(out.error(span, full)),
            Token::Bad(fault) if self.state != State::Skipping => return Err(out.error(span, fault)),
            _ => {}
        }
        loop {
            let flow = match self.state {
                State::Statement { after_item } => self.statement(after_item, token, span, out)?,
                State::Operands(after) => self.operand(after, token, span, out)?,
                State::Expression(purpose) => self.in_expression(purpose, token, span, out)?,
                _ => self.rare_state(token, span, out)?,
            };
            if let Flow::Taken = flow {
                return Ok(());
            }
        }
    }

    #[inline(never)]
    fn rare_state(&mut self, token: Token<'_>, span: Span, out: &mut Emitter<'_>) -> Result<Flow> {
        match (self.state, token) {
            (State::Types { usage, after_type }, _) => return self.types(usage, after_type, token, span, out),
            (State::Directive(directive), _) => return self.argument(directive, token, span, out),
            (State::Section(kind), Token::LineEnd) => self.section(kind, false, out)?,
            (State::Section(_), Token::Mark(b',')) => return Ok(Flow::Taken),
            (State::Section(kind), _) => self.start_expression(Purpose::Address(kind)),
            (_, Token::LineEnd) => self.state = State::Statement { after_item: false },
            (State::Shared(directive), Token::Mark(b',')) => {
                self.state = State::Directive(directive);
                return Ok(Flow::Taken);
            }
            (State::Shared(directive), _) => self.state = State::Directive(directive),
            (State::Skipping, _) => return Ok(Flow::Taken),
            _ => return Err(out.error(span, Fault::Expected(Due::LineEnd))),
        }
        Ok(Flow::Again)
    }

    /// Gives up on the line, in such a way that its error causes no others.
    #[cold]
    pub fn abandon(&mut self, out: &mut Emitter<'_>) {
        match core::mem::replace(&mut self.state, State::Skipping) {
            State::Expression(Purpose::Constant) => drop(self.symbols.define_constant(None, self.head, out)),
            State::Types { usage: Use::Definition, .. } | State::Expression(Purpose::Count(Use::Definition)) => {
                self.symbols.define_type(None, self.head, out).ok();
            }
            State::Operands(_) | State::Expression(Purpose::Operand) => {}
            _ => self.record.astray = true,
        }
        self.expression.abandon();
    }

    #[inline(always)]
    fn end_line(&mut self, span: Span, out: &mut Emitter<'_>) {
        self.state = State::Statement { after_item: false };
        if core::mem::take(&mut self.begun) {
            self.symbols.describe(span, out);
        }
    }

    /// Refuses what would put bytes into `ram`.
    #[inline]
    pub fn need_bytes(&self, span: Span, out: &mut Emitter<'_>) -> Result {
        if self.in_ram { Err(out.error(span, Fault::InRam)) } else { Ok(()) }
    }

    #[inline(always)]
    fn statement(&mut self, after_item: bool, token: Token<'_>, span: Span, out: &mut Emitter<'_>) -> Result<Flow> {
        if let Token::LineEnd = token {
            self.end_line(span, out);
            return Ok(Flow::Taken);
        }
        self.begun = true;
        match token {
            _ if span.column == 1 => return self.definition(token, span, out),
            Token::Atom(name) => self.mnemonic(name, span, out)?,
            Token::Mark(b',') if after_item => self.state = State::Statement { after_item: false },
            _ if token.starts_value() => {
                self.need_bytes(span, out)?;
                self.start_expression(Purpose::Data);
                return Ok(Flow::Again);
            }
            Token::Field(_) | Token::Type(_) => {
                self.start_types(if self.in_ram { Use::Room } else { Use::Record }, span, out);
                return Ok(Flow::Again);
            }
            Token::Directive(Directive::Incbin) => {
                self.need_bytes(span, out)?;
                self.record.end_row(out);
                self.state = State::Directive(Directive::Incbin);
            }
            Token::Directive(_) => return Err(out.error(span, Fault::Indented)),
            Token::Register { name, .. } if span.length > 1 => {
                let machine = self.encoder.machine(span, out)?;
                if machine.set.split_word(name.split()).is_none() {
                    return Err(unknown(name, machine, error::Fault::UnknownMnemonic(machine.cpu), span, out));
                }
                return Err(out.error(span, Fault::Expected(Due::Statement)));
            }
            _ => return Err(out.error(span, Fault::Expected(Due::Statement))),
        }
        Ok(Flow::Taken)
    }

    #[inline]
    pub fn start_expression(&mut self, purpose: Purpose) {
        self.expression.start(purpose == Purpose::Data);
        self.state = State::Expression(purpose);
    }

    #[inline(always)]
    fn in_expression(&mut self, purpose: Purpose, token: Token<'_>, span: Span, out: &mut Emitter<'_>) -> Result<Flow> {
        let indexed = purpose == Purpose::Operand && self.turns_out_indexed(token, out)?;
        if !indexed && self.expression.take(token, span, &mut self.symbols, out)? {
            return Ok(Flow::Taken);
        }
        match purpose {
            Purpose::Operand => self.end_value(out)?,
            Purpose::Data => self.data(out)?,
            _ => self.end_setting(purpose, out)?,
        }
        Ok(Flow::Again)
    }

    /// Uses an expression that emits nothing.
    #[inline(never)]
    fn end_setting(&mut self, purpose: Purpose, out: &mut Emitter<'_>) -> Result {
        let span = self.expression.span;
        let term = self.expression.single().blame(span, out)?;
        match purpose {
            Purpose::Count(usage) => {
                self.record.types.repeat(term.count().blame(span, out)?);
                (self.state, self.list) = (State::Types { usage, after_type: true }, self.list.to(span));
                Ok(())
            }
            Purpose::Address(kind) => self.section(kind, true, out),
            Purpose::Map => {
                self.state = State::LineEnd;
                term.known().and_then(|first| self.symbols.text_map.add(&self.symbols.held, first)).blame(span, out)
            }
            _ => {
                self.state = State::LineEnd;
                self.symbols.define_constant(Some(term), self.head, out)
            }
        }
    }

    /// Stores the values of the expression that has just ended.
    #[inline(never)]
    fn data(&mut self, out: &mut Emitter<'_>) -> Result {
        let (span, expression, record) = (self.expression.span, &mut self.expression, &mut self.record);
        match &expression.item {
            Item::List(list) => {
                record.check_room(list.length, span, out)?;
                let lists = &mut expression.lists;
                if !lists.uniform().map_or(Ok(false), |term| record.fill(term, list.length, span, out))? {
                    lists.each(&self.symbols.text_map, span, out, &mut |term, out| record.put(term, span, out))?;
                }
                lists.clear();
            }
            Item::Single(term) => record.put(term, span, out)?,
            Item::Steps => {}
        }
        self.state = State::Statement { after_item: true };
        Ok(())
    }
}
