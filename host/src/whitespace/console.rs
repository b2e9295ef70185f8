//! The interpreter's input and output.

use std::io::{BufRead, BufReader, BufWriter, Read, Write};

use super::fault::Fault;

/// The most bytes that `readi` looks at.
const MAX_LINE: u64 = 4096;

pub struct Console<'a> {
    input: BufReader<&'a mut dyn Read>,
    output: BufWriter<&'a mut dyn Write>,
}

impl<'a> Console<'a> {
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write) -> Self {
        Self { input: BufReader::new(input), output: BufWriter::with_capacity(1 << 16, output) }
    }

    pub fn flush(&mut self) -> Result<(), Fault> {
        self.output.flush().map_err(Fault::Io)
    }

    /// A number that fits a byte, signed or not, is that byte. A larger one is a Unicode character.
    #[inline(never)]
    pub fn print_character(&mut self, value: i64) -> Result<(), Fault> {
        if let -128..=255 = value {
            return self.output.write_all(&[value as u8]).map_err(Fault::Io);
        }
        let character = u32::try_from(value).ok().and_then(char::from_u32).ok_or(Fault::NoCharacter(value))?;
        write!(self.output, "{character}").map_err(Fault::Io)
    }

    #[inline(never)]
    pub fn print_number(&mut self, value: i64) -> Result<(), Fault> {
        write!(self.output, "{value}").map_err(Fault::Io)
    }

    /// Shows the prompt, if the program is about to wait for its answer.
    fn prompt(&mut self) -> Result<(), Fault> {
        if self.input.buffer().is_empty() { self.flush() } else { Ok(()) }
    }

    #[inline(never)]
    pub fn read_character(&mut self) -> Result<i64, Fault> {
        self.prompt()?;
        Ok((&mut self.input).bytes().next().transpose().map_err(Fault::Io)?.map_or(-1, i64::from))
    }

    /// A line with one decimal number.
    #[inline(never)]
    pub fn read_number(&mut self) -> Result<i64, Fault> {
        self.prompt()?;
        let mut line = Vec::new();
        (&mut self.input).take(MAX_LINE).read_until(b'\n', &mut line).map_err(Fault::Io)?;
        let line = String::from_utf8_lossy(&line);
        line.trim().parse().map_err(|_| Fault::NoNumber(line.into()))
    }
}
