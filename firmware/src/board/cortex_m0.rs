//! What any Cortex-M0 board needs: an inbox for its handlers, a safe way to call a user's routine, and recovery.
//!
//! A routine runs on the process stack, so the handlers work whatever it does to `sp`. Since it may have overwritten any
//! RAM, the way back from a fault is a reset.

use core::arch::naked_asm;
use core::mem::MaybeUninit;
use core::sync::atomic::Ordering::{Relaxed, SeqCst};
use core::sync::atomic::{AtomicBool, AtomicU8, compiler_fence};

use bas_firmware::{Board, Stop, report_stop};
use cortex_m::peripheral::SCB;
use cortex_m::register::psp;
use cortex_m_rt::{STACK_PAINT_VALUE, entry, exception};
#[cfg(feature = "log")]
use defmt_semihosting as _;
use embedded_io::{ErrorKind, ErrorType, Read, ReadReady, Write};

use super::chosen;

// From `layout.x`.
unsafe extern "C" {
    static _stack_end: u32;
    static _stack_start: u32;
    static mut _lent_start: MaybeUninit<u8>;
    static mut _lent_end: MaybeUninit<u8>;
}

/// Holds what a sender has under way when it is told to pause.
const INBOX_SIZE: u8 = if cfg!(feature = "small") { 16 } else { 128 };

/// What the handlers have for the main code. Each counter has one writer, since this CPU cannot add atomically. There
/// is one core, so only the compiler could reorder the accesses.
#[repr(C)]
pub struct Inbox {
    delivered: AtomicU8,
    taken: AtomicU8,
    lost: AtomicBool,
    ticked: AtomicBool,
    bytes: [AtomicU8; INBOX_SIZE as usize],
}

pub static INBOX: Inbox = Inbox {
    delivered: AtomicU8::new(0),
    taken: AtomicU8::new(0),
    lost: AtomicBool::new(false),
    ticked: AtomicBool::new(false),
    bytes: [const { AtomicU8::new(0) }; _],
};

impl Inbox {
    fn waiting(&self) -> u8 {
        self.delivered.load(Relaxed).wrapping_sub(self.taken.load(Relaxed))
    }

    fn place(&self, count: u8) -> &AtomicU8 {
        &self.bytes[usize::from(count % INBOX_SIZE)]
    }

    /// While a routine runs there is always room, so that a Ctrl-C gets through.
    pub fn has_room(&self) -> bool {
        self.waiting() < INBOX_SIZE || (psp::read() != 0 && self.ticked.load(Relaxed))
    }

    /// Ctrl-C, or the zero that starts a frame, stops a running routine.
    pub fn deliver(&self, byte: u8) {
        if matches!(byte, 0 | 3) && psp::read() != 0 {
            stop(Stop::Asked);
        }
        if self.waiting() >= INBOX_SIZE {
            return self.note_loss();
        }
        let count = self.delivered.load(Relaxed);
        self.place(count).store(byte, Relaxed);
        self.delivered.store(count.wrapping_add(1), Relaxed);
    }

    pub fn note_loss(&self) {
        self.lost.store(true, Relaxed);
    }

    pub fn note_tick(&self) {
        self.ticked.store(true, Relaxed);
        chosen::listen();
    }

    fn take(&self) -> Option<Result<u8, ErrorKind>> {
        for (flag, kind) in [(&self.lost, ErrorKind::InvalidData), (&self.ticked, ErrorKind::TimedOut)] {
            if flag.load(Relaxed) {
                flag.store(false, Relaxed);
                return Some(Err(kind));
            }
        }
        let count = (self.waiting() > 0).then(|| self.taken.load(Relaxed))?;
        compiler_fence(SeqCst);
        let byte = self.place(count).load(Relaxed);
        compiler_fence(SeqCst);
        self.taken.store(count.wrapping_add(1), Relaxed);
        Some(Ok(byte))
    }
}

