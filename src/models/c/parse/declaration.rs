//! Types, variables and functions.

use super::{Parsed, Parser, is, is_type_word, outside_subset};
use crate::models::c::syntax::{Declarator, Initialiser, Item, Layer, Specifiers, Statement};
use crate::models::c::types::{Integer, Rank, Type};
use crate::source::Diagnostic;

impl<'s> Parser<'_, 's> {
    /// Whether a function is defined next with no type before its name, as old C and the thesis allow.
    pub(super) fn at_untyped_function(&self) -> bool {
        let has_no_parameters = is(self.ahead(2), ")") && is(self.ahead(3), "{");
        self.at_name() && is(self.ahead(1), "(") && (has_no_parameters || is_type_word(self.ahead(2)))
    }

    /// A declaration outside any function.
    pub(super) fn outer_declaration(&mut self, items: &mut Vec<Item<'s>>) -> Parsed<()> {
        let specifiers = if self.at_type() { self.specifiers()? } else { Specifiers::default() };
        loop {
            let head = self.named_declarator(&specifiers)?;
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
            let declarator = self.named_declarator(&specifiers)?;
            if self.at("(") {
                self.is_nesting_lost = true;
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
        self.declarator(&specifiers)
    }

    fn specifiers(&mut self) -> Parsed<Specifiers> {
        let first = self.peek().span;
        let mut words = Vec::new();
        let mut is_static = false;
        let mut is_const = false;
        while self.at_type() {
            match &*self.advance().text {
                "static" => is_static = true,
                "const" => is_const = true,
                "volatile" | "register" | "inline" => {}
                word => words.push(word),
            }
        }
        words.sort_unstable();
        if words.is_empty() {
            return Err(self.expected("a type"));
        }
        let base = base_type(&words).ok_or_else(|| {
            Diagnostic::error(first.to(self.previous()), "these words do not make a type")
                .hint("the types of numbers are `unsigned int`, `int` and `float`")
        })?;
        Ok(Specifiers { base: Some(base), is_static, is_const })
    }

    fn named_declarator(&mut self, specifiers: &Specifiers) -> Parsed<Declarator<'s>> {
        let declarator = self.declarator(specifiers)?;
        if declarator.name.is_some() { Ok(declarator) } else { Err(self.expected("a name")) }
    }

    fn declarator(&mut self, specifiers: &Specifiers) -> Parsed<Declarator<'s>> {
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
            parser.declared.extend(name.iter().map(|name| name.text.clone()));
            Ok(Declarator { specifiers: specifiers.clone(), layers, name, span })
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

/// The type that these words name. They are in alphabetical order.
fn base_type(words: &[&str]) -> Option<Type> {
    match words {
        ["void"] => return Some(Type::Void),
        ["float"] => return Some(Type::FLOAT),
        ["double"] => return Some(Type::DOUBLE),
        ["double", "long"] => return Some(Type::Float(16)),
        ["_Bool"] => return Some(Type::Integer(Integer::unsigned(Rank::Bool))),
        _ => {}
    }
    let (size, is_unsigned) = match words {
        [size @ .., "unsigned"] => (size, true),
        [size @ .., "signed"] | size => (size, false),
    };
    let rank = match size.strip_prefix(&["int"]).unwrap_or(size) {
        _ if size == ["char"] => Rank::Char,
        [] => Rank::Int,
        ["short"] => Rank::Short,
        ["long"] | ["long", "long"] => Rank::Long,
        _ => return None,
    };
    Some(Type::Integer(if is_unsigned { Integer::unsigned(rank) } else { Integer::signed(rank) }))
}
