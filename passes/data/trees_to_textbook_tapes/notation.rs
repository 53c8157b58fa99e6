//! Definition 46: nil is `0`, and a pair is `(x.y)`.

use crate::passes::data::cells;
use crate::passes::{Codec, CodecError};
use crate::value::{Alphabet, Inscription, Symbol, TooLarge, Tree, Value, Word};

pub const NIL: Symbol = Symbol(1);
pub const OPEN: Symbol = Symbol(2);
pub const CLOSE: Symbol = Symbol(3);
pub const DOT: Symbol = Symbol(4);
pub const SYMBOLS: [Symbol; 4] = [NIL, OPEN, CLOSE, DOT];

pub fn alphabet() -> Alphabet {
    Alphabet::new(["_", "0", "(", ")", "."])
}

pub fn codec() -> Codec {
    Codec::pointwise(
        "A tree is written with 0 for nil and (x.y) for a pair.",
        |tree| Ok(Value::Tape(Inscription::new(encode(&tree, Word::MAX_LEN)?.word().symbols().collect()))),
        |tape| {
            decode(&cells(&tape)?)
                .map(Value::from)
                .ok_or_else(|| CodecError::invalid("it is not a tree of 0s and pairs"))
        },
    )
}

/// The tape symbols of a tree, as a word.
pub fn encode(tree: &Value, max_len: usize) -> Result<Value, CodecError> {
    let mut symbols = Vec::new();
    let mut pending: Vec<Result<Tree, Symbol>> = vec![Ok(tree.tree().clone())];
    while let Some(next) = pending.pop() {
        match next {
            Err(punctuation) => symbols.push(punctuation),
            Ok(tree) if tree.is_nil() => symbols.push(NIL),
            Ok(pair) => pending.extend([Err(CLOSE), Ok(pair.tail()), Err(DOT), Ok(pair.head()), Err(OPEN)]),
        }
        if symbols.len() > max_len.min(MAX_LEN) {
            return Err(TooLarge::beyond(max_len.min(MAX_LEN), "symbols").into());
        }
    }
    Ok(Word::from_iter(symbols).into())
}

/// Less than a word can hold, since the stack in [`encode`] takes many times the memory of the symbols.
const MAX_LEN: usize = Word::MAX_LEN / 16;

pub fn decode(symbols: &[Symbol]) -> Option<Tree> {
    // Each open pair, with its left subtree once that is read.
    let mut open: Vec<Option<Tree>> = Vec::new();
    let mut last: Option<Tree> = None;
    for &symbol in symbols {
        match (symbol, last.take()) {
            (NIL, None) => last = Some(Tree::NIL),
            (OPEN, None) => open.push(None),
            (DOT, Some(head)) if open.last()?.is_none() => *open.last_mut()? = Some(head),
            (CLOSE, Some(tail)) => last = Some(Tree::cons(open.pop()??, tail)),
            _ => return None,
        }
    }
    last.filter(|_| open.is_empty())
}
