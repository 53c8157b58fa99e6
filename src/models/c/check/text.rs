//! Characters and strings. A `char` is a signed byte, and a string of them is in UTF-8.

use super::Checker;
use crate::models::c::literal::Character;
use crate::models::c::typed::{Expr, Form, Statement, Variable};
use crate::models::c::types::Type;
use crate::source::{Diagnostic, Span};
use std::sync::Arc;

impl Checker {
    pub(super) fn character(&mut self, character: Character, span: Span) -> Expr {
        let code = match character {
            Character::Byte(byte) => i64::from(byte.cast_signed()),
            Character::CodePoint(code) => code.into(),
        };
        if code > 127 {
            let warning = Diagnostic::warning(span, format!("this character is its code point, {code}"));
            self.warn(warning.hint("it does not fit a `char`, and gcc gives it another number"));
        }
        Expr::constant(code.into(), span).retyped(Type::INT)
    }

    /// A string is a static array of its bytes and a 0.
    pub(super) fn string(&mut self, characters: &[Character], span: Span) -> Expr {
        let bytes = bytes(characters);
        let variable = self.unit.variables.len();
        let ty = Type::Array(Arc::new(Type::CHAR), (bytes.len() + 1).into());
        self.unit
            .variables
            .push(Variable { is_const: true, ..Variable::new("string".into(), ty.clone(), None, span) });
        let value =
            |(offset, byte): (usize, u8)| (offset.into(), Expr::constant(byte.cast_signed().into(), span));
        let values = bytes.into_iter().enumerate().map(value).collect();
        self.statics.push(Statement::Initialise { variable, values, is_step: false });
        Expr::new(Form::Variable(variable), ty, span)
    }
}

fn bytes(characters: &[Character]) -> Vec<u8> {
    let encode = |character: &Character| match *character {
        Character::Byte(byte) => vec![byte],
        Character::CodePoint(code) => {
            char::from_u32(code).map_or(vec![code as u8], |c| c.to_string().into_bytes())
        }
    };
    characters.iter().flat_map(encode).collect()
}

/// The values that a string gives an array of `element`: bytes for `char`, and code points for a wider type.
pub fn elements(characters: &[Character], element: &Type) -> Vec<u32> {
    if element.scalar_bytes() == 1 {
        return bytes(characters).into_iter().map(u32::from).collect();
    }
    let code = |character: &Character| match *character {
        Character::Byte(byte) => byte.into(),
        Character::CodePoint(code) => code,
    };
    characters.iter().map(code).collect()
}
