//! What names and literals stand for, and the types that they must have.

use super::compiler::Compiler;
use super::literal::{Literal, is_numeric};
use super::node::{Op, Operand};
use super::types::Type;
use super::{Fault, Kind};
use crate::emit::{Blame, Emitter, Result};
use crate::error::{Failed, Span};
use crate::memory::Index;
use crate::names::Scope;

/// What a name means in the current block.
#[derive(Clone, Copy)]
pub(super) enum Binding {
    Free,
    /// The line with this number defines it, or had an error in doing so.
    Pending(u32),
    Value(Operand),
    Slot(Index),
}

#[derive(Clone, Copy)]
pub(super) enum Term {
    Value(Operand),
    /// It becomes a node once its type is settled.
    Literal(Literal),
}

#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub term: Term,
    pub span: Span,
}

/// The type of `psn_i8` and the like.
pub(super) fn poison(name: &[u8]) -> Option<Type> {
    name.strip_prefix(b"psn_").and_then(Type::named)
}

impl Compiler<'_> {
    /// The binding of a name that may be about to be defined.
    pub fn mention(&mut self, name: &[u8], out: &mut Emitter<'_>) -> Result<Index> {
        if Type::named(name).or_else(|| poison(name)).is_some() {
            return Err(out.error(self.line.last, Fault::Reserved));
        }
        self.names.intern(Scope::ONLY, name, Binding::Free).map_err(|full| out.error(self.line.last, full))
    }

    /// Claims the line's name for a new value.
    #[inline]
    pub fn declare(&mut self, out: &mut Emitter<'_>) -> Result {
        let Some(binding @ Binding::Free) = self.names.get_mut(self.line.name) else {
            let span = if self.line.keyword.is_some() { self.line.last } else { self.line.span };
            return Err(out.error(span, Fault::ValueTwice));
        };
        *binding = Binding::Pending(self.line.last.line);
        Ok(())
    }

    pub fn bind(&mut self, name: Index, binding: Binding) {
        if let Some(entry) = self.names.get_mut(name) {
            *entry = binding;
        }
    }

    /// Adds a token to the line's arguments.
    #[inline]
    pub fn value(&mut self, token: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        match self.binding(token) {
            // The commonest term is built in place, since copying one that was just written stalls the CPU.
            Binding::Value(value) => _ = self.arguments.try_push(Argument { term: Term::Value(value), span }),
            binding => {
                let term = self.term(binding, token, out)?;
                self.arguments.try_push(Argument { term, span }).ok();
            }
        }
        Ok(())
    }

    pub fn argument(&mut self, token: &[u8], span: Span, out: &mut Emitter<'_>) -> Result<Argument> {
        Ok(Argument { term: self.term(self.binding(token), token, out)?, span })
    }

    fn binding(&self, token: &[u8]) -> Binding {
        let name = if is_numeric(token) { None } else { self.names.find(Scope::ONLY, token) };
        name.and_then(|name| self.names.get(name)).copied().unwrap_or(Binding::Free)
    }

    /// value = NAME | literal
    fn term(&mut self, binding: Binding, token: &[u8], out: &mut Emitter<'_>) -> Result<Term> {
        let span = self.line.last;
        Ok(match binding {
            Binding::Value(value) => Term::Value(value),
            Binding::Slot(slot) => Term::Value(self.window.leaf(Op::Slot, Type::I64, slot.into())),
            Binding::Pending(line) if line != span.line => return Err(Failed),
            _ if is_numeric(token) => Term::Literal(Literal::parse(token).blame(span, out)?),
            _ => Term::Literal(Literal::zero(poison(token).ok_or(Fault::UnknownValue).blame(span, out)?)),
        })
    }

    /// The type of an argument, unless that is left to its context.
    pub fn given_type(&self, position: usize) -> Option<Type> {
        match self.arguments.get(position)?.term {
            Term::Value(value) => Some(value.ty),
            Term::Literal(literal) => literal.suffix.or(literal.is_float.then_some(Type::F64)),
        }
    }

    /// An argument as a value. A literal with no type takes `wanted` if it can.
    #[inline]
    pub fn settle(
        &mut self,
        Argument { term, span }: Argument,
        wanted: Type,
        out: &mut Emitter<'_>,
    ) -> Result<Operand> {
        let literal = match term {
            Term::Value(value) => return Ok(value),
            Term::Literal(literal) => literal,
        };
        let ty = literal.ty(wanted);
        match literal.bits(ty) {
            Some(bits) => Ok(self.window.constant(ty, bits)),
            None => Err(self.refuse(span, Fault::LiteralRange, &[ty], out)),
        }
    }

    /// The argument at `position`, of whatever type.
    pub fn any(&mut self, position: usize, wanted: Type, out: &mut Emitter<'_>) -> Result<Operand> {
        self.settle(*self.arguments.get(position).ok_or(Failed)?, wanted, out)
    }

    fn span_of(&self, position: usize) -> Span {
        self.arguments.get(position).map_or(self.line.span, |argument| argument.span)
    }

    pub fn exactly(&mut self, position: usize, ty: Type, out: &mut Emitter<'_>) -> Result<Operand> {
        match self.any(position, ty, out)? {
            value if value.ty == ty => Ok(value),
            value => Err(self.refuse(self.span_of(position), Fault::Mismatch, &[ty, value.ty], out)),
        }
    }

    pub fn of_kind(&mut self, position: usize, kind: Kind, wanted: Type, out: &mut Emitter<'_>) -> Result<Operand> {
        let value = self.any(position, wanted, out)?;
        self.check_kind(value.ty, kind, self.span_of(position), out).map(|()| value)
    }

    #[inline]
    pub fn check_kind(&mut self, ty: Type, kind: Kind, span: Span, out: &mut Emitter<'_>) -> Result {
        if ty.is(kind) { Ok(()) } else { Err(self.refuse(span, Fault::Kind(kind), &[ty], out)) }
    }
}
