//! Replaces each call by the callee's code.
//!
//! No function is active twice at once, so all calls to one function share its registers. A call
//! copies its arguments in and empties the locals that the callee may read before it assigns them.

use crate::ir::{
    BlockId, Builder, Comparison, Declarations, Exit, Expr, Function, Native, Op, Operand, Program, Reg,
    Test, WordOp,
};
use crate::source::Span;
use crate::value::{Kind, Symbol, Value, Word};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use std::sync::Arc;

/// Which native versions of library functions replace their definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Natives {
    Never,
    /// Those that are programs on nats for a function on nats: any target can express them.
    Portable,
    /// Those that are programs on nats with no calls, also for a function on words. Words are compared by
    /// their ordinals too.
    Arithmetic,
    /// All, for the default engine. Calls to native routines stay in the program.
    All,
    /// None yet: every call to a function that has a native version stays in the program.
    Deferred,
}

pub fn inline(program: Program, natives: Natives) -> Program {
    inline_except(program, natives, &FxHashSet::default())
}

/// The function whose definition is used for a call to this one.
pub(super) fn replacement(function: &Arc<Function>, natives: Natives) -> Arc<Function> {
    let on_words = function.definition.declarations.has(Kind::Word);
    match (&function.native, natives) {
        (Some(Native::OnNumbers(native)), Natives::All) => native.clone(),
        (Some(Native::OnNumbers(native)), Natives::Portable) if !on_words => native.clone(),
        (Some(Native::OnNumbers(native)), Natives::Arithmetic) if !native.definition.has_calls() => {
            native.clone()
        }
        (_, Natives::Arithmetic) => match function.word_op {
            Some(WordOp::Equal) => comparing(function, Comparison::Equal),
            Some(WordOp::Less) => comparing(function, Comparison::Less),
            _ => function.clone(),
        },
        _ => function.clone(),
    }
}

/// What `function` does on ordinals: it gives 1 if the comparison holds, and otherwise 0.
fn comparing(function: &Function, comparison: Comparison) -> Arc<Function> {
    let mut builder = Builder::new(Declarations::default());
    let [holds, left, right] = ["HOLDS", "LEFT", "RIGHT"].map(|name| builder.declare(name, Kind::Nat));
    (builder.declarations.output, builder.declarations.inputs) = (holds, vec![left, right]);
    builder.if_else(
        Test::Compare(comparison, left.into(), right.into()),
        |builder| builder.assign(holds, Expr::Copy(Operand::nat(1u8))),
        |builder| builder.clear(holds),
    );
    Function::new(function.name.clone(), builder.finish(), None)
}

/// Calls to the functions in `kept` stay in the program.
pub(super) fn inline_except(program: Program, natives: Natives, kept: &FxHashSet<Arc<Function>>) -> Program {
    inline_calls(program, natives, kept, None)
}

/// The same for the JIT. The definition of a [`WordOp`] runs only if a [`Native::Attempt`] has failed:
///
/// ```text
/// X := concat(Y, Z)    →    A := attempt_concat(Y, Z)
///                           if A ≠ ε then X := cdr(A) else X := the definition on Y and Z
/// ```
pub fn inline_with_attempts(program: Program, natives: Natives) -> Program {
    inline_calls(program, natives, &FxHashSet::default(), Some(FxHashMap::default()))
}

/// For each operation, the function that attempts it and the register for what that gives.
type Attempts = FxHashMap<WordOp, (Arc<Function>, Reg)>;

fn inline_calls(
    program: Program,
    natives: Natives,
    kept: &FxHashSet<Arc<Function>>,
    attempts: Option<Attempts>,
) -> Program {
    if !program.has_calls() {
        return program;
    }
    let builder = Builder::new(program.declarations.clone());
    let mut inliner = Inliner { builder, natives, kept, frames: FxHashMap::default(), attempts };
    let frame: Vec<Reg> = program.declarations.regs().collect();
    inliner.copy(&program, &frame, None);
    inliner.builder.finish()
}

struct Inliner<'k> {
    builder: Builder,
    natives: Natives,
    kept: &'k FxHashSet<Arc<Function>>,
    /// The registers that stand for each function's own.
    frames: FxHashMap<Arc<Function>, Rc<[Reg]>>,
    attempts: Option<Attempts>,
}

/// The call for which a function's body is being copied.
#[derive(Clone, Copy)]
struct CallSite {
    span: Span,
    returns_to: BlockId,
}

