//! The names of the variables. Inputs are `X1`, `X2`, …, and no other `Xi` may be read before it is
//! assigned, or it would be taken for an input too.

use super::{assignment, empty};
use crate::ir::{Declarations, Reg, Statement, Structured, UniqueNames};
use crate::models::swhile::parser::KEYWORDS;
use crate::models::swhile::syntax::variable_index;
use fixedbitset::FixedBitSet;

/// Empties, at the start, each working variable that may be read before it is assigned.
pub fn initialise(program: &mut Structured) {
    let declarations = &program.declarations;
    let none = FixedBitSet::with_capacity(declarations.registers.len());
    let mut scan = Scan { assigned: none.clone(), unset: none };
    scan.assigned.extend(declarations.inputs.iter().chain([&declarations.output]).map(|reg| reg.index()));
    scan.body(&program.body);
    program.body.splice(0..0, scan.unset.ones().map(|index| assignment(Reg::at(index), empty())));
}

/// Finds the variables that may be read before they are assigned. An assignment counts only until the end of
/// its own body, since the core has no `else`.
struct Scan {
    assigned: FixedBitSet,
    unset: FixedBitSet,
}

impl Scan {
    fn read(&mut self, regs: impl IntoIterator<Item = Reg>) {
        self.unset.extend(regs.into_iter().map(Reg::index).filter(|&index| !self.assigned[index]));
    }

    fn body(&mut self, body: &[Statement]) {
        let mut first_assigned = Vec::new();
        for statement in body {
            match statement {
                Statement::Do(instruction) => {
                    self.read(instruction.op.reads());
                    let target = instruction.op.changes().index();
                    first_assigned.extend((!self.assigned.put(target)).then_some(target));
                }
                Statement::If { test, then, otherwise, .. } => self.choice(test.reads(), [then, otherwise]),
                Statement::While { test, body, .. } => self.choice(test.reads(), [body]),
                Statement::Switch { word, arms, otherwise, .. } => {
                    self.choice([*word], arms.iter().map(|arm| &arm.1).chain([otherwise]));
                }
                Statement::Case { counter, arms, otherwise } => {
                    self.choice([*counter], arms.iter().map(|arm| &arm.1).chain([otherwise]));
                }
            }
        }
        first_assigned.into_iter().for_each(|target| self.assigned.remove(target));
    }

    fn choice<'p>(
        &mut self,
        tested: impl IntoIterator<Item = Reg>,
        bodies: impl IntoIterator<Item = &'p Vec<Statement>>,
    ) {
        self.read(tested);
        bodies.into_iter().for_each(|body| self.body(body));
    }
}

/// The i of the `Xi` that the result and each input must be.
pub fn fixed_indices(declarations: &Declarations) -> Vec<Option<usize>> {
    let mut indices = vec![None; declarations.registers.len()];
    for (index, reg) in std::iter::once(&declarations.output).chain(&declarations.inputs).enumerate() {
        indices[reg.index()] = Some(index);
    }
    indices
}

/// A name for each register, as near to its own as the syntax allows.
pub fn names(declarations: &Declarations) -> Vec<String> {
    let mut unique = UniqueNames::avoiding(KEYWORDS);
    let name = |(reg, index): (Reg, Option<usize>)| {
        let wish = declarations.name(reg);
        match (index, variable_index(wish)) {
            (Some(index), _) => format!("X{index}"),
            (None, Some(own)) if own > declarations.inputs.len() => unique.claim(&format!("X{own}")),
            (None, Some(own)) => unique.claim(&format!("OLD_X{own}")),
            (None, None) => unique.claim_identifier(wish, "V"),
        }
    };
    declarations.regs().zip(fixed_indices(declarations)).map(name).collect()
}
