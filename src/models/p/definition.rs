//! The grammar of a whole file: the definitions of macros, and then the program.

use super::parse::{Parsed, Parser, Variables};
use super::pattern::{Pattern, Position};
use super::recovery::Recovery;
use super::syntax::{Body, Dialect, Macro, MacroKind, Parameter, Slot, Source, Takes, Variable};
use super::tokens;
use super::usage::{Mentions, Usage};
use crate::source::{Cursor, Diagnostic, FileId};
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

impl Parser<'_> {
    pub fn source(mut self) -> Parsed<Source> {
        let mut macros = Vec::new();
        let mut recovery = Recovery::default();
        while MacroKind::at(&self.cursor).is_some() {
            let start = self.cursor.clone();
            match self.definition() {
                Ok(definition) => {
                    self.table.define(definition.clone());
                    macros.push(definition);
                }
                Err(fault) => recovery.after_macro(&mut self, start, fault)?,
            }
            self.cursor.eat(";");
        }
        let start = self.cursor.clone();
        match self.program(macros) {
            Ok(source) => recovery.finish().map(|()| source),
            Err(fault) => Err(recovery.after_program(&mut self, start, fault)),
        }
    }

    fn program(&mut self, macros: Vec<Arc<Macro>>) -> Parsed<Source> {
        self.variables = Variables::default();
        let header = (self.cursor.expect("PROGRAM"))
            .map_err(|fault| fault.hint("after its macros, a file has `PROGRAM(X0) … RESULT(X0)`"))?;
        let open = self.cursor.peek().span;
        let inputs = self.inputs()?;
        let input_list = open.to(self.cursor.previous());
        let block = self.block()?;
        let result = self.result()?;
        self.cursor.eat(";");
        self.cursor.expect_end().map_err(|fault| fault.hint("macros are defined above `PROGRAM`"))?;
        let dialect = self.dialect(&inputs);
        let usage = Usage::of(&block, self.variables.indices.len());
        let body = Body {
            variables: std::mem::take(&mut self.variables.indices),
            block,
            stale: Vec::new(),
            size: usage.size,
        };
        Ok(Source {
            dialect,
            macros,
            header,
            input_list,
            inputs,
            body,
            result,
            notes: std::mem::take(&mut self.notes),
        })
    }

    pub fn definition(&mut self) -> Parsed<Arc<Macro>> {
        let kind = MacroKind::at(&self.cursor).ok_or_else(|| self.cursor.expected("a macro"))?;
        let header = self.cursor.advance().span;
        let pattern = Pattern::read(&mut self.cursor, kind)?;
        self.cursor.expect("MACRO")?;
        self.cursor.eat(":");
        let declared = declarations(self.cursor.gap());
        self.variables = Variables::of_macro(&pattern.parameters);
        let block = self.block()?;
        let result = match kind {
            MacroKind::Sent => self.cursor.expect("END").map(|_| None),
            _ => self.result().map(Some),
        };
        let result = result.map_err(|fault| fault.related(header, "in this macro"))?;

        let variables = std::mem::take(&mut self.variables.indices);
        let Usage { size, mentions } = Usage::of(&block, variables.len());
        let count = pattern.parameters.len();
        let mut parameters = Vec::new();
        for (slot, (mentions, index)) in mentions.iter().zip(&variables).enumerate() {
            let leads = slot == 0 && pattern.position == Position::AfterVariable;
            let by_name = kind == MacroKind::Sent && slot < count;
            let takes =
                match takes_statements(*index, mentions, declared.get(index).copied(), by_name && !leads)? {
                    true => Takes::Statements,
                    false if leads || (by_name && mentions.assigned) => Takes::Variable,
                    false => Takes::Value,
                };
            parameters.push(Parameter { takes, copies: if by_name { mentions.count } else { 1 } });
        }
        parameters.truncate(count);
        let stale = (count..variables.len()).filter(|&slot| !mentions[slot].assigned_first).collect();
        let body = Body { variables, block, stale, size };
        Ok(Arc::new(Macro { kind, pattern, parameters, body, result, header, function: OnceLock::new() }))
    }

    /// A file is plang's if it has something that only plang has, and nothing that plang refuses.
    fn dialect(&self, inputs: &[Slot]) -> Dialect {
        if !(self.has_plang_syntax || inputs.len() > 1 || self.lexicon.line_comments.contains(&"#")) {
            return Dialect::Notes;
        }
        let mut cursor = Cursor::new(self.lexicon, FileId::MAIN, self.text);
        while !cursor.at_end() {
            let token = cursor.advance();
            if [";", "SUC", "=/", "/=", "MACRO"].iter().any(|spelling| token.is(spelling)) {
                return Dialect::Notes;
            }
        }
        Dialect::Plang
    }

    fn inputs(&mut self) -> Parsed<Vec<Slot>> {
        self.cursor.expect("(")?;
        let mut inputs = Vec::new();
        while inputs.is_empty() || self.cursor.eat(",") {
            // The inputs are the first variables, so a new one takes the next slot.
            let slot = self.variable()?;
            if slot < inputs.len() {
                let message = format!("{} is an input twice", self.cursor.previous_text());
                return Err(Diagnostic::error(self.cursor.previous(), message)
                    .hint("give each input a variable of its own"));
            }
            inputs.push(slot);
        }
        if !self.cursor.eat(")") {
            return Err(self.cursor.expected("`,` or `)`"));
        }
        Ok(inputs)
    }

    pub fn result(&mut self) -> Parsed<Slot> {
        self.cursor.expect("RESULT")?;
        self.cursor.expect("(")?;
        let slot = self.variable()?;
        let hint = "there is one result; `PAR`, `FST` and `SND` put two numbers in one";
        self.cursor
            .expect(")")
            .map_err(|fault| if self.cursor.at(",") { fault.hint(hint) } else { fault })?;
        Ok(slot)
    }
}

