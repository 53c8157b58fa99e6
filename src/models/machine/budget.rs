//! Keeps a table that is being expanded within the limit on a program's size.

use crate::models::check_size;
use crate::source::{Diagnostic, Span};

pub struct Budget {
    spent: usize,
    limit: usize,
}

impl Budget {
    pub fn new(limit: usize) -> Budget {
        Budget { spent: 0, limit }
    }

    pub fn spend(&mut self, size: usize, span: Span) -> Result<(), Diagnostic> {
        self.spent = self.spent.saturating_add(size);
        check_size(self.spent, self.limit, span)
    }
}
