//! From the IR to the counter models.
//!
//! The passes have already left only the operations that the model has, so an emitter numbers the registers
//! and lays the code out. FRACTRAN and the two-counter machine are made from the register machine.

mod davis;
mod fractran;
mod goto;
mod lines;
mod minsky;
mod numbering;
mod prime_powers;
mod ram;
mod structured;
mod two_counters;
mod urm;
mod variables;

use super::print::print;
use crate::ir::Program;
use crate::models::counter::{self, Listing};
use crate::models::{Model, check_size};
use crate::passes::{Codec, CounterNeeds, InstructionSet, Needs};
use crate::source::{Diagnostic, Span};
use crate::targets::{Emitted, Request, Written};

pub fn needs(request: &Request) -> Needs {
    let offsets = |has_equality| request.core.then_some(InstructionSet::Offsets { has_equality });
    let operations = match request.model {
        Model::Loop | Model::Nwhile => offsets(false),
        Model::Ngoto => offsets(true),
        Model::Urm => Some(InstructionSet::CountingUp),
        Model::Ram => return Needs::Nats { memory: true, one_input: false },
        _ => Some(InstructionSet::Units),
    };
    Needs::Counters(CounterNeeds {
        operations,
        counted_loops: request.model == Model::Loop,
        result_apart: request.model != Model::Urm,
    })
}

pub fn emit(program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let arity = program.declarations.inputs.len();
    let plain = |listing| (listing, counter::interface(arity), Codec::default());
    let (listing, interface, codec) = match request.model {
        Model::Loop | Model::Nwhile => plain(Listing::Schoening(structured::block(program, request)?)),
        Model::Ngoto => plain(Listing::Schoening(goto::block(program, request))),
        Model::Davis => plain(Listing::Davis(davis::lines(&program))),
        Model::Urm => plain(Listing::Urm(urm::lines(&program))),
        Model::Ram => {
            let lines = ram::lines(program);
            let interface = counter::ram::interface(&lines);
            (Listing::Ram(lines), interface, ram::codec())
        }
        Model::Fractran => {
            let (fractions, codec) = fractran::fractions(&minsky::lines(program), arity, request.style);
            (Listing::Fractran(fractions), counter::fractran::interface(), codec)
        }
        _ if request.two_registers => {
            let (lines, codec) =
                two_counters::lines(minsky::lines(program), arity, request.max_program_size)?;
            (Listing::Minsky(lines), counter::interface(1), codec)
        }
        _ => plain(Listing::Minsky(minsky::lines(program))),
    };
    check_size(listing.size().0, request.max_program_size, Span::NONE)?;
    let emitted = Emitted { codec, ..print(&listing, request, interface) };
    Ok(if request.model == Model::Fractran { with_start(emitted, fractran::start(arity)) } else { emitted })
}

/// Gives a FRACTRAN program the input to take when none is typed, so that missing inputs are 0 as elsewhere.
fn with_start(emitted: Emitted, start: u64) -> Emitted {
    let mut written = Written { text: emitted.text, map: emitted.map };
    written.insert(0, &format!("{}{start}\n", counter::fractran::START_COMMENT));
    Emitted { text: written.text, map: written.map, ..emitted }
}
