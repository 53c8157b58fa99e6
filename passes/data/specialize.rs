//! The s-m-n theorem on the IR: a prologue supplies the first inputs, and the program takes the rest.

use crate::ir::{Builder, Expr, Operand, Program, Reg};
use crate::passes::rewrite::{Oversize, Rewrite, rewrite};
use crate::value::{Direction, HeadStart, Symbol, Tree, Value};

pub enum Fixed {
    /// The values of the first inputs, which are not tapes.
    Values(Vec<Value>),
    /// The one input becomes `(s₁.(s₂.… d))`, or the list `[s₁, s₂, …, d]`.
    Trees { trees: Vec<Tree>, as_list: bool },
    /// The one input follows these cells.
    Prefix(Vec<Symbol>),
    /// The contents of the first tapes.
    Tapes(Vec<Vec<Symbol>>),
}

/// `None` if the program would have more than `max_size` instructions.
pub fn specialize(program: Program, mut fixed: Fixed, max_size: usize) -> Option<Program> {
    let cells = match &fixed {
        Fixed::Prefix(cells) => cells.len(),
        Fixed::Tapes(tapes) => tapes.iter().map(Vec::len).sum(),
        Fixed::Values(_) | Fixed::Trees { .. } => 0,
    };
    Oversize::check(cells, max_size).ok()?;
    let builder = Builder::new(program.declarations.clone());
    rewrite(program, builder, &mut fixed, max_size).ok()
}

impl Rewrite for Fixed {
    fn prologue(&mut self, builder: &mut Builder) {
        builder.part("fixed");
        let inputs = builder.declarations.inputs.clone();
        match self {
            Fixed::Values(values) => {
                builder.declarations.inputs.drain(..values.len());
                for (&input, value) in inputs.iter().zip(&*values) {
                    builder.assign(input, Expr::copy(value.clone()));
                }
            }
            Fixed::Trees { trees, as_list } => {
                let input = inputs[0];
                if *as_list {
                    builder.assign(input, Expr::Cons(input.into(), Operand::Const(Tree::NIL.into())));
                }
                for tree in trees.iter().rev() {
                    builder.assign(input, Expr::Cons(Operand::Const(tree.clone().into()), input.into()));
                }
            }
            Fixed::Prefix(cells) => write_before(builder, inputs[0], cells),
            // A machine's inputs must be on its first tapes and its result on the first, so the tapes cannot
            // just be renumbered. The remaining inputs are moved up to make room for the fixed ones.
            Fixed::Tapes(tapes) => {
                builder.declarations.inputs.truncate((inputs.len() - tapes.len()).max(1));
                for (&from, &to) in inputs.iter().zip(&inputs[tapes.len()..]).rev() {
                    move_input(builder, from, to);
                }
                inputs.iter().zip(&*tapes).for_each(|(&tape, cells)| write_before(builder, tape, cells));
            }
        }
    }
}

/// Writes leftwards, and leaves the head where it would start on the longer input.
fn write_before(builder: &mut Builder, tape: Reg, cells: &[Symbol]) {
    let start = builder.declarations.convention.start;
    for &symbol in cells.iter().rev() {
        if start == HeadStart::OnInput {
            builder.shift(tape, Direction::Left);
        }
        builder.write(tape, symbol);
        if start == HeadStart::BeforeInput {
            builder.shift(tape, Direction::Left);
        }
    }
}

/// Moves an input, up to its first blank, to a blank tape.
fn move_input(builder: &mut Builder, from: Reg, to: Reg) {
    let start = builder.declarations.convention.start;
    let symbols: Vec<Symbol> = builder.declarations.alphabet.symbols().skip(1).collect();
    if start == HeadStart::BeforeInput {
        builder.shift(from, Direction::Right);
    }
    let copy = builder.part("move");
    let [rewind, further, done] = builder.blocks();
    builder.switch_each(from, symbols, rewind, |builder, symbol| {
        builder.write(from, Symbol::BLANK);
        builder.write(to, symbol);
        [from, to].into_iter().for_each(|tape| builder.shift(tape, Direction::Right));
        builder.jump(copy);
    });
    builder.start(rewind);
    builder.shift(to, Direction::Left);
    builder.switch(to, vec![(Symbol::BLANK, done)], further);
    builder.start(further);
    builder.jump(rewind);
    builder.start(done);
    if start == HeadStart::OnInput {
        builder.shift(to, Direction::Right);
    }
}
