//! The linker, MIXR: objects to an image.
