//! What a user's mistakes print, and how they exit.

use super::{LAST, REVERSE, call};

/// A transcript of calls that must all exit with `code` and print nothing on standard output.
fn transcript(code: i32, calls: &[(&[&str], &str)]) -> String {
    let show = |&(args, stdin): &(&[&str], &str)| {
        let (found, stdout, stderr) = call(args, stdin);
        assert_eq!((found, stdout.as_str()), (code, ""), "{args:?}: {stderr}");
        format!("$ mcc {}\n{stderr}\n", args.join(" "))
    };
    calls.iter().map(show).collect()
}

#[test]
fn bad_programs() {
    insta::assert_snapshot!(transcript(
        1,
        &[
            (&["run", "-"], "read X;\nwhile X do\n  X := tl\nend;\nwrite X"),
            (&["run", "-"], "read X;\n1: goto 7;\nwrite X"),
            (&["run", "-"], "-- alphabet: ab\nX0 := cons_c(X1);"),
            (&["run", "-", "--from", "tm"], "q 0 -> 1 R q\nq 0 -> 0 L q"),
            (&["run", "-"], "Dear diary,"),
            (&["run", "-", "--from", "while"], "read X;\0"),
        ]
    ));
}

#[test]
fn bad_values() {
    insta::assert_snapshot!(transcript(
        1,
        &[
            (&["run", REVERSE, "abc"], ""),
            (&["run", REVERSE, "12x", "--numbers"], ""),
            (&["run", LAST, "[1, (2.]"], ""),
            (&["run", LAST, "[1,", "2]"], ""),
            (&["run", "tests/cases/increment.lturing", "102"], ""),
            (&["decode", LAST, "--to", "tm", "110"], ""),
        ]
    ));
}

#[test]
fn bad_command_lines() {
    insta::assert_snapshot!(transcript(
        2,
        &[
            (&["convert", LAST, "--to", "pascal"], ""),
            (&["convert", LAST, "--to", "goto", "--format", "morphett"], ""),
            (&["convert", LAST, "--to", "while", "--symbols", "2"], ""),
            (&["run", LAST, "--max-steps", "many"], ""),
            (&["run", REVERSE, "--show", "tree"], ""),
            (&["run", "-", "--input-file", "-"], ""),
        ]
    ));
}

#[test]
fn limits_on_size() {
    insta::assert_snapshot!(transcript(
        3,
        &[
            (&["run", LAST, "--max-file-size", "10"], ""),
            (&["convert", LAST, "--to", "tm", "--max-program-size", "200"], ""),
            (&["convert", "-", "--to", "tm"], "read X; Y := 1000000000000; write Y"),
            (&["encode", LAST, "--to", "tm", "10^30"], ""),
        ]
    ));
}
