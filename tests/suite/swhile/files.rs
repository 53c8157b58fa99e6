//! Users' functions in their own files.

use super::{assert_core, outcome, to_swhile, value};
use crate::support::result_by_translation;
use mcc::{LoadOptions, Program, Style};

/// Opens the first of these files, with the folder `lib` to look in.
fn open(files: &[(&str, &str)]) -> Result<Program, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("lib")).unwrap();
    let path = |name: &str| folder.path().join(format!("{name}.swhile"));
    files.iter().for_each(|(name, text)| std::fs::write(path(name), text).unwrap());
    let mut options = LoadOptions::default();
    options.include = vec![folder.path().join("lib")];
    let prefix = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
    let program =
        Program::open(path(files[0].0), &options).map_err(|error| error.to_string().replace(&prefix, ""))?;
    // The files must be there while it is expanded.
    for options in [Style::Compact, Style::Textbook].map(|style| to_swhile(true, style)) {
        assert_core(program.convert(&options).unwrap().text());
        let inputs = ["ab", "b"];
        assert_eq!(result_by_translation(&program, &options, &inputs), value(&program, &inputs));
    }
    Ok(program)
}

#[test]
fn a_call_has_its_own_variables_which_start_empty() {
    let program = open(&[
        ("main", "AUX := X1; for_each := mark(X1) & mark(mark(X2)); X0 := for_each & AUX & X1;"),
        ("mark", "AUX := cons_c(AUX); X0 := X0 & AUX & X1; X1 := ε;"),
    ]);
    assert_eq!(outcome(&program.unwrap(), &["ab", "b"]), (Some("cabccbabab".into()), "12".into()));
}

#[test]
fn a_working_xi_starts_empty_at_each_turn_of_a_loop() {
    let program = open(&[
        ("main", "while nonem?(X1) loop X0 := tag(X0); X1 := cdr(X1); end loop;"),
        ("tag", "X2 := cons_b(X2); X0 := X2 & X1;"),
    ]);
    let program = program.unwrap();
    assert_eq!(value(&program, &["aaa"]), "bbb");
    assert!(program.warnings()[0].contains("its `X2` starts empty"));
}

#[test]
fn functions_are_found_in_include_folders_and_beside_their_caller() {
    let program = open(&[
        ("main", "if Even?(X1) then X0 := twice(X2); end if;"),
        ("lib/even", "-- alphabet: ab\nX0 := |X1| mod 2 = 0;"),
        ("lib/twice", "X0 := join(X1, X1);"),
        ("lib/join", "X0 := X1 & X2;"),
    ]);
    assert_eq!(value(&program.unwrap(), &["ab", "ba"]), "baba");
}

#[test]
fn english_names_give_way_to_a_file_and_the_names_of_the_book_do_not() {
    let program = open(&[
        ("main", "-- alphabet: ab\nX0 := first(X1) & sig(X2);"),
        ("first", "X0 := first(X1^R);"),
        ("sig", "X0 := ⊥;"),
    ]);
    let program = program.unwrap();
    assert_eq!(value(&program, &["ab", "b"]), "baa");
    assert!(program.warnings()[0].contains("`sig.swhile` is not used"));
}

#[test]
fn a_header_chooses_the_number_of_arguments() {
    let header = "package COMPUTABLES is function left (STRING, STRING) return STRING; end COMPUTABLES;";
    let program = open(&[("main", &format!("{header} X0 := left(X2, X1);")), ("left", "X0 := X1;")]);
    assert_eq!(value(&program.unwrap(), &["a", "b"]), "b");
}

#[test]
fn faults_are_reported_at_the_line_of_the_call() {
    let join = ("join", "X0 := X1 & X2;");
    let faults = [
        open(&[("main", "X0 := ε;\nX0 := jion(X1, X2);"), join]),
        open(&[("main", "X0 := ε;\nX0 := join(X1);"), join]),
        open(&[("main", "X0 := ε;\nX0 := join(X1, X1, X1);"), join]),
        open(&[("main", "X0 := f(X1);"), ("f", "X0 := g(X1);"), ("g", "X0 := ε;\nX0 := f(X1);")]),
        open(&[("main", "X0 := main(X1);")]),
        open(&[("main", "-- alphabet: ab\nX0 := f(X1);"), ("f", "X0 := cons_c(X1);")]),
    ];
    insta::assert_snapshot!(faults.map(|fault| fault.unwrap_err()).join("\n\n"));
}

#[test]
fn an_expansion_that_doubles_at_each_file_is_refused() {
    let files: Vec<(String, String)> = (0..40)
        .map(|level| (format!("f{level}"), format!("X0 := f{0}(f{0}(X1));", level + 1)))
        .chain([("f40".into(), "X0 := cdr(X1);".into())])
        .collect();
    let files: Vec<(&str, &str)> = files.iter().map(|(name, text)| (&**name, &**text)).collect();
    assert!(open(&files).unwrap_err().contains("expands to more than"));
}
