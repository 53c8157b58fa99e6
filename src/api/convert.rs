//! Translating a program, and the data that go with it.

use super::header::with_header;
use super::inputs::{as_strs, read_inputs};
use super::{Error, Program};
use crate::models::{Format, Interface, LoadOptions, Model, Surplus};
use crate::passes::{self, Codec, Routed, Settings, Stage, Style};
use crate::source::{Diagnostic, Sources, nesting};
use crate::targets::{self, Emitted, Request};
use crate::value::{Presentation, Value};

/// What to translate a program to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ConvertOptions {
    /// The target model.
    pub model: Model,
    /// Its file format or dialect, if not its own.
    pub format: Option<Format>,
    /// Whether to write core syntax only.
    pub core: bool,
    /// What the translation aims for.
    pub style: Style,
    /// Whether a machine must make do with two symbols, the blank included.
    pub two_symbols: bool,
    /// Inputs to build into the program, which then needs none.
    pub fixed_inputs: Option<Vec<String>>,
    /// What to call the program in HWhile, which wants the name of its file.
    pub name: Option<String>,
}

impl ConvertOptions {
    /// The defaults for a target.
    pub fn to(model: Model) -> ConvertOptions {
        ConvertOptions {
            model,
            format: None,
            core: false,
            style: Style::default(),
            two_symbols: false,
            fixed_inputs: None,
            name: None,
        }
    }

    pub(crate) fn request<'a>(&'a self, sources: &'a Sources, max_program_size: usize) -> Request<'a> {
        let ConvertOptions { model, format, core, style, two_symbols, .. } = *self;
        Request {
            model,
            format,
            core,
            style,
            two_symbols,
            name: self.name.as_deref(),
            sources,
            max_program_size,
        }
    }

    fn check(&self) -> Result<(), Error> {
        let model = self.model;
        if let Some(format) = self.format.filter(|format| !format.models().contains(&model)) {
            let hint = format!("use it with `--to {}`", format.models()[0]);
            return Err(Error::usage(format!("the format {format} cannot hold the model {model}"), hint));
        }
        if self.two_symbols && !model.is_machine() {
            return Err(Error::usage(
                format!("`--symbols` does not apply to {model}"),
                "use it with `--to tm`",
            ));
        }
        Ok(())
    }
}

/// A translated program, with the encoding of its inputs and the decoding of its result.
#[derive(Clone)]
pub struct Translation {
    text: String,
    pub(crate) codec: Codec,
    source: Side,
    target: Side,
    pub(crate) stages: Vec<Stage>,
    pub(crate) size: (usize, &'static str),
    /// How to read the text back.
    pub(crate) load_options: LoadOptions,
}

#[derive(Clone)]
struct Side {
    interface: Interface,
    how: Presentation,
}

impl Translation {
    /// The translated program.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The translated program's inputs, given the source's.
    pub fn encode(&self, inputs: &[impl AsRef<str>]) -> Result<Vec<String>, Error> {
        self.encode_values(read_inputs(&self.source.interface, &as_strs(inputs), &self.source.how)?)
    }

    /// The source's result, given the translated program's.
    pub fn decode(&self, result: &str) -> Result<String, Error> {
        let printed = self.source.interface.result.print(&self.decode_value(result)?, &self.source.how);
        printed.map_err(|size| Error::unprintable("the result", size))
    }

    /// Whether states were added to move the head's start or to clear the tape around the result.
    pub(crate) fn adapts_convention(&self) -> bool {
        self.stages.iter().any(|stage| [passes::TIDY_RESULT, passes::START_ON_INPUT].contains(&stage.pass))
    }

    pub(crate) fn encode_values(&self, inputs: Vec<Value>) -> Result<Vec<String>, Error> {
        let encoded = self.codec.encode(inputs).map_err(|fault| Error::codec("encode the input", fault))?;
        (self.target.interface.inputs.iter().zip(&encoded))
            .map(|(notation, value)| notation.print(value, &self.target.how))
            .collect::<Result<_, _>>()
            .map_err(|size| Error::unprintable("the encoded input", size))
    }

    pub(crate) fn decode_value(&self, result: &str) -> Result<Value, Error> {
        let value = self.target.interface.result.read(result, &self.target.how);
        let value = value.map_err(|bad| Error::bad_value("result", result, bad))?;
        self.codec.decode(value).map_err(|fault| Error::codec("decode the result", fault))
    }
}

impl Program {
    /// Translates the program.
    pub fn convert(&self, options: &ConvertOptions) -> Result<Translation, Error> {
        options.check()?;
        let load = &self.context.options;
        if self.loaded.interface.result.kind() == crate::value::Kind::Memory {
            return Err(Error::usage(
                "a translation does not keep the whole memory",
                "leave out `--show memory`",
            ));
        }
        let fixed_inputs =
            options.fixed_inputs.as_ref().map(|texts| self.read_inputs(&as_strs(texts))).transpose()?;
        let mut source = Side { interface: self.loaded.interface.clone(), how: load.presentation() };
        if fixed_inputs.is_some() {
            (source.interface.inputs, source.interface.surplus) = (Vec::new(), Surplus::Refused);
        }
        let (emitted, stages) = nesting::within(load.max_nesting, || self.translate(options, fixed_inputs))?;
        let Emitted { text, comments, codec, interface, size } = emitted;
        let how = Presentation { max_len: load.max_print_size, ..Presentation::default() };
        let load_options = LoadOptions {
            model: Some(options.model),
            format: options.format,
            include: self.context.search_path(crate::source::FileId::MAIN),
            arity: (interface.surplus == Surplus::NeedsArity).then_some(interface.inputs.len()),
            max_file_size: usize::MAX,
            max_program_size: usize::MAX,
            max_nesting: load.max_nesting,
            max_print_size: load.max_print_size,
            ..LoadOptions::default()
        };
        let is_reprint = stages.is_empty() && codec.descriptions().next().is_none();
        let text = if is_reprint { text } else { with_header(text, comments, self, options.model, &codec) };
        Ok(Translation { text, codec, source, target: Side { interface, how }, stages, size, load_options })
    }

    fn translate(
        &self,
        options: &ConvertOptions,
        fixed_inputs: Option<Vec<Value>>,
    ) -> Result<(Emitted, Vec<Stage>), Error> {
        let max_program_size = self.context.options.max_program_size;
        let request = options.request(&self.context.sources, max_program_size);
        let emitter = targets::emitter(options.model);
        let failed = |fault: Diagnostic| self.error(fault);
        if options.model.extension() == self.model().extension() && fixed_inputs.is_none() {
            let reprinted = (emitter.reprint)(&mut self.context.clone(), &request).map_err(failed)?;
            if let Some(emitted) = reprinted {
                return Ok((emitted, Vec::new()));
            }
        }
        let settings = Settings { style: options.style, max_program_size, fixed_inputs };
        let routed = passes::route(self.loaded.program.clone(), (emitter.needs)(&request), &settings);
        let Routed { program, codec, stages } = routed.map_err(failed)?;
        let emitted = (emitter.emit)(program, &request).map_err(failed)?;
        Ok((Emitted { codec: codec.then(emitted.codec), ..emitted }, stages))
    }
}
