//! Gives registers the numbers that they go by in a counter model.

use crate::ir::{Declarations, Reg};
use rustc_hash::FxHashSet;

/// A register keeps the number in its name only up to this, since that decides the size of its prime in FRACTRAN.
const MAX_KEPT: usize = 1000;

pub struct Numbering {
    numbers: Vec<usize>,
}

impl Numbering {
    /// Numbers the registers of `leading` in order, from `first` on. Any other register that is called
    /// `prefix` and a free number keeps that, so that kindred models line up. The rest fill the gaps.
    pub fn new(declarations: &Declarations, first: usize, leading: &[Reg], prefix: &str) -> Numbering {
        let mut numbers: Vec<Option<usize>> = vec![None; declarations.registers.len()];
        leading.iter().zip(first..).for_each(|(reg, number)| numbers[reg.index()] = Some(number));
        let free = first + leading.len();
        let mut kept = FxHashSet::default();
        for (number, register) in
            numbers.iter_mut().zip(&declarations.registers).filter(|(number, _)| number.is_none())
        {
            *number = number_in(&register.name, prefix)
                .filter(|own| (free..=MAX_KEPT).contains(own) && kept.insert(*own));
        }
        let mut gaps = (free..).filter(|number| !kept.contains(number));
        Numbering {
            numbers: numbers.into_iter().filter_map(|number| number.or_else(|| gaps.next())).collect(),
        }
    }

    /// The result first, as number 0, and then the inputs.
    pub fn from_result(declarations: &Declarations, prefix: &str) -> Numbering {
        Numbering::new(declarations, 0, &[&[declarations.output], &declarations.inputs[..]].concat(), prefix)
    }

    pub fn of(&self, reg: Reg) -> usize {
        self.numbers[reg.index()]
    }

    /// This number and those above it belong to no register.
    pub fn first_unused(&self) -> usize {
        self.numbers.iter().max().map_or(0, |last| last + 1)
    }
}

/// The 7 of `x7` or `X7`, if `prefix` is `x`.
pub fn number_in(name: &str, prefix: &str) -> Option<usize> {
    let (start, digits) = name.split_at_checked(prefix.len())?;
    (start.eq_ignore_ascii_case(prefix) && digits.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| digits.parse().ok())?
}

/// Says what each register is called in the source, beside the first line that uses it.
pub struct Legend<'d> {
    declarations: &'d Declarations,
    explained: FxHashSet<Reg>,
    /// What is to be said beside the next line.
    pending: Vec<String>,
}

impl<'d> Legend<'d> {
    pub fn new(declarations: &'d Declarations) -> Legend<'d> {
        Legend { declarations, explained: FxHashSet::default(), pending: Vec::new() }
    }

    /// Notes that the next line uses `reg`, which is written `spelling`.
    pub fn mention(&mut self, reg: Reg, spelling: impl std::fmt::Display) {
        if self.explained.insert(reg) {
            let spelling = spelling.to_string();
            let name = self.declarations.name(reg);
            if !spelling.eq_ignore_ascii_case(name) {
                self.pending.push(format!("{spelling} is {name}"));
            }
        }
    }

    pub fn take_note(&mut self) -> Option<String> {
        (!self.pending.is_empty()).then(|| std::mem::take(&mut self.pending).join(", "))
    }
}
