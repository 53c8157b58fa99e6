//! Programs as data: the Gödel code of a program, and the program of a code.

use super::{Error, Program};
use crate::models::{LoadOptions, Model};
use crate::source::nesting;
use crate::targets::language::{CodeOptions, Numbering};

impl Program {
    /// The code of the program, on one line.
    pub(crate) fn godel_code(&self, options: &CodeOptions) -> Result<String, Error> {
        let model = self.model();
        let allows = |has: fn(Numbering) -> bool| model.language().numbering().is_some_and(has);
        if !options.inputs.is_empty() && !allows(|numbering| numbering.holds_inputs) {
            let message = format!("the code of a {model} program does not hold its inputs");
            return Err(Error::usage(message, "`mcc specialize` builds them into the program"));
        }
        if options.form.is_some() && !allows(|numbering| numbering.has_forms) {
            let hint = format!("it is for {}", Numbering::models(|numbering| numbering.has_forms));
            return Err(Error::usage(format!("`--form` does not apply to {model}"), hint));
        }
        Numbering::of(model)?;
        self.with_syntax(|syntax, module| syntax.godel_code(module, options))
    }

    /// What to know before running the program that [`Program::godel_code`] stands for.
    pub(crate) fn godel_note(&self) -> Option<String> {
        self.with_syntax(|syntax, _| syntax.godel_note())
    }
}

/// The text of the program of `model` that has this code.
pub(crate) fn godel_decode(code: &str, model: Model, options: &LoadOptions) -> Result<String, Error> {
    let decode = Numbering::of(model)?.decode;
    let options = LoadOptions { model: Some(model), ..options.clone() };
    nesting::read_within(options.max_nesting, code.len(), || decode(code, &options)).0
}
