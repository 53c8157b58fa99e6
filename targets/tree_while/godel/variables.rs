//! Gives a number to each variable of a program and of its macros. All calls of a macro share its variables.

use crate::ir::Reg;
use crate::models::tree_while::Parsed;
use crate::models::tree_while::syntax::{Body, Command, Expr, Program, Sugar};
use crate::source::FileId;
use rustc_hash::FxHashMap;

/// The variables that a call sets to nil, by name.
pub fn locals(program: &Program) -> Vec<Reg> {
    let variables = &program.declarations;
    let mut locals: Vec<Reg> = variables.regs().filter(|&reg| reg != variables.inputs[0]).collect();
    locals.sort_by_key(|&reg| variables.name(reg));
    locals
}

pub type Numbers = FxHashMap<(FileId, Reg), usize>;

/// Numbers the variables as they are met, where a conditional is read from its last branch to its test.
pub fn number_variables(files: &Parsed) -> Numbers {
    let main = files.main();
    let mut numbering = Numbering { files, numbers: Numbers::default() };
    numbering.variable(FileId::MAIN, main.declarations.inputs[0]);
    numbering.body(FileId::MAIN, &main.body);
    numbering.variable(FileId::MAIN, main.declarations.output);
    numbering.numbers
}

struct Numbering<'f> {
    files: &'f Parsed,
    numbers: Numbers,
}

impl Numbering<'_> {
    fn variable(&mut self, file: FileId, reg: Reg) {
        let next = self.numbers.len();
        self.numbers.entry((file, reg)).or_insert(next);
    }

    fn expression(&mut self, file: FileId, expr: &Expr) {
        if let Expr::Variable(reg) = expr {
            self.variable(file, *reg);
        }
        expr.operands().iter().for_each(|operand| self.expression(file, operand));
    }

    fn body(&mut self, file: FileId, body: &Body) {
        for statement in &body.statements {
            match &statement.kind {
                Command::Assign(target, value) => {
                    self.variable(file, *target);
                    self.expression(file, value);
                }
                Command::While(condition, body) => {
                    self.expression(file, condition);
                    self.body(file, body);
                }
                Command::Sugar(Sugar::If { condition, then, otherwise }) => {
                    self.body(file, otherwise);
                    self.body(file, then);
                    self.expression(file, condition);
                }
                Command::Sugar(Sugar::Case { subject, arms, otherwise }) => {
                    self.body(file, otherwise);
                    for arm in arms.iter().rev() {
                        self.body(file, &arm.body);
                        self.expression(file, subject);
                        self.expression(file, &arm.pattern);
                    }
                }
                Command::Sugar(Sugar::Call { target, name, argument }) => {
                    let (callee, program) = self.files.callee(file, name);
                    self.variable(callee, program.declarations.inputs[0]);
                    self.expression(file, argument);
                    locals(program).into_iter().for_each(|local| self.variable(callee, local));
                    self.body(callee, &program.body);
                    self.variable(file, *target);
                }
            }
        }
    }
}
