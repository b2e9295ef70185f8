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
use super::keywords::{Keywords, keywords};
use super::parser::Step;
use super::token::{Kind, Token};
use super::{Expected, Fault};
use crate::emit::{Blame, Emitter, Result, SectionSpec, SymbolId};
use crate::encode::Encoder;
use crate::error::{Span, Store};
use crate::memory::{Arena, Index, NONE, Table};

/// The data directives come first, each at the power of 2 of its size.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Name {
    B,
    B2,
    B4,
    B8,
    Import,
    Export,
    Extern,
    Incbin,
    Skip,
    Align,
    Const,
    Triple,
    Section,
    Attr,
}

/// Each directive, with what its first argument is and what its others are.
static DIRECTIVES: Keywords<(Name, Due, Due)> = keywords! {
    "b2" => (Name::B2, Due::Datum, Due::Datum),
    "b4" => (Name::B4, Due::Datum, Due::Datum),
    "b8" => (Name::B8, Due::Datum, Due::Datum),
    "b" => (Name::B, Due::Datum, Due::Datum),
    "align" => (Name::Align, Due::Value, Due::Nothing),
    "const" => (Name::Const, Due::Constant, Due::Constant),
    "skip" => (Name::Skip, Due::Value, Due::Nothing),
    "section" => (Name::Section, Due::Name, Due::SectionKey),
    "export" => (Name::Export, Due::Symbol, Due::Symbol),
    "import" => (Name::Import, Due::Abi, Due::Symbol),
    "extern" => (Name::Extern, Due::Abi, Due::Home),
    "incbin" => (Name::Incbin, Due::Name, Due::Nothing),
    "triple" => (Name::Triple, Due::TripleKey, Due::TripleKey),
    "attr" => (Name::Attr, Due::SectionKey, Due::SectionKey),
};

/// What an argument or a sub-argument is. The first three are strings, which are kept until the directive needs them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Due {
    /// Of an architecture, a section, a file or a symbol.
    Name,
    /// The operating system or the module.
    Home,
    Abi,
    Value,
    SectionType,
    /// A value, or a string of bytes.
    Datum,
    /// The name of a constant.
    Constant,
    TripleKey,
    SectionKey,
    /// A symbol to import or export.
    Symbol,
    Nothing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// After the directive's name.
    Named,
    /// After `;`: an argument, or `.` to end.
    Argument,
    /// After the `,` before a sub-argument.
    SubComma,
    /// After a symbol and a `,`: its alias or the next symbol.
    AliasComma,
    /// After a symbol to import or export: an alias may follow.
    Alias,
    /// A sub-argument is due. The `,` before it is optional.
    Sub,
    String,
    Value,
    /// After the first string of `.extern`, which the next token shows to be an ABI or a module.
    AbiOrModule,
    /// After an argument: a separator or the end.
    After,
}

/// Where a string is in the directive's text.
#[derive(Clone, Copy)]
#[repr(align(4))]
struct Extent {
    start: Index,
    end: Index,
}

const ABSENT: Extent = Extent { start: NONE, end: NONE };

#[repr(C)]
pub(super) struct Directive<'a> {
    state: State,
    name: Name,
    /// What is being read, or is about to be.
    due: Due,
    /// What the arguments after the first are.
    later: Due,
    /// Whether it has had an argument, or needs none.
    begun: bool,
    /// The keys that it has had, a bit for each [`Due`].
    keys: u8,
    /// The symbol being defined, imported or exported.
    symbol: Option<SymbolId>,
    /// By [`Due`].
    strings: [Extent; 3],
    section: SectionSpec,
    /// That of its name, or of its latest symbol.
    span: Span,
    /// That of its latest string.
    quote: Span,
    text: Table<'a, u8>,
}

impl<'a> Directive<'a> {
    pub fn new(arena: Arena<'a>) -> Self {
        Self {
            state: State::Named,
            name: Name::B,
            due: Due::Name,
            later: Due::Name,
            begun: false,
            keys: 0,
            symbol: None,
            strings: [ABSENT, ABSENT, ABSENT],
            section: SectionSpec::default(),
            span: Span::default(),
            quote: Span::default(),
            text: arena.table(Store::Text),
        }
    }

    /// Takes the directive's name.
    pub fn start(&mut self, token: &mut Token<'_, '_>) -> Result {
        let found = DIRECTIVES.find(token.text);
        (self.name, self.due, self.later) = *found.ok_or_else(|| token.refuse(Fault::UnknownDirective))?;
        (self.state, self.begun, self.keys) = (State::Named, self.name == Name::Attr, 0);
        (self.span, self.strings, self.section) = (token.span, [ABSENT, ABSENT, ABSENT], SectionSpec::default());
        self.text.clear();
        Ok(())
    }

    /// Stands in a data directive, after a separator.
    #[cfg(not(target_os = "none"))]
    pub fn start_data(&mut self, bytes: u8, span: Span) {
        self.name = match bytes {
            1 => Name::B,
            2 => Name::B2,
            4 => Name::B4,
            _ => Name::B8,
        };
        (self.span, self.state, self.later, self.begun) = (span, State::Argument, Due::Datum, true);
    }

    /// After an error: a constant or an import that was being defined counts as faulty, not as missing.
    pub fn abandon(&mut self, out: &mut Emitter<'_>) {
        if let Some(id) = self.symbol.take().filter(|_| self.name != Name::Export) {
            out.spoil(id);
        }
    }

