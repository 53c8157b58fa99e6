//! test.

use super::Folder;
use crate::support::succeeds;

const SUBMISSIONS: [(&str, &str); 5] = [
    ("good.while", "read L; while L do N := cons nil N; L := tl L end; write N"),
    ("=wrong&.while", "read L; write L"),
    ("endless.while", "read L; while L do N := cons L N end; write N"),
    ("broken.while", "read L;\nwhile L do < end; write N"),
    (
        "cases.jsonl",
        "{\"inputs\": [\"[]\"], \"result\": 0}\n\n{\"inputs\": [\"[4, 5]\"], \"result\": \"[0, 0]\"}\n",
    ),
];

#[test]
fn each_submission_fails_alone_in_every_report() {
    let command = "test good.while =wrong&.while endless.while broken.while absent.while --cases cases.jsonl --max-steps 1000";
    let lines = ["table", "csv", "json", "junit"].map(|format| format!("{command} --format {format}"));
    let folder = Folder::with(&SUBMISSIONS);
    roxmltree::Document::parse(&folder.call(&lines[3]).1).unwrap();
    let transcript = folder.transcript(&lines.each_ref().map(String::as_str));
    let pieces: Vec<&str> = transcript.split(" time=\"").collect();
    let after_times = pieces[1..].iter().map(|piece| piece.split_once('"').unwrap().1);
    insta::assert_snapshot!([pieces[0]].into_iter().chain(after_times).collect::<String>());
}

#[test]
fn a_runaway_submission_leaves_the_others_their_memory() {
    let folder = Folder::with(&SUBMISSIONS);
    let (code, report) = folder.call("test endless.while good.while --cases cases.jsonl --timeout 60 --max-memory 32M --engine jit --format csv");
    assert!(code == 5 && report.contains("memory limit") && report.contains("good.while,2,2,"), "{report}");
}

#[test]
fn cases_go_to_the_programs_that_they_name() {
    let report = succeeds(
        &[
            "test",
            "tests/cases/reverse.swhile",
            "tests/cases/pair.swhile",
            "--cases",
            "tests/cases/cases.jsonl",
            "--format",
            "csv",
        ],
        "",
    );
    assert_eq!(
        report.lines().skip(1).collect::<Vec<_>>(),
        ["tests/cases/reverse.swhile,3,3,", "tests/cases/pair.swhile,3,3,"]
    );
}

#[test]
fn spreadsheets_save_cases_in_many_ways() {
    let saved = [
        "input,result\n[],0\n\"[4, 5]\",2\n",
        "\u{feff}Input;Expected;Notes\r\n[];0;\r\n[4, 5];2;two items\r\n;;\r\n",
        "Exercise 3\n\nlist\toutput\n[]\t0\n[4, 5]\t2",
        "sep=;\nentrada;resultado;pasos\n[];0;1\n[4, 5];2;7\n",
    ];
    for text in saved {
        let folder = Folder::with(&[SUBMISSIONS[0], ("cases.csv", text)]);
        assert_eq!(
            folder.call("test good.while --cases cases.csv --format csv"),
            (0, "file,passed,cases,first failure\ngood.while,2,2,\n".into()),
            "{text}"
        );
    }
}

#[test]
fn what_enumerate_prints_is_a_case_file() {
    let folder = Folder::with(&SUBMISSIONS);
    let (_, cases) = folder.call("enumerate endless.while --count 3 --json");
    std::fs::write(folder.0.path().join("made.jsonl"), cases).unwrap();
    assert_eq!(folder.call("test endless.while --cases made.jsonl --max-steps 100").0, 0);
    assert_eq!(folder.call("test good.while --cases made.jsonl").0, 5);
    std::fs::write(folder.0.path().join("steps.csv"), "input,result,steps\n[4],1,99").unwrap();
    assert_eq!(folder.call("test good.while --cases steps.csv").0, 5);
    assert_eq!(folder.call("test good.while --cases steps.csv --ignore-steps -o out.csv").0, 0);
    assert!(folder.read("out.csv").ends_with("good.while,1,1,\n"));
}

#[test]
fn faults_in_a_case_file() {
    let files = [
        ("commas.csv", "input,result\n[4, 5],2\n"),
        ("rounded.csv", "input,result\n1,3.33338E+14\n"),
        ("misspelt.csv", "input,result,acepted\n1,1,true\n"),
        ("headless.csv", "1,1\n"),
        ("typo.jsonl", "{\"inputs\": [], \"result\": \"0\"}\n{\"inputs\": [], \"reslt\": \"0\"}"),
        ("cut.jsonl", "{\"inputs\": ["),
        ("flag.jsonl", "{\"flags\": [\"--core\"], \"result\": \"0\"}"),
    ];
    let lines = files.map(|(name, _)| format!("test good.while --cases {name}"));
    insta::assert_snapshot!(Folder::with(&files).transcript(&lines.each_ref().map(String::as_str)));
}

