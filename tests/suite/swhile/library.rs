//! Each function's definition and native version, against plain arithmetic and string functions.

use super::{on_numbers, on_words, value};
use crate::generate::swhile::word;
use crate::support::run;
use fastrand::Rng;
use mcc::{Engine, Program, Status};

pub const ALPHABETS: [&str; 4] = ["a", "ab", "abc", "abcdefghijklmnopqrstuvwxyz"];

/// The interpreter runs the definition, and the default engine the native version.
#[track_caller]
pub fn assert_gives(program: &Program, inputs: &[String], expected: Option<String>, context: &str) {
    for engine in [Engine::Interp, Engine::Auto] {
        let run = run(program, inputs, engine, 10);
        assert_eq!(run.result(), expected.as_deref(), "{context} of {inputs:?} on {engine:?}");
        assert_eq!(run.status() == Status::Diverges, expected.is_none());
    }
}

/// Tries all the smallest arguments, and random ones up to `limits`. Over one symbol they stay short.
fn check_numbers<const N: usize>(
    expression: &str,
    limits: [u128; N],
    meaning: impl Fn([u128; N]) -> Option<u128>,
) {
    let mut rng = Rng::with_seed(1);
    for alphabet in ALPHABETS {
        let program = on_numbers(alphabet, &format!("X0 := {expression};"));
        let smallest =
            (0..3u128.pow(N as u32)).map(|code| std::array::from_fn(|at| code / 3u128.pow(at as u32) % 3));
        let limits = limits.map(|limit| if alphabet.len() == 1 { limit.min(150) } else { limit });
        let random = (0..25).map(|_| limits.map(|limit| rng.u128(..=limit) >> rng.u32(..=limit.ilog2())));
        for arguments in smallest.chain(random) {
            let expected = meaning(arguments);
            if alphabet.len() > 1 || expected.is_none_or(|length| length < 3000) {
                let inputs = arguments.map(|argument| argument.to_string());
                let context = format!("{expression} over {alphabet}");
                assert_gives(&program, &inputs, expected.map(|result| result.to_string()), &context);
            }
        }
    }
}

fn check_words(expression: &str, meaning: impl Fn(&str, &str) -> String) {
    let mut rng = Rng::with_seed(2);
    for alphabet in ALPHABETS {
        let program = on_words(alphabet, &format!("X0 := {expression};"));
        for _ in 0..40 {
            let [left, before, after] = [4, 1, 1].map(|max_len| word(&mut rng, alphabet, max_len));
            let middle = if rng.bool() { left.clone() } else { word(&mut rng, alphabet, 4) };
            let right = format!("{before}{middle}{after}");
            let expected = meaning(&left, &right);
            assert_gives(&program, &[left, right], Some(expected), expression);
        }
    }
}

fn truth(holds: bool) -> String {
    if holds { "a" } else { "" }.into()
}

pub fn pair(row: u128, column: u128) -> u128 {
    (row + column) * (row + column + 1) / 2 + column
}

pub fn unpair(code: u128) -> (u128, u128) {
    let diagonal = (0..=(2 * code).isqrt()).rfind(|&diagonal| pair(diagonal, 0) <= code).unwrap();
    let column = code - pair(diagonal, 0);
    (diagonal - column, column)
}

fn tuple(length: u128, code: u128) -> Vec<u128> {
    let (first, rest) = unpair(code);
    if length == 1 { vec![code] } else { [vec![first], tuple(length - 1, rest)].concat() }
}

fn vector(code: u128) -> Vec<u128> {
    tuple(unpair(code).0 + 1, unpair(code).1)
}

fn code_of(components: &[u128]) -> u128 {
    components.iter().copied().rev().reduce(|rest, first| pair(first, rest)).unwrap()
}

const LARGE: u128 = 1 << 34;

#[test]
fn functions_on_words() {
    check_words("primero(X1)", |x, _| x.chars().take(1).collect());
    check_words("X1^R", |x, _| x.chars().rev().collect());
    check_words("X1 & X2", |x, y| format!("{x}{y}"));
    check_words("igual_comienzo?(X1, X2)", |x, y| truth(!x.is_empty() && y.starts_with(&x[..1])));
    check_words("prefijo?(X1, X2)", |x, y| truth(y.starts_with(x)));
    check_words("sufijo?(X1, X2)", |x, y| truth(y.ends_with(x)));
    check_words("longitud(X1) = |X2|", |x, y| truth(x.len() == y.len()));
    check_words("proy_3_2(X1, id(X2), X1) & const_aa(X1)", |_, y| format!("{y}aa"));
    check_words("X1 <-> X2", |x, y| truth(x.is_empty() == y.is_empty()));
}

