//! The p front end.

use super::{Context, Interface, Loaded, Model};
use crate::ir::{Builder, Declarations, Expr, Reg, Test};
use crate::source::{Cursor, Diagnostic, FileId, Lexicon, TokenKind};
use crate::value::{Kind, Notation, Numeric};
use rustc_hash::FxHashMap;

static LEXICON: Lexicon = Lexicon {
    line_comments: &["--"],
    block_comments: &[],
    marks: &[":=", "=/", "/=", "!="],
    word_extras: &[],
    quotes: &[],
    escapes: false,
};

pub fn load(context: &mut Context) -> Result<Loaded, Diagnostic> {
    let text = context.sources.text(FileId::MAIN);
    let mut reader = Reader {
        cursor: Cursor::new(&LEXICON, FileId::MAIN, &text),
        builder: Builder::new(Declarations::default()),
        variables: FxHashMap::default(),
    };
    reader.cursor.expect("PROGRAM")?;
    reader.builder.declarations.inputs = vec![reader.argument()?];
    reader.statements()?;
    reader.cursor.expect("RESULT")?;
    reader.builder.declarations.output = reader.argument()?;
    reader.cursor.expect_end()?;
    let interface = Interface::uniform(Notation::Number(Numeric::Natural), 1);
    Ok(Loaded { model: Model::P, program: reader.builder.finish(), interface, facts: Vec::new() })
}

/// Whether `text` looks like this model's, even if it has mistakes.
pub fn recognise(text: &str) -> bool {
    let cursor = Cursor::new(&LEXICON, FileId::MAIN, text);
    cursor.at("PROGRAM") && cursor.peek_second().is("(")
}

struct Reader<'s> {
    cursor: Cursor<'s>,
    builder: Builder,
    variables: FxHashMap<String, Reg>,
}

impl Reader<'_> {
    fn variable(&mut self) -> Result<Reg, Diagnostic> {
        let name = self.cursor.expect_kind(TokenKind::Word, "a variable")?.text;
        Ok(*self.variables.entry(name.to_string()).or_insert_with(|| self.builder.declare(&*name, Kind::Nat)))
    }

    fn argument(&mut self) -> Result<Reg, Diagnostic> {
        self.cursor.expect("(")?;
        let variable = self.variable()?;
        self.cursor.expect(")").map(|_| variable)
    }

    fn statements(&mut self) -> Result<(), Diagnostic> {
        self.cursor.descend()?;
        while !self.cursor.at("END") && !self.cursor.at("RESULT") {
            let span = self.cursor.peek().span;
            if self.cursor.eat("WHILE") {
                let tested = self.variable()?;
                if !["/=", "!="].iter().any(|mark| self.cursor.eat(mark)) {
                    self.cursor.expect("=/")?;
                }
                self.cursor.expect("0")?;
                self.cursor.expect("DO")?;
                let header = self.builder.here();
                let [body, done] = self.builder.blocks();
                self.builder.step(span);
                self.builder.branch(Test::NonEmpty(tested), body, done);
                self.builder.start(body);
                self.statements()?;
                self.cursor.expect("END")?;
                self.builder.jump(header);
                self.builder.start(done);
            } else {
                let target = self.variable()?;
                self.cursor.expect(":=")?;
                self.builder.step(span);
                if self.cursor.eat("0") {
                    self.builder.clear(target);
                } else {
                    let operation = match self.cursor.eat("SUC") {
                        true => Expr::Successor,
                        false => self.cursor.expect("PRED").map(|_| Expr::Predecessor)?,
                    };
                    let source = self.argument()?;
                    self.builder.assign(target, operation(source.into()));
                }
            }
            if !self.cursor.eat(";") {
                break;
            }
        }
        self.cursor.ascend();
        Ok(())
    }
}
