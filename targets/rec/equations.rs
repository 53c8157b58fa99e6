//! Writes equations, each after those that it uses.
//!
//! Code is translated backwards by substitution, as in a weakest precondition. If the value after
//! `x := y + 1` is `x * z`, the value before it is `(y + 1) * z`. Where that would compute something twice,
//! the value gets a name instead: `x * x` becomes `with_x(x) = x * x`, and the value before is
//! `with_x(y + 1)`.

use super::expression::Expression;
use super::{Text, core};
use crate::ir::{Block, Declarations, Op, Reg, UniqueNames};
use crate::models::{check_size, rec};
use crate::source::{Diagnostic, FileId, Span};
use crate::targets::Request;
use crate::targets::writer::Writer;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// An expression with more operations gets a name, so that lines stay short and substitution cheap.
const MAX_OPERATIONS: usize = 16;

/// About how many bytes of text count as one instruction.
const BYTES_PER_INSTRUCTION: usize = 16;

pub struct Equations<'r> {
    request: &'r Request<'r>,
    writer: Writer,
    /// The length of the equations written so far.
    bytes: usize,
    /// The place that each function comes from, by its name.
    origins: FxHashMap<String, Span>,
    definitions: usize,
    names: UniqueNames,
    /// By register, followed by the three below.
    variables: Vec<String>,
    /// The variable of a recursion.
    pub counter: Reg,
    /// A list of values.
    pub state: Reg,
    /// The number of a label.
    pub label: Reg,
    /// The source of the equations written next.
    span: Span,
}

