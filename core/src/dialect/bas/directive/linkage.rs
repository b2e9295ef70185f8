//! The directives that share names with other objects.
//!
//! extern = (abi ";")? module ","? import ("," import)* (";" module …)*, where import = symbol ("~" alias)?
//!
//! import = abi? (";" symbol (","? alias)?)*, and export is the same with no ABI

use super::super::term::{EXTERNAL_CONSTANTS, EXTERNAL_LABELS, MODULES};
use super::{Directive, Due, Expected, Fault, Kind, Name, State, Text, Token};
use crate::emit::{Emitter, Result};
use crate::int::Int;
use crate::names::Scope;
use crate::object::{Bytes, Import, Linkage};

impl Directive<'_> {
    pub(super) fn abi_or_module(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) -> Result<State> {
        if token.kind == Kind::Mark(b';') {
            return Ok(State::After);
        }
        *self.range(Text::Home) = self.range(Text::Abi).take();
        self.module(out)
    }

    pub(super) fn module(&mut self, out: &mut Emitter<'_>) -> Result<State> {
        let name = self.string(Text::Home).unwrap_or_default();
        let id = out.symbol(MODULES, name, self.quote)?;
        if out.is_defined(id) {
            out.error_about(self.quote, Fault::RepeatedModule, name);
        } else {
            out.constant(id, Int::ZERO, self.quote)?;
        }
        Ok(State::Sub { due: Due::Symbol, separated: false })
    }

    /// symbol = ":" name | "!" name
    pub(super) fn linked_symbol(&mut self, token: &Token<'_>, out: &mut Emitter<'_>) -> Result<State> {
        let scope = match (token.kind, self.name) {
            (Kind::Label, Name::Export) => Scope::LABEL,
            (Kind::Constant, Name::Export) => Scope::CONSTANT,
            (Kind::Label, _) => EXTERNAL_LABELS,
            (Kind::Constant, _) => EXTERNAL_CONSTANTS,
            _ => return Err(token.unexpected(Expected::Symbol, out)),
        };
        self.symbol = Some((out.symbol(scope, token.text, token.span)?, token.span));
        // Other objects see this name, unless an alias takes its place.
        self.quote = token.span;
        self.begin(Text::Name);
        self.keep(Text::Name, token.text, out).map(|()| State::Alias { separated: false })
    }

    /// Imports or exports the symbol just read.
    pub(super) fn link(&mut self, out: &mut Emitter<'_>) -> Result {
        let Some((id, span)) = self.symbol.take() else { return Ok(()) };
        let [name, module, abi] = [Text::Name, Text::Home, Text::Abi].map(|text| self.string(text).map(Bytes));
        if self.name == Name::Export {
            return out.export(id, self.string(Text::Name), span);
        }
        let linkage = if out.scope(id) == EXTERNAL_LABELS { Linkage::Label } else { Linkage::Constant };
        out.import(id, &Import { linkage, name: name.unwrap_or_default(), module, abi }, span)
    }
}
