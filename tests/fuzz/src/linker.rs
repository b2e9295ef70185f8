//! The linker. An input is a byte of [`Layout`] choices, then objects one after another, whose checksums are repaired.

use bas_core::Failed;
use bas_core::link::{Error, Fault, Layout, Linker};
use bas_core::object::{MAGIC, Object};

use crate::object::{read, repair};

/// Larger programs are laid out but not written, which would take too long.
const MOST_BYTES: u64 = 1 << 17;

const MODULES: [&[u8]; 4] = [b"main", b"a", b"b", b"main"];

/// What a link makes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Product {
    Image,
    Tab,
    Dec,
}

/// Objects link or are refused with a reason, and an object that comes out is sound.
pub fn check(input: &[u8]) {
    let Some((&choices, mut rest @ [_, ..])) = input.split_first() else { return };
    let mut objects = Vec::new();
    while !rest.is_empty() && objects.len() < MODULES.len() {
        let next = rest.windows(MAGIC.len()).skip(1).position(|bytes| bytes == MAGIC);
        let (object, after) = rest.split_at(next.map_or(rest.len(), |at| at + 1));
        objects.push(repair(object));
        rest = after;
    }
    let chosen = |bit: u8| choices >> bit & 1 == 1;
    let mut layout = Layout::default();
    layout.base = [0, 0x801, 0xFFFF_FF00, u64::MAX - 0xFF][usize::from(choices & 3)];
    layout.ram = chosen(2).then_some(0xC000);
    layout.page = if chosen(3) { 0x1000 } else { 0 };
    (layout.grouped, layout.floating) = (chosen(4), chosen(5));
    link(&objects, &layout, Product::Image).ok();
    for product in [Product::Tab, Product::Dec] {
        if let Ok(object) = link(&objects, &layout, product) {
            assert_sound(object);
        }
    }
}

/// An object that was just written can be read, and the linker does not call it corrupt.
pub fn assert_sound(object: Vec<u8>) {
    read(&object).expect("a sound object");
    let objects = [object];
    for product in [Product::Image, Product::Tab] {
        assert_ne!(link(&objects, &Layout::default(), product), Err(Refused::Corrupt));
    }
}

#[derive(Debug, PartialEq, Eq)]
enum Refused {
    Corrupt,
    Otherwise,
}

fn link(objects: &[Vec<u8>], layout: &Layout, product: Product) -> Result<Vec<u8>, Refused> {
    let mut memory = Box::new_uninit_slice(1 << 16);
    let (mut linker, mut errors) = (Linker::new(&mut memory), Vec::new());
    let report = &mut |error| errors.push(error);
    let mut steps = || {
        for (name, bytes) in MODULES.into_iter().zip(objects) {
            let object = Object::open(bytes).expect("a right checksum");
            linker.add(name, object).map_err(&mut *report).map_err(|()| Failed)?;
        }
        linker.resolve(product == Product::Tab, report)?;
        if product != Product::Tab {
            linker.lay_out(layout, report)?;
        }
        linker.symbols().for_each(drop);
        let (mut contents, mut object) = (vec![0; linker.contents_size().min(MOST_BYTES) as usize], Vec::new());
        match product {
            Product::Image => linker.write(&mut contents, &mut |_| false, report).map(|()| contents),
            Product::Tab => linker.write_tab(&mut contents, &mut object, report).map(|()| object),
            Product::Dec => linker.write_dec(&mut contents, &mut object, report).map(|()| object),
        }
    };
    let result = steps();
    assert_eq!(result.is_ok(), errors.is_empty(), "a link fails exactly when it reports an error");
    assert!(errors.iter().all(|error| error.object < objects.len().max(1)), "an error blames no object");
    let corrupt = errors.iter().any(|error: &Error<'_>| matches!(error.fault, Fault::Corrupt));
    result.map_err(|Failed| if corrupt { Refused::Corrupt } else { Refused::Otherwise })
}
