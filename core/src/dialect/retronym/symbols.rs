//! Labels, constants and types by name, and the documentation that describes them.
//!
//! The emitter keeps labels and whole constants. What it has no use for is kept here.

use super::Fault;
use super::term::{Term, WIDTH};
use super::text_map::TextMap;
use super::types::Type;
use crate::emit::{Blame, Emitter, Result, SymbolId};
use crate::error::{self, Failed, Misfit, Span, Store, SymbolKind};
use crate::int::Op;
use crate::memory::{Arena, Index, Table};
use crate::names::{Names, Scope};
use crate::value::{Base, Expr};

const TYPE: Scope = Scope::OWN;

#[derive(Clone, Copy)]
enum Meaning {
    /// A constant that is a float, or depends on a label or an import.
    Constant(Term),
    Type(Type),
    /// A type whose definition was faulty, which has been reported.
    Spoiled,
}

/// The newest definition.
#[derive(Clone, Copy)]
enum Topic {
    File,
    Emitted(SymbolId),
    Own(Index),
}

pub(super) struct Symbols<'a> {
    own: Names<'a, (Meaning, Span)>,
    procedure: Option<SymbolId>,
    /// The procedure's name once a local label has needed it, and room to add that label.
    path: Table<'a, u8>,
    /// The name or string that the current line needs again at its end.
    pub held: Table<'a, u8>,
    pub text_map: TextMap<'a>,
    topic: Topic,
    /// The observer has documentation, but has not been told what that describes.
    pub undescribed: bool,
}

/// `expr` with the labels that have been defined since it was read.
fn refreshed(expr: &Expr, out: &Emitter<'_>) -> core::result::Result<Expr, Misfit> {
    let value = |base| match base {
        Base::Awaited(index) => out.value(SymbolId(index)),
        _ => Expr::new(base, 0u64.into()),
    };
    let left = value(expr.left).combine(Op::Add, expr.number.into(), WIDTH)?;
    let whole = left.combine(expr.op, value(expr.right), WIDTH)?;
    expr.slice.map_or(Ok(whole), |bits| whole.sliced(bits))
}

impl<'a> Symbols<'a> {
    pub fn new(mut arena: Arena<'a>) -> Self {
        Self {
            procedure: None,
            path: arena.share(1).table(Store::Text),
            held: arena.share(2).table(Store::Text),
            text_map: TextMap::new(arena.share(6)),
            own: Names::new(arena, Store::Types),
            topic: Topic::File,
            undescribed: false,
        }
    }

    pub fn hold(&mut self, text: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        self.held.clear();
        self.held.extend(text).blame(span, out)
    }

    /// `label = ":" "."? name`, where the dot stands for the current procedure.
    #[inline]
    pub fn label_id(&mut self, name: &[u8], span: Span, out: &mut Emitter<'_>) -> Result<SymbolId> {
        if let [b'.', ..] = name { self.local_id(name, span, out) } else { out.symbol(Scope::LABEL, name, span) }
    }

    fn local_id(&mut self, name: &[u8], span: Span, out: &mut Emitter<'_>) -> Result<SymbolId> {
        let procedure = self.procedure.ok_or(Fault::NoProcedure).blame(span, out)?;
        if self.path.is_empty() {
            self.path.extend(out.name(procedure)).blame(span, out)?;
        }
        let end = self.path.end();
        self.path.extend(name).blame(span, out)?;
        let id = out.symbol(Scope::LABEL, &self.path, span);
        self.path.truncate(end);
        id
    }

    #[inline]
    pub fn label(&mut self, name: &[u8], span: Span, out: &mut Emitter<'_>) -> Result<Term> {
        self.label_id(name, span, out).map(|id| Term::Label(out.value(id)))
    }

    pub fn define_label(&mut self, name: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        let id = self.label_id(name, span, out)?;
        if name.iter().all(|&byte| byte != b'.') {
            self.start_procedure(id);
        }
        self.topic = Topic::Emitted(id);
        out.label(id, span)
    }

    /// Makes a label the one that local labels and documentation belong to.
    #[inline]
    pub fn start_procedure(&mut self, id: SymbolId) {
        (self.procedure, self.topic) = (Some(id), Topic::Emitted(id));
        self.path.clear();
    }

    #[inline]
    pub fn constant(&self, name: &[u8], span: Span, out: &mut Emitter<'_>) -> Result<Term> {
        let Some(id) = out.find(Scope::CONSTANT, name) else {
            let undefined = error::Fault::Undefined(SymbolKind::Constant);
            let term = self.own_constant(name, out).ok_or_else(|| out.error_about(span, undefined, name))?;
            return term.blame(span, out);
        };
        let expr = out.value(id);
        match expr.plain() {
            Some(number) => Ok(Term::Whole(number)),
            None if out.is_spoiled(id) => Err(Failed),
            None => Ok(Term::Import(expr)),
        }
    }

