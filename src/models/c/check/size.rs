//! `sizeof`, which counts scalars where gcc counts bytes. That makes no difference to a count of bytes
//! that is allocated, nor to the quotient of two sizes. Any other use draws a warning.

use super::Checker;
use crate::models::c::literal::Literal;
use crate::models::c::typed::Expr;
use crate::models::c::types::{Integer, Rank, Type};
use crate::source::{Diagnostic, Span};

/// A `sizeof` whose value differs from gcc's, and so may draw a warning.
pub struct DoubtfulSize {
    span: Span,
    scalar_bytes: u32,
}

impl Checker {
    pub(super) fn size_of(&mut self, ty: &Type, span: Span) -> Expr {
        if ty.scalar_bytes() > 1 {
            self.doubtful_sizes.push(DoubtfulSize { span, scalar_bytes: ty.scalar_bytes() });
        }
        Expr::literal(Literal::whole(ty.size(), Type::Integer(Integer::unsigned(Rank::Long))), span)
    }

    /// Forgets the two sizes from `start` on, if a division cancels their units.
    pub(super) fn cancel_sizes(&mut self, start: usize, divisor: &Expr, is_size_divided: bool) {
        if let [top, bottom] = &self.doubtful_sizes[start..]
            && is_size_divided
            && divisor.bounds.single().is_some()
            && top.scalar_bytes == bottom.scalar_bytes
        {
            self.doubtful_sizes.truncate(start);
        }
    }

    pub(super) fn warn_of_sizes(&mut self) {
        for DoubtfulSize { span, scalar_bytes } in std::mem::take(&mut self.doubtful_sizes) {
            let message =
                format!("this `sizeof` counts 1 for each scalar, where gcc counts {scalar_bytes} bytes");
            let hint = "the two agree in `sizeof a / sizeof a[0]`, and in what `malloc` is given";
            self.warn(Diagnostic::warning(span, message).hint(hint));
        }
    }
}
