//! Prints the inputs and results of many runs. A small one goes straight into a buffer, with no allocation.

use crate::Program;
use crate::targets::engine::{Datum, symbols_from_last};
use crate::value::{Notation, Numeric, Presentation, TooLarge, Typed, Value};
use std::borrow::Cow;

/// No small datum takes more bytes than this.
const MAX_SMALL_LEN: usize = 64;

/// How a [`Datum::Small`] is printed.
#[derive(PartialEq, Eq)]
enum SmallForm {
    Natural,
    /// 0, 1, 2, 3, … are 0, −1, 1, −2, …
    Integer,
    /// The word with that ordinal, over these symbols of one byte each.
    Word(Vec<u8>),
}

impl SmallForm {
    fn of(notation: &Notation, how: &Presentation) -> Option<SmallForm> {
        if how.show.is_some() || how.max_len < MAX_SMALL_LEN {
            return None;
        }
        match notation {
            Notation::Number(Numeric::Natural) | Notation::Tree => Some(SmallForm::Natural),
            Notation::Number(Numeric::Integer) => Some(SmallForm::Integer),
            Notation::Word(_) if how.numbers => Some(SmallForm::Natural),
            Notation::Word(alphabet)
                if alphabet.len() > 1 && alphabet.names().all(|name| name.len() == 1) =>
            {
                Some(SmallForm::Word(alphabet.names().flat_map(str::bytes).collect()))
            }
            _ => None,
        }
    }

    fn print(&self, small: u64, text: &mut Vec<u8>) {
        let mut digits = itoa::Buffer::new();
        match self {
            SmallForm::Natural => text.extend_from_slice(digits.format(small).as_bytes()),
            SmallForm::Integer => {
                let half = (small / 2) as i64;
                let integer = if small.is_multiple_of(2) { half } else { -1 - half };
                text.extend_from_slice(digits.format(integer).as_bytes());
            }
            SmallForm::Word(letters) => {
                let mut word = [0; MAX_SMALL_LEN];
                let mut start = word.len();
                for symbol in symbols_from_last(small, letters.len()) {
                    start -= 1;
                    word[start] = letters[symbol.index()];
                }
                text.extend_from_slice(&word[start..]);
            }
        }
    }
}

/// Prints one input of a program, or its result, as [`Notation::print`] does.
pub struct Printer<'p> {
    notation: &'p Notation,
    how: Presentation,
    small: Option<SmallForm>,
}

impl<'p> Printer<'p> {
    fn new(notation: &'p Notation, how: Presentation) -> Printer<'p> {
        Printer { notation, small: SmallForm::of(notation, &how), how }
    }

    pub fn of_result(program: &'p Program) -> Printer<'p> {
        Printer::new(&program.interface().result, program.options().presentation())
    }

    pub fn of_inputs(program: &'p Program) -> Vec<Printer<'p>> {
        let how = Presentation { numbers: program.options().numbers, ..Presentation::default() };
        program.interface().inputs.iter().map(|notation| Printer::new(notation, how.clone())).collect()
    }

    /// Appends to `text`, which stays UTF-8.
    pub fn print(&self, datum: &Datum, text: &mut Vec<u8>) -> Result<(), TooLarge> {
        match (datum, &self.small) {
            (Datum::Small(small), Some(form)) => form.print(*small, text),
            _ => text.extend_from_slice(self.notation.print(&*self.value(datum)?, &self.how)?.as_bytes()),
        }
        Ok(())
    }

    pub fn value<'d>(&self, datum: &'d Datum) -> Result<Cow<'d, Value>, TooLarge> {
        if let Datum::Value(value) = datum {
            return Ok(Cow::Borrowed(value));
        }
        let base = if let Notation::Word(alphabet) = self.notation { alphabet.len() } else { 0 };
        datum.clone().into_value(self.notation.kind(), base).map(Cow::Owned)
    }

    pub fn typed<'v>(&'v self, value: &'v Value) -> Typed<'v> {
        Typed { value, notation: self.notation, how: &self.how }
    }

    /// The text of an input, or its size if it is too large to print.
    fn describe(&self, datum: &Datum) -> String {
        let mut text = Vec::new();
        match self.print(datum, &mut text) {
            Ok(()) => String::from_utf8_lossy(&text).into_owned(),
            Err(size) => format!("<{size}>"),
        }
    }

    /// What `other` would read from the text of `datum`, where that is plain without the text.
    pub fn translate(&self, datum: &Datum, other: &Printer) -> Option<Datum> {
        match (datum, &self.small, &other.small) {
            (Datum::Small(_), Some(form), Some(other)) if form == other => Some(datum.clone()),
            (Datum::Small(natural), Some(SmallForm::Natural), Some(SmallForm::Integer)) => {
                natural.checked_mul(2).map(Datum::Small)
            }
            _ => (self.notation == other.notation && self.how.numbers == other.how.numbers)
                .then(|| datum.clone()),
        }
    }
}

/// The inputs of a run, for a report.
pub fn describe_all(printers: &[Printer], data: &[Datum]) -> Vec<String> {
    printers.iter().zip(data).map(|(printer, datum)| printer.describe(datum)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::Alphabet;

    #[test]
    fn small_data_are_printed_as_their_values_are() {
        let words = [&["a", "b"][..], &["x", "0", "Z"], &["α", "β"], &["one", "two"]].map(Alphabet::new);
        let numbers = [Numeric::Natural, Numeric::Integer, Numeric::Rational].map(Notation::Number);
        let mut rng = fastrand::Rng::with_seed(1);
        for notation in words.map(Notation::Word).into_iter().chain(numbers).chain([Notation::Tree]) {
            let random = std::iter::repeat_with(|| rng.u64(..) >> rng.u32(..64)).take(100);
            for (small, numbers) in (0..20).chain([u64::MAX]).chain(random).zip([false, true].iter().cycle())
            {
                let how = Presentation { numbers: *numbers, ..Presentation::default() };
                let value = match &notation {
                    Notation::Word(alphabet) => {
                        crate::value::Word::at_ordinal(&small.into(), alphabet.len()).unwrap().into()
                    }
                    _ => Datum::Small(small).into_value(notation.kind(), 0).unwrap(),
                };
                let expected = notation.print(&value, &how).unwrap();
                assert_eq!(Printer::new(&notation, how).describe(&Datum::Small(small)), expected);
            }
        }
    }
}
