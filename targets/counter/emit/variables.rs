//! The variables, expressions and conditions of LOOP, WHILE and GOTO.

use super::numbering::{Legend, Numbering, number_in};
use crate::ir::{Arithmetic, Comparison, Declarations, Expr, Op, Operand, Reg, Test, UniqueNames};
use crate::models::counter::KEYWORDS;
use crate::models::counter::schoening::FOREIGN;
use crate::models::counter::schoening::syntax::{Condition, Expression, Relation, Statement, Variable};
use crate::value::Nat;

pub struct Variables {
    of_register: Vec<Variable>,
    /// From this index on, no variable is a register's.
    first_unused: usize,
    core: bool,
}

impl Variables {
    /// The result is `x0` and the inputs are `x1`, `x2` and so on. Outside the core, the others keep their names.
    pub fn new(declarations: &Declarations, core: bool) -> Variables {
        let numbering = Numbering::from_result(declarations, "x");
        let mut names = UniqueNames::avoiding(KEYWORDS.iter().chain(FOREIGN).copied());
        let variable = |reg: Reg| {
            let index = numbering.of(reg);
            let name = (!core && index > declarations.inputs.len())
                .then(|| names.claim_identifier(declarations.name(reg), "v"));
            // An underscore can stand for a subscript, so `x_7` is no free name either.
            let is_free = |name: &String| number_in(&name.replace('_', ""), "x").is_none();
            name.filter(is_free).map_or(Variable::Indexed(index), |name| Variable::Named(name.into()))
        };
        Variables {
            of_register: declarations.regs().map(variable).collect(),
            first_unused: numbering.first_unused(),
            core,
        }
    }

    /// One of the variables that are no register's. Number 0 is kept for [`Variables::set`].
    pub fn spare(&self, number: usize) -> Variable {
        Variable::Indexed(self.first_unused + number)
    }

    pub fn of(&self, reg: Reg, legend: &mut Legend) -> Variable {
        let variable = self.of_register[reg.index()].clone();
        if matches!(variable, Variable::Indexed(_)) {
            legend.mention(reg, &variable);
        }
        variable
    }

    pub fn operand(&self, operand: &Operand, legend: &mut Legend) -> Expression {
        match operand {
            Operand::Reg(reg) => Expression::Variable(self.of(*reg, legend)),
            Operand::Const(value) => Expression::Constant(value.nat().clone()),
        }
    }

    /// `target := value`. The core adds 0 to a variable, and adds a constant to one that is never assigned.
    pub fn set(&self, target: Variable, value: Expression) -> Statement {
        let sum = |variable, amount| {
            Expression::arithmetic(
                Arithmetic::Add,
                Expression::Variable(variable),
                Expression::Constant(amount),
            )
        };
        let value = match value {
            Expression::Variable(source) if self.core => sum(source, Nat::ZERO),
            Expression::Constant(number) if self.core => sum(self.spare(0), number),
            value => value,
        };
        Statement::Assign(target, value)
    }

    pub fn assignment(&self, op: &Op, legend: &mut Legend) -> Statement {
        let Op::Assign(target, expr) = op else { unreachable!("the program has only nats") };
        let target = self.of(*target, legend);
        let one = Operand::nat(1u8);
        let (operation, left, right) = match expr {
            Expr::Copy(value) => return self.set(target, self.operand(value, legend)),
            Expr::Successor(value) => (Arithmetic::Add, value, &one),
            Expr::Predecessor(value) => (Arithmetic::Subtract, value, &one),
            Expr::Arithmetic(operation, left, right) => (*operation, left, right),
            _ => unreachable!("the program has only nats"),
        };
        self.set(
            target,
            Expression::arithmetic(operation, self.operand(left, legend), self.operand(right, legend)),
        )
    }

    /// The condition that holds when `test` comes out as `outcome`.
    pub fn condition(&self, test: &Test, outcome: bool, legend: &mut Legend) -> Condition {
        let (relations, left, right) = match test {
            Test::NonEmpty(reg) => ([Relation::Equal, Relation::Unequal], &(*reg).into(), &Operand::nat(0u8)),
            Test::Compare(Comparison::Equal, left, right) => {
                ([Relation::Unequal, Relation::Equal], left, right)
            }
            Test::Compare(Comparison::Less, left, right) => {
                ([Relation::AtLeast, Relation::Less], left, right)
            }
        };
        Condition::Compare(
            relations[usize::from(outcome)],
            self.operand(left, legend),
            self.operand(right, legend),
        )
    }
}
