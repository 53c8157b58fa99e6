//! Many runs on one runner: each gives what it would give alone.

use super::Folder;
use crate::generate::sample;
use crate::support::{object, parse, run};
use mcc::{Engine, Model};

#[test]
fn enumerations_of_random_programs_match_single_runs_in_the_interpreter() {
    for model in [Model::Swhile, Model::While, Model::Goto, Model::Lturing, Model::Tm, Model::Mtm, Model::P] {
        for seed in 0..2 {
            let sample = sample(model, seed);
            let folder = Folder::with(&[(sample.name, &sample.text)]);
            let command = format!("enumerate {} --count 40 --max-steps 6000 --json -o lines", sample.name);
            assert_eq!(folder.call(&command).0, 0);
            let program = parse(sample.name, &sample.text);
            for line in folder.read("lines").lines().map(object) {
                let inputs = line["inputs"].as_array().unwrap().iter().map(|input| input.as_str().unwrap());
                let alone = run(&program, &inputs.collect::<Vec<_>>(), Engine::Interp, 6000);
                assert_eq!(line["result"].as_str(), alone.result(), "{line}\n{}", sample.text);
                assert_eq!(line["steps"], alone.steps(), "{line}\n{}", sample.text);
            }
        }
    }
}

#[test]
fn runs_in_machine_code_leave_nothing_behind_for_the_next() {
    let counts_digits = "unsigned seen[10]; unsigned main(unsigned n) { unsigned most = 0;
        for (; n > 0; n /= 10) if (++seen[n % 10] > most) most = seen[n % 10];
        return most; }";
    let (code, lines) = Folder::with(&[("most.c", counts_digits)]).call("enumerate most.c --count 12000");
    let line = |n: u32| {
        let digits = if n == 0 { String::new() } else { n.to_string() };
        format!("{n}\t{}\n", ('0'..='9').map(|digit| digits.matches(digit).count()).max().unwrap())
    };
    assert!((code, lines) == (0, (0..12_000).map(line).collect()));
}

#[test]
fn words_are_printed_in_order_whatever_their_symbols() {
    let copy = |alphabet| format!("-- alphabet: {alphabet}\nX0 := sig(X1);");
    let files = [("three.swhile", copy("xyz")), ("greek.swhile", copy("αβ")), ("one.swhile", copy("a"))];
    let folder = Folder::with(&files.each_ref().map(|(name, text)| (*name, text.as_str())));
    assert_eq!(folder.call("enumerate three.swhile --count 5").1, "ε\tx\nx\ty\ny\tz\nz\txx\nxx\txy\n");
    assert_eq!(folder.call("enumerate three.swhile --count 3 --over xz").1, "ε\tx\nx\ty\nz\txx\n");
    assert_eq!(folder.call("enumerate greek.swhile --count 3").1, "ε\tα\nα\tβ\nβ\tαα\n");
    assert_eq!(folder.call("enumerate one.swhile --count 3").1, "ε\ta\na\taa\naa\taaa\n");
    // This result is the first that does not fit a narrow slot of the JIT.
    let last = "--count 4611686018427387904 --shard 4611686018427387904/4611686018427387904";
    assert_eq!(
        folder.call(&format!("enumerate three.swhile --numbers --json {last}")).1,
        "{\"status\":\"halted\",\"result\":\"4611686018427387904\",\"steps\":\"1\",\
         \"inputs\":[\"4611686018427387903\"],\"flags\":[\"--numbers\"]}\n"
    );
}

#[test]
fn an_endless_run_is_proved_after_many_that_had_nothing_to_prove() {
    let program = "PROGRAM(X0)
        X2 := 3000; X3 := X0;
        WHILE X2 =/ 0 DO X2 := PRED(X2); X3 := (X3 * X3 + 1) MOD 10007; IF X3 < 5000 THEN X1 := SUC(X1) FI END;
        WHILE X0 MOD 20 = 19 DO X1 := SUC(X1) END
        RESULT(X1)";
    let (_, lines) = Folder::with(&[("rare.p", program)]).call("enumerate rare.p --count 60");
    let without_result: Vec<&str> = lines.lines().filter(|line| line.ends_with(')')).collect();
    assert_eq!(without_result, ["19\t(diverges)", "39\t(diverges)", "59\t(diverges)"]);
}

#[test]
fn equiv_compares_values_across_kinds_of_number_and_past_what_can_be_printed() {
    let doubling = |last| {
        format!(
            "read N; T := 1; K := 200; while K do T := cons T T; K := tl K end; T := cons {last} T; write T"
        )
    };
    let folder = Folder::with(&[
        ("half.p", "PROGRAM(X0) X1 := X0 DIV 2 RESULT(X1)"),
        ("half.c", "int main(int n) { return n == 700 ? -350 : n / 2; }"),
        ("wide.while", &doubling("N")),
        ("other.while", &doubling("(tl (cons 1 N))")),
        ("wrong.while", &doubling("(tl N)")),
        ("cases.csv", "input,result\n1,2\n"),
    ]);
    let (code, report) = folder.call("equiv half.c half.p");
    assert!(code == 5 && report.starts_with("The programs differ on `700`, input number 701:"), "{report}");
    assert_eq!(folder.call("equiv wide.while other.while --count 20").0, 0);
    let (code, report) = folder.call("equiv wide.while wrong.while --max-print-size 1K");
    assert!(code == 5 && report.contains("differ on `1`") && report.contains("halts, but"), "{report}");
    let (code, report) = folder.call("test wide.while --cases cases.csv --max-print-size 1K");
    assert!(code == 5 && report.contains("gives a result that cannot be shown"), "{report}");
}

#[test]
fn cases_that_read_a_submission_differently_do_not_share_its_runner() {
    let cases = [
        r#"{"inputs": ["b"], "result": "aa"}"#,
        r#"{"inputs": ["2"], "flags": ["--numbers"], "result": "3"}"#,
        r#"{"inputs": ["b"], "flags": ["--alphabet=abc"], "result": "c"}"#,
        r#"{"inputs": ["b", "a"], "result": "aa"}"#,
    ];
    let folder =
        Folder::with(&[("next.swhile", "X0 := sig(X1);"), ("cases.jsonl", &cases.repeat(3).join("\n"))]);
    let (code, report) = folder.call("test next.swhile --cases cases.jsonl --alphabet ab --format junit");
    let document = roxmltree::Document::parse(&report).unwrap();
    let seconds = document.descendants().filter_map(|node| node.attribute("time")?.parse::<f64>().ok());
    assert_eq!((code, seconds.count()), (0, 1 + 12), "{report}");
}

#[test]
fn results_are_the_same_on_both_sides_of_the_size_that_counts_as_small() {
    let longer = |len| format!("-- alphabet: ab\nX0 := X1;\n{}", "X0 := cons_b(X0);\n".repeat(len));
    let deeper = "read T; K := 60; while K do T := cons T (cons nil nil); K := tl K end; write T";
    let files = [("front.swhile", longer(29)), ("word.swhile", longer(61)), ("deep.while", deeper.into())];
    let folder = Folder::with(&files.each_ref().map(|(name, text)| (*name, text.as_str())));
    for (name, _) in files {
        let lines = |engine| folder.call(&format!("enumerate {name} --count 200 --engine {engine}"));
        let expected = lines("interp");
        assert_eq!((expected.0, expected.1.lines().count()), (0, 200), "{name}");
        assert_eq!(lines("jit"), expected);
        assert_eq!(lines("auto"), expected);
    }
}
