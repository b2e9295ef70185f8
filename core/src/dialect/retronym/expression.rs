//! Reads an expression one token at a time, with a stack of the operators that wait for their right side.
//!
//! ```text
//! expression = operand (infix operand)*
//! operand    = ("-" | "lo" | "hi")* (number | string | label | constant | "?" | "(" expression (","? expression)* ")")
//! infix      = "^" | "*" | "/" | "+" | "-" | "~" | "?" | "x"
//! ```
//!
//! Single values are worked out at once. Lists, and the formula after a `?`, are written down in [`Lists`].

use core::mem::replace;

use super::list::{List, Lists, Step};
use super::symbols::Symbols;
use super::term::{Operator, Term};
use super::token::Token;
use super::{Due, Fault};
use crate::Span;
use crate::emit::{Blame, Emitter, Result};
use crate::error::{self, Store};
use crate::int::Op;
use crate::memory::{Arena, Index, Table};

/// What an operand or a whole expression stands for.
#[derive(Clone, Copy)]
pub(super) enum Item {
    Single(Term),
    List(List),
    /// It is part of a formula, whose steps have been written down.
    Steps,
}

/// An operator with what is on its left.
#[derive(Clone, Copy)]
enum Waiting {
    /// `(`, and the items so far if there is more than one.
    Open(Option<List>),
    Arithmetic(Operator, Term),
    Range(Term),
    /// The index is where its formula starts.
    Mapping(List, Index),
    Repetition(List),
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Open,
    Repetition,
    Mapping,
    Range,
    Byte,
    Sum,
    Product,
    Negation,
    Power,
    /// Tighter than any, so that `^` groups from the right.
    Tightest,
}

impl Waiting {
    fn binding(&self) -> Binding {
        match self {
            Self::Open(_) => Binding::Open,
            Self::Repetition(_) => Binding::Repetition,
            Self::Mapping(..) => Binding::Mapping,
            Self::Range(_) => Binding::Range,
            Self::Arithmetic(Operator::Byte(_), _) => Binding::Byte,
            Self::Arithmetic(Operator::Binary(Op::Add | Op::Subtract), _) => Binding::Sum,
            Self::Arithmetic(Operator::Binary(_), _) => Binding::Product,
            Self::Arithmetic(Operator::Negate, _) => Binding::Negation,
            Self::Arithmetic(Operator::Power, _) => Binding::Power,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Operand,
    /// After the `?` that starts a formula. It is also the first operand, unless another follows.
    Formula,
    Operator,
}

pub(super) struct Expression<'a> {
    next: Next,
    /// The newest operand, and in the end the result.
    pub item: Item,
    pub span: Span,
    /// Whether `item` is wholly in parentheses, with nothing before them.
    pub enclosed: bool,
    /// Whether `~`, `?` and `x` are operators, and parentheses may hold several items.
    takes_lists: bool,
    in_formula: bool,
    /// How many parentheses are open.
    depth: Index,
    waiting: Table<'a, (Waiting, Span)>,
    pub lists: Lists<'a>,
}

impl<'a> Expression<'a> {
    pub fn new(mut arena: Arena<'a>) -> Self {
        Self {
            next: Next::Operand,
            item: Item::Steps,
            span: Span::default(),
            enclosed: false,
            takes_lists: false,
            in_formula: false,
            depth: 0,
            waiting: arena.share(4).table(Store::Tokens),
            lists: Lists::new(arena),
        }
    }

    #[inline]
    pub fn start(&mut self, takes_lists: bool) {
        (self.next, self.enclosed, self.takes_lists) = (Next::Operand, false, takes_lists);
    }

    /// Forgets what an error left behind.
    pub fn abandon(&mut self) {
        (self.in_formula, self.depth) = (false, 0);
        self.waiting.clear();
        self.lists.clear();
    }

    /// Whether it starts with a `(` that is still open, and could end if that were closed.
    #[inline]
    pub fn is_unclosed(&self) -> bool {
        self.depth == 1 && self.next == Next::Operator && matches!(self.waiting.first(), Some((Waiting::Open(_), _)))
    }

    /// The result, which must be one value.
    #[inline]
    pub fn single(&self) -> core::result::Result<&Term, error::Fault> {
        if let Item::Single(term) = &self.item { Ok(term) } else { Err(Fault::List.into()) }
    }

