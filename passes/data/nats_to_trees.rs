//! Numbers to numerals, for a program that only counts up and down and compares for equality.

use super::{Passed, encode_constants, retyped};
use crate::ir::{Builder, Comparison, Exit, Expr, Op, Program, Reg, Test};
use crate::passes::rewrite::{Rewrite, rewrite};
use crate::passes::{Codec, CodecError, Settings};
use crate::value::{Alphabet, Kind, Tree, Value};

/// Whether the program uses nothing that numerals lack.
pub fn only_counts(program: &Program) -> bool {
    let is_plain = |exit: &Exit| {
        !matches!(exit, Exit::Table { .. } | Exit::Branch { test: Test::Compare(Comparison::Less, ..), .. })
    };
    program.blocks().all(|(_, block)| is_plain(&block.exit))
        && program.instructions().all(|instruction| {
            matches!(instruction.op, Op::Assign(_, Expr::Copy(_) | Expr::Successor(_) | Expr::Predecessor(_)))
        })
}

pub fn run(program: Program, settings: &Settings) -> Passed {
    let encode = |number: &Value| Ok(Tree::numeral(number.nat().clone()).into());
    let program = encode_constants(program, settings.max_program_size, |number, _| encode(number))?;
    let mut builder = Builder::new(retyped(&program.declarations, Kind::Tree, Alphabet::default()));
    let same = builder.declare("Same", Kind::Tree);
    let decode = |tree: Value| {
        tree.tree()
            .as_numeral()
            .cloned()
            .map(Value::from)
            .ok_or_else(|| CodecError::invalid("it is no numeral"))
    };
    let codec = Codec::pointwise("A number is a numeral.", move |number| encode(&number), decode);
    Ok((rewrite(program, builder, &mut Numerals { same }, settings.max_program_size)?, codec))
}

struct Numerals {
    same: Reg,
}

impl Rewrite for Numerals {
    fn op(&mut self, builder: &mut Builder, op: Op) {
        builder.push(match op {
            Op::Assign(target, Expr::Successor(number)) => {
                Op::Assign(target, Expr::Cons(Tree::NIL.into(), number))
            }
            Op::Assign(target, Expr::Predecessor(number)) => Op::Assign(target, Expr::Tail(number)),
            copy => copy,
        });
    }

    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        let Exit::Branch { test: Test::Compare(_, left, right), then, otherwise } = exit else {
            return builder.exit(exit);
        };
        builder.assign(self.same, Expr::Equal(left, right));
        builder.branch(Test::NonEmpty(self.same), then, otherwise);
    }
}
