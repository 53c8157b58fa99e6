//! The rec emitter. A program whose loops all count becomes primitive recursive equations
//! ([`direct`]); any other becomes a step function and one use of M ([`machine`]).

mod core;
mod counting;
mod direct;
mod equations;
mod expression;
mod language;
mod machine;
mod reprint;

pub use language::Rec;

use super::writer::Written;
use super::{Comments, Emitted, Request};
use crate::ir::{BlockId, Program};
use crate::models::{Model, rec};
use crate::passes::control::expand_jump_tables;
use crate::passes::{Codec, Style};
use crate::source::Diagnostic;
use equations::Equations;
use petgraph::visit::{DfsPostOrder, Walker};

fn emit(program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let program = expand_jump_tables(program).without_unreachable();
    let order: Vec<BlockId> =
        DfsPostOrder::new(program.graph(), program.entry()).iter(program.graph()).collect();
    let mut equations = Equations::new(&program.declarations, request);
    // The textbooks give a LOOP program a recursion for each loop, and any other Kleene's normal form.
    let is_direct = request.style == Style::Compact || request.source == Model::Loop;
    let loops = is_direct.then(|| counting::all_loops(&program)).flatten();
    let result = match loops {
        Some(loops) => direct::result(&program, &order, &loops, &mut equations)?,
        None => machine::result(&program, &order, &mut equations)?,
    };
    equations.finish(&program.declarations.inputs, result).map(emitted)
}

/// A program written out, with the number of its inputs and of its definitions.
struct Text {
    written: Written,
    arity: usize,
    definitions: usize,
}

fn emitted(text: Text) -> Emitted {
    Emitted {
        text: text.written.text,
        map: text.written.map,
        comments: Comments::Line("--"),
        codec: Codec::default(),
        interface: rec::interface(text.arity),
        size: (text.definitions, "definitions"),
    }
}
