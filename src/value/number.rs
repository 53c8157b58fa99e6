//! Natural numbers, and the other numbers that a natural can stand for.

use super::BadValue;
use dashu_base::BitTest;

pub type Nat = dashu_int::UBig;

/// The largest power that [`read_nat`] writes out, in bits.
const MAX_POWER_BITS: usize = 1 << 28;

/// What the naturals at a program's edge stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numeric {
    Natural,
}

impl Numeric {
    pub fn read(self, text: &str) -> Result<Nat, BadValue> {
        match self {
            Numeric::Natural => read_nat(text),
        }
    }

    pub fn print(self, number: &Nat) -> String {
        match self {
            Numeric::Natural => number.to_string(),
        }
    }
}

/// Reads `1000`, `1_000`, `1e3`, `2.5e9` or `10^3`. No text at all is 0.
pub fn read_nat(text: &str) -> Result<Nat, BadValue> {
    let start = text.len() - text.trim_start().len();
    let text = text.trim();
    if text.is_empty() {
        return Ok(Nat::ZERO);
    }
    let digits =
        |from: usize, to: usize| read_digits(&text[from..to]).map_err(|bad| bad.shifted(start + from));
    let Some(at) = text.find(['^', 'e', 'E']) else {
        return digits(0, text.len());
    };
    let scientific = !text[at..].starts_with('^');
    let point = text[..at].find('.').filter(|_| scientific);
    let whole = digits(0, point.unwrap_or(at))?;
    let exponent = digits(at + 1, text.len())?;
    let power = |base: &Nat| {
        let fits = |exponent: &usize| exponent.saturating_mul(base.bit_len()) <= MAX_POWER_BITS;
        let exponent = usize::try_from(&exponent).ok().filter(fits);
        let too_large = || BadValue::new(start + at, "this power is too large to write out");
        exponent.map(|exponent| base.pow(exponent)).ok_or_else(too_large)
    };
    if !scientific {
        return power(&whole);
    }
    let ten = Nat::from(10u8);
    let Some(point) = point else {
        return Ok(whole * power(&ten)?);
    };
    let scale = ten.pow(text[point + 1..at].replace('_', "").len());
    let scaled = (whole * &scale + digits(point + 1, at)?) * power(&ten)?;
    match (&scaled % &scale).is_zero() {
        true => Ok(scaled / scale),
        false => Err(BadValue::new(start + point, "this is not a whole number")),
    }
}

fn read_digits(text: &str) -> Result<Nat, BadValue> {
    let stray = text.char_indices().find(|&(at, c)| !(c.is_ascii_digit() || (c == '_' && at > 0)));
    let (at, found) = match stray {
        Some((at, c)) => (at, format!("`{c}`")),
        None => match Nat::from_str_radix(text, 10) {
            Ok(number) => return Ok(number),
            Err(_) => (0, "nothing".into()),
        },
    };
    Err(BadValue::new(at, format!("expected a digit, found {found}"))
        .hint("a natural number is written like `42`, `1e9` or `2^100`"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_spelling() {
        for text in ["2500", " 2_500 ", "25e2", "2.5e3", "50^2"] {
            assert_eq!(read_nat(text).unwrap(), Nat::from(2500u16), "{text}");
        }
    }

    #[test]
    fn refuses_what_is_no_natural() {
        for text in ["-1", "1.5", "1.25e1", "e3", "2^", "1,000", "2^99999999999", "ten"] {
            assert!(read_nat(text).is_err(), "{text}");
        }
    }
}
