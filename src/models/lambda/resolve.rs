//! Builds the syntax tree for the parser, and resolves each name as it is met.

use super::Calculus;
use super::lex::plain_name;
use super::syntax::{Binder, Combinator, DeclaredInputs, Definition, Entry, Node, NodeId, Program};
use crate::source::{Diagnostic, Errors, Span, nearest};
use crate::value::Nat;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// No more unknown names than this are kept for the report.
const MAX_UNKNOWN: usize = 50;

/// Stands for "no binder" where the least one is sought.
const CLOSED: Binder = Binder(usize::MAX);

#[derive(Clone, Copy)]
enum Meaning {
    Bound(Binder),
    Defined(usize),
}

/// A definition that has been read, and is in scope until [`Resolver::end_scope`].
pub struct Scope {
    name: Arc<str>,
    /// The binder and the value of a [`Node::Let`], if the value has free variables.
    open: Option<(Binder, NodeId)>,
}

pub struct Resolver {
    calculus: Calculus,
    nodes: Vec<Node>,
    spans: Vec<Span>,
    /// For each node, the least binder that it mentions. A term is closed if that was made within it.
    outermost: Vec<Binder>,
    names: Vec<Arc<str>>,
    is_mentioned: Vec<bool>,
    definitions: Vec<Definition>,
    /// What each name stands for, the innermost meaning last.
    meanings: FxHashMap<Arc<str>, Vec<Meaning>>,
    /// The definition of `Y`, once a recursive definition has needed it.
    fixed_point: Option<usize>,
    unknown: Vec<(String, Span)>,
    faults: Vec<Diagnostic>,
}

impl Resolver {
    pub fn new(calculus: Calculus) -> Resolver {
        Resolver {
            calculus,
            nodes: Vec::new(),
            spans: Vec::new(),
            outermost: Vec::new(),
            names: Vec::new(),
            is_mentioned: Vec::new(),
            definitions: Vec::new(),
            meanings: FxHashMap::default(),
            fixed_point: None,
            unknown: Vec::new(),
            faults: Vec::new(),
        }
    }

    fn add(&mut self, node: Node, span: Span) -> NodeId {
        self.outermost.push(match node {
            Node::Variable(binder) => binder,
            Node::Abstraction(_, body) => self.outermost[body.0],
            Node::Application(first, second) | Node::Let { value: first, body: second, .. } => {
                self.outermost[first.0].min(self.outermost[second.0])
            }
            Node::Defined(_) | Node::Numeral(_) | Node::Combinator(_) => CLOSED,
        });
        self.nodes.push(node);
        self.spans.push(span);
        NodeId(self.nodes.len() - 1)
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.spans[id.0]
    }

    pub fn set_span(&mut self, id: NodeId, span: Span) {
        self.spans[id.0] = span;
    }

    /// What stands in for a term that has an error.
    pub fn placeholder(&mut self, span: Span) -> NodeId {
        self.add(Node::Numeral(Nat::ZERO), span)
    }

    pub fn application(&mut self, function: NodeId, argument: NodeId) -> NodeId {
        self.add(Node::Application(function, argument), self.span(function).to(self.span(argument)))
    }

    /// Brings a variable into scope, until [`Resolver::abstraction`] or [`Resolver::define`].
    pub fn bind(&mut self, name: &str) -> Binder {
        let binder = Binder(self.names.len());
        let name: Arc<str> = plain_name(name).into();
        self.meanings.entry(name.clone()).or_default().push(Meaning::Bound(binder));
        self.names.push(name);
        self.is_mentioned.push(false);
        binder
    }

    fn unbind(&mut self, name: &str) {
        self.meanings.get_mut(name).and_then(Vec::pop);
    }

    pub fn abstraction(&mut self, binder: Binder, body: NodeId, start: Span) -> NodeId {
        self.unbind(&self.names[binder.0].clone());
        self.add(Node::Abstraction(binder, body), start.to(self.span(body)))
    }

    /// What `name` stands for here: a variable, a definition, a numeral or combinators.
    pub fn mention(&mut self, name: &str, span: Span) -> NodeId {
        let name = plain_name(name);
        match self.meanings.get(name.as_str()).and_then(|meanings| meanings.last().copied()) {
            Some(Meaning::Bound(binder)) => {
                self.is_mentioned[binder.0] = true;
                self.add(Node::Variable(binder), span)
            }
            Some(Meaning::Defined(index)) => self.add(Node::Defined(index), span),
            None if name.bytes().all(|byte| byte.is_ascii_digit()) => {
                self.add(Node::Numeral(name.parse().expect("these are digits")), span)
            }
            None => {
                if self.unknown.len() < MAX_UNKNOWN {
                    self.unknown.push((name, span));
                }
                self.placeholder(span)
            }
        }
    }

    /// The combinators that `name` spells, as `SKK` does, unless it has been defined.
    pub fn combinators(&mut self, name: &str, span: Span) -> Option<Vec<NodeId>> {
        let is_defined = self.meanings.get(name).is_some_and(|meanings| !meanings.is_empty());
        if self.calculus != Calculus::Ski || is_defined {
            return None;
        }
        let named = |letter: char| {
            Combinator::ALL.into_iter().find(|it| it.name().starts_with(letter.to_ascii_uppercase()))
        };
        let combinators: Vec<Combinator> = name.chars().map(named).collect::<Option<_>>()?;
        let start = span.range().start;
        let node = |(combinator, at): (Combinator, usize)| {
            self.add(Node::Combinator(combinator), Span::new(span.file, at..at + 1))
        };
        Some(combinators.into_iter().zip(start..).map(node).collect())
    }

