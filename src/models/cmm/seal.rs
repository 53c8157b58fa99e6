//! Decides which macros are *sealed*: run as one step, in place of their expansions.
//!
//! A macro means exactly its expansion, which counts in unary and is slow. Computing its effect directly
//! gives the same run only if the rest of the program treats the expansion as a black box. So no instruction
//! outside it may patch it, jump or skip into its middle, or write to the macros' scratch cells. The
//! [`Analysis`] gives the positions that each instruction may refer to, and this file checks them against the
//! macros' extents.
//!
//! For example, if `Z_.x = Z_.a + Z_.b;` fills positions 2 to 30, a jump `*^2` to its start is harmless. A
//! jump `*^5` or a mark `1^5` is not.

use super::analysis::Analysis;
use super::assemble::Assembly;
use super::image::{Action, saturated};
use super::syntax::{Macro, Place};
use crate::source::Span;
use std::ops::Range;

/// A macro that is run as one step.
pub struct Sealed<'s> {
    pub written: &'s Macro,
    pub extent: Range<usize>,
}

/// The sealed macros in order, or else the statement that may reach inside one. Such a macro may leave the
/// shared scratch cells in any state, so then no macro is sealed.
pub fn sealed_macros<'s>(assembly: &Assembly<'s>, analysis: &Analysis) -> Result<Vec<Sealed<'s>>, Span> {
    let extents: Vec<Range<usize>> = assembly.macros().map(|(_, extent, _)| extent).collect();
    if extents.is_empty() {
        return Ok(Vec::new());
    }
    let insides: Vec<Range<usize>> =
        extents.iter().filter(|extent| extent.len() > 1).map(|extent| extent.start + 1..extent.end).collect();
    let reserved = std::slice::from_ref(&assembly.reserved);
    let image = &assembly.image;

    for (position, referred) in analysis.references() {
        let own = overlapping(&extents, &(position..position + 1));
        let action = image.action(position);
        let reach = if action == Action::Compare { position + 2..position + 3 } else { referred.indices() };
        let intrudes = match action {
            _ if own.is_some_and(|own| own.start <= reach.start && reach.end <= own.end) => false,
            Action::Compare | Action::Jump => overlapping(&insides, &reach).is_some(),
            Action::Mark | Action::Clear => {
                let is_scratch_work = own.is_some() && reach.len() == 1;
                overlapping(&extents, &reach)
                    .or(overlapping(reserved, &reach).filter(|_| !is_scratch_work))
                    .is_some()
            }
        };
        if intrudes {
            return Err(assembly.span(position));
        }
    }

    let index = |place: &Place| saturated(assembly.position(place));
    let within =
        |ranges: &[Range<usize>], place| overlapping(ranges, &(index(place)..index(place) + 1)).is_some();
    let mut sealed = Vec::new();
    for (written, extent, span) in assembly.macros() {
        if written.data().any(|place| within(&extents, place) || within(reserved, place))
            || written.destinations().any(|place| within(&insides, place))
        {
            return Err(span);
        }
        // A macro that assigns to a `0`, `=` or `*` instruction is not sealed. Clearing such a position does
        // not empty it, so the macro's effect there is not its usual one.
        let holds_number = |position| image.action(position) == Action::Mark;
        if holds_number(1) && written.assigned().map(index).is_none_or(holds_number) {
            sealed.push(Sealed { written, extent });
        }
    }
    Ok(sealed)
}

/// The first of `ranges`, which are in order, that shares a position with `wanted`.
fn overlapping<'r>(ranges: &'r [Range<usize>], wanted: &Range<usize>) -> Option<&'r Range<usize>> {
    let first = ranges.get(ranges.partition_point(|range| range.end <= wanted.start))?;
    (first.start < wanted.end && !first.is_empty()).then_some(first)
}
