//! Runs submissions against cases.

use super::cases::{Case, Cases, Form};
use super::lint::input_and_result_notes;
use super::misfit::{Misfit, misfit, with_remedy};
use super::parallel::{Batch, in_order};
use super::readings::{Reading, Readings};
use crate::plural::counted;
use crate::source::Diagnostic;
use crate::targets::engine::{Datum, Ending, Limit, Outcome};
use crate::value::Notation;
use crate::{Error, LoadOptions, Program, RunOptions, Status};
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// The failure of a case that was left when grading was cancelled.
const NOT_RUN: &str = "not run, since grading was interrupted";

pub struct Grade<'c> {
    pub file: String,
    /// Why the submission could not be run at all, or not on all its cases.
    pub error: Option<String>,
    cases: &'c Cases<'c>,
    /// One for each of its cases.
    attempts: Vec<Attempt>,
    /// By the numbers of their cases.
    failures: BTreeMap<u32, Failure>,
    /// The warnings about its text, which may explain a failure.
    pub warnings: Vec<String>,
    /// The files that it has macros from.
    pub uses: Vec<PathBuf>,
    /// Whether grading was cancelled before its last case. The cases that were left count as failed.
    pub is_interrupted: bool,
    ran_out_of_memory: bool,
}

impl Batch for Vec<Grade<'_>> {
    fn is_full(&self) -> bool {
        false
    }
}

/// What is kept of every case. There may be millions.
#[derive(Clone, Copy)]
struct Attempt {
    case: u32,
    seconds: f32,
    /// Whether the program got [`Case::as_list`] in place of the inputs.
    took_list: bool,
}

struct Failure {
    reason: String,
    misfit: Option<Misfit>,
}

impl From<String> for Failure {
    fn from(reason: String) -> Failure {
        Failure { reason, misfit: None }
    }
}

/// How one case went.
pub struct Mark<'g> {
    case: Case<'g>,
    took_list: bool,
    failure: Option<&'g Failure>,
    /// By the wall clock, if the exam [is timed](Exam::is_timed).
    pub seconds: f32,
}

impl<'g> Mark<'g> {
    pub fn inputs(&self) -> Vec<&'g str> {
        inputs_of(self.case, self.took_list)
    }

    pub fn failure(&self) -> Option<&'g str> {
        self.failure.map(|failure| failure.reason.as_str())
    }
}

fn inputs_of(case: Case<'_>, as_list: bool) -> Vec<&str> {
    case.as_list().filter(|_| as_list).map_or_else(|| case.inputs().collect(), |list| vec![list])
}

/// By their numbers, the cases that fit none of the submissions run on them, and so are likely at fault.
pub fn misfits<'g>(grades: &'g [Grade]) -> BTreeMap<u32, &'g Misfit> {
    let grades = || grades.iter().filter(|grade| grade.error.is_none());
    let mut found: BTreeMap<_, _> = (grades().flat_map(|grade| &grade.failures))
        .filter_map(|(&number, failure)| Some((number, failure.misfit.as_ref()?)))
        .collect();
    if !found.is_empty() {
        let fits = |mark: &Mark| mark.failure.is_none_or(|failure| failure.misfit.is_none());
        grades().flat_map(Grade::marks).filter(fits).for_each(|mark| _ = found.remove(&mark.case.number));
    }
    found
}

impl Grade<'_> {
    pub fn marks(&self) -> impl ExactSizeIterator<Item = Mark<'_>> {
        self.attempts.iter().map(|&Attempt { case, seconds, took_list }| Mark {
            case: self.cases.numbered(case),
            took_list,
            failure: self.failures.get(&case),
            seconds,
        })
    }

    pub fn first_failure(&self) -> Option<Mark<'_>> {
        let first = self.failures.keys().next()?;
        self.marks().find(|mark| mark.case.number == *first)
    }

    pub fn passed(&self) -> usize {
        self.attempts.len() - self.failures.len()
    }

    pub fn is_perfect(&self) -> bool {
        self.error.is_none() && self.failures.is_empty()
    }
}

/// What becomes of the steps that a case expects.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Steps {
    Compared,
    Ignored,
}

pub struct Exam<'a> {
    pub cases: &'a Cases<'a>,
    pub load: LoadOptions,
    pub run: RunOptions,
    /// Whether the time of each case is taken, which can cost as much as running it.
    pub is_timed: bool,
}

