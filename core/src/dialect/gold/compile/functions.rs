//! Functions and interrupt service routines.

use super::item::Access;
use super::type_syntax::Opened;
use super::{Compiler, Stretch, Word};
use crate::dialect::gold::Fault;
use crate::dialect::gold::code::{At, Exposure, Operand, Reach, Storage};
use crate::dialect::gold::scopes::{Binding, Sort};
use crate::dialect::gold::token::Kind;
use crate::dialect::gold::types::{Shape, Type};
use crate::emit::Result;
use crate::error::Span;
use crate::memory::{Index, NONE};

/// The function being compiled.
#[derive(Clone, Copy)]
pub struct Function {
    /// The index of its binding. The body of an `isr` has a nameless one, after that of the `isr`.
    pub index: Index,
    result: Type,
    closer: Kind,
    /// That of its name.
    span: Span,
}

impl Compiler<'_, '_, '_> {
    /// header = "fun" name "(" (name ":" type ("," name ":" type)* ","?)? ")" ("->" type)? | "isr" name
    #[inline(never)]
    pub(super) fn declare_function(&mut self) -> Result {
        let (is_isr, name) = (self.next().kind == Kind::Isr, self.expect_name()?);
        let ty = if is_isr { Ok(Type::ISR) } else { self.signature(name.span) };
        let unsettled = |name, ty| Binding { high: Reach::NOTHING.into(), ..Binding::new(name, Sort::Unsettled, ty) };
        self.bind(name, ty.map(|ty| unsettled(name.name, ty)))?;
        if is_isr {
            let body = self.unit.scopes.globals.push(unsettled(NONE, Type::VOID));
            self.stored(body)?;
        }
        Ok(())
    }

    fn signature(&mut self, span: Stretch) -> Result<Type> {
        self.expect(Kind::OpenParen)?;
        self.open(Opened::Parameters)?;
        let mut ends = self.eat(Kind::CloseParen);
        while !ends {
            self.expect_name()?;
            self.expect(Kind::Colon)?;
            let ty = self.ty()?;
            self.open(Opened::Parameter(ty))?;
            ends = self.list_ends(Kind::CloseParen)?;
        }
        let result = if self.eat(Kind::Arrow) { self.ty()? } else { Type::VOID };
        self.function_type(result, span)
    }

    /// Starts the code of a function, at a header that has been declared.
    #[inline(never)]
    pub(super) fn open_function(&mut self) -> Result {
        let (is_isr, name) = (self.next().kind == Kind::Isr, self.next());
        let index = self.unit.scopes.global(name.name).unwrap_or(NONE).saturating_add(is_isr.into());
        let mut binding = self.unit.scopes.get(index);
        binding.address = self.coder.start_function(binding.address);
        self.unit.scopes.set(index, binding);
        let (size, result) = self.unit.types.function(binding.ty);
        let closer = if is_isr { Kind::Endisr } else { Kind::Endfun };
        self.unit.function = Some(Function { index, result, closer, span: self.locate(name.span) });

        // The header's end is found by reading it again; its parameters are the names before its colons.
        let mut reader = self.reader;
        if !is_isr {
            self.top_level = true;
            self.signature(name.span)?;
            self.top_level = false;
        }
        self.coder.code.storage.reserve_arguments(size);
        let (mut ty, mut offset, mut in_pool) = (binding.ty, 0u8, 0);
        while let Shape::Takes(parameter, rest) = self.unit.types.shape(ty)
            && reader.token.kind != Kind::Stop
        {
            let name = Word::from(&reader);
            self.queue.advance(&mut reader);
            if reader.token.kind == Kind::Colon {
                let argument = Storage::argument(offset, self.unit.types.width(parameter));
                let binding = self.parameter(name.name, parameter, argument);
                in_pool = if binding.address.is_zero_page() { size } else { in_pool };
                self.bind(name, Ok(binding))?;
                self.coder.catch_up();
                (ty, offset) = (rest, offset.saturating_add(argument.to));
            }
        }
        self.coder.code.storage.keep_static();
        self.coder.end_statement();
        self.coder.code.storage.reserve_arguments(in_pool);
        self.coder.code.storage.keep();
        Ok(())
    }

    /// Leaves an argument where it arrived if it is safe there, or else moves it out of the pool.
    fn parameter(&mut self, name: Index, ty: Type, argument: Operand) -> Binding {
        let mut binding = Binding::new(name, Sort::Immutable, ty);
        let exposure = self.exposure(name, ty, self.reader.end);
        let arrival = argument.plain(0).unwrap_or(binding.address);
        if exposure == Exposure::None {
            return Binding { address: arrival, ..binding };
        }
        binding.address = self.coder.code.storage.variable(self.unit.types.size(ty), exposure);
        let at = if self.unit.types.is_array(ty) { At::Indirect(arrival, 0) } else { argument.at };
        self.store(&self.place(ty, at, Access::Value, self.previous), Operand::direct(binding.address, argument.to));
        binding
    }

    /// return = "return" expression?
    #[inline(never)]
    pub(super) fn return_statement(&mut self) -> Result {
        self.next();
        if let Some(Function { result, .. }) = self.unit.function.filter(|function| function.result != Type::VOID) {
            let item = self.expression_of(result)?;
            let value =
                if self.unit.types.is_array(result) { self.address_of(&item)? } else { self.calculation(&item) };
            self.coder.give_back(&value, self.unit.types.width(result));
        }
        self.coder.leave();
        Ok(())
    }

    /// Ends the function that is open, if one is, at a token that should be its closer.
    pub(super) fn close_function(&mut self, found: Kind) {
        let Some(Function { index, result, closer, span }) = self.unit.function.take() else { return };
        if let Some(block) = self.unit.blocks.last() {
            self.coder.out.error_about(block.span, Fault::Unclosed, Kind::End.spelling());
        } else if found != closer {
            self.coder.out.error_about(span, Fault::Unclosed, closer.spelling());
        } else if result != Type::VOID && self.coder.is_live() && !self.coder.out.failed() {
            // After an error, what can be reached is no longer known.
            let name = self.unit.scopes.text(self.unit.scopes.get(index).name);
            self.coder.out.error_about(self.coder.code.span, Fault::MissingReturn, name);
        }
        self.coder.leave();
        self.coder.end_function();
        self.unit.blocks.clear();
        self.unit.jumps.clear();
        self.unit.scopes.leave(0);
        self.settle_function(index);
    }

    /// Gives each `isr` its entry, now that it is known what its body can change.
    pub(super) fn enter_interrupts(&mut self) {
        for index in 0..self.unit.scopes.globals.end() {
            let (isr, body) = (self.unit.scopes.get(index), self.unit.scopes.get(index + 1));
            if isr.ty == Type::ISR && isr.sort == Sort::Unsettled {
                let address = self.coder.start_function(isr.address);
                self.coder.interrupt(body.address, body.high.into());
                self.unit.scopes.set(index, Binding { sort: Sort::Function, address, ..isr });
            }
        }
    }
}
