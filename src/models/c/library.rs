//! The functions that every program can call without defining them. A program's own function takes precedence.

use super::syntax::Item;
use super::token::lexemes;
use crate::source::{Diagnostic, Span, Token};
use Definition::Text;

/// The functions that have no text in C, and take no steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Builtin {
    Allocate,
    Free,
    /// The thesis's `pow`, whose result has the type of its base.
    Power,
    /// The `pow` of `<math.h>`, which renames it to tell the two apart.
    RealPower,
}

#[derive(Clone, Copy)]
pub enum Definition {
    Builtin(Builtin),
    /// It calls no other function, since the program may have redefined that.
    Text(&'static str),
}

/// Each name with its number of parameters.
pub const FUNCTIONS: &[(&str, usize, Definition)] = &[
    ("malloc", 1, Definition::Builtin(Builtin::Allocate)),
    ("calloc", 2, Definition::Builtin(Builtin::Allocate)),
    ("free", 1, Definition::Builtin(Builtin::Free)),
    ("pow", 2, Definition::Builtin(Builtin::Power)),
    ("__builtin_pow", 2, Definition::Builtin(Builtin::RealPower)),
    // From <stdlib.h>, <math.h> and <string.h>.
    ("abs", 1, Text("int abs(int n) { return n < 0 ? -n : n; }")),
    ("labs", 1, Text("long labs(long n) { return n < 0 ? -n : n; }")),
    ("llabs", 1, Text("long llabs(long n) { return n < 0 ? -n : n; }")),
    ("fabs", 1, Text("double fabs(double x) { return x < 0 ? -x : x; }")),
    ("trunc", 1, Text("double trunc(double x) { return (long)x; }")),
    ("floor", 1, Text("double floor(double x) { return (long)x - (x < (long)x); }")),
    ("ceil", 1, Text("double ceil(double x) { return (long)x + (x > (long)x); }")),
    ("round", 1, Text("double round(double x) { return (long)(x < 0 ? x - 0.5 : x + 0.5); }")),
    (
        "strlen",
        1,
        Text("unsigned long strlen(char *s) { char *end = s; while (*end) end++; return end - s; }"),
    ),
    // From the thesis's `tipos` and `arit_float`, but on the fractions themselves and not on their codes.
    (
        "upow",
        2,
        Text(
            "unsigned upow(unsigned p, unsigned n) { unsigned k = 0; for (; n % p == 0; n /= p) k++; return k; }",
        ),
    ),
    (
        "litf",
        2,
        Text("float litf(unsigned a, unsigned b) { if (a && !b) STOP return a ? (float)a / b : 0; }"),
    ),
    ("negp", 1, Text("unsigned negp(float x) { return x < 0; }")),
    ("negar", 1, Text("float negar(float x) { return -x; }")),
    ("ftoy", 1, Text("unsigned ftoy(float x) { return x < 0 ? -x : x; }")),
    ("ytof", 1, Text("float ytof(unsigned n) { return n; }")),
    ("sumaf", 2, Text("float sumaf(float x, float y) { return x + y; }")),
    ("restaf", 2, Text("float restaf(float x, float y) { return x - y; }")),
    ("multf", 2, Text("float multf(float x, float y) { return x * y; }")),
    ("divf", 2, Text("float divf(float x, float y) { if (!y) STOP return x / y; }")),
];

pub fn find(name: &str, arity: usize) -> Option<Definition> {
    FUNCTIONS.iter().find(|entry| entry.0 == name && entry.1 == arity).map(|entry| entry.2)
}

/// The function in `text`, with all of it placed at `span`.
pub fn parse(text: &'static str, span: Span) -> Result<Item<'static>, Diagnostic> {
    let tokens: Vec<Token> = lexemes(text).map(|lexeme| Token { span, ..lexeme.token }).collect();
    Ok(super::parse::program(&tokens, "")?.remove(0))
}

/// What to do without a function of C's library that mcc lacks.
pub fn absent(name: &str) -> Option<&'static str> {
    Some(match name {
        "printf" | "scanf" | "puts" | "putchar" | "getchar" | "atoi" => {
            "the inputs are the parameters of `main`, and it returns the result"
        }
        "sqrt" | "cbrt" | "exp" | "log" | "log2" | "log10" | "sin" | "cos" | "tan" => {
            "a `float` is an exact fraction, which its result need not be"
        }
        "memset" | "memcpy" | "memmove" | "memcmp" | "realloc" => {
            "memory has no bytes, so loop over the elements"
        }
        "exit" | "abort" => "`RETURN` ends the program from anywhere",
        _ => return None,
    })
}
