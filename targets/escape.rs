//! Keeps users' text text when it is written into another language.

/// For the content or a double-quoted attribute of an XML, SVG or HTML element.
pub fn xml(text: &str) -> String {
    let escape = |c: char| match c {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        // XML cannot hold these, even as references.
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => c.escape_unicode().to_string(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// For a CSV field: an apostrophe keeps a spreadsheet from running it as a formula.
pub fn spreadsheet(field: &str) -> String {
    match field.trim_start().starts_with(['=', '+', '-', '@']) || field.starts_with(['\'', '\t', '\r']) {
        true => format!("'{field}"),
        false => field.into(),
    }
}
