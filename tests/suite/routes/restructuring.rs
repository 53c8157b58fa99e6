//! From jumps back to loops and conditionals.

use super::options;
use crate::support::{parse, repository, result, result_by_translation, run, translate};
use fastrand::Rng;
use mcc::{ConvertOptions, Engine, LoadOptions, Model, Program, Style};

fn as_while(source: &str) -> String {
    parse("source.goto", source).convert(&ConvertOptions::to(Model::While)).unwrap().text().into()
}

#[test]
fn a_loop_with_two_entries_in_each_style() {
    let program = Program::open(repository("tests/cases/tangle.goto"), &LoadOptions::default()).unwrap();
    for (style, core) in
        [Style::Compact, Style::Textbook].into_iter().flat_map(|style| [(style, false), (style, true)])
    {
        for (input, expected) in [("(nil.3)", "[1, 0, 3]"), ("(true.4)", "[1, 0, 3, 0]")] {
            assert_eq!(
                result_by_translation(&program, &options(Model::While, style, core), &[input]),
                expected
            );
        }
    }
    insta::assert_snapshot!(program.convert(&ConvertOptions::to(Model::While)).unwrap().text());
}

#[test]
fn a_loop_with_two_exits() {
    let source = "read L;\nnext: if L then goto look else goto none;\nlook: Y := hd L;\n\
                  if Y then goto found else goto skip;\nskip: L := tl L;\ngoto next;\n\
                  none: Y := 9;\nfound: Y := cons Y nil;\nwrite Y\n";
    insta::assert_snapshot!(format!("{source}\n{}", as_while(source)));
}

/// `groups` of four instructions that record their number and, if the input's next item says so, jump to `target(group)`.
fn jumping_program(groups: usize, mut target: impl FnMut(usize) -> usize) -> String {
    let mut text = String::from("read X;\n");
    for group in 0..groups {
        let label = 4 * group + 1;
        let far = 4 * target(group) + 1;
        text += &format!(
            "{label}: Y := cons {} Y;\n{}: A := hd X;\n{}: X := tl X;\n",
            group % 50,
            label + 1,
            label + 2
        );
        text += &format!("{}: if A then goto {far} else goto {};\n", label + 3, label + 4);
    }
    text + "write Y\n"
}

fn choices(rng: &mut Rng) -> String {
    format!("{:?}", (0..rng.usize(..30)).map(|_| rng.u8(..2)).collect::<Vec<_>>())
}

#[test]
fn any_graph_keeps_its_paths() {
    let rng = &mut Rng::with_seed(5);
    for round in 0..300 {
        let groups = if round % 30 == 0 { 300 } else { rng.usize(1..12) };
        let reach = rng.usize(1..=groups);
        let text = jumping_program(groups, |group| {
            rng.usize(group.saturating_sub(reach)..=groups.min(group + reach))
        });
        let program = parse("graph.goto", &text);
        let (_, structured) = translate(&program, &ConvertOptions::to(Model::While));
        for input in [(); 4].map(|()| choices(rng)) {
            let found = run(&structured, &[&input], Engine::Interp, 10_000_000);
            assert_eq!(found.result(), Some(result(&program, &[&input]).as_str()), "{input}\n{text}");
        }
    }
}

#[test]
fn long_programs_stay_linear_and_shallow() {
    const GROUPS: usize = 1500;
    let rng = &mut Rng::with_seed(6);
    let mut anywhere = Rng::with_seed(7);
    let shapes: [(&str, &mut dyn FnMut(usize) -> usize); 5] = [
        ("early exits", &mut |_| GROUPS),
        ("loops in a row", &mut |group| group),
        ("nested loops", &mut |group| group.min(GROUPS - 1 - group)),
        ("nested conditionals", &mut |group| (GROUPS - group).max(group + 1)),
        ("anywhere", &mut |_| anywhere.usize(..=GROUPS)),
    ];
    for (shape, target) in shapes {
        let program = parse("long.goto", &jumping_program(GROUPS, target));
        let (translation, structured) = translate(&program, &ConvertOptions::to(Model::While));
        let lines = translation.text().lines();
        let indent = lines.clone().map(|line| line.len() - line.trim_start().len()).max().unwrap();
        assert!(lines.count() < 16 * GROUPS && indent < 500, "{shape}: indented by {indent}");
        let input = choices(rng);
        assert_eq!(result(&structured, &[&input]), result(&program, &[&input]), "{shape}");
    }
}
