//! The type WHILE, on ordinals. These build a code or take one level of it apart; none runs it.

use super::{Outcome, undefined};
use crate::ir::Environment;
use crate::models::swhile::coding::Operation::{self, Cdr, Cons, Empty, If, Sequence, While};
use crate::models::swhile::library::entries::{SUBPROGRAM, SUBPROGRAM_2, SYMBOL_OF, VAR_INDEX, VAR_INDEX_2};
use crate::value::{Number, Symbol, TooLarge, Value};

fn make(operation: Operation, operands: &[Value], run: &Environment) -> Outcome {
    let operands = operands.iter().rev().map(Value::number).reduce(|rest, first| Number::pair(first, rest));
    Ok(operation.code(operands.expect("an operation has an operand"), run.alphabet.len()).into())
}

/// The symbol of a word of one symbol, which lowering puts before the caller's arguments.
fn symbol(ordinal: &Value) -> Symbol {
    Symbol::at(usize::try_from(ordinal.nat()).expect("it is a symbol's position") - 1)
}

pub fn make_empty_assignment(arguments: &[Value], run: &Environment) -> Outcome {
    make(Empty, arguments, run)
}

pub fn make_cons(arguments: &[Value], run: &Environment) -> Outcome {
    make(Cons(symbol(&arguments[0])), &arguments[1..], run)
}

pub fn make_cdr(arguments: &[Value], run: &Environment) -> Outcome {
    make(Cdr, arguments, run)
}

pub fn make_sequence(arguments: &[Value], run: &Environment) -> Outcome {
    make(Sequence, arguments, run)
}

pub fn make_if(arguments: &[Value], run: &Environment) -> Outcome {
    make(If(symbol(&arguments[0])), &arguments[1..], run)
}

pub fn make_while(arguments: &[Value], run: &Environment) -> Outcome {
    make(While(arguments[0].number()), &arguments[1..], run)
}

fn split(arguments: &[Value], run: &Environment) -> Result<(Operation, Number), TooLarge> {
    Operation::of(&arguments[0].number(), run.alphabet.len(), run.max_bits())
}

macro_rules! predicates {
    ($($name:ident: $kind:pat),*) => {$(
        pub fn $name(arguments: &[Value], run: &Environment) -> Outcome {
            Ok(Number::from(matches!(split(arguments, run)?.0, $kind)).into())
        }
    )*};
}

predicates!(is_empty_assignment: Empty, is_cons: Cons(_), is_cdr: Cdr, is_sequence: Sequence, is_if: If(_),
    is_while: While(_));

pub fn var_index(arguments: &[Value], run: &Environment) -> Outcome {
    match split(arguments, run)? {
        (Empty, index) | (While(index), _) => Ok(index.into()),
        (Cons(_) | Cdr | If(_), operands) => Ok(operands.unpair(run.max_bits())?.0.into()),
        (Sequence, _) => Err(undefined(&VAR_INDEX)),
    }
}

pub fn var_index_2(arguments: &[Value], run: &Environment) -> Outcome {
    match split(arguments, run)? {
        (Cons(_) | Cdr, operands) => Ok(operands.unpair(run.max_bits())?.1.into()),
        _ => Err(undefined(&VAR_INDEX_2)),
    }
}

pub fn symbol_of(arguments: &[Value], run: &Environment) -> Outcome {
    match split(arguments, run)?.0 {
        Cons(symbol) | If(symbol) => Ok(Number::from(symbol.index() + 1).into()),
        _ => Err(undefined(&SYMBOL_OF)),
    }
}

pub fn subprogram(arguments: &[Value], run: &Environment) -> Outcome {
    match split(arguments, run)? {
        (Sequence, operands) => Ok(operands.unpair(run.max_bits())?.0.into()),
        (If(_), operands) => Ok(operands.unpair(run.max_bits())?.1.into()),
        (While(_), body) => Ok(body.into()),
        (Empty | Cons(_) | Cdr, _) => Err(undefined(&SUBPROGRAM)),
    }
}

pub fn subprogram_2(arguments: &[Value], run: &Environment) -> Outcome {
    match split(arguments, run)? {
        (Sequence, operands) => Ok(operands.unpair(run.max_bits())?.1.into()),
        _ => Err(undefined(&SUBPROGRAM_2)),
    }
}
