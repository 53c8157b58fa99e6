//! The program as flat tables over the slots of a frame. Both tiers start from this form.

use super::machine::{Packing, is_narrow};
use crate::ir::{
    Arithmetic, Block, BlockId, Comparison, Exit, Expr, IntegerOp, Native, Op, Operand, Program, Reg,
    Routine, Shortcut, Test, WordOp,
};
use crate::value::{Direction, Kind, Value};
use rustc_hash::FxHashMap;

/// An index into the frame. Each register and each constant has two slots in a row.
pub type Slot = u32;

/// The index of a block.
pub type Label = u32;

/// The work that the slice may still do. `compile/flow.rs` explains how it is counted.
pub const FUEL: Slot = 0;
/// The part of the slice's work that took no steps.
pub const FREE: Slot = 1;
/// The address of the heap's cells.
pub const HEAP: Slot = 2;
/// The pair that will be allocated next.
pub const NEXT: Slot = 3;
/// Not 0 when the runtime needs the slice to end.
pub const PAUSE: Slot = 4;
/// The result of [`Inst::Compare`].
pub const VERDICT: Slot = 5;
const FIRST_REGISTER: Slot = 6;

pub fn slot_of(reg: Reg) -> Slot {
    FIRST_REGISTER + 2 * reg.index() as Slot
}

/// The slot that is changed comes first.
#[derive(Clone, Copy, Debug)]
pub enum Inst {
    Copy(Kind, Slot, Slot),
    /// The last field is the symbol's digit.
    Prepend(Slot, Slot, u16),
    Rest(Slot, Slot),
    Cons(Slot, Slot, Slot),
    Head(Slot, Slot),
    Tail(Slot, Slot),
    Equal(Slot, Slot, Slot),
    Arithmetic(Arithmetic, Slot, Slot, Slot),
    /// In a signed program, a copy is one of these too: it adds 0.
    Integer(IntegerOp, Slot, Slot, Slot),
    /// The test of [`Leave::Compare`].
    Compare(Comparison, Slot, Slot),
    /// The target, the memory and the address.
    Load(Slot, Slot, Slot),
    /// The memory, the address and the value.
    Store(Slot, Slot, Slot),
    Ordinal(Slot, Slot),
    WordAt(Slot, Slot),
    /// A [`Native::Attempt`]. A single operand is given twice.
    Attempt(WordOp, Slot, Slot, Slot),
    /// The last field is an index into [`Code::calls`].
    Call(Slot, u32),
    Write(Slot, u16),
    /// The last field is the distance in bytes.
    Move(Slot, i8),
}

impl Inst {
    pub fn changes(self) -> Slot {
        self.slots()[0]
    }

    pub fn uses_library(&self) -> bool {
        matches!(self, Inst::Ordinal(..) | Inst::WordAt(..) | Inst::Attempt(..) | Inst::Call(..))
    }

    /// The slot that it changes and those that it reads, with repeats. A call's arguments are left out.
    pub fn slots(self) -> [Slot; 3] {
        use Inst::*;
        match self {
            Cons(a, b, c) | Equal(a, b, c) | Arithmetic(_, a, b, c) | Load(a, b, c) | Store(a, b, c) => {
                [a, b, c]
            }
            Integer(_, a, b, c) | Attempt(_, a, b, c) => [a, b, c],
            Copy(_, a, b) | Prepend(a, b, _) | Rest(a, b) | Head(a, b) | Tail(a, b) => [a, b, b],
            Ordinal(a, b) | WordAt(a, b) => [a, b, b],
            Compare(_, a, b) => [VERDICT, a, b],
            Call(a, _) | Write(a, _) | Move(a, _) => [a, a, a],
        }
    }
}

/// How a block ends.
#[derive(Clone, Copy, Debug)]
pub enum Leave {
    Jump(Label),
    NonEmpty {
        on: Slot,
        then: Label,
        otherwise: Label,
    },
    /// Its [`Inst::Compare`] follows the block's instructions.
    Compare {
        then: Label,
        otherwise: Label,
    },
    Choose(Choice),
    /// A halt or a divergence.
    End,
}

