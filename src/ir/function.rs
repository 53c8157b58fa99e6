//! Functions: users' macros and the models' libraries.

use super::{Expr, Liveness, Op, Program, Reg};
use crate::value::{Alphabet, TooLarge, Value};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A program that others call, with the same alphabet as theirs. Calls never form a cycle.
/// Its instructions keep their costs, so a library's are all 0.
pub struct Function {
    pub name: Arc<str>,
    /// What it means, in its model's core operations and calls.
    pub definition: Program,
    /// A quicker way to the same results, which a property test holds equal to the definition.
    pub native: Option<Native>,
    /// What it computes, if the JIT can do that directly on short words.
    pub word_op: Option<WordOp>,
    stale: Vec<Reg>,
    expanded_size: usize,
}

pub enum Native {
    /// A program on nats. Where the function takes or returns words, it works on their ordinals.
    OnNumbers(Arc<Function>),
    /// Rust code, which only the engines can use.
    Routine(Routine),
    /// A routine on nats, with a quicker version for small ones.
    WithShortcut(Routine, Shortcut),
    /// Gives the result of the operation with the first symbol of the alphabet put in front of it, or else ε,
    /// as the engine chooses. On ε, the caller works the result out by other means.
    Attempt(WordOp),
}

/// Takes a routine's arguments, padded with zeros, and gives its result within a microsecond, or `None`.
pub type Shortcut = fn([u64; 3]) -> Option<u64>;

/// A function on words. A number is the word with that ordinal, and a truth is the first symbol or ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WordOp {
    Reverse,
    Length,
    Next,
    Previous,
    Concatenate,
    Equal,
    Less,
    /// Whether the second word starts with the first.
    Prefix,
    /// Whether the second word ends with the first.
    Suffix,
}

impl WordOp {
    pub fn is_predicate(self) -> bool {
        matches!(self, WordOp::Equal | WordOp::Less | WordOp::Prefix | WordOp::Suffix)
    }
}

/// A nat or a word among the arguments may be [`Value::Symbolic`], and so may the result.
pub type Routine = fn(&[Value], &Environment) -> Result<Value, Refusal>;

/// What a native routine may ask about the run.
pub struct Environment<'run> {
    pub alphabet: &'run Alphabet,
    /// No value may take more bytes than this.
    pub max_bytes: usize,
    /// Whether a limit has been reached. A routine that can take long asks now and then.
    pub must_stop: &'run dyn Fn() -> bool,
}

impl Environment<'_> {
    /// Writing a symbolic number out cannot be interrupted, so the limit is well below that on memory.
    pub fn bits_for(max_bytes: usize) -> usize {
        max_bytes / 2
    }

    /// The size of the largest symbolic number that is written out.
    pub fn max_bits(&self) -> usize {
        Environment::bits_for(self.max_bytes)
    }

    /// A value that is not symbolic.
    pub fn written(&self, value: &Value) -> Result<Value, TooLarge> {
        value.clone().written_out(self.max_bits())
    }
}

/// Why a native routine has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The definition never halts on these arguments, for the reason given.
    Undefined(Arc<str>),
    TooLarge(TooLarge),
    /// [`Environment::must_stop`] said so.
    Stopped,
}

impl From<TooLarge> for Refusal {
    fn from(size: TooLarge) -> Refusal {
        Refusal::TooLarge(size)
    }
}

impl Function {
    pub fn new(name: impl Into<Arc<str>>, definition: Program, native: Option<Native>) -> Arc<Function> {
        Function::computing(None, name, definition, native)
    }

    pub fn computing(
        word_op: Option<WordOp>,
        name: impl Into<Arc<str>>,
        definition: Program,
        native: Option<Native>,
    ) -> Arc<Function> {
        let inputs = &definition.declarations.inputs;
        let liveness = Liveness::of(&definition);
        let stale = liveness.at_entry(definition.entry()).filter(|reg| !inputs.contains(reg)).collect();
        let expanded_size = definition.expanded_size();
        Arc::new(Function { name: name.into(), definition, native, word_op, stale, expanded_size })
    }

    /// The same function, to be run by its definition.
    pub fn without_native(&self) -> Arc<Function> {
        Function::computing(self.word_op, self.name.clone(), self.definition.clone(), None)
    }

    pub fn routine(&self) -> Option<Routine> {
        match self.native {
            Some(Native::Routine(routine) | Native::WithShortcut(routine, _)) => Some(routine),
            _ => None,
        }
    }

    pub fn is_attempt(&self) -> bool {
        matches!(self.native, Some(Native::Attempt(_)))
    }

    /// The local registers that the definition expects to be empty, which each call must see to.
    pub fn stale_registers(&self) -> &[Reg] {
        &self.stale
    }
}

impl Program {
    pub fn has_calls(&self) -> bool {
        self.instructions().any(|instruction| matches!(instruction.op, Op::Assign(_, Expr::Call(..))))
    }

    /// The size that the program has once every call is replaced by its definition.
    pub fn expanded_size(&self) -> usize {
        self.instructions().fold(self.size(), |size, instruction| match &instruction.op {
            Op::Assign(_, Expr::Call(function, arguments)) => {
                size.saturating_add(function.expanded_size).saturating_add(arguments.len())
            }
            _ => size,
        })
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// A function is equal only to itself.
impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}
