//! The cells and the raw instructions of C--, which the thesis writes among C.
//!
//! A cell's name is a view and a place: `Z_.sum`, `Y_3`, `F_.ret`. Every cell is a static `float`, and the view
//! says what is read from it or stored in it:
//!
//! | View | Value |
//! | --- | --- |
//! | `Y` | An `unsigned int` |
//! | `F` | A `float` |
//! | `Z` | An `unsigned int`, until the text has stored something else there |
//!
//! `Y_n` and `F_n` are the n-th variable. Those that are not declared lie in a row, so `Y_3[1]` is `Y_4`.
//! A name that the program declares is never a cell.

use super::conversion::Conversion;
use super::pointer::position_of;
use super::{Checked, Checker};
use crate::models::c::syntax::{self, Instruction, Name, Operator, Prefix, Relation};
use crate::models::c::typed::{Expr, Form, LabelId, START, Statement, Variable, VariableId};
use crate::models::c::types::{Integer, Sign, Type};
use crate::source::{Diagnostic, Span};
use crate::value::Nat;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The length of the row of undeclared variables, beyond the highest number that the program uses.
const ROW_SLACK: usize = 1024;

const FIRST: &str = "1";
const RETURNED: &str = ".ret";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Position,
    Unsigned,
    Float,
}

#[derive(Default)]
pub struct Cells {
    /// By their places, such as `.sum` or `1`.
    variables: FxHashMap<String, VariableId>,
    /// The cells that have been given something other than a natural.
    fractional: FxHashSet<VariableId>,
    row: Option<VariableId>,
    /// Whether the program has shown that it uses cells. Then `Z1`, which `Z₁` is read as, is one too,
    /// and since gcc cannot compile the program, its arithmetic is the thesis's.
    pub are_in_use: bool,
    /// Where `INIT` is.
    init: Option<Span>,
    has_warned_of_positions: bool,
    /// Whether the function being checked names `.ret`, where the thesis's functions leave their results.
    pub names_returned: bool,
}

