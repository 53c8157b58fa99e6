//! Prints a program from its syntax tree, with its macros and comments.

use super::lines::Lines;
use super::{alphabet_line, emitted};
use crate::models::swhile::Parsed;
use crate::models::swhile::alphabet::{comment_in, comment_text, for_each_gap, listed_symbols};
use crate::models::swhile::survey::key;
use crate::models::swhile::syntax::{
    Body, Choice, Constant, Declaration, Expression, ExpressionKind, Header, Statement, StatementKind, Unary,
    variable_index,
};
use crate::passes::Codec;
use crate::source::{Diagnostic, FileId, Span};
use crate::targets::language::Module;
use crate::targets::{Emitted, Request};
use std::borrow::Cow;
use std::fmt;

/// A program with macros is expanded to the core by the passes, like any other source.
pub fn reprint(parsed: &Parsed, module: Module, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
    let Module { context, loaded } = module;
    let text = context.sources.text(FileId::MAIN);
    let source = parsed.main();
    let alphabet = &loaded.program.declarations.alphabet;
    let is_plain = super::spellable(alphabet).0 == *alphabet;
    if request.core && !(source.header.is_none() && source.body.is_core() && is_plain) {
        return Ok(None);
    }
    let mut printer = Printer { lines: Lines::default(), remarks: remarks(&text), may_trail: false };
    if context.options.alphabet.is_some() {
        printer.remarks.retain(|remark| listed_symbols(remark.text).is_none());
        printer.lines.line(alphabet_line(alphabet));
    }
    source.header.iter().for_each(|header| printer.header(header));
    printer.statements(&source.body);
    Ok(Some(emitted(printer.lines, Codec::default(), loaded.interface.clone())))
}

/// A comment, or a blank line if its text is empty.
struct Remark<'s> {
    offset: usize,
    text: &'s str,
    follows_code: bool,
}

/// From the last to the first.
fn remarks(text: &str) -> Vec<Remark<'_>> {
    let mut remarks = Vec::new();
    for_each_gap(text, |offset, gap| {
        for (position, line) in gap.split_inclusive('\n').enumerate() {
            let follows_code = position == 0 && offset > 0;
            let text = comment_in(line);
            if !text.is_empty() || (line.ends_with('\n') && !follows_code) {
                remarks.push(Remark { offset, text, follows_code });
            }
        }
    });
    remarks.reverse();
    remarks
}

struct Printer<'s> {
    lines: Lines,
    remarks: Vec<Remark<'s>>,
    /// Whether the last line is code with no comment after it.
    may_trail: bool,
}

