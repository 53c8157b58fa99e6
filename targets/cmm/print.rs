//! Prints C-- with its sugar, or as bare positions.

use crate::ir::Arithmetic;
use crate::models::cmm::syntax::{Item, Macro, OPERATORS, Place, Statement, Term};
use crate::models::cmm::{Action, Assembly};
use crate::source::Span;
use crate::targets::{Writer, Written};
use crate::value::Nat;
use std::ops::Range;

const INDENT_WIDTH: usize = 4;

/// Where a line of positions is broken.
const WIDTH: usize = 100;

/// Words gathered into lines. A line comes from where its first word with a place does.
struct Page {
    out: Writer,
    line: String,
    origin: Span,
}

impl Page {
    fn new() -> Page {
        Page { out: Writer::new(INDENT_WIDTH), line: String::new(), origin: Span::NONE }
    }

    /// `depth` is the line's, if this starts one.
    fn word(&mut self, word: &str, origin: Span, depth: usize) {
        if self.line.is_empty() {
            self.out.set_depth(depth);
        } else {
            self.line.push(' ');
        }
        self.line += word;
        self.origin = self.origin.or(origin);
    }

    fn comment(&mut self, comment: &str, depth: usize) {
        let space = if self.line.is_empty() { "" } else { " " };
        self.word(&format!("{space}//{comment}"), Span::NONE, depth);
    }

    fn line_break(&mut self) {
        if self.line.is_empty() {
            self.out.blank_line();
        }
        self.end_line();
    }

    fn end_line(&mut self) {
        if !self.line.is_empty() {
            self.out.line(std::mem::replace(&mut self.origin, Span::NONE), std::mem::take(&mut self.line));
        }
    }

    fn positions(&mut self, assembly: &Assembly, positions: Range<usize>) {
        for at in positions {
            self.position(assembly.image.action(at), assembly.image.number(at), assembly.span(at));
        }
    }

    fn position(&mut self, action: Action, number: Nat, origin: Span) {
        if self.line.len() >= WIDTH {
            self.end_line();
        }
        self.word(&core_position(action, number), origin, 0);
    }

    fn finish(mut self) -> Written {
        self.end_line();
        self.out.finish()
    }
}

/// Keeps the line breaks. If there are labels they start their lines, and the code is indented.
pub fn sugared(items: &[Item]) -> Written {
    let is_label = |item: &Item| matches!(item.statement, Statement::Label(_));
    let mut page = Page::new();
    let code_depth = usize::from(items.iter().any(is_label));
    let mut comment_depth = 0;
    for item in items {
        match &item.statement {
            Statement::LineBreak => page.line_break(),
            Statement::Comment(comment) => page.comment(comment, comment_depth),
            heading @ (Statement::Label(_) | Statement::Inputs(_)) => {
                page.word(&spelling(heading), item.span, 0)
            }
            code => {
                comment_depth = code_depth;
                page.word(&spelling(code), item.span, code_depth);
            }
        }
    }
    page.finish()
}

/// A line that had sugar gets a comment with its first position and what was written.
pub fn core(assembly: &Assembly) -> Written {
    let mut page = Page::new();
    let is_break = |item: &Item| item.statement == Statement::LineBreak;
    let mut extents = assembly.extents.as_slice();
    let mut end = 1;
    for line in assembly.items.split_inclusive(is_break) {
        let start = end;
        end = extents[line.len() - 1].end;
        extents = &extents[line.len()..];
        page.positions(assembly, start..end);
        if line.iter().any(|item| is_sugar(&item.statement)) {
            let words = line.iter().map(|item| spelling(&item.statement)).filter(|word| !word.is_empty());
            let place = if start < end { format!(" {start}:") } else { String::new() };
            page.comment(&format!("{place} {}", words.collect::<Vec<_>>().join(" ")), 0);
        }
        for item in line {
            if let Statement::Comment(comment) = &item.statement {
                page.comment(comment, 0);
            }
        }
        page.line_break();
    }
    let inputs = assembly.image.len() + 1;
    if end < inputs {
        page.end_line();
        page.comment(&format!(" The cells start at {}, and the inputs at {inputs}.", end + 1), 0);
        page.line_break();
        page.positions(assembly, end..inputs);
    }
    page.finish()
}

/// A program that has no source, and so no lines of its own.
pub fn bare_positions(positions: impl Iterator<Item = (Action, Nat)>) -> String {
    let mut page = Page::new();
    positions.for_each(|(action, number)| page.position(action, number, Span::NONE));
    page.finish().text
}

fn is_sugar(statement: &Statement) -> bool {
    use Statement::{Comment, Empty, Instruction, LineBreak};
    !matches!(statement, Empty | Instruction(_, Place::Numbered(_)) | Comment(_) | LineBreak)
}

fn core_position(action: Action, number: Nat) -> String {
    if number.is_zero() {
        "-".into()
    } else {
        spelling(&Statement::Instruction(action, Place::Numbered(number)))
    }
}

/// Comments and line breaks have none.
fn spelling(statement: &Statement) -> String {
    match statement {
        Statement::Empty => "-".into(),
        Statement::Instruction(action, place) if *place == Place::FIRST => action.symbol().into(),
        Statement::Instruction(action, place) => format!("{}^{place}", action.symbol()),
        Statement::Keyword(keyword) => keyword.spelling().into(),
        Statement::Macro(written) => macro_spelling(written),
        Statement::Label(name) => format!("{name}:"),
        Statement::Inputs(names) => {
            format!("INPUT{};", names.iter().map(|name| format!(" .{name}")).collect::<String>())
        }
        Statement::Comment(_) | Statement::LineBreak => String::new(),
    }
}

fn macro_spelling(written: &Macro) -> String {
    match written {
        Macro::Increment(target) => format!("Z_{target}++;"),
        Macro::Assign(target, value) => format!("Z_{target} = {};", term(value)),
        Macro::Compute(target, operation, left, right) => {
            let (mark, _) =
                OPERATORS.into_iter().find(|known| known.1 == *operation).expect("all are listed");
            if *left != Term::Content(target.clone()) {
                format!("Z_{target} = {} {mark} {};", term(left), term(right))
            } else if *operation == Arithmetic::Subtract && *right == Term::Number(Nat::ONE) {
                format!("Z_{target}--;")
            } else {
                format!("Z_{target} {mark}= {};", term(right))
            }
        }
        Macro::Relate(target, relation, left, right) => {
            format!("Z_{target} = {} {} {};", term(left), relation.mark(), term(right))
        }
        Macro::Load(target, index) => format!("Z_{target} = MEM[{}];", term(index)),
        Macro::Store { index, value } => format!("MEM[{}] = {};", term(index), term(value)),
        Macro::If { relation, left, right, target } => {
            format!("IF {} {} {} GOTO {target};", term(left), relation.mark(), term(right))
        }
        Macro::Switch { on, targets, otherwise } => {
            let targets: String = targets.iter().map(|target| format!(" {target}")).collect();
            format!("SWITCH {} GOTO{targets} ELSE {otherwise};", term(on))
        }
        Macro::Return(value) => format!("RETURN {};", term(value)),
    }
}

fn term(term: &Term) -> String {
    match term {
        Term::Number(number) => number.to_string(),
        Term::Content(place) => format!("Z_{place}"),
        Term::Address(place) => format!("&Z_{place}"),
    }
}
