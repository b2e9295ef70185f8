//! The second look at each object: its bytes go to their places, and its relocations are applied.

use super::{Binding, Fault, Linker, Meaning, Module, Piece, Place, Report, Section, Verdict};
use crate::emit::Site;
use crate::error::Misfit;
use crate::int::Int;
use crate::memory::{Index, NONE};
use crate::object::{Base, Expr, Op, Record, Relocation};
use crate::pack::reach;
use crate::value::measure;
use crate::{Cpu, Failed};

impl<'a> Linker<'a> {
    /// How many bytes the sections hold together.
    pub fn contents_size(&self) -> u64 {
        self.sections().last().map_or(0, Section::end)
    }

    /// Fills `contents`, which must be [that many](Self::contents_size) zeros, with the bytes of every section.
    ///
    /// After a layout, every relocation is applied. In a partial link, `keep` is offered those that stay open, in terms
    /// of the merged sections and the open imports, and tells whether the output can express them.
    pub fn write(
        &mut self,
        contents: &mut [u8],
        keep: &mut dyn FnMut(&Relocation) -> bool,
        report: Report<'_, 'a>,
    ) -> Result<(), Failed> {
        let mut verdict = Verdict::new(report);
        if (contents.len() as u64) < self.contents_size() {
            verdict.fail(0, Fault::Output);
            return verdict.result;
        }
        self.pieces.iter_mut().for_each(|piece| piece.written = 0);
        for object in 0..self.modules.len() {
            let Some(&module) = self.modules.get(object) else { continue };
            let (mut current, mut count) = (NONE, module.pieces.0);
            for record in module.object.records().take(module.busy).flatten() {
                let sound = match record {
                    Record::Section { .. } => {
                        (current, count) = (count, count + 1);
                        Some(())
                    }
                    Record::Resume(section) => {
                        current = module.pieces.0 + section as Index;
                        Some(())
                    }
                    Record::Relocation(relocation) => self
                        .relocate(&module, &relocation, contents, keep)
                        .map(|applied| applied.unwrap_or_else(|fault| verdict.fail(object, fault))),
                    _ => self.copy(&module, current, &record, contents),
                };
                if sound.is_none() {
                    verdict.fail(object, Fault::Corrupt);
                    break;
                }
            }
        }
        verdict.result
    }

    /// Carries out a record that holds bytes, unless it makes no sense. Bytes are ORed in, because a relocation may
    /// have been there first.
    #[inline]
    fn copy(&mut self, module: &Module<'_>, current: Index, record: &Record<'_>, contents: &mut [u8]) -> Option<()> {
        let mut append = |length: u32| {
            let piece = self.pieces.at_mut(current)?;
            let offset = piece.written;
            piece.written = offset.checked_add(length)?;
            Some((*piece, offset))
        };
        match *record {
            Record::Data(bytes) => {
                let (piece, offset) = append(bytes.0.len() as u32)?;
                or(self.bytes(&piece, offset, contents)?, bytes.0)
            }
            Record::Skip(count) => append(count).map(drop),
            Record::Fill { times, pattern } => {
                let length = times.checked_mul(pattern.0.len() as u32)?;
                let (piece, offset) = append(length)?;
                let bytes = self.bytes(&piece, offset, contents)?.get_mut(..length as usize)?;
                bytes.iter_mut().zip(pattern.0.iter().cycle()).for_each(|(byte, bits)| *byte |= bits);
                Some(())
            }
            Record::Patch { section, offset, bits } => {
                or(self.bytes(self.piece(module, section)?, offset, contents)?, bits.0)
            }
            Record::Label { section, offset, .. } => self.piece(module, section)?.place(offset).map(drop),
            _ => Some(()),
        }
    }

