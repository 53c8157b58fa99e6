//! Which states accept, in the formats that have no final states and under `--accept` and `--reject`.
//!
//! One rule serves all such formats. A machine rejects in a state that has rules, but none for the
//! symbol. In a state without rules it rejects if the name has `reject` in it, and accepts if the name
//! has `accept` in it or the format stops there by design.
//!
//! Other words, such as `no` or `fail`, only draw a warning: a stored export may have a final state of
//! any such name, and must keep its verdict.

use super::{Machine, State, StateId};
use crate::models::LoadOptions;
use crate::source::{Diagnostic, Span, nearest};

const MAX_WARNINGS: usize = 10;

/// Whether a halting state of this name accepts.
pub fn sounds_accepting(name: &str) -> bool {
    !name.to_lowercase().contains("reject")
}

/// What a name suggests to a reader.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Suggestion {
    Accept,
    Reject,
    /// The end of a computation that gives no verdict, such as `done`.
    End,
}

impl Suggestion {
    /// A rejecting word outweighs the others, as in `not_accepted`. A name suggests a plain end only if it
    /// says nothing else, since the rest of `halt-odd` or `done0` may well be a verdict.
    fn of_name(name: &str) -> Option<Suggestion> {
        let found: Vec<Option<Suggestion>> = words(name).iter().map(|word| Self::of_word(word)).collect();
        let is_only_words = name.chars().all(|c| c.is_alphabetic() || "-_ ".contains(c));
        let is_plain_end = is_only_words && !found.contains(&None);
        let first =
            [Self::Reject, Self::Accept, Self::End].into_iter().find(|&one| found.contains(&Some(one)));
        first.filter(|&first| first != Self::End || is_plain_end)
    }

    fn of_word(word: &str) -> Option<Suggestion> {
        /// Each with the stems that may be part of a word, and the whole words.
        const VOCABULARY: [(Suggestion, &str, &str); 3] = [
            (
                Suggestion::Reject,
                "reject rechaz rejeit rejet refus rifiut ablehn fail error invalid unaccept nonaccept notaccept",
                "no not non nein nao rej false bad wrong dead trap err crash deny denied qr qn hr",
            ),
            (
                Suggestion::Accept,
                "accept acept aceit accett akzept success",
                "yes si sim oui ja acc true ok good valid qa qy ha",
            ),
            (Suggestion::End, "finish", "halt halts halted halting done end stop final fin exit h z f"),
        ];
        // `qyes` and `haltno` are one word each.
        let bare = word.strip_prefix("halt").or(word.strip_prefix('q')).unwrap_or(word);
        let fits = |(_, stems, whole): &(Suggestion, &str, &str)| {
            stems.split(' ').any(|stem| word.contains(stem))
                || whole.split(' ').any(|known| known == word || known == bare)
        };
        VOCABULARY.into_iter().find(fits).map(|(suggestion, ..)| suggestion)
    }
}

/// The words of a name in lower case, without `q` and `state`: `accept` for both `q_accept` and `qAccept2`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for c in name.chars() {
        spaced.extend((previous.is_lowercase() && c.is_uppercase()).then_some(' '));
        spaced.push(if c.is_alphabetic() { c } else { ' ' });
        previous = c;
    }
    spaced
        .to_lowercase()
        .split_whitespace()
        .filter(|word| !["q", "state"].contains(word))
        .map(String::from)
        .collect()
}

/// Whether a name suggests acceptance and says nothing else, unlike `check_accept`.
fn says_only_accept(name: &str) -> bool {
    let is_accepting = |word: &String| Suggestion::of_word(word) == Some(Suggestion::Accept);
    matches!(&words(name)[..], [only] if is_accepting(only))
}

/// Gives each state its verdict by the rule. `stops_by_design` says where the format's own tool stops
/// without complaint.
pub fn assign(machine: &mut Machine, stops_by_design: fn(&State) -> bool, options: &LoadOptions) {
    for state in &mut machine.states {
        let may_accept = state.is_halting() && sounds_accepting(&state.name);
        let by_rule = may_accept && (stops_by_design(state) || state.name.to_lowercase().contains("accept"));
        // With `--accept`, the states that it does not name reject, unless they are called `accept` or the
        // like.
        state.is_final = by_rule
            && (options.accept.is_empty() || Suggestion::of_name(&state.name) == Some(Suggestion::Accept));
    }
}

/// Why a state's verdict may not be the one that its author meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ambiguity {
    /// It accepts, but its name suggests the opposite.
    SoundsRejecting,
    /// It is one of several that accept, and its name suggests nothing.
    OneOfSeveral,
    /// It is called `accept` or the like, but has rules, and none leads on to acceptance.
    HasRules,
    /// It has no rules, though the format does not stop there by design.
    Undeclared,
}

