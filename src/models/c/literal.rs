//! The values of numbers, characters and strings as C writes them.

use super::types::{Integer, Rank, Type};
use crate::source::{Diagnostic, Token};
use crate::value::Nat;
use dashu_base::{BitTest, Gcd};

/// The largest exponent of a literal, which is written out in full.
const MAX_EXPONENT: u32 = 100_000;

/// A number in lowest terms. A sign is an operator.
#[derive(Clone, Debug)]
pub struct Literal {
    pub numerator: Nat,
    pub denominator: Nat,
    /// The checker widens an integer that is too large for this.
    pub ty: Type,
    /// Whether it is unsigned only because it is too large to be signed, as `0xFFFFFFFF` is.
    pub is_unsigned_by_size: bool,
}

impl Literal {
    pub fn whole(number: impl Into<Nat>, ty: Type) -> Literal {
        Literal { numerator: number.into(), denominator: Nat::ONE, ty, is_unsigned_by_size: false }
    }
}

/// One character between quotes.
#[derive(Clone, Copy)]
pub enum Character {
    /// An escape such as `\n` or `\377`.
    Byte(u8),
    CodePoint(u32),
}

pub fn number(token: &Token) -> Result<Literal, Diagnostic> {
    let text = token.text.to_ascii_lowercase();
    let is_real = !text.starts_with("0x") && text.contains(['.', 'e']);
    (if is_real { real(&text) } else { integer(&text) }).ok_or_else(|| {
        let hint = if is_real {
            format!("a `float` is written like `0.5` or `25e-2`, with an exponent up to {MAX_EXPONENT}")
        } else {
            "an integer is written like `42`, `0x2a` or, in octal, `052`".into()
        };
        Diagnostic::error(token.span, format!("`{:.40}` is not a number", token.text)).hint(hint)
    })
}

fn digits(text: &str, radix: u32) -> Option<Nat> {
    text.chars().all(|c| c.is_digit(radix)).then(|| Nat::from_str_radix(text, radix).ok())?
}

fn integer(text: &str) -> Option<Literal> {
    let (body, suffix) = text.split_at(text.trim_end_matches(['u', 'l']).len());
    let number = match body.as_bytes() {
        [b'0', b'x', ..] => digits(&body[2..], 16),
        [b'0', b'b', ..] => digits(&body[2..], 2),
        [b'0', ..] => digits(body, 8),
        _ => digits(body, 10),
    };
    let (rank, is_unsigned) = match suffix {
        "" => (Rank::Int, false),
        "u" => (Rank::Int, true),
        "l" | "ll" => (Rank::Long, false),
        "ul" | "lu" | "ull" | "llu" => (Rank::Long, true),
        _ => return None,
    };
    let number = number?;
    // A number that is not decimal takes the first type that it fits, signed or not.
    let is_decimal = !body.starts_with('0');
    let (rank, is_unsigned_by_size) = match number.bit_len() {
        _ if is_decimal || is_unsigned => (rank, false),
        32 => (rank, rank == Rank::Int),
        33..64 => (Rank::Long, false),
        64 => (Rank::Long, true),
        _ => (rank, false),
    };
    let ty = if is_unsigned || is_unsigned_by_size { Integer::unsigned(rank) } else { Integer::signed(rank) };
    Some(Literal { is_unsigned_by_size, ..Literal::whole(number, Type::Integer(ty)) })
}

fn real(text: &str) -> Option<Literal> {
    let ty = match text.chars().last() {
        Some('f') => Type::FLOAT,
        Some('l') => Type::Float(16),
        _ => Type::DOUBLE,
    };
    let text = text.strip_suffix(['f', 'l']).unwrap_or(text);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT)?;
    let exponent = i64::from(exponent) - decimals.len() as i64;
    let power = |exponent: i64| Nat::from(10u8).pow(exponent.max(0) as usize);
    let top = digits(&format!("{whole}{decimals}"), 10)? * power(exponent);
    let bottom = power(-exponent);
    let common = (&top).gcd(&bottom);
    Some(Literal { denominator: bottom / &common, ..Literal::whole(top / common, ty) })
}

/// The characters between a token's quotes.
pub fn characters(token: &Token) -> Result<Vec<Character>, Diagnostic> {
    let mut rest = &*token.text;
    let mut codes = Vec::new();
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        codes.push(match first {
            '\\' => escape(&mut rest)
                .map(|code| u8::try_from(code).map_or(Character::CodePoint(code), Character::Byte))
                .ok_or_else(|| {
                    Diagnostic::error(token.span, "this text has an escape that C does not know")
                        .hint("a backslash itself is written `\\\\`")
                })?,
            _ => Character::CodePoint(first.into()),
        });
    }
    Ok(codes)
}

/// Takes what follows a backslash.
fn escape(rest: &mut &str) -> Option<u32> {
    let first = rest.chars().next()?;
    let (skipped, radix, most) = match first {
        '0'..='7' => (0, 8, 3),
        'x' => (1, 16, usize::MAX),
        _ => {
            let position = "abtnvfr\\'\"?".find(first)?;
            *rest = &rest[1..];
            return Some(b"\x07\x08\t\n\x0b\x0c\r\\'\"?"[position].into());
        }
    };
    let end = skipped + rest[skipped..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
    let code = u32::from_str_radix(&rest[skipped..end], radix).ok();
    *rest = &rest[end..];
    code
}
