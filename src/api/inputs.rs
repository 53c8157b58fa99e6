//! From the texts of a program's inputs to values.

use super::{Error, Program};
use crate::models::{Interface, LoadOptions, Surplus};
use crate::plural::counted;
use crate::source::{Diagnostic, Span, typography};
use crate::value::{Alphabet, Kind, Notation, Presentation, Value};
use std::borrow::Cow;
use std::collections::BTreeSet;

/// A value for each input of `interface`. A missing input is empty.
pub fn read_inputs(interface: &Interface, texts: &[&str], how: &Presentation) -> Result<Vec<Value>, Error> {
    if interface.inputs == [Notation::Integers] && texts.len() > 1 {
        return read_inputs(interface, &[&texts.join(" ")], how);
    }
    let arity = interface.inputs.len();
    let given = texts.iter().rposition(|text| !text.trim().is_empty()).map_or(0, |last| last + 1);
    if given > arity && interface.surplus != Surplus::Ignored {
        let is_several = |kind| matches!(&interface.inputs[..], [only] if only.kind() == kind && texts.iter().all(|text| only.read(text, how).is_ok()));
        let hint = match interface.surplus {
            Surplus::NeedsArity => format!("give `--arity {given}` here and when converting"),
            _ if is_several(Kind::Tree) => {
                format!("to give several values, put them in one list: '[{}]'", texts.join(", "))
            }
            _ if is_several(Kind::Nat) => {
                "to give several numbers, code them as one, such as P's 'PAR(2, 3)'".into()
            }
            _ => "put quotes around an input that has spaces in it".into(),
        };
        let message = format!("the program takes {}, but got {given}", counted(arity, "inputs"));
        return Err(Error::placeless(Diagnostic::error(Span::NONE, message).hint(hint)));
    }
    let read = |position: usize| {
        // A surplus input, which the program never reads, must still be well formed.
        let other =
            if interface.result.kind() == Kind::Memory { &Notation::NATURAL } else { &interface.result };
        let notation = interface.inputs.get(position).unwrap_or(other);
        let text = texts.get(position).copied().unwrap_or("");
        notation
            .read(text, how)
            .map_err(|bad| Error::bad_value(&format!("input {}", position + 1), text, bad))
    };
    let mut values = (0..arity.max(given)).map(read).collect::<Result<Vec<_>, _>>()?;
    values.truncate(arity);
    Ok(values)
}

pub fn as_strs(inputs: &[impl AsRef<str>]) -> Vec<&str> {
    inputs.iter().map(AsRef::as_ref).collect()
}

impl Program {
    /// The inputs that were given or, if there are none, the one that a machine's file has.
    pub(crate) fn or_example(&self, inputs: &[impl AsRef<str>]) -> Vec<String> {
        match inputs {
            [] => self.with_syntax(|syntax, _| syntax.example_inputs()),
            _ => inputs.iter().map(|input| input.as_ref().into()).collect(),
        }
    }

    pub(crate) fn read_inputs(&self, texts: &[&str]) -> Result<Vec<Value>, Error> {
        let interface = self.interface();
        let how = self.options().presentation();
        let has_unknown_symbol =
            |text: &&str| interface.result.read(text, &how).is_err_and(|bad| bad.is_unknown_symbol);
        read_inputs(interface, texts, &how).map_err(|error| {
            if self.is_encoded() {
                error.note("this is a translation; `mcc encode SOURCE --to MODEL INPUT…` prints its inputs")
            } else if interface.result.kind() == Kind::Word && texts.iter().any(has_unknown_symbol) {
                error.note("`--alphabet`, or a line such as `-- alphabet: abc`, names the alphabet")
            } else {
                error
            }
        })
    }

    /// The inputs as a user would type them, for a report.
    pub(crate) fn print_inputs(&self, inputs: &[Value]) -> Vec<String> {
        let how = Presentation { numbers: self.context.options.numbers, ..Presentation::default() };
        (self.loaded.interface.inputs.iter().zip(inputs))
            .map(|(notation, value)| notation.print(value, &how).unwrap_or_else(|size| format!("<{size}>")))
            .collect()
    }

    /// This program, read again if these inputs widen its arity or its alphabet.
    pub(crate) fn fitted_to(&self, texts: &[&str]) -> Result<Cow<'_, Program>, Error> {
        self.options_to_fit(texts)
            .map_or(Ok(Cow::Borrowed(self)), |wider| self.reread(&wider).map(Cow::Owned))
    }

    /// The options that [`Program::fitted_to`] reads the program again with, if it has to.
    pub(crate) fn options_to_fit(&self, texts: &[&str]) -> Option<LoadOptions> {
        let interface = &self.loaded.interface;
        let options = &self.context.options;
        if interface.surplus == Surplus::NeedsArity
            && options.arity.is_none()
            && texts.len() > interface.inputs.len()
        {
            Some(LoadOptions { arity: Some(texts.len()), ..options.clone() })
        } else if interface.open_alphabet && read_inputs(interface, texts, &options.presentation()).is_err() {
            let known = options.alphabet.iter().flat_map(|symbols| symbols.chars());
            let cells = |text: &&str| interface.result.symbols_in(&typography::tidy(text.trim_end()));
            let typed: String = texts.iter().map(cells).collect();
            // Trailing white space is dropped from an input, so it is tested with a blank after it.
            let alone = |c: &char| if c.is_whitespace() { format!("{c}_") } else { c.to_string() };
            let is_new = |c: &char| interface.result.read(&alone(c), &Presentation::default()).is_err();
            let symbols: BTreeSet<char> = known.chain(typed.chars()).collect();
            let kept =
                |c: &char| is_new(c) || options.alphabet.as_ref().is_some_and(|known| known.contains(*c));
            // More symbols than an alphabet holds are refused when the program is read again.
            let alphabet = Some(symbols.into_iter().filter(kept).take(Alphabet::MAX_LEN + 2).collect());
            Some(LoadOptions { alphabet, ..options.clone() })
        } else {
            None
        }
    }
}