pub fn ambiguities(machine: &Machine, stops_by_design: fn(&State) -> bool) -> Vec<(StateId, Ambiguity)> {
    let accepting = machine.states.iter().filter(|state| state.is_final).count();
    let can_accept = std::cell::LazyCell::new(|| can_reach_acceptance(machine));
    let ambiguity = |id: StateId, state: &State| {
        if !state.is_halting() {
            let is_dead_end = says_only_accept(&state.name)
                && !can_accept[id]
                && machine.row(state).iter().any(Option::is_none);
            return is_dead_end.then_some(Ambiguity::HasRules);
        }
        match Suggestion::of_name(&state.name) {
            Some(Suggestion::Reject) => state.is_final.then_some(Ambiguity::SoundsRejecting),
            _ if !stops_by_design(state) => Some(Ambiguity::Undeclared),
            None if state.is_final && accepting > 1 => Some(Ambiguity::OneOfSeveral),
            _ => None,
        }
    };
    machine.states.iter().enumerate().filter_map(|(id, state)| Some((id, ambiguity(id, state)?))).collect()
}

/// For each state, whether rules lead from it to an accepting state whose name does not suggest rejection.
fn can_reach_acceptance(machine: &Machine) -> Vec<bool> {
    let states = &machine.states;
    let mut predecessors = vec![Vec::new(); states.len()];
    for (id, state) in states.iter().enumerate() {
        state.rules.iter().for_each(|rule| predecessors[rule.next].push(id));
    }
    let accepts =
        |state: &State| state.is_final && Suggestion::of_name(&state.name) != Some(Suggestion::Reject);
    let mut pending: Vec<StateId> = (0..states.len()).filter(|&id| accepts(&states[id])).collect();
    let mut reaches = vec![false; states.len()];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut reaches[id], true) {
            pending.extend(&predecessors[id]);
        }
    }
    reaches
}

/// Gives each state its verdict, and returns a warning for each ambiguous one that the options do not settle.
pub fn guess(
    machine: &mut Machine,
    stops_by_design: fn(&State) -> bool,
    options: &LoadOptions,
) -> Vec<Diagnostic> {
    assign(machine, stops_by_design, options);
    let is_settled = |state: &State| {
        options.accept.iter().chain(&options.reject).any(|name| **name == *state.name)
            || (!options.accept.is_empty() && state.is_halting())
    };
    let ambiguities = ambiguities(machine, stops_by_design)
        .into_iter()
        .map(|(id, ambiguity)| (&machine.states[id], ambiguity));
    let open = ambiguities.filter(|(state, _)| !is_settled(state));
    open.take(MAX_WARNINGS).map(|(state, ambiguity)| warning(state, ambiguity)).collect()
}

fn warning(state: &State, ambiguity: Ambiguity) -> Diagnostic {
    let reason = match ambiguity {
        Ambiguity::SoundsRejecting => "since it is a halting state without `reject` in its name",
        Ambiguity::OneOfSeveral => "like every halting state without `reject` in its name",
        Ambiguity::HasRules => "since it has rules and so is no halting state",
        Ambiguity::Undeclared if state.is_final => "since it has no rules and has `accept` in its name",
        Ambiguity::Undeclared => "since it has no rules and is no halting state",
    };
    let name = &state.name;
    let verdict = if state.is_final { "accept" } else { "reject" };
    Diagnostic::warning(
        state.span,
        format!("the verdict is a guess: `{name}` is taken to {verdict}, {reason}"),
    )
    .hint(format!("this format has no final states; `--accept {name}` or `--reject {name}` settles it"))
}

/// Applies `--accept` and `--reject`, which hold in every format.
pub fn overrule(machine: &mut Machine, options: &LoadOptions) -> Result<(), Diagnostic> {
    if let Some(name) = options.accept.iter().find(|name| options.reject.contains(name)) {
        return Err(Diagnostic::error(Span::NONE, format!("both `--accept` and `--reject` name `{name}`")));
    }
    for (option, names, accepts) in
        [("--accept", &options.accept, true), ("--reject", &options.reject, false)]
    {
        for name in names {
            let Some(id) = machine.states.iter().position(|state| *state.name == **name) else {
                return Err(unknown_state(machine, option, name));
            };
            machine.states[id].is_final = accepts;
        }
    }
    Ok(())
}

fn unknown_state(machine: &Machine, option: &str, name: &str) -> Diagnostic {
    const MAX_LISTED: usize = 10;
    let halting = machine.states.iter().filter(|state| state.is_halting());
    let halting: Vec<String> = halting.take(MAX_LISTED).map(|state| format!("`{}`", state.name)).collect();
    let hint = match nearest(name, machine.states.iter().map(|state| &*state.name)) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None if halting.is_empty() => "`mcc graph` shows the machine's states".into(),
        None => format!("the states without rules include {}", halting.join(", ")),
    };
    Diagnostic::error(Span::NONE, format!("`{option}` names `{name}`, but the machine has no such state"))
        .hint(hint)
}

/// Warns that a rule never applies, because the format stops on entering its state.
pub fn dropped_rule(state: &str, rule: Span, hint: &str) -> Diagnostic {
    let message = format!("the machine stops on entering `{state}`, so this transition out of it is dropped");
    Diagnostic::warning(rule, message).hint(hint)
}
