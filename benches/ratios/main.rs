//! Prints each workload's time as a ratio to its baseline's. `docs/performance.md` has the method.

mod c;
mod engines;
mod enumerations;
mod lists;
mod normal_form;
mod ordinary;
mod process;
mod random;
mod released;
mod rows;
mod small;
mod table;
mod tables;
mod terms;
mod towers;
mod workbench;

use process::{Sample, best, command, compiled, sample};
use rows::{Baseline, Expected, Row};
use std::collections::HashMap;
use std::path::Path;
use std::process::Command;
use std::time::Duration;
use table::{Line, seconds};

const MCC: &str = env!("CARGO_BIN_EXE_mcc");

/// A case counts as small below this many steps.
const SMALL_RUN: u64 = 1000;

fn main() -> anyhow::Result<()> {
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR"))?;
    let filters: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_chosen = |name: &str| filters.is_empty() || filters.iter().any(|filter| name.contains(filter));
    let mut bench = Bench { folder: tempfile::tempdir()?, baselines: HashMap::new() };

    table::print_header();
    for row in rows::workloads().iter().filter(|row| is_chosen(&row.name)) {
        bench.report(row, best(|| run(row).map(|run| run.0)));
    }
    if is_chosen("the slowest of the small cases") {
        let cases = rows::cases(&std::fs::read_to_string("tests/cases/cases.jsonl")?);
        // A case that fails is reported, as the slowest.
        let is_small =
            |row: &Row| run(row).map_or(true, |run| run.1.parse().is_ok_and(|steps: u64| steps < SMALL_RUN));
        let timed = cases.into_iter().filter(is_small).map(|row| (best(|| run(&row).map(|run| run.0)), row));
        let slowest = timed.max_by_key(|(own, _)| own.as_ref().map_or(Duration::MAX, |own| own.time));
        if let Some((own, row)) = slowest {
            bench.report(&Row { name: format!("the slowest of the small cases: {}", row.name), ..row }, own);
        }
    }
    // A child's peak memory counts this process's own, which grows with the long outputs of the later rows.
    c::report(bench.folder.path(), is_chosen);
    enumerations::report(bench.folder.path(), is_chosen);
    ordinary::report(bench.folder.path(), is_chosen);
    lists::report(bench.folder.path(), is_chosen);
    towers::report(is_chosen);
    terms::report(is_chosen);
    workbench::report(bench.folder.path(), is_chosen);
    engines::report(bench.folder.path(), is_chosen)?;
    tables::report(is_chosen);
    small::report(is_chosen);
    Ok(())
}

/// Runs mcc and checks what it reports. Returns the steps too.
fn run(row: &Row) -> Result<(Sample, String), String> {
    let timeout = std::env::var("MCC_BENCH_TIMEOUT").unwrap_or("30".into());
    let mut mcc = command(MCC, ["run", &row.file, "--json", "--engine", row.engine, "--timeout", &timeout]);
    let own = sample(mcc.args(&row.arguments), &[0, 3])?;
    let report: serde_json::Value = serde_json::from_str(&own.output).map_err(|error| error.to_string())?;
    let steps = report["steps"].as_str().unwrap_or_default();
    let is_right = match &row.expected {
        Expected::Steps(expected) => steps == *expected,
        Expected::Magnitude(expected) => (magnitude(steps) - expected).abs() < 1e-5,
        Expected::Result(expected) => report["result"] == **expected,
        Expected::Halts => report["status"] == "halted",
    };
    match is_right {
        true => Ok((own, steps.into())),
        false if report["status"] == "limit" => Err(format!("a limit, after {}", seconds(own.time))),
        false => Err("a wrong answer".into()),
    }
}

fn magnitude(digits: &str) -> f64 {
    let (leading, rest) = digits.split_at(digits.len().min(15));
    leading.parse().map_or(f64::NAN, f64::log10) + rest.len() as f64
}

struct Bench {
    /// Where the C baselines are built.
    folder: tempfile::TempDir,
    /// The time of each command that has been measured.
    baselines: HashMap<String, Result<Duration, String>>,
}

impl Bench {
    fn report(&mut self, row: &Row, own: Result<Sample, String>) {
        let other = self.baseline(row).and_then(|mut command| {
            let known = self.baselines.entry(format!("{command:?}"));
            known.or_insert_with(|| best(|| sample(&mut command, &[0])).map(|best| best.time)).clone()
        });
        let against = match &row.baseline {
            Baseline::Limit(_) => "`limit.py`, `cc -O2`".into(),
            Baseline::C(file, _) => format!("`{file}`, `cc -O2`"),
            Baseline::Peer(variable, _) => format!("`${variable}`"),
            Baseline::Mcc(arguments) => format!("`mcc {}`", arguments.join(" ")),
        };
        let peak = own.as_ref().ok().and_then(|own| own.peak_bytes);
        Line {
            name: &row.name,
            engine: row.engine,
            own: own.map(|own| own.time),
            against: &against,
            other,
            target: row.target,
            memory: peak.zip(row.max_bytes),
        }
        .print();
    }

    fn baseline(&self, row: &Row) -> Result<Command, String> {
        let fault = |error: std::io::Error| error.to_string();
        match &row.baseline {
            Baseline::Limit(arguments) => {
                let source = self.folder.path().join(row.file.replace(['/', '.'], "_") + ".c");
                let printed = sample(&mut command("python3", ["benches/limit.py", &row.file]), &[0])?;
                std::fs::write(&source, printed.output).map_err(fault)?;
                compiled(&source, self.folder.path(), arguments)
            }
            Baseline::C(file, arguments) => {
                compiled(&Path::new("benches").join(file), self.folder.path(), arguments)
            }
            Baseline::Peer(variable, arguments) => {
                let program = std::env::var_os(variable).ok_or("not set")?;
                let text = std::fs::read_to_string(&row.file).map_err(fault)?;
                let filled = arguments.iter().map(|argument| match argument.as_str() {
                    "FILE" => row.file.clone(),
                    "TABLE" => spaced_table(&text),
                    _ => argument.clone(),
                });
                Ok(command(program, filled))
            }
            Baseline::Mcc(arguments) => Ok(command(MCC, arguments)),
        }
    }
}

/// `1RB1LB_1LA1RZ` as `1RB 1LB 1LA 1RH`.
fn spaced_table(line: &str) -> String {
    let letters: Vec<char> = line.trim().replace('_', "").replace('Z', "H").chars().collect();
    letters.chunks(3).map(String::from_iter).collect::<Vec<_>>().join(" ")
}
