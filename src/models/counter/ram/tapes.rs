//! Finds out whether a program reads and writes a fixed number of integers.
//!
//! If each `READ` comes after the same number of others on every path, it reads an input of its own.
//! If every path to the end has one `WRITE`, the result is an integer. Otherwise a tape is one list.

use super::syntax::Instruction;
use crate::models::counter::{Line, MAX_ARITY, Position};
use crate::models::{Interface, Surplus};
use crate::value::{Notation, Numeric};

pub struct Tapes {
    /// Which input each `READ` takes, by its position, if that is fixed. One that is never reached has `None`.
    pub inputs: Option<Vec<Option<usize>>>,
    pub writes_once: bool,
}

/// How many instructions of some kind have run before a line.
#[derive(Clone, Copy, PartialEq)]
enum Count {
    Unreached,
    Exactly(usize),
    Varies,
}

impl Tapes {
    pub fn of(lines: &[Line<Instruction>]) -> Tapes {
        let is_read = |instruction: &Instruction| matches!(instruction, Instruction::Read(_));
        let input = |(line, count): (&Line<Instruction>, Count)| match count {
            _ if !is_read(&line.instruction) => Some(None),
            Count::Unreached => Some(None),
            Count::Exactly(index) => (index < MAX_ARITY).then_some(Some(index)),
            Count::Varies => None,
        };
        let written = counts(lines, |instruction| matches!(instruction, Instruction::Write(_)));
        Tapes {
            inputs: lines.iter().zip(counts(lines, is_read)).map(input).collect(),
            writes_once: matches!(written[lines.len()], Count::Exactly(1) | Count::Unreached),
        }
    }

    /// The number of inputs, if it is fixed.
    pub fn arity(&self) -> Option<usize> {
        Some(self.inputs.as_ref()?.iter().flatten().max().map_or(0, |last| last + 1))
    }

    pub fn interface(&self) -> Interface {
        const INTEGER: Notation = Notation::Number(Numeric::Integer);
        Interface {
            inputs: self.arity().map_or(vec![Notation::Integers], |arity| vec![INTEGER; arity]),
            result: if self.writes_once { INTEGER } else { Notation::Integers },
            surplus: Surplus::Ignored,
            open_alphabet: false,
        }
    }
}

/// The count before each line, and last that at the end of the run.
fn counts(lines: &[Line<Instruction>], is_counted: impl Fn(&Instruction) -> bool) -> Vec<Count> {
    let end = lines.len();
    let mut counts = vec![Count::Unreached; end + 1];
    let mut pending: Vec<(Position, Count)> = vec![(0, Count::Exactly(0))];
    while let Some((position, arriving)) = pending.pop() {
        let count = match counts[position] {
            Count::Unreached => arriving,
            known if known == arriving || known == Count::Varies => continue,
            _ => Count::Varies,
        };
        counts[position] = count;
        let Some(Line { instruction, .. }) = lines.get(position) else { continue };
        let after = match count {
            Count::Exactly(before) => Count::Exactly(before + usize::from(is_counted(instruction))),
            _ => count,
        };
        pending.extend(instruction.target().map(|target| (target.min(end), after)));
        match instruction {
            Instruction::Jump(_) => {}
            Instruction::Halt => pending.push((end, after)),
            _ => pending.push((position + 1, after)),
        }
    }
    counts
}
