//! From text to clauses.

use super::syntax::{
    Clause, Directive, Node, OPERATORS, Operator, POWER, Parameter, Pattern, Postfix, Shape, Source,
};
use super::textbook::Scripted;
use crate::source::{Cursor, Diagnostic, Errors, FileId, Lexicon, Span, TokenKind, nesting};
use rustc_hash::FxHashSet;

pub static LEXICON: Lexicon = Lexicon {
    line_comments: &["--", "#"],
    block_comments: &[],
    marks: &[":=", "**"],
    word_extras: &[],
    quotes: &[],
    escapes: false,
};

type Parsed<T> = Result<T, Diagnostic>;

pub fn source(file: FileId, text: &str) -> Parsed<Source> {
    let mut parser = Parser { cursor: Cursor::new(&LEXICON, file, text), text, names: FxHashSet::default() };
    let mut source = Source { clauses: Vec::new(), directives: Vec::new() };
    let mut errors = Errors::default();
    while source.clauses.is_empty() || !parser.cursor.at_end() {
        let start = parser.cursor.clone();
        let read = if at_directive(&start) {
            parser.directive().map(|directive| source.directives.push(directive))
        } else {
            parser.clause().map(|clause| source.clauses.push(clause))
        };
        if let Err(fault) = read {
            parser.cursor = next_clause(start, fault.span());
            errors.record(fault)?;
            if parser.cursor.at_end() {
                break;
            }
        }
    }
    errors.finish().map(|()| source)
}

/// Where to go on after an error at `fault`, in the clause that `cursor` is at the start of.
fn next_clause(mut cursor: Cursor, fault: Span) -> Cursor {
    while !cursor.at_end() {
        let follows_semicolon = cursor.advance().is(";");
        // One sign of a new clause is not enough: a `;` may be a slip for `,`, and a clause may take several lines.
        let is_new = (follows_semicolon && cursor.starts_line())
            || ((follows_semicolon || cursor.starts_line())
                && (at_directive(&cursor) || after_left_side(&cursor).is_some()));
        if is_new && cursor.peek().span.range().start >= fault.range().start {
            break;
        }
    }
    cursor
}

/// The cursor after `f =` or `f(x, n+1) =`, if that comes next.
pub fn after_left_side<'s>(cursor: &Cursor<'s>) -> Option<Cursor<'s>> {
    let mut ahead = cursor.clone();
    let is_named = ahead.advance().kind == TokenKind::Word;
    let mut depth = usize::from(ahead.eat("("));
    while depth > 0 {
        let token = ahead.advance();
        depth = depth + usize::from(token.is("(")) - usize::from(token.is(")"));
        let is_word = matches!(token.kind, TokenKind::Word | TokenKind::Number);
        // Only `S(n)` nests, so a long right side is given up on soon.
        if depth > 2 || !(is_word || ["(", ")", ",", "+", "'"].iter().any(|mark| token.is(mark))) {
            return None;
        }
    }
    (is_named && ahead.eat("=")).then_some(ahead)
}

/// Whether the cursor is at `import`, `print` or `check`, and not at a definition of that name.
pub fn at_directive(cursor: &Cursor) -> bool {
    ["import", "print", "check"].contains(&&*cursor.peek().text)
        && matches!(cursor.peek_second().kind, TokenKind::Word | TokenKind::Number)
}

struct Parser<'s> {
    cursor: Cursor<'s>,
    text: &'s str,
    /// The functions defined so far and the parameters of this clause. If `p_1` is one, `p_1^2` is a
    /// power and no projection.
    names: FxHashSet<String>,
}

