//! Translating a program, and the data that go with it.

use super::header::with_header;
use super::inputs::{as_strs, read_inputs};
use super::{Error, Program};
use crate::models::{Format, Interface, LoadOptions, Model, Surplus};
use crate::passes::small::{Progress, Search};
use crate::passes::{Codec, CodecError, PassName, Stage, Style};
use crate::source::{Sources, Span};
use crate::targets::language::{source_only, translate};
use crate::targets::{Emitted, Request, SourceMap, Written};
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
    /// How many times as long as by default the small style searches. With 0 it takes the first machine.
    pub effort: u32,
    pub(crate) report: Option<fn(Progress)>,
    /// Whether a machine must make do with two symbols, the blank included.
    pub two_symbols: bool,
    /// Whether a register machine must make do with two registers.
    pub two_registers: bool,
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
            effort: 1,
            report: None,
            two_symbols: false,
            two_registers: false,
            fixed_inputs: None,
            name: None,
        }
    }

    pub(crate) fn request<'a>(
        &'a self,
        source: Model,
        sources: &'a Sources,
        max_program_size: usize,
    ) -> Request<'a> {
        let ConvertOptions { model, format, core, style, effort, report, two_symbols, two_registers, .. } =
            *self;
        let small = (style == Style::Small).then_some(Search { effort, report });
        Request {
            model,
            format,
            core,
            style: if small.is_some() { Style::Compact } else { style },
            small,
            two_symbols,
            two_registers,
            source,
            name: self.name.as_deref(),
            sources,
            max_program_size,
        }
    }

    fn check(&self, source: Model) -> Result<(), Error> {
        let model = self.model;
        if !model.is_target() && model != source {
            return Err(Error::misuse(source_only(model)));
        }
        if !model.is_target() && self.fixed_inputs.is_some() {
            return Err(Error::usage(
                format!("`--input` does not apply to {model}, which is a source only"),
                "leave it out, or convert to a deterministic machine with `--to tm`",
            ));
        }
        if let Some(format) = self.format.filter(|format| !format.holds(model)) {
            let hint = format!("use it with `--to {}`", format.models()[0]);
            return Err(Error::usage(format!("the format {format} cannot hold the model {model}"), hint));
        }
        if self.style == Style::Small && !model.has_tapes() {
            return Err(Error::usage(
                format!("the small style does not apply to {model}"),
                "use it with `--to tm` or `--to lturing`",
            ));
        }
        if self.two_symbols && !model.is_machine() {
            return Err(Error::usage(
                format!("`--symbols` does not apply to {model}"),
                "use it with `--to tm`",
            ));
        }
        let takes = |model: &Model| model.language().has_two_register_form();
        if self.two_registers && !takes(&model) {
            let hint = Model::all()
                .iter()
                .find(|model| takes(model))
                .map(|model| format!("use it with `--to {model}`"));
            return Err(Error::usage(
                format!("`--registers` does not apply to {model}"),
                hint.unwrap_or_default(),
            ));
        }
        Ok(())
    }
}

/// A translated program, with the encoding of its inputs and the decoding of its result.
#[derive(Clone)]
pub struct Translation {
    text: String,
    map: SourceMap,
    /// The same in lines of the source's main file.
    source_map: Vec<(usize, usize)>,
    pub(crate) codec: Codec,
    source: Side,
    pub(super) target: Side,
    pub(crate) stages: Vec<Stage>,
    pub(crate) size: (usize, &'static str),
    /// How to read the text back.
    pub(crate) load_options: LoadOptions,
}

#[derive(Clone)]
pub(super) struct Side {
    pub interface: Interface,
    pub how: Presentation,
}

impl Translation {
    /// The translated program.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Pairs of a line of the translated program and the line of the source that it comes from, both
    /// counted from 1. Lines that come from no line of the source's own file are left out.
    pub fn source_map(&self) -> &[(usize, usize)] {
        &self.source_map
    }

    /// The translated program's inputs, given the source's.
    pub fn encode(&self, inputs: &[impl AsRef<str>]) -> Result<Vec<String>, Error> {
        self.encode_values(self.read_inputs(&as_strs(inputs))?)
    }

