//! The notation of Boolos, Burgess and Jeffrey, and the subscripts and superscripts of other books.
//!
//! Their `Pr` and `Mn` work on the last argument, where `R` and `M` work on the first:
//!
//! ```text
//! Pr[g, h](xs, y+1) = h(xs, y, Pr[g, h](xs, y))      R(g, h)(y+1, xs) = h(y, R(g, h)(y, xs), xs)
//! Mn[f](xs) = the least y with f(xs, y) = 0          M(f)(xs) = the least y with f(y, xs) = 0
//! ```
//!
//! So each becomes an `R` or an `M` with the arguments rotated. None of these names is reserved.

use super::elaborate::Checked;
use super::library::Builtin;
use super::term::{Form, Term, arguments};
use crate::source::{Diagnostic, Span};

/// What books call the projections.
const PROJECTIONS: [&str; 8] = ["id", "proj", "pi", "π", "P", "p", "I", "U"];

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// The combinators, and how each is written.
pub const COMBINATORS: [(&str, &str); 3] = [("Cn", "Cn[f, g1, …, gm]"), ("Pr", "Pr[g, h]"), ("Mn", "Mn[f]")];

/// The function with this name. The books' constants take one argument.
pub fn function(name: &str, span: Span) -> Option<Term> {
    let unary = |form| Some(Term::basic(form, 1, span));
    let library = |name| Builtin::named(name).map(|function| Term::library(function, span));
    match name {
        "s" => unary(Form::Successor),
        "z" => unary(Form::Constant(0u8.into())),
        "id" => unary(Form::Projection(0)),
        "sum" => library("add"),
        "prod" => library("mul"),
        "monus" => library("sub"),
        "sgn" => library("sg"),
        _ => {
            let value = name.strip_prefix("const_").or_else(|| name.strip_prefix("const"))?;
            unary(Form::Constant(value.parse().ok().filter(|_| !value.contains('_'))?))
        }
    }
}

/// `Pr[base, step]`.
pub fn recurse(mut base: Term, step: Term, span: Span) -> Checked<Term> {
    // The books have no function of no arguments, so `z` stands in for one.
    if matches!(base.form, Form::Constant(_)) && step.arity == Some(2) {
        base.arity = Some(0);
    }
    let others = base.arity.or(step.arity.map(|arity| arity.saturating_sub(2))).unwrap_or(0);
    if let Some(arity) = step.arity.filter(|&arity| arity != others + 2) {
        let message = format!("this function takes {}, not {}", arguments(arity), others + 2);
        return Err(Diagnostic::error(step.span, message)
            .related(base.span, format!("this one takes {others}"))
            .hint(
                "in `Pr[g, h]`, h takes the arguments of g, then the counter, and then the previous value",
            ));
    }
    let counter_and_value_first: Vec<usize> = (2..others + 2).chain([0, 1]).collect();
    let recursion = Term::recurse(base, step.reordered(&counter_and_value_first), span)?;
    Ok(recursion.reordered(&std::iter::once(others).chain(0..others).collect::<Vec<_>>()))
}

/// `Mn[tested]`.
pub fn minimise(tested: Term, span: Span) -> Checked<Term> {
    let searched_first: Vec<usize> = (1..tested.arity.unwrap_or(1)).chain([0]).collect();
    Term::minimise(tested.reordered(&searched_first), span)
}

/// A projection with its place below and its arity above, in either order: `id_2^3`, `P^{3}_{2}`, `π₂³`.
pub struct Scripted {
    pub place: usize,
    pub arity: usize,
    /// Of its text, in bytes.
    pub len: usize,
}

impl Scripted {
    /// The one that `text` starts with.
    pub fn at_start_of(text: &str) -> Option<Scripted> {
        let subscript = |text| script(text, '_', SUBSCRIPTS);
        let superscript = |text| script(text, '^', SUPERSCRIPTS);
        PROJECTIONS.iter().filter_map(|name| text.strip_prefix(name)).find_map(|scripts| {
            let (place, arity, rest) = match subscript(scripts) {
                Some((place, rest)) => superscript(rest).map(|(arity, rest)| (place, arity, rest))?,
                None => {
                    let (arity, rest) = superscript(scripts)?;
                    subscript(rest).map(|(place, rest)| (place, arity, rest))?
                }
            };
            let is_whole = !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_');
            is_whole.then_some(Scripted { place, arity, len: text.len() - rest.len() })
        })
    }
}

/// The number that `text` starts with, written after `mark` or else in `digits`, and what follows it.
fn script<'t>(text: &'t str, mark: char, digits: &str) -> Option<(usize, &'t str)> {
    let Some(marked) = text.strip_prefix(mark) else { return number(text, digits) };
    let Some(braced) = marked.strip_prefix('{') else { return number(marked, "0123456789") };
    let (value, rest) = number(braced, "0123456789")?;
    Some((value, rest.strip_prefix('}')?))
}

fn number<'t>(text: &'t str, digits: &str) -> Option<(usize, &'t str)> {
    let rest = text.trim_start_matches(|c| digits.contains(c));
    let values =
        text[..text.len() - rest.len()].chars().filter_map(|c| digits.chars().position(|digit| digit == c));
    Some((values.reduce(|value, digit| value.saturating_mul(10).saturating_add(digit))?, rest))
}
