//! Resolves names and checks types.

mod assignment;
mod call;
mod cell;
mod constant;
mod conversion;
mod declaration;
mod expression;
mod operator;
mod pointer;
mod scope;
mod size;
mod statement;
mod switch;
mod text;

pub use cell::no_positions;

use super::bounds::Bounds;
use super::syntax::{self, Declarator, Instruction, Item};
use super::typed::{Expr, Form, Function, FunctionId, START, Statement, Unit, VariableId};
use super::types::Type;
use crate::source::{Diagnostic, Span};
use crate::value::{Nat, Numeric};
use cell::Cells;
use conversion::Conversion;
use dashu_int::IBig;
use pointer::VoidPointers;
use rustc_hash::{FxHashMap, FxHashSet};
use scope::Scopes;
use size::DoubtfulSize;
use statement::Jumps;
use std::sync::Arc;

type Checked<T> = Result<T, Diagnostic>;

/// More warnings than these would hide the first.
const MAX_WARNINGS: usize = 20;

/// `arity` caps the inputs of a program that has no `main`.
pub fn program(mut items: Vec<Item>, arity: Option<usize>) -> Checked<Unit> {
    let mut checker = Checker::new();
    // Every function can be called from anywhere, with or without a prototype.
    let functions = items.iter_mut().filter_map(|item| match item {
        Item::Function { head, parameters, body } => {
            Some(checker.declare_function(head, parameters, body.is_some()))
        }
        Item::Statement(_) => None,
    });
    let mut functions = functions.collect::<Checked<Vec<_>>>()?.into_iter();
    let main = checker.find_main()?;
    let mut top_level = Vec::new();
    let mut declared = Vec::new();
    let mut has_statements = false;
    for item in items {
        match item {
            Item::Function { parameters, body, .. } => {
                if let (Some(id), Some(body)) = (functions.next(), body) {
                    checker.define_function(id, parameters, body)?;
                }
            }
            Item::Statement(syntax::Statement::Declare(variables)) => {
                for (declarator, initialiser) in variables {
                    let is_initialised = initialiser.is_some();
                    declared.push((
                        checker.declare_variable(declarator, initialiser, &mut top_level)?,
                        is_initialised,
                    ));
                }
            }
            Item::Statement(statement) => {
                let is_init = matches!(statement, syntax::Statement::Instruction(Instruction::Init, _));
                has_statements |= !is_init || main.is_none();
                top_level.push(checker.statement(statement)?);
            }
        }
    }
    std::mem::take(&mut checker.jumps).finish()?;
    match main {
        Some(main) if has_statements => {
            let message = "a program has a `main` or statements at the top level, but not both";
            return Err(Diagnostic::error(checker.unit.functions[main].span, message)
                .hint("move those statements into `main`, or look for a `}` that comes too early"));
        }
        Some(main) => checker.enter_by(main)?,
        None if has_statements => checker.enter_at_top(&declared, arity),
        None => {
            return Err(Diagnostic::error(Span::NONE, "the program has no `main` and no statements")
                .hint("write `unsigned int main(unsigned int n) { … }`"));
        }
    }
    checker.unit.functions[START].body = top_level;
    checker.finish_cells();
    checker.wrap_inputs();
    checker.warn_of_sizes();
    checker.warn_of_void_pointers();
    let Checker { mut unit, statics, .. } = checker;
    unit.functions[START].body.splice(..0, statics);
    unit.warnings.sort_by_key(Diagnostic::span);
    let stored = unit.variables.iter().filter(|variable| variable.is_in_memory);
    unit.widest_stored = stored.map(|variable| variable.ty.numeric()).fold(unit.widest_stored, Ord::max);
    Ok(unit)
}

/// The value of an expression that has no names in it.
pub fn closed_constant(expr: syntax::Expr) -> Checked<IBig> {
    let hint = "use literals, macros and operators, with no division by zero";
    Checker { is_in_directive: true, ..Checker::new() }.constant(expr, "the condition of an `#if`", hint)
}

struct Signature {
    parameters: Vec<Type>,
    is_defined: bool,
    /// Whether a `return` so far gives a value that is [`Expr::is_wrapped`].
    returns_wrapped: bool,
}

