//! C expressions that mean what the IR's arithmetic does.

use crate::ir::Arithmetic;
use crate::value::Nat;

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Conditional,
    Sum,
    Product,
    Atom,
}

/// A constant, or an expression of type `unsigned int`. No operator has two constant operands, which
/// C would take to be signed.
#[derive(Clone)]
pub struct Term {
    pub text: String,
    level: Level,
    constant: Option<Nat>,
    /// Its two operands and the operator between them, from which `x += y` is written.
    parts: Option<(String, &'static str, String)>,
}

impl Term {
    pub fn constant(number: Nat) -> Term {
        Term { constant: Some(number.clone()), ..Term::atom(number.to_string()) }
    }

    pub fn atom(text: String) -> Term {
        Term { text, level: Level::Atom, constant: None, parts: None }
    }

    pub fn is_constant(&self) -> bool {
        self.constant.is_some()
    }

    fn within(&self, level: Level) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text.clone() }
    }

    pub fn as_comparand(&self) -> String {
        self.within(Level::Sum)
    }

    pub fn arithmetic(operation: Arithmetic, left: Term, right: Term) -> Term {
        let (mark, level, right_level) = match operation {
            Arithmetic::Add => ("+", Level::Sum, Level::Product),
            Arithmetic::Subtract => ("-", Level::Sum, Level::Product),
            Arithmetic::Multiply => ("*", Level::Product, Level::Atom),
            Arithmetic::Divide => ("/", Level::Product, Level::Atom),
            Arithmetic::Remainder => ("%", Level::Product, Level::Atom),
        };
        let by_zero = match operation {
            Arithmetic::Divide => Some(Term::constant(Nat::ZERO)),
            Arithmetic::Remainder => Some(left.clone()),
            _ => None,
        };
        let first = left.within(level);
        let second = right.within(right_level);
        let text = format!("{first} {mark} {second}");
        match (&left.constant, &right.constant, by_zero) {
            (Some(left), Some(right), _) => Term::constant(operation.apply(left, right)),
            (_, Some(divisor), Some(by_zero)) if divisor.is_zero() => by_zero,
            (_, None, Some(by_zero)) => {
                let text = format!("{second} ? {text} : {}", by_zero.text);
                Term { level: Level::Conditional, ..Term::atom(text) }
            }
            _ => Term { level, parts: Some((first, mark, right.text.clone())), ..Term::atom(text) },
        }
    }

    /// The statement that assigns this to `target`.
    pub fn assigned_to(&self, target: &str) -> String {
        match self.parts.as_ref().filter(|parts| parts.0 == target) {
            Some((_, mark @ ("+" | "-"), right)) if right == "1" => format!("{target}{mark}{mark};"),
            Some((_, mark, right)) => format!("{target} {mark}= {right};"),
            None => format!("{target} = {};", self.text),
        }
    }
}
