//! Random integer programs whose meaning C defines: they halt, nothing overflows, nothing unsigned
//! goes below 0, and no result depends on the order of evaluation.

use fastrand::Rng;

/// Every variable's magnitude stays below this.
const MODULUS: u64 = 97;

/// No expression's magnitude is above this, so a product of two fits in 32 bits.
const LARGEST: u64 = 30_000;

const PARAMETERS: &str = "(unsigned int fuel, int x, unsigned int u, int *q)";

/// Defines `int {prefix}run(int x, unsigned int u)`. All its global names start with `prefix`.
pub fn program(rng: &mut Rng, prefix: &str) -> String {
    let mut writer = Writer { rng, is_pure: true, in_loop: false, labels: 0 };
    let mut text = format!(
        "int @g = -3, @grid[2][3] = {{{{1, -2}}, 4, 5}};\nunsigned int @counts[] = {{7, 0, 2, 9}};\n\
         int @f{PARAMETERS};\nunsigned int @h{PARAMETERS};\nvoid @p{PARAMETERS};\n"
    );
    text += &format!("int @f{PARAMETERS} {{\n{}}}\n", writer.body(Some(true)));
    text += &format!("unsigned int @h{PARAMETERS} {{\n{}}}\n", writer.body(Some(false)));
    writer.is_pure = false;
    text += &format!("void @p{PARAMETERS} {{\n{}}}\n", writer.body(None));
    text += "int @run(int x, unsigned int u) {\nint *q = calloc(4, sizeof(int)), sum = 0;\n@p(3, x, u, q);\n\
             for (int i = 0; i < 12; i++) sum = (sum * 7 + q[i % 4] + @grid[i % 2][i % 3] + (int)@counts[i % 4]) % 9973;\n\
             return sum + @g + 100 * @f(3, x, u, q) + 1000 * (int)@h(2, x, u, q);\n}\n";
    text.replace('@', prefix)
}

/// An expression, and a bound on its magnitude.
type Bounded = (String, u64);

struct Writer<'r> {
    rng: &'r mut Rng,
    /// Whether the function may change only its own variables, and so be called inside an expression.
    is_pure: bool,
    in_loop: bool,
    labels: usize,
}

