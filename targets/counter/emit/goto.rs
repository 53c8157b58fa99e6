//! GOTO on naturals. A WHILE loop comes out as the textbooks have it: `M1: IF x = 0 THEN GOTO M2; …; GOTO M1; M2:`.

use super::lines::{Code, Label, LineModel};
use super::variables::Variables;
use crate::ir::{Op, Program, Test};
use crate::models::counter::schoening::syntax::{self, Block, Statement};
use crate::models::counter::{Line, Position};
use crate::passes::control::expand_jump_tables;
use crate::source::Span;
use crate::targets::Request;
use rustc_hash::FxHashMap;

pub fn block(program: Program, request: &Request) -> Block {
    let program = &expand_jump_tables(program);
    let goto = Goto { variables: Variables::new(&program.declarations, request.core), core: request.core };
    let mut code = Code::new(program);
    code.write(program, &goto);
    code.push(Statement::Halt);
    let labels: FxHashMap<Position, syntax::Label> =
        code.targets().into_iter().zip((1..).map(label)).collect();
    let lines = code.resolve(|jump, position| {
        if let Statement::Goto(target) | Statement::GotoIf(_, target) = jump {
            *target = labels[&position].clone();
        }
    });
    let labelled = |(position, line): (Position, Line<Statement>)| {
        labels
            .get(&position)
            .map(|label| Line::new(Statement::Label(label.clone()), line.span))
            .into_iter()
            .chain([line])
    };
    lines.into_iter().enumerate().flat_map(labelled).collect()
}

fn label(number: usize) -> syntax::Label {
    syntax::Label { name: format!("M{number}").into(), span: Span::NONE }
}

struct Goto {
    variables: Variables,
    core: bool,
}

impl LineModel for Goto {
    type Instruction = Statement;

    fn operation(&self, code: &mut Code<Statement>, op: &Op) {
        let assignment = self.variables.assignment(op, &mut code.legend);
        code.push(assignment);
    }

    /// The core jumps only on `x = c`.
    fn can_jump_on(&self, test: &Test, outcome: bool) -> bool {
        !self.core || outcome == matches!(test, Test::Compare(..))
    }

    fn jump_on(&self, code: &mut Code<Statement>, test: &Test, outcome: bool, target: Label) {
        let condition = self.variables.condition(test, outcome, &mut code.legend);
        code.push_jump(Statement::GotoIf(condition, label(0)), target);
    }

    fn jump(&self, code: &mut Code<Statement>, target: Label) {
        if target == code.end() {
            return code.push(Statement::Halt);
        }
        code.push_jump(Statement::Goto(label(0)), target);
    }
}
