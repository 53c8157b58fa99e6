//! From text to the syntax tree.

mod expression;
mod header;
mod keapp;
mod recovery;

pub use expression::primitive;
pub use keapp::at_definition;

use super::syntax::{
    Body, Case, Choice, Dialect, For, Name, Range, Selection, Source, Statement, StatementKind,
};
use crate::source::{Cursor, Diagnostic, FileId, Lexicon, Span, TokenKind};

pub static LEXICON: Lexicon = Lexicon {
    // No operand starts with a minus, so the `- -` of a scanned listing can only open a comment.
    line_comments: &["--", "- -", "—"],
    block_comments: &[],
    marks: &["<->", ":=", "/=", "!=", "<=", ">=", "=>", ".."],
    word_extras: &['?'],
    quotes: &['\'', '"'],
    escapes: false,
};

/// The words that no variable may be called, in any case.
pub const KEYWORDS: [&str; 29] = [
    "and",
    "case",
    "div",
    "else",
    "elsif",
    "end",
    "eps",
    "false",
    "for",
    "function",
    "hutsa",
    "if",
    "in",
    "is",
    "loop",
    "mod",
    "not",
    "nsim",
    "null",
    "or",
    "others",
    "package",
    "reverse",
    "then",
    "true",
    "undefined",
    "when",
    "while",
    "ε",
];

pub fn parse(file: FileId, text: &str) -> Result<Source, Diagnostic> {
    let cursor = Cursor::new(&LEXICON, file, text);
    let mut parser = Parser {
        dialect: if at_definition(&cursor) { Dialect::Keapp } else { Dialect::Book },
        cursor,
        text,
        recovery: recovery::Recovery::default(),
        spellings: keapp::Spellings::default(),
        has_announced_range: false,
        warnings: Vec::new(),
    };
    let source = match parser.dialect {
        Dialect::Book => parser.program(),
        Dialect::Keapp => parser.definitions(),
    };
    parser.recovery.finish()?;
    source
}

/// A compound statement and the end of its head, unless the head has an error.
type Opened = Option<(StatementKind, Span)>;

struct Parser<'s> {
    cursor: Cursor<'s>,
    text: &'s str,
    recovery: recovery::Recovery,
    dialect: Dialect,
    spellings: keapp::Spellings,
    has_announced_range: bool,
    warnings: Vec<Diagnostic>,
}

