//! All of a program's inputs, in order: numbers by value, words by length and then alphabetically,
//! trees by size, and tuples by Cantor's pairing, as string while's `cod_k` numbers them.

use crate::source::{Diagnostic, Span};
use crate::targets::engine::Datum;
use crate::value::cantor::unpair_word;
use crate::value::{Inscription, Kind, Notation, Symbol, Tree, Value, Word};
use crate::{Error, Program};
use std::sync::LazyLock;

/// What one input ranges over.
#[derive(Clone)]
enum Domain {
    /// The naturals from this one on.
    Numbers(u8),
    Trees,
    /// Over the whole of an alphabet of several symbols, so that a word's place is its ordinal.
    AllWords,
    Words(Vec<Symbol>),
    Tapes(Vec<Symbol>),
}

#[derive(Clone)]
pub struct Inputs(Vec<Domain>);

impl Inputs {
    /// `over` names the symbols that words and tapes are made of, if not all.
    pub fn of(program: &Program, over: Option<&str>) -> Result<Inputs, Error> {
        let interface = program.interface();
        if over.is_some() && symbols_of(&interface.result).is_none() {
            return Err(Error::usage(
                format!("`--over` does not apply to {}", program.model()),
                "it is for words and tapes",
            ));
        }
        let domain = |notation: &Notation| {
            let (Notation::Word(alphabet) | Notation::Tape(alphabet, _)) = notation else {
                return Ok(match notation {
                    Notation::Tree => Domain::Trees,
                    _ => Domain::Numbers(u8::from(*notation == Notation::Positive)),
                });
            };
            let mut symbols = match over {
                Some(names) => {
                    alphabet.read(names, |_| None).map_err(|bad| Error::bad_value("--over", names, bad))?
                }
                None => symbols_of(notation).unwrap_or_default(),
            };
            symbols.sort_unstable();
            symbols.dedup();
            Ok(match notation {
                Notation::Word(_) if symbols.len() == alphabet.len() && symbols.len() > 1 => Domain::AllWords,
                Notation::Word(_) => Domain::Words(symbols),
                _ => Domain::Tapes(symbols),
            })
        };
        interface.inputs.iter().map(domain).collect::<Result<_, _>>().map(Inputs)
    }

    /// `wanted`, or 1 if the program has only one input to be run on.
    pub fn at_most(&self, wanted: u64) -> u64 {
        let is_single = |domain: &Domain| matches!(domain, Domain::Words(symbols) | Domain::Tapes(symbols) if symbols.is_empty());
        if self.0.iter().all(is_single) { wanted.min(1) } else { wanted }
    }

    /// Replaces `data` by the inputs with this index.
    pub fn fill(&self, index: u64, data: &mut Vec<Datum>) -> Result<(), Error> {
        data.clear();
        let Some((last, others)) = self.0.split_last() else { return Ok(()) };
        let mut rest = index;
        for domain in others {
            let ordinal;
            (ordinal, rest) = unpair_word(rest);
            data.push(domain.nth(ordinal)?);
        }
        data.push(last.nth(rest)?);
        Ok(())
    }
}

/// A machine's symbols, if it has more than two, so that some are probably working marks and not meant for
/// inputs. No format says which are which.
pub fn doubtful_symbols(program: &Program) -> Option<String> {
    let Notation::Tape(alphabet, _) = &program.interface().result else { return None };
    let names: Vec<&str> = alphabet.names().skip(1).take(20).collect();
    (names.len() > 2).then(|| names.join(" "))
}

/// The symbols that an input in this notation may have, if it is a word or a tape.
pub fn symbols_of(notation: &Notation) -> Option<Vec<Symbol>> {
    match notation {
        Notation::Word(alphabet) => Some(alphabet.symbols().collect()),
        Notation::Tape(alphabet, _) => Some(alphabet.symbols().skip(1).collect()),
        _ => None,
    }
}

impl Domain {
    fn nth(&self, ordinal: u64) -> Result<Datum, Error> {
        let spell = |symbols: &[Symbol]| {
            let word = Datum::Small(ordinal).into_value(Kind::Word, symbols.len()).map_err(|size| {
                Error::placeless(Diagnostic::limit(Span::NONE, format!("an input would have {size}")))
            })?;
            Ok::<Vec<Symbol>, Error>(word.word().symbols().map(|digit| symbols[digit.index()]).collect())
        };
        Ok(match self {
            Domain::Numbers(first) => Datum::Small(ordinal + u64::from(*first)),
            Domain::AllWords => Datum::Small(ordinal),
            Domain::Trees => Datum::Value(nth_tree(ordinal).into()),
            Domain::Words(symbols) => Datum::Value(Word::from_iter(spell(symbols)?).into()),
            Domain::Tapes(symbols) => Datum::Value(Value::Tape(Inscription::new(spell(symbols)?))),
        })
    }
}

/// How many trees have 0, 1, 2, … pairs: the Catalan numbers, until their sum passes 2^64.
static TREES_OF_SIZE: LazyLock<Vec<u128>> = LazyLock::new(|| {
    (0..40u128)
        .scan(1, |count, size| Some(std::mem::replace(count, *count * (4 * size + 2) / (size + 2))))
        .collect()
});

/// The class that `rank` falls in, and its rank there, given the sizes of the classes in order.
fn locate(mut rank: u128, sizes: impl Iterator<Item = u128>) -> (usize, u128) {
    let class =
        sizes.take_while(|&size| rank.checked_sub(size).inspect(|&rest| rank = rest).is_some()).count();
    (class, rank)
}

fn nth_tree(ordinal: u64) -> Tree {
    let (size, rank) = locate(ordinal.into(), TREES_OF_SIZE.iter().copied());
    tree_of_size(size, rank)
}

/// Trees of one size go by the size of their left subtree, so the numeral comes first.
fn tree_of_size(size: usize, rank: u128) -> Tree {
    let Some(below) = size.checked_sub(1) else { return Tree::NIL };
    let (left, rank) =
        locate(rank, (0..=below).map(|left| TREES_OF_SIZE[left] * TREES_OF_SIZE[below - left]));
    let rights = TREES_OF_SIZE[below - left];
    Tree::cons(tree_of_size(left, rank / rights), tree_of_size(below - left, rank % rights))
}
