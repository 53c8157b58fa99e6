//! Primes that fit a machine word.

use super::Nat;

/// The Miller-Rabin test, which is exact below 2⁶⁴ with the first twelve primes as bases.
pub fn is_prime_word(number: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if let Some(&base) = BASES.iter().find(|&&base| number.is_multiple_of(base)) {
        return number == base;
    }
    if number < 41 * 41 {
        return number > 1;
    }
    if u32::try_from(number).is_ok() {
        // Three bases are enough here (Jaeschke, 1993), and a product fits a word.
        return passes_for(&[2, 7, 61], number, |x, y| x * y % number);
    }
    passes_for(&BASES, number, |x, y| (u128::from(x) * u128::from(y) % u128::from(number)) as u64)
}

/// Whether `number` is a strong probable prime to these bases. `times` multiplies modulo it.
fn passes_for(bases: &[u64], number: u64, times: impl Fn(u64, u64) -> u64) -> bool {
    let twos = (number - 1).trailing_zeros();
    let odd = (number - 1) >> twos;
    bases.iter().all(|&base| {
        let square_and_multiply =
            |x, bit: u32| times(times(x, x), if odd >> bit & 1 == 1 { base } else { 1 });
        let start = (0..=odd.ilog2()).rev().fold(1, square_and_multiply);
        let squares = std::iter::successors(Some(start), |&x| Some(times(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == number - 1)
    })
}

/// The primes of `number` in increasing order, with their exponents. There is no result for 0, nor
/// unless dividing out the primes up to `limit` leaves 1 or a prime of one word.
pub fn factor(number: &Nat, limit: u64) -> Option<Vec<(u64, usize)>> {
    let twos = number.trailing_zeros()?;
    let mut rest = number >> twos;
    let mut powers = Vec::from_iter((twos > 0).then_some((2, twos)));
    let mut divisors = (3..=limit).step_by(2);
    while !rest.is_one() {
        if let Some(prime) = u64::try_from(&rest).ok().filter(|&rest| is_prime_word(rest)) {
            powers.push((prime, 1));
            break;
        }
        let prime = divisors.find(|&divisor| &rest % divisor == 0)?;
        powers.push((prime, rest.remove(&prime.into())?));
    }
    Some(powers)
}

#[cfg(test)]
mod tests {
    use super::is_prime_word;

    #[test]
    fn agrees_with_trial_division_on_both_sides_of_32_bits() {
        // The last three pass the test for several small bases.
        let numbers = (0..20_000).chain((1 << 32) - 100..(1 << 32) + 100).chain([
            25_326_001,
            3_215_031_751,
            4_759_123_141,
        ]);
        for number in numbers {
            let is_prime = number > 1 && (2..=u64::isqrt(number)).all(|divisor| number % divisor != 0);
            assert_eq!(is_prime_word(number), is_prime, "{number}");
        }
    }
}
