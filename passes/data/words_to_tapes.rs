//! Words to tapes: each register is a tape that holds its word as a stack.

use super::Passed;
use super::parts::stack_tape::{self, assign, on_tape, pop_if_any, push};
use crate::ir::{Builder, Exit, Expr, Op, Program};
use crate::passes::Settings;
use crate::passes::cleanup::share_registers;
use crate::passes::rewrite::{Rewrite, rewrite};

pub fn run(program: Program, settings: &Settings) -> Passed {
    let program = share_registers(program);
    let builder =
        Builder::new(stack_tape::declarations(&program.declarations, &program.declarations.alphabet));
    Ok((rewrite(program, builder, &mut Stacks, settings.max_program_size)?, stack_tape::codec()))
}

struct Stacks;

impl Rewrite for Stacks {
    fn prologue(&mut self, builder: &mut Builder) {
        stack_tape::open(builder);
    }

    fn op(&mut self, builder: &mut Builder, op: Op) {
        match op {
            Op::Assign(target, Expr::Copy(source)) => assign(builder, target, &source),
            Op::Assign(target, Expr::Prepend(symbol, source)) => {
                assign(builder, target, &source);
                stack_tape::part(builder, "cons", target);
                push(builder, target, on_tape(symbol));
            }
            Op::Assign(target, Expr::Rest(source)) => {
                assign(builder, target, &source);
                stack_tape::part(builder, "cdr", target);
                pop_if_any(builder, target);
            }
            op => unreachable!("{op:?} is not on words"),
        }
    }

    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        stack_tape::leave(builder, exit);
    }
}