impl Inliner<'_> {
    fn copy(&mut self, program: &Program, frame: &[Reg], site: Option<CallSite>) {
        let place = |span: Span| site.map_or(span, |site| span.or(site.span));
        let blocks: Vec<BlockId> = program.blocks().map(|_| self.builder.block()).collect();
        for (id, block) in program.blocks() {
            match (&block.label, site) {
                (Some(label), None) if block.anchor => {
                    self.builder.start_anchor(blocks[id.index()], label.clone())
                }
                _ => self.builder.start(blocks[id.index()]),
            }
            for instruction in &block.instructions {
                let mut op = instruction.op.clone();
                op.rename(|reg| frame[reg.index()]);
                self.builder.at(place(instruction.span));
                self.builder.charge(instruction.cost);
                match op {
                    Op::Assign(target, Expr::Call(function, arguments)) => {
                        self.call(target, function, arguments, place(instruction.span));
                    }
                    op => self.builder.push(op),
                }
            }
            let mut exit = block.exit.clone();
            exit.rename(|reg| frame[reg.index()]);
            exit.retarget(|target| blocks[target.index()]);
            self.builder.at(place(block.exit_span));
            self.builder.charge(block.exit_cost);
            self.builder.exit(match (exit, site) {
                (Exit::Halt { .. }, Some(site)) => Exit::Jump(site.returns_to),
                (exit, _) => exit,
            });
        }
    }

    fn call(&mut self, target: Reg, function: Arc<Function>, arguments: Vec<Operand>, span: Span) {
        let stays_native = matches!(
            (&function.native, self.natives),
            (Some(Native::Routine(_) | Native::WithShortcut(..) | Native::Attempt(_)), Natives::All)
                | (Some(_), Natives::Deferred)
        );
        if stays_native || self.kept.contains(&function) {
            return self.builder.assign(target, Expr::Call(function, arguments));
        }
        let callee = replacement(&function, self.natives);
        let by_ordinals = callee != function && function.definition.declarations.has(Kind::Word);
        let done = self.attempt(target, &callee, &arguments);
        let frame = self.frame(&callee);
        let declarations = &callee.definition.declarations;
        for (input, argument) in declarations.inputs.iter().zip(arguments) {
            let value = if by_ordinals { Expr::Ordinal(argument) } else { Expr::Copy(argument) };
            self.builder.assign(frame[input.index()], value);
        }
        for local in callee.stale_registers() {
            self.builder.clear(frame[local.index()]);
        }
        let returns_to = self.builder.block();
        self.copy(&callee.definition, &frame, Some(CallSite { span, returns_to }));
        self.builder.start(returns_to);
        self.builder.at(span);
        let result = frame[declarations.output.index()].into();
        self.builder.assign(target, if by_ordinals { Expr::WordAt(result) } else { Expr::Copy(result) });
        done.into_iter().for_each(|done| self.builder.start(done));
    }

    /// Writes an attempt at `function`, if it has one, and goes on where that has failed. Returns the block
    /// that a success leads to.
    fn attempt(&mut self, target: Reg, function: &Function, arguments: &[Operand]) -> Option<BlockId> {
        let op = function.word_op?;
        let builder = &mut self.builder;
        let (attempt, marked) = (self.attempts.as_mut()?.entry(op))
            .or_insert_with(|| (attempt_at(function, op), builder.declare("ATTEMPT", Kind::Word)))
            .clone();
        let [succeeded, failed, done] = builder.blocks();
        builder.assign(marked, Expr::Call(attempt, arguments.to_vec()));
        builder.branch(Test::NonEmpty(marked), succeeded, failed);
        builder.start(succeeded);
        if op.is_predicate() {
            // The target gets a constant, as from the definition, so that it may still be held as an ordinal.
            let truth = Value::Word(Word::from_iter([Symbol(0)]));
            builder.assign(marked, Expr::Rest(marked.into()));
            builder.if_else(
                Test::NonEmpty(marked),
                |builder| builder.assign(target, Expr::copy(truth)),
                |builder| builder.clear(target),
            );
        } else {
            builder.assign(target, Expr::Rest(marked.into()));
        }
        builder.jump(done);
        builder.start(failed);
        Some(done)
    }

    fn frame(&mut self, function: &Arc<Function>) -> Rc<[Reg]> {
        let declare = |register: &crate::ir::Register| {
            self.builder.declare(format!("{}_{}", function.name, register.name), register.kind)
        };
        let frame = self.frames.entry(function.clone());
        frame
            .or_insert_with(|| function.definition.declarations.registers.iter().map(declare).collect())
            .clone()
    }
}

/// A function with the inputs of `function`. Its definition always fails, by giving ε.
fn attempt_at(function: &Function, op: WordOp) -> Arc<Function> {
    let Declarations { alphabet, inputs, .. } = &function.definition.declarations;
    let mut builder = Builder::new(Declarations { alphabet: alphabet.clone(), ..Declarations::default() });
    builder.declarations.output = builder.declare("RESULT", Kind::Word);
    builder.declarations.inputs = inputs.iter().map(|_| builder.declare("ARGUMENT", Kind::Word)).collect();
    Function::new(format!("attempt_{}", function.name), builder.finish(), Some(Native::Attempt(op)))
}
