//! Random programs made of the loops that counters are used in.

use crate::ir::{Arithmetic, Builder, Comparison, Declarations, Exit, Expr, Op, Operand, Program, Reg, Test};
use crate::value::{Kind, Nat, Tree, Value};
use fastrand::Rng;

const MAX_DEPTH: usize = 3;

struct Generator {
    rng: Rng,
    kind: Kind,
    /// Changed freely.
    variables: Vec<Reg>,
    /// The inputs that are never changed, and the counters of the loops around.
    sizes: Vec<Reg>,
    /// A memory among nats, and a tree of pairs among trees.
    container: Reg,
    depth: usize,
}

/// A program on nats or on trees, with its inputs.
pub fn sample(seed: u64, kind: Kind) -> (Program, Vec<Value>) {
    let mut declarations = Declarations::default();
    let [variables, sizes] =
        [4, 2].map(|count| (0..count).map(|_| declarations.declare("x", kind)).collect());
    let container = declarations.declare("c", if kind == Kind::Nat { Kind::Memory } else { kind });
    declarations.inputs = declarations.regs().collect();
    let mut builder = Builder::new(declarations.clone());
    let mut generator = Generator { rng: Rng::with_seed(seed), kind, variables, sizes, container, depth: 0 };
    generator.counting_loop(&mut builder);
    generator.statements(&mut builder);
    // Reading everything at the end keeps it live, and so compared.
    for &reg in &generator.variables {
        builder.assign(reg, Expr::copy(reg));
    }
    let inputs = declarations.regs().map(|reg| generator.input(reg)).collect();
    (generator.tangled(builder.finish()), inputs)
}

impl Generator {
    fn value(&self, number: impl Into<Nat>) -> Value {
        if self.kind == Kind::Nat { number.into().into() } else { Tree::numeral(number).into() }
    }

    fn input(&mut self, reg: Reg) -> Value {
        let small = self.rng.u8(..40);
        let bits = self.rng.choice([62, 63, 64, 130]).unwrap();
        match self.rng.u8(..8) {
            _ if reg == self.container && self.kind == Kind::Nat => Value::empty(Kind::Memory),
            _ if reg == self.container => Tree::list([small, 3, small / 2].map(Tree::numeral)).into(),
            _ if self.sizes.contains(&reg) => self.value(small + 8),
            0 => self.value((Nat::ONE << bits) - small),
            1 | 2 => self.value(0u8),
            _ => self.value(small),
        }
    }

    /// Sends one branch astray now and then, so that not every loop is nested or reducible.
    fn tangled(&mut self, program: Program) -> Program {
        let (declarations, mut blocks) = program.into_parts();
        let [from, to] = [(); 2].map(|()| self.rng.usize(..blocks.len()));
        if let Exit::Branch { otherwise, .. } = &mut blocks[from].exit {
            *otherwise = crate::ir::BlockId::new(to);
        }
        Program::new(declarations, blocks)
    }

    fn variable(&mut self) -> Reg {
        *self.rng.choice(&self.variables).unwrap()
    }

    fn size(&mut self) -> Reg {
        *self.rng.choice(&self.sizes).unwrap()
    }

    fn register(&mut self) -> Reg {
        if self.rng.bool() { self.variable() } else { self.size() }
    }

    fn constant(&mut self) -> Operand {
        let number = self.rng.choice([0u8, 1, 2, 2, 3, 3, 5, 7, 70]).unwrap();
        self.value(number).into()
    }

    fn operand(&mut self) -> Operand {
        if self.rng.bool() { self.constant() } else { self.register().into() }
    }

    fn assign(&mut self, builder: &mut Builder, target: Reg, expr: Expr) {
        builder.charge(self.rng.u32(..3));
        builder.assign(target, expr);
    }

    fn count(&mut self, builder: &mut Builder, reg: Reg, up: bool) {
        for _ in 0..self.rng.choice([1, 1, 1, 1, 2, 3]).unwrap() {
            let expr = match (self.kind, up) {
                (Kind::Nat, true) => Expr::Successor(reg.into()),
                (Kind::Nat, false) => Expr::Predecessor(reg.into()),
                (_, true) => Expr::Cons(Tree::NIL.into(), reg.into()),
                (_, false) => Expr::Tail(reg.into()),
            };
            self.assign(builder, reg, expr);
        }
    }

    /// Writes what a test needs, and charges for the test.
    fn compare(&mut self, builder: &mut Builder, comparison: Comparison, left: Reg, right: Operand) -> Test {
        let test = if self.kind == Kind::Nat {
            Test::Compare(comparison, left.into(), right)
        } else {
            let flag = builder.declare("equal", Kind::Tree);
            builder.assign(flag, Expr::Equal(left.into(), right));
            Test::NonEmpty(flag)
        };
        builder.charge(1);
        test
    }

    fn statements(&mut self, builder: &mut Builder) {
        (0..self.rng.usize(1..4)).for_each(|_| self.statement(builder));
    }

    fn nested(&mut self, builder: &mut Builder) {
        self.depth += 1;
        self.statements(builder);
        self.depth -= 1;
    }

