//! From the syntax tree to the IR. SENT macros are expanded, and the others become functions.

use super::library;
use super::syntax::{
    Action, Argument, Block, Body, Expr, Form, Macro, Slot, Source, Statement, Use, Variable,
};
use crate::ir::{self, BlockId, Builder, Comparison, Declarations, Function, Operand, Program, Reg, Test};
use crate::models::number_theory;
use crate::source::FileId;
use crate::value::Kind;
use std::sync::Arc;

type Scope<'a> = super::scope::Scope<'a, Reg>;

pub fn program(source: &Source) -> Program {
    body(&source.body, 'X', source.inputs.iter().copied(), source.result)
}

fn function(definition: &Macro) -> Arc<Function> {
    let lower = || {
        let result = definition.result.expect("an expression's macro has a result");
        let program = body(&definition.body, 'Y', 0..definition.parameters.len(), result);
        let name = &*definition.pattern.name;
        let native = definition.library_name().and_then(library::native);
        Function::new(if name.starts_with(char::is_alphabetic) { name } else { "op" }, program, native)
    };
    definition.function.get_or_init(lower).clone()
}

fn body(body: &Body, letter: char, inputs: impl IntoIterator<Item = Slot>, result: Slot) -> Program {
    let mut builder = Builder::new(Declarations::default());
    let declare =
        |index: &Variable| builder.declarations.declare_variable(format!("{letter}{index}"), Kind::Nat);
    let scope = Scope::closed(body.variables.iter().map(declare).collect());
    builder.declarations.inputs = inputs.into_iter().map(|slot| scope.place(slot)).collect();
    builder.declarations.output = scope.place(result);
    let mut lowering = Lowering { builder, temporaries: Vec::new(), busy: 0 };
    lowering.block(&body.block, &scope);
    lowering.builder.finish()
}

struct Lowering {
    builder: Builder,
    temporaries: Vec<Reg>,
    /// How many of the temporaries hold a value.
    busy: usize,
}

impl Lowering {
    fn block(&mut self, block: &Block, scope: &Scope) {
        block.statements.iter().for_each(|statement| self.statement(statement, scope));
    }

    /// A statement is one step, unless the library wrote it.
    fn step(&mut self, statement: &Statement) {
        if statement.span.file != FileId::BUILT_IN {
            self.builder.step(statement.span);
        }
    }

    fn statement(&mut self, statement: &Statement, scope: &Scope) {
        match &statement.action {
            Action::Assign(target, value) => {
                self.step(statement);
                self.assign(scope.place(*target), value, scope);
            }
            Action::While(condition, body) => {
                let header = self.builder.here();
                let [again, done] = self.builder.blocks();
                self.step(statement);
                self.branch(condition, scope, again, done);
                self.builder.start(again);
                self.block(body, scope);
                self.builder.rejoin(header);
                self.builder.start(done);
            }
            Action::Use(call) if call.definition.is_built_in() => {
                self.step(statement);
                self.library_statement(call, scope);
            }
            Action::Use(call) => {
                self.builder.at(statement.span);
                self.expand(call, scope);
            }
            Action::Parameter(slot) => {
                let (block, caller) = scope.statements(*slot);
                self.block(block, caller);
            }
        }
    }

    /// The library's statements that the IR has a construct for. A test holds them equal to their definitions.
    fn library_statement(&mut self, call: &Use, scope: &Scope) {
        match (&*call.definition.pattern.name, &call.arguments[..]) {
            ("ASSIGN", [Argument::Value(target), Argument::Value(value)])
                if let Form::Variable(slot) = target.form =>
            {
                self.assign(scope.place(slot), value, scope);
            }
            ("IF", [Argument::Value(condition), Argument::Statements(then), rest @ ..]) => {
                let [yes, no] = self.builder.blocks();
                self.branch(condition, scope, yes, no);
                self.builder.start(yes);
                self.block(then, scope);
                let [Argument::Statements(otherwise)] = rest else { return self.builder.start(no) };
                let done = self.builder.block();
                self.builder.rejoin(done);
                self.builder.start(no);
                self.block(otherwise, scope);
                self.builder.start(done);
            }
            ("LOOP", []) => self.builder.diverge("the program reaches LOOP"),
            _ => self.expand(call, scope),
        }
    }