struct Checker {
    unit: Unit,
    signatures: Vec<Signature>,
    /// The functions of each name, which differ in their number of parameters.
    overloads: FxHashMap<Arc<str>, Vec<FunctionId>>,
    scopes: Scopes,
    current: FunctionId,
    jumps: Jumps,
    /// The initialisers of strings and of `static` locals, which run before all else.
    statics: Vec<Statement>,
    /// Each function's variables, in the order of their declarations.
    declared: FxHashMap<FunctionId, Vec<VariableId>>,
    /// The functions of the library that are called, by their texts.
    library_functions: FxHashMap<&'static str, FunctionId>,
    /// The variables that have so far been given a value that is [`Expr::is_wrapped`].
    wrapped_variables: FxHashSet<VariableId>,
    /// Whether a type of numbers other than `unsigned int` has been named so far.
    names_other_types: bool,
    /// In an `#if`, every literal is a `long` and unsigned subtraction wraps.
    is_in_directive: bool,
    doubtful_sizes: Vec<DoubtfulSize>,
    void_pointers: VoidPointers,
    cells: Cells,
}

impl Checker {
    fn new() -> Checker {
        let unit = Unit {
            variables: Vec::new(),
            functions: Vec::new(),
            labels: Vec::new(),
            main: None,
            inputs: Vec::new(),
            result: Numeric::Natural,
            widest_stored: Numeric::Natural,
            allocates: false,
            margin: Nat::ZERO,
            warnings: Vec::new(),
        };
        let mut checker = Checker {
            unit,
            signatures: Vec::new(),
            overloads: FxHashMap::default(),
            scopes: Scopes::default(),
            current: START,
            jumps: Jumps::default(),
            statics: Vec::new(),
            declared: FxHashMap::default(),
            library_functions: FxHashMap::default(),
            wrapped_variables: FxHashSet::default(),
            names_other_types: false,
            is_in_directive: false,
            doubtful_sizes: Vec::new(),
            void_pointers: VoidPointers::default(),
            cells: Cells::default(),
        };
        checker.add_function("start".into(), Type::Void, Vec::new(), Span::NONE);
        checker
    }

    fn warn(&mut self, warning: Diagnostic) {
        let warnings = &mut self.unit.warnings;
        if warnings.len() < MAX_WARNINGS && warnings.iter().all(|said| said.span() != warning.span()) {
            warnings.push(warning);
        }
    }

    fn add_function(
        &mut self,
        name: Arc<str>,
        returns: Type,
        parameters: Vec<Type>,
        span: Span,
    ) -> FunctionId {
        self.signatures.push(Signature { parameters, is_defined: false, returns_wrapped: false });
        let (parameters, body, callees) = Default::default();
        self.unit.functions.push(Function {
            name,
            returns,
            parameters,
            body,
            callees,
            has_goto: false,
            span,
        });
        self.unit.functions.len() - 1
    }

    fn declare_function(
        &mut self,
        head: &mut Declarator,
        parameters: &mut [Declarator],
        is_definition: bool,
    ) -> Checked<FunctionId> {
        let name = declaration::name_of(head)?;
        let span = head.span;
        let returns = match self.overload(&name, parameters.len()).filter(|_| head.specifiers.base.is_none())
        {
            Some(prototype) => self.unit.functions[prototype].returns.clone(),
            None => self.complete_type(head)?,
        };
        if returns.is_array() {
            return Err(Diagnostic::error(span, "a function cannot return an array").hint("return a pointer"));
        }
        let types = parameters.iter_mut().map(|parameter| self.parameter_type(parameter));
        let types = types.collect::<Checked<Vec<_>>>()?;
        let id = self.overload(&name, types.len()).unwrap_or_else(|| {
            let id = self.add_function(name.clone(), returns.clone(), types.clone(), span);
            self.overloads.entry(name.clone()).or_default().push(id);
            id
        });
        let function = &mut self.unit.functions[id];
        let signature = &mut self.signatures[id];
        let clash = if is_definition && signature.is_defined {
            "is defined twice"
        } else if function.returns != returns || signature.parameters != types {
            "is declared again with other types"
        } else {
            if is_definition {
                signature.is_defined = true;
                signature.parameters = types;
                function.returns = returns;
                function.span = span;
            }
            return Ok(id);
        };
        Err(Diagnostic::error(span, format!("`{name}` {clash}"))
            .related(function.span, "the other is here")
            .hint("functions of one name must differ in their number of parameters"))
    }

