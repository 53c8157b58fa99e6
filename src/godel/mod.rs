//! Programs as data: each model's coding of its own programs. Codes cross this module as text.

pub mod cmm;
mod p;
mod swhile;
mod tree_while;

use crate::source::nesting;
use crate::{Error, LoadOptions, Model, Program};

struct Coding {
    model: Model,
    encode: fn(&Program) -> Result<String, Error>,
    /// Gives the text of the program. The options say how the code is typed, and name the dialect.
    decode: fn(&str, &LoadOptions) -> Result<String, Error>,
}

const CODINGS: &[Coding] = &[
    Coding { model: Model::Swhile, encode: swhile::encode, decode: swhile::decode },
    Coding { model: Model::While, encode: tree_while::encode, decode: tree_while::decode },
    Coding { model: Model::While1, encode: tree_while::encode, decode: tree_while::decode },
    Coding { model: Model::P, encode: p::encode, decode: p::decode },
    Coding { model: Model::Cmm, encode: cmm::encode, decode: cmm::decode },
];

/// The code of a program, on one line.
pub fn encode(program: &Program) -> Result<String, Error> {
    let coding = coding(program.model())?;
    nesting::within(program.context.options.max_nesting, || (coding.encode)(program))
}

/// The text of the program of `model` that has this code.
pub fn decode(code: &str, model: Model, options: &LoadOptions) -> Result<String, Error> {
    let coding = coding(model)?;
    nesting::within(options.max_nesting, || {
        (coding.decode)(code, &LoadOptions { model: Some(model), ..options.clone() })
    })
}

fn coding(model: Model) -> Result<&'static Coding, Error> {
    CODINGS.iter().find(|coding| coding.model == model).ok_or_else(|| {
        let coded: Vec<String> = CODINGS.iter().map(|coding| coding.model.to_string()).collect();
        let hint = format!("those of {} have; `mcc convert` translates to them", coded.join(", "));
        Error::usage(format!("{model} programs have no codes"), hint)
    })
}
