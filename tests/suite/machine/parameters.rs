//! States with parameters, and variables.

use super::{ending, table_options};
use crate::support::{parse, translate};
use mcc::{ErrorKind, LoadOptions, Model, Program};

#[test]
fn only_the_states_that_are_led_to_are_made() {
    let source = "symbols: a b \",\"\nfinal: z\nq _ -> R skip(a, skip(\",\", z))\nskip(x, then) x -> R *\nskip(x, then) * -> then\nunused(x) -> x";
    let (translation, table) = translate(&parse("m.tm", source), &table_options(Model::Tm, None));
    assert_eq!(ending(&table, &["aa,,bab"]), ("ab".into(), 7, true));
    insta::assert_snapshot!(format!("{source}\n\n=====\n\n{}", translation.text()));
}

#[test]
fn a_variable_yields_to_a_named_symbol_and_compares_tapes() {
    let text = "inputs: 2\nsymbols: a b c\nhead: on-input\nresult: whole-tape\nfinal: same\nreject: differ
        q ?x, ?x -> R, R q\nq _, _ -> same\nq c, * -> differ";
    let machine = parse("m.tm", text);
    assert_eq!(ending(&machine, &["abba", "abba"]), ("abba".into(), 5, true));
    assert_eq!(ending(&machine, &["abba", "aba"]), ("abba".into(), 2, false));
    assert_eq!(ending(&machine, &["ac", "ac"]), ("ac".into(), 2, false));
}

#[test]
fn a_quoted_name_is_not_the_state_that_it_spells() {
    let text = "result: whole-tape\nfinal: z\nq -> f(z)\nf(x) -> a R \"f(z)\"\n\"f(z)\" -> b R z";
    let table = translate(&parse("m.tm", text), &table_options(Model::Tm, None)).1;
    assert_eq!(ending(&table, &[]), ("ab".into(), 3, true));
}

#[test]
fn an_expansion_without_end_is_refused() {
    let mut options = LoadOptions::default();
    let fault = |text: &str, options: &LoadOptions| Program::parse("m.tm", text, options).unwrap_err();
    let endless = fault("q -> f(q)\nf(x) 0 -> f(g(x, x))\nf(x) 1 -> f(h(x))", &options);
    assert_eq!((endless.kind(), endless.message().contains("nests more than")), (ErrorKind::Limit, true));
    options.max_program_size = 10_000;
    let text =
        "symbols: a b\nq -> f(a,a,a,a,a,a,a,a,a,a)\nf(a,b,c,d,e,g,h,i,j,k) ?x -> R f(b,c,d,e,g,h,i,j,k,?x)";
    assert!(fault(text, &options).to_string().contains("--max-program-size"));
}
