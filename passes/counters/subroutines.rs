//! Gives each call of a subroutine a copy of its own.
//!
//! A front end calls a shared subroutine by putting a constant in a register and jumping to it, and the
//! subroutine returns through a jump table on that register. Two calls in a row then make a cycle in the
//! graph, though nothing loops. So each block is copied for each set of values that such registers have
//! when it is reached, and the tables become jumps.

use crate::ir::{Block, BlockId, Exit, Expr, Liveness, Op, Operand, Program, Reg};
use crate::passes::rewrite::Oversize;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// The value of each live return register that is not 0.
type Returns = BTreeMap<Reg, usize>;

pub fn copy_subroutines(program: Program, max_size: usize) -> Result<Program, Oversize> {
    let registers = return_registers(&program);
    if registers.is_empty() {
        return Ok(program);
    }
    let liveness = Liveness::of(&program);
    let mut copies = vec![(program.entry(), Returns::new())];
    let mut ids = FxHashMap::from_iter([(copies[0].clone(), program.entry())]);
    let mut blocks: Vec<Block> = Vec::new();
    let mut size = 0;
    while let Some((original, mut returns)) = copies.get(blocks.len()).cloned() {
        let mut block = program[original].clone();
        size += block.instructions.len() + 1;
        Oversize::check(size, max_size)?;
        let assignments =
            block.instructions.iter().filter_map(|instruction| constant_assigned(&instruction.op));
        returns.extend(assignments.filter(|(reg, _)| registers.contains(reg)));
        if let Exit::Table { on, targets, otherwise } = &block.exit
            && registers.contains(on)
        {
            block.exit = Exit::Jump(*targets.get(returns.get(on).copied().unwrap_or(0)).unwrap_or(otherwise));
        }
        block.exit.retarget(|target| {
            let mut returns = returns.clone();
            returns.retain(|&reg, value| *value > 0 && liveness.is_live_at(target, reg));
            *ids.entry((target, returns)).or_insert_with_key(|copy| {
                copies.push(copy.clone());
                BlockId::new(copies.len() - 1)
            })
        });
        blocks.push(block);
    }
    Ok(Program::new(program.declarations, blocks))
}

fn constant_assigned(op: &Op) -> Option<(Reg, usize)> {
    let Op::Assign(target, Expr::Copy(Operand::Const(value))) = op else { return None };
    Some((*target, usize::try_from(value.nat()).ok()?))
}

/// The registers that a jump table reads, and that only ever get constants.
fn return_registers(program: &Program) -> FxHashSet<Reg> {
    let table =
        |(_, block): (_, &Block)| if let Exit::Table { on, .. } = block.exit { Some(on) } else { None };
    let mut registers: FxHashSet<Reg> = program.blocks().filter_map(table).collect();
    let computed = program.instructions().filter(|instruction| constant_assigned(&instruction.op).is_none());
    for reg in computed.map(|instruction| instruction.op.changes()).chain(program.declarations.inputs.clone())
    {
        registers.remove(&reg);
    }
    registers
}
