//! A plain interpreter for each counter model, written from its definition. They share nothing with mcc, read
//! only the core syntax and `#` comments, and panic on anything else.

use dashu_base::DivRemEuclid;
use dashu_int::IBig;
use mcc::Model;
use std::collections::HashMap;

/// The result and the steps, or `None` if the program has no result within `max_steps`.
pub fn run(model: Model, text: &str, inputs: &[IBig], max_steps: u64) -> Option<(String, u64)> {
    let lines: Vec<Vec<&str>> = text
        .lines()
        .map(|line| tokens(line.split('#').next().unwrap()))
        .filter(|line| !line.is_empty())
        .collect();
    let mut machine = Machine { registers: HashMap::new(), steps: 0, max_steps };
    let mut start = |prefix: &str| {
        (machine.registers)
            .extend(inputs.iter().zip(1..).map(|(input, n)| (format!("{prefix}{n}"), input.clone())));
    };
    match model {
        Model::Loop | Model::Nwhile | Model::Ngoto => start("x"),
        Model::Davis => start("X"),
        Model::Minsky => start("R"),
        Model::Urm => start(""),
        _ => {}
    }
    let result = match model {
        Model::Loop | Model::Nwhile => machine.structured(&lines.concat(), model == Model::Nwhile),
        Model::Ngoto => machine.goto(&lines.concat()),
        Model::Davis => machine.davis(&lines),
        Model::Minsky => machine.minsky(&lines),
        Model::Urm => machine.urm(&lines),
        Model::Ram => machine.ram(&lines, inputs),
        Model::Fractran => machine.fractran(&lines.concat(), inputs.first().cloned().unwrap_or(2.into())),
        other => panic!("{other} is no counter model"),
    }?;
    Some((result, machine.steps))
}

/// Runs of letters and digits, the marks of two characters, and any other character by itself.
fn tokens(line: &str) -> Vec<&str> {
    let mut rest = line.trim_start();
    let mut tokens = Vec::new();
    while !rest.is_empty() {
        let word = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len());
        let mark = if [":=", "!=", "<-", "->"].iter().any(|mark| rest.starts_with(mark)) { 2 } else { 1 };
        let (token, after) = rest.split_at(if word > 0 { word } else { mark });
        tokens.push(token);
        rest = after.trim_start();
    }
    tokens
}

fn number(token: &str) -> IBig {
    token.parse().unwrap_or_else(|_| panic!("`{token}` is no number"))
}

fn index(token: &str, prefix: &str) -> usize {
    let index = token.strip_prefix(prefix).and_then(|digits| digits.parse().ok());
    index.unwrap_or_else(|| panic!("`{token}` is not {prefix} and a number"))
}

enum Statement<'t> {
    Assign(&'t [&'t str]),
    Loop(&'t str, Vec<Statement<'t>>),
    While(&'t str, Vec<Statement<'t>>),
}

/// Takes statements with `;` between them from the front of `rest`.
fn statements<'t>(rest: &mut &'t [&'t str], has_while: bool) -> Vec<Statement<'t>> {
    let mut block = Vec::new();
    loop {
        let body = |after: &'t [&'t str], tested: &str, rest: &mut &'t [&'t str]| {
            index(tested, "x");
            *rest = after;
            let body = statements(rest, has_while);
            *rest = rest.strip_prefix(&["END"]).expect("a body ends with END");
            body
        };
        block.push(match *rest {
            ["LOOP", count, "DO", after @ ..] => Statement::Loop(count, body(after, count, rest)),
            ["WHILE", tested, "!=", "0", "DO", after @ ..] if has_while => {
                Statement::While(tested, body(after, tested, rest))
            }
            _ => Statement::Assign(rest.split_off(..5).expect("an assignment has five tokens")),
        });
        match rest.strip_prefix(&[";"]) {
            Some(after) => *rest = after,
            None => return block,
        }
    }
}

struct Machine {
    registers: HashMap<String, IBig>,
    steps: u64,
    max_steps: u64,
}

impl Machine {
    fn step(&mut self) -> Option<()> {
        self.steps += 1;
        (self.steps <= self.max_steps).then_some(())
    }

    fn get(&self, name: &str) -> IBig {
        self.registers.get(name).cloned().unwrap_or_default()
    }

