//! Cases as JSON Lines: one object a line.

use super::{Case, Fault, Field, Flags};
use serde_json::{Map, Value};

pub fn read(text: &str) -> Result<Vec<Case>, Fault> {
    let starts = text
        .split_inclusive('\n')
        .scan(0, |start, line| Some((std::mem::replace(start, *start + line.len()), line)));
    starts
        .filter(|(_, line)| !line.trim().is_empty())
        .map(|(start, line)| case(line).map_err(|message| (start, message)))
        .collect()
}

fn case(line: &str) -> Result<Case, String> {
    let object: Map<String, Value> = serde_json::from_str(line)
        .map_err(|fault| format!("this is no JSON object: it goes wrong at column {}", fault.column()))?;
    let mut case = Case::default();
    for (key, value) in &object {
        let field = Field::named(key).ok_or_else(|| format!("a case has no field `{key}`"))?;
        match (field, value) {
            (Field::Remark, _) | (_, Value::Null) => {}
            (Field::Input, Value::Array(inputs)) => {
                inputs.iter().try_for_each(|input| case.set(field, &as_text(input)?))?
            }
            (Field::Flags, Value::Array(flags)) => {
                let words = flags.iter().map(as_text).collect::<Result<Vec<_>, _>>()?;
                case.flags = Flags::read(words.iter().map(String::as_str))?;
            }
            _ => case.set(field, &as_text(value)?)?,
        }
    }
    case.checked()
}

fn as_text(value: &Value) -> Result<String, String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Number(number) if number.is_f64() => {
            Err(format!("JSON has rounded the number {number}: put it in quotes"))
        }
        Value::Number(_) | Value::Bool(_) => Ok(value.to_string()),
        _ => Err(format!("expected a string, found {value}")),
    }
}
