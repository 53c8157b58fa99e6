//! The macros of Proposition 47, which the paper leaves as an exercise.

use super::notation::{self, CLOSE, DOT, NIL, OPEN, SYMBOLS};
use crate::ir::{BlockId, Builder, Expr, Operand, Reg};
use crate::passes::data::parts::tape::{erase, put, seek_blank, until};
use crate::passes::data::parts::{choose, if_shows};
use crate::value::Direction::{self, Left, Right};
use crate::value::{Symbol, Tree, Value, Word};

const TRUE: [Symbol; 5] = [OPEN, NIL, DOT, NIL, CLOSE];

pub struct Macros {
    pub auxiliary: Reg,
}

fn begin(builder: &mut Builder, action: &str, tape: Reg) {
    builder.anchored_part(&format!("{action}_{}", builder.declarations.name(tape)));
}

/// Writes `symbols` right of the head, and leaves the head on the last.
fn append(builder: &mut Builder, tape: Reg, symbols: impl IntoIterator<Item = Symbol>) {
    for symbol in symbols {
        builder.shift(tape, Right);
        builder.write(tape, symbol);
    }
}

/// Copies what lies on that side of the head of `from`, and leaves both heads on its last symbol.
fn copy_onwards(builder: &mut Builder, from: Reg, to: Reg, direction: Direction) {
    let move_both = |builder: &mut Builder, direction| {
        [from, to].into_iter().for_each(|tape| builder.shift(tape, direction))
    };
    move_both(builder, direction);
    until(builder, from, &[Symbol::BLANK], |builder| {
        choose(builder, from, &SYMBOLS, |builder, symbol| builder.write(to, symbol));
        move_both(builder, direction);
    });
    move_both(builder, direction.opposite());
}

/// Erases a tape whose head is on the blank left of its string, and leaves the head there.
fn erase_string(builder: &mut Builder, tape: Reg) {
    builder.shift(tape, Right);
    seek_blank(builder, tape, Right);
    builder.shift(tape, Left);
    erase(builder, tape, Left);
}

impl Macros {
    pub fn start_as_nil(&self, builder: &mut Builder) {
        let inputs = builder.declarations.inputs.len();
        for variable in builder.declarations.regs().skip(inputs).filter(|&tape| tape != self.auxiliary) {
            append(builder, variable, [NIL]);
            builder.shift(variable, Left);
        }
    }

    /// The paper's macro C.E., which returns every head to the blank left of its string.
    pub fn rewind_all(&self, builder: &mut Builder) {
        builder.anchored_part("CE");
        for tape in builder.declarations.regs() {
            seek_blank(builder, tape, Left);
        }
    }

    /// erase X; copy A to X; C.E.
    pub fn store(&self, builder: &mut Builder, variable: Reg) {
        begin(builder, "erase", variable);
        seek_blank(builder, variable, Left);
        erase_string(builder, variable);
        begin(builder, "copy_A_to", variable);
        seek_blank(builder, self.auxiliary, Left);
        copy_onwards(builder, self.auxiliary, variable, Right);
        self.rewind_all(builder);
    }

    /// if A then goto q else goto q′
    pub fn branch(&self, builder: &mut Builder, then: BlockId, otherwise: BlockId) {
        begin(builder, "if", self.auxiliary);
        builder.shift(self.auxiliary, Right);
        let go = |target| {
            move |builder: &mut Builder| {
                builder.shift(self.auxiliary, Left);
                builder.jump(target);
            }
        };
        if_shows(builder, self.auxiliary, NIL, go(otherwise), go(then));
    }

