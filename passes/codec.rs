//! The encoding of data that goes with a translation of programs.

use crate::value::symbolic::DEFAULT_MAX_BITS;
use crate::value::{TooLarge, Value};
use std::sync::Arc;

/// Why a value cannot be encoded or decoded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CodecError {
    /// It is the code of nothing, or cannot be given a code, for this reason.
    Invalid(String),
    TooLarge(TooLarge),
}

impl CodecError {
    pub fn invalid(reason: impl Into<String>) -> CodecError {
        CodecError::Invalid(reason.into())
    }
}

impl From<TooLarge> for CodecError {
    fn from(size: TooLarge) -> CodecError {
        CodecError::TooLarge(size)
    }
}

type Encode = dyn Fn(Vec<Value>) -> Result<Vec<Value>, CodecError> + Send + Sync;
type Decode = dyn Fn(Value) -> Result<Value, CodecError> + Send + Sync;

#[derive(Clone)]
struct Stage {
    description: String,
    encode: Arc<Encode>,
    decode: Arc<Decode>,
    decodes_symbolic: bool,
}

/// For a translation F of a program p: `decode(run(F(p), encode(x))) = run(p, x)`.
/// The default is the identity.
#[derive(Clone, Default)]
pub struct Codec(Vec<Stage>);

impl Codec {
    /// `description` is a sentence for the emitted program's opening comment; an empty one is left out.
    /// `encode` is given every input. `decode` must check its argument, which a user may have typed.
    pub fn new(
        description: impl Into<String>,
        encode: impl Fn(Vec<Value>) -> Result<Vec<Value>, CodecError> + Send + Sync + 'static,
        decode: impl Fn(Value) -> Result<Value, CodecError> + Send + Sync + 'static,
    ) -> Codec {
        Codec(vec![Stage {
            description: description.into(),
            encode: Arc::new(encode),
            decode: Arc::new(decode),
            decodes_symbolic: false,
        }])
    }

    /// A codec that encodes each input by itself.
    pub fn pointwise(
        description: impl Into<String>,
        encode: impl Fn(Value) -> Result<Value, CodecError> + Send + Sync + 'static,
        decode: impl Fn(Value) -> Result<Value, CodecError> + Send + Sync + 'static,
    ) -> Codec {
        Codec::new(description, move |inputs| inputs.into_iter().map(&encode).collect(), decode)
    }

    /// This encoding, followed by `next`.
    pub fn then(mut self, next: Codec) -> Codec {
        self.0.extend(next.0);
        self
    }

    /// This codec with inputs passed on as they are.
    pub fn decoding_only(mut self) -> Codec {
        self.0.iter_mut().for_each(|stage| stage.encode = Arc::new(Ok));
        self
    }

    /// This codec, whose `decode` can take a result that is too large to write out.
    pub fn decoding_symbolic(mut self) -> Codec {
        self.0.iter_mut().for_each(|stage| stage.decodes_symbolic = true);
        self
    }

    /// No stage is given a symbolic input.
    pub fn encode(&self, inputs: Vec<Value>) -> Result<Vec<Value>, CodecError> {
        self.0.iter().try_fold(inputs, |inputs, stage| {
            let written = inputs.into_iter().map(|input| input.written_out(DEFAULT_MAX_BITS));
            (stage.encode)(written.collect::<Result<_, _>>()?)
        })
    }

    pub fn decode(&self, result: Value) -> Result<Value, CodecError> {
        self.0.iter().rev().try_fold(result, |result, stage| {
            (stage.decode)(if stage.decodes_symbolic {
                result
            } else {
                result.written_out(DEFAULT_MAX_BITS)?
            })
        })
    }

    pub fn descriptions(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|stage| stage.description.as_str()).filter(|text| !text.is_empty())
    }
}
