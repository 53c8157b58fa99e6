//! A tape used as a stack of symbols. The word reads from left to right, the head rests on its first
//! symbol, and it grows leftwards. The blank after its end never moves, so the tape does not drift.

use super::tape::{erase, put, seek_blank, until};
use super::{choose, if_shows};
use crate::ir::{BlockId, Builder, Declarations, Exit, Operand, Reg, Test};
use crate::passes::data::{cells, retyped};
use crate::passes::{Codec, CodecError};
use crate::value::Direction::{Left, Right};
use crate::value::{Alphabet, Inscription, Kind, ResultPlace, Symbol, TapeConvention, Value, Word};

/// The tape's symbol for a word's, which makes way for the blank.
pub fn on_tape(symbol: Symbol) -> Symbol {
    Symbol(symbol.0 + 1)
}

/// A tape for each register, for words over `alphabet`.
pub fn declarations(source: &Declarations, alphabet: &Alphabet) -> Declarations {
    let mut symbols = Alphabet::new(["_"]);
    for name in alphabet.names() {
        symbols.fresh(&[name]);
    }
    let convention = TapeConvention { result: ResultPlace::Either, ..TapeConvention::default() };
    Declarations { convention, ..retyped(source, Kind::Tape, symbols) }
}

/// Words as they are, each on its tape. A program with no inputs gets a blank tape.
pub fn codec() -> Codec {
    let write = |word: Value| Value::Tape(Inscription::new(word.word().symbols().map(on_tape).collect()));
    Codec::new(
        "",
        move |inputs| {
            Ok(if inputs.is_empty() {
                vec![Value::empty(Kind::Tape)]
            } else {
                inputs.into_iter().map(write).collect()
            })
        },
        |tape| {
            let symbols = cells(&tape)?.into_iter().map(|symbol| symbol.0.checked_sub(1).map(Symbol));
            let word = symbols.collect::<Option<Word>>();
            word.map(Value::from).ok_or_else(|| CodecError::invalid("it has a blank inside"))
        },
    )
}

/// Brings the heads from the blanks before the inputs to rest.
pub fn open(builder: &mut Builder) {
    builder.part("start");
    for input in builder.declarations.inputs.clone() {
        builder.shift(input, Right);
    }
}

/// The exits that stacks of any content have in common.
pub fn leave(builder: &mut Builder, exit: Exit) {
    match exit {
        Exit::Branch { test: Test::NonEmpty(stack), then, otherwise } => {
            builder.switch(stack, vec![(Symbol::BLANK, otherwise)], then);
        }
        Exit::Switch { on, cases, otherwise } => {
            let cases =
                cases.into_iter().map(|(symbol, target): (Symbol, BlockId)| (on_tape(symbol), target));
            builder.switch(on, cases.collect(), otherwise);
        }
        Exit::Halt { .. } => {
            builder.shift(builder.declarations.output, Left);
            builder.set_label(Some("done".into()));
            builder.here();
            builder.exit(exit);
        }
        exit => builder.exit(exit),
    }
}

/// Starts the part `action_X`, where X is the name of `stack`.
pub fn part(builder: &mut Builder, action: &str, stack: Reg) {
    builder.part(&format!("{action}_{}", builder.declarations.name(stack)));
}

pub fn push(builder: &mut Builder, stack: Reg, symbol: Symbol) {
    builder.shift(stack, Left);
    builder.write(stack, symbol);
}

/// The stack must not be empty.
pub fn pop(builder: &mut Builder, stack: Reg) {
    put(builder, stack, Symbol::BLANK, Right);
}

pub fn pop_if_any(builder: &mut Builder, stack: Reg) {
    if_shows(builder, stack, Symbol::BLANK, |_| {}, |builder| pop(builder, stack));
}

pub fn clear(builder: &mut Builder, stack: Reg) {
    part(builder, "erase", stack);
    erase(builder, stack, Right);
}

/// Brings a head that is on its word, or on the blank after it, back to rest.
pub fn rewind(builder: &mut Builder, stack: Reg) {
    builder.shift(stack, Left);
    seek_blank(builder, stack, Left);
    builder.shift(stack, Right);
}

/// Pushes what lies left of the head of `source` onto `target`, and brings that head to rest.
pub fn copy_back(builder: &mut Builder, source: Reg, target: Reg) {
    let symbols: Vec<Symbol> = builder.declarations.alphabet.symbols().skip(1).collect();
    builder.shift(source, Left);
    part(builder, "copy", source);
    until(builder, source, &[Symbol::BLANK], |builder| {
        choose(builder, source, &symbols, |builder, symbol| {
            builder.shift(source, Left);
            push(builder, target, symbol);
        });
    });
    builder.shift(source, Right);
}

/// Puts the word `source`, which is not `target`, in front of `target`.
pub fn prepend(builder: &mut Builder, source: &Operand, target: Reg) {
    match source {
        Operand::Const(word) => {
            word.word().symbols().rev().for_each(|symbol| push(builder, target, on_tape(symbol)))
        }
        &Operand::Reg(source) => {
            part(builder, "seek_end", source);
            seek_blank(builder, source, Right);
            copy_back(builder, source, target);
        }
    }
}

/// target := source, which is nothing to do if they are one.
pub fn assign(builder: &mut Builder, target: Reg, source: &Operand) {
    if source.as_reg() != Some(target) {
        clear(builder, target);
        prepend(builder, source, target);
    }
}
