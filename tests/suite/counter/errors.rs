//! What is said of faulty programs.

use crate::support::{call, parse, refusal};
use mcc::{LoadOptions, Program};

#[test]
fn two_errors_give_two_diagnostics_with_their_lines_and_hints() {
    for (name, text, lines) in [
        ("a.loop", "x0 := x1 +;\nLOOP x1 DO\n  x0 := x0 + 1;\n  x2 + 1\nEND;\nx0 := x0 + 1", [1, 4]),
        ("a.loop", "LOOP x1\n  x0 := x0 + 1\nEND;\nLOOP DO\n  x0 := x0 + 1\nEND", [1, 4]),
        ("a.nwhile", "WHLE x1 != 0 DO\n  x1 := x1 - 1\nEND;\nWHILE x2 != DO\n  x2 := x2 - 1\nEND", [1, 4]),
        ("a.nwhile", "x0 := x1 +\nx1 := 2\nIF x1 THEN\n  x0 := 1 1\nELSE\n  x0 := 2\nEND", [1, 4]),
        ("a.ngoto", "M1: IF x1 = THEN GOTO M3;\nM2: x0 := x0 + 1;\nM3: GOTO;\nM4: HALT", [1, 3]),
        ("a.ngoto", "M1: GOTO M7;\nM2: GOTO M1;\nM3: GOTO M9", [1, 3]),
        ("a.davis", "[A] X <- X -\nY <- Y + 1\n[B IF X != 0 GOTO A\nY <- Y", [1, 3]),
        ("a.davis", "Y2 <- Y2 + 1\nY <- Y + 1\nGOTTO A", [1, 3]),
        ("a.minsky", "L0: R1- -> L1\nL1: R0+ -> L0\nL2: R0+ -> L1, L2\nL3: HALT", [1, 3]),
        ("a.urm", "Z(1, 2)\nS(1)\nQ(3)\nJ(1, 1, 9)", [1, 3]),
        ("a.ram", "LOAD\nSTORE 1\nWRTE 1\nHALT", [1, 3]),
        ("a.fractran", "3/0,\n5/2,\n7/x,\n1/3", [1, 3]),
    ] {
        let diagnostics = Program::parse(name, text, &LoadOptions::default()).unwrap_err().diagnostics();
        let found: Vec<usize> =
            diagnostics.iter().map(|error| error.location.as_ref().unwrap().line).collect();
        assert_eq!(found, lines, "{text}\n{diagnostics:#?}");
        assert!(diagnostics.iter().all(|error| error.hint.is_some()), "{diagnostics:#?}");
    }
}

#[test]
fn messages() {
    let faulty = [
        ("a.loop", "WHILE x1 != 0 DO x1 := x1 - 1 END"),
        ("a.loop", "LOOP x1 DO\n  LOOP x2 DO x0 := x0 + 1\nEND"),
        ("a.loop", "x0 := 1 END"),
        ("a.loop", "DEFINE F AS x0 := F(x1) END x0 := F(1)"),
        ("a.nwhile", "x0 := twice(x1)"),
        ("a.ngoto", "GOTO in; LOOP x1 DO in: x0 := 1 END"),
        ("a.ngoto", "M1: HALT; M1: GOTO M1"),
        ("a.davis", "MACRO ZERO V\nV <- 0"),
        ("a.minsky", "L0: R99999999999+ -> L1"),
        ("a.urm", "1: S(1)\n1: J(1, 2, 1)"),
        ("a.ram", "STORE =1"),
        ("a.ram", "STORE R1[2]"),
        ("a.ram", "loop: JUMP lop"),
        ("a.fractran", "17 91"),
        ("a.fractran", "[3/2, 5/3"),
    ];
    insta::assert_snapshot!(faulty.map(|(name, text)| refusal(name, text)).join("\n\n"));
}

#[test]
fn what_is_likely_a_slip_is_warned_of() {
    let warnings = [
        ("a.davis", "[again] X <- X - 1\nIF X != 0 GOTO agian\nGOTO E\nGOTO exit"),
        ("a.minsky", "again: R1- -> agian, end"),
        ("a.urm", "# nothing yet"),
        ("a.nwhile", "begin X1 := succ(X1) end"),
    ];
    insta::assert_snapshot!(
        warnings.map(|(name, text)| parse(name, text).warnings().join("\n")).join("\n\n")
    );
    let (_, _, note) = call(&["run", "-", "3"], "WHILE n DO x0 := x0 + 1; n := n - 1 END");
    assert!(note.contains("input 1 is never read"), "{note}");
    let (_, _, note) =
        call(&["run", "-", "3", "4"], "# inputs: 1\nL0: R2- -> L1, L2\nL1: R0+ -> L0\nL2: HALT");
    assert!(note.contains("takes 1 input, so input 2 may fill a variable"), "{note}");
}

#[test]
fn deep_nesting_is_a_limit() {
    let mut options = LoadOptions::default();
    options.max_nesting = 100;
    for (name, text) in [
        ("a.loop", "LOOP x1 DO ".repeat(200)),
        ("a.loop", format!("x0 := 1{}", " + 1".repeat(200))),
        ("a.nwhile", format!("begin {} x1 := 1 end", "while x1 do ".repeat(200))),
        // Each chain is short, but together they make a deep tree.
        ("a.loop", format!("x0 := {}1{}", "(".repeat(10), format!("{})", " + 1".repeat(20)).repeat(10))),
        ("a.davis", format!("Y <- {}", "(".repeat(200))),
        ("a.fractran", format!("3/{}", "(".repeat(200))),
    ] {
        let error = Program::parse(name, &text, &options).unwrap_err();
        assert_eq!(error.kind(), mcc::ErrorKind::Limit, "{error}");
    }
}
