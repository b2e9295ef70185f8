//! Drives the core with no command around it.

use std::mem::MaybeUninit;

use bas_core::{Assembler, Cpu, Dialect, Error, Options};

/// One way to assemble a source.
#[derive(Clone, Copy, Debug)]
pub struct Run<'a> {
    /// The dialect and CPU.
    pub options: Options,
    /// How many bytes to lend.
    pub memory: usize,
    /// The sizes of the slices to feed, used in a cycle.
    pub chunks: &'a [usize],
    /// The files that the source may ask for.
    pub files: &'a [(&'a str, &'a [u8])],
}

impl Run<'_> {
    /// All at once, with plenty of memory.
    pub fn new(dialect: Dialect, cpu: Option<Cpu>) -> Self {
        let mut options = Options::new(dialect);
        options.cpu = cpu;
        Self { options, memory: 16 << 20, chunks: &[usize::MAX], files: &[] }
    }

    /// The object, or the errors and warnings.
    pub fn assemble(&self, source: impl AsRef<[u8]>) -> Result<Vec<u8>, Vec<Error>> {
        let (mut object, mut errors) = (Vec::new(), Vec::new());
        let mut observer = |error: &Error, _: &[u8]| errors.push(*error);
        let mut memory: Box<[MaybeUninit<u8>]> = Box::new_uninit_slice(self.memory);
        let mut assembler = Assembler::new(&self.options, &mut memory, &mut object, &mut observer);
        self.feed(&mut assembler, source.as_ref());
        let finished = assembler.finish();
        drop(assembler);
        finished.map(|()| object).map_err(|_| errors)
    }

    fn feed(&self, assembler: &mut Assembler<'_>, mut text: &[u8]) {
        let find = |name: &[u8]| self.files.iter().position(|(file, _)| file.as_bytes() == name);
        for &size in self.chunks.iter().cycle() {
            if text.is_empty() {
                break;
            }
            let mut chunk;
            (chunk, text) = text.split_at(size.clamp(1, text.len()));
            while let Some(file) = assembler.feed(&mut chunk).map(|request| find(request.name)) {
                self.serve(assembler, file);
            }
        }
        while let Some(file) = assembler.end().map(|request| find(request.name)) {
            self.serve(assembler, file);
        }
    }

    fn serve(&self, assembler: &mut Assembler<'_>, file: Option<usize>) {
        let Some(index) = file else { return assembler.decline() };
        assembler.open(index as u16 + 1);
        self.feed(assembler, self.files[index].1);
    }
}
