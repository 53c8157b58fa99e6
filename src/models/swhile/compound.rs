//! The codes of the stacks, vectors and programs that are written out in a program.
//!
//! Each is a tree of pairs, which is given here in postfix order. `< x, y ]` is `x y 0 push push`, and
//! `(x, y)` is `1 x y pair pair`. A short constant is folded to its word, as in §4.3 of the book. A
//! long one is built when the program runs, since each component doubles the length of the word.

use super::alphabet::Symbols;
use super::coding::Operation;
use super::library::{Entry, entries};
use super::syntax::{
    Body, Compound, Constant, Expression, ExpressionKind, Statement, StatementKind, Unary, variable_index,
};
use crate::source::{Diagnostic, Span};
use crate::value::{Nat, Number, Word};
use dashu_base::BitTest;

/// The most binary digits of a code that is folded, and over one symbol, the most symbols.
const LONGEST_FOLDED: usize = 256;

pub enum Part<'e> {
    Component(&'e Expression),
    Constant(Constant),
    /// Applies `cod_2` or `empilar` to the last two values.
    Join(&'static Entry),
}

/// How to compute the code of `compound`.
pub fn parts<'e>(compound: &'e Compound, symbols: &Symbols, span: Span) -> Result<Vec<Part<'e>>, Diagnostic> {
    let what = match compound {
        Compound::Stack(_) => "a stack",
        Compound::Vector(_) => "a vector",
        Compound::Program(_) => "a program's code",
    };
    symbols.require_order(what, span)?;
    let mut coder = Coder { symbols, parts: Vec::new() };
    coder.compound(compound)?;
    Ok(match coder.folded() {
        Some(code) => vec![Part::Constant(Constant::Numeral(code))],
        None => coder.parts,
    })
}

struct Coder<'e, 's> {
    symbols: &'s Symbols,
    parts: Vec<Part<'e>>,
}

impl<'e> Coder<'e, '_> {
    fn number(&mut self, number: impl Into<Nat>) {
        self.parts.push(Part::Constant(Constant::Numeral(number.into())));
    }

    fn join(&mut self, entry: &'static Entry, times: usize) {
        self.parts.extend((0..times).map(|_| Part::Join(entry)));
    }

    fn compound(&mut self, compound: &'e Compound) -> Result<(), Diagnostic> {
        match compound {
            Compound::Stack(components) => {
                self.components(components)?;
                self.number(0u8);
                self.join(&entries::PUSH, components.len());
            }
            Compound::Vector(components) => {
                self.number(components.len() - 1);
                self.components(components)?;
                self.join(&entries::PAIR, components.len());
            }
            Compound::Program(body) => self.program(body)?,
        }
        Ok(())
    }

    fn components(&mut self, components: &'e [Expression]) -> Result<(), Diagnostic> {
        for component in components {
            match &component.kind {
                ExpressionKind::Compound(inner) => self.compound(inner)?,
                _ => self.parts.push(Part::Component(component)),
            }
        }
        Ok(())
    }

    /// `P Q R` is `P (Q R)`.
    fn program(&mut self, body: &Body) -> Result<(), Diagnostic> {
        let (last, earlier) = body.statements.split_last().expect("the core has no empty body");
        for statement in earlier {
            self.operation(Operation::Sequence);
            self.statement(statement)?;
        }
        self.statement(last)?;
        self.join(&entries::PAIR, 2 * earlier.len());
        Ok(())
    }

    fn operation(&mut self, operation: Operation) {
        let number = operation.number(self.symbols.alphabet.len());
        self.number(number.as_written().expect("a variable's index is a machine word").clone());
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Diagnostic> {
        let symbol = |letter| self.symbols.symbol(letter, statement.span);
        let (operation, indices, body) = match &statement.kind {
            StatementKind::Assign(target, value) => match primitive(value) {
                Some((Unary::Cons(letter), word)) => {
                    (Operation::Cons(symbol(letter)?), vec![index(&target.text), word], None)
                }
                Some((_, word)) => (Operation::Cdr, vec![index(&target.text), word], None),
                None => (Operation::Empty, vec![index(&target.text)], None),
            },
            StatementKind::If(arms, _) if let Some((Unary::Car(letter), word)) = primitive(&arms[0].0) => {
                (Operation::If(symbol(letter)?), vec![word], Some(&arms[0].1))
            }
            StatementKind::While(test, body) if let Some((_, word)) = primitive(test) => {
                (Operation::While(word.into()), Vec::new(), Some(body))
            }
            _ => unreachable!("the parser allows only the core here"),
        };
        self.operation(operation);
        indices.iter().for_each(|&index| self.number(index));
        body.into_iter().try_for_each(|body| self.program(body))?;
        self.join(&entries::PAIR, indices.len() + usize::from(body.is_some()));
        Ok(())
    }

    /// The code, if every component is a constant and the code is short.
    fn folded(&self) -> Option<Nat> {
        let count = self.symbols.alphabet.len();
        let ordinal = |word: Word| word.ordinal(count);
        let mut values: Vec<Nat> = Vec::new();
        for part in &self.parts {
            let value = match part {
                Part::Constant(constant)
                | Part::Component(Expression { kind: ExpressionKind::Constant(constant), .. }) => {
                    self.symbols.word(constant, Span::NONE).ok().map(ordinal)?
                }
                Part::Component(_) => return None,
                Part::Join(entry) => {
                    let second = values.pop()?;
                    let is_bottom = **entry == entries::PUSH && second.is_zero();
                    let first = values.pop()? + u8::from(is_bottom);
                    Number::pair(first.into(), second.into()).as_written()?.clone()
                }
            };
            let length = if count == 1 { usize::try_from(&value).ok()? } else { value.bit_len() };
            if length > LONGEST_FOLDED {
                return None;
            }
            values.push(value);
        }
        values.pop()
    }
}

/// A core operation, and the i of the `Xi` that it works on.
fn primitive(expression: &Expression) -> Option<(Unary, usize)> {
    let ExpressionKind::Unary(unary, operand) = &expression.kind else { return None };
    let ExpressionKind::Variable(name) = &operand.kind else { return None };
    Some((*unary, index(name)))
}

fn index(name: &str) -> usize {
    variable_index(name).expect("the core has only the variables Xi")
}
