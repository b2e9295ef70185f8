//! All that the terminal says. A fault gets a few words here; `bas device` gives the full message, with the fix.

use bas_core::Fault;
use bas_core::dialect::bas;
use bas_core::error::{Full, Misfit, Miss, Refusal, Store};

/// Declares the phrases. One is named by a byte, which takes less code to pass than a `&str` does.
macro_rules! phrases {
    ($($name:ident = $text:expr,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Phrase {
            $($name,)*
        }

        /// Each ends in a zero.
        pub const PHRASES: &[u8] = concat!($($text, "\0"),*).as_bytes();
    };
}

phrases! {
    Prompt = "> ",
    RubOut = "\x08 \x08",
    Cancelled = "^C\n",
    Loss = "\nerror: input was lost; turn on XON/XOFF, or paste less at once\n",
    Greeting = concat!("\nbas ", env!("CARGO_PKG_VERSION"), ". Type /help for help.\n"),
    Help = "Type BAS, then:\n\
            /bytes     end it and show its bytes\n\
            /run [N]   end it and call it, with N in r0\n\
            /cpu NAME  start again for another CPU\n\
            /memory    show the use of RAM\n\
            Ctrl-C     start again, or stop a routine\n",
    NoProgram = "there is no program: type one with no errors\n",
    TooLarge = "the program is too large to load\n",
    Unlinked = "the program needs a linker: keep to one section, with no imports or addresses\n",
    NotThumb = "only thumb code can run here\n",
    NotANumber = "N is like 42, -1 or 0x2a\n",
    Result = "r0 = ",
    InHex = " (0x",
    EndHex = ")\n",
    StackUsed = "stack used ",
    Of = " of ",
    Lent = ", lent ",
    Stopped = "stopped",
    Faulted = "fault",
    At = " at 0x",
    Error = ": error: ",
    Warning = ": warning: ",
    Colon = ": ",
    IsFull = " table is full at ",
    Symbols = "the symbol",
    Names = "the name",
    References = "the forward reference",
    Sections = "the section",
    Text = "the text",
    LeftOut = "not in this image",
    OtherCpu = "another CPU; use /cpu",
    NoFile = "no files here",
    Undefined = "undefined",
    Duplicate = "defined twice",
    Misaligned = "misaligned",
    NeedsLinker = "needs a linker",
    OutOfRange = "out of range",
    SignNeeded = "needs a sign",
    SignRefused = "takes no sign",
    Unknown = "not known yet",
    BadValue = "bad value",
    UnknownMnemonic = "unknown mnemonic",
    UnknownWord = "unknown register",
    NoForm = "no form takes these operands",
    Distance = "a label is a distance",
    Unpredictable = "unpredictable",
    BareNumber = "a number starts with $",
    UnknownDirective = "unknown directive",
    BadSyntax = "bad syntax",
    NotAllowed = "not allowed here",
}

pub fn cause(fault: &Fault) -> Phrase {
    match fault {
        Fault::Full(Full { store, .. }) => match store {
            Store::Symbols => Phrase::Symbols,
            Store::Names => Phrase::Names,
            Store::References => Phrase::References,
            Store::Sections => Phrase::Sections,
            _ => Phrase::Text,
        },
        Fault::DialectLeftOut | Fault::CpuLeftOut(_) => Phrase::LeftOut,
        Fault::OtherCpu(_) => Phrase::OtherCpu,
        Fault::NoFile => Phrase::NoFile,
        Fault::Undefined(_) => Phrase::Undefined,
        Fault::Duplicate(_) | Fault::DuplicateExport => Phrase::Duplicate,
        Fault::Misaligned(_) => Phrase::Misaligned,
        Fault::DecSection | Fault::DecImport | Fault::DecRelocation => Phrase::NeedsLinker,
        Fault::Misfit(misfit) | Fault::Refused(Refusal { miss: Miss::Value(misfit), .. }) => match misfit {
            Misfit::Range | Misfit::Overflow => Phrase::OutOfRange,
            Misfit::Multiple => Phrase::Misaligned,
            Misfit::SignNeeded => Phrase::SignNeeded,
            Misfit::SignRefused => Phrase::SignRefused,
            Misfit::Unknown => Phrase::Unknown,
            _ => Phrase::BadValue,
        },
        Fault::UnknownMnemonic(_) => Phrase::UnknownMnemonic,
        Fault::UnknownWord(_) => Phrase::UnknownWord,
        Fault::TooManyOperands | Fault::Refused(_) => Phrase::NoForm,
        Fault::LabelAsImmediate => Phrase::Distance,
        Fault::Caution(..) => Phrase::Unpredictable,
        Fault::Bas(bas::Fault::BareNumber | bas::Fault::HashComment) => Phrase::BareNumber,
        Fault::Bas(bas::Fault::UnknownDirective) => Phrase::UnknownDirective,
        Fault::Bas(_) => Phrase::BadSyntax,
        _ => Phrase::NotAllowed,
    }
}
