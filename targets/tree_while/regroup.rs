//! Tidies the conditionals of a translation: one with an empty first branch is turned around, and a chain
//! that compares one variable with constants becomes a `case`.

use crate::ir::{Operand, Reg};
use crate::passes::treeify::{Arm, Body, Command, Operator, Statement, Term};
use crate::value::{Kind, Value};

/// `if e then else S end` becomes `if =? e nil then S end`, where `e` has room for one more operator.
pub fn fill_first_branches(body: &mut Body, max_operators: usize) {
    for statement in body {
        if let Command::If { test, then, otherwise } = &mut statement.kind
            && (then.is_empty() && !otherwise.is_empty())
            && test.operators() < max_operators
        {
            let nil = Term::Leaf(Operand::Const(Value::empty(Kind::Tree)));
            *test = Term::Node(Operator::Equal, vec![test.clone(), nil]);
            std::mem::swap(then, otherwise);
        }
        bodies(statement).into_iter().for_each(|body| fill_first_branches(body, max_operators));
    }
}

/// Makes a `case` of each chain, and tells whether it found any.
pub fn make_cases(body: &mut Body) -> bool {
    let mut found = false;
    for statement in body {
        if let Some((subject, _)) = comparison(statement)
            && let Command::If { otherwise, .. } = &statement.kind
            && next_value(otherwise, subject).is_some()
        {
            let placeholder = Command::Assign(subject, Term::variable(subject));
            let first = Statement { kind: std::mem::replace(&mut statement.kind, placeholder), ..*statement };
            statement.kind = case(subject, vec![first]);
            found = true;
        }
        bodies(statement).into_iter().for_each(|body| found |= make_cases(body));
    }
    found
}

fn bodies(statement: &mut Statement) -> Vec<&mut Body> {
    match &mut statement.kind {
        Command::Assign(..) | Command::Store { .. } => Vec::new(),
        Command::While { body, .. } => vec![body],
        Command::If { then, otherwise, .. } => vec![then, otherwise],
        Command::Case { arms, otherwise, .. } => {
            arms.iter_mut().map(|arm| &mut arm.body).chain([otherwise]).collect()
        }
    }
}

fn case(subject: Reg, mut rest: Body) -> Command {
    let mut arms = Vec::new();
    while let Some(value) = next_value(&rest, subject).cloned()
        && let Some(Statement { kind: Command::If { then, otherwise, .. }, span }) = rest.pop()
    {
        arms.push(Arm { value, span, body: then });
        rest = otherwise;
    }
    Command::Case { subject: Term::variable(subject), arms, otherwise: rest }
}

/// The constant d, if all of `body` is one `if =? subject d`.
fn next_value(body: &Body, subject: Reg) -> Option<&Value> {
    let [only] = &body[..] else { return None };
    comparison(only).filter(|(variable, _)| *variable == subject).map(|(_, value)| value)
}

/// The variable and the constant of `if =? X d`.
fn comparison(statement: &Statement) -> Option<(Reg, &Value)> {
    let Command::If { test: Term::Node(Operator::Equal, operands), .. } = &statement.kind else {
        return None;
    };
    match &operands[..] {
        [Term::Leaf(Operand::Reg(variable)), Term::Leaf(Operand::Const(value))] => Some((*variable, value)),
        _ => None,
    }
}
