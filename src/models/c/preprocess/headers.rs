//! The macros that are defined before the program's first line, and by each header.
//! The library's functions need no header.

pub const PREDEFINED: &str = "
    #define __STDC__ 1
    #define __STDC_VERSION__ 201710L
    #define __STDC_HOSTED__ 1";

const STDDEF: &str = "
    #define NULL ((void *)0)
    #define size_t unsigned long";

const STDIO: &str = "#define EOF (-1)";

const STDLIB: &str = "
    #define EXIT_SUCCESS 0
    #define EXIT_FAILURE 1
    #define RAND_MAX 2147483647";

const MATH: &str = "#define pow __builtin_pow";

const STDBOOL: &str = "
    #define bool _Bool
    #define true 1
    #define false 0";

const LIMITS: &str = "
    #define CHAR_BIT 8
    #define SCHAR_MIN (-128)
    #define SCHAR_MAX 127
    #define UCHAR_MAX 255
    #define CHAR_MIN (-128)
    #define CHAR_MAX 127
    #define SHRT_MIN (-32768)
    #define SHRT_MAX 32767
    #define USHRT_MAX 65535
    #define INT_MIN (-2147483647 - 1)
    #define INT_MAX 2147483647
    #define UINT_MAX 4294967295u
    #define LONG_MIN (-9223372036854775807L - 1)
    #define LONG_MAX 9223372036854775807L
    #define ULONG_MAX 18446744073709551615uL
    #define LLONG_MIN LONG_MIN
    #define LLONG_MAX LONG_MAX
    #define ULLONG_MAX ULONG_MAX";

/// Each header with its definitions. The first five are the thesis's.
pub const HEADERS: [(&str, &[&str]); 12] = [
    ("cmmstd", &[]),
    ("cmmstd.h", &[]),
    ("malloc", &[]),
    ("tipos", &[]),
    ("arit_float", &[]),
    ("limits.h", &[LIMITS]),
    ("math.h", &[MATH]),
    ("stdbool.h", &[STDBOOL]),
    ("stddef.h", &[STDDEF]),
    ("stdio.h", &[STDDEF, STDIO]),
    ("stdlib.h", &[STDDEF, STDLIB]),
    ("string.h", &[STDDEF]),
];

/// How the names start of the macros that gcc defines and mcc does not.
const OF_GCC: [&str; 28] = [
    "__GNUC",
    "__VERSION__",
    "__linux",
    "__gnu_linux",
    "__unix",
    "__ELF__",
    "__x86_64",
    "__amd64",
    "__LP64__",
    "_LP64",
    "__SIZEOF_",
    "__CHAR_BIT__",
    "__SCHAR_",
    "__SHRT_",
    "__INT",
    "__UINT",
    "__LONG_",
    "__SIZE_",
    "__FLT_",
    "__DBL_",
    "__BYTE_ORDER__",
    "__ORDER_",
    "__STDC_UTF_",
    "__STDC_IEC_",
    "__FILE__",
    "__LINE__",
    "__COUNTER__",
    "__has_",
];

pub fn is_defined_by_gcc(name: &str) -> bool {
    matches!(name, "linux" | "unix" | "__DATE__" | "__TIME__")
        || OF_GCC.iter().any(|start| name.starts_with(start))
}
