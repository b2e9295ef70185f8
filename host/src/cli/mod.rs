//! The command line. The comments on these items are the text of `--help`, the completions and the manual page.

mod values;

use std::ffi::OsString;
use std::path::PathBuf;

use bas_core::{Cpu, Dialect, Int};
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use self::values::{address, cpus, definition, dialects, placement};
use crate::formats::Format;

pub const EXAMPLES: &str = "
  bas run hello.bas                  Build a program and run it
  bas build main.bas lib.bas -o app  Make an executable
  bas asm lib.bas -o lib.o           Make an object for cc or ld
  bas build game.rym -o game.gb      Make the image that the extension names";

/// A fast single-pass assembler and linker for five dialects and seven CPUs
#[derive(Parser)]
#[command(name = "bas", bin_name = "bas", version, after_help = format!("Examples:{EXAMPLES}"))]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// How errors and warnings are written to standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
}

impl Cli {
    /// Reads the process's arguments, and exits if they are wrong or ask for help.
    pub fn read() -> Self {
        Self::try_parse().unwrap_or_else(|mut error| {
            // Other assemblers have no subcommands, so their users start with a file or an option.
            let first = std::env::args_os().nth(1).unwrap_or_default().to_string_lossy().into_owned();
            if matches!(error.kind(), ErrorKind::InvalidSubcommand | ErrorKind::UnknownArgument)
                && first.contains(['-', '.'])
                && !first.starts_with("--message-format")
            {
                let tip = "a command comes first, as in 'bas asm FILE', 'bas build FILE -o OUT' or 'bas run FILE'";
                error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
            }
            error.exit()
        })
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MessageFormat {
    /// With the source line and a mark
    Human,
    /// One JSON object a line
    Json,
}

#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Assemble each source alone, to a .tab or .dec object or to another format
    Asm(Asm),
    /// Link objects into a program
    Link(Link),
    /// Assemble and link; sources in any dialect and objects may be mixed
    Build(Build),
    /// Build a program and run it, natively, under qemu-user or in the Whitespace interpreter
    Run(Run),
    /// Show what an object holds
    Dump(Dump),
    /// Have the firmware on a serial port assemble a source
    Device(Device),
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

#[derive(Args)]
pub struct Asm {
    /// The sources; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The output, or a folder for several; `-` is standard output [default: beside the source]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The kind of output [default: from its extension, else a TAB or a DEC as the source says]
    #[arg(short, long)]
    pub format: Option<Format>,
    #[command(flatten)]
    pub source: SourceOptions,
    #[command(flatten)]
    pub extras: SourceExtras,
    #[command(flatten)]
    pub depfile: Depfile,
}

#[derive(Args)]
pub struct Link {
    /// The objects; `-` is standard input
    #[arg(required = true, value_name = "OBJECT")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub output: OutputOptions,
    #[command(flatten)]
    pub layout: LayoutOptions,
}

#[derive(Args)]
pub struct Build {
    /// The sources and objects; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub output: OutputOptions,
    #[command(flatten)]
    pub source: SourceOptions,
    #[command(flatten)]
    pub layout: LayoutOptions,
    #[command(flatten)]
    pub extras: SourceExtras,
}

#[derive(Args)]
pub struct Run {
    /// The sources and objects, or one .ws program
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub source: SourceOptions,
    #[command(flatten)]
    pub layout: LayoutOptions,
    /// The program's arguments
    #[arg(last = true, value_name = "ARG")]
    pub arguments: Vec<OsString>,
}

#[derive(Args)]
pub struct Device {
    /// The serial port, such as /dev/ttyACM0
    #[arg(long, value_name = "PATH")]
    pub port: PathBuf,
    /// The source; `-` is standard input
    pub file: PathBuf,
    /// The object; `-` is standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    #[command(flatten)]
    pub source: SourceOptions,
}

#[derive(Args)]
pub struct Dump {
    /// The object; `-` is standard input
    pub object: PathBuf,
    /// Write JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args, Default)]
pub struct SourceExtras {
    /// Write each source line with its address and bytes
    #[arg(short, long, value_name = "FILE")]
    pub listing: Option<PathBuf>,
    /// Write the documentation comments as Markdown
    #[arg(long, value_name = "FILE")]
    pub doc: Option<PathBuf>,
}

#[derive(Args)]
pub struct Depfile {
    /// Write the files that were read as a rule for make or ninja
    #[arg(long, value_name = "FILE")]
    pub depfile: Option<PathBuf>,
}

#[derive(Args, Clone, Default)]
pub struct SourceOptions {
    /// The language of the sources [default: from the extension]
    #[arg(long, value_parser = dialects())]
    pub dialect: Option<Dialect>,
    /// The CPU, for a source that names none
    #[arg(long, value_parser = cpus(), ignore_case = true)]
    pub cpu: Option<Cpu>,
    /// Define a constant, in decimal or in hexadecimal after 0x
    #[arg(short = 'D', value_name = "NAME=VALUE", value_parser = definition)]
    pub defines: Vec<(String, Int)>,
    /// Look here for units and included files that are not beside the source
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub includes: Vec<PathBuf>,
}

#[derive(Args)]
pub struct OutputOptions {
    /// The program; `-` is standard output
    #[arg(short = 'o', long = "output", value_name = "OUT")]
    pub path: PathBuf,
    /// The kind of output [default: from its extension, else elf]
    #[arg(short, long)]
    pub format: Option<Format>,
    /// Leave the symbols and section headers out of an ELF executable
    #[arg(long)]
    pub strip: bool,
    /// Write the sections, the free space and the symbols by address
    #[arg(long, value_name = "FILE")]
    pub map: Option<PathBuf>,
    /// Write the labels as `BB:AAAA name`, for Game Boy debuggers
    #[arg(long, value_name = "FILE")]
    pub sym: Option<PathBuf>,
    #[command(flatten)]
    pub depfile: Depfile,
}

impl OutputOptions {
    pub fn format(&self) -> Format {
        self.format.or_else(|| Format::of(&self.path)).unwrap_or(Format::Elf)
    }
}

#[derive(Args, Clone, Default)]
pub struct LayoutOptions {
    /// The address of the first section
    #[arg(long, value_name = "ADDR", value_parser = address)]
    pub base: Option<u64>,
    /// The address of one section
    #[arg(long = "place", value_name = "SECTION=ADDR", value_parser = placement)]
    pub places: Vec<(String, u64)>,
    /// The exported label at which the program starts [default: start, else the first code]
    #[arg(long, value_name = "NAME")]
    pub entry: Option<String>,
}
