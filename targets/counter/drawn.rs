//! The code that `mcc graph` draws. It has a node for each step, but a `LOOP` and a fraction are tested for free.

use crate::ir::{self, Block, Builder, Declarations, Exit, Test};
use crate::models::counter::Line;
use crate::models::counter::fractran::syntax::Fraction;
use crate::models::counter::schoening::syntax::{self, Statement, walk};
use crate::value::Kind;
use rustc_hash::FxHashSet;

/// The program with the step of each `LOOP` moved from its entry to the test before each turn.
pub fn loops(body: &syntax::Block, code: &ir::Program) -> ir::Program {
    let mut headers = FxHashSet::default();
    walk(body, &mut |line| {
        headers.extend(matches!(line.instruction, Statement::Loop(..)).then_some(line.span))
    });
    let (declarations, mut blocks) = code.clone().into_parts();
    for Block { instructions, exit, exit_cost, exit_span, .. } in &mut blocks {
        instructions.iter_mut().filter(|step| headers.contains(&step.span)).for_each(|step| step.cost = 0);
        *exit_cost += u32::from(headers.contains(exit_span) && matches!(exit, Exit::Branch { .. }));
    }
    ir::Program::new(declarations, blocks)
}

/// A test for each fraction, which leads back to the first or on to the next.
pub fn fractions(lines: &[Line<Fraction>]) -> ir::Program {
    let mut builder = Builder::new(Declarations::default());
    let applies = builder.declare("applies", Kind::Nat);
    let first = builder.here();
    for line in lines {
        let next = builder.block();
        builder.step(line.span);
        builder.branch(Test::NonEmpty(applies), first, next);
        builder.start(next);
    }
    builder.finish()
}