impl Printer<'_> {
    /// Prints the remarks that come before `place`.
    fn catch_up(&mut self, place: Span) {
        while let Some(remark) = self.remarks.pop_if(|remark| remark.offset <= place.range().start) {
            let lines = &mut self.lines;
            match (remark.text, std::mem::take(&mut self.may_trail) && remark.follows_code) {
                ("", _) if lines.text.is_empty() || lines.text.ends_with("\n\n") => {}
                ("", _) => lines.text.push('\n'),
                (comment, true) => lines.append(format_args!("  --{}", comment_text(comment))),
                (comment, false) => lines.line(format_args!("--{}", comment_text(comment))),
            }
        }
    }

    fn line(&mut self, line: impl fmt::Display) {
        self.lines.line(line);
        self.may_trail = true;
    }

    fn header(&mut self, header: &Header) {
        self.catch_up(header.start);
        self.line("package COMPUTABLES is");
        self.lines.depth += 1;
        for declaration in &header.declarations {
            let (place, line) = match declaration {
                Declaration::Type { name, base } => {
                    (name.span, format!("type {} is {};", name.text, base.text))
                }
                Declaration::Function(signature) => {
                    let quote = if signature.quoted { "\"" } else { "" };
                    let parameters = joined(signature.parameters.iter().map(|name| &name.text), ", ");
                    let (name, result) = (&signature.name.text, &signature.result.text);
                    (
                        signature.name.span,
                        format!("function {quote}{name}{quote} ({parameters}) return {result};"),
                    )
                }
            };
            self.catch_up(place);
            self.line(line);
        }
        self.catch_up(header.end);
        self.lines.depth -= 1;
        self.line("end COMPUTABLES;");
    }

    fn statements(&mut self, body: &Body) {
        body.statements.iter().for_each(|statement| self.statement(statement));
        self.catch_up(body.end);
        if self.lines.depth == 0 && self.lines.text.ends_with("\n\n") {
            self.lines.text.pop();
        }
    }

    fn block(&mut self, opening: impl fmt::Display, body: &Body) {
        self.line(opening);
        self.lines.depth += 1;
        self.statements(body);
        self.lines.depth -= 1;
    }

    fn statement(&mut self, statement: &Statement) {
        self.catch_up(statement.span);
        self.lines.statements += 1;
        match &statement.kind {
            StatementKind::Null => self.line("null;"),
            StatementKind::Assign(target, value) => {
                self.line(format_args!("{} := {value};", spelling(&target.text)))
            }
            StatementKind::AssignComponent(target, index, value) => {
                self.line(format_args!("{}({index}) := {value};", target.text));
            }
            StatementKind::Perform(name, arguments) => {
                self.line(format_args!("{}({});", name.text, joined(arguments, ", ")))
            }
            StatementKind::If(arms, otherwise) => {
                for (position, (condition, body)) in arms.iter().enumerate() {
                    let keyword = if position == 0 { "if" } else { "elsif" };
                    self.block(format_args!("{keyword} {condition} then"), body);
                }
                otherwise.iter().for_each(|body| self.block("else", body));
                self.line("end if;");
            }
            StatementKind::Case(case) => {
                self.line(format_args!("case {} is", case.subject));
                self.lines.depth += 1;
                for (choices, body) in &case.arms {
                    self.catch_up(choices[0].low.span);
                    self.block(format_args!("when {} =>", joined(choices, " | ")), body);
                }
                case.others.iter().for_each(|body| self.block("when others =>", body));
                self.lines.depth -= 1;
                self.line("end case;");
            }
            StatementKind::While(condition, body) => {
                self.block(format_args!("while {condition} loop"), body);
                self.line("end loop;");
            }
            StatementKind::For(range) => {
                let (name, reverse) = (&range.variable.text, if range.reverse { "reverse " } else { "" });
                self.block(
                    format_args!("for {name} in {reverse}{} .. {} loop", range.low, range.high),
                    &range.body,
                );
                self.line("end loop;");
            }
        }
    }
}

/// `x01` is printed as `X1`, and any other name as it is.
fn spelling(variable: &str) -> Cow<'_, str> {
    if variable_index(variable).is_some() { key(variable) } else { variable.into() }
}

fn joined(items: impl IntoIterator<Item = impl fmt::Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.low)?;
        self.high.iter().try_for_each(|high| write!(f, " .. {high}"))
    }
}

/// The tree keeps the source's parentheses, so none need be added.
impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.kind {
            ExpressionKind::Variable(name) => f.write_str(&spelling(name)),
            ExpressionKind::Constant(constant) => match constant {
                Constant::Empty => f.write_str("ε"),
                Constant::Word(word) if word.contains('\'') => write!(f, "\"{word}\""),
                Constant::Word(word) => write!(f, "'{word}'"),
                Constant::Numeral(number) => write!(f, "{number}"),
                Constant::Boolean(truth) => write!(f, "{truth}"),
                Constant::SymbolCount => f.write_str("NSIM"),
                Constant::EmptyStack => f.write_str("<]"),
            },
            ExpressionKind::Undefined => f.write_str("⊥"),
            ExpressionKind::Unary(unary, operand) => match unary {
                Unary::Cons(letter) => write!(f, "cons_{letter}({operand})"),
                Unary::Cdr => write!(f, "cdr({operand})"),
                Unary::Car(letter) => write!(f, "car_{letter}?({operand})"),
                Unary::Nonem => write!(f, "nonem?({operand})"),
                Unary::Not => write!(f, "not {operand}"),
                Unary::Reverse => write!(f, "{operand}^R"),
                Unary::Length => write!(f, "|{operand}|"),
                Unary::Parentheses => write!(f, "({operand})"),
            },
            ExpressionKind::Call(name, arguments) => write!(f, "{}({})", name.text, joined(arguments, ", ")),
            ExpressionKind::Chain(first, links) => {
                write!(f, "{first}")?;
                links.iter().try_for_each(|link| write!(f, " {} {}", link.operator, link.operand))
            }
        }
    }
}
