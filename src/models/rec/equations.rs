//! Turns equations into terms: a variable is a projection, a call is a composition, and a pair of
//! equations for `0` and `n+1` is an R.

use super::elaborate::{Checked, Scope, defined_twice, misused};
use super::library::Builtin;
use super::syntax::{Clause, Node, Parameter, Pattern, Postfix, Shape};
use super::term::{Form, Term};
use crate::source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

/// The function that these equations define, and the names of its parameters.
pub fn term(scope: &Scope, group: &[Clause]) -> Checked<(Term, Vec<String>)> {
    let names = |clause| variables(clause).map(String::from).collect();
    match (group, group[0].recursion()) {
        ([only], None) => {
            Ok((Equation::new(scope, only, variables(only).map(Some))?.value(&only.body)?, names(only)))
        }
        ([only], Some(place)) => {
            let missing = if parameters(only)[place].pattern == Pattern::Zero { "n+1" } else { "0" };
            Err(Diagnostic::error(only.name_span, format!("`{}` has no equation for `{missing}`", only.name))
                .hint("write the two equations one after the other"))
        }
        ([first, second], Some(place)) if second.recursion().is_some() => {
            let [base, step] = check_pair(first, second, place)?;
            Ok((recursion(scope, base, step, place)?, names(step)))
        }
        _ => Err(defined_twice(&group[group.len().min(3) - 1], &group[0])),
    }
}

fn parameters(clause: &Clause) -> &[Parameter] {
    clause.parameters.as_deref().unwrap_or_default()
}

fn variables(clause: &Clause) -> impl Iterator<Item = &str> {
    parameters(clause).iter().filter_map(|parameter| parameter.pattern.variable())
}

/// The equation for 0, and the one for n+1.
fn check_pair<'c>(first: &'c Clause, second: &'c Clause, place: usize) -> Checked<[&'c Clause; 2]> {
    if parameters(first).len() != parameters(second).len() {
        return Err(Diagnostic::error(
            second.name_span,
            "the two equations have different numbers of parameters",
        )
        .related(first.name_span, format!("this one has {}", parameters(first).len()))
        .hint("they differ only in `0` and `n+1`"));
    }
    let all = [first, second].into_iter().flat_map(|clause| parameters(clause).iter().enumerate());
    for (_, other) in all.filter(|(at, _)| *at != place) {
        if !matches!(other.pattern, Pattern::Variable(_)) {
            return Err(Diagnostic::error(other.span, "a recursion runs over one parameter only")
                .related(parameters(first)[place].span, "it runs over this one")
                .hint("put the other cases in a function of their own"));
        }
    }
    match [first, second].map(|clause| parameters(clause)[place].pattern == Pattern::Zero) {
        [true, false] => Ok([first, second]),
        [false, true] => Ok([second, first]),
        _ => Err(defined_twice(second, first)),
    }
}

fn recursion(scope: &Scope, base: &Clause, step: &Clause, place: usize) -> Checked<Term> {
    let span = step.name_span.to(step.body.span);
    let mut others: Vec<&str> = variables(step).collect();
    let counter = others.remove(place);
    let start = Equation::new(scope, base, variables(base).map(Some))?.value(&base.body)?;
    let mut equation =
        Equation::new(scope, step, [Some(counter), None].into_iter().chain(others.into_iter().map(Some)))?;
    equation.previous = Some(variables(step).collect());
    let recursion = Term::recurse(start, equation.value(&step.body)?, span)?;
    if place == 0 {
        return Ok(recursion);
    }
    let arity = parameters(step).len();
    let order = std::iter::once(place).chain((0..arity).filter(|&other| other != place));
    Term::compose(recursion, order.map(|at| Term::basic(Form::Projection(at), arity, span)).collect(), span)
}

/// The right side of an equation, as a function of `arity` arguments.
struct Equation<'e> {
    scope: &'e Scope<'e>,
    arity: usize,
    places: FxHashMap<&'e str, usize>,
    /// In the equation for n+1, the arguments of the one call that it may make to itself.
    previous: Option<Vec<&'e str>>,
}

