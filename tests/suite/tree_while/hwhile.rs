//! The HWhile dialect.

use super::{
    above, all_targets, assert_translations_agree, in_hwhile, options, outcome, random_hwhile, refusals,
};
use crate::support::{mcc, parse, result};
use mcc::{LoadOptions, Model, Program, Show, Style};
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

/// What `mcc run` prints in `folder`, on both streams.
fn printed(folder: &TempDir, args: &[&str]) -> String {
    let output = mcc(&["run"]).args(args).current_dir(folder.path()).output().unwrap();
    String::from_utf8([output.stderr, output.stdout].concat()).unwrap()
}

#[test]
fn equality_binds_between_hd_and_cons() {
    for (expression, expected) in [
        ("hd X = 4", "1"),
        ("cons X X = X", "[[4], 0]"),
        ("cons X = X X", "[1, 4]"),
        ("tl cons 3 X = X", "1"),
        ("1 = X = X", "1"),
        ("(1 = X) = X", "0"),
        ("cons 01", "2"),
        ("cons @whileX", "[5, 4]"),
        ("<@:=.<true.nil>>", "[2, 1]"),
    ] {
        let program = parse("a.while", &format!("a read X {{ Y := {expression} }} write Y"));
        assert_eq!(result(&program, &["[4]"]), expected, "{expression}");
    }
}

#[test]
fn a_macro_has_fresh_variables_at_each_call() {
    let folder = folder(&[
        ("main.while", "main read X { while X { Y := <push> cons 7 Y; X := tl X } } write Y"),
        ("lib/push.while", "push read X { Y := cons X Y; Y := <first> Y } write Y"),
        ("lib/first.while", "read X; X := hd X; write X"),
    ]);
    let mut options = LoadOptions::default();
    options.include = vec![folder.path().join("lib")];
    let program = Program::open(folder.path().join("main.while"), &options).unwrap();
    assert_eq!(outcome(&program, "2"), Some(("[7, 7]".into(), 13)));
}

#[test]
fn faults_in_calls_are_reported_where_they_are_written() {
    let folder = folder(&[
        ("typo.while", "typo read X {\n  X := <revrse> X\n} write X"),
        ("reverse.while", "backwards read X {} write X"),
        ("lost.while", "lost read X { X := <nowhere> X } write X"),
        ("named.while", "named read X { X := <reverse> X } write X"),
        ("top.while", "top read X { X := <even> X } write X"),
        ("even.while", "even read X {\n  X := <odd> tl X\n} write X"),
        ("odd.while", "odd read X {\n  X := <even> tl X\n} write X"),
        ("own.while", "own read X { X := <own> X } write X"),
    ]);
    let files = ["typo.while", "lost.while", "named.while", "top.while", "own.while"];
    insta::assert_snapshot!(files.map(|file| printed(&folder, &[file, "3"])).join("\n"));
}

#[test]
fn macros_that_double_at_each_level_hit_the_size_limit() {
    let folder = folder(&[("m0.while", "m0 read X { X := tl X } write X")]);
    for level in 1..=60 {
        let text = format!("m{level} read X {{ X := <m{0}> X; X := <m{0}> X }} write X", level - 1);
        std::fs::write(folder.path().join(format!("m{level}.while")), text).unwrap();
    }
    let message = printed(&folder, &["m60.while"]);
    assert!(message.contains("expands to more than") && message.contains("m60.while:1"), "{message}");
}

#[test]
fn atoms_are_shown_alone_and_at_the_head_of_a_list() {
    let mut options = LoadOptions::default();
    options.show = Some(Show::Atoms);
    let program = Program::parse("a.while", "a read X {} write X (* open", &options).unwrap();
    assert_eq!(result(&program, &["5"]), "@while");
    assert_eq!(result(&program, &["[@asgn, 2, [17, 3], [[23], 4]]"]), "[@:=, 2, [@var, 3], [[@hd], 4]]");
}

#[test]
fn random_programs_translate_to_every_target() {
    let folder = TempDir::new().unwrap();
    for seed in 0..40 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let path = random_hwhile::write_programs(rng, folder.path());
        let source = Program::open(&path, &LoadOptions::default()).unwrap();
        let text = std::fs::read_to_string(&path).unwrap();
        // Text that still calls macros can be read back only from beside them.
        let mut targets = all_targets();
        targets.retain(|target| target.core || target.format.is_none() || target.model != Model::While);
        let input = random_hwhile::input(rng);
        assert_translations_agree(&source, &text, &input, &targets);

        let same = in_hwhile(options(Model::While, Style::Compact, false));
        let reformatted = source.convert(&same).unwrap();
        std::fs::write(&path, reformatted.text()).unwrap();
        let again = Program::open(&path, &LoadOptions::default()).unwrap();
        assert_eq!(outcome(&again, &input), outcome(&source, &input), "{text}");
        assert_eq!(again.convert(&same).unwrap().text(), reformatted.text(), "{text}");
        assert_eq!(reformatted.text().matches("note").count(), text.matches("note").count(), "{text}");
    }
}

#[test]
fn reformatting_and_expansion() {
    let text = "(* Sorts out\n   an order. *)\na\nread X { switch hd X { case @while: Y := < 1 . @if > // atoms\n\
                case tl X: Y := hd X = X = [] default: if X {} else { Y := [X,2] } } } write Y\n";
    let [plain, core] = [false, true].map(|core| options(Model::While, Style::Compact, core));
    insta::assert_snapshot!(above("a.while", text, &[in_hwhile(plain.clone()), in_hwhile(core), plain]));
}

#[test]
fn messages() {
    insta::assert_snapshot!(refusals(
        "a.while",
        &[
            "read X { X := tl X } write X",
            "a read X { X := tl X; } write X",
            "a read X {\n  while X { X := tl X }\n  X := 1\n} write X",
            "a read X { X := (1.2) } write X",
            "a read X { X := <X.nil> } write X",
            "a read X { X := hd <f> X } write X",
            "a read X { X := @whlie } write X",
            "a read X { switch X { case 1: } } write X",
            "a read X { if X { } else if X { } } write X",
        ]
    ));
}

#[test]
fn a_program_is_named_after_the_file_that_it_is_written_to() {
    let folder = folder(&[("first.goto", "read X; write X"), ("own.while", "own read X {} write X")]);
    for (source, output, opening) in [
        ("first.goto", "second.while", "\nsecond read X {"),
        ("own.while", "copy.while", "copy read X {"),
        ("first.goto", "not-a-name.while", "save it as first.while.\nfirst read X {"),
        ("own.while", "if.while", "save it as own.while.\nown read X {"),
    ] {
        let args = ["convert", source, "--to", "while", "--format", "hwhile", "-o", output];
        mcc(&args).current_dir(folder.path()).assert().success();
        let text = std::fs::read_to_string(folder.path().join(output)).unwrap();
        assert!(text.contains(opening), "{text}");
    }
}
