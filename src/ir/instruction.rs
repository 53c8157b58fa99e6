//! What a block is made of.

use super::{BlockId, Function, IntegerOp, Reg};
use crate::source::Span;
use crate::value::{Direction, Nat, Symbol, Tree, Value, Word};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Reg(Reg),
    /// A nat, a word or a tree.
    Const(Value),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    /// Stops at 0.
    Subtract,
    Multiply,
    /// Rounds down; `x / 0` is 0.
    Divide,
    /// `x % 0` is x.
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    Less,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// Any nat, word or tree.
    Copy(Operand),

    /// A word with one more symbol in front.
    Prepend(Symbol, Operand),
    /// A word without its first symbol; that of ε is ε.
    Rest(Operand),

    Cons(Operand, Operand),
    /// That of nil is nil, as for `Tail`.
    Head(Operand),
    Tail(Operand),
    /// The tree `(nil.nil)` if two trees are equal, and otherwise nil.
    Equal(Operand, Operand),

    Successor(Operand),
    /// That of 0 is 0.
    Predecessor(Operand),
    Arithmetic(Arithmetic, Operand, Operand),
    /// Takes and gives the codes of integers. Only a [native version](super::Program::native) has this, so
    /// engines meet it and passes do not.
    Integer(IntegerOp, Operand, Operand),
    /// The nat at an address of a memory register.
    Load(Reg, Operand),

    /// A word's place among all words, as a nat. Only native library functions give rise to this
    /// and to `WordAt`, so engines meet them and data passes do not.
    Ordinal(Operand),
    /// The word with this ordinal.
    WordAt(Operand),

    /// Arguments are passed by value. The inliner removes all calls but those to native routines.
    Call(Arc<Function>, Vec<Operand>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Assign(Reg, Expr),
    /// Writes under the head of a tape.
    Write(Reg, Symbol),
    Move(Reg, Direction),
    Store {
        memory: Reg,
        address: Operand,
        value: Operand,
    },
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    pub cost: u32,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// Whether a nat, word or tree is other than 0, ε or nil.
    NonEmpty(Reg),
    /// Compares two nats.
    Compare(Comparison, Operand, Operand),
}

/// How a block ends.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Exit {
    Jump(BlockId),
    Branch {
        test: Test,
        then: BlockId,
        otherwise: BlockId,
    },
    /// Chooses by the symbol under a tape's head, or by a word's first symbol (ε goes to `otherwise`).
    Switch {
        on: Reg,
        cases: Vec<(Symbol, BlockId)>,
        otherwise: BlockId,
    },
    /// Goes to `targets[n]` if the nat `on` is n, and to `otherwise` if it is past the last.
    Table {
        on: Reg,
        targets: Vec<BlockId>,
        otherwise: BlockId,
    },
    /// Only machines can halt without accepting. The block's label names the state.
    Halt {
        accepts: bool,
    },
    /// The result is undefined, for the reason given. Translations loop forever here.
    Diverge(Arc<str>),
}

impl Operand {
    pub fn nat(number: impl Into<Nat>) -> Operand {
        Operand::Const(Value::Nat(number.into()))
    }

    pub fn as_reg(&self) -> Option<Reg> {
        match self {
            Operand::Reg(reg) => Some(*reg),
            Operand::Const(_) => None,
        }
    }

    pub fn as_const(&self) -> Option<&Value> {
        match self {
            Operand::Reg(_) => None,
            Operand::Const(value) => Some(value),
        }
    }

    fn reg_mut(&mut self) -> Option<&mut Reg> {
        match self {
            Operand::Reg(reg) => Some(reg),
            Operand::Const(_) => None,
        }
    }
}

impl From<Reg> for Operand {
    fn from(reg: Reg) -> Operand {
        Operand::Reg(reg)
    }
}

impl From<Value> for Operand {
    fn from(value: Value) -> Operand {
        Operand::Const(value)
    }
}

