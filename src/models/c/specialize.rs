//! Fixes the first inputs in the text of a program, so that the others keep their types.

use super::lexemes;
use super::token::is;
use super::typed::{Unit, Variable};
use super::types::Type;
use crate::ir::UniqueNames;
use crate::source::TokenKind;
use crate::value::Nat;
use std::collections::BTreeSet;

pub fn specialize(unit: &Unit, text: &str, values: &[Nat]) -> String {
    let words: Vec<_> =
        lexemes(text).map(|lexeme| lexeme.token).filter(|token| token.kind == TokenKind::Word).collect();
    let mut names = UniqueNames::avoiding(words.iter().map(|word| &*word.text));
    let inputs: Vec<_> = unit.inputs.iter().map(|&input| &unit.variables[input]).collect();
    let literal = |(value, input): (&Nat, &&Variable)| input.ty.numeric().print(value).replace('/', ".0 / ");
    let mut arguments: Vec<String> = values.iter().zip(&inputs).map(literal).collect();
    let mut remaining = Vec::new();
    for input in &inputs[values.len()..] {
        let name = names.claim(&format!("{}_input", input.name));
        remaining.push(format!("{} {name}", input.ty.spelling()));
        arguments.push(name);
    }
    let Some(main) = unit.main else {
        // The inputs are the leading numeric variables, so a pointer is declared to end their row. The fixed
        // ones are assigned in a function, since only a function can name them before their declarations.
        let fix = names.claim("fix_inputs");
        let barrier = names.claim("end_of_inputs");
        let declarations: String = remaining.iter().map(|input| format!("{input};\n")).collect();
        let assignments: String = inputs
            .iter()
            .zip(arguments)
            .map(|(input, value)| format!("    {} = {value};\n", assignable(input)))
            .collect();
        let program = format!("{declarations}int *{barrier};\n{fix}();\n\n{text}");
        return followed_by(&program, &format!("void {fix}(void) {{\n{assignments}}}\n"));
    };
    let general = names.claim("general_main");
    let mut renamed = String::new();
    let mut copied = 0;
    for word in words.iter().filter(|word| word.text == "main") {
        renamed.extend([&text[copied..word.span.range().start], &general]);
        copied = word.span.range().end;
    }
    renamed += text[copied..].trim_end();
    let returns = &unit.functions[main].returns;
    let keyword = if *returns == Type::Void { "" } else { "return " };
    let parameters = if remaining.is_empty() { "void".into() } else { remaining.join(", ") };
    let call = format!("{keyword}{general}({});", arguments.join(", "));
    followed_by(&renamed, &format!("{} main({parameters}) {{\n    {call}\n}}\n", returns.spelling()))
}

/// The left side of an assignment to `input`. A constant can only be changed through a pointer.
fn assignable(input: &Variable) -> String {
    if input.is_const {
        format!("*({} *)&{}", input.ty.spelling(), input.name)
    } else {
        input.name.to_string()
    }
}

/// `program` and then `function`, which is shielded from the macros and from a label at the program's end.
fn followed_by(program: &str, function: &str) -> String {
    let tokens: Vec<_> = lexemes(program).map(|lexeme| lexeme.token).collect();
    let words: BTreeSet<_> = lexemes(function).map(|lexeme| lexeme.token.text).collect();
    let mut shield = BTreeSet::new();
    for [hash, directive, name] in tokens.array_windows() {
        if is(hash, "#")
            && (is(directive, "define") || is(directive, "definec"))
            && words.contains(&name.text)
        {
            shield.insert(format!("#undef {}\n", name.text));
        }
    }
    let mut in_directive = false;
    let code = lexemes(program).filter(|lexeme| {
        in_directive = lexeme.starts_directive() || (in_directive && !lexeme.starts_line);
        !in_directive && lexeme.token.kind != TokenKind::End
    });
    let is_closed = code.last().is_some_and(|last| is(&last.token, ";") || is(&last.token, "}"));
    let shield: String = shield.into_iter().collect();
    format!("{}\n\n{}{shield}{function}", program.trim_end(), if is_closed { "" } else { ";\n" })
}
