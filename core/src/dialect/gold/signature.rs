//! Types and exports as ASCII, for signature records and for the subjects of errors.
//!
//! ```text
//! signature = sort ("+" | "-") type number number     the numbers are the low and high half of a value
//!             (" " unit " " name)?                    its origin
//! type      = simple | type "*" | type "/"            a pointer, a slice
//!           | type number number ("[" | "{")          an array by its start and length; `{` has `mut`
//!           | type ">" | type type "("                a function's result; one with a parameter put in front
//! number    = digit+ ","
//! ```
//!
//! After `+`, the low half counts from the origin, or else from the export of the same name. The high half of a
//! function is its reach.

use arrayvec::ArrayVec;

use super::Fault;
use super::code::{Address, Base};
use super::scopes::{Binding, Scopes, Sort};
use super::types::{Shape, Type, Types};
use crate::error;
use crate::memory::{Index, Table};

/// The letters of the simple types, in the order of their numbers.
const SIMPLE: &[u8] = b"BWTLbwtl?v!nnruf";

const SORTS: [(u8, Sort); 5] = [
    (b'c', Sort::Constant),
    (b'a', Sort::Mapped),
    (b'r', Sort::Immutable),
    (b'm', Sort::Mutable),
    (b'f', Sort::Function),
];

/// How deeply function types may be parameters of one another.
const MAX_DEPTH: usize = 12;

type Result<T = ()> = core::result::Result<T, error::Fault>;

/// Writes from the end to the start, which is the order in which a type and a number come apart.
pub struct Backward<'t, 'a>(&'t mut Table<'a, u8>);

impl<'t, 'a> Backward<'t, 'a> {
    pub fn new(text: &'t mut Table<'a, u8>) -> Self {
        text.clear();
        Self(text)
    }

    pub fn finish(self) -> &'t [u8] {
        // Unlike `reverse`, this leaves no bounds check in a build for size.
        let mut bytes = self.0.iter_mut();
        while let (Some(front), Some(back)) = (bytes.next(), bytes.next_back()) {
            core::mem::swap(front, back);
        }
        self.0
    }

    pub fn byte(&mut self, byte: u8) -> Result {
        Ok(self.0.push(byte).map(drop)?)
    }

    fn numbers(&mut self, first: u16, second: u16) -> Result {
        for mut number in [second, first] {
            self.byte(b',')?;
            loop {
                self.byte(b'0' + (number % 10) as u8)?;
                number /= 10;
                if number == 0 {
                    break;
                }
            }
        }
        Ok(())
    }

    pub fn ty(&mut self, types: &Types<'_>, ty: Type) -> Result {
        let (mut next, mut later) = (Some(ty), ArrayVec::<Type, MAX_DEPTH>::new());
        while let Some(ty) = next.or_else(|| later.pop()) {
            let shape = types.shape(ty);
            let letter;
            (letter, next) = match shape {
                Shape::Simple => (SIMPLE.get(ty.0 as usize).copied().unwrap_or_default(), None),
                Shape::Pointer(target) => (b'*', Some(target)),
                Shape::Slice(element) => (b'/', Some(element)),
                Shape::Array { element, mutable, .. } => (if mutable { b'{' } else { b'[' }, Some(element)),
                Shape::Returns(result) => (b'>', Some(result)),
                Shape::Takes(parameter, rest) => {
                    later.try_push(rest).map_err(|_| Fault::TooDeep)?;
                    (b'(', Some(parameter))
                }
            };
            self.byte(letter)?;
            if let Shape::Array { start, length, .. } = shape {
                self.numbers(start, length)?;
            }
        }
        Ok(())
    }

    /// Names the export of another unit that was imported as `base`.
    pub fn origin(&mut self, scopes: &Scopes<'_>, base: Base) -> Result {
        let mut users = scopes.globals.iter().filter(|binding| binding.address.base == base);
        let origin = users.find_map(|binding| Some([binding.name, scopes.unit_of(binding.name)?]));
        for &name in origin.iter().flatten() {
            scopes.text(name).iter().rev().try_for_each(|&byte| self.byte(byte))?;
            self.byte(b' ')?;
        }
        Ok(())
    }

    pub fn signature(&mut self, types: &Types<'_>, binding: &Binding) -> Result {
        let linked = binding.address.base != Base::ABSOLUTE;
        self.numbers(binding.address.offset, binding.high)?;
        self.ty(types, binding.ty)?;
        self.byte(if linked { b'+' } else { b'-' })?;
        self.byte(SORTS.iter().find(|(_, sort)| *sort == binding.sort).map_or(b'f', |&(letter, _)| letter))
    }
}

/// The binding that a signature describes.
pub fn read(name: Index, signature: &[u8], types: &mut Types<'_>) -> Result<Binding> {
    const DAMAGED: error::Fault = error::Fault::Gold(Fault::DamagedUnit);
    let [sort, linked, body @ ..] = signature else { return Err(DAMAGED) };
    let (mut done, mut numbers, mut number) = (ArrayVec::<Type, { MAX_DEPTH + 1 }>::new(), [0; 2], 0u16);
    for &byte in body {
        let mut pop = || done.pop().ok_or(DAMAGED);
        let shape = match byte {
            b'0'..=b'9' => {
                number = number.wrapping_mul(10).wrapping_add((byte - b'0').into());
                continue;
            }
            b',' => {
                numbers = [numbers[1], core::mem::take(&mut number)];
                continue;
            }
            b'*' => Shape::Pointer(pop()?),
            b'/' => Shape::Slice(pop()?),
            b'[' | b'{' => {
                Shape::Array { element: pop()?, start: numbers[0], length: numbers[1], mutable: byte == b'{' }
            }
            b'>' => Shape::Returns(pop()?),
            b'(' => Shape::Takes(pop()?, pop()?),
            _ => Shape::Simple,
        };
        let ty = match shape {
            Shape::Simple => Type(SIMPLE.iter().position(|&letter| letter == byte).ok_or(DAMAGED)? as Index),
            _ => types.intern(shape)?,
        };
        done.try_push(ty).map_err(|_| DAMAGED)?;
    }
    let &(_, sort) = SORTS.iter().find(|(letter, _)| letter == sort).ok_or(DAMAGED)?;
    let address = Address::new(if *linked == b'+' { Base::UNLINKED } else { Base::ABSOLUTE }, numbers[0]);
    Ok(Binding { name, sort, ty: done.pop().ok_or(DAMAGED)?, address, high: numbers[1] })
}
