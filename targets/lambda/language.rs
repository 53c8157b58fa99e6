//! The λ-calculus and combinatory logic as [`Language`]s.

use super::combinators::{self, Recursion};
use super::{core, diagram, emitted, layout};
use crate::error::Error;
use crate::ir;
use crate::models::lambda::coded::{self, Atoms};
use crate::models::lambda::reduce::Reducer;
use crate::models::lambda::syntax::{Entry, Program};
use crate::models::lambda::term::Term;
use crate::models::lambda::{self, Calculus, endless, lex, show};
use crate::models::{Context, Evidence, Lexical, Loaded};
use crate::passes::{Codec, Data, Needs, Style};
use crate::source::{Diagnostic, FileId, LibraryItem, Outline, Span};
use crate::targets::engine::{Divergence, Method};
use crate::targets::language::{
    Control, FixedInputs, Language, Module, Profile, Reduction, ShownTerm, StateDiagram, Syntax, Target,
    fresh_name,
};
use crate::targets::{Emitted, Request};
use crate::value::{TooLarge, Value};

impl Language for Calculus {
    fn profile(&self) -> Profile {
        let (extensions, manual): (&[&str], _) = match self {
            Calculus::Lambda => (&["lam", "lambda", "lc"], include_str!("../../docs/models/lambda.md")),
            Calculus::Ski => (&["ski"], include_str!("../../docs/models/ski.md")),
        };
        Profile { family: self.model(), extensions, data: Data::Trees, control: Control::Terms, manual }
    }

    fn recognise(&self, text: &str) -> Evidence {
        lambda::recognise(*self, text)
    }

    fn outline(&self, text: &str, _context: &Context) -> Outline {
        lambda::outline::outline(*self, text)
    }

    fn library(&self) -> Vec<LibraryItem> {
        lambda::outline::library(*self)
    }

    fn parse(&self, context: &mut Context) -> Result<Box<dyn Syntax>, Diagnostic> {
        Ok(Box::new(lambda::parse(*self, &context.sources.text(FileId::MAIN))?))
    }

    fn target(&self) -> Option<&dyn Target> {
        Some(self)
    }

    fn has_prover(&self) -> bool {
        true
    }

    fn endless_note(&self) -> Option<&'static str> {
        Some("so the term has no normal form")
    }

    fn lexical(&self) -> Lexical {
        Lexical { dash_comments: Some(&[]), ..Lexical::default() }
    }
}

impl Target for Calculus {
    /// Terms can hold numbers, words and trees alike, so a program keeps the data that it has.
    fn needs(&self, request: &Request) -> Needs {
        match request.source.language().profile().data {
            Data::Memory | Data::Numbers | Data::Counters => Needs::Nats { memory: true, one_input: false },
            Data::Words | Data::Tapes => Needs::Words,
            Data::Trees => Needs::Trees,
        }
    }

    /// In core syntax, each use of a definition is a copy of it.
    fn has_calls(&self, request: &Request) -> bool {
        !request.core
    }

    fn awaits_inputs(&self) -> bool {
        true
    }

    fn emit(&self, program: ir::Program, request: &Request) -> Result<Emitted, Diagnostic> {
        super::emit(program, *self, request)
    }
}

fn applied(program: &Program, inputs: &[Value]) -> Result<Term, TooLarge> {
    Ok(Term::of_program(program)?.with_inputs(inputs.iter().map(Value::tree), program.calculus))
}

impl Syntax for Program {
    fn lower(&self, context: &mut Context) -> Result<Loaded, Diagnostic> {
        lambda::lower(self, context)
    }

    fn reprint(&self, module: Module, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
        let arity = module.loaded.interface.inputs.len();
        let written = if request.core {
            core(self, arity, self.span(self.main), request)?
        } else {
            layout::tidy(&module.context.sources.text(FileId::MAIN))?
        };
        Ok(Some(emitted(written, self.calculus, arity, Codec::default())))
    }

    /// A λ-term becomes combinators by bracket abstraction alone. The compact style takes the longer way through
    /// the IR if that is seen to change whether the term halts.
    fn translate_directly(&self, module: Module, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
        if self.calculus != Calculus::Lambda || request.model != Calculus::Ski.model() {
            return Ok(None);
        }
        let arity = module.loaded.interface.inputs.len();
        let written = combinators::write(self, arity, Recursion::Curry, |span| span, request)?;
        let is_unfit = request.style != Style::Textbook && {
            let ski = lambda::parse(Calculus::Ski, &written.text).expect("what was written is well formed");
            combinators::differ_in_halting(self, &ski, arity)
        };
        Ok((!is_unfit).then(|| emitted(written, Calculus::Ski, arity, combinators::codec())))
    }

    /// Applies the program to the inputs, in the text.
    fn specialize(&self, module: Module, inputs: &FixedInputs, _request: &Request) -> Result<String, Error> {
        // The inputs are defined ahead of the program, which may give `2` or `K` a meaning of its own.
        let mut text = module.context.sources.text(FileId::MAIN).to_string();
        let mut definitions = String::new();
        let mut arguments = String::new();
        let first = lex::tokens(&text).map_err(|fault| module.error(fault))?.list[0];
        for (input, count) in inputs.values.iter().filter(|input| !input.is_empty()).zip(1usize..) {
            let term =
                coded::print(input.tree(), Atoms::of(self.calculus), module.context.options.max_print_size);
            let term = term.map_err(|size| Error::unprintable("the input", size))?;
            let name = fresh_name(&format!("input{count}"), &text);
            definitions += &format!("{name} = {term};\n");
            arguments += &format!(" {name}");
        }
        match &self.entry {
            Entry::LastTerm(span) => {
                text.insert_str(span.range().end, &format!("){arguments}"));
                text.insert(span.range().start, '(');
            }
            Entry::Named(name) => text = format!("{}\n\n{name}{arguments}\n", text.trim_end()),
        }
        let first_line = text[..first.span.range().start].rfind('\n').map_or(0, |end| end + 1);
        text.insert_str(first_line, &definitions);
        if let Some(declared) = self.declared_inputs {
            text.replace_range(
                declared.span.range(),
                &declared.count.saturating_sub(inputs.values.len()).to_string(),
            );
        }
        Ok(text)
    }

    fn pairs_inputs(&self, _module: Module) -> bool {
        false
    }

    fn state_diagram(&self) -> Option<StateDiagram> {
        Some(diagram::syntax_tree(self))
    }

    fn reduction(&self, inputs: &[Value]) -> Result<Option<Box<dyn Reduction>>, Diagnostic> {
        let too_large =
            |size| Diagnostic::limit(Span::NONE, format!("the term has {size}, too many to trace"));
        Ok(Some(Box::new(Reducer::new(applied(self, inputs).map_err(too_large)?, self.calculus))))
    }

    fn prove_endless(&self, inputs: &[Value]) -> Option<Divergence> {
        /// A larger term takes longer to prepare for the search than the search is given.
        const MAX_NODES: usize = 100_000;
        let term = (self.nodes.len() <= MAX_NODES).then(|| applied(self, inputs))?.ok()?;
        endless::proof(&term, self.calculus).map(|reason| Method::Cycle.because(reason))
    }
}

impl Reduction for Reducer {
    fn step(&mut self) {
        // The IR has taken this step already, so there is a redex to find.
        Reducer::step(self, &mut { u64::MAX });
    }

    fn shown(&mut self, width: usize) -> ShownTerm {
        let (text, redex) = show::around_redex(self, width);
        ShownTerm { text, redex }
    }

    fn boxed_clone(&self) -> Box<dyn Reduction> {
        Box::new(self.clone())
    }
}
