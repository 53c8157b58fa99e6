//! enumerate and equiv.

use super::Folder;
use crate::support::{object, succeeds};
use std::collections::HashSet;

#[test]
fn tuples_come_in_the_order_of_their_codes() {
    let triples = "-- alphabet: abc\nX0 := cod_3(X1, X2, X3);";
    let lines = succeeds(&["enumerate", "-", "--numbers", "--count", "3000"], triples);
    assert!(lines.lines().map(|line| line.rsplit('\t').next().unwrap().parse::<u32>().unwrap()).eq(0..3000));
}

#[test]
fn every_tree_comes_once_and_by_size() {
    let lines = succeeds(&["enumerate", "-", "--show", "tree", "--count", "626"], "read X; write X");
    let trees: Vec<&str> = lines.lines().map(|line| line.split('\t').nth(1).unwrap()).collect();
    let sizes: Vec<usize> = trees.iter().map(|tree| tree.matches('.').count()).collect();
    let counts: Vec<usize> = sizes.chunk_by(|a, b| a == b).map(<[usize]>::len).collect();
    assert_eq!(
        (counts, trees.iter().collect::<HashSet<_>>().len()),
        (vec![1, 1, 2, 5, 14, 42, 132, 429], 626)
    );
}

#[test]
fn shards_make_up_the_whole() {
    let part = |shard| {
        succeeds(&["enumerate", "tests/cases/pair.swhile", "--count", "1000", "--json", "--shard", shard], "")
    };
    let whole = part("1/1");
    assert_eq!(["1/3", "2/3", "3/3"].map(part).concat(), whole);
    let line = object(whole.lines().nth(39).unwrap());
    assert_eq!((&line["inputs"], &line["result"]), (&serde_json::json!(["ba", "aa"]), &"abaaa".into()));
}

#[test]
fn listing_and_comparing() {
    let folder = Folder::with(&[
        (
            "flip.swhile",
            "-- alphabet: 01\nwhile nonem?(X1) loop if car_0?(X1) then X0 := X0 & '1'; else X0 := X0 & '0'; end if; X1 := cdr(X1); end loop;",
        ),
        ("flip.tm", "head: on-input\nresult: whole-tape\nq 0 -> 1 R q\nq 1 -> 0 R q"),
        ("accepting.tm", "head: on-input\nresult: whole-tape\nfinal: q\nq 0 -> 1 R q\nq 1 -> 0 R q"),
        ("lazy.tm", "head: on-input\nresult: whole-tape\nq 0 -> 1 R q\nq 1 -> 0 R r\nr 0 -> 1 R q"),
        ("square.p", "PROGRAM(X0) X0 := X0 * X0 RESULT(X0)"),
        ("square.c", "unsigned int main(unsigned int n) { return n < 7 ? n * n : 0; }"),
        ("slow.p", "PROGRAM(X0) X1 := X0 * X0; WHILE X0 =/ 0 DO X0 := PRED(X0) END RESULT(X1)"),
        ("partial.p", "PROGRAM(X0) IF X0 = 2 THEN LOOP FI; X0 := X0 * X0 RESULT(X0)"),
        ("same.while", "read X; write X"),
    ]);
    insta::assert_snapshot!(folder.transcript(&[
        "enumerate flip.tm --count 4",
        "enumerate flip.tm --count 3 --over 1",
        "enumerate partial.p --count 4",
        "enumerate slow.p --count 3 --max-steps 4",
        "enumerate square.p --count 3 --shard 0/2",
        "equiv flip.swhile flip.tm --count 100",
        "equiv flip.swhile lazy.tm",
        "equiv flip.tm accepting.tm",
        "equiv flip.tm accepting.tm --by result --count 50",
        "equiv square.p square.c",
        "equiv square.p square.c --json",
        "equiv square.p partial.p",
        "equiv square.p slow.p --count 5 --max-steps 7",
        "equiv square.p same.while",
    ]));
}
