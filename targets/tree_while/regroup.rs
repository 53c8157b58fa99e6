//! Turns a chain of conditionals that compare one variable with constants back into a `case`.

use crate::ir::Reg;
use crate::models::tree_while::syntax::{Arm, Body, Command, Expr, Statement, Sugar};

/// Tells whether it found any chain.
pub fn regroup(body: &mut Body) -> bool {
    let mut found = false;
    for statement in &mut body.statements {
        if let Some((subject, _)) = comparison(statement)
            && let Command::Sugar(Sugar::If { otherwise, .. }) = &statement.kind
            && next_pattern(otherwise, subject).is_some()
        {
            let placeholder = Command::Assign(subject, Expr::NIL).at(statement.span);
            statement.kind = case(subject, Body::of(vec![std::mem::replace(statement, placeholder)]));
            found = true;
        }
        found |= match &mut statement.kind {
            Command::Assign(..) | Command::Sugar(Sugar::Call { .. }) => false,
            Command::While(_, body) => regroup(body),
            Command::Sugar(Sugar::If { then, otherwise, .. }) => regroup(then) | regroup(otherwise),
            Command::Sugar(Sugar::Case { arms, otherwise, .. }) => {
                arms.iter_mut().fold(regroup(otherwise), |found, arm| found | regroup(&mut arm.body))
            }
        };
    }
    found
}

fn case(subject: Reg, mut rest: Body) -> Command {
    let mut arms = Vec::new();
    while let Some(pattern) = next_pattern(&rest, subject).cloned()
        && let Some(Statement { kind: Command::Sugar(Sugar::If { then, otherwise, .. }), span }) =
            rest.statements.pop()
    {
        arms.push(Arm { pattern, span, body: then });
        rest = otherwise;
    }
    Command::Sugar(Sugar::Case { subject: Expr::Variable(subject), arms, otherwise: rest })
}

/// The constant d, if all of `body` is one `if =? subject d`.
fn next_pattern(body: &Body, subject: Reg) -> Option<&Expr> {
    let [only] = &body.statements[..] else { return None };
    comparison(only).filter(|(variable, _)| *variable == subject).map(|(_, pattern)| pattern)
}

/// The variable and the constant of `if =? X d`.
fn comparison(statement: &Statement) -> Option<(Reg, &Expr)> {
    let Command::Sugar(Sugar::If { condition: Expr::Equal(operands), .. }) = &statement.kind else {
        return None;
    };
    match &**operands {
        [Expr::Variable(variable), pattern @ Expr::Constant(..)] => Some((*variable, pattern)),
        _ => None,
    }
}
