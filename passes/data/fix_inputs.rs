//! Builds the inputs into a program, which then starts from empty registers or blank tapes.

use super::{Passed, cells};
use crate::ir::{Builder, Expr, Program};
use crate::passes::rewrite::{Oversize, Rewrite, rewrite};
use crate::passes::{Codec, Settings};
use crate::value::{Direction, HeadStart, Symbol, Value};

/// `codec` is the route's so far; the one returned replaces it. `inputs` are already encoded.
pub fn run(program: Program, inputs: Vec<Value>, codec: Codec, settings: &Settings) -> Passed {
    let empty: Vec<Value> = inputs.iter().map(|input| Value::empty(input.kind())).collect();
    let fixed = |input: Value| match input {
        Value::Tape(_) => {
            let cells = cells(&input).map_err(|_| Oversize)?;
            Oversize::check(cells.len(), settings.max_program_size).map(|()| Fixed::Cells(cells))
        }
        value => Ok(Fixed::Value(value)),
    };
    let mut pass = Prologue(inputs.into_iter().map(fixed).collect::<Result<_, _>>()?);
    let builder = Builder::new(program.declarations.clone());
    let program = rewrite(program, builder, &mut pass, settings.max_program_size)?;
    let built_in =
        Codec::new("The input is built in: start the program with none.", move |_| Ok(empty.clone()), Ok);
    Ok((program, codec.decoding_only().then(built_in)))
}

enum Fixed {
    Cells(Vec<Symbol>),
    Value(Value),
}

struct Prologue(Vec<Fixed>);

impl Rewrite for Prologue {
    fn prologue(&mut self, builder: &mut Builder) {
        builder.part("input");
        for (input, fixed) in builder.declarations.inputs.clone().into_iter().zip(&self.0) {
            match fixed {
                Fixed::Value(value) => builder.assign(input, Expr::copy(value.clone())),
                Fixed::Cells(cells) => {
                    for (position, &symbol) in cells.iter().enumerate().rev() {
                        builder.write(input, symbol);
                        if position > 0 || builder.declarations.convention.start == HeadStart::BeforeInput {
                            builder.shift(input, Direction::Left);
                        }
                    }
                }
            }
        }
    }
}
