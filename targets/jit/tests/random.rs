//! Random programs of the IR, with values on both sides of every boundary of the JIT's representation.

use crate::ir::*;
use crate::value::{Alphabet, Direction, Inscription, Kind, Memory, Nat, Symbol, Tree, Value};
use fastrand::Rng;

pub const MIXES: [&[Kind]; 6] = [
    &[Kind::Nat],
    &[Kind::Tree],
    &[Kind::Word],
    &[Kind::Tape],
    &[Kind::Nat, Kind::Nat, Kind::Memory],
    &[Kind::Nat, Kind::Word, Kind::Tree],
];

pub struct Generator {
    pub rng: Rng,
    declarations: Declarations,
    /// One value in this many is near a boundary.
    rarity: u32,
    /// Whether the nats are the codes of integers.
    is_signed: bool,
}

pub const INTEGER_OPS: [IntegerOp; 14] = {
    use IntegerOp::*;
    [
        Add, Subtract, Multiply, LowProduct, Divide, Remainder, And, Or, Xor, ShiftLeft, ShiftRight, Max,
        Less, Equal,
    ]
};

impl Generator {
    pub fn new(seed: u64, kinds: &[Kind]) -> Generator {
        let mut rng = Rng::with_seed(seed);
        let symbols = rng.choice([1, 2, 2, 3, 4, 9, 256, 300]).unwrap();
        let alphabet = Alphabet::new((0..symbols).map(|symbol: u32| symbol.to_string()));
        let mut declarations = Declarations { alphabet, ..Declarations::default() };
        for &kind in kinds.iter().cycle().take(kinds.len() * rng.choice([1, 1, 2, 4, 15]).unwrap()) {
            let reg = declarations.declare("x", kind);
            declarations.inputs.push(reg);
        }
        Generator { rarity: rng.choice([2, 8, 1000]).unwrap(), rng, declarations, is_signed: false }
    }

    /// Writes signed programs, every other one with a memory.
    pub fn signed(seed: u64) -> Generator {
        let kinds = [Kind::Nat, Kind::Nat, Kind::Nat, Kind::Memory];
        let mut generator = Generator::new(seed, &kinds[..3 + seed as usize % 2]);
        generator.rarity = generator.rng.choice([4, 16, 64, 1000]).unwrap();
        Generator { is_signed: true, ..generator }
    }

    pub fn inputs(&mut self) -> Vec<Value> {
        self.declarations.regs().map(|reg| self.value(self.declarations.kind(reg))).collect()
    }

    pub fn program(&mut self) -> Program {
        let count = self.rng.usize(1..14);
        let mut blocks = (0..count).map(|_| self.block(count)).collect();
        if self.declarations.has(Kind::Word) && self.declarations.alphabet.len() < 10 {
            (0..self.rng.usize(..3)).for_each(|_| self.add_transfer(&mut blocks, count));
        }
        if self.is_signed {
            (0..self.rng.usize(1..4)).for_each(|_| self.add_choice(&mut blocks, count));
        }
        let program = Program::new(self.declarations.clone(), blocks);
        assert_eq!(validate(&program), Ok(()));
        program
    }

    /// Makes one of the first `count` blocks go on to prepend the first symbol of a word to a word.
    fn add_transfer(&mut self, blocks: &mut Vec<Block>, count: usize) {
        let [on, target, other] = [(); 3].map(|()| self.reg(Kind::Word));
        let source = if self.rng.bool() { target } else { other };
        let [from, next, otherwise] = [(); 3].map(|()| BlockId::new(self.rng.usize(..count)));
        let mut add = |block| {
            blocks.push(Block { exit_cost: 1, ..block });
            BlockId::new(blocks.len() - 1)
        };
        let arm = |symbol| {
            let op = Op::Assign(target, Expr::Prepend(symbol, source.into()));
            let instructions = vec![Instruction { op, cost: 1, span: crate::source::Span::NONE }];
            (symbol, add(Block { instructions, ..Block::leaving(Exit::Jump(next)) }))
        };
        let cases = self.declarations.alphabet.symbols().map(arm).collect();
        let then = add(Block::leaving(Exit::Switch { on, cases, otherwise }));
        let from = &mut blocks[from.index()];
        (from.exit, from.exit_cost) = (Exit::Branch { test: Test::NonEmpty(on), then, otherwise }, 1);
    }

