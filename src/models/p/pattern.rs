//! The pattern of a macro, such as `IF Y1 THEN Y2 FI` or `Y1 + Y2`, and how tightly it binds.

use super::syntax::{LAST_VARIABLE, MacroKind, Variable};
use super::tokens;
use crate::source::{Cursor, Diagnostic, Span};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Precedence {
    Any,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Power,
    Tightest,
}

impl Precedence {
    pub fn of_operator(text: &str) -> Option<Precedence> {
        let is = |word: &str| text.eq_ignore_ascii_case(word);
        Some(match text {
            _ if text == "|" || is("OR") => Precedence::Or,
            _ if text == "&" || is("AND") => Precedence::And,
            "=" | "=/" | "<" | "<=" | ">" | ">=" => Precedence::Comparison,
            "+" | "-" => Precedence::Sum,
            _ if text == "*" || text == "/" || is("DIV") || is("MOD") => Precedence::Product,
            "**" | "^" => Precedence::Power,
            _ => return None,
        })
    }

    fn tighter(self) -> Precedence {
        match self {
            Precedence::Any => Precedence::Or,
            Precedence::Or => Precedence::And,
            Precedence::And => Precedence::Not,
            Precedence::Not => Precedence::Comparison,
            Precedence::Comparison => Precedence::Sum,
            Precedence::Sum => Precedence::Product,
            Precedence::Product => Precedence::Power,
            Precedence::Power | Precedence::Tightest => Precedence::Tightest,
        }
    }

    /// The loosest that may stand on its right. Only powers group to the right.
    fn of_right_operand(self) -> Precedence {
        if self == Precedence::Power { self } else { self.tighter() }
    }
}

/// Where the first fixed token of a pattern comes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Statement,
    /// After the variable that starts a statement.
    AfterVariable,
    Operand,
    /// After an operand.
    Operator,
}

pub struct Pattern {
    pub items: Vec<Item>,
    /// The i of each Yi, in order.
    pub parameters: Vec<Variable>,
    pub position: Position,
    /// The first fixed token or hyphenated name, in upper case.
    pub name: String,
    pub precedence: Precedence,
}

pub struct Item {
    /// `None` for a parameter.
    pub fixed: Option<String>,
    /// Whether it was written with a space before it.
    pub spaced: bool,
}

const RESERVED: [&str; 13] =
    ["0", "SUC", "PRED", "WHILE", "END", "PROGRAM", "RESULT", "SENT", "EXPR", "COND", ",", ")", ";"];

impl Pattern {
    /// Reads up to the word `MACRO`.
    pub fn read(cursor: &mut Cursor, kind: MacroKind) -> Result<Pattern, Diagnostic> {
        let mut items = Vec::<Item>::new();
        let mut parameters = Vec::new();
        let mut name = None;
        let start = cursor.peek().span;
        check_ends(cursor.clone(), kind)?;
        while !cursor.at("MACRO") {
            let spaced = !items.is_empty() && !cursor.gap().is_empty();
            let fixed = match tokens::variable(cursor.peek()) {
                Some(_) => {
                    let index = index_of_variable(cursor, 'Y')?;
                    if parameters.contains(&index) {
                        let message = format!("the pattern has Y{index} twice");
                        return Err(Diagnostic::error(cursor.peek().span, message)
                            .hint("give each parameter a number of its own"));
                    }
                    parameters.push(index);
                    None
                }
                None => {
                    name =
                        name.or_else(|| Some((items.len(), tokens::whole_name(cursor), cursor.peek().span)));
                    Some(tokens::spelling(cursor.peek()).to_string())
                }
            };
            items.push(Item { fixed, spaced });
            cursor.advance();
        }
        let (leading, name) = check_name(name, kind, start)?;
        let position = match (kind, leading) {
            (MacroKind::Sent, 0) => Position::Statement,
            (MacroKind::Sent, _) => Position::AfterVariable,
            (_, 0) => Position::Operand,
            _ => Position::Operator,
        };
        let mut pattern = Pattern { items, parameters, position, name, precedence: Precedence::Tightest };
        pattern.precedence = pattern.own_precedence(kind);
        Ok(pattern)
    }

