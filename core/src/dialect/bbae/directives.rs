//! The shape of a file: functions, with their blocks, arguments and stack slots.

use super::Fault;
use super::compiler::Compiler;
use super::keywords::{Command, Keyword};
use super::node::Op;
use super::runtime;
use super::types::Type;
use super::values::Binding;
use super::window::{Block, ENTRY, Parameter, SLOT_WINDOW, Slot, WINDOW};
use crate::emit::{Blame, Emitter, Result};
use crate::error::Span;
use crate::memory::{Index, NONE};
use crate::names::Scope;

/// A stack slot with no type is aligned to its size, up to 2 to this power.
const MAX_SLOT_ALIGN: u8 = 6;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Outside,
    Arguments,
    Slots,
    Statements,
    /// After the last statement of a block.
    Ended,
}

/// The function being read.
#[derive(Default)]
pub(super) struct Function {
    stage: Stage,
    span: Span,
    /// Unknown after an error in its first line.
    pub result: Option<Type>,
    pub is_main: bool,
    is_initializer: bool,
    /// The previous line had an error, so it may have been meant to end its block.
    pub follows_error: bool,
    block: Index,
    /// How many `arg` lines the block has had.
    arguments: Index,
    /// The jump that gave the block its parameters before it was defined.
    jump: Option<Span>,
    /// How many names are arguments, and how many are those or stack slots.
    argument_names: Index,
    lasting_names: Index,
    has_small_slot: bool,
}

