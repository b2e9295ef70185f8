//! Literals and symbols: what each stands for, and the scopes that BAS keeps its names in.

use super::token::{Kind, Token};
use super::{Expected, Fault};
use crate::emit::{Emitter, Result};
use crate::encode::FLOAT_UNIT;
use crate::error::{self, Failed, Misfit, Span, SymbolKind};
use crate::input::{BadDigits, Digits};
use crate::int::Int;
use crate::memory::Index;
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
    Numeral,
    /// An external constant.
    External,
    /// A label of any kind.
    Label,
    /// `%.`
    Here,
    /// `%.+` and a label.
    Address,
}

/// What a term is, and what it means by itself.
pub(super) fn classify(kind: Kind) -> (Sort, Sense) {
    match kind {
        Kind::Literal => (Sort::Numeral, Sense::Unsigned),
        Kind::Positive => (Sort::Numeral, Sense::Plus),
        Kind::Negative => (Sort::Numeral, Sense::Minus),
        Kind::Constant => (Sort::Numeral, Sense::Number),
        Kind::ExternalConstant => (Sort::External, Sense::Number),
        Kind::Here => (Sort::Here, Sense::Address),
        _ => (Sort::Label, Sense::Label),
    }
}

/// Reads a term into `expr`. That of a label is its address. A literal is a fraction if it has a dot at `point`.
pub(super) fn read(token: &mut Token<'_, '_>, expr: &mut Expr, point: Option<usize>) -> Result {
    *expr = Int::ZERO.into();
    if let Some(point) = point {
        return fraction(token, point, &mut expr.number);
    }
    // Some kinds of symbol must be defined before their use.
    let (scope, needed) = match token.kind {
        Kind::Literal | Kind::Positive | Kind::Negative => return literal(token, &mut expr.number),
        Kind::Here => {
            expr.here = 1;
            return Ok(());
        }
        Kind::Label => (Scope::LABEL, None),
        Kind::Ahead => (relative_scope(token, true)?, None),
        Kind::Behind => (relative_scope(token, false)?, Some(SymbolKind::Behind)),
        Kind::ExternalLabel => (EXTERNAL_LABELS, Some(SymbolKind::Import)),
        Kind::ExternalConstant => (EXTERNAL_CONSTANTS, Some(SymbolKind::Import)),
        Kind::Constant => (Scope::CONSTANT, Some(SymbolKind::Constant)),
        Kind::Relative => return Err(token.refuse_name(Fault::NoDirection)),
        _ => return Err(token.unexpected_word(Expected::Value)),
    };
    let id = match needed {
        None => token.symbol(scope)?,
        Some(kind) => match token.out.find(scope, token.text) {
            Some(id) if token.out.is_spoiled(id) => return Err(Failed),
            Some(id) => id,
            None => return Err(token.refuse_name(error::Fault::Undefined(kind))),
        },
    };
    *expr = token.out.value(id);
    Ok(())
}

fn relative_scope(token: &mut Token<'_, '_>, ahead: bool) -> Result<Scope> {
    Ok(Scope(RELATIVE.0 + token.out.need_section(token.span)? * 2 + Index::from(ahead)))
}

/// Defines `%name`: it is the one that waiting references meant, and the one behind from now on.
pub(super) fn define_relative(token: &mut Token<'_, '_>) -> Result {
    let scope = relative_scope(token, false)?;
    let (ahead, behind) = (token.symbol(Scope(scope.0 + 1))?, token.symbol(scope)?);
    token.out.label(ahead, token.span)?;
    token.out.forget(ahead);
    token.out.forget(behind);
    token.out.label(behind, token.span)
}

/// Reports each `%>name` that no label followed, and each constant from outside the source that its CPU cannot have.
pub(super) fn finish(out: &mut Emitter<'_>) {
    for id in out.symbols() {
        let scope = out.scope(id);
        if scope.0 >= RELATIVE.0 && !out.name(id).is_empty() {
            out.report_undefined(id, SymbolKind::Ahead);
        } else if scope == Scope::CONSTANT && out.width() == 32 && !out.value(id).number.fits_33_bits() {
            out.error_of(id, Span::default(), Fault::ConstantRange(33).into());
        }
    }
}

/// Appends some of the token's digits to `number`.
fn append(token: &mut Token<'_, '_>, digits: &Digits<'_>, number: &mut Int) -> Result {
    digits.read(token.kind == Kind::Negative, number).map_err(|bad| match bad {
        BadDigits::Empty => token.refuse(Fault::NoDigits),
        BadDigits::Digit(byte) => token.refuse(Fault::Digit(byte)),
        BadDigits::TooLarge => token.out.error(token.span, Misfit::Overflow),
    })
}

/// literal = ("x" | "b" | "d")? digit+
fn literal(token: &mut Token<'_, '_>, number: &mut Int) -> Result {
    let (base, prefix) = match token.first() | 0x20 {
        b'x' => (16, 1),
        b'b' => (2, 1),
        letter => (10, usize::from(letter == b'd')),
    };
    append(token, &Digits { text: token.text.get(prefix..).unwrap_or_default(), base }, number)
}

/// fraction = digit+ "." digit+
///
/// Reads one into `number`, as a multiple of 1 / [`FLOAT_UNIT`]. The dot is at `point`.
fn fraction(token: &mut Token<'_, '_>, point: usize, number: &mut Int) -> Result {
    const ZEROS: &[u8] = &[b'0'; FLOAT_UNIT.ilog10() as usize];
    let Some((whole, [_, decimals @ ..])) = token.text.split_at_checked(point) else { return Ok(()) };
    let mut decimals = decimals;
    while let [rest @ .., b'0'] = decimals
        && !rest.is_empty()
    {
        decimals = rest;
    }
    append(token, &Digits { text: whole, base: 10 }, number)?;
    let padding = ZEROS.get(decimals.len()..).ok_or_else(|| token.refuse(Fault::Fraction))?;
    append(token, &Digits { text: decimals, base: 10 }, number)?;
    if padding.is_empty() { Ok(()) } else { append(token, &Digits { text: padding, base: 10 }, number) }
}
