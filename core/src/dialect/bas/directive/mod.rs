//! directive = "." name ";"? argument (";" argument)* (";" ".")?
//!
//! This is the frame that all directives share: separators, continuation lines, strings and values. What the arguments
//! are and do is in `data`, `target` and `linkage`.

mod data;
mod linkage;
mod target;

#[cfg(not(target_os = "none"))]
pub(super) use data::datum;

use super::expression::Expression;
use super::lexer::{Kind, Token};
use super::parser::Step;
use super::{Expected, Fault};
use crate::emit::{Blame, Emitter, Result, SectionSpec, SymbolId};
use crate::encode::Encoder;
use crate::error::{Span, Store};
use crate::memory::{Arena, Index, Table};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Name {
    /// With the number of bytes in each value.
    Data(u8),
    Incbin,
    Skip,
    Align,
    Const,
    Triple,
    Section,
    Attr,
    Extern,
    Import,
    Export,
}

const NAMES: [(&[u8], Name); 14] = [
    (b"b", Name::Data(1)),
    (b"b2", Name::Data(2)),
    (b"b4", Name::Data(4)),
    (b"b8", Name::Data(8)),
    (b"incbin", Name::Incbin),
    (b"skip", Name::Skip),
    (b"align", Name::Align),
    (b"const", Name::Const),
    (b"triple", Name::Triple),
    (b"section", Name::Section),
    (b"attr", Name::Attr),
    (b"extern", Name::Extern),
    (b"import", Name::Import),
    (b"export", Name::Export),
];

/// The strings that a directive keeps until it has all that it needs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Text {
    /// Of an architecture, a section, a file or a symbol.
    Name,
    /// The operating system or the module.
    Home,
    Abi,
}

/// What the sub-argument after a key or a name is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Due {
    String(Text),
    Value,
    SectionType,
    /// A symbol from the module just named.
    Symbol,
}

#[derive(Clone, Copy)]
enum State {
    /// After the directive's name.
    Named,
    /// After `;`: an argument, or `.` to end.
    Argument,
    /// A sub-argument is due. The `,` before it is optional, and may have been seen.
    Sub {
        due: Due,
        separated: bool,
    },
    /// In a string: one to keep, or data.
    String(Option<Text>),
    Value(Expression),
    /// After the first string of `.extern`, which the next token shows to be an ABI or a module.
    AbiOrModule,
    /// After a symbol to import or export: an alias may follow.
    Alias {
        separated: bool,
    },
    /// After an argument: a separator or the end.
    After,
}

pub(super) struct Directive<'a> {
    name: Name,
    span: Span,
    state: State,
    /// Whether an argument has begun.
    begun: bool,
    text: Table<'a, u8>,
    /// Where in `text` each [`Text`] is.
    strings: [Option<(Index, Index)>; 3],
    /// The span of the latest string.
    quote: Span,
    section: SectionSpec,
    /// The symbol being defined, imported or exported.
    symbol: Option<(SymbolId, Span)>,
}

