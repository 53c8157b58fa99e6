//! Expands a structured program into the core, which has no copy, no constant and no `else`.
//!
//! A *flag* is an extra variable that holds ε or a word that starts with the first symbol. Each is assigned
//! before it is read, and is left alone by the statements nested in the one that uses it. For example, "if X
//! starts with b then P else Q" becomes, with the flag F:
//!
//! ```text
//! F := ε; F := cons_a(F);
//! if car_b?(X) then F := ε; P end if;
//! if car_a?(F) then Q end if;
//! ```

use super::{Body, Core, Variable};
use crate::ir::{Expr, Op, Operand, Reg, Statement, Structured, Test};
use crate::models::check_size;
use crate::source::{Diagnostic, Span};
use crate::targets::swhile::variables::fixed_indices;
use crate::value::{Symbol, Word};
use std::collections::BTreeMap;

const FIRST: Symbol = Symbol(0);

/// Up to this many symbols, testing for each is the quicker way to tell a word from ε.
const FEW_SYMBOLS: usize = 4;

pub(super) fn expand(program: &Structured, max_size: usize) -> Result<Body, Diagnostic> {
    let declarations = &program.declarations;
    let mut expansion = Expansion {
        body: Vec::new(),
        span: Span::NONE,
        symbol_count: declarations.alphabet.len(),
        variables: fixed_indices(declarations).into_iter().map(|index| index.map(Variable)).collect(),
        last_assigned: vec![0; declarations.inputs.len() + 1],
        free_flags: Vec::new(),
        size: 0,
        max_size,
    };
    expansion.statements(&program.body);
    check_size(expansion.size, max_size, Span::NONE)?;
    Ok(expansion.body)
}

struct Expansion {
    body: Body,
    span: Span,
    symbol_count: usize,
    /// Registers get their variables in the order in which they appear.
    variables: Vec<Option<Variable>>,
    /// For each variable, the size of the expansion at its last assignment.
    last_assigned: Vec<usize>,
    free_flags: Vec<Variable>,
    /// Past `max_size`, statements are counted and no longer kept.
    size: usize,
    max_size: usize,
}

/// One arm of a `case`.
type Arm<'p> = (Word, &'p [Statement]);

impl Expansion {
    fn fresh(&mut self) -> Variable {
        self.last_assigned.push(0);
        Variable(self.last_assigned.len() - 1)
    }

    fn variable(&mut self, reg: Reg) -> Variable {
        let variable = self.variables[reg.index()].unwrap_or_else(|| self.fresh());
        *self.variables[reg.index()].insert(variable)
    }

    fn with_flags<const N: usize>(&mut self, write: impl FnOnce(&mut Self, [Variable; N])) {
        let flags = std::array::from_fn(|_| self.free_flags.pop().unwrap_or_else(|| self.fresh()));
        write(self, flags);
        self.free_flags.extend(flags.iter().rev());
    }

    fn push(&mut self, statement: Core) {
        self.size += 1;
        if let Core::Empty(target) | Core::Cons(target, ..) | Core::Cdr(target, _) = statement {
            self.last_assigned[target.0] = self.size;
        }
        if self.size <= self.max_size {
            self.body.push((statement, self.span));
        }
    }

    fn nested(&mut self, write: impl FnOnce(&mut Self)) -> Body {
        let outer = std::mem::take(&mut self.body);
        let span = self.span;
        write(self);
        self.span = span;
        std::mem::replace(&mut self.body, outer)
    }

    fn push_if(&mut self, symbol: Symbol, word: Variable, body: Body) {
        if !body.is_empty() {
            self.push(Core::If(symbol, word, body));
        }
    }

    fn when(&mut self, symbol: Symbol, word: Variable, write: impl FnOnce(&mut Self)) {
        let body = self.nested(write);
        self.push_if(symbol, word, body);
    }

    fn copy(&mut self, target: Variable, word: Variable) {
        self.push(Core::Cons(target, FIRST, word));
        self.push(Core::Cdr(target, target));
    }

