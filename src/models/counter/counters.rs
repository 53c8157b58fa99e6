//! The lowering that the counter models share: variables, numbered lines, inputs and the result.

use super::reader::{digits_after, parse_index};
use super::schoening::syntax::Variable;
use super::{Convention, Inputs, Line, MAX_ARITY, Position, interface};
use crate::ir::{BlockId, Builder, Declarations, Expr, Liveness, Op, Operand, Program, Reg};
use crate::models::{Interface, LoadOptions, Surplus};
use crate::source::{Diagnostic, Span, nearest};
use crate::value::{Kind, Notation, Show};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

pub struct Counters {
    pub builder: Builder,
    /// What the names of the numbered variables start with.
    prefix: &'static str,
    variables: BTreeMap<Variable, Reg>,
    /// How much lower the number of a variable is in the text.
    pub offset: usize,
}

/// The block of each line, and last the one where the run ends.
pub struct Targets(Vec<BlockId>);

impl Targets {
    pub fn at(&self, position: Position) -> BlockId {
        self.0[position.min(self.0.len() - 1)]
    }

    pub fn end(&self) -> BlockId {
        self.at(Position::MAX)
    }
}

/// Gives each line a block that costs one step, which `write` fills, and starts the block that ends the run.
/// A line that has no exit falls through to the next.
pub fn lower_lines<I, L: AsMut<Builder>>(
    lowering: &mut L,
    lines: &[Line<I>],
    label: impl Fn(Position) -> String,
    mut write: impl FnMut(&mut L, Position, &I, &Targets),
) {
    let targets = Targets((0..=lines.len()).map(|_| lowering.as_mut().block()).collect());
    for (position, line) in lines.iter().enumerate() {
        lowering.as_mut().start_anchor(targets.at(position), label(position));
        lowering.as_mut().step(line.span);
        write(lowering, position, &line.instruction, &targets);
    }
    lowering.as_mut().start_anchor(targets.end(), "end");
    lowering.as_mut().at(Span::NONE);
}

impl AsMut<Builder> for Counters {
    fn as_mut(&mut self) -> &mut Builder {
        &mut self.builder
    }
}

impl Counters {
    pub fn new(prefix: &'static str) -> Counters {
        Counters {
            builder: Builder::new(Declarations::default()),
            prefix,
            variables: BTreeMap::new(),
            offset: 0,
        }
    }

    fn name(&self, variable: &Variable) -> String {
        match variable {
            Variable::Indexed(index) => format!("{}{}", self.prefix, index - self.offset),
            Variable::Named(name) => name.to_string(),
        }
    }

    pub fn variable(&mut self, variable: &Variable) -> Reg {
        if let Some(&reg) = self.variables.get(variable) {
            return reg;
        }
        let name = self.name(variable);
        let reg = self.builder.declarations.declare_variable(name, Kind::Nat);
        self.variables.insert(variable.clone(), reg);
        reg
    }

    pub fn numbered(&mut self, index: usize) -> Reg {
        self.variable(&Variable::Indexed(index))
    }

    pub fn increment(&mut self, reg: Reg) {
        self.builder.assign(reg, Expr::Successor(reg.into()));
    }

    pub fn decrement(&mut self, reg: Reg) {
        self.builder.assign(reg, Expr::Predecessor(reg.into()));
    }

