//! A simulator for the generated machines, written straight from the manual.

use crate::generate::Sample;
use std::collections::BTreeMap;

#[derive(Debug, PartialEq)]
pub struct Ending {
    pub result: String,
    pub steps: u128,
    pub state: String,
    pub accepted: bool,
}

/// `None` if the machine is still running after `max_steps`.
pub fn simulate(sample: &Sample, max_steps: u128) -> Option<Ending> {
    let setting = |key: &str| sample.text.lines().find_map(|line| line.strip_prefix(key)).unwrap_or_default();
    let gap = if setting("symbols: ").contains('^') { " " } else { "" };
    let tape = |index: usize| -> BTreeMap<i64, &str> {
        let input = sample.inputs.get(index).map_or("", String::as_str);
        (1..).zip(input.split(gap).filter(|symbol| !symbol.is_empty())).collect()
    };
    let mut tapes: Vec<_> = (0..setting("tapes: ").parse().unwrap()).map(tape).collect();
    let mut heads = vec![i64::from(setting("head: ") == "on-input"); tapes.len()];
    let rules: Vec<(Vec<&str>, Vec<&str>)> = sample
        .text
        .lines()
        .filter_map(|line| line.split_once("->"))
        .map(|(left, right)| (words(left), words(right)))
        .collect();
    let mut state = setting("start: ");
    for steps in 0..=max_steps {
        let under = |tape: usize| tapes[tape].get(&heads[tape]).copied().unwrap_or("_");
        let matches =
            |reads: &[&str]| reads.iter().enumerate().all(|(tape, &read)| read == "*" || read == under(tape));
        let applicable = rules.iter().filter(|(left, _)| left[0] == state && matches(&left[1..]));
        let Some((_, right)) =
            applicable.min_by_key(|(left, _)| left.iter().map(|&read| read == "*").collect::<Vec<_>>())
        else {
            let marked = || tapes[0].iter().filter(|(_, symbol)| **symbol != "_").map(|(&cell, _)| cell);
            let first =
                if matches!((setting("head: "), setting("result: ")), (_, "whole-tape") | ("on-input", "")) {
                    marked().next().unwrap_or(1)
                } else {
                    heads[0] + 1
                };
            let cells = (first..=marked().next_back().unwrap_or(first - 1))
                .map(|cell| tapes[0].get(&cell).copied().unwrap_or("_"));
            let accepted = words(setting("final: ")).contains(&state);
            return Some(Ending {
                result: cells.collect::<Vec<_>>().join(gap),
                steps,
                state: state.into(),
                accepted,
            });
        };
        for (tape, effect) in right.chunks_exact(2).enumerate() {
            tapes[tape].extend((effect[0] != "*").then_some((heads[tape], effect[0])));
            heads[tape] += i64::from(effect[1] == "R") - i64::from(effect[1] == "L");
        }
        state = right[right.len() - 1];
    }
    None
}

fn words(text: &str) -> Vec<&str> {
    text.split([' ', ',']).filter(|word| !word.is_empty()).collect()
}
