//! The counter models as sources.

pub mod reference;

mod commands;
mod errors;
mod godel;
mod random;
mod spellings;

use mcc::Model;

pub const MODELS: [Model; 8] = [
    Model::Loop,
    Model::Nwhile,
    Model::Ngoto,
    Model::Davis,
    Model::Minsky,
    Model::Urm,
    Model::Ram,
    Model::Fractran,
];
