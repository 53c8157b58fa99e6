//! A shortcut for the lines that `mcc enumerate --json` writes by the million.
//!
//! To build a general JSON value for such a line takes longer than to run its case. This reads strings without
//! escapes, truth values, and the lists `inputs` and `flags`. It leaves any other line, and every fault, to
//! [`super::json_lines`].

use super::{Case, Field, Flags};

pub fn read(line: &str) -> Option<Case> {
    let mut rest = Rest(line);
    let mut case = Case::default();
    let mut seen = 0u32;
    rest.eat("{")?;
    loop {
        let key = rest.string()?;
        let field = Field::named(key)?;
        // Of two equal keys, only the last counts.
        if field != Field::Remark && seen & (1 << field as u32) != 0 {
            return None;
        }
        seen |= 1 << field as u32;
        rest.eat(":")?;
        match key {
            "inputs" => {
                case.inputs = Vec::with_capacity(1);
                rest.list(|input| case.inputs.push(input.into()))?;
            }
            "flags" => {
                let mut words = Vec::new();
                rest.list(|word| words.push(word))?;
                case.flags = Flags::read(words.into_iter()).ok()?;
            }
            _ => {
                let text = rest.string().or_else(|| rest.eat("true")).or_else(|| rest.eat("false"))?;
                case.set(field, text).ok()?;
            }
        }
        if rest.eat(",").is_none() {
            break;
        }
    }
    rest.eat("}")?;
    case.checked().ok().filter(|_| rest.after_gap().is_empty())
}

/// What is left of a line.
struct Rest<'t>(&'t str);

impl<'t> Rest<'t> {
    #[inline]
    fn after_gap(&self) -> &'t str {
        let gap = self.0.bytes().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).count();
        &self.0[gap..]
    }

    #[inline]
    fn eat(&mut self, token: &'static str) -> Option<&'t str> {
        self.0 = self.after_gap().strip_prefix(token)?;
        Some(token)
    }

    /// Takes nothing if it fails.
    fn string(&mut self) -> Option<&'t str> {
        let inside = self.after_gap().strip_prefix('"')?;
        let len = inside.bytes().position(|byte| matches!(byte, b'"' | b'\\' | ..b' '))?;
        self.0 = inside[len..].strip_prefix('"')?;
        Some(&inside[..len])
    }

    /// Reads a list of one string or more.
    fn list(&mut self, mut take: impl FnMut(&'t str)) -> Option<()> {
        self.eat("[")?;
        take(self.string()?);
        while self.eat("]").is_none() {
            self.eat(",")?;
            take(self.string()?);
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::json_lines::case_on;
    use super::*;

    #[test]
    fn a_line_that_is_read_here_means_the_same_to_the_general_reader() {
        let lines = [
            r#"{"status":"halted","result":"aβ","steps":"12","inputs":["1",""],"flags":["--numbers"]}"#,
            r#" { "input" : "x y", "Accepted": false, "state": "q", "note": true, "input2": "z" } "#,
            r#"{"file": "a.p", "inputs": ["[1, 2]"], "result": "2", "results": "3", "accepted": true}"#,
            r#"{"file": "a.p", "inputs": ["[1, 2]"], "result": "2", "accepted": true}"#,
        ];
        let mut compared = 0;
        for line in lines {
            for (at, old) in line.char_indices() {
                for new in ["", " ", "\"", "\\", ",", "]", "}", "\t", "\u{c}", "1", &format!("{old}{old}")] {
                    let changed = [&line[..at], new, &line[at + old.len_utf8()..]].concat();
                    let Some(case) = read(&changed) else { continue };
                    assert_eq!(format!("{:?}", Ok::<_, String>(case)), format!("{:?}", case_on(&changed)));
                    compared += 1;
                }
            }
        }
        assert!(compared > 100, "{compared}");
    }
}
