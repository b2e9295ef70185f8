//! Hands instructions to the encoder, and makes the labels among them.

use bas_tables::x86_64::class;
use bas_tables::{Class, Mnemonic};

use super::Pass;
use super::x86::{Address, Item, Register};
use crate::emit::SymbolId;
use crate::encode::x86_64::BYTE;
use crate::encode::{Operation, Trace};
use crate::memory::NONE;
#[cfg(not(target_os = "none"))]
use crate::recall::{Cutout, Key};
use crate::value::{Sense, Value};

/// What tells an instruction from every other, unless it names a symbol.
#[cfg(not(target_os = "none"))]
#[inline]
fn key(mnemonic: Mnemonic, items: &[Item]) -> Option<Key> {
    let (mut head, mut words) = (1 << 16 | u64::from(mnemonic.groups().start), [0; 2]);
    let mut numbers = words.iter_mut();
    for item in items {
        let (kind, register, size, word) = match *item {
            Item::Register(register, order) => (1, register, order, None),
            Item::Number(number) => (2, Register::RAX, 0, Some(number as u64)),
            Item::Memory(Address { base, index, scale, displacement, .. }, size) if base != Register::NONE => {
                (3, base, size, Some((displacement as u64) << 16 | u64::from(u16::from_le_bytes([index.0, scale]))))
            }
            _ => return None,
        };
        head = head << 11 | kind << 9 | u64::from(register.0) << 4 | u64::from(size);
        if let Some(word) = word {
            *numbers.next()? = word;
        }
    }
    Some(Key::of_words([head, words[0], words[1]]))
}

impl Pass<'_, '_, '_> {
    /// Encodes an instruction. The emitter remembers any error, so none is passed on.
    #[cfg(target_os = "none")]
    pub(super) fn emit(&mut self, mnemonic: Mnemonic, items: &[Item]) {
        self.encode(mnemonic, items);
    }

    /// The same, with the bytes of an earlier one like it if there was one.
    #[cfg(not(target_os = "none"))]
    pub(super) fn emit(&mut self, mnemonic: Mnemonic, items: &[Item]) {
        let key = key(mnemonic, items);
        let known = key.and_then(|key| self.state.recall.repeat(&key, key.hash(), Cutout::NOTHING, self.out));
        if known.is_none()
            && let Some((key, trace)) = key.zip(self.encode(mnemonic, items))
        {
            self.state.recall.learn(key, key.hash(), Cutout::NOTHING, &trace);
        }
    }

    #[inline(never)]
    fn encode(&mut self, mnemonic: Mnemonic, items: &[Item]) -> Option<Trace> {
        let (instruction, span) = (&mut self.state.instruction, self.span);
        instruction.restart(Operation::from(mnemonic), span);
        let symbol = |id, sense| Value { expr: self.out.value(id), sense, span };
        for item in items {
            let (value, closes) = match *item {
                Item::Register(register, order) => {
                    let general = [class::R8, class::R16, class::R32].get(usize::from(order)).unwrap_or(&class::R64);
                    instruction.push(
                        if register.is_sse() { class::XMM } else { *general },
                        (register.0 % 16).into(),
                        span,
                    );
                    continue;
                }
                Item::Number(number) => (Value::number(number, span), false),
                Item::Constant(id) => (symbol(id, Sense::Number), false),
                Item::Label(id) => (symbol(id, Sense::Label), false),
                Item::Near(id) => {
                    instruction.operation.modifiers = BYTE;
                    (symbol(id, Sense::Label), false)
                }
                Item::Memory(Address { base, symbol: id, index, scale, displacement }, size) => {
                    instruction.operation.modifiers = size.into();
                    instruction.mark(Class::OPEN);
                    let mut value =
                        if base == Register::NONE { symbol(id, Sense::Label) } else { Value::number(0i64, span) };
                    value.expr.number = (value.expr.number.bits() as i64).wrapping_add(displacement.into()).into();
                    if base != Register::NONE {
                        instruction.push(class::R64, base.0.into(), span);
                    }
                    if index != Register::NONE {
                        instruction.push(class::R64, index.0.into(), span).push(Class::SCALE, 1 << (scale % 4), span);
                    }
                    (value, true)
                }
            };
            instruction.value(value);
            if closes {
                instruction.mark(Class::CLOSE);
            }
        }
        self.state.encoder.emit_traced(instruction, self.out).ok()?
    }

    pub(super) fn emit1(&mut self, mnemonic: Mnemonic, item: Item) {
        self.emit(mnemonic, &[item]);
    }

    pub(super) fn emit2(&mut self, mnemonic: Mnemonic, to: Item, from: Item) {
        self.emit(mnemonic, &[to, from]);
    }

    /// A new label for the code of one node.
    pub(super) fn new_label(&mut self) -> SymbolId {
        self.out.temporary(self.span).unwrap_or(SymbolId(NONE))
    }

    /// Defines a label that is not mentioned again.
    pub(super) fn land(&mut self, label: SymbolId) {
        self.out.label(label, self.span).ok();
        self.out.release(label);
    }
}
