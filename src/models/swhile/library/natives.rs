//! The quick versions of the library's functions, for the default engine.

use super::entries::{ACCESS, DECODE, Entry, POP, TOP};
use crate::ir::{
    Arithmetic, Builder, Comparison, Declarations, Environment, Expr, Function, Native, Operand, Program,
    Refusal, Reg, Routine, Test,
};
use crate::value::{Kind, Number, Value, Word, cantor};

/// Writes a program on nats, given its result and its arguments.
pub type Write = fn(&mut Builder, Reg, &[Reg]);

#[derive(Clone, Copy, Debug)]
pub enum Quick {
    OnNumbers(Write),
    Routine(Routine),
}

impl Quick {
    pub fn build(self, entry: &Entry) -> Native {
        match self {
            Quick::Routine(routine) => Native::Routine(routine),
            Quick::OnNumbers(write) => {
                Native::OnNumbers(Function::new(entry.name, program(entry.arity, write), None))
            }
        }
    }
}

fn program(arity: usize, write: Write) -> Program {
    let mut builder = Builder::new(Declarations::default());
    let regs: Vec<Reg> = (0..=arity).map(|index| builder.declare(format!("N{index}"), Kind::Nat)).collect();
    builder.declarations.inputs = regs[1..].to_vec();
    write(&mut builder, regs[0], &regs[1..]);
    builder.finish()
}

fn compute(builder: &mut Builder, result: Reg, operation: Arithmetic, left: Reg, right: impl Into<Operand>) {
    builder.assign(result, Expr::Arithmetic(operation, left.into(), right.into()));
}

fn compare(builder: &mut Builder, result: Reg, comparison: Comparison, arguments: &[Reg]) {
    builder.if_else(
        Test::Compare(comparison, arguments[0].into(), arguments[1].into()),
        |builder| builder.assign(result, Expr::Copy(Operand::nat(1u8))),
        |builder| builder.clear(result),
    );
}

pub fn equal(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compare(builder, result, Comparison::Equal, arguments);
}

pub fn less(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compare(builder, result, Comparison::Less, arguments);
}

pub fn next(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    builder.assign(result, Expr::Successor(arguments[0].into()));
}

pub fn previous(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    builder.assign(result, Expr::Predecessor(arguments[0].into()));
}

pub fn add(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compute(builder, result, Arithmetic::Add, arguments[0], arguments[1]);
}

pub fn subtract(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compute(builder, result, Arithmetic::Subtract, arguments[0], arguments[1]);
}

pub fn multiply(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compute(builder, result, Arithmetic::Multiply, arguments[0], arguments[1]);
}

pub fn divide(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compute(builder, result, Arithmetic::Divide, arguments[0], arguments[1]);
}

pub fn modulo(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compute(builder, result, Arithmetic::Remainder, arguments[0], arguments[1]);
}

/// Small pairs are computed in place, and the others by a routine that keeps them symbolic.
pub fn pair(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    let [small, small_row, large, done] = builder.blocks();
    let is_small = |half: Reg| Test::Compare(Comparison::Less, half.into(), Operand::nat(1u32 << 30));
    builder.branch(is_small(arguments[0]), small_row, large);
    builder.start(small_row);
    builder.branch(is_small(arguments[1]), small, large);
    builder.start(small);
    written_pair(builder, result, arguments);
    builder.rejoin(done);
    builder.start(large);
    let routine: Routine = |halves, _| Ok(Number::pair(halves[0].number(), halves[1].number()).into());
    let function = Function::new("pair", program(2, written_pair), Some(Native::Routine(routine)));
    builder.assign(result, Expr::Call(function, vec![arguments[0].into(), arguments[1].into()]));
    builder.rejoin(done);
    builder.start(done);
}

