//! Routines that read the symbols of their arguments, and so must write a symbolic word out.

use super::Outcome;
use crate::ir::Environment;
use crate::value::{Value, Word};

fn numeral(number: usize, run: &Environment) -> Outcome {
    Ok(Word::at_ordinal(&number.into(), run.alphabet.len())?.into())
}

pub fn reverse(arguments: &[Value], run: &Environment) -> Outcome {
    Ok(Word::from_reversed(run.written(&arguments[0])?.word().symbols().collect()).into())
}

pub fn suffix(arguments: &[Value], run: &Environment) -> Outcome {
    let end = run.written(&arguments[0])?;
    let whole = run.written(&arguments[1])?;
    numeral(whole.word().reversed().starts_with(end.word().reversed()).into(), run)
}

pub fn length(arguments: &[Value], run: &Environment) -> Outcome {
    numeral(run.written(&arguments[0])?.word().len(), run)
}
