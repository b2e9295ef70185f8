//! The files that describe a build, beside its output.

pub mod depfile;
pub mod doc;
pub mod listing;
pub mod map;
