//! Decides which macros can be run as calls with no way to tell them from their expansions.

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

/// The sealed macros in order, or else the statement that may reach inside one. A macro that is
/// broken into may leave the scratch cells in any state, so it unseals all the others.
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
        // Clearing an instruction does not empty it, so only its expansion tells what a macro does to one.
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
