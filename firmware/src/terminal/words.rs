//! A few words for each fault. `bas device` gives the full message, with the fix.

use bas_core::Fault;
use bas_core::dialect::bas;
use bas_core::error::{Full, Misfit, Miss, Refusal, Store};

pub fn cause(fault: &Fault) -> &'static str {
    match fault {
        Fault::Full(Full { store, .. }) => match store {
            Store::Symbols => "the symbol",
            Store::Names => "the name",
            Store::References => "the forward reference",
            Store::Sections => "the section",
            Store::Exports => "the export",
            _ => "the text",
        },
        Fault::DialectLeftOut | Fault::CpuLeftOut(_) => "not in this image",
        Fault::OtherCpu(_) => "another CPU; use /cpu",
        Fault::NoFile => "no files here",
        Fault::Undefined(_) => "undefined",
        Fault::Duplicate(_) | Fault::DuplicateExport => "defined twice",
        Fault::Misaligned(_) => "misaligned",
        Fault::DecSection | Fault::DecImport | Fault::DecRelocation => "needs a linker",
        Fault::Misfit(misfit) | Fault::Refused(Refusal { miss: Miss::Value(misfit), .. }) => match misfit {
            Misfit::Range | Misfit::Overflow => "out of range",
            Misfit::Multiple => "misaligned",
            Misfit::SignNeeded => "needs a sign",
            Misfit::SignRefused => "takes no sign",
            Misfit::Unknown => "not known yet",
            _ => "bad value",
        },
        Fault::UnknownMnemonic(_) => "unknown mnemonic",
        Fault::UnknownWord(_) => "unknown register",
        Fault::TooManyOperands | Fault::Refused(_) => "no form takes these operands",
        Fault::LabelAsImmediate => "a label is a distance",
        Fault::Caution(..) => "unpredictable",
        Fault::Bas(bas::Fault::BareNumber | bas::Fault::HashComment) => "a number starts with $",
        Fault::Bas(bas::Fault::UnknownDirective) => "unknown directive",
        Fault::Bas(_) => "bad syntax",
        _ => "not allowed here",
    }
}
