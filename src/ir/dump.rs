//! The graph as text, for people to read.

use super::{Arithmetic, Comparison, Exit, Expr, Op, Operand, Program, Reg, Test, UniqueNames};
use crate::value::{Alphabet, Direction, Value};
use std::fmt;

struct Dump<'p> {
    names: Vec<String>,
    alphabet: &'p Alphabet,
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let declarations = &self.declarations;
        let mut unique = UniqueNames::default();
        let names = declarations.registers.iter().map(|register| unique.claim(&register.name)).collect();
        let dump = Dump { names, alphabet: &declarations.alphabet };
        if declarations.alphabet.len() > 0 {
            writeln!(f, "alphabet {}", declarations.alphabet.names().collect::<Vec<_>>().join(" "))?;
        }
        for reg in declarations.regs() {
            let kind = format!("{:?}", declarations.kind(reg)).to_lowercase();
            let input = declarations.inputs.iter().position(|&input| input == reg);
            let input = input.map_or(String::new(), |position| format!(", input {}", position + 1));
            let output = if reg == declarations.output { ", output" } else { "" };
            writeln!(f, "{kind} {}{input}{output}", dump.name(reg))?;
        }
        for (id, block) in self.blocks() {
            let label = block.label.as_ref().map_or(String::new(), |label| format!(" ({label})"));
            writeln!(f, "\nb{}{label}:", id.index())?;
            let lines =
                block.instructions.iter().map(|instruction| (dump.op(&instruction.op), instruction.cost));
            for (text, cost) in lines.chain([(dump.exit(&block.exit), block.exit_cost)]) {
                match cost {
                    0 => writeln!(f, "  {text}")?,
                    _ => writeln!(f, "  {text:<40} +{cost}")?,
                }
            }
        }
        Ok(())
    }
}

impl Dump<'_> {
    fn name(&self, reg: Reg) -> &str {
        &self.names[reg.index()]
    }

    fn operand(&self, operand: &Operand) -> String {
        match operand {
            Operand::Reg(reg) => self.name(*reg).into(),
            Operand::Const(Value::Nat(number)) => number.to_string(),
            Operand::Const(Value::Word(word)) => format!("'{}'", self.alphabet.spell(word.symbols())),
            Operand::Const(Value::Tree(tree)) => format!("{tree:?}"),
            Operand::Const(other) => format!("{other:?}"),
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        let operands: Vec<String> = expr.operands().map(|operand| self.operand(operand)).collect();
        let operator = match expr {
            Expr::Copy(_) => return operands.concat(),
            Expr::Load(memory, _) => return format!("{}[{}]", self.name(*memory), operands[0]),
            Expr::Call(function, _) => return format!("{}({})", function.name, operands.join(", ")),
            Expr::Prepend(symbol, _) => &format!("prepend '{}'", self.alphabet.name(*symbol)),
            Expr::Rest(_) => "rest",
            Expr::Cons(..) => "cons",
            Expr::Head(_) => "head",
            Expr::Tail(_) => "tail",
            Expr::Equal(..) => "equal",
            Expr::Successor(_) => "successor",
            Expr::Predecessor(_) => "predecessor",
            Expr::Arithmetic(Arithmetic::Add, ..) => "add",
            Expr::Arithmetic(Arithmetic::Subtract, ..) => "subtract",
            Expr::Arithmetic(Arithmetic::Multiply, ..) => "multiply",
            Expr::Arithmetic(Arithmetic::Divide, ..) => "divide",
            Expr::Arithmetic(Arithmetic::Remainder, ..) => "remainder",
            Expr::Integer(operation, ..) => &format!("integer_{operation:?}").to_lowercase(),
            Expr::Ordinal(_) => "ordinal",
            Expr::WordAt(_) => "word_at",
        };
        format!("{operator} {}", operands.join(" "))
    }

    fn op(&self, op: &Op) -> String {
        let name = self.name(op.changes());
        match op {
            Op::Assign(_, expr) => format!("{name} := {}", self.expr(expr)),
            Op::Write(_, symbol) => format!("write {name} '{}'", self.alphabet.name(*symbol)),
            Op::Move(_, Direction::Left) => format!("left {name}"),
            Op::Move(_, Direction::Right) => format!("right {name}"),
            Op::Store { address, value, .. } => {
                format!("{name}[{}] := {}", self.operand(address), self.operand(value))
            }
        }
    }

    fn exit(&self, exit: &Exit) -> String {
        match exit {
            Exit::Jump(target) => format!("jump b{}", target.index()),
            Exit::Branch { test, then, otherwise } => {
                let test = match test {
                    Test::NonEmpty(reg) => self.name(*reg).into(),
                    Test::Compare(comparison, left, right) => {
                        let sign = if *comparison == Comparison::Equal { '=' } else { '<' };
                        format!("{} {sign} {}", self.operand(left), self.operand(right))
                    }
                };
                format!("if {test} then b{} else b{}", then.index(), otherwise.index())
            }
            Exit::Switch { on, cases, otherwise } => {
                let cases: String = (cases.iter())
                    .map(|(symbol, target)| {
                        format!("'{}' b{}, ", self.alphabet.name(*symbol), target.index())
                    })
                    .collect();
                format!("switch {}: {cases}else b{}", self.name(*on), otherwise.index())
            }
            Exit::Table { on, targets, otherwise } => {
                let targets: String = targets.iter().map(|target| format!("b{}, ", target.index())).collect();
                format!("table {}: {targets}else b{}", self.name(*on), otherwise.index())
            }
            Exit::Halt { accepts: true } => "halt".into(),
            Exit::Halt { accepts: false } => "reject".into(),
            Exit::Diverge(reason) => format!("diverge ({reason})"),
        }
    }
}