    fn raise(&mut self, flag: Variable) {
        self.push(Core::Empty(flag));
        self.push(Core::Cons(flag, FIRST, flag));
    }

    fn statements(&mut self, body: &[Statement]) {
        for statement in body {
            match statement {
                Statement::Do(instruction) => {
                    let Op::Assign(target, value) = &instruction.op else {
                        unreachable!("words are only assigned")
                    };
                    self.span = instruction.span;
                    self.assignment(*target, value);
                }
                Statement::While { test, body, span } => {
                    self.span = *span;
                    let word = self.tested(test);
                    let mut body = self.nested(|this| this.statements(body));
                    if body.is_empty() {
                        body =
                            self.nested(|this| this.with_flags(|this, [idle]| this.push(Core::Empty(idle))));
                    }
                    self.push(Core::While(word, body));
                }
                Statement::If { test, then, otherwise, span } => {
                    self.span = *span;
                    let word = self.tested(test);
                    self.or_else(otherwise, |this, chosen| {
                        this.unless_empty(word, |this| this.chosen_arm(chosen, then));
                    });
                }
                Statement::Switch { word, arms, otherwise, span } => {
                    self.span = *span;
                    let word = self.variable(*word);
                    self.or_else(otherwise, |this, chosen| this.switch(word, arms, chosen));
                }
                Statement::Case { counter, arms, otherwise } => {
                    let counter = self.variable(*counter);
                    let arms = arms.iter().map(|(value, body)| (value.word().clone(), &body[..])).collect();
                    self.or_else(otherwise, |this, chosen| this.case(counter, arms, chosen));
                }
            }
        }
    }

    fn tested(&mut self, test: &Test) -> Variable {
        let Test::NonEmpty(word) = test else { unreachable!("words are not compared") };
        self.variable(*word)
    }

    fn assignment(&mut self, target: Reg, value: &Expr) {
        let target = self.variable(target);
        let word = match value.operands().next().expect("an operation on words has an operand") {
            Operand::Reg(word) => self.variable(*word),
            Operand::Const(word) => {
                self.push(Core::Empty(target));
                word.word()
                    .reversed()
                    .iter()
                    .for_each(|&symbol| self.push(Core::Cons(target, symbol, target)));
                target
            }
        };
        match value {
            Expr::Copy(_) if word == target => {}
            Expr::Copy(_) => self.copy(target, word),
            Expr::Prepend(symbol, _) => self.push(Core::Cons(target, *symbol, word)),
            Expr::Rest(_) => self.push(Core::Cdr(target, word)),
            other => unreachable!("{other:?} is no operation on words"),
        }
    }

    /// Runs `otherwise` unless one of the `arms` clears the flag that they are given.
    fn or_else(&mut self, otherwise: &[Statement], arms: impl FnOnce(&mut Self, Option<Variable>)) {
        if otherwise.is_empty() {
            return arms(self, None);
        }
        self.with_flags(|this, [pending]| {
            this.raise(pending);
            arms(this, Some(pending));
            this.when(FIRST, pending, |this| this.statements(otherwise));
        });
    }

    fn chosen_arm(&mut self, pending: Option<Variable>, body: &[Statement]) {
        pending.into_iter().for_each(|pending| self.push(Core::Empty(pending)));
        self.statements(body);
    }

    fn unless_empty(&mut self, word: Variable, write: impl FnOnce(&mut Self)) {
        if self.symbol_count <= FEW_SYMBOLS {
            return self.when_any(word, &(0..self.symbol_count).map(Symbol::at).collect::<Vec<_>>(), write);
        }
        self.with_flags(|this, [once]| {
            this.copy(once, word);
            let body = this.nested(|this| {
                this.push(Core::Empty(once));
                write(this);
            });
            this.push(Core::While(once, body));
        });
    }

