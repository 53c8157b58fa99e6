//! The routine that makes room for one more cell in the middle of a tape.
//!
//! Shifting needs a state for each symbol, which is too much to repeat at every move, so all moves share one
//! copy. A machine has no call stack, so the return address goes on the tape. For the caller with number 7:
//!
//! ```text
//!    a B [#] c        the head is on a separator, and a cell is needed before it
//!  7 a B  !  c        write the hole `!` there, and the caller's number beyond the left end
//!  7 a B  !  # c      go back to the hole, and carry the separator and each later symbol one cell right
//!    a B [!] # c      read and erase the number, which picks the caller's own way back to the hole
//! ```
//!
//! The digits of a number are the tape's own symbols. Callers are the leaves of a tree with a branch for each
//! digit. Writing climbs it from the leaf and reading descends it, so both take about one state a caller.

use crate::ir::{BlockId, Builder, Exit, Reg};
use crate::passes::data::parts::choose;
use crate::passes::data::parts::tape::{put, seek, seek_blank};
use crate::value::Direction::{Left, Right};
use crate::value::Symbol;
use std::sync::Arc;

pub struct Grow {
    tape: Reg,
    separator: Symbol,
    hole: Symbol,
    callers: Vec<Caller>,
}

struct Caller {
    entry: BlockId,
    resume: BlockId,
    label: Option<Arc<str>>,
}

impl Grow {
    pub fn new(tape: Reg, separator: Symbol, hole: Symbol) -> Grow {
        Grow { tape, separator, hole, callers: Vec::new() }
    }

    /// With the head on a separator, puts a new cell before it, and leaves the head on that cell.
    pub fn call(&mut self, builder: &mut Builder) {
        let [entry, resume] = builder.blocks();
        self.callers.push(Caller { entry, resume, label: builder.label().cloned() });
        builder.jump(entry);
        builder.start(resume);
    }

    pub fn write_routine(&self, builder: &mut Builder) {
        if self.callers.is_empty() {
            return;
        }
        let tape = self.tape;
        let digits: Vec<Symbol> =
            builder.declarations.alphabet.symbols().skip(1).filter(|&s| s != self.hole).collect();
        let mut level: Vec<Node> =
            self.callers.iter().map(|caller| self.write_caller(builder, caller)).collect();
        builder.set_label(Some("grow".into()));
        while level.len() > 1 {
            level = level
                .chunks(digits.len())
                .map(|children| self.write_digit(builder, children, &digits))
                .collect();
        }
        builder.start(level[0].write);
        builder.shift(tape, Right);
        seek(builder, tape, Right, &[self.hole]);
        self.shift_rest(builder, &digits);
        seek_blank(builder, tape, Left);
        builder.shift(tape, Right);
        builder.jump(level[0].read);
    }

    fn write_caller(&self, builder: &mut Builder, caller: &Caller) -> Node {
        let [write, read] = builder.blocks();
        builder.set_label(Some(
            caller.label.as_deref().map_or("grow".into(), |label| format!("{label}_grow").into()),
        ));
        builder.start(caller.entry);
        builder.write(self.tape, self.hole);
        seek_blank(builder, self.tape, Left);
        builder.jump(write);
        builder.start(read);
        seek(builder, self.tape, Right, &[self.hole]);
        builder.jump(caller.resume);
        Node { write, read }
    }

    /// One digit, which tells `children` apart.
    fn write_digit(&self, builder: &mut Builder, children: &[Node], digits: &[Symbol]) -> Node {
        let [write, read] = builder.blocks();
        for (child, &digit) in children.iter().zip(digits) {
            builder.start(child.write);
            put(builder, self.tape, digit, Left);
            builder.jump(write);
        }
        builder.start(read);
        let mut children = children.iter();
        choose(builder, self.tape, &digits[..children.len()], |builder, _| {
            put(builder, self.tape, Symbol::BLANK, Right);
            builder.jump(children.next().expect("each digit has a child").read);
        });
        Node { write, read }
    }

    /// From the hole, moves everything after it one cell right, behind the separator that the hole replaced.
    fn shift_rest(&self, builder: &mut Builder, symbols: &[Symbol]) {
        let carrying: Vec<(Symbol, BlockId)> =
            symbols.iter().map(|&symbol| (symbol, builder.block())).collect();
        let done = builder.block();
        let carry = |symbol| Exit::case_for(&carrying, done, symbol);
        let with_blank: Vec<Symbol> = symbols.iter().copied().chain([Symbol::BLANK]).collect();
        builder.jump(carry(self.separator));
        for &(carried, block) in &carrying {
            builder.start(block);
            builder.shift(self.tape, Right);
            builder.part("shift");
            choose(builder, self.tape, &with_blank, |builder, found| {
                builder.write(self.tape, carried);
                builder.jump(carry(found));
            });
        }
        builder.start(done);
    }
}

struct Node {
    /// Entered on the blank where the digits above this node are to go.
    write: BlockId,
    /// Entered once those digits have been read and erased.
    read: BlockId,
}
