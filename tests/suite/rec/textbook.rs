//! The notations of textbooks.

use super::outcome;
use crate::programs_as_data::printed;
use crate::support::{parse, refusal, result};
use fastrand::Rng;
use mcc::Model;

#[test]
fn signs() {
    assert_eq!(outcome("gap(x, y) = x ∸ y;", &["5", "3"]), "2");
    assert_eq!(outcome("f(x, y) = x · y ⋅ 2 ÷ 3 × 1", &["3", "2"]), "4");
    assert_eq!(outcome("f(x) = 2 * 2 ^ x ** 2 + 1", &["2"]), "33");
    assert_eq!(outcome("f(x, 0) = x\nf(x, y') = f(x, y)'\ng(x) = f(x!, x'')", &["3"]), "11");
    // With a parameter of that name, it is no projection.
    assert_eq!(outcome("f(p_1) = p_1^2;", &["3"]), "9");
}

#[test]
fn composition() {
    assert_eq!(outcome("twice(x) = x + x; f = twice ∘ S ∘ twice;", &["3"]), "14");
    for [open, close] in [["(", ")"], ["[", "]"], ["⟨", "⟩"], ["<", ">"]] {
        assert_eq!(outcome(&format!("f = sub ∘ {open}U(2,2), S ∘ U(2,1){close};"), &["1", "7"]), "5");
    }
    assert_eq!(outcome("f(x) = (S ∘ S)(x) + Cn[s, s](x);", &["1"]), "6");
}

#[test]
fn projections() {
    for second in ["id_2^3", "id^3_2", "id₂³", "π³₂", "P^{3}_{2}", "I_2^3", "U_2^3", "id(2, 3)", "id(3, 2)"]
    {
        assert_eq!(outcome(&format!("f = {second};"), &["4", "5", "6"]), "5", "{second}");
        assert_eq!(outcome(&format!("f(x) = {second}(0, x, 0);"), &["4"]), "4", "{second}");
    }
}

#[test]
fn boolos_and_jeffrey_recur_and_search_on_the_last_argument() {
    assert_eq!(outcome("two_more = Cn[S, S];", &["5"]), "7");
    assert_eq!(outcome("one = Cn[s, z]; f = Cn[prod, const_3, Cn[sum, one, id]];", &["1"]), "6");
    let less = "before = Pr[z, id_1^2]; less = Pr[id, Cn[before, id_3^3]];";
    assert_eq!(outcome(less, &["7", "2"]), "5");
    assert_eq!(
        outcome(&format!("{less} half = Mn[Cn[less, id_1^2, Cn[sum, id_2^2, id_2^2]]];"), &["7"]),
        "4"
    );
}

/// A random term of `arity` arguments, and its meaning by the book's definitions.
type Term = (String, Box<dyn Fn(&[u64]) -> u64>);

fn term(rng: &mut Rng, arity: usize, depth: usize) -> Term {
    match rng.usize(..if depth == 0 { 1 } else { 4 }) {
        0 => {
            let place = rng.usize(..arity);
            (format!("id_{}^{arity}", place + 1), Box::new(move |xs| xs[place]))
        }
        1 => {
            let (text, inner) = term(rng, arity, depth - 1);
            (format!("Cn[s, {text}]"), Box::new(move |xs| inner(xs) + 1))
        }
        2 if arity > 1 => {
            let (base_text, base) = term(rng, arity - 1, depth - 1);
            let (step_text, step) = term(rng, arity + 1, depth - 1);
            let value = move |xs: &[u64]| {
                let (&last, others) = xs.split_last().unwrap();
                (0..last).fold(base(others), |previous, y| step(&[others, &[y, previous]].concat()))
            };
            (format!("Pr[{base_text}, {step_text}]"), Box::new(value))
        }
        _ => {
            let [(outer_text, outer), (left_text, left), (right_text, right)] =
                [2, arity, arity].map(|arity| term(rng, arity, depth - 1));
            let text = format!("Cn[{outer_text}, {left_text}, {right_text}]");
            (text, Box::new(move |xs| outer(&[left(xs), right(xs)])))
        }
    }
}

#[test]
fn random_terms_mean_what_the_book_says() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..60 {
        let arity = rng.usize(1..4);
        let (text, meaning) = term(rng, arity, 3);
        let inputs: Vec<u64> = (0..arity).map(|_| rng.u64(..4)).collect();
        let typed: Vec<String> = inputs.iter().map(u64::to_string).collect();
        assert_eq!(
            result(&parse("t.rec", &format!("f = {text};")), &typed),
            meaning(&inputs).to_string(),
            "{text}"
        );
    }
}

#[test]
fn the_books_names_are_not_reserved() {
    assert_eq!(
        outcome("s(x) = x * x; Pr(x, y) = x - y; id(x, y) = y; f(z) = Pr(s(z), id(1, 2));", &["3"]),
        "7"
    );
    assert!(refusal("t.rec", "f = C(sum, S, S); sum = U(2,1);").contains("`sum` is not defined yet"));
}

#[test]
fn another_tools_directives_are_kept_and_skipped() {
    let text =
        "#lang recursive-language\n\nimport Cn, s;\n\nup = Cn[s, s];  # two\nprint up(1);\ncheck up(2) = 4;";
    let program = parse("typed", text);
    assert_eq!((program.model(), result(&program, &["5"])), (Model::Rec, "7".into()));
    assert_eq!(program.warnings().len(), 1);
    assert_eq!(printed(&["fmt", "-"], text), text);
    assert_eq!(printed(&["run", "-"], &printed(&["specialize", "-", "5"], text)), "7");
}

#[test]
fn messages() {
    let programs = [
        "f(x) = x & 1;",
        "f(x) = 2 x;",
        "f = Pr[id, id_2^2];",
        "f = Pr[id];",
        "f = id_0^2;",
        "f = add[S, S];",
        "f(x) = S ∘ S(x);",
        "f = S ∘ ();",
        "f(x) = x + z;",
    ];
    insta::assert_snapshot!(programs.map(|text| refusal("test.rec", text)).join("\n\n"));
}
