//! Other tools' files run by those tools' rules.

use super::ending;
use crate::support::{mcc, parse};

#[test]
fn morphett_tries_wildcards_in_its_order() {
    let machine = parse(
        "m.morphett",
        "* * 4 r *\n* b 3 r *\n* _ _ * Halt-done !\n0 * 2 r 1\n0 a 1 r 0\nhalt-x a a r 0",
    );
    assert_eq!(ending(&machine, &["abba"]), ("1234".into(), 5, true));
}

#[test]
fn morphett_inputs_have_spaces_heads_and_new_symbols() {
    let machine = parse("m.morphett", "0 _ _ * halt-reject\n0 * x r 0\n; try $INITIAL_TAPE: a*b c");
    assert_eq!(ending(&machine, &[]), ("ax_c".into(), 2, false));
    assert_eq!(ending(&machine, &[""]).0, "");
    assert_eq!(ending(&machine, &["p q*rs t"]).0, "p_qxx_t");
    mcc(&["encode", "-", "--to", "tm"])
        .write_stdin("0 a b r 0 ; $INITIAL_TAPE: a a")
        .assert()
        .stdout("a_a\n");
}

#[test]
fn morphett_without_state_0_starts_at_its_first_rule() {
    let machine = parse("m.morphett", "a _ 1 r b\nb _ 1 r halt");
    assert_eq!((ending(&machine, &[]).0, machine.warnings().len()), ("11".into(), 1));
}

const YAML: &str = "input: 0011\nblank: 0\nstart state: 1\nsynonyms:\n  stop: {write: +, L: reject}\ntable:
  1: &skip\n    0: {R}\n    1: {write: x, R: 2}\n  2:\n    <<: *skip\n    [a, ',']: R\n    0: stop\n  reject:\n";

#[test]
fn yaml_has_lists_synonyms_and_an_input() {
    let indented: String = YAML.lines().map(|line| format!("  {line}\n")).collect();
    let texts = [
        YAML.into(),
        format!("name: m\nsource code: |\n{indented}positions: {{}}"),
        format!("source code: {YAML:?}"),
    ];
    for text in texts {
        let machine = parse("m.yaml", &text);
        assert_eq!(ending(&machine, &[]), ("xx+".into(), 5, false));
        assert_eq!(ending(&machine, &["1,a0z"]), ("x,a+z".into(), 4, false));
    }
}

fn edge(from: u8, to: u8, read: &str, write: &str, shift: &str) -> String {
    format!(
        "<transition><from>{from}</from><to>{to}</to><read>{read}</read><write>{write}</write><move>{shift}</move></transition>"
    )
}

fn jflap(parts: &[&str]) -> mcc::Program {
    parse(
        "m.jff",
        &format!("<structure><type>turing</type><automaton>{}</automaton></structure>", parts.concat()),
    )
}

const STATES: &str = r#"<state id="0"><initial/></state><state id="1"/><state id="2"><final/></state>"#;

#[test]
fn jflap_variables_last_and_a_negation_takes_what_is_left() {
    let edges = [edge(0, 1, "a,b}w", "", "R"), edge(1, 2, "", "w", "S"), edge(1, 1, "!x", "~", "R")];
    let machine = jflap(&[STATES, &edges.concat()]);
    assert_eq!(ending(&machine, &["ba c"]), ("a cb".into(), 5, true));
    assert_eq!(ending(&machine, &["aax"]), ("ax".into(), 2, false));
    assert_eq!(machine.warnings(), [""; 0]);
}

#[test]
fn jflap_takes_the_first_match_and_warns_if_that_hides_a_rule() {
    let general = edge(0, 2, "~", "g", "S");
    let specific = edge(0, 2, "a", "s", "S");
    for (edges, result, warnings) in [([&*specific, &general], "s", 0), ([&*general, &specific], "g", 1)] {
        let machine = jflap(&[STATES, &edges.concat()]);
        assert_eq!((ending(&machine, &["a"]).0, machine.warnings().len()), (result.into(), warnings));
    }
}

#[test]
fn jflap_tries_a_negation_in_its_place_in_the_file() {
    let negated = edge(0, 2, "!b", "x", "S");
    let cases = [("a", true, "x", 1), ("a", false, "y", 0), ("b", true, "x", 0)];
    for (read, is_negation_first, result, warnings) in cases {
        let exact = edge(0, 2, read, "y", "S");
        let edges = if is_negation_first { [&*negated, &exact] } else { [&*exact, &negated] };
        let machine = jflap(&[STATES, &edges.concat()]);
        assert_eq!((ending(&machine, &["a"]).0, machine.warnings().len()), (result.into(), warnings));
    }
}

#[test]
fn a_transition_out_of_a_state_that_stops_the_machine_draws_a_warning() {
    let machines = [
        (jflap(&[STATES, &edge(0, 2, "a", "a", "R"), &edge(2, 0, "b", "c", "R")]), "q2"),
        (parse("m.morphett", "0 a a r halt\nhalt b c r 0"), "halt"),
        (parse("m.txt", "init: p\naccept: end\np,a\nend,a,>\nend,b\np,c,>"), "end"),
    ];
    for (machine, state) in machines {
        assert_eq!(ending(&machine, &["ab"]), ("ab".into(), 1, true));
        let expected = format!(
            "warning: the machine stops on entering `{state}`, so this transition out of it is dropped"
        );
        assert_eq!(super::headlines(&machine), [expected]);
    }
}

#[test]
fn jflap_leaves_a_building_block_when_it_has_no_transition() {
    let blocks = r#"<block id="0" name="first"><tag>Skip</tag><initial/></block><block id="1" name="second"><tag>Skip</tag></block>
        <block id="2" name="end"><tag>Machine2</tag><final/></block><Machine2/>
        <transition block="true"><from>1</from><to>2</to><read/></transition>"#;
    let skip =
        format!(r#"<Skip><state id="0"><initial/><final/></state>{}</Skip>"#, edge(0, 0, "a", "b", "R"));
    let machine = jflap(&[blocks, &edge(0, 1, "~", "#", "R"), &skip]);
    assert_eq!(ending(&machine, &["aa-a"]), ("bb#b".into(), 5, true));
    assert_eq!(ending(&machine, &["a-a-"]), ("b#b-".into(), 3, false));
}

#[test]
fn bb_counts_an_undefined_transition_and_halts_on_any_letter() {
    assert_eq!(ending(&parse("m.bb", "1RB1LB_1LA--- remark"), &[]), ("1111".into(), 6, true));
    assert_eq!(ending(&parse("m.bb", "1RB1LB_1LA0RH"), &[]), ("1_11".into(), 6, true));
    assert_eq!(ending(&parse("m.bb", "2RA1RA0RZ"), &["10_2"]), ("122".into(), 4, true));
    mcc(&["run", "1RB1LB_1LA1RZ"]).assert().success().stdout("1111\n");
}

#[test]
fn each_machine_of_a_list_is_run() {
    let list = "# champions\n1RB1LB_1LA1RZ two states\n\n1RB1LB_1LA0LC_1RZ1LD_1RD0RA, four\n";
    let report = "1RB1LB_1LA1RZ\thalted\t6\t1111\n1RB1LB_1LA0LC_1RZ1LD_1RD0RA\tlimit\t50\t\n";
    mcc(&["run", "-", "--max-steps", "50"]).write_stdin(list).assert().code(3).stdout(report);
}
