//! Tells traces where each variable is kept.

use super::Lowering;
use super::code::Mode;
use super::storage::Home;
use crate::ir::{self, Scope};
use crate::models::c::typed::{START, VariableId};
use crate::models::c::types::Type;
use crate::source::Span;

impl Lowering<'_> {
    /// `variables` belong to the function that has just been written.
    pub(super) fn describe(&mut self, variables: &[VariableId]) {
        // Traces show the portable version.
        if self.code.mode == Mode::Native {
            return;
        }
        for &id in variables.iter().filter(|&&id| !self.unit.variables[id].is_hidden) {
            let variable = &self.unit.variables[id];
            let types = std::iter::successors(Some(&variable.ty), |ty| match ty {
                Type::Array(element, _) => Some(element),
                _ => None,
            });
            let lengths = types
                .filter_map(|ty| if let Type::Array(_, length) = ty { Some(length.clone()) } else { None });
            let parts = self.code.width(variable.ty.numeric());
            let stride = self.storage.stride;
            let cells =
                |base, offset| ir::Home::Cells { base, offset, parts, stride, lengths: lengths.collect() };
            let home = match self.storage.homes[id].clone() {
                Home::Registers(parts) => ir::Home::Parts(parts),
                Home::Fixed(address) => cells(None, address),
                Home::Frame(offset) => cells(self.current.frame, offset),
            };
            let declared = variable.span.range().end;
            let function = self.current.id;
            let text = Span::new(variable.span.file, declared..declared)
                .to(self.code.furthest.unwrap_or(variable.span));
            let scope = match function {
                START => Scope::Everywhere,
                _ if self.graph.is_recursive(function) => Scope::TextWhileLive(text),
                _ => Scope::Text(text),
            };
            let name = variable.name.clone();
            self.code.builder().declarations.variables.push(ir::Variable { name, home, scope });
        }
    }
}
