//! Keeps a word as its ordinal when nothing looks at its symbols.
//!
//! Native library functions work on ordinals, so each call converts its arguments and its result. Where a
//! register is only copied, tested for ε and passed to such functions, it is *promoted* to a nat, and the
//! conversions cancel out:
//!
//! ```text
//! n := ordinal(X)                n := X
//! n := n + 1            →        n := n + 1
//! X := word_at(n)                X := n
//! ```

use crate::ir::{Block, Declarations, Exit, Expr, Instruction, Op, Operand, Program, Reg};
use crate::passes::cleanup::split_live_ranges;
use crate::source::Span;
use crate::value::{Kind, Value};
use petgraph::unionfind::UnionFind;

/// Past this many blocks × registers, finding the live ranges could take more than linear time.
const MAX_SPLIT_SIZE: usize = 1 << 21;

/// A temporary may hold a number in one statement and be taken apart in the next. This gives each use a register.
pub fn separate_uses(program: Program) -> Program {
    let size = program.block_count().saturating_mul(program.declarations.registers.len());
    if size <= MAX_SPLIT_SIZE { split_live_ranges(program) } else { program }
}

/// The program takes the same steps. An input or the output that is promoted becomes a nat: its ordinal.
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
    for reg in declarations.inputs.iter_mut().chain([&mut declarations.output]) {
        *reg = ordinals[reg.index()].unwrap_or(*reg);
    }
    let promotion = Promotion { declarations, ordinals };
    blocks.iter_mut().for_each(|block| promotion.rewrite(block));
    Program::new(promotion.declarations, blocks)
}

/// The classes of registers that are copied to each other. A class is promoted as a whole or not at all.
pub struct Classes {
    /// For each register, the index of one in its class.
    representatives: Vec<usize>,
    /// For each representative, whether the program looks at the symbols of a register in the class.
    spelled: Vec<bool>,
}

impl Classes {
    pub fn of(program: &Program) -> Classes {
        let mut classes = UnionFind::new(program.declarations.registers.len());
        let mut spelled_regs = Vec::new();
        for Instruction { op, .. } in program.instructions() {
            match op {
                Op::Assign(target, Expr::Copy(Operand::Reg(source))) => {
                    classes.union(target.index(), source.index());
                }
                Op::Assign(target, Expr::Prepend(..) | Expr::Rest(_)) => {
                    spelled_regs.extend(op.reads().chain([*target]));
                }
                _ => {}
            }
        }
        let switches = program.blocks().filter(|(_, block)| matches!(block.exit, Exit::Switch { .. }));
        spelled_regs.extend(switches.flat_map(|(_, block)| block.exit.reads()));

        let representatives = classes.into_labeling();
        let mut spelled = vec![false; representatives.len()];
        spelled_regs.iter().for_each(|reg| spelled[representatives[reg.index()]] = true);
        Classes { representatives, spelled }
    }

    /// The number of the class, which is less than the number of registers.
    pub fn index(&self, reg: Reg) -> usize {
        self.representatives[reg.index()]
    }

    /// Whether the register has to stay a word.
    pub fn is_spelled(&self, reg: Reg) -> bool {
        self.spelled[self.index(reg)]
    }
}

/// The words that can be promoted, and that are converted somewhere, so that it helps.
fn promotable(program: &Program) -> Vec<Reg> {
    let declarations = &program.declarations;
    let ops = program.instructions().map(|instruction| &instruction.op);
    let conversions = ops.filter(|op| matches!(op, Op::Assign(_, Expr::Ordinal(_) | Expr::WordAt(_))));
    let converted: Vec<Reg> = conversions.flat_map(|op| op.reads().chain([op.changes()])).collect();
    if converted.is_empty() {
        return Vec::new();
    }
    let classes = Classes::of(program);
    let mut is_converted = vec![false; declarations.registers.len()];
    converted.iter().for_each(|&reg| is_converted[classes.index(reg)] = true);
    let words = declarations.regs().filter(|&reg| declarations.kind(reg) == Kind::Word);
    words.filter(|&reg| is_converted[classes.index(reg)] && !classes.is_spelled(reg)).collect()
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
            let mut before = Vec::new();
            let mut after = None;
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
        block.exit.rename(|reg| self.ordinal(reg).unwrap_or(reg));
    }
}
