//! Writes statements.

use super::{Expressions, Origin, Page, names};
use crate::ir::Reg;
use crate::models::tree_while::syntax::{Arm, Body, Command, Dialect, Expr, Program, Statement, Sugar};
use crate::source::{Diagnostic, Span};
use crate::targets::{Request, Written};

pub fn print(
    program: &Program,
    dialect: Dialect,
    origin: Origin,
    request: &Request,
) -> Result<Written, Diagnostic> {
    let mut printer = Printer {
        dialect,
        page: Page::new(dialect, origin, request),
        expressions: Expressions::new(&program.declarations, dialect, origin, request),
        input: program.declarations.inputs[0],
    };
    let input = printer.expressions.name(printer.input).to_string();
    let output = printer.expressions.name(program.declarations.output).to_string();
    match dialect {
        Dialect::Paper => {
            printer.page.line(program.read, &format!("read {input};"));
            printer.statements(&program.body, ";");
            printer.page.line(program.write, &format!("write {output}"));
        }
        Dialect::HWhile => {
            let own = program.name.as_ref().map(|name| name.text.as_str());
            let name = names::program(own, request);
            if request.name.or(own) != Some(name) {
                printer
                    .page
                    .line(Span::NONE, &format!("// For HWhile to run this, save it as {name}.while."));
            }
            printer.page.line(program.read, &format!("{name} read {input} {{"));
            printer.nested(&program.body);
            printer.page.line(Span::NONE, &format!("}} write {output}"));
        }
    }
    printer.expressions.finish()?;
    Ok(printer.page.finish())
}

struct Printer<'r> {
    dialect: Dialect,
    page: Page<'r>,
    expressions: Expressions,
    input: Reg,
}

impl Printer<'_> {
    fn either(&self, paper: &'static str, hwhile: &'static str) -> &'static str {
        if self.dialect == Dialect::Paper { paper } else { hwhile }
    }

    /// Puts `;` between the statements, and `last` after them.
    fn statements(&mut self, body: &Body, last: &str) {
        for (statement, count) in body.statements.iter().zip(1..) {
            self.statement(statement);
            self.page.append(if count == body.statements.len() { last } else { ";" });
        }
    }

    fn nested(&mut self, body: &Body) {
        self.page.out.indent();
        self.statements(body, "");
        self.page.comments_before(body.close);
        self.page.out.outdent();
    }

    fn heading(&mut self, span: Span, keyword: &str, expr: &Expr, opener: &'static str) {
        self.page
            .line(span, &format!("{keyword} {} {}", self.expressions.text(expr), self.either(opener, "{")));
    }

    fn statement(&mut self, statement: &Statement) {
        let span = statement.span;
        match &statement.kind {
            Command::Assign(target, value) => {
                return self.page.line(span, &self.expressions.assignment(*target, value));
            }
            Command::Sugar(Sugar::Call { target, name, argument }) => {
                let target = self.expressions.name(*target);
                let argument = self.expressions.text(argument);
                return self.page.line(span, &format!("{target} := <{name}> {argument}"));
            }
            Command::While(condition, body) => {
                self.heading(span, "while", condition, "do");
                self.nested(body);
            }
            Command::Sugar(Sugar::If { condition, then, otherwise }) => {
                self.heading(span, "if", condition, "then");
                self.nested(then);
                if !otherwise.is_empty() {
                    self.page.line(Span::NONE, self.either("else", "} else {"));
                }
                self.nested(otherwise);
            }
            Command::Sugar(Sugar::Case { subject, arms, otherwise }) => {
                self.heading(span, self.either("case", "switch"), subject, "of");
                self.page.out.indent();
                self.arms(arms, otherwise);
                self.page.out.outdent();
            }
        }
        self.page.line(Span::NONE, self.either("end", "}"));
    }

    fn arms(&mut self, arms: &[Arm], otherwise: &Body) {
        let between = self.either(";", "");
        for arm in arms {
            let pattern = self.expressions.text(&arm.pattern);
            let heading = format!("{}{pattern}{}", self.either("", "case "), self.either(" =>", ":"));
            self.arm(arm.span, &heading, &arm.body, between);
        }
        if !otherwise.is_empty() {
            let keyword = arms.last().map_or(Span::NONE, |arm| arm.body.close);
            self.arm(keyword, self.either("otherwise =>", "default:"), otherwise, "");
        }
        self.page.comments_before(otherwise.close);
    }

    fn arm(&mut self, span: Span, heading: &str, body: &Body, last: &str) {
        let (Some(first), Some(final_one)) = (body.statements.first(), body.statements.last()) else {
            // HWhile has no empty case, and no statement that does nothing.
            let nothing = self.expressions.assignment(self.input, &Expr::Variable(self.input));
            let line =
                if self.dialect == Dialect::HWhile { &format!("{heading} {nothing}") } else { heading };
            return self.page.line(span, line);
        };
        self.page.comments_before(span);
        match self.one_line(body).filter(|_| !self.page.has_comment_before(final_one.span)) {
            Some(line) => self.page.line(span.or(first.span), &format!("{heading} {line}{last}")),
            None => {
                self.page.line(span, heading);
                self.page.out.indent();
                self.statements(body, last);
                self.page.out.outdent();
            }
        }
    }

    /// An arm as short as those of Definition 33, on one line as in Example 35.
    fn one_line(&self, body: &Body) -> Option<String> {
        let assignment = |statement: &Statement| match &statement.kind {
            Command::Assign(target, value) => Some(self.expressions.assignment(*target, value)),
            _ => None,
        };
        match &body.statements[..] {
            [Statement { kind: Command::Sugar(Sugar::If { condition, then, otherwise }), .. }] => {
                let ([then], [otherwise]) = (&then.statements[..], &otherwise.statements[..]) else {
                    return None;
                };
                let then = assignment(then)?;
                let otherwise = assignment(otherwise)?;
                let condition = self.expressions.text(condition);
                Some(match self.dialect {
                    Dialect::Paper => format!("if {condition} then {then} else {otherwise} end"),
                    Dialect::HWhile => format!("if {condition} {{ {then} }} else {{ {otherwise} }}"),
                })
            }
            [only] => assignment(only),
            [first, second] => Some(format!("{}; {}", assignment(first)?, assignment(second)?)),
            _ => None,
        }
    }
}
