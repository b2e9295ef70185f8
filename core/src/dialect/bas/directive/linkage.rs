//! The directives that share names with other objects.
//!
//! extern = (abi ";")? module ","? import ("," import)* (";" module …)*, where import = symbol ("~" alias)?
//!
//! import = abi? (";" symbol (","? alias)?)*, and export is the same with no ABI

use super::super::term::{EXTERNAL_CONSTANTS, EXTERNAL_LABELS, MODULES};
use super::{ABSENT, Directive, Due, Expected, Fault, Kind, Name, State, Token};
use crate::emit::{Emitter, Result};
use crate::int::Int;
use crate::names::Scope;
use crate::object::{Bytes, Import, Linkage};

impl Directive<'_> {
    /// Takes the string just read as a module, even if an ABI could have been there.
    pub(super) fn module(&mut self, out: &mut Emitter<'_>) -> Result<State> {
        if core::mem::replace(&mut self.due, Due::Symbol) == Due::Abi {
            let [_, home, abi] = &mut self.strings;
            *home = core::mem::replace(abi, ABSENT);
        }
        let name = self.string(Due::Home).unwrap_or_default();
        let id = out.symbol(MODULES, name, self.quote)?;
        if out.is_defined(id) {
            out.error_about(self.quote, Fault::RepeatedModule, name);
        } else {
            out.constant(id, Int::ZERO, self.quote)?;
        }
        Ok(State::Sub)
    }

    /// Takes the name of the symbol to define, import or export.
    pub(super) fn declare(&mut self, token: &mut Token<'_, '_>, scope: Scope) -> Result {
        (self.symbol, self.span) = (Some(token.symbol(scope)?), token.span);
        Ok(())
    }

    /// symbol = ":" name | "!" name
    pub(super) fn linked_symbol(&mut self, token: &mut Token<'_, '_>) -> Result<State> {
        let scope = match (token.kind, self.name) {
            (Kind::Label, Name::Export) => Scope::LABEL,
            (Kind::Constant, Name::Export) => Scope::CONSTANT,
            (Kind::Label, _) => EXTERNAL_LABELS,
            (Kind::Constant, _) => EXTERNAL_CONSTANTS,
            _ => return Err(token.unexpected(Expected::Symbol)),
        };
        self.declare(token, scope)?;
        // Other objects see this name, unless an alias takes its place.
        self.due = Due::Name;
        self.begin(token);
        self.append(token).map(|()| State::Alias)
    }

    /// Imports or exports the symbol just read, if there is one.
    pub(super) fn link(&mut self, out: &mut Emitter<'_>) -> Result {
        let Some(id) = self.symbol.take() else { return Ok(()) };
        let name = self.string(Due::Name);
        if self.name == Name::Export {
            return out.export(id, name.unwrap_or_default(), self.span);
        }
        let linkage = if out.scope(id) == EXTERNAL_LABELS { Linkage::Label } else { Linkage::Constant };
        let (module, abi) = (self.string(Due::Home).map(Bytes), self.string(Due::Abi).map(Bytes));
        out.import(id, &Import { linkage, name: Bytes(name.unwrap_or_default()), module, abi }, self.span)
    }
}
