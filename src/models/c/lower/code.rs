//! Writes arithmetic on naturals, and works out at once whatever is constant.

use crate::ir::{
    Arithmetic, BlockId, Builder, Comparison, Declarations, Expr, Op, Operand, Program, Reg, Test,
};
use crate::source::Span;
use crate::value::{Kind, Nat, Value};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// All calls see the same value.
    Shared,
    Local,
    /// Holds a part of an expression, and keeps that value to the end of the statement.
    Temporary,
}

/// How a lowering holds numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// As naturals, which every target can express.
    Portable,
    /// As integers, for the engines. The operations on naturals extend to them, and division rounds towards 0.
    Native,
}

pub struct Code {
    pub mode: Mode,
    /// Whether a shift or a bitwise operator has been written, which takes a loop or a division if portable.
    pub works_on_bits: bool,
    builder: Builder,
    roles: Vec<Role>,
    /// The current function's temporaries, of which the current statement has the first `in_use`.
    temporaries: Vec<Reg>,
    in_use: usize,
    /// The last value computed, held back in case it can go straight into a variable.
    delayed: Option<(Reg, Expr)>,
    memory: Option<Reg>,
    /// The register of [`Code::clamp_address`].
    pub unclamped: Option<Reg>,
    size: usize,
    /// The current function's statement that comes last in the text.
    pub furthest: Option<Span>,
    /// The statement being written.
    statement: Span,
}

/// A statement that waits while an inlined function is written.
pub struct Suspended {
    temporaries: Vec<Reg>,
    in_use: usize,
    span: Span,
}

pub fn nat(number: u8) -> Operand {
    Operand::nat(number)
}

pub fn known(operand: &Operand) -> Option<&Nat> {
    operand.as_const().map(Value::nat)
}

pub fn is_zero(operand: &Operand) -> bool {
    known(operand).is_some_and(Nat::is_zero)
}

pub fn is_one(operand: &Operand) -> bool {
    known(operand).is_some_and(Nat::is_one)
}

impl Code {
    pub fn new(mode: Mode) -> Code {
        let builder = Builder::new(Declarations::default());
        Code {
            mode,
            works_on_bits: false,
            builder,
            roles: Vec::new(),
            temporaries: Vec::new(),
            in_use: 0,
            delayed: None,
            memory: None,
            unclamped: None,
            size: 0,
            furthest: None,
            statement: Span::NONE,
        }
    }

    pub fn builder(&mut self) -> &mut Builder {
        if let Some((temporary, expr)) = self.delayed.take() {
            self.builder.assign(temporary, expr);
        }
        &mut self.builder
    }

    pub fn finish(mut self) -> (Program, Vec<Role>) {
        self.builder();
        (self.builder.finish(), self.roles)
    }

    /// At most the number of instructions written so far.
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn declare(&mut self, name: impl Into<Arc<str>>, role: Role) -> Reg {
        self.roles.push(role);
        self.builder.declare(name, Kind::Nat)
    }

    pub fn memory(&mut self) -> Reg {
        *self.memory.get_or_insert_with(|| {
            self.roles.push(Role::Shared);
            self.builder.declare("memory", Kind::Memory)
        })
    }

    pub fn start_function(&mut self) {
        self.temporaries.clear();
        self.furthest = None;
        self.in_use = 0;
    }

    pub fn suspend(&mut self) -> Suspended {
        // The jump takes the statement's step, if nothing has yet.
        self.builder().here();
        let temporaries = std::mem::take(&mut self.temporaries);
        Suspended { temporaries, in_use: std::mem::take(&mut self.in_use), span: self.statement }
    }

    pub fn resume(&mut self, statement: Suspended) {
        self.builder().at(statement.span);
        self.temporaries = statement.temporaries;
        self.in_use = statement.in_use;
        self.statement = statement.span;
    }

    /// Starts a statement or a condition, which costs `steps`.
    pub fn start_statement(&mut self, span: Span, steps: u32) {
        self.statement = span;
        let keeps_steps_apart = self.mode == Mode::Native && steps > 0;
        let builder = self.builder();
        // What cannot be reached must not pass its cost on to the next label. A statement with no code has
        // its step on a jump, so that a limit on steps can fall after it.
        if !builder.is_open() || (keeps_steps_apart && builder.has_charge()) {
            builder.here();
        }
        builder.at(span);
        builder.charge(steps);
        self.furthest = self.furthest.max(Some(span).filter(|&span| span != Span::NONE));
        self.in_use = 0;
    }

    pub fn temporary(&mut self) -> Reg {
        if self.in_use == self.temporaries.len() {
            let temporary = self.declare("t", Role::Temporary);
            self.temporaries.push(temporary);
        }
        self.in_use += 1;
        self.size += 1;
        self.temporaries[self.in_use - 1]
    }

    pub fn compute(&mut self, expr: Expr) -> Reg {
        self.builder();
        let temporary = self.temporary();
        self.delayed = Some((temporary, expr));
        temporary
    }

    /// A new temporary that starts with this value.
    pub fn copy(&mut self, value: &Operand) -> Reg {
        self.compute(Expr::Copy(value.clone()))
    }

    /// The value as it is now, whatever is assigned later.
    pub fn hold(&mut self, value: &Operand) -> Operand {
        match value {
            Operand::Reg(reg) if self.roles[reg.index()] != Role::Temporary => self.copy(value).into(),
            _ => value.clone(),
        }
    }

