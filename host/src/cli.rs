//! The command line. The comments on these items are the text of `--help`, the completions and the manual page.

use std::ffi::OsString;
use std::path::PathBuf;

use bas_core::{Cpu, Dialect, Int};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::formats::Format;
use crate::source::DIALECTS;

/// A fast single-pass assembler and linker for five dialects and seven CPUs
#[derive(Parser)]
#[command(name = "bas", bin_name = "bas", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// How errors and warnings are written to standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    pub message_format: MessageFormat,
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
    /// Assemble each source to a .tab or .dec object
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
    /// The object, or a folder for several; `-` is standard output [default: beside the source]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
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
    #[arg(long, value_name = "FILE")]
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
    #[arg(long, value_parser = cpus())]
    pub cpu: Option<Cpu>,
    /// Define a constant, in decimal or as 0x…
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
    #[arg(long)]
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
        self.format.unwrap_or_else(|| Format::of(&self.path))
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

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(DIALECTS.map(|row| row.name))
        .try_map(|name| DIALECTS.iter().find(|row| row.name == name).map(|row| row.dialect).ok_or("no such dialect"))
}

fn cpus() -> impl TypedValueParser<Value = Cpu> {
    PossibleValuesParser::new(Cpu::ALL.iter().map(|cpu| cpu.name()))
        .try_map(|name| Cpu::named(name.as_bytes()).ok_or("no such CPU"))
}

/// `[+|-] (DIGITS | 0x HEX-DIGITS)`
fn number(text: &str) -> Result<i128, &'static str> {
    let magnitude = text.strip_prefix(['+', '-']).unwrap_or(text);
    let hex = magnitude.strip_prefix("0x").or(magnitude.strip_prefix("0X"));
    let (digits, radix) = hex.map_or((magnitude, 10), |digits| (digits, 16));
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err("expected a number such as 4096 or 0x1000");
    }
    let value = i128::from_str_radix(digits, radix).unwrap_or(i128::MAX);
    Ok(if text.starts_with('-') { -value } else { value })
}

fn address(text: &str) -> Result<u64, &'static str> {
    number(text)?.try_into().map_err(|_| "an address is from 0 to 0xFFFFFFFFFFFFFFFF")
}

fn definition(text: &str) -> Result<(String, Int), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as size=16")?;
    if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte)) {
        return Err("expected a name of letters, digits and underscores, with no sigil");
    }
    Ok((name.to_owned(), Int::new(number(value)?).ok_or("the value needs more than 64 bits and a sign")?))
}

fn placement(text: &str) -> Result<(String, u64), &'static str> {
    let (section, value) = text.rsplit_once('=').ok_or("expected SECTION=ADDR, such as code=0x8000")?;
    Ok((section.to_owned(), address(value)?))
}