    fn statement(&mut self, builder: &mut Builder) {
        let target = self.variable();
        let operand = self.operand();
        match self.rng.u8(..if self.depth < MAX_DEPTH { 18 } else { 11 }) {
            choice @ 0..=3 => self.count(builder, target, choice > 0),
            4 => self.assign(builder, target, Expr::Copy(operand)),
            5 => {
                let other = self.variable();
                let spare = builder.declare("spare", self.kind);
                for (to, from) in [(spare, target), (target, other), (other, spare)] {
                    self.assign(builder, to, Expr::copy(from));
                }
            }
            6 => {
                self.count(builder, target, true);
                let test = self.compare(builder, Comparison::Equal, target, operand);
                let carry = self.variable();
                builder.if_then(test, |builder| {
                    builder.clear(target);
                    self.count(builder, carry, true);
                });
            }
            7..=10 if self.kind == Kind::Nat => self.arithmetic(builder, target, operand),
            7..=10 => self.surgery(builder, target, operand),
            11 | 12 => {
                let comparison = self.rng.choice([Comparison::Equal, Comparison::Less]);
                let left = self.register();
                let test = self.compare(builder, comparison.unwrap(), left, operand);
                builder.if_else(test, |builder| self.nested(builder), |builder| builder.charge(1));
            }
            _ => self.counting_loop(builder),
        }
    }

    fn arithmetic(&mut self, builder: &mut Builder, target: Reg, operand: Operand) {
        let memory = self.container;
        let result = builder.declare("result", Kind::Nat);
        let address = if self.rng.u8(..4) == 0 { self.size().into() } else { self.constant() };
        let expr = match self.rng.u8(..7) {
            0 => Expr::Arithmetic(Arithmetic::Multiply, self.size().into(), self.size().into()),
            1 => Expr::Arithmetic(Arithmetic::Divide, self.register().into(), operand),
            2 => Expr::Arithmetic(Arithmetic::Remainder, self.register().into(), operand),
            3 => Expr::Load(memory, address),
            4 => return builder.push(Op::Store { memory, address, value: target.into() }),
            5 => {
                let [first, second, done] = builder.blocks();
                builder.charge(1);
                builder.exit(Exit::Table {
                    on: self.register(),
                    targets: vec![first, second],
                    otherwise: done,
                });
                builder.start(first);
                self.count(builder, target, true);
                builder.start(second);
                self.count(builder, target, true);
                return builder.start(done);
            }
            _ => Expr::Copy(operand),
        };
        self.assign(builder, result, expr);
        let operation = if self.rng.u8(..4) == 0 { Arithmetic::Subtract } else { Arithmetic::Add };
        self.assign(builder, target, Expr::Arithmetic(operation, target.into(), result.into()));
    }

    /// Takes apart or compares the container or a new pair, and seldom keeps the pair.
    fn surgery(&mut self, builder: &mut Builder, target: Reg, operand: Operand) {
        let tree = builder.declare("tree", Kind::Tree);
        let whole =
            if self.rng.bool() { Expr::copy(self.container) } else { Expr::Cons(target.into(), operand) };
        self.assign(builder, tree, whole);
        for _ in 0..self.rng.u8(..3) {
            self.assign(builder, tree, Expr::Tail(tree.into()));
        }
        match self.rng.u8(..11) {
            8 => {
                let other = match self.rng.u8(..3) {
                    0 => self.container.into(),
                    _ => Tree::cons(Tree::numeral(self.rng.u8(..4)), Tree::numeral(self.rng.u8(..4))).into(),
                };
                let test = self.compare(builder, Comparison::Equal, tree, other);
                builder.if_then(test, |builder| self.count(builder, target, true));
            }
            9 => {
                let first = self.operand();
                self.assign(builder, tree, Expr::Tail(self.container.into()));
                self.assign(builder, self.container, Expr::Cons(first, tree.into()));
            }
            0 => self.assign(builder, target, Expr::copy(tree)),
            1 => self.assign(builder, self.container, Expr::copy(tree)),
            2 | 3 => {
                builder.charge(1);
                builder.if_then(Test::NonEmpty(tree), |builder| self.count(builder, target, true));
            }
            _ => self.assign(builder, target, Expr::Head(tree.into())),
        }
    }

    /// Counts down to 0, or up to an order test or an equality, which a stride may miss.
    fn counting_loop(&mut self, builder: &mut Builder) {
        let counter = builder.declare("counter", self.kind);
        let end = if self.rng.u8(..4) == 0 { self.variable() } else { self.size() };
        let comparison = [Some(Comparison::Less), Some(Comparison::Equal), None, None][self.rng.usize(..4)];
        let start = if comparison.is_some() { self.value(0u8).into() } else { end.into() };
        self.assign(builder, counter, Expr::Copy(start));
        let [header, body, done] = builder.blocks();
        builder.start(header);
        builder.charge(1);
        match comparison.map(|comparison| self.compare(builder, comparison, counter, end.into())) {
            Some(test @ Test::Compare(Comparison::Less, ..)) => builder.branch(test, body, done),
            Some(test) => builder.branch(test, done, body),
            None => builder.branch(Test::NonEmpty(counter), body, done),
        }
        builder.start(body);
        self.sizes.push(counter);
        self.nested(builder);
        self.sizes.pop();
        self.count(builder, counter, comparison.is_some());
        builder.jump(header);
        builder.start(done);
    }
}