impl From<Tree> for Operand {
    fn from(tree: Tree) -> Operand {
        Operand::Const(tree.into())
    }
}

impl From<Word> for Operand {
    fn from(word: Word) -> Operand {
        Operand::Const(word.into())
    }
}

impl Arithmetic {
    pub fn apply(self, left: &Nat, right: &Nat) -> Nat {
        match self {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract if left > right => left - right,
            Arithmetic::Subtract => Nat::ZERO,
            Arithmetic::Multiply => product(left, right),
            Arithmetic::Divide if right.is_zero() => Nat::ZERO,
            Arithmetic::Divide => left / right,
            Arithmetic::Remainder if right.is_zero() => left.clone(),
            Arithmetic::Remainder => left % right,
        }
    }
}

/// With fewer factors of two than this, a product is as quick with them as without.
pub(super) const WORTHWHILE_ZEROS: usize = 1 << 12;

/// Leaves the factors of two out of a long multiplication, so that a power of two costs only a shift.
fn product(left: &Nat, right: &Nat) -> Nat {
    match (left.trailing_zeros(), right.trailing_zeros()) {
        (Some(a), Some(b)) if a + b >= WORTHWHILE_ZEROS => ((left >> a) * (right >> b)) << (a + b),
        _ => left * right,
    }
}

impl Comparison {
    pub fn holds(self, left: &Nat, right: &Nat) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::Less => left < right,
        }
    }
}

/// Lists an expression's operands, by shared or by mutable reference.
macro_rules! operands_of {
    ($expr:expr, $iter:ident) => {{
        let (first, second, arguments) = match $expr {
            Expr::Copy(a)
            | Expr::Prepend(_, a)
            | Expr::Rest(a)
            | Expr::Head(a)
            | Expr::Tail(a)
            | Expr::Successor(a)
            | Expr::Predecessor(a)
            | Expr::Load(_, a)
            | Expr::Ordinal(a)
            | Expr::WordAt(a) => (Some(a), None, [].$iter()),
            Expr::Cons(a, b) | Expr::Equal(a, b) | Expr::Arithmetic(_, a, b) | Expr::Integer(_, a, b) => {
                (Some(a), Some(b), [].$iter())
            }
            Expr::Call(_, arguments) => (None, None, arguments.$iter()),
        };
        first.into_iter().chain(second).chain(arguments)
    }};
}

impl Expr {
    pub fn copy(operand: impl Into<Operand>) -> Expr {
        Expr::Copy(operand.into())
    }

    pub fn operands(&self) -> impl Iterator<Item = &Operand> {
        operands_of!(self, iter)
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Operand> {
        operands_of!(self, iter_mut)
    }
}

impl Op {
    /// The register whose whole value this replaces.
    pub fn assigns(&self) -> Option<Reg> {
        match self {
            Op::Assign(target, _) => Some(*target),
            _ => None,
        }
    }

    /// The register that this changes, wholly or in part.
    pub fn changes(&self) -> Reg {
        match *self {
            Op::Assign(reg, _) | Op::Write(reg, _) | Op::Move(reg, _) | Op::Store { memory: reg, .. } => reg,
        }
    }

