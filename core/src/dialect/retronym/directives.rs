//! The lines that start in column 0, and `incbin`.
//!
//! ```text
//! definition = label statement* | constant expression | type types
//! directive  = "cpu" name | ("section" | "ram") string expression? | ("export" | "import") (label | constant)+
//!            | "include" string | "map" string expression
//! ```

use super::grammar::{Flow, Grammar, Purpose, State};
use super::token::{Directive, Token, atom};
use super::type_list::Use;
use super::{Due, Fault};
use crate::emit::{Blame, Emitter, Result, SectionSpec};
use crate::int::Int;
use crate::names::Scope;
use crate::object::{Linkage, SectionKind};
use crate::{Cpu, Span, Wanted};

/// The most ROM banks that a Game Boy cartridge has.
const BANKS: u32 = 512;

/// `number`, if a section may start there.
fn address(number: Int, cpu: Cpu) -> Option<u32> {
    number.to().filter(|&address: &u32| address >> 16 < BANKS && cpu.room(address.into()) > 0)
}

impl Grammar<'_> {
    /// Takes a token in column 0.
    pub fn definition(&mut self, token: Token<'_>, span: Span, out: &mut Emitter<'_>) -> Result<Flow> {
        self.head = span;
        match token {
            Token::Label(name) => {
                self.record.end_row(out);
                // A label that is defined twice says nothing about the rest of its line.
                self.symbols.define_label(name, span, out).ok();
            }
            Token::Constant(name) => {
                self.symbols.hold(name, span, out)?;
                self.start_expression(Purpose::Constant);
            }
            Token::Type(name) => {
                self.symbols.hold(name, span, out)?;
                self.start_types(Use::Definition, span, out);
            }
            Token::Directive(directive) if directive != Directive::Incbin => {
                self.symbols.leave_topic();
                self.state = State::Directive(directive);
            }
            _ => return Err(out.error(span, Fault::NotIndented)),
        }
        Ok(Flow::Taken)
    }

    /// Takes the token after a directive's name.
    pub fn argument(
        &mut self,
        directive: Directive,
        token: Token<'_>,
        span: Span,
        out: &mut Emitter<'_>,
    ) -> Result<Flow> {
        self.state = State::LineEnd;
        match (directive, token) {
            (Directive::Cpu, Token::Atom(atom::Z80)) => out.choose_cpu(Cpu::Z80, span)?,
            (Directive::Cpu, Token::Atom(atom::SM83)) => out.choose_cpu(Cpu::Sm83, span)?,
            (Directive::Cpu, Token::Whole(6502)) if span.length == 4 => out.choose_cpu(Cpu::Mos6502, span)?,
            (Directive::Cpu, _) => return Err(out.error(span, Fault::Expected(Due::Cpu))),
            (Directive::Export | Directive::Import, _) => self.share(directive, token, span, out)?,
            (Directive::Include, Token::String(name)) => {
                self.state = State::Statement { after_item: false };
                out.request(Wanted::Source, name, span)?;
            }
            (Directive::Incbin, Token::String(name)) => {
                self.state = State::Statement { after_item: true };
                out.request(Wanted::Binary, name, span)?;
            }
            (_, Token::String(text)) => {
                self.symbols.hold(text, span, out)?;
                self.head = span;
                match directive {
                    Directive::Section => self.state = State::Section(SectionKind::Vs),
                    Directive::Ram => self.state = State::Section(SectionKind::Wr),
                    _ => self.start_expression(Purpose::Map),
                }
            }
            _ => return Err(out.error(span, Fault::Expected(Due::String))),
        }
        Ok(Flow::Taken)
    }

    /// Exports or imports one name.
    fn share(&mut self, directive: Directive, token: Token<'_>, span: Span, out: &mut Emitter<'_>) -> Result {
        let (id, linkage) = match token {
            Token::Label(name) => (self.symbols.label_id(name, span, out)?, Linkage::Label),
            Token::Constant(name) => {
                if directive == Directive::Import {
                    self.symbols.check_constant(name, span, out)?;
                }
                (out.symbol(Scope::CONSTANT, name, span)?, Linkage::Constant)
            }
            _ => return Err(out.error(span, Fault::Expected(Due::Symbol))),
        };
        self.state = State::Shared(directive);
        if directive == Directive::Export {
            out.export_by_name(id, span)
        } else {
            out.import_by_name(id, linkage, span)
        }
    }

    /// Enters the section whose name is held, at the address that has just been read if `placed`.
    pub fn section(&mut self, kind: SectionKind, placed: bool, out: &mut Emitter<'_>) -> Result {
        let mut spec = SectionSpec { kind: Some(kind), ..SectionSpec::default() };
        if placed {
            let (cpu, span) = (out.need_cpu(self.head)?, self.expression.span);
            let number = self.expression.single().and_then(|term| term.known()).blame(span, out)?;
            spec.address = Some(address(number, cpu).ok_or(Fault::Address(cpu)).blame(span, out)?);
        }
        self.record.end_row(out);
        let entered = out.section(Some(&self.symbols.held), spec, self.head);
        (self.state, self.in_ram) = (State::LineEnd, out.section_kind() == Some(SectionKind::Wr));
        entered
    }
}
