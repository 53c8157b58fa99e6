//! Types, variables and functions.

use super::{Parsed, Parser, is, outside_subset};
use crate::models::c::syntax::{Declarator, Initialiser, Item, Layer, Specifiers, Statement};
use crate::source::Diagnostic;
use crate::value::Numeric;

impl<'s> Parser<'_, 's> {
    /// A declaration outside any function.
    pub(super) fn outer_declaration(&mut self, items: &mut Vec<Item<'s>>) -> Parsed<()> {
        let specifiers = self.specifiers()?;
        loop {
            let head = self.named_declarator(specifiers)?;
            if self.eat("(") {
                let parameters = self.parameters()?;
                if self.at("{") {
                    items.push(Item::Function { head, parameters, body: Some(self.block()?) });
                    return Ok(());
                }
                items.push(Item::Function { head, parameters, body: None });
            } else {
                let initialiser = self.eat("=").then(|| self.initialiser()).transpose()?;
                items.push(Item::Statement(Statement::Declare(vec![(head, initialiser)])));
            }
            if !self.eat(",") {
                return self.expect(";");
            }
        }
    }

    pub(super) fn inner_declaration(&mut self) -> Parsed<Statement<'s>> {
        let specifiers = self.specifiers()?;
        let mut variables = Vec::new();
        loop {
            let declarator = self.named_declarator(specifiers)?;
            if self.at("(") {
                return Err(outside_subset(declarator.span, "a function declared inside a block")
                    .hint("move it to the top level, or look for a missing `}` above"));
            }
            variables.push((declarator, self.eat("=").then(|| self.initialiser()).transpose()?));
            if !self.eat(",") {
                return self.expect(";").map(|()| Statement::Declare(variables));
            }
        }
    }

    fn parameters(&mut self) -> Parsed<Vec<Declarator<'s>>> {
        if self.at("void") && is(self.ahead(1), ")") {
            self.advance();
        }
        self.list(")", |parser| {
            if parser.at("...") {
                return Err(outside_subset(parser.peek().span, "a variable number of arguments")
                    .hint("functions of one name may differ in their number of parameters"));
            }
            let parameter = parser.type_name()?;
            if parser.at("(") {
                Err(outside_subset(parameter.span, "a pointer to a function"))
            } else {
                Ok(parameter)
            }
        })
    }

    pub(super) fn type_name(&mut self) -> Parsed<Declarator<'s>> {
        let specifiers = self.specifiers()?;
        self.declarator(specifiers)
    }

    fn specifiers(&mut self) -> Parsed<Specifiers> {
        let first = self.peek().span;
        let (mut words, mut is_static, mut is_const) = (Vec::new(), false, false);
        while self.at_type() {
            match &*self.advance().text {
                "static" => is_static = true,
                "const" => is_const = true,
                "volatile" | "register" | "inline" => {}
                word => words.push(word),
            }
        }
        words.sort_unstable();
        let is_size = |words: &[&str]| {
            let sizes = words.strip_prefix(&["int"]).unwrap_or(words);
            words == ["char"] || matches!(sizes, [] | ["short"] | ["long"] | ["long", "long"])
        };
        let base = match &words[..] {
            [] => return Err(self.expected("a type")),
            ["void"] => None,
            ["float"] | ["double"] | ["double", "long"] => Some(Numeric::Rational),
            // C does all arithmetic on these as `int`.
            ["char" | "short", "unsigned"] | ["int", "short", "unsigned"] => Some(Numeric::Integer),
            [size @ .., "unsigned"] if is_size(size) => Some(Numeric::Natural),
            [size @ .., "signed"] | size if is_size(size) => Some(Numeric::Integer),
            _ => {
                return Err(Diagnostic::error(first.to(self.previous()), "these words do not make a type")
                    .hint("the types of numbers are `unsigned int`, `int` and `float`"));
            }
        };
        Ok(Specifiers { base, is_static, is_const })
    }

    fn named_declarator(&mut self, specifiers: Specifiers) -> Parsed<Declarator<'s>> {
        let declarator = self.declarator(specifiers)?;
        if declarator.name.is_some() { Ok(declarator) } else { Err(self.expected("a name")) }
    }

    fn declarator(&mut self, specifiers: Specifiers) -> Parsed<Declarator<'s>> {
        self.nested(|parser| {
            let first = parser.peek().span;
            let mut layers = Vec::new();
            while parser.eat("*") {
                parser.descend()?;
                while parser.eat("const") || parser.eat("volatile") {}
                layers.push(Layer::Pointer);
            }
            let (name, outer_layers) = if parser.at("(") && is(parser.ahead(1), "*") {
                parser.advance();
                let inner = parser.declarator(specifiers)?;
                parser.expect(")")?;
                if parser.at("(") {
                    return Err(outside_subset(inner.span, "a pointer to a function")
                        .hint("pass a number, and choose the function with `switch`"));
                }
                (inner.name, inner.layers)
            } else {
                (parser.at_name().then(|| parser.name()).transpose()?, Vec::new())
            };
            let pointers = layers.len();
            while parser.eat("[") {
                parser.descend()?;
                layers.push(Layer::Array((!parser.at("]")).then(|| parser.conditional()).transpose()?));
                parser.expect("]")?;
            }
            layers[pointers..].reverse();
            layers.extend(outer_layers);
            let span = name.as_ref().map_or(first, |name| name.span);
            Ok(Declarator { specifiers, layers, name, span })
        })
    }

    fn initialiser(&mut self) -> Parsed<Initialiser<'s>> {
        let first = self.peek().span;
        if self.at("[") {
            return Err(outside_subset(first, "a designated initialiser").hint("list the elements in order"));
        }
        if !self.eat("{") {
            return self.assignment().map(Initialiser::Value);
        }
        let items = self.nested(|parser| parser.list("}", Self::initialiser))?;
        Ok(Initialiser::List(items, first.to(self.previous())))
    }
}
