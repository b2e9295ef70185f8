//! The state that all stages share. Each of the modules beside this one adds its own methods.

use arrayvec::ArrayVec;

use super::Fault;
use super::directives::Function;
use super::generate::{Generator, Register};
use super::parser::Line;
use super::types::{Type, Types};
use super::values::{Argument, Binding};
use super::window::Window;
use crate::dialect::bas;
use crate::emit::Emitter;
use crate::error::{Failed, Span, Store};
use crate::memory::{Arena, Held, Index, NONE};
use crate::names::Names;

pub(super) struct Compiler<'a> {
    pub line: Line,
    /// The line's values, but for those of a list.
    pub arguments: ArrayVec<Argument, 3>,
    pub function: Function,
    /// The function's arguments and stack slots, then the values of the current block.
    pub names: Names<'a, Binding>,
    /// The binding for each register among [`Line::outputs`].
    pub outputs: [Index; Register::COUNT],
    pub types: Types<'a>,
    pub window: Window<'a>,
    pub generator: Generator<'a>,
}

impl<'a> Compiler<'a> {
    #[inline]
    pub fn new(mut arena: Arena<'a>, bas: Held<'a, bas::Parser<'a>>) -> Self {
        Self {
            line: Line::EMPTY,
            arguments: ArrayVec::new(),
            function: Function::default(),
            types: Types::new(arena.share(1)),
            generator: Generator::new(arena.fraction(20), bas),
            names: Names::new(arena.share(3), Store::Values),
            outputs: [NONE; _],
            window: Window::new(arena),
        }
    }

    /// Reports a fault whose subject is some types.
    #[cold]
    pub fn refuse(&mut self, span: Span, fault: Fault, types: &[Type], out: &mut Emitter<'_>) -> Failed {
        // Once the window is full, a list's values may be paired with the wrong types.
        match self.window.full.map_or_else(|| self.types.describe(types), Err) {
            Ok(names) => out.error_about(span, fault, names),
            Err(full) => out.error(span, full),
        }
    }
}
