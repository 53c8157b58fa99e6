//! From clauses to definitions: resolves names, and reads the combinators.

use super::library::Builtin;
use super::syntax::{Clause, Node, Shape};
use super::term::{Definition, Form, Term};
use super::{equations, library, textbook};
use crate::source::{Diagnostic, Span, nearest};
use rustc_hash::{FxHashMap, FxHashSet};

pub type Checked<T> = Result<T, Diagnostic>;

/// The most arguments that a function may take.
const MAX_ARITY: usize = 10_000;

const COMBINATORS: [(&str, &str); 6] =
    [("Z", "Z(n)"), ("S", "S"), ("U", "U(n,i)"), ("C", "C(f, g1, …, gm)"), ("R", "R(g, h)"), ("M", "M(f)")];

/// The functions that a clause may name.
pub struct Scope<'c> {
    clauses: &'c [Clause],
    definitions: Vec<Definition>,
    names: FxHashMap<&'c str, Meaning>,
    /// Every name that the file defines, above or below. None of them has its meaning in the textbooks.
    own: FxHashSet<&'c str>,
    /// The name being defined.
    pub current: &'c str,
}

#[derive(Clone, Copy)]
enum Meaning {
    Defined(usize),
    Library(Builtin),
}

pub fn definitions(clauses: &[Clause]) -> Checked<Vec<Definition>> {
    let own = clauses.iter().map(|clause| &*clause.name).collect();
    let mut scope = Scope { clauses, own, definitions: Vec::new(), names: FxHashMap::default(), current: "" };
    let mut groups = clauses.chunk_by(|clause, next| clause.name == next.name).peekable();
    while let Some(group) = groups.next() {
        let definition = scope.define(group)?;
        let meaning = match Builtin::copied_by(&definition).filter(|_| groups.peek().is_some()) {
            Some(function) => Meaning::Library(function),
            None => {
                scope.definitions.push(definition);
                Meaning::Defined(scope.definitions.len() - 1)
            }
        };
        scope.names.insert(&group[0].name, meaning);
    }
    Ok(scope.definitions)
}

pub fn defined_twice(clause: &Clause, first: &Clause) -> Diagnostic {
    Diagnostic::error(clause.name_span, format!("`{}` is defined twice", clause.name))
        .related(first.name_span, "it is first defined here")
        .hint("a function has one definition, or recurs on one argument: an equation for `0` next to one for `n+1`")
}

impl<'c> Scope<'c> {
    fn define(&mut self, group: &'c [Clause]) -> Checked<Definition> {
        let Clause { name, name_span, parameters, body, .. } = &group[0];
        if combinator(name).is_some() {
            return Err(Diagnostic::error(
                *name_span,
                format!("`{name}` is a combinator, and cannot be defined"),
            )
            .hint("choose another name"));
        }
        if let Some(first) = self.names.contains_key(&**name).then(|| self.clause_named(name)).flatten() {
            return Err(defined_twice(&group[0], first));
        }
        self.current = name;
        let (term, parameters) = match (parameters, group) {
            (None, [_]) => (self.term(body)?, Vec::new()),
            (None, _) => return Err(defined_twice(&group[1], &group[0])),
            (Some(_), _) => equations::term(self, group)?,
        };
        let arity = term.arity.unwrap_or(parameters.len());
        if arity > MAX_ARITY {
            return Err(too_many_arguments(*name_span));
        }
        Ok(Definition { name: name.clone(), arity, parameters, term })
    }

