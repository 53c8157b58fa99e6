//! Makes a machine whose result starts under its head leave it right of the head, where the other passes
//! look for it. What follows the next blank is cut off in decoding.

use crate::ir::{Builder, Exit, Program};
use crate::passes::data::Passed;
use crate::passes::rewrite::{Rewrite, rewrite};
use crate::passes::{Codec, Settings};
use crate::value::{Direction, ResultPlace, Value};

pub fn run(program: Program, settings: &Settings) -> Passed {
    let mut builder = Builder::new(program.declarations.clone());
    builder.declarations.convention.result = ResultPlace::RightOfHead;
    let decode = |result: Value| Ok(Value::Tape(result.inscription().before_first_blank()));
    let codec = Codec::new("The source's output is the result up to its first blank.", Ok, decode);
    Ok((rewrite(program, builder, &mut LastMove, settings.max_program_size)?, codec))
}

struct LastMove;

impl Rewrite for LastMove {
    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        if matches!(exit, Exit::Halt { .. }) {
            builder.shift(builder.declarations.output, Direction::Left);
        }
        builder.exit(exit);
    }
}
