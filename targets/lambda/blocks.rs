//! Writes a program of the IR as a λ-term, in continuation-passing style.
//!
//! Normal order evaluates an argument again at each use, so a term that passed `tl X` around a loop would take
//! exponential time. Here each operation computes its result first, and hands it to the abstraction that follows.
//! A variable therefore always stands for a finished value, and the text reads as the program does:
//!
//! ```text
//! line3 = \List Count to-line6.
//!   if List
//!     (tl List \List.
//!      cons nil Count \Count.
//!      line3 List Count to-line6)
//!     (to-line6 Count)
//!
//! main = \List.
//!   set nil \Count.
//!   line3 List Count \Count.
//!   …
//! ```
//!
//! Each function and each [region](crate::passes::control::regions) is a definition. It takes the registers that it
//! needs, and a *continuation* for each place where it may go on, to which it hands the registers that it may have
//! changed. The others stay behind in the continuation. That matters most to combinators, which wrap a value each
//! time that it changes places with another.
//!
//! A definition can name only itself and earlier ones. So a region's comes before the one that uses it, and the
//! blocks of a table are given the table as an argument.

use super::data::Encoding;
use super::operations::Operations;
use super::{Draft, oversize, wrapped};
use crate::ir::{BlockId, Expr, Function, Op, Program, Reg, UniqueNames};
use crate::passes::control::callees_first;
use crate::passes::control::regions::{Code, Destination, Effects, End, Region, Regions, Start, Step, Table};
use crate::source::{Diagnostic, Sources, Span};
use crate::targets::{Citations, Request};
use crate::value::Value;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

pub fn draft(program: Program, encoding: &Encoding, request: &Request) -> Result<Draft, Diagnostic> {
    let library = encoding.library();
    let functions = callees_first(&program);
    let programs = || functions.iter().map(|function| &function.definition).chain([&program]);
    let registers: Vec<Vec<String>> = programs()
        .map(|program| {
            let mut names = library.other_names([]);
            program.declarations.registers.iter().map(|it| names.claim_identifier(&it.name, "r")).collect()
        })
        .collect();
    let mut output = Output {
        names: library.other_names(registers.iter().flatten().map(String::as_str)),
        operations: Operations { encoding, request, library, registers: Vec::new() },
        functions: FxHashMap::default(),
        lines: Vec::new(),
        length: 0,
    };
    let callees = functions.iter().map(Some).chain([None]);
    for ((program, function), registers) in programs().zip(callees).zip(registers) {
        output.operations.registers = registers;
        let regions = &Regions::of(program.clone());
        Emitter {
            regions,
            output: &mut output,
            continuations: UniqueNames::default(),
            named: FxHashMap::default(),
        }
        .function(function)?;
    }
    let arity = program.declarations.inputs.len();
    let mut writer = Draft::writer(arity);
    output.operations.library.write(&mut writer);
    for Line { origin, indent, text } in &output.lines {
        if *indent == 0 {
            writer.blank_line();
        }
        writer.line(*origin, format_args!("{:indent$}{text}", ""));
    }
    Ok(Draft { written: writer.finish(), arity })
}

/// The program's own definitions. They are kept until the library has been written.
struct Output<'p> {
    operations: Operations<'p>,
    /// Those of the definitions.
    names: UniqueNames,
    functions: FxHashMap<Arc<Function>, String>,
    lines: Vec<Line>,
    /// The characters in `lines`.
    length: usize,
}

struct Line {
    origin: Span,
    indent: usize,
    text: String,
}

/// How a definition gets to a destination outside its code.
#[derive(Clone)]
enum Way {
    /// By a parameter, which takes these registers.
    Continuation { name: String, takes: Vec<Reg> },
    /// By this term, which passes on the registers that it needs under their own names.
    Call(String),
}

type Ways = FxHashMap<Destination, Way>;

/// The continuations that a region or a table is given.
#[derive(Default)]
struct Handover {
    /// As the region sees them.
    ways: Ways,
    /// Their names in the region and their values outside it, each after a space.
    parameters: String,
    arguments: String,
    /// The registers that they take.
    taken: BTreeSet<Reg>,
}

