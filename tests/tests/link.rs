//! Properties of the linker: it survives any object, and a partial link changes nothing.

use bas_core::link::{Error, Layout, Linker};
use bas_core::object::*;
use bas_core::{Cpu, Dialect, Int};
use bas_tests::direct;
use bas_tests::property::{below, pick, seeded};
use quickcheck::Gen;

/// An object with a right checksum, whatever is in it.
fn seal(body: &[u8]) -> Vec<u8> {
    let mut bytes = [&MAGIC[..], &[VERSION], body].concat();
    let step = |sum: u32, _| sum >> 1 ^ (0xEDB8_8320 * (sum & 1));
    bytes.extend((!bytes.iter().fold(!0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte), step))).to_le_bytes());
    bytes
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Goal {
    Image,
    Tab,
    Dec,
}

/// The contents or the object, or else the first fault.
fn link(objects: &[Vec<u8>], goal: Goal, memory: usize) -> Result<Vec<u8>, String> {
    let mut memory = Box::new_uninit_slice(memory);
    let mut linker = Linker::new(&mut memory);
    for bytes in objects {
        let object = Object::open(bytes).map_err(|damage| format!("{damage:?}"))?;
        linker.add(b"module", object).map_err(|error| format!("{:?}", error.fault))?;
    }
    let (mut first, mut output, mut layout) = (None, Vec::new(), Layout::default());
    (layout.base, layout.floating) = (0x1000, goal == Goal::Dec);
    let report = &mut |error: Error<'_>| _ = first.get_or_insert(format!("{:?}", error.fault));
    let done = linker.resolve(goal == Goal::Tab, report).and_then(|()| {
        if goal != Goal::Tab {
            linker.lay_out(&layout, report)?;
        }
        // Contents that are too short are one more thing to refuse.
        let mut contents = vec![0; linker.contents_size().min(1 << 16) as usize];
        match goal {
            Goal::Image => linker.write(&mut contents, &mut |_| false, report).map(|()| output = contents),
            Goal::Tab => linker.write_tab(&mut contents, &mut output, report),
            Goal::Dec => linker.write_dec(&mut contents, &mut output, report),
        }
    });
    assert_eq!(done.is_err(), first.is_some(), "a failure and its report go together");
    first.map_or(Ok(output), Err)
}

/// Links in every way. An object that the linker writes must be one that it reads.
fn survive(objects: &[Vec<u8>]) -> bool {
    for goal in [Goal::Tab, Goal::Dec] {
        if let Ok(object) = link(objects, goal, 1 << 16) {
            assert_ne!(link(&[object], Goal::Tab, 1 << 16), Err("Corrupt".into()), "{goal:?} of {objects:x?}");
        }
    }
    link(objects, Goal::Image, 1 << 16).is_ok()
}

/// Modules that refer to one another in every way that a relocation can. Each piece has the same alignment, since
/// merging raises that of the first to that of the whole.
fn modules(random: &mut Gen, count: u64) -> Vec<Vec<u8>> {
    let module = |own: u64| {
        let other = (own + 1 + below(random, count - 1)) % count;
        let mut source =
            format!(".import; :l{other}; !c{other}\n.const c{own} ${}\n.export :l{own}; !c{own}\n", own + 1);
        for label in [format!("l{own}"), "x".into(), "y".into()] {
            let section = pick(random, &["\"a\"", "\"b\"; type ro", "\"c\"; type rw"]);
            source += &format!(".section {section}\n:{label} .b $1\n");
            for _ in 0..below(random, 6) {
                let statements = [
                    "call @l#",
                    "jne :x",
                    "mov.d [@l#], $1",
                    "lea rax, [:y+^c#]",
                    ".b8 %.+@l#-$3",
                    ".b4 @l#-:x",
                    ".b4 :y-:x",
                    ".b %.+@l#[11-4]",
                    ".b $100/^c#",
                    ".b2 $1<^c#",
                    ".b4 :x+:y",
                    ".b4 %.",
                    ".skip $300",
                    ".b ^c#[1-1]",
                ];
                source += &(pick(random, &statements).replace('#', &other.to_string()) + "\n");
            }
        }
        let run = direct::Run { memory: 1 << 16, ..direct::Run::new(Dialect::Bas, Some(Cpu::X86_64)) };
        run.assemble(&source).unwrap_or_else(|errors| panic!("{source}{errors:?}"))
    };
    (0..count).map(module).collect()
}

