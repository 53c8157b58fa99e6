//! Core programs with one to three inputs, over one to three symbols.

use super::Sample;
use fastrand::Rng;

pub fn sample(rng: &mut Rng) -> Sample {
    let alphabet = ["a", "ab", "ab", "abc", "01"][rng.usize(..5)];
    let arity = rng.usize(1..=3);
    let inputs = (0..arity).map(|_| word(rng, alphabet, 4)).collect();
    let text = format!("-- alphabet: {alphabet}\n");
    let mut generator = Generator { rng, alphabet, last_variable: arity + 1, counters: Vec::new(), text };
    // A working variable that is read before it is assigned would be one more input.
    generator.line(0, format!("X{} := ε;", arity + 1));
    generator.body(0);
    generator.copy_loop(0, arity);
    let symbol = generator.symbol();
    let source = generator.variable();
    generator.line(0, format!("if car_{symbol}?(X{source}) then X0 := cons_{symbol}(X0); end if;"));
    Sample { name: "sample.swhile", text: generator.text, inputs }
}

pub fn word(rng: &mut Rng, alphabet: &str, max_len: usize) -> String {
    let symbols: Vec<char> = alphabet.chars().collect();
    (0..rng.usize(..=max_len)).map(|_| symbols[rng.usize(..symbols.len())]).collect()
}

struct Generator<'r> {
    rng: &'r mut Rng,
    alphabet: &'static str,
    last_variable: usize,
    /// The variables that the loops around the current statement use up, which it leaves alone.
    counters: Vec<usize>,
    text: String,
}

impl Generator<'_> {
    fn line(&mut self, depth: usize, line: String) {
        self.text += &format!("{}{line}\n", "  ".repeat(depth));
    }

    fn symbol(&mut self) -> char {
        self.rng.choice(self.alphabet.as_bytes()).map(|&byte| byte.into()).unwrap()
    }

    fn variable(&mut self) -> usize {
        self.rng.usize(..=self.last_variable)
    }

    fn target(&mut self) -> usize {
        let variable = self.variable();
        if self.counters.contains(&variable) { 0 } else { variable }
    }

    fn body(&mut self, depth: usize) {
        for _ in 0..self.rng.usize(1..=if depth == 0 { 5 } else { 3 }) {
            self.statement(depth);
        }
    }

    fn statement(&mut self, depth: usize) {
        let target = self.target();
        let source = self.variable();
        let symbol = self.symbol();
        match self.rng.usize(..if depth < 2 { 16 } else { 10 }) {
            0 => self.line(depth, format!("X{target} := ε;")),
            1..=3 => self.line(depth, format!("X{target} := cons_{symbol}(X{target});")),
            4..=6 => self.line(depth, format!("X{target} := cons_{symbol}(X{source});")),
            7..=9 => self.line(depth, format!("X{target} := cdr(X{source});")),
            10..=12 => {
                self.line(depth, format!("if car_{symbol}?(X{source}) then"));
                self.body(depth + 1);
                self.line(depth, "end if;".into());
            }
            _ if target == 0 => self.line(depth, format!("X0 := cons_{symbol}(X0);")),
            _ => self.random_loop(depth, target),
        }
    }

    fn random_loop(&mut self, depth: usize, counter: usize) {
        self.line(depth, format!("while nonem?(X{counter}) loop"));
        if self.rng.usize(..5) == 0 {
            // This stalls on one symbol, and no word grows meanwhile.
            let symbol = self.symbol();
            self.line(
                depth + 1,
                format!("if car_{symbol}?(X{counter}) then X{counter} := cons_{symbol}(X{counter}); end if;"),
            );
        } else {
            self.counters.push(counter);
            self.body(depth + 1);
            self.counters.pop();
        }
        self.line(depth + 1, format!("X{counter} := cdr(X{counter});"));
        self.line(depth, "end loop;".into());
    }

    /// Pours a variable into the result, with its symbols changed at random.
    fn copy_loop(&mut self, depth: usize, source: usize) {
        self.line(depth, format!("while nonem?(X{source}) loop"));
        for old in self.alphabet.chars() {
            let new = self.symbol();
            self.line(depth + 1, format!("if car_{old}?(X{source}) then X0 := cons_{new}(X0); end if;"));
        }
        self.line(depth + 1, format!("X{source} := cdr(X{source});"));
        self.line(depth, "end loop;".into());
    }
}
