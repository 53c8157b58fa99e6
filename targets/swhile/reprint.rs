//! Prints a program from its syntax tree, with its macros and comments.

use super::lines::Lines;
use super::spelling::{Spelling, joined};
use super::{alphabet_line, emitted};
use crate::models::swhile::Parsed;
use crate::models::swhile::alphabet::{comment_in, comment_text, for_each_gap, listed_symbols};
use crate::models::swhile::syntax::{
    Body, Declaration, Dialect, Header, Range, Source, Statement, StatementKind,
};
use crate::passes::Codec;
use crate::source::{Diagnostic, FileId, Span};
use crate::targets::language::Module;
use crate::targets::{Emitted, Request};
use std::fmt;

pub fn reprint(parsed: &Parsed, module: Module, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
    let Module { context, loaded } = module;
    let text = context.sources.text(FileId::MAIN);
    let source = parsed.main();
    let alphabet = &loaded.program.declarations.alphabet;
    let is_plain = super::spellable(alphabet).0 == *alphabet;
    let is_core = source.dialect == Dialect::Book && source.header.is_none() && source.body.is_core();
    if request.core && !(is_core && is_plain) {
        return super::expanded(parsed, module, request);
    }
    let spelling = Spelling { dialect: source.dialect, text: &text };
    let mut printer = Printer { lines: Lines::new(), spelling, remarks: remarks(&text), may_trail: false };
    if context.options.alphabet.is_some() {
        printer.remarks.retain(|remark| listed_symbols(remark.text).is_none());
        printer.lines.line(alphabet_line(alphabet));
    }
    source.header.iter().for_each(|header| printer.header(header));
    match source.dialect {
        Dialect::Book => printer.statements(&source.body),
        Dialect::Keapp => printer.definitions(source),
    }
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
    lines: Lines<'s>,
    spelling: Spelling<'s>,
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
                ("", _) => lines.writer.blank_line(),
                (comment, true) => lines.writer.append(format_args!("  --{}", comment_text(comment))),
                (comment, false) => lines.line(format_args!("--{}", comment_text(comment))),
            }
        }
    }

    fn line(&mut self, origin: Span, line: impl fmt::Display) {
        self.lines.writer.line(origin, line);
        self.may_trail = true;
    }

    fn header(&mut self, header: &Header) {
        self.catch_up(header.start);
        self.line(header.start, "package COMPUTABLES is");
        self.lines.writer.indent();
        for declaration in &header.declarations {
            let (place, line) = match declaration {
                Declaration::Type { name, base } => {
                    (name.span, format!("type {} is {};", name.text, base.text))
                }
                Declaration::Function(signature) => {
                    let quote = if signature.quoted { "\"" } else { "" };
                    let parameters = joined(signature.parameters.iter().map(|name| &name.text), ", ");
                    let name = &signature.name.text;
                    let result = &signature.result.text;
                    (
                        signature.name.span,
                        format!("function {quote}{name}{quote} ({parameters}) return {result};"),
                    )
                }
            };
            self.catch_up(place);
            self.line(place, line);
        }
        self.catch_up(header.end);
        self.lines.writer.outdent();
        self.line(header.end, "end COMPUTABLES;");
    }

    fn definitions(&mut self, source: &Source) {
        for definition in &source.definitions {
            self.catch_up(definition.name.span);
            self.block(
                definition.name.span,
                format_args!("def {} begin", definition.name.text),
                &definition.body,
            );
            self.line(Span::NONE, "end def;");
        }
        let end = self.spelling.text.len();
        self.catch_up(Span::new(FileId::MAIN, end..end));
    }

    fn statements(&mut self, body: &Body) {
        body.statements.iter().for_each(|statement| self.statement(statement));
        self.catch_up(body.end);
    }

    fn block(&mut self, origin: Span, opening: impl fmt::Display, body: &Body) {
        self.line(origin, opening);
        self.lines.writer.indent();
        self.statements(body);
        self.lines.writer.outdent();
    }

    fn statement(&mut self, statement: &Statement) {
        self.catch_up(statement.span);
        self.lines.statements += 1;
        let spelling = self.spelling;
        let origin = statement.span;
        match &statement.kind {
            StatementKind::Null => self.line(origin, "null;"),
            StatementKind::Assign(target, value) => self.line(
                origin,
                format_args!(
                    "{} := {};",
                    spelling.variable(&target.text, target.span),
                    spelling.expression(value)
                ),
            ),
            StatementKind::AssignComponent(target, index, value) => {
                let [index, value] = [&**index, value].map(|part| spelling.expression(part));
                self.line(
                    origin,
                    format_args!("{}({index}) := {value};", &spelling.text[target.span.range()]),
                );
            }
            StatementKind::Perform(name, arguments) => {
                self.line(origin, format_args!("{}({});", name.text, spelling.list(arguments)))
            }
            StatementKind::If(arms, otherwise) => {
                for (position, (condition, body)) in arms.iter().enumerate() {
                    let keyword = if position == 0 { "if" } else { "elsif" };
                    self.block(
                        condition.span,
                        format_args!("{keyword} {} then", spelling.expression(condition)),
                        body,
                    );
                }
                otherwise.iter().for_each(|body| self.block(Span::NONE, "else", body));
                self.line(Span::NONE, "end if;");
            }
            StatementKind::Case(case) => {
                self.line(origin, format_args!("case {} is", spelling.expression(&case.subject)));
                self.lines.writer.indent();
                for (choices, body) in &case.arms {
                    let first = choices[0].low.span;
                    self.catch_up(first);
                    let choices = joined(choices.iter().map(|choice| spelling.choice(choice)), " | ");
                    self.block(first, format_args!("when {choices} =>"), body);
                }
                case.others.iter().for_each(|body| self.block(Span::NONE, "when others =>", body));
                self.lines.writer.outdent();
                self.line(Span::NONE, "end case;");
            }
            StatementKind::While(condition, body) => {
                self.block(origin, format_args!("while {} loop", spelling.expression(condition)), body);
                self.line(Span::NONE, "end loop;");
            }
            StatementKind::For(range) => {
                let name = spelling.variable(&range.variable.text, range.variable.span);
                let reverse = if range.range == Range::Down { "reverse " } else { "" };
                let [low, high] = [&range.low, &range.high].map(|bound| spelling.expression(bound));
                self.block(origin, format_args!("for {name} in {reverse}{low} .. {high} loop"), &range.body);
                self.line(Span::NONE, "end loop;");
            }
        }
    }
}