#[test]
fn linking_in_steps_gives_the_same_bytes() {
    let random = &mut seeded(1);
    for _ in 0..60 {
        let objects = modules(random, 4);
        let (head, tail) = objects.split_at(1 + below(random, 3) as usize);
        let parts = [head, tail].map(|part| link(part, Goal::Tab, 1 << 16).unwrap());
        assert_eq!(link(&parts, Goal::Image, 1 << 16).unwrap(), link(&objects, Goal::Image, 1 << 16).unwrap());
    }
}

#[test]
fn any_memory_gives_the_same_bytes_or_is_reported_full() {
    let objects = modules(&mut seeded(1), 4);
    let expected = link(&objects, Goal::Image, 1 << 20).unwrap();
    let results: Vec<_> = (0..30_000).step_by(97).map(|memory| link(&objects, Goal::Image, memory)).collect();
    for result in &results {
        assert!(
            result.as_ref().map_or_else(|fault| fault.starts_with("Full"), |bytes| *bytes == expected),
            "{result:?}"
        );
    }
    assert!(results[0].is_err() && results[results.len() - 1].is_ok());
}

#[test]
fn an_overlap_is_found_in_any_order() {
    let (random, mut overlapping) = (&mut seeded(1), 0);
    for _ in 0..300 {
        let spans: Vec<_> = (0..below(random, 12)).map(|_| (below(random, 200), below(random, 12))).collect();
        let section = |(number, (start, size))| format!("ram \"s{number}\" {start}\n byte x {size}\n");
        let source: String = spans.iter().copied().enumerate().map(section).collect();
        let run = direct::Run { memory: 1 << 16, ..direct::Run::new(Dialect::Retronym, Some(Cpu::Z80)) };
        let users = |address| spans.iter().filter(|&&(start, size)| (start..start + size).contains(&address)).count();
        let overlaps = (0..212).any(|address| users(address) > 1);
        let linked = link(&[run.assemble(&source).unwrap()], Goal::Image, 1 << 16);
        assert_eq!(linked.is_err_and(|fault| fault.starts_with("Overlap")), overlaps, "{source}");
        overlapping += u32::from(overlaps);
    }
    assert!((50..250).contains(&overlapping));
}

#[test]
fn every_cut_and_every_flipped_bit_is_refused() {
    let object = modules(&mut seeded(1), 2).remove(0);
    for at in 0..object.len() {
        assert_eq!(Object::open(&object[..at]).err(), Some(Damage::Cut));
        for bit in 0..8 {
            let mut flipped = object.clone();
            flipped[at] ^= 1 << bit;
            assert!(Object::open(&flipped).is_err());
        }
    }
}

#[test]
fn damage_behind_a_right_checksum_gives_a_result_or_an_error() {
    let (random, mut linked) = (&mut seeded(1), 0);
    for _ in 0..10 {
        let sound = modules(random, 2);
        for _ in 0..100 {
            let mut body = sound[0][MAGIC.len() + 1..sound[0].len() - 4].to_vec();
            for _ in 0..=below(random, 2) {
                let (at, any) = (below(random, body.len() as u64) as usize, below(random, 256) as u8);
                body[at] = pick(random, &[0, 1, 2, 3, 0x40, 0x7F, 0xFF, any]);
            }
            linked += u32::from(survive(&[seal(&body), sound[1].clone()]));
        }
    }
    assert!((50..950).contains(&linked), "{linked} of 1000 linked, so the damage is of no use");
}

