//! Decides which functions are inlined at each use, and which are lowered once, as subroutines.
//!
//! Inlining everything can be exponential: if each of n definitions uses the one before it twice, the first
//! is copied 2^n times. A function that is large and shared becomes a subroutine instead, so the IR stays
//! linear in the text.

use super::library::Builtin;
use super::term::{Definition, Form, Term};
use std::collections::{BTreeMap, BTreeSet};

/// The largest shared definition that is copied.
const SMALL: usize = 64;

/// The deepest nesting of inlined terms, which lowering recurses on.
const MAX_DEPTH: usize = 1_000;

/// The most instructions that all copies of one library function's definition may take.
const LIBRARY_BUDGET: usize = 1 << 19;

/// Ordered so that every caller comes before the functions that it calls.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Callee {
    Defined(std::cmp::Reverse<usize>),
    Library(Builtin),
}

pub struct Plan {
    pub subroutines: BTreeSet<Callee>,
    /// About how many instructions the program has, the library's aside.
    pub size: usize,
}

impl Callee {
    pub fn defined(place: usize) -> Callee {
        Callee::Defined(std::cmp::Reverse(place))
    }
}

#[derive(Clone, Copy)]
struct Extent {
    size: usize,
    depth: usize,
}

impl Plan {
    pub fn of(definitions: &[Definition]) -> Plan {
        let (uses, _) = count_uses(definitions, |_| true);
        let mut subroutines = BTreeSet::new();
        let mut size = 0;
        let mut extents = Vec::with_capacity(definitions.len());
        for (place, definition) in definitions.iter().enumerate() {
            let mut own = extent(&definition.term, &extents);
            let is_main = place + 1 == definitions.len();
            if is_main {
                size += own.size;
            } else if uses[place] > 0 && ((uses[place] > 1 && own.size > SMALL) || own.depth > MAX_DEPTH) {
                subroutines.insert(Callee::defined(place));
                size += own.size;
                own = Extent { size: definition.arity + 3, depth: 1 };
            } else if uses[place] == 0 {
                own.size = 0;
            }
            extents.push(own);
        }
        let (_, copies) = count_uses(definitions, |place| subroutines.contains(&Callee::defined(place)));
        let is_heavy = |(function, copies): &(Builtin, usize)| {
            *copies > 1
                && copies.saturating_mul(function.function().definition.expanded_size()) > LIBRARY_BUDGET
        };
        subroutines
            .extend(copies.into_iter().filter(is_heavy).map(|(function, _)| Callee::Library(function)));
        Plan { subroutines, size }
    }
}

fn extent(term: &Term, definitions: &[Extent]) -> Extent {
    match term.form {
        Form::Defined(place) => Extent { depth: definitions[place].depth + 1, ..definitions[place] },
        Form::Projection(_) | Form::Constant(_) => Extent { size: 1, depth: 0 },
        _ => term.parts().map(|part| extent(part, definitions)).fold(
            Extent { size: 1, depth: 1 },
            |whole, part| Extent { size: whole.size + part.size, depth: whole.depth.max(part.depth + 1) },
        ),
    }
}

/// How many places name each definition and each library function, if the definitions that are
/// `shared` are written out once and the others at each of their uses.
fn count_uses(
    definitions: &[Definition],
    shared: impl Fn(usize) -> bool,
) -> (Vec<usize>, BTreeMap<Builtin, usize>) {
    let mut defined = vec![0; definitions.len()];
    let mut library = BTreeMap::new();
    defined[definitions.len() - 1] = 1;
    for (place, definition) in definitions.iter().enumerate().rev() {
        let copies = if shared(place) { defined[place].min(1) } else { defined[place] };
        let mut pending = vec![&definition.term];
        while let Some(term) = pending.pop() {
            match term.form {
                Form::Defined(callee) => defined[callee] += copies,
                Form::Library(function) => *library.entry(function).or_default() += copies,
                _ => pending.extend(term.parts()),
            }
        }
    }
    (defined, library)
}
