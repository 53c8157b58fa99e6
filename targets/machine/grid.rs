//! Writes a table for people to read. With one tape it is the paper's grid of states by symbols.
//! With more, that would need a column for each tuple of symbols, so it has a row for each rule.

use super::columns::Columns;
use super::latex::{latex_text, tabulars};
use super::origins::origin;
use crate::models::machine::tm::spelling;
use crate::models::machine::{Budget, Machine, Rule, State};
use crate::source::{Diagnostic, Span};
use crate::targets::{Writer, Written};
use crate::value::{Direction, HeadStart, ResultPlace, Symbol};

/// How one kind of document writes the parts of a table.
struct Markup {
    /// Keeps a user's name from being taken for markup.
    name: fn(&str) -> String,
    /// In place of the blank's name.
    blank: Option<&'static str>,
    delta: &'static str,
    any: &'static str,
    /// Left, right and staying.
    moves: [&'static str; 3],
}

struct Grid {
    /// Sentences on the start, the final states and the convention.
    caption: Vec<String>,
    /// The headings come first.
    rows: Vec<Row>,
}

pub struct Row {
    pub origin: Span,
    pub cells: Vec<String>,
}

impl Markup {
    fn grid(&self, machine: &Machine, budget: &mut Budget) -> Result<Grid, Diagnostic> {
        let rows = match machine.tapes.len() {
            1 => {
                budget.spend(machine.states.len().saturating_mul(machine.alphabet.len()), Span::NONE)?;
                self.by_symbol(machine)
            }
            tapes => {
                budget.spend(machine.rule_count().saturating_mul(tapes), Span::NONE)?;
                self.by_rule(machine)
            }
        };
        Ok(Grid { caption: self.caption(machine), rows })
    }

    fn symbol(&self, machine: &Machine, symbol: Symbol) -> String {
        let blank = self.blank.filter(|_| symbol == Symbol::BLANK);
        blank.map_or_else(|| (self.name)(machine.alphabet.name(symbol)), String::from)
    }

    fn shift(&self, rule: &Rule, tape: usize) -> &str {
        match rule.action_on(tape).shift {
            Some(Direction::Left) => self.moves[0],
            Some(Direction::Right) => self.moves[1],
            None => self.moves[2],
        }
    }

    fn by_symbol(&self, machine: &Machine) -> Vec<Row> {
        let columns: Vec<Symbol> = machine.alphabet.symbols().skip(1).chain([Symbol::BLANK]).collect();
        let row = |state: &State| {
            let rules = machine.row(state);
            let cell = |&symbol: &Symbol| {
                let Some(rule) = rules[symbol.index()] else { return self.moves[2].into() };
                let next = &machine.states[rule.next].name;
                let written = rule.action_on(0).write.unwrap_or(symbol);
                format!("({}, {}, {})", (self.name)(next), self.symbol(machine, written), self.shift(rule, 0))
            };
            let cells = [(self.name)(&state.name)].into_iter().chain(columns.iter().map(cell)).collect();
            Row { origin: state.span, cells }
        };
        let headings =
            [self.delta.into()].into_iter().chain(columns.iter().map(|&symbol| self.symbol(machine, symbol)));
        [Row { origin: Span::NONE, cells: headings.collect() }]
            .into_iter()
            .chain(machine.states.iter().map(row))
            .collect()
    }

    fn by_rule(&self, machine: &Machine) -> Vec<Row> {
        let tuple = |part: &dyn Fn(usize) -> String| {
            (0..machine.tapes.len()).map(part).collect::<Vec<_>>().join(", ")
        };
        let symbols = |symbols: Option<&[Symbol]>| match symbols {
            Some(symbols) => {
                symbols.iter().map(|&symbol| self.symbol(machine, symbol)).collect::<Vec<_>>().join(" or ")
            }
            None => self.any.into(),
        };
        let mut rows = vec![Row {
            origin: Span::NONE,
            cells: ["state", "read", "write", "move", "next"].map(String::from).into(),
        }];
        for state in &machine.states {
            let mut rules: Vec<&Rule> = state.rules.iter().collect();
            rules.sort_by(|a, b| a.precedence(b));
            rows.extend(rules.into_iter().map(|rule| Row {
                origin: origin(state, rule),
                cells: vec![
                    (self.name)(&state.name),
                    tuple(&|tape| symbols(rule.symbols_on(tape))),
                    tuple(&|tape| symbols(rule.leaves_on(tape).as_ref().map(std::slice::from_ref))),
                    tuple(&|tape| self.shift(rule, tape).into()),
                    (self.name)(&machine.states[rule.next].name),
                ],
            }));
        }
        rows
    }

