//! Declared types, variables and their initialisers.

use super::constant::is_static;
use super::{Checked, Checker};
use crate::models::c::syntax::{self, Declarator, Initialiser, Layer};
use crate::models::c::typed::{Expr, FunctionId, START, Statement, Variable, VariableId};
use crate::models::c::types::{Integer, Type};
use crate::source::{Diagnostic, Span};
use crate::value::Nat;
use std::iter::Peekable;
use std::sync::Arc;

type Items<'s> = Peekable<std::vec::IntoIter<Initialiser<'s>>>;

/// Initial values by their offsets.
type Values = Vec<(Nat, Expr)>;

pub fn name_of(declarator: &Declarator) -> Checked<Arc<str>> {
    let name = declarator.name.as_ref().map(|name| Arc::from(&*name.text));
    name.ok_or_else(|| Diagnostic::error(declarator.span, "this parameter needs a name"))
}

impl Checker {
    /// Uses up the declarator's layers.
    pub(super) fn complete_type(&mut self, declarator: &mut Declarator) -> Checked<Type> {
        let mut ty = declarator.specifiers.base.clone().unwrap_or(Type::INT);
        self.names_other_types |= ty.is_number() && ty.integer() != Some(Integer::UNSIGNED);
        for layer in std::mem::take(&mut declarator.layers) {
            ty = match layer {
                Layer::Pointer => ty.pointer(),
                Layer::Array(None) => return Err(no_length(declarator.span)),
                Layer::Array(Some(length)) => {
                    let span = length.span;
                    let hint = "name it with `#define`; for an array of variable length, use `malloc`";
                    let length = Nat::try_from(self.constant(length, "the length of an array", hint)?).ok();
                    let length = length.filter(|length| !length.is_zero());
                    let empty = || Diagnostic::error(span, "an array has at least one element");
                    Type::Array(Arc::new(ty), length.ok_or_else(empty)?)
                }
            };
        }
        Ok(ty)
    }

    /// An array that is passed is a pointer to its first element.
    pub(super) fn parameter_type(&mut self, parameter: &mut Declarator) -> Checked<Type> {
        if let Some(outermost) = parameter.layers.last_mut() {
            *outermost = Layer::Pointer;
        }
        match self.complete_type(parameter)? {
            Type::Void => Err(Diagnostic::error(parameter.span, "a parameter cannot be `void`")),
            ty => Ok(ty),
        }
    }

    pub(super) fn add_variable(
        &mut self,
        declarator: &Declarator,
        ty: Type,
        owner: Option<FunctionId>,
    ) -> Checked<VariableId> {
        let name = name_of(declarator)?;
        let span = declarator.span;
        let id = self.unit.variables.len();
        if *ty.scalar() == Type::Void {
            return Err(Diagnostic::error(span, "a variable cannot be `void`"));
        }
        self.scopes.declare(name.clone(), id).map_err(|other| {
            Diagnostic::error(span, format!("`{name}` is declared twice"))
                .related(self.unit.variables[other].span, "the other is here")
        })?;
        let is_const = declarator.specifiers.is_const && ty.scalar().is_number();
        self.unit.variables.push(Variable { is_const, ..Variable::new(name, ty, owner, span) });
        self.declared.entry(self.current).or_default().push(id);
        Ok(id)
    }

