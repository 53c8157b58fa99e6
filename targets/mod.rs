//! The back ends: an emitter for each model, and the engines that run the IR.

pub mod engine;
pub mod escape;
pub mod interp;
pub mod jit;

mod c;
pub mod cmm;
mod goto;
mod leap;
mod lturing;
mod machine;
mod p;
mod rec;
mod request;
pub mod swhile;
pub mod tree_while;

pub use request::{Comments, Emitted, Request};

use crate::ir::Program;
use crate::models::{Context, Model};
use crate::passes::Needs;
use crate::source::Diagnostic;

/// The writer of one model.
pub struct Emitter {
    /// What the passes must make of a program before `emit` can write it.
    pub needs: fn(&Request) -> Needs,
    pub emit: fn(Program, &Request) -> Result<Emitted, Diagnostic>,
    /// Writes a source of the same family from its own syntax tree, which keeps its shape and its
    /// steps. `None` sends it through the passes after all.
    pub reprint: fn(&mut Context, &Request) -> Result<Option<Emitted>, Diagnostic>,
}

pub fn emitter(model: Model) -> Emitter {
    macro_rules! of {
        ($module:ident) => {
            Emitter { needs: $module::needs, emit: $module::emit, reprint: $module::reprint }
        };
    }
    match model {
        Model::Swhile => of!(swhile),
        Model::While | Model::While1 => of!(tree_while),
        Model::Goto => of!(goto),
        Model::Lturing => of!(lturing),
        Model::Tm | Model::Mtm => of!(machine),
        Model::Cmm => of!(cmm),
        Model::C => of!(c),
        Model::Rec => of!(rec),
        Model::P => of!(p),
    }
}