    fn set(&mut self, name: &str, value: IBig) {
        self.registers.insert(name.into(), value);
    }

    fn is_zero(&self, name: &str) -> bool {
        self.registers.get(name).is_none_or(IBig::is_zero)
    }

    /// `target` becomes `source` plus or minus `amount`, and at least 0.
    fn count(&mut self, target: &str, source: &str, sign: &str, amount: IBig) {
        let value = if sign == "+" { self.get(source) + amount } else { self.get(source) - amount };
        self.set(target, value.max(IBig::ZERO));
    }

    fn assign(&mut self, tokens: &[&str]) {
        let [target, ":=", source, sign @ ("+" | "-"), amount] = tokens else {
            panic!("{tokens:?} is not core")
        };
        for name in [target, source] {
            index(name, "x");
        }
        self.count(target, source, sign, number(amount));
    }

    fn structured<'t>(&mut self, mut tokens: &'t [&'t str], has_while: bool) -> Option<String> {
        let program = statements(&mut tokens, has_while);
        assert!(tokens.is_empty(), "{tokens:?} is left over");
        self.block(&program).map(|()| self.get("x0").to_string())
    }

    fn block(&mut self, block: &[Statement]) -> Option<()> {
        for statement in block {
            self.step()?;
            match statement {
                Statement::Assign(tokens) => self.assign(tokens),
                Statement::Loop(count, body) => {
                    (0..u64::try_from(self.get(count)).unwrap_or(u64::MAX))
                        .try_for_each(|_| self.block(body))?;
                }
                Statement::While(tested, body) => {
                    while !self.is_zero(tested) {
                        self.block(body)?;
                        self.step()?;
                    }
                }
            }
        }
        Some(())
    }

    fn goto(&mut self, tokens: &[&str]) -> Option<String> {
        let lines: Vec<&[&str]> = tokens.split(|token| *token == ";").collect();
        let mut at = 0;
        while let Some(line) = lines.get(at) {
            self.step()?;
            at += 1;
            assert_eq!((index(line[0], "M"), line[1]), (at, ":"));
            match line[2..] {
                ["HALT"] => break,
                ["GOTO", label] => at = index(label, "M") - 1,
                ["IF", tested, "=", value, "THEN", "GOTO", label] => {
                    if self.get(&format!("x{}", index(tested, "x"))) == number(value) {
                        at = index(label, "M") - 1;
                    }
                }
                ref assignment => self.assign(assignment),
            }
        }
        Some(self.get("x0").to_string())
    }

    fn davis(&mut self, lines: &[Vec<&str>]) -> Option<String> {
        let mut labels = HashMap::new();
        for (position, line) in lines.iter().enumerate().rev() {
            if let ["[", label, "]", ..] = line[..] {
                assert!(label.starts_with(['A', 'B', 'C', 'D', 'E']) && index(label, &label[..1]) > 0);
                labels.insert(label, position);
            }
        }
        let is_variable =
            |name: &str| name == "Y" || (name.starts_with(['X', 'Z']) && index(name, &name[..1]) > 0);
        let mut at = 0;
        while let Some(line) = lines.get(at) {
            self.step()?;
            at += 1;
            match line[if line[0] == "[" { 3 } else { 0 }..] {
                [v, "<-", w] if v == w && is_variable(v) => {}
                [v, "<-", w, sign @ ("+" | "-"), "1"] if v == w && is_variable(v) => {
                    self.count(v, v, sign, IBig::ONE)
                }
                ["IF", v, "!=", "0", "GOTO", label] if is_variable(v) => {
                    if !self.is_zero(v) {
                        at = labels.get(label).copied().unwrap_or(lines.len());
                    }
                }
                _ => panic!("{line:?} is not core"),
            }
        }
        Some(self.get("Y").to_string())
    }

    fn minsky(&mut self, lines: &[Vec<&str>]) -> Option<String> {
        let mut at = 0;
        while let Some(line) = lines.get(at) {
            self.step()?;
            assert_eq!((index(line[0], "L"), line[1]), (at, ":"));
            let (register, sign, next) = match line[2..] {
                ["HALT"] => break,
                [register, "+", "->", next] => (register, "+", next),
                [register, "-", "->", positive, ",", zero] => {
                    (register, "-", if self.is_zero(register) { zero } else { positive })
                }
                _ => panic!("{line:?} is not core"),
            };
            index(register, "R");
            self.count(register, register, sign, IBig::ONE);
            at = index(next, "L");
        }
        Some(self.get("R0").to_string())
    }

