//! The books' Gödel numberings of S and of register machines.

pub mod davis;
pub mod minsky;

use super::print::print_plain;
use crate::error::Error;
use crate::models::counter::Listing;
use crate::models::{Interface, LoadOptions, Model};
use crate::source::{Diagnostic, Sources, Span};
use crate::targets::Request;
use crate::value::{Nat, Notation};

/// 2^x · (2y + 1), which takes every positive value once.
fn pair(x: usize, y: &Nat) -> Nat {
    ((y << 1) + 1u8) << x
}

/// The x and y of a positive number.
fn unpair(code: &Nat) -> (usize, Nat) {
    let x = code.trailing_zeros().expect("a pair is positive");
    (x, code >> (x + 1))
}

fn text(model: Model, listing: &Listing, options: &LoadOptions) -> String {
    let sources = Sources::default();
    print_plain(listing, &Request::plain(model, &sources, options), Interface::uniform(Notation::NATURAL, 0))
        .text
}

/// The number of a register, a label or a line in a code, if mcc can read a program that has it.
fn small(number: &Nat, limit: usize) -> Result<usize, Error> {
    usize::try_from(number).ok().filter(|&number| number <= limit).ok_or_else(|| {
        let message = format!("the program with this code has a variable or a label numbered above {limit}");
        Error::placeless(Diagnostic::limit(Span::NONE, message))
    })
}

fn check_size(size: usize, options: &LoadOptions) -> Result<(), Error> {
    crate::models::check_size(size, options.max_program_size, Span::NONE).map_err(Error::placeless)
}
