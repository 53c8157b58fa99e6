//! A row of cells with a head: a tape, or the positions of a C-- program with the one that is next.

use super::abridge;
use super::stepper::Stepper;
use crate::ir::Reg;
use crate::targets::interp::Content;
use crate::value::{Kind, Nat, Symbol};
use std::borrow::Cow;
use std::ops::RangeInclusive;

/// The digits of a position's number that are written out.
const NUMBER_WIDTH: usize = 20;

#[derive(Clone, Copy)]
pub struct Strip(pub Reg);

impl Strip {
    /// All that a run has.
    pub fn all(stepper: &Stepper) -> Vec<Strip> {
        let declarations = &stepper.subject.code().declarations;
        let has_row = stepper.subject.positions.as_ref().is_some_and(|positions| positions.is_core);
        let kind = if has_row { Kind::Memory } else { Kind::Tape };
        declarations.regs().filter(|&reg| declarations.kind(reg) == kind).map(Strip).collect()
    }

    pub fn name<'s>(self, stepper: &Stepper<'s>) -> &'s str {
        if stepper.subject.positions.is_some() {
            "positions"
        } else {
            stepper.subject.code().declarations.name(self.0)
        }
    }

    pub fn head(self, stepper: &Stepper) -> Option<i64> {
        match &stepper.subject.positions {
            Some(_) if stepper.has_halted() => None,
            Some(positions) => positions.written_at.get(&stepper.span()).map(|&position| position as i64),
            None => Some(stepper.head(self.0).at),
        }
    }

    /// The head and all cells that are not blank lie in this, but for positions too far out to draw.
    pub fn extent(self, stepper: &Stepper) -> RangeInclusive<i64> {
        let Some(positions) = &stepper.subject.positions else { return stepper.head(self.0).extent.clone() };
        let last = stepper.frame().state.value(self.0).memory().cells().next_back();
        let last = last.map_or(0, |(position, _)| u32::try_from(position).unwrap_or(u32::MAX));
        1..=i64::from(last).max((positions.symbols.len() + stepper.subject.inputs.len()) as i64)
    }

    /// The cells that may be other than blank.
    pub fn filled(self, stepper: &Stepper) -> Vec<i64> {
        match &stepper.frame().state.registers[self.0.index()] {
            Content::Tape(_) => self.extent(stepper).collect(),
            Content::Value(memory) => {
                memory.memory().cells().filter_map(|(position, _)| i64::try_from(position).ok()).collect()
            }
        }
    }

    pub fn blank<'s>(self, stepper: &Stepper<'s>) -> &'s str {
        if stepper.subject.positions.is_some() {
            "-"
        } else {
            stepper.subject.code().declarations.alphabet.name(Symbol::BLANK)
        }
    }

    /// The symbol in a cell of a tape.
    pub fn symbol(self, stepper: &Stepper, cell: i64) -> Symbol {
        let Content::Tape(tape) = &stepper.frame().state.registers[self.0.index()] else {
            unreachable!("a memory has no symbols")
        };
        let index = usize::try_from(tape.head() as i64 + cell - stepper.head(self.0).at);
        index.ok().and_then(|index| tape.cells().get(index).copied()).unwrap_or(Symbol::BLANK)
    }

    pub fn cell<'s>(self, stepper: &Stepper<'s>, cell: i64) -> Cow<'s, str> {
        let Some(positions) = &stepper.subject.positions else {
            return stepper.subject.code().declarations.alphabet.name(self.symbol(stepper, cell)).into();
        };
        let symbol = positions.symbols.get((cell as usize).wrapping_sub(1)).unwrap_or(&'1');
        match stepper.frame().state.value(self.0).memory().load(&Nat::from(cell as u64)) {
            number if number.is_zero() => "-".into(),
            number if number.is_one() => symbol.to_string().into(),
            number => format!("{symbol}^{}", abridge::number(&number, NUMBER_WIDTH)).into(),
        }
    }

    /// At most `width` cells around the head.
    pub fn shown(self, stepper: &Stepper, width: usize) -> RangeInclusive<i64> {
        let (start, end) = self.extent(stepper).into_inner();
        let width = width as i64;
        let head = self.head(stepper).unwrap_or(start);
        let first = (head - width / 2).min(end - width + 1).max(start);
        first..=end.min(first + width - 1)
    }

    /// The cells around the head, with the head's in brackets.
    pub fn text(self, stepper: &Stepper, width: usize) -> String {
        let alphabet = &stepper.subject.code().declarations.alphabet;
        let is_dense = stepper.subject.positions.is_none() && alphabet.is_single_characters();
        let (open, close) =
            if alphabet.find("[").or(alphabet.find("]")).is_some() { ('⟨', '⟩') } else { ('[', ']') };
        let extent = self.extent(stepper);
        let head = self.head(stepper);
        let shown = self.shown(stepper, if is_dense { width } else { width.div_ceil(3) });
        let cells = shown.clone().map(|cell| match self.cell(stepper, cell) {
            text if head == Some(cell) => format!("{open}{text}{close}").into(),
            text => text,
        });
        let more = |is_cut: bool| is_cut.then_some(Cow::from("…"));
        let cells = more(shown.start() > extent.start()).into_iter().chain(cells);
        let cells: Vec<_> = cells.chain(more(shown.end() < extent.end())).collect();
        abridge::line(&cells.join(if is_dense { "" } else { " " }), usize::MAX)
    }
}