    /// The bytes of a piece from `offset` to its end, if it is of a type that has any.
    #[inline]
    fn bytes<'c>(&self, piece: &Piece, offset: u32, contents: &'c mut [u8]) -> Option<&'c mut [u8]> {
        let section = self.sections.get(piece.start.section as Index).filter(|section| section.kind.has_bytes())?;
        let start = usize::try_from(section.start + u64::from(piece.start.offset)).ok()?;
        contents.get_mut(start..)?.get_mut(offset as usize..piece.size as usize)
    }

    /// Applies a relocation or has it kept. There is no result if it makes no sense.
    #[inline]
    fn relocate(
        &self,
        module: &Module<'_>,
        relocation: &Relocation,
        contents: &mut [u8],
        keep: &mut dyn FnMut(&Relocation) -> bool,
    ) -> Option<Result<(), Fault<'a>>> {
        let Relocation { section, offset, field, expr } = *relocation;
        let piece = self.piece(module, section)?;
        let bytes = self.bytes(piece, offset.checked_add(field.at.into())?, contents)?;
        let place = piece.place(offset)?;
        let (left, right) = (self.operand(module, expr.left)?, self.operand(module, expr.right)?);
        let (here, width) = (self.value(place), self.cpu().map_or(64, Cpu::width));
        let number = if [left.left, right.left, here.left] == [Base::None; 3] {
            let here = here.number.bits();
            expr.evaluate(left.number, right.number, here, width).and_then(|value| measure(field.origin, value, here))
        } else {
            let Some(expr) = substitute(&expr, &left, &right, width) else {
                return Some(Err(Fault::Inexpressible(*relocation)));
            };
            let site = Site { base: here.left, here: here.number.bits(), align: self.align(place) };
            let mut number = Int::ZERO;
            match site.resolve(&expr, field.origin, &mut number) {
                Err(Misfit::Unknown) if reach(&field) > bytes.len() => return None,
                Err(Misfit::Unknown) => {
                    let kept = keep(&Relocation { section: place.section, offset: place.offset, field, expr });
                    return Some(if kept { Ok(()) } else { Err(Fault::Inexpressible(*relocation)) });
                }
                resolved => resolved.map(|()| number),
            }
        };
        match number.and_then(|number| super::bits(&field, number)) {
            Ok(bits) => or(bytes, bits.to_le_bytes().get(..8 - bits.leading_zeros() as usize / 8)?).map(Ok),
            Err(misfit) => Some(Err(Fault::Misfit(*relocation, misfit, number.ok()))),
        }
    }

    /// The alignment of what a place's value counts from.
    fn align(&self, place: Place) -> u8 {
        self.floating.or(self.sections.get(place.section as Index).map(|section| section.align)).unwrap_or(0)
    }

    /// What an unknown of one object has become: a number, or an unknown of the output plus a number.
    #[inline]
    fn operand(&self, module: &Module<'_>, base: Base) -> Option<Expr> {
        Some(match base {
            Base::None => Expr::default(),
            Base::Section(section) => self.value(self.piece(module, section.into())?.start),
            Base::Import(import) => {
                match self.needs.between(module.imports.0, module.imports.1).get(import as usize)?.binding {
                    Binding::Export(Meaning::Place(place)) => self.value(place),
                    Binding::Export(Meaning::Number(number)) => number.into(),
                    Binding::Open(import) => Expr { left: Base::Import(import as Index), ..Expr::default() },
                }
            }
            Base::Awaited(_) => return None,
        })
    }
}

/// ORs `bits` into the start of `bytes`, if they fit.
#[inline]
fn or(bytes: &mut [u8], bits: &[u8]) -> Option<()> {
    bytes.get_mut(..bits.len())?.iter_mut().zip(bits).for_each(|(byte, bits)| *byte |= bits);
    Some(())
}

/// `expr` with new operands, if one expression can still say it.
fn substitute(expr: &Expr, left: &Expr, right: &Expr, width: u32) -> Option<Expr> {
    let number = Op::Add.apply(expr.number, left.number, width).ok()?;
    let open = Expr { left: left.left, number, right: right.left, ..*expr };
    let folded = || Some(Expr { number: expr.op.apply(number, right.number, width).ok()?, ..open });
    match (left.left, right.left) {
        _ if expr.right == Base::None => Some(Expr { op: Op::Add, ..open }),
        (_, Base::None) if matches!(expr.op, Op::Add | Op::Subtract) => Some(Expr { op: Op::Add, ..folded()? }),
        (Base::None, Base::None) => Some(Expr { op: Op::Add, ..folded()? }),
        _ if matches!(expr.op, Op::Add | Op::Subtract) => folded(),
        (Base::None, Base::Import(_)) => Some(open),
        _ => None,
    }
}