    #[inline(never)]
    pub fn step(
        &mut self,
        token: &mut Token<'_, '_>,
        value: &mut Expression,
        encoder: &mut Encoder<'_>,
    ) -> Result<Step> {
        let (kind, name) = (token.kind, self.name);
        let ends = kind.ends_line() || kind == Kind::Dot;
        // A state that has no use for the token passes it to the next.
        self.state = loop {
            self.state = match self.state {
                State::Argument | State::SubComma | State::AliasComma if kind == Kind::Newline => {
                    return Ok(Step::More);
                }
                State::Named if kind == Kind::Semicolon => break State::Argument,
                State::Named if name == Name::Import && matches!(kind, Kind::Label | Kind::Constant) => {
                    return Err(token.refuse(Fault::ImportAbi));
                }
                State::Named | State::Argument => {
                    match core::mem::replace(&mut self.begun, true) {
                        true if ends => return self.end(token.out),
                        true => self.due = self.later,
                        false if kind == Kind::End => return Err(token.out.error(self.span, Fault::Unfinished)),
                        false => {}
                    }
                    break self.argument(token, value)?;
                }

                State::Sub if kind == Kind::Comma => break State::SubComma,
                State::SubComma if kind == Kind::Dot && self.due == Due::Symbol => State::After,
                State::Sub | State::SubComma => break self.argument(token, value)?,

                State::String => break self.piece(token, encoder)?,
                State::Value if value.step(token)? == Step::More => return Ok(Step::More),
                State::Value => self.value(token.out, value, encoder).map(|()| State::After)?,

                State::AbiOrModule if kind == Kind::Semicolon => State::After,
                State::AbiOrModule => self.module(token.out)?,
                State::Alias | State::AliasComma => match (kind, name == Name::Extern) {
                    (Kind::Tilde, true) => break State::Sub,
                    (Kind::Quote, false) => State::Sub,
                    (Kind::Comma, false) if self.state == State::Alias => break State::AliasComma,
                    _ => {
                        self.link(token.out)?;
                        if self.state == State::Alias { State::After } else { State::Argument }
                    }
                },

                State::After => match kind {
                    Kind::Semicolon => break State::Argument,
                    Kind::Comma if name == Name::Extern => {
                        self.due = Due::Symbol;
                        break State::SubComma;
                    }
                    Kind::Comma if matches!(self.later, Due::Datum | Due::Symbol) => break State::Argument,
                    _ if ends => return self.end(token.out),
                    _ if self.later == Due::Nothing => return Err(token.unexpected(Expected::End)),
                    _ => return Err(token.unexpected(Expected::Separator(b';'))),
                },
            };
        };
        Ok(Step::More)
    }

    /// The first token of what is due.
    #[inline(never)]
    fn argument(&mut self, token: &mut Token<'_, '_>, value: &mut Expression) -> Result<State> {
        let is_string = token.kind == Kind::Quote;
        match self.due {
            Due::Datum if is_string && self.name != Name::B => Err(token.refuse(Fault::WideString)),
            Due::Name | Due::Home | Due::Abi | Due::Datum if is_string => {
                self.begin(token);
                Ok(State::String)
            }
            Due::Abi if self.name == Name::Import => self.linked_symbol(token),
            Due::Name | Due::Home | Due::Abi => Err(token.unexpected(Expected::String)),
            Due::Datum | Due::Value => value.start(token, None).map(|()| State::Value),
            Due::Constant => self.constant_name(token),
            Due::TripleKey | Due::SectionKey => self.key(token),
            Due::SectionType => self.section_type(token),
            Due::Symbol => self.linked_symbol(token),
            Due::Nothing => Err(token.unexpected(Expected::End)),
        }
    }

    /// Starts the string that is due, in place of an earlier one. A module's symbols follow it in `text`, and go with it.
    fn begin(&mut self, token: &Token<'_, '_>) {
        self.quote = token.span;
        if self.due == Due::Home && self.name == Name::Extern {
            let [name, ..] = &mut self.strings;
            *name = ABSENT;
        }
        if let Some(string) = self.strings.get_mut(self.due as usize) {
            self.text.truncate(string.start);
            *string = Extent { start: self.text.end(), end: self.text.end() };
        }
    }

    /// Adds the token's text to the string that is due.
    fn append(&mut self, token: &mut Token<'_, '_>) -> Result {
        let Some(string) = self.strings.get_mut(self.due as usize) else {
            return token.out.bytes(token.text, self.quote);
        };
        self.text.extend(token.text).blame(self.quote, token.out)?;
        string.end = self.text.end();
        Ok(())
    }

    fn string(&self, due: Due) -> Option<&[u8]> {
        let string = self.strings.get(due as usize)?;
        self.text.get(string.start as usize..string.end as usize)
    }

    /// A token after the start of a string.
    #[inline(never)]
    fn piece(&mut self, token: &mut Token<'_, '_>, encoder: &mut Encoder<'_>) -> Result<State> {
        match token.kind {
            Kind::Text => return self.append(token).map(|()| State::String),
            Kind::Quote => token.extend(&mut self.quote),
            Kind::Unclosed => return Err(token.out.error(self.quote, Fault::Unclosed(b'"'))),
            _ => return Err(token.unexpected(Expected::Mark(b'"'))),
        }
        match (self.due, self.name) {
            (Due::Name, Name::Incbin) => self.incbin(token.out)?,
            (Due::Name, Name::Triple) => self.choose_cpu(token.out, encoder)?,
            (Due::Name, _) => self.link(token.out)?,
            (Due::Abi, Name::Extern) => return Ok(State::AbiOrModule),
            (Due::Home, Name::Extern) => return self.module(token.out),
            _ => {}
        }
        Ok(State::After)
    }

    fn end(&mut self, out: &mut Emitter<'_>) -> Result<Step> {
        match self.name {
            Name::Triple => out.triple(self.string(Due::Home), self.string(Due::Abi), self.span)?,
            Name::Section | Name::Attr => out.section(self.string(Due::Name), self.section, self.span)?,
            _ => {}
        }
        Ok(Step::Ended)
    }
}
