//! Finds the divisions whose divisor is certainly 0. mcc gives them a result, but the thesis's macro stops there.

use super::analysis::Analysis;
use super::assemble::Assembly;
use super::image::{Action, saturated};
use super::seal::Sealed;
use super::syntax::{Keyword, Macro, Place, Statement, Term};
use crate::ir::Arithmetic;
use crate::source::Diagnostic;
use crate::value::Nat;
use dashu_base::BitTest;
use rustc_hash::{FxHashMap, FxHashSet};

/// Larger values are not followed, since squaring them again and again would fill the memory.
const MAX_BITS: usize = 256;

/// Follows the values of the named cells through each stretch of macros that has no label in it.
pub fn divisions_by_zero(assembly: &Assembly, analysis: &Analysis, sealed: &[Sealed]) -> Vec<Diagnostic> {
    let always_empty = always_empty(assembly, analysis, sealed);
    // A jump to a number, or a patched one, may land on any statement.
    let is_followed = sealed.len() == assembly.macros().count() && !may_jump_anywhere(assembly, analysis);
    let mut known: FxHashMap<&Place, Nat> = own_cells(assembly).map(|cell| (cell, Nat::ZERO)).collect();
    let mut may_be_skipped = false;
    let mut warnings = Vec::new();
    for item in assembly.items {
        let written = match &item.statement {
            Statement::Macro(written) => written,
            Statement::Comment(_)
            | Statement::LineBreak
            | Statement::Inputs(_)
            | Statement::Keyword(Keyword::Init) => continue,
            other => {
                may_be_skipped |= matches!(
                    other,
                    Statement::Keyword(Keyword::Jump) | Statement::Instruction(Action::Compare, _)
                );
                known = FxHashMap::default();
                continue;
            }
        };
        let value = |term: &Term| match term {
            Term::Number(number) => Some(number.clone()),
            Term::Content(cell) if always_empty.contains(cell) => Some(Nat::ZERO),
            Term::Content(cell) => known.get(cell).filter(|_| is_followed).cloned(),
            Term::Address(_) => None,
        };
        if let Macro::Compute(_, Arithmetic::Divide | Arithmetic::Remainder, _, divisor) = &**written
            && value(divisor).is_some_and(|divisor| divisor.is_zero())
        {
            let hint = "in mcc `a / 0` is 0 and `a % 0` is a, while the thesis's macro stops the program";
            warnings.push(Diagnostic::warning(item.span, "this divides by 0").hint(hint));
        }
        let result = match &**written {
            Macro::Assign(_, term) => value(term),
            Macro::Increment(cell) => value(&Term::Content(cell.clone())).map(|old| old + 1u8),
            Macro::Compute(_, operation, left, right) => {
                value(left).zip(value(right)).map(|(left, right)| operation.apply(&left, &right))
            }
            _ => None,
        };
        match (written.assigned(), result.filter(|result| !may_be_skipped && result.bit_len() <= MAX_BITS)) {
            (Some(cell @ Place::Cell(_)), Some(result)) => drop(known.insert(cell, result)),
            (Some(cell @ Place::Cell(_)), None) => drop(known.remove(cell)),
            // Another name may be that of any cell.
            (Some(other), _) if *other != Place::FIRST => known = FxHashMap::default(),
            _ => {}
        }
        may_be_skipped = false;
    }
    warnings
}

/// The named cells that are no inputs, and so start empty.
fn own_cells<'a>(assembly: &'a Assembly) -> impl Iterator<Item = &'a Place> {
    let is_own = |(place, position): &(&Place, &Nat)| {
        matches!(place, Place::Cell(_)) && saturated(position) <= assembly.image.len()
    };
    assembly.names().filter(is_own).map(|(place, _)| place)
}

/// The named cells that no instruction can mark.
fn always_empty<'a>(assembly: &'a Assembly, analysis: &Analysis, sealed: &[Sealed]) -> FxHashSet<&'a Place> {
    let mut marked = FxHashSet::default();
    for (position, referred) in analysis.references() {
        let indices = referred.indices();
        if assembly.image.action(position) != Action::Mark || indices.start >= assembly.free() {
            continue;
        }
        if indices.len() > 1 || analysis.runs_as_data(position) {
            return FxHashSet::default();
        }
        marked.insert(indices.start);
    }
    let is_empty =
        |cell: &&Place| !sealed.is_empty() && !marked.contains(&saturated(assembly.position(cell)));
    own_cells(assembly).filter(is_empty).collect()
}

fn may_jump_anywhere(assembly: &Assembly, analysis: &Analysis) -> bool {
    let is_label = |place: &Place| matches!(place, Place::Label(_));
    assembly.items.iter().zip(&assembly.extents).any(|(item, extent)| match &item.statement {
        Statement::Instruction(Action::Jump, place) => !is_label(place) || analysis.is_written(extent.start),
        Statement::Macro(written) => !written.destinations().all(is_label),
        _ => false,
    })
}
