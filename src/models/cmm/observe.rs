//! The program as a trace runs it: with the same steps, but with all of its positions in the memory.

use super::cells::Cells;
use super::lower::{Purpose, lower_with};
use super::seal::sealed_macros;
use super::syntax::{Item, Place};
use super::{analyse, assemble};
use crate::ir::{Home, Scope, Variable};
use crate::models::{Context, Observed};
use crate::source::Diagnostic;
use crate::value::{Nat, Show};
use std::collections::BTreeMap;
use std::sync::Arc;

pub fn observe(items: &[Item], context: &Context) -> Result<Observed, Diagnostic> {
    let assembly = assemble(items, context.options.max_program_size)?;
    let analysis = analyse(&assembly, context.options.arity);
    let sealed = sealed_macros(&assembly, &analysis).unwrap_or_default();
    let purpose =
        if context.options.show == Some(Show::Memory) { Purpose::WholeMemory } else { Purpose::Result };
    let mut cells = Cells::new(&assembly, &analysis, &sealed);
    cells.keep_in_memory();
    let mut program = lower_with(cells, &assembly, &analysis, &sealed, purpose);

    let is_core = assembly.macros().next().is_none();
    let statements = || items.iter().zip(&assembly.extents).filter(|(_, extent)| !extent.is_empty());
    let mut names: BTreeMap<Nat, Arc<str>> = BTreeMap::new();
    if !is_core {
        let patched =
            statements().filter(|(_, extent)| extent.len() == 1 && analysis.is_written(extent.start));
        let inputs = assembly.image.len() + 1..assembly.free();
        let numbered = patched.map(|(_, extent)| extent.start).chain(inputs).chain([1]);
        names.extend(numbered.map(|position| (position.into(), format!("Z_{position}").into())));
    }
    for (place, position) in assembly.names() {
        if let Place::Cell(name) = place {
            names.insert(position.clone(), name.clone());
        }
    }
    let cell =
        |(offset, name)| (name, Home::Cells { base: None, offset, parts: 1, stride: 1, lengths: Vec::new() });
    let has_rest = !is_core && (analysis.far_writes.is_some() || analysis.last >= assembly.free());
    let rest = has_rest.then(|| ("MEM".into(), Home::CellsFrom(assembly.free().into())));
    let variables = names.into_iter().map(cell).chain(rest);
    program.declarations.variables =
        variables.map(|(name, home)| Variable { name, home, scope: Scope::Everywhere }).collect();
    Ok(Observed {
        program,
        is_core,
        symbols: assembly.image.0.iter().map(|cell| cell.0.symbol()).collect(),
        written_at: statements().map(|(item, extent)| (item.span, extent.start)).collect(),
    })
}
