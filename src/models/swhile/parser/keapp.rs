//! The dialect of the KEApp interpreter: a file of definitions, `def name begin … end def;`.
//!
//! Its statements look like the book's, but three things mean something else: `for` leaves out its
//! upper bound, `case` runs every arm that fits, and the case of a name matters. A file gets a
//! warning where one of them makes a difference.

use super::{Parser, primitive};
use crate::models::swhile::survey::{Survey, key};
use crate::models::swhile::syntax::{
    Case, Constant, Definition, Dialect, ExpressionKind, Name, Selection, Source, Unary, variable_index,
};
use crate::source::{Cursor, Diagnostic, Span, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

const SHAPE: &str = "a definition is `def f begin … end def;`, and its arguments are `X1`, `X2`, …";

/// The variables of the definition being read. The rest of the front end ignores case, so each
/// spelling gets a name that differs from the others in more than that.
#[derive(Default)]
pub(super) struct Spellings {
    names: FxHashMap<Box<str>, Box<str>>,
    /// The first spelling with each [`key`].
    by_key: FxHashMap<Box<str>, Box<str>>,
}

pub fn at_definition(cursor: &Cursor) -> bool {
    cursor.at("def") && cursor.peek_second().kind == TokenKind::Word
}

/// The core function or predicate called `name`. Only these spellings are the dialect's, so that a
/// definition may be called `const` or `cart?`.
pub(super) fn exact_primitive(name: &str) -> Option<Unary> {
    match name {
        "nonem" | "nonem?" => Some(Unary::Nonem),
        _ if name == "cdr" || name.starts_with("cons_") || name.starts_with("car_") => primitive(name),
        _ => None,
    }
}

impl Parser<'_> {
    pub(super) fn definitions(&mut self) -> Result<Source, Diagnostic> {
        let mut definitions: Vec<Definition> = Vec::new();
        let mut places: FxHashMap<Box<str>, usize> = FxHashMap::default();
        while !self.cursor.at_end() {
            let Some(definition) = self.definition()? else { continue };
            let name = &definition.name;
            if let Some(first) = places.insert(name.text.trim_end_matches('?').into(), definitions.len()) {
                return Err(Diagnostic::error(name.span, format!("`{}` is defined twice", name.text))
                    .related(definitions[first].name.span, "it is first defined here")
                    .hint("give one of them another name"));
            }
            definitions.push(definition);
        }
        let Some(&main) = places.get("main") else {
            return Err(Diagnostic::error(
                definitions.first().map_or(Span::NONE, |first| first.name.span),
                "no definition is called `main`",
            )
            .hint("the program is `def main begin … end def;`"));
        };
        let body = definitions[main].body.clone();
        Ok(Source {
            dialect: Dialect::Keapp,
            header: None,
            body,
            definitions,
            warnings: std::mem::take(&mut self.warnings),
        })
    }

    /// `None` after an error in its head.
    fn definition(&mut self) -> Result<Option<Definition>, Diagnostic> {
        let start = self.cursor.peek().span;
        if !self.cursor.eat("def") {
            self.record_misnesting(self.cursor.expected("`def`").hint(SHAPE))?;
            if !self.at_statement() {
                self.skip_stray_keyword();
                self.cursor.eat(";");
            }
            return self.body().map(|_| None);
        }
        let name = self.head("begin", Self::defined_name)?;
        self.spellings = Spellings::default();
        let body = Arc::new(self.body()?);
        self.close("def", start)?;
        self.terminator(&[])?;
        Ok(name.map(|name| Definition { name, body }))
    }

    fn defined_name(&mut self) -> Result<Name, Diagnostic> {
        let name = self.name("the name of a function")?;
        if exact_primitive(&name.text).is_some() {
            let message = format!("`{}` belongs to the core, and cannot be defined", name.text);
            return Err(Diagnostic::error(name.span, message).hint("choose another name"));
        }
        self.cursor.eat("?");
        self.cursor.expect("begin").map(|_| name).map_err(|error| error.hint(SHAPE))
    }

    /// The name under which the variable spelled `name` is known from here on.
    pub(super) fn told_apart(&mut self, name: Name) -> Name {
        if self.dialect == Dialect::Book {
            return name;
        }
        let Spellings { names, by_key } = &mut self.spellings;
        if let Some(known) = names.get(&name.text) {
            return Name { text: known.clone(), ..name };
        }
        let own_key = key(&name.text);
        let namesake = match variable_index(&name.text) {
            Some(_) => Some(&*own_key).filter(|&ordinary| *ordinary != *name.text),
            None => by_key.get(&*own_key).map(|first| &**first),
        };
        let mut distinct = name.text.to_string();
        if let Some(namesake) = namesake {
            let message = format!("`{}` is not the variable `{namesake}`", name.text);
            let hint = "in a file of definitions, names must match exactly, as in KEApp";
            self.warnings.push(Diagnostic::warning(name.span, message).hint(hint));
            distinct.push('_');
            while by_key.contains_key(&*key(&distinct)) {
                distinct.push('_');
            }
        }
        by_key.insert(key(&distinct).into(), name.text.clone());
        names.insert(name.text, distinct.as_str().into());
        Name { text: distinct.into(), span: name.span }
    }

    /// Says once in a file which reading `for` has.
    pub(super) fn announce_range(&mut self, high: Span) {
        if !std::mem::replace(&mut self.has_announced_range, true) {
            let warning = Diagnostic::warning(high, "this `for` stops before its upper bound, as in KEApp");
            self.warnings.push(warning.hint("in a file with no `def` it includes the bound, as in the book"));
        }
    }

    /// The arms that run of the `case` at `span`. Where no two can, it is the book's.
    pub(super) fn selection(&mut self, case: &Case, span: Span) -> Selection {
        if self.dialect == Dialect::Book || !may_run_two_arms(case) {
            return Selection::First;
        }
        let warning =
            Diagnostic::warning(span, "this `case` runs every arm that fits in its turn, as in KEApp");
        self.warnings.push(warning.hint("in a file with no `def` it runs only the first, as in the book"));
        Selection::Every
    }
}

/// It cannot if its choices are distinct words, and no arm changes the subject before a later test.
fn may_run_two_arms(case: &Case) -> bool {
    let [earlier @ .., _] = &case.arms[..] else { return false };
    let mut seen = FxHashSet::default();
    let mut choices = case.arms.iter().flat_map(|(choices, _)| choices);
    let are_distinct = choices.all(|choice| match (&choice.low.kind, &choice.high) {
        (ExpressionKind::Constant(Constant::Word(word)), None) => seen.insert(&**word),
        (ExpressionKind::Constant(Constant::Empty), None) => seen.insert(""),
        _ => false,
    });
    earlier.iter().any(|(_, body)| {
        let survey = Survey::of(body);
        !are_distinct || case.subject.reads(&|name| survey.usage(name).is_assigned)
    })
}