    fn urm(&mut self, lines: &[Vec<&str>]) -> Option<String> {
        let mut at = 0;
        while let Some(line) = lines.get(at) {
            self.step()?;
            at += 1;
            assert!(!line.contains(&"0"), "{line:?} counts from 0");
            match line[..] {
                ["Z", "(", n, ")"] => self.set(n, IBig::ZERO),
                ["S", "(", n, ")"] => self.count(n, n, "+", IBig::ONE),
                ["T", "(", m, ",", n, ")"] => self.set(n, self.get(m)),
                ["J", "(", m, ",", n, ",", q, ")"] => {
                    if self.get(m) == self.get(n) {
                        at = index(q, "") - 1;
                    }
                }
                _ => panic!("{line:?} is not core"),
            }
        }
        Some(self.get("1").to_string())
    }

    /// The name of the register, unless its number is negative.
    fn address(&self, operand: &[&str]) -> Option<String> {
        let address = match operand {
            [direct] => number(direct),
            ["*", pointer] => self.get(pointer),
            _ => panic!("{operand:?} is no address"),
        };
        (address >= IBig::ZERO).then(|| address.to_string())
    }

    fn value(&self, operand: &[&str]) -> Option<IBig> {
        match operand {
            ["=", constant @ ..] => Some(number(&constant.concat())),
            _ => Some(self.get(&self.address(operand)?)),
        }
    }

    fn ram(&mut self, lines: &[Vec<&str>], inputs: &[IBig]) -> Option<String> {
        let is_labelled = |line: &[&str]| line.get(1) == Some(&":");
        let labels: HashMap<&str, usize> = lines
            .iter()
            .zip(0..)
            .filter(|(line, _)| is_labelled(line))
            .map(|(line, at)| (line[0], at))
            .collect();
        let mut inputs = inputs.iter().cloned();
        let mut written = Vec::new();
        let mut at = 0;
        while let Some(line) = lines.get(at) {
            self.step()?;
            at += 1;
            let own = self.get("0");
            match &line[if is_labelled(line) { 2 } else { 0 }..] {
                ["LOAD", a @ ..] => self.set("0", self.value(a)?),
                ["STORE", a @ ..] => self.set(&self.address(a)?, own),
                ["ADD", a @ ..] => self.set("0", own + self.value(a)?),
                ["SUB", a @ ..] => self.set("0", own - self.value(a)?),
                ["MULT", a @ ..] => self.set("0", own * self.value(a)?),
                ["DIV", a @ ..] => {
                    let divisor = self.value(a).filter(|divisor| !divisor.is_zero())?;
                    // Euclid's quotient by a positive number rounds down.
                    let sign = divisor.signum();
                    self.set("0", (own * &sign).div_rem_euclid(divisor * sign).0);
                }
                ["READ", a @ ..] => self.set(&self.address(a)?, inputs.next().unwrap_or_default()),
                ["WRITE", a @ ..] => written.push(self.value(a)?.to_string()),
                ["JUMP", label] => at = labels[label],
                ["JGTZ", label] => at = if own > IBig::ZERO { labels[label] } else { at },
                ["JZERO", label] => at = if own.is_zero() { labels[label] } else { at },
                ["HALT"] => break,
                _ => panic!("{line:?} is not core"),
            }
        }
        Some(written.join(" "))
    }

    fn fractran(&mut self, tokens: &[&str], mut state: IBig) -> Option<String> {
        let parts: Vec<&str> =
            tokens.iter().copied().filter(|token| !["[", "]", ","].contains(token)).collect();
        let fraction = |parts: &[&str]| match parts {
            [numerator, "/", denominator] => (number(numerator), number(denominator)),
            _ => panic!("{parts:?} is no fraction"),
        };
        let fractions: Vec<(IBig, IBig)> = parts.chunks(3).map(fraction).collect();
        while let Some((up, down)) = fractions.iter().find(|(up, down)| (&state * up % down).is_zero()) {
            self.step()?;
            state = state * up / down;
        }
        Some(state.to_string())
    }
}