impl<'e> Equation<'e> {
    fn new(scope: &'e Scope, clause: &Clause, names: impl Iterator<Item = Option<&'e str>>) -> Checked<Self> {
        let mut equation = Equation { scope, arity: 0, places: FxHashMap::default(), previous: None };
        for name in names {
            if let Some(name) = name
                && equation.places.insert(name, equation.arity).is_some()
            {
                let last =
                    parameters(clause).iter().rfind(|parameter| parameter.pattern.variable() == Some(name));
                let span = last.map_or(clause.name_span, |parameter| parameter.span);
                return Err(
                    Diagnostic::error(span, format!("two parameters are called `{name}`")).hint("rename one")
                );
            }
            equation.arity += 1;
        }
        Ok(equation)
    }

    fn value(&self, node: &Node) -> Checked<Term> {
        let basic = |form| Ok(Term::basic(form, self.arity, node.span));
        match &node.shape {
            Shape::Numeral(number) => basic(Form::Constant(number.clone())),
            Shape::Parenthesised(inner) => self.value(inner),
            Shape::Name(name) => match self.places.get(&**name) {
                Some(&place) => basic(Form::Projection(place)),
                None if self.scope.knows(name) => self.apply(self.scope.term(node)?, &[], node.span),
                None => {
                    let mut variables: Vec<&str> = self.places.keys().copied().collect();
                    variables.sort_by_key(|name| self.places[name]);
                    Err(self.scope.unknown(name, node.span, &variables))
                }
            },
            Shape::Infix(operator, sides) => {
                let function = Builtin::named(operator.function).expect("every operator is in the library");
                self.apply(Term::library(function, node.span), &sides[..], node.span)
            }
            Shape::Postfix(postfix, inner) => {
                let function = match postfix {
                    Postfix::Successor => Term::basic(Form::Successor, 1, node.span),
                    Postfix::Factorial => {
                        Term::library(Builtin::named("fact").expect("it is in the library"), node.span)
                    }
                };
                self.apply(function, std::slice::from_ref(&**inner), node.span)
            }
            Shape::Projection { .. } | Shape::Combination(..) | Shape::Composition(..) | Shape::Tuple(_) => {
                Err(Diagnostic::error(node.span, "expected a value, but this is a function")
                    .hint("in an equation, a function's arguments follow it: `Cn[f, g](x)`, `(f ∘ g)(x)`"))
            }
            Shape::Apply(head, arguments) => match (head.name(), &self.previous) {
                (Some(name), Some(wanted)) if name == self.scope.current => {
                    if arguments.iter().map(Node::name).eq(wanted.iter().copied().map(Some)) {
                        return basic(Form::Projection(1));
                    }
                    Err(Diagnostic::error(node.span, "this call is not a primitive recursion")
                        .hint(format!("the equation may use only `{name}({})`", wanted.join(", "))))
                }
                (Some(name), _) if self.scope.takes_terms(name) => Err(misused(name, node.span)),
                (Some(name), _) if self.places.contains_key(name) && !self.scope.knows(name) => {
                    Err(Diagnostic::error(head.span, format!("`{name}` is a number, not a function"))
                        .hint("a product is written with `*`"))
                }
                _ if matches!(head.shape, Shape::Numeral(_)) => {
                    Err(Diagnostic::error(head.span, "this is a number, not a function")
                        .hint("a product is written with `*`"))
                }
                _ => self.apply(self.scope.term(head)?, arguments, node.span),
            },
        }
    }

    fn apply(&self, function: Term, arguments: &[Node], span: Span) -> Checked<Term> {
        if !arguments.is_empty() {
            let inner = arguments.iter().map(|argument| self.value(argument)).collect::<Checked<_>>()?;
            return Term::compose(function, inner, span);
        }
        function.check_given(0)?;
        if self.arity == 0 {
            return Ok(Term { arity: Some(0), ..function });
        }
        // C needs an inner function, so a function of no arguments is reached as R(f, U(2,2)) of 0.
        let lifted = Term::recurse(function, Term::basic(Form::Projection(1), 2, span), span)?;
        Term::compose(lifted, vec![Term::basic(Form::Constant(0u8.into()), self.arity, span)], span)
    }
}
