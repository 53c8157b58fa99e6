//! HWhile's macros: `X := <f> e` runs the program in `f.while` on variables of its own.

use super::lower::lower;
use super::syntax::{Name, Program};
use crate::ir::{self, Function};
use crate::models::Context;
use crate::source::{Diagnostic, FileId, nearest};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Lowers the main program, and every macro that it reaches, each once.
pub fn link(context: &mut Context, main: Program) -> Result<ir::Program, Diagnostic> {
    Linker { context, lowered: FxHashMap::default(), pending: Vec::new() }.program(main)
}

struct Linker<'c> {
    context: &'c mut Context,
    lowered: FxHashMap<FileId, Arc<Function>>,
    /// The calls that lead from the main program to the file being lowered.
    pending: Vec<Name>,
}

impl Linker<'_> {
    fn program(&mut self, source: Program) -> Result<ir::Program, Diagnostic> {
        let mut macros = FxHashMap::default();
        for call in &source.calls {
            if !macros.contains_key(&call.text) {
                self.pending.push(call.clone());
                macros.insert(call.text.clone(), self.function(call)?);
                self.pending.pop();
            }
        }
        Ok(lower(source, &macros))
    }

    fn function(&mut self, call: &Name) -> Result<Arc<Function>, Diagnostic> {
        let file = self.context.open_neighbour(&format!("{}.while", call.text), call.span)?;
        let file = file.ok_or_else(|| self.unknown(call))?;
        if let Some(function) = self.lowered.get(&file) {
            return Ok(function.clone());
        }
        if let Some(first) = self.pending.iter().position(|pending| pending.span.file == file) {
            return Err(cycle(&self.pending[first..], call));
        }
        let source = super::parse(self.context, file)?;
        let definition = self.program(source)?;
        self.context.check_size(definition.expanded_size(), self.pending[0].span)?;
        let function = Function::new(&*call.text, definition, None);
        self.lowered.insert(file, function.clone());
        Ok(function)
    }

    fn unknown(&self, call: &Name) -> Diagnostic {
        let known: Vec<String> = (self.context.search_path(call.span.file).iter())
            .filter_map(|folder| folder.join(".").read_dir().ok())
            .flatten()
            .filter_map(|entry| Some(entry.ok()?.file_name().to_str()?.strip_suffix(".while")?.to_string()))
            .collect();
        let hint = match nearest(&call.text, known.iter().map(String::as_str)) {
            Some(name) => format!("did you mean `{name}`?"),
            None => format!("put {}.while beside this file, or name its folder with `-I`", call.text),
        };
        Diagnostic::error(call.span, format!("unknown macro `{}`", call.text)).hint(hint)
    }
}

/// The error for `calls`, of which the `last` leads back to the file that holds the first.
fn cycle(calls: &[Name], last: &Name) -> Diagnostic {
    let names: Vec<&str> = std::iter::once(last).chain(calls).map(|call| &*call.text).collect();
    let error = Diagnostic::error(calls[0].span, format!("a cycle of macros: {}", names.join(" calls ")))
        .hint("a macro is expanded in place, so it cannot be recursive; use a loop and a stack");
    calls[1..]
        .iter()
        .fold(error, |error, call| error.related(call.span, format!("this calls `{}`", call.text)))
}
