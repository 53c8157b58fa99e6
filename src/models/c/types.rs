//! The types of the subset. Their widths are gcc's on a 64-bit machine, where `char` is signed.

use crate::value::{Nat, Numeric};
use std::fmt;
use std::sync::Arc;

#[derive(Clone, Debug, Eq)]
pub enum Type {
    Void,
    Integer(Integer),
    /// An exact fraction, with the number of bytes that the type has in C.
    Float(u8),
    Pointer(Arc<Type>),
    Array(Arc<Type>, Nat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Integer {
    pub rank: Rank,
    pub sign: Sign,
}

/// `long long` is as wide as `long`, and so behaves the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Bool,
    Char,
    Short,
    Int,
    Long,
}

/// `Modular` and `Negated` are unsigned types to C, and only intermediate results have them. Such a result is
/// held as a signed number that is congruent to C's value modulo 2^width: `~15u` is held as −16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Signed,
    Unsigned,
    Modular,
    /// Like `Modular`, but every unsigned operand was under `-` or `~`. The thesis takes that as signed.
    Negated,
}

impl Integer {
    pub const INT: Integer = Integer::signed(Rank::Int);
    pub const LONG: Integer = Integer::signed(Rank::Long);
    pub const UNSIGNED: Integer = Integer::unsigned(Rank::Int);

    pub const fn signed(rank: Rank) -> Integer {
        Integer { rank, sign: Sign::Signed }
    }

    pub const fn unsigned(rank: Rank) -> Integer {
        Integer { rank, sign: Sign::Unsigned }
    }

    pub fn is_signed(self) -> bool {
        self.sign == Sign::Signed
    }

    pub fn is_modular(self) -> bool {
        matches!(self.sign, Sign::Modular | Sign::Negated)
    }

    /// Whether it is narrower than `int`. Only these types are bounded in mcc.
    pub fn is_narrow(self) -> bool {
        self.rank < Rank::Int
    }

    pub fn bits(self) -> u32 {
        match self.rank {
            Rank::Bool => 1,
            Rank::Char => 8,
            Rank::Short => 16,
            Rank::Int => 32,
            Rank::Long => 64,
        }
    }

    /// The least and the greatest number that stand for a value which fits the type in C.
    pub fn limits(self) -> (i128, i128) {
        let count = 1i128 << self.bits();
        match self.sign {
            Sign::Signed => (-count / 2, count / 2 - 1),
            Sign::Unsigned => (0, count - 1),
            Sign::Modular | Sign::Negated => (-count, count - 1),
        }
    }

    /// C's integer promotion.
    pub fn promoted(self) -> Integer {
        if self.is_narrow() { Integer::INT } else { self }
    }

    /// C's usual arithmetic conversions: the higher rank wins, and at equal ranks the unsigned type.
    pub fn common(self, other: Integer) -> Integer {
        let both = [self.promoted(), other.promoted()];
        let rank = both[0].rank.max(both[1].rank);
        let is_signed = both.iter().all(|ty| ty.rank < rank || ty.is_signed());
        if is_signed { Integer::signed(rank) } else { Integer::unsigned(rank) }
    }
}

impl Type {
    pub const INT: Type = Type::Integer(Integer::INT);
    pub const LONG: Type = Type::Integer(Integer::LONG);
    pub const UNSIGNED: Type = Type::Integer(Integer::UNSIGNED);
    pub const CHAR: Type = Type::Integer(Integer::signed(Rank::Char));
    pub const FLOAT: Type = Type::Float(4);
    pub const DOUBLE: Type = Type::Float(8);

    pub fn pointer(self) -> Type {
        Type::Pointer(Arc::new(self))
    }

    pub fn pointee(&self) -> Option<&Type> {
        if let Type::Pointer(pointee) = self { Some(pointee) } else { None }
    }

    pub fn integer(&self) -> Option<Integer> {
        if let Type::Integer(integer) = self { Some(*integer) } else { None }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Type::Integer(_) | Type::Float(_))
    }

    pub fn is_integer(&self) -> bool {
        self.integer().is_some()
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Type::Float(_))
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Type::Array(..))
    }

    /// The type itself, or what an array of any rank is made of.
    pub fn scalar(&self) -> &Type {
        if let Type::Array(element, _) = self { element.scalar() } else { self }
    }

    /// The numbers that its scalars are held as. An address is a natural.
    pub fn numeric(&self) -> Numeric {
        match self.scalar() {
            Type::Float(_) => Numeric::Rational,
            // C does all arithmetic on these as `int`.
            Type::Integer(Integer { rank: Rank::Char | Rank::Short, .. }) => Numeric::Integer,
            Type::Integer(integer) if integer.sign != Sign::Unsigned => Numeric::Integer,
            _ => Numeric::Natural,
        }
    }

    /// Its `sizeof`: the number of scalars in it.
    pub fn size(&self) -> Nat {
        if let Type::Array(element, length) = self { element.size() * length } else { Nat::ONE }
    }

    /// The number of bytes that one of its scalars has in C.
    pub fn scalar_bytes(&self) -> u32 {
        match self.scalar() {
            Type::Integer(integer) => integer.bits().div_ceil(8),
            Type::Float(bytes) => (*bytes).into(),
            Type::Pointer(_) => 8,
            Type::Void | Type::Array(..) => 1,
        }
    }

    /// The type as a declaration spells it.
    pub fn spelling(&self) -> String {
        let mut rest = self;
        let mut declarator = String::new();
        let base = loop {
            (rest, declarator) = match rest {
                Type::Void => break "void".into(),
                Type::Integer(integer) => break integer.to_string(),
                Type::Float(4) => break "float".into(),
                Type::Float(8) => break "double".into(),
                Type::Float(_) => break "long double".into(),
                Type::Pointer(pointee) if pointee.is_array() => (pointee, format!("(*{declarator})")),
                Type::Pointer(pointee) => (pointee, format!("*{declarator}")),
                Type::Array(element, length) => (element, format!("{declarator}[{length}]")),
            };
        };
        format!("{base} {declarator}").trim_end().into()
    }
}

/// Types are equal if their values are held alike, as those of `int` and `long` are.
impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Void, Type::Void) => true,
            (Type::Pointer(a), Type::Pointer(b)) => a == b,
            (Type::Array(a, m), Type::Array(b, n)) => m == n && a == b,
            (a, b) => a.is_number() && b.is_number() && a.numeric() == b.numeric(),
        }
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = match self.rank {
            Rank::Bool => return f.write_str("_Bool"),
            Rank::Char => "char",
            Rank::Short => "short",
            Rank::Int => "int",
            Rank::Long => "long",
        };
        write!(f, "{}{name}", if self.is_signed() { "" } else { "unsigned " })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "`{}`", self.spelling())
    }
}
