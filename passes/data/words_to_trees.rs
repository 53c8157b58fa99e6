//! Words to trees: a word is the list of its symbols, and a symbol is its place in the alphabet.

use super::parts::tree::{dispatch, numeral};
use super::{Passed, encode_constants, legend, retyped};
use crate::ir::{Builder, Exit, Expr, Op, Program, Reg, Test};
use crate::passes::rewrite::{Rewrite, rewrite};
use crate::passes::{Codec, CodecError, Settings};
use crate::value::{Alphabet, Kind, Symbol, TooLarge, Tree, Value, Word};

pub fn run(program: Program, settings: &Settings) -> Passed {
    let alphabet = program.declarations.alphabet.clone();
    let program = encode_constants(program, settings.max_program_size, |word, _| Ok(encode(word)))?;
    let mut builder = Builder::new(retyped(&program.declarations, Kind::Tree, Alphabet::default()));
    let [first, same] = ["First", "Same"].map(|name| builder.declare(name, Kind::Tree));
    let program = rewrite(program, builder, &mut Lists { first, same }, settings.max_program_size)?;
    let description =
        format!("A word is the list of its symbols, with {}.", legend(alphabet.names().zip(0..)));
    let decode = move |list: Value| Ok(Word::from_iter(symbols_of(list.tree(), &alphabet)?).into());
    Ok((program, Codec::pointwise(description, |word| Ok(encode(&word)), decode)))
}

fn encode(word: &Value) -> Value {
    Tree::list(word.word().symbols().map(numeral)).into()
}

/// The symbols whose numerals make up `list`.
pub fn symbols_of(list: &Tree, alphabet: &Alphabet) -> Result<Vec<Symbol>, CodecError> {
    let mut symbols = Vec::new();
    let mut rest = list;
    while let Some((item, tail)) = rest.as_pair() {
        let index = item
            .as_numeral()
            .and_then(|index| usize::try_from(index).ok())
            .filter(|&index| index < alphabet.len());
        let not_a_symbol =
            || CodecError::invalid(format!("item {} of the list stands for no symbol", symbols.len() + 1));
        symbols.push(Symbol::at(index.ok_or_else(not_a_symbol)?));
        rest = tail;
    }
    // What is left is a numeral: a list of zeros.
    let zeros = rest.as_numeral().cloned().unwrap_or_default();
    let count = usize::try_from(&zeros).ok().filter(|&count| count <= Word::MAX_LEN);
    symbols.extend(std::iter::repeat_n(Symbol(0), count.ok_or_else(|| TooLarge::new(&zeros, "symbols"))?));
    Ok(symbols)
}

struct Lists {
    first: Reg,
    same: Reg,
}

impl Rewrite for Lists {
    fn op(&mut self, builder: &mut Builder, op: Op) {
        builder.push(match op {
            Op::Assign(target, Expr::Prepend(symbol, word)) => {
                Op::Assign(target, Expr::Cons(numeral(symbol).into(), word))
            }
            Op::Assign(target, Expr::Rest(word)) => Op::Assign(target, Expr::Tail(word)),
            copy => copy,
        });
    }

    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        let Exit::Switch { on, cases, otherwise } = exit else {
            return builder.exit(exit);
        };
        // The head of nil is nil too, which is the first symbol's numeral.
        if cases.iter().any(|case| case.0.index() == 0) {
            let nonempty = builder.block();
            builder.branch(Test::NonEmpty(on), nonempty, otherwise);
            builder.start(nonempty);
        }
        builder.assign(self.first, Expr::Head(on.into()));
        dispatch(builder, self.first, &cases, otherwise, self.same);
    }
}