/// Chooses by the symbol under a head, the first digit of a word, or a nat.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub on: Slot,
    pub kind: Kind,
    /// Whether the keys are 0, 1, 2, … with no gap.
    dense: bool,
    start: u32,
    end: u32,
    pub otherwise: Label,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// Where its instructions lie in [`Code::insts`].
    pub start: u32,
    pub end: u32,
    /// The fuel that a pass takes: no less than its steps, its head moves or the cells that it allocates.
    /// Every cycle takes some.
    pub work: i64,
    /// The part of the work that is not steps.
    pub free: u32,
    pub leave: Leave,
}

impl Node {
    pub fn steps(&self) -> u64 {
        self.work as u64 - u64::from(self.free)
    }

    pub fn len(&self) -> usize {
        (self.end - self.start) as usize
    }
}

pub struct Call {
    pub routine: Routine,
    pub shortcut: Option<Shortcut>,
    pub arguments: Vec<Slot>,
}

impl Call {
    /// The result for arguments as the frame has them, or a negative number if the routine is needed.
    pub extern "C" fn try_shortcut(first: i64, second: i64, third: i64, call: &Call) -> i64 {
        let shortcut = call.shortcut.filter(|_| first | second | third >= 0);
        let result = shortcut.and_then(|shortcut| shortcut([first as u64, second as u64, third as u64]));
        result.map_or(-1, |result| result as i64)
    }
}

pub struct Code {
    pub nodes: Vec<Node>,
    pub insts: Vec<Inst>,
    pub calls: Vec<Call>,
    /// The kind of each register, and then of each constant.
    kinds: Vec<Kind>,
    /// Constants are registers that nothing assigns.
    pub constants: FxHashMap<Value, Slot>,
    first_constant: Slot,
    /// Keys with their targets, in order within each choice.
    cases: Vec<(u32, Label)>,
    pub symbols: usize,
    pub packing: Packing,
    /// The size of a tape's cell.
    pub cell_bytes: usize,
    /// Whether the nats are the codes of integers. The frame and the keys of a [`Choice`] have the integers.
    pub is_signed: bool,
}

impl Code {
    pub fn new(program: &Program) -> Code {
        let declarations = &program.declarations;
        let symbols = declarations.alphabet.len();
        let mut code = Code {
            nodes: Vec::with_capacity(program.block_count()),
            insts: Vec::new(),
            calls: Vec::new(),
            kinds: declarations.registers.iter().map(|register| register.kind).collect(),
            constants: FxHashMap::default(),
            first_constant: slot_of(Reg::at(declarations.registers.len())),
            cases: Vec::new(),
            symbols,
            packing: Packing::new(symbols),
            cell_bytes: if symbols <= 256 { 1 } else { 2 },
            is_signed: program.is_signed(),
        };
        program.blocks().for_each(|(_, block)| code.add(block));
        code.charge_free_paths(program);
        code
    }

    pub fn slot_count(&self) -> usize {
        slot_of(Reg::at(self.kinds.len())) as usize
    }

    pub fn register_count(&self) -> usize {
        (self.first_constant - FIRST_REGISTER) as usize / 2
    }

