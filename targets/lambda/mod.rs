//! The emitters of λ-terms and of combinators.
//!
//! A program is first written as a λ-term with definitions, a [`Draft`]: by [`blocks`] from the IR, or by
//! [`recursive`] from recursive functions. For core syntax its definitions are then expanded, and for `ski` its
//! abstractions are removed by [`bracket`].

mod blocks;
mod bracket;
mod combinators;
mod data;
mod diagram;
mod language;
mod layout;
mod library;
mod operations;
mod recursive;

use super::{Comments, Emitted, Request, Writer, Written};
use crate::ir;
use crate::models::lambda::lex::{self, Kind};
use crate::models::lambda::show::Printer;
use crate::models::lambda::syntax::Program;
use crate::models::lambda::term::Term;
use crate::models::lambda::{self, Calculus};
use crate::models::{check_size, rec};
use crate::passes::{Codec, Style};
use crate::source::{Diagnostic, FileId, Sources, Span};
use combinators::Recursion;
use data::Encoding;
use rustc_hash::FxHashMap;

const LINE_WIDTH: usize = 100;

/// The text of a term may have this many characters for each instruction that a program may have.
const CHARACTERS_PER_INSTRUCTION: usize = 4;

/// A λ-term with definitions, as text.
struct Draft {
    written: Written,
    arity: usize,
}

impl Draft {
    /// A writer that has declared the number of inputs.
    fn writer(arity: usize) -> Writer {
        let mut writer = Writer::new(0);
        writer.line(Span::NONE, format_args!("-- inputs: {arity}"));
        writer
    }

    fn finish(
        self,
        calculus: Calculus,
        encoding: Encoding,
        request: &Request,
    ) -> Result<Emitted, Diagnostic> {
        let Draft { mut written, arity } = self;
        if written.text.len() > Sources::MAX_FILE_LEN {
            return Err(oversize(request));
        }
        if calculus == Calculus::Ski || request.core {
            let program = lambda::parse(Calculus::Lambda, &written.text).expect("a draft is well formed");
            let mut sources = Sources::default();
            sources.add("draft", None, written.text.as_str().into());
            let values: FxHashMap<Span, Span> = program
                .definitions
                .iter()
                .map(|definition| (definition.span, program.span(definition.value)))
                .collect();
            // A definition has the origin of the first of its lines that has one.
            let origin = |span: Span| {
                let Some(first) = sources.line(span) else { return Span::NONE };
                let end = values.get(&span).unwrap_or(&span).range().end;
                let last = sources.line(Span::new(FileId::MAIN, end..end)).unwrap_or(first);
                (first..=last).find_map(|line| written.map.origin(line)).unwrap_or(Span::NONE)
            };
            let lines = written.text.lines().count();
            let anywhere = (1..=lines).find_map(|line| written.map.origin(line)).unwrap_or(Span::NONE);
            written = match calculus {
                Calculus::Ski if request.core => {
                    combinators::write(&program, arity, Recursion::Doubling, |_| anywhere, request)?
                }
                Calculus::Ski => combinators::write(&program, arity, Recursion::Doubling, origin, request)?,
                Calculus::Lambda => core(&program, arity, anywhere, request)?,
            };
        }
        Ok(emitted(written, calculus, arity, encoding.codec(calculus)))
    }
}

fn emit(program: ir::Program, calculus: Calculus, request: &Request) -> Result<Emitted, Diagnostic> {
    // Each constructor of words names all the symbols.
    let symbols = program.declarations.alphabet.len();
    check_size(symbols * symbols, request.max_program_size, Span::NONE)?;
    let encoding = Encoding::of(&program.declarations, request.style);
    blocks::draft(program, &encoding, request)?.finish(calculus, encoding, request)
}

/// The classical terms for recursive functions, if `request` asks for them.
pub fn from_recursive_functions(
    definitions: &[rec::term::Definition],
    request: &Request,
) -> Result<Option<Emitted>, Diagnostic> {
    let calculus = [Calculus::Lambda, Calculus::Ski].into_iter().find(|it| it.model() == request.model);
    let Some(calculus) = calculus.filter(|_| request.style == Style::Textbook) else { return Ok(None) };
    recursive::draft(definitions).finish(calculus, Encoding::Church, request).map(Some)
}

/// `program` as one term, with its definitions and numerals written out.
fn core(program: &Program, arity: usize, origin: Span, request: &Request) -> Result<Written, Diagnostic> {
    let max_len = request.max_program_size.saturating_mul(CHARACTERS_PER_INSTRUCTION);
    let term = Term::of_program(program).map_err(|_| oversize(request))?;
    let text = Printer { calculus: program.calculus, core: true, max_len }.text(&term);
    if text.len() > max_len {
        return Err(oversize(request));
    }
    let mut writer = Draft::writer(arity);
    wrapped(&text).for_each(|line| writer.line(origin, line));
    Ok(writer.finish())
}

fn emitted(written: Written, calculus: Calculus, arity: usize, codec: Codec) -> Emitted {
    let tokens = lex::tokens(&written.text).map_or(Vec::new(), |tokens| tokens.list);
    Emitted {
        size: (tokens.iter().filter(|token| token.kind == Kind::Name).count(), "names"),
        text: written.text,
        map: written.map,
        comments: Comments::Line("--"),
        codec,
        interface: calculus.interface(arity),
    }
}

fn oversize(request: &Request) -> Diagnostic {
    let limit = request.max_program_size;
    Diagnostic::limit(Span::NONE, format!("the term grows past the size of {limit} instructions"))
        .hint("`--max-program-size` raises this limit")
}

/// `text` broken at spaces into lines of about [`LINE_WIDTH`].
fn wrapped(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let limit = text.ceil_char_boundary(LINE_WIDTH.min(text.len()));
        let Some(space) = text[limit..].find(' ') else { return Some(text) };
        rest = Some(&text[limit + space + 1..]);
        Some(&text[..limit + space])
    })
}