/// The loop gets hot enough to be compiled, and its word grows past what a machine word holds.
#[test]
fn machine_code_appends_to_words_of_every_length() {
    let text = "while X2 /= ε loop
                  W := ε; T := X1;
                  while T /= ε loop W := W & primero(T); T := cdr(T); end loop;
                  if W /= X1 then X0 := X0 & W; end if;
                  X2 := cdr(X2);
                end loop;
                X0 := X0 & W;";
    let mut rng = Rng::with_seed(3);
    for alphabet in ALPHABETS.into_iter().chain(["abcde", "abcdefghi"]) {
        let long: String =
            (0..70).map(|_| rng.choice(alphabet.chars().collect::<Vec<_>>()).unwrap()).collect();
        let inputs = [long.clone(), "a".repeat(1000)];
        let found = run(&on_words(alphabet, text), &inputs, Engine::Auto, 1 << 30);
        assert_eq!(found.result(), Some(long.as_str()));
    }
}

/// X1 shrinks past each of the others, some of which fit a machine word, in a loop that gets compiled or does not.
#[test]
fn long_words_are_compared_with_short_ones() {
    let text = "while X3 /= ε loop
                  W := X1;
                  while W /= ε loop
                    if W < X2 then X0 := cons_a(X0); end if;
                    if X2 < W then X0 := cons_a(cons_a(X0)); end if;
                    if W = X2 then X0 := cons_b(X0); end if;
                    W := cdr(W);
                  end loop;
                  X3 := cdr(X3);
                end loop;";
    let long = "abbab".repeat(14);
    for (len, rounds) in [(0, 1), (30, 1), (31, 300), (32, 1), (40, 300)] {
        let inputs = [long.clone(), long[long.len() - len..].into(), "a".repeat(rounds)];
        let equal = if len > 0 { "b" } else { "" };
        let expected = ["a".repeat(len.max(1) - 1), equal.into(), "aa".repeat(long.len() - len)].concat();
        let found = run(&on_words("ab", text), &inputs, Engine::Auto, 1 << 30);
        assert_eq!(found.result(), Some(expected.repeat(rounds).as_str()), "{len}");
    }
}

#[test]
fn comparisons_of_words_and_of_numbers() {
    use std::cmp::Ordering::{Equal, Greater, Less};
    let operators: [(_, &[_]); 6] = [
        ("=", &[Equal]),
        ("/=", &[Less, Greater]),
        ("<", &[Less]),
        ("<=", &[Less, Equal]),
        (">", &[Greater]),
        (">=", &[Greater, Equal]),
    ];
    for (operator, orderings) in operators {
        for left in ["X1", "X1 + 0"] {
            let holds = |x: &str, y: &str| truth(orderings.contains(&(x.len(), x).cmp(&(y.len(), y))));
            check_words(&format!("{left} {operator} X2"), holds);
        }
    }
}

#[test]
fn naturals() {
    check_numbers("sig(X1)", [LARGE], |[x]| Some(x + 1));
    check_numbers("ant(X1)", [LARGE], |[x]| Some(x.saturating_sub(1)));
    check_numbers("X1 + X2", [LARGE; 2], |[x, y]| Some(x + y));
    check_numbers("X1 - X2", [LARGE; 2], |[x, y]| Some(x.saturating_sub(y)));
    check_numbers("X1 + X2 - X1", [LARGE; 2], |[_, y]| Some(y));
    check_numbers("X1 * X2", [LARGE; 2], |[x, y]| Some(x * y));
    check_numbers("X1 div X2", [LARGE, 1 << 12], |[x, y]| Some(x.checked_div(y).unwrap_or(0)));
    check_numbers("mod(X1, X2)", [LARGE, 1 << 12], |[x, y]| Some(x.checked_rem(y).unwrap_or(x)));
}