impl<'r> Equations<'r> {
    pub fn new(declarations: &Declarations, request: &'r Request) -> Equations<'r> {
        let mut names = UniqueNames::avoiding(rec::library_names().chain(["main", "turn", "state", "label"]));
        let mut variables: Vec<String> =
            declarations.regs().map(|reg| names.claim_identifier(declarations.name(reg), "v")).collect();
        let [counter, state, label] = std::array::from_fn(|place| Reg::at(variables.len() + place));
        variables.extend(
            [if variables.iter().any(|name| name == "n") { "turn" } else { "n" }, "state", "label"]
                .map(String::from),
        );
        Equations {
            request,
            writer: Writer::new(2),
            bytes: 0,
            origins: FxHashMap::default(),
            definitions: 0,
            names,
            variables,
            counter,
            state,
            label,
            span: Span::NONE,
        }
    }

    pub fn at(&mut self, span: Span) {
        self.span = span;
    }

    pub fn check_size(&self) -> Result<(), Diagnostic> {
        check_size(self.bytes / BYTES_PER_INSTRUCTION, self.request.max_program_size, self.span)
    }

    /// A name for a function that is about to be defined.
    pub fn claim(&mut self, wish: &str) -> String {
        self.definitions += 1;
        self.names.claim(wish)
    }

    pub fn comment(&mut self, text: &str) {
        self.writer.blank_line();
        self.writer.line(Span::NONE, format_args!("-- {text}"));
    }

    pub fn name_of(&self, variable: Reg) -> &str {
        &self.variables[variable.index()]
    }

    /// `first` is the pattern of a recursion, which comes before the `parameters`.
    fn equation(&mut self, name: &str, first: Option<&str>, parameters: &[Reg], body: &Expression) {
        let left: Vec<&str> =
            first.into_iter().chain(parameters.iter().map(|&reg| self.name_of(reg))).collect();
        let mut line = format!("{name}({}) = ", left.join(", "));
        body.print(&self.variables, 0, &mut line);
        line.push(';');
        if let Some(number) =
            self.request.sources.line(self.span).filter(|_| first.is_none_or(|first| first == "0"))
        {
            line += &format!("  -- line {number}");
        }
        self.bytes += line.len() + 1;
        self.writer.line(self.span, line);
        self.origins.insert(name.into(), self.span);
    }

    /// Defines a function of these parameters, and returns its name.
    pub fn function(&mut self, wish: &str, parameters: &[Reg], body: &Expression) -> String {
        let name = self.claim(wish);
        self.equation(&name, None, parameters, body);
        name
    }

    /// A call to a new function that has the value of `body`.
    pub fn named(&mut self, wish: &str, body: &Expression) -> Expression {
        let parameters = variables_of([body], &[]);
        Expression::call(
            &self.function(wish, &parameters, body),
            parameters.into_iter().map(Expression::from),
        )
    }

    pub fn recursion(&mut self, name: &str, parameters: &[Reg], base: &Expression, step: &Expression) {
        self.equation(name, Some("0"), parameters, base);
        self.equation(name, Some(&format!("{}+1", self.name_of(self.counter))), parameters, step);
    }

    /// `then` if `selector` is not 0, and else `otherwise`. Only the one chosen is evaluated.
    pub fn choose(
        &mut self,
        wish: &str,
        selector: Expression,
        then: Expression,
        otherwise: Expression,
    ) -> Expression {
        if then == otherwise {
            return then;
        }
        let name = self.claim(wish);
        let parameters = variables_of([&then, &otherwise], &[]);
        self.recursion(&name, &parameters, &otherwise, &then);
        applied(&name, selector, &parameters)
    }

    /// The value before `variable := value`, given the value `after` it.
    pub fn before(&mut self, variable: Reg, value: Expression, mut after: Expression) -> Expression {
        let occurrences = after.occurrences(variable);
        if occurrences == 0 {
            return after;
        }
        if !value.is_atom() && (occurrences > 1 || after.operations() >= MAX_OPERATIONS) {
            after = self.named(&format!("with_{}", self.name_of(variable)), &after);
        }
        after.substitute(&|reg| (reg == variable).then(|| value.clone()))
    }

    /// The value before the instructions of `block`, given the value `after` them.
    pub fn before_block(&mut self, block: &Block, after: Expression) -> Expression {
        block.instructions.iter().rev().fold(after, |after, instruction| {
            let Op::Assign(target, expr) = &instruction.op else { unreachable!("the program has only nats") };
            let before = self.before(*target, expr.into(), after);
            self.at(instruction.span.or(self.span));
            before
        })
    }

    /// `list` with these items replaced.
    pub fn updated(&mut self, list: Expression, items: Vec<(usize, Expression)>) -> Expression {
        let state = self.state;
        let updated = items.into_iter().rev().fold(state.into(), |after, (index, item)| {
            self.before(
                state,
                Expression::call("put", [state.into(), Expression::number(index), item]),
                after,
            )
        });
        self.before(state, list, updated)
    }

    /// Ends with the program itself. Variables other than its inputs start at 0.
    pub fn finish(mut self, inputs: &[Reg], result: Expression) -> Result<Text, Diagnostic> {
        let result = result.substitute(&|reg| (!inputs.contains(&reg)).then(|| Expression::number(0)));
        self.at(Span::NONE);
        self.equation("main", None, inputs, &result);
        let written = self.writer.finish();
        if !self.request.core {
            return Ok(Text { written, arity: inputs.len(), definitions: self.definitions + 1 });
        }
        // The front end turns equations into combinators.
        let parsed = rec::parse(FileId::BUILT_IN, &written.text)?;
        Ok(core::program(&parsed.definitions, |definition| self.origins[&definition.name]))
    }
}

pub fn variables_of<'e>(expressions: impl IntoIterator<Item = &'e Expression>, except: &[Reg]) -> Vec<Reg> {
    let mut variables = BTreeSet::new();
    expressions.into_iter().for_each(|expression| expression.add_variables(&mut variables));
    variables.into_iter().filter(|variable| !except.contains(variable)).collect()
}

/// `name(first, parameters…)`.
pub fn applied(name: &str, first: Expression, parameters: &[Reg]) -> Expression {
    Expression::call(name, std::iter::once(first).chain(parameters.iter().map(|&reg| reg.into())))
}
