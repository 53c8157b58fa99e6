//! HWhile's macros: `X := <f> e` runs the program in `f.while` on variables of its own.

use super::Unassigned;
use super::lower::lower;
use super::syntax::{Name, Program};
use crate::ir::{self, Function};
use crate::models::Context;
use crate::source::{Diagnostic, FileId, Span, nearest, nesting};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The main program, and every macro that it reaches.
#[derive(Default)]
pub struct Parsed {
    programs: FxHashMap<FileId, Program>,
    /// The file that a name stands for in each calling file.
    callees: FxHashMap<(FileId, String), FileId>,
}

impl Parsed {
    pub(super) fn with_macros(main: Program, context: &mut Context) -> Result<Parsed, Diagnostic> {
        let mut parsed = Parsed::default();
        parsed.add(FileId::MAIN, main, context, &mut Vec::new())?;
        Ok(parsed)
    }

    pub fn main(&self) -> &Program {
        &self.programs[&FileId::MAIN]
    }

    pub fn callee(&self, caller: FileId, name: &str) -> (FileId, &Program) {
        let file = self.callees[&(caller, name.into())];
        (file, &self.programs[&file])
    }

    /// Adds `program` after the macros that it calls. `chain` has the calls that lead to it from the main file.
    fn add(
        &mut self,
        file: FileId,
        program: Program,
        context: &mut Context,
        chain: &mut Vec<Name>,
    ) -> Result<(), Diagnostic> {
        for call in &program.calls {
            if self.callees.contains_key(&(file, call.text.clone())) {
                continue;
            }
            let callee = context.open_neighbour(&format!("{}.while", call.text), call.span)?;
            let callee = callee.ok_or_else(|| unknown(call, context))?;
            self.callees.insert((file, call.text.clone()), callee);
            if self.programs.contains_key(&callee) {
                continue;
            }
            chain.push(call.clone());
            nesting::check(chain.len(), call.span)?;
            if let Some(first) = chain.iter().position(|earlier| earlier.span.file == callee) {
                return Err(cycle(&chain[first..], call));
            }
            self.add(callee, super::parse_file(context, callee)?, context, chain)?;
            chain.pop();
        }
        self.programs.insert(file, program);
        Ok(())
    }

    /// Lowers the main program, and each macro once.
    pub(super) fn lower(&self, context: &mut Context) -> Result<ir::Program, Diagnostic> {
        Linker { parsed: self, context, lowered: FxHashMap::default() }.program(FileId::MAIN, Span::NONE)
    }
}

struct Linker<'p> {
    parsed: &'p Parsed,
    context: &'p mut Context,
    lowered: FxHashMap<FileId, Arc<Function>>,
}

impl Linker<'_> {
    /// `outermost` is the call in the main file that leads here, which a macro's size is charged to.
    fn program(&mut self, file: FileId, outermost: Span) -> Result<ir::Program, Diagnostic> {
        let source = &self.parsed.programs[&file];
        let mut macros = FxHashMap::default();
        for call in &source.calls {
            let (callee, _) = self.parsed.callee(file, &call.text);
            if !self.lowered.contains_key(&callee) {
                let outermost = outermost.or(call.span);
                let definition = self.program(callee, outermost)?;
                self.context.check_size(definition.expanded_size(), outermost)?;
                self.lowered.insert(callee, Function::new(&*call.text, definition, None));
            }
            macros.insert(call.text.clone(), self.lowered[&callee].clone());
        }
        let code = lower(source, &macros);
        let unassigned = Unassigned::find(&code, &source.declarations, source.dialect, &self.context.sources);
        self.context.warnings.extend(unassigned.misspelt);
        Ok(code)
    }
}

fn unknown(call: &Name, context: &Context) -> Diagnostic {
    let known = context.neighbour_stems(call.span.file, "while");
    let hint = match nearest(&call.text, known.iter().map(String::as_str)) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("put {}.while beside this file, or name its folder with `-I`", call.text),
    };
    Diagnostic::error(call.span, format!("unknown macro `{}`", call.text)).hint(hint)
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
