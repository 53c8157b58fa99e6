//! Lets a machine start on its input in place of before it, or the other way round.

use crate::ir::{Builder, Program};
use crate::passes::data::Passed;
use crate::passes::rewrite::{Rewrite, rewrite};
use crate::passes::{Codec, Settings};
use crate::value::{Direction, HeadStart};

pub fn run(program: Program, settings: &Settings) -> Passed {
    let mut builder = Builder::new(program.declarations.clone());
    let (start, first_move) = match program.declarations.convention.start {
        HeadStart::BeforeInput => (HeadStart::OnInput, Direction::Left),
        HeadStart::OnInput => (HeadStart::BeforeInput, Direction::Right),
    };
    builder.declarations.convention.start = start;
    Ok((rewrite(program, builder, &mut FirstMove(first_move), settings.max_program_size)?, Codec::default()))
}

struct FirstMove(Direction);

impl Rewrite for FirstMove {
    fn prologue(&mut self, builder: &mut Builder) {
        builder.part("start");
        for input in builder.declarations.inputs.clone() {
            builder.shift(input, self.0);
        }
    }
}
