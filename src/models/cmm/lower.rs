//! Lowers positions to the IR. An instruction whose operand the analysis knows is plain code on
//! registers, and only the others read their operand as they run.

use super::analysis::Analysis;
use super::assemble::Assembly;
use super::bounds::Bounds;
use super::cells::Cells;
use super::image::{Action, saturated};
use super::library::Library;
use super::promote::promote_cells;
use super::seal::Sealed;
use crate::ir::{
    Arithmetic, BlockId, Builder, Comparison, Declarations, Exit, Expr, Operand, Program, Reg, Test,
};
use crate::source::Span;
use crate::value::Nat;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// A program whose result is position 1.
    Result,
    /// A program whose result is every position.
    WholeMemory,
    /// A library function, whose steps are free.
    Library,
}

pub(super) struct Lowering<'a> {
    pub assembly: &'a Assembly<'a>,
    pub analysis: &'a Analysis,
    pub purpose: Purpose,
    pub builder: Builder,
    pub cells: Cells<'a>,
    pub library: Library,
    /// The block of each position that is entered other than from the one before it.
    pub blocks: Vec<Option<BlockId>>,
    pub halt: BlockId,
    /// The routines that the code so far needs; see `routines`.
    pub far_entries: BTreeMap<Nat, BlockId>,
    /// With the first position at which it is entered.
    pub tail: Option<(BlockId, usize)>,
    pub dispatcher: Option<BlockId>,
    pub clearer: Option<(BlockId, Vec<BlockId>)>,
    /// How many more rows the jumps' own tables may have. Further jumps share one.
    table_budget: usize,
}

pub fn lower(assembly: &Assembly, analysis: &Analysis, sealed: &[Sealed], purpose: Purpose) -> Program {
    promote_cells(lower_with(Cells::new(assembly, analysis, sealed), assembly, analysis, sealed, purpose))
}

pub(super) fn lower_with<'a>(
    cells: Cells<'a>,
    assembly: &'a Assembly,
    analysis: &'a Analysis,
    sealed: &[Sealed],
    purpose: Purpose,
) -> Program {
    let mut builder = Builder::new(Declarations::default());
    let mut blocks: Vec<_> =
        analysis.entered.iter().map(|entered| entered.then(|| builder.block())).collect();
    sealed.iter().for_each(|call| blocks[call.extent.start + 1..call.extent.end].fill(None));
    let mut lowering = Lowering {
        assembly,
        analysis,
        purpose,
        halt: builder.block(),
        builder,
        cells,
        library: Library::default(),
        blocks,
        far_entries: BTreeMap::new(),
        tail: None,
        dispatcher: None,
        clearer: None,
        table_budget: 2 * analysis.last,
    };
    lowering.builder.here();
    lowering.cells.initialise(&mut lowering.builder);
    lowering.positions(sealed);
    lowering.builder.at(Span::NONE);
    lowering.builder.set_label(None);
    lowering.routines();
    lowering.builder.finish().without_unreachable()
}

