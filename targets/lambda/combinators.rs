//! Writes a λ-term as combinators, a definition at a time.

use super::bracket::{self, Abstractor, Open};
use super::{CHARACTERS_PER_INSTRUCTION, Draft, oversize, wrapped};
use crate::ir::UniqueNames;
use crate::models::lambda::coded::{self, Atoms, Coded};
use crate::models::lambda::reduce::Reducer;
use crate::models::lambda::syntax::{Combinator, Node, NodeId, Program};
use crate::models::lambda::term::Term;
use crate::models::lambda::{self, Calculus, readback};
use crate::passes::{Codec, CodecError};
use crate::source::{Diagnostic, Span};
use crate::targets::{Request, Written};
use crate::value::{TooLarge, Tree, Value};
use rustc_hash::FxHashMap;

/// The fixed-point combinator of a definition that names itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recursion {
    Curry,
    /// With combinators, each `x x` of Curry's wraps x in one more `I`, so turn n of a loop takes n steps longer
    /// than the first. This one gives `f (f² (f⁴ …))`, which needs log n self-applications for n turns.
    Doubling,
}

const DOUBLING_FIXED_POINT: &str = r"(\w. w w) (\w f. f (w w (\x. f (f x))))";

/// `origin` gives the place in the user's source of a place in `program`.
pub fn write(
    program: &Program,
    arity: usize,
    recursion: Recursion,
    origin: impl Fn(Span) -> Span,
    request: &Request,
) -> Result<Written, Diagnostic> {
    let mut abstractor = Abstractor::new(!request.core);
    let (main, spans) = translate(program, recursion, &mut abstractor, request)?;
    let definitions = abstractor.definitions.unwrap_or_default();
    let used = used_definitions(&main, &definitions);
    let mut unique = UniqueNames::avoiding(Combinator::ALL.map(Combinator::name).into_iter().chain(["main"]));
    let mut name = |wish: &str| {
        // A definition called `2` must not hide the numeral.
        let is_numeral = wish.bytes().all(|byte| byte.is_ascii_digit());
        unique.claim(&format!("{}{}", if is_numeral { "_" } else { "" }, wish.trim_end_matches('?')))
    };
    let is_main = |index: usize| main == coded::atom(Combinator::ALL.len() + index);
    let names: Vec<String> = definitions
        .iter()
        .enumerate()
        .map(|(index, it)| if is_main(index) { "main".into() } else { name(&it.wish) })
        .collect();
    let mut room = request.max_program_size.saturating_mul(CHARACTERS_PER_INSTRUCTION);
    let mut writer = Draft::writer(arity);
    let mut write = |span: Span, start: &str, term: &Tree| {
        let text = coded::print(term, Atoms::Combinators(&names), room).map_err(|_| oversize(request))?;
        room -= text.len();
        for (index, line) in wrapped(&format!("{start}{text}")).enumerate() {
            writer.line(origin(span), format_args!("{}{line}", if index == 0 { "" } else { "  " }));
        }
        Ok::<(), Diagnostic>(())
    };
    // The bulk combinators come first. They use no other definition.
    let mut order: Vec<usize> = (0..definitions.len()).filter(|&index| used[index]).collect();
    order.sort_by_key(|index| spans.contains_key(index));
    for &index in &order {
        let span = spans.get(&index).copied().unwrap_or(Span::NONE);
        write(span, &format!("{} = ", names[index]), &definitions[index].value)?;
    }
    if !order.into_iter().any(is_main) {
        write(program.span(program.main), "", &main)?;
    }
    Ok(writer.finish())
}

