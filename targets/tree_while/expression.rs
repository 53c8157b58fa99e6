//! Writes variables, constants and expressions.

use super::{Origin, names};
use crate::ir::{Declarations, Reg};
use crate::models::check_size;
use crate::models::tree_while::syntax::{Dialect, Expr, Spelling};
use crate::source::{Cursor, Diagnostic, FileId, Span, TokenKind};
use crate::targets::Request;
use crate::value::{Nat, Tree};
use std::cell::Cell;
use std::sync::Arc;

pub struct Expressions {
    dialect: Dialect,
    names: Vec<String>,
    /// The source, if it is in the same dialect, so that its constants can keep their spelling.
    source: Option<Arc<str>>,
    /// The pairs of constants written so far. A constant that shares subtrees can be vast as text.
    pairs: Cell<usize>,
    max_pairs: usize,
}

/// What is left to write of a constant.
enum Piece {
    Text(&'static str),
    Item(Tree),
    /// One side of a dotted pair, where HWhile allows no list.
    Half(Tree),
}

impl Expressions {
    pub fn new(
        declarations: &Declarations,
        dialect: Dialect,
        origin: Origin,
        request: &Request,
    ) -> Expressions {
        Expressions {
            dialect,
            names: names::variables(declarations, dialect),
            source: (origin == Origin::Source(dialect)).then(|| request.sources.text(FileId::MAIN)),
            pairs: Cell::new(0),
            max_pairs: request.max_program_size,
        }
    }

    /// Fails if some constant was too large to write whole.
    pub fn finish(self) -> Result<(), Diagnostic> {
        check_size(self.pairs.get(), self.max_pairs, Span::NONE)
    }

    pub fn name(&self, variable: Reg) -> &str {
        &self.names[variable.index()]
    }

    pub fn assignment(&self, target: Reg, value: &Expr) -> String {
        format!("{} := {}", self.name(target), self.text(value))
    }

    pub fn text(&self, expr: &Expr) -> String {
        let mut text = String::new();
        self.write(expr, &mut text);
        text
    }

    fn write(&self, expr: &Expr, text: &mut String) {
        let (before, between, after) = match expr {
            Expr::Variable(variable) => return text.push_str(self.name(*variable)),
            Expr::Constant(tree, spelling) => return self.constant(tree, *spelling, text),
            Expr::Head(_) => ("hd ", "", ""),
            Expr::Tail(_) => ("tl ", "", ""),
            Expr::Cons(_) => ("cons ", " ", ""),
            Expr::Equal(_) if self.dialect == Dialect::HWhile => ("", " = ", ""),
            Expr::Equal(_) => ("=? ", " ", ""),
            Expr::List(_) => ("[", ", ", "]"),
        };
        for (index, operand) in expr.operands().iter().enumerate() {
            text.push_str(if index == 0 { before } else { between });
            let is_bare = matches!(expr, Expr::List(_))
                || matches!(operand, Expr::Variable(_) | Expr::Constant(..) | Expr::List(_));
            text.extend((!is_bare).then_some('('));
            self.write(operand, text);
            text.extend((!is_bare).then_some(')'));
        }
        text.push_str(after);
    }

    fn constant(&self, tree: &Tree, spelling: Spelling, text: &mut String) {
        match (spelling, &self.source) {
            (Spelling::Word(word), _) => text.push_str(word),
            (Spelling::Written(span), Some(source)) => self.respace(&source[span.range()], text),
            _ if tree.is_nil() => text.push_str("nil"),
            _ => self.tree(tree, text),
        }
    }

    fn respace(&self, written: &str, text: &mut String) {
        let mut cursor = Cursor::new(self.dialect.lexicon(), FileId::MAIN, written);
        while !cursor.at_end() {
            let token = cursor.advance();
            match token.kind {
                TokenKind::Word => text.push_str(&token.text.to_lowercase()),
                _ if token.is(",") => text.push_str(", "),
                _ => text.push_str(&token.text),
            }
        }
    }

    /// Writes a tree as a list, unless it ends in a numeral that would be a long run of zeros.
    fn tree(&self, tree: &Tree, text: &mut String) {
        let (open, close) = self.dialect.pair_brackets();
        let mut pending = vec![Piece::Item(tree.clone())];
        while let Some(piece) = pending.pop().filter(|_| self.pairs.get() <= self.max_pairs) {
            let (tree, may_be_list) = match piece {
                Piece::Text(mark) => {
                    text.push_str(mark);
                    continue;
                }
                Piece::Item(tree) => (tree, true),
                Piece::Half(tree) => (tree, self.dialect == Dialect::Paper),
            };
            let (heads, end) = spine(&tree);
            self.pairs.set(self.pairs.get() + heads.len());
            if heads.is_empty() {
                text.push_str(&end.to_string());
            } else if may_be_list && *end <= Nat::from(2u8) {
                let items: Vec<Tree> = tree.items().collect();
                pending.push(Piece::Text("]"));
                for (index, item) in items.into_iter().enumerate().rev() {
                    pending.extend([Piece::Item(item), Piece::Text(if index == 0 { "[" } else { ", " })]);
                }
            } else {
                pending.extend(heads.iter().map(|_| Piece::Text(close)));
                pending.push(Piece::Half(Tree::numeral(end.clone())));
                for &head in heads.iter().rev() {
                    pending.extend([Piece::Text("."), Piece::Half(head.clone()), Piece::Text(open)]);
                }
            }
        }
    }
}

/// The heads along the right spine of a tree, down to the numeral in which every tree ends.
fn spine(mut tree: &Tree) -> (Vec<&Tree>, &Nat) {
    let mut heads = Vec::new();
    while let Some((head, tail)) = tree.as_pair() {
        heads.push(head);
        tree = tail;
    }
    (heads, tree.as_numeral().expect("what is no pair is a numeral"))
}