    fn when_any(&mut self, word: Variable, symbols: &[Symbol], write: impl FnOnce(&mut Self)) {
        if let [symbol] = symbols {
            return self.when(*symbol, word, write);
        }
        self.with_flags(|this, [found]| {
            this.note_first(found, word, symbols.iter().map(|&symbol| (symbol, FIRST)));
            this.when(FIRST, found, write);
        });
    }

    /// Sets `note` to the symbol that `table` gives for the first of `word`, or else to ε.
    fn note_first(&mut self, note: Variable, word: Variable, table: impl Iterator<Item = (Symbol, Symbol)>) {
        self.push(Core::Empty(note));
        for (symbol, noted) in table {
            self.when(symbol, word, |this| this.push(Core::Cons(note, noted, note)));
        }
    }

    /// One `if` for each arm. They test the word itself, unless an arm has several symbols or an earlier arm
    /// may change the word. Then the choice is first noted in a flag, and they test that.
    fn switch(&mut self, word: Variable, arms: &[(Vec<Symbol>, Vec<Statement>)], pending: Option<Variable>) {
        self.with_flags(|this, [note]| {
            let start = this.size;
            let mut needs_note = false;
            let mut bodies = Vec::new();
            for (symbols, body) in arms {
                needs_note |= symbols.len() > 1 || this.last_assigned[word.0] > start;
                bodies.push((symbols[0], this.nested(|this| this.chosen_arm(pending, body))));
            }
            if needs_note {
                let table =
                    arms.iter().flat_map(|(symbols, _)| symbols.iter().map(|&symbol| (symbol, symbols[0])));
                this.note_first(note, word, table);
            }
            for (symbol, body) in bodies {
                this.push_if(symbol, if needs_note { note } else { word }, body);
            }
        });
    }

    fn case(&mut self, counter: Variable, arms: Vec<Arm>, pending: Option<Variable>) {
        self.with_flags(|this, [subject]| {
            this.copy(subject, counter);
            match this.symbol_count {
                1 => this.count_off(subject, arms, pending),
                _ => this.walk_trie(subject, arms, pending),
            }
        });
    }

    /// Each level of the trie holds the rest of the word in a variable of its own.
    fn walk_trie(&mut self, word: Variable, arms: Vec<Arm>, pending: Option<Variable>) {
        let mut longer: BTreeMap<Symbol, Vec<Arm>> = BTreeMap::new();
        for (mut constant, body) in arms {
            let Some(symbol) = constant.first() else {
                self.with_flags(|this, [ended]| {
                    this.raise(ended);
                    this.unless_empty(word, |this| this.push(Core::Empty(ended)));
                    this.when(FIRST, ended, |this| this.chosen_arm(pending, body));
                });
                continue;
            };
            constant.drop_first();
            longer.entry(symbol).or_default().push((constant, body));
        }
        for (symbol, arms) in longer {
            self.when(symbol, word, |this| {
                this.with_flags(|this, [rest]| {
                    this.push(Core::Cdr(rest, word));
                    this.walk_trie(rest, arms, pending);
                });
            });
        }
    }

    /// Over one symbol the trie would nest as deep as it is long. Instead a word one longer than the
    /// subject is counted down, and an arm runs when exactly one symbol is left.
    fn count_off(&mut self, word: Variable, mut arms: Vec<Arm>, pending: Option<Variable>) {
        arms.sort_by_key(|arm| arm.0.len());
        self.push(Core::Cons(word, FIRST, word));
        let mut dropped = 0;
        for (constant, body) in arms {
            (dropped..constant.len()).for_each(|_| self.push(Core::Cdr(word, word)));
            dropped = constant.len() + 1;
            self.when(FIRST, word, |this| {
                this.with_flags(|this, [ended]| {
                    this.push(Core::Cdr(word, word));
                    this.raise(ended);
                    this.when(FIRST, word, |this| this.push(Core::Empty(ended)));
                    this.when(FIRST, ended, |this| this.chosen_arm(pending, body));
                });
            });
        }
    }
}
