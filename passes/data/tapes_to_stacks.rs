//! Tapes to trees (Definitions 40 to 42) or to numbers. A tape is three registers: the symbol C under the
//! head, and the stacks Lf and Rt on either side of it, nearest symbol first. A symbol is its place in the
//! alphabet, so the blank is nil or 0, and an empty stack yields blanks for ever.
//!
//! A move pushes C on one stack and pops the other into C. With a = 1 and b = 2:
//!
//! ```text
//! a b [a] b       Lf = [2, 1]      C = 1    Rt = [2]
//! a b a [b]       Lf = [1, 2, 1]   C = 2    Rt = []        after a move right
//! ```

use super::parts::tree::{self, numeral};
use super::{Passed, cells, legend, words_to_nats, words_to_trees};
use crate::ir::{Arithmetic, BlockId, Builder, Declarations, Exit, Expr, Op, Operand, Program, Reg, Test};
use crate::passes::rewrite::{Oversize, Rewrite, rewrite};
use crate::passes::{Codec, CodecError, Settings, Style};
use crate::value::{
    Direction, HeadStart, Inscription, Kind, ResultPlace, Symbol, Tree, Value, from_digits, to_digits,
};

pub fn to_trees(program: Program, settings: &Settings) -> Passed {
    let alphabet = program.declarations.alphabet.clone();
    let place = program.declarations.convention.result;
    let codec = Codec::pointwise(
        format!("A tape is the list of its symbols, with {}.", legend(alphabet.names().zip(0..))),
        |tape| Ok(Tree::list(cells(&tape)?.into_iter().map(numeral)).into()),
        move |list| Ok(trimmed(words_to_trees::symbols_of(list.tree(), &alphabet)?, place)),
    );
    let stack = if settings.style == Style::Textbook { Stack::TextbookList } else { Stack::List };
    Ok((split(program, stack, settings)?, codec))
}

pub fn to_nats(program: Program, settings: &Settings) -> Passed {
    let Declarations { alphabet, convention, .. } = program.declarations.clone();
    let base = alphabet.len().max(2);
    let digits = legend(alphabet.names().zip(0..));
    let decode = move |number: Value| match to_digits(number.nat(), base) {
        digits if digits.iter().all(|digit| digit.index() < alphabet.len()) => {
            Ok(trimmed(digits, convention.result))
        }
        _ => Err(CodecError::invalid("it has a digit that stands for no symbol")),
    };
    let codec = Codec::pointwise(
        format!("A tape is a number in base {base}, first cell least significant, with {digits}."),
        move |tape| Ok(from_digits(&cells(&tape)?, base).into()),
        decode,
    );
    Ok((split(program, Stack::Digits { base }, settings)?, codec))
}

fn trimmed(mut symbols: Vec<Symbol>, place: ResultPlace) -> Value {
    if place == ResultPlace::WholeTape {
        symbols.drain(..symbols.iter().take_while(|&&symbol| symbol == Symbol::BLANK).count());
    }
    Value::Tape(Inscription::new(symbols))
}

#[derive(Clone, Copy, PartialEq)]
enum Stack {
    /// A list, with exactly the paper's instructions.
    TextbookList,
    List,
    Digits {
        base: usize,
    },
}

#[derive(Clone, Copy)]
struct Thirds {
    left: Reg,
    cell: Reg,
    right: Reg,
}

struct Stacks {
    stack: Stack,
    tapes: Vec<Thirds>,
    source: Declarations,
    /// The paper's A1 and A2.
    scratch: [Reg; 2],
}

fn split(program: Program, stack: Stack, settings: &Settings) -> Result<Program, Oversize> {
    let source = program.declarations.clone();
    let kind = if matches!(stack, Stack::Digits { .. }) { Kind::Nat } else { Kind::Tree };
    let mut builder = Builder::new(Declarations::default());
    let mut thirds = |tape: Reg| {
        let suffix = if source.registers.len() == 1 { String::new() } else { (tape.index() + 1).to_string() };
        let [right, cell, left] =
            ["Rt", "C", "Lf"].map(|name| builder.declare(format!("{name}{suffix}"), kind));
        Thirds { left, cell, right }
    };
    let tapes: Vec<Thirds> = source.regs().map(&mut thirds).collect();
    builder.declarations.inputs = source.inputs.iter().map(|input| tapes[input.index()].right).collect();
    builder.declarations.output = tapes[source.output.index()].right;
    let scratch = ["A1", "A2"].map(|name| builder.declare(name, kind));
    rewrite(program, builder, &mut Stacks { stack, tapes, source, scratch }, settings.max_program_size)
}

