//! Random programs with macros, against a direct reading of what each macro means.

use super::{assert_core, to_swhile};
use crate::generate::swhile::word;
use crate::support::{parse, result, result_by_translation, run, translate};
use fastrand::Rng;
use mcc::{Engine, Style};
use std::rc::Rc;

const VARIABLES: [&str; 4] = ["X0", "X1", "X2", "AUX"];

/// The words of the variables.
type State = [String; 4];

/// A piece of program text and its meaning.
type Expression = (String, Rc<dyn Fn(&State) -> String>);
type Statement = (String, Rc<dyn Fn(&mut State)>);

fn ordinal(word: &str, base: usize) -> usize {
    word.bytes().fold(0, |sum, symbol| sum * base + usize::from(symbol - b'a') + 1)
}

fn word_at(ordinal: usize, base: usize) -> String {
    let Some(rest) = ordinal.checked_sub(1) else { return String::new() };
    format!("{}{}", word_at(rest / base, base), char::from(b'a' + (rest % base) as u8))
}

fn truth(holds: bool) -> String {
    if holds { "a" } else { "" }.into()
}

struct Generator {
    rng: Rng,
    alphabet: &'static str,
}

impl Generator {
    fn constant(&mut self) -> Expression {
        let word = word(&mut self.rng, self.alphabet, 2);
        let text = if self.rng.bool() {
            format!("'{word}'")
        } else {
            ordinal(&word, self.alphabet.len()).to_string()
        };
        (text, Rc::new(move |_| word.clone()))
    }

    fn expression(&mut self, depth: usize) -> Expression {
        match self.rng.usize(..if depth == 0 { 3 } else { 8 }) {
            0 => self.constant(),
            1 | 2 => {
                let at = self.rng.usize(..VARIABLES.len());
                (VARIABLES[at].into(), Rc::new(move |state| state[at].clone()))
            }
            3 | 4 => self.unary(depth),
            _ => self.binary(depth),
        }
    }

    fn unary(&mut self, depth: usize) -> Expression {
        type Meaning = fn(String, usize) -> String;
        let forms: [(&str, Meaning); 7] = [
            ("cons_a(_)", |x, _| format!("a{x}")),
            ("cdr(_)", |x, _| x.chars().skip(1).collect()),
            ("_^R", |x, _| x.chars().rev().collect()),
            ("(not _)", |x, _| truth(x.is_empty())),
            ("car_a?(_)", |x, _| truth(x.starts_with('a'))),
            ("ant(_)", |x, base| word_at(ordinal(&x, base).saturating_sub(1), base)),
            ("|_|", |x, base| word_at(x.len(), base)),
        ];
        let (form, meaning) = forms[self.rng.usize(..forms.len())];
        let base = self.alphabet.len();
        let (text, operand) = self.expression(depth - 1);
        let (before, after) = form.rsplit_once('_').unwrap();
        (format!("{before}{text}{after}"), Rc::new(move |state| meaning(operand(state), base)))
    }

    fn binary(&mut self, depth: usize) -> Expression {
        type Meaning = fn(String, String, usize) -> String;
        let forms: [(&str, Meaning); 7] = [
            ("&", |x, y, _| x + &y),
            ("+", |x, y, base| word_at(ordinal(&x, base) + ordinal(&y, base), base)),
            ("=", |x, y, _| truth(x == y)),
            ("/=", |x, y, _| truth(x != y)),
            ("<=", |x, y, _| truth((x.len(), x) <= (y.len(), y))),
            ("and", |x, y, _| truth(!x.is_empty() && !y.is_empty())),
            ("or", |x, y, _| truth(!x.is_empty() || !y.is_empty())),
        ];
        let (operator, meaning) = forms[self.rng.usize(..forms.len())];
        let base = self.alphabet.len();
        let [(left_text, left), (right_text, right)] = [(); 2].map(|()| self.expression(depth - 1));
        (
            format!("({left_text} {operator} {right_text})"),
            Rc::new(move |state| meaning(left(state), right(state), base)),
        )
    }

    fn body(&mut self, depth: usize) -> Statement {
        let [(first_text, first), (second_text, second)] = [(); 2].map(|()| self.statement(depth));
        (
            format!("{first_text}\n{second_text}"),
            Rc::new(move |state| [&first, &second].iter().for_each(|run| run(state))),
        )
    }

    fn statement(&mut self, depth: usize) -> Statement {
        let form = self.rng.usize(..if depth == 0 { 1 } else { 5 });
        let (text, value) = self.expression(2);
        if form < 2 {
            let at = self.rng.usize(..VARIABLES.len());
            return (format!("{} := {text};", VARIABLES[at]), Rc::new(move |state| state[at] = value(state)));
        }
        let [(then_text, then), (else_text, otherwise)] = [(); 2].map(|()| self.body(depth - 1));
        let [(low_text, low), (high_text, high)] = [(); 2].map(|()| self.constant());
        match form {
            2 => (
                format!("if {text} then {then_text} else {else_text} end if;"),
                Rc::new(move |state| if value(state).is_empty() { otherwise(state) } else { then(state) }),
            ),
            3 => (
                format!(
                    "case {text} is when {low_text} | {high_text} => {then_text} when others => {else_text} end case;"
                ),
                Rc::new(move |state| {
                    if [low(state), high(state)].contains(&value(state)) {
                        then(state)
                    } else {
                        otherwise(state)
                    }
                }),
            ),
            _ => {
                let base = self.alphabet.len();
                let text = format!(
                    "for I{depth} in reverse not {text} .. 1 loop X0 := I{depth} & X0; {then_text} end loop;"
                );
                let run = move |state: &mut State| {
                    for count in (usize::from(value(state).is_empty())..=1).rev() {
                        state[0].insert_str(0, &word_at(count, base));
                        then(state);
                    }
                };
                (text, Rc::new(run))
            }
        }
    }
}

#[test]
fn random_macros_mean_what_they_should_and_so_do_their_expansions() {
    for seed in 0..60 {
        let alphabet = ["a", "ab", "abc", "abcde"][seed % 4];
        let mut generator = Generator { rng: Rng::with_seed(seed as u64), alphabet };
        let (body, meaning) = generator.body(2);
        let text = format!("-- alphabet: {alphabet}\nAUX := ε;\n{body}\nX0 := X0 & X1 & X2 & AUX;");
        let inputs = [(); 2].map(|()| word(&mut generator.rng, alphabet, 3));
        let mut state = State::default();
        state[1..3].clone_from_slice(&inputs);
        meaning(&mut state);
        let expected = state.concat();

        let program = parse("t.swhile", &text);
        for engine in [Engine::Interp, Engine::Auto] {
            assert_eq!(run(&program, &inputs, engine, 1000).result(), Some(&*expected), "{inputs:?}\n{text}");
        }
        let reformatted = result_by_translation(&program, &to_swhile(false, Style::Compact), &inputs);
        assert_eq!(reformatted, expected, "{inputs:?}\n{text}");
        // Expanding takes most of the time. One seed in five still meets every alphabet.
        if seed % 5 == 0 {
            let style = if seed % 3 == 0 { Style::Textbook } else { Style::Compact };
            let (translation, expansion) = translate(&program, &to_swhile(true, style));
            assert_core(translation.text());
            assert_eq!(result(&expansion, &inputs), expected, "{inputs:?}\n{text}");
        }
    }
}
