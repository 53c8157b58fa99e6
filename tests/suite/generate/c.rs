//! Small C programs. Every assignment keeps its value to a few units, for the sake of unary targets.

use super::Sample;
use fastrand::Rng;

pub fn sample(rng: &mut Rng) -> Sample {
    let feature =
        rng.choice([Feature::None, Feature::None, Feature::Array, Feature::Pointer, Feature::Recursion]);
    let mut writer = Writer { feature: feature.unwrap(), rng };
    let body: String =
        (0..writer.rng.usize(1..=3)).map(|_| format!("    {}\n", writer.statement(1))).collect();
    let (functions, variables, extra) = match writer.feature {
        Feature::None => (String::new(), "", "b"),
        Feature::Array => (String::new(), ", v[2] = {1}", "v[a % 2]"),
        Feature::Pointer => (String::new(), ", *p = &b", "*p"),
        Feature::Recursion => {
            let step = writer.pick(&["f(n - 1) + 1", "n + f(n / 2)", "3 - f(n - 1)", "f(n - 1)"]);
            (
                format!(
                    "unsigned int f(unsigned int n) {{\n    if (n == 0) return 1;\n    return {step};\n}}\n\n"
                ),
                "",
                "f(b % 3)",
            )
        }
    };
    let text = format!(
        "{functions}unsigned int main(unsigned int a, unsigned int b) {{\n    \
         unsigned int r = 1{variables};\n{body}    return r + {extra};\n}}\n"
    );
    Sample { name: "sample.c", text, inputs: (0..2).map(|_| rng.u8(0..4).to_string()).collect() }
}

#[derive(Clone, Copy)]
enum Feature {
    None,
    Array,
    Pointer,
    Recursion,
}

struct Writer<'r> {
    rng: &'r mut Rng,
    feature: Feature,
}

impl Writer<'_> {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn place(&mut self) -> &'static str {
        match self.feature {
            Feature::Array => self.pick(&["r", "b", "v[0]", "v[a % 2]"]),
            Feature::Pointer => self.pick(&["r", "b", "*p"]),
            _ => self.pick(&["r", "r", "b"]),
        }
    }

    fn operand(&mut self) -> &'static str {
        if self.rng.bool() { self.place() } else { self.pick(&["a", "a", "1", "2"]) }
    }

    fn assignment(&mut self) -> String {
        let place = self.place();
        let left = self.operand();
        let right = self.operand();
        match self.rng.u8(..6) {
            0 => format!("{place} += 1;"),
            1 => format!("{place} = ({left} + {right}) % 4;"),
            2 => format!("{place} = {left} - {right};"),
            3 => format!("{place} = {left} * 2 % 3;"),
            4 => format!("{place} += {left} / 2;"),
            _ => format!("{place} = {left};"),
        }
    }

    fn statement(&mut self, depth: u8) -> String {
        if depth == 0 {
            return self.assignment();
        }
        let first = self.statement(depth - 1);
        let second = self.statement(depth - 1);
        let left = self.place();
        let relation = self.pick(&["<", "==", ">=", "!="]);
        let right = self.operand();
        match self.rng.u8(..16) {
            0..4 => format!("if ({left} {relation} {right}) {{ {first} }} else {{ {second} }}"),
            4..8 => format!("while (a > 0) {{ {first} a--; }}"),
            8..10 => format!("switch (a) {{ case 0: {first} case 2: {second} break; default: r++; }}"),
            10 => format!("while (a == 3) {{ }} {first}"),
            _ => first,
        }
    }
}