    /// Makes one of the first `count` blocks end in a comparison, with two short sides that meet again.
    fn add_choice(&mut self, blocks: &mut Vec<Block>, count: usize) {
        let [from, next] = [(); 2].map(|()| BlockId::new(self.rng.usize(..count)));
        let [then, otherwise] = [(); 2].map(|()| {
            let mut side = Block::leaving(Exit::Jump(next));
            side.instructions =
                (0..self.rng.usize(..4)).map(|_| self.integer_instruction(&INTEGER_OPS)).collect();
            blocks.push(side);
            BlockId::new(blocks.len() - 1)
        });
        let test = self.integer_instruction(&[IntegerOp::Less, IntegerOp::Less, IntegerOp::And]);
        let from = &mut blocks[from.index()];
        from.exit = Exit::Branch { test: Test::NonEmpty(test.op.changes()), then, otherwise };
        from.exit_cost = 1;
        from.instructions.push(test);
    }

    fn integer_instruction(&mut self, operations: &[IntegerOp]) -> Instruction {
        let [a, b] = [(); 2].map(|()| self.operand(Kind::Nat));
        let expr = Expr::Integer(*self.rng.choice(operations).unwrap(), a, b);
        let cost = self.rng.choice([0, 0, 1, 3]).unwrap();
        Instruction { op: Op::Assign(self.reg(Kind::Nat), expr), cost, span: crate::source::Span::NONE }
    }

    fn nat(&mut self) -> Nat {
        if self.is_signed && self.rng.u32(..self.rarity) > 0 {
            // Most are not negative, so that some registers never are.
            return (2 * self.rng.u8(..9) + u8::from(self.rng.u8(..8) == 0)).into();
        } else if self.is_signed {
            let bits = self.rng.choice([7, 9, 17, 31, 32, 32, 33, 62, 63, 64, 64, 65, 130]).unwrap();
            return (Nat::ONE << bits) + self.rng.u8(..8) - 4u8;
        }
        if self.rng.u32(..self.rarity) > 0 {
            return self.rng.u8(..6).into();
        }
        let bits = self.rng.choice([4, 16, 31, 32, 61, 62, 62, 63, 63, 64, 128, 200]).unwrap();
        (Nat::ONE << bits) + self.rng.u8(..6) - 3u8
    }

    fn symbol(&mut self) -> Symbol {
        let len = self.declarations.alphabet.len();
        Symbol::at(if self.rng.bool() {
            self.rng.usize(..len.min(3))
        } else {
            len - 1 - self.rng.usize(..len.min(9))
        })
    }

    fn value(&mut self, kind: Kind) -> Value {
        let len = if self.rng.u32(..self.rarity) > 0 { self.rng.usize(..3) } else { self.rng.usize(..70) };
        match kind {
            Kind::Nat => self.nat().into(),
            Kind::Word => Value::Word((0..len).map(|_| self.symbol()).collect()),
            Kind::Tree if self.rng.bool() => Tree::numeral(self.nat()).into(),
            Kind::Tree => Tree::list((0..len).map(|_| Tree::numeral(self.nat())).collect::<Vec<_>>()).into(),
            Kind::Tape => Value::Tape(Inscription::new((0..len).map(|_| self.symbol()).collect())),
            Kind::Memory => {
                let mut memory = Memory::default();
                (0..len).for_each(|_| memory.store(self.nat(), self.nat()));
                Value::Memory(memory)
            }
        }
    }

    fn any_reg(&mut self) -> (Reg, Kind) {
        let reg = Reg::at(self.rng.usize(..self.declarations.registers.len()));
        (reg, self.declarations.kind(reg))
    }

    fn reg(&mut self, kind: Kind) -> Reg {
        std::iter::repeat_with(|| self.any_reg()).find(|reg| reg.1 == kind).unwrap().0
    }

    fn operand(&mut self, kind: Kind) -> Operand {
        if self.rng.u8(..4) == 0 { self.value(kind).into() } else { self.reg(kind).into() }
    }

