//! Calls, to the program's own functions and to the library's.

use super::operator::link;
use super::{Checked, Checker};
use crate::models::c::syntax::{self, Name, Operator};
use crate::models::c::typed::{Expr, Form};
use crate::models::c::types::Type;
use crate::source::{Diagnostic, Span, nearest};

const LIBRARY: [(&str, usize); 4] = [("malloc", 1), ("calloc", 2), ("free", 1), ("pow", 2)];

impl Checker {
    pub(super) fn call(&mut self, name: Name, arguments: Vec<syntax::Expr>, span: Span) -> Checked<Expr> {
        let arity = arguments.len();
        let Some(id) = self.overload(&name.text, arity).filter(|&id| self.signatures[id].is_defined) else {
            return match LIBRARY.contains(&(&*name.text, arity)) {
                true => self.library_call(&name.text, arguments, span),
                false => Err(self.uncallable(&name, arity)),
            };
        };
        let types = self.signatures[id].parameters.clone();
        let arguments = arguments.into_iter().zip(&types).map(|(argument, ty)| self.value_for(argument, ty));
        let form = Form::Call(id, arguments.collect::<Checked<_>>()?);
        self.unit.functions[self.current].callees.push(id);
        Ok(Expr::new(form, self.unit.functions[id].returns.clone(), span))
    }

    fn library_call(&mut self, name: &str, arguments: Vec<syntax::Expr>, span: Span) -> Checked<Expr> {
        let argument = |argument| match name {
            "free" | "pow" => self.value(argument),
            _ => self.value_where(argument, Type::is_integer, "an integer"),
        };
        let mut arguments = arguments.into_iter().map(argument).collect::<Checked<Vec<_>>>()?;
        let mut value = arguments.remove(0);
        if let Some(second) = arguments.pop() {
            let operator = if name == "pow" { Operator::Power } else { Operator::Multiply };
            let (link, ty) = link(&value.ty, operator, second, span)?;
            value = Expr::new(Form::Chain(Box::new(value), vec![link]), ty, span);
        }
        Ok(match name {
            "pow" => value,
            "free" => value.cast(Type::Void),
            _ => {
                self.unit.allocates = true;
                Expr::new(Form::Allocate(Box::new(value)), Type::Void.pointer(), span)
            }
        })
    }

    fn uncallable(&self, Name { text: name, span }: &Name, arity: usize) -> Diagnostic {
        if let Some(id) = self.overload(name, arity) {
            return Diagnostic::error(*span, format!("`{name}` is declared but never defined"))
                .related(self.unit.functions[id].span, "it is declared here");
        }
        let own =
            self.overloads.get(&**name).into_iter().flatten().map(|&id| self.signatures[id].parameters.len());
        let library = LIBRARY.iter().filter(|entry| entry.0 == name).map(|entry| entry.1);
        let arities: Vec<String> = own.chain(library).map(|arity| arity.to_string()).collect();
        if !arities.is_empty() {
            let plural = if arities == ["1"] { "" } else { "s" };
            let message =
                format!("`{name}` takes {} argument{plural}, but got {arity}", arities.join(" or "));
            return Diagnostic::error(*span, message);
        }
        if matches!(&**name, "printf" | "scanf" | "puts" | "putchar" | "getchar") {
            return Diagnostic::error(*span, format!("`{name}` is outside mcc's subset of C"))
                .hint("the inputs are the parameters of `main`, and it returns the result");
        }
        let known = self.overloads.keys().map(|name| &**name).chain(LIBRARY.map(|entry| entry.0));
        let hint = match nearest(name, known) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "the library has only `malloc`, `calloc`, `free` and `pow`".into(),
        };
        Diagnostic::error(*span, format!("there is no function `{name}`")).hint(hint)
    }
}