#[derive(Clone, Copy)]
struct CortexM0;

impl ErrorType for CortexM0 {
    type Error = ErrorKind;
}

impl Read for CortexM0 {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let Some(first) = buffer.first_mut() else { return Ok(0) };
        loop {
            if let Some(taken) = INBOX.take() {
                *first = taken?;
                return Ok(1);
            }
            chosen::listen();
            // A masked interrupt still ends the sleep, so none can slip in between the test and the sleep.
            cortex_m::interrupt::free(|_| {
                if INBOX.waiting() == 0 {
                    cortex_m::asm::wfi();
                }
            });
        }
    }
}

impl ReadReady for CortexM0 {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        Ok(INBOX.waiting() > 0)
    }
}

impl Write for CortexM0 {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        bytes.iter().copied().for_each(chosen::send);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

impl Board for CortexM0 {
    fn call(self, code: &mut [u8], stack: &mut [MaybeUninit<u8>], argument: u32) -> u32 {
        // SAFETY: none can be promised: running whatever was typed is the purpose. A fault ends in `stop`.
        unsafe { call(argument, code.as_mut_ptr() as usize | 1, stack.as_mut_ptr_range().end as usize & !7) }
    }

    fn stack(self) -> (usize, usize) {
        let (bottom, top) = (&raw const _stack_end, &raw const _stack_start);
        let mut lowest = bottom;
        // SAFETY: the words are in the stack, which the start-up code painted, and the scan ends below this frame.
        while lowest < top && unsafe { lowest.read_volatile() } == STACK_PAINT_VALUE {
            lowest = lowest.wrapping_add(1);
        }
        (top as usize - lowest as usize, top as usize - bottom as usize)
    }
}

/// Calls `routine` on the process stack, and trusts it to preserve no register. `psp` is 0 at all other times.
#[unsafe(naked)]
unsafe extern "C" fn call(argument: u32, routine: usize, stack: usize) -> u32 {
    naked_asm!(
        "push {{r3-r7, lr}}",
        "mov r4, r8; mov r5, r9; mov r6, r10; mov r7, r11; push {{r4-r7}}",
        "msr psp, r2; movs r2, #2; msr control, r2; isb",
        "blx r1",
        "movs r2, #0; msr control, r2; isb; msr psp, r2; cpsie i",
        "pop {{r4-r7}}; mov r8, r4; mov r9, r5; mov r10, r6; mov r11, r7",
        "pop {{r3-r7, pc}}",
    )
}

/// Reports why and where the routine stopped, and restarts.
fn stop(reason: Stop) -> ! {
    let frame = psp::read() as *const [u32; 8];
    let in_ram =
        (&raw const _stack_end).cast() <= frame && frame <= (&raw const _lent_end).cast::<[u32; 8]>().wrapping_sub(1);
    // SAFETY: the exception pushed eight words there, of which the seventh is the program counter.
    let address = in_ram.then(|| unsafe { (*frame)[6] });
    report_stop(CortexM0, reason, address);
    SCB::sys_reset()
}

#[exception(trampoline = false)]
unsafe fn HardFault() -> ! {
    stop(Stop::Fault)
}

#[exception]
unsafe fn DefaultHandler(_number: i16) -> ! {
    stop(Stop::Fault)
}

/// The linker keeps this only if something can panic, and a test looks for it.
#[panic_handler]
#[inline(never)]
fn panicked(_: &core::panic::PanicInfo<'_>) -> ! {
    stop(Stop::Fault)
}

#[entry]
fn main() -> ! {
    let (start, end) = (&raw mut _lent_start, &raw mut _lent_end);
    // SAFETY: the process stack is not in use, and the linker gives this memory to nothing else.
    let memory = unsafe {
        psp::write(0);
        core::slice::from_raw_parts_mut(start, end as usize - start as usize)
    };
    chosen::start();
    bas_firmware::serve(CortexM0, memory);
    SCB::sys_reset()
}
