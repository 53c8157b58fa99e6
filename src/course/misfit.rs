//! Tells a mistake in a test case from a fault in a submission.

use super::cases::Case;
use crate::value::{Kind, read_nat};
use crate::{Error, ErrorKind, Program};
use std::borrow::Cow;

/// A *misfit* is a case with an input that a submission cannot take, or a result that it cannot give.
#[derive(Clone)]
pub struct Misfit {
    pub cause: String,
    /// Whether the case would misfit every program of that model, whatever its alphabet and number of inputs.
    pub is_malformed: bool,
}

/// The cause of an error, and `--numbers` if that would let the program read these inputs.
pub fn with_remedy(error: &Error, program: &Program, inputs: &[&str]) -> String {
    let takes_words = program.interface().result.kind() == Kind::Word && !program.options().numbers;
    let is_unread = takes_words
        && program.read_inputs(inputs).is_err()
        && inputs.iter().all(|text| read_nat(text).is_ok());
    format!("{}{}", error.message(), if is_unread { "; `--numbers` reads numbers as words" } else { "" })
}

pub fn misfit(program: &Program, inputs: &[&str], case: Case) -> Option<Misfit> {
    // Some machines accept input symbols that they never name, but such a symbol is more likely a typo in the
    // case. So their alphabet is not widened here.
    let is_open = program.interface().open_alphabet;
    let program = if is_open { Cow::Borrowed(program) } else { program.fitted_to(inputs).ok()? };
    let interface = program.interface();
    let is_fixed = interface.result.kind() == Kind::Tree
        || (interface.result.kind() == Kind::Nat && !program.model().language().has_types());
    if let Err(error) = program.read_inputs(inputs) {
        let is_malformed = is_fixed && inputs.len() <= interface.inputs.len();
        let cause = format!("in its input, {}", with_remedy(&error, &program, inputs));
        return (error.kind() != ErrorKind::Limit).then_some(Misfit { cause, is_malformed });
    }
    let expected = case.result().filter(|_| interface.result.kind() != Kind::Memory)?;
    if is_fixed && expected.trim().is_empty() {
        return Some(Misfit { cause: "its result is empty".into(), is_malformed: false });
    }
    let bad = interface.result.read(expected, &program.options().presentation()).err()?;
    let is_verdict = ["accept", "reject", "true", "false", "yes", "no"]
        .iter()
        .any(|word| expected.trim().to_lowercase().starts_with(word));
    let cause = if is_verdict && program.model().is_machine() {
        "whether a machine accepts goes under `accepted`, not `result`".into()
    } else {
        format!("in its result, {}", bad.message)
    };
    (!bad.is_limit).then_some(Misfit { cause, is_malformed: is_fixed })
}
