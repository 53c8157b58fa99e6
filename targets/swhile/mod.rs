//! The swhile emitter.

mod core;
mod godel;
mod language;
mod lines;
mod reprint;
mod specialize;
mod spelling;
mod sugar;
mod variables;

pub use language::Swhile;

use super::language::{Module, route_and_emit};
use super::writer::Written;
use super::{Comments, Emitted, Request};
use crate::ir::{Expr, Instruction, Op, Program, Statement, Structured};
use crate::models::swhile::library::Library;
use crate::models::swhile::{Parsed, interface};
use crate::passes::control::structure;
use crate::passes::{Codec, Style};
use crate::source::{Diagnostic, Span};
use crate::value::{Alphabet, Kind, Value};
use lines::Lines;
use unicode_normalization::char::is_combining_mark;

fn emit(program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let mut program = structure(program, request.style);
    let (alphabet, codec) = spellable(&program.declarations.alphabet);
    program.declarations.alphabet = alphabet.clone();
    separate_output(&mut program);
    variables::initialise(&mut program);
    let mut lines = Lines::citing(request.sources);
    lines.line(alphabet_line(&alphabet));
    if request.core {
        core::write(&program, request, &mut lines)?;
    } else {
        sugar::write(&program, &mut lines);
    }
    if lines.statements == 0 {
        lines.statement(Span::NONE, "X0 := ε;");
    }
    Ok(emitted(lines, codec, interface(&alphabet, program.declarations.inputs.len())))
}

/// The program with its macros expanded on the syntax tree, or `None` if it is to go through the IR instead.
/// The compact style prefers the IR, unless expanding only renames variables or gives a shorter program.
fn expanded(parsed: &Parsed, module: Module, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
    let arity = module.loaded.interface.inputs.len();
    let library = Library::new(parsed.symbols().clone());
    let is_compact = request.style == Style::Compact;
    let expansion =
        match core::macros::expand(parsed.units(), library, arity, request.style, request.max_program_size) {
            Ok(Some(expansion)) => expansion,
            Err(fault) if !is_compact => return Err(fault),
            _ => return Ok(None),
        };
    if is_compact
        && !parsed.main().body.is_core_over(&|_| true)
        && route_and_emit(module.loaded.program.clone(), request, None)?.0.size.0 <= expansion.size
    {
        return Ok(None);
    }
    let (alphabet, codec) = spellable(&parsed.symbols().alphabet);
    let mut lines = Lines::citing(request.sources);
    lines.line(alphabet_line(&alphabet));
    core::write_expansion(&expansion, &alphabet, &mut lines);
    Ok(Some(emitted(lines, codec, interface(&alphabet, arity))))
}

fn emitted(lines: Lines, codec: Codec, interface: crate::models::Interface) -> Emitted {
    let Written { text, map } = lines.writer.finish();
    Emitted {
        text,
        map,
        comments: Comments::Line("--"),
        codec,
        interface,
        size: (lines.statements, "statements"),
    }
}

pub fn alphabet_line(alphabet: &Alphabet) -> String {
    match alphabet.names().collect::<String>() {
        // One pair of braces is read as those of a set.
        list if list.starts_with('{') && list.ends_with('}') => format!("-- alphabet: {{{list}}}"),
        list => format!("-- alphabet: {list}"),
    }
}

/// Whether a symbol is a letter or a digit, and so can be part of a name such as `cons_a`.
pub fn is_plain(name: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_digit() || (c.is_alphabetic() && c != 'ε' && !is_combining_mark(c));
    name.chars().count() == 1 && name.chars().all(is_letter) && unicode_normalization::is_nfkc(name)
}

/// The alphabet with a letter or a digit for each symbol. Positions are kept, so no word changes.
fn spellable(alphabet: &Alphabet) -> (Alphabet, Codec) {
    let mut taken = Alphabet::new(alphabet.names().filter(|name| is_plain(name)));
    let mut spare =
        ('a'..='z').chain('A'..='Z').chain('0'..='9').chain('\u{4e00}'..=char::MAX).map(String::from);
    let mut renamings = Vec::new();
    let mut spelled = Alphabet::default();
    for name in alphabet.names() {
        if is_plain(name) {
            spelled.intern(name);
            continue;
        }
        let letter = spare.find(|letter| is_plain(letter) && taken.find(letter).is_none());
        let letter = letter.expect("Unicode has more letters than an alphabet has symbols");
        renamings.push(format!("`{name}` is written `{letter}`"));
        taken.intern(&letter);
        spelled.intern(&letter);
    }
    let codec = if renamings.is_empty() {
        Codec::default()
    } else {
        Codec::pointwise(format!("The symbol {}.", renamings.join(", ")), Ok, Ok)
    };
    (spelled, codec)
}

/// `X0` is never an input, so a result that is one gets a register of its own.
fn separate_output(program: &mut Structured) {
    let declarations = &mut program.declarations;
    let result = declarations.output;
    if declarations.inputs.contains(&result) {
        declarations.output = declarations.declare("X0", Kind::Word);
        program.body.push(assignment(declarations.output, Expr::copy(result)));
    }
}

fn assignment(target: crate::ir::Reg, value: Expr) -> Statement {
    Statement::Do(Instruction { op: Op::Assign(target, value), cost: 0, span: Span::NONE })
}

fn empty() -> Expr {
    Expr::copy(Value::empty(Kind::Word))
}