    fn op(&mut self) -> Op {
        use Arithmetic::*;
        let (reg, kind) = self.any_reg();
        let scalar = if kind == Kind::Memory { Kind::Nat } else { kind };
        if kind == Kind::Tape {
            let moves = [Direction::Left, Direction::Right].map(|direction| Op::Move(reg, direction));
            return moves.get(self.rng.usize(..3)).cloned().unwrap_or(Op::Write(reg, self.symbol()));
        }
        let a = self.operand(scalar);
        let b = self.operand(scalar);
        let has = |kind| self.declarations.has(kind);
        // A word of one symbol is as long as its ordinal.
        let converts = has(Kind::Word) && has(Kind::Nat) && self.declarations.alphabet.len() > 1;
        let expr = match (kind, self.rng.u8(..10)) {
            (Kind::Memory, _) => return Op::Store { memory: reg, address: a, value: b },
            (_, 0 | 1) => Expr::Copy(a),
            (Kind::Nat, 2 | 3) if has(Kind::Memory) => Expr::Load(self.reg(Kind::Memory), a),
            (Kind::Nat, 4 | 5) if self.is_signed => {
                return self
                    .integer_instruction(&[IntegerOp::Add, IntegerOp::Subtract, IntegerOp::Remainder])
                    .op;
            }
            (Kind::Nat, _) if self.is_signed => return self.integer_instruction(&INTEGER_OPS).op,
            (Kind::Nat, 2) if converts => Expr::Ordinal(self.operand(Kind::Word)),
            (Kind::Word, 2) if converts => Expr::WordAt(self.operand(Kind::Nat)),
            (_, 3) if self.rng.u8(..4) == 0 => Expr::Call(second_unless_equal(kind), vec![a, b]),
            (Kind::Nat, 4) => Expr::Successor(a),
            (Kind::Nat, 5) => Expr::Predecessor(a),
            (Kind::Nat, _) => {
                Expr::Arithmetic(self.rng.choice([Add, Subtract, Multiply, Divide, Remainder]).unwrap(), a, b)
            }
            (Kind::Word, ..7) => Expr::Prepend(self.symbol(), a),
            (Kind::Word, _) => Expr::Rest(a),
            (_, ..6) => Expr::Cons(a, b),
            (_, 6) => Expr::Head(a),
            (_, 7) => Expr::Equal(a, b),
            _ => Expr::Tail(a),
        };
        Op::Assign(reg, expr)
    }

    fn exit(&mut self, blocks: usize) -> Exit {
        let [then, otherwise] = [(); 2].map(|()| BlockId::new(self.rng.usize(..blocks)));
        let cases = self.rng.choice([1, 2, 3, 12]).unwrap();
        let targets: Vec<BlockId> = (0..cases).map(|_| BlockId::new(self.rng.usize(..blocks))).collect();
        let (on, kind) = self.any_reg();
        match (kind, self.rng.u8(..40)) {
            (_, 0) => Exit::Halt { accepts: self.rng.bool() },
            (_, 1) if self.rng.bool() => Exit::Diverge("undefined".into()),
            (Kind::Memory, _) | (_, ..8) => Exit::Jump(then),
            (Kind::Tape, _) | (Kind::Word, ..28) => {
                let mut cases: Vec<_> = targets.into_iter().map(|target| (self.symbol(), target)).collect();
                cases.sort();
                cases.dedup_by_key(|case| case.0);
                Exit::Switch { on, cases, otherwise }
            }
            (Kind::Nat, ..16) if self.is_signed => {
                let targets = targets.into_iter().flat_map(|target| [target, otherwise]).collect();
                Exit::Table { on, targets, otherwise }
            }
            (Kind::Nat, ..16) => Exit::Table { on, targets, otherwise },
            (Kind::Nat, ..32) if !self.is_signed => {
                let comparison = if self.rng.bool() { Comparison::Equal } else { Comparison::Less };
                Exit::Branch {
                    test: Test::Compare(comparison, on.into(), self.operand(kind)),
                    then,
                    otherwise,
                }
            }
            _ => Exit::Branch { test: Test::NonEmpty(on), then, otherwise },
        }
    }

    /// Every exit that goes on costs a step, so that a limit on steps ends every run.
    fn block(&mut self, blocks: usize) -> Block {
        let mut block = Block::leaving(self.exit(blocks));
        for _ in 0..self.rng.choice([0, 1, 2, 3, 5, 30]).unwrap() {
            let cost = self.rng.choice([0, 0, 1, 1, 3]).unwrap();
            block.instructions.push(Instruction { op: self.op(), cost, span: crate::source::Span::NONE });
        }
        let ends = block.exit.successors().next().is_none();
        block.exit_cost = self.rng.u32(u32::from(!ends)..3);
        block
    }
}

/// A native routine that is undefined on two equal values that are not empty.
fn second_unless_equal(kind: Kind) -> std::sync::Arc<Function> {
    let mut builder = Builder::new(Declarations::default());
    builder.declarations.inputs = vec![builder.declare("a", kind), builder.declare("b", kind)];
    let routine: Routine = |arguments, _| {
        if arguments[0] == arguments[1] && !arguments[0].is_empty() {
            Err(Refusal::Undefined("equal".into()))
        } else {
            Ok(arguments[1].clone())
        }
    };
    Function::new("second", builder.finish(), Some(Native::Routine(routine)))
}
