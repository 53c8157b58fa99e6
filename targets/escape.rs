//! Keeps users' text text when it is written into another language.

/// For the content or a double-quoted attribute of an XML, SVG or HTML element.
pub fn xml(text: &str) -> String {
    let escape = |c: char| match c {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        _ if !fits_xml(c) => c.escape_unicode().to_string(),
        // In an attribute, a parser would turn a tab or a line break into a space.
        _ if c.is_control() => format!("&#{};", u32::from(c)),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// Whether XML can hold `c`, if only as a reference.
pub fn fits_xml(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// Rows as comma-separated values.
pub fn csv<Row: IntoIterator<Item: AsRef<str>>>(rows: impl IntoIterator<Item = Row>) -> String {
    let line = |row: Row| {
        let fields: Vec<String> = row.into_iter().map(|field| csv_field(field.as_ref())).collect();
        fields.join(",") + "\n"
    };
    rows.into_iter().map(line).collect()
}

/// An apostrophe keeps a spreadsheet from running the field as a formula. Quotes keep it whole, also
/// where the spreadsheet divides at semicolons or tabs, which the `csv` crate's writer cannot be told.
fn csv_field(field: &str) -> String {
    let is_formula = field.trim_start().starts_with(['=', '+', '-', '@']);
    let apostrophe = if is_formula || field.starts_with(['\'', '\t', '\r']) { "'" } else { "" };
    if field.contains([',', ';', '\t', '|', '"', '\r', '\n']) {
        format!("\"{apostrophe}{}\"", field.replace('"', "\"\""))
    } else {
        format!("{apostrophe}{field}")
    }
}
