//! Reads expressions. The parser keeps its own stack, because a constant may be of any depth and
//! cannot be told from another bracketed expression until it is over.

use super::reader::{Operators, Reader};
use super::syntax::{Dialect, Expr, Spelling};
use crate::source::{Diagnostic, Span, TokenKind, nesting};
use crate::value::{Nat, Tree, atom_number};

type Binary = fn(Expr, Expr) -> Expr;

/// An expression, and how deeply its operators nest.
struct Nested(Expr, usize);

/// What waits for the operand being read.
enum Open {
    Unary(fn(Box<Expr>) -> Expr),
    Left(Binary),
    Right(Binary, Nested),
    Parenthesis(Span),
    Angle(Span),
    PairTail(Span, Tree),
    List { start: Span, items: Vec<Expr>, depth: usize },
}

enum Progress {
    Waiting(Open),
    Complete(Nested),
}

use Progress::{Complete, Waiting};

impl Reader<'_> {
    pub fn expression(&mut self) -> Result<Expr, Diagnostic> {
        let start = self.here();
        let expr = self.any_expression()?;
        if let Operators::One(model) = self.operators
            && expr.operators() > 1
        {
            let message =
                format!("{model} allows one operator an expression, and this has {}", expr.operators());
            return Err(Diagnostic::error(self.since(start), message)
                .hint("assign the inner parts to variables first"));
        }
        Ok(expr)
    }

    fn any_expression(&mut self) -> Result<Expr, Diagnostic> {
        let start = self.here();
        let mut open = Vec::new();
        let mut progress = self.begin_operand()?;
        loop {
            progress = match progress {
                Waiting(construct) => {
                    open.push(construct);
                    self.begin_operand()?
                }
                Complete(Nested(_, depth)) if let Err(excess) = nesting::check(depth, start) => {
                    return Err(excess);
                }
                // HWhile's `=` groups to the right, and only `hd` and `tl` bind tighter.
                Complete(left)
                    if self.dialect == Dialect::HWhile
                        && !matches!(open.last(), Some(Open::Unary(_)))
                        && self.eat("=") =>
                {
                    Waiting(Open::Right(Expr::equal, left))
                }
                Complete(operand) => match open.pop() {
                    Some(construct) => self.supply(construct, operand)?,
                    None => return Ok(operand.0),
                },
            };
        }
    }

    fn begin_operand(&mut self) -> Result<Progress, Diagnostic> {
        let start = self.here();
        let construct = if self.eat("hd") {
            Open::Unary(Expr::Head)
        } else if self.eat("tl") {
            Open::Unary(Expr::Tail)
        } else if self.eat("cons") {
            Open::Left(Expr::cons)
        } else if self.eat("=?") {
            Open::Left(Expr::equal)
        } else if self.eat("(") {
            Open::Parenthesis(start)
        } else if self.dialect == Dialect::HWhile && self.eat("<") {
            if self.at_name() && self.cursor.peek_second().is(">") {
                return Err(Diagnostic::error(self.here(), "a macro cannot be called inside an expression")
                    .hint("call it on its own first: `X := <name> e`"));
            }
            Open::Angle(start)
        } else if !self.eat("[") {
            return Ok(Complete(Nested(self.leaf()?, 0)));
        } else if self.eat("]") {
            return Ok(Complete(Nested(Expr::Constant(Tree::NIL, Spelling::Word("[]")), 0)));
        } else {
            Open::List { start, items: Vec::new(), depth: 0 }
        };
        Ok(Waiting(construct))
    }

    /// Hands a complete operand to the construct that waits for it.
    fn supply(&mut self, construct: Open, operand: Nested) -> Result<Progress, Diagnostic> {
        let Nested(expr, depth) = operand;
        Ok(match construct {
            Open::Unary(apply) => Complete(Nested(apply(Box::new(expr)), depth + 1)),
            Open::Left(apply) => Waiting(Open::Right(apply, Nested(expr, depth))),
            Open::Right(apply, left) => Complete(Nested(apply(left.0, expr), left.1.max(depth) + 1)),
            Open::Parenthesis(_) if self.eat(")") => Complete(Nested(expr, depth)),
            Open::Parenthesis(_) if !self.at(".") => return Err(self.expected("`)`")),
            Open::Parenthesis(_) if self.dialect == Dialect::HWhile => {
                return Err(self.expected("`)`").hint("HWhile writes a pair as `<a.b>`"));
            }
            Open::Parenthesis(start) | Open::Angle(start) => {
                let head = self.half_of_pair(&expr, start)?;
                self.expect(".")?;
                Waiting(Open::PairTail(start, head))
            }
            Open::PairTail(start, head) => {
                let pair = Tree::cons(head, self.half_of_pair(&expr, start)?);
                self.expect(self.dialect.pair_brackets().1)?;
                Complete(Nested(Expr::Constant(pair, Spelling::Written(self.since(start))), 0))
            }
            Open::List { start, mut items, depth: deepest } => {
                items.push(expr);
                let depth = deepest.max(depth);
                if self.eat(",") {
                    return Ok(Waiting(Open::List { start, items, depth }));
                } else if !self.eat("]") {
                    return Err(self.expected("`,` or `]`"));
                }
                let list = Expr::list(items, Spelling::Written(self.since(start)));
                let depth = if list.as_constant().is_some() { 0 } else { depth + 1 };
                Complete(Nested(list, depth))
            }
        })
    }

    fn half_of_pair(&self, half: &Expr, start: Span) -> Result<Tree, Diagnostic> {
        half.as_constant().cloned().ok_or_else(|| {
            Diagnostic::error(self.since(start), "a dotted pair holds only constants")
                .hint("build other pairs with `cons e f`")
        })
    }

    fn leaf(&mut self) -> Result<Expr, Diagnostic> {
        if self.at_name() {
            let variable = self.variable()?;
            if self.at(":=") {
                let message = "expected an expression, found the start of the next assignment";
                return Err(Diagnostic::error(self.cursor.previous(), message)
                    .hint("the statement before it lacks an operand"));
            }
            return Ok(Expr::Variable(variable));
        }
        if self.cursor.peek().kind == TokenKind::Number {
            return Ok(self.numeral());
        }
        if let Some(number) = atom_number(&self.cursor.peek().text) {
            return Ok(Expr::Constant(Tree::numeral(number), Spelling::Written(self.cursor.advance().span)));
        }
        match ["nil", "true", "false"].into_iter().find(|word| self.eat(word)) {
            Some(word) => Ok(Expr::Constant(Tree::boolean(word == "true"), Spelling::Word(word))),
            None if self.at("@") => Err(self.expected("an expression").hint(match self.dialect {
                Dialect::Paper => "atoms belong to HWhile; write the atom's number",
                Dialect::HWhile => {
                    "the atoms are @:=, @while, @if, @var, @quote, @hd, @tl, @cons and their @do forms"
                }
            })),
            None => Err(self.expected("an expression")),
        }
    }

    /// In HWhile a leading zero is a numeral by itself, so `cons 01` is `cons 0 1`.
    fn numeral(&mut self) -> Expr {
        let digits = &self.cursor.peek().text[self.zeros_read..];
        let number = if self.dialect == Dialect::HWhile && digits.len() > 1 && digits.starts_with('0') {
            self.zeros_read += 1;
            Nat::ZERO
        } else {
            let number = Nat::from_str_radix(digits, 10).expect("a number token is decimal digits");
            self.zeros_read = 0;
            self.cursor.advance();
            number
        };
        let spelling = if number.is_zero() { Spelling::Word("0") } else { Spelling::Plain };
        Expr::Constant(Tree::numeral(number), spelling)
    }
}
