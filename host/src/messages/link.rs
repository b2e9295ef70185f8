//! The words for damaged objects and for the faults of a link.

use std::path::Path;

use bas_core::error::{Filling, Misfit};
use bas_core::link::{Error, Fault, Linker, Section, Symbol};
use bas_core::object::{Damage, Import, Linkage, Origin, VERSION};

use super::{Wording, habits};
use crate::link::address;
use crate::link::finder::Finder;
use crate::module::Module;
use crate::text::{printable, shown};

pub fn damage(path: &Path, damage: Damage) -> Wording {
    let (file, again) = (shown(path), "assemble its source again");
    match damage {
        Damage::NotAnObject => Wording::new(format!("`{file}` is not a TAB or DEC object"))
            .fix(habits::file(path).unwrap_or("`bas asm` makes objects, and `bas build` takes sources as well")),
        Damage::Newer(version) => Wording::new(format!("`{file}` is in the newer object format version {version}"))
            .fix(format!("this bas reads version {VERSION}: update it, or {again}")),
        Damage::Cut => Wording::new(format!("`{file}` is cut short")).fix(again),
        _ => Wording::new(format!("`{file}` is corrupt: its checksum or its records are wrong")).fix(again),
    }
}

/// With `search`, it takes the time to look through every symbol for a fix.
pub fn word<'a>(
    error: &Error<'a>,
    modules: &[Module],
    linker: &Linker<'a>,
    finder: &Finder<'_>,
    search: bool,
) -> Wording {
    let module = &modules[error.object];
    let file_of = |object: usize| shown(&modules[object].path);
    let file = file_of(error.object);
    let named =
        |section: &Section<'_>| format!("section `{}` of `{}`", printable(section.name), file_of(section.object));
    let spanning = |section: &Section<'_>| {
        let last = address(section).saturating_add(u64::from(section.size) - 1);
        format!("{} ({:#x} to {last:#x})", named(section), address(section))
    };
    let is_open_constant = |import: &Import<'_>| {
        import.linkage == Linkage::Constant
            && linker.open_imports().any(|open| (open.linkage, open.name) == (import.linkage, import.name))
    };
    match error.fault {
        Fault::Corrupt => damage(&module.path, Damage::Corrupt),
        Fault::OtherCpu { cpu, earlier: (other, object) } => {
            Wording::new(format!("`{file}` is for {}, but `{}` is for {}", cpu.name(), file_of(object), other.name()))
                .fix("all the objects of a program have one architecture")
        }
        Fault::OtherOs { os, earlier: (other, object) } => {
            let (os, other, earlier) = (printable(os), printable(other), file_of(object));
            Wording::new(format!("`{file}` is for the operating system `{os}`, but `{earlier}` is for `{other}`"))
                .fix("give both the same `os`, or leave it out of one")
        }
        Fault::OtherKind(section, kind) => {
            let (before, kind) = (section.kind.name(), kind.name());
            Wording::new(format!("{} has type `{before}`, but `{file}` gives it type `{kind}`", named(&section)))
                .fix("sections of one name are merged: give them one type, or rename one")
        }
        Fault::TooLarge(section) => {
            Wording::new(format!("with `{file}`, section `{}` grows to 4 GiB or more", printable(section.name)))
        }
        Fault::Undefined(import) => undefined(&import, &file, modules, linker, search),
        Fault::Ambiguous(import, objects) => {
            let (name, [one, other]) = (printable(import.name.0), objects.map(file_of));
            Wording::new(format!("`{file}` imports `{name}`, which both `{one}` and `{other}` export"))
                .fix("rename one, or name the module with `.extern`")
        }
        Fault::Placed(section, other) => {
            Wording::new(format!("{} is at {:#x}, so it cannot go to {other:#x}", named(&section), address(&section)))
                .fix("give a section its address once: in the source, or with --place")
        }
        Fault::Misaligned(section) => misaligned(&section, address(&section)),
        Fault::NoRoom(section, room) => {
            let (start, size) = (address(&section), section.size);
            Wording::new(format!("{} runs past the end of the address space or of its bank", named(&section)))
                .fix(format!("it has {size} bytes, and from {start:#x} there is room for {room}"))
        }
        Fault::Overlap(first, second) => Wording::new(format!("{} overlaps {}", spanning(&second), spanning(&first)))
            .fix("move one of them, or make the earlier one shorter"),
        Fault::Misfit(relocation, misfit, value) => {
            unfit(&finder.describe(&relocation), misfit, value.map(|value| Filling { field: relocation.field, value }))
        }
        Fault::Inexpressible(relocation) if finder.imports(&relocation).any(is_open_constant) => {
            Wording::new(format!("this output has no relocation for {}", finder.describe(&relocation)))
                .fix("add the file that exports the constant to this link")
        }
        Fault::Inexpressible(relocation) => {
            Wording::new(format!("this output has no relocation for {}", finder.describe(&relocation))).fix(
                "reach it by a distance (a jump, a call, a label in brackets), or keep its whole address in writable \
                 data; a DEC needs --base for any address",
            )
        }
        Fault::DecKind(section) => {
            let cause = format!("{} has type `{}`, unlike those before it", named(&section), section.kind.name());
            Wording::new(cause).fix("a DEC is one section: either code and constants, or data")
        }
        Fault::Full(full) => {
            Wording::new(format!("`{file}` overfills the linker's table of {} entries", full.capacity))
        }
        _ => Wording::new("the linker cannot write its output"),
    }
}

