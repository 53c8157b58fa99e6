//! The COMPUTABLES package, which declares the types and functions that a program uses.

use super::Parser;
use crate::models::swhile::syntax::{Declaration, Header, Name, Signature};
use crate::source::{Diagnostic, TokenKind};

impl Parser<'_> {
    pub(super) fn header(&mut self) -> Result<Header, Diagnostic> {
        let start = self.cursor.expect("package")?;
        const STARTS: [&str; 2] = ["function", "type"];
        self.recovering(&STARTS, |this| {
            this.cursor.expect("COMPUTABLES").and_then(|_| this.cursor.expect("is"))
        })?;
        let mut declarations = Vec::new();
        while !self.cursor.at("end") {
            if self.at_statement() || self.at_body_end() {
                self.record(self.cursor.expected("`function`, `type` or `end COMPUTABLES`"))?;
                return Ok(Header { start, declarations, end: start });
            }
            declarations.extend(self.recovering(&STARTS, Self::declaration)?);
            self.terminator(&STARTS)?;
        }
        let end = self.cursor.advance().span;
        self.cursor.eat("COMPUTABLES");
        if self.recovering(&[], |this| this.cursor.expect(";"))?.is_none() {
            self.cursor.eat(";");
        }
        Ok(Header { start, declarations, end })
    }

    fn declaration(&mut self) -> Result<Declaration, Diagnostic> {
        if self.cursor.eat("type") {
            let name = self.name("the name of a type")?;
            self.cursor.expect("is")?;
            return Ok(Declaration::Type { name, base: self.name("`STRING`")? });
        }
        if !self.cursor.eat("function") {
            return Err(self.cursor.expected("`function`, `type` or `end COMPUTABLES`"));
        }
        let quoted = matches!(self.cursor.peek().kind, TokenKind::Quoted(_));
        let name = self.function_name()?;
        let mut parameters = Vec::new();
        if self.cursor.eat("(") && !self.cursor.eat(")") {
            while parameters.is_empty() || self.cursor.eat(",") {
                parameters.push(self.name("the name of a type")?);
            }
            self.cursor.expect(")")?;
        }
        if !self.cursor.eat("returns") {
            self.cursor.expect("return")?;
        }
        let result = self.name("the name of a type")?;
        Ok(Declaration::Function(Signature { name, quoted, parameters, result }))
    }

    fn function_name(&mut self) -> Result<Name, Diagnostic> {
        // A scanned listing drops the `⊥`.
        if self.cursor.at("(") || self.cursor.eat("⊥") || self.cursor.eat("⟂") {
            return Ok(Name { text: "⊥".into(), span: self.cursor.previous() });
        }
        if let TokenKind::Quoted(_) = self.cursor.peek().kind {
            let token = self.cursor.advance();
            return Ok(Name { text: token.text.trim().into(), span: token.span });
        }
        let name = self.name("the name of a function")?;
        if name.text.eq_ignore_ascii_case("const_") && ["<", "(", "{"].iter().any(|open| self.cursor.at(open))
        {
            let value = self.compound_constant()?;
            return Ok(Name {
                text: format!("const_{value}").into(),
                span: name.span.to(self.cursor.previous()),
            });
        }
        Ok(name)
    }

    /// The text of the stack, vector or program in a name such as `const_< ab, ε ]`, up to the
    /// bracket that closes it.
    fn compound_constant(&mut self) -> Result<String, Diagnostic> {
        let open = self.cursor.peek().span;
        let mut text = String::new();
        let mut depth = 0usize;
        loop {
            if self.cursor.at_end() {
                return Err(self.cursor.expected("a closing bracket").related(open, "to close this"));
            }
            let is_spaced = !self.cursor.gap().is_empty() && !text.ends_with('<') && !self.cursor.at("]");
            let token = self.cursor.advance();
            text.extend([if is_spaced && depth > 0 { " " } else { "" }, self.cursor.previous_text()]);
            depth += usize::from(["<", "(", "{"].iter().any(|mark| token.is(mark)));
            depth -= usize::from(["]", ")", "}"].iter().any(|mark| token.is(mark)));
            if depth == 0 {
                return Ok(text);
            }
        }
    }
}