    /// The source's result, given the translated program's.
    pub fn decode(&self, result: &str) -> Result<String, Error> {
        let printed = self.source.interface.result.print(&self.decode_value(result)?, &self.source.how);
        printed.map_err(|size| Error::unprintable("the result", size))
    }

    /// Whether states were added to move the head's start or to clear the tape around the result.
    pub(crate) fn adapts_convention(&self) -> bool {
        self.stages.iter().any(|stage| matches!(stage.pass, PassName::TidyResult | PassName::StartOnInput))
    }

    /// Whether it was optimised, which merges, moves and drops steps.
    pub(crate) fn is_cleaned_up(&self) -> bool {
        self.stages.iter().any(|stage| stage.pass == PassName::CleanUp)
    }

    /// The place in the source that a line of the text comes from.
    pub(crate) fn origin(&self, line: usize) -> Option<Span> {
        self.map.origin(line)
    }

    /// The source's inputs, which are none if they have been built in.
    pub(super) fn read_inputs(&self, texts: &[&str]) -> Result<Vec<Value>, Error> {
        read_inputs(&self.source.interface, texts, &self.source.how)
    }

    pub(crate) fn encode_values(&self, inputs: Vec<Value>) -> Result<Vec<String>, Error> {
        (self.target.interface.inputs.iter().zip(&self.encoded(inputs)?))
            .map(|(notation, value)| notation.print(value, &self.target.how))
            .collect::<Result<_, _>>()
            .map_err(|size| Error::unprintable("the encoded input", size))
    }

    pub(super) fn encoded(&self, inputs: Vec<Value>) -> Result<Vec<Value>, Error> {
        self.codec.encode(inputs).map_err(|fault| Error::codec("encode the input", fault))
    }

    fn decode_value(&self, result: &str) -> Result<Value, Error> {
        let value = self.target.interface.result.read(result, &self.target.how);
        let value = value.map_err(|bad| Error::bad_value("result", result, bad))?;
        self.decoded(value).map_err(|fault| Error::codec("decode the result", fault))
    }

    pub(super) fn decoded(&self, result: Value) -> Result<Value, CodecError> {
        let value = Some(self.codec.decode(result)?).filter(|value| self.source.interface.result.has(value));
        value.ok_or_else(|| CodecError::invalid("it is the code of no result"))
    }
}

impl Program {
    /// Translates the program.
    pub fn convert(&self, options: &ConvertOptions) -> Result<Translation, Error> {
        options.check(self.model())?;
        let load = &self.context.options;
        if self.loaded.interface.result.kind() == crate::value::Kind::Memory {
            return Err(Error::usage(
                "a translation does not keep the whole memory",
                "leave out `--show memory` or `--show variables`",
            ));
        }
        let fixed_inputs =
            options.fixed_inputs.as_ref().map(|texts| self.read_inputs(&as_strs(texts))).transpose()?;
        let mut source = Side { interface: self.loaded.interface.clone(), how: load.presentation() };
        if fixed_inputs.is_some() {
            (source.interface.inputs, source.interface.surplus) = (Vec::new(), Surplus::Refused);
        }
        let request = options.request(self.model(), self.sources(), load.max_program_size);
        let translated = self.with_syntax(|syntax, module| translate(syntax, module, &request, fixed_inputs));
        let (Emitted { text, map, comments, codec, interface, size }, stages) =
            translated.map_err(|fault| self.error(fault))?;
        let how = Presentation { max_len: load.max_print_size, ..Presentation::default() };
        let load_options = LoadOptions {
            model: Some(options.model),
            format: options.format,
            include: self.context.search_path(crate::source::FileId::MAIN),
            files: load.files.clone(),
            arity: (interface.surplus == Surplus::NeedsArity).then_some(interface.inputs.len()),
            max_file_size: usize::MAX,
            max_program_size: usize::MAX,
            max_nesting: load.max_nesting,
            max_print_size: load.max_print_size,
            ..LoadOptions::default()
        };
        let is_reprint = stages.is_empty() && codec.descriptions().next().is_none();
        let written = Written { text, map };
        let Written { text, map } = if is_reprint {
            written
        } else {
            with_header(written, comments, self, options.model, &codec, &stages)
        };
        let source_map = map.lines(self.sources());
        Ok(Translation {
            text,
            map,
            source_map,
            codec,
            source,
            target: Side { interface, how },
            stages,
            size,
            load_options,
        })
    }
}
