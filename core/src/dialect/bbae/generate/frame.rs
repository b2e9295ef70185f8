//! A function's stack frame, and the choice of the registers that it saves and of those that hold its stack slots.
//!
//! ```text
//! rbp + 16   arguments that came on the stack
//! rbp        the caller's rbp, then the saved registers, then the cells going down
//! rsp        the area going up: stack slots, then aggregates
//! ```
//!
//! A function that calls nothing and needs only a few cells sets up no frame. Its cells are in the red zone.

use super::Pass;
use super::calls::{Convention, Passing};
use super::liveness::Needs;
use super::loops::CARRIED_HOPE;
use super::x86::{self, Address, GENERAL, Item, PRESERVED, Register, Registers, SSE, prefer};
use crate::dialect::bbae::Fault;
use crate::dialect::bbae::types::{MAX_SIZE, Type};
use crate::dialect::bbae::window::ENTRY;
use crate::emit::{Emitter, SymbolId};
use crate::error::Span;
use crate::memory::{Index, NONE};

/// How many cells fit below the stack pointer, where signals leave them alone.
const RED_ZONE: u32 = 16;

/// A call needs the stack aligned to 2 to this power.
pub(super) const STACK_ALIGN: u8 = 4;

/// The alignment that serves aggregates not yet seen: that of the widest vector.
const ANY_ALIGN: u8 = 6;

/// Registers beyond the live values, for constants and for a result that cannot share with an operand.
const HEADROOM: u32 = 2;

/// What a function that calls nothing can spare for stack slots beside the preserved registers: `r8` to `r10`, and
/// `xmm8` to `xmm14`.
const SPARE: Registers = 0x7F00_0700;

#[derive(Default)]
pub(super) struct Frame {
    pub result: Type,
    /// The registers that values may be given.
    pub usable: Registers,
    saved: Registers,
    /// The number that the prologue subtracts from `rsp`, unless there is no frame.
    size: Option<SymbolId>,
    cells: Index,
    /// How much of the area is taken for the rest of the function, and how much is ever used.
    pub floor: u32,
    area: u32,
    /// How far `rsp` is below the area at the moment.
    depth: u32,
    /// Where in the area the address for a result in memory is kept.
    pub result_pointer: u32,
}

impl Frame {
    pub fn new(result: Type) -> Self {
        Self { result, ..Self::default() }
    }

    fn saved_bytes(&self) -> u32 {
        8 * self.saved.count_ones()
    }

    /// How many more cells there is room for than `needs` counts on.
    pub fn spare_cells(&self, needs: &Needs) -> u32 {
        if self.size.is_some() { u32::MAX } else { RED_ZONE.saturating_sub(needs.cells()) }
    }

    pub fn use_cells(&mut self, count: Index) {
        self.cells = self.cells.max(count);
    }

    pub fn cell(&self, cell: Index) -> Address {
        let below = (cell as i32).wrapping_add(1).wrapping_mul(-8);
        match self.size {
            Some(_) => Address::at(Register::RBP, below).plus(-(self.saved_bytes() as i32)),
            None => Address::at(Register::RSP, below),
        }
    }

    pub fn area(&self, offset: u32) -> Address {
        Address::at(Register::RSP, offset.wrapping_add(self.depth) as i32)
    }

    /// Takes room in the area from `top` on, and gives its offset.
    pub fn reserve(&mut self, top: &mut u32, size: u32, align: u8) -> u32 {
        let offset = align_up(*top, align);
        *top = offset.saturating_add(size);
        self.area = self.area.max(*top);
        offset
    }

    /// Notes how far `rsp` has been lowered. Too far counts as too large a frame.
    pub fn set_depth(&mut self, depth: u32) {
        self.depth = depth;
        self.area = if depth > MAX_SIZE { depth } else { self.area };
    }

    /// Fills in the prologue's number.
    pub fn close(self, span: Span, out: &mut Emitter<'_>) {
        let Some(size) = self.size else { return };
        let total =
            u32::from(self.cells).saturating_mul(8).saturating_add(self.area).saturating_add(self.saved_bytes());
        if total > MAX_SIZE {
            out.error(span, Fault::TooLarge);
        }
        let total = align_up(total.min(MAX_SIZE), STACK_ALIGN);
        out.constant(size, u64::from(total - self.saved_bytes()).into(), span).ok();
        out.release(size);
    }
}

/// Rounds up to a multiple of 2 to the power `align`, or to something too large for a frame.
pub(super) fn align_up(offset: u32, align: u8) -> u32 {
    let mask = !u32::MAX.wrapping_shl(align.into());
    offset.saturating_add(mask) & !mask
}

