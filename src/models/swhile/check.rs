//! Checks a file's calls against its header and its callees, and warns of what is likely a slip.

use super::library::{self, Builtin};
use super::link::{Callee, Unit, names_a_function};
use super::syntax::{Declaration, Dialect, Header, Name, Operator, Precedence, Signature};
use crate::ir::Function;
use crate::plural::counted;
use crate::source::{Diagnostic, nearest};
use std::sync::Arc;

/// The files that come before the one being checked, and their functions.
pub struct Callees<'p> {
    pub units: &'p [Unit],
    pub functions: &'p [Arc<Function>],
}

pub fn check(unit: &Unit, callees: &Callees, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
    if let Some(header) = &unit.source.header {
        check_types(header)?;
        unit.signatures().try_for_each(|signature| check_signature(unit, signature))?;
        warn_of_undeclared_operators(unit, header, warnings);
    }
    for (name, count) in &unit.survey.calls {
        check_call(unit, name, *count, callees, warnings)?;
    }
    warn_of_unassigned_variables(unit, warnings);
    warnings.extend(doubtful_range(unit));
    Ok(())
}

fn arguments(count: usize) -> String {
    counted(count, "arguments")
}

fn wrong_count(name: &Name, wanted: usize, verb: &str, count: usize) -> Diagnostic {
    Diagnostic::error(
        name.span,
        format!("`{}` takes {}, but is {verb} {count}", name.text, arguments(wanted)),
    )
}

fn check_types(header: &Header) -> Result<(), Diagnostic> {
    // The book's own headers use its types without declaring them.
    let mut known = vec!["STRING", "BOOLEAN", "NATURAL", "PILA", "STACK", "VECTOR", "WHILE"];
    let mut used = Vec::new();
    for declaration in &header.declarations {
        match declaration {
            Declaration::Type { name, base } => {
                known.push(&name.text);
                used.push(base);
            }
            Declaration::Function(signature) => {
                used.extend(signature.parameters.iter().chain([&signature.result]))
            }
        }
    }
    let is_known = |name: &Name| known.iter().any(|known| known.eq_ignore_ascii_case(&name.text));
    let Some(name) = used.into_iter().find(|name| !is_known(name)) else { return Ok(()) };
    let hint = match nearest(&name.text, known) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("declare it with `type {} is STRING;`", name.text),
    };
    Err(Diagnostic::error(name.span, format!("unknown type `{}`", name.text)).hint(hint))
}

fn check_signature(unit: &Unit, signature: &Signature) -> Result<(), Diagnostic> {
    let name = &signature.name;
    let wanted = match (unit.callees.get(&name.text), &*name.text) {
        (_, "" | "R" | "^R" | "not" | "¬" | "||" | "| |") if signature.quoted => Some(1),
        (_, "⊥") => None,
        (_, operator) if signature.quoted => {
            Some(Operator::spelled(operator).map(|_| 2).ok_or_else(|| {
                Diagnostic::error(name.span, format!("unknown operator `{operator}`"))
                    .hint("only operators are declared in quotes")
            })?)
        }
        // The book declares every projection with two arguments.
        (Some(Callee::Builtin(Builtin::Projection { .. })), _) => None,
        (Some(Callee::Builtin(builtin)), _) => builtin.arity(),
        _ => None,
    };
    match wanted.filter(|&wanted| wanted != signature.parameters.len()) {
        Some(wanted) => Err(wrong_count(name, wanted, "declared with", signature.parameters.len())),
        None => Ok(()),
    }
}

fn warn_of_undeclared_operators(unit: &Unit, header: &Header, warnings: &mut Vec<Diagnostic>) {
    for &(operator, span) in &unit.survey.operators {
        let declares = |signature: &Signature| Operator::spelled(&signature.name.text) == Some(operator);
        if operator.precedence() >= Precedence::Comparison && !unit.signatures().any(declares) {
            let warning = Diagnostic::warning(span, format!("`{operator}` is not declared in COMPUTABLES"));
            let hint = format!("add `function \"{operator}\" (STRING, STRING) return STRING;`");
            warnings.push(warning.related(header.start, "the header").hint(hint));
        }
    }
}

