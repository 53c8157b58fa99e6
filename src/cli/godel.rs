//! `mcc godel encode` and `mcc godel decode`

use super::args::{Dialect, InputArgs, SourceArgs, dialect};
use super::output::{self, OutputArgs};
use super::{Exit, quantity};
use crate::api::godel_decode;
use crate::models::{read_file, read_text};
use crate::source::{Decoded, Span};
use crate::targets::language::{CodeForm, CodeOptions};
use crate::{Error, LoadOptions};
use serde_json::json;
use std::path::{Path, PathBuf};

#[derive(clap::Subcommand)]
#[command(after_help = "Example:\n  mcc godel encode examples/while/member.while")]
pub enum Command {
    /// Print the code of a program
    Encode(EncodeArgs),
    /// Print the program that has a code
    Decode(DecodeArgs),
}

#[derive(clap::Args)]
#[command(
    mut_arg("inputs", |arg| arg.help("For cmm, numbers to put in the positions after the program")),
    after_help = "Example:\n  mcc godel encode examples/while/member.while"
)]
pub struct EncodeArgs {
    #[command(flatten)]
    input: InputArgs,
    /// How to write the code of a cmm program [default: decimal if it is short, else powers]
    #[arg(long)]
    form: Option<CodeForm>,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcc godel decode '3^8 * 5^2 * 11 * 13^4 * 17^19' --to cmm")]
pub struct DecodeArgs {
    /// A number, a word or a tree
    #[arg(required_unless_present = "input_file", allow_negative_numbers = true)]
    code: Option<String>,
    /// Read the code from a file; `-` is standard input
    #[arg(long, value_name = "PATH", conflicts_with = "code")]
    input_file: Option<PathBuf>,
    /// The program's model or format
    #[arg(long, value_name = "MODEL", value_parser = dialect)]
    to: Dialect,
    /// The ordered alphabet of a swhile program
    #[arg(long, value_name = "SYMBOLS")]
    alphabet: Option<String>,
    /// Type a word as its ordinal
    #[arg(long)]
    numbers: bool,
    /// The largest file to read [default: 128M]
    #[arg(long, value_name = "SIZE", value_parser = quantity::bytes, hide_short_help = true)]
    max_file_size: Option<usize>,
    /// The most instructions that the program may have [default: 1e7]
    #[arg(long, value_name = "N", value_parser = quantity::small_count, hide_short_help = true)]
    max_program_size: Option<usize>,
    /// The most levels that statements and expressions nest, up to 1e5 [default: 1e4]
    #[arg(long, value_name = "N", value_parser = super::args::nesting_limit, hide_short_help = true)]
    max_nesting: Option<usize>,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(command: Command) -> anyhow::Result<Exit> {
    match command {
        Command::Encode(args) => encode(args)?,
        Command::Decode(args) => decode(args)?,
    }
    Ok(Exit::Done)
}

fn encode(args: EncodeArgs) -> anyhow::Result<()> {
    args.output.check_not_overwriting(&args.input.file)?;
    let inputs = args.input.texts(&args.source)?;
    let program = args.source.open(&args.input.file)?;
    let model = program.model();
    let code = program.godel_code(&CodeOptions { inputs: &inputs, form: args.form })?;
    if let Some(note) = program.godel_note() {
        output::note(&format!("note: {note}"));
    }
    args.output.write_either(&format!("{code}\n"), || json!({"model": model.to_string(), "code": code}))
}

fn decode(args: DecodeArgs) -> anyhow::Result<()> {
    let (model, format) = match args.to {
        Dialect::Model(model) => (model, None),
        Dialect::Format(format) => (format.models()[0], Some(format)),
    };
    let defaults = LoadOptions::default();
    let options = LoadOptions {
        format,
        alphabet: args.alphabet,
        numbers: args.numbers,
        max_file_size: args.max_file_size.unwrap_or(defaults.max_file_size),
        max_program_size: args.max_program_size.unwrap_or(defaults.max_program_size),
        max_nesting: args.max_nesting.unwrap_or(defaults.max_nesting),
        ..defaults
    };
    let code = match &args.input_file {
        None => Ok(Decoded { text: args.code.unwrap_or_default(), is_guessed: false }),
        Some(file) if file == Path::new("-") => {
            read_text(Ok(std::io::stdin().lock()), "standard input", options.max_file_size, Span::NONE)
        }
        Some(file) => {
            args.output.check_not_overwriting(file)?;
            read_file(file, options.max_file_size, Span::NONE)
        }
    };
    let code = code.map_err(Error::placeless)?.text;
    let text = godel_decode(code.trim_end_matches(['\r', '\n']), model, &options)?;
    args.output.write_either(&text, || json!({"model": model.to_string(), "program": text}))
}
