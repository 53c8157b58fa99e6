//! The format of turingmachinesimulator.com.

use super::{ending, headlines, table_options};
use crate::support::{parse, refusal, repository, result, result_by_translation, succeeds, translate};
use mcc::{ConvertOptions, Format, LoadOptions, Model, Program};

const SWAP: &str =
    "// Turns each a into b.\nname: swap\ninit: go\naccept: end\n\ngo,a\ngo,b,>\n\ngo,_\nend,_,-\n";

#[test]
fn it_is_known_by_its_content() {
    for name in ["swap.txt", "swap.tm", "swap.ugarte", "swap"] {
        let machine = parse(name, SWAP);
        assert_eq!((ending(&machine, &["aa"]), machine.warnings()), (("bb".into(), 3, true), vec![]));
        assert_eq!(ending(&machine, &["az"]), ("bz".into(), 1, false));
    }
    assert_eq!(succeeds(&["run", "-", "a a", "--from", "ugarte", "--json"], SWAP).matches("b_a").count(), 1);
}

#[test]
fn only_the_first_of_many_tapes_takes_the_input() {
    let reverse = "init : copy // start\naccept: other, done\n
        copy, :, _\n\n// between the lines\n copy, _, :, >, >\n copy,-,_\n copy,_,-,>,>\n copy,_,_\n back,_,_,-,<
        back,_,:\n back,:,_,>,<\n back,_,-\n back,-,_,>,<\n back,_,_\n done,_,_,-,-";
    let machine = parse("m.txt", reverse);
    assert_eq!((machine.model(), ending(&machine, &["::-"])), (Model::Mtm, ("-::".into(), 8, true)));
    assert!(machine.run(&[":", ":"], &Default::default()).is_err());
}

#[test]
fn the_later_of_two_rules_is_taken() {
    let machine = parse("m.txt", &format!("{SWAP}go,a\ngo,c,>\ngo,_\nend,_,-"));
    assert_eq!(ending(&machine, &["aa"]).0, "cc");
    assert_eq!(
        headlines(&machine),
        ["warning: two rules of `go` read the same, and this later one is taken"]
    );
}

#[test]
fn faults() {
    let rules = [
        "p,a",
        "p,a\nq,b",
        "p,a\nq,b,R",
        "p,ab\nq,b,>",
        "p,\nq,b,>",
        "p,a\nq,b,>\np,a,b\nq,a,b,>,>",
        "init: q",
    ];
    let texts = rules.iter().map(|rules| format!("init: p\naccept: q\n{rules}")).chain(["accept: q".into()]);
    insta::assert_snapshot!(texts.map(|text| refusal("m.ugarte", &text)).collect::<Vec<_>>().join("\n\n"));
}

#[test]
fn several_inputs_are_typed_as_one() {
    let source = parse(
        "m.tm",
        "tapes: 3\ninputs: 3\nhead: on-input\nfinal: z\nq *, #, # -> y R, R, R q\nq *, _, # -> x R, R, R q\nq *, *, _ -> S, S, S z",
    );
    let (translation, target) = translate(&source, &table_options(Model::Mtm, Some(Format::Ugarte)));
    assert_eq!(translation.encode(&["", "#_#", "###"]).unwrap(), ["||#_#|###|"]);
    assert_eq!(result(&target, &["||#_#|###|"]), "yxy");
}

#[test]
fn a_program_of_another_model_runs_there() {
    let source = Program::open(repository("examples/swhile/swap.swhile"), &LoadOptions::default()).unwrap();
    for model in [Model::Tm, Model::Mtm] {
        let mut options = ConvertOptions::to(model);
        options.format = Some(Format::Ugarte);
        assert_eq!(result_by_translation(&source, &options, &["aab"]), "bba");
    }
}

#[test]
fn a_table_that_would_explode_is_refused() {
    let source = parse("m.tm", "tapes: 30\ninputs: 30\nhead: on-input\nsymbols: a b\nq -> q");
    let refused = source.convert(&table_options(Model::Mtm, Some(Format::Ugarte))).err().unwrap();
    assert!(refused.to_string().contains("every combination of symbols"), "{refused}");
}
