//! Gives each live range (web) of a register its own register, so that the ranges can be allocated
//! separately.

use crate::ir::{BlockId, Exit, Liveness, Program, Reg};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

/// It also drops the copies of a register to itself, and their steps.
pub fn split_registers(program: Program) -> Program {
    let (declarations, blocks) = split_live_ranges(program).into_parts();
    super::share_registers::renamed(declarations, blocks, |reg| reg)
}

/// Only renames, so the program takes the same steps.
pub fn split_live_ranges(program: Program) -> Program {
    let liveness = Liveness::of(&program);
    let (mut declarations, mut blocks) = program.into_parts();
    // A *piece* is one value of a register: the one that it has on entry to a block, or the one that an
    // assignment gives it. Pieces that meet along an edge are united into live ranges. The first pieces are
    // the registers at the program's start, and the next is the output at its end.
    let mut owners: Vec<Reg> = declarations.regs().chain([declarations.output]).collect();
    let result_piece = owners.len() - 1;
    let mut add_piece = |reg: Reg| {
        owners.push(reg);
        owners.len() - 1
    };
    let at_entry: Vec<Vec<(Reg, usize)>> = (0..blocks.len())
        .map(|index| liveness.at_entry(BlockId::new(index)).map(|reg| (reg, add_piece(reg))).collect())
        .collect();
    let mut same: Vec<(usize, usize)> =
        at_entry[0].iter().map(|&(reg, piece)| (reg.index(), piece)).collect();
    for (block, live) in blocks.iter_mut().zip(&at_entry) {
        let mut current: FxHashMap<Reg, usize> = live.iter().copied().collect();
        for instruction in &mut block.instructions {
            let target = instruction.op.changes();
            // An update in place continues the same live range.
            let piece = if instruction.op.reads().any(|reg| reg == target) {
                current[&target]
            } else {
                add_piece(target)
            };
            current.insert(target, piece);
            instruction.op.rename(|reg| Reg::at(current[&reg]));
        }
        for next in block.exit.successors() {
            same.extend(at_entry[next.index()].iter().map(|(reg, piece)| (current[reg], *piece)));
        }
        if matches!(block.exit, Exit::Halt { .. }) {
            same.push((current[&declarations.output], result_piece));
        }
        block.exit.rename(|reg| Reg::at(current[&reg]));
    }

    let mut lives = UnionFind::new(owners.len());
    for (a, b) in same {
        lives.union(a, b);
    }
    let mut life_registers: Vec<Option<Reg>> = vec![None; owners.len()];
    declarations.regs().for_each(|reg| life_registers[lives.find_mut(reg.index())] = Some(reg));
    let mut register_of = |piece: usize| {
        *life_registers[lives.find_mut(piece)].get_or_insert_with(|| {
            let owner = declarations.registers[owners[piece].index()].clone();
            declarations.declare(owner.name, owner.kind)
        })
    };
    let registers: Vec<Reg> = (0..owners.len()).map(&mut register_of).collect();
    declarations.output = registers[result_piece];
    let new = |piece: Reg| registers[piece.index()];
    for block in &mut blocks {
        block.instructions.iter_mut().for_each(|instruction| instruction.op.rename(new));
        block.exit.rename(new);
    }
    Program::new(declarations, blocks)
}
