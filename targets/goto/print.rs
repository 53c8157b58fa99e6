//! Writes instructions, one a line.

use crate::models::goto::syntax::{Instruction, Label, LabelKind, Program};
use crate::models::tree_while::syntax::Dialect;
use crate::source::Diagnostic;
use crate::targets::tree_while::{Expressions, Origin, Page};
use crate::targets::{Request, Written};

/// A longer name does not push the other instructions further right.
const MAX_MARGIN: usize = 16;

pub fn print(program: &Program, origin: Origin, request: &Request) -> Result<Written, Diagnostic> {
    let declarations = &program.declarations;
    let expressions = Expressions::new(declarations, Dialect::Paper, origin, request);
    let mut page = Page::new(Dialect::Paper, origin, request);
    let margin = margin(program);
    page.line(program.read, &format!("read {};", expressions.name(declarations.inputs[0])));
    for line in &program.lines {
        let instruction = match &line.instruction {
            Instruction::Assign(target, value) => expressions.assignment(*target, value),
            Instruction::Goto(label) => format!("goto {label}"),
            Instruction::If { tested, then, otherwise } => {
                format!("if {} then goto {then} else goto {otherwise}", expressions.name(*tested))
            }
        };
        page.line(line.span, &format!("{:margin$}{instruction};", labels(&line.labels)));
    }
    let margin = if program.end_labels.is_empty() { 0 } else { margin };
    let output = expressions.name(declarations.output);
    page.line(program.write, &format!("{:margin$}write {output}", labels(&program.end_labels)));
    expressions.finish()?;
    Ok(page.finish())
}

fn labels(labels: &[Label]) -> String {
    labels.iter().map(|label| format!("{label}: ")).collect()
}

/// The column in which instructions line up. Numbers alone need none.
fn margin(program: &Program) -> usize {
    let lines = || program.lines.iter().map(|line| &line.labels);
    if lines().all(|labels| matches!(labels[..], [Label { kind: LabelKind::Position(_), .. }])) {
        return 0;
    }
    let widths = lines().chain([&program.end_labels]).map(|each| labels(each).chars().count());
    widths.filter(|&width| width <= MAX_MARGIN).max().unwrap_or(0)
}