impl Lowering<'_> {
    fn positions(&mut self, sealed: &[Sealed]) {
        let mut sealed = sealed.iter().peekable();
        let mut position = 1;
        while position <= self.analysis.last {
            let call = sealed.next_if(|call| call.extent.start == position);
            if let Some(number) = &self.analysis.numbers[position] {
                self.start(position);
                match call {
                    Some(call) => self.call(call.written),
                    None => self.instruction(position, number),
                }
            } else {
                self.builder.rejoin(self.halt);
            }
            position = call.map_or(position + 1, |call| call.extent.end);
        }
        let next = self.target(&position.into());
        self.builder.rejoin(next);
    }

    fn start(&mut self, position: usize) {
        match (self.cells.name(&position.into()), self.blocks[position]) {
            (Some(label), block) => {
                let block = block.unwrap_or_else(|| self.builder.block());
                self.builder.start_anchor(block, label);
            }
            (None, Some(block)) => self.builder.start(block),
            (None, None) => {}
        }
        self.builder.at(self.assembly.span(position));
    }

    pub fn step(&mut self) {
        self.builder.charge(u32::from(self.purpose != Purpose::Library));
    }

    /// Where a jump to `position` goes. One that the analysis has ruled out may go anywhere.
    pub fn target(&mut self, position: &Nat) -> BlockId {
        match self.blocks.get(saturated(position)) {
            Some(block) => block.unwrap_or(self.halt),
            None if self.analysis.far_writes.as_ref().is_some_and(|written| written.contains(position)) => {
                *self.far_entries.entry(position.clone()).or_insert_with(|| self.builder.block())
            }
            None => self.halt,
        }
    }

    /// Goes to `target` if `test` comes out as `outcome`, and otherwise on to what is written next.
    pub fn leave_if(&mut self, test: Test, outcome: bool, target: BlockId) {
        let next = self.builder.block();
        let (then, otherwise) = if outcome { (target, next) } else { (next, target) };
        self.builder.branch(test, then, otherwise);
        self.builder.start(next);
    }

    fn instruction(&mut self, position: usize, number: &Bounds) {
        let Some(referred) = number.referred() else {
            return self.builder.jump(self.halt);
        };
        if number.exact().is_some() {
            return self.known(position, &referred.low);
        }
        let operand = self.cells.read_register(&mut self.builder, &position.into(), "operand");
        if number.low.is_zero() {
            self.leave_if(Test::NonEmpty(operand), false, self.halt);
        }
        match referred.exact() {
            _ if self.analysis.runs_as_data(position) => self.enter_tail(Operand::nat(position)),
            Some(cell) => self.known(position, cell),
            None => self.patched(position, operand, &referred),
        }
    }

    fn known(&mut self, position: usize, cell: &Nat) {
        self.step();
        let image = &self.assembly.image;
        let builder = &mut self.builder;
        match image.action(position) {
            Action::Mark => {
                let old = self.cells.read(builder, cell, "value");
                self.cells.write(builder, cell, Expr::Successor(old));
            }
            Action::Clear => {
                self.cells.write(
                    builder,
                    cell,
                    Expr::Copy(Operand::nat(image.action(saturated(cell)).floor())),
                );
            }
            Action::Compare if cell.is_one() => self.go_to(&(position + 2).into()),
            Action::Compare => {
                let other = self.cells.read(builder, cell, "value");
                self.compare(position, other);
            }
            Action::Jump => self.go_to(cell),
        }
    }

    fn go_to(&mut self, position: &Nat) {
        let target = self.target(position);
        self.builder.jump(target);
    }

    fn compare(&mut self, position: usize, other: Operand) {
        let first = self.cells.read(&mut self.builder, &Nat::ONE, "first");
        let skip = self.target(&(position + 2).into());
        let test = Test::Compare(Comparison::Equal, first, other);
        match self.blocks.get(position + 1) {
            Some(&Some(next)) => self.builder.branch(test, skip, next),
            _ => self.leave_if(test, true, skip),
        }
    }

    fn patched(&mut self, position: usize, operand: Reg, referred: &Bounds) {
        self.step();
        let cells = referred.indices();
        match self.assembly.image.action(position) {
            Action::Mark => self.cells.mark_at(&mut self.builder, operand),
            Action::Clear if cells.start < self.analysis.tail => self.clear_anywhere(operand),
            Action::Clear => self.cells.store(&mut self.builder, operand.into(), Operand::nat(0u8)),
            Action::Compare => {
                let other = self.cells.load(&mut self.builder, operand.into(), "value");
                self.compare(position, other.into());
            }
            Action::Jump => {
                let rows = cells.start..cells.end.min(self.analysis.last + 1);
                match self.table_budget.checked_sub(rows.len()) {
                    Some(left) => {
                        self.table_budget = left;
                        self.dispatch(operand, rows, cells.end > self.analysis.last + 1);
                    }
                    None => self.dispatch_anywhere(operand),
                }
            }
        }
    }

    /// Jumps to the position in `operand`, which is one of `rows` or, if `may_be_far`, a far one.
    pub fn dispatch(&mut self, operand: Reg, rows: std::ops::Range<usize>, may_be_far: bool) {
        let offset = Expr::Arithmetic(Arithmetic::Subtract, operand.into(), Operand::nat(rows.start));
        let on = self.cells.compute(&mut self.builder, offset, "row");
        let mut targets: Vec<BlockId> = rows.map(|position| self.target(&position.into())).collect();
        let far = (may_be_far && self.analysis.far_writes.is_some()).then(|| self.builder.block());
        let otherwise = if may_be_far { far } else { targets.pop() }.unwrap_or(self.halt);
        self.builder.exit(Exit::Table { on, targets, otherwise });
        if let Some(far) = far {
            self.builder.start(far);
            self.enter_tail(operand.into());
        }
    }
}
