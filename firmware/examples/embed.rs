//! Embeds `bas-core`: assembles Thumb from text in pieces, with no allocator. Only `main` differs on a microcontroller.

#![cfg_attr(target_os = "none", no_std, no_main)]

use core::mem::MaybeUninit;

use bas_core::{Assembler, Cpu, Dialect, Error, Options};

/// Writes the object of a source into `object`, and gives its length or the first error.
fn assemble(pieces: &[&[u8]], object: &mut [u8]) -> Result<usize, Option<Error>> {
    let mut options = Options::new(Dialect::Bas);
    options.cpu = Some(Cpu::Thumb);
    // Entries are larger on a workstation.
    let mut memory = [MaybeUninit::uninit(); if cfg!(target_os = "none") { 2048 } else { 8192 }];
    let (size, mut output, mut first) = (object.len(), object, None);
    let mut observer = |error: &Error, _subject: &[u8]| first = first.or(Some(*error));

    let mut assembler = Assembler::new(&options, &mut memory, &mut output, &mut observer);
    for mut piece in pieces.iter().copied() {
        // A request is for a file to include, and there are none here.
        while assembler.feed(&mut piece).is_some() {
            assembler.decline();
        }
    }
    while assembler.end().is_some() {
        assembler.decline();
    }
    let finished = assembler.finish();
    drop(assembler);
    finished.map(|()| size - output.len()).map_err(|_| first)
}

const SOURCE: &[&[u8]] = &[b".attr type vs\nmovs r0, $4", b"2\nbx lr\n"];

#[cfg(not(target_os = "none"))]
fn main() -> Result<(), Option<Error>> {
    let mut object = [0; 64];
    assemble(SOURCE, &mut object).map(|length| println!("{:02x?}", &object[..length]))
}

#[cfg(target_os = "none")]
#[cortex_m_rt::entry]
fn main() -> ! {
    use nrf51_pac as _;

    core::hint::black_box(assemble(SOURCE, &mut [0; 64]).is_ok());
    loop {
        cortex_m::asm::wfi();
    }
}

#[cfg(target_os = "none")]
#[panic_handler]
fn panicked(_: &core::panic::PanicInfo<'_>) -> ! {
    cortex_m::asm::udf()
}

#[test]
fn it_assembles_or_says_where_it_cannot() {
    let mut object = [0; 64];
    let length = assemble(SOURCE, &mut object).expect("an object");
    assert!(object[..length].windows(4).any(|code| code == [42, 0x20, 0x70, 0x47]));
    assert_eq!(assemble(&[b"nop\n  oops\n"], &mut object).map_err(|error| error.map(|it| it.span.line)), Err(Some(2)));
}
