//! Fixing a program's first inputs.

use super::inputs::as_strs;
use super::{Error, Program};
use crate::models::Format;
use crate::targets::Request;
use crate::targets::language::FixedInputs;
use crate::value::{Kind, Value};

pub(crate) struct SpecializeOptions<'o> {
    /// A program on trees is given `[s, d]` in place of `(s.d)`.
    pub as_list: bool,
    /// What to call the program in HWhile.
    pub name: Option<&'o str>,
}

impl Program {
    /// The text of a program in the same model, which has `inputs` built in and takes the others.
    pub(crate) fn specialize(&self, inputs: &[String], options: &SpecializeOptions) -> Result<String, Error> {
        let model = self.model();
        let result = self.interface().result.kind();
        if options.as_list && result != Kind::Tree {
            return Err(Error::usage(
                format!("`--list` does not apply to {model}"),
                "it is for while and goto",
            ));
        }
        if result == Kind::Memory {
            return Err(Error::usage(
                "the remaining program has another memory",
                "leave out `--show memory`",
            ));
        }
        if inputs.is_empty() {
            return Err(Error::usage(
                "there is no input to fix",
                "write the first inputs after the file's name",
            ));
        }
        let texts = as_strs(inputs);
        let program = self.fitted_to(&texts)?;
        let inputs =
            FixedInputs { texts: &texts, values: program.first_inputs(&texts)?, as_list: options.as_list };
        let request = Request {
            // bbchallenge's format has room for only a few states, so use mcc's own.
            format: program.options().format.filter(|&format| format != Format::Bb),
            name: options.name,
            ..Request::plain(model, program.sources(), program.options())
        };
        program.with_syntax(|syntax, module| syntax.specialize(module, &inputs, &request))
    }

    fn first_inputs(&self, texts: &[&str]) -> Result<Vec<Value>, Error> {
        if !self.with_syntax(|syntax, module| syntax.pairs_inputs(module)) {
            let mut values = self.read_inputs(texts)?;
            values.truncate(texts.len());
            return Ok(values);
        }
        // A program on trees takes its arguments as nested pairs, so any number of them can be fixed.
        let read = |(text, count): (&&str, usize)| {
            let value = self.interface().result.read(text, &self.options().presentation());
            value.map_err(|bad| Error::bad_value(&format!("input {count}"), text, bad))
        };
        texts.iter().zip(1..).map(read).collect()
    }
}
