//! The cases of one file.
//!
//! A file may have millions, and touching their memory takes as long as running them. So a case is a few offsets
//! into the file's text, and what many cases have in common is kept once, as their [`Form`].

use super::{Draft, Flags};
use crate::Status;
use crate::value::Tally;

/// How many of the latest forms a new case is compared with.
const RECENT_FORMS: usize = 8;

/// All that a case says, other than its inputs, its result and its steps.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Form {
    /// The program that it was written for.
    pub file: Option<Box<str>>,
    pub flags: Flags,
    pub accepted: Option<bool>,
    /// The run must halt unless this says otherwise.
    pub status: Option<Status>,
    pub has_result: bool,
    pub has_steps: bool,
    pub(super) arity: usize,
    pub(super) has_list: bool,
}

/// A range of the file's text. The spare text counts as if it came after that.
#[derive(Clone, Copy, Default)]
pub(super) struct Piece {
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub start: Option<u32>,
    pub form: u32,
    pub result: Piece,
    pub steps: Piece,
    /// Its first input in [`Cases::inputs`]. Its list, if it has one, comes after the last.
    pub inputs: u32,
}

pub struct Cases<'t> {
    text: &'t str,
    /// The values that the file does not spell just as they are.
    spare: String,
    forms: Vec<Form>,
    /// Whether the cases of each form still count.
    is_kept: Vec<bool>,
    pub(super) rows: Vec<Row>,
    pub(super) inputs: Vec<Piece>,
}

impl<'t> Cases<'t> {
    pub(super) fn new(text: &'t str) -> Cases<'t> {
        let (forms, is_kept, rows, inputs) = Default::default();
        Cases { text, spare: String::new(), forms, is_kept, rows, inputs }
    }

    /// Adds a case whose line starts at this byte, and returns the index of its form.
    pub(super) fn push(&mut self, draft: &Draft, start: Option<usize>) -> Result<u32, String> {
        let form = draft.form()?;
        let known = self.forms.iter().rev().take(RECENT_FORMS).position(|other| *other == form);
        if known.is_none() {
            self.forms.push(form);
            self.is_kept.push(true);
        }
        let row = Row {
            start: start.map(offset).transpose()?,
            form: offset(self.forms.len() - 1 - known.unwrap_or(0))?,
            result: self.keep(draft.result.as_deref().unwrap_or_default())?,
            steps: self.keep(draft.steps.as_deref().unwrap_or_default())?,
            inputs: offset(self.inputs.len())?,
        };
        for input in draft.inputs.iter().map(AsRef::as_ref).chain(draft.as_list.as_deref()) {
            let piece = self.keep(input)?;
            self.inputs.push(piece);
        }
        self.rows.push(row);
        Ok(row.form)
    }

    fn keep(&mut self, value: &str) -> Result<Piece, String> {
        let start = self.text.len() + self.spare.len();
        self.spare.push_str(value);
        Ok(Piece { start: offset(start)?, end: offset(start + value.len())? })
    }

    #[inline]
    fn piece(&self, Piece { start, end }: Piece) -> &str {
        let (start, end) = (start as usize, end as usize);
        match start.checked_sub(self.text.len()) {
            None => &self.text[start..end],
            Some(start) => &self.spare[start..end - self.text.len()],
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Case<'_>> {
        (1..=self.rows.len() as u32)
            .map(|number| self.numbered(number))
            .filter(|case| self.is_kept[case.row.form as usize])
    }

    #[inline]
    pub fn numbered(&self, number: u32) -> Case<'_> {
        let row = &self.rows[number as usize - 1];
        Case { number, form: &self.forms[row.form as usize], row, cases: self }
    }

    /// Each is the form of one case or more.
    pub fn forms(&self) -> impl Iterator<Item = &Form> {
        self.forms.iter().zip(&self.is_kept).filter_map(|(form, is_kept)| is_kept.then_some(form))
    }

    /// Changes every case. A result or steps may be dropped, but not added.
    pub fn change(&mut self, change: impl FnMut(&mut Form)) {
        self.forms.iter_mut().for_each(change);
    }

    /// Drops the cases of each form that `is_unwanted`. The others keep their numbers.
    pub fn leave_out(&mut self, is_unwanted: impl Fn(&Form) -> bool) {
        self.is_kept.iter_mut().zip(&self.forms).for_each(|(is_kept, form)| *is_kept &= !is_unwanted(form));
    }

    /// The cases whose form `is_wanted`. If there is none, that is found without a look at each.
    pub fn with_form(&self, is_wanted: impl Fn(&Form) -> bool) -> impl Iterator<Item = Case<'_>> {
        let wanted: Vec<bool> = self.forms.iter().map(is_wanted).collect();
        let limit = if wanted.contains(&true) { usize::MAX } else { 0 };
        self.iter().take(limit).filter(move |case| wanted[case.row.form as usize])
    }
}

pub(super) fn offset(offset: usize) -> Result<u32, String> {
    offset.try_into().map_err(|_| "the cases take more than 4 GiB; split the file".into())
}

#[derive(Clone, Copy)]
pub struct Case<'c> {
    /// Its place among the cases, from 1.
    pub number: u32,
    pub form: &'c Form,
    row: &'c Row,
    cases: &'c Cases<'c>,
}

impl<'c> Case<'c> {
    /// The byte at which its line starts, if it has one to itself.
    pub fn start(self) -> Option<usize> {
        self.row.start.map(|start| start as usize)
    }

    #[inline]
    pub fn inputs(self) -> impl ExactSizeIterator<Item = &'c str> {
        let pieces = &self.cases.inputs[self.row.inputs as usize..][..self.form.arity];
        pieces.iter().map(move |&piece| self.cases.piece(piece))
    }

    /// If the inputs were a JSON array, that array read as a single list, for a program that takes one tree.
    #[inline]
    pub fn as_list(self) -> Option<&'c str> {
        let list = || self.cases.inputs[self.row.inputs as usize + self.form.arity];
        self.form.has_list.then(|| self.cases.piece(list()))
    }

    #[inline]
    pub fn result(self) -> Option<&'c str> {
        self.form.has_result.then(|| self.cases.piece(self.row.result))
    }

    #[inline]
    pub fn steps(self) -> Option<Tally> {
        let text = self.form.has_steps.then(|| self.cases.piece(self.row.steps))?;
        match text.parse::<u64>() {
            Ok(count) => Some(count.into()),
            Err(_) => Tally::read(text).expect("it was read once already"),
        }
    }
}

impl Form {
    /// The number of inputs.
    pub fn arity(&self) -> usize {
        self.arity
    }
}