    /// The variable that the user calls `name` in `option`.
    fn find(&self, name: &str, option: &str) -> Result<Variable, Diagnostic> {
        if let Some(digits) = digits_after(name, self.prefix) {
            return parse_index(digits, Span::NONE).map(|index| Variable::Indexed(index + self.offset));
        }
        let names: Vec<String> = self.variables.keys().map(|variable| self.name(variable)).collect();
        let found = self.variables.keys().zip(&names).find(|(_, known)| *known == name);
        found.map(|(variable, _)| variable.clone()).ok_or_else(|| {
            Diagnostic::error(
                Span::NONE,
                format!("`{option}` names `{name}`, which the program does not have"),
            )
            .hint(match nearest(name, names.iter().map(String::as_str)) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => "`mcc run --show variables` lists its variables".into(),
            })
        })
    }

    /// The program's own convention, but for what the options say.
    fn chosen(&self, own: &Convention, options: &LoadOptions) -> Result<Convention, Diagnostic> {
        let mut convention = own.clone();
        if let Some(name) = &options.result_variable {
            convention.result = self.find(name, "--result-variable")?;
        }
        if !options.input_variables.is_empty() {
            let inputs = options.input_variables.iter().map(|name| self.find(name, "--input-variables"));
            let inputs: Vec<Variable> = inputs.collect::<Result<_, _>>()?;
            if let Some(repeated) = repeated(&inputs) {
                let message = format!("`--input-variables` names `{}` twice", self.name(repeated));
                return Err(Diagnostic::error(Span::NONE, message).hint("each input needs its own variable"));
            }
            convention.inputs = Inputs::Exactly(inputs);
        }
        Ok(convention)
    }

    /// Ends a subroutine that is called with these inputs.
    pub fn finish_routine(mut self, inputs: &[Variable], result: &Variable) -> Program {
        self.builder.declarations.inputs = inputs.iter().map(|input| self.variable(input)).collect();
        self.builder.declarations.output = self.variable(result);
        self.builder.finish()
    }

    /// Copies every variable to a memory, which becomes the result.
    pub fn show_variables(&mut self) -> Notation {
        let memory = self.builder.declare("variables", Kind::Memory);
        let mut variables: Vec<(String, Reg)> =
            self.variables.iter().map(|(variable, &reg)| (self.name(variable), reg)).collect();
        variables.sort_by(|(left, _), (right, _)| natural_order(left).cmp(&natural_order(right)));
        for (address, &(_, reg)) in variables.iter().enumerate() {
            self.builder.push(Op::Store { memory, address: Operand::nat(address), value: reg.into() });
        }
        self.builder.declarations.output = memory;
        Notation::Variables(variables.into_iter().map(|(name, _)| name).collect())
    }

    /// Ends the program where the builder stands.
    pub fn finish(
        mut self,
        own: &Convention,
        options: &LoadOptions,
    ) -> Result<(Program, Interface), Diagnostic> {
        let Convention { inputs, result } = self.chosen(own, options)?;
        self.builder.declarations.output = self.variable(&result);
        let notation = match options.show {
            Some(Show::Variables) => self.show_variables(),
            _ => Notation::NATURAL,
        };
        let builder = std::mem::replace(&mut self.builder, Builder::new(Declarations::default()));
        let mut program = builder.finish();
        let (inputs, surplus) = match inputs {
            Inputs::Exactly(inputs) => (inputs, Surplus::Refused),
            Inputs::From(first) => {
                let (arity, surplus) = match options.arity {
                    Some(arity) => (arity, Surplus::NeedsArity),
                    None => self.implicit_arity(&program, first),
                };
                ((first..first + arity).map(Variable::Indexed).collect(), surplus)
            }
        };
        // An input that the text never mentions is declared only now.
        std::mem::swap(&mut self.builder.declarations, &mut program.declarations);
        self.builder.declarations.inputs = inputs.iter().map(|input| self.variable(input)).collect();
        program.declarations = self.builder.declarations;
        (program.declarations.variables).sort_by(|a, b| natural_order(&a.name).cmp(&natural_order(&b.name)));
        Ok((program, Interface { result: notation, surplus, ..interface(inputs.len()) }))
    }

    /// The inputs end with the last numbered variable that may be read before it is assigned.
    fn implicit_arity(&self, program: &Program, first: usize) -> (usize, Surplus) {
        let overwritten: FxHashSet<Reg> = (program.instructions().map(|step| &step.op))
            .filter_map(|op| op.assigns().filter(|&target| op.reads().all(|read| read != target)))
            .collect();
        let numbered = self.variables.iter().filter_map(|(variable, &reg)| match *variable {
            Variable::Indexed(index) if index >= first => Some((index - first + 1, reg)),
            _ => None,
        });
        // In a large register machine nearly everything is live everywhere, and finding that out is slow.
        let is_last_read = numbered.clone().next_back().is_none_or(|(_, reg)| !overwritten.contains(&reg));
        let liveness = (!is_last_read).then(|| Liveness::of(program));
        let is_live =
            |reg| liveness.as_ref().is_none_or(|liveness| liveness.is_live_at(program.entry(), reg));
        let arities = numbered.filter(|&(_, reg)| is_live(reg)).map(|(arity, _)| arity);
        let (possible, beyond): (Vec<usize>, Vec<usize>) = arities.partition(|&arity| arity <= MAX_ARITY);
        let surplus = if beyond.is_empty() { Surplus::Ignored } else { Surplus::NeedsArity };
        (possible.last().copied().unwrap_or(0), surplus)
    }
}

/// The first variable that is listed twice.
pub fn repeated(variables: &[Variable]) -> Option<&Variable> {
    let mut seen = std::collections::BTreeSet::new();
    variables.iter().find(|&variable| !seen.insert(variable))
}

/// A key that sorts `x2` before `x10`.
fn natural_order(name: &str) -> (&str, usize, &str) {
    (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), name)
}
