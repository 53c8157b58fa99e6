//! The counter models as [`Language`]s.

use super::print::{print, print_plain};
use super::{drawn, emit, godel, layout, specialize};
use crate::error::Error;
use crate::ir::{self, BlockId, Exit};
use crate::models::counter::{
    Listing, Source, davis, fractran, minsky, outline, ram, schoening, stated_arity, urm,
};
use crate::models::{Context, Evidence, Loaded, Model, Surplus};
use crate::passes::{Data, Needs};
use crate::plural::counted;
use crate::source::nesting::Stack;
use crate::source::{Diagnostic, FileId, LibraryItem, Outline};
use crate::targets::language::{
    CodeOptions, Control, FixedInputs, Language, Module, Numbering, Profile, Syntax, Target,
};
use crate::targets::{Emitted, Request};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counter {
    Loop,
    Nwhile,
    Ngoto,
    Davis,
    Minsky,
    Urm,
    Ram,
    Fractran,
}

impl Language for Counter {
    fn profile(&self) -> Profile {
        macro_rules! profile {
            ($model:ident, $extensions:expr, $data:ident, $control:ident, $page:literal) => {
                Profile {
                    family: Model::$model,
                    extensions: &$extensions,
                    data: Data::$data,
                    control: Control::$control,
                    manual: include_str!(concat!("../../docs/models/", $page, ".md")),
                }
            };
        }
        match self {
            Counter::Loop => profile!(Loop, ["loop"], Numbers, Structured, "loop"),
            Counter::Nwhile => profile!(Nwhile, ["nwhile", "while"], Numbers, Structured, "nwhile"),
            Counter::Ngoto => profile!(Ngoto, ["ngoto", "goto"], Numbers, Jumps, "ngoto"),
            Counter::Davis => profile!(Davis, ["davis", "s", "goto"], Counters, Jumps, "davis"),
            Counter::Minsky => profile!(Minsky, ["minsky", "rm"], Counters, Jumps, "minsky"),
            Counter::Urm => profile!(Urm, ["urm"], Numbers, Jumps, "urm"),
            Counter::Ram => profile!(Ram, ["ram"], Memory, Jumps, "ram"),
            Counter::Fractran => profile!(Fractran, ["fractran"], Numbers, Jumps, "fractran"),
        }
    }

    fn recognise(&self, text: &str) -> Evidence {
        Evidence::strong_if(match self {
            Counter::Loop | Counter::Nwhile | Counter::Ngoto => {
                return schoening::recognise(text, self.profile().family);
            }
            // These two read an expression, which may nest.
            Counter::Davis => Stack::SMALL.run(|| davis::recognise(text)),
            Counter::Fractran => Stack::SMALL.run(|| fractran::recognise(text)),
            Counter::Minsky => minsky::recognise(text),
            Counter::Urm => urm::recognise(text),
            Counter::Ram => ram::recognise(text),
        })
    }

    fn outline(&self, text: &str, context: &Context) -> Outline {
        match self {
            Counter::Loop | Counter::Nwhile | Counter::Ngoto => outline::schoening(text),
            Counter::Davis => outline::davis(text),
            Counter::Minsky => outline::minsky(text),
            Counter::Urm => outline::urm(text, context),
            Counter::Ram => outline::ram(text),
            Counter::Fractran => outline::fractran(text),
        }
    }

    fn macro_stems(&self, name: &str) -> Vec<String> {
        match self {
            Counter::Loop | Counter::Nwhile | Counter::Ngoto | Counter::Davis => vec![name.into()],
            Counter::Minsky | Counter::Urm | Counter::Ram | Counter::Fractran => Vec::new(),
        }
    }

    fn library(&self) -> Vec<LibraryItem> {
        match self {
            Counter::Urm => outline::urm_instructions(),
            Counter::Ram => outline::ram_instructions(),
            _ => Vec::new(),
        }
    }

    fn parse(&self, context: &mut Context) -> Result<Box<dyn Syntax>, Diagnostic> {
        Ok(Box::new(match self {
            Counter::Loop | Counter::Nwhile | Counter::Ngoto => {
                schoening::parse(self.profile().family, context)
            }
            Counter::Davis => davis::parse(context),
            Counter::Minsky => minsky::parse(context),
            Counter::Urm => urm::parse(context),
            Counter::Ram => ram::parse(context),
            Counter::Fractran => fractran::parse(context),
        }?))
    }

    fn target(&self) -> Option<&dyn Target> {
        Some(self)
    }

