//! Terms with their names resolved. The constructors check arities, so every term is well formed.

use super::library::Builtin;
use crate::plural::counted;
use crate::source::{Diagnostic, Span};
use crate::value::Nat;
use std::mem::discriminant;

pub struct Definition {
    pub name: String,
    pub arity: usize,
    /// As many as its equations name.
    pub parameters: Vec<String>,
    pub term: Term,
}

pub struct Term {
    pub form: Form,
    /// `None` for a constant that takes as many arguments as it is given.
    pub arity: Option<usize>,
    /// Whether it uses M, and so may have no value.
    pub searches: bool,
    pub span: Span,
}

pub enum Form {
    /// `Z(n)`, or a numeral.
    Constant(Nat),
    Successor,
    /// Counted from 0.
    Projection(usize),
    Composition(Box<Term>, Vec<Term>),
    Recursion(Box<Term>, Box<Term>),
    Minimisation(Box<Term>),
    /// An earlier definition, by its place.
    Defined(usize),
    Library(Builtin),
}

pub fn arguments(count: usize) -> String {
    counted(count, "arguments")
}

impl Term {
    pub fn basic(form: Form, arity: impl Into<Option<usize>>, span: Span) -> Term {
        Term { form, arity: arity.into(), searches: false, span }
    }

    pub fn library(function: Builtin, span: Span) -> Term {
        Term::basic(Form::Library(function), function.definition().arity, span)
    }

    /// `C(outer, inner…)`, with at least one inner function.
    pub fn compose(outer: Term, inner: Vec<Term>, span: Span) -> Result<Term, Diagnostic> {
        outer.check_given(inner.len())?;
        let mut arities = inner.iter().filter_map(|term| Some((term.arity?, term.span)));
        let first = arities.next();
        if let Some((wanted, first_span)) = first
            && let Some((found, span)) = arities.find(|other| other.0 != wanted)
        {
            return Err(Diagnostic::error(
                span,
                format!("this function takes {}, not {wanted}", arguments(found)),
            )
            .related(first_span, format!("this one takes {wanted}"))
            .hint("in `C(f, g1, …, gm)` every g takes the same arguments; `U(n,i)` picks among them"));
        }
        let searches = outer.searches || inner.iter().any(|term| term.searches);
        Ok(Term {
            form: Form::Composition(Box::new(outer), inner),
            arity: first.map(|first| first.0),
            searches,
            span,
        })
    }

    pub fn check_given(&self, given: usize) -> Result<(), Diagnostic> {
        match self.arity {
            Some(arity) if arity != given => {
                let message = format!("this function takes {}, but is given {given}", arguments(arity));
                Err(Diagnostic::error(self.span, message).hint(format!("give it {}", arguments(arity))))
            }
            _ => Ok(()),
        }
    }

    /// `R(base, step)`.
    pub fn recurse(base: Term, step: Term, span: Span) -> Result<Term, Diagnostic> {
        let others = base.arity.or(step.arity.map(|arity| arity.saturating_sub(2))).unwrap_or(0);
        if let Some(arity) = step.arity.filter(|&arity| arity != others + 2) {
            let message = format!("this function takes {}, not {}", arguments(arity), others + 2);
            return Err(Diagnostic::error(step.span, message)
                .related(base.span, format!("this one takes {others}"))
                .hint("in `R(g, h)`, h takes the counter, the previous value, and then the arguments of g"));
        }
        let searches = base.searches || step.searches;
        Ok(Term {
            form: Form::Recursion(Box::new(base), Box::new(step)),
            arity: Some(others + 1),
            searches,
            span,
        })
    }

    /// `M(tested)`.
    pub fn minimise(tested: Term, span: Span) -> Result<Term, Diagnostic> {
        let arity = tested.arity.unwrap_or(1).checked_sub(1).ok_or_else(|| {
            Diagnostic::error(tested.span, "this function takes no argument to search for")
                .hint("`M(f)` is the least first argument that makes f 0")
        })?;
        Ok(Term { form: Form::Minimisation(Box::new(tested)), arity: Some(arity), searches: true, span })
    }

    /// The function whose value at `xs` is this one's at `(xs[order[0]], xs[order[1]], …)`.
    /// `order` is a permutation of its arguments.
    pub fn reordered(self, order: &[usize]) -> Term {
        let Term { arity, searches, span, .. } = self;
        if arity.is_none() || order.is_sorted() {
            return self;
        }
        let form = match self.form {
            Form::Constant(_) => self.form,
            Form::Projection(place) => Form::Projection(order[place]),
            Form::Composition(outer, inner) => {
                Form::Composition(outer, inner.into_iter().map(|term| term.reordered(order)).collect())
            }
            _ => {
                let picks = order.iter().map(|&place| Term::basic(Form::Projection(place), arity, span));
                Form::Composition(Box::new(self), picks.collect())
            }
        };
        Term { form, arity, searches, span }
    }

    /// Whether the two are one term, but for writing a numeral with `S` and `Z`.
    pub fn is_same_as(&self, other: &Term) -> bool {
        if let Some(number) = other.numeral() {
            return self.numeral() == Some(number);
        }
        let has_same_root = match (&self.form, &other.form) {
            (Form::Projection(mine), Form::Projection(theirs))
            | (Form::Defined(mine), Form::Defined(theirs)) => mine == theirs,
            (Form::Library(mine), Form::Library(theirs)) => mine == theirs,
            (mine, theirs) => discriminant(mine) == discriminant(theirs),
        };
        has_same_root
            && self.parts().count() == other.parts().count()
            && self.parts().zip(other.parts()).all(|(mine, theirs)| mine.is_same_as(theirs))
    }

    /// The value of a constant, or of `C(S, …)` around one.
    fn numeral(&self) -> Option<Nat> {
        match &self.form {
            Form::Constant(number) => Some(number.clone()),
            Form::Composition(outer, inner) if matches!(outer.form, Form::Successor) => {
                Some(inner[0].numeral()? + 1u8)
            }
            _ => None,
        }
    }

    /// The terms directly inside it.
    pub fn parts(&self) -> impl Iterator<Item = &Term> {
        let (first, rest) = match &self.form {
            Form::Composition(outer, inner) => (Some(&**outer), &inner[..]),
            Form::Recursion(base, step) => (Some(&**base), std::slice::from_ref(&**step)),
            Form::Minimisation(tested) => (Some(&**tested), &[][..]),
            _ => (None, &[][..]),
        };
        first.into_iter().chain(rest)
    }

    /// Whether it picks the argument at `place`, or hands it to a named function.
    pub fn mentions(&self, place: usize) -> bool {
        match &self.form {
            Form::Constant(_) => false,
            Form::Projection(picked) => *picked == place,
            Form::Composition(_, inner) => inner.iter().any(|term| term.mentions(place)),
            Form::Recursion(base, step) => place == 0 || base.mentions(place - 1) || step.mentions(place + 1),
            Form::Minimisation(tested) => tested.mentions(place + 1),
            Form::Successor | Form::Defined(_) | Form::Library(_) => true,
        }
    }
}