impl Checker {
    /// The view and the place of a cell's name.
    fn cell_name<'n>(&self, name: &'n str) -> Option<(View, &'n str)> {
        let view = match name.as_bytes().first()? {
            b'Z' => View::Position,
            b'Y' => View::Unsigned,
            b'F' => View::Float,
            _ => return None,
        };
        let place = name[1..].strip_prefix('_').or(self.cells.are_in_use.then_some(&name[1..]))?;
        let is_place = place.starts_with(['.', ':']) || place.parse::<u32>().is_ok_and(|number| number > 0);
        (is_place && self.scopes.find(name).is_none()).then_some((view, place))
    }

    /// The declared variable that `Y_n` or `F_n` stands for, where an array counts as its scalars.
    pub(super) fn numbered_variable(&self, name: &str) -> Option<VariableId> {
        let (_, place) = self.cell_name(name).filter(|name| name.0 != View::Position)?;
        let wanted = Nat::from(place.parse::<u32>().ok()?);
        let mut number = Nat::ONE;
        for &id in self.declared.get(&self.current)? {
            if number >= wanted {
                return (number == wanted).then_some(id);
            }
            number += self.unit.variables[id].ty.size();
        }
        None
    }

    /// The view, if `expr` is a cell, or is reached from one by `[…]` or `*`.
    pub(super) fn view_of(&self, mut expr: &syntax::Expr) -> Option<View> {
        loop {
            expr = match &expr.form {
                syntax::Form::Name(name) => {
                    return Some(self.cell_name(name)?.0).filter(|_| self.numbered_variable(name).is_none());
                }
                syntax::Form::Index(operands) => &operands[0],
                syntax::Form::Prefix(Prefix::Contents, pointer) => pointer,
                _ => return None,
            }
        }
    }

    /// The place of an expression that has a view.
    pub(super) fn cell(&mut self, expr: syntax::Expr) -> Checked<Expr> {
        let span = expr.span;
        match expr.form {
            syntax::Form::Name(name) => self.named_cell(&name, span),
            syntax::Form::Index(operands) => {
                let [base, index] = *operands;
                let base = self.cell(base)?;
                if !matches!(base.form, Form::Element(_)) {
                    return Err(Diagnostic::error(span, "a position or a named cell has no elements")
                        .hint("declare an array"));
                }
                let index = self.value(index)?;
                self.element(base.address(), index, span)
            }
            syntax::Form::Prefix(_, pointer) => {
                let position = self.cell(*pointer)?.cast(Type::UNSIGNED);
                let pointer = self.pointer_to_position(position, Type::FLOAT.pointer());
                self.element(pointer, Expr::integer(0, span), span)
            }
            _ => unreachable!("only these forms have a view"),
        }
    }

    fn named_cell(&mut self, name: &str, span: Span) -> Checked<Expr> {
        let Some((view, place)) = self.cell_name(name) else {
            return Err(Diagnostic::error(span, format!("`{name}` is no cell")));
        };
        self.cells.are_in_use = true;
        self.cells.names_returned |= place == RETURNED;
        if place.starts_with(':') {
            return Err(no_positions(span));
        }
        match place.parse::<u32>() {
            Ok(number) if view != View::Position => return self.undeclared_variable(number, span),
            Ok(2..) if !std::mem::replace(&mut self.cells.has_warned_of_positions, true) => {
                let warning =
                    Diagnostic::warning(span, format!("position {place} is taken as a cell of its own"));
                self.warn(
                    warning.hint("C has no fixed positions, so only plain C-- can change its own code"),
                );
            }
            _ => {}
        }
        Ok(self.cell_at(place, span))
    }

    fn cell_at(&mut self, place: &str, span: Span) -> Expr {
        let id = *self.cells.variables.entry(place.into()).or_insert_with(|| {
            let name = place.strip_prefix('.').map_or(format!("Z_{place}"), String::from);
            self.unit.variables.push(Variable::new(name.into(), Type::FLOAT, None, span));
            self.unit.variables.len() - 1
        });
        Expr::new(Form::Variable(id), Type::FLOAT, span)
    }

    fn undeclared_variable(&mut self, number: u32, span: Span) -> Checked<Expr> {
        let declared = self.declared.get(&self.current).into_iter().flatten();
        if declared.map(|&id| self.unit.variables[id].ty.size()).sum::<Nat>() >= number.into() {
            return Err(Diagnostic::error(span, format!("variable {number} lies inside an array"))
                .hint("write the array's name and an index"));
        }
        let row_of = |length: Nat| Type::Array(Arc::new(Type::FLOAT), length);
        let row = *self.cells.row.get_or_insert_with(|| {
            self.unit.variables.push(Variable::new("Y".into(), row_of(Nat::ONE), None, span));
            self.unit.variables.len() - 1
        });
        let ty = &mut self.unit.variables[row].ty;
        *ty = row_of(ty.size().max(Nat::from(number) + ROW_SLACK));
        let start =
            Expr { ty: Type::FLOAT.pointer(), ..Expr::new(Form::Variable(row), ty.clone(), span).address() };
        self.element(start, Expr::integer(number, span), span)
    }

    pub(super) fn read_cell(&self, cell: Expr, view: View) -> Expr {
        let is_fractional = matches!(cell.form, Form::Variable(id) if self.cells.fractional.contains(&id));
        if view == View::Float || (view == View::Position && is_fractional) {
            cell.into_value()
        } else {
            cell.cast(Type::UNSIGNED)
        }
    }

    /// The right side of an assignment to `cell`. As in the thesis, one operation is done on fractions for
    /// a named `F` cell, and `Z = 3 - 5` is done on naturals.
    pub(super) fn value_for_cell(&mut self, value: syntax::Expr, cell: &Expr, view: View) -> Checked<Expr> {
        match value.form {
            syntax::Form::Chain(first, mut links) if links.len() == 1 => {
                let (operator, right) = links.remove(0);
                let mut left = self.operand(*first)?;
                let right = self.operand(right)?;
                let is_fractional = view == View::Float && matches!(cell.form, Form::Variable(_));
                if is_fractional
                    && left.ty.is_number()
                    && matches!(operator, Operator::Subtract | Operator::Divide)
                {
                    left = self.fraction(left).cast(Type::FLOAT);
                }
                let are_numerals = [&left, &right]
                    .iter()
                    .all(|side| matches!(side.form, Form::Literal(_)) && side.ty.is_integer());
                let result = self.operate(left, operator, right)?;
                Ok(if are_numerals { result.cast(Type::UNSIGNED) } else { result })
            }
            _ => self.operand(value),
        }
    }

    /// `%` with a fraction, which only the thesis has: `a - b * (int)(a / b)`.
    pub(super) fn fractional_remainder(&mut self, left: Expr, right: Expr) -> Expr {
        let mut steps = Vec::new();
        let [a, b] = [left, right].map(|side| {
            let side = self.fraction(side);
            self.hold(side, &mut steps)
        });
        let quotient = a.clone().then(Operator::Divide, b.clone(), Type::FLOAT).cast(Type::LONG);
        let multiple = b.then(Operator::Multiply, quotient, Type::FLOAT);
        Expr::sequence(steps, a.then(Operator::Subtract, multiple, Type::FLOAT))
    }

    pub(super) fn assign_cell(&mut self, cell: Expr, view: View, value: Expr, span: Span) -> Expr {
        let value = match value.ty {
            Type::Pointer(_) => position_of(value),
            // The thesis's naturals never wrap.
            Type::Integer(Integer { sign: Sign::Modular | Sign::Negated, .. }) => value.retyped(Type::LONG),
            _ => value,
        };
        let value = if view == View::Unsigned { value.cast(Type::UNSIGNED) } else { value };
        let is_natural = value.ty.is_integer() && value.bounds.is_natural();
        if let Form::Variable(id) = cell.form
            && !is_natural
        {
            self.cells.fractional.insert(id);
        }
        let assignment = Expr { span, ..cell.assigned(value) };
        if is_natural { assignment.cast(Type::UNSIGNED) } else { assignment }
    }

    /// An expression statement. One that is a macro of C-- does to position 1 what that macro does.
    pub(super) fn expression_statement(&mut self, expr: syntax::Expr) -> Checked<Statement> {
        let span = expr.span;
        let is_other_position = |expr: &syntax::Expr| {
            matches!(&expr.form, syntax::Form::Name(name)
                if self.cell_name(name).is_some_and(|name| name.0 == View::Position && name.1 != FIRST))
        };
        let is_term = |expr: &syntax::Expr| {
            matches!(expr.form, syntax::Form::Literal(_)) || self.view_of(expr).is_some()
        };
        let (copies, computes) = match &expr.form {
            syntax::Form::Assign(sides) if is_other_position(&sides[0]) => (
                is_other_position(&sides[1]),
                matches!(&sides[1].form, syntax::Form::Chain(first, links) if is_term(first) && links.len() == 1),
            ),
            syntax::Form::Update { operands, operator, yields_old } => {
                (false, is_other_position(&operands[0]) && !(*yields_old && *operator == Operator::Add))
            }
            _ => (false, false),
        };
        let effect = self.effect(expr)?;
        if !(copies || computes) {
            return Ok(Statement::Evaluate(effect));
        }
        let first = self.cell_at(FIRST, span);
        Ok(Statement::Evaluate(if copies {
            self.assign_cell(first, View::Position, effect, span)
        } else {
            Expr::sequence(vec![effect], first.assigned(Expr::integer(0, span)))
        }))
    }

    pub(super) fn instruction(&mut self, instruction: Instruction, span: Span) -> Checked<Statement> {
        self.cells.are_in_use = true;
        let effect = match instruction {
            Instruction::Init => {
                self.cells.init.get_or_insert(span);
                return Ok(Statement::Block(Vec::new()));
            }
            Instruction::Nothing => return Ok(Statement::Block(Vec::new())),
            Instruction::Clear(Name { text, .. }) => {
                self.named_cell(&text, span)?.assigned(Expr::integer(0, span))
            }
            Instruction::Mark(Name { text, .. }) => {
                let cell = self.named_cell(&text, span)?;
                cell.clone().assigned(cell.then(Operator::Add, Expr::integer(1, span), Type::FLOAT))
            }
            Instruction::Compare(cell) => {
                let landing = self.new_label();
                self.jumps.skip = Some((landing, span));
                self.unit.functions[self.current].has_goto = true;
                let skip = Statement::Goto(landing, span);
                let Some(cell) = cell else { return Ok(skip) };
                let cell = self.named_cell(&cell.text, span)?;
                let test =
                    self.cell_at(FIRST, span).then(Operator::Compare(Relation::Equal), cell, Type::INT);
                return Ok(Statement::If(vec![(test, skip)], None));
            }
        };
        Ok(Statement::Evaluate(effect))
    }

    /// `statement`, which the instruction before it may skip by going to `landing`.
    pub(super) fn skipped(
        &mut self,
        statement: syntax::Statement,
        landing: LabelId,
        skip: Span,
    ) -> Checked<Statement> {
        if !self.is_one_position(&statement) {
            return Err(nothing_to_skip(skip));
        }
        Ok(Statement::Block(vec![self.statement(statement)?, Statement::Label(landing)]))
    }

    fn is_one_position(&self, statement: &syntax::Statement) -> bool {
        match statement {
            syntax::Statement::Labelled(_, inner) => self.is_one_position(inner),
            syntax::Statement::Instruction(..)
            | syntax::Statement::Goto(_)
            | syntax::Statement::Finish(None, _) => true,
            syntax::Statement::Evaluate(expr) => match &expr.form {
                syntax::Form::Update { operator: Operator::Add, operands, yields_old: true } => {
                    self.view_of(&operands[0]) == Some(View::Position)
                }
                syntax::Form::Assign(sides) => {
                    self.view_of(&sides[0]) == Some(View::Position)
                        && matches!(&sides[1].form, syntax::Form::Literal(zero) if zero.numerator.is_zero())
                }
                _ => false,
            },
            _ => false,
        }
    }

    /// What a function returns at its end, if it leaves its result in `.ret`.
    pub(super) fn returned_cell(&mut self, returns: &Type, span: Span) -> Option<Statement> {
        (std::mem::take(&mut self.cells.names_returned) && returns.is_number()).then(|| {
            let cell = self.cell_at(RETURNED, span);
            Statement::Return(Some(self.convert(cell, returns, Conversion::Implicit)), span)
        })
    }

    /// A program that uses position 1 has its result there when it stops.
    pub(super) fn finish_cells(&mut self) {
        let Some(&id) = self.cells.variables.get(FIRST) else { return };
        if let Some(span) = self.cells.init {
            // `INIT` is `1`, which marks itself.
            let values = vec![(Nat::ZERO, Expr::integer(2, span))];
            self.statics.push(Statement::Initialise { variable: id, values, is_step: false });
        }
        let first = self.read_cell(Expr::new(Form::Variable(id), Type::FLOAT, Span::NONE), View::Position);
        self.unit.result = self.unit.result.max(first.ty.numeric());
        if self.unit.main.is_none() {
            self.unit.functions[START].body.push(Statement::Finish(None, Span::NONE));
        }
        let mut pending: Vec<&mut Statement> =
            self.unit.functions.iter_mut().flat_map(|function| &mut function.body).collect();
        while let Some(statement) = pending.pop() {
            match statement {
                Statement::Finish(result @ None, _) => *result = Some(first.clone()),
                Statement::Block(statements) => pending.extend(statements),
                Statement::If(arms, otherwise) => {
                    pending.extend(arms.iter_mut().map(|arm| &mut arm.1).chain(otherwise.as_deref_mut()));
                }
                Statement::Loop(parts) => pending.push(&mut parts.body),
                _ => {}
            }
        }
    }
}

pub fn nothing_to_skip(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this skips one position, so a single instruction must follow it")
        .hint("to skip more, let a jump such as `*^:label` follow")
}

pub fn no_positions(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a program with C in it has no positions of code to refer to")
        .hint("use named cells such as `Z_.sum` and jumps such as `*^:label`, or write plain C--")
}
