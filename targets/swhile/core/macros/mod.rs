//! Expands a program's macros one by one on its syntax tree, as §3.1 to §3.4 of the book do.
//!
//! Core statements stay as they are. A call `U := f(V)` copies its argument to a variable of its own,
//! runs the core program of `f` on fresh variables, and copies the result back:
//!
//! ```text
//! Z1 := cons_a(V);  Z1 := cdr(Z1);      -- the core has no copy
//! …                                     -- the program of f, with Zi for each Xi
//! U := cons_a(Z0);  U := cdr(U);
//! ```
//!
//! Conditions and control structures come down to such calls. At the end, every variable that is not
//! one of the program's own `Xi` takes a number above theirs.

mod expression;
mod routine;
mod statement;

use super::{Body, Core, Variable};
use crate::models::check_size;
use crate::models::swhile::library::{Builtin, Library};
use crate::models::swhile::link::Unit;
use crate::models::swhile::survey::key;
use crate::models::swhile::syntax::variable_index;
use crate::passes::Style;
use crate::source::{Diagnostic, Span};
use crate::value::Symbol;
use routine::Routine;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A condition's value is this symbol or ε.
const TRUE: Symbol = Symbol(0);

/// A core program, and the `Xi` that each named variable has become.
pub struct Expansion {
    pub(super) body: Body,
    pub(super) names: Vec<(Variable, Box<str>)>,
    pub size: usize,
}

/// `units` are the program's files, each after those that it calls.
///
/// In the compact style, copies and constants are written directly, and a program that calls a
/// function gives `None`: the passes expand that better.
pub fn expand(
    units: &[Unit],
    library: Library,
    arity: usize,
    style: Style,
    max_size: usize,
) -> Result<Option<Expansion>, Diagnostic> {
    let mut functions = Functions { library, of_library: Vec::new(), of_units: Vec::new() };
    for unit in units {
        let expander = Expander {
            unit,
            functions: &mut functions,
            style,
            max_size,
            routine: Routine::default(),
            variables: FxHashMap::default(),
            verdict: None,
            span: Span::NONE,
        };
        match expander.routine() {
            Ok(routine) => functions.of_units.push(Rc::new(routine)),
            Err(Stop::Call) => return Ok(None),
            Err(Stop::Fault(fault)) => return Err(fault),
        }
    }
    let main = functions.of_units.pop().and_then(Rc::into_inner).expect("nothing calls the main file");
    Ok(Some(main.into_program(arity)))
}

enum Stop {
    /// The compact style has met a call.
    Call,
    Fault(Diagnostic),
}

impl From<Diagnostic> for Stop {
    fn from(fault: Diagnostic) -> Stop {
        Stop::Fault(fault)
    }
}

type Expanded<T = ()> = Result<T, Stop>;

/// The core programs of the functions met so far.
struct Functions {
    library: Library,
    /// By function and number of arguments.
    of_library: Vec<((Builtin, usize), Rc<Routine>)>,
    of_units: Vec<Rc<Routine>>,
}

struct Expander<'a> {
    unit: &'a Unit,
    functions: &'a mut Functions,
    style: Style,
    max_size: usize,
    /// Its body is the innermost list of statements being written.
    routine: Routine,
    /// By [`key`].
    variables: FxHashMap<Box<str>, Variable>,
    /// The one variable that all the conditions of `if` and `while` are evaluated in.
    verdict: Option<Variable>,
    /// The statement being expanded.
    span: Span,
}

