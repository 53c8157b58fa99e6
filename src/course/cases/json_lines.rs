//! Cases as JSON Lines, with one object a line, or as one JSON array.

use super::pattern::Pattern;
use super::table::offset;
use super::{Cases, Draft, Fault, Field, Flags};
use serde_json::{Map, Value};

/// How many patterns are tried on a line. The cases of a machine need one each for accepting and rejecting.
const PATTERNS: usize = 4;

pub fn read(text: &str) -> Result<Cases<'_>, Fault> {
    if text.trim_start().starts_with('[') {
        return read_array(text);
    }
    offset(text.len()).map_err(|message| (0, message))?;
    let mut cases = Cases::new(text);
    let mut patterns: Vec<Pattern> = Vec::new();
    let mut start = 0;
    while start < text.len() {
        if let Some(next) = patterns.iter().find_map(|pattern| pattern.read(text, start, &mut cases)) {
            start = next;
            continue;
        }
        let line = text[start..].split_inclusive('\n').next().expect("some text is left");
        if !line.trim().is_empty() {
            let draft = case_on(line).map_err(|message| (start, message))?;
            let form = cases.push(&draft, Some(start)).map_err(|message| (start, message))?;
            patterns.splice(..0, Pattern::of(line, &draft, form));
            patterns.truncate(PATTERNS);
        }
        start += line.len();
    }
    Ok(cases)
}

fn read_array(text: &str) -> Result<Cases<'_>, Fault> {
    let objects: Vec<Map<String, Value>> = serde_json::from_str(text).map_err(|fault| {
        let start = text.split_inclusive('\n').take(fault.line().saturating_sub(1)).map(str::len).sum();
        (start, format!("this is no JSON array of objects: it goes wrong at column {}", fault.column()))
    })?;
    let mut cases = Cases::new(text);
    for (object, number) in objects.iter().zip(1usize..) {
        let added = case(object).and_then(|draft| cases.push(&draft, None));
        added.map_err(|message| (0, format!("in case {number}: {message}")))?;
    }
    Ok(cases)
}

pub(super) fn case_on(line: &str) -> Result<Draft<'static>, String> {
    let object: Map<String, Value> = serde_json::from_str(line)
        .map_err(|fault| format!("this is no JSON object: it goes wrong at column {}", fault.column()))?;
    case(&object)
}

fn case(object: &Map<String, Value>) -> Result<Draft<'static>, String> {
    let mut case = Draft::default();
    for (key, value) in object {
        let field = Field::named(key).ok_or_else(|| format!("a case has no field `{key}`"))?;
        match (field, value) {
            (Field::Remark, _) | (_, Value::Null) => {}
            (Field::Input, Value::Array(inputs)) => {
                let is_singular = !key.trim().ends_with(['s', 'S']);
                if is_singular && !inputs.iter().any(Value::is_string) {
                    case.as_list = Some(as_text(value)?);
                }
                inputs.iter().try_for_each(|input| case.set(field, as_text(input)?))?
            }
            (Field::Flags, Value::Array(flags)) => {
                let words = flags.iter().map(as_text).collect::<Result<Vec<_>, _>>()?;
                case.form.flags = Flags::read(words.iter().map(String::as_str))?;
            }
            _ => case.set(field, as_text(value)?)?,
        }
    }
    Ok(case)
}

fn as_text(value: &Value) -> Result<String, String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Number(number) if number.is_f64() => {
            Err(format!("JSON has rounded the number {number}: put it in quotes"))
        }
        Value::Number(_) | Value::Bool(_) => Ok(value.to_string()),
        Value::Array(items) => {
            Ok(format!("[{}]", items.iter().map(as_text).collect::<Result<Vec<_>, _>>()?.join(", ")))
        }
        _ => Err(format!("expected a string, found {value}")),
    }
}
