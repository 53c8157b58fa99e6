//! Warnings about programs that are valid but probably not what was meant. They are found in the
//! IR, so every model has them.

use crate::ir::{Block, BlockId, Instruction, Program, Reg, dominator_tree};
use crate::source::{Diagnostic, FileId, Sources, Span};
use petgraph::visit::Dfs;
use rustc_hash::FxHashSet;

/// The most warnings reported, since a generated program can have thousands.
const MAX_WARNINGS: usize = 20;

/// The most blocks visited in all while looking at loops, which deep nesting would make quadratic.
const MAX_LOOP_WORK: usize = 5_000_000;

/// The warnings that reading the program did not give.
pub fn lint(source: &crate::Program) -> Vec<Diagnostic> {
    let program = source.code();
    let reached = program.clone().without_unreachable();
    let mut warnings = [
        unreachable_code(program),
        unused_variables(&reached, source.sources()),
        stuck_loops(&reached),
        source.with_syntax(|syntax, module| syntax.lints(module)),
    ]
    .concat();
    warnings.retain(|warning| warning.span().file == FileId::MAIN);
    warnings.sort_by_key(Diagnostic::span);
    warnings.dedup_by(|a, b| (a.span(), a.message()) == (b.span(), b.message()));
    warnings.truncate(MAX_WARNINGS);
    warnings
}

/// Reasons why a run on this many inputs may give a result that was not meant: an input that is never read,
/// or a result variable that is never assigned.
pub fn input_and_result_notes(program: &crate::Program, inputs: usize) -> Vec<String> {
    let code = program.code();
    if !program.model().language().has_undeclared_result() {
        return Vec::new();
    }
    let result = code.declarations.output;
    let arity = program.interface().inputs.len();
    let is_set = code.unassigned_reads().iter().all(|&(reg, _)| reg != result);
    let remedy = if program.model().language().has_plain_variables() {
        "; `--show variables` prints them all, and `--result-variable` names another"
    } else {
        ""
    };
    let unset = (!is_set).then(|| {
        format!("the result is `{}`, which is never assigned{remedy}", code.declarations.name(result))
    });
    let unread = program.with_syntax(|syntax, module| syntax.unread_input(module)).filter(|_| inputs > arity);
    unread.into_iter().chain(unset).collect()
}

/// The places of the source steps in a block.
fn steps(block: &Block) -> impl Iterator<Item = Span> {
    let instructions = block.instructions.iter().map(|instruction| (instruction.cost, instruction.span));
    instructions.chain([(block.exit_cost, block.exit_span)]).filter(|step| step.0 > 0).map(|step| step.1)
}

/// The first step of each stretch that nothing leads to.
fn unreachable_code(program: &Program) -> Vec<Diagnostic> {
    let mut search = Dfs::new(program.graph(), program.entry());
    while search.next(program.graph()).is_some() {}
    // A macro's text is dead only if every copy of it is.
    let live: FxHashSet<Span> =
        search.discovered.ones().flat_map(|index| steps(&program[BlockId::new(index)])).collect();
    let mut warnings = Vec::new();
    for (id, block) in program.blocks() {
        if let Some(span) =
            steps(block).find(|span| !search.discovered.contains(id.index()) && !live.contains(span))
        {
            warnings.push(
                Diagnostic::warning(span, "this is never reached").hint("nothing leads here from the start"),
            );
            search.move_to(id);
            while search.next(program.graph()).is_some() {}
        }
    }
    warnings
}

fn unused_variables(program: &Program, sources: &Sources) -> Vec<Diagnostic> {
    let declarations = &program.declarations;
    let mut used: FxHashSet<Reg> = program.blocks().flat_map(|(_, block)| block.exit.reads()).collect();
    used.insert(declarations.output);
    for op in program.instructions().map(|instruction| &instruction.op) {
        used.extend(op.reads().filter(|&reg| op.assigns() != Some(reg)));
    }
    let text = sources.text(FileId::MAIN);
    // The front ends' own temporaries are not named in the statements that assign them.
    let is_named_at = |name: &str, span: Span| {
        span.file == FileId::MAIN
            && text[span.range()].split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
    };
    let warning = |instruction: &Instruction| {
        let reg = instruction.op.assigns()?;
        let name = declarations.name(reg);
        (!used.contains(&reg) && is_named_at(name, instruction.span) && used.insert(reg)).then(|| {
            Diagnostic::warning(instruction.span, format!("the value of `{name}` is never used"))
                .hint("check the spelling of its name, or remove it")
        })
    };
    program.instructions().filter_map(warning).collect()
}

/// Warns of loops that cannot end once entered: every exit test runs on each turn, and reads only registers
/// that the loop does not change.
fn stuck_loops(program: &Program) -> Vec<Diagnostic> {
    let successors: Vec<Vec<usize>> =
        program.blocks().map(|(_, block)| block.exit.successors().map(BlockId::index).collect()).collect();
    let dominators = dominator_tree(&successors);
    let dominates = |above: BlockId, below: BlockId| dominators.contains(above.index(), below.index());
    let mut work = 0;
    let mut warnings = Vec::new();
    for (header, _) in program.blocks() {
        let latches: Vec<BlockId> =
            program.predecessors(header).filter(|&latch| dominates(header, latch)).collect();
        if latches.is_empty() || work > MAX_LOOP_WORK {
            continue;
        }
        let body = loop_body(program, header, latches.clone());
        work += body.len();
        let changed: FxHashSet<Reg> =
            body.iter().flat_map(|&id| &program[id].instructions).map(|step| step.op.changes()).collect();
        let exits: Vec<BlockId> = body
            .iter()
            .copied()
            .filter(|&id| program[id].exit.successors().any(|next| !body.contains(&next)))
            .collect();
        let is_fixed = |&exit: &BlockId| {
            latches.iter().all(|&latch| dominates(exit, latch)) && guard(&program[exit]).is_disjoint(&changed)
        };
        if let Some(&first) = exits.iter().min().filter(|_| exits.iter().all(is_fixed)) {
            let warning =
                Diagnostic::warning(program[first].exit_span, "this loop never changes what it tests");
            warnings.push(warning.hint("once it is entered, it never ends"));
        }
    }
    warnings
}

fn loop_body(program: &Program, header: BlockId, mut pending: Vec<BlockId>) -> FxHashSet<BlockId> {
    let mut body = FxHashSet::from_iter([header]);
    while let Some(block) = pending.pop() {
        if body.insert(block) {
            pending.extend(program.predecessors(block));
        }
    }
    body
}

/// The registers whose values at the start of a block decide its exit.
fn guard(block: &Block) -> FxHashSet<Reg> {
    let mut guard: FxHashSet<Reg> = block.exit.reads().collect();
    for instruction in block.instructions.iter().rev() {
        if instruction.op.assigns().is_some_and(|reg| guard.remove(&reg)) {
            guard.extend(instruction.op.reads());
        }
    }
    guard
}
