//! The code generator: operations on operands in, 6502 instructions and data out. It knows no syntax and no types.

mod arithmetic;
mod compare;
mod operand;
mod registers;
mod routines;
mod step;
mod storage;
mod window;

pub use arithmetic::{Calculation, Operator};
use bas_tables::{Field, Range};
pub use compare::{Relation, Test};
pub use operand::{Address, At, Base, Operand};
use registers::{Prefer, Registers};
use step::Step;
pub use storage::{Exposure, Level, MAX_PARAMETERS, Reach, Storage};
pub use window::Label;

use crate::emit::{Emitter, SectionSpec, SymbolId};
use crate::encode::Encoder;
use crate::error::{Span, Store};
use crate::memory::{Arena, Table};
use crate::object::SectionKind;

/// A section of the object, by its number there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Section(pub u8);

impl Section {
    pub const CODE: Self = Self(0);
    const LOCALS: Self = Self(1);
    /// Initial values. A literal that another one points to goes into the section after that one's.
    pub const DATA: Self = Self(2);
    pub const LAST: Self = Self(4);

    const ALL: [(&str, SectionKind); 5] = [
        ("code", SectionKind::Vs),
        ("locals", SectionKind::Wr),
        ("data", SectionKind::Rw),
        ("data2", SectionKind::Rw),
        ("data3", SectionKind::Rw),
    ];
}

/// What the generator keeps between statements.
pub struct Code<'a> {
    encoder: Encoder<'a>,
    window: Table<'a, Step>,
    /// Where the current statement starts in the window.
    statement: usize,
    registers: Registers,
    routines: [Base; routines::NAMES.len()],
    section: Option<Section>,
    /// How many sections the object has so far.
    sections: u8,
    /// How many bytes of code and data have been emitted.
    size: u32,
    pub storage: Storage,
    /// The zero page that the current function has used so far.
    pub reach: Reach,
    /// Whether the program can get to the next instruction. If not, it is left out.
    pub reachable: bool,
    /// Only known values are wanted, so instructions are left out.
    pub muted: bool,
    /// The statement will start a call, so new temporaries must survive one.
    pub calls_ahead: bool,
    /// The statement being compiled.
    pub span: Span,
}

impl<'a> Code<'a> {
    pub fn new(arena: &mut Arena<'a>) -> Self {
        let window = arena.bytes((window::USUAL_STEPS * size_of::<Step>()).max(arena.size() / 16));
        Self {
            encoder: Encoder::new(arena),
            window: window.table(Store::Instructions),
            statement: 0,
            registers: Registers::default(),
            routines: [Base::UNLINKED; _],
            section: None,
            sections: 0,
            size: 0,
            storage: Storage::new(),
            reach: Reach::NOTHING,
            reachable: false,
            muted: false,
            calls_ahead: false,
            span: Span::default(),
        }
    }

    /// How much memory the unit takes so far, but for the window.
    pub fn footprint(&self) -> u32 {
        self.size.saturating_add(self.storage.static_size)
    }
}

/// The generator at work.
pub struct Coder<'c, 'a, 'o> {
    pub code: &'c mut Code<'a>,
    pub out: &'c mut Emitter<'o>,
}

impl Coder<'_, '_, '_> {
    /// Makes a section the current one, and gives the address of its next byte.
    pub fn enter(&mut self, section: Section) -> Address {
        // The object numbers sections by their first mention, so those before it are named first.
        for number in self.code.sections.min(section.0)..=section.0 {
            if let Some(&(name, kind)) = Section::ALL.get(usize::from(number))
                && self.code.section.replace(Section(number)) != Some(Section(number))
            {
                let spec = SectionSpec { kind: Some(kind), ..SectionSpec::default() };
                self.out.section(Some(name.as_bytes()), spec, self.code.span).ok();
            }
        }
        self.code.sections = self.code.sections.max(section.0 + 1);
        Address::new(Base::section(section.0), self.out.offset() as u16)
    }

    /// Appends a known value to a section of data.
    pub fn data(&mut self, section: Section, known: &Operand, width: u8) {
        self.enter(section);
        self.code.size = self.code.size.saturating_add(width.into());
        for n in 0..width {
            let byte = self.byte(known, n, Prefer::X);
            self.out.datum(&Field::new(Range::Unsigned, 8), &self.value(byte, self.code.span)).ok();
        }
    }

    /// Appends zeros to a section of data.
    pub fn zeros(&mut self, section: Section, count: u16) {
        self.enter(section);
        self.code.size = self.code.size.saturating_add(count.into());
        self.out.skip(count.into(), self.code.span).ok();
    }

    /// Starts a function, and gives its address. If `address` is a symbol that earlier code awaits, defines that.
    pub fn start_function(&mut self, address: Address) -> Address {
        self.end_function();
        let here = self.enter(Section::CODE);
        if address.base != Base::UNLINKED {
            self.out.label(SymbolId(address.base.0), self.code.span).ok();
        }
        self.code.storage.restart();
        (self.code.reachable, self.code.reach, self.code.registers) = (true, Reach::NOTHING, Registers::default());
        here
    }

    /// Empties the window, which completes [`Code::reach`].
    pub fn end_function(&mut self) {
        self.drain(usize::MAX);
    }

    /// Reserves the room of all locals.
    pub fn end_unit(&mut self) {
        self.end_function();
        self.enter(Section::LOCALS);
        self.out.skip(self.code.storage.static_size.into(), self.code.span).ok();
    }
}
