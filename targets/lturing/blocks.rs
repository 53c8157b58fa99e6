//! The compact style: each block in turn, with no jump to a jump or to the next line.

use crate::ir::{BlockId, Exit, Op, Program, UniqueNames};
use crate::models::lturing::{Instruction, Line, Listing, SYMBOLS, Statement, single_test};
use crate::source::Span;

const KEYWORDS: [&str; 10] = ["right", "left", "write", "goto", "if", "then", "else", "case", "of", "halt"];

pub fn listing(program: &Program) -> Listing {
    // Until the lines are laid out, a target is a block's index, or one past the last for the halt.
    let halt = program.block_count();
    let landings = landings(program);
    let entry = landings[program.entry().index()];
    let others = (0..halt).filter(|&index| landings[index] == index && index != entry);
    let order: Vec<usize> =
        [entry].into_iter().filter(|&entry| entry != halt).chain(others).chain([halt]).collect();
    let mut lines = Vec::new();
    let mut places = vec![0; halt + 1];
    for pair in order.windows(2) {
        let index = pair[0];
        let following = pair[1];
        let block = &program[BlockId::new(index)];
        places[index] = lines.len();
        lines.extend(block.instructions.iter().map(|instruction| {
            let core = match instruction.op {
                Op::Write(_, symbol) => Instruction::Write(symbol),
                Op::Move(_, direction) => Instruction::Move(direction),
                ref other => unreachable!("{other:?} is not an operation on a tape"),
            };
            Line::new(Statement::Core(core), instruction.span)
        }));
        let targets = SYMBOLS.map(|(_, symbol)| match &block.exit {
            Exit::Jump(target) => landings[target.index()],
            Exit::Switch { cases, otherwise, .. } => {
                landings[Exit::case_for(cases, *otherwise, symbol).index()]
            }
            Exit::Halt { .. } => halt,
            Exit::Diverge(_) => index,
            other => unreachable!("{other:?} is not a test of a tape"),
        });
        let arms = || Statement::Case(SYMBOLS.iter().map(|symbol| symbol.1).zip(targets).collect());
        match single_test(targets) {
            Some(Instruction::Goto(target)) if target == following => {}
            test => lines.push(Line::new(test.map_or_else(arms, Statement::Core), block.exit_span)),
        }
    }
    places[halt] = lines.len();
    lines.push(Line::new(Statement::Halt, Span::NONE));
    let mut wishes = vec![None; lines.len()];
    for target in lines.iter_mut().flat_map(|line| line.statement.targets_mut()) {
        let label =
            if *target == halt { Some("done") } else { program[BlockId::new(*target)].label.as_deref() };
        *target = places[*target];
        wishes[*target] = Some(label.unwrap_or_default());
    }
    let mut names = UniqueNames::avoiding(KEYWORDS);
    for (line, wish) in lines.iter_mut().zip(wishes) {
        line.label = wish.map(|wish| names.claim_identifier(wish, "l"));
    }
    Listing { lines, closing_comments: Vec::new() }
}

/// For each block, the first from there on that does more than jump or halt.
fn landings(program: &Program) -> Vec<usize> {
    let halt = program.block_count();
    let mut landings: Vec<Option<usize>> = vec![None; halt];
    for first in 0..halt {
        let mut chain = Vec::new();
        let mut index = first;
        let landing = loop {
            if let Some(known) = landings[index] {
                break known;
            }
            // Should the chain come back here, it is an endless loop, and this block stays.
            landings[index] = Some(index);
            chain.push(index);
            let block = &program[BlockId::new(index)];
            match block.exit {
                Exit::Jump(target) if block.instructions.is_empty() => index = target.index(),
                Exit::Halt { .. } if block.instructions.is_empty() => break halt,
                _ => break index,
            }
        };
        chain.into_iter().for_each(|index| landings[index] = Some(landing));
    }
    landings.into_iter().flatten().collect()
}
