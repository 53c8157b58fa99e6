//! The rec front end: recursive functions as combinators or as equations, and their library.

mod core;
mod elaborate;
mod equations;
mod library;
mod lists;
mod lower;
mod parse;
mod plan;
mod print;
mod syntax;
mod term;
mod textbook;

pub use library::names as library_names;
pub use syntax::Operator;

use super::{Context, Evidence, Interface, Loaded, Model};
use crate::plural::counted;
use crate::source::{Cursor, Diagnostic, FileId, TokenKind};
use crate::value::{Notation, Numeric};
use term::Definition;

/// A program written out, with the number of its inputs and of its definitions.
pub struct Text {
    pub text: String,
    pub arity: usize,
    pub definitions: usize,
}

/// A program as it is written, and as the terms that it stands for.
pub struct Parsed {
    source: syntax::Source,
    definitions: Vec<Definition>,
}

impl Parsed {
    /// The program in combinators alone, after the library functions that it needs.
    pub fn expanded(&self) -> Text {
        core::program(&self.definitions)
    }

    /// The program as `text` has it, laid out afresh.
    pub fn formatted(&self, text: &str) -> Text {
        let arity = self.definitions.last().map_or(0, |main| main.arity);
        Text { text: print::source(&self.source, text), arity, definitions: self.definitions.len() }
    }

    /// The name of the last definition, which is the program.
    pub fn main_name(&self) -> &str {
        &self.source.clauses.last().expect("a program has a definition").name
    }
}

pub fn parse(file: FileId, text: &str) -> Result<Parsed, Diagnostic> {
    let source = parse::source(file, text)?;
    Ok(Parsed { definitions: elaborate::definitions(&source.clauses)?, source })
}

pub fn lower(Parsed { source, definitions }: &Parsed, context: &mut Context) -> Result<Loaded, Diagnostic> {
    let main = definitions.last().expect("a program has a definition");
    if let Some(directive) = source.directives.iter().find(|directive| directive.evaluates) {
        let hint = format!(
            "the program is the last definition, `{}`; `mcc test` checks it against cases",
            main.name
        );
        context
            .warnings
            .push(Diagnostic::warning(directive.span, "`print` and `check` are skipped").hint(hint));
    }
    let plan = plan::Plan::of(definitions);
    context.check_size(plan.size, main.term.span)?;
    let facts = vec![
        format!("`{}` of {}", main.name, counted(main.arity, "arguments")),
        (if main.term.searches { "uses M" } else { "primitive recursive" }).into(),
    ];
    let program = lower::program(definitions, &plan);
    Ok(Loaded { model: Model::Rec, program, interface: interface(main.arity), facts })
}

pub fn interface(arity: usize) -> Interface {
    Interface::uniform(Notation::Number(Numeric::Natural), arity)
}

fn read(file: FileId, text: &str) -> Result<Vec<Definition>, Diagnostic> {
    elaborate::definitions(&parse::source(file, text)?.clauses)
}

/// How much `text` looks like this model's, even if it has mistakes.
pub fn recognise(text: &str) -> Evidence {
    let mut cursor = Cursor::new(&parse::LEXICON, FileId::MAIN, text);
    let is_word = |cursor: &Cursor| matches!(cursor.peek().kind, TokenKind::Word | TokenKind::Number);
    while parse::at_directive(&cursor) {
        while !(cursor.advance().is(";") || cursor.at_end()) {}
    }
    let named = cursor.advance().kind == TokenKind::Word;
    if cursor.at("(") {
        while is_word(&cursor) || ["(", ")", ",", "+", "'"].iter().any(|mark| cursor.at(mark)) {
            cursor.advance();
        }
    }
    if !(named && cursor.eat("=") && (is_word(&cursor) || cursor.at("("))) {
        Evidence::None
    } else if text.contains(';') || text.trim().lines().nth(1).is_none() {
        Evidence::Strong
    } else {
        // Many languages have lines of the form `x = 1`.
        Evidence::Weak
    }
}
