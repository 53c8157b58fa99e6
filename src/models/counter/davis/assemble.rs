//! Writes core instructions, and the book's macros in terms of them.

use super::syntax::{Action, Instruction, Label, Variable};
use crate::models::counter::Line;
use crate::source::Span;
use crate::value::Nat;
use dashu_base::BitTest;
use rustc_hash::FxHashSet;

/// Fresh locals and labels are numbered from here until the program is finished, and the user's are all lower.
pub const FIRST_FRESH: usize = 1 << 30;

/// Up to here a constant is added in ones, as the book does, and from here by doubling.
const LARGEST_IN_ONES: u8 = 16;

pub struct Assembler {
    lines: Vec<Line<Instruction>>,
    pub span: Span,
    /// The label of the next instruction.
    pending: Option<Label>,
    /// The labels that instructions already have.
    placed: FxHashSet<Label>,
    locals: usize,
    labels: usize,
    /// The local that every `GOTO` adds to.
    positive: Option<Variable>,
}

/// Where the numbers of the fresh locals and labels start in the finished program.
#[derive(Clone, Copy)]
pub struct Renumbering {
    local: usize,
    label: usize,
}

impl Renumbering {
    pub fn variable(self, variable: Variable) -> Variable {
        match variable {
            Variable::Z(index @ FIRST_FRESH..) => Variable::Z(index - FIRST_FRESH + self.local),
            _ => variable,
        }
    }

    fn label(self, label: Label) -> Label {
        Label(label.0.checked_sub(FIRST_FRESH).map_or(label.0, |fresh| fresh + self.label))
    }
}

impl Default for Assembler {
    fn default() -> Assembler {
        Assembler {
            lines: Vec::new(),
            span: Span::NONE,
            pending: None,
            placed: FxHashSet::default(),
            locals: 0,
            labels: 0,
            positive: None,
        }
    }
}

impl Assembler {
    pub fn size(&self) -> usize {
        self.lines.len()
    }

    pub fn local(&mut self) -> Variable {
        self.locals += 1;
        Variable::Z(FIRST_FRESH + self.locals - 1)
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(FIRST_FRESH + self.labels - 1)
    }

    /// Gives the next instruction a label. A line has room for one, so a second takes a `Y <- Y`.
    pub fn mark(&mut self, label: Label) {
        if self.pending.is_some() {
            self.push(Variable::Y, Action::Keep);
        }
        self.pending = Some(label);
    }

    /// The label of the next instruction, which is given one if it has none.
    fn here(&mut self) -> Label {
        // A repeated label leads to its first line, and so is of no use here.
        let label = self.pending.filter(|label| !self.placed.contains(label)).unwrap_or_else(|| self.label());
        if self.pending != Some(label) {
            self.mark(label);
        }
        label
    }

    pub fn push(&mut self, variable: Variable, action: Action) {
        self.placed.extend(self.pending);
        self.lines.push(Line::new(Instruction { label: self.pending.take(), variable, action }, self.span));
    }

    pub fn jump(&mut self, target: Label) {
        let positive = self.positive.unwrap_or_else(|| self.local());
        self.positive = Some(positive);
        self.push(positive, Action::Increment);
        self.push(positive, Action::JumpIfNonzero(target));
    }

    pub fn jump_if_zero(&mut self, variable: Variable, target: Label) {
        let next = self.label();
        self.push(variable, Action::JumpIfNonzero(next));
        self.jump(target);
        self.mark(next);
    }

    pub fn clear(&mut self, variable: Variable) {
        let again = self.here();
        self.push(variable, Action::Decrement);
        self.push(variable, Action::JumpIfNonzero(again));
    }

    /// Counts `counter` down to 0, and runs `each` every time.
    pub fn drain(&mut self, counter: Variable, each: impl FnOnce(&mut Assembler)) {
        let [again, done] = [self.label(), self.label()];
        self.push(counter, Action::JumpIfNonzero(again));
        self.jump(done);
        self.mark(again);
        self.push(counter, Action::Decrement);
        each(self);
        self.push(counter, Action::JumpIfNonzero(again));
        self.mark(done);
    }

    /// Does `action` to `target` as often as another variable says, and leaves that as it was.
    pub fn repeat(&mut self, target: Variable, action: Action, times: Variable) {
        let saved = self.local();
        self.drain(times, |code| {
            code.push(target, action);
            code.push(saved, Action::Increment);
        });
        self.drain(saved, |code| code.push(times, Action::Increment));
    }

    /// Does `action` to `target` a fixed number of times.
    pub fn repeat_constant(&mut self, target: Variable, action: Action, times: &Nat) {
        if let Some(times) = u8::try_from(times).ok().filter(|&times| times <= LARGEST_IN_ONES) {
            return (0..times).for_each(|_| self.push(target, action));
        }
        let [mut number, mut doubled] = [self.local(), self.local()];
        for bit in (0..times.bit_len()).rev() {
            self.drain(number, |code| (0..2).for_each(|_| code.push(doubled, Action::Increment)));
            std::mem::swap(&mut number, &mut doubled);
            if times.bit(bit) {
                self.push(number, Action::Increment);
            }
        }
        self.drain(number, |code| code.push(target, action));
    }

    /// Adds a product to `target`. It leaves `left` at 0.
    pub fn add_product(&mut self, target: Variable, left: Variable, right: Variable) {
        self.drain(left, |code| code.repeat(target, Action::Increment, right));
    }

    /// Adds a quotient to `target`: how often the divisor can be taken from the dividend plus 1 and leave
    /// something. That uses the dividend up. Dividing by 0 gives 0.
    pub fn add_quotient(&mut self, target: Variable, dividend: Variable, divisor: Variable) {
        let [again, done] = [self.label(), self.label()];
        self.jump_if_zero(divisor, done);
        self.push(dividend, Action::Increment);
        self.mark(again);
        self.push(target, Action::Increment);
        self.repeat(dividend, Action::Decrement, divisor);
        self.push(dividend, Action::JumpIfNonzero(again));
        self.push(target, Action::Decrement);
        self.mark(done);
    }

    /// The program, in which fresh locals and labels take the numbers after those that it has otherwise.
    pub fn finish(mut self) -> (Vec<Line<Instruction>>, Renumbering) {
        let after_last = |numbers: &mut dyn Iterator<Item = usize>| {
            numbers.filter(|&number| number < FIRST_FRESH).max().unwrap_or(0) + 1
        };
        let instructions = || self.lines.iter().map(|line| line.instruction);
        let renumbering = Renumbering {
            local: after_last(&mut instructions().filter_map(|instruction| match instruction.variable {
                Variable::Z(index) => Some(index),
                _ => None,
            })),
            label: after_last(&mut instructions().flat_map(Instruction::labels).map(|label| label.0)),
        };
        for line in &mut self.lines {
            let renamed =
                line.instruction.renamed(|old| renumbering.variable(old), |old| renumbering.label(old));
            line.instruction = renamed;
        }
        (self.lines, renumbering)
    }
}