/// The main term, and the place of each of the abstractor's definitions that is one of the program's.
fn translate(
    program: &Program,
    recursion: Recursion,
    abstractor: &mut Abstractor,
    request: &Request,
) -> Result<(Tree, FxHashMap<usize, Span>), Diagnostic> {
    /// The variables that may be routed for each instruction that a program may have.
    const WORK_PER_INSTRUCTION: usize = 64;
    let mut parts: FxHashMap<NodeId, Open> = FxHashMap::default();
    let mut defined: Vec<Option<Tree>> = vec![None; program.definitions.len()];
    let mut spans = FxHashMap::default();
    let mut work = 0;
    for id in program.used_nodes(|_| false) {
        let mut take = |part: NodeId| parts.remove(&part).expect("a part has one user");
        let open = match program[id] {
            Node::Variable(binder) => Open::variable(binder.0),
            Node::Abstraction(binder, body) => abstractor.abstraction(binder.0, take(body)),
            Node::Application(function, argument) => abstractor.application(take(function), take(argument)),
            Node::Let { binder, value, body } => {
                let function = abstractor.abstraction(binder.0, take(body));
                abstractor.application(function, take(value))
            }
            Node::Defined(index) => {
                let definition = &program.definitions[index];
                let name = defined[index].get_or_insert_with(|| {
                    let mut value = take(definition.value).code;
                    if recursion == Recursion::Doubling && program.fixed_point == Some(index) {
                        value = doubling_fixed_point();
                    }
                    spans.extend(
                        abstractor.definitions.as_ref().map(|earlier| (earlier.len(), definition.span)),
                    );
                    abstractor.define(definition.name.to_string(), value)
                });
                Open::closed(name.clone())
            }
            Node::Numeral(ref number) if request.core => {
                let count =
                    usize::try_from(number).ok().filter(|&count| count <= request.max_program_size / 8);
                Open::closed(coded::spelled_out(count.ok_or_else(|| oversize(request))?, Calculus::Ski))
            }
            Node::Numeral(ref number) => Open::closed(coded::numeral(number)),
            Node::Combinator(combinator) => Open::closed(coded::combinator(combinator)),
        };
        work += open.variable_count();
        if work / WORK_PER_INSTRUCTION > request.max_program_size {
            return Err(oversize(request));
        }
        parts.insert(id, open);
    }
    Ok((parts.remove(&program.main).expect("the program uses its main term").code, spans))
}

fn doubling_fixed_point() -> Tree {
    let term = lambda::parse(Calculus::Lambda, DOUBLING_FIXED_POINT).and_then(|it| coded::of_program(&it));
    bracket::of_coded(&term.expect("the term is well formed"))
}

/// Whether each definition is needed. The abstractor also defines some for codes that it then discards.
fn used_definitions(main: &Tree, definitions: &[bracket::Named]) -> Vec<bool> {
    let mut used = vec![false; definitions.len()];
    let mut pending = if definitions.is_empty() { Vec::new() } else { vec![main.clone()] };
    while let Some(term) = pending.pop() {
        match coded::root(&term) {
            Some(Coded::Application(function, argument)) => pending.extend([function, argument]),
            Some(Coded::Atom(atom)) => {
                let first_use = atom
                    .checked_sub(Combinator::ALL.len())
                    .filter(|&index| !std::mem::replace(&mut used[index], true));
                pending.extend(first_use.map(|index| definitions[index].value.clone()));
            }
            _ => {}
        }
    }
    used
}

/// The encoding that goes with the bracket abstraction of a user's own term.
pub fn codec() -> Codec {
    let decode = |heads: Value| {
        let unknown = || CodecError::TooLarge(TooLarge("no β-normal form within reach".into()));
        readback::lambda_term(heads.tree()).map(Value::from).ok_or_else(unknown)
    };
    Codec::pointwise(
        "A term is its bracket abstraction, and the result stands for its β-normal form. Combinators cannot reduce \
         under an abstraction, so the two may differ in halting if the result has a part with no normal form.",
        |term| Ok(bracket::of_coded(term.tree()).into()),
        decode,
    )
}

/// Whether one of a λ-term and its combinators is seen to have a normal form where the other seems to have none.
///
/// `\z. (\x. z) Ω` is such a term: the step that discards Ω needs z, which the combinators never get. Each is tried
/// on up to `arity` small numerals. If only one ends soon, the other is given far longer.
pub fn differ_in_halting(lambda: &Program, ski: &Program, arity: usize) -> bool {
    const SOON: u64 = 2_000;
    const MUCH_LATER: u64 = 500_000;
    const MAX_INPUTS: usize = 4;
    let [Ok(lambda), Ok(ski)] = [lambda, ski].map(Term::of_program) else { return false };
    let differ_on = |(count, number): (usize, u8)| {
        let inputs = vec![coded::numeral(&number.into()); count];
        let runs = [(&lambda, Calculus::Lambda), (&ski, Calculus::Ski)]
            .map(|(term, calculus)| Reducer::new(term.with_inputs(&inputs, calculus), calculus));
        let halts = |run: &Reducer, work| run.clone().normalise(work).is_some();
        runs.iter().any(|run| halts(run, SOON)) && !runs.iter().all(|run| halts(run, MUCH_LATER))
    };
    let with_inputs = (1..=arity.min(MAX_INPUTS)).flat_map(|count| [0, 1, 2].map(|number| (count, number)));
    std::iter::once((0, 0)).chain(with_inputs).any(differ_on)
}
