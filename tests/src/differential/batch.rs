//! Assembles many independent lines at once, and says what became of each.

use bas_core::object::{Object, Record};
use bas_core::{Assembler, Cpu, Dialect, Error, Observer, Options, Placement};

use crate::Sandbox;

/// A line's bytes, or why it was refused.
pub type Verdict = Result<Vec<u8>, String>;

/// Runs `assemble` until no line is refused, each time without the lines that were. It gives the bytes of every line,
/// or the indexes of some faulty ones with their messages.
pub fn sift(
    lines: &[String],
    mut assemble: impl FnMut(&[&str]) -> Result<Vec<Vec<u8>>, Vec<(usize, String)>>,
) -> Vec<Verdict> {
    let mut verdicts: Vec<Verdict> = vec![Ok(Vec::new()); lines.len()];
    loop {
        let left: Vec<usize> = (0..lines.len()).filter(|&index| verdicts[index].is_ok()).collect();
        if left.is_empty() {
            return verdicts;
        }
        match assemble(&left.iter().map(|&index| lines[index].as_str()).collect::<Vec<_>>()) {
            Ok(all) => {
                assert_eq!(all.len(), left.len(), "every line must have bytes");
                left.into_iter().zip(all).for_each(|(index, bytes)| verdicts[index] = Ok(bytes));
                return verdicts;
            }
            Err(faults) => {
                assert!(!faults.is_empty(), "a failure must name a line");
                faults.into_iter().rev().for_each(|(at, message)| verdicts[left[at]] = Err(message));
            }
        }
    }
}

/// Cuts `code` into pieces of the given lengths.
fn cut(mut code: &[u8], lengths: impl IntoIterator<Item = usize>) -> Vec<Vec<u8>> {
    lengths.into_iter().map(|length| code.split_off(..length).expect("as many bytes as listed").to_vec()).collect()
}

struct Listener {
    lengths: Vec<usize>,
    faults: Vec<(usize, String)>,
}

impl Observer for Listener {
    fn report(&mut self, error: &Error, _: &[u8]) {
        if !error.fault.is_warning() {
            self.faults.push((error.span.line as usize - 1, format!("{:?}", error.fault)));
        }
    }

    fn placed(&mut self, placement: Placement) {
        self.lengths[placement.span.line as usize - 1] += placement.length as usize;
    }
}

/// What the core makes of each line of BAS.
pub fn ours(cpu: Cpu, lines: &[String]) -> Vec<Verdict> {
    let mut options = Options::new(Dialect::Bas);
    (options.cpu, options.listing) = (Some(cpu), true);
    let mut memory = Box::new_uninit_slice(1 << 20);
    let mut assemble = |lines: &[&str]| {
        let (mut object, mut listener) = (Vec::new(), Listener { lengths: vec![0; lines.len()], faults: Vec::new() });
        let mut assembler = Assembler::new(&options, &mut memory, &mut object, &mut listener);
        assembler.feed(&mut lines.join("\n").as_bytes());
        assembler.end();
        let finished = assembler.finish();
        drop(assembler);
        finished.map_err(|_| listener.faults)?;
        let records = Object::open(&object).expect("a sound object").records().flatten();
        let data = records.filter_map(|record| if let Record::Data(bytes) = record { Some(bytes.0) } else { None });
        Ok(cut(&data.collect::<Vec<_>>().concat(), listener.lengths))
    };
    // Small batches fit the address space of an 8-bit CPU.
    lines.chunks(8192).flat_map(|lines| sift(lines, &mut assemble)).collect()
}

/// GNU as for one target.
pub struct Gnu<'a> {
    /// What comes before `as` and `objcopy` in the names of its programs.
    pub prefix: &'a str,
    /// Blank-separated options.
    pub options: &'a str,
    /// Directives for the top of the file, a line each.
    pub prelude: &'a str,
}

impl Gnu<'_> {
    /// What it makes of each line. Warnings are ignored, unless the options make them errors.
    pub fn assemble(&self, lines: &[String]) -> Vec<Verdict> {
        let Self { prefix, options, prelude } = self;
        let (sandbox, skipped) = (Sandbox::new("bas"), prelude.lines().count() + 1);
        sift(lines, |lines| {
            let mut source: String = prelude.lines().map(|line| format!("{line}\n")).collect();
            source.extend(lines.iter().enumerate().map(|(n, line)| format!(".Lat{n}: {line}\n")));
            source += &format!(".Lat{}:\n .data\n", lines.len());
            source.extend((0..lines.len()).map(|n| format!(" .byte .Lat{}-.Lat{n}\n", n + 1)));
            let outcome = sandbox.write("peer.s", source).run(&format!("{prefix}as {options} peer.s -o peer.o"));
            if outcome.status != Some(0) {
                let fatal = |text: &str| text.starts_with(" Error") || options.contains("--fatal-warnings");
                let faults = outcome.stderr.lines().filter_map(|line| {
                    let (number, message) = line.strip_prefix("peer.s:")?.split_once(':')?;
                    let at = number.parse::<usize>().ok()?.checked_sub(skipped).filter(|&at| at < lines.len())?;
                    fatal(message).then(|| (at, message.trim().to_owned()))
                });
                let faults: Vec<_> = faults.collect();
                assert!(!faults.is_empty(), "{}", outcome.stderr);
                return Err(faults);
            }
            let [code, lengths] = [".text", ".data"].map(|section| {
                sandbox.run(&format!("{prefix}objcopy -O binary -j {section} peer.o peer.bin")).ok();
                sandbox.read("peer.bin")
            });
            Ok(cut(&code, lengths.into_iter().take(lines.len()).map(usize::from)))
        })
    }
}
