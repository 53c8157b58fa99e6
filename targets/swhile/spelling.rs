//! Spells names and expressions in the dialect of the file that they come from.

use crate::models::swhile::survey::key;
use crate::models::swhile::syntax::{
    Body, Choice, Compound, Constant, Dialect, Expression, ExpressionKind, StatementKind, Unary,
    variable_index,
};
use crate::source::Span;
use std::borrow::Cow;
use std::fmt::{self, Display};

#[derive(Clone, Copy)]
pub struct Spelling<'s> {
    pub dialect: Dialect,
    /// That of the file.
    pub text: &'s str,
}

impl<'s> Spelling<'s> {
    /// In the book's dialect `x01` is printed as `X1`. Any other variable stays as it is written.
    pub fn variable(self, name: &'s str, span: Span) -> Cow<'s, str> {
        match self.dialect {
            Dialect::Keapp => self.text[span.range()].into(),
            Dialect::Book if variable_index(name).is_some() => key(name),
            Dialect::Book => name.into(),
        }
    }

    pub fn word(self, word: &str) -> String {
        let prefers_double = self.dialect == Dialect::Keapp && !word.contains('"');
        if prefers_double || word.contains('\'') { format!("\"{word}\"") } else { format!("'{word}'") }
    }

    /// The tree keeps the source's parentheses, so none need be added.
    pub fn expression(self, expression: &'s Expression) -> impl Display {
        fmt::from_fn(move |f| self.write(expression, f))
    }

    pub fn list(self, expressions: &'s [Expression]) -> String {
        joined(expressions.iter().map(|expression| self.expression(expression)), ", ")
    }

    pub fn choice(self, choice: &'s Choice) -> String {
        joined([&choice.low].into_iter().chain(&choice.high).map(|bound| self.expression(bound)), " .. ")
    }

    fn write(self, expression: &'s Expression, f: &mut fmt::Formatter) -> fmt::Result {
        match &expression.kind {
            ExpressionKind::Variable(name) => f.write_str(&self.variable(name, expression.span)),
            ExpressionKind::Constant(constant) => match (constant, self.dialect) {
                (Constant::Empty, Dialect::Book) => f.write_str("ε"),
                (Constant::Empty, Dialect::Keapp) => f.write_str("hutsa"),
                (Constant::EmptyStack, Dialect::Book) => f.write_str("<]"),
                (Constant::EmptyStack, Dialect::Keapp) => f.write_str("phutsa"),
                (Constant::Word(word), _) => f.write_str(&self.word(word)),
                (Constant::Numeral(number), _) => write!(f, "{number}"),
                (Constant::Boolean(truth), _) => write!(f, "{truth}"),
                (Constant::SymbolCount, _) => f.write_str("NSIM"),
            },
            ExpressionKind::Undefined => f.write_str("⊥"),
            ExpressionKind::Unary(unary, operand) => {
                let operand = self.expression(operand);
                match unary {
                    Unary::Cons(letter) => write!(f, "cons_{letter}({operand})"),
                    Unary::Cdr => write!(f, "cdr({operand})"),
                    Unary::Car(letter) => write!(f, "car_{letter}?({operand})"),
                    Unary::Nonem => write!(f, "nonem?({operand})"),
                    Unary::Not => write!(f, "not {operand}"),
                    Unary::Reverse => write!(f, "{operand}^R"),
                    Unary::Length => write!(f, "|{operand}|"),
                    Unary::Parentheses => write!(f, "({operand})"),
                }
            }
            ExpressionKind::Call(name, arguments) => write!(f, "{}({})", name.text, self.list(arguments)),
            ExpressionKind::Chain(first, links) => {
                self.write(first, f)?;
                links
                    .iter()
                    .try_for_each(|link| write!(f, " {} {}", link.operator, self.expression(&link.operand)))
            }
            ExpressionKind::Compound(Compound::Stack(components)) => {
                write!(f, "< {} ]", self.list(components))
            }
            ExpressionKind::Compound(Compound::Vector(components)) => {
                write!(f, "({}{})", self.list(components), if components.len() == 1 { "," } else { "" })
            }
            ExpressionKind::Compound(Compound::Program(body)) => {
                f.write_str("{ ")?;
                self.write_core(body, f)?;
                f.write_str("}")
            }
        }
    }

    /// A core program on one line, with a space after each statement.
    fn write_core(self, body: &'s Body, f: &mut fmt::Formatter) -> fmt::Result {
        for statement in &body.statements {
            match &statement.kind {
                StatementKind::Assign(target, value) => {
                    write!(
                        f,
                        "{} := {}; ",
                        self.variable(&target.text, target.span),
                        self.expression(value)
                    )?;
                }
                StatementKind::If(arms, _) => {
                    write!(f, "if {} then ", self.expression(&arms[0].0))?;
                    self.write_core(&arms[0].1, f)?;
                    f.write_str("end if; ")?;
                }
                StatementKind::While(test, body) => {
                    write!(f, "while {} loop ", self.expression(test))?;
                    self.write_core(body, f)?;
                    f.write_str("end loop; ")?;
                }
                _ => unreachable!("the parser allows only the core here"),
            }
        }
        Ok(())
    }
}

pub fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
