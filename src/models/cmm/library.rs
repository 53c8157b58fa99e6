//! The functions that sealed macros call. Each is defined by the macro's own expansion.

use super::analysis::Analysis;
use super::assemble::assemble;
use super::lower::{Purpose, lower};
use super::parser::parse;
use super::syntax::OPERATORS;
use crate::ir::{
    Arithmetic, Builder, Comparison, Declarations, Expr, Function, Native, Operand, Program, Test,
};
use crate::source::FileId;
use crate::value::Kind;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    Copy,
    Arithmetic(Arithmetic),
    /// Returns 1 if it holds, and otherwise 0.
    Comparison(Comparison),
}

/// The functions that one program has used so far.
#[derive(Default)]
pub struct Library(FxHashMap<Routine, Arc<Function>>);

impl Library {
    pub fn call(&mut self, routine: Routine, arguments: Vec<Operand>) -> Expr {
        let function = self.0.entry(routine).or_insert_with(|| {
            let native = Function::new(routine.name(), routine.native(), None);
            Function::new(routine.name(), routine.definition(), Some(Native::OnNumbers(native)))
        });
        Expr::Call(function.clone(), arguments)
    }
}

impl Routine {
    fn name(self) -> String {
        match self {
            Routine::Copy => "copy".into(),
            Routine::Arithmetic(operation) => format!("{operation:?}").to_lowercase(),
            Routine::Comparison(comparison) => format!("{comparison:?}").to_lowercase(),
        }
    }

    fn text(self) -> String {
        match self {
            Routine::Copy => "INPUT .a; INIT RETURN Z_.a;".into(),
            Routine::Arithmetic(operation) => {
                let (mark, _) =
                    OPERATORS.into_iter().find(|known| known.1 == operation).expect("all are listed");
                format!("INPUT .a .b; INIT Z_1 = Z_.a {mark} Z_.b; STOP")
            }
            Routine::Comparison(comparison) => {
                let opposite = if comparison == Comparison::Equal { "!=" } else { ">=" };
                format!("INPUT .a .b; INIT IF Z_.a {opposite} Z_.b GOTO :no; 1 no: STOP")
            }
        }
    }

    fn definition(self) -> Program {
        let items = parse(FileId::BUILT_IN, &self.text()).expect("the library is well formed");
        let assembly = assemble(&items, usize::MAX).expect("the library is well formed");
        lower(&assembly, &Analysis::of(&assembly.image, assembly.inputs.len()), &[], Purpose::Library)
    }

    fn native(self) -> Program {
        let mut builder = Builder::new(Declarations::default());
        let [result, a, b] = ["result", "a", "b"].map(|name| builder.declare(name, Kind::Nat));
        builder.declarations.inputs = if self == Routine::Copy { vec![result] } else { vec![a, b] };
        match self {
            Routine::Copy => {}
            Routine::Arithmetic(operation) => {
                builder.assign(result, Expr::Arithmetic(operation, a.into(), b.into()))
            }
            Routine::Comparison(comparison) => builder.if_else(
                Test::Compare(comparison, a.into(), b.into()),
                |builder| builder.assign(result, Expr::Copy(Operand::nat(1u8))),
                |builder| builder.clear(result),
            ),
        }
        builder.finish()
    }
}