/// A definition that is being written.
struct Body<'p> {
    ways: Ways,
    citations: Citations<'p>,
    lines: Vec<Line>,
    indent: usize,
    /// Whether the next line starts with a bracket, left of the indentation.
    opens_arm: bool,
    /// The brackets that the present code must close at its end.
    unclosed: usize,
}

impl Body<'_> {
    fn line(&mut self, origin: Span, text: String) {
        let opener = if std::mem::take(&mut self.opens_arm) { "(" } else { "" };
        self.lines.push(Line { origin, indent: self.indent - opener.len(), text: format!("{opener}{text}") });
    }

    fn close(&mut self, brackets: usize) {
        self.lines.last_mut().expect("there is a heading").text += &")".repeat(brackets);
    }

    /// A line with a comment where the source's line changes. No bracket may be closed after it.
    fn cited_line(&mut self, origin: Span, text: String) {
        let comment = self.citations.next(origin).map_or(String::new(), |line| format!("  -- line {line}"));
        self.line(origin, text + &comment);
    }
}

/// Writes one function, or the main program.
struct Emitter<'e, 'p> {
    regions: &'e Regions,
    output: &'e mut Output<'p>,
    continuations: UniqueNames,
    named: FxHashMap<BlockId, String>,
}

impl<'p> Emitter<'_, 'p> {
    fn function(mut self, function: Option<&Arc<Function>>) -> Result<(), Diagnostic> {
        let Regions { program, liveness, code } = self.regions;
        let declarations = &program.declarations;
        let inputs = self.list(&declarations.inputs);
        let (name, parameters, halt) = match function {
            Some(function) => {
                let name = self.output.names.claim_identifier(&function.name, "f");
                self.output.functions.insert(function.clone(), name.clone());
                (
                    name,
                    inputs + " return",
                    Way::Continuation { name: "return".into(), takes: vec![declarations.output] },
                )
            }
            None => {
                ("main".into(), inputs, Way::Call(self.output.operations.name(declarations.output).into()))
            }
        };
        let mut body =
            self.begin(Span::NONE, &name, &parameters, Ways::from_iter([(Destination::Halt, halt)]));
        for reg in liveness.at_entry(program.entry()).filter(|reg| !declarations.inputs.contains(reg)) {
            self.op(
                &mut body,
                &Op::Assign(reg, Expr::copy(Value::empty(declarations.kind(reg)))),
                Span::NONE,
            )?;
        }
        self.finish(body, code)?;
        Ok(())
    }

    fn begin(&self, origin: Span, name: &str, parameters: &str, ways: Ways) -> Body<'p> {
        let heading = Line { origin, indent: 0, text: format!("{name} ={}", binders(parameters)) };
        let citations = Citations::new(self.output.operations.request.sources);
        Body { ways, citations, lines: vec![heading], indent: 2, opens_arm: false, unclosed: 0 }
    }

    /// Gives `body` its code, and returns its ways for another use.
    fn finish(&mut self, mut body: Body, code: &Code) -> Result<Ways, Diagnostic> {
        self.code(&mut body, code)?;
        let request = self.output.operations.request;
        self.output.length += body.lines.iter().map(|line| line.text.len()).sum::<usize>();
        self.output.lines.extend(body.lines);
        if self.output.length > Sources::MAX_FILE_LEN { Err(oversize(request)) } else { Ok(body.ways) }
    }

    fn code(&mut self, body: &mut Body, code: &Code) -> Result<(), Diagnostic> {
        let program = &self.regions.program;
        let unclosed = std::mem::take(&mut body.unclosed);
        for step in &code.steps {
            match step {
                Step::Instructions(id) => {
                    program[*id].instructions.iter().try_for_each(|it| self.op(body, &it.op, it.span))?
                }
                Step::Region { region, then } => self.region(body, region, Some(*then))?,
                Step::Table(table) => self.table(body, table)?,
            }
        }
        match &code.end {
            End::Jump(destination, origin) => body.line(*origin, self.jump(&body.ways[destination])),
            End::Diverge(origin) => {
                body.line(*origin, self.output.operations.library.call("undefined").into())
            }
            End::Region(region) => self.region(body, region, None)?,
            End::Choice(id, arms) => {
                body.cited_line(program[*id].exit_span, self.output.operations.choice(&program[*id].exit)?);
                for arm in arms {
                    body.indent += 3;
                    body.opens_arm = true;
                    self.code(body, arm)?;
                    body.indent -= 3;
                    body.close(1);
                }
            }
        }
        let opened = std::mem::replace(&mut body.unclosed, unclosed);
        body.close(opened);
        Ok(())
    }

    fn op(&mut self, body: &mut Body, op: &Op, origin: Span) -> Result<(), Diagnostic> {
        let Output { operations, functions, .. } = self.output;
        let text = match op {
            Op::Assign(_, Expr::Call(function, arguments)) => {
                operations.applied(&functions[function], arguments)?
            }
            _ => operations.op(op)?,
        };
        body.cited_line(origin, format!("{text} \\{}.", operations.name(op.changes())));
        Ok(())
    }

    /// Defines `region`, and calls it in `body`. If it leads to `then`, the lines after the call are its last
    /// continuation.
    fn region(&mut self, body: &mut Body, region: &Region, then: Option<BlockId>) -> Result<(), Diagnostic> {
        let Region { start, code, effects } = region;
        let origin = self.origin(*start);
        let name = self.definition_name(*start);
        let mut handover = self.handover(&body.ways, effects, then);
        if let Some(then) = then {
            let destination = Destination::Block(then);
            let takes = self.changed(effects, destination);
            // With nothing to bind, only a bracket can hold the next lines together.
            if takes.is_empty() {
                handover.arguments += " (";
                body.unclosed += 1;
            }
            handover.arguments += &binders(&self.list(&takes));
            self.add_continuation(&mut handover, destination, takes);
        }
        let registers = self.list(&parameters(self.regions.live_at(*start), effects, &handover));
        let parameters = format!("{registers}{}", handover.parameters);
        if let Start::Loop(header) = *start {
            handover.ways.insert(Destination::Block(header), Way::Call(format!("{name}{parameters}")));
        }
        body.line(origin, format!("{name}{registers}{}", handover.arguments));
        self.finish(self.begin(origin, &name, &parameters, handover.ways), code)?;
        Ok(())
    }

    /// Defines `table` and its blocks, and lets `body` jump to them.
    fn table(&mut self, body: &mut Body, table: &Table) -> Result<(), Diagnostic> {
        let Table { members, effects } = table;
        let handover = self.handover(&body.ways, effects, None);
        let own_name = self.output.names.claim("table");
        let names: Vec<String> =
            members.iter().map(|(id, _)| self.definition_name(Start::Block(*id))).collect();
        let mut inside = handover.ways.clone();
        let mut headings = Vec::new();
        for ((id, _), name) in members.iter().zip(&names) {
            let registers =
                self.list(&parameters(self.regions.live_at(Start::Block(*id)), effects, &handover));
            let way = |table: &str, continuations: &str| {
                Way::Call(format!("{table} {name}'{registers}{continuations}"))
            };
            body.ways.insert(Destination::Block(*id), way(&own_name, &handover.arguments));
            inside.insert(Destination::Block(*id), way("goto", &handover.parameters));
            headings.push(format!(" goto{registers}{}", handover.parameters));
        }
        for (((id, code), name), parameters) in members.iter().zip(&names).zip(headings) {
            inside =
                self.finish(self.begin(self.origin(Start::Block(*id)), name, &parameters, inside), code)?;
        }
        let tree = self.tree(&names, "");
        for (index, text) in wrapped(&format!("{own_name} = \\label. label {tree} {own_name}")).enumerate() {
            let indent = if index == 0 { 0 } else { 2 };
            self.output.lines.push(Line { origin: Span::NONE, indent, text: text.into() });
        }
        // Each use of a definition would be a copy of it.
        if self.output.operations.request.core {
            let set = self.output.operations.library.call("set");
            body.line(Span::NONE, format!("{set} {own_name} \\{own_name}."));
        }
        Ok(())
    }

    /// Defines a label for each of the definitions `names`, which lie at the end of `path`, and returns their tree.
    fn tree(&mut self, names: &[String], path: &str) -> String {
        if let [name] = names {
            self.output
                .operations
                .library
                .call_made(format!("{name}'"), |label| format!("{label} = \\t. t{path}"));
            return name.clone();
        }
        let (left, right) = names.split_at(names.len() / 2);
        let left = self.tree(left, &format!("{path} left"));
        let right = self.tree(right, &format!("{path} right"));
        format!("({} {left} {right})", self.output.operations.library.call("fork"))
    }

    /// The continuations for the exits of code with these `effects`, other than `then`. `ways` are the caller's.
    fn handover(&mut self, ways: &Ways, effects: &Effects, then: Option<BlockId>) -> Handover {
        let mut handover = Handover::default();
        for &exit in effects.exits.iter().filter(|&&exit| Some(exit) != then.map(Destination::Block)) {
            match &ways[&exit] {
                // The result of the whole term needs no continuation.
                way @ Way::Call(_) if exit == Destination::Halt => {
                    handover.ways.insert(exit, way.clone());
                }
                Way::Continuation { name, takes } => {
                    handover.arguments += &format!(" {name}");
                    self.add_continuation(&mut handover, exit, takes.clone());
                }
                Way::Call(text) => {
                    let takes = self.changed(effects, exit);
                    let abstraction = format!("{} {text}", binders(&self.list(&takes)));
                    handover.arguments += &format!(" ({})", abstraction.trim_start());
                    self.add_continuation(&mut handover, exit, takes);
                }
            }
        }
        handover
    }

    /// The registers that code with these `effects` must hand to `destination`.
    fn changed(&self, effects: &Effects, destination: Destination) -> Vec<Reg> {
        effects.written.iter().copied().filter(|&reg| self.regions.is_live_at(destination, reg)).collect()
    }

    fn add_continuation(&mut self, handover: &mut Handover, destination: Destination, takes: Vec<Reg>) {
        let name = match destination {
            Destination::Halt => "return".into(),
            Destination::Block(id) => {
                let wish = self.wish(Start::Block(id));
                let claim = || format!("to-{}", self.continuations.claim_identifier(&wish, "l"));
                self.named.entry(id).or_insert_with(claim).clone()
            }
        };
        handover.parameters += &format!(" {name}");
        handover.taken.extend(&takes);
        handover.ways.insert(destination, Way::Continuation { name, takes });
    }

    fn jump(&self, way: &Way) -> String {
        match way {
            Way::Continuation { name, takes } => format!("{name}{}", self.list(takes)),
            Way::Call(text) => text.clone(),
        }
    }

    /// The names of `registers`, each after a space.
    fn list(&self, registers: &[Reg]) -> String {
        registers.iter().flat_map(|&reg| [" ", self.output.operations.name(reg)]).collect()
    }

    fn origin(&self, start: Start) -> Span {
        match start {
            Start::Loop(id) | Start::Block(id) => self.regions.program[id].span_at(0),
            Start::Exit(id) => self.regions.program[id].exit_span,
        }
    }

    /// A label of the source, or else its line.
    fn wish(&self, start: Start) -> String {
        let (Start::Loop(id) | Start::Block(id) | Start::Exit(id)) = start;
        let line = self.output.operations.request.sources.line(self.origin(start));
        match (&self.regions.program[id].label, line) {
            (Some(label), _) => label.to_string(),
            (None, Some(line)) => format!("line{line}"),
            (None, None) => "block".into(),
        }
    }

    fn definition_name(&mut self, start: Start) -> String {
        let wish = self.wish(start);
        self.output.names.claim_identifier(&wish, "l")
    }
}

/// The `live` registers that some code needs. Those that it never changes come first, where combinators can pass
/// them around a loop as they are.
fn parameters(mut live: Vec<Reg>, effects: &Effects, handover: &Handover) -> Vec<Reg> {
    live.retain(|reg| effects.touched.contains(reg) || handover.taken.contains(reg));
    live.sort_by_key(|reg| effects.written.contains(reg));
    live
}

/// ` \a b.` for ` a b`, and nothing for no names.
fn binders(names: &str) -> String {
    names.strip_prefix(' ').map_or(String::new(), |names| format!(" \\{names}."))
}