impl Stacks {
    fn push(&self, builder: &mut Builder, stack: Reg, cell: Reg) {
        let Stack::Digits { base } = self.stack else {
            return builder.assign(stack, Expr::Cons(cell.into(), stack.into()));
        };
        builder.assign(stack, Expr::Arithmetic(Arithmetic::Multiply, stack.into(), Operand::nat(base)));
        builder.assign(stack, Expr::Arithmetic(Arithmetic::Add, stack.into(), cell.into()));
    }

    fn pop(&self, builder: &mut Builder, stack: Reg, cell: Reg) {
        let (top, rest) = match self.stack {
            Stack::Digits { base } => {
                let by_base = |operation| Expr::Arithmetic(operation, stack.into(), Operand::nat(base));
                (by_base(Arithmetic::Remainder), by_base(Arithmetic::Divide))
            }
            _ => (Expr::Head(stack.into()), Expr::Tail(stack.into())),
        };
        builder.assign(cell, top);
        builder.assign(stack, rest);
    }

    fn shift(&self, builder: &mut Builder, tape: Reg, direction: Direction) {
        let Thirds { left, cell, right } = self.tapes[tape.index()];
        let (behind, ahead) = if direction == Direction::Right { (left, right) } else { (right, left) };
        let step = |builder: &mut Builder| {
            self.push(builder, behind, cell);
            self.pop(builder, ahead, cell);
        };
        if self.stack != Stack::TextbookList {
            return step(builder);
        }
        let at_end = self.is_equal(builder, ahead, Tree::NIL);
        let onto_new_blank = |builder: &mut Builder| {
            self.push(builder, behind, cell);
            builder.clear(cell);
        };
        builder.if_else(at_end, onto_new_blank, step);
    }

    /// The paper's way to compare with a constant.
    fn is_equal(&self, builder: &mut Builder, variable: Reg, constant: Tree) -> Test {
        let [first, second] = self.scratch;
        builder.assign(first, Expr::copy(constant));
        builder.assign(second, Expr::Equal(variable.into(), first.into()));
        Test::NonEmpty(second)
    }

    fn dispatch(&self, builder: &mut Builder, cell: Reg, cases: Vec<(Symbol, BlockId)>, otherwise: BlockId) {
        match self.stack {
            Stack::List => tree::dispatch(builder, cell, &cases, otherwise, self.scratch[1]),
            Stack::Digits { .. } => {
                let cases: Vec<_> =
                    cases.into_iter().map(|(symbol, target)| (symbol.index(), target)).collect();
                words_to_nats::dispatch(builder, cell, &cases, otherwise);
            }
            Stack::TextbookList => {
                let Some((last, others)) = cases.split_last() else { return builder.jump(otherwise) };
                for &(symbol, target) in others {
                    let test = self.is_equal(builder, cell, numeral(symbol));
                    let next = builder.block();
                    builder.branch(test, target, next);
                    builder.start(next);
                }
                let test = self.is_equal(builder, cell, numeral(last.0));
                builder.branch(test, last.1, otherwise);
            }
        }
    }
}

impl Rewrite for Stacks {
    fn prologue(&mut self, builder: &mut Builder) {
        if self.source.convention.start == HeadStart::OnInput {
            for input in &self.source.inputs {
                let Thirds { cell, right, .. } = self.tapes[input.index()];
                self.pop(builder, right, cell);
            }
        }
    }

    fn op(&mut self, builder: &mut Builder, op: Op) {
        match op {
            Op::Write(tape, symbol) => {
                let is_digit = matches!(self.stack, Stack::Digits { .. });
                let code = if is_digit { Operand::nat(symbol.index()) } else { numeral(symbol).into() };
                builder.assign(self.tapes[tape.index()].cell, Expr::Copy(code));
            }
            Op::Move(tape, direction) => self.shift(builder, tape, direction),
            op => unreachable!("{op:?} is not on tapes"),
        }
    }

    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        match exit {
            Exit::Switch { on, cases, otherwise } => {
                self.dispatch(builder, self.tapes[on.index()].cell, cases, otherwise)
            }
            Exit::Halt { .. } => {
                if self.source.convention.result == ResultPlace::WholeTape {
                    let Thirds { left, cell, right } = self.tapes[self.source.output.index()];
                    self.push(builder, right, cell);
                    builder.while_loop(Test::NonEmpty(left), |builder| {
                        self.pop(builder, left, cell);
                        self.push(builder, right, cell);
                    });
                }
                builder.halt();
            }
            exit => builder.exit(exit),
        }
    }
}
