//! Translations from IR to IR, and the router that chains them.

pub mod cleanup;
pub mod control;
pub mod small;
pub mod treeify;

mod codec;
mod counters;
mod data;
mod needs;
mod rewrite;
mod router;
mod routes;

pub use codec::{Codec, CodecError};
pub use counters::Unbounded;
pub use data::ordinals;
pub use data::specialize::{Fixed, specialize};
pub use needs::{CounterNeeds, InstructionSet, Needs, TapeSymbols};
pub use router::{PassName, Routed, Settings, Stage, route};
pub use routes::{Data, cheapest_route};

/// What a translation aims for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Style {
    /// Short, readable output
    #[default]
    Compact,
    /// The paper's construction, with nothing optimised
    Textbook,
    /// The fewest states, at any polynomial cost in steps; for tm and lturing
    Small,
}
