//! Where variables live.
//!
//! Memory is a row of slots, each wide enough for any scalar that the program stores. Slot 0 is where
//! null points, and after the unit's margin the variables with fixed addresses follow. Then comes the stack or
//! the heap; a program with both gives them alternate slots, so that neither bounds the other.

use super::Lowering;
use super::calls::CallGraph;
use super::code::{Code, Mode, Role, is_zero, nat};
use super::number::Number;
use crate::ir::{Operand, Reg};
use crate::models::c::typed::{Unit, VariableId};
use crate::value::{Nat, Numeric};

#[derive(Clone)]
pub enum Home {
    /// One for each part. The variables of a function that is never called have none.
    Registers(Vec<Reg>),
    Fixed(Nat),
    /// At this distance from the start of its call's frame.
    Frame(Nat),
}

/// A scalar that can be read and assigned.
pub enum Place {
    Registers(Vec<Reg>),
    Memory(Operand),
}

pub struct Storage {
    pub homes: Vec<Home>,
    pub frame_sizes: Vec<Nat>,
    /// The distance between neighbours in an array.
    pub stride: usize,
    /// The distance between two registers saved on the stack.
    pub stack_step: usize,
    pub stack_start: Nat,
    pub heap_start: Nat,
}

pub fn declare_parts(code: &mut Code, name: &str, ty: Numeric, role: Role) -> Vec<Reg> {
    let suffixes: &[&str] =
        if code.mode == Mode::Portable { &["", "_minus", "_over"] } else { &["", "_over"] };
    let suffixes = suffixes.iter().take(code.width(ty));
    suffixes.map(|suffix| code.declare(format!("{name}{suffix}"), role)).collect()
}

impl Storage {
    pub fn lay_out(unit: &Unit, graph: &CallGraph, code: &mut Code) -> Storage {
        let slot = code.width(unit.widest_stored);
        let alternates = unit.allocates && graph.has_recursion();
        let stride = if alternates { 2 * slot } else { slot };
        let mut end = (&unit.margin + 1u8) * stride;
        let mut frame_sizes = vec![Nat::ZERO; unit.functions.len()];
        let mut homes = Vec::new();
        for variable in &unit.variables {
            let take = |end: &mut Nat| std::mem::replace(end, &*end + variable.ty.size() * stride);
            homes.push(match variable.owner {
                Some(owner) if !graph.is_reached(owner) => Home::Registers(Vec::new()),
                Some(owner) if variable.is_in_memory && graph.is_recursive(owner) => {
                    Home::Frame(take(&mut frame_sizes[owner]))
                }
                _ if variable.is_in_memory => Home::Fixed(take(&mut end)),
                owner => {
                    let role = if owner.is_some() { Role::Local } else { Role::Shared };
                    Home::Registers(declare_parts(code, &variable.name, variable.ty.numeric(), role))
                }
            });
        }
        let stack_step = if alternates { stride } else { 1 };
        Storage {
            homes,
            frame_sizes,
            stride,
            stack_step,
            stack_start: &end + (stride - slot),
            heap_start: end,
        }
    }
}

impl Lowering<'_> {
    /// Where the first scalar of a variable is.
    pub(super) fn home(&mut self, variable: VariableId) -> Place {
        match &self.storage.homes[variable] {
            Home::Registers(parts) => Place::Registers(parts.clone()),
            Home::Fixed(address) => Place::Memory(Operand::nat(address.clone())),
            Home::Frame(offset) => {
                let frame = self.current.frame.expect("a function with variables on the stack has a frame");
                Place::Memory(self.code.add(&frame.into(), &Operand::nat(offset.clone())))
            }
        }
    }

    /// The address `index` objects of `size` scalars away from `base`.
    pub(super) fn displaced(&mut self, base: &Operand, index: &Number, size: &Nat) -> Operand {
        let scale = Operand::nat(size * self.storage.stride);
        let ahead = self.code.multiply(&index.plus, &scale);
        let back = self.code.multiply(&index.minus, &scale);
        let address = self.code.add(base, &ahead);
        if index.is_signed && is_zero(&back) {
            return self.code.clamp_address(&address);
        }
        self.code.subtract(&address, &back)
    }

    pub(super) fn read(&mut self, place: &Place, ty: Numeric) -> Number {
        match place {
            Place::Registers(parts) => self.code.assemble(parts.iter().copied(), ty),
            Place::Memory(address) => {
                let width = self.code.width(ty);
                let load = |part: usize| {
                    let cell = self.code.add(address, &nat(part as u8));
                    self.code.load(&cell)
                };
                let parts: Vec<Operand> = (0..width).map(load).collect();
                self.code.assemble(parts, ty)
            }
        }
    }

    /// Uses `value` up: what was written must be read from `place`.
    pub(super) fn write(&mut self, place: &Place, ty: Numeric, value: &Number) {
        let parts = self.code.stored_parts(value, ty);
        match place {
            Place::Registers(targets) => self.code.assign_all(targets.iter().copied().zip(parts).collect()),
            Place::Memory(address) => {
                for (offset, part) in parts.iter().enumerate() {
                    let cell = self.code.add(address, &Operand::nat(offset));
                    self.code.store(&cell, part);
                }
            }
        }
    }
}

impl Place {
    pub fn address(self) -> Operand {
        match self {
            Place::Memory(address) => address,
            Place::Registers(_) => unreachable!("a variable whose address is taken is in memory"),
        }
    }
}
