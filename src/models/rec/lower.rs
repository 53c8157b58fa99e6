//! From terms to the IR. A step is one application of S, one test of R's counter or one trial of M.

use super::plan::{Callee, Plan};
use super::term::{Definition, Form, Term};
use crate::ir::{BlockId, Builder, Declarations, Exit, Expr, Operand, Program, Reg, Scope, Test, Variable};
use crate::source::{FileId, Span};
use crate::value::Kind;
use std::collections::BTreeMap;

pub fn program(definitions: &[Definition], plan: &Plan) -> Program {
    let main = definitions.last().expect("a program has a definition");
    let mut lowering = Lowering {
        builder: Builder::new(Declarations::default()),
        definitions,
        current: main,
        subroutines: BTreeMap::new(),
        spare: Vec::new(),
        busy: Vec::new(),
    };
    let (inputs, result) = lowering.registers_of(main);
    let input = |(place, &reg)| Variable::new(parameter_name(main, place), reg, Scope::Everywhere);
    lowering.builder.declarations.variables.extend(inputs.iter().enumerate().map(input));
    for &callee in &plan.subroutines {
        let (parameters, result) = lowering.registers_of(lowering.definition(callee));
        let entry = lowering.builder.block();
        let caller = lowering.builder.declare("caller", Kind::Nat);
        lowering
            .subroutines
            .insert(callee, Subroutine { entry, parameters, result, caller, returns: Vec::new() });
    }
    lowering.evaluate(&main.term, &operands(&inputs), result);
    lowering.builder.halt();
    while let Some((callee, subroutine)) = lowering.subroutines.pop_first() {
        lowering.subroutine(callee, subroutine);
    }
    (lowering.builder.declarations.inputs, lowering.builder.declarations.output) = (inputs, result);
    lowering.builder.finish()
}

fn operands(registers: &[Reg]) -> Vec<Operand> {
    registers.iter().map(|&reg| reg.into()).collect()
}

fn parameter_name(definition: &Definition, place: usize) -> String {
    definition.parameters.get(place).cloned().unwrap_or_else(|| format!("x{}", place + 1))
}

/// A function that is lowered once and jumped to. No function is active twice at once, so one register can
/// hold its return address.
struct Subroutine {
    entry: BlockId,
    parameters: Vec<Reg>,
    result: Reg,
    caller: Reg,
    returns: Vec<BlockId>,
}

struct Lowering<'d> {
    builder: Builder,
    definitions: &'d [Definition],
    /// The one whose term is being written.
    current: &'d Definition,
    /// Those not yet written.
    subroutines: BTreeMap<Callee, Subroutine>,
    spare: Vec<Reg>,
    busy: Vec<Reg>,
}

