//! Reads one macro.

use super::parser::{number, numbered, place};
use super::syntax::{Macro, OPERATORS, Place, Relation, Term};
use crate::ir::Arithmetic;
use crate::source::{Cursor, Diagnostic, TokenKind};
use crate::value::Nat;

pub fn starts_macro(cursor: &Cursor) -> bool {
    subscript(cursor).is_some() || ["RETURN", "IF", "SWITCH", "MEM"].iter().any(|keyword| cursor.at(keyword))
}

pub fn parse_macro(cursor: &mut Cursor) -> Result<Macro, Diagnostic> {
    let parsed = if cursor.eat("RETURN") {
        Macro::Return(if cursor.at(";") { Term::Content(Place::FIRST) } else { term(cursor)? })
    } else if cursor.eat("IF") {
        let left = term(cursor)?;
        let relation = relation(cursor)?;
        let right = term(cursor)?;
        cursor.expect("GOTO")?;
        Macro::If { relation, left, right, target: place(cursor)? }
    } else if cursor.eat("SWITCH") {
        let on = term(cursor)?;
        cursor.expect("GOTO")?;
        let mut targets = Vec::new();
        while !cursor.eat("ELSE") {
            if cursor.at(";") {
                return Err(cursor
                    .expected("`ELSE`")
                    .hint("say where all larger numbers go: `ELSE :label;`"));
            }
            targets.push(place(cursor)?);
        }
        Macro::Switch { on, targets, otherwise: place(cursor)? }
    } else if cursor.eat("MEM") {
        let index = index(cursor)?;
        cursor.expect("=")?;
        Macro::Store { index, value: term(cursor)? }
    } else {
        assignment(cursor)?
    };
    if cursor.eat(";") {
        Ok(parsed)
    } else {
        Err(cursor.expected("`;`").hint("a macro has one operator at most, and ends with `;`"))
    }
}

fn assignment(cursor: &mut Cursor) -> Result<Macro, Diagnostic> {
    let target = content(cursor)?;
    let own = Term::Content(target.clone());
    if let Some(operation) = operator(cursor) {
        return Ok(match operation {
            Arithmetic::Add if cursor.eat("+") => Macro::Increment(target),
            Arithmetic::Subtract if cursor.eat("-") => {
                Macro::Compute(target, operation, own, Term::Number(Nat::ONE))
            }
            _ => {
                cursor.expect("=")?;
                Macro::Compute(target, operation, own, term(cursor)?)
            }
        });
    }
    cursor.expect("=")?;
    if cursor.eat("MEM") {
        return Ok(Macro::Load(target, index(cursor)?));
    }
    if cursor.eat("!") {
        cursor.expect("(")?;
        let left = term(cursor)?;
        let relation = relation(cursor)?;
        let right = term(cursor)?;
        cursor.expect(")")?;
        return Ok(Macro::Relate(target, relation.negated(), left, right));
    }
    let left = term(cursor)?;
    if let Ok(relation) = relation(cursor) {
        return Ok(Macro::Relate(target, relation, left, term(cursor)?));
    }
    Ok(match operator(cursor) {
        Some(operation) => Macro::Compute(target, operation, left, term(cursor)?),
        None => Macro::Assign(target, left),
    })
}

fn operator(cursor: &mut Cursor) -> Option<Arithmetic> {
    OPERATORS.into_iter().find(|(mark, _)| cursor.eat(mark)).map(|(_, operation)| operation)
}

fn relation(cursor: &mut Cursor) -> Result<Relation, Diagnostic> {
    let mut second = cursor.clone();
    let mut spelling = second.advance().text.into_owned();
    if second.eat("=") {
        spelling.push('=');
    }
    let relation = match spelling.as_str() {
        "==" => Relation::Equal,
        "!=" | "/=" => Relation::Unequal,
        "<" => Relation::Less,
        "<=" => Relation::AtMost,
        ">" => Relation::Greater,
        ">=" => Relation::AtLeast,
        _ => return Err(cursor.expected("one of `== != < <= > >=`")),
    };
    *cursor = second;
    Ok(relation)
}

fn index(cursor: &mut Cursor) -> Result<Term, Diagnostic> {
    cursor.expect("[")?;
    let index = term(cursor)?;
    cursor.expect("]")?;
    Ok(index)
}

fn term(cursor: &mut Cursor) -> Result<Term, Diagnostic> {
    if cursor.at("+") && cursor.peek_second().kind == TokenKind::Number {
        cursor.advance();
    }
    if cursor.peek().kind == TokenKind::Number {
        literal(cursor).map(Term::Number)
    } else if cursor.eat("&") {
        content(cursor).map(Term::Address)
    } else {
        content(cursor).map(Term::Content)
    }
}

/// Decimal, or as in C, octal after `0` and hexadecimal after `0x`.
fn literal(cursor: &mut Cursor) -> Result<Nat, Diagnostic> {
    let first = cursor.advance();
    let is_hexadecimal =
        first.text == "0" && cursor.gap().is_empty() && cursor.peek().text.starts_with(['x', 'X']);
    let (digits, radix, name) = match &*first.text {
        _ if is_hexadecimal => (cursor.advance().text[1..].to_string(), 16, "hexadecimal"),
        digits if digits.starts_with('0') => (digits.to_string(), 8, "octal"),
        digits => return Ok(number(digits)),
    };
    Nat::from_str_radix(&digits, radix).map_err(|_| {
        Diagnostic::error(first.span.to(cursor.previous()), format!("this is no {name} number"))
            .hint("a number that starts with `0` is octal, and one that starts with `0x` is hexadecimal")
    })
}

/// `Z_12`, `Z₁₂`, `Z_.cell` or `Z_:label`.
fn content(cursor: &mut Cursor) -> Result<Place, Diagnostic> {
    let Some(digits) = subscript(cursor).map(String::from) else {
        return Err(cursor.expected("an operand").hint("write a number, `Z_12`, `Z_.cell` or `Z_:label`"));
    };
    let span = cursor.advance().span;
    if digits.is_empty() { place(cursor) } else { numbered(&digits, span) }
}

/// The digits after `Z` or `Z_`, if the current word is that and no more.
fn subscript<'c>(cursor: &'c Cursor) -> Option<&'c str> {
    let rest = cursor.peek().text.strip_prefix(['Z', 'z'])?;
    let digits = rest.strip_prefix('_').unwrap_or(rest);
    digits.bytes().all(|byte| byte.is_ascii_digit()).then_some(digits)
}
