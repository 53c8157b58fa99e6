//! Lowers FRACTRAN to counters: the exponents of the state.
//!
//! The input is taken apart first and the result put together last, both at no cost. In between, the fraction
//! 9/10 means: if the exponents of 2 and 5 are positive, lower both and add 2 to that of 3.

use super::basis::Basis;
use super::by_states::{self, at_least};
use super::states::Machine;
use super::syntax::Fraction;
use crate::ir::{Arithmetic, BlockId, Expr, Operand, Program, Reg, Test};
use crate::models::counter::counters::Counters;
use crate::models::counter::schoening::syntax::Variable;
use crate::models::counter::{Line, library};
use crate::models::{Interface, LoadOptions};
use crate::source::Span;
use crate::value::{Kind, Nat, Notation, Show};

pub fn interface() -> Interface {
    Interface { inputs: vec![Notation::Positive], ..Interface::uniform(Notation::NATURAL, 1) }
}

pub fn lower(lines: &[Line<Fraction>], options: &LoadOptions) -> (Program, Interface) {
    let basis = Basis::of(lines.iter().map(|line| &line.instruction));
    if options.show != Some(Show::Variables)
        && let Some(machine) = Machine::recognise(&basis)
    {
        return (by_states::lower(lines, &basis, &machine), interface());
    }
    let mut counters = Counters::new("e");
    let state = counters.builder.declare("n", Kind::Nat);
    counters.builder.declarations.inputs = vec![state];
    counters.builder.declarations.output = state;
    let exponents: Vec<Reg> = basis
        .elements
        .iter()
        .map(|element| counters.variable(&Variable::Named(format!("e{element}").into())))
        .collect();
    let exponent =
        |element: &Nat| exponents[basis.elements.binary_search(element).expect("it is of the basis")];

    let builder = &mut counters.builder;
    builder.if_else(Test::NonEmpty(state), |_| {}, |builder| builder.diverge("the state is 0"));
    for (element, &reg) in basis.elements.iter().zip(&exponents) {
        builder.assign(reg, library::multiplicity(state, Operand::nat(element.clone())));
        builder.assign(state, library::cofactor(state, Operand::nat(element.clone())));
    }
    let first = builder.here();
    for (position, (line, [numerator, denominator])) in lines.iter().zip(&basis.fractions).enumerate() {
        let [own, next] = counters.builder.blocks();
        counters.builder.at(line.span);
        counters.builder.start_anchor(own, format!("f{}", position + 1));
        // Large primes tend to stand for states, of which most are absent, so they are tested first.
        for (element, needed) in denominator.iter().rev() {
            require(&mut counters, exponent(element), *needed, next);
        }
        counters.builder.charge(1);
        for (powers, operation) in [(denominator, Arithmetic::Subtract), (numerator, Arithmetic::Add)] {
            powers
                .iter()
                .for_each(|(element, amount)| change(&mut counters, exponent(element), operation, *amount));
        }
        counters.builder.jump(first);
        counters.builder.start(next);
    }

    counters.builder.set_label(Some("end".into()));
    counters.builder.at(Span::NONE);
    let mut interface = interface();
    if options.show == Some(Show::Variables) {
        interface.result = counters.show_variables();
    } else {
        for (element, &reg) in basis.elements.iter().zip(&exponents) {
            counters.builder.assign(state, library::scale(state, Operand::nat(element.clone()), reg));
        }
    }
    (counters.builder.finish(), interface)
}

/// Goes to `otherwise` unless an exponent is at least `needed`.
fn require(counters: &mut Counters, exponent: Reg, needed: usize, otherwise: BlockId) {
    let enough = counters.builder.block();
    counters.builder.branch(at_least(exponent, needed), enough, otherwise);
    counters.builder.start(enough);
}

fn change(counters: &mut Counters, exponent: Reg, operation: Arithmetic, amount: usize) {
    match (operation, amount) {
        (Arithmetic::Add, 1) => counters.increment(exponent),
        (_, 1) => counters.decrement(exponent),
        _ => counters
            .builder
            .assign(exponent, Expr::Arithmetic(operation, exponent.into(), Operand::nat(amount))),
    }
}