/// (i + j)(i + j + 1) / 2 + j
fn written_pair(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    let diagonal = builder.declare("DIAGONAL", Kind::Nat);
    add(builder, diagonal, arguments);
    next(builder, result, &[diagonal]);
    compute(builder, result, Arithmetic::Multiply, result, diagonal);
    compute(builder, result, Arithmetic::Divide, result, Operand::nat(2u8));
    compute(builder, result, Arithmetic::Add, result, arguments[1]);
}

pub fn push(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    builder.if_else(Test::NonEmpty(arguments[1]), |_| {}, |builder| next(builder, arguments[0], arguments));
    pair(builder, result, arguments);
}

type Outcome = Result<Value, Refusal>;

/// Applies a function on numbers to the words that stand for them.
fn by_ordinals<const N: usize>(
    arguments: &[Value],
    environment: &Environment,
    function: impl FnOnce([Number; N]) -> Result<Number, Refusal>,
) -> Outcome {
    let base = environment.alphabet.len();
    let result = function(std::array::from_fn(|position| arguments[position].ordinal(base)))?;
    Ok(Value::word_at(result, base)?)
}

fn undefined(entry: &Entry) -> Refusal {
    Refusal::Undefined(entry.undefined.expect("a partial function gives its reason").into())
}

pub fn reverse(arguments: &[Value], environment: &Environment) -> Outcome {
    Ok(Word::from_reversed(environment.written(&arguments[0])?.word().symbols().collect()).into())
}

pub fn suffix(arguments: &[Value], environment: &Environment) -> Outcome {
    let [end, whole] = [environment.written(&arguments[0])?, environment.written(&arguments[1])?];
    let holds = whole.word().reversed().starts_with(end.word().reversed());
    by_ordinals(arguments, environment, |[]| Ok(holds.into()))
}

pub fn length(arguments: &[Value], environment: &Environment) -> Outcome {
    by_ordinals(arguments, environment, |[]| Ok(environment.written(&arguments[0])?.word().len().into()))
}

pub fn pair_first(arguments: &[Value], environment: &Environment) -> Outcome {
    by_ordinals(arguments, environment, |[code]| Ok(code.unpair(environment.max_bits())?.0))
}

pub fn pair_second(arguments: &[Value], environment: &Environment) -> Outcome {
    by_ordinals(arguments, environment, |[code]| Ok(code.unpair(environment.max_bits())?.1))
}

pub fn decode(arguments: &[Value], environment: &Environment) -> Outcome {
    let max_bits = environment.max_bits();
    by_ordinals(arguments, environment, |[arity, position, code]| {
        if position.is_zero() || position.compare(&arity, max_bits)?.is_gt() {
            return Err(undefined(&DECODE));
        }
        Ok(cantor::Tuple::decode(arity.predecessor(), code, max_bits).component(&position.predecessor())?)
    })
}

pub fn top(arguments: &[Value], environment: &Environment) -> Outcome {
    by_ordinals(arguments, environment, |[stack]| {
        Ok(cantor::pop(&stack, environment.max_bits())?.ok_or_else(|| undefined(&TOP))?.0)
    })
}

pub fn pop(arguments: &[Value], environment: &Environment) -> Outcome {
    by_ordinals(arguments, environment, |[stack]| {
        Ok(cantor::pop(&stack, environment.max_bits())?.ok_or_else(|| undefined(&POP))?.1)
    })
}

pub fn access(arguments: &[Value], environment: &Environment) -> Outcome {
    by_ordinals(arguments, environment, |[vector, index]| {
        let mut vector = cantor::Tuple::from_vector(&vector, environment.max_bits())?;
        if index.compare(vector.last_index(), environment.max_bits())?.is_gt() {
            return Err(undefined(&ACCESS));
        }
        Ok(vector.component(&index)?)
    })
}

pub fn modify(arguments: &[Value], environment: &Environment) -> Outcome {
    by_ordinals(arguments, environment, |[vector, index, value]| {
        Ok(cantor::Tuple::from_vector(&vector, environment.max_bits())?.into_vector_with(index, value)?)
    })
}