impl Parser<'_> {
    fn program(&mut self) -> Result<Source, Diagnostic> {
        let header = self.cursor.at("package").then(|| self.header()).transpose()?;
        let body = self.body()?;
        while !self.cursor.at_end() {
            let hint = if at_definition(&self.cursor) {
                "a file with a `def` has only definitions"
            } else {
                "no `if`, `case` or loop is open here"
            };
            self.record_misnesting(self.cursor.expected("a statement").hint(hint))?;
            self.skip_stray_keyword();
            self.cursor.eat(";");
            self.body()?;
        }
        Ok(Source {
            dialect: Dialect::Book,
            header,
            body: body.into(),
            definitions: Vec::new(),
            warnings: Vec::new(),
        })
    }

    fn at_keyword(&self) -> bool {
        let is_free =
            |keyword| self.dialect == Dialect::Keapp && ["function", "package", "reverse"].contains(keyword);
        KEYWORDS.iter().any(|keyword| self.cursor.at(keyword) && !is_free(keyword))
    }

    fn name(&mut self, what: &str) -> Result<Name, Diagnostic> {
        let token = self.cursor.expect_kind(TokenKind::Word, what)?;
        Ok(Name { text: token.text.into(), span: token.span })
    }

    fn variable(&mut self, what: &str) -> Result<Name, Diagnostic> {
        if self.at_keyword() {
            let error = self.cursor.expected(what);
            return Err(if self.cursor.peek_second().is(":=") {
                error.hint("this is a keyword; give the variable another name")
            } else {
                error
            });
        }
        self.name(what)
    }

    /// It lacks the statements that have errors.
    fn body(&mut self) -> Result<Body, Diagnostic> {
        self.cursor.descend()?;
        let mut statements = Vec::new();
        while !self.at_body_end() {
            statements.extend(self.statement()?);
            self.terminator(&[])?;
        }
        self.cursor.ascend();
        // Most bodies and conditionals of a long emitted program have one element.
        statements.shrink_to_fit();
        Ok(Body { statements, end: self.cursor.peek().span })
    }

    fn statement(&mut self) -> Result<Option<Statement>, Diagnostic> {
        let start = self.cursor.peek().span;
        let statement = if self.cursor.eat("if") {
            self.conditional(start)?
        } else if self.cursor.eat("while") {
            self.while_loop(start)?
        } else if self.cursor.eat("for") {
            self.for_loop(start)?
        } else if self.cursor.eat("case") {
            self.case(start)?
        } else if self.cursor.eat("null") {
            Some((StatementKind::Null, start))
        } else if self.skip_misspelt_end()? {
            None
        } else {
            self.recovering(&[], Self::assignment)?.map(|kind| (kind, self.cursor.previous()))
        };
        Ok(statement.map(|(kind, last)| Statement { kind, span: start.to(last) }))
    }

    fn assignment(&mut self) -> Result<StatementKind, Diagnostic> {
        if (self.cursor.at("read") || self.cursor.at("write"))
            && self.cursor.peek_second().kind == TokenKind::Word
        {
            return Err(self
                .cursor
                .expected("a statement")
                .hint("the inputs are `X1`, `X2`, …, and the result is `X0`"));
        }
        let target = self.variable("a statement")?;
        let target = self.told_apart(target);
        if !self.cursor.at("(") {
            self.becomes()?;
            return Ok(StatementKind::Assign(target, self.expression()?));
        }
        let mut arguments = self.arguments()?;
        if target.span.file == FileId::BUILT_IN && self.cursor.at(";") {
            return Ok(StatementKind::Perform(target, arguments));
        }
        let span = target.span.to(self.cursor.previous());
        self.becomes()?;
        match arguments.pop().filter(|_| arguments.is_empty()) {
            Some(index) => Ok(StatementKind::AssignComponent(target, index.into(), self.expression()?)),
            None => Err(Diagnostic::error(span, "a vector has one index").hint("write `V(I) := E;`")),
        }
    }

    fn becomes(&mut self) -> Result<Span, Diagnostic> {
        let hint = "an assignment is written `X0 := cdr(X1);`, and a comment starts with `--`";
        self.cursor.expect(":=").map_err(|error| error.hint(hint))
    }

    fn conditional(&mut self, start: Span) -> Result<Opened, Diagnostic> {
        let mut arms = Vec::new();
        loop {
            let condition = self.head("then", |this| {
                let condition = this.expression()?;
                let shape = "a conditional is `if X1 = X2 and nonem?(X1) then … else … end if;`";
                this.cursor.expect("then").map(|_| condition).map_err(|error| error.hint(shape))
            })?;
            arms.extend(condition.zip(Some(self.body()?)));
            if !self.cursor.eat("elsif") {
                break;
            }
        }
        let otherwise = self.cursor.eat("else").then(|| self.body()).transpose()?;
        self.close("if", start)?;
        arms.shrink_to_fit();
        let last = arms.first().map(|(condition, _)| condition.span);
        Ok(last.map(|last| (StatementKind::If(arms, otherwise), last)))
    }

    fn while_loop(&mut self, start: Span) -> Result<Opened, Diagnostic> {
        Ok(self.any_loop(start, Self::expression)?.map(|(condition, body)| {
            let last = condition.span;
            (StatementKind::While(condition, body), last)
        }))
    }

    fn for_loop(&mut self, start: Span) -> Result<Opened, Diagnostic> {
        let head = |this: &mut Self| {
            let variable = this.variable("a variable")?;
            let variable = this.told_apart(variable);
            this.cursor.expect("in")?;
            let range = match this.dialect {
                Dialect::Keapp => Range::Below,
                Dialect::Book if this.cursor.eat("reverse") => Range::Down,
                Dialect::Book => Range::Up,
            };
            let low = this.expression()?;
            this.cursor.expect("..")?;
            let high = this.expression()?;
            if range == Range::Below {
                this.announce_range(high.span);
            }
            Ok((variable, range, low, high))
        };
        Ok(self.any_loop(start, head)?.map(|((variable, range, low, high), body)| {
            let last = high.span;
            (StatementKind::For(For { variable, range, low, high, body }.into()), last)
        }))
    }

    /// `head loop body end loop`
    fn any_loop<T>(
        &mut self,
        start: Span,
        head: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Option<(T, Body)>, Diagnostic> {
        let head = self.head("loop", |this| {
            let head = head(this)?;
            let shape = "a loop is `while nonem?(X1) loop … end loop;`";
            this.cursor.expect("loop").map(|_| head).map_err(|error| error.hint(shape))
        })?;
        let body = self.body()?;
        self.close("loop", start)?;
        Ok(head.zip(Some(body)))
    }

    fn case(&mut self, start: Span) -> Result<Opened, Diagnostic> {
        let subject = self.head("is", |this| {
            let subject = this.expression()?;
            this.cursor.expect("is").map(|_| subject)
        })?;
        let mut arms = Vec::new();
        let mut others = None;
        while others.is_none() && self.cursor.eat("when") {
            if self.cursor.eat("others") {
                self.head("=>", |this| this.cursor.expect("=>"))?;
                others = Some(self.body()?);
            } else {
                let choices = self.head("=>", Self::choices)?;
                arms.extend(choices.zip(Some(self.body()?)));
            }
        }
        self.close("case", start)?;
        let Some(subject) = subject else { return Ok(None) };
        let last = subject.span;
        let mut case = Case { subject, arms, others, selection: Selection::First };
        case.selection = self.selection(&case, start.to(last));
        Ok(Some((StatementKind::Case(case.into()), last)))
    }

    fn choices(&mut self) -> Result<Vec<Choice>, Diagnostic> {
        let mut choices = Vec::new();
        while choices.is_empty() || self.cursor.eat("|") {
            let low = self.expression()?;
            let high = self.cursor.eat("..").then(|| self.expression()).transpose()?;
            choices.push(Choice { low, high });
        }
        self.cursor.expect("=>").map(|_| choices)
    }

    /// Takes `end keyword`, which closes the statement at `start`.
    fn close(&mut self, keyword: &str, start: Span) -> Result<(), Diagnostic> {
        let mut ahead = self.cursor.clone();
        if ahead.eat("end") && ahead.eat(keyword) {
            self.cursor = ahead;
            return Ok(());
        }
        self.record_misnesting(ahead.expected(&format!("`end {keyword}`")).related(start, "to close this"))?;
        if self.cursor.at("end") {
            self.skip_stray_keyword();
        } else {
            self.skip(&[]);
        }
        Ok(())
    }
}
