//! From text to the syntax tree.

mod expression;
mod header;
mod keapp;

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
    let parser = Parser {
        dialect: if at_definition(&cursor) { Dialect::Keapp } else { Dialect::Book },
        cursor,
        spellings: keapp::Spellings::default(),
        has_announced_range: false,
        warnings: Vec::new(),
    };
    parser.source().map_err(|error| match follows_scanned_comment(text, error.span()) {
        true => error.hint("if the comment above runs on into this line, start the line with `--`"),
        false => error,
    })
}

/// A PDF wraps long comments, and their second lines then look like code with no `;`.
fn follows_scanned_comment(text: &str, fault: Span) -> bool {
    let Some((earlier, _)) = text[..fault.range().start].rsplit_once('\n') else { return false };
    let line = text[earlier.len() + 1..].lines().next().unwrap_or("");
    !line.contains(';')
        && earlier.lines().next_back().is_some_and(|above| above.trim_start().starts_with("- -"))
}

struct Parser<'s> {
    cursor: Cursor<'s>,
    dialect: Dialect,
    spellings: keapp::Spellings,
    has_announced_range: bool,
    warnings: Vec<Diagnostic>,
}

impl Parser<'_> {
    fn source(mut self) -> Result<Source, Diagnostic> {
        if self.dialect == Dialect::Keapp {
            return self.definitions();
        }
        let header = self.cursor.at("package").then(|| self.header()).transpose()?;
        let body = self.body()?;
        if !self.cursor.at_end() {
            return Err(self.cursor.expected("a statement").hint("no `if`, `case` or loop is open here"));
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
            return Err(match self.cursor.peek_second().is(":=") {
                true => error.hint("this is a keyword; give the variable another name"),
                false => error,
            });
        }
        self.name(what)
    }

    fn at_body_end(&self) -> bool {
        self.cursor.at_end() || ["end", "elsif", "else", "when", "}"].iter().any(|word| self.cursor.at(word))
    }

    fn body(&mut self) -> Result<Body, Diagnostic> {
        self.cursor.descend()?;
        let mut statements = Vec::new();
        while !self.at_body_end() {
            statements.push(self.statement()?);
            if !self.cursor.eat(";") && !self.at_body_end() {
                return Err(self.missing_semicolon());
            }
        }
        self.cursor.ascend();
        // Most bodies and conditionals of a long emitted program have one element.
        statements.shrink_to_fit();
        Ok(Body { statements, end: self.cursor.peek().span })
    }

    fn missing_semicolon(&self) -> Diagnostic {
        match self.cursor.gap().contains('\n') {
            true => Diagnostic::error(self.cursor.previous(), "expected `;` after this")
                .hint("every statement ends with `;`"),
            false => self.cursor.expected("`;`"),
        }
    }

    fn statement(&mut self) -> Result<Statement, Diagnostic> {
        let start = self.cursor.peek().span;
        let (kind, last) = if self.cursor.eat("if") {
            self.conditional(start)?
        } else if self.cursor.eat("while") {
            let condition = self.expression()?;
            let last = condition.span;
            (StatementKind::While(condition, self.loop_body(start)?), last)
        } else if self.cursor.eat("for") {
            self.for_loop(start)?
        } else if self.cursor.eat("case") {
            self.case(start)?
        } else if self.cursor.eat("null") {
            (StatementKind::Null, start)
        } else {
            (self.assignment()?, self.cursor.previous())
        };
        Ok(Statement { kind, span: start.to(last) })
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
        if at_definition(&self.cursor) {
            let hint = "a file with a `def` has only definitions, and each ends with `end def;`";
            return Err(self.cursor.expected("a statement").hint(hint));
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

    fn conditional(&mut self, start: Span) -> Result<(StatementKind, Span), Diagnostic> {
        let mut arms = Vec::new();
        while arms.is_empty() || self.cursor.eat("elsif") {
            let condition = self.expression()?;
            let shape = "a conditional is `if X1 = X2 and nonem?(X1) then … else … end if;`";
            self.cursor.expect("then").map_err(|error| error.hint(shape))?;
            arms.push((condition, self.body()?));
        }
        let otherwise = self.cursor.eat("else").then(|| self.body()).transpose()?;
        self.close("if", start)?;
        arms.shrink_to_fit();
        let last = arms[0].0.span;
        Ok((StatementKind::If(arms, otherwise), last))
    }

    fn for_loop(&mut self, start: Span) -> Result<(StatementKind, Span), Diagnostic> {
        let variable = self.variable("a variable")?;
        let variable = self.told_apart(variable);
        self.cursor.expect("in")?;
        let range = match self.dialect {
            Dialect::Keapp => Range::Below,
            Dialect::Book if self.cursor.eat("reverse") => Range::Down,
            Dialect::Book => Range::Up,
        };
        let low = self.expression()?;
        self.cursor.expect("..")?;
        let high = self.expression()?;
        let last = high.span;
        if range == Range::Below {
            self.announce_range(last);
        }
        let body = self.loop_body(start)?;
        Ok((StatementKind::For(For { variable, range, low, high, body }.into()), last))
    }

    fn loop_body(&mut self, start: Span) -> Result<Body, Diagnostic> {
        self.cursor
            .expect("loop")
            .map_err(|error| error.hint("a loop is `while nonem?(X1) loop … end loop;`"))?;
        let body = self.body()?;
        self.close("loop", start)?;
        Ok(body)
    }

    fn case(&mut self, start: Span) -> Result<(StatementKind, Span), Diagnostic> {
        let mut case =
            Case { subject: self.expression()?, arms: Vec::new(), others: None, selection: Selection::First };
        self.cursor.expect("is")?;
        while case.others.is_none() && self.cursor.eat("when") {
            if self.cursor.eat("others") {
                self.cursor.expect("=>")?;
                case.others = Some(self.body()?);
                continue;
            }
            let mut choices = Vec::new();
            while choices.is_empty() || self.cursor.eat("|") {
                let low = self.expression()?;
                let high = self.cursor.eat("..").then(|| self.expression()).transpose()?;
                choices.push(Choice { low, high });
            }
            self.cursor.expect("=>")?;
            case.arms.push((choices, self.body()?));
        }
        self.close("case", start)?;
        let last = case.subject.span;
        case.selection = self.selection(&case, start.to(last));
        Ok((StatementKind::Case(case.into()), last))
    }

    /// Takes `end keyword`, which closes the statement at `start`.
    fn close(&mut self, keyword: &str, start: Span) -> Result<(), Diagnostic> {
        if self.cursor.eat("end") && self.cursor.eat(keyword) {
            return Ok(());
        }
        Err(self.cursor.expected(&format!("`end {keyword}`")).related(start, "to close this"))
    }
}
