//! GOTO to a many-tape machine as in Definitions 46 to 48: a tape for each variable and one more, A.
//!
//! Instruction ℓ starts in the state qℓ, and each macro of Proposition 47 starts in a state of its
//! own. Between instructions every head is on the blank left of its string. A macro leaves the heads
//! that it has used on that blank or within the string, so that C.E. finds the way back.

mod macros;
mod notation;

use super::{Passed, encode_constants, retyped};
use crate::ir::{Block, BlockId, Builder, Declarations, Exit, Expr, Op, Program, Reg, Test};
use crate::passes::Settings;
use crate::passes::rewrite::{Oversize, Rewrite, rewrite};
use crate::value::{Kind, ResultPlace, TapeConvention};
use macros::Macros;

pub fn run(program: Program, settings: &Settings) -> Passed {
    let program = encode_constants(inputs_first(program), settings.max_program_size, notation::encode)?;
    // C.E. visits every tape, so this is about the size of the machine.
    Oversize::check(
        program.size().saturating_mul(program.declarations.registers.len()),
        settings.max_program_size,
    )?;
    let result = program.declarations.output;
    let convention = TapeConvention { result: ResultPlace::Either, ..TapeConvention::default() };
    let tapes = retyped(&program.declarations, Kind::Tape, notation::alphabet());
    let mut builder = Builder::new(Declarations { convention, output: Reg::at(0), ..tapes });
    let macros = Macros { auxiliary: builder.declare("A", Kind::Tape) };
    let mut pass =
        Instructions { macros, result, count: 0, falls_through: falling_through(&program).into_iter() };
    Ok((rewrite(program, builder, &mut pass, settings.max_program_size)?, notation::codec()))
}

/// The same program with its inputs as its first registers.
fn inputs_first(program: Program) -> Program {
    let declarations = &program.declarations;
    let others = declarations.regs().filter(|reg| !declarations.inputs.contains(reg));
    let order: Vec<Reg> = declarations.inputs.iter().copied().chain(others).collect();
    crate::passes::cleanup::reorder_registers(program, &order)
}

/// For each block, whether it ends in a jump to the next one that the source did not write.
fn falling_through(program: &Program) -> Vec<bool> {
    let falls = |(id, block): (BlockId, &Block)| {
        block.exit_cost == 0 && block.exit == Exit::Jump(BlockId::new(id.index() + 1))
    };
    program.blocks().map(falls).collect()
}

struct Instructions {
    macros: Macros,
    result: Reg,
    /// How many GOTO instructions have begun.
    count: usize,
    falls_through: std::vec::IntoIter<bool>,
}

impl Instructions {
    fn begin(&mut self, builder: &mut Builder) {
        self.count += 1;
        begin_state(builder, &format!("q{}", self.count));
    }
}

fn begin_state(builder: &mut Builder, name: &str) {
    let state = builder.block();
    builder.start_anchor(state, name);
}

impl Rewrite for Instructions {
    const KEEPS_ANCHORS: bool = false;

    /// A blank tape is not yet the code of nil.
    fn prologue(&mut self, builder: &mut Builder) {
        begin_state(builder, "q0");
        self.macros.start_as_nil(builder);
    }

    fn op(&mut self, builder: &mut Builder, op: Op) {
        let Op::Assign(target, expr) = op else { unreachable!("{op:?} is not on trees") };
        self.begin(builder);
        self.macros.compute(builder, &expr);
        self.macros.store(builder, target);
    }

    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        let falls_through = self.falls_through.next() == Some(true);
        match exit {
            Exit::Jump(next) if falls_through => builder.jump(next),
            Exit::Branch { test: Test::NonEmpty(variable), then, otherwise } => {
                self.begin(builder);
                self.macros.compute(builder, &Expr::copy(variable));
                self.macros.rewind_all(builder);
                self.macros.branch(builder, then, otherwise);
            }
            Exit::Halt { .. } => {
                // A machine's result is on its first tape.
                if self.result != builder.declarations.output {
                    begin_state(builder, "write");
                    self.macros.compute(builder, &Expr::copy(self.result));
                    self.macros.store(builder, builder.declarations.output);
                }
                begin_state(builder, "qf");
                builder.exit(exit);
            }
            exit => {
                self.begin(builder);
                builder.exit(exit);
            }
        }
    }
}