/// A record whose numbers lean to the edges.
fn record(random: &mut Gen) -> Record<'static> {
    let number = |random: &mut Gen| pick(random, &[0, 0, 0, 1, 1, 2, 8, 31, 1 << 31, u32::MAX]);
    let small = |random: &mut Gen| pick(random, &[0, 0, 0, 1, 2, 8, 32, 33, 64, 65, 255]);
    let int = |random: &mut Gen| Int::new(pick(random, &[0, 1, -1, 64, u64::MAX.into(), -(1 << 64)])).unwrap();
    let run = |random: &mut Gen| Run { lsb: small(random), width: small(random) };
    let base = |random: &mut Gen| pick(random, &[Base::None, Base::Section(0), Base::Section(1), Base::Import(0)]);
    let (name, bytes) = (Bytes(pick(random, &[&b"a"[..], b"b"])), Bytes(pick(random, &[&b""[..], &[0xFF; 20]])));
    let (section, offset, linkage) =
        (number(random), number(random), pick(random, &[Linkage::Label, Linkage::Constant]));
    match below(random, 16) {
        0 | 1 => {
            let kind = pick(random, &[SectionKind::Vs, SectionKind::Vs, SectionKind::Ro, SectionKind::Wr]);
            let address = pick(random, &[None, None, Some(0), Some(0x1_4000), Some(u64::MAX - 19)]);
            Record::Section { name: pick(random, &[Some(name), None]), kind, align: small(random), address }
        }
        2 => Record::Resume(section),
        3 => Record::Data(bytes),
        4 => Record::Skip(offset),
        5 => Record::Fill { times: offset, pattern: bytes },
        6 => Record::Align(small(random)),
        7 => Record::Patch { section, offset, bits: bytes },
        8 => Record::Import(Import { linkage, name, module: None, abi: None }),
        9 => Record::Export { linkage, name, section: pick(random, &[None, Some(section)]), value: int(random) },
        10 => Record::Label { name, section, offset },
        _ => {
            use {Op::*, Origin::*, Packing::*};
            let packings = [Plain, Inverted, UpDown, ArmImmediate, ArmAddress, ThumbCall, Bitmask32, Bitmask64];
            let field = Field {
                at: small(random),
                low: run(random),
                high: run(random),
                scale: small(random),
                range: pick(random, &[Range::Unsigned, Range::Signed, Range::Either]),
                packing: pick(random, &packings),
                origin: pick(random, &[Value, Distance, Word, Page]),
                bias: number(random) as u16,
            };
            let expr = Expr {
                left: base(random),
                number: int(random),
                op: pick(random, &[Add, Subtract, Multiply, Divide, ShiftLeft, ShiftRight, ShiftRightSigned, Xor]),
                right: base(random),
                here: pick(random, &[0, 1, -1, i8::MAX, i8::MIN]),
                slice: Some(run(random)).filter(|_| pick(random, &[false, true])),
            };
            Record::Relocation(Relocation { section: 0, offset: offset % 4, field, expr })
        }
    }
}

#[test]
fn any_records_give_a_result_or_an_error() {
    let (random, mut linked) = (&mut seeded(1), 0);
    for _ in 0..5000 {
        let (name, linkage) = (Bytes(b"a"), Linkage::Constant);
        let mut records = vec![
            Record::Triple { cpu: pick(random, Cpu::ALL), os: None, abi: None },
            Record::Import(Import { linkage, name, module: None, abi: None }),
            Record::Export { linkage, name, section: None, value: pick(random, &[0, -1, 64, i64::MIN]).into() },
            Record::Section { name: Some(name), kind: SectionKind::Vs, align: 0, address: None },
            Record::Data(Bytes(&[0; 40])),
        ];
        records.extend((0..=below(random, 3)).map(|_| record(random)).chain([Record::End]));
        let encoded = |record| postcard::to_slice(record, &mut [0; 128]).unwrap().to_vec();
        linked += u32::from(survive(&[seal(&records.iter().flat_map(encoded).collect::<Vec<_>>())]));
    }
    assert!((250..4750).contains(&linked), "{linked} of 5000 linked, so the records are of no use");
}

#[test]
fn a_partial_link_keeps_no_field_that_runs_past_its_section() {
    let with = |field: Field| {
        let expr = Expr { left: Base::Section(0), ..Expr::default() };
        let mut body = Vec::new();
        for record in [
            Record::Triple { cpu: Cpu::Z80, os: None, abi: None },
            Record::Section { name: Some(Bytes(b"a")), kind: SectionKind::Vs, align: 0, address: None },
            Record::Skip(2),
            Record::Relocation(Relocation { section: 0, offset: 0, field, expr }),
            Record::End,
        ] {
            serialize(&record, |byte| body.push(byte));
        }
        link(&[seal(&body)], Goal::Tab, 1 << 16).map(drop)
    };
    let word = Field::new(Range::Either, 16);
    assert_eq!(with(word), Ok(()));
    for field in [Field::new(Range::Either, 17), Field { at: 1, ..word }, Field { packing: Packing::Bitmask64, ..word }]
    {
        assert_eq!(with(field), Err("Corrupt".into()), "{field:?}");
    }
}