#[test]
fn lengths_are_numbers() {
    for alphabet in ALPHABETS {
        let program = on_words(alphabet, "X0 := length(X1) = 30 and NSIM = |X2|;");
        assert_gives(&program, &["a".repeat(30), alphabet.into()], Some(truth(true)), "length");
    }
}

#[test]
fn codes() {
    check_numbers("cod_2(X1, X2)", [1 << 20; 2], |[x, y]| Some(pair(x, y)));
    check_numbers("cod_3(X1, X2, X3)", [40; 3], |components| Some(code_of(&components)));
    check_numbers("decod_2_1(X1)", [LARGE], |[code]| Some(unpair(code).0));
    check_numbers("decod_2_2(X1)", [LARGE], |[code]| Some(unpair(code).1));
    check_numbers("decod_4_3(X1)", [LARGE], |[code]| Some(tuple(4, code)[2]));
    check_numbers("decod_3_3(X1)", [LARGE], |[code]| Some(tuple(3, code)[2]));
    check_numbers("decod(X1, X2, X3)", [9, 6, LARGE], |[k, j, code]| {
        (1..=k).contains(&j).then(|| tuple(k, code)[j as usize - 1])
    });
}

#[test]
fn stacks() {
    check_numbers("empilar(X1, X2)", [1 << 16; 2], |[x, stack]| {
        Some(pair(x + u128::from(stack == 0), stack))
    });
    check_numbers("es_p_vacía?(X1)", [9], |[stack]| Some((stack == 0).into()));
    check_numbers("desempilar(X1)", [LARGE], |[stack]| (stack > 0).then(|| unpair(stack).1));
    check_numbers("cima(X1)", [LARGE], |[stack]| {
        (stack > 0).then(|| unpair(stack)).map(|(top, rest)| top - u128::from(rest == 0))
    });
}

#[test]
fn vectors() {
    check_numbers("ult_índice(X1)", [LARGE], |[code]| Some(unpair(code).0));
    check_numbers("acceso(X1, X2)", [5000, 9], |[code, index]| vector(code).get(index as usize).copied());
    check_numbers("modifica(X1, X2, X3)", [300, 3, 4], |[code, index, value]| {
        let mut components = vector(code);
        components.resize(components.len().max(index as usize + 1), 0);
        components[index as usize] = value;
        Some(pair(components.len() as u128 - 1, code_of(&components)))
    });
}

#[test]
fn definitions_are_quick_on_long_words() {
    let huge = format!("1{}", "0".repeat(20));
    let cases = [
        "X0 := decod_2_2(cod_2(X1 - 1, X1 * 7 div 7));",
        "X0 := X1 + decod(X1, X1 - 1, 500);",
        "V(1) := 2; V(X1) := 0; X0 := ult_indice(V) + V(X1 - 1) + V(1) - 2;",
    ];
    for text in cases {
        assert_eq!(value(&on_numbers("ab", text), &[&huge]), huge, "{text}");
    }
}

#[test]
fn the_figures_of_the_book_hold() {
    let text = "X0 := cod_4(5, 2, 0, 1) = 165 and decod_4_3(178) = 1 and cod_2('aa', 'ac') = 'acba';";
    assert_eq!(value(&on_words("abc", text), &[""]), "a");
}

#[test]
fn english_names_mean_the_same() {
    let names = [
        ("primero", "first"),
        ("inversa", "reverse"),
        ("suc", "next"),
        ("pred", "previous"),
        ("longitud", "length"),
        ("decod_3_2", "decode_3_2"),
        ("cima", "top"),
        ("desempilar", "pop"),
        ("ULT_INDICE", "last_index"),
        ("es_p_vacia?", "is_empty_stack?"),
    ];
    let others = "X0 := push(1, 2) = empilar(1, 2) and get(set(X1, 1, 3), 1) = 3 and encode_2(1, 2) = cod2(1, 2) \
                  and decode(2, 1, 9) = 0 and prefix?(1, 3) and suffix?(1, 5) and same_start?(1, 4) and proj_2_2(0, 1);";
    let pairs = names.map(|(spanish, english)| format!("X0 := {spanish}(X1) = {english}(X1);"));
    for text in pairs.iter().map(String::as_str).chain([others]) {
        assert_eq!(value(&on_words("ab", text), &["abab"]), "a", "{text}");
    }
}