pub fn noun(linkage: Linkage) -> &'static str {
    if linkage == Linkage::Label { "label" } else { "constant" }
}

fn undefined<'a>(import: &Import<'a>, file: &str, modules: &[Module], linker: &Linker<'a>, search: bool) -> Wording {
    let (name, wanted) = (printable(import.name.0), import.module.map(|module| module.0));
    let what = format!("`{file}` imports the {} `{name}`", noun(import.linkage));
    let wording = Wording::new(match wanted.map(printable) {
        Some(module) => format!("{what} from the module `{module}`, which does not export it"),
        None => format!("{what}, which nothing exports"),
    });
    let file_of = |object: usize| shown(&modules[object].path);
    if let Some(module) = wanted.filter(|&wanted| modules.iter().all(|module| module.name() != wanted)).map(printable) {
        return Wording::new(format!("{what} from the module `{module}`, which is not among the inputs"))
            .fix(format!("a module is named after its file: add `{module}.bas` or `{module}.tab`"));
    }
    let other = if import.linkage == Linkage::Label { Linkage::Constant } else { Linkage::Label };
    let exporters: Vec<_> = linker.exports(import.linkage, import.name.0).map(|export| export.object).collect();
    let in_module = exporters.iter().find(|&&object| wanted.is_none_or(|wanted| modules[object].name() == wanted));
    wording.fix(if let (Some(&object), Some(abi)) = (in_module, import.abi) {
        format!("`{}` exports it, but not for the ABI `{}`", file_of(object), printable(abi.0))
    } else if let Some(&object) = exporters.first() {
        format!("`{}` exports it", file_of(object))
    } else if let Some(export) = linker.exports(other, import.name.0).next() {
        format!("`{}` exports a {} of that name", file_of(export.object), noun(other))
    } else if !search {
        "check its spelling, and add the file that exports it to the command".into()
    } else if let Some(label) = linker.symbols().find(|symbol| symbol.name == import.name.0) {
        format!("`{}` has a label of that name: export it there", file_of(label.object))
    } else if let Some(near) = nearest(&name, exported(linker, import.linkage)) {
        format!("did you mean `{near}`?")
    } else {
        "add the file that exports it to the command".into()
    })
}