fn check_call(
    unit: &Unit,
    name: &Name,
    count: usize,
    callees: &Callees,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let callee = &unit.callees[&name.text];
    match callee {
        Callee::Vector if count == 1 => return Ok(()),
        Callee::Vector => {
            let message = format!("`{}` is a variable, and a vector has one index", name.text);
            return Err(Diagnostic::error(name.span, message));
        }
        Callee::Builtin(builtin) => match builtin.arity() {
            Some(wanted) if wanted != count => return Err(wrong_count(name, wanted, "given", count)),
            _ => {}
        },
        Callee::Unit(_) => {}
    }
    match (&unit.source.header, callee) {
        (Some(header), _) => check_declared(unit, header, name, count),
        // KEApp ignores surplus arguments, and takes ε for missing ones.
        (None, &Callee::Unit(position)) if unit.source.dialect == Dialect::Book => {
            check_inputs(name, count, position, callees, warnings)
        }
        (None, _) => Ok(()),
    }
}

fn check_declared(unit: &Unit, header: &Header, name: &Name, count: usize) -> Result<(), Diagnostic> {
    let callee = &unit.callees[&name.text];
    let declares = |signature: &&Signature| {
        if names_a_function(signature) {
            unit.callees[&signature.name.text] == *callee
        } else {
            signature.name.text.eq_ignore_ascii_case(&name.text)
        }
    };
    let Some(first) = unit.signatures().find(declares) else {
        let parameters = vec!["STRING"; count.min(8)].join(", ");
        return Err(Diagnostic::error(name.span, format!("`{}` is not declared in COMPUTABLES", name.text))
            .related(header.start, "the header")
            .hint(format!(
                "add `function {} ({parameters}) return STRING;`, or remove the header",
                name.text
            )));
    };
    let fits = |signature: &Signature| signature.parameters.len() == count;
    if matches!(callee, Callee::Unit(_)) && !unit.signatures().filter(declares).any(fits) {
        let error = wrong_count(name, first.parameters.len(), "given", count);
        return Err(error.related(first.name.span, "as declared here"));
    }
    Ok(())
}

/// A program computes a function of any number of arguments. Unless a header says which is meant,
/// a call must give those that the program reads, working variables aside.
fn check_inputs(
    name: &Name,
    count: usize,
    position: usize,
    callees: &Callees,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let arity = callees.functions[position].definition.declarations.inputs.len();
    if count == arity || arity == 0 {
        return Ok(());
    }
    let hint = format!("if this is meant, declare it with {} in a COMPUTABLES header", arguments(count));
    if count > arity || !callees.units[position].survey.usage(&format!("X{arity}")).is_filled {
        return Err(wrong_count(name, arity, "given", count).hint(hint));
    }
    let message = format!("`{}` is given {}, so its `X{arity}` starts empty", name.text, arguments(count));
    warnings.push(Diagnostic::warning(name.span, message).hint(hint));
    Ok(())
}

/// A file with KEApp's functions but no `def` has the book's `for`, which its author may not expect.
fn doubtful_range(unit: &Unit) -> Option<Diagnostic> {
    let high = unit.survey.first_range.filter(|_| unit.source.dialect == Dialect::Book)?;
    let is_basque = |name: &&Name| {
        library::find_basque(&name.text).is_some() && matches!(unit.callees[&name.text], Callee::Builtin(_))
    };
    let name = unit.survey.calls.iter().map(|call| &call.0).find(is_basque)?;
    let warning = Diagnostic::warning(high, "this `for` includes its upper bound, as in the book")
        .related(name.span, "but this function is KEApp's")
        .hint("inside `def main begin … end def;` it stops before the bound, as in KEApp");
    Some(warning)
}

fn warn_of_unassigned_variables(unit: &Unit, warnings: &mut Vec<Diagnostic>) {
    const MOST: usize = 20;
    let survey = &unit.survey;
    let unassigned = survey.reads.iter().filter(|name| !survey.is_variable(&name.text));
    // KEApp's name for the empty stack has the right value as it is.
    let unassigned = unassigned.filter(|name| &*name.text != "phutsa");
    warnings.extend(unassigned.take(MOST).map(|Name { text, span }| {
        match survey.reversed(text) {
            Some(stem) => Diagnostic::warning(
                *span,
                format!("`{text}` is read as `{stem}^R`, the reversal of `{stem}`"),
            )
            .hint(format!("write `{stem}^R` to be sure")),
            None => Diagnostic::warning(*span, format!("`{text}` is never assigned, so it is always empty"))
                .hint(match nearest(text, survey.assigned()) {
                    _ if library::find(text).is_some() => {
                        format!("the function of this name is called as `{text}(…)`")
                    }
                    Some(near) => format!("did you mean `{near}`?"),
                    None => {
                        "the inputs are `X1`, `X2`, …, and a word is written in quotes, as in `'ab'`".into()
                    }
                }),
        }
    }));
}
