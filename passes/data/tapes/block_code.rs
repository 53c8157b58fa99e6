//! Codes of one width for the symbols of an alphabet. The blank's code is all blanks, so that a blank tape
//! stays blank. No other code starts with a blank, so that the blocks stay aligned when a tape's leading
//! blanks are trimmed.

use crate::passes::data::{cells, legend};
use crate::passes::{Codec, CodecError};
use crate::value::{Alphabet, Inscription, Symbol, Value};

#[derive(Clone)]
pub struct BlockCode {
    source: Alphabet,
    pub digits: Alphabet,
    /// By source symbol.
    pub codes: Vec<Vec<Symbol>>,
}

impl BlockCode {
    /// `digits` is the blank with either one or two more symbols.
    pub fn new(source: &Alphabet, digits: Alphabet) -> BlockCode {
        let count = source.len() - 1;
        let bits = count.next_power_of_two().trailing_zeros() as usize;
        let number = |index: usize, zero: Symbol, one: Symbol| {
            (0..bits).rev().map(move |bit| if index >> bit & 1 == 1 { one } else { zero })
        };
        let code = |symbol: Symbol| -> Vec<Symbol> {
            let index = symbol.index() - 1;
            match digits.len() {
                2 => [Symbol(1)].into_iter().chain(number(index, Symbol::BLANK, Symbol(1))).collect(),
                // Two symbols fit in one cell each. If one is already called 0 or 1, it keeps that name.
                _ if count <= 2 => vec![Symbol::at(1 + (index + usize::from(is_swapped(source))) % 2)],
                _ => number(index, Symbol(1), Symbol(2)).collect(),
            }
        };
        let mut codes: Vec<Vec<Symbol>> = source.symbols().skip(1).map(code).collect();
        codes.insert(0, vec![Symbol::BLANK; codes.first().map_or(1, Vec::len)]);
        BlockCode { source: source.clone(), digits, codes }
    }

    pub fn width(&self) -> usize {
        self.codes[0].len()
    }

    pub fn codec(&self) -> Codec {
        let spelt = self.codes.iter().map(|code| self.digits.spell(code.iter().copied()));
        let entries: Vec<(&str, String)> = self.source.names().zip(spelt).collect();
        let description = match self.width() {
            _ if entries.iter().all(|(name, code)| name == code) => String::new(),
            1 => format!("The symbols are renamed: {}.", legend(entries.into_iter())),
            width => format!("Each symbol is a block of {width} cells: {}.", legend(entries.into_iter())),
        };
        let encoder = self.clone();
        let decoder = self.clone();
        let encode = move |tape: Value| {
            let blocks =
                cells(&tape)?.into_iter().flat_map(|symbol| encoder.codes[symbol.index()].iter().copied());
            Ok(Value::Tape(Inscription::new(blocks.collect())))
        };
        Codec::pointwise(description, encode, move |tape| decoder.decode(cells(&tape)?))
    }

    fn decode(&self, mut cells: Vec<Symbol>) -> Result<Value, CodecError> {
        cells.resize(cells.len().next_multiple_of(self.width()), Symbol::BLANK);
        let symbol = |(position, block): (usize, &[Symbol])| {
            let not_a_code = || {
                CodecError::invalid(format!("cell {} starts no symbol's code", position * self.width() + 1))
            };
            self.codes.iter().position(|code| code == block).map(Symbol::at).ok_or_else(not_a_code)
        };
        let symbols = cells.chunks(self.width()).enumerate().map(symbol).collect::<Result<_, _>>()?;
        Ok(Value::Tape(Inscription::new(symbols)))
    }
}

/// Whether 1 comes first or 0 second among the symbols other than the blank.
fn is_swapped(source: &Alphabet) -> bool {
    source.find("1") == Some(Symbol(1)) || source.find("0") == Some(Symbol(2))
}