#[test]
fn a_folder_stands_for_the_submissions_in_it() {
    let [good, wrong, _, _, cases] = SUBMISSIONS;
    let folder = Folder::with(&[
        ("class/ann/length.while", good.1),
        ("class/ann/helper.while", wrong.1),
        ("class/bob/length.while", wrong.1),
        ("class/cy.txt", good.1),
        ("class/essay.txt", "Dear teacher,"),
        ("class/.DS_Store", ""),
        ("class/cases.jsonl", cases.1),
        ("named.csv", "file,input,result\nlength.while,[4],1"),
    ]);
    let lines = ["test class --cases class/cases.jsonl", "test class --cases named.csv", "check class"];
    insta::assert_snapshot!(folder.transcript(&lines).replace('\\', "/"));
}

#[test]
fn a_slip_in_a_case_is_not_charged_to_the_submissions() {
    let folder = Folder::with(&[
        SUBMISSIONS[0],
        ("same.swhile", "X0 := X1;"),
        ("same.tm", "head: on-input\nfinal: h\ns a -> R s\ns _ -> S h"),
        ("capital.csv", "input,accepted\nA,true"),
        ("verdict.csv", "input,result\na,accept"),
        ("input.csv", "input,result\n[],0\n[4 5,2"),
        ("result.jsonl", r#"{"input": "[4]", "result": "one"}"#),
        ("symbol.csv", "input,result\nab,ab\nac,ac"),
        ("two.jsonl", r#"{"inputs": [4, 5], "result": 2}"#),
        ("list.jsonl", "{\"input\": [4, [5]], \"result\": [0, 0]}\n{\"inputs\": [[4]], \"result\": 1}"),
        ("slow.csv", "input,result,status\n[4],1,halted\n[5],,limit"),
    ]);
    insta::assert_snapshot!(folder.transcript(&[
        "test good.while --cases input.csv",
        "test good.while --cases result.jsonl",
        "test same.swhile --cases symbol.csv",
        "test same.tm --cases capital.csv",
        "test same.tm --cases verdict.csv",
        "test good.while --cases two.jsonl",
        "test good.while --cases list.jsonl",
        "test good.while --cases slow.csv",
    ]));
}

#[test]
fn machines_that_decide_a_language_may_leave_any_tape() {
    let folder = Folder::with(&[
        ("model.tm", "head: on-input\nfinal: yes\nreject: no\ns a -> R s\ns b -> R no\ns _ -> R yes"),
        ("erasing.tm", "head: on-input\nfinal: yes\ns a -> _ R s\ns _ -> R yes"),
    ]);
    std::fs::write(folder.0.path().join("made.jsonl"), folder.call("enumerate model.tm --count 15 --json").1)
        .unwrap();
    assert_eq!(folder.call("test erasing.tm --cases made.jsonl --by result").0, 5);
    let (code, report) = folder.call("test erasing.tm --cases made.jsonl --by acceptance --format csv");
    assert!(code == 0 && report.ends_with("erasing.tm,15,15,\n"), "{report}");
}

#[test]
fn a_submission_that_runs_a_classmates_is_pointed_out_and_a_report_is_no_submission() {
    let folder = Folder::with(&[
        ("class/ann.while", "ann read X { Y := X } write Y"),
        ("class/pat.while", "pat read X { Y := <ann> X } write Y"),
        ("cases.csv", "input,result\n1,1"),
    ]);
    for _ in 0..2 {
        let (code, printed) = folder.call("test class --cases cases.csv -o class/grades.csv");
        assert!(
            code == 0 && printed.contains("pat.while calls") && printed.lines().count() == 1,
            "{printed}"
        );
    }
}

#[test]
fn enumerated_cases_keep_the_flags_that_they_were_made_with() {
    let folder = Folder::with(&[("sum.swhile", "X0 := X1 + X2;"), ("sum.rec", "f(x, y) = y + x;")]);
    assert_eq!(
        folder.call("enumerate sum.swhile --count 30 --json --numbers --alphabet 01 -o made.jsonl").0,
        0
    );
    assert_eq!(folder.call("test sum.swhile --cases made.jsonl").0, 0);
    assert_eq!(folder.call("test sum.rec --cases made.jsonl --by result").0, 0);
    assert_eq!(folder.call("enumerate sum.rec --count 3 -o sum.rec").0, 2);
}
