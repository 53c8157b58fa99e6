//! Comparisons with HWhile itself, which is `hwhile` or the binary that `MCC_HWHILE` names, on as many
//! seeds as `MCC_HWHILE_SEEDS` says.

use super::{all_targets, outcome, random_hwhile};
use crate::generate::sample;
use fastrand::Rng;
use mcc::{LoadOptions, Model, Program, Show};
use std::path::{Path, PathBuf};
use std::time::Duration;
use tempfile::TempDir;

struct Reference {
    binary: PathBuf,
    seeds: u64,
    folder: TempDir,
}

impl Reference {
    fn find() -> Reference {
        let binary = std::env::var_os("MCC_HWHILE").unwrap_or("hwhile".into());
        let seeds = std::env::var("MCC_HWHILE_SEEDS").map_or(100, |seeds| seeds.parse().unwrap());
        Reference { binary: binary.into(), seeds, folder: TempDir::new().unwrap() }
    }

    /// HWhile's result with its atoms named, or `None` if it refuses the program.
    fn run(&self, path: &Path, input: &str) -> Option<String> {
        let mut command = assert_cmd::Command::new(&self.binary);
        let output = command
            .arg("-La")
            .arg(path)
            .arg(input)
            .timeout(Duration::from_secs(60))
            .output()
            .expect("HWhile is neither on PATH nor in MCC_HWHILE");
        assert!(output.status.code().is_some(), "HWhile did not halt on {}", text_of(path));
        output.status.success().then(|| String::from_utf8(output.stdout).unwrap().trim_end().into())
    }
}

fn text_of(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap()
}

fn open(path: &Path) -> Result<Program, mcc::Error> {
    let mut options = LoadOptions::default();
    options.show = Some(Show::Atoms);
    Program::open(path, &options)
}

/// The result of a run that halts soon, with a value small enough for HWhile to print.
fn small_result(program: &Program, input: &str) -> Option<String> {
    outcome(program, input).map(|(result, _)| result).filter(|result| result.len() < 100_000)
}

#[test]
#[ignore = "needs HWhile"]
fn random_programs_give_the_same_value() {
    let hwhile = Reference::find();
    let mut compared = 0;
    for seed in 0..hwhile.seeds {
        let rng = &mut Rng::with_seed(seed);
        let path = random_hwhile::write_programs(rng, hwhile.folder.path());
        let input = random_hwhile::input(rng);
        if let Some(ours) = small_result(&open(&path).unwrap(), &input) {
            assert_eq!(hwhile.run(&path, &input), Some(ours), "seed {seed} on {input}\n{}", text_of(&path));
            compared += 1;
        }
    }
    eprintln!("{compared} random programs agree");
    assert!(compared > hwhile.seeds / 2);
}

#[test]
#[ignore = "needs HWhile"]
fn whatever_hwhile_runs_of_a_damaged_program_gives_the_same_value() {
    let hwhile = Reference::find();
    let mut run = 0;
    let mut refused = 0;
    let mut only_ours = 0;
    for seed in 0..hwhile.seeds {
        let rng = &mut Rng::with_seed(seed);
        let path = random_hwhile::write_programs(rng, hwhile.folder.path());
        let input = random_hwhile::input(rng);
        let text = text_of(&path);
        let mut words: Vec<&str> = text.split_inclusive(' ').collect();
        let at = rng.usize(1..words.len());
        let other = rng.usize(1..words.len());
        words[at] = ["", words[at].trim_end(), words[other]][rng.usize(..3)];
        std::fs::write(&path, words.concat()).unwrap();
        match open(&path).map(|program| small_result(&program, &input)) {
            Ok(None) => {}
            Ok(Some(ours)) => match hwhile.run(&path, &input) {
                Some(theirs) => {
                    assert_eq!(ours, theirs, "seed {seed} on {input}\n{}", text_of(&path));
                    run += 1;
                }
                None => only_ours += 1,
            },
            Err(error) => {
                assert_eq!(hwhile.run(&path, &input), None, "seed {seed}: {error}");
                refused += 1;
            }
        }
    }
    eprintln!("of the damaged programs, {run} agree, both refuse {refused}, and only mcc runs {only_ours}");
}

#[test]
#[ignore = "needs HWhile"]
fn hwhile_runs_what_is_written_for_it() {
    let hwhile = Reference::find();
    let targets: Vec<_> = all_targets().into_iter().filter(|target| target.format.is_some()).collect();
    let mut compared = 0;
    for seed in 0..hwhile.seeds {
        let rng = &mut Rng::with_seed(seed);
        let mut sources =
            vec![(random_hwhile::write_programs(rng, hwhile.folder.path()), random_hwhile::input(rng))];
        for mut sample in [Model::While, Model::Goto].map(|model| sample(model, seed)) {
            let path = hwhile.folder.path().join(sample.name);
            std::fs::write(&path, sample.text).unwrap();
            sources.push((path, sample.inputs.remove(0)));
        }
        for (path, input) in sources {
            let source = open(&path).unwrap();
            let Some(ours) = small_result(&source, &input) else { continue };
            let translation = source.convert(&targets[rng.usize(..targets.len())]).unwrap();
            let path = path.with_extension("while");
            std::fs::write(&path, translation.text()).unwrap();
            assert_eq!(
                hwhile.run(&path, &input),
                Some(ours),
                "seed {seed} on {input}\n{}",
                translation.text()
            );
            compared += 1;
        }
    }
    eprintln!("{compared} written programs agree");
    assert!(compared > hwhile.seeds);
}
