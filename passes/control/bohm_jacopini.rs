//! The Böhm-Jacopini construction (Definitions 33 and 34): one loop around a case over a program
//! counter. Block ℓ, counted from 1, is case ℓ, and any other value of the counter ends the loop.

use crate::ir::{Block, BlockId, Exit, Expr, Instruction, Op, Program, Statement, Structured, Test};
use crate::source::Span;
use crate::value::{Kind, Nat, Symbol, Tree, Value, Word};

pub fn one_loop(program: Program) -> Structured {
    let (mut declarations, mut blocks) = program.into_parts();
    // A last block that only halts is the label m+1 of the paper, which `otherwise` takes care of.
    if blocks
        .last()
        .is_some_and(|last| last.instructions.is_empty() && matches!(last.exit, Exit::Halt { .. }))
    {
        blocks.pop();
    }
    let kind = declarations.kind(declarations.output);
    let base = declarations.alphabet.len();
    let counter = declarations.declare("PC", kind);
    let set = |number: usize, span: Span| {
        let op = Op::Assign(counter, Expr::copy(numeral(kind, base, number)));
        Statement::Do(Instruction { op, cost: 0, span })
    };
    let arm = |(index, block): (usize, Block)| {
        let span = block.exit_span;
        let go = |target: BlockId| set(target.index() + 1, span);
        let exit = match block.exit {
            Exit::Jump(target) => go(target),
            Exit::Branch { test, then, otherwise } => {
                Statement::If { test, then: vec![go(then)], otherwise: vec![go(otherwise)], span }
            }
            Exit::Switch { on, cases, otherwise } => {
                let arms =
                    group_cases(&cases).into_iter().map(|(symbols, target)| (symbols, vec![go(target)]));
                Statement::Switch { word: on, arms: arms.collect(), otherwise: vec![go(otherwise)], span }
            }
            Exit::Table { .. } => unreachable!("jump tables become comparisons first"),
            Exit::Halt { .. } => set(0, span),
            Exit::Diverge(_) => go(BlockId::new(index)),
        };
        let body = block.instructions.into_iter().map(Statement::Do).chain([exit]);
        (numeral(kind, base, index + 1), body.collect())
    };
    let arms = blocks.into_iter().enumerate().map(arm).collect();
    let case = Statement::Case { counter, arms, otherwise: vec![set(0, Span::NONE)] };
    let body = vec![
        set(1, Span::NONE),
        Statement::While { test: Test::NonEmpty(counter), body: vec![case], span: Span::NONE },
    ];
    Structured { declarations, body }
}

/// The number as a nat, as a numeral, or as the word with that ordinal over `base` symbols.
pub(super) fn numeral(kind: Kind, base: usize, number: usize) -> Value {
    match kind {
        Kind::Tree => Tree::numeral(number).into(),
        Kind::Word => Word::at_ordinal(&number.into(), base).expect("a program has fewer blocks").into(),
        _ => Nat::from(number).into(),
    }
}

/// The cases of a switch, with the symbols that share a target together.
pub(super) fn group_cases(cases: &[(Symbol, BlockId)]) -> Vec<(Vec<Symbol>, BlockId)> {
    let mut groups: Vec<(Vec<Symbol>, BlockId)> = Vec::new();
    for &(symbol, target) in cases {
        match groups.iter_mut().find(|group| group.1 == target) {
            Some(group) => group.0.push(symbol),
            None => groups.push((vec![symbol], target)),
        }
    }
    groups
}
