//! Writes a structured program on nats as C.

use super::INDENT_WIDTH;
use super::fold::{Lasting, runs};
use super::term::Term;
use crate::ir::{
    Arithmetic, Comparison, Declarations, Expr, Op, Operand, Reg, Statement, Structured, Test, UniqueNames,
};
use crate::models::c;
use crate::passes::Style;
use crate::source::Span;
use crate::targets::{Citations, Request, Writer, Written};
use crate::value::{Kind, Nat};

/// No value longer than this is written inside another.
const MAX_FOLDED_LEN: usize = 48;

const WIDTH: usize = 100;

pub fn write(program: &Structured, request: &Request) -> Written {
    let declarations = &program.declarations;
    let mut printer = Printer {
        declarations,
        lasting: (request.style == Style::Compact).then(|| Lasting::of(program)),
        unique: UniqueNames::avoiding(c::keywords().chain(["main", "NULL"])),
        names: vec![None; declarations.registers.len()],
        waiting: Vec::new(),
        out: Writer::new(INDENT_WIDTH),
        citations: Citations::new(request.sources),
    };
    let parameters: Vec<String> =
        declarations.inputs.iter().map(|&input| format!("unsigned int {}", printer.name(input))).collect();
    let output = printer.name(declarations.output);
    printer.indented(&program.body);
    printer.line(&format!("    return {output};"), Span::NONE);
    printer.line("}", Span::NONE);

    declarations.inputs.iter().for_each(|input| printer.names[input.index()] = None);
    let named = |kind| {
        let regs = declarations.regs().filter(move |&reg| declarations.kind(reg) == kind);
        regs.filter_map(|reg| printer.names[reg.index()].as_deref())
    };
    let memory: String = named(Kind::Memory)
        .map(|name| {
            format!(
                "// The only array, so it may use all the memory past its end.\nunsigned int {name}[1];\n\n"
            )
        })
        .collect();
    let parameters = if parameters.is_empty() { "void".into() } else { parameters.join(", ") };
    let locals = declaration(named(Kind::Nat));
    let mut written = printer.out.finish();
    written.insert(0, &format!("{memory}unsigned int main({parameters}) {{\n{locals}"));
    written
}

fn declaration<'n>(names: impl Iterator<Item = &'n str>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for name in names {
        match lines.last_mut().filter(|line| line.len() + name.len() + ",  = 0;".len() <= WIDTH) {
            Some(line) => line.extend([", ", name, " = 0"]),
            None => lines.push(format!("    unsigned int {name} = 0")),
        }
    }
    lines.iter().map(|line| format!("{line};\n")).collect()
}

struct Printer<'w> {
    declarations: &'w Declarations,
    /// `None` if nothing is to be folded.
    lasting: Option<Lasting>,
    unique: UniqueNames,
    /// Those of the registers that the text mentions.
    names: Vec<Option<String>>,
    /// Assignments not yet written, in order. Only the last may move into its use, so none overtakes another.
    waiting: Vec<(Reg, Term, Span)>,
    out: Writer,
    citations: Citations<'w>,
}