    /// `\x. before (x x)`, or `\x. x x`.
    fn self_application(&mut self, before: Option<Binder>, span: Span) -> NodeId {
        let x = self.bind("x");
        let [function, argument] = [x, x].map(|x| self.add(Node::Variable(x), span));
        let mut body = self.application(function, argument);
        if let Some(before) = before {
            let before = self.add(Node::Variable(before), span);
            body = self.application(before, body);
        }
        self.abstraction(x, body, span)
    }

    /// Ω, which `()` stands for.
    pub fn undefined(&mut self, span: Span) -> NodeId {
        let [function, argument] = [(); 2].map(|()| self.self_application(None, span));
        self.application(function, argument)
    }

    /// Curry's `Y = \f. (\x. f (x x)) (\x. f (x x))`.
    fn fixed_point(&mut self, span: Span) -> NodeId {
        let index = self.fixed_point.unwrap_or_else(|| {
            let f = self.bind("f");
            let [function, argument] = [(); 2].map(|()| self.self_application(Some(f), Span::NONE));
            let body = self.application(function, argument);
            let value = self.abstraction(f, body, Span::NONE);
            self.definitions.push(Definition { name: "Y".into(), value, span: Span::NONE });
            self.definitions.len() - 1
        });
        self.fixed_point = Some(index);
        self.add(Node::Defined(index), span)
    }

    /// Gives the name of `own` to `value`, which was read with `own` in scope so that it can be recursive.
    pub fn define(&mut self, own: Binder, mut value: NodeId, span: Span) -> Scope {
        let name = self.names[own.0].clone();
        if self.is_mentioned[own.0] {
            if self.calculus == Calculus::Ski {
                let fault = Diagnostic::error(span, format!("`{name}` is defined in terms of itself"));
                self.faults.push(
                    fault.hint("use a fixed-point combinator, such as `S S K (S (K (S S (S (S S K)))) K)`"),
                );
            }
            let function = self.abstraction(own, value, span);
            let fixed_point = self.fixed_point(span);
            value = self.application(fixed_point, function);
        } else {
            self.unbind(&name);
        }
        if self.outermost[value.0] < own {
            return Scope { open: Some((self.bind(&name), value)), name };
        }
        self.meanings.entry(name.clone()).or_default().push(Meaning::Defined(self.definitions.len()));
        self.definitions.push(Definition { name: name.clone(), value, span });
        Scope { name, open: None }
    }

    /// The term `let name = value in body`.
    pub fn end_scope(&mut self, scope: Scope, body: NodeId, start: Span) -> NodeId {
        self.unbind(&scope.name);
        let Some((binder, value)) = scope.open else { return body };
        self.add(Node::Let { binder, value, body }, start.to(self.span(body)))
    }

    /// The program of a file that ends with its definitions, of which `last` is the last.
    pub fn named_entry(&mut self, last: Scope) -> (NodeId, Entry) {
        let has_main = self.meanings.get("main").is_some_and(|meanings| !meanings.is_empty());
        let name = if has_main { "main".into() } else { last.name };
        let main = self.mention(&name, Span::NONE);
        if let Node::Defined(index) = self.nodes[main.0] {
            self.set_span(main, self.definitions[index].span);
        }
        (main, Entry::Named(name))
    }

    /// Fails if a name is unknown.
    pub fn finish(
        self,
        main: NodeId,
        entry: Entry,
        declared_inputs: Option<DeclaredInputs>,
    ) -> Result<Program, Diagnostic> {
        let mut errors = Errors::default();
        let unknown = self.unknown.iter().map(|(name, span)| self.unknown_name(name, *span));
        unknown.chain(self.faults.iter().cloned()).try_for_each(|fault| errors.record(fault))?;
        errors.finish()?;
        let Resolver { calculus, nodes, spans, names, definitions, fixed_point, .. } = self;
        Ok(Program { calculus, nodes, spans, names, definitions, fixed_point, main, entry, declared_inputs })
    }

    fn unknown_name(&self, name: &str, span: Span) -> Diagnostic {
        let fault = Diagnostic::error(span, format!("`{name}` is not defined"));
        let is_later = |definition: &&Definition| {
            *definition.name == *name && definition.span.range().start > span.range().start
        };
        if let Some(later) = self.definitions.iter().find(is_later) {
            return (fault.related(later.span, "it is defined here"))
                .hint("a definition can use only itself and those before it");
        }
        let is_known = |wanted: &str| self.meanings.contains_key(wanted);
        let run_together =
            self.names.iter().find(|bound| bound.len() <= 8 && ***bound != *name && bound.contains(name));
        let spaced = |letters: &str| letters.chars().map(String::from).collect::<Vec<_>>().join(" ");
        let defined = self.definitions.iter().map(|definition| &*definition.name);
        fault.hint(match (nearest(name, defined).filter(|other| *other != name), run_together) {
            _ if name.chars().count() > 1 && name.chars().all(|c| is_known(&c.to_string())) => {
                format!("a name may have several letters, so an application needs spaces: `{}`", spaced(name))
            }
            (Some(other), _) if name.len() > 1 => format!("did you mean `{other}`?"),
            _ if self.calculus == Calculus::Ski => {
                "a term has only `S`, `K`, `I`, numerals and earlier definitions".into()
            }
            (_, Some(bound)) if name.len() == 1 => {
                format!("`\\{bound}.` binds one variable; for several, write `\\{}.`", spaced(bound))
            }
            _ => format!("a term must be closed: bind it with `\\{name}.`, or define it with `{name} = …`"),
        })
    }
}
