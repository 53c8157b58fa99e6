//! Primitive recursive equations for a program whose loops all count.
//!
//! Each block has a *value*, an expression in the registers on entry to it. Outside loops that is the
//! program's result. Inside a loop it is the registers that this turn hands to the next, as a list if there
//! are several. Blocks are visited in postorder, so the values of a block's successors are known. A branch
//! becomes a definition by cases, and a loop a recursion on its number of turns:
//!
//! ```text
//! LOOP x1 DO             loop(0, x0) = x0;
//!   x0 := x0 + 2         loop(n+1, x0) = loop(n, x0) + 2;
//! END                    main(x1) = loop(x1, 0);
//! ```

use super::counting::{Loops, Recursion};
use super::equations::{Equations, applied, variables_of};
use super::expression::Expression;
use crate::ir::{Arithmetic, BlockId, Exit, Liveness, Program, Reg};
use crate::passes::control::loops::CountingLoop;
use crate::source::Diagnostic;

/// `order` is a postorder.
pub fn result(
    program: &Program,
    order: &[BlockId],
    loops: &Loops,
    equations: &mut Equations,
) -> Result<Expression, Diagnostic> {
    let values = vec![Expression::number(0); program.block_count()];
    let mut translator = Translator { program, loops, liveness: Liveness::of(program), values, equations };
    for &block in order {
        translator.values[block.index()] = translator.block(block);
        translator.equations.check_size()?;
    }
    Ok(translator.values.swap_remove(program.entry().index()))
}

struct Translator<'p, 'r> {
    program: &'p Program,
    loops: &'p Loops,
    liveness: Liveness,
    values: Vec<Expression>,
    equations: &'p mut Equations<'r>,
}

impl Translator<'_, '_> {
    fn block(&mut self, id: BlockId) -> Expression {
        let block = &self.program[id];
        self.equations.at(block.exit_span);
        let after = match &block.exit {
            _ if let Some(Recursion { counting, .. }) = self.loops.get(&id) => {
                self.counting_loop(id, counting)
            }
            Exit::Jump(next) => self.edge(id, *next),
            Exit::Branch { test, then, otherwise } => {
                let then = self.edge(id, *then);
                let otherwise = self.edge(id, *otherwise);
                self.equations.choose("cases", test.into(), then, otherwise)
            }
            Exit::Halt { .. } => self.program.declarations.output.into(),
            _ => unreachable!("the program has only nats, and always halts"),
        };
        let value = self.equations.before_block(block, after);
        let ways_in = self.program.predecessors(id).filter(|&before| !self.closes_turn(before, id)).count();
        if ways_in > 1 && value.operations() > 1 { self.equations.named("rest", &value) } else { value }
    }

    fn closes_turn(&self, from: BlockId, to: BlockId) -> bool {
        self.loops.get(&to).is_some_and(|recursion| recursion.blocks.contains(&from))
    }

    fn edge(&mut self, from: BlockId, to: BlockId) -> Expression {
        if self.closes_turn(from, to) {
            self.pack(&self.carried(to))
        } else {
            self.values[to.index()].clone()
        }
    }

    /// The registers that one turn of a loop hands to the next, the counter aside.
    fn carried(&self, header: BlockId) -> Vec<Reg> {
        let Recursion { counting: CountingLoop { counter, .. }, assigned, .. } = &self.loops[&header];
        self.liveness.at_entry(header).filter(|reg| reg != counter && assigned.contains(reg)).collect()
    }

    /// The value that carries `registers` from turn to turn: a single one as it is, and several as a list.
    fn pack(&mut self, registers: &[Reg]) -> Expression {
        match registers {
            [only] => (*only).into(),
            _ => self.equations.updated(
                Expression::number(0),
                registers.iter().map(|&reg| reg.into()).enumerate().collect(),
            ),
        }
    }

    /// The value before `registers` are taken from the variable `state`, given the value `after`.
    fn unpack(&mut self, registers: &[Reg], after: Expression) -> Expression {
        let state = Expression::from(self.equations.state);
        match registers {
            [only] if after.occurrences(*only) <= 1 => self.equations.before(*only, state, after),
            [only] => {
                let after = self.equations.named(&format!("with_{}", self.equations.name_of(*only)), &after);
                self.equations.before(*only, state, after)
            }
            _ => (registers.iter().enumerate()).fold(after, |after, (index, &reg)| {
                self.equations.before(reg, state.clone().item(index), after)
            }),
        }
    }

    fn counting_loop(&mut self, header: BlockId, counting: &CountingLoop) -> Expression {
        let turn = self.equations.counter;
        let state = self.equations.state;
        let carried = self.carried(header);
        let start = || Expression::from(counting.counter);
        let (turns, during, last) = match &counting.limit {
            None => (start(), start().infix(Arithmetic::Subtract, turn.into()), Expression::number(0)),
            Some(limit) => (
                Expression::from(limit).infix(Arithmetic::Subtract, start()),
                start().infix(Arithmetic::Add, turn.into()),
                Expression::call("max", [start(), limit.into()]),
            ),
        };
        let after = self.edge(header, counting.after);
        let after = self.unpack(&carried, after);
        let after = self.equations.before(counting.counter, last, after);
        if after.occurrences(state) == 0 {
            return after;
        }

        let base = self.pack(&carried);
        let step = self.unpack(&carried, self.values[counting.inside.index()].clone());
        let step = self.equations.before(counting.counter, during, step);
        let name = self.equations.claim("loop");
        let parameters = variables_of([&base, &step], &[turn, state]);
        let step = self.equations.before(state, applied(&name, turn.into(), &parameters), step);
        self.equations.recursion(&name, &parameters, &base, &step);
        self.equations.before(state, applied(&name, turns, &parameters), after)
    }
}
