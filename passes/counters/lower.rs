//! Lowers a program on numbers to the operations of an [`InstructionSet`].
//!
//! Every operation becomes loops that change each register by a constant on every turn, since those are
//! what the engines leap over. With units only, `y := x * 2` is
//!
//! ```text
//! y := 0;  while x != 0 { x -= 1; t += 1; y += 1; y += 1 };  while t != 0 { t -= 1; x += 1 }
//! ```
//!
//! and where x is dead afterwards, it is used up and `t` is left out. [`counting`](super::counting) has the
//! loop that each instruction set counts with. [`arithmetic`](super::arithmetic) and
//! [`branches`](super::branches) build on it.

use super::counting::{Counting, Source, Temporaries};
use crate::ir::{Arithmetic, Block, BlockId, Builder, Exit, Expr, Instruction, Liveness, Op};
use crate::ir::{Operand, Program, Reg, Test};
use crate::passes::InstructionSet;
use crate::passes::cleanup::merge_temporaries;
use crate::passes::control::expand_jump_tables;
use crate::passes::rewrite::{Oversize, Rewrite, rewrite};
use crate::source::Span;
use crate::value::{Kind, Nat};

pub fn lower(mut program: Program, set: InstructionSet, max_size: usize) -> Result<Program, Oversize> {
    if set.has_offsets() {
        program = expand_jump_tables(program);
    }
    let builder = Builder::new(program.declarations.clone());
    let mut lowering = Lowering { set, temporaries: Temporaries::default(), last_uses: last_uses(&program) };
    rewrite(program, builder, &mut lowering, max_size)
}

/// Merges the two sides of every copy that allows it, even the user's variables, since a copy costs a machine
/// a loop. The inputs keep their names.
pub fn merge_copies(program: Program) -> Program {
    let declarations = &program.declarations;
    let inputs: Vec<_> =
        declarations.inputs.iter().map(|input| declarations.registers[input.index()].clone()).collect();
    let mut merged = merge_temporaries(program, 0);
    let declarations = &mut merged.declarations;
    declarations
        .inputs
        .iter()
        .zip(inputs)
        .for_each(|(input, register)| declarations.registers[input.index()] = register);
    merged
}

/// Gives the result a register of its own, if it is in that of an input.
pub fn separate_result(program: Program) -> Program {
    let (mut declarations, mut blocks) = program.into_parts();
    if declarations.inputs.contains(&declarations.output) {
        let shared = declarations.output;
        declarations.output = declarations.declare("Result", Kind::Nat);
        let end = BlockId::new(blocks.len());
        let halting = blocks.iter_mut().filter(|block| matches!(block.exit, Exit::Halt { .. }));
        halting.for_each(|block| block.exit = Exit::Jump(end));
        let op = Op::Assign(declarations.output, Expr::copy(shared));
        let instructions = vec![Instruction { op, cost: 0, span: Span::NONE }];
        blocks.push(Block { instructions, ..Block::leaving(Exit::Halt { accepts: true }) });
    }
    Program::new(declarations, blocks)
}

/// For each instruction and exit, the last in the program first: the registers that it reads, and whose
/// values nothing needs after it.
fn last_uses(program: &Program) -> Vec<Vec<Reg>> {
    let liveness = Liveness::of(program);
    let mut uses = Vec::with_capacity(program.size());
    for (id, block) in program.blocks().rev() {
        let is_dead = |&reg: &Reg| block.exit.successors().all(|next| !liveness.is_live_at(next, reg));
        uses.push(block.exit.reads().filter(is_dead).collect());
        let mut live = liveness.before_exit(program, id);
        for Instruction { op, .. } in block.instructions.iter().rev() {
            uses.push(op.reads().filter(|&reg| reg == op.changes() || !live.contains(reg.index())).collect());
            Liveness::step_back(&mut live, op);
        }
    }
    uses
}

struct Lowering {
    set: InstructionSet,
    temporaries: Temporaries,
    /// Those of the instructions and exits that are still to come, the next one last.
    last_uses: Vec<Vec<Reg>>,
}

impl Lowering {
    /// Starts on the next instruction or exit. Returns what its operands are to it, too.
    fn next<'l>(
        &'l mut self,
        builder: &'l mut Builder,
    ) -> (Counting<'l>, impl Fn(Operand) -> Source + use<>) {
        let last_uses = self.last_uses.pop().expect("each instruction and exit is lowered once");
        let source = move |operand| match operand {
            Operand::Const(value) => Source::Constant(value.nat().clone()),
            Operand::Reg(reg) if last_uses.contains(&reg) => Source::Spent(reg),
            Operand::Reg(reg) => Source::Kept(reg),
        };
        (Counting::new(builder, self.set, &mut self.temporaries), source)
    }
}

impl Rewrite for Lowering {
    fn op(&mut self, builder: &mut Builder, op: Op) {
        let (mut code, source) = self.next(builder);
        let Op::Assign(target, expr) = op else { unreachable!("the program has only nats") };
        let one = Source::Constant(Nat::ONE);
        match expr {
            Expr::Copy(value) => code.copy(target, source(value)),
            Expr::Successor(value) => code.apply(target, Arithmetic::Add, source(value), one),
            Expr::Predecessor(value) => code.apply(target, Arithmetic::Subtract, source(value), one),
            Expr::Arithmetic(operation, left, right) => {
                code.apply(target, operation, source(left), source(right))
            }
            _ => unreachable!("the program has only nats"),
        }
    }

    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        let (mut code, source) = self.next(builder);
        match exit {
            Exit::Branch { test: Test::Compare(comparison, left, right), then, otherwise } => {
                code.compare(comparison, source(left), source(right), then, otherwise)
            }
            Exit::Table { on, targets, otherwise } => code.dispatch(source(on.into()), &targets, otherwise),
            exit => code.builder.exit(exit),
        }
    }
}
