//! Makes a machine leave only its result on the first tape, just right of the head, so that it is
//! right whether the result is read from the head on or from the whole tape.
//!
//! A machine cannot tell the end of what it has written from a gap. So the blanks that it has been
//! on are written as a *filler*, and the true blanks mark the ends.

use crate::ir::{BlockId, Builder, Exit, Op, Program, Reg};
use crate::passes::data::parts::if_shows;
use crate::passes::data::parts::tape::{erase, put, replace_run, seek_blank, until};
use crate::passes::data::{Passed, cells};
use crate::passes::rewrite::{Rewrite, rewrite};
use crate::passes::{Codec, Settings};
use crate::value::Direction::{Left, Right};
use crate::value::{Inscription, ResultPlace, Symbol, Value};

pub fn run(program: Program, settings: &Settings) -> Passed {
    let mut builder = Builder::new(program.declarations.clone());
    let filler = builder.declarations.alphabet.fresh(&["~"]);
    let place = std::mem::replace(&mut builder.declarations.convention.result, ResultPlace::Either);
    let description = format!(
        "A blank within the first tape's input or result is written {}.",
        builder.declarations.alphabet.name(filler)
    );
    let replace = |tape: &Value, from: Symbol, to: Symbol| {
        let symbols = cells(tape)?.into_iter().map(|symbol| if symbol == from { to } else { symbol });
        Ok(Value::Tape(Inscription::new(symbols.collect())))
    };
    let encode = move |mut inputs: Vec<Value>| {
        inputs[0] = replace(&inputs[0], Symbol::BLANK, filler)?;
        Ok(inputs)
    };
    let codec = Codec::new(description, encode, move |result| replace(&result, filler, Symbol::BLANK));
    let tidy = Tidy { tape: builder.declarations.output, filler, place, ends: [None; 2] };
    Ok((rewrite(program, builder, &mut Fillers(tidy), settings.max_program_size)?, codec))
}

/// The last steps of a machine whose tape has no blank between its ends.
pub struct Tidy {
    pub tape: Reg,
    pub filler: Symbol,
    pub place: ResultPlace,
    /// Where a rejecting and an accepting run start to tidy up.
    pub ends: [Option<BlockId>; 2],
}

impl Tidy {
    pub fn end(&mut self, builder: &mut Builder, accepts: bool) -> BlockId {
        *self.ends[usize::from(accepts)].get_or_insert_with(|| builder.block())
    }

    /// Writes each end that is used: `tidy`, and then the halt.
    pub fn write_ends(&self, builder: &mut Builder, tidy: impl Fn(&mut Builder)) {
        for (accepts, name) in [(true, "accept"), (false, "reject")] {
            if let Some(end) = self.ends[usize::from(accepts)] {
                builder.start_anchor(end, format!("tidy_{name}"));
                tidy(builder);
                let halt = builder.block();
                builder.start_anchor(halt, name);
                builder.exit(Exit::Halt { accepts });
            }
        }
    }

    /// Erases all but the result. The head is not on a blank, and ends on the one left of the result.
    pub fn isolate_result(&self, builder: &mut Builder) {
        let tape = self.tape;
        let filler = self.filler;
        if self.place != ResultPlace::WholeTape {
            // Cut the tape after the head's cell; erasing from the far end finds the way back to the cut.
            put(builder, tape, Symbol::BLANK, Left);
            seek_blank(builder, tape, Left);
            builder.shift(tape, Right);
            erase(builder, tape, Right);
            builder.shift(tape, Right);
        }
        seek_blank(builder, tape, Right);
        builder.shift(tape, Left);
        replace_run(builder, tape, filler, Symbol::BLANK, Left);
        seek_blank(builder, tape, Left);
        if self.place == ResultPlace::WholeTape {
            builder.shift(tape, Right);
            replace_run(builder, tape, filler, Symbol::BLANK, Right);
            builder.shift(tape, Left);
        }
    }

    /// After [`Tidy::isolate_result`], turns the fillers within the result back into blanks.
    pub fn restore_blanks(&self, builder: &mut Builder) {
        let tape = self.tape;
        builder.shift(tape, Right);
        seek_blank(builder, tape, Right);
        builder.shift(tape, Left);
        until(builder, tape, &[Symbol::BLANK], |builder| {
            if_shows(builder, tape, self.filler, |builder| builder.write(tape, Symbol::BLANK), |_| {});
            builder.shift(tape, Left);
        });
    }

    pub fn fill_if_blank(&self, builder: &mut Builder) {
        if_shows(builder, self.tape, Symbol::BLANK, |builder| builder.write(self.tape, self.filler), |_| {});
    }
}

struct Fillers(Tidy);

impl Rewrite for Fillers {
    fn op(&mut self, builder: &mut Builder, op: Op) {
        if matches!(op, Op::Move(tape, _) if tape == self.0.tape) {
            self.0.fill_if_blank(builder);
        }
        builder.push(op);
    }

    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        match exit {
            Exit::Switch { on, mut cases, otherwise } if on == self.0.tape => {
                let on_blank =
                    cases.iter().find(|case| case.0 == Symbol::BLANK).map(|case| (self.0.filler, case.1));
                cases.extend(on_blank);
                builder.switch(on, cases, otherwise);
            }
            Exit::Halt { accepts } => {
                let end = self.0.end(builder, accepts);
                builder.jump(end);
            }
            exit => builder.exit(exit),
        }
    }

    fn epilogue(&mut self, builder: &mut Builder) {
        self.0.write_ends(builder, |builder| {
            self.0.fill_if_blank(builder);
            self.0.isolate_result(builder);
        });
    }
}