    fn caption(&self, machine: &Machine) -> Vec<String> {
        let list = |names: Vec<&str>| names.into_iter().map(self.name).collect::<Vec<_>>().join(", ");
        let finals =
            list(machine.states.iter().filter(|state| state.is_final).map(|state| &*state.name).collect());
        let start = (self.name)(&machine.states[machine.start].name);
        let blank = self.symbol(machine, Symbol::BLANK);
        let head = if machine.convention.start == HeadStart::OnInput {
            "on the input's first symbol"
        } else {
            "left of the input"
        };
        let result = if machine.convention.result == ResultPlace::WholeTape {
            "the whole tape"
        } else {
            "what lies right of the head"
        };
        let mut caption = vec![
            format!(
                "Start: {start}. Final: {}. Blank: {blank}.",
                if finals.is_empty() { "none" } else { &finals }
            ),
            format!("The head starts {head}, and the result is {result}."),
        ];
        caption.extend((machine.tapes.len() > 1).then(|| {
            let tapes = list(machine.tapes.iter().map(|name| &**name).collect());
            format!("Tapes: {tapes}. The first rule that matches applies; {} reads any symbol, and writes it back.", self.any)
        }));
        caption
    }
}

const ARROWS: [&str; 3] = ["←", "→", "-"];

pub fn plain(machine: &Machine, budget: &mut Budget) -> Result<Written, Diagnostic> {
    let name = |name: &str| {
        let is_hidden = |c: char| c != ' ' && (c.is_control() || c.is_whitespace());
        spelling(&name.chars().map(|c| if is_hidden(c) { visible(c) } else { c.into() }).collect::<String>())
            .into()
    };
    let markup = Markup { name, blank: None, delta: "δ", any: "*", moves: ARROWS };
    let Grid { caption, rows } = markup.grid(machine, budget)?;
    let mut writer = Writer::new(0);
    let mut columns = Columns::default();
    rows.into_iter().for_each(|row| columns.row(row.origin, row.cells));
    columns.flush(&mut writer, " | ");
    Ok(with_caption(writer, &caption))
}

fn with_caption(mut writer: Writer, caption: &[String]) -> Written {
    writer.blank_line();
    caption.iter().for_each(|sentence| writer.line(Span::NONE, sentence));
    writer.finish()
}

pub fn markdown(machine: &Machine, budget: &mut Budget) -> Result<Written, Diagnostic> {
    let name = |name: &str| {
        let escape = |c: char| match c {
            '<' => "&lt;".into(),
            '&' => "&amp;".into(),
            _ if c.is_ascii_punctuation() => format!("\\{c}"),
            _ => visible(c),
        };
        name.chars().map(escape).collect()
    };
    let Grid { caption, mut rows } =
        Markup { name, blank: None, delta: "δ", any: "∗", moves: ARROWS }.grid(machine, budget)?;
    rows.insert(1, Row { origin: Span::NONE, cells: vec!["---".into(); rows[0].cells.len()] });
    let mut writer = Writer::new(0);
    rows.iter().for_each(|row| writer.line(row.origin, format_args!("| {} |", row.cells.join(" | "))));
    Ok(with_caption(writer, &caption))
}

pub fn latex(machine: &Machine, budget: &mut Budget) -> Result<Written, Diagnostic> {
    let name =
        |name: &str| format!(r"\texttt{{{}}}", latex_text(&name.chars().map(visible).collect::<String>()));
    let moves = [r"$\leftarrow$", r"$\rightarrow$", "$-$"];
    let markup = Markup { name, blank: Some(r"$\sqcup$"), delta: r"$\delta$", any: r"$\ast$", moves };
    let Grid { caption, rows } = markup.grid(machine, budget)?;
    let mut writer = Writer::new(2);
    tabulars(&mut writer, &rows[0].cells, &rows[1..], machine.tapes.len() == 1);
    Ok(with_caption(writer, &caption))
}

/// A character as it can be seen in a cell.
fn visible(c: char) -> String {
    match c {
        ' ' => "␣".into(),
        _ if c.is_control() || c.is_whitespace() => format!("U+{:04X}", u32::from(c)),
        _ => c.into(),
    }
}
