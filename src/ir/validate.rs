//! Checks that a program is well formed. A failure is a fault in a front end or a pass.

use super::{Declarations, Exit, Expr, Op, Operand, Program, Reg, Test};
use crate::value::{Kind, Symbol, Value};

pub fn validate(program: &Program) -> Result<(), String> {
    let declarations = &program.declarations;
    let checker = Checker(declarations);
    for (position, &input) in declarations.inputs.iter().enumerate() {
        checker.kind(input)?;
        ensure(!declarations.inputs[..position].contains(&input), "an input is repeated")?;
    }
    checker.kind(declarations.output)?;
    ensure(!(declarations.has(Kind::Word) && declarations.has(Kind::Tape)), "words and tapes are mixed")?;
    ensure(program.block_count() > 0, "there is no entry")?;
    for (id, block) in program.blocks() {
        for instruction in &block.instructions {
            let op = &instruction.op;
            checker.op(op).map_err(|fault| format!("block {}: {op:?}: {fault}", id.index()))?;
        }
        checker
            .exit(&block.exit)
            .map_err(|fault| format!("block {}: {:?}: {fault}", id.index(), block.exit))?;
    }
    ensure(!program.is_signed() || only_integers(program), "integers and naturals are mixed")?;
    program.native().map_or(Ok(()), validate)
}

/// Whether nothing in the program works on a nat in a way that depends on how integers are coded.
fn only_integers(program: &Program) -> bool {
    let is_fit = |op: &Op| match op {
        Op::Assign(_, expr) => matches!(expr, Expr::Copy(_) | Expr::Load(..) | Expr::Integer(..)),
        _ => true,
    };
    program.instructions().all(|instruction| is_fit(&instruction.op))
        && program.blocks().all(|(_, block)| match &block.exit {
            Exit::Branch { test, .. } => matches!(test, Test::NonEmpty(_)),
            Exit::Table { targets, otherwise, .. } => {
                targets.iter().skip(1).step_by(2).all(|negative| negative == otherwise)
            }
            _ => true,
        })
}

fn ensure(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.into()) }
}

struct Checker<'p>(&'p Declarations);

impl Checker<'_> {
    fn kind(&self, reg: Reg) -> Result<Kind, String> {
        let register = self.0.registers.get(reg.index());
        register.map(|register| register.kind).ok_or_else(|| format!("{reg:?} is not declared"))
    }

    fn symbol(&self, symbol: Symbol) -> Result<(), String> {
        ensure(symbol.index() < self.0.alphabet.len(), "a symbol is not in the alphabet")
    }

    fn expect(&self, operand: &Operand, wanted: Kind) -> Result<(), String> {
        let kind = match operand {
            Operand::Reg(reg) => self.kind(*reg)?,
            Operand::Const(Value::Word(word)) => {
                word.symbols().try_for_each(|symbol| self.symbol(symbol))?;
                Kind::Word
            }
            Operand::Const(value) => value.kind(),
        };
        if kind == wanted { Ok(()) } else { Err(format!("found a {kind:?} where a {wanted:?} belongs")) }
    }

    fn scalar(&self, reg: Reg) -> Result<Kind, String> {
        let kind = self.kind(reg)?;
        ensure(matches!(kind, Kind::Nat | Kind::Word | Kind::Tree), "a tape or a memory is used as a value")?;
        Ok(kind)
    }

    fn op(&self, op: &Op) -> Result<(), String> {
        match op {
            Op::Assign(target, expr) => self.assignment(*target, expr),
            Op::Write(tape, symbol) => self.symbol(*symbol).and(self.expect(&(*tape).into(), Kind::Tape)),
            Op::Move(tape, _) => self.expect(&(*tape).into(), Kind::Tape),
            Op::Store { memory, .. } => {
                self.expect(&(*memory).into(), Kind::Memory)?;
                op.operands().try_for_each(|operand| self.expect(operand, Kind::Nat))
            }
        }
    }

    fn assignment(&self, target: Reg, expr: &Expr) -> Result<(), String> {
        let own = self.scalar(target)?;
        let (takes, gives) = match expr {
            Expr::Copy(_) => (own, own),
            Expr::Prepend(symbol, _) => self.symbol(*symbol).map(|()| (Kind::Word, Kind::Word))?,
            Expr::Rest(_) => (Kind::Word, Kind::Word),
            Expr::Cons(..) | Expr::Head(_) | Expr::Tail(_) | Expr::Equal(..) => (Kind::Tree, Kind::Tree),
            Expr::Successor(_) | Expr::Predecessor(_) | Expr::Arithmetic(..) | Expr::Integer(..) => {
                (Kind::Nat, Kind::Nat)
            }
            Expr::Load(memory, _) => {
                self.expect(&(*memory).into(), Kind::Memory).map(|()| (Kind::Nat, Kind::Nat))?
            }
            Expr::Ordinal(_) => (Kind::Word, Kind::Nat),
            Expr::WordAt(_) => (Kind::Nat, Kind::Word),
            Expr::Call(function, arguments) => {
                let callee = &function.definition.declarations;
                ensure(arguments.len() == callee.inputs.len(), "the number of arguments is wrong")?;
                for (argument, &input) in arguments.iter().zip(&callee.inputs) {
                    self.expect(argument, callee.kind(input))?;
                }
                return self.expect(&target.into(), callee.kind(callee.output));
            }
        };
        expr.operands().try_for_each(|operand| self.expect(operand, takes))?;
        self.expect(&target.into(), gives)
    }

    fn exit(&self, exit: &Exit) -> Result<(), String> {
        match exit {
            Exit::Branch { test: Test::NonEmpty(reg), .. } => self.scalar(*reg).map(drop),
            Exit::Branch { test: Test::Compare(_, left, right), .. } => {
                self.expect(left, Kind::Nat).and(self.expect(right, Kind::Nat))
            }
            Exit::Switch { on, cases, .. } => {
                ensure(
                    matches!(self.kind(*on)?, Kind::Word | Kind::Tape),
                    "only words and tapes have symbols",
                )?;
                let mut symbols: Vec<Symbol> = cases.iter().map(|case| case.0).collect();
                symbols.sort_unstable();
                ensure(symbols.windows(2).all(|pair| pair[0] != pair[1]), "a case is repeated")?;
                symbols.last().map_or(Ok(()), |&last| self.symbol(last))
            }
            Exit::Table { on, .. } => self.expect(&(*on).into(), Kind::Nat),
            Exit::Jump(_) | Exit::Halt { .. } | Exit::Diverge(_) => Ok(()),
        }
    }
}
