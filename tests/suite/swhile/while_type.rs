//! The type WHILE: each definition and its native version, against the book's table of codes.

use super::library::{ALPHABETS, assert_gives, pair, unpair};
use super::{on_numbers, on_words, value};
use crate::support::refusal;
use fastrand::Rng;

/// Runs a function under both its names. `meaning` is given the size of the alphabet too.
fn check<const N: usize>(
    names: [&str; 2],
    arguments: impl Fn(&mut Rng, u128) -> Vec<[u128; N]>,
    meaning: impl Fn(u128, [u128; N]) -> Option<u128>,
) {
    let mut rng = Rng::with_seed(1);
    let variables = ["X1", "X2"][..N].join(", ");
    for (alphabet, name) in ALPHABETS.into_iter().zip(names.into_iter().cycle()) {
        let program = on_numbers(alphabet, &format!("X0 := {name}({variables});"));
        let n = alphabet.len() as u128;
        for arguments in arguments(&mut rng, n) {
            let expected = meaning(n, arguments).map(|result| result.to_string());
            let context = format!("{name} over {alphabet}");
            assert_gives(&program, &arguments.map(|argument| argument.to_string()), expected, &context);
        }
    }
}

/// Over one symbol, numbers must stay small.
fn number(rng: &mut Rng, n: u128) -> u128 {
    if n == 1 { rng.u128(..2) } else { rng.u128(..1 << 10) >> rng.u32(..=10) }
}

fn operands<const N: usize>(rng: &mut Rng, n: u128) -> Vec<[u128; N]> {
    (0..4).map(|_| [(); N].map(|()| number(rng, n))).chain([[0; N]]).collect()
}

/// The operations on each side of every boundary between two kinds, and a far loop.
fn codes(rng: &mut Rng, n: u128) -> Vec<[u128; 1]> {
    let operations = [0, 1, n, n + 1, n + 2, n + 3, 2 * n + 2, 2 * n + 3, 2 * n + 4 + number(rng, n)];
    let with_operands = |operation| [0, 4 + number(rng, n)].map(|operands| [pair(operation, operands)]);
    operations.into_iter().flat_map(with_operands).collect()
}

#[test]
fn constructors() {
    check(["haz_asig_vacía", "make_empty_assignment"], operands, |_, [i]| Some(pair(0, i)));
    check(["haz_cons_a", "make_cons_a1"], operands, |_, [i, j]| Some(pair(1, pair(i, j))));
    check(["make_cons_an", "haz_cons_an"], operands, |n, [i, j]| Some(pair(n, pair(i, j))));
    check(["haz_asig_cdr", "make_cdr"], operands, |n, [i, j]| Some(pair(n + 1, pair(i, j))));
    check(["haz_composición", "make_sequence"], operands, |n, [p, q]| Some(pair(n + 2, pair(p, q))));
    check(["haz_condición_a1", "make_if_a"], operands, |n, [i, p]| Some(pair(n + 3, pair(i, p))));
    check(["make_if_an", "HAZ_CONDICION_an"], operands, |n, [i, p]| Some(pair(2 * n + 2, pair(i, p))));
    check(["haz_iteración", "make_while"], operands, |n, [i, p]| Some(pair(2 * n + 3 + i, p)));
}

#[test]
fn predicates() {
    let holds = |names, test: fn(u128, u128) -> bool| {
        check(names, codes, |n, [code]| Some(test(n, unpair(code).0).into()))
    };
    holds(["es_asig_vacía?", "is_empty_assignment?"], |_, k| k == 0);
    holds(["es_asig_cons?", "is_cons?"], |n, k| (1..=n).contains(&k));
    holds(["es_asig_cdr?", "is_cdr?"], |n, k| k == n + 1);
    holds(["es_composición?", "is_sequence?"], |n, k| k == n + 2);
    holds(["es_condición?", "is_if?"], |n, k| (n + 3..=2 * n + 2).contains(&k));
    holds(["es_iteración?", "is_while?"], |n, k| k >= 2 * n + 3);
}

#[test]
fn selectors() {
    let selects = |names, part: fn(u128, u128, u128) -> Option<u128>| {
        check(names, codes, |n, [code]| part(n, unpair(code).0, unpair(code).1))
    };
    selects(["ind_var", "var_index"], |n, k, operands| match k {
        0 => Some(operands),
        _ if k >= 2 * n + 3 => Some(k - 2 * n - 3),
        _ => (k != n + 2).then(|| unpair(operands).0),
    });
    selects(["ind_var_2", "var_index_2"], |n, k, operands| {
        (1..=n + 1).contains(&k).then(|| unpair(operands).1)
    });
    selects(["ind_simb", "symbol_of"], |n, k, _| (1..=n).find(|symbol| k == *symbol || k == n + 2 + symbol));
    selects(["inst_int", "subprogram"], |n, k, operands| match k {
        _ if k == n + 2 => Some(unpair(operands).0),
        _ if k >= 2 * n + 3 => Some(operands),
        _ => (k > n + 2).then(|| unpair(operands).1),
    });
    selects(["inst_int_2", "subprogram_2"], |n, k, operands| (k == n + 2).then(|| unpair(operands).1));
}

#[test]
fn the_symbol_in_a_name_keeps_its_case_and_its_accent() {
    let text =
        "X0 := ind_simb(haz_cons_E(0, 0)) & ind_simb(haz_condición_é(0, 0)) & ind_simb(Make_If_e(0, 0));";
    assert_eq!(value(&on_words("eéE", text), &[""]), "Eée");
}

#[test]
fn misuse_is_explained() {
    let programs = [
        "-- alphabet: ab\nX0 := haz_cons_c(0, 1);",
        "-- alphabet: ab\nX0 := haz_cons_a(0, 1, 2);",
        "-- alphabet: ab\nX0 := haz_condición(0, 1);",
        "X0 := es_iteración?(X1);",
    ];
    insta::assert_snapshot!(programs.map(|text| refusal("test.swhile", text)).join("\n"));
}
