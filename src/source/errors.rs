//! The errors of a parser that goes on after the first.

use super::Diagnostic;

/// Parsing stops at this many errors, since the text is then probably in another language.
const MAX_ERRORS: usize = 50;

/// A parser keeps one of these, records the error of each statement or line in it, and goes on at the next.
#[derive(Clone, Debug, Default)]
pub struct Errors(Vec<Diagnostic>);

impl Errors {
    /// Records an error. It is handed back, with those before it, if parsing must stop: at a limit,
    /// or after too many errors.
    pub fn record(&mut self, error: Diagnostic) -> Result<(), Diagnostic> {
        let is_fatal = error.is_limit();
        self.0.extend(error.into_all());
        if is_fatal || self.0.len() >= MAX_ERRORS { std::mem::take(self).finish() } else { Ok(()) }
    }

    /// The value of `result`, or `None` with its error recorded.
    pub fn recover<T>(&mut self, result: Result<T, Diagnostic>) -> Result<Option<T>, Diagnostic> {
        result.map(Some).or_else(|error| self.record(error).map(|()| None))
    }

    /// The value of `last`, unless it has failed or there are earlier errors.
    pub fn finish_with<T>(mut self, last: Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        let value = self.recover(last)?;
        self.finish().map(|()| value.expect("there is no error"))
    }

    /// Fails with all the errors, in the order of the text, if there are any.
    pub fn finish(mut self) -> Result<(), Diagnostic> {
        self.0.sort_by_key(|error| (error.span().file, error.span().range().start));
        self.0.dedup_by_key(|error| (error.span().file, error.span().range().start));
        self.0.into_iter().reduce(Diagnostic::followed_by).map_or(Ok(()), Err)
    }
}
