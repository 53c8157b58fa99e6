//! Laying a program out afresh.

use super::{ConvertOptions, Error, Program};
use crate::models::LoadOptions;
use crate::source::{Diagnostic, Span};
use crate::value::Show;

impl Program {
    /// The program in its own model and dialect, with its comments and its sugar.
    pub(crate) fn formatted(&self) -> Result<String, Error> {
        let model = self.model();
        let options = &self.context.options;
        if options.show == Some(Show::Output) || !options.accept.is_empty() || !options.reject.is_empty() {
            // These options change the program's behaviour, and formatting must not write them into it.
            let plain = LoadOptions { show: None, accept: Vec::new(), reject: Vec::new(), ..options.clone() };
            return self.reread(&plain)?.formatted();
        }
        let format = self.format();
        let translation = self.convert(&ConvertOptions { format, ..ConvertOptions::to(model) })?;
        // The text is about to replace the user's file, so check that it lowers to the same IR.
        let reread = self.with_text(translation.text(), options).ok();
        if reread.is_none_or(|reread| reread.loaded.program.to_string() != self.loaded.program.to_string()) {
            let message = format!("cannot lay out {} without changing the program", self.name());
            return Err(self.error(Diagnostic::error(Span::NONE, message).hint("the file is left as it is")));
        }
        Ok(translation.text().into())
    }
}
