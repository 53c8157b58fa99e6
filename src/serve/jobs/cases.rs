//! The panel of cases. The page holds a case as the object that a line of a case file has.

use super::setup::Document;
use super::{Bench, failure, run};
use crate::course::cases::{Case, CaseText, Flags};
use crate::course::grade::{Exam, Grade};
use crate::serve::worker::send_part;
use crate::{Error, LoadOptions, Status};
use serde::Deserialize;
use serde_json::{Map, Value, json};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The limits of one case, which are those of `mcc test`.
const MAX_STEPS: u128 = 10_000_000;
const MAX_TIME: Duration = Duration::from_secs(10);

/// The verdicts that are sent at a time. Each batch compiles the program again.
const BATCH: usize = 25;

#[derive(Deserialize)]
pub struct Grading {
    document: Document,
    cases: Vec<Map<String, Value>>,
}

#[derive(Deserialize)]
pub struct Upload {
    path: PathBuf,
    text: String,
}

pub fn case_to_json(case: Case) -> Value {
    let flags = Flags::words_for(&case.form.flags.applied_to(&LoadOptions::default()));
    let mut object = json!({
        "inputs": case.inputs().collect::<Vec<_>>(), "result": case.result(), "accepted": case.form.accepted,
        "status": case.form.status.map(Status::name), "steps": case.steps().as_ref().map(ToString::to_string),
        "flags": (!flags.is_empty()).then_some(flags), "file": case.form.file,
    });
    object.as_object_mut().into_iter().for_each(|fields| fields.retain(|_, value| !value.is_null()));
    object
}

pub fn read(Upload { path, text }: Upload) -> Result<Value, Error> {
    let text = CaseText::new(&path, text);
    let file = text.parse()?;
    let decided = file.cases.iter().filter(|case| case.form.status != Some(Status::Limit));
    let case = |case: Case| {
        let mut object = case_to_json(case);
        case.as_list().iter().for_each(|list| object["asList"] = json!(list));
        object
    };
    Ok(json!({"cases": decided.map(case).collect::<Vec<_>>(), "ignoredColumns": file.ignored_columns}))
}

impl Bench {
    /// Each part has verdicts, with the index of their cases. A case that expects nothing is only run.
    pub(super) fn grade(&self, Grading { document, cases }: Grading) -> Result<Value, Error> {
        let program = self.open(&document)?;
        let mut options = self.run_options().max_steps(MAX_STEPS).timeout(MAX_TIME);
        options.limits.prefers_proof = true;
        let expects = |case: &Map<String, Value>| {
            ["result", "accepted", "status"].iter().any(|key| case.contains_key(*key))
        };
        let (judged, open): (Vec<_>, Vec<_>) =
            cases.into_iter().enumerate().partition(|(_, case)| expects(case));
        for batch in judged.chunks(BATCH) {
            let lines: String = batch.iter().map(|(_, case)| format!("{}\n", json!(case))).collect();
            let text = CaseText::new(Path::new("cases.jsonl"), lines);
            let mut cases = text.parse()?.cases;
            cases.change(|form| form.file = None);
            let exam = Exam {
                cases: &cases,
                load: self.load_options(&document)?,
                run: options.clone(),
                is_timed: false,
            };
            let grades = exam.grade_all(std::slice::from_ref(&document.path), |_| {});
            let marks = grades.iter().flat_map(Grade::marks).zip(batch);
            send_part(
                marks
                    .map(|(mark, (index, _))| json!({"index": index, "failure": mark.failure()}))
                    .collect::<Vec<_>>(),
            );
        }
        for (index, case) in open {
            let inputs =
                Vec::<String>::deserialize(case.get("inputs").unwrap_or(&json!([]))).map_err(failure)?;
            send_part([match program.run(&inputs, &options) {
                Ok(run) => json!({"index": index, "run": run::report(&program, &run)}),
                Err(error) => json!({"index": index, "failure": error.message()}),
            }]);
        }
        Ok(Value::Null)
    }
}
