//! Words to numbers: over k symbols, a word is a stack of the digits 1 to k in base k + 1, with its first
//! symbol as the least significant digit. So over `ab`, the word `ba` is 2 + 1 · 3 = 5, and dropping a symbol
//! divides by 3. Over one symbol, a word is its length.

use super::{Passed, encode_constants, legend, retyped};
use crate::ir::{Arithmetic, BlockId, Builder, Comparison, Exit, Expr, Op, Operand, Program, Reg, Test};
use crate::passes::rewrite::{Rewrite, rewrite};
use crate::passes::{Codec, CodecError, Settings};
use crate::value::{Alphabet, Kind, Nat, Symbol, Value, Word, from_digits, to_digits};

pub fn run(program: Program, settings: &Settings) -> Passed {
    let alphabet = program.declarations.alphabet.clone();
    let base = alphabet.len() + 1;
    let program = encode_constants(program, settings.max_program_size, |word, _| Ok(encode(word, base)))?;
    let mut builder = Builder::new(retyped(&program.declarations, Kind::Nat, Alphabet::default()));
    let digit = builder.declare("Digit", Kind::Nat);
    let program = rewrite(program, builder, &mut Digits { base, digit }, settings.max_program_size)?;
    let description = match base {
        UNARY => "A word is its length.".into(),
        _ => format!(
            "A word is a number in base {base}, first symbol least significant, with {}.",
            legend(alphabet.names().zip(1..))
        ),
    };
    let codec = Codec::pointwise(
        description,
        move |word| Ok(encode(&word, base)),
        move |number| decode(number.nat(), base),
    );
    Ok((program, codec))
}

/// The value of `base` for an alphabet of one symbol, where a word is coded by its length instead.
const UNARY: usize = 2;

fn encode(word: &Value, base: usize) -> Value {
    let digits: Vec<Symbol> = word.word().symbols().map(|symbol| Symbol(symbol.0 + 1)).collect();
    if base == UNARY { Nat::from(digits.len()).into() } else { from_digits(&digits, base).into() }
}

fn decode(number: &Nat, base: usize) -> Result<Value, CodecError> {
    if base == UNARY {
        return Ok(Word::at_ordinal(number, 1)?.into());
    }
    let word: Option<Word> =
        to_digits(number, base).into_iter().map(|digit| digit.0.checked_sub(1).map(Symbol)).collect();
    word.map(Value::from).ok_or_else(|| CodecError::invalid(format!("it has a digit 0 in base {base}")))
}

/// Goes to the case of the number in `digit`.
pub fn dispatch(builder: &mut Builder, digit: Reg, cases: &[(usize, BlockId)], otherwise: BlockId) {
    if let [(only, then)] = *cases {
        return builder.branch(
            Test::Compare(Comparison::Equal, digit.into(), Operand::nat(only)),
            then,
            otherwise,
        );
    }
    let mut targets = vec![otherwise; cases.iter().map(|case| case.0 + 1).max().unwrap_or(0)];
    cases.iter().for_each(|&(value, target)| targets[value] = target);
    builder.exit(Exit::Table { on: digit, targets, otherwise });
}

struct Digits {
    base: usize,
    digit: Reg,
}

impl Rewrite for Digits {
    fn op(&mut self, builder: &mut Builder, op: Op) {
        let by_base = |operation, word| Expr::Arithmetic(operation, word, Operand::nat(self.base));
        match op {
            Op::Assign(target, Expr::Prepend(_, word)) if self.base == UNARY => {
                builder.assign(target, Expr::Successor(word))
            }
            Op::Assign(target, Expr::Rest(word)) if self.base == UNARY => {
                builder.assign(target, Expr::Predecessor(word))
            }
            Op::Assign(target, Expr::Prepend(symbol, word)) => {
                builder.assign(target, by_base(Arithmetic::Multiply, word));
                builder.assign(
                    target,
                    Expr::Arithmetic(Arithmetic::Add, target.into(), Operand::nat(symbol.index() + 1)),
                );
            }
            Op::Assign(target, Expr::Rest(word)) => builder.assign(target, by_base(Arithmetic::Divide, word)),
            copy => builder.push(copy),
        }
    }

    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        match exit {
            Exit::Switch { on, cases, otherwise } if self.base == UNARY => {
                builder.branch(Test::NonEmpty(on), Exit::case_for(&cases, otherwise, Symbol(0)), otherwise);
            }
            Exit::Switch { on, cases, otherwise } => {
                builder.assign(
                    self.digit,
                    Expr::Arithmetic(Arithmetic::Remainder, on.into(), Operand::nat(self.base)),
                );
                let cases: Vec<_> =
                    cases.into_iter().map(|(symbol, target)| (symbol.index() + 1, target)).collect();
                dispatch(builder, self.digit, &cases, otherwise);
            }
            exit => builder.exit(exit),
        }
    }
}
