//! Keeps a cell of the memory in a register for as long as a loop works on it alone.
//!
//! A patched instruction reads or writes a number by counting, so this turns each use of memory into
//! a plain counting loop, with one load before it and one store after.

use crate::ir::{Block, BlockId, Exit, Expr, Instruction, Op, Program, Reg};
use crate::source::Span;
use crate::value::Kind;
use rustc_hash::FxHashMap;

/// Longer loops are not looked at, so that the search stays linear.
const MAX_BLOCKS: usize = 16;

/// The one cell that a loop uses.
#[derive(Clone, Copy)]
struct Cell {
    memory: Reg,
    address: Reg,
    is_written: bool,
}

pub fn promote_cells(program: Program) -> Program {
    if !program.declarations.has(Kind::Memory) {
        return program;
    }
    let (mut declarations, mut blocks) = program.into_parts();
    let (cells, loop_of) = find_loops(&blocks);
    let held = declarations.declare("cell", Kind::Nat);
    let count = blocks.len();
    let mut crossings = Vec::new();
    let mut crossing_ids = FxHashMap::default();
    for (block, &own) in blocks.iter_mut().zip(&loop_of) {
        if own.is_some() {
            block.instructions.iter_mut().for_each(|instruction| use_register(&mut instruction.op, held));
        }
        block.exit.retarget(|target| match loop_of[target.index()] {
            next if next == own => target,
            next => *crossing_ids.entry((own, target)).or_insert_with(|| {
                let [left, entered] = [own, next].map(|index| index.map(|index| cells[index]));
                crossings.push(crossing(left, entered, held, target));
                BlockId::new(count + crossings.len() - 1)
            }),
        });
    }
    blocks.append(&mut crossings);
    Program::new(declarations, blocks)
}

/// The cells of the loops that use just one, and for each block the loop that it is in. A loop is
/// all that is laid out from the target of a backward jump to the jump.
fn find_loops(blocks: &[Block]) -> (Vec<Cell>, Vec<Option<usize>>) {
    let mut cells = Vec::new();
    let mut loop_of = vec![None; blocks.len()];
    for (last, block) in blocks.iter().enumerate() {
        let Exit::Jump(first) = block.exit else { continue };
        let extent = first.index()..last + 1;
        if (1..=MAX_BLOCKS).contains(&extent.len())
            && loop_of[extent.clone()].iter().all(Option::is_none)
            && let Some(cell) = only_cell(&blocks[extent.clone()])
        {
            loop_of[extent].fill(Some(cells.len()));
            cells.push(cell);
        }
    }
    (cells, loop_of)
}

fn only_cell(blocks: &[Block]) -> Option<Cell> {
    let ops = || blocks.iter().flat_map(|block| &block.instructions).map(|instruction| &instruction.op);
    let mut accesses = ops().filter_map(|op| match op {
        Op::Assign(_, Expr::Load(memory, address)) | Op::Store { memory, address, .. } => {
            Some((*memory, address.as_reg()))
        }
        _ => None,
    });
    let (memory, Some(address)) = accesses.next()? else { return None };
    let is_fixed =
        accesses.all(|access| access.1 == Some(address)) && ops().all(|op| op.changes() != address);
    let halts = blocks.iter().any(|block| matches!(block.exit, Exit::Halt { .. }));
    (is_fixed && !halts).then(|| Cell { memory, address, is_written: ops().any(|op| op.changes() == memory) })
}

fn use_register(op: &mut Op, held: Reg) {
    match op {
        Op::Assign(_, load @ Expr::Load(..)) => *load = Expr::copy(held),
        Op::Store { value, .. } => *op = Op::Assign(held, Expr::Copy(value.clone())),
        _ => {}
    }
}

/// The block for an edge to `target` that leaves or enters a loop. It stores the cell of the loop that is
/// left, and loads that of the loop that is entered.
fn crossing(left: Option<Cell>, entered: Option<Cell>, held: Reg, target: BlockId) -> Block {
    let put_back = (left.filter(|cell| cell.is_written)).map(|cell| Op::Store {
        memory: cell.memory,
        address: cell.address.into(),
        value: held.into(),
    });
    let take_out = entered.map(|cell| Op::Assign(held, Expr::Load(cell.memory, cell.address.into())));
    let ops = put_back.into_iter().chain(take_out);
    let instructions = ops.map(|op| Instruction { op, cost: 0, span: Span::NONE }).collect();
    Block { instructions, ..Block::leaving(Exit::Jump(target)) }
}
