//! Expressions, from the loosest operator to the tightest.

use super::{Parsed, Parser, is, is_type_word, outside_subset};
use crate::models::c::literal;
use crate::models::c::syntax::{Connective, Declarator, Expr, Form, OPERATORS, Operator, Prefix};
use crate::source::{Diagnostic, Span, TokenKind};

const PREFIXES: [(&str, Prefix); 7] = [
    ("+", Prefix::Plus),
    ("-", Prefix::Minus),
    ("!", Prefix::Not),
    ("~", Prefix::Complement),
    ("*", Prefix::Contents),
    ("&", Prefix::Address),
    ("sizeof", Prefix::SizeOf),
];

impl<'s> Parser<'_, 's> {
    /// An expression that began at `first` and has just ended.
    fn since(&self, first: Span, form: Form<'s>) -> Expr<'s> {
        Expr { form, span: first.to(self.previous()) }
    }

    /// One operand, or several with `mark` between them.
    fn series(
        &mut self,
        mark: &str,
        operand: impl Fn(&mut Self) -> Parsed<Expr<'s>>,
        form: impl FnOnce(Vec<Expr<'s>>) -> Form<'s>,
    ) -> Parsed<Expr<'s>> {
        let first = operand(self)?;
        if !self.at(mark) {
            return Ok(first);
        }
        let span = first.span;
        let mut operands = vec![first];
        while self.eat(mark) {
            operands.push(operand(self)?);
        }
        Ok(self.since(span, form(operands)))
    }

    pub(super) fn expression(&mut self) -> Parsed<Expr<'s>> {
        self.series(",", Self::assignment, Form::Sequence)
    }

    pub(super) fn assignment(&mut self) -> Parsed<Expr<'s>> {
        let target = self.conditional()?;
        let next = self.peek();
        let Some(mark) = next.text.strip_suffix('=').filter(|_| next.kind == TokenKind::Mark) else {
            return Ok(target);
        };
        self.advance();
        let span = target.span;
        let operands = Box::new([target, self.nested(Self::assignment)?]);
        let form = match OPERATORS.iter().find(|entry| entry.0 == mark) {
            Some(&(_, operator, _)) => Form::Update { operator, operands, yields_old: false },
            None => Form::Assign(operands),
        };
        Ok(self.since(span, form))
    }

    pub(super) fn conditional(&mut self) -> Parsed<Expr<'s>> {
        let conjunction = |parser: &mut Self| {
            parser.series("&&", |parser| parser.chain(0), |all| Form::Logical(Connective::And, all))
        };
        let test = self.series("||", conjunction, |any| Form::Logical(Connective::Or, any))?;
        if !self.eat("?") {
            return Ok(test);
        }
        let then = self.nested(Self::expression)?;
        self.expect(":")?;
        let otherwise = self.nested(Self::conditional)?;
        Ok(self.since(test.span, Form::Conditional(Box::new([test, then, otherwise]))))
    }

    /// Takes the operators that bind more tightly than `floor`.
    fn chain(&mut self, floor: u8) -> Parsed<Expr<'s>> {
        let first = self.prefixed()?;
        let mut links = Vec::new();
        while let Some(&(_, operator, level)) =
            OPERATORS.iter().find(|entry| entry.2 > floor && self.at(entry.0))
        {
            self.advance();
            links.push((operator, self.nested(|parser| parser.chain(level))?));
        }
        Ok(if links.is_empty() { first } else { self.since(first.span, Form::Chain(Box::new(first), links)) })
    }

    fn prefixed(&mut self) -> Parsed<Expr<'s>> {
        let first = self.peek().span;
        let form = if let Some(&(_, prefix)) = PREFIXES.iter().find(|entry| self.at(entry.0)) {
            self.advance();
            match (prefix == Prefix::SizeOf).then(|| self.bracketed_type()).flatten() {
                Some(ty) => Form::SizeOfType(ty?),
                None => Form::Prefix(prefix, Box::new(self.nested(Self::prefixed)?)),
            }
        } else if let Some(operator) = self.increment() {
            let operands = Box::new([self.nested(Self::prefixed)?, Expr::integer(1, first)]);
            Form::Update { operator, operands, yields_old: false }
        } else if let Some(ty) = self.bracketed_type().transpose()? {
            if self.at("{") {
                return Err(outside_subset(self.peek().span, "a compound literal").hint("declare an array"));
            }
            Form::Cast(ty, Box::new(self.nested(Self::prefixed)?))
        } else {
            let depth = self.depth;
            let expr = self.suffixed();
            self.depth = depth;
            return expr;
        };
        Ok(self.since(first, form))
    }

    fn bracketed_type(&mut self) -> Option<Parsed<Box<Declarator<'s>>>> {
        (self.at("(") && is_type_word(self.ahead(1))).then(|| {
            self.advance();
            let ty = self.type_name()?;
            if let Some(name) = &ty.name {
                return Err(Diagnostic::error(name.span, format!("expected `)`, found `{}`", name.text)));
            }
            self.expect(")").map(|()| Box::new(ty))
        })
    }

    fn increment(&mut self) -> Option<Operator> {
        if self.eat("++") { Some(Operator::Add) } else { self.eat("--").then_some(Operator::Subtract) }
    }

    fn suffixed(&mut self) -> Parsed<Expr<'s>> {
        let mut expr = self.primary()?;
        loop {
            let first = expr.span;
            let form = if let Some(operator) = self.increment() {
                self.descend()?;
                let operands = Box::new([expr, Expr::integer(1, self.previous())]);
                Form::Update { operator, operands, yields_old: true }
            } else if self.eat("[") {
                self.descend()?;
                let index = self.expression()?;
                self.expect("]")?;
                Form::Index(Box::new([expr, index]))
            } else {
                return Ok(expr);
            };
            expr = self.since(first, form);
        }
    }

    fn primary(&mut self) -> Parsed<Expr<'s>> {
        let token = self.peek();
        let form = match token.kind {
            TokenKind::Number => Form::Literal(literal::number(self.advance())?),
            TokenKind::Quoted('\'') => {
                let [character] = literal::characters(self.advance())?[..] else {
                    return Err(Diagnostic::error(
                        token.span,
                        "a character literal has exactly one character",
                    )
                    .hint("a string has double quotes"));
                };
                Form::Character(character)
            }
            TokenKind::Quoted(_) => {
                let mut codes = Vec::new();
                while self.peek().kind == token.kind {
                    codes.extend(literal::characters(self.advance())?);
                }
                Form::String(codes)
            }
            _ if self.at_name() => match (self.name()?, self.eat("(")) {
                (name, true) => Form::Call(name, self.nested(|parser| parser.list(")", Self::assignment))?),
                (name, false) => Form::Name(name.text),
            },
            _ if is(token, "(") => {
                self.advance();
                let inner = self.nested(Self::expression)?;
                self.expect(")")?;
                inner.form
            }
            _ => return Err(self.expected("an expression")),
        };
        Ok(self.since(token.span, form))
    }
}