impl Pass<'_, '_, '_> {
    /// Gives registers to the most used stack slots that can live in one, and returns those registers.
    fn pin_slots(&mut self, has_call: bool) -> Registers {
        let pool = if has_call { PRESERVED } else { PRESERVED | SPARE };
        let mut pinned = 0;
        loop {
            let free = |ty| pool & !pinned & x86::bank(ty);
            let slots = self.window.slots.iter_mut().filter(|slot| slot.register == Register::NONE && !slot.escapes);
            let fitting = slots.filter(|slot| slot.weight > 0 && free(slot.ty) != 0);
            let Some(slot) = fitting.max_by_key(|slot| slot.weight) else { return pinned };
            slot.register = Register::first(prefer(free(slot.ty), SPARE)).unwrap_or(Register::NONE);
            pinned |= slot.register.bit();
        }
    }

    /// Decides which registers the function uses. Unless the window is the whole of it, the rest may need any.
    fn plan_registers(&mut self, needs: &Needs, is_whole: bool) {
        let pinned = if is_whole && !needs.has_inline { self.pin_slots(needs.has_call) } else { 0 };
        let unsaved = (GENERAL & !PRESERVED & !pinned).count_ones();
        let headroom = HEADROOM + if needs.has_loop { CARRIED_HOPE } else { 0 };
        let wanted = needs.across_calls.max((needs.integers + headroom).saturating_sub(unsaved));
        let extra = Register::each(PRESERVED & !pinned).take(if is_whole { wanted as usize } else { Register::COUNT });
        let frame = &mut self.state.frame;
        frame.saved = extra.fold(pinned | needs.listed, |set, register| set | register.bit()) & PRESERVED;
        frame.usable = ((GENERAL | SSE) & !PRESERVED | frame.saved) & !pinned;
    }

    /// Plans the frame and sets it up.
    pub(super) fn prologue(&mut self, needs: &Needs) {
        let is_whole = self.following == NONE;
        self.plan_registers(needs, is_whole);
        let frame = &mut self.state.frame;
        let (mut floor, mut align) = (0, if is_whole { needs.align } else { needs.align.max(ANY_ALIGN) });
        for slot in self.window.slots.iter_mut() {
            if slot.register == Register::NONE && (slot.weight > 0 || !is_whole) {
                (slot.offset, align) = (frame.reserve(&mut floor, slot.size, slot.align), align.max(slot.align));
            }
        }
        let mut convention = Convention::new(self.types, frame.result);
        if convention.returns_in_memory {
            frame.result_pointer = frame.reserve(&mut floor, 8, 3);
        }
        frame.floor = floor;
        let count = self.window.blocks.get(ENTRY).map_or(0, |entry| entry.count);
        let reads_stack = (self.window.parameters.between(0, count).iter())
            .any(|parameter| matches!(convention.next(self.types, parameter.ty), Passing::Stack(_)));
        let is_simple = is_whole && floor == 0 && !(needs.has_call || needs.has_inline || needs.has_aggregate);
        let is_framed = !is_simple || reads_stack || needs.cells() > RED_ZONE;

        if is_framed {
            self.emit1(x86::PUSH, Register::RBP.whole());
            self.emit2(x86::MOV, Register::RBP.whole(), Register::RSP.whole());
        }
        Register::each(self.state.frame.saved).for_each(|register| self.emit1(x86::PUSH, register.whole()));
        if is_framed {
            let size = self.new_label();
            self.state.frame.size = Some(size);
            self.emit2(x86::SUB, Register::RSP.whole(), Item::Constant(size));
            if align > STACK_ALIGN {
                self.emit2(x86::AND, Register::RSP.whole(), Item::Number((-1i64).wrapping_shl(align.into())));
            }
        }
    }

    pub(super) fn epilogue(&mut self) {
        let Frame { saved, size, .. } = self.state.frame;
        if size.is_some() && saved != 0 {
            let saves = Address::at(Register::RBP, -(self.state.frame.saved_bytes() as i32));
            self.emit2(x86::LEA, Register::RSP.whole(), saves.item());
        }
        for register in (0..16).rev().map(Register).filter(|register| saved & register.bit() != 0) {
            self.emit1(x86::POP, register.whole());
        }
        match size {
            Some(_) if saved == 0 => self.emit(x86::LEAVE, &[]),
            Some(_) => self.emit1(x86::POP, Register::RBP.whole()),
            None => {}
        }
        self.emit(x86::RET, &[]);
    }
}
