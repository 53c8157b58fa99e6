//! Gödel's encoding of all registers in one number: 2^R0 · 3^R1 · 5^R2 · …

use crate::passes::{Codec, CodecError};
use crate::value::primes::is_prime_word;
use crate::value::symbolic::DEFAULT_MAX_BITS;
use crate::value::{Number, Value};

pub fn primes() -> impl Iterator<Item = u64> {
    (2..).filter(|&number| is_prime_word(number))
}

/// The input is `factor` times the code of the inputs in R1, R2 and so on. The result is that of R0 alone.
pub fn codec(arity: usize, factor: Option<u64>) -> Codec {
    let bases: Vec<u64> = primes().skip(1).take(arity).collect();
    let powers = bases.iter().zip(1..).map(|(base, number)| format!("{base}^x{number}"));
    let parts: Vec<String> = powers.chain(factor.map(|factor| factor.to_string())).collect();
    let input = if parts.is_empty() { "1".into() } else { parts.join(" * ") };
    let of_inputs = match arity {
        0 => "",
        1 => " for the source's input x1",
        _ => " for the source's inputs x1, x2, …",
    };
    let encode = move |inputs: Vec<Value>| {
        let powers = bases.iter().copied().zip(inputs.iter().map(Value::number));
        Ok(vec![Number::product(powers.chain(factor.map(|factor| (factor, 1u8.into())))).into()])
    };
    let description = format!("The input is {input}{of_inputs}, and the result is 2^y for its result y.");
    Codec::new(description, encode, |result| logarithm(&result.number())).decoding_symbolic()
}

fn logarithm(power: &Number) -> Result<Value, CodecError> {
    let exponent = if power.is_zero() { Number::ZERO } else { power.exponent_of(2, DEFAULT_MAX_BITS)? };
    let is_power = power.equals(&Number::product([(2, exponent.clone())]), DEFAULT_MAX_BITS)?;
    is_power.then(|| exponent.into()).ok_or_else(|| CodecError::invalid("it is not a power of 2"))
}