impl Parser<'_> {
    fn directive(&mut self) -> Parsed<Directive> {
        let keyword = self.cursor.advance();
        let evaluates = !keyword.is("import");
        self.expression(0)?;
        while self.cursor.eat(if evaluates { "=" } else { "," }) {
            self.expression(0)?;
        }
        self.terminator()?;
        Ok(Directive { evaluates, span: keyword.span.to(self.cursor.previous()) })
    }

    fn clause(&mut self) -> Parsed<Clause> {
        let shapes = |fault: Diagnostic| fault.hint("a definition is `f = term;` or `f(x, y) = expression;`");
        let name = self.cursor.expect_kind(TokenKind::Word, "a definition").map_err(shapes)?;
        let parameters = self
            .cursor
            .at("(")
            .then(|| self.list(")", |parser| parameter(&mut parser.cursor)))
            .transpose()?;
        self.cursor.expect("=").map_err(shapes)?;
        self.names.insert(name.text.to_string());
        let mut locals: Vec<&str> =
            parameters.iter().flatten().filter_map(|parameter| parameter.pattern.variable()).collect();
        locals.retain(|&local| self.names.insert(local.into()));
        let body = self.expression(0)?;
        for local in locals {
            self.names.remove(local);
        }
        self.terminator()?;
        let span = name.span.to(self.cursor.previous());
        Ok(Clause { span, name: name.text.into(), name_span: name.span, parameters, body })
    }

    /// A `;`, or else the end of the line if a name starts the next.
    fn terminator(&mut self) -> Parsed<()> {
        let cursor = &mut self.cursor;
        let next = cursor.peek().clone();
        if cursor.eat(";") || cursor.at_end() || (next.kind == TokenKind::Word && cursor.gap().contains('\n'))
        {
            return Ok(());
        }
        let fault = cursor.expected("an operator or `;`");
        Err(if ["μ", "mu", "min"].iter().any(|word| cursor.previous_text().starts_with(word)) {
            fault.hint("the least y with f(y, x) = 0 is `M(f)(x)`")
        } else if next.is(")") || next.is("]") {
            fault.hint("no bracket is open here")
        } else if next.kind == TokenKind::Mark {
            fault.hint("the operators are `+ - * / % ^` on numbers and `∘` on functions; comparisons are functions, such as `lt(x, y)`")
        } else {
            fault.hint("a product is written with `*`, and a definition ends with `;` or with its line")
        })
    }

    /// The items between the bracket at the cursor and `close`.
    fn list<T>(&mut self, close: &str, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let open = self.cursor.advance().span;
        let mut items = Vec::new();
        while !self.cursor.eat(close) {
            if !items.is_empty() && !self.cursor.eat(",") {
                let fault = self.cursor.expected(&format!("`,` or `{close}`"));
                return Err(fault.related(open, "the list starts here"));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn expressions(&mut self, close: &str) -> Parsed<Vec<Node>> {
        self.list(close, |parser| parser.expression(0))
    }

    fn node(&self, shape: Shape, start: Span) -> Parsed<Node> {
        let depth = match &shape {
            Shape::Name(_) | Shape::Numeral(_) | Shape::Projection { .. } => 0,
            Shape::Apply(head, parts) | Shape::Combination(head, parts) => {
                1 + parts.iter().fold(head.depth, |depth, node| depth.max(node.depth))
            }
            Shape::Composition(outer, inner) => 1 + outer.depth.max(inner.depth),
            Shape::Tuple(functions) => functions.iter().map(|function| function.depth).max().unwrap_or(0),
            Shape::Infix(_, sides) => 1 + sides[0].depth.max(sides[1].depth),
            Shape::Parenthesised(inner) | Shape::Postfix(_, inner) => 1 + inner.depth,
        };
        nesting::check(depth, self.cursor.previous())?;
        Ok(Node { shape, span: start.to(self.cursor.previous()), depth })
    }

    /// An expression whose operators have a precedence above `floor`.
    fn expression(&mut self, floor: u8) -> Parsed<Node> {
        self.cursor.descend()?;
        let start = self.cursor.peek().span;
        let mut left = self.operand()?;
        while let Some(operator) = self.operator().filter(|next| next.precedence > floor) {
            self.cursor.advance();
            let groups_right = operator.precedence == POWER.precedence;
            let right = self.expression(operator.precedence - u8::from(groups_right))?;
            left = self.node(Shape::Infix(operator, Box::new([left, right])), start)?;
        }
        self.cursor.ascend();
        Ok(left)
    }

    fn operator(&self) -> Option<Operator> {
        let sign = match &*self.cursor.peek().text {
            "∸" => "-",
            "·" | "⋅" | "∙" => "*",
            "÷" => "/",
            "**" => "^",
            sign => sign,
        };
        OPERATORS.into_iter().find(|operator| operator.sign == sign)
    }

    fn operand(&mut self) -> Parsed<Node> {
        let start = self.cursor.peek().span;
        let mut operand = self.atom()?;
        loop {
            let shape = if self.cursor.at("(") {
                Shape::Apply(Box::new(operand), self.expressions(")")?)
            } else if self.cursor.at("[") && operand.name().is_some() {
                Shape::Combination(Box::new(operand), self.expressions("]")?)
            } else if self.cursor.eat("'") {
                Shape::Postfix(Postfix::Successor, Box::new(operand))
            } else if self.cursor.eat("!") {
                Shape::Postfix(Postfix::Factorial, Box::new(operand))
            } else if ["∘", "◦", "°"].iter().any(|ring| self.cursor.eat(ring)) {
                Shape::Composition(Box::new(operand), Box::new(self.inner_functions()?))
            } else {
                return Ok(operand);
            };
            operand = self.node(shape, start)?;
        }
    }

    /// What follows `∘`: one function, or several in brackets.
    fn inner_functions(&mut self) -> Parsed<Node> {
        const BRACKETS: [(&str, &str); 4] = [("(", ")"), ("[", "]"), ("<", ">"), ("⟨", "⟩")];
        let Some((_, close)) = BRACKETS.iter().find(|(open, _)| self.cursor.at(open)) else {
            return self.expression(u8::MAX);
        };
        if self.cursor.peek_second().is(close) {
            self.cursor.advance();
            return Err(self.cursor.expected("a function"));
        }
        let start = self.cursor.peek().span;
        let functions = self.expressions(close)?;
        self.node(Shape::Tuple(functions), start)
    }

    fn atom(&mut self) -> Parsed<Node> {
        let start = self.cursor.peek().span;
        let kind = self.cursor.peek().kind;
        let shape = match kind {
            TokenKind::Word => {
                self.projection().unwrap_or_else(|| Shape::Name(self.cursor.advance().text.into()))
            }
            TokenKind::Number => {
                Shape::Numeral(self.cursor.advance().text.parse().expect("a number token is all digits"))
            }
            _ if self.cursor.eat("(") => {
                let inner = self.expression(0)?;
                self.cursor.expect(")")?;
                Shape::Parenthesised(Box::new(inner))
            }
            _ => return Err(self.cursor.expected("a name or a number")),
        };
        self.node(shape, start)
    }

    /// Takes a projection with a subscript and a superscript, which is several tokens.
    fn projection(&mut self) -> Option<Shape> {
        let start = self.cursor.peek().span.range().start;
        let Scripted { place, arity, len } = Scripted::at_start_of(&self.text[start..])?;
        let spelling = &self.text[start..start + len];
        let may_be_power =
            spelling.rsplit_once('^').is_some_and(|(_, exponent)| exponent.parse::<usize>().is_ok());
        if may_be_power && self.names.contains(&*self.cursor.peek().text) {
            return None;
        }
        while self.cursor.peek().span.range().start < start + len {
            self.cursor.advance();
        }
        Some(Shape::Projection { place, arity, spelling: spelling.into() })
    }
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
