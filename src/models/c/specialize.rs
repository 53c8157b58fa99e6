//! Fixes the first inputs in the text of a program, so that the others keep their types.

use super::lexemes;
use super::typed::{Unit, Variable};
use super::types::Type;
use crate::ir::UniqueNames;
use crate::source::TokenKind;
use crate::value::{Nat, Numeric};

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
        remaining.push(format!("{} {name}", type_name(input.ty.numeric())));
        arguments.push(name);
    }
    let Some(main) = unit.main else {
        // Only a function can assign the variables before they are declared. A pointer ends the row of inputs.
        let (fix, barrier) = (names.claim("fix_inputs"), names.claim("end_of_inputs"));
        let declarations: String = remaining.iter().map(|input| format!("{input};\n")).collect();
        let assignments: String = inputs
            .iter()
            .zip(arguments)
            .map(|(input, value)| format!("    {} = {value};\n", input.name))
            .collect();
        return format!(
            "{declarations}int *{barrier};\n{fix}();\n\n{}\n\nvoid {fix}(void) {{\n{assignments}}}\n",
            text.trim_end()
        );
    };
    let general = names.claim("general_main");
    let (mut renamed, mut copied) = (String::new(), 0);
    for word in words.iter().filter(|word| word.text == "main") {
        renamed.extend([&text[copied..word.span.range().start], &general]);
        copied = word.span.range().end;
    }
    renamed += text[copied..].trim_end();
    let (returns, keyword) = match &unit.functions[main].returns {
        Type::Void => ("void", ""),
        returns => (type_name(returns.numeric()), "return "),
    };
    let parameters = if remaining.is_empty() { "void".into() } else { remaining.join(", ") };
    format!(
        "{renamed}\n\n{returns} main({parameters}) {{\n    {keyword}{general}({});\n}}\n",
        arguments.join(", ")
    )
}

fn type_name(numeric: Numeric) -> &'static str {
    match numeric {
        Numeric::Natural => "unsigned int",
        Numeric::Integer => "int",
        Numeric::Rational => "float",
    }
}
