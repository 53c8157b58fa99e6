//! From a code to a program, in which variable n is called `Xn`.

use super::{Tag, items};
use crate::error::Error;
use crate::ir::{Declarations, Reg};
use crate::models::tree_while::syntax::{Body, Command, Dialect, Expr, Program, Spelling, Sugar};
use crate::models::{LoadOptions, Model};
use crate::source::{Diagnostic, Sources, Span, nesting};
use crate::targets::Request;
use crate::targets::tree_while::{Origin, write};
use crate::value::{Kind, Nat, Notation, Tree, TreeStyle, print_tree};
use rustc_hash::FxHashMap;

pub fn decode(text: &str, options: &LoadOptions) -> Result<String, Error> {
    let code = Notation::Tree.read(text, &options.presentation());
    let code = code.map_err(|bad| Error::bad_value("code", text, bad))?;
    let mut sources = Sources::default();
    sources.add("decoded", None, "".into());
    let request = Request::plain(options.model.unwrap_or(Model::While), &sources, options);
    let written = program(code.tree()).and_then(|program| write(program, Origin::Translated, &request));
    Ok(written.map_err(Error::placeless)?.text)
}

fn program(code: &Tree) -> Result<Program, Diagnostic> {
    let parts = items(code, 3).ok_or_else(|| misfit(code, "a program", "`[X, [command, …], Y]`"))?;
    let mut decoder = Decoder::default();
    let input = decoder.variable(&parts[0])?;
    let body = decoder.block(&parts[1], 0)?;
    let output = decoder.variable(&parts[2])?;
    let declarations = Declarations { inputs: vec![input], output, ..decoder.declarations };
    let read = Span::NONE;
    let write = Span::NONE;
    Ok(Program { dialect: Dialect::Paper, name: None, declarations, read, body, write, calls: Vec::new() })
}

fn misfit(code: &Tree, wanted: &str, forms: &str) -> Diagnostic {
    let found = match print_tree(code, TreeStyle::Atoms, 200) {
        Ok(text) => format!("`{text}`"),
        Err(_) => print_tree(&code.head(), TreeStyle::Atoms, 200)
            .map_or("a long list".into(), |head| format!("`[{head}, …]`")),
    };
    Diagnostic::error(Span::NONE, format!("{found} is not the code of {wanted}"))
        .hint(format!("the code of {wanted} is {forms}"))
}

fn descend(depth: usize) -> Result<usize, Diagnostic> {
    nesting::check(depth + 1, Span::NONE).map(|()| depth + 1)
}

#[derive(Default)]
struct Decoder {
    declarations: Declarations,
    variables: FxHashMap<Nat, Reg>,
}

impl Decoder {
    fn variable(&mut self, code: &Tree) -> Result<Reg, Diagnostic> {
        let number = code.as_numeral().ok_or_else(|| misfit(code, "a variable", "a number"))?;
        let declare = || self.declarations.declare(format!("X{number}"), Kind::Tree);
        Ok(*self.variables.entry(number.clone()).or_insert_with(declare))
    }

    fn block(&mut self, code: &Tree, depth: usize) -> Result<Body, Diagnostic> {
        let statements = code.items().map(|command| Ok(self.command(&command, depth)?.at(Span::NONE)));
        Ok(Body::of(statements.collect::<Result<_, Diagnostic>>()?))
    }

    fn command(&mut self, code: &Tree, depth: usize) -> Result<Command, Diagnostic> {
        const FORMS: &str =
            "`[@:=, X, e]`, `[@while, e, [command, …]]` or `[@if, e, [command, …], [command, …]]`";
        Ok(match Tag::read(code) {
            Some((Tag::Assign, parts)) => {
                Command::Assign(self.variable(&parts[0])?, self.expression(&parts[1], 0)?)
            }
            Some((Tag::While, parts)) => {
                Command::While(self.expression(&parts[0], 0)?, self.block(&parts[1], descend(depth)?)?)
            }
            Some((Tag::If, parts)) => Command::Sugar(Sugar::If {
                condition: self.expression(&parts[0], 0)?,
                then: self.block(&parts[1], descend(depth)?)?,
                otherwise: self.block(&parts[2], descend(depth)?)?,
            }),
            _ => return Err(misfit(code, "a command", FORMS)),
        })
    }

    fn expression(&mut self, code: &Tree, depth: usize) -> Result<Expr, Diagnostic> {
        const FORMS: &str = "`[@var, X]`, `[@quote, d]`, `[@hd, e]`, `[@tl, e]` or `[@cons, e, e]`";
        Ok(match Tag::read(code) {
            Some((Tag::Var, parts)) => Expr::Variable(self.variable(&parts[0])?),
            Some((Tag::Quote, parts)) => Expr::Constant(parts[0].clone(), Spelling::Plain),
            Some((Tag::Hd, parts)) => Expr::Head(Box::new(self.expression(&parts[0], descend(depth)?)?)),
            Some((Tag::Tl, parts)) => Expr::Tail(Box::new(self.expression(&parts[0], descend(depth)?)?)),
            Some((Tag::Cons, _)) => self.chain(code.clone(), descend(depth)?)?,
            _ => return Err(misfit(code, "an expression", FORMS)),
        })
    }

    /// A chain of `cons` may be of any length if it is a list or a constant.
    fn chain(&mut self, mut code: Tree, depth: usize) -> Result<Expr, Diagnostic> {
        let mut heads = Vec::new();
        while let Some((Tag::Cons, parts)) = Tag::read(&code) {
            heads.push(self.expression(&parts[0], depth)?);
            code = parts[1].clone();
        }
        let mut rest = self.expression(&code, depth)?;
        if rest == Expr::NIL {
            return Ok(Expr::list(heads, Spelling::Plain));
        }
        let mut depth = depth;
        for head in heads.into_iter().rev() {
            rest = match (head, rest) {
                (Expr::Constant(head, _), Expr::Constant(tail, _)) => {
                    Expr::Constant(Tree::cons(head, tail), Spelling::Plain)
                }
                (head, rest) => {
                    depth = descend(depth)?;
                    Expr::cons(head, rest)
                }
            };
        }
        Ok(rest)
    }
}
