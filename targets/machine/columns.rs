//! Text in aligned columns.

use crate::source::Span;
use crate::targets::Writer;

/// Rows that wait to be aligned with each other.
#[derive(Default)]
pub struct Columns {
    cells: String,
    /// Where each cell ends in `cells`, and whether it is the last of its row.
    ends: Vec<(usize, bool)>,
    /// Where each row comes from.
    origins: Vec<Span>,
}

impl Columns {
    /// One long cell does not push its whole column out.
    const MAX_WIDTH: usize = 48;

    /// The text of the cell being written.
    pub fn cell(&mut self) -> &mut String {
        &mut self.cells
    }

    pub fn end_cell(&mut self) {
        self.ends.push((self.cells.len(), false));
    }

    pub fn end_row(&mut self, origin: Span) {
        self.origins.push(origin);
        self.ends.push((self.cells.len(), true));
    }

    pub fn row<S: AsRef<str>>(&mut self, origin: Span, cells: impl IntoIterator<Item = S>) {
        self.origins.push(origin);
        for cell in cells {
            self.cells.push_str(cell.as_ref());
            self.end_cell();
        }
        self.ends.last_mut().into_iter().for_each(|end| end.1 = true);
    }

    /// Each cell with its column, and whether it ends its row.
    fn each(&self) -> impl Iterator<Item = (&str, usize, bool)> {
        self.ends.iter().scan((0, 0), |(start, column), &(end, is_last)| {
            let cell = (&self.cells[*start..end], *column, is_last);
            (*start, *column) = (end, if is_last { 0 } else { *column + 1 });
            Some(cell)
        })
    }

    /// Moves the rows to `writer`, with `gap` between the columns that hold anything.
    pub fn flush(&mut self, writer: &mut Writer, gap: &str) {
        let mut widths = Vec::new();
        for (cell, column, _) in self.each() {
            widths.resize(widths.len().max(column + 1), 0);
            widths[column] = widths[column].max(cell.chars().count().min(Self::MAX_WIDTH));
        }
        let mut origins = self.origins.iter().copied();
        let mut text = String::new();
        for (cell, column, is_last) in self.each() {
            text.push_str(cell);
            if is_last {
                writer.line(origins.next().expect("each row has an origin"), text.trim_end_matches(' '));
                text.clear();
            } else if widths[column] > 0 {
                text.extend(std::iter::repeat_n(' ', widths[column].saturating_sub(cell.chars().count())));
                text.push_str(gap);
            }
        }
        self.cells.clear();
        self.ends.clear();
        self.origins.clear();
    }
}

/// Writes `items` with `separator` between them.
pub fn separated<T>(
    text: &mut String,
    separator: &str,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut String, T),
) {
    for (position, item) in items.into_iter().enumerate() {
        text.push_str(if position == 0 { "" } else { separator });
        write(text, item);
    }
}
