//! The core of P: its syntax tree, its text, and the idioms that everything else is written with.

pub mod expand;
pub mod translate;

mod arithmetic;

use super::listing::Listing;
use crate::models::p::syntax::Variable;
use crate::source::Span;
use crate::value::Nat;

pub struct Program {
    pub input: Variable,
    pub body: Block,
    pub result: Variable,
}

/// Statements, each with the place that it comes from.
pub type Block = Vec<(Statement, Span)>;

pub enum Statement {
    Zero(Variable),
    /// The target comes first, as in the text.
    Successor(Variable, Variable),
    Predecessor(Variable, Variable),
    While(Variable, Block),
    Comment(Box<str>),
}

impl Program {
    /// Adds the program to what `listing` already has.
    pub fn print(&self, listing: &mut Listing) {
        listing.heading(Span::NONE, &format!("PROGRAM(X{})", self.input));
        print_block(&self.body, listing);
        listing.heading(Span::NONE, &format!("RESULT(X{})", self.result));
    }
}

fn print_block(block: &Block, listing: &mut Listing) {
    listing.indent();
    for &(ref statement, origin) in block {
        match statement {
            Statement::Zero(target) => listing.statement(origin, &format!("X{target} := 0")),
            Statement::Successor(target, source) => {
                listing.statement(origin, &format!("X{target} := SUC(X{source})"))
            }
            Statement::Predecessor(target, source) => {
                listing.statement(origin, &format!("X{target} := PRED(X{source})"))
            }
            Statement::While(tested, body) => {
                listing.statement(origin, &format!("WHILE X{tested} =/ 0 DO"));
                print_block(body, listing);
                listing.continuation("END");
            }
            Statement::Comment(text) => listing.comment(&format!("-- {text}")),
        }
    }
    listing.outdent();
}

/// The largest constant that is written in unary.
pub const UNARY: usize = 16;

/// Larger constants are built digit by digit, by Horner's rule.
pub const BASE: usize = 8;

/// The digits of `number` in [`BASE`], the most significant first.
pub fn digits(number: &Nat) -> Vec<usize> {
    format!("{number:o}").bytes().map(|digit| usize::from(digit - b'0')).collect()
}

/// Writes core statements one after another.
pub struct Writer {
    block: Block,
    /// The place that the next statements come from.
    origin: Span,
    /// This variable and those above it are free, with any value in them.
    free: Variable,
    size: usize,
}

impl Writer {
    pub fn new(free: Variable) -> Writer {
        Writer { block: Vec::new(), origin: Span::NONE, free, size: 0 }
    }

    /// How many statements have been written.
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn push(&mut self, statement: Statement) {
        self.size += 1;
        self.block.push((statement, self.origin));
    }

    /// A variable to use until the enclosing [`Writer::scoped`] ends.
    pub fn fresh(&mut self) -> Variable {
        self.free += 1;
        self.free - 1
    }

    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Writer) -> T) -> T {
        let free = self.free;
        let outcome = write(self);
        self.free = free;
        outcome
    }

    /// As [`Writer::scoped`], for the code of the source's statement at `origin`.
    pub fn for_statement<T>(&mut self, origin: Span, write: impl FnOnce(&mut Writer) -> T) -> T {
        let outer = std::mem::replace(&mut self.origin, origin);
        let outcome = self.scoped(write);
        self.origin = outer;
        outcome
    }

    /// The statements that `write` writes. The core has no empty list, so there is at least one.
    pub fn block<T>(&mut self, write: impl FnOnce(&mut Writer) -> T) -> (Block, T) {
        let outer = std::mem::take(&mut self.block);
        let outcome = self.scoped(write);
        if self.block.iter().all(|(statement, _)| matches!(statement, Statement::Comment(_))) {
            self.zero(self.free);
        }
        (std::mem::replace(&mut self.block, outer), outcome)
    }

    pub fn while_loop<T>(&mut self, tested: Variable, body: impl FnOnce(&mut Writer) -> T) -> T {
        let (body, outcome) = self.block(body);
        self.push(Statement::While(tested, body));
        outcome
    }

    /// Runs `body` once if `flag` is not 0, and leaves it at 0.
    pub fn once_if<T>(&mut self, flag: Variable, body: impl FnOnce(&mut Writer) -> T) -> T {
        self.while_loop(flag, |writer| {
            writer.zero(flag);
            body(writer)
        })
    }

    /// Runs `body` as many times as `counter` says, and leaves it at 0.
    pub fn count_down(&mut self, counter: Variable, body: impl FnOnce(&mut Writer)) {
        self.while_loop(counter, |writer| {
            body(writer);
            writer.minus(counter, counter, 1);
        });
    }

    pub fn zero(&mut self, target: Variable) {
        self.push(Statement::Zero(target));
    }

    pub fn copy(&mut self, target: Variable, source: Variable) {
        if target != source {
            self.push(Statement::Successor(target, source));
            self.push(Statement::Predecessor(target, target));
        }
    }

    /// `target := source + amount`, in unary.
    pub fn plus(&mut self, target: Variable, source: Variable, amount: usize) {
        self.repeat(Statement::Successor, target, source, amount);
    }

    /// `target := source - amount`, in unary.
    pub fn minus(&mut self, target: Variable, source: Variable, amount: usize) {
        self.repeat(Statement::Predecessor, target, source, amount);
    }

    fn repeat(
        &mut self,
        step: fn(Variable, Variable) -> Statement,
        target: Variable,
        source: Variable,
        times: usize,
    ) {
        match times {
            0 => self.copy(target, source),
            _ => (0..times).for_each(|turn| self.push(step(target, if turn == 0 { source } else { target }))),
        }
    }

    /// `target := target * factor + digit`.
    pub fn scale(&mut self, target: Variable, factor: usize, digit: usize) {
        self.scoped(|writer| {
            let counter = writer.fresh();
            writer.copy(counter, target);
            writer.zero(target);
            writer.plus(target, target, digit);
            writer.count_down(counter, |writer| writer.plus(target, target, factor));
        });
    }

    pub fn numeral(&mut self, target: Variable, number: &Nat) {
        let digits = match usize::try_from(number) {
            Ok(small @ ..=UNARY) => vec![small],
            _ => digits(number),
        };
        self.zero(target);
        self.plus(target, target, digits[0]);
        digits[1..].iter().for_each(|&digit| self.scale(target, BASE, digit));
    }
}
