//! The counter models: LOOP, WHILE and GOTO on naturals, the language S, register machines, the URM,
//! the RAM and FRACTRAN.
//!
//! Each folder parses its model to a [`Listing`] with the one `Reader`, and lowers it with `Counters`.

pub mod davis;
pub mod fractran;
pub mod minsky;
pub mod outline;
pub mod ram;
pub mod schoening;
pub mod urm;

mod counters;
mod expression;
mod labels;
mod library;
mod listing;
mod neighbours;
mod reader;

pub use expression::KEYWORDS;
pub use listing::{Convention, Inputs, Line, Listing, Position, Row};
pub use reader::MAX_INDEX;

use super::{Context, Interface, LoadOptions, Loaded, Model, Surplus};
use crate::plural::counted;
use crate::source::{Diagnostic, FileId, Span};
use crate::value::Notation;
use schoening::syntax::Variable;
use std::sync::Arc;

/// The most inputs that a program has.
pub const MAX_ARITY: usize = 10_000;

/// The comment that states how many inputs a program has, up to the number.
pub const ARITY_COMMENT: &str = "# inputs: ";

/// A program of a counter model, as it was read.
pub struct Source {
    pub model: Model,
    pub listing: Listing,
    pub convention: Convention,
    pub rows: Vec<Row>,
    /// Those that a LOOP, WHILE or GOTO program calls, each before its callers.
    pub subroutines: Vec<schoening::Subroutine>,
    /// The byte at which such a program's own statements start.
    pub start: usize,
    /// Whether the text of a URM program counts its registers from 0, although the listing counts from 1.
    pub has_register_0: bool,
    /// The names in the text of an S program's variables, where they are not the book's.
    pub aliases: Vec<(davis::syntax::Variable, Arc<str>)>,
    /// The label in the text of each line of the listing, where it has one.
    pub labels: Vec<Option<Arc<str>>>,
    /// The inputs that the text gives.
    pub example: Vec<String>,
    /// Each program of a file that lists several. The listing is the first.
    pub listed: Vec<Span>,
}

impl Source {
    fn new(model: Model, listing: Listing, result: Variable, rows: Vec<Row>) -> Source {
        Source {
            model,
            listing,
            convention: Convention::with_result(result),
            rows,
            subroutines: Vec::new(),
            start: 0,
            has_register_0: false,
            aliases: Vec::new(),
            labels: Vec::new(),
            example: Vec::new(),
            listed: Vec::new(),
        }
    }

    fn label(&self, position: Position) -> Option<String> {
        self.labels.get(position)?.as_deref().map(String::from)
    }

    /// Whether the listing alone is the whole program, with the inputs and the result where the core has them.
    pub fn is_self_contained(&self, options: &LoadOptions) -> bool {
        let is_usual = match self.listing {
            Listing::Schoening(_) => self.convention == Convention::with_result(Variable::Indexed(0)),
            _ => true,
        };
        is_usual && self.subroutines.is_empty() && !options.names_variables()
    }

    pub fn lower(&self, context: &mut Context) -> Result<Loaded, Diagnostic> {
        let options = &LoadOptions {
            arity: context.options.arity.or_else(|| stated_arity(&context.sources.text(FileId::MAIN))),
            ..context.options.clone()
        };
        let (count, unit) = self.listing.size();
        if count == 0 {
            context.warnings.push(Diagnostic::warning(Span::NONE, format!("the program has no {unit}")));
        }
        let mut facts = vec![counted(count, unit)];
        if !self.listed.is_empty() {
            facts[0] += &format!(" in the first of {} programs", self.listed.len());
        }
        let (program, interface) = match &self.listing {
            Listing::Schoening(body) => {
                if self.model == Model::Loop {
                    facts
                        .push(format!("nesting depth {}", schoening::nesting_depth(body, &self.subroutines)));
                }
                schoening::lower(body, self, options)?
            }
            Listing::Davis(lines) => davis::lower(lines, self, options)?,
            Listing::Minsky(lines) => minsky::lower(lines, self, options)?,
            Listing::Urm(lines) => urm::lower(lines, self, options)?,
            Listing::Ram(lines) => ram::lower(lines, self, options),
            Listing::Fractran(lines) => fractran::lower(lines, options),
        };
        Ok(Loaded { model: self.model, program, interface, facts })
    }
}

/// Inputs and a result that are naturals. More inputs count once `--arity` says so.
pub fn interface(arity: usize) -> Interface {
    Interface { surplus: Surplus::NeedsArity, ..Interface::uniform(Notation::NATURAL, arity) }
}

/// What follows `setting` on one of the comment lines that open a text.
fn stated<'t>(text: &'t str, setting: &str) -> Option<&'t str> {
    let mut opening = text.lines().map(str::trim).take_while(|line| line.is_empty() || line.starts_with('#'));
    opening.find_map(|line| line.strip_prefix(setting))
}

pub fn stated_arity(text: &str) -> Option<usize> {
    stated(text, ARITY_COMMENT)?.parse().ok().filter(|&arity| arity <= MAX_ARITY)
}
