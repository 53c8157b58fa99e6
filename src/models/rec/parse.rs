//! From text to clauses.

use super::syntax::{Clause, Node, OPERATORS, Parameter, Pattern, Shape};
use crate::source::{Cursor, Diagnostic, FileId, Lexicon, Span, TokenKind, nesting};

pub static LEXICON: Lexicon = Lexicon {
    line_comments: &["--"],
    block_comments: &[],
    marks: &[":="],
    word_extras: &[],
    quotes: &[],
    escapes: false,
};

type Parsed<T> = Result<T, Diagnostic>;

/// At least one.
pub fn clauses(file: FileId, text: &str) -> Parsed<Vec<Clause>> {
    let cursor = &mut Cursor::new(&LEXICON, file, text);
    let mut clauses = vec![clause(cursor)?];
    while !cursor.at_end() {
        clauses.push(clause(cursor)?);
    }
    Ok(clauses)
}

fn clause(cursor: &mut Cursor) -> Parsed<Clause> {
    let shapes = |fault: Diagnostic| fault.hint("a definition is `f = term;` or `f(x, y) = expression;`");
    let name = cursor.expect_kind(TokenKind::Word, "a definition").map_err(shapes)?;
    let parameters = cursor.at("(").then(|| list(cursor, parameter)).transpose()?;
    cursor.expect("=").map_err(shapes)?;
    let body = expression(cursor, 0)?;
    if !cursor.at_end() {
        let is_search = ["μ", "mu", "min"].iter().any(|word| cursor.previous_text().starts_with(word))
            && !cursor.gap().contains('\n');
        let hint = if is_search {
            "the least y with f(y, x) = 0 is `M(f)(x)`"
        } else {
            "every definition ends with `;`"
        };
        cursor.expect(";").map_err(|fault| fault.hint(hint))?;
    }
    Ok(Clause { name: name.text.into(), name_span: name.span, parameters, body })
}

fn list<T>(cursor: &mut Cursor, item: impl Fn(&mut Cursor) -> Parsed<T>) -> Parsed<Vec<T>> {
    let open = cursor.expect("(")?;
    let mut items = Vec::new();
    while !cursor.eat(")") {
        if !items.is_empty() && !cursor.eat(",") {
            return Err(cursor.expected("`,` or `)`").related(open, "the list starts here"));
        }
        items.push(item(cursor)?);
    }
    Ok(items)
}

fn parameter(cursor: &mut Cursor) -> Parsed<Parameter> {
    let start = cursor.peek().span;
    let pattern = pattern(cursor).map_err(|fault| fault.hint("a parameter is a name, `0` or `n+1`"))?;
    Ok(Parameter { pattern, span: start.to(cursor.previous()) })
}

fn pattern(cursor: &mut Cursor) -> Parsed<Pattern> {
    if cursor.eat("0") {
        return Ok(Pattern::Zero);
    }
    let name = cursor.expect_kind(TokenKind::Word, "a parameter")?.text.into_owned();
    if name == "S" && cursor.eat("(") {
        let name = cursor.expect_kind(TokenKind::Word, "a variable")?.text.into_owned();
        cursor.expect(")").map(|_| Pattern::Successor(name))
    } else if cursor.eat("+") {
        cursor.expect("1").map(|_| Pattern::Successor(name))
    } else if cursor.eat("'") {
        Ok(Pattern::Successor(name))
    } else {
        Ok(Pattern::Variable(name))
    }
}

fn node(shape: Shape, start: Span, cursor: &Cursor) -> Parsed<Node> {
    let depth = match &shape {
        Shape::Name(_) | Shape::Numeral(_) => 0,
        Shape::Apply(function, arguments) => {
            1 + arguments.iter().fold(function.depth, |depth, node| depth.max(node.depth))
        }
        Shape::Infix(_, sides) => 1 + sides[0].depth.max(sides[1].depth),
        Shape::Parenthesised(inner) => 1 + inner.depth,
    };
    nesting::check(depth, cursor.previous())?;
    Ok(Node { shape, span: start.to(cursor.previous()), depth })
}

/// An expression whose operators have a precedence above `floor`.
fn expression(cursor: &mut Cursor, floor: u8) -> Parsed<Node> {
    cursor.descend()?;
    let start = cursor.peek().span;
    let mut left = atom(cursor)?;
    while cursor.at("(") {
        let arguments = list(cursor, |cursor| expression(cursor, 0))?;
        left = node(Shape::Apply(Box::new(left), arguments), start, cursor)?;
    }
    while let Some(operator) =
        OPERATORS.into_iter().find(|next| next.precedence > floor && cursor.at(next.sign))
    {
        cursor.advance();
        let right = expression(cursor, operator.precedence)?;
        left = node(Shape::Infix(operator, Box::new([left, right])), start, cursor)?;
    }
    cursor.ascend();
    Ok(left)
}

fn atom(cursor: &mut Cursor) -> Parsed<Node> {
    let start = cursor.peek().span;
    let kind = cursor.peek().kind;
    let shape = match kind {
        TokenKind::Word => Shape::Name(cursor.advance().text.into()),
        TokenKind::Number => {
            Shape::Numeral(cursor.advance().text.parse().expect("a number token is all digits"))
        }
        _ if cursor.eat("(") => {
            let inner = expression(cursor, 0)?;
            cursor.expect(")")?;
            Shape::Parenthesised(Box::new(inner))
        }
        _ => return Err(cursor.expected("a name or a number")),
    };
    node(shape, start, cursor)
}
