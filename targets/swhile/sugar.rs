//! Writes a structured program with macros, none of which calls the library.

use super::lines::Lines;
use super::variables::names;
use crate::ir::{Expr, Op, Operand, Reg, Statement, Structured, Test};
use crate::source::Span;
use crate::value::{Alphabet, Value};

pub fn write(program: &Structured, lines: &mut Lines) {
    let names = names(&program.declarations);
    let alphabet = &program.declarations.alphabet;
    Printer { lines, names: &names, alphabet }.statements(&program.body);
}

struct Printer<'a, 's> {
    lines: &'a mut Lines<'s>,
    names: &'a [String],
    alphabet: &'a Alphabet,
}

impl<'a> Printer<'a, '_> {
    fn name(&self, reg: Reg) -> &'a str {
        &self.names[reg.index()]
    }

    fn constant(&self, value: &Value) -> String {
        if value.is_empty() {
            "ε".into()
        } else {
            format!(
                "'{}'",
                value.word().symbols().map(|symbol| self.alphabet.name(symbol)).collect::<String>()
            )
        }
    }

    fn operand(&self, operand: &Operand) -> String {
        match operand {
            Operand::Reg(reg) => self.name(*reg).into(),
            Operand::Const(value) => self.constant(value),
        }
    }

    fn test(&self, test: &Test) -> String {
        let Test::NonEmpty(word) = test else { unreachable!("words are not compared") };
        format!("nonem?({})", self.name(*word))
    }

    fn open(&mut self, line: String, span: Span) {
        self.lines.statement(span, line);
    }

    fn body(&mut self, body: &[Statement]) {
        self.lines.writer.indent();
        if body.is_empty() {
            self.lines.statement(Span::NONE, "null;");
        }
        self.statements(body);
        self.lines.writer.outdent();
    }

    fn statements(&mut self, body: &[Statement]) {
        for statement in body {
            match statement {
                Statement::Do(instruction) => {
                    let Op::Assign(target, value) = &instruction.op else {
                        unreachable!("words are only assigned")
                    };
                    let value = match value {
                        Expr::Copy(word) => self.operand(word),
                        Expr::Prepend(symbol, word) => {
                            format!("cons_{}({})", self.alphabet.name(*symbol), self.operand(word))
                        }
                        Expr::Rest(word) => format!("cdr({})", self.operand(word)),
                        other => unreachable!("{other:?} is no operation on words"),
                    };
                    self.open(format!("{} := {value};", self.name(*target)), instruction.span);
                }
                Statement::While { test, body, span } => {
                    self.open(format!("while {} loop", self.test(test)), *span);
                    self.body(body);
                    self.lines.line("end loop;");
                }
                Statement::If { .. } | Statement::Switch { .. } => self.conditional(statement),
                Statement::Case { counter, arms, otherwise } => {
                    self.lines.statement(Span::NONE, format_args!("case {} is", self.name(*counter)));
                    self.lines.writer.indent();
                    for (value, body) in arms {
                        self.lines.line(format_args!("when {} =>", self.constant(value)));
                        self.body(body);
                    }
                    self.lines.line("when others =>");
                    self.body(otherwise);
                    self.lines.writer.outdent();
                    self.lines.line("end case;");
                }
            }
        }
    }

    /// One `if`, which takes in as `elsif`s the conditionals that stand alone in its `else`.
    fn conditional(&mut self, first: &Statement) {
        let mut rest = std::slice::from_ref(first);
        let mut keyword = "if";
        let mut arm = |this: &mut Self, condition: String, body: &[Statement], span: Span| {
            this.open(format!("{} {condition} then", std::mem::replace(&mut keyword, "elsif")), span);
            this.body(body);
        };
        loop {
            rest = match rest {
                [Statement::If { test, then, otherwise, span }] if then.is_empty() => {
                    arm(self, format!("not {}", self.test(test)), otherwise, *span);
                    then
                }
                [Statement::If { test, then, otherwise, span }] => {
                    arm(self, self.test(test), then, *span);
                    otherwise
                }
                [Statement::Switch { word, arms, otherwise, span }] => {
                    for (symbols, body) in arms {
                        let test =
                            |&symbol| format!("car_{}?({})", self.alphabet.name(symbol), self.name(*word));
                        let condition = symbols.iter().map(test).collect::<Vec<_>>().join(" or ");
                        arm(self, condition, body, *span);
                    }
                    otherwise
                }
                _ => break,
            };
        }
        if keyword == "if" {
            return self.statements(rest);
        }
        if !rest.is_empty() {
            self.lines.line("else");
            self.body(rest);
        }
        self.lines.line("end if;");
    }
}
