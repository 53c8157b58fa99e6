//! Words to numbers: over k symbols, a word is a stack of the digits 1 to k in base k + 1, with its first
//! symbol as the least significant digit. So over `ab`, the word `ba` is 2 + 1 · 3 = 5, and dropping a symbol
//! divides by 3. Over one symbol, a word is its length.

use super::{Passed, encode_constants, legend, ordinals, retyped};
use crate::ir::{Arithmetic, BlockId, Builder, Comparison, Exit, Expr, Op, Operand, Program, Reg, Test};
use crate::passes::control::{Natives, inline};
use crate::passes::rewrite::{Rewrite, rewrite};
use crate::passes::{Codec, CodecError, Settings};
use crate::value::{Alphabet, Kind, Nat, Symbol, Value, Word, from_digits, to_digits};

pub fn run(program: Program, settings: &Settings) -> Passed {
    translate(program, Vec::new(), false, settings)
}

/// The same encoding for a program that still has its calls. The library's arithmetic becomes arithmetic on
/// [`ordinals`], in place of loops over digits that have no evident bound.
pub fn run_on_ordinals(program: Program, settings: &Settings) -> Passed {
    let program = ordinals::promote(ordinals::separate_uses(inline(program, Natives::Arithmetic)));
    let declarations = &program.declarations;
    let is_ordinal = |reg: &Reg| declarations.kind(*reg) == Kind::Nat;
    let inputs = declarations.inputs.iter().copied().filter(is_ordinal).collect();
    let gives_ordinal = is_ordinal(&declarations.output);
    translate(program, inputs, gives_ordinal, settings)
}

/// `program` wants the ordinals of the words in `ordinal_inputs`.
fn translate(program: Program, ordinal_inputs: Vec<Reg>, gives_ordinal: bool, settings: &Settings) -> Passed {
    let alphabet = program.declarations.alphabet.clone();
    let base = alphabet.len() + 1;
    let program = encode_constants(program, settings.max_program_size, |value, _| {
        Ok(if value.kind() == Kind::Word { encode(value, base) } else { value.clone() })
    })?;
    let mut builder = Builder::new(retyped(&program.declarations, Kind::Nat, Alphabet::default()));
    let digit = builder.declare("Digit", Kind::Nat);
    let mut pass = Digits { base, digit, ordinal_inputs, gives_ordinal, rest: None };
    let program = rewrite(program, builder, &mut pass, settings.max_program_size)?;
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
    ordinal_inputs: Vec<Reg>,
    gives_ordinal: bool,
    /// The digits that a conversion has yet to move.
    rest: Option<Reg>,
}

/// The ways to write a word as a number. Each has the digits 1 to k, in the other order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Numbering {
    /// In base k + 1.
    Stack,
    /// In base k.
    Ordinal,
}

impl Digits {
    /// Converts `source` from the other numbering to `wanted`.
    fn convert(&mut self, builder: &mut Builder, target: Reg, source: Operand, wanted: Numbering) {
        if self.base == UNARY {
            return builder.assign(target, Expr::Copy(source));
        }
        let (digit, rest) =
            (self.digit, *self.rest.get_or_insert_with(|| builder.declare("Rest", Kind::Nat)));
        let [from, to] =
            if wanted == Numbering::Stack { [self.base - 1, self.base] } else { [self.base, self.base - 1] };
        let by =
            |operation, reg: Reg, base: usize| Expr::Arithmetic(operation, reg.into(), Operand::nat(base));
        builder.assign(rest, Expr::Copy(source));
        builder.assign(target, Expr::Copy(Operand::nat(0u8)));
        builder.while_loop(Test::NonEmpty(rest), |builder| {
            builder.assign(rest, Expr::Predecessor(rest.into()));
            builder.assign(digit, by(Arithmetic::Remainder, rest, from));
            builder.assign(rest, by(Arithmetic::Divide, rest, from));
            builder.assign(target, by(Arithmetic::Multiply, target, to));
            builder.assign(target, Expr::Arithmetic(Arithmetic::Add, target.into(), digit.into()));
            builder.assign(target, Expr::Successor(target.into()));
        });
    }
}

impl Rewrite for Digits {
    fn prologue(&mut self, builder: &mut Builder) {
        for input in std::mem::take(&mut self.ordinal_inputs) {
            self.convert(builder, input, input.into(), Numbering::Ordinal);
        }
    }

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
            Op::Assign(target, Expr::Ordinal(word)) => {
                self.convert(builder, target, word, Numbering::Ordinal)
            }
            Op::Assign(target, Expr::WordAt(ordinal)) => {
                self.convert(builder, target, ordinal, Numbering::Stack)
            }
            other => builder.push(other),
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
            Exit::Halt { .. } if self.gives_ordinal => {
                let output = builder.declarations.output;
                self.convert(builder, output, output.into(), Numbering::Stack);
                builder.exit(exit);
            }
            exit => builder.exit(exit),
        }
    }
}
