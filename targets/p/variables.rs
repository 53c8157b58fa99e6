//! Numbers the registers. One that is already called Xi keeps its name, and a legend gives the others.

use crate::ir::{Declarations, Reg, UniqueNames};
use crate::models::p::syntax::Variable;
use rustc_hash::FxHashSet;

const LEGEND_WIDTH: usize = 92;

pub struct Variables {
    /// By register.
    numbers: Vec<Variable>,
    renamed: Vec<(Variable, String)>,
    pub input: Variable,
    pub result: Variable,
}

impl Variables {
    pub fn of(declarations: &Declarations) -> Variables {
        let mut taken = FxHashSet::default();
        let own_number = |reg| {
            let number = Variable::from(declarations.name(reg).strip_prefix('X')?.parse::<u16>().ok()?);
            taken.insert(number).then_some(number)
        };
        let kept: Vec<Option<Variable>> = declarations.regs().map(own_number).collect();
        let mut unused = (0..).filter(|number| !taken.contains(number));
        let mut names = UniqueNames::default();
        let mut renamed = Vec::new();
        let number = |(reg, kept): (Reg, Option<Variable>)| {
            kept.unwrap_or_else(|| {
                let number = unused.next().expect("there is no last number");
                renamed.push((number, names.claim_identifier(declarations.name(reg), "v")));
                number
            })
        };
        let numbers: Vec<Variable> = declarations.regs().zip(kept).map(number).collect();
        let input = numbers[declarations.inputs[0].index()];
        let result = numbers[declarations.output.index()];
        Variables { numbers, renamed, input, result }
    }

    pub fn number(&self, reg: Reg) -> Variable {
        self.numbers[reg.index()]
    }

    /// No register has this number or a higher one.
    pub fn first_free(&self) -> Variable {
        self.numbers.iter().max().map_or(0, |last| last + 1)
    }

    /// Lines of comment.
    pub fn legend(&self) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for (number, name) in &self.renamed {
            let entry = format!("X{number} is {name}");
            match lines.last_mut().filter(|line| line.len() + entry.len() < LEGEND_WIDTH) {
                Some(line) => line.extend([", ", &entry]),
                None => lines.push(format!("-- {entry}")),
            }
        }
        lines
    }
}
