//! Calls to Rust functions on machine words. They cost a few nanoseconds, where a call to the runtime has to
//! bring the frame up to date and save every register.

use super::flow::Translator;
use super::instructions::{Rare, Results};
use super::signature;
use crate::ir::WordOp;
use crate::targets::jit::code::{Call, Slot};
use crate::targets::jit::machine::NARROW_BITS;
use crate::targets::jit::machine::fronts::{self, OnFronts};
use cranelift_codegen::ir::condcodes::IntCC::{Equal, SignedGreaterThanOrEqual, SignedLessThanOrEqual};
use cranelift_codegen::ir::{InstBuilder, Value};

impl Translator<'_, '_> {
    fn call(&mut self, function: *const (), arguments: &[Value]) -> Value {
        // A region has the platform's calling convention too.
        let convention = self.builder.func.signature.call_conv;
        let callee = self.builder.import_signature(signature(convention, arguments.len(), 1));
        let address = self.constant(function.expose_provenance() as i64);
        let call = self.builder.ins().call_indirect(callee, address, arguments);
        self.builder.inst_results(call)[0]
    }

    fn call_on_fronts(&mut self, function: OnFronts, left: Value, right: Value) -> Value {
        let symbols = self.constant(self.plan.code.symbols as i64);
        self.call(function as *const (), &[left, right, symbols])
    }

    /// The usual case of the call with this index, if it has a shortcut.
    pub fn shortcut(&mut self, target: Slot, index: u32, rare: &mut Rare) -> Option<Value> {
        // The code is dropped with the tables that it was compiled from, so this address stays valid.
        let call = self.plan.code.calls.get(index as usize).filter(|call| call.shortcut.is_some())?;
        let mut arguments: Vec<Value> = call.arguments.iter().map(|&slot| self.read(slot)).collect();
        arguments.resize(3, self.constant(0));
        arguments.push(self.constant(std::ptr::from_ref(call).expose_provenance() as i64));
        let result = self.call(Call::try_shortcut as *const (), &arguments);
        Some(self.fit_nat(target, result, rare))
    }

    pub fn ordinal(&mut self, word: Slot, rare: &mut Rare) -> Value {
        let (front, behind, may_be_long) = self.read_word(word);
        if may_be_long {
            self.require_that(Equal, behind, 0, rare);
        }
        self.call_on_fronts(fronts::ordinal, front, front)
    }

    pub fn word_at(&mut self, target: Slot, ordinal: Slot, rare: &mut Rare) -> Results {
        let ordinal = self.read(ordinal);
        let front = self.call_on_fronts(fronts::word_at, ordinal, ordinal);
        self.require_that(SignedGreaterThanOrEqual, front, 0, rare);
        let nil = self.constant(0);
        self.word_results(target, front, nil)
    }

    pub fn attempt(&mut self, op: WordOp, [target, left, right]: [Slot; 3]) -> Results {
        let (left, left_behind, left_may_be_long) = self.read_word(left);
        let (right, right_behind, right_may_be_long) = self.read_word(right);
        let nil = self.constant(0);
        let mut attempt = |this: &mut Self, is_long: bool| match op {
            WordOp::Equal | WordOp::Less if is_long => [this.compare_lengths(op, left_behind, right_behind)],
            _ if is_long => [nil],
            WordOp::Concatenate => [this.concatenate(left, right)],
            _ => [this.call_on_fronts(fronts::attempt(op), left, right)],
        };
        let [marked] = if left_may_be_long || right_may_be_long {
            let behind = self.builder.ins().bor(left_behind, right_behind);
            self.either(behind, false, &mut attempt)
        } else {
            attempt(self, false)
        };
        self.word_results(target, marked, nil)
    }

    /// The attempt at a comparison where a word has more than its front. It fails if both have.
    fn compare_lengths(&mut self, op: WordOp, left_behind: Value, right_behind: Value) -> Value {
        let symbols = self.plan.code.symbols as i64;
        let [left_shorter, right_shorter] = [true, false]
            .map(|is_left| self.constant(fronts::attempt_on_unequal_lengths(op, is_left, symbols)));
        let failed = self.constant(0);
        let left_long = self.builder.ins().select(right_behind, failed, right_shorter);
        self.builder.ins().select(left_behind, left_long, left_shorter)
    }

    /// The attempt at `&`, written out. Programs append a symbol at a time, and a call would take most of a turn.
    fn concatenate(&mut self, left: Value, right: Value) -> Value {
        let bits = i64::from(fronts::bits(self.plan.code.symbols as i64));
        let [shift, right_width] = [left, right].map(|front| self.width(front, bits));
        let width = self.builder.ins().iadd(shift, right_width);
        let fits = self.test(SignedLessThanOrEqual, width, i64::from(NARROW_BITS) - bits);
        let shifted = self.builder.ins().ishl(right, shift);
        let joined = self.builder.ins().bor(shifted, left);
        let with_room = self.builder.ins().ishl_imm_u(joined, bits);
        let marked = self.builder.ins().iadd_imm_s(with_room, 1);
        let failed = self.constant(0);
        self.builder.ins().select(fits, marked, failed)
    }

    /// The significant bits of `front`, rounded up to whole digits of `bits` each.
    fn width(&mut self, front: Value, bits: i64) -> Value {
        let zeros = self.builder.ins().clz(front);
        let most = self.constant(i64::from(i64::BITS) + bits - 1);
        let rounded = self.builder.ins().isub(most, zeros);
        if bits.count_ones() == 1 {
            return self.builder.ins().band_imm_s(rounded, -bits);
        }
        // On numbers this small, a reciprocal of 16 bits divides exactly.
        let [reciprocal, bits] = [(1 << 16) / bits + 1, bits].map(|number| self.constant(number));
        let scaled = self.builder.ins().imul(rounded, reciprocal);
        let digits = self.builder.ins().ushr_imm_u(scaled, 16);
        self.builder.ins().imul(digits, bits)
    }
}
