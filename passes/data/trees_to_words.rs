//! Trees to words, in prefix form: nil is ε, and (a.b) is `1` a `0` b. The digits nest like
//! brackets, so the end of the left subtree is found by counting.

use super::parts::word::{self, ONE, ZERO, drop_first, pop, pour, push};
use super::{Passed, encode_constants, retyped};
use crate::ir::{Builder, Expr, Op, Operand, Program, Reg, Test};
use crate::passes::rewrite::{Rewrite, rewrite};
use crate::passes::{Codec, CodecError, Settings};
use crate::value::{Kind, Nat, Symbol, TooLarge, Tree, Value, Word};

pub fn run(program: Program, settings: &Settings) -> Passed {
    translate(program, settings, false)
}

/// For a target whose loops need an evident bound.
pub fn run_bounded(program: Program, settings: &Settings) -> Passed {
    translate(program, settings, true)
}

fn translate(program: Program, settings: &Settings, tests_for_end: bool) -> Passed {
    let program = encode_constants(program, settings.max_program_size, encode)?;
    let mut builder = Builder::new(retyped(&program.declarations, Kind::Word, word::alphabet()));
    let [left, right, reversed, depth] =
        ["Left", "Right", "Reversed", "Depth"].map(|name| builder.declare(name, Kind::Word));
    let mut pass = Brackets { left, right, reversed, depth, tests_for_end };
    Ok((rewrite(program, builder, &mut pass, settings.max_program_size)?, codec()))
}

pub fn codec() -> Codec {
    Codec::pointwise(
        "A tree is a word: nil is the empty word, and (a.b) is 1, then a, then 0, then b.",
        |tree| encode(&tree, Word::MAX_LEN),
        |word| {
            decode(word.word())
                .map(Value::from)
                .ok_or_else(|| CodecError::invalid("its 1s and 0s do not pair up"))
        },
    )
}

pub fn encode(tree: &Value, max_len: usize) -> Result<Value, CodecError> {
    let too_long = || TooLarge::beyond(max_len, "symbols");
    let mut symbols = Vec::new();
    // Each is the right subtree of a pair whose left subtree is being written.
    let mut waiting: Vec<&Tree> = Vec::new();
    let mut tree = tree.tree();
    loop {
        while let Some((head, tail)) = tree.as_pair() {
            symbols.push(ONE);
            waiting.push(tail);
            tree = head;
        }
        let fits = |count: &usize| count.saturating_mul(2).saturating_add(symbols.len()) <= max_len;
        let count = usize::try_from(tree.as_numeral().unwrap_or(&Nat::ZERO))
            .ok()
            .filter(fits)
            .ok_or_else(too_long)?;
        symbols.extend([ONE, ZERO].repeat(count));
        let Some(tail) = waiting.pop() else {
            return Ok(Word::from_iter(symbols).into());
        };
        symbols.push(ZERO);
        tree = tail;
    }
}

fn decode(word: &Word) -> Option<Tree> {
    let mut tails = Vec::new();
    let mut tree = Tree::NIL;
    for &symbol in word.reversed() {
        match symbol {
            ZERO => tails.push(std::mem::take(&mut tree)),
            _ => tree = Tree::cons(tree, tails.pop()?),
        }
    }
    tails.is_empty().then_some(tree)
}

struct Brackets {
    left: Reg,
    right: Reg,
    reversed: Reg,
    /// A counter in unary: it has one symbol for each bracket that is open.
    depth: Reg,
    /// Whether the search for a closing bracket also stops at the end of the word. It never gets there, but
    /// the test lets a later pass see that the word's length bounds the loop.
    tests_for_end: bool,
}

impl Brackets {
    /// Takes `1` a `0` off the front of `tree`, if it is not nil, and runs `each` on the symbols of a.
    fn take_head(&self, builder: &mut Builder, tree: Reg, each: impl Fn(&mut Builder, Symbol)) {
        builder.clear(self.depth);
        drop_first(builder, tree);
        let again = builder.here();
        let at_end = self.tests_for_end.then(|| {
            let [more, at_end] = builder.blocks();
            builder.branch(Test::NonEmpty(tree), more, at_end);
            builder.start(more);
            at_end
        });
        pop(builder, tree, |builder, symbol| match symbol {
            ONE => {
                push(builder, self.depth, ONE);
                each(builder, ONE);
                builder.jump(again);
            }
            _ => builder.if_then(Test::NonEmpty(self.depth), |builder| {
                drop_first(builder, self.depth);
                each(builder, ZERO);
                builder.jump(again);
            }),
        });
        at_end.into_iter().for_each(|at_end| builder.start(at_end));
    }

    fn cons(&self, builder: &mut Builder, target: Reg, head: Operand, tail: Operand) {
        if head.as_reg().is_some() {
            builder.assign(self.left, Expr::Copy(head.clone()));
        }
        builder.assign(target, Expr::Copy(tail));
        push(builder, target, ZERO);
        match head {
            Operand::Const(head) => {
                head.word().symbols().rev().for_each(|symbol| push(builder, target, symbol))
            }
            Operand::Reg(_) => {
                builder.clear(self.reversed);
                pour(builder, self.left, self.reversed);
                pour(builder, self.reversed, target);
            }
        }
        push(builder, target, ONE);
    }
}

impl Rewrite for Brackets {
    fn op(&mut self, builder: &mut Builder, op: Op) {
        match op {
            Op::Assign(target, Expr::Cons(head, tail)) => self.cons(builder, target, head, tail),
            Op::Assign(target, Expr::Head(tree)) => {
                builder.assign(self.left, Expr::Copy(tree));
                builder.clear(self.reversed);
                self.take_head(builder, self.left, |builder, symbol| push(builder, self.reversed, symbol));
                builder.clear(target);
                pour(builder, self.reversed, target);
            }
            Op::Assign(target, Expr::Tail(tree)) => {
                builder.assign(target, Expr::Copy(tree));
                self.take_head(builder, target, |_, _| {});
            }
            Op::Assign(target, Expr::Equal(left, right)) => {
                builder.assign(self.left, Expr::Copy(left));
                builder.assign(self.right, Expr::Copy(right));
                builder.clear(target);
                let [equal, done] = builder.blocks();
                word::compare(builder, self.left, self.right, equal, done);
                builder.start(equal);
                builder.assign(target, Expr::copy(Word::from_iter([ONE, ZERO])));
                builder.start(done);
            }
            copy => builder.push(copy),
        }
    }
}
