//! Statements.

use super::{Parsed, Parser, is};
use crate::models::c::syntax::{Expr, Form, Label, Loop, Statement};
use crate::source::{Diagnostic, TokenKind};

impl<'s> Parser<'_, 's> {
    pub(super) fn block(&mut self) -> Parsed<Vec<Statement<'s>>> {
        let open = self.advance().span;
        let arrows = self.arrows();
        self.opening_labels.extend(arrows);
        let mut statements = Vec::new();
        while !self.eat("}") {
            if self.peek().kind == TokenKind::End {
                if !std::mem::replace(&mut self.is_nesting_lost, true) {
                    self.record(Diagnostic::error(open, "this `{` is never closed"))?;
                }
                break;
            }
            statements.extend(self.recovering(Self::statement)?);
        }
        Ok(statements)
    }

    pub(super) fn statement(&mut self) -> Parsed<Statement<'s>> {
        let mut labels = Vec::new();
        while let Some(label) = self.label()? {
            self.expect(":")?;
            labels.push(label);
        }
        let is_last = !labels.is_empty() && (self.at("}") || self.peek().kind == TokenKind::End);
        let outer_labels = std::mem::take(&mut self.opening_labels);
        let statement = if is_last { Statement::Block(Vec::new()) } else { self.nested(Self::unlabelled)? };
        labels.extend(std::mem::replace(&mut self.opening_labels, outer_labels));
        labels.extend(self.arrows());
        Ok(if labels.is_empty() { statement } else { Statement::Labelled(labels, Box::new(statement)) })
    }

    fn label(&mut self) -> Parsed<Option<Label<'s>>> {
        Ok(if self.eat("case") {
            Some(Label::Case(self.conditional()?))
        } else if self.eat("default") {
            Some(Label::Default(self.previous()))
        } else if is(self.ahead(1), ":") && self.at_name() {
            Some(Label::Named(self.name()?))
        } else {
            None
        })
    }

    /// The body of a conditional or a loop. With its braces it counts as one level of nesting.
    fn body(&mut self) -> Parsed<Statement<'s>> {
        if self.at("{") {
            return self.block().map(Statement::Block);
        }
        Ok(Statement::Block(vec![self.statement()?]))
    }

    fn unlabelled(&mut self) -> Parsed<Statement<'s>> {
        let span = self.peek().span;
        let statement = if self.at("{") {
            return self.body();
        } else if self.at_type() {
            return self.inner_declaration();
        } else if let Some(instruction) = self.instruction()? {
            return Ok(instruction);
        } else if self.eat("if") {
            return self.if_chain();
        } else if self.eat("while") {
            let test = self.bracketed()?;
            let body = self.body()?;
            return Ok(Statement::Loop(Box::new(Loop {
                start: None,
                test,
                tests_first: true,
                step: None,
                body,
            })));
        } else if self.eat("for") {
            return self.for_loop();
        } else if self.eat("switch") {
            return Ok(Statement::Switch(self.bracketed()?, Box::new(self.body()?)));
        } else if self.eat("STOP") {
            self.eat(";");
            return Ok(Statement::Finish(None, span));
        } else if self.eat("do") {
            let body = self.body()?;
            self.is_nesting_lost |= !self.at("while");
            self.expect("while")?;
            let test = self.bracketed()?;
            Statement::Loop(Box::new(Loop { start: None, test, tests_first: false, step: None, body }))
        } else if self.eat("break") {
            Statement::Break(span)
        } else if self.eat("continue") {
            Statement::Continue(span)
        } else if self.eat("goto") {
            Statement::Goto(self.name()?)
        } else if self.eat("return") {
            Statement::Return(self.expression_before(";")?, span.to(self.previous()))
        } else if self.eat("RETURN") {
            Statement::Finish(self.expression_before(";")?, span.to(self.previous()))
        } else {
            self.expression_statement()?
        };
        self.expect(";").map(|()| statement)
    }

    fn expression_statement(&mut self) -> Parsed<Statement<'s>> {
        let Some(expr) = self.expression_before(";")? else { return Ok(Statement::Block(Vec::new())) };
        match &expr.form {
            Form::Name(word) if self.at_name() && !is(self.ahead(1), ":") => {
                Err(Diagnostic::error(expr.span, format!("`{word}` is not a type"))
                    .hint("the types of numbers are `unsigned int`, `int` and `float`"))
            }
            Form::Call(name, _) if self.at("{") => Err(Diagnostic::error(
                name.span,
                format!("expected a type before the function `{}`", name.text),
            )),
            _ => Ok(Statement::Evaluate(expr)),
        }
    }

    fn expression_before(&mut self, end: &str) -> Parsed<Option<Expr<'s>>> {
        (!self.at(end)).then(|| self.expression()).transpose()
    }

    fn bracketed(&mut self) -> Parsed<Expr<'s>> {
        self.expect("(")?;
        let expr = self.expression()?;
        self.expect(")").map(|()| expr)
    }

    fn if_chain(&mut self) -> Parsed<Statement<'s>> {
        let mut arms = Vec::new();
        loop {
            arms.push((self.bracketed()?, self.body()?));
            if !self.eat("else") {
                return Ok(Statement::If(arms, None));
            }
            if !self.eat("if") {
                return Ok(Statement::If(arms, Some(Box::new(self.body()?))));
            }
        }
    }

    fn for_loop(&mut self) -> Parsed<Statement<'s>> {
        let keyword = self.previous();
        self.expect("(")?;
        let start = if self.at_type() {
            Some(self.inner_declaration()?)
        } else {
            let start = self.expression_before(";")?;
            self.expect(";")?;
            start.map(Statement::Evaluate)
        };
        let test = self.expression_before(";")?.unwrap_or_else(|| Expr::integer(1, keyword));
        self.expect(";")?;
        let step = self.expression_before(")")?;
        self.expect(")")?;
        Ok(Statement::Loop(Box::new(Loop { start, test, tests_first: true, step, body: self.body()? })))
    }
}
