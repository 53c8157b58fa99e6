//! Runs submissions against cases.

use super::cases::{Case, Flags};
use super::lint::loose_ends;
use super::misfit::{Misfit, misfit, with_remedy};
use super::parallel::in_order;
use crate::api::as_strs;
use crate::source::Diagnostic;
use crate::targets::engine::{Ending, Limit, Outcome};
use crate::value::Kind;
use crate::value::symbolic::DEFAULT_MAX_BITS;
use crate::{Error, LoadOptions, Program, RunOptions, Status};
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::path::{Path, PathBuf};

pub struct Grade {
    pub file: String,
    /// Why the submission could not be run at all.
    pub error: Option<String>,
    pub marks: Vec<Mark>,
    /// What is doubtful in its text, which may explain a failure.
    pub warnings: Vec<String>,
    /// The files that it has macros from.
    pub uses: Vec<PathBuf>,
    ran_out_of_memory: bool,
}

/// How one case went.
pub struct Mark {
    pub inputs: Vec<String>,
    pub failure: Option<String>,
    /// [`Case::number`]
    case: usize,
    misfit: Option<Misfit>,
}

/// By their numbers, the cases that fit none of the submissions run on them, and so are likely at fault.
pub fn misfits(grades: &[Grade]) -> BTreeMap<usize, &Misfit> {
    let marks = || grades.iter().filter(|grade| grade.error.is_none()).flat_map(|grade| &grade.marks);
    let mut found: BTreeMap<_, _> =
        marks().filter_map(|mark| Some((mark.case, mark.misfit.as_ref()?))).collect();
    marks().filter(|mark| mark.misfit.is_none()).for_each(|mark| _ = found.remove(&mark.case));
    found
}

impl Grade {
    pub fn passed(&self) -> usize {
        self.marks.iter().filter(|mark| mark.failure.is_none()).count()
    }

    pub fn is_perfect(&self) -> bool {
        self.error.is_none() && self.passed() == self.marks.len()
    }
}

pub struct Exam<'a> {
    pub cases: &'a [Case],
    pub load: LoadOptions,
    pub run: RunOptions,
}

impl Exam<'_> {
    /// `progress` is told how many are done.
    pub fn grade_all(&self, files: &[PathBuf], progress: impl Fn(usize)) -> Vec<Grade> {
        let mut grades = Vec::new();
        let collect = |grade| {
            grades.push(grade);
            progress(grades.len());
            Ok::<(), Infallible>(())
        };
        let Ok(()) = in_order(0..files.len() as u64, || |index| self.grade(&files[index as usize]), collect);
        // Memory is measured for the whole process, so a neighbour may have been to blame.
        for (grade, file) in
            grades.iter_mut().zip(files).filter(|(grade, _)| grade.ran_out_of_memory && files.len() > 1)
        {
            *grade = self.grade(file);
        }
        grades
    }

    /// A case that names a file is for submissions of that name. If all name the same one, they are for any.
    fn cases_for(&self, file: &Path) -> Vec<Case> {
        let is_own = |case: &Case| {
            case.file.as_ref().is_none_or(|name| Path::new(name).file_name() == file.file_name())
        };
        let own: Vec<Case> = self.cases.iter().filter(|case| is_own(case)).cloned().collect();
        if own.is_empty() && self.cases.iter().all(|case| case.file == self.cases[0].file) {
            // The steps are those of the other program.
            return self.cases.iter().map(|case| Case { steps: None, ..case.clone() }).collect();
        }
        own
    }

    fn grade(&self, file: &Path) -> Grade {
        let cases = self.cases_for(file);
        let error = cases.is_empty().then(|| "no case is for a file of this name".into());
        let mut grade = Grade {
            file: file.display().to_string(),
            error,
            marks: Vec::new(),
            warnings: Vec::new(),
            uses: Vec::new(),
            ran_out_of_memory: false,
        };
        let mut read: Option<(&Flags, Result<Program, Error>)> = None;
        for case in &cases {
            read.take_if(|(flags, _)| **flags != case.flags);
            let (_, program) = read.get_or_insert_with(|| {
                (&case.flags, Program::open(file, &case.flags.applied_to(&self.load)))
            });
            let mut mark =
                Mark { inputs: case.inputs.clone(), failure: None, case: case.number, misfit: None };
            match program {
                Ok(program) => {
                    let takes_one_tree =
                        matches!(&program.loaded.interface.inputs[..], [only] if only.kind() == Kind::Tree);
                    if let Some(list) = case.as_list.clone().filter(|_| takes_one_tree) {
                        mark.inputs = vec![list];
                    }
                    let texts = as_strs(&mark.inputs);
                    let attempt = self.attempt(program, &texts, case, &mut grade);
                    mark.failure = attempt.unwrap_or_else(|error| Some(with_remedy(&error, program, &texts)));
                    mark.misfit = mark.failure.as_ref().and_then(|_| misfit(program, &texts, case));
                }
                Err(error) => {
                    mark.failure = Some(grade.error.get_or_insert_with(|| error.with_line()).clone())
                }
            }
            grade.marks.push(mark);
        }
        if let Some((_, Ok(program))) = read {
            let context = &program.context;
            let placed = |warning: &Diagnostic| Error::new(warning.clone(), &context.sources).with_line();
            grade.warnings = context.warnings.iter().map(placed).collect();
            grade
                .warnings
                .extend(loose_ends(&program, cases.iter().map(|case| case.inputs.len()).min().unwrap_or(0)));
            grade.uses = context.sources.paths().skip(1).map(PathBuf::from).collect();
        }
        grade
    }

    /// What was wrong, if anything.
    fn attempt(
        &self,
        program: &Program,
        texts: &[&str],
        case: &Case,
        grade: &mut Grade,
    ) -> Result<Option<String>, Error> {
        let program = program.fitted_to(texts)?;
        let outcome = program.execute(
            &mut program.runner(self.run.engine),
            program.read_inputs(texts)?,
            &self.run.limits,
        )?;
        grade.ran_out_of_memory |= outcome.ending == Ending::Limit(Limit::Memory);
        fault(&program, case, outcome)
    }
}