impl Compiler<'_> {
    /// Checks that a keyword may stand here, and moves on to the stage that it starts.
    #[inline]
    pub fn place(&mut self, keyword: Keyword, out: &mut Emitter<'_>) -> Result {
        match keyword {
            Keyword::Operation(_) if self.function.stage == Stage::Statements => Ok(()),
            Keyword::Operation(_) => self.change_stage(None, out),
            Keyword::Command(command) => self.change_stage(Some(command), out),
        }
    }

    fn change_stage(&mut self, command: Option<Command>, out: &mut Emitter<'_>) -> Result {
        let stage = self.function.stage;
        let fault = match (command, stage) {
            (Some(Command::Func), _) => return self.start_function(out),
            (Some(Command::Global | Command::Static), Stage::Outside) => return Ok(()),
            (Some(Command::Global | Command::Static), _) => Fault::InsideFunction,
            (_, Stage::Outside) => Fault::OutsideFunction,
            (Some(Command::Arg), Stage::Arguments) => return Ok(()),
            (Some(Command::Arg), _) => Fault::LateArgument,
            (Some(Command::StackSlot), Stage::Arguments | Stage::Slots) if self.function.block == ENTRY => {
                self.advance(Stage::Slots, out);
                return Ok(());
            }
            (Some(Command::StackSlot), _) => Fault::LateSlot,
            (Some(Command::Block), _) => return Ok(()),
            (Some(Command::EndFunc), _) => {
                self.end_block(out);
                self.end_function(out);
                return Ok(());
            }
            _ => {
                let ends = matches!(command, Some(Command::Goto | Command::Return | Command::Exit));
                self.advance(if ends { Stage::Ended } else { Stage::Statements }, out);
                if stage != Stage::Ended {
                    return Ok(());
                }
                Fault::Unreachable
            }
        };
        Err(out.error(self.line.span, fault))
    }

    /// Ends the block with the statement at hand.
    pub fn terminate(&mut self) {
        self.function.stage = Stage::Ended;
    }

    fn advance(&mut self, stage: Stage, out: &mut Emitter<'_>) {
        let Function { arguments, jump, .. } = self.function;
        if core::mem::replace(&mut self.function.stage, stage) == Stage::Arguments
            && let (Some(block), Some(jump)) = (self.window.blocks.get_mut(self.function.block), jump)
            && arguments != block.count
            && !core::mem::replace(&mut block.is_faulty, true)
        {
            out.error(jump, Fault::Arity { expected: arguments.into(), line: block.span.line });
        }
    }

    /// Limits what follows from a faulty line.
    pub fn abandon(&mut self) {
        self.window.unstage();
        let block = match self.line.introduces {
            true => self.line.target,
            false if self.line.is(Command::Arg) => self.function.block,
            false => NONE,
        };
        if let Some(block) = self.window.blocks.get_mut(block) {
            block.is_faulty = true;
        }
    }

    fn start_function(&mut self, out: &mut Emitter<'_>) -> Result {
        let span = self.line.span;
        if self.function.stage != Stage::Outside {
            out.error(span, Fault::InsideFunction);
            self.end_function(out);
        }
        self.names.truncate(0);
        self.function = Function { span, ..Function::default() };
        let entry = Block { is_defined: true, ..self.new_block(span, out)? };
        self.window.blocks.push_nameless(entry).blame(span, out)?;
        self.enter(ENTRY, None);
        Ok(())
    }

    /// func = "func" SYMBOL ("returns" type)?
    pub fn func(&mut self, out: &mut Emitter<'_>) -> Result {
        let (symbol, span) = (self.line.symbol(), self.function.span);
        self.function.result = Some(self.line.ty);
        self.function.is_main = out.name(symbol) == b"main";
        self.function.is_initializer = out.name(symbol) == b"_global_init";
        self.generator.start(self.line.ty, span, out)?;
        out.label(symbol, span)?;
        if !self.function.is_initializer {
            return self.export(out);
        }
        if self.line.ty != Type::VOID {
            return Err(out.error(span, Fault::Initializer));
        }
        runtime::run_first(symbol, span, out)
    }

    fn end_function(&mut self, out: &mut Emitter<'_>) {
        self.generator.run(&mut self.window, &self.types, NONE, out);
        self.generator.end(self.function.span, out);
        for index in 0..self.window.blocks.end() {
            let Some(block) = self.window.blocks.get(index) else { continue };
            if !block.is_defined {
                out.error_about(block.span, Fault::UnknownBlock, self.window.blocks.name(index));
            }
            out.spoil(block.label);
            out.release(block.label);
        }
        self.window.blocks.truncate(0);
        self.window.parameters.clear();
        self.window.slots.clear();
        self.names.truncate(0);
        self.function = Function::default();
    }

    fn new_block(&self, span: Span, out: &mut Emitter<'_>) -> Result<Block> {
        Ok(Block::new(out.temporary(span)?, self.window.parameters.end(), span))
    }

    /// Takes the name of a block, in its definition or in a jump.
    pub fn label(&mut self, name: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        let found = self.window.blocks.find(Scope::ONLY, name);
        self.line.introduces = found.is_none();
        self.line.target = match found {
            Some(index) => index,
            None => {
                let block = self.new_block(span, out)?;
                self.window.blocks.push(Scope::ONLY, name, block).blame(span, out)?
            }
        };
        if self.line.is(Command::Block) { self.start_block(span, out) } else { Ok(()) }
    }

    /// block = "block" LABEL arg* statement+
    fn start_block(&mut self, span: Span, out: &mut Emitter<'_>) -> Result {
        let index = self.line.target;
        if self.function.block == ENTRY && matches!(self.function.stage, Stage::Arguments | Stage::Slots) {
            // An empty first block goes on to this one, as if by a jump with no arguments.
            self.window.push(Op::Jump, Type::VOID, index as i32, &[]);
            self.line.introduces = false;
            self.terminate();
        }
        self.end_block(out);
        if self.window.nodes.end() >= if self.function.has_small_slot { SLOT_WINDOW } else { WINDOW } {
            self.generator.run(&mut self.window, &self.types, index, out);
        }
        let first = self.window.parameters.end();
        let Some(block) = self.window.blocks.get_mut(index) else { return Ok(()) };
        let Block { span: mention, is_defined, is_faulty, .. } = *block;
        let is_new = self.line.introduces || is_defined || is_faulty;
        if is_new {
            (block.first, block.count) = (first, 0);
        }
        (block.span, block.is_defined, block.is_faulty) = (span, true, is_defined);
        self.enter(index, (!is_new).then_some(mention));
        if is_defined { Err(out.error(span, Fault::BlockTwice)) } else { Ok(()) }
    }

    fn enter(&mut self, block: Index, jump: Option<Span>) {
        let function = &mut self.function;
        (function.stage, function.block, function.arguments, function.jump) = (Stage::Arguments, block, 0, jump);
        self.window.push(Op::Block, Type::VOID, block as i32, &[]);
    }

    fn end_block(&mut self, out: &mut Emitter<'_>) {
        if self.function.stage != Stage::Ended && !self.function.follows_error {
            out.error(self.line.span, Fault::FallsThrough);
        }
        self.advance(Stage::Ended, out);
        self.names.truncate(self.function.lasting_names);
        // The arguments lie under the stack slots, so they cannot be truncated away.
        if self.function.lasting_names > 0 {
            (0..self.function.argument_names).for_each(|name| self.bind(name, Binding::Free));
        }
    }

    /// Gives the block one more parameter.
    pub fn add_parameter(&mut self, block: Index, ty: Type, out: &mut Emitter<'_>) -> Result {
        self.window.parameters.push(Parameter::new(ty)).blame(self.line.span, out)?;
        if let Some(block) = self.window.blocks.get_mut(block) {
            block.count += 1;
        }
        Ok(())
    }

    /// The type of one of a block's parameters, if that is known.
    pub fn parameter(&self, block: Index, position: Index) -> Option<Type> {
        let block = self.window.blocks.get(block).filter(|block| position < block.count && !block.is_faulty)?;
        self.window.parameters.at(block.first + position).map(|parameter| parameter.ty)
    }

    /// arg = "arg" NAME type
    pub fn arg(&mut self, out: &mut Emitter<'_>) -> Result {
        let Function { block, arguments: position, jump, .. } = self.function;
        let (ty, first) = (self.line.ty, self.window.blocks.get(block).map_or(0, |block| block.first));
        let value = self.window.push(Op::Parameter, ty, first.wrapping_add(position) as i32, &[]);
        self.bind(self.line.name, Binding::Value(value));
        self.function.arguments = position.saturating_add(1);
        if block == ENTRY {
            self.function.argument_names = self.names.end();
        }
        match (jump, self.parameter(block, position)) {
            _ if block == ENTRY && self.function.is_initializer => Err(out.error(self.line.span, Fault::Initializer)),
            (None, _) => self.add_parameter(block, ty, out),
            (Some(jump), Some(passed)) if passed != ty => {
                Err(self.refuse(self.line.last, Fault::Passed(jump.line), &[passed, ty], out))
            }
            _ => Ok(()),
        }
    }

    /// stack_slot = "stack_slot" NAME (type | COUNT)
    pub fn stack_slot(&mut self, out: &mut Emitter<'_>) -> Result {
        let (size, align) = match self.line.ty {
            Type::VOID => {
                let size = self.line.count.max(1);
                (size, MAX_SLOT_ALIGN.min(32 - (size - 1).leading_zeros() as u8))
            }
            ty => (self.types.size(ty), self.types.layout(ty).align),
        };
        let index = self.window.slots.push(Slot::new(size, align)).blame(self.line.span, out)?;
        self.bind(self.line.name, Binding::Slot(index));
        self.function.lasting_names = self.names.end();
        self.function.has_small_slot |= size <= 8;
        Ok(())
    }

    /// Takes the name of a function or datum, in its definition or in a look-up.
    pub fn symbol(&mut self, name: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        self.line.target = out.symbol(Scope::LABEL, name, span)?.0;
        if let Some(Keyword::Command(command)) = self.line.keyword {
            self.line.span = span;
            if command == Command::Func {
                self.function.span = span;
            }
        }
        Ok(())
    }

    pub fn finish(&mut self, end: Span, out: &mut Emitter<'_>) {
        if self.function.stage != Stage::Outside {
            out.error(self.function.span, Fault::Unfinished);
            self.end_function(out);
        }
        runtime::link(&mut self.generator.bas, end, out);
    }
}
