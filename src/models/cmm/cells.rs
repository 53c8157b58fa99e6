//! Where the number of each position is kept: nowhere if it never changes, in the memory register if
//! a patched instruction may refer to it, and otherwise in a register of its own.

use super::analysis::Analysis;
use super::assemble::Assembly;
use super::bounds::Bounds;
use super::image::{Action, Image, saturated};
use super::seal::Sealed;
use super::syntax::{Macro, Place};
use crate::ir::{Builder, Expr, Op, Operand, Reg};
use crate::value::{Kind, Nat};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;

enum Home {
    Constant(Nat),
    Register(Reg),
    Memory,
}

pub struct Cells<'a> {
    image: &'a Image,
    names: FxHashMap<&'a Nat, &'a Arc<str>>,
    /// For each position of the text and the inputs, whether it can have more than one number.
    varies: Vec<bool>,
    in_memory: Option<Bounds>,
    registers: BTreeMap<Nat, Reg>,
    temporaries: FxHashMap<&'static str, Reg>,
}

impl<'a> Cells<'a> {
    pub fn new(assembly: &'a Assembly, analysis: &Analysis, sealed: &[Sealed]) -> Cells<'a> {
        let image = &assembly.image;
        let mut varies: Vec<bool> = (0..=analysis.last)
            .map(|position| position > image.len() || analysis.is_written(position))
            .collect();
        let mut in_memory = None;
        for (position, referred) in analysis.references() {
            if referred.exact().is_none() && image.action(position) != Action::Jump {
                referred.add_to(&mut in_memory);
            }
        }
        for Sealed { written, extent } in sealed {
            varies[extent.clone()].fill(false);
            if matches!(written, Macro::Load(..) | Macro::Store { .. }) {
                Bounds::at_least(assembly.free().into()).add_to(&mut in_memory);
            }
        }
        let mut names = FxHashMap::default();
        for (place, position) in assembly.names() {
            if let Place::Label(name) | Place::Cell(name) = place {
                let chosen = names.entry(position).or_insert(name);
                *chosen = name.min(chosen);
            }
        }
        Cells {
            image,
            names,
            varies,
            in_memory,
            registers: BTreeMap::new(),
            temporaries: FxHashMap::default(),
        }
    }

    /// Keeps every position in the memory register, where a trace can read it.
    pub fn keep_in_memory(&mut self) {
        self.varies.fill(true);
        self.in_memory = Some(Bounds::at_least(Nat::ONE));
    }

    /// The label or the cell's name that a position has.
    pub fn name(&self, position: &Nat) -> Option<Arc<str>> {
        self.names.get(position).map(|&name| name.clone())
    }

    pub fn temporary(&mut self, builder: &mut Builder, name: &'static str) -> Reg {
        *self.temporaries.entry(name).or_insert_with(|| builder.declare(name, Kind::Nat))
    }

    pub fn memory(&mut self, builder: &mut Builder) -> Reg {
        *self.temporaries.entry("memory").or_insert_with(|| builder.declare("memory", Kind::Memory))
    }

    fn register(&mut self, builder: &mut Builder, position: &Nat) -> Reg {
        if let Some(&reg) = self.registers.get(position) {
            return reg;
        }
        let name = self.name(position).unwrap_or_else(|| format!("Z{position}").into());
        *self.registers.entry(position.clone()).or_insert(builder.declare(name, Kind::Nat))
    }

    fn is_in_memory(&self, position: &Nat) -> bool {
        self.in_memory.as_ref().is_some_and(|bounds| bounds.contains(position))
    }

    fn home(&mut self, builder: &mut Builder, position: &Nat) -> Home {
        if self.varies.get(saturated(position)) == Some(&false) {
            Home::Constant(self.image.number(saturated(position)))
        } else if self.is_in_memory(position) {
            Home::Memory
        } else {
            Home::Register(self.register(builder, position))
        }
    }

    /// Declares the inputs, and gives every position its first number.
    pub fn initialise(&mut self, builder: &mut Builder) {
        for index in 1..self.varies.len() {
            let position = Nat::from(index);
            let first = match self.image.number(index) {
                _ if index > self.image.len() => {
                    let input = self.register(builder, &position);
                    builder.declarations.inputs.push(input);
                    input.into()
                }
                number if number.is_zero() => continue,
                number => Operand::nat(number),
            };
            if self.is_in_memory(&position) {
                self.store(builder, Operand::nat(position), first);
            } else if index <= self.image.len() {
                self.write(builder, &position, Expr::Copy(first));
            }
        }
    }

    /// The number at `position`, which is loaded into the temporary `via` if need be.
    pub fn read(&mut self, builder: &mut Builder, position: &Nat, via: &'static str) -> Operand {
        match self.home(builder, position) {
            Home::Constant(number) => Operand::nat(number),
            Home::Register(reg) => reg.into(),
            Home::Memory => self.load(builder, Operand::nat(position.clone()), via).into(),
        }
    }

    pub fn read_register(&mut self, builder: &mut Builder, position: &Nat, via: &'static str) -> Reg {
        let operand = self.read(builder, position, via);
        self.in_register(builder, operand, via)
    }

    pub fn in_register(&mut self, builder: &mut Builder, operand: Operand, via: &'static str) -> Reg {
        operand.as_reg().unwrap_or_else(|| self.compute(builder, Expr::Copy(operand), via))
    }

    pub fn compute(&mut self, builder: &mut Builder, value: Expr, via: &'static str) -> Reg {
        let reg = self.temporary(builder, via);
        builder.assign(reg, value);
        reg
    }

    pub fn write(&mut self, builder: &mut Builder, position: &Nat, value: Expr) {
        match self.home(builder, position) {
            // The analysis has shown that this is the number it already has.
            Home::Constant(_) => {}
            Home::Register(reg) => builder.assign(reg, value),
            Home::Memory => {
                let value = match value {
                    Expr::Copy(value) => value,
                    value => self.compute(builder, value, "value").into(),
                };
                self.store(builder, Operand::nat(position.clone()), value);
            }
        }
    }

    pub fn load(&mut self, builder: &mut Builder, address: Operand, via: &'static str) -> Reg {
        let memory = self.memory(builder);
        self.compute(builder, Expr::Load(memory, address), via)
    }

    pub fn store(&mut self, builder: &mut Builder, address: Operand, value: Operand) {
        let memory = self.memory(builder);
        builder.push(Op::Store { memory, address, value });
    }

    /// Marks the position in the memory register whose number `address` has.
    pub fn mark_at(&mut self, builder: &mut Builder, address: Reg) {
        let value = self.load(builder, address.into(), "value");
        builder.assign(value, Expr::Successor(value.into()));
        self.store(builder, address.into(), value.into());
    }

    /// Copies position 1, and all from `start` on, to the memory register. Call it after all other code has
    /// been written, so that every position with a register is known.
    pub fn spill(&mut self, builder: &mut Builder, start: usize) {
        let far = self.registers.range(Nat::from(self.varies.len())..).map(|(position, _)| position.clone());
        let near =
            (1..self.varies.len()).filter(|&position| position == 1 || position >= start).map(Nat::from);
        for position in near.chain(far).collect::<Vec<Nat>>() {
            let value = self.read_unless_in_memory(builder, &position);
            if let Some(value) = value.filter(|value| *value != Operand::nat(0u8)) {
                self.store(builder, Operand::nat(position), value);
            }
        }
    }

    fn read_unless_in_memory(&mut self, builder: &mut Builder, position: &Nat) -> Option<Operand> {
        (!self.is_in_memory(position)).then(|| self.read(builder, position, "value"))
    }
}
