//! Which step of the source each step of a translation comes from, by the translation's source map.

use crate::ir::BlockId;
use crate::passes::Data;
use crate::source::{FileId, Span};
use crate::targets::language::Control;
use crate::view::Subject;
use crate::{ConvertOptions, Style, Translation};
use rustc_hash::{FxHashMap, FxHashSet};

/// Where a step of the source starts in its text: the file and the byte.
pub type Place = (FileId, usize);

#[derive(Default)]
pub struct Marks {
    /// The place that each step of the translation is marked with, if any, by its block and index.
    pub of_steps: FxHashMap<(BlockId, usize), Place>,
    /// The places that some step is marked with. Only these are followed in the source's run.
    pub places: FxHashSet<Place>,
    /// Whether the translation cannot run the code for such a place without passing its mark.
    pub are_sure: bool,
}

impl Marks {
    /// `target` is the text of `translation` as it was read back.
    pub fn of(
        source: &Subject,
        options: &ConvertOptions,
        translation: &Translation,
        target: &Subject,
    ) -> Marks {
        let mut of_steps = FxHashMap::default();
        for (id, block) in target.code().blocks() {
            let costs =
                block.instructions.iter().map(|instruction| instruction.cost).chain([block.exit_cost]);
            for (index, _) in costs.enumerate().filter(|&(_, cost)| cost > 0) {
                let line = target.program.sources().line(block.span_at(index));
                let origin = line.and_then(|line| translation.origin(line));
                of_steps.extend(origin.and_then(place_of).map(|place| ((id, index), place)));
            }
        }
        let places = of_steps.values().copied().collect();
        Marks { of_steps, places, are_sure: keeps_order(source, options, translation) }
    }

    pub fn followed(&self, span: Span) -> Option<Place> {
        place_of(span).filter(|place| self.places.contains(place))
    }
}

fn place_of(span: Span) -> Option<Place> {
    (span.file != FileId::BUILT_IN && !span.is_continuation()).then(|| (span.file, span.range().start))
}

/// Whether the translation starts the code for each source step, in the source's order.
fn keeps_order(source: &Subject, options: &ConvertOptions, translation: &Translation) -> bool {
    let target = options.model.language().profile();
    // On tapes, a transition does as many steps as it can, and stops for certain only at an anchor. The
    // textbook style gives one to each step on trees, and keeps those of a program on tapes.
    let has_anchors = matches!(source.program.model().language().profile().data, Data::Trees | Data::Tapes);
    options.style == Style::Textbook
        && !translation.is_cleaned_up()
        && target.control != Control::Terms
        && (target.data != Data::Tapes || has_anchors)
}
