//! Gives a program on trees or on numbers exactly one input.

use super::Passed;
use crate::ir::{Arithmetic, Builder, Expr, Op, Operand, Program, Reg, Test};
use crate::passes::rewrite::{Rewrite, rewrite};
use crate::passes::{Codec, Settings};
use crate::value::{Kind, Nat, Tree, Value};
use dashu_base::BitTest;

pub fn run(program: Program, settings: &Settings) -> Passed {
    let mut builder = Builder::new(program.declarations.clone());
    let kind = builder.declarations.kind(builder.declarations.output);
    let packed = builder.declare("Inputs", kind);
    let inputs = std::mem::replace(&mut builder.declarations.inputs, vec![packed]);
    let count = inputs.len();
    let (description, pack): (String, fn(Vec<Value>) -> Value) = match kind {
        Kind::Tree => (format!("The input is the list of the source's {count} inputs."), list),
        _ => (
            format!(
                "The input has the bits of the source's {count} inputs in turn, the first input's lowest bit lowest."
            ),
            interleave,
        ),
    };
    let description = if count == 0 { "The input is not used.".into() } else { description };
    let codec = Codec::new(description, move |inputs| Ok(vec![pack(inputs)]), Ok);
    Ok((rewrite(program, builder, &mut Unpack { packed, inputs }, settings.max_program_size)?, codec))
}

fn list(inputs: Vec<Value>) -> Value {
    Tree::list(inputs.iter().map(|input| input.tree().clone())).into()
}

/// Packs the inputs by interleaving their bits. Unlike nested Cantor pairs, this keeps the length linear in
/// the number of inputs.
fn interleave(inputs: Vec<Value>) -> Value {
    let mut packed = Nat::ZERO;
    for (position, input) in inputs.iter().enumerate() {
        let ones = (0..input.nat().bit_len()).rev().filter(|&bit| input.nat().bit(bit));
        ones.for_each(|bit| packed.set_bit(bit * inputs.len() + position));
    }
    packed.into()
}

struct Unpack {
    packed: Reg,
    inputs: Vec<Reg>,
}

impl Rewrite for Unpack {
    fn prologue(&mut self, builder: &mut Builder) {
        let packed = self.packed;
        if builder.declarations.kind(packed) == Kind::Tree {
            for &input in &self.inputs {
                builder.assign(input, Expr::Head(packed.into()));
                builder.assign(packed, Expr::Tail(packed.into()));
            }
        } else if !self.inputs.is_empty() {
            let [weight, bit] = ["Weight", "Bit"].map(|name| builder.declare(name, Kind::Nat));
            let update = |target, operation, left: Reg, right| {
                Op::Assign(target, Expr::Arithmetic(operation, left.into(), right))
            };
            builder.assign(weight, Expr::Copy(Operand::nat(1u8)));
            builder.while_loop(Test::NonEmpty(packed), |builder| {
                for &input in &self.inputs {
                    builder.push(update(bit, Arithmetic::Remainder, packed, Operand::nat(2u8)));
                    builder.push(update(packed, Arithmetic::Divide, packed, Operand::nat(2u8)));
                    builder.if_then(Test::NonEmpty(bit), |builder| {
                        builder.push(update(input, Arithmetic::Add, input, weight.into()));
                    });
                }
                builder.push(update(weight, Arithmetic::Multiply, weight, Operand::nat(2u8)));
            });
        }
    }
}
