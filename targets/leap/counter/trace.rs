//! Symbolic execution of one turn of a cycle, from where the run is.
//!
//! A number that the turn reads before writing it is an *input*, and gets a variable. Every number computed
//! from those is a polynomial in them. The run's own values decide each branch, and [`Path`] records why.

use super::integer::signed;
use super::path::Path;
use super::place::{Part, Place, decoded, encoded};
use super::polynomial::{Polynomial, TURN, Variable};
use super::rule::{FIRST_INPUT, Reach, Rule};
use crate::ir::{Arithmetic, Block, BlockId, Comparison, Exit, Expr, Op, Operand, Test};
use crate::targets::jit::{Half, Jit};
use crate::value::{Nat, Value};
use dashu_base::Sign;
use std::collections::BTreeMap;

/// How far into a tree from before the turn a proof looks.
const MAX_DEPTH: usize = 64;

/// What is known of a value.
#[derive(Clone)]
pub enum Term {
    /// A nat, or a tree that is a numeral.
    Number(Polynomial),
    /// A tree built during the turn, such as the arguments of a macro, as an index into the pairs.
    Pair(usize),
    /// A tree from before the turn, which is a pair in the run at hand.
    Part(Part),
    /// Anything at all. No test may depend on it.
    Unknown,
}

/// Every method gives `None` if the proof cannot go on.
pub struct Trace<'run> {
    jit: &'run Jit,
    pub path: Path,
    /// The place of each variable, from [`FIRST_INPUT`] on.
    pub inputs: Vec<Place>,
    /// As in [`Rule`].
    pub signs: Vec<Sign>,
    pub written: BTreeMap<Place, Term>,
    /// The halves of each [`Term::Pair`].
    pub pairs: Vec<[Term; 2]>,
    pub steps: Polynomial,
    /// About how many instructions and exits the turn stands for in the run at hand.
    pub weight: u64,
}