    /// That of the loosest operator outside parentheses, unless a name or a bracket leads the pattern.
    fn own_precedence(&self, kind: MacroKind) -> Precedence {
        let starts_with_operand = self.position == Position::Operator
            || self.name.starts_with(|c: char| c == '(' || c.is_ascii_digit());
        if kind == MacroKind::Sent || !starts_with_operand {
            return Precedence::Tightest;
        }
        let mut open = 0;
        let operators = self.items.iter().filter_map(|item| item.fixed.as_deref()).filter_map(|text| {
            open += i32::from(text == "(") - i32::from(text == ")");
            Precedence::of_operator(text).filter(|_| open == 0)
        });
        let is_infix = self.items.last().is_some_and(|last| last.fixed.is_none());
        operators.min().unwrap_or(match kind {
            MacroKind::Cond if is_infix || self.position == Position::Operator => Precedence::Comparison,
            _ if is_infix => Precedence::Product,
            _ => Precedence::Tightest,
        })
    }

    /// The loosest expression that may stand for the parameter at `index` of the items.
    pub fn binding(&self, index: usize, kind: MacroKind) -> Precedence {
        let operator = |index: usize| Precedence::of_operator(self.items.get(index)?.fixed.as_deref()?);
        let left = operator(index - 1).map(Precedence::of_right_operand);
        let right = match kind {
            _ if index + 1 < self.items.len() => operator(index + 1).map(Precedence::tighter),
            MacroKind::Sent => return Precedence::Any,
            _ if self.name == "NOT" => Some(Precedence::Not),
            MacroKind::Cond if self.precedence == Precedence::Tightest => Some(Precedence::Sum),
            _ => Some(self.precedence.of_right_operand()),
        };
        left.max(right).unwrap_or(Precedence::Any)
    }
}

/// Fails unless `MACRO` comes before anything that only a body can have.
fn check_ends(mut cursor: Cursor, kind: MacroKind) -> Result<(), Diagnostic> {
    let start = cursor.previous();
    while !cursor.at("MACRO") {
        if cursor.at_end() || [";", "RESULT", "PROGRAM"].iter().any(|word| cursor.at(word)) {
            return Err(Diagnostic::error(start, "this definition's pattern is not followed by `MACRO`")
                .hint(format!("write `{} pattern MACRO:`, with no `;` in the pattern", kind.keyword())));
        }
        cursor.advance();
    }
    Ok(())
}

/// How many parameters come before the first fixed token, and its name.
fn check_name(
    name: Option<(usize, String, Span)>,
    kind: MacroKind,
    start: Span,
) -> Result<(usize, String), Diagnostic> {
    match name {
        Some((_, name, span)) if RESERVED.contains(&&*name) || (name == "DO" && kind != MacroKind::Sent) => {
            Err(Diagnostic::error(span, format!("`{name}` belongs to the core, and cannot name a macro"))
                .hint("start the pattern with another word"))
        }
        Some((leading @ 0..=1, name, _)) => Ok((leading, name)),
        _ => Err(Diagnostic::error(start, "a pattern needs a word or a sign in its first or second place")
            .hint("for instance `DOUBLE(Y1)` or `Y1 # Y2`")),
    }
}

/// The i of the variable at the cursor, which must be written with `letter`.
pub fn index_of_variable(cursor: &Cursor, letter: char) -> Result<Variable, Diagnostic> {
    let token = cursor.peek();
    let Some((found, digits)) = tokens::variable(token) else {
        return Err(cursor
            .expected("a variable")
            .hint(format!("variables are {letter}0, {letter}1, and so on")));
    };
    if found != letter {
        let place = if letter == 'X' { "the program" } else { "a macro" };
        return Err(Diagnostic::error(token.span, format!("{place} cannot use the variable {}", token.text))
            .hint("the program's variables are X0, X1, …, and a macro's are Y0, Y1, …"));
    }
    digits.parse().ok().filter(|&index| index <= LAST_VARIABLE).ok_or_else(|| {
        Diagnostic::error(token.span, "this variable's number is too large")
            .hint(format!("the last is {LAST_VARIABLE}"))
    })
}

impl std::fmt::Display for Pattern {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut parameters = self.parameters.iter();
        for item in &self.items {
            f.write_str(if item.spaced { " " } else { "" })?;
            match &item.fixed {
                Some(text) => f.write_str(text)?,
                None => parameters.next().map_or(Ok(()), |index| write!(f, "Y{index}"))?,
            }
        }
        Ok(())
    }
}
