//! Natural numbers, and the other numbers that a natural can stand for.

use super::{BadValue, cantor};
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::IBig;

pub type Nat = dashu_int::UBig;

/// The largest power that [`read_nat`] writes out, in bits.
const MAX_POWER_BITS: usize = if cfg!(fuzzing) { 1 << 14 } else { 1 << 24 };

/// What the naturals at a program's edge stand for. Each set of numbers includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Numeric {
    Natural,
    /// 0, 1, 2, 3, 4, … stand for 0, −1, 1, −2, 2, …
    Integer,
    /// Cantor's pair (a, b) stands for the integer that a stands for, divided by b + 1.
    Rational,
}

impl Numeric {
    pub fn read(self, text: &str) -> Result<Nat, BadValue> {
        if self == Numeric::Natural {
            return read_nat(text);
        }
        self.code(Fraction::read(text)?)
            .ok_or_else(|| BadValue::new(text.find(['.', '/']).unwrap_or(0), "this is not a whole number"))
    }

    /// The natural that stands for `number`, if this set has it.
    pub(super) fn code(self, number: Fraction) -> Option<Nat> {
        let Fraction { numerator, denominator } = number;
        let integer = || (&numerator).unsigned_abs() * 2u8 - u8::from(numerator < IBig::ZERO);
        match self {
            Numeric::Rational => Some(cantor::pair(&integer(), &(denominator - 1u8))),
            _ if !denominator.is_one() => None,
            Numeric::Integer => Some(integer()),
            Numeric::Natural => Nat::try_from(numerator).ok(),
        }
    }

    /// The number that `code` stands for.
    pub(super) fn fraction(self, code: &Nat) -> Fraction {
        match self {
            Numeric::Natural => Fraction { numerator: code.clone().into(), denominator: Nat::ONE },
            Numeric::Integer => Fraction { numerator: signed(code), denominator: Nat::ONE },
            Numeric::Rational => {
                let (a, b) = cantor::unpair(code);
                Fraction::new(signed(&a), b + 1u8)
            }
        }
    }

    pub fn print(self, code: &Nat) -> String {
        let Fraction { numerator, denominator } = self.fraction(code);
        if denominator.is_one() { numerator.to_string() } else { format!("{numerator}/{denominator}") }
    }
}

/// The integer that a natural stands for.
pub fn signed(code: &Nat) -> IBig {
    if code.bit(0) { !IBig::from(code / 2u8) } else { IBig::from(code / 2u8) }
}

/// A rational number in lowest terms.
#[derive(PartialEq, Eq)]
pub(super) struct Fraction {
    numerator: IBig,
    denominator: Nat,
}

impl Fraction {
    fn new(numerator: IBig, denominator: Nat) -> Fraction {
        let common = (&numerator).unsigned_abs().gcd(&denominator);
        Fraction { numerator: numerator / IBig::from(common.clone()), denominator: denominator / common }
    }

    /// Reads a sign and then a natural, `1/3`, `0.25` or `25e-2`.
    fn read(text: &str) -> Result<Fraction, BadValue> {
        let signed = text.trim_start();
        let unsigned = signed.strip_prefix(['-', '−', '+']).unwrap_or(signed);
        let start = text.len() - unsigned.len();
        let unsigned = unsigned.trim_end();
        let (top, bottom) = Fraction::read_unsigned(unsigned, signed.is_empty()).map_err(|bad| {
            bad.shifted(start)
                .hint("a number is written like `42` or `-7`, and a `float` also `1/3` or `0.25`")
        })?;
        let top = IBig::from(top);
        Ok(Fraction::new(if signed.starts_with(['-', '−']) { -top } else { top }, bottom))
    }

    fn read_unsigned(text: &str, may_be_empty: bool) -> Result<(Nat, Nat), BadValue> {
        let natural = |text: &str| if text.trim().is_empty() { read_digits("") } else { read_nat(text) };
        if let Some((top, bottom)) = text.split_once('/') {
            let start = top.len() + 1;
            return match (natural(top)?, natural(bottom).map_err(|bad| bad.shifted(start))?) {
                (_, bottom) if bottom.is_zero() => Err(BadValue::new(start, "a denominator cannot be 0")),
                pair => Ok(pair),
            };
        }
        if may_be_empty || text.contains('^') {
            return Ok((read_nat(text)?, Nat::ONE));
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = read_digits(&format!("{whole}{decimals}")).map_err(|bad| {
            if bad.offset >= whole.len() && !decimals.is_empty() { bad.shifted(1) } else { bad }
        })?;
        let places = Nat::from(10u8).pow(decimals.replace('_', "").len());
        let power = read_nat(&format!("1e{}", exponent.strip_prefix(['-', '+']).unwrap_or(exponent)))
            .map_err(|bad| BadValue { offset: mantissa.len(), ..bad })?;
        Ok(if exponent.starts_with('-') { (digits, places * power) } else { (digits * power, places) })
    }
}

/// Reads `1000`, `1_000`, `1e3`, `2.5e9` or `10^3`. No text at all is 0.
pub fn read_nat(text: &str) -> Result<Nat, BadValue> {
    if let Some(small) = text.parse::<u64>().ok().filter(|_| !text.starts_with('+')) {
        return Ok(small.into());
    }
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
        let too_large = || BadValue {
            is_limit: true,
            ..BadValue::new(start + at, "this power is too large to write out")
        };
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
    if (&scaled % &scale).is_zero() {
        Ok(scaled / scale)
    } else {
        Err(BadValue::new(start + point, "this is not a whole number"))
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

/// About how many digits `number` has in decimal, without working them out.
pub fn decimal_digits(number: &Nat) -> usize {
    (number.bit_len() as f64 * std::f64::consts::LOG10_2).round() as usize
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
    fn every_natural_stands_for_a_number_that_reads_back() {
        for numeric in [Numeric::Integer, Numeric::Rational] {
            for code in 0..500u16 {
                let text = numeric.print(&code.into());
                assert_eq!(numeric.print(&numeric.read(&text).unwrap()), text);
            }
        }
    }

    #[test]
    fn reads_fractions() {
        for text in ["-1/4", "−2 / 8", "-0.25", " -.250", "-25e-2", "-0.025E+1"] {
            assert_eq!(Numeric::Rational.print(&Numeric::Rational.read(text).unwrap()), "-1/4", "{text}");
            assert!(Numeric::Integer.read(text).is_err(), "{text}");
        }
        for text in ["-", "1/0", "1/", "/2", "1.2.3", "--1", "1e", ".", "1,5", "1e-99999999999"] {
            assert!(Numeric::Rational.read(text).is_err(), "{text}");
        }
    }

    #[test]
    fn refuses_what_is_no_natural() {
        for text in ["-1", "1.5", "1.25e1", "e3", "2^", "1,000", "2^99999999999", "ten"] {
            assert!(read_nat(text).is_err(), "{text}");
        }
    }
}