    fn overload(&self, name: &str, arity: usize) -> Option<FunctionId> {
        self.overloads.get(name)?.iter().copied().find(|&id| self.signatures[id].parameters.len() == arity)
    }

    fn define_function(
        &mut self,
        id: FunctionId,
        parameters: Vec<Declarator>,
        body: Vec<syntax::Statement>,
    ) -> Checked<()> {
        let outer_jumps = std::mem::take(&mut self.jumps);
        let outer_function = std::mem::replace(&mut self.current, id);
        let outer_names_returned = std::mem::take(&mut self.cells.names_returned);
        self.scopes.open();
        for (parameter, ty) in parameters.iter().zip(self.signatures[id].parameters.clone()) {
            let variable = self.add_variable(parameter, ty, Some(id))?;
            self.unit.functions[id].parameters.push(variable);
        }
        let mut body = self.statements(body)?;
        let Function { returns, span, .. } = &self.unit.functions[id];
        body.extend(self.returned_cell(&returns.clone(), *span));
        self.unit.functions[id].body = body;
        self.cells.names_returned = outer_names_returned;
        self.scopes.close();
        self.current = outer_function;
        std::mem::replace(&mut self.jumps, outer_jumps).finish()
    }

    fn find_main(&self) -> Checked<Option<FunctionId>> {
        let mains = self.overloads.get("main").into_iter().flatten().copied();
        match mains.filter(|&id| self.signatures[id].is_defined).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [main] => Ok(Some(main)),
            [first, second, ..] => {
                Err(Diagnostic::error(self.unit.functions[second].span, "`main` is defined twice")
                    .related(self.unit.functions[first].span, "the other is here"))
            }
        }
    }

    fn enter_by(&mut self, main: FunctionId) -> Checked<()> {
        let Function { returns, parameters, span, .. } = &self.unit.functions[main];
        let mut variables = parameters.iter().map(|&parameter| &self.unit.variables[parameter]);
        if let Some(input) = variables.find(|input| !input.ty.is_number()) {
            return Err(Diagnostic::error(
                input.span,
                format!("an input must be a number, not {}", input.ty),
            )
            .hint("the parameters of `main` are the program's inputs"));
        }
        match returns {
            Type::Void => {}
            number if number.is_number() => self.unit.result = number.numeric(),
            other => {
                return Err(Diagnostic::error(*span, format!("the result must be a number, not {other}")));
            }
        }
        (self.unit.main, self.unit.inputs) = (Some(main), parameters.clone());
        Ok(())
    }

    /// An input of a narrow type is converted as an argument is.
    fn wrap_inputs(&mut self) {
        self.current = self.unit.main.unwrap_or(START);
        for variable in self.unit.inputs.clone() {
            let ty = self.unit.variables[variable].ty.clone();
            if ty.integer().is_some_and(|ty| ty.is_narrow()) {
                let given =
                    Expr::new(Form::Variable(variable), ty.clone(), self.unit.variables[variable].span);
                let given = Expr { bounds: Bounds::ANY, ..given }.cast(Type::LONG);
                let values = vec![(Nat::ZERO, self.convert(given, &ty, Conversion::Implicit))];
                let wrap = Statement::Initialise { variable, values, is_step: false };
                self.unit.functions[self.current].body.insert(0, wrap);
            }
        }
    }

    /// Chooses the inputs of a program with no `main`: its leading numeric variables, but for the initialised
    /// ones at the end of that row, whose initialisers would overwrite them.
    fn enter_at_top(&mut self, declared: &[(VariableId, bool)], arity: Option<usize>) {
        let numbers = declared.iter().take_while(|entry| self.unit.variables[entry.0].ty.is_number());
        let mut inputs: Vec<_> = numbers.take(arity.unwrap_or(usize::MAX)).collect();
        while inputs.pop_if(|(_, is_initialised)| *is_initialised).is_some() {}
        self.unit.inputs = inputs.into_iter().map(|entry| entry.0).collect();
    }
}
