//! From the syntax tree to the IR. Control structures become blocks, and functions become calls.

mod condition;
mod expression;
mod statement;

use super::library::{Builtin, Library};
use super::link::Unit;
use super::survey::key;
use super::syntax::{Body, Name, variable_index};
use crate::ir::{Builder, Declarations, Function, Liveness, Program, Reg};
use crate::models::check_size;
use crate::source::{Diagnostic, Span};
use crate::value::{Kind, Symbol};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// An `Xi` past this is always a working variable.
const MAX_INPUTS: usize = 10_000;

type Lowered<T = ()> = Result<T, Diagnostic>;

/// Lowers a user's file. Without an `arity`, its inputs go up to the last `Xi` that it can read.
pub fn unit(
    unit: &Unit,
    functions: &[Arc<Function>],
    arity: Option<usize>,
    library: &mut Library,
    max_size: usize,
) -> Lowered<Program> {
    Lowering::new(Some(unit), functions, library, max_size)
        .program(arity, |this| this.body(&unit.source.body))
}

/// Lowers the definition of a library function, whose steps are free.
pub fn definition(body: &Body, arity: usize, library: &mut Library) -> Program {
    let program = Lowering::new(None, &[], library, usize::MAX).program(Some(arity), |this| this.body(body));
    program.expect("the library is well formed")
}

/// The program `X0 := f(X1, …, Xn);` for a function of the library.
pub fn application(builtin: Builtin, arity: usize, library: &mut Library) -> Lowered<Program> {
    Lowering::new(None, &[], library, usize::MAX).program(Some(arity), |this| {
        let arguments = (1..=arity).map(|index| this.variable(&format!("X{index}")).into()).collect();
        let value = this.builtin(builtin, arguments, Span::NONE)?;
        this.builder.assign(this.builder.declarations.output, value);
        Ok(())
    })
}

struct Lowering<'a> {
    builder: Builder,
    /// The user's file, or `None` in the library.
    unit: Option<&'a Unit>,
    functions: &'a [Arc<Function>],
    library: &'a mut Library,
    variables: FxHashMap<Box<str>, Reg>,
    /// Registers for intermediate values, of which the first `busy` are in use.
    temporaries: Vec<Reg>,
    busy: usize,
    /// The variables of the `for` loops around the current statement, and where each is named.
    counters: FxHashMap<Reg, Span>,
    /// In the library, the symbol that `s` stands for.
    current_symbol: Option<Symbol>,
    /// The size of what can be much larger than its text: the symbols of constants, and unrolled calls.
    size: usize,
    max_size: usize,
}

impl<'a> Lowering<'a> {
    fn new(
        unit: Option<&'a Unit>,
        functions: &'a [Arc<Function>],
        library: &'a mut Library,
        max_size: usize,
    ) -> Self {
        let alphabet = library.symbols.alphabet.clone();
        Lowering {
            builder: Builder::new(Declarations { alphabet, ..Declarations::default() }),
            unit,
            functions,
            library,
            variables: FxHashMap::default(),
            temporaries: Vec::new(),
            busy: 0,
            counters: FxHashMap::default(),
            current_symbol: None,
            size: 0,
            max_size,
        }
    }

    fn program(mut self, arity: Option<usize>, body: impl FnOnce(&mut Self) -> Lowered) -> Lowered<Program> {
        self.builder.declarations.output = self.variable("X0");
        body(&mut self)?;
        self.builder.at(Span::NONE);
        let mut program = self.builder.finish().without_unreachable();
        let arity = arity.unwrap_or_else(|| {
            let liveness = Liveness::of(&program);
            let read = liveness
                .at_entry(program.entry())
                .filter_map(|reg| variable_index(program.declarations.name(reg)));
            read.filter(|&index| index <= MAX_INPUTS).max().unwrap_or(0)
        });
        let declarations = &mut program.declarations;
        for name in (1..=arity).map(|index| format!("X{index}")) {
            let known = self.variables.get(&*name).copied();
            let input = known.unwrap_or_else(|| declarations.declare_variable(name, Kind::Word));
            declarations.inputs.push(input);
        }
        Ok(program)
    }

    fn variable(&mut self, name: &str) -> Reg {
        let key = key(name);
        self.variables.get(&*key).copied().unwrap_or_else(|| {
            let name = if variable_index(name).is_some() { &key } else { name };
            let reg = self.builder.declarations.declare_variable(name, Kind::Word);
            self.variables.insert(key.into(), reg);
            reg
        })
    }

    /// The register of a variable that is about to be assigned.
    fn target(&mut self, name: &Name) -> Lowered<Reg> {
        let reg = self.variable(&name.text);
        match self.counters.get(&reg) {
            None => Ok(reg),
            Some(&counter) => {
                let message =
                    format!("`{}` is the variable of a `for` loop, and cannot be assigned in it", name.text);
                Err(Diagnostic::error(name.span, message)
                    .related(counter, "the loop")
                    .hint("use another variable, or a `while` loop"))
            }
        }
    }

    /// A register that is reserved until the enclosing [`Lowering::scoped`] ends.
    fn temporary(&mut self) -> Reg {
        if self.busy == self.temporaries.len() {
            self.temporaries.push(self.builder.declare(format!("TMP{}", self.busy + 1), Kind::Word));
        }
        self.busy += 1;
        self.temporaries[self.busy - 1]
    }

    fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let busy = self.busy;
        let result = lower(self);
        self.busy = busy;
        result
    }

    /// Starts one source step.
    fn step(&mut self, span: Span) {
        self.builder.at(span);
        self.builder.charge(self.unit.is_some().into());
    }

    fn grow(&mut self, size: usize, span: Span) -> Lowered {
        self.size = self.size.saturating_add(size);
        check_size(self.size, self.max_size, span)
    }

    fn require_order(&self, what: &str, span: Span) -> Lowered {
        self.library.symbols.require_order(what, span)
    }
}
