//! The s-m-n theorem: from a program and its first inputs to the program of the remaining ones.
//!
//! Where a model's text can say so in a line or two, the rest stays as its author wrote it ([`text`]).
//! Other programs get a prologue in the IR, and are written afresh.

mod text;

use super::inputs::as_strs;
use super::{Error, Program};
use crate::models::{Format, Model};
use crate::passes::{self, Fixed, Settings, Style};
use crate::source::nesting;
use crate::source::{Diagnostic, Span};
use crate::targets::{self, Request};
use crate::value::symbolic::DEFAULT_MAX_BITS;
use crate::value::{Kind, Notation, Symbol, TapeSyntax, TooLarge, Value};

pub(crate) struct SpecializeOptions<'o> {
    /// A program on trees is given `[s, d]` in place of `(s.d)`.
    pub as_list: bool,
    /// What to call the program in HWhile.
    pub name: Option<&'o str>,
}

/// Only P can keep a symbolic number as it is, and only one that is made of powers.
fn writable(value: Value, model: Model) -> Result<Value, TooLarge> {
    match model == Model::P && text::p_expression(&value).is_some() {
        true => Ok(value),
        false => value.written_out(DEFAULT_MAX_BITS),
    }
}

impl Program {
    /// The text of a program in the same model, which has `inputs` built in and takes the others.
    pub(crate) fn specialize(&self, inputs: &[String], options: &SpecializeOptions) -> Result<String, Error> {
        let (model, is_on_trees) = (self.model(), self.loaded.interface.result.kind() == Kind::Tree);
        if options.as_list && !is_on_trees {
            return Err(Error::usage(
                format!("`--list` does not apply to {model}"),
                "it is for while and goto",
            ));
        }
        if self.loaded.interface.result.kind() == Kind::Memory {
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
        // Pairs nest, so a program on them has as many inputs as one likes.
        let values: Vec<Value> = if is_on_trees || model == Model::P {
            let read = |(text, count): (&&str, usize)| program.read_value(text, count);
            texts.iter().zip(1..).map(read).collect::<Result<_, _>>()?
        } else {
            let mut values = program.read_inputs(&texts)?;
            values.truncate(texts.len());
            values
        };
        let values = values.into_iter().map(|value| writable(value, model)).collect::<Result<_, _>>();
        let values = values.map_err(|size| Error::codec("build the input in", size.into()))?;
        nesting::within(self.context.options.max_nesting, || program.remaining(&texts, values, options))
    }

    fn read_value(&self, text: &str, count: usize) -> Result<Value, Error> {
        let value = self.loaded.interface.result.read(text, &self.context.options.presentation());
        value.map_err(|bad| Error::bad_value(&format!("input {count}"), text, bad))
    }

    fn remaining(
        &self,
        texts: &[&str],
        values: Vec<Value>,
        options: &SpecializeOptions,
    ) -> Result<String, Error> {
        let context = &mut self.context.clone();
        let request = Request {
            model: self.model(),
            // One line has room for only a few states.
            format: context.options.format.filter(|&format| format != Format::Bb),
            core: false,
            style: Style::Compact,
            two_symbols: false,
            name: options.name,
            sources: &self.context.sources,
            max_program_size: context.options.max_program_size,
        };
        let numbers = || values.iter().map(|value| value.nat().clone()).collect::<Vec<_>>();
        let trees = || values.iter().map(|value| value.tree().clone()).collect::<Vec<_>>();
        let (interface, as_list) = (&self.loaded.interface, options.as_list);
        let written = match self.model() {
            Model::While | Model::While1 => text::tree_while(context, trees(), as_list, &request),
            Model::Swhile => text::swhile(context, &values, &self.loaded.program.declarations),
            Model::P => text::p(context, &values),
            Model::Rec => text::rec(context, &numbers(), interface.inputs.len()),
            Model::C => crate::models::c::specialize(context, &numbers()),
            Model::Cmm => text::cmm(context, &numbers())
                .transpose()
                .unwrap_or_else(|| self.with_prologue(Fixed::Values(values.clone()), &request)),
            Model::Goto => self.with_prologue(Fixed::Trees { trees: trees(), as_list }, &request),
            Model::Lturing | Model::Tm | Model::Mtm => {
                let cells = (texts.iter().zip(&values)).map(|(text, value)| self.cells(text, value));
                let mut tapes = cells.collect::<Result<Vec<_>, _>>()?;
                let is_prefix = interface.inputs.len() == 1;
                self.with_prologue(
                    if is_prefix { Fixed::Prefix(tapes.remove(0)) } else { Fixed::Tapes(tapes) },
                    &request,
                )
            }
        };
        written.map_err(|fault| self.error(fault))
    }

    /// The cells of an input with the blanks at its end, which part it from what follows.
    fn cells(&self, text: &str, value: &Value) -> Result<Vec<Symbol>, Error> {
        if value.inscription().head_offset != 0 {
            return Err(Error::usage("a fixed input cannot place the head", "leave out the `*`"));
        }
        let Notation::Tape(alphabet, syntax) = &self.loaded.interface.result else {
            unreachable!("a machine's result is a tape")
        };
        // Reading drops them, unless a symbol follows.
        let gap = if *syntax == TapeSyntax::Plain { " " } else { "" };
        let closed = alphabet.names().skip(1).find_map(|last| {
            let closed = self.read_value(&format!("{text}{gap}{last}"), 1).ok()?;
            Some(closed).filter(|closed| closed.inscription().len() > value.inscription().len())
        });
        let cells =
            closed.as_ref().unwrap_or(value).inscription().symbols(self.context.options.max_program_size);
        let mut cells = cells.map_err(|_| self.error(self.oversize()))?;
        cells.truncate(cells.len() - usize::from(closed.is_some()));
        Ok(cells)
    }

    fn with_prologue(&self, fixed: Fixed, request: &Request) -> Result<String, Diagnostic> {
        let max_program_size = request.max_program_size;
        let program = passes::specialize(self.loaded.program.clone(), fixed, max_program_size);
        let settings = Settings { style: request.style, max_program_size, fixed_inputs: None };
        let emitter = targets::emitter(request.model);
        // The model stays the same, and so the data need no encoding.
        let routed =
            passes::route(program.ok_or_else(|| self.oversize())?, (emitter.needs)(request), &settings)?;
        Ok((emitter.emit)(routed.program, request)?.text)
    }

    fn oversize(&self) -> Diagnostic {
        let limit = self.context.options.max_program_size;
        Diagnostic::limit(Span::NONE, format!("the remaining program has more than {limit} instructions"))
            .hint("`--max-program-size` raises this limit")
    }
}
