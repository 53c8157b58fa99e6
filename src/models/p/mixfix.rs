//! Matches the text at the cursor against the patterns of macros.

use super::parse::{Attempt, Parsed, Parser, offset};
use super::pattern::{Position, Precedence};
use super::syntax::{Argument, Expr, Macro, MacroKind, Takes, Use};
use super::tokens;
use crate::source::{Cursor, Diagnostic, nearest};
use std::cmp::Reverse;
use std::sync::Arc;

impl<'s> Parser<'s> {
    /// Tries each candidate, and returns the longest match; on a tie, that of the latest macro. If none
    /// matches, it returns the error that lies furthest on; on a tie, that of the shortest pattern. `first`
    /// is the operand that has already been read.
    pub fn longest(
        &mut self,
        candidates: Vec<Arc<Macro>>,
        first: Option<&Arc<Expr>>,
    ) -> Option<Attempt<'s, Use>> {
        let attempt = |definition: Arc<Macro>| {
            let length = definition.pattern.items.len();
            let attempt = self.attempt(|parser| parser.follow(definition, first));
            let rank = match &attempt {
                Ok((_, end)) => (true, offset(end), Reverse(0)),
                Err(fault) => (false, fault.span().range().start, Reverse(length)),
            };
            (rank, attempt)
        };
        candidates.into_iter().map(attempt).max_by_key(|ranked| ranked.0).map(|ranked| ranked.1)
    }

    fn follow(&mut self, definition: Arc<Macro>, first: Option<&Arc<Expr>>) -> Parsed<Use> {
        let pattern = &definition.pattern;
        let mut arguments: Vec<Argument> = first.cloned().map(Argument::Value).into_iter().collect();
        let misfit = |fault: Diagnostic| fault.hint(format!("the macro is written `{pattern}`"));
        for (index, item) in pattern.items.iter().enumerate().skip(arguments.len()) {
            if let Some(fixed) = &item.fixed {
                if !tokens::spelling(self.cursor.peek()).eq_ignore_ascii_case(fixed) {
                    return Err(misfit(self.cursor.expected(&format!("`{fixed}`"))));
                }
                self.cursor.advance();
                continue;
            }
            arguments.push(match definition.parameters[arguments.len()].takes {
                Takes::Value => Argument::Value(self.expression(pattern.binding(index, definition.kind))?),
                Takes::Variable if tokens::variable(self.cursor.peek()).is_none() => {
                    let hint = format!("`{pattern}` assigns to Y{}", pattern.parameters[arguments.len()]);
                    return Err(self.cursor.expected("a variable").hint(hint));
                }
                Takes::Variable => Argument::Value(self.variable_expression()?.1),
                Takes::Statements => {
                    Argument::Statements(self.block_argument(index + 1 == pattern.items.len())?)
                }
            });
        }
        // `Y1 = 0` does not match the start of `X1 = 0 + X2`.
        if Precedence::of_operator(tokens::spelling(self.cursor.peek())) > Some(pattern.precedence) {
            return Err(misfit(self.cursor.expected("the end of the macro")));
        }
        Ok(Use { definition, arguments })
    }

    /// The error for a name at the cursor that starts no macro of the kind `what`.
    pub fn unknown(&self, what: &str) -> Diagnostic {
        let name = tokens::whole_name(&self.cursor);
        let span = self.cursor.peek().span;
        if let Some(pattern) = self.table.patterns().find(|pattern| pattern.name == name) {
            let kind = match pattern.position {
                Position::Statement | Position::AfterVariable => "a statement",
                Position::Operand | Position::Operator => "an expression",
            };
            return Diagnostic::error(span, format!("no {what} starts with `{name}`"))
                .hint(format!("`{pattern}` is {kind}"));
        }
        let fault = Diagnostic::error(span, format!("there is no {what} called `{name}`"));
        let mut search = Cursor::new(self.lexicon, span.file, self.text);
        while !search.at_end() {
            let defines = MacroKind::at(&search).is_some();
            search.advance();
            if defines && tokens::whole_name(&search) == name {
                return fault
                    .related(search.peek().span, "it is defined here")
                    .hint("a macro can be used only below its definition, so it cannot use itself");
            }
        }
        let names = self.table.patterns().map(|pattern| &*pattern.name);
        fault.hint(match nearest(&name, names.chain(["WHILE", "END", "RESULT", "SUC", "PRED"])) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "variables are X0, X1, …, and macros are defined above `PROGRAM`".into(),
        })
    }
}
