//! Cases as CSV, the way spreadsheets save it: with commas, semicolons or tabs, and perhaps a title.

use super::{Cases, Draft, Fault, Field};
use crate::source::nearest;
use csv::StringRecord;

/// How far down the header may be.
const TITLE_ROWS: usize = 10;

pub fn read<'t>(text: &'t str, ignored_columns: &mut Vec<String>) -> Result<Cases<'t>, Fault> {
    // The delimiter is the one under which a row is a header, with the most columns.
    let with_header = [b',', b';', b'\t', b'|'].into_iter().filter_map(|delimiter| {
        let mut rows = Rows::new(text, delimiter);
        let columns = (0..TITLE_ROWS).find_map(|_| header(rows.next_row()?))?;
        Some((rows, columns))
    });
    let (mut rows, columns) = (with_header.rev().max_by_key(|(_, columns)| columns.len()))
        .ok_or((0, "no row names a `result`, `accepted` or `status` column".to_string()))?;
    let start = |row: &StringRecord| row.position().map_or(0, |position| position.byte() as usize);
    // Ignored columns are reported, since one may hold an expectation that would then go unchecked.
    for (name, &field) in cells(&rows.row).zip(&columns).filter(|&(name, _)| Field::named(name).is_none()) {
        if let Some(meant) = nearest(name, ["accepted", "expected", "result", "status", "steps", "flags"]) {
            return Err((start(&rows.row), format!("is the column `{name}` meant to be `{meant}`?")));
        }
        ignored_columns.extend((field == Field::Remark && !name.is_empty()).then(|| name.into()));
    }
    let mut cases = Cases::new(text);
    while let Some(row) = rows.next_row() {
        let added = case(row, &columns).and_then(|draft| cases.push(&draft, Some(start(row))));
        added.map_err(|message| (start(row), message))?;
    }
    Ok(cases)
}

/// The rows that are not empty, read into one buffer in turn.
struct Rows<'t> {
    reader: csv::Reader<&'t [u8]>,
    row: StringRecord,
}

impl<'t> Rows<'t> {
    fn new(text: &'t str, delimiter: u8) -> Rows<'t> {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(delimiter);
        Rows { reader: builder.from_reader(text.as_bytes()), row: StringRecord::new() }
    }

    fn next_row(&mut self) -> Option<&StringRecord> {
        // Nothing can fail, since the text is in memory and is cut only at ASCII characters.
        while self.reader.read_record(&mut self.row).ok()? {
            if cells(&self.row).any(|cell| !cell.is_empty()) {
                return Some(&self.row);
            }
        }
        None
    }
}

fn cells(row: &StringRecord) -> impl Iterator<Item = &str> {
    row.iter().map(str::trim)
}

/// A column with a name of the user's own is an input if it comes before what is expected.
fn header(row: &StringRecord) -> Option<Vec<Field>> {
    let expectation =
        |name: &str| matches!(Field::named(name), Some(Field::Result | Field::Accepted | Field::Status));
    let first_expectation = cells(row).position(expectation)?;
    let names_inputs = cells(row).any(|name| Field::named(name) == Some(Field::Input));
    let field = |(column, name): (usize, &str)| {
        let is_input = !names_inputs && !name.is_empty() && column < first_expectation;
        Field::named(name).unwrap_or(if is_input { Field::Input } else { Field::Remark })
    };
    Some(cells(row).enumerate().map(field).collect())
}

fn case<'r>(row: &'r StringRecord, columns: &[Field]) -> Result<Draft<'r>, String> {
    if cells(row).skip(columns.len()).any(|cell| !cell.is_empty()) {
        return Err(
            "this row has more cells than the header; put quotes around a cell with commas in it, with no space before them".into()
        );
    }
    if columns.iter().skip(row.len()).any(|&field| field == Field::Result) {
        return Err("this row ends before its result".into());
    }
    let mut case = Draft::default();
    for (&field, cell) in columns.iter().zip(cells(row)).filter(|&(&field, _)| field != Field::Remark) {
        if is_rounded(cell) {
            return Err(format!(
                "a spreadsheet has rounded this number to {cell}; format its column as text"
            ));
        }
        case.set(field, cell)?;
    }
    // A run that is not to halt has no result, whatever its empty cell says.
    case.result.take_if(|result| {
        result.is_empty() && case.form.status.is_some_and(|status| status != crate::Status::Halted)
    });
    Ok(case)
}

/// Whether a cell looks like `3.33338E+14`.
fn is_rounded(cell: &str) -> bool {
    let is_number =
        |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_digit() || ".,".contains(c));
    cell.split_once('E')
        .and_then(|(digits, exponent)| Some((digits, exponent.strip_prefix('+')?)))
        .is_some_and(|(digits, exponent)| is_number(digits) && is_number(exponent))
}