    /// The number of instructions and exits.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.insts.len()
    }

    /// The first slot of each register and constant of one kind.
    pub fn slots_of(&self, kind: Kind) -> impl Iterator<Item = Slot> {
        (0..self.kinds.len()).filter(move |&at| self.kinds[at] == kind).map(|at| slot_of(Reg::at(at)))
    }

    /// The kind of the register or constant that `slot` is part of.
    pub fn kind(&self, slot: Slot) -> Option<Kind> {
        slot.checked_sub(FIRST_REGISTER).map(|offset| self.kinds[offset as usize / 2])
    }

    /// The register that `slot` is part of.
    pub fn register(&self, slot: Slot) -> Option<Reg> {
        let is_register = (FIRST_REGISTER..self.first_constant).contains(&slot);
        is_register.then(|| Reg::at((slot - FIRST_REGISTER) as usize / 2))
    }

    /// The value of `slot`, if it is a constant that fits a narrow slot, or an integer that fits a word.
    pub fn immediate(&self, slot: Slot, frame: &[i64]) -> Option<i64> {
        let whole = slot >= self.first_constant && slot.is_multiple_of(2) && frame[slot as usize + 1] == 0;
        whole.then(|| frame[slot as usize]).filter(|&value| self.is_signed || is_narrow(value))
    }

    pub fn insts_of(&self, node: &Node) -> &[Inst] {
        &self.insts[node.start as usize..node.end as usize]
    }

    /// The test of a node that ends in [`Leave::Compare`].
    pub fn comparison(&self, node: &Node) -> (Comparison, Slot, Slot) {
        match self.insts[node.end as usize] {
            Inst::Compare(comparison, left, right) => (comparison, left, right),
            other => unreachable!("{other:?} is no comparison"),
        }
    }

    pub fn cases(&self, choice: &Choice) -> &[(u32, Label)] {
        &self.cases[choice.start as usize..choice.end as usize]
    }

    #[inline]
    pub fn choose(&self, choice: &Choice, key: u64) -> Label {
        let cases = self.cases(choice);
        let at = if choice.dense {
            Some(key as usize)
        } else {
            cases.binary_search_by_key(&key, |case| case.0.into()).ok()
        };
        at.and_then(|at| cases.get(at)).map_or(choice.otherwise, |case| case.1)
    }

    fn add(&mut self, block: &Block) {
        /// How many instructions count as one unit of work when they take no steps.
        const INSTS_PER_WORK: usize = 16;
        /// A shortcut may take a microsecond, and the limits are looked at after so much work.
        const WORK_PER_CALL: usize = 16;
        let calls_before = self.calls.len();
        let start = self.insts.len();
        for instruction in &block.instructions {
            let inst = self.inst(&instruction.op);
            self.insts.push(inst);
        }
        let end = self.insts.len();
        let takes_room = |inst: &&Inst| matches!(inst, Inst::Move(..) | Inst::Cons(..) | Inst::Prepend(..));
        let least = self.insts[start..].iter().filter(takes_room).count().max((end - start) / INSTS_PER_WORK);
        let steps = block.cost();
        let work = steps.max(least.max((self.calls.len() - calls_before) * WORK_PER_CALL) as u64);
        let leave = self.leave(&block.exit);
        let free = (work - steps) as u32;
        self.nodes.push(Node { start: start as u32, end: end as u32, work: work as i64, free, leave });
    }

    /// Gives work to a block on each cycle that has none, and here and there on long such paths.
    fn charge_free_paths(&mut self, program: &Program) {
        for (id, block) in program.blocks() {
            let is_free = |id: BlockId| self.nodes[id.index()].work == 0;
            let counts = |next: BlockId| is_free(next) && (next <= id || id.index() % 64 == 63);
            if is_free(id) && block.exit.successors().any(counts) {
                (self.nodes[id.index()].work, self.nodes[id.index()].free) = (1, 1);
            }
        }
    }

    fn operand(&mut self, operand: &Operand) -> Slot {
        match operand {
            Operand::Reg(reg) => slot_of(*reg),
            Operand::Const(value) => self.constants.get(value).copied().unwrap_or_else(|| {
                let slot = self.slot_count() as Slot;
                self.kinds.push(value.kind());
                self.constants.insert(value.clone(), slot);
                slot
            }),
        }
    }

    fn inst(&mut self, op: &Op) -> Inst {
        match op {
            Op::Assign(target, expr) => self.assignment(*target, expr),
            Op::Write(tape, symbol) => Inst::Write(slot_of(*tape), symbol.0),
            Op::Move(tape, Direction::Left) => Inst::Move(slot_of(*tape), -(self.cell_bytes as i8)),
            Op::Move(tape, Direction::Right) => Inst::Move(slot_of(*tape), self.cell_bytes as i8),
            Op::Store { memory, address, value } => {
                Inst::Store(slot_of(*memory), self.operand(address), self.operand(value))
            }
        }
    }

    fn assignment(&mut self, target: Reg, expr: &Expr) -> Inst {
        let kind = self.kinds[target.index()];
        let target = slot_of(target);
        let one = Operand::nat(1u8);
        let holds_integer = self.is_signed && kind == Kind::Nat;
        let zero = Operand::nat(0u8);
        let mut slot = |operand| self.operand(operand);
        match expr {
            Expr::Copy(value) if holds_integer => {
                Inst::Integer(IntegerOp::Add, target, slot(value), slot(&zero))
            }
            Expr::Copy(value) => Inst::Copy(kind, target, slot(value)),
            Expr::Prepend(symbol, word) => Inst::Prepend(target, slot(word), Packing::digit(*symbol)),
            Expr::Rest(word) => Inst::Rest(target, slot(word)),
            Expr::Cons(head, tail) => Inst::Cons(target, slot(head), slot(tail)),
            Expr::Head(tree) => Inst::Head(target, slot(tree)),
            Expr::Tail(tree) => Inst::Tail(target, slot(tree)),
            Expr::Equal(left, right) => Inst::Equal(target, slot(left), slot(right)),
            Expr::Successor(nat) => Inst::Arithmetic(Arithmetic::Add, target, slot(nat), slot(&one)),
            Expr::Predecessor(nat) => Inst::Arithmetic(Arithmetic::Subtract, target, slot(nat), slot(&one)),
            Expr::Arithmetic(op, left, right) => Inst::Arithmetic(*op, target, slot(left), slot(right)),
            Expr::Integer(op, left, right) => Inst::Integer(*op, target, slot(left), slot(right)),
            Expr::Load(memory, address) => Inst::Load(target, slot_of(*memory), slot(address)),
            Expr::Ordinal(word) => Inst::Ordinal(target, slot(word)),
            Expr::WordAt(nat) => Inst::WordAt(target, slot(nat)),
            Expr::Call(function, arguments) => {
                let arguments: Vec<Slot> = arguments.iter().map(slot).collect();
                let (routine, shortcut) = match function.native {
                    Some(Native::Routine(routine)) => (routine, None),
                    Some(Native::WithShortcut(routine, shortcut)) => {
                        (routine, (!self.is_signed).then_some(shortcut))
                    }
                    Some(Native::Attempt(op)) => {
                        return Inst::Attempt(op, target, arguments[0], arguments[arguments.len() - 1]);
                    }
                    _ => unreachable!("the call to {} was not inlined", function.name),
                };
                self.calls.push(Call { routine, shortcut, arguments });
                Inst::Call(target, self.calls.len() as u32 - 1)
            }
        }
    }

    fn leave(&mut self, exit: &Exit) -> Leave {
        let label = |block: &BlockId| block.index() as Label;
        match exit {
            Exit::Jump(target) => Leave::Jump(label(target)),
            Exit::Branch { test: Test::NonEmpty(on), then, otherwise } => {
                Leave::NonEmpty { on: slot_of(*on), then: label(then), otherwise: label(otherwise) }
            }
            Exit::Branch { test: Test::Compare(comparison, left, right), then, otherwise } => {
                let test = Inst::Compare(*comparison, self.operand(left), self.operand(right));
                self.insts.push(test);
                Leave::Compare { then: label(then), otherwise: label(otherwise) }
            }
            Exit::Switch { on, cases, otherwise } => {
                let on_word = self.kinds[on.index()] == Kind::Word;
                let key = |symbol| u32::from(if on_word { Packing::digit(symbol) } else { symbol.0 });
                let cases = cases.iter().map(|(symbol, target)| (key(*symbol), label(target)));
                self.choice(*on, cases, label(otherwise))
            }
            Exit::Table { on, targets, otherwise } => {
                // The odd codes are those of negative integers, which have no case.
                let targets = targets.iter().step_by(if self.is_signed { 2 } else { 1 });
                self.choice(*on, (0..).zip(targets.map(label)), label(otherwise))
            }
            Exit::Halt { .. } | Exit::Diverge(_) => Leave::End,
        }
    }

    fn choice(
        &mut self,
        on: Reg,
        cases: impl Iterator<Item = (u32, Label)> + Clone,
        otherwise: Label,
    ) -> Leave {
        let start = self.cases.len();
        let span = cases.clone().map(|case| case.0 + 1).max().unwrap_or(0);
        let dense = span as usize <= 4 * cases.clone().count() + 16;
        if dense {
            self.cases.extend((0..span).map(|key| (key, otherwise)));
            cases.for_each(|case| self.cases[start + case.0 as usize] = case);
        } else {
            self.cases.extend(cases);
            self.cases[start..].sort_unstable();
        }
        let kind = self.kinds[on.index()];
        let start = start as u32;
        let end = self.cases.len() as u32;
        Leave::Choose(Choice { on: slot_of(on), kind, dense, start, end, otherwise })
    }
}
