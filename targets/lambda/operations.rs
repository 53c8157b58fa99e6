//! The terms for single operations and tests. Each is a library function, applied to its operands.

use super::data::{Encoding, constructor};
use super::library::Library;
use super::oversize;
use crate::ir::{Arithmetic, Comparison, Exit, Expr, Op, Operand, Reg, Test};
use crate::passes::control::regions::arms;
use crate::source::Diagnostic;
use crate::targets::Request;
use crate::value::Symbol;

pub struct Operations<'p> {
    pub encoding: &'p Encoding,
    pub request: &'p Request<'p>,
    pub library: Library,
    /// The names of the registers of the function that is being written.
    pub registers: Vec<String>,
}

impl Operations<'_> {
    pub fn name(&self, reg: Reg) -> &str {
        &self.registers[reg.index()]
    }

    /// A term that hands the result of `op` to its next argument.
    pub fn op(&mut self, op: &Op) -> Result<String, Diagnostic> {
        Ok(match op {
            Op::Assign(_, Expr::Copy(source)) => self.call("set", [source])?,
            Op::Assign(_, Expr::Prepend(symbol, word)) => self.prepend(*symbol, word)?,
            Op::Assign(_, expr) if matches!(self.encoding, Encoding::Church) => {
                format!("{} ({})", self.library.call("eval"), self.computation(expr)?)
            }
            Op::Assign(_, expr) => self.computation(expr)?,
            Op::Store { memory, address, value } => {
                self.call("store", [&Operand::Reg(*memory), address, value])?
            }
            Op::Write(..) | Op::Move(..) => unreachable!("tapes have become words"),
        })
    }

    /// A term that chooses among its next arguments, one for each of the [`arms`] of `exit`.
    pub fn choice(&mut self, exit: &Exit) -> Result<String, Diagnostic> {
        match exit {
            Exit::Branch { test: Test::NonEmpty(reg), .. } => self.call("if", [&Operand::Reg(*reg)]),
            Exit::Branch { test: Test::Compare(comparison, left, right), .. } => {
                self.call(if *comparison == Comparison::Equal { "equal" } else { "less" }, [left, right])
            }
            Exit::Switch { on, .. } => Ok(format!("{} {}", self.chooser(exit), self.name(*on))),
            _ => unreachable!("no other exit has several arms"),
        }
    }

    /// `case-a-b'c-other` has an arm for a, one for b and c, and one for every other word.
    fn chooser(&mut self, switch: &Exit) -> String {
        let Encoding::Words(names) = self.encoding else { unreachable!("only words have symbols") };
        let mut arm_of = vec![String::from("other"); names.len()];
        let (mut name, mut parameters) = (String::from("case"), String::new());
        for (symbols, _) in arms(switch).into_iter().filter(|(symbols, _)| !symbols.is_empty()) {
            let group = symbols.iter().map(|it| names[it.index()].as_str()).collect::<Vec<_>>().join("'");
            symbols.iter().for_each(|symbol| arm_of[symbol.index()] = format!("on-{group}"));
            name += &format!("-{group}");
            parameters += &format!(" on-{group}");
        }
        // No register has a hyphen in its name.
        self.library.call_made(name + "-other", |name| {
            let cases: String = arm_of.iter().map(|arm| format!(r" (\w. {arm})")).collect();
            format!("{name} = \\w{parameters} other. w other{cases}")
        })
    }

    /// `function` applied to `operands`.
    pub fn applied<'o>(
        &mut self,
        function: &str,
        operands: impl IntoIterator<Item = &'o Operand>,
    ) -> Result<String, Diagnostic> {
        let mut text = String::from(function);
        for operand in operands {
            text.extend([" ", &self.operand(operand)?]);
        }
        Ok(text)
    }

    fn operand(&mut self, operand: &Operand) -> Result<String, Diagnostic> {
        match operand {
            Operand::Reg(reg) => Ok(self.name(*reg).into()),
            Operand::Const(value) => {
                (self.encoding.constant(value, &mut self.library, self.request.max_program_size))
                    .map_err(|_| oversize(self.request))
            }
        }
    }

    fn call<'o>(
        &mut self,
        function: &str,
        operands: impl IntoIterator<Item = &'o Operand>,
    ) -> Result<String, Diagnostic> {
        self.library.call(function);
        self.applied(function, operands)
    }

    fn prepend(&mut self, symbol: Symbol, word: &Operand) -> Result<String, Diagnostic> {
        let Encoding::Words(names) = self.encoding else { unreachable!("only words have symbols") };
        Ok(format!(
            "{} ({})",
            self.library.call("set"),
            self.call(&constructor(&names[symbol.index()]), [word])?
        ))
    }

    fn computation(&mut self, expr: &Expr) -> Result<String, Diagnostic> {
        let function = match expr {
            Expr::Load(memory, address) => return self.call("load", [&Operand::Reg(*memory), address]),
            Expr::Arithmetic(operation, number, two)
                if matches!(self.encoding, Encoding::Binary)
                    && *two == Operand::nat(2u8)
                    && let Some(function) = by_two(*operation) =>
            {
                return self.call(function, [number]);
            }
            Expr::Arithmetic(Arithmetic::Add, ..) => "add",
            Expr::Arithmetic(Arithmetic::Subtract, ..) => "sub",
            Expr::Arithmetic(Arithmetic::Multiply, ..) => "mul",
            Expr::Arithmetic(Arithmetic::Divide, ..) => "div",
            Expr::Arithmetic(Arithmetic::Remainder, ..) => "mod",
            Expr::Successor(_) => "succ",
            Expr::Predecessor(_) => "pred",
            Expr::Rest(_) => "rest",
            Expr::Cons(..) => "cons",
            Expr::Head(_) => "hd",
            Expr::Tail(_) => "tl",
            Expr::Equal(..) => "equal",
            other => unreachable!("{other:?} is left to no target"),
        };
        self.call(function, expr.operands())
    }
}

/// The function that does `operation` with 2 on a binary number in a fixed number of steps.
fn by_two(operation: Arithmetic) -> Option<&'static str> {
    match operation {
        Arithmetic::Multiply => Some("double"),
        Arithmetic::Divide => Some("half"),
        Arithmetic::Remainder => Some("parity"),
        Arithmetic::Add | Arithmetic::Subtract => None,
    }
}
