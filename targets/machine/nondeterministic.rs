//! Nondeterministic machines as a [`Language`]. They are a source only, and are written only as themselves: in
//! mcc's own format or in JFLAP's.

use super::adapt::{add_state, halting_state};
use super::diagram::diagram;
use super::{Machines, emitted, jflap, reformat, rename, tm};
use crate::models::machine::ntm::{Ntm, without};
use crate::models::machine::{self, Action, Budget, Machine, Rule, Source, TapeId};
use crate::models::{Context, Evidence, Format, Loaded, Model};
use crate::passes::{Codec, CodecError};
use crate::source::{Diagnostic, FileId, Outline, Span};
use crate::targets::language::{Language, Module, Profile, StateDiagram, Syntax, Target};
use crate::targets::{Comments, Emitted, Request, Written};
use crate::value::{Alphabet, Direction, HeadStart, ResultPlace, TapeConvention};
use std::collections::BTreeSet;

pub struct NondeterministicMachines;

impl Language for NondeterministicMachines {
    fn profile(&self) -> Profile {
        Profile { manual: include_str!("../../docs/models/ntm.md"), ..Machines.profile() }
    }

    fn recognise(&self, text: &str) -> Evidence {
        Machines.recognise(text)
    }

    fn outline(&self, text: &str, context: &Context) -> Outline {
        super::Machines.outline(text, context)
    }

    fn parse(&self, context: &mut Context) -> Result<Box<dyn Syntax>, Diagnostic> {
        Machines.parse(context)
    }

    fn target(&self) -> Option<&dyn Target> {
        None
    }

    fn format_of(&self, context: &Context) -> Option<Format> {
        Machines.format_of(context)
    }
}

impl Syntax for Ntm {
    fn lower(&self, context: &mut Context) -> Result<Loaded, Diagnostic> {
        Ntm::lower(self, context)
    }

    fn reprint(&self, module: Module, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
        if request.model != Model::Ntm {
            return Ok(None);
        }
        let options = &module.context.options;
        let is_as_written = options.accept.is_empty() && options.reject.is_empty() && !request.core;
        if !is_as_written || request.format != machine::format_of(module.context) {
            return write(self.0.machine.clone(), request).map(Some);
        }
        let text = module.context.sources.text(FileId::MAIN);
        let written = match request.format {
            // With `--from ntm`, the text need not say that it has choices.
            None => match machine::tm::stated_choices(&text) {
                Some(true) => reformat::reformat(&text)?,
                Some(false) => return write(self.0.machine.clone(), request).map(Some),
                None => with_setting(reformat::reformat(&text)?),
            },
            Some(_) => jflap::declared_as_utf8(&text),
        };
        Ok(Some(emitted(written, Comments::None, Codec::default(), &self.0)))
    }

    fn nondeterministic(&self) -> Option<&Machine> {
        Some(&self.0.machine)
    }

    fn lints(&self, _module: Module) -> Vec<Diagnostic> {
        Ntm::lints(self)
    }

    fn state_diagram(&self) -> Option<StateDiagram> {
        Some(diagram(&self.0.machine))
    }

    fn example_input(&self) -> Option<String> {
        self.0.example.clone()
    }
}

fn write(mut machine: Machine, request: &Request) -> Result<Emitted, Diagnostic> {
    let budget = &mut Budget::new(request.max_program_size);
    let (mut codec, syntax) = rename::fit_symbols(&mut machine.alphabet, request.format);
    let (written, comments) = if request.format == Some(Format::Jflap) {
        if machine.convention.result != ResultPlace::WholeTape {
            codec = codec.then(whole_tape());
        }
        (as_jflap(&mut machine, request, budget)?, Comments::Xml)
    } else {
        (as_own(&mut machine, budget)?, Comments::Line("//"))
    };
    let source = Source { machine, syntax, open_alphabet: request.format.is_some(), example: None };
    Ok(emitted(written, comments, codec, &source))
}