impl<'c> Exam<'c> {
    /// `progress` is told how many are done.
    pub fn grade_all(&self, files: &[PathBuf], progress: impl Fn(usize)) -> Vec<Grade<'c>> {
        let mut grades = Vec::new();
        let collect = |batch: Vec<Grade<'c>>| {
            grades.extend(batch);
            progress(grades.len());
            Ok::<(), Infallible>(())
        };
        let grade = |index, batch: &mut Vec<Grade<'c>>| batch.push(self.grade(&files[index as usize]));
        let Ok(()) = in_order(0..files.len() as u64, || grade, collect);
        // Memory is measured for the whole process, so a submission on another thread may have used it up.
        // Those that ran out are graded again, one at a time.
        for (grade, file) in
            grades.iter_mut().zip(files).filter(|(grade, _)| grade.ran_out_of_memory && files.len() > 1)
        {
            *grade = self.grade(file);
        }
        grades
    }

    fn grade(&self, file: &Path) -> Grade<'c> {
        // A case that names a file is for submissions of that name. If all name the same one, they are for any.
        let is_own = |form: &Form| {
            form.file.as_deref().is_none_or(|name| Path::new(name).file_name() == file.file_name())
        };
        let forms = || self.cases.forms();
        let are_borrowed =
            !forms().any(is_own) && forms().zip(forms().skip(1)).all(|(form, next)| form.file == next.file);
        // The expected steps were measured on the program that the cases name, so they apply to no other.
        let steps = if are_borrowed { Steps::Ignored } else { Steps::Compared };
        let applies = |form: &Form| are_borrowed || is_own(form);
        let mut grade = Grade {
            file: file.display().to_string(),
            error: (!forms().any(applies)).then(|| "no case is for a file of this name".into()),
            cases: self.cases,
            attempts: Vec::new(),
            failures: BTreeMap::new(),
            warnings: Vec::new(),
            uses: Vec::new(),
            is_interrupted: false,
            ran_out_of_memory: false,
        };
        let mut readings = Readings::new(file, &self.load, self.run.engine);
        let mut last_end = self.is_timed.then(Instant::now);
        for case in self.cases.with_form(applies) {
            let mut attempt = Attempt { case: case.number, seconds: 0.0, took_list: false };
            let mut failure = self.judge(&mut readings, case, steps, &mut attempt, &mut grade);
            if grade.is_interrupted {
                failure = Some(String::from(NOT_RUN).into());
                grade.error.get_or_insert_with(|| {
                    let count = self.cases.with_form(applies).count();
                    format!("interrupted after {} of {}", grade.attempts.len(), counted(count, "cases"))
                });
            }
            if let Some(failure) = failure {
                grade.failures.insert(case.number, failure);
            }
            if let Some(last_end) = &mut last_end {
                let now = Instant::now();
                attempt.seconds = (now - std::mem::replace(last_end, now)).as_secs_f32();
            }
            grade.attempts.push(attempt);
        }
        if let Some(program) = readings.latest() {
            let placed = |warning: &Diagnostic| Error::new(warning.clone(), program.sources()).with_line();
            grade.warnings = program.raw_warnings().iter().map(placed).collect();
            let fewest_inputs = forms().filter(|form| applies(form)).map(Form::arity).min().unwrap_or(0);
            grade.warnings.extend(input_and_result_notes(program, fewest_inputs));
            grade.uses = program.sources().paths().skip(1).map(PathBuf::from).collect();
        }
        grade
    }

    fn judge(
        &self,
        readings: &mut Readings,
        case: Case,
        steps: Steps,
        attempt: &mut Attempt,
        grade: &mut Grade,
    ) -> Option<Failure> {
        let limits = &self.run.limits;
        grade.is_interrupted |= limits.is_cancelled();
        if grade.is_interrupted {
            return None;
        }
        let reading = match readings.under(&case.form.flags) {
            Ok(reading) => reading,
            Err(error) => return Some(grade.error.get_or_insert_with(|| error.with_line()).clone().into()),
        };
        let list = case.as_list().filter(|_| reading.program().interface().inputs == [Notation::Tree]);
        attempt.took_list = list.is_some();
        let compact = match list {
            Some(list) => reading.run_compact(std::iter::once(list), limits),
            None => reading.run_compact(case.inputs(), limits),
        };
        let has_run = compact.is_some();
        if compact.is_some_and(|outcome| halts_as_expected(case, steps, outcome))
            && gives_as_spelled(case, reading)
        {
            return None;
        }
        let texts = inputs_of(case, attempt.took_list);
        let run = if has_run { Ok(reading.take_outcome()) } else { reading.run(&texts, limits) };
        let found = run.and_then(|(program, outcome)| {
            grade.ran_out_of_memory |= outcome.ending == Ending::Limit(Limit::Memory);
            grade.is_interrupted |= outcome.ending == Ending::Limit(Limit::Interrupt);
            fault(program, case, steps, outcome)
        });
        let reason = found.unwrap_or_else(|error| Some(with_remedy(&error, reading.program(), &texts)))?;
        Some(Failure { reason, misfit: misfit(reading.program(), &texts, case) })
    }
}

