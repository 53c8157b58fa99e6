//! What every fuzz target does with its bytes. Any error is fine; a panic or a hang is a fault.

use mcc::{ConvertOptions, Engine, ErrorKind, Format, LoadOptions, Model, Program, RunOptions};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;
use tempfile::NamedTempFile;

/// Reads `bytes` as a program of `model`.
pub fn model(model: Model, bytes: &[u8]) {
    let mut options = small_limits();
    options.model = Some(model);
    parse(&format!("fuzz.{}", model.extension()), bytes, &options);
}

/// Reads `bytes` as a machine in another tool's `format`.
pub fn format(format: Format, bytes: &[u8]) {
    let mut options = small_limits();
    options.format = Some(format);
    parse("fuzz", bytes, &options);
}

/// Opens `bytes` as a file of no known encoding or model.
pub fn detect(bytes: &[u8]) {
    exercise(Program::open(saved(bytes), &small_limits()), &small_limits());
}

/// Opens `bytes` as the cases of `mcc test`.
pub fn cases(bytes: &[u8]) {
    if let Err(error) = mcc::count_cases(saved(bytes).path()) {
        error.to_string();
    }
}

/// Gives the lines of `bytes` as inputs to a program for each notation.
pub fn values(bytes: &[u8]) {
    static PROGRAMS: LazyLock<Vec<Program>> = LazyLock::new(|| {
        let programs = [
            ("word.swhile", "X0 := X1", false),
            ("ordinal.swhile", "X0 := X1", true),
            ("tree.while", "read X; Y := X; write Y", false),
            ("number.while", "read X; Y := X; write Y", true),
            ("tape.morphett", "0 * * * halt", false),
            ("tapes.tm", include_str!("../../examples/mtm/add.tm"), false),
            ("memory.cmm", include_str!("../../examples/cmm/pick.cmm"), false),
            ("natural.p", include_str!("../../examples/p/double.p"), false),
            ("signed.c", "float main(int n, float x) { return x; }", false),
        ];
        let parse = |(name, text, numbers)| {
            let mut options = small_limits();
            options.numbers = numbers;
            Program::parse(name, text, &options).unwrap()
        };
        programs.into_iter().map(parse).collect()
    });
    let text = String::from_utf8_lossy(bytes);
    let inputs: Vec<&str> = text.lines().collect();
    PROGRAMS.iter().for_each(|program| run(program, &inputs));
}

fn saved(bytes: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    file
}

fn examples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples")
}

fn small_limits() -> LoadOptions {
    let mut options = LoadOptions::default();
    options.include = vec![examples().join("while"), examples().join("swhile")];
    options.max_program_size = 20_000;
    options.max_print_size = 10_000;
    options
}

fn parse(name: &str, bytes: &[u8], options: &LoadOptions) {
    exercise(Program::parse(name, &String::from_utf8_lossy(bytes), options), options);
}

/// Renders every message, runs a few steps, and reformats. What mcc wrote it must read back.
fn exercise(program: Result<Program, mcc::Error>, options: &LoadOptions) {
    let program = match program {
        Ok(program) => program,
        Err(error) => return drop(error.to_string()),
    };
    program.warnings();
    run(&program, &[]);
    let Ok(reformatted) = program.convert(&ConvertOptions::to(program.model())) else { return };
    let mut options = options.clone();
    (options.model, options.format) = (Some(program.model()), None);
    if let Err(error) = Program::parse("reformatted", reformatted.text(), &options) {
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    }
}

fn run(program: &Program, inputs: &[&str]) {
    // A library's definitions take no steps, however long they count.
    let options =
        RunOptions::default().engine(Engine::Interp).max_steps(60).timeout(Duration::from_millis(20));
    let options = options.max_memory(4 << 20);
    if let Err(error) = program.run(inputs, &options) {
        error.to_string();
    }
}
