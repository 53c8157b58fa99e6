//! Fixes the first inputs of a program, by code at its start that sets them.

mod ram;
mod registers;

use super::print::print_plain;
use crate::error::Error;
use crate::models::counter::fractran::START_COMMENT;
use crate::models::counter::fractran::syntax::Fraction;
use crate::models::counter::schoening::syntax::Variable;
use crate::models::counter::{ARITY_COMMENT, Inputs, Line, Listing, Source, interface};
use crate::source::{FileId, Span};
use crate::targets::Request;
use crate::targets::language::{FixedInputs, Module, with_prologue};
use crate::value::Nat;
use crate::value::primes::is_prime_word;
use dashu_base::BitTest;

pub fn specialize(
    source: &Source,
    module: Module,
    inputs: &FixedInputs,
    request: &Request,
) -> Result<String, Error> {
    // A heading that lists the inputs would go on listing the fixed ones.
    let lists_inputs =
        matches!((&source.listing, &source.convention.inputs), (Listing::Schoening(_), Inputs::Exactly(_)));
    if lists_inputs || module.context.options.names_variables() {
        return with_prologue(module, inputs, request);
    }
    let values = inputs.numbers()?;
    // Each bit of a constant takes a few instructions.
    let bits = values.iter().map(Nat::bit_len).sum::<usize>();
    module.context.check_size(bits.saturating_mul(8), Span::NONE).map_err(|fault| module.error(fault))?;
    let arity = module.loaded.interface.inputs.len();
    let listing = match &source.listing {
        Listing::Schoening(_) => return Ok(schoening(source, module, &values)),
        Listing::Fractran(lines) => return Ok(fractran(lines, &values[0], module, request)),
        Listing::Davis(lines) => Listing::Davis(registers::davis(lines, &values, arity)),
        Listing::Minsky(lines) => Listing::Minsky(registers::minsky(lines, &values, arity)),
        Listing::Urm(lines) => Listing::Urm(registers::urm(lines, &values, arity)),
        Listing::Ram(lines) => Listing::Ram(ram::specialize(lines, &values)),
    };
    Ok(print_plain(&listing, request, interface(arity - values.len())).text)
}

/// The text, with assignments before its first statement that move the remaining inputs up and set the others.
fn schoening(source: &Source, module: Module, values: &[Nat]) -> String {
    let arity = module.loaded.interface.inputs.len();
    let inputs: Vec<Variable> = match &source.convention.inputs {
        Inputs::From(first) => (*first..first + arity).map(Variable::Indexed).collect(),
        Inputs::Exactly(inputs) => inputs.clone(),
    };
    let moves = (values.len()..arity)
        .rev()
        .map(|index| format!("{} := {} + 0;\n", inputs[index], inputs[index - values.len()]));
    let settings = inputs.iter().zip(values).map(|(input, value)| format!("{input} := {value};\n"));
    let text = module.context.sources.text(FileId::MAIN);
    let (before, after) = text.split_at(source.start);
    let line_break = if after.is_empty() { "\n" } else { "" };
    let before: String =
        before.split_inclusive('\n').filter(|line| !line.starts_with(ARITY_COMMENT)).collect();
    let prologue: String = moves.chain(settings).collect();
    format!("{ARITY_COMMENT}{}\n{before}{line_break}{prologue}{after}", arity - values.len())
}

/// The first fraction turns a prime that the program does not use into the fixed input.
fn fractran(lines: &[Line<Fraction>], value: &Nat, module: Module, request: &Request) -> String {
    let parts = || lines.iter().flat_map(|line| [&line.instruction.numerator, &line.instruction.denominator]);
    let is_unused =
        |&prime: &u64| is_prime_word(prime) && parts().chain([value]).all(|part| part % prime != 0);
    let start = (2..).find(is_unused).expect("there are infinitely many primes");
    let first = Line::new(Fraction { numerator: value.clone(), denominator: start.into() }, Span::NONE);
    let listing = Listing::Fractran([first].into_iter().chain(lines.iter().cloned()).collect());
    let text = print_plain(&listing, request, module.loaded.interface.clone()).text;
    format!("{}{start}\n{text}", START_COMMENT)
}
