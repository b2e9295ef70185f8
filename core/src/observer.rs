//! What an assembler tells its caller, beside the object.

use crate::{Error, Span};

/// Where the bytes of one instruction or datum went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Placement {
    /// Its source.
    pub span: Span,
    /// The number of its section in the object.
    pub section: u32,
    /// Its offset there.
    pub offset: u32,
    /// Its length in bytes, which is 0 for a label.
    pub length: u32,
}

/// Hears of errors and, if it wishes, of more.
pub trait Observer {
    /// An error or a warning. `subject` is the name that it is about, or empty if the span's text says it.
    fn report(&mut self, error: &Error, subject: &[u8]);

    /// A line for a listing. Called only if [`Options::listing`](crate::Options::listing) is set.
    fn placed(&mut self, _placement: Placement) {}

    /// A piece of a documentation comment. Its lines end in `\n`, and may arrive in any number of pieces.
    fn documentation(&mut self, _text: &[u8]) {}

    /// The documentation since the last call describes this name, or the file if the name is empty.
    fn documented(&mut self, _name: &[u8]) {}
}

impl<F: FnMut(&Error, &[u8])> Observer for F {
    fn report(&mut self, error: &Error, subject: &[u8]) {
        self(error, subject);
    }
}