impl Expander<'_> {
    fn routine(mut self) -> Expanded<Routine> {
        self.variable("X0");
        self.body(&self.unit.source.body)?;
        Ok(self.routine.finished())
    }

    fn fresh(&mut self) -> Variable {
        self.routine.variables += 1;
        Variable(self.routine.variables - 1)
    }

    fn variable(&mut self, name: &str) -> Variable {
        if let Some(&known) = self.variables.get(&*key(name)) {
            return known;
        }
        let variable = self.fresh();
        self.variables.insert(key(name).into(), variable);
        match variable_index(name) {
            Some(index) => _ = self.routine.ordinary.insert(index, variable),
            None => self.routine.names.push((variable, name.into())),
        }
        variable
    }

    fn grow(&mut self, statements: usize) -> Expanded {
        self.routine.size += statements;
        Ok(check_size(self.routine.size, self.max_size, self.span)?)
    }

    fn push(&mut self, statement: Core) -> Expanded {
        self.routine.body.push((statement, self.span));
        self.grow(1)
    }

    fn nested(&mut self, write: impl FnOnce(&mut Self) -> Expanded) -> Expanded<Body> {
        let outer = std::mem::take(&mut self.routine.body);
        let span = self.span;
        write(self)?;
        self.span = span;
        Ok(std::mem::replace(&mut self.routine.body, outer))
    }

    /// `if car_s?(word) then … end if;`, unless it would be empty.
    fn when(
        &mut self,
        symbol: Symbol,
        word: Variable,
        write: impl FnOnce(&mut Self) -> Expanded,
    ) -> Expanded {
        let body = self.nested(write)?;
        if body.is_empty() { Ok(()) } else { self.push(Core::If(symbol, word, body)) }
    }

    /// `while nonem?(word) loop … end loop;`
    fn repeat(&mut self, word: Variable, write: impl FnOnce(&mut Self) -> Expanded) -> Expanded {
        let body = self.nested(|this| {
            write(this)?;
            if this.routine.body.is_empty() {
                let idle = this.fresh();
                this.push(Core::Empty(idle))?;
            }
            Ok(())
        })?;
        self.push(Core::While(word, body))
    }

    fn copy(&mut self, target: Variable, word: Variable) -> Expanded {
        self.push(Core::Cons(target, TRUE, word))?;
        self.push(Core::Cdr(target, target))
    }

    fn set_true(&mut self, flag: Variable) -> Expanded {
        self.push(Core::Empty(flag))?;
        self.push(Core::Cons(flag, TRUE, flag))
    }

    /// A call of a function whose program `write` writes, given its arguments and its result.
    /// The compact style lets it work on the caller's variables.
    fn call_inline<const N: usize>(
        &mut self,
        arguments: [Variable; N],
        target: Variable,
        write: impl FnOnce(&mut Self, [Variable; N], Variable) -> Expanded,
    ) -> Expanded {
        if self.style == Style::Compact {
            return write(self, arguments, target);
        }
        let parameters = arguments.map(|_| self.fresh());
        let result = self.fresh();
        parameters.into_iter().zip(arguments).try_for_each(|(parameter, word)| self.copy(parameter, word))?;
        write(self, parameters, result)?;
        self.copy(target, result)
    }

    fn call_library(&mut self, builtin: Builtin, arguments: &[Variable], target: Variable) -> Expanded {
        if self.style == Style::Compact {
            return Err(Stop::Call);
        }
        let Functions { library, of_library, .. } = &mut *self.functions;
        let wanted = (builtin, arguments.len());
        let routine = match of_library.iter().find(|(function, _)| *function == wanted) {
            Some((_, routine)) => routine.clone(),
            None => {
                let routine =
                    Rc::new(Routine::of_library(wanted.0.clone(), wanted.1, library, self.max_size)?);
                of_library.push((wanted, routine.clone()));
                routine
            }
        };
        self.call(&routine, arguments, target)
    }

    /// The book relies on the function's variables being new, and so empty. In a loop they are not,
    /// so those that it may read first are emptied.
    fn call(&mut self, routine: &Routine, arguments: &[Variable], target: Variable) -> Expanded {
        if self.style == Style::Compact {
            return Err(Stop::Call);
        }
        let first = self.routine.variables;
        self.routine.variables += routine.variables;
        let renamed = |variable: Variable| Variable(first + variable.0);
        let mut unset = routine.read_first.clone();
        for (index, &word) in (1..).zip(arguments) {
            if let Some(&parameter) = routine.ordinary.get(&index) {
                self.copy(renamed(parameter), word)?;
                unset.retain(|&variable| variable != parameter);
            }
        }
        unset.into_iter().try_for_each(|variable| self.push(Core::Empty(renamed(variable))))?;
        self.grow(routine.size)?;
        let site = self.span;
        self.routine.body.extend(routine::renamed(
            &routine.body,
            &mut |variable| renamed(variable),
            Some(site),
        ));
        self.copy(target, renamed(routine.ordinary[&0]))
    }
}
