//! The front ends: each reads one model's text and lowers it to the IR.

pub mod c;
pub mod cmm;
pub mod goto;
pub mod lturing;
pub mod machine;
pub mod p;
pub mod rec;
pub mod swhile;
pub mod tree_while;

mod catalog;
mod context;
mod detect;
mod number_theory;

pub use catalog::{Format, Model};
pub use context::{Context, Interface, LoadOptions, Loaded, Surplus, check_size, read_file, read_text};
pub use detect::{by_extension, detect};

use crate::source::Diagnostic;

/// Reads the main file of `context` as a program of `model`.
pub fn load(model: Model, context: &mut Context) -> Result<Loaded, Diagnostic> {
    match model {
        Model::Swhile => swhile::load(context),
        Model::While | Model::While1 => tree_while::load(context),
        Model::Goto => goto::load(context),
        Model::Lturing => lturing::load(context),
        Model::Tm | Model::Mtm => machine::load(context),
        Model::Cmm => cmm::load(context),
        Model::C => c::load(context),
        Model::Rec => rec::load(context),
        Model::P => p::load(context),
    }
}
