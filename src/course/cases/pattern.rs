//! A shortcut for the lines that `mcc enumerate --json` or a script writes by the million.
//!
//! To build a general JSON value for such a line takes longer than to run its case. But the lines differ only in
//! their values. So a line that has been read in the general way becomes a *pattern*, with a gap for each value:
//!
//! ```text
//! {"status":"halted","result":"ba","inputs":["ab"]}     the line
//! {"status":"halted","result":"␣␣","inputs":["␣␣"]}     its pattern
//! ```
//!
//! A line that fits it is a case of the same form. Any other, and every fault, is left to [`super::json_lines`].

use super::table::{Cases, Piece, Row};
use super::{Draft, Field};

/// A number with more digits may not fit 64 bits, and then JSON rounds it.
const MAX_DIGITS: usize = 19;

pub struct Pattern<'t> {
    gaps: Vec<Gap<'t>>,
    /// The text after the last gap, with the end of the line.
    end: &'t [u8],
    form: u32,
}

struct Gap<'t> {
    /// The text since the gap before it.
    before: &'t [u8],
    field: Field,
    /// Whether it holds a string with no escape. Otherwise it holds a whole number.
    is_text: bool,
}

impl<'t> Pattern<'t> {
    /// `line` has been read as `draft`, which has this form. There is no pattern unless it would read the line so too.
    pub fn of(line: &'t str, draft: &Draft, form: u32) -> Option<Pattern<'t>> {
        if line.contains('\\') || !line.ends_with('\n') || draft.as_list.is_some() {
            return None;
        }
        let (bytes, mut at, mut gap_end) = (line.as_bytes(), line.find('{')? + 1, 0);
        let (mut keys, mut gaps, mut values) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(&byte) = bytes.get(at) {
            let is_string = byte == b'"';
            let start = at + usize::from(is_string);
            let end = match byte {
                b'"' => start + text_len(&bytes[start..]),
                b'0'..=b'9' => start + number_len(&bytes[start..])?,
                // An inner object has keys of its own, and a fraction has parts that are no numbers.
                b'{' | b'-' | b'.' | b'+' => return None,
                _ => {
                    at += 1;
                    continue;
                }
            };
            let value = &line[start..end];
            at = end + usize::from(is_string);
            if line[at..].trim_start().starts_with(':') {
                // Of two equal keys, only the last counts.
                if keys.contains(&value) {
                    return None;
                }
                keys.push(value);
            } else if let field @ (Field::Input | Field::Result | Field::Steps | Field::Remark) =
                Field::named(keys.last()?)?
            {
                gaps.push(Gap {
                    before: &bytes[gap_end..start],
                    field,
                    is_text: is_string && field != Field::Steps,
                });
                values.push((field, value));
                gap_end = end;
            }
        }
        let found = |field| values.iter().filter(move |value| value.0 == field).map(|value| value.1);
        let keys_of = |field| keys.iter().filter(|key| Field::named(key) == Some(field)).count();
        let agrees = found(Field::Input).eq(draft.inputs.iter().map(AsRef::<str>::as_ref))
            && found(Field::Result).eq(draft.result.as_deref())
            && found(Field::Steps).eq(draft.steps.as_deref())
            && keys_of(Field::Result).max(keys_of(Field::Steps)) <= 1;
        agrees.then_some(Pattern { gaps, end: &bytes[gap_end..], form })
    }

    /// Adds the case on the line that starts at the byte `start` of `text`, if it fits, and returns where the next
    /// line starts. The length of `text` fits 32 bits.
    #[inline]
    pub fn read(&self, text: &str, start: usize, cases: &mut Cases) -> Option<usize> {
        let inputs = cases.inputs.len();
        let [result, steps] = [Piece::default(); 2];
        let mut row =
            Row { start: Some(start as u32), form: self.form, result, steps, inputs: inputs as u32 };
        let next = self.fill(text.as_bytes(), start, &mut row, &mut cases.inputs);
        match next {
            Some(_) => cases.rows.push(row),
            None => cases.inputs.truncate(inputs),
        }
        next
    }

    #[inline]
    fn fill(&self, text: &[u8], mut at: usize, row: &mut Row, inputs: &mut Vec<Piece>) -> Option<usize> {
        for Gap { before, field, is_text } in &self.gaps {
            let rest = text[at..].strip_prefix(*before)?;
            let start = at + before.len();
            at = start + if *is_text { text_len(rest) } else { number_len(rest)? };
            let piece = Piece { start: start as u32, end: at as u32 };
            match field {
                Field::Input => inputs.push(piece),
                Field::Result => row.result = piece,
                Field::Steps => row.steps = piece,
                _ => {}
            }
        }
        text[at..].starts_with(self.end).then_some(at + self.end.len())
    }
}

/// The bytes before the first that cannot stand for itself in a string.
#[inline]
fn text_len(text: &[u8]) -> usize {
    text.iter().position(|byte| matches!(byte, b'"' | b'\\' | ..b' ')).unwrap_or(text.len())
}

#[inline]
fn number_len(text: &[u8]) -> Option<usize> {
    let len = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (len == 1 || ((2..=MAX_DIGITS).contains(&len) && text[0] != b'0')).then_some(len)
}

#[cfg(test)]
mod tests {
    use super::super::json_lines::case_on;
    use super::*;

    fn described(cases: &Cases, number: u32) -> String {
        let case = cases.numbered(number);
        let inputs: Vec<&str> = case.inputs().collect();
        format!("{:?} {inputs:?} {:?} {:?} {:?}", case.form, case.as_list(), case.result(), case.steps())
    }

    /// `line` with one character left out, doubled or replaced, in every way.
    fn changes(line: &str) -> impl Iterator<Item = String> {
        line.char_indices().flat_map(move |(at, old)| {
            let twice = format!("{old}{old}");
            ["", " ", "\"", "\\", ",", "]", "}", "\t", "0", "7", "e", &twice]
                .map(|new| [&line[..at], new, &line[at + old.len_utf8()..]].concat())
        })
    }

    #[test]
    fn a_line_that_fits_a_pattern_means_the_same_to_the_general_reader() {
        let lines = [
            r#"{"status":"halted","result":"aβ","steps":"12","inputs":["1",""],"flags":["--numbers"]}"#,
            r#" { "input" : "x y", "Accepted": false, "state": "q", "note": true, "input2": "z" } "#,
            r#"{"file": "a.p", "inputs": [10, 2], "result": 1234567890123456789, "id": 12}"#,
            r#"{"inputs": [["a"]], "result": "2", "results": "2", "result": "2", "steps": " 1"}"#,
            r#"{"input": [1], "result": ["2"], "note": {"input": "1"}}"#,
        ];
        let mut compared = 0;
        for line in lines.map(|line| format!("{line}\n")) {
            let pairs =
                changes(&line).flat_map(|other| [(line.clone(), other.clone()), (other, line.clone())]);
            for (first, second) in pairs {
                let Ok(draft) = case_on(&first) else { continue };
                let mut cases = Cases::new(&second);
                let Ok(form) = cases.push(&draft, None) else { continue };
                let Some(pattern) = Pattern::of(&first, &draft, form) else { continue };
                if let Some(end) = pattern.read(&second, 0, &mut cases) {
                    cases.push(&case_on(&second[..end]).expect(&second), None).unwrap();
                    assert_eq!(described(&cases, 2), described(&cases, 3), "{first}{second}");
                    compared += 1;
                }
            }
        }
        assert!(compared > 300, "{compared}");
    }
}
