//! The interface between a model and the rest of mcc.
//!
//! A model implements [`Language`], and [`Target`] unless it is a source only. The syntax tree that it parses
//! implements [`Syntax`]. One line in [`registry`] then gives it every command. Methods with a default are
//! the optional parts.

mod detect;
mod diagram;
mod godel;
mod reduction;
mod registry;
mod specialize;
mod translate;

pub use detect::{by_content, by_extension, detect};
pub use diagram::{DiagramState, DiagramTransition, StateDiagram};
pub use godel::{CodeForm, CodeOptions, Numbering};
pub use reduction::{Reduction, ShownTerm};
pub use specialize::{FixedInputs, fresh_name, with_prologue};
pub use translate::{route, route_and_emit, source_only, translate};

use super::engine::Divergence;
use super::{Emitted, Request};
use crate::error::Error;
use crate::ir::{self, BlockId};
use crate::models::machine::Machine;
use crate::models::{Context, Evidence, Format, Lexical, Loaded, Model, Observed};
use crate::passes::{Data, Needs};
use crate::source::{Diagnostic, LibraryItem, Outline};
use crate::value::{Kind, Value};
use std::panic::RefUnwindSafe;

/// What holds for all programs of a model.
pub trait Language: Sync {
    fn profile(&self) -> Profile;

    /// How much `text` looks like this model's, even if it has mistakes.
    fn recognise(&self, text: &str) -> Evidence;

    /// Reads the main file of `context`, and the files that it calls. The error holds every syntax
    /// error; warnings go to the context.
    fn parse(&self, context: &mut Context) -> Result<Box<dyn Syntax>, Diagnostic>;

    /// How other models' programs are written in it. `None` makes it a source only: its own programs are
    /// still written by [`Syntax::reprint`].
    fn target(&self) -> Option<&dyn Target>;

    fn lexical(&self) -> Lexical {
        Lexical::default()
    }

    /// The format that the main file is in. `None` is the model's own.
    fn format_of(&self, context: &Context) -> Option<Format> {
        context.options.format
    }

    /// What an editor sees in `text`, the main file of `context`, however many mistakes it has.
    fn outline(&self, text: &str, _context: &Context) -> Outline {
        Outline::guess(text)
    }

    /// The functions that an editor offers and describes.
    fn library(&self) -> Vec<LibraryItem> {
        Vec::new()
    }

    /// The names, without their extension, of the files that may hold the macro `name`, in the order tried.
    fn macro_stems(&self, _name: &str) -> Vec<String> {
        Vec::new()
    }

    /// The model's Gödel numbering. Its syntax tree then implements [`Syntax::godel_code`].
    fn numbering(&self) -> Option<Numbering> {
        None
    }

    /// Whether programs declare the types of their values, so that two of them may differ in what they take.
    fn has_types(&self) -> bool {
        false
    }

    /// Whether the result is a variable that needs no declaration, so that a misspelt one is simply empty.
    fn has_undeclared_result(&self) -> bool {
        false
    }

    /// Whether the inputs and the result are variables like any other, so that options can name others.
    fn has_plain_variables(&self) -> bool {
        false
    }

    /// Whether [`Request::two_registers`] applies to it.
    fn has_two_register_form(&self) -> bool {
        false
    }

    /// Whether its syntax trees implement [`Syntax::prove_endless`].
    fn has_prover(&self) -> bool {
        false
    }

    /// What to add to a proof that a run never halts, where a user may expect otherwise.
    fn endless_note(&self) -> Option<&'static str> {
        None
    }

    fn trace_layout(&self) -> TraceLayout {
        TraceLayout::Table
    }

    /// Labels for the edges of the flow graph that leave the test at the end of `block`.
    /// `None` labels the edge into the guarded statements with "yes", as suits `if` and `while`.
    fn branch_labels(&self, _code: &ir::Program, _block: BlockId) -> Option<Vec<(String, BlockId)>> {
        None
    }
}

/// A model that programs are translated to.
pub trait Target {
    /// What the passes must make of a program before [`Target::emit`] can write it.
    fn needs(&self, request: &Request) -> Needs;

    /// Whether [`Target::emit`] can write calls. If not, the passes leave none.
    fn has_calls(&self, _request: &Request) -> bool {
        false
    }

    /// Whether a program waits for each input that it is not given, where others take it to be empty.
    fn awaits_inputs(&self) -> bool {
        false
    }

    fn emit(&self, program: ir::Program, request: &Request) -> Result<Emitted, Diagnostic>;
}

