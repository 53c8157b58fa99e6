//! Pairs, stacks and vectors, on ordinals. A large one stays symbolic.

use super::{Outcome, undefined};
use crate::ir::Environment;
use crate::models::swhile::library::entries::{ACCESS, DECODE, POP, TOP};
use crate::value::cantor::{self, Tuple};
use crate::value::{Number, Value};

pub fn pair(arguments: &[Value], _: &Environment) -> Outcome {
    Ok(Number::pair(arguments[0].number(), arguments[1].number()).into())
}

pub fn pair_first(arguments: &[Value], run: &Environment) -> Outcome {
    Ok(arguments[0].number().unpair(run.max_bits())?.0.into())
}

pub fn pair_second(arguments: &[Value], run: &Environment) -> Outcome {
    Ok(arguments[0].number().unpair(run.max_bits())?.1.into())
}

pub fn decode(arguments: &[Value], run: &Environment) -> Outcome {
    let [arity, position, code] = std::array::from_fn(|at| arguments[at].number());
    if position.is_zero() || position.compare(&arity, run.max_bits())?.is_gt() {
        return Err(undefined(&DECODE));
    }
    Ok(Tuple::decode(arity.predecessor(), code, run.max_bits()).component(&position.predecessor())?.into())
}

pub fn push(arguments: &[Value], _: &Environment) -> Outcome {
    Ok(cantor::push(arguments[0].number(), arguments[1].number()).into())
}

pub fn top(arguments: &[Value], run: &Environment) -> Outcome {
    Ok(cantor::pop(&arguments[0].number(), run.max_bits())?.ok_or_else(|| undefined(&TOP))?.0.into())
}

pub fn pop(arguments: &[Value], run: &Environment) -> Outcome {
    Ok(cantor::pop(&arguments[0].number(), run.max_bits())?.ok_or_else(|| undefined(&POP))?.1.into())
}

pub fn access(arguments: &[Value], run: &Environment) -> Outcome {
    let mut vector = Tuple::from_vector(&arguments[0].number(), run.max_bits())?;
    let index = arguments[1].number();
    if index.compare(vector.last_index(), run.max_bits())?.is_gt() {
        return Err(undefined(&ACCESS));
    }
    Ok(vector.component(&index)?.into())
}

pub fn modify(arguments: &[Value], run: &Environment) -> Outcome {
    let [vector, index, component] = std::array::from_fn(|at| arguments[at].number());
    Ok(Tuple::from_vector(&vector, run.max_bits())?.into_vector_with(index, component)?.into())
}
