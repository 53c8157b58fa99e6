//! Fixes inputs by adding to a program's text, which keeps its comments and its macros.

use crate::ir::{Declarations, UniqueNames};
use crate::models::tree_while::syntax::{Command, Expr, Spelling};
use crate::models::{self, Context};
use crate::source::{Diagnostic, FileId, Span};
use crate::targets::tree_while::Origin;
use crate::targets::{self, Request};
use crate::value::{Nat, Presentation, Tree, Value};

type Written = Result<String, Diagnostic>;

/// `X := cons s X`, or `X := [s, X]`.
pub fn tree_while(context: &mut Context, trees: Vec<Tree>, as_list: bool, request: &Request) -> Written {
    let mut program = models::tree_while::parse(context, FileId::MAIN)?;
    let input = program.declarations.inputs[0];
    let constants = trees.into_iter().map(|tree| Expr::Constant(tree, Spelling::Plain));
    let values = match as_list {
        true => vec![Expr::List(constants.chain([Expr::Variable(input)]).collect())],
        false => constants.rev().map(|constant| Expr::cons(constant, Expr::Variable(input))).collect(),
    };
    program
        .body
        .statements
        .splice(..0, values.into_iter().map(|value| Command::Assign(input, value).at(Span::NONE)));
    let origin = Origin::Source(program.dialect);
    Ok(targets::tree_while::write(program, origin, request)?.text)
}

/// Moves the remaining inputs up, from the last, and then assigns the first.
pub fn swhile(context: &Context, values: &[Value], declarations: &Declarations) -> Written {
    let text = context.sources.text(FileId::MAIN);
    let start = models::swhile::parser::parse(FileId::MAIN, &text)?.body.statements[0].span;
    let (before, after) = text.split_at(start.range().start);
    let fixed = values.len();
    let moves =
        (fixed + 1..=declarations.inputs.len()).rev().map(|to| format!("X{to} := X{};\n", to - fixed));
    let constants = values.iter().zip(1..).map(|(value, to)| {
        let word: String = value.word().symbols().map(|symbol| declarations.alphabet.name(symbol)).collect();
        format!("X{to} := '{word}';\n")
    });
    Ok(format!("{before}{}{after}", moves.chain(constants).collect::<String>()))
}

/// `X := PAR(s, X)`, in a macro that comes before any other that might hide the library's `PAR`.
pub fn p(context: &Context, values: &[Value]) -> Written {
    let text = context.sources.text(FileId::MAIN);
    let (input, end) = models::p::header(context)?;
    let (before, after) = text.split_at(end);
    let name = fresh_name("PAIRED", &text);
    let pairings: Vec<String> = values
        .iter()
        .rev()
        .map(|value| p_expression(value).expect("the others were written out"))
        .map(|value| format!("  Y1 := PAR({value}, Y1)"))
        .collect();
    let definition = format!("EXPR {name}(Y1) MACRO:\n{}\nRESULT(Y1)", pairings.join(";\n"));
    Ok(format!("{definition}\n\n{before}\n  {input} := {name}({input});{after}"))
}

/// A number in P's syntax, unless it is held as a Cantor pair, for which P has no macro.
pub fn p_expression(value: &Value) -> Option<String> {
    let Value::Symbolic(number, _) = value else { return Some(value.nat().to_string()) };
    let expression = number.expression(Presentation::default().max_len).ok()?;
    (!expression.contains("cod")).then(|| expression.replace('^', " ** "))
}

/// One more definition, which calls the last.
pub fn rec(context: &Context, values: &[Nat], arity: usize) -> Written {
    let text = context.sources.text(FileId::MAIN);
    let main = models::rec::main_name(&text)?;
    let parameters: Vec<String> =
        (values.len() + 1..=arity).map(|count| fresh_name(&format!("x{count}"), &main)).collect();
    let arguments: Vec<String> = values.iter().map(Nat::to_string).chain(parameters.clone()).collect();
    let name = fresh_name("remaining", &text);
    Ok(format!(
        "{}\n\n{name}({}) = {main}({});\n",
        text.trim_end(),
        parameters.join(", "),
        arguments.join(", ")
    ))
}

/// The inputs follow the text, so they are simply written there, unless cells lie in between.
pub fn cmm(context: &Context, values: &[Nat]) -> Result<Option<String>, Diagnostic> {
    let text = context.sources.text(FileId::MAIN);
    let items = models::cmm::parse(FileId::MAIN, &text)?;
    let assembly = models::cmm::assemble(&items, context.options.max_program_size)?;
    let has_cells = assembly.extents.last().is_some_and(|last| last.end <= assembly.image.len());
    if has_cells || !assembly.inputs.is_empty() || assembly.macros().next().is_some() {
        return Ok(None);
    }
    let positions = values.iter().map(|value| (models::cmm::Action::Mark, value.clone()));
    Ok(Some(format!("{}\n{}", text.trim_end(), targets::cmm::bare_positions(positions))))
}

/// A name like `wish` that is no word of `text`.
fn fresh_name(wish: &str, text: &str) -> String {
    UniqueNames::avoiding(text.split(|c: char| !c.is_alphanumeric() && c != '_')).claim(wish)
}