/// The syntax tree of one program, which is kept for as long as the program is.
pub trait Syntax: Send + Sync + RefUnwindSafe {
    /// Checks the program and translates it to the IR.
    fn lower(&self, context: &mut Context) -> Result<Loaded, Diagnostic>;

    /// Writes the program for a model of its own family, straight from the tree, which keeps its comments,
    /// its sugar and its steps. This is what `fmt` does. `None` sends it through the passes after all,
    /// which is an error if the requested model is a source only.
    fn reprint(&self, module: Module, request: &Request) -> Result<Option<Emitted>, Diagnostic>;

    /// Writes the program for a model of another family, by a construction on the tree that the IR would
    /// lose. `None` sends it through the passes.
    fn translate_directly(&self, _module: Module, _request: &Request) -> Result<Option<Emitted>, Diagnostic> {
        Ok(None)
    }

    /// The text of the program that has `inputs` built in and takes the remaining ones.
    fn specialize(&self, module: Module, inputs: &FixedInputs, request: &Request) -> Result<String, Error> {
        with_prologue(module, inputs, request)
    }

    /// Whether the one input stands for several, as nested pairs.
    fn pairs_inputs(&self, module: Module) -> bool {
        module.loaded.interface.result.kind() == Kind::Tree
    }

    /// The program's code in the model's [`Language::numbering`], on one line.
    fn godel_code(&self, module: Module, _options: &CodeOptions) -> Result<String, Error> {
        Err(Numbering::missing(module.loaded.model))
    }

    /// A note for a code that stands for a program with other inputs than this one's.
    fn godel_note(&self) -> Option<String> {
        None
    }

    /// The warnings of `check` that need the syntax tree. Those found in the IR come for free.
    fn lints(&self, _module: Module) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// A note for a run on more inputs than the program reads, where that is likely to be a slip.
    fn unread_input(&self, _module: Module) -> Option<String> {
        None
    }

    /// The table of a nondeterministic machine. A run searches that, and only translations use the IR.
    fn nondeterministic(&self) -> Option<&Machine> {
        None
    }

    /// What `graph` draws in place of a flow graph.
    fn state_diagram(&self) -> Option<StateDiagram> {
        None
    }

    /// Another lowering for flow graphs, in which the tests that deserve a node are steps.
    fn drawn_code(&self, _module: Module) -> Option<ir::Program> {
        None
    }

    /// Another lowering for traces, for a program whose code lies in its memory.
    fn observe(&self, _module: Module) -> Result<Option<Observed>, Diagnostic> {
        Ok(None)
    }

    /// The term that a run on `inputs` starts with, if the model's steps rewrite one. A trace then shows it.
    fn reduction(&self, _inputs: &[Value]) -> Result<Option<Box<dyn Reduction>>, Diagnostic> {
        Ok(None)
    }

    /// A proof that the run on `inputs` never halts, of a kind that the IR does not show.
    fn prove_endless(&self, _inputs: &[Value]) -> Option<Divergence> {
        None
    }

    /// The input that the file gives itself.
    fn example_input(&self) -> Option<String> {
        None
    }

    /// Likewise, for a file that can give several.
    fn example_inputs(&self) -> Vec<String> {
        self.example_input().into_iter().collect()
    }

    /// The programs of the file, if it lists several with one on each line.
    fn listed(&self, _module: Module) -> Option<Vec<String>> {
        None
    }
}

/// What is known of a program besides its syntax tree: its files and options, and what it was lowered to.
#[derive(Clone, Copy)]
pub struct Module<'p> {
    pub context: &'p Context,
    pub loaded: &'p Loaded,
}

impl Module<'_> {
    /// The error for a fault at a place in this program.
    pub fn error(self, fault: Diagnostic) -> Error {
        Error::new(fault, &self.context.sources)
    }
}

/// The facts about a model that have no default.
#[derive(Clone, Copy)]
pub struct Profile {
    /// The most general model that has the same syntax tree, such as `mtm` for `tm`.
    pub family: Model,
    /// Those of its files, without the dot. mcc writes the first.
    pub extensions: &'static [&'static str],
    /// The most that its programs compute with.
    pub data: Data,
    pub control: Control,
    /// Its page of the manual.
    pub manual: &'static str,
}

/// How a model says what happens next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// Nested loops and conditionals.
    Structured,
    /// A list of instructions with jumps.
    Jumps,
    /// A table of states, some of which accept.
    States,
    /// Terms that are evaluated, in no order that the text shows.
    Terms,
}

/// How `trace` prints a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceLayout {
    /// A row for each step.
    Table,
    /// Operations `Aₙ` and state vectors `Vₙ` in turn.
    StateVectors,
}
