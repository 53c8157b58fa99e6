//! Calls, to the program's own functions and to the library's.

use super::{Checked, Checker};
use crate::models::c::library::{self, Builtin, Definition};
use crate::models::c::syntax::{self, Item, Name, Operator, Prefix, Relation};
use crate::models::c::typed::{Expr, Form, FunctionId};
use crate::models::c::types::Type;
use crate::plural::counted;
use crate::source::{Diagnostic, Span, nearest};

impl Checker {
    pub(super) fn call(&mut self, name: Name, arguments: Vec<syntax::Expr>, span: Span) -> Checked<Expr> {
        let arity = arguments.len();
        let id = match self.overload(&name.text, arity).filter(|&id| self.signatures[id].is_defined) {
            Some(id) => id,
            None => match library::find(&name.text, arity) {
                Some(Definition::Builtin(builtin)) => return self.builtin_call(builtin, arguments, span),
                Some(Definition::Text(text)) => self.library_function(text, name.span)?,
                None => return Err(self.uncallable(&name, arity)),
            },
        };
        let types = self.signatures[id].parameters.clone();
        let arguments = arguments.into_iter().zip(&types).map(|(argument, ty)| self.value_for(argument, ty));
        let form = Form::Call(id, arguments.collect::<Checked<_>>()?);
        self.unit.functions[self.current].callees.push(id);
        let call = Expr::new(form, self.unit.functions[id].returns.clone(), span);
        Ok(Expr { is_wrapped: self.signatures[id].returns_wrapped, ..call })
    }

    /// Adds a function of the library to the program, unless it is there. Its place is that of its first call.
    fn library_function(&mut self, text: &'static str, span: Span) -> Checked<FunctionId> {
        if let Some(&id) = self.library_functions.get(text) {
            return Ok(id);
        }
        let Item::Function { mut head, mut parameters, body: Some(body) } = library::parse(text, span)?
        else {
            unreachable!("the library holds definitions of functions")
        };
        let name = super::declaration::name_of(&head)?;
        let returns = self.complete_type(&mut head)?;
        let types =
            parameters.iter_mut().map(|parameter| self.parameter_type(parameter)).collect::<Checked<_>>()?;
        let id = self.add_function(name, returns, types, span);
        self.library_functions.insert(text, id);
        self.define_function(id, parameters, body)?;
        Ok(id)
    }

    fn builtin_call(&mut self, builtin: Builtin, arguments: Vec<syntax::Expr>, span: Span) -> Checked<Expr> {
        let sizes_before = self.doubtful_sizes.len();
        let argument = |argument| match builtin {
            Builtin::Allocate => self.operand_where(argument, Type::is_integer, "an integer"),
            _ => self.value(argument),
        };
        let mut arguments = arguments.into_iter().map(argument).collect::<Checked<Vec<_>>>()?;
        let first = arguments.remove(0);
        match (builtin, arguments.pop()) {
            (Builtin::Power, Some(exponent)) => self.operate(first, Operator::Power, exponent),
            (Builtin::RealPower, Some(exponent)) => self.real_power(first, exponent, span),
            (Builtin::Allocate, size) => {
                self.doubtful_sizes.truncate(sizes_before);
                self.unit.allocates = true;
                let count = match size {
                    Some(size) => first.then(Operator::Multiply, size, Type::UNSIGNED),
                    None => first,
                };
                Ok(Expr::new(Form::Allocate(Box::new(count)), Type::Void.pointer(), span))
            }
            _ => Ok(first.cast(Type::Void)),
        }
    }

    /// The `pow` of `<math.h>`, for the exponents that keep a fraction a fraction.
    fn real_power(&mut self, base: Expr, mut exponent: Expr, span: Span) -> Checked<Expr> {
        if matches!(&exponent.form, Form::Literal(literal) if literal.denominator.is_one()) {
            exponent = exponent.cast(Type::UNSIGNED);
        }
        let base = if base.ty.is_number() { base.cast(Type::DOUBLE) } else { base };
        if exponent.bounds.is_natural() || !exponent.ty.is_integer() {
            return self.operate(base, Operator::Power, exponent);
        }
        let mut steps = Vec::new();
        let base = self.hold(base, &mut steps);
        let exponent = self.hold(exponent, &mut steps);
        let is_negative =
            exponent.clone().then(Operator::Compare(Relation::Less), Expr::integer(0, span), Type::INT);
        let inverse =
            self.operate(base.clone(), Operator::Power, Self::negate(Prefix::Minus, exponent.clone(), span))?;
        let sides = [
            self.operate(Expr::integer(1, span), Operator::Divide, inverse)?,
            self.operate(base, Operator::Power, exponent)?,
        ];
        Ok(Expr::sequence(steps, self.choose(is_negative, sides, span)?))
    }

    fn uncallable(&self, Name { text: name, span }: &Name, arity: usize) -> Diagnostic {
        if let Some(id) = self.overload(name, arity) {
            return Diagnostic::error(*span, format!("`{name}` is declared but never defined"))
                .related(self.unit.functions[id].span, "it is declared here");
        }
        let own =
            self.overloads.get(&**name).into_iter().flatten().map(|&id| self.signatures[id].parameters.len());
        let library = library::FUNCTIONS.iter().filter(|entry| entry.0 == name).map(|entry| entry.1);
        let arities: Vec<String> = own.chain(library).map(|arity| arity.to_string()).collect();
        if !arities.is_empty() {
            let message =
                format!("`{name}` takes {}, but got {arity}", counted(arities.join(" or "), "arguments"));
            return Diagnostic::error(*span, message);
        }
        if let Some(hint) = library::absent(name) {
            return Diagnostic::error(*span, format!("`{name}` is outside mcc's subset of C")).hint(hint);
        }
        let known =
            self.overloads.keys().map(|name| &**name).chain(library::FUNCTIONS.iter().map(|entry| entry.0));
        let hint = match nearest(name, known) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "`mcc models c` lists the functions of the library".into(),
        };
        Diagnostic::error(*span, format!("there is no function `{name}`")).hint(hint)
    }
}
