//! Lays out the text of a program: one statement a line, indented, with `;` between two of a list.

use super::syntax::Dialect;

/// Deeper lines are indented no further, so that the text stays linear in the program.
const MAX_INDENT: usize = 32;

#[derive(Default)]
pub struct Listing {
    pub text: String,
    /// How many statements it has.
    pub statements: usize,
    depth: usize,
    /// Where a `;` goes if another statement follows.
    separator: Option<usize>,
    omits_separators: bool,
    ends_in_code: bool,
}

impl Listing {
    pub fn new(dialect: Dialect) -> Listing {
        Listing { omits_separators: dialect == Dialect::Plang, ..Listing::default() }
    }

    fn line(&mut self, text: &str) {
        self.text.extend(std::iter::repeat_n("  ", self.depth.min(MAX_INDENT)).chain([text, "\n"]));
        self.ends_in_code = !text.is_empty();
    }

    /// A line that is no part of a statement.
    pub fn heading(&mut self, text: &str) {
        self.line(text);
        self.separator = None;
    }

    /// The first line of a statement.
    pub fn statement(&mut self, text: &str) {
        if let Some(at) = self.separator.filter(|_| !self.omits_separators) {
            self.text.insert(at, ';');
        }
        self.statements += 1;
        self.continuation(text);
    }

    /// A later line of a statement, such as `ELSE` or `END`.
    pub fn continuation(&mut self, text: &str) {
        self.line(text);
        self.separator = Some(self.text.len() - 1);
    }

    /// Starts an inner list of statements.
    pub fn indent(&mut self) {
        self.depth += 1;
        self.separator = None;
    }

    pub fn outdent(&mut self) {
        self.depth -= 1;
    }

    /// A line of its own. `text` includes the mark that opens it.
    pub fn comment(&mut self, text: &str) {
        self.line(text);
        self.ends_in_code = false;
    }

    /// At the end of the last line, if there is room.
    pub fn comment_beside(&mut self, text: &str) {
        if !std::mem::take(&mut self.ends_in_code) {
            return self.comment(text);
        }
        self.text.pop();
        self.text.extend(["  ", text, "\n"]);
    }
}
