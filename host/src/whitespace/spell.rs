//! The `ws` format: spells out the fixed-size instructions of an image, as the Lime assembler would have.

use super::{ALPHABET, Takes, opcodes};

const SHEBANG: &[u8] = b"#!lwsvm";

/// Labels are numbered from here, in the order of their definitions.
const FIRST_LABEL: i64 = 0x4A00;

/// The text of the program in `code`, or what is wrong with it.
pub fn spell(code: &[u8]) -> Result<Vec<u8>, String> {
    let mut labels = Vec::new();
    walk(code, |offset, _, takes, _| {
        if takes == Takes::Name {
            labels.push(offset);
        }
        Some(())
    })?;
    let (mut text, mut defined) = (SHEBANG.to_vec(), FIRST_LABEL..);
    walk(code, |offset, opcode, takes, operand| {
        let characters = [0, 2, 4, 6].map(|shift| usize::from(opcode >> shift & 3));
        text.extend(characters.iter().map_while(|character| ALPHABET.get(character.wrapping_sub(1))));
        match takes {
            Takes::Nothing => {}
            Takes::Number => number(operand, &mut text),
            Takes::Name => number(defined.next()?, &mut text),
            Takes::Target => number(FIRST_LABEL + labels.binary_search(&(offset + operand)).ok()? as i64, &mut text),
        }
        Some(())
    })?;
    Ok(text)
}

/// Shows `visit` the offset, opcode and operand of each instruction, which it may refuse.
fn walk(code: &[u8], mut visit: impl FnMut(i64, u8, Takes, i64) -> Option<()>) -> Result<(), String> {
    let (opcodes, mut rest) = (opcodes(), code);
    while let [opcode, after @ ..] = rest {
        let offset = code.len() - rest.len();
        let visited = opcodes[usize::from(*opcode)].and_then(|(_, takes)| {
            let (operand, after) = match takes {
                Takes::Nothing | Takes::Name => (0, after),
                Takes::Number => after.split_first_chunk().map(|(bytes, after)| (i64::from_le_bytes(*bytes), after))?,
                Takes::Target => {
                    after.split_first_chunk().map(|(bytes, after)| (i32::from_le_bytes(*bytes).into(), after))?
                }
            };
            visit(offset as i64, *opcode, takes, operand).map(|()| after)
        });
        rest = visited.ok_or_else(|| format!("there is no Whitespace instruction at offset {offset:#x}"))?;
    }
    Ok(())
}

/// `number = sign bit+ "\n"`, where a space is `+` or 0 and a tab is `-` or 1.
fn number(value: i64, text: &mut Vec<u8>) {
    let magnitude = value.unsigned_abs();
    text.push(ALPHABET[usize::from(value < 0)]);
    text.extend((0..=(magnitude | 1).ilog2()).rev().map(|bit| ALPHABET[(magnitude >> bit & 1) as usize]));
    text.push(b'\n');
}