    /// compute e in A. Constants are words of tape symbols by now.
    pub fn compute(&self, builder: &mut Builder, expr: &Expr) {
        let result = self.auxiliary;
        erase_string(builder, result);
        begin(builder, "compute", result);
        match expr {
            Expr::Copy(tree) => self.append_tree(builder, tree),
            Expr::Cons(head, tail) => {
                append(builder, result, [OPEN]);
                self.append_tree(builder, head);
                append(builder, result, [DOT]);
                self.append_tree(builder, tail);
                append(builder, result, [CLOSE]);
            }
            Expr::Head(Operand::Reg(tree)) => self.subtree(builder, *tree, Left),
            Expr::Tail(Operand::Reg(tree)) => self.subtree(builder, *tree, Right),
            Expr::Head(Operand::Const(tree)) => append(builder, result, part_of(tree, Tree::head).symbols()),
            Expr::Tail(Operand::Const(tree)) => append(builder, result, part_of(tree, Tree::tail).symbols()),
            Expr::Equal(left, right) if left == right => append(builder, result, TRUE),
            Expr::Equal(Operand::Reg(left), right) | Expr::Equal(right, Operand::Reg(left)) => {
                self.equal(builder, *left, right);
            }
            Expr::Equal(..) => append(builder, result, [NIL]),
            expr => unreachable!("{expr:?} is not on trees"),
        }
    }

    fn append_tree(&self, builder: &mut Builder, tree: &Operand) {
        match tree {
            Operand::Const(code) => append(builder, self.auxiliary, code.word().symbols()),
            &Operand::Reg(variable) => {
                seek_blank(builder, variable, Left);
                copy_onwards(builder, variable, self.auxiliary, Right);
            }
        }
    }

    /// Finds the outermost dot, with A counting the brackets open, and copies one side of it.
    fn subtree(&self, builder: &mut Builder, tree: Reg, side: Direction) {
        let result = self.auxiliary;
        builder.shift(tree, Right);
        let of_pair = |builder: &mut Builder| {
            let again = builder.here();
            let found = builder.block();
            builder.shift(tree, Right);
            choose(builder, tree, &SYMBOLS, |builder, symbol| match symbol {
                OPEN => append(builder, result, [OPEN]),
                CLOSE => put(builder, result, Symbol::BLANK, Left),
                DOT => if_shows(builder, result, Symbol::BLANK, |builder| builder.jump(found), |_| {}),
                _ => {}
            });
            builder.jump(again);
            builder.start(found);
            copy_onwards(builder, tree, result, side);
            // The copy included the pair's own outer bracket, so erase that.
            put(builder, result, Symbol::BLANK, side.opposite());
        };
        if_shows(builder, tree, NIL, |builder| append(builder, result, [NIL]), of_pair);
    }

    /// Compares `left` with a copy of `right` on A. No code is a prefix of another, so they are
    /// equal if they agree as far as `left` goes.
    fn equal(&self, builder: &mut Builder, left: Reg, right: &Operand) {
        let result = self.auxiliary;
        self.append_tree(builder, right);
        seek_blank(builder, result, Left);
        let [different, done] = builder.blocks();
        let advance =
            |builder: &mut Builder| [left, result].into_iter().for_each(|tape| builder.shift(tape, Right));
        advance(builder);
        until(builder, left, &[Symbol::BLANK], |builder| {
            choose(builder, left, &SYMBOLS, |builder, symbol| {
                if_shows(builder, result, symbol, |_| {}, |builder| builder.jump(different));
            });
            advance(builder);
        });
        let conclude = |builder: &mut Builder, verdict: &[Symbol]| {
            builder.shift(left, Left);
            builder.shift(result, Left);
            seek_blank(builder, result, Left);
            erase_string(builder, result);
            append(builder, result, verdict.iter().copied());
            builder.jump(done);
        };
        conclude(builder, &TRUE);
        builder.start(different);
        conclude(builder, &[NIL]);
        builder.start(done);
    }
}

/// The code of one subtree of a constant, given the constant's code.
fn part_of(code: &Value, subtree: fn(&Tree) -> Tree) -> Word {
    let tree = notation::decode(&code.word().symbols().collect::<Vec<_>>()).expect("a constant is a tree");
    notation::encode(&subtree(&tree).into(), usize::MAX)
        .expect("a part is shorter than the whole")
        .word()
        .clone()
}
