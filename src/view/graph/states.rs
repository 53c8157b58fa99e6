//! A node for each state, and an edge for all the rules that lead from one state to another.

use super::{Edge, Graph, Node, Shape};
use crate::models::machine::{self, Machine, Rule};
use crate::source::nesting;
use crate::view::abridge;
use crate::{Error, Program};
use std::collections::BTreeMap;

pub fn diagram(program: &Program) -> Result<Graph, Error> {
    let source =
        nesting::within(program.context.options.max_nesting, || machine::read(&mut program.context.clone()));
    let machine = source.map_err(|fault| program.error(fault))?.machine;
    let mut nodes = vec![Node { shape: Shape::Point, lines: Vec::new() }];
    let mut edges = vec![Edge { from: 0, to: machine.start + 1, lines: Vec::new() }];
    for (from, state) in (1..).zip(&machine.states) {
        let shape = if state.is_final { Shape::FinalState } else { Shape::State };
        nodes.push(Node { shape, lines: vec![abridge::line(&state.name, usize::MAX)] });
        let mut labels: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for rule in &state.rules {
            labels.entry(rule.next + 1).or_default().push(abridge::line(&label(&machine, rule), usize::MAX));
        }
        edges.extend(labels.into_iter().map(|(to, lines)| Edge { from, to, lines }));
    }
    Ok(Graph { nodes, edges, is_horizontal: true })
}

/// As in `0|1 → x R`. With many tapes, only those that the rule uses are listed, each by its name.
fn label(machine: &Machine, rule: &Rule) -> String {
    const MAX_UNNAMED_TAPES: usize = 3;
    let alphabet = &machine.alphabet;
    let any = if alphabet.find("*").is_some() { "any" } else { "*" };
    let read = |tape| match rule.symbols_on(tape) {
        Some(symbols) => symbols.iter().map(|&symbol| alphabet.name(symbol)).collect::<Vec<_>>().join("|"),
        None => any.into(),
    };
    let act = |tape| {
        let action = rule.action_on(tape);
        action.write.map_or(String::new(), |symbol| format!("{} ", alphabet.name(symbol)))
            + action.move_letter()
    };
    let side = |used: Vec<usize>, describe: &dyn Fn(usize) -> String| {
        let parts: Vec<String> = match machine.tapes.len() {
            count @ ..=MAX_UNNAMED_TAPES => (0..count).map(describe).collect(),
            _ if used.is_empty() => vec![describe(0)],
            _ => {
                used.into_iter().map(|tape| format!("{}: {}", machine.tapes[tape], describe(tape))).collect()
            }
        };
        parts.join(", ")
    };
    let reads = side(rule.reads.iter().map(|read| read.tape).collect(), &read);
    format!("{reads} → {}", side(rule.actions.iter().map(|action| action.tape).collect(), &act))
}