fn exported<'a>(linker: &Linker<'a>, linkage: Linkage) -> impl Iterator<Item = &'a [u8]> {
    linker.symbols().filter(move |symbol| symbol.export == Some(linkage)).map(|symbol| symbol.name)
}

fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a [u8]>) -> Option<&'a str> {
    super::nearest::among(name, candidates.flat_map(str::from_utf8))
}

fn unfit(reference: &str, misfit: Misfit, filling: Option<Filling>) -> Wording {
    match filling.filter(|_| misfit == Misfit::Range).map(|it| (it.field.origin, it.value.get(), it.limits())) {
        Some((Origin::Value | Origin::Address, value, (least, greatest))) => {
            Wording::new(format!("{reference} is out of range: its value is {value}"))
                .fix(format!("the field takes {least} to {greatest}"))
        }
        Some((_, distance, (least, greatest))) => {
            Wording::new(format!("{reference} is out of range: the distance is {distance} bytes"))
                .fix(format!("it reaches from {least} to {greatest}: move the target closer, or use a longer form"))
        }
        None => {
            let Wording { cause, fix } = super::misfit(misfit, filling);
            Wording { cause: format!("{reference} cannot be filled in: {cause}"), fix }
        }
    }
}

pub fn misaligned(section: &Section<'_>, address: u64) -> Wording {
    let (name, align) = (printable(section.name), 1u64 << section.align);
    Wording::new(format!("section `{name}` has an alignment of {align}, so it cannot start at {address:#x}"))
        .fix(format!("use a multiple of {align}, such as {:#x}", address & !(align - 1)))
}

pub fn no_section(name: &str, sections: &[Section<'_>]) -> Wording {
    let names = sections.iter().map(|section| section.name);
    let all = || names.clone().take(12).map(|name| format!("`{}`", printable(name))).collect::<Vec<_>>().join(", ");
    let fix = nearest(name, names.clone()).map(|near| format!("did you mean `{near}`?"));
    let fix = fix.or_else(|| (!sections.is_empty()).then(|| format!("the sections include {}", all())));
    Wording { cause: format!("--place names the section `{}`, which no input has", printable(name)), fix }
}

pub fn no_entry(name: &str, linker: &Linker<'_>) -> Wording {
    let fix = nearest(name, exported(linker, Linkage::Label)).map(|near| format!("did you mean `{near}`?"));
    Wording::new(format!("--entry names the label `{name}`, which nothing exports"))
        .fix(fix.unwrap_or_else(|| "export it from the file that defines it".into()))
}

pub fn missed_entry(label: &Symbol<'_>) -> Wording {
    let name = printable(label.name);
    Wording::new(format!("the program starts at its first code, and not at `{name}`")).fix(match label.export {
        Some(_) => format!("rename it `start`, or give --entry {name}"),
        None => "the entry point is the exported label `start`, as in `.export :start`".into(),
    })
}

pub fn two_entries(name: &str, modules: [&Module; 2]) -> Wording {
    let [one, other] = modules.map(|module| shown(&module.path));
    Wording::new(format!("both `{one}` and `{other}` export the entry point `{}`", printable(name)))
        .fix("rename one, or choose another label with --entry")
}

pub fn too_big(size: u64, most: u64, largest: &Section<'_>) -> Wording {
    let reason = if size > most { format!("the limit is {most}") } else { "there is not that much memory".into() };
    Wording::new(format!("the program would hold {size} bytes, and {reason}")).fix(reserve(largest))
}

pub fn too_empty(padding: u64, largest: &Section<'_>) -> Wording {
    let cause =
        format!("skips and alignment would fill about {} MiB, and the limit is 256 MiB", padding.div_ceil(1 << 20));
    Wording::new(cause).fix(reserve(largest))
}

fn reserve(largest: &Section<'_>) -> String {
    let (name, size) = (printable(largest.name), largest.size);
    format!("section `{name}` has {size} bytes; room that only needs reserving belongs in a `wr` section")
}
