//! The types of the subset.

use crate::value::{Nat, Numeric};
use std::fmt;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Void,
    Number(Numeric),
    Pointer(Arc<Type>),
    Array(Arc<Type>, Nat),
}

impl Type {
    pub const INT: Type = Type::Number(Numeric::Integer);

    pub fn pointer(self) -> Type {
        Type::Pointer(Arc::new(self))
    }

    pub fn pointee(&self) -> Option<&Type> {
        if let Type::Pointer(pointee) = self { Some(pointee) } else { None }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Type::Number(_))
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Type::Number(Numeric::Natural | Numeric::Integer))
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Type::Array(..))
    }

    /// The type itself, or what an array of any rank is made of.
    pub fn scalar(&self) -> &Type {
        if let Type::Array(element, _) = self { element.scalar() } else { self }
    }

    /// The numbers that its scalars range over. An address is a natural.
    pub fn numeric(&self) -> Numeric {
        if let Type::Number(numeric) = self.scalar() { *numeric } else { Numeric::Natural }
    }

    /// Its `sizeof`: the number of scalars in it.
    pub fn size(&self) -> Nat {
        if let Type::Array(element, length) = self { element.size() * length } else { Nat::ONE }
    }
}

/// C's usual conversions: `float` wins over `unsigned int`, and that over `int`.
pub fn common(left: Numeric, right: Numeric) -> Numeric {
    if left.max(right) == Numeric::Rational { Numeric::Rational } else { left.min(right) }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (mut rest, mut declarator) = (self, String::new());
        let base = loop {
            (rest, declarator) = match rest {
                Type::Void => break "void",
                Type::Number(Numeric::Natural) => break "unsigned int",
                Type::Number(Numeric::Integer) => break "int",
                Type::Number(Numeric::Rational) => break "float",
                Type::Pointer(pointee) if pointee.is_array() => (pointee, format!("(*{declarator})")),
                Type::Pointer(pointee) => (pointee, format!("*{declarator}")),
                Type::Array(element, length) => (element, format!("{declarator}[{length}]")),
            };
        };
        write!(f, "`{}`", format!("{base} {declarator}").trim_end())
    }
}