    pub fn operands(&self) -> impl Iterator<Item = &Operand> {
        let (expr, stored) = match self {
            Op::Assign(_, expr) => (Some(expr), None),
            Op::Store { address, value, .. } => (None, Some([address, value])),
            Op::Write(..) | Op::Move(..) => (None, None),
        };
        expr.into_iter().flat_map(Expr::operands).chain(stored.into_iter().flatten())
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Operand> {
        let (expr, stored) = match self {
            Op::Assign(_, expr) => (Some(expr), None),
            Op::Store { address, value, .. } => (None, Some([address, value])),
            Op::Write(..) | Op::Move(..) => (None, None),
        };
        expr.into_iter().flat_map(Expr::operands_mut).chain(stored.into_iter().flatten())
    }

    /// The registers whose old values matter. That includes a tape or a memory changed in part.
    pub fn reads(&self) -> impl Iterator<Item = Reg> {
        let container = match self {
            Op::Assign(_, Expr::Load(memory, _)) => Some(*memory),
            Op::Assign(..) => None,
            _ => Some(self.changes()),
        };
        self.operands().filter_map(Operand::as_reg).chain(container)
    }

    pub fn rename(&mut self, new: impl Fn(Reg) -> Reg) {
        self.operands_mut().filter_map(Operand::reg_mut).for_each(|reg| *reg = new(*reg));
        if let Op::Assign(_, Expr::Load(memory, _)) = self {
            *memory = new(*memory);
        }
        let (Op::Assign(reg, _) | Op::Write(reg, _) | Op::Move(reg, _) | Op::Store { memory: reg, .. }) =
            self;
        *reg = new(*reg);
    }
}

impl Test {
    pub fn reads(&self) -> impl Iterator<Item = Reg> + use<> {
        let regs = match self {
            Test::NonEmpty(reg) => [Some(*reg), None],
            Test::Compare(_, left, right) => [left.as_reg(), right.as_reg()],
        };
        regs.into_iter().flatten()
    }

    pub fn rename(&mut self, new: impl Fn(Reg) -> Reg) {
        let regs = match self {
            Test::NonEmpty(reg) => [Some(reg), None],
            Test::Compare(_, left, right) => [left.reg_mut(), right.reg_mut()],
        };
        regs.into_iter().flatten().for_each(|reg| *reg = new(*reg));
    }
}

impl Exit {
    /// The blocks that may come next, with repeats, `otherwise` last.
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = BlockId> {
        let (first, cases, last) = match self {
            Exit::Jump(target) => (&[][..], &[][..], Some(*target)),
            Exit::Branch { then, otherwise, .. } => (std::slice::from_ref(then), &[][..], Some(*otherwise)),
            Exit::Switch { cases, otherwise, .. } => (&[][..], &cases[..], Some(*otherwise)),
            Exit::Table { targets, otherwise, .. } => (&targets[..], &[][..], Some(*otherwise)),
            Exit::Halt { .. } | Exit::Diverge(_) => (&[][..], &[][..], None),
        };
        first.iter().copied().chain(cases.iter().map(|case| case.1)).chain(last)
    }

    pub fn retarget(&mut self, mut new: impl FnMut(BlockId) -> BlockId) {
        match self {
            Exit::Jump(target) => *target = new(*target),
            Exit::Branch { then, otherwise, .. } => (*then, *otherwise) = (new(*then), new(*otherwise)),
            Exit::Switch { cases, otherwise, .. } => {
                cases.iter_mut().for_each(|case| case.1 = new(case.1));
                *otherwise = new(*otherwise);
            }
            Exit::Table { targets, otherwise, .. } => {
                targets.iter_mut().for_each(|target| *target = new(*target));
                *otherwise = new(*otherwise);
            }
            Exit::Halt { .. } | Exit::Diverge(_) => {}
        }
    }

    /// The registers that it tests. A halt also needs the program's output.
    pub fn reads(&self) -> impl Iterator<Item = Reg> + use<> {
        let (test, on) = match self {
            Exit::Branch { test, .. } => (Some(test.reads()), None),
            Exit::Switch { on, .. } | Exit::Table { on, .. } => (None, Some(*on)),
            _ => (None, None),
        };
        test.into_iter().flatten().chain(on)
    }

    pub fn rename(&mut self, new: impl Fn(Reg) -> Reg) {
        match self {
            Exit::Branch { test, .. } => test.rename(new),
            Exit::Switch { on, .. } | Exit::Table { on, .. } => *on = new(*on),
            _ => {}
        }
    }

    /// Where a switch with these cases goes on `symbol`.
    pub fn case_for(cases: &[(Symbol, BlockId)], otherwise: BlockId, symbol: Symbol) -> BlockId {
        cases.iter().find(|case| case.0 == symbol).map_or(otherwise, |case| case.1)
    }
}
