//! Tapes to words: Right holds the cells from the head on, and Left those before it, nearest first.
//! Neither ends in a blank, so ε stands for a blank half of the tape.

use super::parts::choose;
use super::parts::word::{drop_first, push};
use super::{Passed, cells};
use crate::ir::{Builder, Declarations, Exit, Op, Program, Reg, Test};
use crate::passes::rewrite::{Rewrite, rewrite};
use crate::passes::{Codec, Settings};
use crate::value::{Alphabet, Direction, HeadStart, Inscription, Kind, ResultPlace, Symbol, Value, Word};

pub fn run(program: Program, settings: &Settings) -> Passed {
    let source = program.declarations.clone();
    // The blank goes last, so that the other symbols keep their order and their names.
    let mut alphabet = Alphabet::new(source.alphabet.names().skip(1));
    let blank = alphabet.fresh(&["B"]);
    let description = format!("A tape is a word, with {} for a blank inside it.", alphabet.name(blank));
    let mut builder = Builder::new(Declarations { alphabet, ..Declarations::default() });
    let halves = |tape: Reg| {
        let suffix = if source.registers.len() == 1 { String::new() } else { (tape.index() + 1).to_string() };
        let [right, left] =
            ["Right", "Left"].map(|name| builder.declare(format!("{name}{suffix}"), Kind::Word));
        Halves { left, right }
    };
    let tapes: Vec<Halves> = source.regs().map(halves).collect();
    builder.declarations.inputs = source.inputs.iter().map(|input| tapes[input.index()].right).collect();
    builder.declarations.output = tapes[source.output.index()].right;
    let codec = Codec::pointwise(
        description,
        move |tape| {
            Ok(cells(&tape)?.into_iter().map(|symbol| in_word(symbol, blank)).collect::<Word>().into())
        },
        move |word| {
            let on_tape = |symbol: Symbol| if symbol == blank { Symbol::BLANK } else { Symbol(symbol.0 + 1) };
            Ok(Value::Tape(Inscription::new(word.word().symbols().map(on_tape).collect())))
        },
    );
    Ok((rewrite(program, builder, &mut Words { tapes, source, blank }, settings.max_program_size)?, codec))
}

fn in_word(symbol: Symbol, blank: Symbol) -> Symbol {
    symbol.0.checked_sub(1).map_or(blank, Symbol)
}

#[derive(Clone, Copy)]
struct Halves {
    left: Reg,
    right: Reg,
}

struct Words {
    tapes: Vec<Halves>,
    source: Declarations,
    blank: Symbol,
}

impl Words {
    fn put(&self, builder: &mut Builder, half: Reg, symbol: Symbol) {
        if symbol == self.blank {
            builder.if_then(Test::NonEmpty(half), |builder| push(builder, half, symbol))
        } else {
            push(builder, half, symbol)
        }
    }

    fn move_cell(&self, builder: &mut Builder, from: Reg, to: Reg) {
        // ε takes the last arm, which is the blank's.
        let symbols: Vec<Symbol> = builder.declarations.alphabet.symbols().collect();
        choose(builder, from, &symbols, |builder, symbol| self.put(builder, to, symbol));
        drop_first(builder, from);
    }

    fn keep_only_result(&self, builder: &mut Builder) {
        let Halves { left, right } = self.tapes[self.source.output.index()];
        if self.source.convention.result != ResultPlace::WholeTape {
            return drop_first(builder, right);
        }
        builder.while_loop(Test::NonEmpty(left), |builder| self.move_cell(builder, left, right));
        let again = builder.here();
        let skip = |builder: &mut Builder| {
            drop_first(builder, right);
            builder.jump(again);
        };
        super::parts::if_shows(builder, right, self.blank, skip, |_| {});
    }
}

impl Rewrite for Words {
    fn prologue(&mut self, builder: &mut Builder) {
        if self.source.convention.start == HeadStart::BeforeInput {
            self.source
                .inputs
                .iter()
                .for_each(|input| self.put(builder, self.tapes[input.index()].right, self.blank));
        }
    }

    fn op(&mut self, builder: &mut Builder, op: Op) {
        let Halves { left, right } = self.tapes[op.changes().index()];
        match op {
            Op::Write(_, symbol) => {
                drop_first(builder, right);
                self.put(builder, right, in_word(symbol, self.blank));
            }
            Op::Move(_, Direction::Right) => self.move_cell(builder, right, left),
            Op::Move(_, Direction::Left) => self.move_cell(builder, left, right),
            op => unreachable!("{op:?} is not on tapes"),
        }
    }

    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        match exit {
            Exit::Switch { on, cases, otherwise } => {
                // ε must go where the blank goes, so that becomes the default.
                let on_blank = Exit::case_for(&cases, otherwise, Symbol::BLANK);
                let cases = (self.source.alphabet.symbols())
                    .map(|symbol| (in_word(symbol, self.blank), Exit::case_for(&cases, otherwise, symbol)))
                    .filter(|case| case.1 != on_blank);
                builder.switch(self.tapes[on.index()].right, cases.collect(), on_blank);
            }
            Exit::Halt { .. } => {
                self.keep_only_result(builder);
                builder.halt();
            }
            exit => builder.exit(exit),
        }
    }
}
