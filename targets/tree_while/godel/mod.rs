//! WHILE programs as trees, in the encoding of Reus's *Limits of Computation*.

mod decode;
mod encode;
mod variables;

pub use decode::decode;
pub use encode::encode;

use crate::value::{TooLarge, Tree, atom_number};

/// What a part of a code stands for.
#[derive(Clone, Copy)]
enum Sort {
    Variable,
    Block,
    Constant,
    /// A command or an expression.
    Tagged,
}

/// The atom that heads the code of a command or an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tag {
    Assign,
    While,
    If,
    Var,
    Quote,
    Hd,
    Tl,
    Cons,
}

impl Tag {
    const ALL: [Tag; 8] =
        [Tag::Assign, Tag::While, Tag::If, Tag::Var, Tag::Quote, Tag::Hd, Tag::Tl, Tag::Cons];

    /// The atom's name, and what follows it in its list.
    fn form(self) -> (&'static str, &'static [Sort]) {
        use Sort::{Block, Constant, Tagged, Variable};
        match self {
            Tag::Assign => ("@:=", &[Variable, Tagged]),
            Tag::While => ("@while", &[Tagged, Block]),
            Tag::If => ("@if", &[Tagged, Block, Block]),
            Tag::Var => ("@var", &[Variable]),
            Tag::Quote => ("@quote", &[Constant]),
            Tag::Hd => ("@hd", &[Tagged]),
            Tag::Tl => ("@tl", &[Tagged]),
            Tag::Cons => ("@cons", &[Tagged, Tagged]),
        }
    }

    fn atom(self) -> Tree {
        Tree::numeral(atom_number(self.form().0).expect("every tag is an atom"))
    }

    fn of<const N: usize>(self, parts: [Tree; N]) -> Tree {
        Tree::cons(self.atom(), Tree::list(parts))
    }

    /// The tag and the parts of a list of the right length.
    fn read(code: &Tree) -> Option<(Tag, Vec<Tree>)> {
        let tag = Tag::ALL.into_iter().find(|tag| tag.atom() == code.head())?;
        Some((tag, items(&code.tail(), tag.form().1.len())?))
    }
}

/// The items of a list, if there are exactly `count`.
fn items(list: &Tree, count: usize) -> Option<Vec<Tree>> {
    Some(list.items().take(count + 1).collect::<Vec<_>>()).filter(|items| items.len() == count)
}

/// Spells a code as HWhile does, where nil is `0`, `[]` or `nil` by what it stands for.
fn print(program: &Tree, max_len: usize) -> Result<String, TooLarge> {
    enum Piece {
        Text(&'static str),
        Part(Sort, Tree),
    }
    fn push_list(pending: &mut Vec<Piece>, items: Vec<Piece>) {
        pending.push(Piece::Text("]"));
        for (index, item) in items.into_iter().enumerate().rev() {
            pending.extend([item].into_iter().chain((index > 0).then_some(Piece::Text(", "))));
        }
        pending.push(Piece::Text("["));
    }
    let parts = |sorts: &'static [Sort], list: &Tree| {
        sorts.iter().zip(list.items()).map(|(&sort, part)| Piece::Part(sort, part))
    };
    let mut text = String::new();
    let mut pending = Vec::new();
    push_list(&mut pending, parts(&[Sort::Variable, Sort::Block, Sort::Variable], program).collect());
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Text(mark) => text += mark,
            Piece::Part(Sort::Constant, _) => text += "nil",
            Piece::Part(Sort::Variable, number) => {
                text += &number.as_numeral().expect("it is one").to_string()
            }
            Piece::Part(Sort::Block, block) => {
                push_list(&mut pending, block.items().map(|item| Piece::Part(Sort::Tagged, item)).collect());
            }
            Piece::Part(Sort::Tagged, code) => {
                let (name, sorts) = Tag::read(&code).expect("the code is well formed").0.form();
                push_list(
                    &mut pending,
                    [Piece::Text(name)].into_iter().chain(parts(sorts, &code.tail())).collect(),
                );
            }
        }
        if text.len() > max_len {
            return Err(TooLarge::beyond(max_len, "characters"));
        }
    }
    Ok(text)
}
