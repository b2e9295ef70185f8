//! One input of a link: an object from a file, or one that was just assembled.

use std::path::{Path, PathBuf};

use bas_core::object::{Object, Record};

use crate::assemble::{Assembly, Job};
use crate::diagnostic::{Console, Failure, Result};
use crate::source::Source;
use crate::{messages, parallel};

pub struct Module {
    /// The object file, or the source.
    pub path: PathBuf,
    /// A sound object.
    pub bytes: Vec<u8>,
    /// What is known of its source, if it was assembled in this run.
    pub assembly: Option<Assembly>,
}

impl Module {
    pub fn read(source: &Source) -> Result<Self> {
        let bytes = source.read()?;
        Object::open(&bytes).map_err(|damage| messages::link::damage(&source.path, damage))?;
        Ok(Self { path: source.path.clone(), bytes, assembly: None })
    }

    pub fn assemble(source: &Source, job: &Job<'_>) -> Result<Self> {
        // Pages that are never written cost nothing, but each move to a larger vector would touch new ones.
        let mut bytes = Vec::with_capacity(source.length.min(1 << 20) as usize);
        let assembly = job.assemble(source, &mut bytes)?;
        Ok(Self { path: source.path.clone(), bytes, assembly: Some(assembly) })
    }

    /// Reads the objects among `paths` and assembles the sources. The units that those use come after them.
    pub fn load_all(paths: &[PathBuf], job: &Job<'_>, console: Console) -> Result<Vec<Self>> {
        let mut modules = Failure::gather(parallel::map(paths, |path| {
            let source = Source::named(path)?;
            if source.is_object() { Self::read(&source) } else { Self::assemble(&source, job) }
        }))?;
        Self::add_units(&mut modules);
        modules.iter().flat_map(|module| &module.assembly).for_each(|assembly| console.show(&assembly.warnings));
        Ok(modules)
    }

    /// Appends the units that the modules use, each once.
    pub fn add_units(modules: &mut Vec<Self>) {
        let assemblies = modules.iter_mut().flat_map(|module| &mut module.assembly);
        for unit in assemblies.flat_map(|assembly| std::mem::take(&mut assembly.units)).collect::<Vec<_>>() {
            if !modules.iter().any(|module| module.name() == unit.name() && module.bytes == unit.bytes) {
                modules.push(unit);
            }
        }
    }

    /// The name by which other modules import from it: the stem of its file.
    pub fn name(&self) -> &[u8] {
        self.path.file_stem().unwrap_or_default().as_encoded_bytes()
    }

    pub fn object(&self) -> Object<'_> {
        Object::reopen(&self.bytes)
    }

    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.object().records().flatten()
    }

    /// Every file that it was made from.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let requested = self.assembly.iter().flat_map(|assembly| assembly.inputs().skip(1));
        [self.path.as_path()].into_iter().chain(requested)
    }
}