/// Whether a macro's variable stands for statements, as its declaration or else its use says.
fn takes_statements(index: Variable, mentions: &Mentions, declared: Option<bool>, may: bool) -> Parsed<bool> {
    let is_statement = may && declared.unwrap_or(mentions.as_statement.is_some());
    match (mentions.as_statement, mentions.as_value) {
        (_, Some(span)) if is_statement => {
            Err(Diagnostic::error(span, format!("Y{index} stands for statements, and has no value"))
                .hint("use another variable here"))
        }
        (Some(span), _) if !is_statement => {
            Err(Diagnostic::error(span, format!("Y{index} is a variable, not a statement")).hint(if may {
                format!("declare it with `-- Y{index}:Sent`")
            } else {
                "only a parameter of a SENT macro, after its first word, can stand for statements".into()
            }))
        }
        _ => Ok(is_statement),
    }
}

/// For each variable that comments like `-- Y1, Y2:Var, Y3:Sent` declare, whether it is a `Sent`.
fn declarations(comments: &str) -> FxHashMap<Variable, bool> {
    let mut declared = FxHashMap::default();
    for line in comments.lines() {
        let line = line.trim_start_matches(|c: char| !c.is_alphanumeric());
        let mut cursor = Cursor::new(&tokens::LEXICON, FileId::BUILT_IN, line);
        let mut listed: Vec<Variable> = Vec::new();
        while !cursor.at_end() {
            let token = cursor.advance();
            if let Some(('Y', digits)) = tokens::variable(&token) {
                listed.extend(digits.parse::<Variable>());
            } else if token.is(":") && (cursor.at("VAR") || MacroKind::at(&cursor).is_some()) {
                declared.extend(listed.drain(..).map(|index| (index, cursor.at("SENT"))));
            } else if !token.is(",") {
                listed.clear();
            }
        }
    }
    declared
}