    /// Adds to `code` what is to run where the declaration stands.
    pub(super) fn declare_variable(
        &mut self,
        mut declarator: Declarator,
        initialiser: Option<Initialiser>,
        code: &mut Vec<Statement>,
    ) -> Checked<VariableId> {
        let is_open = declarator.layers.pop_if(|layer| matches!(layer, Layer::Array(None))).is_some();
        let declared = self.complete_type(&mut declarator)?;
        let ty = if is_open { Type::Array(Arc::new(declared.clone()), Nat::ONE) } else { declared.clone() };
        let is_static_local = declarator.specifiers.is_static && !self.scopes.is_outermost();
        let owner = (!is_static_local && !self.scopes.is_outermost()).then_some(self.current);
        let variable = self.add_variable(&declarator, ty.clone(), owner)?;
        let mut values = Vec::new();
        let Some(initialiser) = initialiser else {
            if is_open {
                return Err(no_length(declarator.span));
            }
            if owner.is_some() && !ty.is_array() {
                code.push(Statement::Initialise { variable, values, is_step: false });
            }
            return Ok(variable);
        };
        // The initialiser of a `static` local runs at the start, so its hidden variables belong there.
        let function = self.current;
        self.current = if is_static_local { START } else { function };
        if is_open {
            let mut items = elements(initialiser, &declared, None)?;
            let length = self.fill_array(&declared, None, Nat::ZERO, &mut items, &mut values)?;
            if length.is_zero() {
                return Err(no_length(declarator.span));
            }
            self.unit.variables[variable].ty = Type::Array(Arc::new(declared), length);
        } else {
            self.fill(&ty, Nat::ZERO, initialiser, &mut values)?;
        }
        self.current = function;
        self.wrapped_variables.extend(values.iter().any(|entry| entry.1.is_wrapped).then_some(variable));
        if !is_static_local {
            code.push(Statement::Initialise { variable, values, is_step: true });
        } else if let Some((_, value)) = values.iter().find(|entry| !is_static(&entry.1, &self.unit)) {
            return Err(Diagnostic::error(
                value.span,
                "the first value of a `static` variable must be a constant",
            ));
        } else {
            self.statics.push(Statement::Initialise { variable, values, is_step: false });
        }
        Ok(variable)
    }

    /// Initialises one whole object at `offset`.
    fn fill(&mut self, ty: &Type, offset: Nat, initialiser: Initialiser, values: &mut Values) -> Checked<()> {
        let (element, length, mut items) = match (ty, initialiser) {
            (Type::Array(element, length), initialiser) => {
                (&**element, length.clone(), elements(initialiser, element, Some(length))?)
            }
            (_, Initialiser::List(items, _)) => (ty, Nat::ONE, items.into_iter().peekable()),
            (_, Initialiser::Value(value)) => {
                values.push((offset, self.value_for(value, ty)?));
                return Ok(());
            }
        };
        self.fill_array(element, Some(&length), offset, &mut items, values)?;
        match items.next() {
            None => Ok(()),
            Some(Initialiser::Value(syntax::Expr { span, .. }) | Initialiser::List(_, span)) => {
                Err(Diagnostic::error(span, format!("there is no room for this value in {ty}")))
            }
        }
    }

    /// Initialises as many elements as there are items and room for, and counts them. A row without
    /// braces of its own takes its items from the same list.
    fn fill_array(
        &mut self,
        element: &Type,
        length: Option<&Nat>,
        mut offset: Nat,
        items: &mut Items,
        values: &mut Values,
    ) -> Checked<Nat> {
        let mut count = Nat::ZERO;
        let size = element.size();
        while length != Some(&count) && items.peek().is_some() {
            let is_whole = |item: &Initialiser| match (element, item) {
                (Type::Array(inner, _), Initialiser::Value(value)) => {
                    matches!(value.form, syntax::Form::String(_)) && inner.is_number()
                }
                _ => true,
            };
            if let Some(item) = items.next_if(is_whole) {
                self.fill(element, offset.clone(), item, values)?;
            } else if let Type::Array(inner, length) = element {
                self.fill_array(inner, Some(length), offset.clone(), items, values)?;
            }
            (count, offset) = (count + 1u8, offset + &size);
        }
        Ok(count)
    }
}

/// The items that initialise an array. A string ends in 0 if there is room for that.
fn elements<'s>(initialiser: Initialiser<'s>, element: &Type, length: Option<&Nat>) -> Checked<Items<'s>> {
    let items = match initialiser {
        Initialiser::List(items, _) => items,
        Initialiser::Value(syntax::Expr { form: syntax::Form::String(characters), span })
            if element.is_number() =>
        {
            let codes =
                super::text::elements(&characters, element).into_iter().chain(length.is_none().then_some(0));
            codes.map(|code| Initialiser::Value(syntax::Expr::integer(code, span))).collect()
        }
        Initialiser::Value(value) => {
            return Err(
                Diagnostic::error(value.span, "an array is initialised by a list").hint("write `{1, 2, 3}`")
            );
        }
    };
    Ok(items.into_iter().peekable())
}

fn no_length(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this array needs a length")
        .hint("only the first length may be left to an initialiser")
}
