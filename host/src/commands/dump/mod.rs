//! `bas dump`: what an object holds, as text or as JSON.

mod contents;

use std::io::{self, Write};

use self::contents::{Contents, Data, Import, Relocation, Section, Symbol};
use crate::cli::{Dump, LayoutOptions};
use crate::diagnostic::Result;
use crate::link;
use crate::module::Module;
use crate::output::Output;
use crate::source::Source;
use crate::text::{hex, printable};

pub fn dump(call: &Dump) -> Result {
    let modules = [Module::read(&Source::named(&call.object)?)?];
    // The linker refuses an object whose records make no sense.
    link::link(&modules, &LayoutOptions::default(), true, |_| Ok(()))?;
    let contents = Contents::new(modules[0].object());
    Output::print(|out| {
        if !call.json {
            return contents.write(out);
        }
        serde_json::to_writer_pretty(&mut *out, &contents)?;
        writeln!(out)
    })
}

impl Contents {
    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut line = |text: String| writeln!(out, "{}", printable(text));
        let part = |word: &str, text: &Option<String>| text.as_ref().map_or(String::new(), |it| format!("{word}{it}"));
        let (os, abi) = (part(", os ", &self.os), part(", abi ", &self.abi));
        line(format!("{} version {} for {}{os}{abi}", self.kind, self.version, self.cpu))?;
        for (number, Section { name, r#type, align, address, size, data }) in (0..).zip(&self.sections) {
            let name = name.as_ref().map_or(String::new(), |_| format!(" {}", self.section_name(number)));
            let at = address.map_or(String::new(), |address| format!(", at {address:#x}"));
            line(format!("section{name}: type {type}, align {align}, {size} bytes{at}"))?;
            for Data { offset, bytes, times } in data {
                for (offset, row) in (*offset..).step_by(16).zip(bytes.chunks(16)) {
                    line(format!("  {offset:06x}  {}", hex(row, " ")))?;
                }
                if *times != 1 {
                    line(format!("  {:6}  {times} times in all", ""))?;
                }
            }
        }
        for Import { name, kind, module, abi } in &self.imports {
            line(format!("import {kind} {name}{}{}", part(" from ", module), part(", abi ", abi)))?;
        }
        for (word, symbols) in [("export ", &self.exports), ("", &self.labels)] {
            for Symbol { name, kind, section, value } in symbols {
                let section = section.map_or(String::new(), |number| self.section_name(number) + "+");
                line(format!("{word}{kind} {name} = {section}{value}"))?;
            }
        }
        for Relocation { section, offset, value, field } in &self.relocations {
            line(format!("relocation at {}+{offset}: {value}, as {field}", self.section_name(*section)))?;
        }
        self.signatures.iter().try_for_each(|it| line(format!("signature of {}: {}", it.name, hex(&it.bytes, " "))))
    }
}