    fn clause_named(&self, name: &str) -> Option<&'c Clause> {
        self.clauses.iter().find(|clause| clause.name == name)
    }

    pub fn term(&self, node: &Node) -> Checked<Term> {
        match &node.shape {
            Shape::Name(name) => self.named(name, node.span),
            Shape::Numeral(number) => Ok(Term::basic(Form::Constant(number.clone()), None, node.span)),
            Shape::Parenthesised(inner) => self.term(inner),
            Shape::Projection { arity, .. } if *arity > MAX_ARITY + 1 => Err(too_many_arguments(node.span)),
            Shape::Projection { place, arity, .. } => projection(*place, *arity, node.span)
                .map_err(|fault| fault.hint("`id_i^n` is the i-th of n arguments, counted from 1")),
            Shape::Composition(outer, inner) => {
                let inner = match &inner.shape {
                    Shape::Tuple(functions) => functions,
                    _ => std::slice::from_ref(&**inner),
                };
                self.composition(outer, inner, node.span)
            }
            Shape::Apply(head, parts) | Shape::Combination(head, parts)
                if let Some(name) = head.name().filter(|&name| self.takes_terms(name)) =>
            {
                self.combination(name, parts, node.span)
            }
            Shape::Combination(head, _) => Err(Diagnostic::error(head.span, "this is not a combinator")
                .hint("square brackets follow `Cn`, `Pr` and `Mn`, unless the file defines those names")),
            // Tools differ in whether `id` takes the index or the arity first, but the index is never the
            // larger.
            Shape::Apply(head, numbers)
                if let (Some("id"), [first, second]) = (head.name(), &numbers[..])
                    && !self.own.contains("id") =>
            {
                let numbers = [count(first)?, count(second)?];
                projection(numbers[0].min(numbers[1]), numbers[0].max(numbers[1]), node.span)
                    .map_err(|fault| fault.hint("arguments are counted from 1"))
            }
            Shape::Apply(head, _) if matches!(head.name(), Some("P" | "p" | "I" | "π" | "proj")) => {
                Err(Diagnostic::error(node.span, "expected a function, but this is a value")
                    .hint("the i-th of n arguments is `U(n,i)`"))
            }
            Shape::Apply(..) | Shape::Infix(..) | Shape::Postfix(..) | Shape::Tuple(_) => {
                Err(Diagnostic::error(node.span, "expected a function, but this is a value")
                    .hint("compose functions with `C(f, g)`, or write an equation such as `h(x) = f(g(x));`"))
            }
        }
    }

    fn combination(&self, name: &str, parts: &[Node], span: Span) -> Checked<Term> {
        match (name, parts) {
            ("Z", [arity]) => Ok(Term::basic(Form::Constant(0u8.into()), count(arity)?, span)),
            ("U", [arity, place]) => {
                let arity = count(arity)?;
                let picked = projection(count(place)?, arity, place.span)
                    .map_err(|fault| fault.hint("`U(n,i)` is the i-th of n arguments, counted from 1"))?;
                Ok(Term { span, ..picked })
            }
            ("C" | "Cn", [outer, inner @ ..]) if !inner.is_empty() => self.composition(outer, inner, span),
            ("R", [base, step]) => Term::recurse(self.term(base)?, self.term(step)?, span),
            ("M", [tested]) => Term::minimise(self.term(tested)?, span),
            ("Pr", [base, step]) => textbook::recurse(self.term(base)?, self.term(step)?, span),
            ("Mn", [tested]) => textbook::minimise(self.term(tested)?, span),
            _ => Err(misused(name, span)),
        }
    }

    fn composition(&self, outer: &Node, inner: &[Node], span: Span) -> Checked<Term> {
        let outer = self.term(outer)?;
        Term::compose(outer, inner.iter().map(|node| self.term(node)).collect::<Checked<_>>()?, span)
    }

    fn named(&self, name: &str, span: Span) -> Checked<Term> {
        if name == "S" {
            return Ok(Term::basic(Form::Successor, 1, span));
        }
        if name == self.current {
            return Err(Diagnostic::error(span, format!("`{name}` is used in its own definition")).hint(
                format!(
                    "only an equation `{name}(n+1, x) = …` may use `{name}(n, x)`; anything else needs R or M"
                ),
            ));
        }
        match self.names.get(name).copied().or_else(|| Builtin::named(name).map(Meaning::Library)) {
            Some(Meaning::Library(function)) => Ok(Term::library(function, span)),
            Some(Meaning::Defined(place)) => {
                let Definition { arity, term, .. } = &self.definitions[place];
                Ok(Term { form: Form::Defined(place), arity: Some(*arity), searches: term.searches, span })
            }
            None if self.takes_terms(name) => Err(misused(name, span)),
            None => textbook::function(name, span)
                .filter(|_| !self.own.contains(name))
                .ok_or_else(|| self.unknown(name, span, &[])),
        }
    }

    /// Whether `name` is a combinator that is applied to functions or counts, and not to values.
    pub fn takes_terms(&self, name: &str) -> bool {
        let is_textbook = textbook::COMBINATORS.iter().any(|combinator| combinator.0 == name);
        (name != "S" && combinator(name).is_some()) || (is_textbook && !self.own.contains(name))
    }

    /// Whether `name` is a function or a combinator, the textbooks' aside.
    pub fn knows(&self, name: &str) -> bool {
        name == self.current
            || self.names.contains_key(name)
            || combinator(name).is_some()
            || Builtin::named(name).is_some()
    }

    pub fn unknown(&self, name: &str, span: Span, variables: &[&str]) -> Diagnostic {
        if let Some(later) = self.clause_named(name) {
            return Diagnostic::error(span, format!("`{name}` is not defined yet"))
                .related(later.name_span, "it is defined here")
                .hint("a definition may use only those above it, and the last one is the program");
        }
        let built_in =
            library::names().chain(COMBINATORS.map(|combinator| combinator.0)).map(|name| -> &str { name });
        let names = self
            .names
            .keys()
            .copied()
            .chain(built_in)
            .filter(|other| name.len() > 1 || other.eq_ignore_ascii_case(name));
        Diagnostic::error(span, format!("`{name}` is not defined")).hint(match nearest(name, names) {
            Some(near) if variables.is_empty() || name.len() > 1 => format!("did you mean `{near}`?"),
            _ if variables.is_empty() => "define it above this line".into(),
            _ => format!("the parameters here are {}", variables.join(", ")),
        })
    }
}

/// How the combinator with this name is written.
fn combinator(name: &str) -> Option<&'static str> {
    COMBINATORS.iter().find(|combinator| combinator.0 == name).map(|combinator| combinator.1)
}

/// The function that picks the argument at `place`, counted from 1.
fn projection(place: usize, arity: usize, span: Span) -> Checked<Term> {
    if !(1..=arity).contains(&place) {
        return Err(Diagnostic::error(span, format!("there is no argument {place} among {arity}")));
    }
    Ok(Term::basic(Form::Projection(place - 1), arity, span))
}

pub fn misused(name: &str, span: Span) -> Diagnostic {
    let mut shapes = COMBINATORS.iter().chain(&textbook::COMBINATORS);
    let shape = shapes.find(|combinator| combinator.0 == name).map_or(name, |combinator| combinator.1);
    Diagnostic::error(span, format!("`{name}` is written `{shape}`"))
        .hint(format!("that is a function; in an equation, its arguments follow it: `{shape}(x)`"))
}

fn count(node: &Node) -> Checked<usize> {
    let Shape::Numeral(number) = &node.shape else {
        return Err(Diagnostic::error(node.span, "expected a number").hint("for instance `Z(2)` or `U(3,1)`"));
    };
    usize::try_from(number)
        .ok()
        .filter(|&count| count <= MAX_ARITY + 1)
        .ok_or_else(|| too_many_arguments(node.span))
}

fn too_many_arguments(span: Span) -> Diagnostic {
    Diagnostic::limit(span, format!("a function takes at most {MAX_ARITY} arguments"))
        .hint("`put` and `get` keep many numbers in one")
}
