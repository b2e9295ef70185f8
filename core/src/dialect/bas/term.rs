//! Literals and symbols: what each stands for, and the scopes that BAS keeps its names in.

use super::lexer::{Kind, Token};
use super::{Expected, Fault};
use crate::emit::{Blame, Emitter, Result, SymbolId};
use crate::encode::FLOAT_UNIT;
use crate::error::{self, Failed, Misfit, Span, SymbolKind};
use crate::input::{BadDigits, Digits};
use crate::int::Int;
use crate::names::Scope;
use crate::value::{Expr, Sense};

pub(super) const EXTERNAL_LABELS: Scope = Scope::OWN;
pub(super) const EXTERNAL_CONSTANTS: Scope = Scope(Scope::OWN.0 + 1);
/// The modules that `.extern` has named.
pub(super) const MODULES: Scope = Scope(Scope::OWN.0 + 2);
/// From here on, each section has two scopes: for its latest relative label of each name, and for its next.
const RELATIVE: Scope = Scope(Scope::OWN.0 + 3);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    /// A literal or a constant.
    Numeral(Sense),
    /// An external constant.
    External,
    /// A label of any kind.
    Label,
    /// `%.`
    Here,
    /// `%.+` and a label.
    Address,
}

/// What a symbol means by itself.
#[inline]
pub(super) fn sense(sort: Sort) -> Sense {
    match sort {
        Sort::Numeral(sense) => sense,
        Sort::External => Sense::Number,
        Sort::Label => Sense::Label,
        Sort::Here | Sort::Address => Sense::Address,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Term {
    pub sort: Sort,
    /// For a label, its address.
    pub expr: Expr,
}

impl Term {
    pub fn read(token: &Token<'_>, out: &mut Emitter<'_>) -> Result<Self> {
        let &Token { kind, text, span } = token;
        let (sort, id) = match kind {
            Kind::Literal(sense) => {
                return Ok(Self { sort: Sort::Numeral(sense), expr: literal(text, sense).blame(span, out)?.into() });
            }
            Kind::Here => return Ok(Self { sort: Sort::Here, expr: Expr::HERE }),
            Kind::Label => (Sort::Label, out.symbol(Scope::LABEL, text, span)?),
            Kind::Ahead => (Sort::Label, relative(text, true, span, out)?),
            Kind::Behind => (Sort::Label, defined(relative_scope(false, span, out)?, SymbolKind::Behind, token, out)?),
            Kind::ExternalLabel => (Sort::Label, defined(EXTERNAL_LABELS, SymbolKind::Import, token, out)?),
            Kind::ExternalConstant => (Sort::External, defined(EXTERNAL_CONSTANTS, SymbolKind::Import, token, out)?),
            Kind::Constant => {
                (Sort::Numeral(Sense::Number), defined(Scope::CONSTANT, SymbolKind::Constant, token, out)?)
            }
            Kind::Relative => return Err(out.error_about(span, Fault::NoDirection, text)),
            Kind::Word if text.first().is_some_and(u8::is_ascii_digit) => {
                return Err(out.error(span, Fault::BareNumber));
            }
            _ => return Err(token.unexpected(Expected::Value, out)),
        };
        Ok(Self { sort, expr: out.value(id) })
    }
}

impl Token<'_> {
    /// Reports that this token is not what the grammar allows.
    pub fn unexpected(&self, expected: Expected, out: &mut Emitter<'_>) -> Failed {
        out.error(self.span, if let Kind::Faulty(fault) = self.kind { fault } else { Fault::Expected(expected) })
    }

    /// Requires this token to be `mark`.
    pub fn expect(&self, mark: u8, out: &mut Emitter<'_>) -> Result {
        if self.kind == Kind::Mark(mark) { Ok(()) } else { Err(self.unexpected(Expected::Mark(mark), out)) }
    }

    /// The number of a lane or a bit, which has no `$`. Any that is too large is the largest.
    pub fn index(&self, out: &mut Emitter<'_>) -> Result<u8> {
        match (self.kind, Digits { text: self.text, base: 10 }.value(false)) {
            (Kind::Word, Ok(number)) => Ok(number.to().unwrap_or(u8::MAX)),
            _ => Err(self.unexpected(Expected::Index, out)),
        }
    }
}

/// A symbol that must be defined before its use.
fn defined(scope: Scope, kind: SymbolKind, token: &Token<'_>, out: &mut Emitter<'_>) -> Result<SymbolId> {
    match out.find(scope, token.text) {
        Some(id) if out.is_spoiled(id) => Err(Failed),
        Some(id) => Ok(id),
        None => Err(out.error_about(token.span, error::Fault::Undefined(kind), token.text)),
    }
}

fn relative_scope(ahead: bool, span: Span, out: &mut Emitter<'_>) -> Result<Scope> {
    Ok(Scope(RELATIVE.0 + out.need_section(span)? * 2 + crate::memory::Index::from(ahead)))
}

fn relative(name: &[u8], ahead: bool, span: Span, out: &mut Emitter<'_>) -> Result<SymbolId> {
    let scope = relative_scope(ahead, span, out)?;
    out.symbol(scope, name, span)
}

/// Defines `%name`: it is the one that waiting references meant, and the one behind from now on.
pub(super) fn define_relative(name: &[u8], span: Span, out: &mut Emitter<'_>) -> Result {
    let (ahead, behind) = (relative(name, true, span, out)?, relative(name, false, span, out)?);
    out.label(ahead, span)?;
    out.forget(ahead);
    out.forget(behind);
    out.label(behind, span)
}

/// Reports each `%>name` that no label followed.
pub(super) fn finish_relative(out: &mut Emitter<'_>) {
    for id in out.symbols() {
        if !out.is_defined(id) && !out.name(id).is_empty() && out.scope(id).0 >= RELATIVE.0 {
            out.report_undefined(id, SymbolKind::Ahead);
        }
    }
}

fn digits(text: &[u8], base: u8, sense: Sense) -> core::result::Result<Int, error::Fault> {
    Digits { text, base }.value(sense == Sense::Minus).map_err(|fault| match fault {
        BadDigits::Empty => Fault::NoDigits.into(),
        BadDigits::Digit(byte) => Fault::Digit(byte).into(),
        BadDigits::TooLarge => Misfit::Overflow.into(),
    })
}

/// literal = ("x" | "b" | "d")? digit+
fn literal(text: &[u8], sense: Sense) -> core::result::Result<Int, error::Fault> {
    match text {
        [b'x' | b'X', text @ ..] => digits(text, 16, sense),
        [b'b' | b'B', text @ ..] => digits(text, 2, sense),
        [b'd' | b'D', text @ ..] | text => digits(text, 10, sense),
    }
}

/// fraction = digit+ "." digit+, as a multiple of 1 / [`FLOAT_UNIT`]
pub(super) fn fraction(text: &[u8], sense: Sense) -> core::result::Result<Int, error::Fault> {
    let mut parts = text.splitn(2, |&byte| byte == b'.');
    let whole: u16 = digits(parts.next().unwrap_or_default(), 10, Sense::Plus)?.to().ok_or(Fault::Fraction)?;
    let mut decimals = parts.next().filter(|decimals| !decimals.is_empty()).ok_or(Fault::NoDigits)?.iter();
    let mut number = i64::from(whole);
    for _ in 0..const { FLOAT_UNIT.ilog10() } {
        let byte = decimals.next().copied().unwrap_or(b'0');
        number = number * 10 + i64::from(byte.is_ascii_digit().then(|| byte - b'0').ok_or(Fault::Digit(byte))?);
    }
    match decimals.find(|&&byte| byte != b'0') {
        None => Ok(if sense == Sense::Minus { -number } else { number }.into()),
        Some(b'1'..=b'9') => Err(Fault::Fraction.into()),
        Some(&byte) => Err(Fault::Digit(byte).into()),
    }
}