    /// If `value` is the temporary computed last, this is its last use.
    pub fn assign(&mut self, target: Reg, value: &Operand) {
        if value.as_reg() != Some(target) {
            let delayed = self.delayed.take_if(|delayed| value.as_reg() == Some(delayed.0));
            self.builder()
                .assign(target, delayed.map_or_else(|| Expr::Copy(value.clone()), |delayed| delayed.1));
        }
    }

    /// Orders simultaneous assignments, by holding each value that an earlier one would overwrite.
    pub fn in_sequence(&mut self, mut moves: Vec<(Reg, Operand)>) -> Vec<(Reg, Operand)> {
        let mut overwritten = rustc_hash::FxHashSet::default();
        for (target, value) in &mut moves {
            if value.as_reg().is_some_and(|reg| overwritten.contains(&reg)) {
                *value = self.hold(value);
            }
            overwritten.insert(*target);
        }
        if moves.len() > 1 {
            self.builder();
        }
        moves
    }

    pub fn assign_all(&mut self, moves: Vec<(Reg, Operand)>) {
        for (target, value) in self.in_sequence(moves) {
            self.assign(target, &value);
        }
    }

    pub fn update(&mut self, target: Reg, operation: Arithmetic, right: &Operand) {
        let value = self.arithmetic(operation, &target.into(), right);
        self.assign(target, &value);
    }

    pub fn load(&mut self, address: &Operand) -> Operand {
        let memory = self.memory();
        self.compute(Expr::Load(memory, address.clone())).into()
    }

    pub fn store(&mut self, address: &Operand, value: &Operand) {
        let memory = self.memory();
        self.builder().push(Op::Store { memory, address: address.clone(), value: value.clone() });
    }

    fn arithmetic(&mut self, operation: Arithmetic, left: &Operand, right: &Operand) -> Operand {
        use Arithmetic::*;
        if let (Some(left), Some(right)) = (known(left), known(right)) {
            return Operand::nat(operation.apply(left, right));
        }
        let expr = match operation {
            Add | Subtract | Remainder if is_zero(right) => return left.clone(),
            Multiply | Divide if is_one(right) => return left.clone(),
            Add if is_zero(left) => return right.clone(),
            Multiply if is_one(left) => return right.clone(),
            _ if is_zero(left) || is_zero(right) => return nat(0),
            Add if is_one(right) => Expr::Successor(left.clone()),
            Add if is_one(left) => Expr::Successor(right.clone()),
            Subtract if is_one(right) => Expr::Predecessor(left.clone()),
            _ => Expr::Arithmetic(operation, left.clone(), right.clone()),
        };
        self.compute(expr).into()
    }

    pub fn add(&mut self, left: &Operand, right: &Operand) -> Operand {
        self.arithmetic(Arithmetic::Add, left, right)
    }

    pub fn subtract(&mut self, left: &Operand, right: &Operand) -> Operand {
        self.arithmetic(Arithmetic::Subtract, left, right)
    }

    pub fn multiply(&mut self, left: &Operand, right: &Operand) -> Operand {
        self.arithmetic(Arithmetic::Multiply, left, right)
    }

    /// `x / 0` is 0.
    pub fn divide(&mut self, left: &Operand, right: &Operand) -> Operand {
        self.arithmetic(Arithmetic::Divide, left, right)
    }

    pub fn remainder(&mut self, left: &Operand, right: &Operand) -> Operand {
        self.arithmetic(Arithmetic::Remainder, left, right)
    }

    /// `0 < x` is written as a test for 0, so a negative x passes it too.
    pub fn branch(
        &mut self,
        comparison: Comparison,
        left: &Operand,
        right: &Operand,
        yes: BlockId,
        no: BlockId,
    ) {
        let builder = self.builder();
        match (comparison, left, right) {
            (_, Operand::Const(left), Operand::Const(right)) => {
                builder.jump(if comparison.holds(left.nat(), right.nat()) { yes } else { no });
            }
            (Comparison::Equal, Operand::Reg(reg), zero) | (Comparison::Equal, zero, Operand::Reg(reg))
                if is_zero(zero) =>
            {
                builder.branch(Test::NonEmpty(*reg), no, yes);
            }
            (Comparison::Less, zero, Operand::Reg(reg)) if is_zero(zero) => {
                builder.branch(Test::NonEmpty(*reg), yes, no)
            }
            _ => builder.branch(Test::Compare(comparison, left.clone(), right.clone()), yes, no),
        }
    }

    /// Goes on only if `left < right`; otherwise the result is undefined, for this reason.
    pub fn require_less(&mut self, left: &Operand, right: &Operand, reason: &str, span: Span) {
        if known(left).zip(known(right)).is_some_and(|(left, right)| left < right) {
            return;
        }
        self.require(reason, span, |code, holds, fails| {
            code.branch(Comparison::Less, left, right, holds, fails)
        });
    }

    /// `test` goes to the first of its blocks to go on, and to the second where the result is undefined.
    pub fn require(&mut self, reason: &str, span: Span, test: impl FnOnce(&mut Code, BlockId, BlockId)) {
        let [fails, holds] = self.builder().blocks();
        test(self, holds, fails);
        self.builder.start(fails);
        self.builder.at(span);
        self.builder.diverge(reason);
        self.builder.start(holds);
    }

    pub fn while_less(&mut self, left: &Operand, right: &Operand, body: impl FnOnce(&mut Code)) {
        let header = self.builder().here();
        let [again, done] = self.builder.blocks();
        self.branch(Comparison::Less, left, right, again, done);
        self.builder.start(again);
        body(self);
        self.builder().jump(header);
        self.builder.start(done);
    }
}