    fn expand(&mut self, call: &Use, scope: &Scope) {
        let Macro { pattern, body, .. } = &*call.definition;
        let start = self.builder.size();
        let mut locals = Vec::new();
        let inner = scope.enter(call, |index| {
            let reg = self.builder.declare(format!("{}_Y{index}", pattern.name), Kind::Nat);
            locals.extend((!call.definition.is_built_in()).then_some((index, reg)));
            reg
        });
        body.stale.iter().for_each(|&slot| self.builder.clear(inner.place(slot)));
        self.block(&body.block, &inner);
        let stretch = ir::Scope::Code(start..self.builder.size());
        let local =
            |(index, reg)| ir::Variable::new(format!("{}.Y{index}", pattern.name), reg, stretch.clone());
        self.builder.declarations.variables.extend(locals.into_iter().map(local));
    }

    fn assign(&mut self, target: Reg, value: &Expr, scope: &Scope) {
        let busy = self.busy;
        let (value, scope) = scope.resolve(value);
        let expr = match &value.form {
            Form::Successor(inner) => ir::Expr::Successor(self.operand(inner, scope)),
            Form::Predecessor(inner) => ir::Expr::Predecessor(self.operand(inner, scope)),
            Form::NonZero(inner) => {
                let (test, wanted) = self.test(inner, scope);
                return number_theory::set_truth(&mut self.builder, target, test, wanted);
            }
            Form::Use(call) => {
                let arguments = call.values().map(|argument| self.operand(argument, scope)).collect();
                ir::Expr::Call(function(&call.definition), arguments)
            }
            _ => ir::Expr::Copy(self.operand(value, scope)),
        };
        self.builder.assign(target, expr);
        self.busy = busy;
    }

    fn operand(&mut self, value: &Expr, scope: &Scope) -> Operand {
        let (value, scope) = scope.resolve(value);
        match &value.form {
            Form::Numeral(number) => Operand::nat(number.clone()),
            _ => self.register(value, scope).into(),
        }
    }

    /// A register that holds a resolved expression.
    fn register(&mut self, value: &Expr, scope: &Scope) -> Reg {
        if let Form::Variable(slot) = value.form {
            return scope.place(slot);
        }
        if self.busy == self.temporaries.len() {
            self.temporaries.push(self.builder.declare("T", Kind::Nat));
        }
        let temporary = self.temporaries[self.busy];
        self.busy += 1;
        self.assign(temporary, value, scope);
        temporary
    }

    fn branch(&mut self, condition: &Expr, scope: &Scope, yes: BlockId, no: BlockId) {
        match self.test(condition, scope) {
            (test, true) => self.builder.branch(test, yes, no),
            (test, false) => self.builder.branch(test, no, yes),
        }
    }

    /// A test, to be made before anything else is evaluated, and its outcome if the condition holds.
    /// The library's comparisons are the IR's own here, so that a loop on one is a plain loop.
    fn test(&mut self, condition: &Expr, scope: &Scope) -> (Test, bool) {
        let busy = self.busy;
        let (value, scope) = scope.tested(condition);
        let (name, arguments) = match &value.form {
            Form::Use(call) if let Some(name) = call.definition.library_name() => {
                (name, call.values().collect())
            }
            _ => ("", Vec::new()),
        };
        let mut compare = |comparison, left, right| {
            Test::Compare(comparison, self.operand(left, scope), self.operand(right, scope))
        };
        let test = match (name, &arguments[..]) {
            ("=" | "=/", &[left, right]) => (compare(Comparison::Equal, left, right), name == "="),
            ("<" | ">=", &[left, right]) => (compare(Comparison::Less, left, right), name == "<"),
            (">" | "<=", &[left, right]) => {
                let left = self.operand(left, scope);
                let right = self.operand(right, scope);
                (Test::Compare(Comparison::Less, right, left), name == ">")
            }
            ("NOT", &[inner]) => {
                let (test, wanted) = self.test(inner, scope);
                (test, !wanted)
            }
            _ => (Test::NonEmpty(self.register(value, scope)), true),
        };
        self.busy = busy;
        test
    }
}
