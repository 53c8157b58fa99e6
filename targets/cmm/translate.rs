//! From the IR to sugared C--: a register is a named cell, a block a label and an instruction a macro.

use crate::ir::{
    Arithmetic, Block, BlockId, Comparison, Exit, Expr, Op, Operand, Program, Reg, Test, UniqueNames,
};
use crate::models::cmm::Action;
use crate::models::cmm::syntax::{Item, Keyword, Macro, Name, Place, Relation, Statement, Term};
use crate::source::{Sources, Span};
use crate::targets::Citations;
use crate::value::Nat;
use rustc_hash::FxHashSet;

pub fn translate(program: &Program, sources: &Sources) -> Vec<Item> {
    let declarations = &program.declarations;
    let mut names = UniqueNames::default();
    let cells =
        declarations.regs().map(|reg| names.claim_identifier(declarations.name(reg), "v").into()).collect();
    // `Z_:` starts a macro's operand, so it cannot be a label.
    let mut names = UniqueNames::avoiding(["Z_"]);
    let label = |(id, block): (BlockId, &Block)| match block.label.as_ref().filter(|_| block.anchor) {
        Some(label) => names.claim_identifier(label, "l").into(),
        None => names.claim(&format!("b{}", id.index())).into(),
    };
    let labels = program.blocks().map(label).collect();
    let mut writer =
        Translator { program, citations: Citations::new(sources), cells, labels, items: Vec::new() };

    if !declarations.inputs.is_empty() {
        let inputs = declarations.inputs.iter().map(|input| writer.cells[input.index()].clone()).collect();
        writer.write(Statement::Inputs(inputs), Span::NONE);
    }
    writer.write(Statement::Keyword(Keyword::Init), Span::NONE);
    program.blocks().for_each(|(id, _)| writer.block(id));
    without_unused_labels(writer.items)
}

struct Translator<'p> {
    program: &'p Program,
    citations: Citations<'p>,
    cells: Vec<Name>,
    labels: Vec<Name>,
    items: Vec<Item>,
}

impl Translator<'_> {
    fn write(&mut self, statement: Statement, span: Span) {
        self.items.push(Item { statement, span });
        let line = self.citations.next(span);
        let comment = line.map(|line| Statement::Comment(format!(" line {line}")));
        self.items.extend(
            comment.into_iter().chain([Statement::LineBreak]).map(|statement| Item { statement, span }),
        );
    }

    fn write_macro(&mut self, written: Macro, span: Span) {
        self.write(Statement::Macro(Box::new(written)), span);
    }

    fn cell(&self, reg: Reg) -> Place {
        Place::Cell(self.cells[reg.index()].clone())
    }

    fn label(&self, block: BlockId) -> Place {
        Place::Label(self.labels[block.index()].clone())
    }

    fn term(&self, operand: &Operand) -> Term {
        match operand {
            Operand::Reg(reg) => Term::Content(self.cell(*reg)),
            Operand::Const(value) => Term::Number(value.nat().clone()),
        }
    }

    fn block(&mut self, id: BlockId) {
        self.write(Statement::Label(self.labels[id.index()].clone()), Span::NONE);
        let block = &self.program[id];
        for instruction in &block.instructions {
            self.write_macro(self.operation(&instruction.op), instruction.span);
        }
        self.exit(&block.exit, BlockId::new(id.index() + 1), block.exit_span);
    }

    fn operation(&self, op: &Op) -> Macro {
        let (target, expr) = match op {
            Op::Assign(target, expr) => (self.cell(*target), expr),
            Op::Store { address, value, .. } => {
                return Macro::Store { index: self.term(address), value: self.term(value) };
            }
            Op::Write(..) | Op::Move(..) => unreachable!("a program on nats has no tape"),
        };
        let one = Term::Number(Nat::ONE);
        let (operation, left, right) = match expr {
            Expr::Copy(value) => return Macro::Assign(target, self.term(value)),
            Expr::Load(_, address) => return Macro::Load(target, self.term(address)),
            Expr::Successor(value) => (Arithmetic::Add, self.term(value), one.clone()),
            Expr::Predecessor(value) => (Arithmetic::Subtract, self.term(value), one.clone()),
            Expr::Arithmetic(operation, left, right) => (*operation, self.term(left), self.term(right)),
            other => unreachable!("{other:?} is not an operation on nats"),
        };
        if operation == Arithmetic::Add && right == one && left == Term::Content(target.clone()) {
            Macro::Increment(target)
        } else {
            Macro::Compute(target, operation, left, right)
        }
    }

    fn exit(&mut self, exit: &Exit, next: BlockId, span: Span) {
        match exit {
            Exit::Jump(target) => self.go_to(*target, next, span),
            Exit::Branch { test, then, otherwise } => {
                let (relation, left, right) = match test {
                    Test::NonEmpty(reg) => {
                        (Relation::Unequal, Term::Content(self.cell(*reg)), Term::Number(Nat::ZERO))
                    }
                    Test::Compare(Comparison::Equal, a, b) => (Relation::Equal, self.term(a), self.term(b)),
                    Test::Compare(Comparison::Less, a, b) => (Relation::Less, self.term(a), self.term(b)),
                };
                let (relation, taken, other) = if *then == next {
                    (relation.negated(), *otherwise, *then)
                } else {
                    (relation, *then, *otherwise)
                };
                self.write_macro(Macro::If { relation, left, right, target: self.label(taken) }, span);
                self.go_to(other, next, span);
            }
            Exit::Table { on, targets, otherwise } => {
                let targets = targets.iter().map(|&target| self.label(target)).collect();
                let on = Term::Content(self.cell(*on));
                self.write_macro(Macro::Switch { on, targets, otherwise: self.label(*otherwise) }, span);
            }
            Exit::Halt { .. } => {
                self.write_macro(
                    Macro::Return(Term::Content(self.cell(self.program.declarations.output))),
                    span,
                );
            }
            Exit::Diverge(reason) => {
                // No other label starts with `_`.
                let forever: Name = format!("_forever{}", next.index()).into();
                let reason = reason.replace(char::is_control, " ");
                self.write(Statement::Label(forever.clone()), Span::NONE);
                self.write(Statement::Comment(format!(" Undefined: {reason}")), Span::NONE);
                self.write(Statement::Instruction(Action::Jump, Place::Label(forever)), span);
            }
            Exit::Switch { .. } => unreachable!("a program on nats has no symbols"),
        }
    }

    fn go_to(&mut self, target: BlockId, next: BlockId, span: Span) {
        if target != next {
            self.write(Statement::Instruction(Action::Jump, self.label(target)), span);
        }
    }
}

fn without_unused_labels(items: Vec<Item>) -> Vec<Item> {
    let mut used: FxHashSet<Place> = FxHashSet::default();
    for item in &items {
        match &item.statement {
            Statement::Instruction(_, place) => used.extend([place.clone()]),
            Statement::Macro(written) => used.extend(written.destinations().cloned()),
            _ => {}
        }
    }
    let is_unused = |item: &Item| matches!(&item.statement, Statement::Label(name) if !used.contains(&Place::Label(name.clone())));
    // A label has a line to itself, so its line break goes with it.
    let mut after_unused = false;
    let keep = |item: &Item| !std::mem::replace(&mut after_unused, is_unused(item)) && !after_unused;
    items.into_iter().filter(keep).collect()
}
