//! Keeps a word as its ordinal when nothing looks at its symbols.
//!
//! Native library functions work on ordinals, so each call converts its arguments and its result. Where a
//! register is only copied, tested for ε and passed to such functions, the conversions cancel out.

use crate::ir::{Block, BlockId, Declarations, Exit, Expr, Instruction, Op, Operand, Program, Reg};
use crate::source::Span;
use crate::value::{Kind, Value};
use petgraph::unionfind::UnionFind;

/// The program takes and gives the same values in the same steps.
pub fn promote(program: Program) -> Program {
    let promoted = promotable(&program);
    if promoted.is_empty() {
        return program;
    }
    let (mut declarations, mut blocks) = program.into_parts();
    let mut ordinals = vec![None; declarations.registers.len()];
    for word in promoted {
        ordinals[word.index()] = Some(declarations.declare(declarations.name(word).to_owned(), Kind::Nat));
    }
    let promotion = Promotion { declarations, ordinals };
    blocks.iter_mut().for_each(|block| promotion.rewrite(block));

    let mut prologue = Block::leaving(Exit::Jump(BlockId::new(1)));
    let inputs = promotion.declarations.inputs.iter();
    prologue.instructions = inputs.filter_map(|&word| promotion.to_ordinal(word, Span::NONE)).collect();
    blocks.insert(0, prologue);
    Program::new(promotion.declarations, blocks)
}

/// Registers that are copied to each other are promoted together or not at all.
fn promotable(program: &Program) -> Vec<Reg> {
    let declarations = &program.declarations;
    let converts = |op: &Op| matches!(op, Op::Assign(_, Expr::Ordinal(_) | Expr::WordAt(_)));
    if !program.instructions().any(|instruction| converts(&instruction.op)) {
        return Vec::new();
    }
    let mut classes = UnionFind::new(declarations.registers.len());
    let (mut spelled, mut converted) = (Vec::new(), Vec::new());
    for Instruction { op, .. } in program.instructions() {
        let regs = op.reads().chain([op.changes()]);
        match op {
            Op::Assign(target, Expr::Copy(Operand::Reg(source))) => {
                _ = classes.union(target.index(), source.index())
            }
            Op::Assign(_, Expr::Prepend(..) | Expr::Rest(_)) => spelled.extend(regs),
            _ if converts(op) => converted.extend(regs),
            _ => {}
        }
    }
    let switches = program.blocks().filter(|(_, block)| matches!(block.exit, Exit::Switch { .. }));
    spelled.extend(switches.flat_map(|(_, block)| block.exit.reads()));

    let classes = classes.into_labeling();
    let mut gains = vec![false; classes.len()];
    converted.iter().for_each(|reg| gains[classes[reg.index()]] = true);
    spelled.iter().for_each(|reg| gains[classes[reg.index()]] = false);
    declarations
        .regs()
        .filter(|&reg| declarations.kind(reg) == Kind::Word && gains[classes[reg.index()]])
        .collect()
}

struct Promotion {
    declarations: Declarations,
    /// The nat that stands for each promoted word. The word's own register is left for where it must be spelled.
    ordinals: Vec<Option<Reg>>,
}

impl Promotion {
    fn ordinal(&self, word: Reg) -> Option<Reg> {
        self.ordinals[word.index()]
    }

    fn to_ordinal(&self, word: Reg, span: Span) -> Option<Instruction> {
        Some(Instruction { op: Op::Assign(self.ordinal(word)?, Expr::Ordinal(word.into())), cost: 0, span })
    }

    fn to_word(&self, word: Reg, span: Span) -> Option<Instruction> {
        Some(Instruction { op: Op::Assign(word, Expr::WordAt(self.ordinal(word)?.into())), cost: 0, span })
    }

    /// The ordinal of a constant or of a promoted word.
    fn operand(&self, word: &Operand) -> Option<Operand> {
        match word {
            Operand::Reg(word) => self.ordinal(*word).map(Operand::Reg),
            Operand::Const(Value::Word(word)) => {
                Some(Operand::nat(word.ordinal(self.declarations.alphabet.len())))
            }
            Operand::Const(_) => None,
        }
    }

    fn rewrite(&self, block: &mut Block) {
        for mut instruction in std::mem::take(&mut block.instructions) {
            let Instruction { op, span, .. } = &mut instruction;
            let (mut before, mut after) = (Vec::new(), None);
            if let Op::Assign(target, expr) = op {
                let copy = match (self.ordinal(*target), &*expr) {
                    (Some(ordinal), Expr::Copy(word)) => self.operand(word).map(|word| (ordinal, word)),
                    (Some(ordinal), Expr::WordAt(nat)) => Some((ordinal, nat.clone())),
                    (_, Expr::Ordinal(word)) => self.operand(word).map(|word| (*target, word)),
                    (_, Expr::Call(_, arguments)) => {
                        before
                            .extend(arguments.iter().filter_map(|word| self.to_word(word.as_reg()?, *span)));
                        after = self.to_ordinal(*target, *span);
                        None
                    }
                    _ => None,
                };
                if let Some((target, source)) = copy {
                    *op = Op::Assign(target, Expr::Copy(source));
                }
            }
            if let Some(first) = before.first_mut() {
                first.cost = std::mem::take(&mut instruction.cost);
            }
            block.instructions.extend(before.into_iter().chain([instruction]).chain(after));
        }
        if matches!(block.exit, Exit::Halt { .. }) {
            block.instructions.extend(self.to_word(self.declarations.output, block.exit_span));
        }
        block.exit.rename(|reg| self.ordinal(reg).unwrap_or(reg));
        block.exit.retarget(|target| BlockId::new(target.index() + 1));
    }
}
