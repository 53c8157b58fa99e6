//! Chooses, call by call, between the native version of a function on words and its definition.
//!
//! A native version works on ordinals, which costs nothing if its words are promoted (see `ordinals`). A
//! word whose symbols the program looks at is converted at every call instead, however long it is. In
//!
//! ```text
//! while X1 > 0 loop X1 := cdr(X1); X0 := sig(X0); end loop;
//! ```
//!
//! that makes the native `>` quadratic, while its definition stops at the first symbol of X1. So `>` gets its
//! definition here, and `sig` stays native, since X0 is promoted. Arithmetic always stays native: its
//! definitions are slower than any conversion. So does a call whose argument may be symbolic, which a
//! definition would have to write out.

use crate::ir::{Declarations, Expr, Function, Instruction, Native, Op, Operand, Program, Reg};
use crate::passes::ordinals::Classes;
use crate::value::Kind;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A call of a function that has a native version.
struct Call<'p> {
    target: Reg,
    function: &'p Arc<Function>,
    arguments: &'p [Operand],
}

impl<'p> Call<'p> {
    fn of(instruction: &'p Instruction) -> Option<Call<'p>> {
        let Op::Assign(target, Expr::Call(function, arguments)) = &instruction.op else { return None };
        (!function.is_attempt()).then_some(Call { target: *target, function, arguments })
    }

    fn reads(&self) -> impl Iterator<Item = Reg> {
        self.arguments.iter().filter_map(Operand::as_reg)
    }

    /// Whether the native version is a program on nats with an expression of this sort.
    fn native_has(&self, is_wanted: impl Fn(&Expr) -> bool) -> bool {
        let Some(Native::OnNumbers(native)) = &self.function.native else { return false };
        let mut ops = native.definition.instructions().map(|instruction| &instruction.op);
        ops.any(|op| matches!(op, Op::Assign(_, expr) if is_wanted(expr)))
    }

    /// Whether the definition is quicker, provided that no argument is symbolic.
    fn suits_definition(&self, classes: &Classes) -> bool {
        // A routine on words reads every symbol, and they have to be copied out of the JIT for it first.
        if matches!(self.function.native, Some(Native::Routine(_))) {
            return true;
        }
        // To count or to compare, a definition makes a pass or two over the symbols.
        let only_counts = !self
            .native_has(|expr| !matches!(expr, Expr::Copy(_) | Expr::Successor(_) | Expr::Predecessor(_)));
        only_counts && self.reads().any(|reg| classes.is_spelled(reg))
    }
}

/// `program` is on words, and calls only functions that have native versions. The result calls copies with
/// none where that is quicker, on inputs that are not symbolic. It is `None` if there is no such call.
pub fn prefer_definitions(program: &Program) -> Option<Program> {
    let classes = Classes::of(program);
    let symbolic = maybe_symbolic(program, &classes);
    let takes_definition = |call: &Call| {
        call.suits_definition(&classes) && !call.reads().any(|reg| symbolic.contains(classes.index(reg)))
    };
    let (chosen, native): (Vec<Call>, Vec<Call>) =
        program.instructions().filter_map(Call::of).partition(takes_definition);
    if chosen.is_empty() {
        return None;
    }
    let native_regs = native.iter().flat_map(|call| call.reads().chain([call.target]));
    let promoted = native_regs.filter(|&reg| !classes.is_spelled(reg)).map(|reg| classes.index(reg));
    let promoted: FixedBitSet = promoted.collect();

    let (declarations, mut blocks) = program.clone().into_parts();
    let mut rewriter = Rewriter { declarations, without_native: FxHashMap::default(), code: Vec::new() };
    for block in &mut blocks {
        for instruction in std::mem::take(&mut block.instructions) {
            let first = rewriter.code.len();
            let Some(call) = Call::of(&instruction).filter(takes_definition) else {
                rewriter.code.push(instruction);
                continue;
            };
            let ops = rewriter.call_definition(&call, |reg| promoted.contains(classes.index(reg)));
            let span = instruction.span;
            rewriter.code.extend(ops.into_iter().map(|op| Instruction { op, cost: 0, span }));
            rewriter.code[first].cost = instruction.cost;
        }
        block.instructions = std::mem::take(&mut rewriter.code);
    }
    Some(Program::new(rewriter.declarations, blocks))
}

/// The classes that a symbolic value can reach. Only routines on ordinals make one.
fn maybe_symbolic(program: &Program, classes: &Classes) -> FixedBitSet {
    let count = program.declarations.registers.len();
    let mut computed_from = vec![Vec::new(); count];
    let mut pending = Vec::new();
    for call in program.instructions().filter_map(Call::of) {
        let target = classes.index(call.target);
        if call.native_has(|expr| matches!(expr, Expr::Call(..))) {
            pending.push(target);
        }
        call.reads().for_each(|reg| computed_from[classes.index(reg)].push(target));
    }
    let mut reached = FixedBitSet::with_capacity(count);
    while let Some(class) = pending.pop() {
        if !reached.put(class) {
            pending.append(&mut computed_from[class]);
        }
    }
    reached
}

struct Rewriter {
    declarations: Declarations,
    without_native: FxHashMap<Arc<Function>, Arc<Function>>,
    /// The instructions of the current block so far.
    code: Vec<Instruction>,
}

impl Rewriter {
    /// A definition looks at the symbols of all that is copied to or from it. So a register that should stay
    /// promoted is passed through its ordinal.
    fn call_definition(&mut self, call: &Call, is_promoted: impl Fn(Reg) -> bool) -> Vec<Op> {
        let mut ops = Vec::new();
        let mut arguments = call.arguments.to_vec();
        for argument in &mut arguments {
            if let Some(source) = argument.as_reg().filter(|&reg| is_promoted(reg)) {
                let word = self.declarations.declare("ARGUMENT", Kind::Word);
                ops.extend(self.copy_through_ordinal(word, source));
                *argument = word.into();
            }
        }
        let function = call.function;
        let definition =
            self.without_native.entry(function.clone()).or_insert_with(|| function.without_native());
        let result = Expr::Call(definition.clone(), arguments);
        if is_promoted(call.target) {
            let word = self.declarations.declare("RESULT", Kind::Word);
            ops.push(Op::Assign(word, result));
            ops.extend(self.copy_through_ordinal(call.target, word));
        } else {
            ops.push(Op::Assign(call.target, result));
        }
        ops
    }

    fn copy_through_ordinal(&mut self, target: Reg, source: Reg) -> [Op; 2] {
        let ordinal = self.declarations.declare("ORDINAL", Kind::Nat);
        [Op::Assign(ordinal, Expr::Ordinal(source.into())), Op::Assign(target, Expr::WordAt(ordinal.into()))]
    }
}