impl<'run> Trace<'run> {
    pub fn new(jit: &'run Jit) -> Trace<'run> {
        Trace {
            jit,
            path: Path::new(),
            inputs: Vec::new(),
            signs: Vec::new(),
            written: BTreeMap::new(),
            pairs: Vec::new(),
            steps: Polynomial::ZERO,
            weight: 0,
        }
    }

    pub fn is_signed(&self) -> bool {
        self.jit.is_signed()
    }

    /// Returns the next block.
    pub fn block(&mut self, block: &Block) -> Option<BlockId> {
        block.instructions.iter().try_for_each(|instruction| self.execute(&instruction.op))?;
        self.steps = self.steps.plus(block.cost());
        self.weight = self.weight.saturating_add(block.instructions.len() as u64 + 1);
        match &block.exit {
            Exit::Jump(target) => Some(*target),
            Exit::Branch { test, then, otherwise } => {
                Some(if self.holds(test)? { *then } else { *otherwise })
            }
            Exit::Table { on, targets, otherwise } => {
                let mut index = self.number(&(*on).into())?;
                if self.is_signed() {
                    if self.path.is_less(&index, &Polynomial::ZERO)? {
                        return Some(*otherwise);
                    }
                    // A table goes by the code.
                    index = &index + &index;
                }
                if !self.path.is_less(&index, &Polynomial::constant(targets.len()))? {
                    return Some(*otherwise);
                }
                Some(targets[usize::try_from(self.path.pin(&index)?).ok()?])
            }
            Exit::Switch { .. } | Exit::Halt { .. } | Exit::Diverge(_) => None,
        }
    }

    /// Executes an inner loop by its rule. The number of its turns is a polynomial in this turn's inputs:
    /// if the bound that ends it is x − k − 1 ≥ 0, it takes x turns.
    pub fn leap(&mut self, rule: &Rule) -> Option<()> {
        let mut arguments = vec![Polynomial::ZERO, Polynomial::variable(TURN)];
        for (place, &sign) in rule.inputs.iter().zip(&rule.signs) {
            let Term::Number(number) = self.read(place)? else { return None };
            let magnitude = signed(&number, sign);
            if self.is_signed() {
                self.path.require_natural(magnitude.clone())?;
            }
            arguments.push(magnitude);
        }
        let values =
            arguments.iter().map(|argument| self.path.value(argument)).collect::<Option<Vec<_>>>()?;
        let Reach::Until { turns, bound } = rule.reach(&values) else { return None };
        let instance = |of: &Polynomial| of.substitute(|variable| arguments.get(variable as usize));

        // Any count will do at which all bounds hold, so one that is no polynomial is taken as it is now.
        let count = match instance(bound)? {
            line if line.degree_in_turn() == 1 => {
                let [quotient, _] =
                    self.path.divide(&line.at_turn(&Polynomial::ZERO)?, &-&line.difference()?)?;
                quotient.plus(1)
            }
            _ => Polynomial::constant(turns.clone()),
        };
        let last = count.plus(-1);
        self.path.require_natural(last.clone())?;
        for bound in &rule.bounds {
            self.path.require_throughout(&instance(bound)?, &last)?;
        }
        for whole in &rule.whole {
            for turn in 0..=whole.degree_in_turn() {
                self.path.conditions.require_whole(instance(whole)?.at_turn(&Polynomial::constant(turn))?);
            }
        }

        for (place, form) in rule.outputs.as_ref()? {
            self.written.insert(place.clone(), Term::Number(instance(form)?.at_turn(&count)?));
        }
        self.steps = &self.steps + &instance(&rule.steps)?.at_turn(&count)?;
        self.weight = self.weight.saturating_add(rule.weight_of(&turns));
        Some(())
    }

    fn read(&mut self, place: &Place) -> Option<Term> {
        let (Place::Part(part) | Place::Shape(part)) = place else {
            return self.written.get(place).cloned().or_else(|| self.initial(place.clone()));
        };
        let whole = self.read(&Place::Register(part.tree))?;
        let term = part.halves.iter().try_fold(whole, |tree, &half| self.half(tree, half))?;
        match place {
            Place::Shape(_) => self.is_true(term)?.then(|| Term::Number(Polynomial::constant(1))),
            _ => Some(term),
        }
    }

    /// What `place` holds at the start of the turn.
    pub fn initial(&mut self, place: Place) -> Option<Term> {
        let at = self.inputs.iter().position(|input| *input == place).unwrap_or(self.inputs.len());
        if at == self.inputs.len() {
            let Some(number) = place.read(self.jit) else {
                return Some(match place {
                    Place::Register(tree) if self.jit.is_pair(tree, &[]) => {
                        Term::Part(Part { tree, halves: Vec::new() })
                    }
                    Place::Part(part) if part.halves.len() < MAX_DEPTH => Term::Part(part),
                    _ => Term::Unknown,
                });
            };
            self.inputs.push(place);
            let (sign, magnitude) = number.into_parts();
            self.signs.push(sign);
            self.path.values.push(magnitude.into());
        }
        let magnitude = Polynomial::variable(Variable::try_from(at + FIRST_INPUT).ok()?);
        Some(Term::Number(signed(&magnitude, self.signs[at])))
    }

    fn term(&mut self, operand: &Operand) -> Option<Term> {
        Some(match operand {
            Operand::Reg(reg) => self.read(&Place::Register(*reg))?,
            Operand::Const(Value::Nat(number)) => {
                Term::Number(Polynomial::constant(decoded(number.clone(), self.jit)))
            }
            Operand::Const(Value::Tree(tree)) => self.constant_tree(tree),
            Operand::Const(_) => Term::Unknown,
        })
    }

    fn number(&mut self, operand: &Operand) -> Option<Polynomial> {
        match self.term(operand)? {
            Term::Number(number) => Some(number),
            _ => None,
        }
    }

    /// A cell is a variable like any other, so its address must be the same on every turn.
    fn address(&mut self, address: &Operand) -> Option<Nat> {
        let address = self.number(address)?;
        encoded(self.path.pin(&address)?, self.jit)
    }

    fn holds(&mut self, test: &Test) -> Option<bool> {
        match test {
            Test::NonEmpty(reg) => self.term(&(*reg).into()).and_then(|term| self.is_true(term)),
            Test::Compare(comparison, left, right) => {
                let left = self.number(left)?;
                let right = self.number(right)?;
                match comparison {
                    Comparison::Equal => self.path.is_equal(&left, &right),
                    Comparison::Less => self.path.is_less(&left, &right),
                }
            }
        }
    }

    fn execute(&mut self, op: &Op) -> Option<()> {
        let (place, term) = match op {
            Op::Assign(target, expr) => (Place::Register(*target), self.evaluate(expr)?),
            Op::Store { memory, address, value } => {
                (Place::Cell(*memory, self.address(address)?), self.term(value)?)
            }
            Op::Write(..) | Op::Move(..) => return None,
        };
        self.written.insert(place, term);
        Some(())
    }

    fn evaluate(&mut self, expr: &Expr) -> Option<Term> {
        use Term::{Number, Unknown};
        let mut operands = [Unknown, Unknown];
        for (term, operand) in operands.iter_mut().zip(expr.operands()) {
            *term = self.term(operand)?;
        }
        let path = &mut self.path;
        Some(match (expr, operands) {
            // A routine may find its result undefined or too large, which a leap would pass over.
            (Expr::Call(..), _) => return None,
            (Expr::Copy(_), [term, _]) => term,
            (Expr::Successor(_), [Number(number), _]) => Number(number.plus(1)),
            (Expr::Predecessor(_), [Number(number), _]) => {
                Number(path.subtract(&number, &Polynomial::constant(1))?)
            }
            (Expr::Arithmetic(operation, ..), [Number(left), Number(right)]) => Number(match operation {
                Arithmetic::Add => &left + &right,
                Arithmetic::Subtract => path.subtract(&left, &right)?,
                Arithmetic::Multiply => left.times(&right)?,
                Arithmetic::Divide => path.divide(&left, &right).map(|[quotient, _]| quotient)?,
                Arithmetic::Remainder => path.divide(&left, &right).map(|[_, remainder]| remainder)?,
            }),
            (Expr::Integer(operation, ..), [Number(left), Number(right)]) => {
                Number(path.integer(*operation, &left, &right)?)
            }
            (Expr::Load(memory, address), _) => {
                let address = self.address(address)?;
                self.read(&Place::Cell(*memory, address))?
            }
            (Expr::Cons(..), [Number(head), Number(tail)]) if path.value(&head)?.is_zero() => {
                path.pin(&head)?;
                Number(tail.plus(1))
            }
            (Expr::Cons(..), halves) => self.pair(halves),
            (Expr::Head(_), [tree, _]) => self.half(tree, Half::Head)?,
            (Expr::Tail(_), [tree, _]) => self.half(tree, Half::Tail)?,
            (Expr::Equal(..), [left, right]) => {
                self.are_equal(left, right).map_or(Unknown, |equal| Number(Polynomial::constant(equal)))
            }
            _ => Unknown,
        })
    }
}
