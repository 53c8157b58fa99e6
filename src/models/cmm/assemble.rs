//! Expands the sugar, and gives every label and named cell its position.

use super::code::{Code, FIRST, Layout};
use super::expand::expand;
use super::image::Image;
use super::syntax::{Item, Keyword, Macro, Name, Place, Statement};
use crate::models::check_size;
use crate::source::{Diagnostic, Span, nearest};
use crate::value::Nat;
use rustc_hash::FxHashMap;
use std::ops::Range;

pub struct Assembly<'s> {
    pub items: &'s [Item],
    /// The positions that each item fills.
    pub extents: Vec<Range<usize>>,
    pub image: Image,
    /// The cells that the macros keep for themselves.
    pub reserved: Range<usize>,
    /// The names that `INPUT` gives.
    pub inputs: Vec<Name>,
    places: FxHashMap<Place, Nat>,
}

pub fn assemble(items: &[Item], max_size: usize) -> Result<Assembly<'_>, Diagnostic> {
    check_labels(items)?;
    let inputs = declared_inputs(items)?;
    let mut code = Code::new();
    let mut extents = Vec::with_capacity(items.len());
    for item in items {
        let start = code.next_position();
        write(&mut code, &item.statement);
        extents.push(start..code.next_position());
        check_size(code.next_position() - 1, max_size, item.span)?;
    }
    let input_slots: Vec<_> = inputs.iter().map(|name| code.slot(&Place::Cell(name.clone()))).collect();
    let Layout { image, places, reserved } = code.finish(&input_slots);
    let assembly = Assembly { items, extents, image, reserved, inputs, places };
    assembly.macros().try_for_each(|(written, _, span)| assembly.check_aliases(written, span))?;
    Ok(assembly)
}

fn write(code: &mut Code, statement: &Statement) {
    match statement {
        Statement::Empty | Statement::Keyword(Keyword::Stop) => code.empty(),
        Statement::Keyword(Keyword::Init) => code.mark(FIRST),
        Statement::Keyword(Keyword::Jump) => code.skip(),
        Statement::Keyword(Keyword::Nada) => {
            let next = code.label();
            code.jump(next).bind(next)
        }
        Statement::Instruction(action, place) => {
            let slot = code.slot(place);
            code.write(*action, slot)
        }
        Statement::Label(name) => {
            let slot = code.slot(&Place::Label(name.clone()));
            code.bind(slot)
        }
        Statement::Macro(written) => {
            expand(code, written);
            code
        }
        Statement::Inputs(_) | Statement::Comment(_) | Statement::LineBreak => code,
    };
}

fn check_labels(items: &[Item]) -> Result<(), Diagnostic> {
    let mut defined: FxHashMap<&str, Span> = FxHashMap::default();
    for item in items {
        if let Statement::Label(name) = &item.statement
            && let Some(first) = defined.insert(name, item.span)
        {
            let twice = Diagnostic::error(item.span, format!("the label `{name}` is defined twice"));
            return Err(twice.related(first, "first defined here").hint("rename one of them"));
        }
    }
    for item in items {
        let unknown = |place: &&Place| matches!(place, Place::Label(name) if !defined.contains_key(&**name));
        let found = match &item.statement {
            Statement::Instruction(_, place) => Some(place).filter(unknown),
            Statement::Macro(written) => written.places().find(unknown),
            _ => None,
        };
        if let Some(Place::Label(name)) = found {
            let hint = match nearest(name, defined.keys().copied()) {
                Some(similar) => format!("did you mean `:{similar}`?"),
                None => format!("write `{name}:` before the position that it names"),
            };
            return Err(Diagnostic::error(item.span, format!("there is no label `{name}`")).hint(hint));
        }
    }
    Ok(())
}

fn declared_inputs(items: &[Item]) -> Result<Vec<Name>, Diagnostic> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut inputs = Vec::new();
    for item in items {
        let Statement::Inputs(names) = &item.statement else { continue };
        if let Some(name) = names.iter().find(|name| !seen.insert(*name)) {
            let twice = Diagnostic::error(item.span, format!("two inputs are called `.{name}`"));
            return Err(twice.hint("rename one of them"));
        }
        inputs.extend(names.iter().cloned());
    }
    Ok(inputs)
}

impl<'s> Assembly<'s> {
    pub fn position<'a>(&'a self, place: &'a Place) -> &'a Nat {
        match place {
            Place::Numbered(position) => position,
            named => &self.places[named],
        }
    }

    /// The labels and named cells, with their positions.
    pub fn names(&self) -> impl Iterator<Item = (&Place, &Nat)> {
        self.places.iter().filter(|(place, _)| !matches!(place, Place::Numbered(_)))
    }

    /// The position of `MEM[0]`.
    pub fn free(&self) -> usize {
        self.image.len() + self.inputs.len() + 1
    }

    /// The macros that fill any position, in order.
    pub fn macros(&self) -> impl Iterator<Item = (&'s Macro, Range<usize>, Span)> {
        self.items.iter().zip(&self.extents).filter_map(|(item, extent)| match &item.statement {
            Statement::Macro(written) if !extent.is_empty() => Some((&**written, extent.clone(), item.span)),
            _ => None,
        })
    }

    /// What was written for a position.
    pub fn span(&self, position: usize) -> Span {
        let index = self.extents.partition_point(|extent| extent.end <= position);
        self.items.get(index).map_or(Span::NONE, |item| item.span)
    }

    /// Refuses a macro that names one position in two ways. Its expansion depends on which operands are the
    /// same, and was chosen by their names, before their positions were known.
    fn check_aliases(&self, written: &Macro, span: Span) -> Result<(), Diagnostic> {
        let first = Place::FIRST;
        for place in written.data() {
            let is_alias = |other: &&Place| *other != place && self.position(other) == self.position(place);
            if let Some(other) = written.data().chain([&first]).find(is_alias) {
                let message = format!("`Z_{place}` and `Z_{other}` are the same position");
                return Err(Diagnostic::error(span, message).hint(format!("write `Z_{other}` for it here")));
            }
        }
        Ok(())
    }
}