    /// Takes a token, or tells that the expression ended before it.
    #[inline(always)]
    pub fn take(
        &mut self,
        token: Token<'_>,
        span: Span,
        symbols: &mut Symbols<'_>,
        out: &mut Emitter<'_>,
    ) -> Result<bool> {
        if self.next != Next::Operand {
            let may_go_on =
                matches!(token, Token::Mark(b'+' | b'-' | b'*' | b'/' | b'^' | b'~' | b'?') | Token::Times { .. });
            if !may_go_on && self.waiting.is_empty() {
                return Ok(false);
            }
            if let Some(taken) = self.after_operand(token, span, out)? {
                return Ok(taken);
            }
        }
        self.operand(token, span, symbols, out).map(|()| true)
    }

    #[inline(always)]
    fn operand(&mut self, token: Token<'_>, span: Span, symbols: &mut Symbols<'_>, out: &mut Emitter<'_>) -> Result {
        self.item = match token {
            Token::Whole(number) => Item::Single(Term::Whole(number.into())),
            Token::Label(name) => Item::Single(symbols.label(name, span, out)?),
            Token::Constant(name) => Item::Single(symbols.constant(name, span, out)?),
            _ => match self.rare_operand(token, span, symbols, out)? {
                Some(item) => item,
                None => return Ok(()),
            },
        };
        (self.next, self.span) = (Next::Operator, span);
        if self.in_formula { self.write_step().blame(span, out) } else { Ok(()) }
    }

    /// Gives nothing for a prefix.
    fn rare_operand(
        &mut self,
        token: Token<'_>,
        span: Span,
        symbols: &Symbols<'_>,
        out: &mut Emitter<'_>,
    ) -> Result<Option<Item>> {
        let prefix = match token {
            Token::Float(number) => return Ok(Some(Item::Single(Term::Float(number)))),
            Token::String(text) => {
                let mut values = symbols.text_map.values(text);
                return Ok(Some(match (values.next(), values.next()) {
                    (Some(only), None) => Item::Single(Term::Whole(only)),
                    _ => Item::List(self.lists.string(text, &symbols.text_map).blame(span, out)?),
                }));
            }
            Token::Mark(b'?') if self.in_formula => return Ok(Some(Item::Steps)),
            Token::Mark(b'(') => Waiting::Open(None),
            Token::Mark(b'-') => Waiting::Arithmetic(Operator::Negate, Term::ZERO),
            Token::Byte(lsb) => Waiting::Arithmetic(Operator::Byte(lsb), Term::ZERO),
            _ => return Err(out.error(span, Fault::Expected(Due::Value))),
        };
        self.waiting.push((prefix, span)).blame(span, out)?;
        self.depth += Index::from(matches!(prefix, Waiting::Open(_)));
        Ok(None)
    }

    /// Turns the newest operand into a step of the formula. One that is `Steps` already is the `?`.
    fn write_step(&mut self) -> core::result::Result<(), error::Fault> {
        Ok(self.lists.step(match replace(&mut self.item, Item::Steps) {
            Item::Single(term) => Step::Term(term),
            Item::Steps => Step::Subject,
            Item::List(_) => return Err(Fault::List.into()),
        })?)
    }

