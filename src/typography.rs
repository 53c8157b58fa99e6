//! What PDFs, web pages and word processors do to text, and how to undo it.

use std::borrow::Cow;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// The ASCII that a typographic mark stands for.
pub fn plain_mark(c: char) -> Option<&'static str> {
    Some(match c {
        '≠' => "/=",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '⇒' | '⟹' => "=>",
        '↔' => "<->",
        '≔' => ":=",
        '‐' | '‑' | '–' | '−' => "-",
        '∗' | '×' => "*",
        '‘' | '’' | '′' | '´' => "'",
        '“' | '”' => "\"",
        '…' => "..",
        'ˆ' => "^",
        '∣' => "|",
        _ => return None,
    })
}

/// The plainest character that a reader would take `c` for.
pub fn lookalike(c: char) -> char {
    match (c, plain_mark(c).map(str::as_bytes)) {
        ('×', _) => c,
        (_, Some(&[plain])) => plain.into(),
        ('ϵ', _) => 'ε',
        ('⟨' | '〈', _) => '<',
        ('⟩' | '〉', _) => '>',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// The text as it looks: an accent is one character with its letter, a ligature is its letters,
/// and what has no width is gone.
pub fn tidy(text: &str) -> Cow<'_, str> {
    let is_invisible = |c: char| matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{ad}');
    let is_ligature = |c: char| matches!(c, 'ﬀ'..='ﬆ');
    if text.is_ascii()
        || (!text.contains(|c| is_invisible(c) || is_ligature(c))
            && is_nfc_quick(text.chars()) == IsNormalized::Yes)
    {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    for c in text.chars().filter(|&c| !is_invisible(c)) {
        if is_ligature(c) { plain.extend(c.nfkd()) } else { plain.push(c) }
    }
    plain.nfc().collect::<String>().into()
}

/// A hint for a faulty line of a format that takes no typographic marks, if the line has one.
pub fn suspect(line: &str) -> Option<String> {
    let found = line.chars().find(|&c| !c.is_ascii() && (lookalike(c).is_ascii() || c == '—'))?;
    let meant = match lookalike(found) {
        '—' => "hyphens".into(),
        ' ' => "a space".into(),
        plain => format!("`{plain}`"),
    };
    Some(format!("this line has `{found}` (U+{:04X}), which may stand for {meant}", found as u32))
}

/// Puts back the `--` of comments that typesetting has made a dash or pulled apart. An en dash may
/// also be a minus sign, so it opens a comment only where no operand can have come before it.
/// The openers in `kept` stay as they are.
pub fn mend_comments<'t>(text: &'t str, kept: &[&str]) -> Cow<'t, str> {
    if !text.contains("- -") && (text.is_ascii() || !text.contains(['–', '—'])) {
        return text.into();
    }
    let mut mended = String::with_capacity(text.len());
    let mut last_code = "";
    for line in text.split_inclusive('\n') {
        let (start, opener) = comment_opener(line, last_code).unwrap_or((line.len(), ""));
        let code = &line[..start];
        mended.extend([
            code,
            if opener.is_empty() || kept.contains(&opener) { opener } else { "--" },
            &line[start + opener.len()..],
        ]);
        if !code.trim().is_empty() || opener.is_empty() {
            last_code = code.trim();
        }
    }
    mended.into()
}

/// Where the comment of `line` starts, and with what. `last_code` is empty after an empty line.
fn comment_opener(line: &str, last_code: &str) -> Option<(usize, &'static str)> {
    line.match_indices(['-', '–', '—']).find_map(|(at, _)| {
        let opener =
            ["--", "––", "- -", "–", "—"].into_iter().find(|opener| line[at..].starts_with(opener))?;
        let before = &line[..at];
        let opens = match opener {
            "--" | "––" => true,
            "—" if before.is_empty() || before.ends_with(char::is_whitespace) => true,
            _ => ends_a_clause(Some(before.trim()).filter(|code| !code.is_empty()).unwrap_or(last_code)),
        };
        opens.then_some((at, opener))
    })
}

fn ends_a_clause(code: &str) -> bool {
    const KEYWORDS: [&str; 9] = ["loop", "then", "else", "is", "=>", "do", "end", "fi", "macro:"];
    let last = code.rsplit(char::is_whitespace).next().unwrap_or_default();
    code.is_empty() || code.ends_with(';') || KEYWORDS.iter().any(|word| word.eq_ignore_ascii_case(last))
}
