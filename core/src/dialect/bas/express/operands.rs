//! Reads an instruction of common operands: registers, shifts, lists, brackets, short literals and plain symbols.

use bas_tables::{Class, Word};

use super::Express;
use super::tokens::{is_done, literal, number, symbol};
use crate::emit::Emitter;
use crate::encode::Machine;
use crate::input::Window;

impl Express<'_> {
    /// instruction = mnemonic (operand ("," operand)*)?, and nothing more on the line
    ///
    /// operand = "["* (shift? (register | value) | list) ("]" "!"?)*
    #[inline(always)]
    pub(super) fn read(&mut self, start: Window<'_>, machine: &Machine, out: &mut Emitter<'_>) -> Option<()> {
        let (operation, end) = self.spellings.operation(start, machine)?;
        self.instruction.restart(operation, start.span(end));
        let (mut here, mut depth) = (end.past_indent(), 0);
        if here.byte() <= b'#' && here.byte() != b'!' {
            return is_done(here).then_some(());
        }
        loop {
            here = match here.byte() {
                b'a'..=b'z' | b'A'..=b'Z' => {
                    let (word, end) = self.spellings.word(here, b']', machine)?;
                    self.instruction.push(word.class, word.number, here.span(end));
                    if machine.set.joins & word.class.bit() == 0 {
                        self.attachment(end)
                    } else if end.byte() == b' ' && end.next() > b'#' {
                        here = end.after(1);
                        continue;
                    } else {
                        // No comma may follow a shift that has no amount.
                        Some(end).filter(|end| end.byte() != b',')?
                    }
                }
                b'$' => {
                    let (literal, sense, end) = literal(here)?;
                    self.instruction.value(number(literal, sense, here.span(end)));
                    end
                }
                b'[' => {
                    (here, depth) = (self.mark(Class::OPEN, here), depth + 1);
                    continue;
                }
                b'{' if self.instruction.list.count == 0 => self.list(here, machine)?,
                _ => {
                    let (value, end) = symbol(here, out)?;
                    self.instruction.value(value);
                    end
                }
            };
            while here.byte() == b']' && depth > 0 {
                (here, depth) = (self.mark(Class::CLOSE, here), depth - 1);
                here = self.write_back(here);
            }
            if here.byte() != b',' {
                return (depth == 0 && is_done(here)).then_some(());
            }
            here = here.after(1).after_any(b' ');
        }
    }

    #[inline(always)]
    fn mark<'i>(&mut self, class: Class, here: Window<'i>) -> Window<'i> {
        self.instruction.push(class, 0, here.span(here.after(1)));
        here.after(1)
    }

    #[inline(always)]
    fn write_back<'i>(&mut self, here: Window<'i>) -> Window<'i> {
        if here.byte() == b'!' { self.mark(Class::BANG, here) } else { here }
    }

    /// attachment = ("*$" digit | "!")?
    #[inline(always)]
    fn attachment<'i>(&mut self, here: Window<'i>) -> Window<'i> {
        let [b'*', b'$', digit @ b'0'..=b'9', ..] = here.wide().0.to_le_bytes() else { return self.write_back(here) };
        self.instruction.push(Class::SCALE, (digit - b'0').into(), here.after(1).span(here.after(3)));
        here.after(3)
    }

    /// list = "{" range ("," range)* "}", where a range is a register, or two in rising order with "-" between
    #[inline(never)]
    fn list<'i>(&mut self, brace: Window<'i>, machine: &Machine) -> Option<Window<'i>> {
        let start = brace.after(1);
        let (head, mut here) = (self.spellings.word(start, b'}', machine)?.0, start);
        loop {
            let (first, mut end) = self.spellings.word(here, b'}', machine)?;
            let mut last = first;
            if end.byte() == b'-' {
                (last, end) = self.spellings.word(end.after(1), b'}', machine)?;
            }
            if last.class != first.class || !(first.number..32).contains(&last.number) {
                return None;
            }
            (first.number..=last.number).for_each(|number| self.instruction.list.add(Word { number, ..first }));
            if end.byte() != b',' {
                self.instruction.push(head.class.list(), head.number, start.span(end.after(1)));
                return (end.byte() == b'}').then(|| end.after(1));
            }
            here = end.after(1).after_any(b' ');
        }
    }
}
