//! What release 0.1.0 made of some cases with `--to tm`. The test suite holds mcc to these figures too.

/// A file of `tests/cases`, its inputs, and the states and steps of its machine.
pub const TABLES: [(&str, &[&str], u64, u64); 10] = [
    ("reverse.swhile", &["aabab"], 65, 499),
    ("last.goto", &["[1, 2, [3]]"], 124, 3381),
    ("times.rec", &["2", "3"], 224, 1530),
    ("triangle.p", &["3"], 257, 1644),
    ("tangle.goto", &["(true.4)"], 287, 6243),
    ("append.while", &["([[1], 2].[3])"], 370, 11355),
    ("leaves.while", &["[1, [2, 0], 3]"], 418, 51109),
    ("double.cmm", &["7"], 463, 8598),
    ("palindrome.swhile", &["aba"], 465, 1511),
    ("gcd.c", &["1071", "462"], 520, 69447),
];
