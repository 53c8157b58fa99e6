//! Which part of the source each step of a translation comes from.
//!
//! Emitters say so in `line N` comments, but a line may hold many steps. So the program is emitted once
//! more, as if each byte of the source had a line of its own. That text differs from the real one only in
//! its comments, and both read back as the same graph.

use crate::ir::{self, BlockId};
use crate::passes::{self, Data, Needs, Settings};
use crate::source::{FileId, Sources, Span};
use crate::targets::language::Control;
use crate::view::Subject;
use crate::view::excerpt::Excerpts;
use crate::view::stepper::is_glue;
use crate::{ConvertOptions, Program, Style};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// A byte of the source, as the line that it is taken to be on.
pub type Place = usize;

#[derive(Clone, Copy)]
pub struct Mark {
    pub place: Place,
    /// Whether it counts even if the step changes nothing. In a structured program, a test that merely
    /// follows a comment may be the dispatch of a loop on a program counter.
    pub is_trusted: bool,
}

#[derive(Default)]
pub struct Marks {
    /// The mark of each step of the translation that has one, by its block and index.
    pub of_steps: FxHashMap<(BlockId, usize), Mark>,
    /// The places of the source that are followed.
    pub places: FxHashSet<Place>,
    /// Whether the translation cannot run the code for such a place without passing its mark.
    pub are_sure: bool,
}

impl Marks {
    pub fn followed(&self, span: Span) -> Option<Place> {
        place_of(span).filter(|place| self.places.contains(place))
    }
}

fn place_of(span: Span) -> Option<Place> {
    (span.file != FileId::BUILT_IN).then(|| span.range().start + 1)
}

/// `None` if the marked text is not the same program as `target` after all.
pub fn find(source: &Subject, options: &ConvertOptions, target: &Subject) -> Option<Marks> {
    let (text, are_sure) = source.program.stack().run(|| marked_text(source, options))?;
    let load = target.program.context.options.clone();
    let marked = Program::parse("translation", &text, &load).ok()?;
    let marked = Subject::new(&marked, &[], &Default::default()).ok()?;
    let shape = |(_, block): (BlockId, &ir::Block)| (block.instructions.len(), block.exit.clone());
    if !marked.code().blocks().map(shape).eq(target.code().blocks().map(shape)) {
        return None;
    }
    let comments: Vec<(usize, Place)> =
        (1..).zip(text.lines()).filter_map(|(number, line)| Some((number, cited(line)?))).collect();
    let profile = options.model.language().profile();
    // The textbook's LTURING has a test for each state, and after them all the code for the rules, uncited.
    let only_tests =
        profile.data == Data::Tapes && profile.control == Control::Jumps && options.style == Style::Textbook;
    let mut steps = Vec::new();
    for (id, block) in marked.code().blocks() {
        let costs = block.instructions.iter().map(|instruction| instruction.cost).chain([block.exit_cost]);
        let is_test =
            |index| index == block.instructions.len() && matches!(block.exit, ir::Exit::Switch { .. });
        for (index, _) in
            costs.enumerate().filter(|&(index, cost)| cost > 0 && (is_test(index) || !only_tests))
        {
            steps.extend(
                marked.program.context.sources.line(block.span_at(index)).map(|line| (line, (id, index))),
            );
        }
    }
    steps.sort_unstable();
    let is_structured = profile.control == Control::Structured;
    let mark = |&(line, site): &(usize, _)| {
        let &(from, place) = comments[..comments.partition_point(|comment| comment.0 <= line)].last()?;
        let first = steps[steps.partition_point(|step| step.0 < from)].0;
        Some((site, Mark { place, is_trusted: first == line || !is_structured }))
    };
    let of_steps: FxHashMap<_, Mark> = steps.iter().filter_map(mark).collect();
    let mut places: FxHashSet<Place> = of_steps.values().map(|mark| mark.place).collect();
    places.remove(&place_of(nowhere(source))?);
    Some(Marks { of_steps, places, are_sure })
}

/// Where code that no statement gave rise to is said to come from, lest it pass for what it follows.
fn nowhere(source: &Subject) -> Span {
    let sources = &source.program.context.sources;
    let past_the_end = Excerpts::of(&source.program)
        .files()
        .into_iter()
        .map(|file| sources.text(file).len())
        .max()
        .unwrap_or(0)
        + 2;
    Span::new(FileId::MAIN, past_the_end..past_the_end)
}

/// Also tells whether its marks are sure.
fn marked_text(source: &Subject, options: &ConvertOptions) -> Option<(String, bool)> {
    let (context, nowhere) = (&source.program.context, nowhere(source));
    let (mut sources, lines) = (Sources::default(), Arc::<str>::from("\n".repeat(nowhere.range().end + 1)));
    let last_file = Excerpts::of(&source.program).files().pop()?;
    while sources.add("", None, lines.clone()) < last_file {}
    let max_program_size = context.options.max_program_size;
    let request = options.request(source.program.model(), &sources, max_program_size);
    let emitter = options.model.language();
    let needs = emitter.needs(&request);
    let fixed_inputs = options.fixed_inputs.as_ref().map(|_| source.inputs.clone());
    let settings = Settings { style: options.style, max_program_size, fixed_inputs };
    let program = unmark(source.program.loaded.program.clone(), nowhere, is_glue);
    let routed = passes::route(program, needs, &settings).ok()?;

    // Cleaning up threads jumps past code.
    let is_cleaned = routed.stages.iter().any(|stage| stage.pass == "clean up");
    let (is_textbook, to_tapes) = (options.style == Style::Textbook, matches!(needs, Needs::Tapes { .. }));
    // A transition does all that it can, and stops for certain only at an anchor. The textbook style gives
    // one to each step on trees, and keeps those of a program on tapes.
    let is_anchored = is_textbook
        && match source.program.model().language().profile().data {
            Data::Trees => true,
            Data::Tapes => !is_cleaned,
            _ => false,
        };
    let program = unmark(routed.program, nowhere, |block, index| {
        block.span_at(index).file == FileId::BUILT_IN
            || (to_tapes && is_anchored && !(block.anchor && index == 0))
    });
    // Equations have no order of their own.
    let are_sure =
        is_textbook && !is_cleaned && options.model.control() != Control::Terms && (is_anchored || !to_tapes);
    Some((emitter.emit(program, &request).ok()?.text, are_sure))
}

/// Has the instructions and exits that `chosen` picks by their index come from `nowhere`.
fn unmark(program: ir::Program, nowhere: Span, chosen: impl Fn(&ir::Block, usize) -> bool) -> ir::Program {
    let (declarations, mut blocks) = program.into_parts();
    for block in &mut blocks {
        for index in 0..=block.instructions.len() {
            if chosen(block, index) {
                *block
                    .instructions
                    .get_mut(index)
                    .map_or(&mut block.exit_span, |instruction| &mut instruction.span) = nowhere;
            }
        }
    }
    ir::Program::new(declarations, blocks)
}

/// The N of a comment that ends in `line N`.
fn cited(line: &str) -> Option<Place> {
    line.rsplit_once(" line ")?.1.trim_end().parse().ok()
}
