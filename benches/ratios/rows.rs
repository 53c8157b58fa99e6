//! The workloads, what each is measured against, and its target.

use crate::table::Target;

pub enum Baseline {
    /// The workload as `limit.py` prints it, with these arguments.
    Limit(Vec<String>),
    /// A C file of this folder, with these arguments.
    C(&'static str, Vec<String>),
    /// The program named by an environment variable. `FILE` in its arguments is the workload's path, and
    /// `TABLE` a machine's transitions with spaces between them.
    Peer(&'static str, Vec<String>),
    /// mcc itself, with these arguments.
    Mcc(Vec<String>),
}

/// What `mcc run --json` must report.
pub enum Expected {
    Steps(&'static str),
    /// The steps' logarithm to base 10, to five places.
    Magnitude(f64),
    Result(String),
    Halts,
}

pub struct Row {
    pub name: String,
    /// From the root of the repository.
    pub file: String,
    pub arguments: Vec<String>,
    pub engine: &'static str,
    pub expected: Expected,
    pub baseline: Baseline,
    pub target: Target,
    pub max_bytes: Option<u64>,
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}

/// `run` is the workload's file and its arguments.
fn row(run: &str, engine: &'static str, expected: Expected, baseline: Baseline, target: Target) -> Row {
    let mut arguments = words(run);
    let file = format!("benches/workloads/{}", arguments.remove(0));
    Row { name: run.into(), file, arguments, engine, expected, baseline, target, max_bytes: None }
}

pub fn workloads() -> Vec<Row> {
    use {Baseline::*, Expected::*, Target::*};
    let chaos = |engine, baseline, target| {
        row("chaos.bb --max-steps 1e9", engine, Steps("1000000000"), baseline, target)
    };
    let billion = || Limit(words("1000000000"));
    let direct_sim = || Peer("DIRECT_SIM", words("FILE 0 1000000000"));
    let quick_sim = |file, steps| row(file, "auto", steps, Peer("QUICK_SIM", words("FILE")), Faster(10.0));
    let hwhile = |run, result, arguments| {
        row(run, "auto", Result(result), Peer("HWHILE", words(arguments)), Faster(100.0))
    };
    let counted = |run, expected| {
        let baseline = Mcc(words("run benches/workloads/factorial.p 11 --engine interp"));
        row(run, "auto", expected, baseline, Faster(1.0))
    };
    let sorted = format!("{:?}", (1..=400).collect::<Vec<_>>());
    let factorial: dashu_int::UBig = (1..=1000u16).map(dashu_int::UBig::from).product();
    vec![
        row(
            "cod2_core.swhile abbbabbbab abbbabbbab",
            "jit",
            Steps("2168325991"),
            Limit(words("abbbabbbab abbbabbbab")),
            AtMost(2.0),
        ),
        row(
            "cod2_walk.swhile --numbers 20000 20000",
            "auto",
            Result("800040000".into()),
            C("walk.c", words("20000 20000")),
            AtMost(2.0),
        ),
        chaos("jit", billion(), AtMost(1.5)),
        chaos("auto", billion(), AtMost(1.5)),
        chaos("jit", direct_sim(), Faster(6.0)),
        chaos("auto", direct_sim(), Faster(6.0)),
        row("bb5.bb", "jit", Steps("47176870"), billion(), AtMost(5.0)),
        row("bb5.bb", "auto", Steps("47176870"), billion(), AtMost(5.0)),
        hwhile("sort.while 400", sorted, "-li FILE 400"),
        Row { max_bytes: Some(64 << 20), ..hwhile("churn.while 2000", "2000".into(), "-i FILE 2000") },
        quick_sim("bb3x3.bb", Steps("119112334170342540")),
        quick_sim("bb2x5_e704.bb", Magnitude(704.27940)),
        quick_sim("bb6_e1762.bb", Magnitude(1762.95082)),
        row(
            "bb6_e36534.bb",
            "auto",
            Magnitude(36534.86994),
            Peer("BUSY_BEAVER", words("-k 6 TABLE")),
            Faster(2.0),
        ),
        counted("factorial.p 1000", Result(factorial.to_string())),
        counted("log2.p 2^2000", Result("2001".into())),
        Row {
            file: "examples/minsky/multiply.minsky".into(),
            ..row(
                "multiply.minsky 1e20 1e20",
                "auto",
                Steps("50000000000000000000300000000000000000002"),
                Mcc(words("--version")),
                AtMost(5.0),
            )
        },
        // This many steps lead to 2^229, for the 50th prime.
        row(
            "primegame.fractran --max-steps 16438193",
            "auto",
            Steps("16438193"),
            Peer("FRACTRAN", words("50")),
            Faster(1.0),
        ),
    ]
}

/// A row for each line of `cases.jsonl` that has a result.
pub fn cases(lines: &str) -> Vec<Row> {
    let row = |line| {
        let case: serde_json::Value = serde_json::from_str(line).ok()?;
        let texts = |key| {
            case[key].as_array().into_iter().flatten().filter_map(|text| text.as_str().map(String::from))
        };
        let name = case["file"].as_str()?;
        let _ = case.get("result")?;
        Some(Row {
            name: name.into(),
            file: format!("tests/cases/{name}"),
            arguments: texts("flags").chain(texts("inputs")).collect(),
            engine: "auto",
            expected: Expected::Halts,
            baseline: Baseline::Mcc(words("--version")),
            target: Target::AtMost(3.0),
            max_bytes: None,
        })
    };
    lines.lines().filter_map(row).collect()
}
