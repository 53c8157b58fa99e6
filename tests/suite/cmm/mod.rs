//! Tests of cmm.

mod emitter;
mod macros;
mod semantics;
mod syntax;

use crate::support::parse;
use mcc::{ConvertOptions, LoadOptions, Model, Program, Show};

fn to_cmm(core: bool) -> ConvertOptions {
    let mut options = ConvertOptions::to(Model::Cmm);
    options.core = core;
    options
}

/// `text` as it is printed again, or as it expands.
fn reprinted(text: &str, core: bool) -> String {
    parse("test.cmm", text).convert(&to_cmm(core)).unwrap().text().into()
}

/// The program whose result is all of its positions.
fn showing_memory(text: &str) -> Program {
    let mut options = LoadOptions::default();
    options.show = Some(Show::Memory);
    Program::parse("test.cmm", text, &options).unwrap_or_else(|error| panic!("{error}\n\n{text}"))
}

#[test]
fn literals_in_macros_are_written_as_in_c() {
    for (literal, value) in [("10", "10"), ("010", "8"), ("0x1f", "31"), ("0", "0")] {
        let program = parse("literal.cmm", &format!("INIT RETURN {literal};"));
        assert_eq!(crate::support::result(&program, &[""; 0]), value);
    }
    assert!(crate::support::refusal("literal.cmm", "RETURN 09;").contains("no octal number"));
}
