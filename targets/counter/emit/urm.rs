//! The unlimited register machine, from a program that only clears, adds 1, copies, and tests for equality or for 0.

use super::lines::{Code, Label, LineModel};
use super::numbering::Numbering;
use crate::ir::{Expr, Op, Operand, Program, Reg, Test};
use crate::models::counter::Line;
use crate::models::counter::urm::syntax::Instruction::{self, JumpIfEqual, Successor, Transfer, Zero};

pub fn lines(program: &Program) -> Vec<Line<Instruction>> {
    let declarations = &program.declarations;
    let urm = Urm(Numbering::new(declarations, 1, &declarations.inputs, "R"));
    let mut code = Code::new(program);
    code.write(program, &urm);
    let result = urm.register(&mut code, declarations.output);
    if result != 1 || code.lines.is_empty() {
        code.push(Transfer { from: result, to: 1 });
    }
    code.resolve(|jump, position| {
        if let JumpIfEqual(_, _, target) = jump {
            *target = position;
        }
    })
}

struct Urm(Numbering);

impl Urm {
    fn register(&self, code: &mut Code<Instruction>, reg: Reg) -> usize {
        let number = self.0.of(reg);
        code.legend.mention(reg, format_args!("R{number}"));
        number
    }
}

impl LineModel for Urm {
    type Instruction = Instruction;

    fn operation(&self, code: &mut Code<Instruction>, op: &Op) {
        let to = self.register(code, op.changes());
        let instruction = match op {
            Op::Assign(_, Expr::Successor(_)) => Successor(to),
            Op::Assign(_, Expr::Copy(Operand::Reg(source))) => {
                Transfer { from: self.register(code, *source), to }
            }
            _ => Zero(to),
        };
        code.push(instruction);
    }

    fn can_jump_on(&self, test: &Test, outcome: bool) -> bool {
        outcome == matches!(test, Test::Compare(..))
    }

    /// A test for 0 compares with a register that is never written.
    fn jump_on(&self, code: &mut Code<Instruction>, test: &Test, _outcome: bool, target: Label) {
        let mut registers = test.reads().map(|reg| self.register(code, reg));
        let [left, right] = [(); 2].map(|()| registers.next().unwrap_or_else(|| self.0.first_unused()));
        drop(registers);
        code.push_jump(JumpIfEqual(left, right, 0), target);
    }

    fn jump(&self, code: &mut Code<Instruction>, target: Label) {
        code.push_jump(JumpIfEqual(1, 1, 0), target);
    }
}
