//! Stacks, vectors and programs whose codes are too long to write down.

use super::{load, on_numbers};
use crate::support::{result, run};
use fastrand::Rng;
use mcc::{Engine, Program, Show, Status};

fn showing(show: Show, alphabet: &str, text: &str) -> Program {
    load(text, |options| {
        (options.alphabet, options.show, options.numbers) = (Some(alphabet.into()), Some(show), true)
    })
}

fn listed<'n>(numbers: impl IntoIterator<Item = &'n u32>) -> String {
    numbers.into_iter().map(u32::to_string).collect::<Vec<_>>().join(", ")
}

/// Mostly small, and often 0, which the bottom of a stack and the end of a vector treat specially.
fn element(rng: &mut Rng) -> u32 {
    rng.u32(..1 << 12) >> rng.u32(..16)
}

#[test]
fn a_deep_stack_behaves_as_a_list() {
    let mut rng = Rng::with_seed(1);
    for alphabet in ["ab", "abc", "abcdefghijklmnopqrstuvwxyz"] {
        let mut stack: Vec<u32> = (0..40).map(|_| element(&mut rng)).collect();
        let input = format!("<{}]", listed(stack.iter().rev()));
        let mut text = String::from("X0 := X1;");
        for _ in 0..100 {
            let pushed = if stack.len() > 1 && rng.usize(..3) == 0 {
                text +=
                    "SUM := cima(X0) + cima(desempilar(X0)); X0 := empilar(SUM, desempilar(desempilar(X0)));";
                stack.drain(stack.len() - 2..).sum()
            } else {
                let pushed = element(&mut rng);
                text += &format!("X0 := empilar({pushed}, X0);");
                pushed
            };
            stack.push(pushed);
        }
        let expected = format!("<{}]", listed(stack.iter().rev()));
        assert_eq!(result(&showing(Show::Stack, alphabet, &text), &[input]), expected);
    }
}

#[test]
fn a_long_vector_behaves_as_an_array() {
    let mut rng = Rng::with_seed(2);
    for alphabet in ["ab", "abc", "abcdefghijklmnopqrstuvwxyz"] {
        let mut vector: Vec<u32> = (0..40).map(|_| element(&mut rng)).collect();
        let input = format!("({})", listed(&vector));
        let mut text = String::from("X0 := X1;");
        for _ in 0..60 {
            let to = rng.usize(..vector.len() + 5);
            let from = rng.usize(..vector.len());
            let term = element(&mut rng);
            text += &format!(
                "X0({to}) := decod(sig(sig(ult_índice(X0))), {from} + 2, X0) + X0({from}) + {term};"
            );
            vector.resize(vector.len().max(to + 1), 0);
            vector[to] = 2 * vector[from] + term;
        }
        assert_eq!(
            result(&showing(Show::Vector, alphabet, &text), &[input]),
            format!("({})", listed(&vector))
        );
    }
}

/// The code is held as a pair if it is typed as one, and is written out if it is typed in digits.
#[test]
fn both_forms_of_a_code_give_the_same_values() {
    let large = "7".repeat(160);
    let larger = "5".repeat(165);
    let expressions = [
        "cod_2(X1, 3) + empilar(X1, <]) + empilar(0, X1)",
        "decod_2_1(X1) + decod(3, 2, X1) + cima(X1 + 1) + desempilar(X1 - 1)",
        "X1(2) + ult_índice(X1) + modifica(X1, 1, 5)",
        "es_condición?(X1) + 2 * es_iteración?(X1) + ind_var(X1) + inst_int(X1)",
        "haz_iteración(X1, X1) + haz_condición_b(1, X1)",
        "|X1| + cdr(X1^R) + sufijo?(X1, 'a' & X1)",
    ];
    for operation in ["5", &large] {
        let pair = format!("cod2({operation}, cod2({large}, {larger}))");
        let digits = result(&on_numbers("ab", "X0 := X1;"), &[&pair]);
        for expression in expressions {
            let program = on_numbers("ab", &format!("X0 := {expression};"));
            assert_eq!(result(&program, &[&pair]), result(&program, &[&digits]), "{expression}");
        }
    }
}

#[test]
fn a_deep_program_is_built_and_taken_apart() {
    let text = "for I in 1 .. X1 loop P := haz_composición(haz_asig_cdr(I, 0), haz_iteración(I, haz_condición_b(I, P))); end loop;
                while es_composición?(P) loop
                  X0 := X0 + ind_var(inst_int(P));
                  P := inst_int(inst_int(inst_int_2(P)));
                end loop;";
    assert_eq!(result(&on_numbers("ab", text), &["1000"]), "500500");
}

#[test]
fn long_vectors_are_compared_by_their_components() {
    let text = "for I in 0 .. 99 loop V(I) := I; W(99 - I) := 99 - I; end loop; V(X1) := 50; X0 := V = W;";
    let program = on_numbers("ab", text);
    assert_eq!(["50", "99"].map(|index| result(&program, &[index])), ["1", "0"]);
}

#[test]
fn reading_the_symbols_of_a_deep_stack_ends_at_a_limit() {
    for expression in ["cdr(S)", "S^R", "|S|", "sufijo?('a', S)", "S & 'a'", "S * S"] {
        let text = format!("for I in 1 .. 100 loop S := empilar(I, S); end loop; X0 := {expression};");
        let run = run(&on_numbers("ab", &text), &["0"], Engine::Auto, 1000);
        assert_eq!(run.status(), Status::Limit, "{expression}");
        assert!(run.reason().unwrap().contains("about 10^"), "{:?}", run.reason());
    }
}
