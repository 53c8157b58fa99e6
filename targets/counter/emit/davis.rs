//! The language S, from a program that only adds 1, subtracts 1, clears, and tests for 0.

use super::lines::{Code, Label, LineModel};
use super::numbering::Numbering;
use crate::ir::{Expr, Op, Program, Reg, Test};
use crate::models::counter::davis::syntax::{self, Action, Instruction, Variable};
use crate::models::counter::{Line, Position};
use crate::source::Span;
use rustc_hash::FxHashMap;

/// `E1`, which by custom no line has, so that a jump to it halts.
const EXIT: syntax::Label = syntax::Label(5);

pub fn lines(program: &Program) -> Vec<Line<Instruction>> {
    let davis = Davis {
        numbering: Numbering::from_result(&program.declarations, ""),
        arity: program.declarations.inputs.len(),
    };
    let mut code = Code::new(program);
    code.write(program, &davis);
    let end = code.lines.len();
    let names = (1..).map(syntax::Label).filter(|&label| label != EXIT);
    let labels: FxHashMap<Position, syntax::Label> =
        code.targets().range(..end).copied().zip(names).collect();
    let mut lines = code
        .resolve(|jump, target| jump.action = Action::JumpIfNonzero(*labels.get(&target).unwrap_or(&EXIT)));
    labels.iter().for_each(|(&position, &label)| lines[position].instruction.label = Some(label));
    if lines.iter().any(|line| line.instruction.variable == davis.always()) {
        let instruction = unlabelled(davis.always(), Action::Increment);
        let note = Some(format!("{} stays 1, so a test of it always jumps", davis.always()));
        lines.insert(0, Line { instruction, span: Span::NONE, note });
    }
    lines
}

fn unlabelled(variable: Variable, action: Action) -> Instruction {
    Instruction { label: None, variable, action }
}

struct Davis {
    numbering: Numbering,
    arity: usize,
}

impl Davis {
    fn numbered(&self, number: usize) -> Variable {
        match number {
            0 => Variable::Y,
            _ if number <= self.arity => Variable::X(number),
            _ => Variable::Z(number - self.arity),
        }
    }

    fn variable(&self, code: &mut Code<Instruction>, reg: Reg) -> Variable {
        let variable = self.numbered(self.numbering.of(reg));
        code.legend.mention(reg, variable);
        variable
    }

    /// The variable that is never 0.
    fn always(&self) -> Variable {
        self.numbered(self.numbering.first_unused())
    }
}

fn jump_if_nonzero(code: &mut Code<Instruction>, variable: Variable, target: Label) {
    code.push_jump(unlabelled(variable, Action::JumpIfNonzero(EXIT)), target);
}

impl LineModel for Davis {
    type Instruction = Instruction;

    fn operation(&self, code: &mut Code<Instruction>, op: &Op) {
        let variable = self.variable(code, op.changes());
        match op {
            Op::Assign(_, Expr::Successor(_)) => code.push(unlabelled(variable, Action::Increment)),
            Op::Assign(_, Expr::Predecessor(_)) => code.push(unlabelled(variable, Action::Decrement)),
            _ => {
                let again = code.here();
                code.push(unlabelled(variable, Action::Decrement));
                jump_if_nonzero(code, variable, again);
            }
        }
    }

    fn can_jump_on(&self, _test: &Test, outcome: bool) -> bool {
        outcome
    }

    fn jump_on(&self, code: &mut Code<Instruction>, test: &Test, _outcome: bool, target: Label) {
        let Test::NonEmpty(reg) = test else { unreachable!("comparisons have become tests for 0") };
        let variable = self.variable(code, *reg);
        jump_if_nonzero(code, variable, target);
    }

    fn jump(&self, code: &mut Code<Instruction>, target: Label) {
        jump_if_nonzero(code, self.always(), target);
    }
}