    /// Tells whether the token was taken, or gives nothing if it starts an operand.
    fn after_operand(&mut self, token: Token<'_>, span: Span, out: &mut Emitter<'_>) -> Result<Option<bool>> {
        if replace(&mut self.next, Next::Operand) == Next::Formula {
            if token == Token::Mark(b'?') || (token.starts_value() && token != Token::Mark(b'-')) {
                return Ok(None);
            }
            self.write_step().blame(span, out)?;
        }
        let lists = self.takes_lists;
        match token {
            Token::Mark(b'+') => self.arithmetic(Operator::Binary(Op::Add), Binding::Sum, out)?,
            Token::Mark(b'-') => self.arithmetic(Operator::Binary(Op::Subtract), Binding::Sum, out)?,
            Token::Mark(b'*') => self.arithmetic(Operator::Binary(Op::Multiply), Binding::Product, out)?,
            Token::Mark(b'/') => self.arithmetic(Operator::Binary(Op::Divide), Binding::Product, out)?,
            Token::Mark(b'^') => self.arithmetic(Operator::Power, Binding::Tightest, out)?,
            Token::Mark(b'~') if lists => {
                self.reduce(Binding::Range, out)?;
                let first = self.single().copied().blame(self.span, out)?;
                self.wait(Waiting::Range(first), out)?;
            }
            Token::Mark(b'?') if lists => {
                let list = self.list(Binding::Mapping, out)?;
                self.wait(Waiting::Mapping(list, self.lists.end()), out)?;
                (self.next, self.in_formula, self.item, self.span) = (Next::Formula, true, Item::Steps, span);
            }
            Token::Times { spaced: false } if lists => return Err(out.error(span, Fault::TightRepetition)),
            Token::Times { .. } if lists => {
                let list = self.list(Binding::Repetition, out)?;
                self.wait(Waiting::Repetition(list), out)?;
            }
            _ if self.depth == 0 => return self.reduce(Binding::Repetition, out).map(|()| Some(false)),
            Token::Mark(b')') => self.close(span, out)?,
            Token::Mark(b',') if lists => self.gather(out)?,
            _ if lists && token.starts_value() => return self.gather(out).map(|()| None),
            _ => return Err(out.error(span, Fault::Expected(Due::Close(b')')))),
        }
        Ok(Some(true))
    }

    fn wait(&mut self, operator: Waiting, out: &mut Emitter<'_>) -> Result {
        self.enclosed = false;
        self.waiting.push((operator, self.span)).map(drop).blame(self.span, out)
    }

    fn arithmetic(&mut self, operator: Operator, binding: Binding, out: &mut Emitter<'_>) -> Result {
        self.reduce(binding, out)?;
        let left = if self.in_formula { Term::ZERO } else { self.single().copied().blame(self.span, out)? };
        self.wait(Waiting::Arithmetic(operator, left), out)
    }

    /// Reduces, and takes the result as a list.
    fn list(&mut self, binding: Binding, out: &mut Emitter<'_>) -> Result<List> {
        self.reduce(binding, out)?;
        match self.item {
            Item::Single(term) => self.lists.single(term).blame(self.span, out),
            Item::List(list) => Ok(list),
            Item::Steps => Err(out.error(self.span, Fault::List)),
        }
    }

    /// Ends an item between parentheses.
    fn gather(&mut self, out: &mut Emitter<'_>) -> Result {
        let list = self.list(Binding::Repetition, out)?;
        if let Some((Waiting::Open(items), _)) = self.waiting.last_mut() {
            *items = Some(items.map_or(list, |items| items.and(list)));
        }
        Ok(())
    }

    fn close(&mut self, span: Span, out: &mut Emitter<'_>) -> Result {
        self.reduce(Binding::Repetition, out)?;
        if let Some((Waiting::Open(Some(_)), _)) = self.waiting.last() {
            self.gather(out)?;
        }
        if let Some((Waiting::Open(items), open)) = self.waiting.pop() {
            (self.item, self.span) = (items.map_or(self.item, Item::List), open.to(span));
        }
        (self.next, self.depth, self.enclosed) = (Next::Operator, self.depth - 1, self.waiting.is_empty());
        Ok(())
    }

    /// Applies the waiting operators that bind at least as tightly as `binding`.
    fn reduce(&mut self, binding: Binding, out: &mut Emitter<'_>) -> Result {
        while self.waiting.last().is_some_and(|(operator, _)| operator.binding() >= binding)
            && let Some((operator, left)) = self.waiting.pop()
        {
            self.span = left.to(self.span);
            self.item = self.apply(&operator).blame(self.span, out)?;
        }
        Ok(())
    }

    fn apply(&mut self, operator: &Waiting) -> core::result::Result<Item, error::Fault> {
        Ok(match operator {
            Waiting::Open(_) => self.item,
            Waiting::Arithmetic(operator, _) if self.in_formula => {
                self.lists.step(Step::Apply(*operator))?;
                Item::Steps
            }
            Waiting::Arithmetic(operator, left) => Item::Single(operator.apply(left, self.single()?)?),
            Waiting::Range(first) => Item::List(self.lists.range(first.known()?, self.single()?.known()?)?),
            Waiting::Repetition(list) => Item::List(self.lists.repeat(*list, self.single()?.count()?)?),
            Waiting::Mapping(list, formula) => {
                self.in_formula = false;
                Item::List(self.lists.map(*list, *formula)?)
            }
        })
    }
}