impl<'a> Directive<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        let (span, text, section) = (Span::default(), arena.table(Store::Text), SectionSpec::default());
        let strings = [None; 3];
        Self {
            name: Name::Skip,
            span,
            state: State::Named,
            begun: false,
            text,
            strings,
            quote: span,
            section,
            symbol: None,
        }
    }

    pub fn start(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) -> Result {
        let found = NAMES.iter().find(|(name, _)| *name == token.text);
        self.name = found.ok_or(Fault::UnknownDirective).blame(token.span, out)?.1;
        (self.span, self.state, self.begun) = (token.span, State::Named, false);
        (self.strings, self.section) = Default::default();
        self.text.clear();
        Ok(())
    }

    /// Stands in a data directive, after a separator.
    #[cfg(not(target_os = "none"))]
    pub fn start_data(&mut self, bytes: u8, span: Span) {
        (self.name, self.span, self.state, self.begun) = (Name::Data(bytes), span, State::Argument, true);
    }

    /// After an error: a constant or an import that was being defined counts as faulty, not as missing.
    pub fn abandon(&mut self, out: &mut Emitter<'_>) {
        if let Some((id, _)) = self.symbol.take().filter(|_| self.name != Name::Export) {
            out.spoil(id);
        }
    }

    pub fn step(&mut self, token: &Token<'_>, encoder: &mut Encoder<'_>, out: &mut Emitter<'_>) -> Result<Step> {
        let mark = if let Kind::Mark(mark) = token.kind { mark } else { 0 };
        // A state that has no use for the token passes it to the next.
        self.state = loop {
            self.state = match (&mut self.state, mark) {
                (State::Argument | State::Sub { separated: true, .. } | State::Alias { separated: true }, b'\n') => {
                    return Ok(Step::More);
                }
                (State::Named, b';') => break State::Argument,
                (State::Named, _)
                    if self.name == Name::Import && matches!(token.kind, Kind::Label | Kind::Constant) =>
                {
                    return Err(out.error(token.span, Fault::ImportAbi));
                }
                (State::Named | State::Argument, _) if token.ends_line() || mark == b'.' => {
                    return self.end(token, out);
                }
                (State::Named | State::Argument, _) => break self.argument(token, out)?,

                (&mut State::Sub { due, separated: false }, b',') => break State::Sub { due, separated: true },
                (State::Sub { due: Due::Symbol, separated: true }, b'.') => return self.end(token, out),
                (&mut State::Sub { due, .. }, _) => break self.sub_argument(due, token, out)?,

                (&mut State::String(text), b'"') => break self.close_string(text, token, encoder, out)?,
                (&mut State::String(text), _) => return self.piece(text, token, out).map(|()| Step::More),
                (State::Value(expression), _) => {
                    let Some(value) = expression.step(token, out)? else { return Ok(Step::More) };
                    let numeral = expression.is_numeral();
                    self.value(&value, numeral, encoder, out)?;
                    State::After
                }

                (State::AbiOrModule, _) => self.abi_or_module(token, out)?,
                (State::Alias { .. }, b'~') if self.name == Name::Extern => {
                    break State::Sub { due: Due::String(Text::Name), separated: false };
                }
                (State::Alias { separated: false }, b',') if self.name != Name::Extern => {
                    break State::Alias { separated: true };
                }
                (State::Alias { .. }, b'"') if self.name != Name::Extern => {
                    break self.open_string(Text::Name, token, out)?;
                }
                (&mut State::Alias { separated }, _) => {
                    self.link(out)?;
                    if separated { State::Argument } else { State::After }
                }

                (State::After, b';') => break State::Argument,
                (State::After, b',') if self.name == Name::Extern => {
                    break State::Sub { due: Due::Symbol, separated: true };
                }
                (State::After, b',') if matches!(self.name, Name::Data(_) | Name::Import | Name::Export) => {
                    break State::Argument;
                }
                (State::After, _) if token.ends_line() || mark == b'.' => return self.end(token, out),
                (State::After, _) if matches!(self.name, Name::Incbin | Name::Skip | Name::Align) => {
                    return Err(token.unexpected(Expected::End, out));
                }
                (State::After, _) => return Err(token.unexpected(Expected::Separator(b';'), out)),
            };
        };
        Ok(Step::More)
    }

    /// The first token of an argument.
    fn argument(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) -> Result<State> {
        let first = !core::mem::replace(&mut self.begun, true);
        let quote = token.kind == Kind::Mark(b'"');
        match self.name {
            Name::Data(1) if quote => {
                self.quote = token.span;
                Ok(State::String(None))
            }
            Name::Data(_) if quote => Err(out.error(token.span, Fault::WideString)),
            Name::Incbin | Name::Skip | Name::Align if !first => Err(token.unexpected(Expected::End, out)),
            Name::Data(_) | Name::Skip | Name::Align => Expression::start(token, out).map(State::Value),
            Name::Incbin | Name::Section if first => self.open_string(Text::Name, token, out),
            Name::Const => self.constant_name(token, out),
            Name::Triple | Name::Section | Name::Attr | Name::Incbin => self.key(token, out),
            Name::Extern => self.open_string(if first { Text::Abi } else { Text::Home }, token, out),
            Name::Import if first && quote => self.open_string(Text::Abi, token, out),
            Name::Import | Name::Export => self.linked_symbol(token, out),
        }
    }

    fn sub_argument(&mut self, due: Due, token: &Token<'_>, out: &mut Emitter<'_>) -> Result<State> {
        match due {
            Due::String(text) => self.open_string(text, token, out),
            Due::Value => Expression::start(token, out).map(State::Value),
            Due::SectionType => self.section_type(token, out),
            Due::Symbol => self.linked_symbol(token, out),
        }
    }

    fn open_string(&mut self, text: Text, token: &Token<'_>, out: &mut Emitter<'_>) -> Result<State> {
        if token.kind != Kind::Mark(b'"') {
            return Err(token.unexpected(Expected::String, out));
        }
        self.quote = token.span;
        self.begin(text);
        Ok(State::String(Some(text)))
    }

    /// Starts a kept string, in place of an earlier one. A module's symbols follow it in `text`, and go with it.
    fn begin(&mut self, text: Text) {
        if let Some((start, _)) = self.range(text).take() {
            self.text.truncate(start);
            *self.range(Text::Name) = None;
        }
        *self.range(text) = Some((self.text.end(), self.text.end()));
    }

    fn keep(&mut self, text: Text, bytes: &[u8], out: &mut Emitter<'_>) -> Result {
        self.text.extend(bytes).blame(self.quote, out)?;
        let end = self.text.end();
        self.range(text).iter_mut().for_each(|range| range.1 = end);
        Ok(())
    }

    fn range(&mut self, text: Text) -> &mut Option<(Index, Index)> {
        let [name, home, abi] = &mut self.strings;
        match text {
            Text::Name => name,
            Text::Home => home,
            Text::Abi => abi,
        }
    }

    fn string(&self, text: Text) -> Option<&[u8]> {
        self.strings.get(text as usize)?.map(|(start, end)| self.text.between(start, end))
    }

    /// A token inside a string.
    fn piece(&mut self, text: Option<Text>, token: &Token<'_>, out: &mut Emitter<'_>) -> Result {
        let bytes = match &token.kind {
            Kind::Text => token.text,
            Kind::Escaped(byte) => core::slice::from_ref(byte),
            Kind::Faulty(fault @ Fault::Unclosed(_)) => return Err(out.error(self.quote, *fault)),
            _ => return Err(token.unexpected(Expected::Mark(b'"'), out)),
        };
        match text {
            Some(text) => self.keep(text, bytes, out),
            None => out.bytes(bytes, self.quote),
        }
    }

    fn close_string(
        &mut self,
        text: Option<Text>,
        token: &Token<'_>,
        encoder: &mut Encoder<'_>,
        out: &mut Emitter<'_>,
    ) -> Result<State> {
        self.quote = self.quote.to(token.span);
        match (self.name, text) {
            (Name::Incbin, _) => self.incbin(out)?,
            (Name::Triple, Some(Text::Name)) => self.choose_cpu(encoder, out)?,
            (Name::Extern, Some(Text::Abi)) => return Ok(State::AbiOrModule),
            (Name::Extern, Some(Text::Home)) => return self.module(out),
            (Name::Extern | Name::Import | Name::Export, Some(Text::Name)) => self.link(out)?,
            _ => {}
        }
        Ok(State::After)
    }

    fn end(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) -> Result<Step> {
        match self.name {
            Name::Attr => out.section(None, self.section, self.span)?,
            _ if !self.begun && token.kind == Kind::End => return Err(out.error(self.span, Fault::Unfinished)),
            // Whatever the first argument should have been, this is not it.
            _ if !self.begun => self.argument(token, out).map(drop)?,
            Name::Triple => out.triple(self.string(Text::Home), self.string(Text::Abi), self.span)?,
            Name::Section => out.section(self.string(Text::Name), self.section, self.span)?,
            _ => {}
        }
        Ok(Step::Ended)
    }
}
