//! Passes that change a program's data. Each returns the program with the codec that goes with it.

pub mod fix_inputs;
pub mod memory_to_nats;
pub mod nats_to_trees;
pub mod nats_to_words;
pub mod ordinals;
pub mod pack_inputs;
pub mod specialize;
pub mod tapes;
pub mod tapes_to_stacks;
pub mod tapes_to_words;
pub mod trees_to_tapes;
pub mod trees_to_textbook_tapes;
pub mod trees_to_words;
pub mod words_to_nats;
pub mod words_to_tapes;
pub mod words_to_trees;

mod parts;

use super::rewrite::Oversize;
use super::{Codec, CodecError};
use crate::ir::{Declarations, Exit, Operand, Program, Test};
use crate::value::{Alphabet, Kind, Symbol, Value, Word};

pub type Passed = Result<(Program, Codec), Oversize>;

/// The same registers, in the same order, all of another kind.
fn retyped(declarations: &Declarations, kind: Kind, alphabet: Alphabet) -> Declarations {
    let mut declarations = Declarations { alphabet, ..declarations.clone() };
    declarations.registers.iter_mut().for_each(|register| register.kind = kind);
    declarations
}

/// Replaces every constant by its code. `encode` is told how long a code may be.
fn encode_constants(
    program: Program,
    max_size: usize,
    encode: impl Fn(&Value, usize) -> Result<Value, CodecError>,
) -> Result<Program, Oversize> {
    let (declarations, mut blocks) = program.into_parts();
    let mut room = max_size;
    for block in &mut blocks {
        let tested = match &mut block.exit {
            Exit::Branch { test: Test::Compare(_, left, right), .. } => Some([left, right]),
            _ => None,
        };
        let operands = block.instructions.iter_mut().flat_map(|instruction| instruction.op.operands_mut());
        for operand in operands.chain(tested.into_iter().flatten()) {
            if let Operand::Const(value) = operand {
                *value = encode(value, room).map_err(|_| Oversize)?;
                if let Value::Word(word) = value {
                    room = room.checked_sub(word.len()).ok_or(Oversize)?;
                }
            }
        }
    }
    Ok(Program::new(declarations, blocks))
}

/// The cells of a machine's input or result.
fn cells(tape: &Value) -> Result<Vec<Symbol>, CodecError> {
    let inscription = tape.inscription();
    if inscription.head_offset != 0 {
        return Err(CodecError::invalid("a translation cannot start with its head inside the input"));
    }
    Ok(inscription.symbols(Word::MAX_LEN)?)
}

/// "a = 0, b = 1", for a codec's description. A long list is cut short.
pub(super) fn legend(
    entries: impl Iterator<Item = (impl std::fmt::Display, impl std::fmt::Display)>,
) -> String {
    const SHOWN: usize = 40;
    let mut entries: Vec<String> =
        entries.take(SHOWN + 1).map(|(symbol, code)| format!("{symbol} = {code}")).collect();
    if let Some(last) = entries.get_mut(SHOWN) {
        *last = "and so on".into();
    }
    entries.join(", ")
}
