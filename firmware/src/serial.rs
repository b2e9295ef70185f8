//! Shares the board between the loop that feeds an assembler, the assembler's output and its observer.

use core::cell::Cell;

use embedded_io::ErrorKind;

use crate::Board;

pub struct Serial<'b, B>(Cell<Option<&'b mut B>>);

impl<'b, B: Board> Serial<'b, B> {
    pub fn new(board: &'b mut B) -> Self {
        Self(Cell::new(Some(board)))
    }

    #[inline]
    pub fn board<T>(&self, work: impl FnOnce(&mut B) -> T) -> Option<T> {
        let board = self.0.take()?;
        let result = work(board);
        self.0.set(Some(board));
        Some(result)
    }

    pub fn read(&self) -> Result<u8, ErrorKind> {
        let mut byte = [0];
        match self.board(|board| board.read(&mut byte)) {
            Some(Ok(1)) => Ok(byte[0]),
            Some(Err(kind)) => Err(kind),
            _ => Err(ErrorKind::NotConnected),
        }
    }

    /// A port that refuses a byte is gone, which the next read will say.
    pub fn write(&self, byte: u8) {
        self.board(|board| board.write(&[byte]));
    }
}
