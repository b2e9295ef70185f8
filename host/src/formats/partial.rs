//! Objects as outputs: a TAB that can be linked further, and a DEC for a loader.

use bas_core::link::Layout;

use super::Image;
use crate::diagnostic::Result;
use crate::link::Program;

pub fn tab(program: &mut Program<'_>) -> Result<Image> {
    if program.options.base.is_some() {
        program.lay_out(Layout::default())?;
    }
    let mut bytes = Vec::new();
    program.allocate()?;
    program.step(|linker, contents, report| linker.write_tab(contents, &mut bytes, report))?;
    Ok(bytes.into())
}

pub fn dec(program: &mut Program<'_>) -> Result<Image> {
    let (mut layout, mut bytes) = (Layout::default(), Vec::new());
    layout.floating = program.options.base.is_none() && program.sections.iter().all(|it| it.address.is_none());
    program.lay_out(layout)?;
    program.allocate()?;
    program.step(|linker, contents, report| linker.write_dec(contents, &mut bytes, report))?;
    Ok(bytes.into())
}