impl Writer<'_> {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    /// `returns` says whether the result is signed, if there is one.
    fn body(&mut self, returns: Option<bool>) -> String {
        // With the first, it has no variables on the stack and can make tail calls.
        let locals = self.pick(&[
            "int y = 2, *a = calloc(4, sizeof *a), *r = a + 1;",
            "int y = x, a[4] = {x, 1}, *r = &y;",
            "int y = 0, a[4] = {0}, *r = &x;",
        ]);
        let statements = self.statements(2);
        let end = match (returns, self.rng.bool()) {
            (Some(signed), true) => {
                format!("if (!fuel) return u;\nreturn {};", self.call(if signed { "f" } else { "h" }))
            }
            (Some(signed), false) => format!("return {};", self.small(signed, 3)),
            (None, _) => format!("if (fuel) {};", self.call("p")),
        };
        format!("{locals}\n{statements}{end}\n")
    }

    fn call(&mut self, function: &str) -> String {
        let x = self.small(true, 1);
        let u = self.small(false, 1);
        let q = self.pick(&["q", "a"]);
        format!("@{function}(fuel - 1, {x}, {u}, {q})")
    }

    fn statements(&mut self, depth: u8) -> String {
        (0..self.rng.usize(1..=3)).map(|_| self.statement(depth) + "\n").collect()
    }

    fn loop_body(&mut self, depth: u8) -> String {
        let was_in_loop = std::mem::replace(&mut self.in_loop, true);
        let body = self.statements(depth);
        self.in_loop = was_in_loop;
        body
    }

    fn statement(&mut self, depth: u8) -> String {
        let signed = self.rng.bool();
        let inner = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 7 } else { 13 }) {
            0 if self.in_loop => format!("if ({}) {};", self.test(1), self.pick(&["break", "continue"])),
            1 if !self.is_pure => format!("if (fuel) {};", self.call("p")),
            2 => {
                let place = self.target(true);
                let operator = self.pick(&["+=", "-=", "*=", "^=", "|=", "&="]);
                let value = self.small(true, 2);
                if place.contains('[') {
                    format!("{{ int *z = &{place}; *z {operator} {value}; *z %= {MODULUS}; }}")
                } else {
                    format!("{place} {operator} {value}; {place} %= {MODULUS};")
                }
            }
            3 => self
                .pick(&["u = u % 9; y = u++;", "y /= 2; u = --y > 0;", "y = -y;", "x /= 2, y = 2, y += x--;"])
                .into(),
            0..7 => format!("{} = {};", self.target(signed), self.small(signed, 3)),
            7 => format!(
                "if ({}) {{\n{}}} else {{\n{}}}",
                self.test(2),
                self.statements(inner),
                self.statements(inner)
            ),
            8 => format!("for (int i = -1; i < 1; ++i) {{\ny = y / 2 + i;\n{}}}", self.loop_body(inner)),
            9 => format!("{{ unsigned int n = 2; do {{\n{}}} while (--n); }}", self.loop_body(inner)),
            10 => {
                self.labels += 1;
                let label = format!("skip{}", self.labels);
                format!("if ({}) goto {label};\n{}{label}: ;", self.test(1), self.statements(inner))
            }
            _ => {
                let mut labels: Vec<String> =
                    (-2..7).filter(|&n| signed || n >= 0).map(|n| format!("case {n}")).collect();
                labels.push("default".into());
                self.rng.shuffle(&mut labels);
                labels.truncate(self.rng.usize(1..8));
                let arm = |label| {
                    format!("{label}: {} {}\n", self.statement(0), self.pick(&["break;", "break;", ""]))
                };
                let arms: String = labels.into_iter().map(arm).collect();
                format!("switch ({} % 7) {{\n{arms}}}", self.expression(signed, 1).0)
            }
        }
    }

    fn target(&mut self, signed: bool) -> String {
        match (self.is_pure, signed) {
            (true, true) => self.pick(&["x", "y", "*r", "a[u % 4]", "*(a + 2)"]).into(),
            (true, false) => "u".into(),
            (false, _) => self.place(signed),
        }
    }

    fn place(&mut self, signed: bool) -> String {
        let places: &[&str] = if signed {
            &[
                "x",
                "y",
                "@g",
                "*r",
                "a[u % 4]",
                "q[x & 3]",
                "(q + 3)[-1]",
                "@grid[u & 1][1 + x % 2]",
                "**@grid",
            ]
        } else {
            &["u", "u", "@counts[u % 4]", "*(1 + @counts)"]
        };
        self.pick(places).into()
    }

    fn small(&mut self, signed: bool, depth: u8) -> String {
        let (text, bound) = self.expression(signed, depth);
        if bound < MODULUS { text } else { format!("{text} % {MODULUS}") }
    }

    fn test(&mut self, depth: u8) -> String {
        let signed = self.rng.bool();
        match self.rng.u8(..if depth == 0 { 3 } else { 6 }) {
            0..3 => {
                let left = self.expression(signed, depth).0;
                let right = self.expression(signed, 0).0;
                format!("({left} {} {right})", self.pick(&["<", "<=", "==", "!=", ">", ">="]))
            }
            3 => format!("!{}", self.expression(signed, depth - 1).0),
            _ => format!("({} {} {})", self.test(depth - 1), self.pick(&["&&", "||"]), self.test(depth - 1)),
        }
    }

    fn expression(&mut self, signed: bool, depth: u8) -> Bounded {
        if depth == 0 || self.rng.u8(..6) == 0 {
            return match self.rng.u8(..3) {
                0 => (format!("{}{}", self.rng.u8(..10), if signed { "" } else { "u" }), 9),
                _ => (self.place(signed), MODULUS),
            };
        }
        let (a, a_max) = self.expression(signed, depth - 1);
        let (b, b_max) = self.expression(signed, depth - 1);
        let larger = a_max.max(b_max);
        let (text, bound) = match self.rng.u8(..13) {
            0 => (format!("{a} + {b}"), a_max + b_max),
            1 if signed => (format!("{a} - {b}"), a_max + b_max),
            1 => (format!("{a} > {b} ? {a} - {b} : 1"), larger),
            2 => (format!("{a} * {b}"), a_max * b_max),
            3 | 4 => (format!("{a} {} ({b} | 1)", self.pick(&["/", "%"])), a_max),
            5 => (format!("{a} {} {b}", self.pick(&["&", "|", "^"])), 2 * larger),
            6 => (format!("{a} {} ({b} & 3)", self.pick(&["<<", ">>"])), 8 * a_max),
            7 if signed => (format!("{}{a}", self.pick(&["-", "~", "+"])), a_max + 1),
            7 => (format!("{a} & ~{b}"), a_max),
            8 => (format!("{} ? {a} : {b}", self.test(depth - 1)), larger),
            9 if signed => (format!("{} + (int)(&a[u % 4] - (a + 2))", self.test(depth - 1)), 3),
            9 | 10 => {
                let (other, bound) = self.expression(!signed, depth - 1);
                (
                    if signed { format!("(int){other}") } else { format!("(unsigned)({other} + {bound})") },
                    2 * bound,
                )
            }
            _ if depth == 1 => (format!("{b} + {a} / 3"), a_max + b_max),
            _ => (
                format!("{a} + (fuel ? {} : {b})", self.call(if signed { "f" } else { "h" })),
                a_max + b_max + MODULUS,
            ),
        };
        if bound > LARGEST { (format!("(({text}) % 1009)"), 1009) } else { (format!("({text})"), bound) }
    }
}
