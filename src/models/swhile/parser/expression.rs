//! Expressions and conditions, which have one grammar: any word but ε is true.

use super::{Parser, keapp};
use crate::models::swhile::syntax::{
    Compound, Constant, Dialect, Expression, ExpressionKind, Letter, Link, Name, Operator, Precedence, Unary,
};
use crate::source::{Diagnostic, Span, TokenKind};
use crate::value::Nat;
use unicode_normalization::UnicodeNormalization;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expression, Diagnostic> {
        self.binding(Precedence::Or)
    }

    pub(super) fn arguments(&mut self) -> Result<Vec<Expression>, Diagnostic> {
        let open = self.cursor.expect("(")?;
        let mut arguments = Vec::new();
        if !self.cursor.at(")") {
            while arguments.is_empty() || self.cursor.eat(",") {
                arguments.push(self.expression()?);
            }
        }
        self.close_bracket(")", open)?;
        Ok(arguments)
    }

    fn close_bracket(&mut self, bracket: &str, open: Span) -> Result<Span, Diagnostic> {
        self.cursor.expect(bracket).map_err(|error| error.related(open, "to close this"))
    }

    fn operator(&self) -> Option<Operator> {
        let token = self.cursor.peek();
        matches!(token.kind, TokenKind::Word | TokenKind::Mark).then(|| Operator::spelled(&token.text))?
    }

    /// An expression whose operators bind at least as tightly as `loosest`.
    fn binding(&mut self, loosest: Precedence) -> Result<Expression, Diagnostic> {
        self.cursor.descend()?;
        let start = self.cursor.peek().span;
        let mut left = if self.cursor.eat("not") || self.cursor.eat("¬") {
            let operand = self.binding(loosest.max(Precedence::Comparison))?;
            self.unary(Unary::Not, operand, start)
        } else {
            self.operand()?
        };
        while let Some(level) = self.operator().map(Operator::precedence).filter(|&level| level >= loosest) {
            let links = self.links(level)?;
            let span = start.to(self.cursor.previous());
            left = Expression { kind: ExpressionKind::Chain(left.into(), links), span };
        }
        self.cursor.ascend();
        Ok(left)
    }

    fn links(&mut self, level: Precedence) -> Result<Vec<Link>, Diagnostic> {
        let tighter = match level {
            Precedence::Or => Precedence::And,
            Precedence::And => Precedence::Comparison,
            Precedence::Comparison => Precedence::Sum,
            Precedence::Sum => Precedence::Product,
            Precedence::Product | Precedence::Operand => Precedence::Operand,
        };
        let mut links = Vec::new();
        while let Some(operator) = self.operator().filter(|operator| operator.precedence() == level) {
            let span = self.cursor.advance().span;
            match operator {
                // Ada's `and then` and `or else` say what `and` and `or` do anyway.
                Operator::And => _ = self.cursor.eat("then"),
                Operator::Or => _ = self.cursor.eat("else"),
                _ if level == Precedence::Comparison && !links.is_empty() => {
                    return Err(Diagnostic::error(span, "comparisons do not chain")
                        .hint("join them with `and`, or add parentheses"));
                }
                _ => {}
            }
            links.push(Link { operator, span, operand: self.binding(tighter)? });
        }
        Ok(links)
    }

    fn unary(&self, unary: Unary, operand: Expression, start: Span) -> Expression {
        Expression {
            kind: ExpressionKind::Unary(unary, operand.into()),
            span: start.to(self.cursor.previous()),
        }
    }

    fn operand(&mut self) -> Result<Expression, Diagnostic> {
        let start = self.cursor.peek().span;
        let mut operand = Expression { kind: self.primary()?, span: start.to(self.cursor.previous()) };
        let mut reversals = 0;
        // A scanned listing loses the `^`.
        while self.cursor.eat("^") || (self.cursor.at("R") && self.cursor.gap().is_empty()) {
            self.cursor.expect("R").map_err(|error| error.hint("`X^R` is the reversal of `X`"))?;
            self.cursor.descend()?;
            reversals += 1;
            operand = self.unary(Unary::Reverse, operand, start);
        }
        (0..reversals).for_each(|_| self.cursor.ascend());
        Ok(operand)
    }

    fn primary(&mut self) -> Result<ExpressionKind, Diagnostic> {
        if let Some(constant) = self.constant() {
            return Ok(ExpressionKind::Constant(constant));
        }
        if ["⊥", "⟂", "undefined"].iter().any(|spelling| self.cursor.eat(spelling)) {
            return Ok(ExpressionKind::Undefined);
        }
        let open = self.cursor.peek().span;
        if self.cursor.eat("(") {
            return self.parenthesised(open);
        } else if self.cursor.eat("|") {
            let inside = self.expression()?;
            self.close_bracket("|", open)?;
            return Ok(ExpressionKind::Unary(Unary::Length, inside.into()));
        } else if self.cursor.eat("<") {
            return self.stack(open).map(ExpressionKind::Compound);
        } else if self.cursor.eat("{") {
            return self.quoted_program(open).map(ExpressionKind::Compound);
        }
        if self.cursor.at(";") {
            let hint = "the empty word is `ε` or `''`, and the undefined value is `⊥` or `undefined`";
            return Err(self.cursor.expected("an expression").hint(hint));
        }
        let is_function = ["div", "mod", "reverse"].iter().any(|word| self.cursor.at(word));
        let name = if is_function && self.cursor.peek_second().is("(") {
            self.name("an expression")?
        } else {
            self.variable("an expression")?
        };
        self.application(name)
    }

    /// An expression in parentheses, or a vector if a comma follows it.
    fn parenthesised(&mut self, open: Span) -> Result<ExpressionKind, Diagnostic> {
        let first = self.expression()?;
        if !self.cursor.at(",") {
            self.close_bracket(")", open)?;
            return Ok(ExpressionKind::Unary(Unary::Parentheses, first.into()));
        }
        let mut components = vec![first];
        while self.cursor.eat(",") && !(components.len() == 1 && self.cursor.at(")")) {
            components.push(self.expression()?);
        }
        self.close_bracket(")", open)?;
        Ok(ExpressionKind::Compound(Compound::Vector(components)))
    }

    fn stack(&mut self, open: Span) -> Result<Compound, Diagnostic> {
        let mut components = Vec::new();
        while components.is_empty() || self.cursor.eat(",") {
            components.push(self.expression()?);
        }
        self.close_bracket("]", open).map_err(|error| error.hint("a stack is written `< 'ab', ε ]`"))?;
        Ok(Compound::Stack(components))
    }

    fn quoted_program(&mut self, open: Span) -> Result<Compound, Diagnostic> {
        let body = self.body()?;
        let close = self.close_bracket("}", open)?;
        if !body.is_core() && !self.recovery.has_errors {
            return Err(Diagnostic::error(
                open.to(close),
                "a constant of the type WHILE is a program without macros",
            )
            .hint("write it as `{ X0 := cons_a(X1); }`; `mcc convert --to swhile --core` expands macros"));
        }
        Ok(Compound::Program(body.into()))
    }

    fn constant(&mut self) -> Option<Constant> {
        let token = self.cursor.peek();
        let constant = match token.kind {
            TokenKind::Quoted(_) if matches!(&*token.text, "" | "ε" | "ϵ") => Constant::Empty,
            TokenKind::Quoted(_) => Constant::Word(token.text.nfkc().collect::<String>().into()),
            TokenKind::Number => Constant::Numeral(Nat::from_str_radix(&token.text, 10).ok()?),
            _ if ["ε", "eps", "hutsa"].iter().any(|spelling| token.is(spelling)) => Constant::Empty,
            _ if token.is("true") || token.is("false") => Constant::Boolean(token.is("true")),
            _ if token.is("nsim") => Constant::SymbolCount,
            _ if self.dialect == Dialect::Keapp && token.text == "phutsa" => Constant::EmptyStack,
            _ if token.is("<") && self.cursor.peek_second().is("]") => {
                self.cursor.advance();
                Constant::EmptyStack
            }
            _ => return None,
        };
        self.cursor.advance();
        Some(constant)
    }

    /// A variable, or a call if arguments follow.
    fn application(&mut self, mut name: Name) -> Result<ExpressionKind, Diagnostic> {
        // A symbol that is no letter or digit is a token of its own, and so is a `?` after it.
        while (name.text.ends_with('_') || self.cursor.at("?"))
            && self.cursor.peek().kind == TokenKind::Mark
            && (self.cursor.peek_second().is("(") || self.cursor.peek_second().is("?"))
            && ["cons_", "car_", "nonem"].iter().any(|stem| name.text.starts_with(stem))
        {
            let mark = self.cursor.advance();
            name = Name { text: format!("{}{}", name.text, mark.text).into(), span: name.span.to(mark.span) };
        }
        if self.dialect == Dialect::Keapp && self.cursor.at("?") && self.cursor.peek_second().is("(") {
            self.cursor.advance();
        }
        if !self.cursor.at("(") {
            return Ok(ExpressionKind::Variable(self.told_apart(name).text));
        }
        let mut arguments = self.arguments()?;
        let unary = match self.dialect {
            Dialect::Book => primitive(&name.text),
            Dialect::Keapp => keapp::exact_primitive(&name.text),
        };
        let Some(unary) = unary else {
            return Ok(ExpressionKind::Call(name, arguments));
        };
        if arguments.len() != 1 {
            let message = format!("`{}` takes 1 argument, but is given {}", name.text, arguments.len());
            return Err(Diagnostic::error(name.span.to(self.cursor.previous()), message));
        }
        Ok(ExpressionKind::Unary(unary, arguments.remove(0).into()))
    }
}

/// The core function or predicate called `name`. Only the case of its symbol matters.
pub fn primitive(name: &str) -> Option<Unary> {
    let after = |stem: &str| name.get(..stem.len())?.eq_ignore_ascii_case(stem).then(|| &name[stem.len()..]);
    let letter =
        |text: &str| Letter::spelled(text.strip_prefix('_').filter(|rest| !rest.is_empty()).unwrap_or(text));
    match (after("cons"), after("car")) {
        (Some(rest), _) => letter(rest).map(Unary::Cons),
        (_, Some(rest)) => letter(rest.strip_suffix('?')?).map(Unary::Car),
        _ if after("cdr") == Some("") => Some(Unary::Cdr),
        _ => (after("nonem?") == Some("")).then_some(Unary::Nonem),
    }
}
