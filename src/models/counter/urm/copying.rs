//! Settles which way `COPY m n` copies. Most tools follow Cutland's `T`, and copy m into n, but some write the
//! destination first, as an assignment does.
//!
//! Unless `--copy-into` says, the reading that makes more sense of the program is taken. Under the wrong one,
//! copies tend to go into registers that are never read, and to come from higher ones that were never set.

use super::syntax::Instruction;
use crate::models::Context;
use crate::models::counter::{Line, Position};
use crate::source::Diagnostic;

/// So many copies are evidence enough, and each takes a search of the program.
const MAX_EXAMINED: usize = 50;

/// Which operand of `COPY` or `MOV` in a URM program is the destination.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum CopyInto {
    /// As in an assignment
    First,
    /// As in Cutland's T
    Second,
}

/// Turns the copies at `doubtful` round, if that is how they are meant.
pub fn settle(lines: &mut [Line<Instruction>], doubtful: &[Position], context: &mut Context) {
    let Some(&first) = doubtful.first() else { return };
    let mut code: Vec<Instruction> = lines.iter().map(|line| line.instruction).collect();
    let as_written = flaws(&code, doubtful);
    for &position in doubtful {
        if let Instruction::Transfer { from, to } = code[position] {
            code[position] = Instruction::Transfer { from: to, to: from };
        }
    }
    let destination = context.options.copy_into.unwrap_or_else(|| {
        let (destination, taken, other) = if flaws(&code, doubtful) < as_written {
            (CopyInto::First, "first", "second")
        } else {
            (CopyInto::Second, "second", "first")
        };
        let warning = Diagnostic::warning(
            lines[first].span,
            format!("this is taken to copy into its {taken} register"),
        );
        context.warnings.push(warning.hint(format!("`--copy-into {other}` copies the other way")));
        destination
    });
    if destination == CopyInto::First {
        lines.iter_mut().zip(code).for_each(|(line, instruction)| line.instruction = instruction);
    }
}

/// How many of the copies are never read, and the highest of their registers that has to be an input.
fn flaws(code: &[Instruction], copies: &[Position]) -> (usize, usize) {
    let mut unread = 0;
    let mut last_input = 0;
    for &position in copies.iter().take(MAX_EXAMINED) {
        let Instruction::Transfer { from, to } = code[position] else { continue };
        unread += usize::from(!is_read(code, position + 1, to));
        last_input = [from, to]
            .into_iter()
            .filter(|&register| is_read(code, 0, register))
            .fold(last_input, usize::max);
    }
    (unread, last_input)
}

/// Whether some path from `start` uses the value that `register` has there.
fn is_read(code: &[Instruction], start: Position, register: usize) -> bool {
    let mut is_seen = vec![false; code.len()];
    let mut pending = vec![start];
    while let Some(position) = pending.pop() {
        match code.get(position) {
            None if register == 1 => return true,
            None => {}
            Some(_) if std::mem::replace(&mut is_seen[position], true) => {}
            Some(&Instruction::JumpIfEqual(left, right, target)) if left == right => pending.push(target),
            Some(&Instruction::JumpIfEqual(left, right, _)) if [left, right].contains(&register) => {
                return true;
            }
            Some(&Instruction::JumpIfEqual(_, _, target)) => pending.extend([target, position + 1]),
            Some(&(Instruction::Successor(read) | Instruction::Transfer { from: read, .. }))
                if read == register =>
            {
                return true;
            }
            Some(&(Instruction::Zero(set) | Instruction::Transfer { to: set, .. })) if set == register => {}
            Some(_) => pending.push(position + 1),
        }
    }
    false
}
