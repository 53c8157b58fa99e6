//! C as a [`Language`].

use super::{emitted, format};
use crate::error::Error;
use crate::ir;
use crate::models::c::{self, Unit};
use crate::models::cmm::mixed;
use crate::models::{Context, Evidence, Loaded, Model};
use crate::passes::{Data, Needs};
use crate::source::{Diagnostic, FileId, LibraryItem, Outline};
use crate::targets::language::{Control, FixedInputs, Language, Module, Profile, Syntax, Target};
use crate::targets::{Emitted, Request};

pub struct C;

impl Language for C {
    fn profile(&self) -> Profile {
        Profile {
            family: Model::C,
            extensions: &["c"],
            data: Data::Memory,
            control: Control::Structured,
            manual: include_str!("../../docs/models/c.md"),
        }
    }

    fn recognise(&self, text: &str) -> Evidence {
        Evidence::strong_if(c::recognise(text))
    }

    fn outline(&self, text: &str, _context: &Context) -> Outline {
        c::outline::outline(text)
    }

    fn library(&self) -> Vec<LibraryItem> {
        c::outline::library()
    }

    fn parse(&self, context: &mut Context) -> Result<Box<dyn Syntax>, Diagnostic> {
        mixed::parse_c(context).map(Into::into)
    }

    fn target(&self) -> Option<&dyn Target> {
        Some(self)
    }

    fn endless_note(&self) -> Option<&'static str> {
        Some(
            "in mcc, `int` and `unsigned` have no upper limit, and an unsigned difference stops at 0; \
             a loop that relies on wrapping around may end under a C compiler",
        )
    }

    fn has_types(&self) -> bool {
        true
    }
}

impl Target for C {
    fn needs(&self, _request: &Request) -> Needs {
        Needs::Nats { memory: true, one_input: false }
    }

    fn emit(&self, program: ir::Program, request: &Request) -> Result<Emitted, Diagnostic> {
        super::emit(program, request)
    }
}

impl Syntax for Unit {
    fn lower(&self, context: &mut Context) -> Result<Loaded, Diagnostic> {
        c::lower(self, context)
    }

    /// Lays out the tokens, since the tree has neither directives nor macros. The core of a program is what
    /// the preprocessor makes of it.
    fn reprint(&self, module: Module, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
        let text = module.context.sources.text(FileId::MAIN);
        let formatted = if request.core {
            let bare = |token| c::Lexeme { token, gap: "", starts_line: false };
            format::format(&text, c::preprocess(&text, module.context)?.into_iter().map(bare))
        } else {
            format::format(&text, c::lexemes(&text))
        };
        Ok(Some(emitted(formatted, module.loaded.interface.clone())))
    }

    fn specialize(&self, module: Module, inputs: &FixedInputs, _request: &Request) -> Result<String, Error> {
        Ok(c::specialize(self, &module.context.sources.text(FileId::MAIN), &inputs.numbers()?))
    }
}