    fn find(&self, scope: Scope, name: &[u8]) -> Option<&(Meaning, Span)> {
        self.own.get(self.own.find(scope, name)?)
    }

    fn own_constant(&self, name: &[u8], out: &Emitter<'_>) -> Option<core::result::Result<Term, Misfit>> {
        match self.find(Scope::CONSTANT, name)? {
            (Meaning::Constant(Term::Label(expr)), _) => Some(refreshed(expr, out).map(Term::Label)),
            (Meaning::Constant(term), _) => Some(Ok(*term)),
            _ => None,
        }
    }

    /// Refuses a name that is taken by one of the constants kept here.
    pub fn check_constant(&self, name: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        self.check_new(Scope::CONSTANT, name, span, out)
    }

    fn check_new(&self, scope: Scope, name: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
        let Some((_, earlier)) = self.find(scope, name) else { return Ok(()) };
        Err(out.error_about(span, error::Fault::Duplicate(earlier.line), name))
    }

    /// Defines the held name as a constant. With no value, its definition was faulty.
    pub fn define_constant(&mut self, term: Option<&Term>, span: Span, out: &mut Emitter<'_>) -> Result {
        self.check_constant(&self.held, span, out)?;
        let whole = term.filter(|term| !matches!(term, Term::Float(_))).and_then(|term| term.known().ok());
        if let (Some(&term), None, None) = (term, whole, out.find(Scope::CONSTANT, &self.held)) {
            return self.define(Scope::CONSTANT, Meaning::Constant(term), span, out);
        }
        let id = out.symbol(Scope::CONSTANT, &self.held, span)?;
        self.topic = Topic::Emitted(id);
        if term.is_none() {
            out.spoil(id);
            return Ok(());
        }
        // With no whole value, the name is taken, which this reports.
        out.constant(id, whole.unwrap_or_default(), span)
    }

    pub fn named_type(&self, name: &[u8], span: Span, out: &mut Emitter<'_>) -> Result<Type> {
        match self.find(TYPE, name) {
            Some((Meaning::Type(found), _)) => Ok(*found),
            Some(_) => Err(Failed),
            None => Err(out.error_about(span, Fault::UndefinedType, name)),
        }
    }

    /// Defines the held name as a type. With no type, its definition was faulty.
    pub fn define_type(&mut self, layout: Option<Type>, span: Span, out: &mut Emitter<'_>) -> Result {
        self.check_new(TYPE, &self.held, span, out)?;
        self.define(TYPE, layout.map_or(Meaning::Spoiled, Meaning::Type), span, out)
    }

    fn define(&mut self, scope: Scope, meaning: Meaning, span: Span, out: &mut Emitter<'_>) -> Result {
        self.topic = Topic::Own(self.own.push(scope, &self.held, (meaning, span)).blame(span, out)?);
        Ok(())
    }

    /// Hands the emitter those of the constants kept here that are exported, now that their labels are defined.
    pub fn finish(&self, out: &mut Emitter<'_>) {
        for id in out.symbols().take_while(|_| self.own.end() > 0) {
            let exported = out.scope(id) == Scope::CONSTANT && !out.is_defined(id);
            let Some(&(_, span)) = self.find(Scope::CONSTANT, out.name(id)).filter(|_| exported) else { continue };
            match self.own_constant(out.name(id), out).and_then(|term| term.ok()?.known().ok()) {
                Some(number) => drop(out.constant(id, number, span)),
                None => {
                    out.error(span, Fault::Unexportable);
                    out.spoil(id);
                }
            }
        }
    }

    pub fn document(&mut self, text: &[u8], out: &mut Emitter<'_>) {
        self.undescribed = true;
        out.observer().documentation(text);
    }

    /// What follows is about no definition, until the next one.
    pub fn leave_topic(&mut self) {
        self.topic = Topic::File;
    }

    /// Gives the documentation so far to the newest definition.
    #[inline]
    pub fn describe(&mut self, span: Span, out: &mut Emitter<'_>) {
        if core::mem::take(&mut self.undescribed) {
            self.name_topic(span, out).ok();
        }
    }

    /// A label goes by its bare name, and anything else has its sigil.
    #[cold]
    fn name_topic(&mut self, span: Span, out: &mut Emitter<'_>) -> Result {
        let (scope, name) = match self.topic {
            Topic::File => (Scope::LABEL, &[][..]),
            Topic::Emitted(id) => (out.scope(id), out.name(id)),
            Topic::Own(index) => (self.own.scope(index), self.own.name(index)),
        };
        let sigil: &[u8] = match scope {
            Scope::LABEL => b"",
            Scope::CONSTANT => b"!",
            _ => b"%",
        };
        self.held.clear();
        self.held.extend(sigil).and_then(|()| self.held.extend(name)).blame(span, out)?;
        out.observer().documented(&self.held);
        Ok(())
    }
}