fn fault(program: &Program, case: &Case, outcome: Outcome) -> Result<Option<String>, Error> {
    let steps = outcome.steps.clone();
    let run = program.report(outcome)?;
    if case.status.is_some_and(|status| status != Status::Halted) {
        // No run can show more than that it has not halted yet.
        return Ok(run.result().map(|result| format!("halts with {}, but should not halt", quoted(result))));
    }
    let Some(result) = run.result() else { return Ok(run.reason().map(String::from)) };
    let wrong_result =
        case.result.as_ref().filter(|expected| is_same(program, result, expected) != Some(true));
    let wrong_verdict = case.accepted.filter(|&expected| run.accepted() != Some(expected));
    let wrong_steps = case.steps.as_ref().filter(|&expected| *expected != steps);
    let state = || quoted(run.state().unwrap_or_default());
    Ok(Some(match (wrong_verdict, wrong_result, wrong_steps) {
        (Some(_), ..) if run.accepted().is_none() => {
            "is no machine, so it neither accepts nor rejects".into()
        }
        (Some(true), ..) => format!("should accept, but halts in the state {}, which is not final", state()),
        (Some(false), ..) => format!("should reject, but accepts in the state {}", state()),
        (None, Some(expected), _) => {
            let remedy = if case.accepted.is_some() && program.decides() {
                "; `--by acceptance` ignores the tape"
            } else {
                ""
            };
            format!("gives {}, not {}{remedy}", quoted(result), quoted(expected))
        }
        (None, None, Some(expected)) => {
            format!(
                "takes {steps} step{}, not {expected}; `--by result` ignores steps",
                if steps.is_one() { "" } else { "s" }
            )
        }
        (None, None, None) => return Ok(None),
    }))
}

/// Whether `other` stands for the same value as the program's printed `result`, in any notation that an
/// input may have. `None` if they are too large to tell.
pub fn is_same(program: &Program, result: &str, other: &str) -> Option<bool> {
    if result == other.trim() {
        return Some(true);
    }
    let read =
        |text| program.loaded.interface.result.read(text, &program.context.options.presentation()).ok();
    let own = read(result)?;
    read(other).map_or(Some(false), |other| own.equals(&other, DEFAULT_MAX_BITS).ok())
}

/// A value for a one-line report, cut short if it is long.
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    let text = if text.is_empty() { "ε" } else { text };
    let shown: String = text.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(SHOWN).is_some() { "…" } else { "" })
}

/// The inputs of one run, likewise.
pub fn quoted_all(inputs: &[String]) -> String {
    if inputs.is_empty() {
        "no input".into()
    } else {
        inputs.iter().map(|input| quoted(input)).collect::<Vec<_>>().join(" ")
    }
}
