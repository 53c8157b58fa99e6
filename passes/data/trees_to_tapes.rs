//! Trees to tapes, compactly: each tape holds one tree in prefix form, as a stack with its top on the left.
//!
//! In prefix form nil is empty, and (a.b) is `1` a `0` b, so the digits nest like brackets. The head rests on
//! the first symbol. With X = ((nil.nil).(nil.nil)), whose head and tail are both `10`:
//!
//! ```text
//! X                1 10 0 10
//! Y := hd X          10           find the 0 that matches the first 1, and copy what lies between
//! X := tl X               10      erase up to and including that 0
//! X := cons Y X    1 10 0 10      push 0, then Y, then 1
//! ```
//!
//! The matching 0 is found by counting open brackets on another tape. Unlike a word, a tape can be read
//! without being consumed. So these three operations take time in proportion to the left subtree alone,
//! however long the list. That is why this pass exists beside the route through words.

use super::parts::stack_tape::{self, assign, clear, copy_back, part, pop, prepend, push, rewind};
use super::parts::tape::until;
use super::parts::{choose, if_shows, word};
use super::{Passed, encode_constants, trees_to_words};
use crate::ir::{Builder, Exit, Expr, Op, Operand, Program, Reg};
use crate::passes::Settings;
use crate::passes::cleanup::share_registers;
use crate::passes::rewrite::{Rewrite, rewrite};
use crate::value::Direction::Right;
use crate::value::{Kind, Symbol};

const CLOSE: Symbol = Symbol(word::ZERO.0 + 1);
const OPEN: Symbol = Symbol(word::ONE.0 + 1);

pub fn run(program: Program, settings: &Settings) -> Passed {
    let program =
        encode_constants(share_registers(program), settings.max_program_size, trees_to_words::encode)?;
    let builder = Builder::new(stack_tape::declarations(&program.declarations, &word::alphabet()));
    let program = rewrite(program, builder, &mut Brackets { work: None }, settings.max_program_size)?;
    Ok((program, trees_to_words::codec().then(stack_tape::codec())))
}

struct Brackets {
    work: Option<Reg>,
}

/// From the first symbol after a `1`, runs `advance`, which moves right, up to the matching `0`.
/// `depth` is empty before and after.
fn find_close(builder: &mut Builder, tree: Reg, depth: Reg, advance: impl Fn(&mut Builder)) {
    let again = builder.here();
    let found = builder.block();
    let deeper = |builder: &mut Builder| push(builder, depth, OPEN);
    let shallower = |builder: &mut Builder| {
        if_shows(builder, depth, Symbol::BLANK, |builder| builder.jump(found), |builder| pop(builder, depth));
    };
    if_shows(builder, tree, OPEN, deeper, shallower);
    advance(builder);
    builder.jump(again);
    builder.start(found);
}

fn unless_nil(builder: &mut Builder, tree: Reg, then: impl FnOnce(&mut Builder)) {
    if_shows(builder, tree, Symbol::BLANK, |_| {}, then);
}

fn head(builder: &mut Builder, target: Reg, tree: Reg) {
    clear(builder, target);
    part(builder, "hd", tree);
    unless_nil(builder, tree, |builder| {
        // The target is still empty, so it serves as the depth counter. Popping the first 1 leaves a blank,
        // at which the copy back to the left stops.
        pop(builder, tree);
        find_close(builder, tree, target, |builder| builder.shift(tree, Right));
        copy_back(builder, tree, target);
        push(builder, tree, OPEN);
    });
}

impl Brackets {
    /// A tape that is empty between operations.
    fn work(&mut self, builder: &mut Builder) -> Reg {
        *self.work.get_or_insert_with(|| builder.declare("Work", Kind::Tape))
    }

    fn drop_head(&mut self, builder: &mut Builder, tree: Reg) {
        let depth = self.work(builder);
        part(builder, "tl", tree);
        unless_nil(builder, tree, |builder| {
            pop(builder, tree);
            find_close(builder, tree, depth, |builder| pop(builder, tree));
            pop(builder, tree);
        });
    }

    /// Runs `action` with `operand` on a tape: its own, or for a constant the work tape.
    fn on_a_tape(
        &mut self,
        builder: &mut Builder,
        operand: &Operand,
        action: impl FnOnce(&mut Builder, Reg),
    ) {
        match operand {
            Operand::Reg(tape) => action(builder, *tape),
            Operand::Const(_) => {
                let work = self.work(builder);
                prepend(builder, operand, work);
                action(builder, work);
                clear(builder, work);
            }
        }
    }

    fn equal(&mut self, builder: &mut Builder, target: Reg, left: Operand, right: Operand) {
        let make_true = |builder: &mut Builder| {
            [CLOSE, OPEN].into_iter().for_each(|symbol| push(builder, target, symbol))
        };
        clear(builder, target);
        let (left, right) = match (left, right) {
            (left, right) if left == right => return make_true(builder),
            (Operand::Reg(tape), other) | (other, Operand::Reg(tape)) => (tape, other),
            _ => return,
        };
        part(builder, "compare", left);
        if right.as_const().is_some_and(|nil| nil.is_empty()) {
            return if_shows(builder, left, Symbol::BLANK, make_true, |_| {});
        }
        self.on_a_tape(builder, &right, |builder, right| {
            let done = builder.block();
            until(builder, left, &[Symbol::BLANK], |builder| {
                choose(builder, left, &[CLOSE, OPEN], |builder, symbol| {
                    if_shows(builder, right, symbol, |_| {}, |builder| builder.jump(done));
                });
                builder.shift(right, Right);
                builder.shift(left, Right);
            });
            if_shows(builder, right, Symbol::BLANK, make_true, |_| {});
            builder.start(done);
            for tape in [right, left] {
                part(builder, "rewind", tape);
                rewind(builder, tape);
            }
        });
    }
}

impl Rewrite for Brackets {
    fn prologue(&mut self, builder: &mut Builder) {
        stack_tape::open(builder);
    }

    fn op(&mut self, builder: &mut Builder, op: Op) {
        let Op::Assign(target, expr) = op else { unreachable!("{op:?} is not on trees") };
        match expr {
            Expr::Copy(source) => assign(builder, target, &source),
            Expr::Cons(head, tail) => {
                assign(builder, target, &tail);
                part(builder, "cons", target);
                push(builder, target, CLOSE);
                prepend(builder, &head, target);
                push(builder, target, OPEN);
            }
            Expr::Head(tree) => self.on_a_tape(builder, &tree, |builder, tree| head(builder, target, tree)),
            Expr::Tail(tree) => {
                assign(builder, target, &tree);
                self.drop_head(builder, target);
            }
            Expr::Equal(left, right) => self.equal(builder, target, left, right),
            expr => unreachable!("{expr:?} is not on trees"),
        }
    }

    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        stack_tape::leave(builder, exit);
    }
}