/// Whether the case asks only that the run halt, perhaps in so many steps and with some result, and it has.
fn halts_as_expected(case: Case, steps: Steps, outcome: &Outcome<Datum>) -> bool {
    matches!(outcome.ending, Ending::Halted { .. })
        && matches!((case.form.status, case.form.accepted), (None | Some(Status::Halted), None))
        && (steps == Steps::Ignored
            || case.steps().is_none_or(|steps| steps.as_written().is_some() && steps == outcome.steps))
}

/// Whether the last run's result is printed just as the case has it, so that neither need be taken apart.
fn gives_as_spelled(case: Case, reading: &mut Reading) -> bool {
    case.result().is_some_and(|expected| reading.has_printed(expected))
}

/// What is wrong with a run, if anything. Its result is printed only to say so.
fn fault(program: &Program, case: Case, steps: Steps, outcome: Outcome) -> Result<Option<String>, Error> {
    let shown = |result| match program.print_result(result) {
        Ok(text) => quoted(&text),
        Err(size) => format!("a result that cannot be shown ({})", size.message()),
    };
    if case.form.status.is_some_and(|status| status != Status::Halted) {
        // A run that reaches a limit passes too, since in general it cannot be shown never to halt.
        return Ok(outcome
            .result
            .as_ref()
            .map(|result| format!("halts with {}, but should not halt", shown(result))));
    }
    let Some(result) = &outcome.result else {
        return Ok(program.report(outcome)?.reason().map(String::from));
    };

    let accepted = outcome.nonblank.is_some().then_some(outcome.ending == Ending::Halted { accepts: true });
    let state = || quoted(outcome.label.as_deref().unwrap_or_default());
    match (case.form.accepted, accepted) {
        (Some(_), None) => return Ok(Some("is no machine, so it neither accepts nor rejects".into())),
        (Some(true), Some(false)) => {
            return Ok(Some(format!(
                "should accept, but halts in the state {}, which is not final",
                state()
            )));
        }
        (Some(false), Some(true)) => {
            return Ok(Some(format!("should reject, but accepts in the state {}", state())));
        }
        _ => {}
    }
    if let Some(expected) = case.result() {
        match program.interface().result.is_spelled(result, expected, &program.options().presentation()) {
            Ok(true) => {}
            Ok(false) => {
                let has_verdict = case.form.accepted.is_some() && program.decides();
                let remedy = if has_verdict { "; `--by acceptance` ignores the tape" } else { "" };
                return Ok(Some(format!("gives {}, not {}{remedy}", shown(result), quoted(expected))));
            }
            Err(size) => {
                return Ok(Some(format!(
                    "cannot be compared with {}: that needs a value of {size}",
                    quoted(expected)
                )));
            }
        }
    }
    let Some(expected) = case.steps().filter(|_| steps == Steps::Compared) else { return Ok(None) };
    let taken = || counted(&outcome.steps, "steps");
    Ok(match outcome.steps.equals(&expected) {
        Some(true) => None,
        Some(false) => Some(format!("takes {}, not {expected}; `--by result` ignores steps", taken())),
        None => Some(format!("takes {}, too many to compare; `--by result` ignores steps", taken())),
    })
}

/// A value for a one-line report, cut short if it is long.
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    let text = if text.is_empty() { "ε" } else { text };
    let shown: String = text.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(SHOWN).is_some() { "…" } else { "" })
}

/// The inputs of one run, likewise.
pub fn quoted_all(inputs: &[impl AsRef<str>]) -> String {
    if inputs.is_empty() {
        "no input".into()
    } else {
        inputs.iter().map(|input| quoted(input.as_ref())).collect::<Vec<_>>().join(" ")
    }
}