/// States that cleared the rest of the tape would take longer on some paths than on others, and so could change
/// which accepting path is the shortest. So none are added.
fn whole_tape() -> Codec {
    const LOST: &str =
        "the export keeps the verdict, but shows the whole tape and not what lies right of the head";
    let description =
        "It accepts the same words. Its result is the whole tape, which does not tell the source's.";
    Codec::pointwise(description, Ok, |_| Err(CodecError::invalid(LOST)))
}

/// A rule with `*` would yield to one that names a symbol, so all rules of a state read the same tapes.
fn as_own(machine: &mut Machine, budget: &mut Budget) -> Result<Written, Diagnostic> {
    for state in &mut machine.states {
        let tapes: BTreeSet<TapeId> =
            state.rules.iter().flat_map(|rule| &rule.reads).map(|read| read.tape).collect();
        for rule in &mut state.rules {
            for &tape in &tapes {
                if rule.symbols_on(tape).is_none() {
                    budget.spend(machine.alphabet.len(), rule.span)?;
                    *rule = rule.reading(tape, machine.alphabet.symbols().collect());
                }
            }
        }
    }
    Ok(with_setting(tm::write(machine, None)))
}

fn with_setting(mut written: Written) -> Written {
    written.insert(0, "nondeterministic: yes\n");
    written
}

/// JFLAP's simulator for nondeterministic machines has no `~`, so each transition names every symbol.
fn as_jflap(machine: &mut Machine, request: &Request, budget: &mut Budget) -> Result<Written, Diagnostic> {
    jflap::check_tapes(machine)?;
    start_on_input(machine);
    accept_only_in_halting_states(machine, budget)?;
    for state in &mut machine.states {
        for tape in 0..machine.tapes.len() {
            state.rules = one_symbol_each(&state.rules, tape, &machine.alphabet, budget)?;
        }
    }
    Ok(jflap::document(machine, request, false))
}

/// Gives the machine JFLAP's conventions, with a first step to the blank before the input if it starts there.
fn start_on_input(machine: &mut Machine) {
    if machine.convention.start == HeadStart::BeforeInput {
        let left = |tape| Action { tape, write: None, shift: Some(Direction::Left) };
        let rule = Rule::new(Vec::new(), (0..machine.inputs).map(left).collect(), machine.start, Span::NONE);
        machine.start = add_state(machine, "begin");
        machine.states[machine.start].rules.push(rule);
    }
    machine.convention = TapeConvention::FOREIGN;
}

/// JFLAP accepts on entering a final state. If some final state has rules, every path gets one more step in
/// which it accepts, so that the shortest stays the shortest.
fn accept_only_in_halting_states(machine: &mut Machine, budget: &mut Budget) -> Result<(), Diagnostic> {
    if machine.states.iter().all(|state| !state.is_final || state.is_halting()) {
        return Ok(());
    }
    let finals: Vec<bool> =
        machine.states.iter_mut().map(|state| std::mem::take(&mut state.is_final)).collect();
    let accept = Rule::new(Vec::new(), Vec::new(), halting_state(machine, true), Span::NONE);
    for (state, _) in machine.states.iter_mut().zip(finals).filter(|&(_, was_final)| was_final) {
        let otherwise = without(&accept, &state.rules, &machine.alphabet, budget)?;
        state.rules.extend(otherwise);
    }
    Ok(())
}

/// Splits each rule into one for each symbol that it matches on `tape`.
fn one_symbol_each(
    rules: &[Rule],
    tape: TapeId,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Vec<Rule>, Diagnostic> {
    let mut split = Vec::new();
    for rule in rules {
        let matches = |symbol: &_| rule.symbols_on(tape).is_none_or(|symbols| symbols.contains(symbol));
        for symbol in alphabet.symbols().filter(matches) {
            budget.spend(1, rule.span)?;
            split.push(rule.reading(tape, vec![symbol]));
        }
    }
    Ok(split)
}