impl<'d> Lowering<'d> {
    fn definition(&self, callee: Callee) -> &'d Definition {
        match callee {
            Callee::Defined(place) => &self.definitions[place.0],
            Callee::Library(function) => function.definition(),
        }
    }

    /// Registers for its arguments and its result.
    fn registers_of(&mut self, definition: &Definition) -> (Vec<Reg>, Reg) {
        let name = |place| parameter_name(definition, place);
        let parameters =
            (0..definition.arity).map(|place| self.builder.declare(name(place), Kind::Nat)).collect();
        (parameters, self.builder.declare(&*definition.name, Kind::Nat))
    }

    /// Writes a subroutine, after all of its callers.
    fn subroutine(&mut self, callee: Callee, subroutine: Subroutine) {
        let Subroutine { entry, parameters, result, caller, mut returns } = subroutine;
        let Some(otherwise) = returns.pop() else { return };
        // The callers' temporaries are in use while this runs.
        self.spare.clear();
        self.builder.start(entry);
        self.builder.at(Span::NONE);
        self.inline(callee, &operands(&parameters), result);
        self.builder.exit(Exit::Table { on: caller, targets: returns, otherwise });
    }

    /// A register that is reserved until the enclosing [`Lowering::evaluate`] ends. A free one is reused only
    /// for the same role, so that its name stays meaningful.
    fn temporary(&mut self, role: &str) -> Reg {
        let same_role =
            self.spare.iter().rev().take(16).position(|&reg| self.builder.declarations.name(reg) == role);
        let reg = match same_role {
            Some(from_end) => self.spare.remove(self.spare.len() - 1 - from_end),
            None => self.builder.declare(role, Kind::Nat),
        };
        self.busy.push(reg);
        reg
    }

    /// Has traces show these values of the current definition, in all that was written since `start`.
    fn show(&mut self, start: usize, values: impl IntoIterator<Item = (impl std::fmt::Display, Operand)>) {
        let owner = &self.current.name;
        let scope = Scope::Code(start..self.builder.size());
        let variable = |(name, value)| Variable::new(format!("{owner}.{name}"), value, scope.clone());
        self.builder.declarations.variables.extend(values.into_iter().map(variable));
    }

    fn step(&mut self, term: &Term) {
        if term.span.file != FileId::BUILT_IN {
            self.builder.step(term.span);
        }
    }

    fn operand(&mut self, term: &Term, arguments: &[Operand]) -> Operand {
        match &term.form {
            Form::Constant(number) => Operand::nat(number.clone()),
            Form::Projection(place) => arguments[*place].clone(),
            _ => {
                let temporary = self.temporary("t");
                self.evaluate(term, arguments, temporary);
                temporary.into()
            }
        }
    }

    /// `target` is assigned last, so it may be one of the arguments.
    fn evaluate(&mut self, term: &Term, arguments: &[Operand], target: Reg) {
        let busy = self.busy.len();
        self.builder.at(term.span);
        match &term.form {
            Form::Constant(_) | Form::Projection(_) => {
                let value = self.operand(term, arguments);
                self.builder.assign(target, Expr::Copy(value));
            }
            Form::Successor => {
                self.step(term);
                self.builder.assign(target, Expr::Successor(arguments[0].clone()));
            }
            Form::Composition(outer, inner) => {
                let values: Vec<Operand> = inner.iter().map(|term| self.operand(term, arguments)).collect();
                self.evaluate(outer, &values, target);
            }
            Form::Recursion(base, step) if !term.searches && !step.mentions(1) => {
                self.cases(term, [base, step], arguments, target);
            }
            Form::Recursion(base, step) => self.recursion(term, [base, step], arguments, target),
            Form::Minimisation(tested) => self.search(term, tested, arguments, target),
            Form::Defined(place) => self.call(Callee::defined(*place), arguments, target),
            Form::Library(function) => self.call(Callee::Library(*function), arguments, target),
        }
        self.spare.extend(self.busy.drain(busy..).rev());
    }

    /// An R that ignores its previous value and always halts needs only its last turn.
    fn cases(&mut self, term: &Term, [base, step]: [&Term; 2], arguments: &[Operand], target: Reg) {
        let [positive, zero, done] = self.builder.blocks();
        self.step(term);
        let selector = arguments[0].as_reg().unwrap_or_else(|| self.holding("n", &arguments[0]));
        self.builder.branch(Test::NonEmpty(selector), positive, zero);
        self.builder.start(zero);
        self.evaluate(base, &arguments[1..], target);
        self.builder.jump(done);
        self.builder.start(positive);
        let unused = Operand::nat(0u8);
        let mut counter = unused.clone();
        if step.mentions(0) {
            let before = self.temporary("n");
            self.builder.assign(before, Expr::Predecessor(selector.into()));
            counter = before.into();
        }
        self.evaluate(step, &[&[counter, unused], &arguments[1..]].concat(), target);
        self.builder.start(done);
    }

    fn recursion(&mut self, term: &Term, [base, step]: [&Term; 2], arguments: &[Operand], target: Reg) {
        let left = self.holding("left", &arguments[0]);
        let counter = step.mentions(0).then(|| self.holding("n", &Operand::nat(0u8)));
        let value = self.temporary("value");
        self.evaluate(base, &arguments[1..], value);
        let header = self.builder.here();
        let [again, done] = self.builder.blocks();
        let start = self.builder.size();
        self.step(term);
        self.builder.branch(Test::NonEmpty(left), again, done);
        self.builder.start(again);
        let leading = [counter.map_or(Operand::nat(0u8), Operand::from), value.into()];
        self.evaluate(step, &[&leading, &arguments[1..]].concat(), value);
        self.builder.at(term.span);
        if let Some(counter) = counter {
            self.builder.assign(counter, Expr::Successor(counter.into()));
        }
        self.builder.assign(left, Expr::Predecessor(left.into()));
        self.builder.jump(header);
        self.show(start, [("left", left.into()), ("value", value.into())]);
        self.builder.start(done);
        self.builder.assign(target, Expr::copy(value));
    }

    fn search(&mut self, term: &Term, tested: &Term, arguments: &[Operand], target: Reg) {
        let candidate = self.holding("y", &Operand::nat(0u8));
        let outcome = self.temporary("t");
        let header = self.builder.here();
        let [again, done] = self.builder.blocks();
        let start = self.builder.size();
        self.evaluate(tested, &[&[candidate.into()], arguments].concat(), outcome);
        self.step(term);
        self.builder.branch(Test::NonEmpty(outcome), again, done);
        self.builder.start(again);
        self.builder.assign(candidate, Expr::Successor(candidate.into()));
        self.builder.jump(header);
        self.show(start, [("trial", candidate.into())]);
        self.builder.start(done);
        self.builder.assign(target, Expr::copy(candidate));
    }

    fn holding(&mut self, role: &str, value: &Operand) -> Reg {
        let temporary = self.temporary(role);
        self.builder.assign(temporary, Expr::Copy(value.clone()));
        temporary
    }

    fn call(&mut self, callee: Callee, arguments: &[Operand], target: Reg) {
        let Some(subroutine) = self.subroutines.get_mut(&callee) else {
            return self.inline(callee, arguments, target);
        };
        for (&parameter, argument) in subroutine.parameters.iter().zip(arguments) {
            self.builder.assign(parameter, Expr::Copy(argument.clone()));
        }
        self.builder.assign(subroutine.caller, Expr::Copy(Operand::nat(subroutine.returns.len())));
        self.builder.jump(subroutine.entry);
        subroutine.returns.push(self.builder.here());
        self.builder.assign(target, Expr::copy(subroutine.result));
    }

    fn inline(&mut self, callee: Callee, arguments: &[Operand], target: Reg) {
        match callee {
            Callee::Defined(_) => {
                let definition = self.definition(callee);
                let start = self.builder.size();
                let caller = std::mem::replace(&mut self.current, definition);
                self.evaluate(&definition.term, arguments, target);
                let names = (0..).map(|place| parameter_name(definition, place));
                self.show(start, names.zip(arguments.iter().cloned()));
                self.current = caller;
            }
            Callee::Library(function) => {
                self.builder.assign(target, Expr::Call(function.function().clone(), arguments.to_vec()));
            }
        }
    }
}
