//! The parsers. An input is a digit that picks the CPU and any padding, a source, and after a form feed the one
//! file that it can use.

use std::hash::{DefaultHasher, Hash, Hasher};

use bas_core::object::MAGIC;
use bas_core::{Assembler, Cpu, Dialect, Error, Fault, Options, Wanted};

use crate::{linker, object};

/// As much as the host lends at least, and about as little as a board has.
const MEMORIES: [usize; 2] = [4 << 20, 12 << 10];

/// The fast paths take only lines that have this much text after them.
const PADDING: [u8; 320] = {
    let mut blanks = [b' '; _];
    blanks[0] = b'\n';
    blanks
};

/// A file that includes itself would otherwise be read for ever.
const MOST_REQUESTS: u16 = 20;

#[derive(Debug, PartialEq, Eq)]
struct Outcome {
    object: Option<Vec<u8>>,
    /// With their subjects.
    errors: Vec<(Error, Vec<u8>)>,
}

/// Text gives the same object and errors however it is cut up and whatever memory is enough, and the object is sound.
pub fn check(dialect: Dialect, input: &[u8]) {
    let Some((&digit, text)) = input.split_first() else { return };
    let mut parts = text.splitn(2, |&byte| byte == b'\x0C');
    let (source, file) = (parts.next().unwrap_or_default(), parts.next());
    let source = &[source, if digit & 0x40 == 0 { &PADDING } else { &[] }].concat();
    let mut options = Options::new(dialect);
    options.cpu = dialect.cpu().or(Cpu::ALL.get(usize::from(digit % 8)).copied());
    let plain = Run { options, memory: MEMORIES[0], chunk: usize::MAX, file: None, unit: None };
    let unit = file.filter(|_| dialect == Dialect::Gold).and_then(|file| match file.starts_with(&MAGIC) {
        true => Some(object::repair(file)),
        false => plain.assemble(file).object,
    });
    let whole = Run { file, unit: unit.as_deref(), ..plain };
    let expected = whole.assemble(source);

    let mut hasher = DefaultHasher::new();
    input.hash(&mut hasher);
    let dice = hasher.finish() as usize;
    let mut other = Run { memory: MEMORIES[dice % 2], chunk: [1, 2, 3, 7, 16, 46, 61, 192][dice / 2 % 8], ..whole };
    other.options.listing = dice / 16 % 2 == 1;
    let outcome = other.assemble(source);
    let is_full = |outcome: &Outcome| outcome.errors.iter().any(|(error, _)| matches!(error.fault, Fault::Full(_)));
    if !is_full(&outcome) && !is_full(&expected) {
        assert_eq!(outcome, expected, "in chunks of {} with {} bytes lent", other.chunk, other.memory);
    }
    if let Some(object) = expected.object {
        linker::assert_sound(object);
    }
}

/// One way to assemble.
#[derive(Clone, Copy)]
struct Run<'a> {
    options: Options,
    memory: usize,
    chunk: usize,
    file: Option<&'a [u8]>,
    /// The object of `file`.
    unit: Option<&'a [u8]>,
}

impl Run<'_> {
    fn assemble(&self, source: &[u8]) -> Outcome {
        let (mut object, mut errors) = (Vec::new(), Vec::new());
        let mut observer = |error: &Error, subject: &[u8]| errors.push((*error, subject.to_vec()));
        let mut memory = Box::new_uninit_slice(self.memory);
        let mut assembler = Assembler::new(&self.options, &mut memory, &mut object, &mut observer);
        assembler.define(b"given", 0x20u64.into());
        self.feed(&mut assembler, source, &mut 0);
        let finished = assembler.finish().is_ok();
        drop(assembler);
        let faultless = errors.iter().all(|(error, _)| error.fault.is_warning());
        assert_eq!(finished, faultless, "a run fails exactly when it reports an error");
        Outcome { object: finished.then_some(object), errors }
    }

    fn feed(&self, assembler: &mut Assembler<'_>, text: &[u8], requests: &mut u16) {
        for mut chunk in text.chunks(self.chunk) {
            while let Some(wanted) = assembler.feed(&mut chunk).map(|request| request.wanted) {
                self.serve(assembler, wanted, requests);
            }
        }
        while let Some(wanted) = assembler.end().map(|request| request.wanted) {
            self.serve(assembler, wanted, requests);
        }
    }

    fn serve(&self, assembler: &mut Assembler<'_>, wanted: Wanted, requests: &mut u16) {
        let file = if wanted == Wanted::Unit { self.unit } else { self.file };
        let Some(file) = file.filter(|_| *requests < MOST_REQUESTS) else { return assembler.decline() };
        *requests += 1;
        assembler.open(*requests);
        self.feed(assembler, file, requests);
    }
}
