//! Writes a structured program on nats as C.

use super::INDENT_WIDTH;
use super::term::Term;
use crate::ir::{Arithmetic, Comparison, Declarations, Operand, Reg, Structured, UniqueNames};
use crate::models::c;
use crate::passes::Style;
use crate::passes::treeify::{self, Command, Folding, Operator, Statement, fold, treeify};
use crate::source::Span;
use crate::targets::{Citations, Request, Writer, Written};
use crate::value::{Kind, Nat};

/// More than four operators in one expression are hard to read back against the source.
const FOLDING: Folding = Folding { max_operators: 4, into_loop_tests: false, guards_division: true };

const WIDTH: usize = 100;

pub fn write(program: Structured, request: &Request) -> Written {
    let declarations = &program.declarations;
    let mut body = treeify(program.body);
    if request.style != Style::Textbook {
        fold(&mut body, declarations.output, FOLDING);
    }
    let mut printer = Printer {
        declarations,
        unique: UniqueNames::avoiding(c::keywords().chain(["main", "NULL"])),
        names: vec![None; declarations.registers.len()],
        out: Writer::new(INDENT_WIDTH),
        citations: Citations::new(request.sources),
    };
    let parameters: Vec<String> =
        declarations.inputs.iter().map(|&input| format!("unsigned int {}", printer.name(input))).collect();
    let output = printer.name(declarations.output);
    printer.indented(&body);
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
    unique: UniqueNames,
    /// Those of the registers that the text mentions.
    names: Vec<Option<String>>,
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

    fn cell(&mut self, memory: Reg, address: &Term) -> String {
        format!("{}[{}]", self.name(memory), address.text)
    }

    fn expression(&mut self, term: &treeify::Term) -> Term {
        let (operator, operands) = match term {
            treeify::Term::Leaf(Operand::Const(value)) => return Term::constant(value.nat().clone()),
            treeify::Term::Leaf(Operand::Reg(reg)) => return Term::atom(self.name(*reg)),
            treeify::Term::Node(operator, operands) => (*operator, operands),
        };
        let first = self.expression(&operands[0]);
        match operator {
            Operator::Successor => Term::arithmetic(Arithmetic::Add, first, Term::constant(Nat::ONE)),
            Operator::Predecessor => Term::arithmetic(Arithmetic::Subtract, first, Term::constant(Nat::ONE)),
            Operator::Arithmetic(operation) => {
                Term::arithmetic(operation, first, self.expression(&operands[1]))
            }
            Operator::Load(memory) => Term::atom(self.cell(memory, &first)),
            other => unreachable!("{other:?} gives no nat"),
        }
    }

    /// The condition that `test` comes out as `holds`.
    fn condition(&mut self, test: &treeify::Term, holds: bool) -> String {
        // The marks for when it fails and for when it holds.
        let (left, marks, right) = match test {
            treeify::Term::Node(Operator::Compare(comparison), operands) => {
                let left = self.expression(&operands[0]);
                let right = self.expression(&operands[1]);
                match comparison {
                    Comparison::Equal => (left, ["!=", "=="], right),
                    Comparison::Less if left.is_constant() => (right, ["<=", ">"], left),
                    Comparison::Less => (left, [">=", "<"], right),
                }
            }
            value => (self.expression(value), ["==", "!="], Term::constant(Nat::ZERO)),
        };
        format!("{} {} {}", left.as_comparand(), marks[usize::from(holds)], right.as_comparand())
    }

    fn indented(&mut self, body: &[Statement]) {
        self.out.indent();
        body.iter().for_each(|statement| self.statement(statement));
        self.out.outdent();
    }

    fn statement(&mut self, statement: &Statement) {
        let span = statement.span;
        match &statement.kind {
            Command::Assign(target, value) => {
                let assignment = self.expression(value).assigned_to(&self.name(*target));
                return self.line(&assignment, span);
            }
            Command::Store { memory, address, value } => {
                let address = self.expression(address);
                let assignment = self.expression(value).assigned_to(&self.cell(*memory, &address));
                return self.line(&assignment, span);
            }
            Command::If { .. } => self.if_chain(std::slice::from_ref(statement)),
            Command::While { test, body } => {
                let condition = self.condition(test, true);
                self.line(&format!("while ({condition}) {{"), span);
                self.indented(body);
            }
            Command::Case { subject, arms, otherwise } => {
                let subject = self.expression(subject).text;
                self.line(&format!("switch ({subject}) {{"), span);
                for arm in arms {
                    self.line(&format!("case {}:", arm.value.nat()), arm.span);
                    self.indented(&arm.body);
                    self.line("    break;", Span::NONE);
                }
                if !otherwise.is_empty() {
                    self.line("default:", Span::NONE);
                    self.indented(otherwise);
                }
            }
        }
        self.line("}", Span::NONE);
    }

    /// All but the last closing brace.
    fn if_chain(&mut self, mut rest: &[Statement]) {
        let mut opener = "if";
        while let [Statement { kind: Command::If { test, then, otherwise }, span }] = rest {
            let holds = !then.is_empty() || otherwise.is_empty();
            let (first, second) = if holds { (then, otherwise) } else { (otherwise, then) };
            let condition = self.condition(test, holds);
            self.line(&format!("{opener} ({condition}) {{"), *span);
            self.indented(first);
            opener = "} else if";
            rest = second;
        }
        if !rest.is_empty() {
            self.line("} else {", Span::NONE);
            self.indented(rest);
        }
    }
}
