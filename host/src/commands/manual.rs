//! `bas completions` and `bas man`, which both come from the definition of the command line.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::cli::{Cli, EXAMPLES};
use crate::diagnostic::Result;
use crate::output::Output;

pub fn completions(shell: Shell) -> Result {
    Output::print(|out| {
        clap_complete::generate(shell, &mut Cli::command(), "bas", out);
        Ok(())
    })
}

/// One page, with a section for each subcommand.
pub fn man() -> Result {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    Output::print(|out| {
        let page = Man::new(command.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        for subcommand in command.get_subcommands() {
            let (page, mut parts) = (Man::new(subcommand.clone()), Vec::new());
            page.render_synopsis_section(&mut parts)?;
            page.render_description_section(&mut parts)?;
            page.render_options_section(&mut parts)?;
            writeln!(out, ".SH \"BAS {}\"", subcommand.get_name().to_uppercase())?;
            for line in String::from_utf8_lossy(&parts).lines() {
                writeln!(out, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
            }
        }
        writeln!(out, ".SH EXAMPLES\n.nf{}\n.fi", EXAMPLES.replace('-', "\\-"))?;
        writeln!(out, ".SH \"EXIT STATUS\"\n0 on success, 1 for faulty input, 2 for a wrong call.")
    })
}