    fn has_two_register_form(&self) -> bool {
        *self == Counter::Minsky
    }

    fn numbering(&self) -> Option<Numbering> {
        match self {
            Counter::Davis => Some(Numbering::plain(godel::davis::decode)),
            Counter::Minsky => Some(Numbering::plain(godel::minsky::decode)),
            _ => None,
        }
    }

    fn has_undeclared_result(&self) -> bool {
        self.has_plain_variables()
    }

    fn has_plain_variables(&self) -> bool {
        !matches!(self, Counter::Ram | Counter::Fractran)
    }

    fn branch_labels(&self, code: &ir::Program, block: BlockId) -> Option<Vec<(String, BlockId)>> {
        let Exit::Branch { then, otherwise, .. } = code[block].exit else { return None };
        let taken = match self {
            Counter::Minsky => return Some(vec![("> 0".into(), then), ("= 0".into(), otherwise)]),
            // Only a conditional jump leads straight to a label, whichever way round its test was lowered.
            Counter::Loop | Counter::Nwhile | Counter::Ngoto => {
                [then, otherwise].into_iter().find(|&next| code[next].anchor)?
            }
            Counter::Davis | Counter::Urm | Counter::Ram | Counter::Fractran => then,
        };
        Some(vec![("yes".into(), taken)])
    }
}

impl Target for Counter {
    fn needs(&self, request: &Request) -> Needs {
        emit::needs(request)
    }

    fn emit(&self, program: ir::Program, request: &Request) -> Result<Emitted, Diagnostic> {
        emit::emit(program, request)
    }
}

impl Syntax for Source {
    fn lower(&self, context: &mut Context) -> Result<Loaded, Diagnostic> {
        Source::lower(self, context)
    }

    fn reprint(&self, module: Module, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
        let options = &module.context.options;
        let interface = module.loaded.interface.clone();
        // What only an option says must get into the text, so that it runs the same without the option.
        if options.names_variables() || request.two_registers {
            return Ok(None);
        }
        if !request.core && !options.settles_reading() {
            return Ok(Some(layout::lay_out(self, &module.context.sources.text(FileId::MAIN), interface)));
        }
        Ok(match &self.listing {
            Listing::Schoening(body) if request.core && !schoening::is_core(body, self.model) => None,
            _ if !self.is_self_contained(options) => None,
            Listing::Davis(_) => Some(print(&self.listing, request, interface)),
            _ => Some(print_plain(&self.listing, request, interface)),
        })
    }

    fn specialize(&self, module: Module, inputs: &FixedInputs, request: &Request) -> Result<String, Error> {
        specialize::specialize(self, module, inputs, request)
    }

    fn godel_code(&self, module: Module, _options: &CodeOptions) -> Result<String, Error> {
        let options = &module.context.options;
        if options.names_variables() {
            let hint = "translate the program with `mcc convert` first";
            return Err(Error::usage("a code does not say where the inputs and the result are", hint));
        }
        match &self.listing {
            Listing::Davis(lines) => godel::davis::encode(lines, options),
            Listing::Minsky(lines) => godel::minsky::encode(lines, options),
            _ => unreachable!("only these two models have a numbering"),
        }
    }

    fn unread_input(&self, module: Module) -> Option<String> {
        let interface = &module.loaded.interface;
        let first = interface.inputs.len() + 1;
        if interface.surplus == Surplus::Ignored {
            return Some(format!(
                "input {first} is never read; `--input-variables` names the variables that take the inputs"
            ));
        }
        let stated = stated_arity(&module.context.sources.text(FileId::MAIN));
        stated.filter(|_| module.context.options.arity.is_none()).map(|arity| {
            let inputs = counted(arity, "inputs");
            format!("the file says that it takes {inputs}, so input {first} may fill a variable that has to start at 0")
        })
    }

    fn drawn_code(&self, module: Module) -> Option<ir::Program> {
        match &self.listing {
            Listing::Schoening(body) => Some(drawn::loops(body, &module.loaded.program)),
            Listing::Fractran(lines) => Some(drawn::fractions(lines)),
            _ => None,
        }
    }

    fn example_inputs(&self) -> Vec<String> {
        self.example.clone()
    }

    fn listed(&self, module: Module) -> Option<Vec<String>> {
        let text = module.context.sources.text(FileId::MAIN);
        (!self.listed.is_empty()).then(|| self.listed.iter().map(|span| text[span.range()].into()).collect())
    }
}
