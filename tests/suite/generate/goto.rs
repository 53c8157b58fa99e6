//! Core GOTO programs with arbitrary jumps, so many are irreducible. Most jumps back use up the input.

use super::Sample;
use super::tree_while::{constant, input, pick};
use fastrand::Rng;

/// Instructions that stay together: jumps lead to the start of a group, by its index.
enum Group {
    Assign(String),
    Skip(usize),
    Choose(&'static str, usize, usize),
    /// Shortens X, and jumps back unless it is then nil.
    Repeat(usize),
    /// Never leaves if the variable is not nil.
    Stick(&'static str),
}

pub fn sample(rng: &mut Rng) -> Sample {
    let count = rng.usize(4..=9);
    let groups: Vec<Group> = (0..count).map(|index| group(rng, index, count)).collect();
    let mut starts = vec![1];
    for group in &groups {
        starts.push(starts[starts.len() - 1] + if matches!(group, Group::Repeat(_)) { 2 } else { 1 });
    }
    let branch = |tested, then: usize, otherwise: usize| {
        format!("if {tested} then goto {} else goto {}", starts[then], starts[otherwise])
    };
    let instructions = groups.iter().enumerate().flat_map(|(index, group)| match *group {
        Group::Assign(ref assignment) => vec![assignment.clone()],
        Group::Skip(target) => vec![format!("goto {}", starts[target])],
        Group::Choose(tested, then, otherwise) => vec![branch(tested, then, otherwise)],
        Group::Repeat(target) => vec!["X := tl X".into(), branch("X", target, index + 1)],
        Group::Stick(tested) => vec![branch(tested, index, index + 1)],
    });
    let lines: String =
        instructions.zip(1..).map(|(instruction, label)| format!("{label}: {instruction};\n")).collect();
    Sample { name: "sample.goto", text: format!("read X;\n{lines}write Y\n"), inputs: vec![input(rng)] }
}

fn group(rng: &mut Rng, index: usize, count: usize) -> Group {
    let ahead = rng.usize(index + 1..=count.min(index + 4));
    let tested = pick(rng, &["X", "A", "A", "Y"]);
    match rng.u8(..30) {
        _ if index == 0 => Group::Assign(pick(rng, &["A := hd X", "A := tl X", "Y := X"]).into()),
        _ if index == 2 => Group::Assign(format!("Y := cons {} Y", pick(rng, &["A", "X", "1"]))),
        0 => Group::Stick(tested),
        1 | 2 => Group::Skip(ahead),
        3..=5 => Group::Choose(tested, index + 1, ahead),
        6..=8 => Group::Choose(tested, ahead, index + 1),
        9..=16 => Group::Repeat(rng.usize(..index)),
        _ => Group::Assign(assignment(rng)),
    }
}

/// A never gets a value from Y, so nothing doubles.
fn assignment(rng: &mut Rng) -> String {
    match rng.u8(..9) {
        0 | 1 => "A := hd X".into(),
        2 => format!("A := =? {} {}", pick(rng, &["A", "Y"]), pick(rng, &["X", "nil", "1"])),
        3 => format!("A := {}", constant(rng)),
        4 => format!("{0} := tl {0}", pick(rng, &["A", "Y"])),
        5 => format!("Y := cons Y {}", constant(rng)),
        6 => format!("Y := cons {} Y", constant(rng)),
        _ => "Y := cons A Y".into(),
    }
}