impl Printer<'_> {
    fn name(&mut self, reg: Reg) -> String {
        let claim = || self.unique.claim_identifier(self.declarations.name(reg), "v");
        self.names[reg.index()].get_or_insert_with(claim).clone()
    }

    /// Writes a line, with its source line if that has changed.
    fn line(&mut self, text: &str, span: Span) {
        self.out.line(span, text);
        if let Some(line) = self.citations.next(span) {
            self.out.append(format_args!("  // line {line}"));
        }
    }

    fn flush(&mut self) {
        for (target, value, span) in std::mem::take(&mut self.waiting) {
            let assignment = value.assigned_to(&self.name(target));
            self.line(&assignment, span);
        }
    }

    fn operand(&mut self, operand: &Operand) -> Term {
        match operand {
            Operand::Const(value) => Term::constant(value.nat().clone()),
            Operand::Reg(reg) => match self.waiting.pop_if(|last| last.0 == *reg) {
                Some((_, value, _)) => value,
                None => Term::atom(self.name(*reg)),
            },
        }
    }

    fn operands(&mut self, left: &Operand, right: &Operand) -> (Term, Term) {
        if self.waiting.last().is_some_and(|last| Some(last.0) == left.as_reg()) {
            return (self.operand(left), self.operand(right));
        }
        let right = self.operand(right);
        (self.operand(left), right)
    }

    fn cell(&mut self, memory: Reg, address: &Term) -> String {
        format!("{}[{}]", self.name(memory), address.text)
    }

    fn expression(&mut self, expr: &Expr) -> Term {
        let one = Term::constant(Nat::ONE);
        match expr {
            Expr::Copy(value) => self.operand(value),
            Expr::Successor(value) => Term::arithmetic(Arithmetic::Add, self.operand(value), one),
            Expr::Predecessor(value) => Term::arithmetic(Arithmetic::Subtract, self.operand(value), one),
            Expr::Arithmetic(operation, left, right) => {
                let (left, right) = self.operands(left, right);
                Term::arithmetic(*operation, left, right)
            }
            Expr::Load(memory, address) => {
                let address = self.operand(address);
                Term::atom(self.cell(*memory, &address))
            }
            other => unreachable!("{other:?} is not on nats"),
        }
    }

    fn instruction(&mut self, op: &Op, span: Span, is_used_once: bool) {
        match op {
            Op::Assign(target, expr) => {
                let value = self.expression(expr);
                let may_wait = is_used_once && value.text.len() <= MAX_FOLDED_LEN;
                self.waiting.push((*target, value, span));
                if !may_wait {
                    self.flush();
                }
            }
            Op::Store { memory, address, value } => {
                let (address, value) = self.operands(address, value);
                self.flush();
                let assignment = value.assigned_to(&self.cell(*memory, &address));
                self.line(&assignment, span);
            }
            Op::Write(..) | Op::Move(..) => unreachable!("a program on nats has no tapes"),
        }
    }

    /// The condition that `test` comes out as `holds`.
    fn condition(&mut self, test: &Test, holds: bool) -> String {
        let ((left, right), marks) = match test {
            Test::NonEmpty(reg) => (self.operands(&(*reg).into(), &Operand::nat(0u8)), ["==", "!="]),
            Test::Compare(Comparison::Equal, left, right) => (self.operands(left, right), ["!=", "=="]),
            Test::Compare(Comparison::Less, left, right) => match self.operands(left, right) {
                (left, right) if left.is_constant() => ((right, left), ["<=", ">"]),
                operands => (operands, [">=", "<"]),
            },
        };
        self.flush();
        format!("{} {} {}", left.as_comparand(), marks[usize::from(holds)], right.as_comparand())
    }

    fn statements(&mut self, body: &[Statement]) {
        for run in runs(body) {
            let single_uses =
                self.lasting.as_ref().map(|lasting| lasting.single_uses(run)).unwrap_or_default();
            for (position, statement) in run.iter().enumerate() {
                match statement {
                    Statement::Do(instruction) => {
                        self.instruction(
                            &instruction.op,
                            instruction.span,
                            single_uses.get(position) == Some(&true),
                        );
                    }
                    _ => self.compound(statement),
                }
            }
            self.flush();
        }
    }

    fn indented(&mut self, body: &[Statement]) {
        self.out.indent();
        self.statements(body);
        self.out.outdent();
    }

    fn compound(&mut self, statement: &Statement) {
        match statement {
            Statement::If { .. } => self.if_chain(std::slice::from_ref(statement)),
            Statement::While { test, body, span } => {
                self.flush();
                let condition = self.condition(test, true);
                self.line(&format!("while ({condition}) {{"), *span);
                self.indented(body);
            }
            Statement::Case { counter, arms, otherwise } => {
                self.flush();
                let counter = self.name(*counter);
                self.line(&format!("switch ({counter}) {{"), Span::NONE);
                for (value, body) in arms {
                    self.line(&format!("case {}:", value.nat()), Span::NONE);
                    self.indented(body);
                    self.line("    break;", Span::NONE);
                }
                if !otherwise.is_empty() {
                    self.line("default:", Span::NONE);
                    self.indented(otherwise);
                }
            }
            Statement::Do(_) | Statement::Switch { .. } => {
                unreachable!("this is no compound statement on nats")
            }
        }
        self.line("}", Span::NONE);
    }

    /// All but the last closing brace.
    fn if_chain(&mut self, mut rest: &[Statement]) {
        let mut opener = "if";
        while let [Statement::If { test, then, otherwise, span }] = rest {
            let holds = !then.is_empty() || otherwise.is_empty();
            let (first, second) = if holds { (then, otherwise) } else { (otherwise, then) };
            let condition = self.condition(test, holds);
            self.line(&format!("{opener} ({condition}) {{"), *span);
            self.indented(first);
            (opener, rest) = ("} else if", second);
        }
        if !rest.is_empty() {
            self.line("} else {", Span::NONE);
            self.indented(rest);
        }
    }
}
