//! Reading and printing trees, at any depth.

use super::{BadValue, Nat, TooLarge, Tree};

/// The atoms of programs as data. A number is printed with the first name that it has here.
const ATOMS: [(&str, u8); 15] = [
    ("@:=", 2),
    ("@asgn", 2),
    ("@doAsgn", 3),
    ("@while", 5),
    ("@doWhile", 7),
    ("@if", 11),
    ("@doIf", 13),
    ("@var", 17),
    ("@quote", 19),
    ("@hd", 23),
    ("@doHd", 29),
    ("@tl", 31),
    ("@doTl", 37),
    ("@cons", 41),
    ("@doCons", 43),
];

/// The numeral that an atom such as `@while` stands for.
pub fn atom_number(name: &str) -> Option<u8> {
    ATOMS.iter().find(|(atom, _)| *atom == name).map(|&(_, number)| number)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeStyle {
    /// Numerals as numbers and other trees as lists: `[1, [2, 0]]`.
    Lists,
    /// As `Lists`, but a numeral that is the whole tree or heads a list is named if it is an atom.
    Atoms,
    /// As `Lists`, but the whole tree is a list even if it is a numeral: `[0, 0, 0]`.
    Items,
    /// `nil` and dotted pairs only.
    Pairs,
}

/// Prints `tree`, unless that takes more than `max_len` bytes.
pub fn print_tree(tree: &Tree, style: TreeStyle, max_len: usize) -> Result<String, TooLarge> {
    enum Task<'t> {
        Whole(&'t Tree),
        /// What is left of a list whose first item is printed.
        Items(&'t Tree),
        Text(char),
    }
    if let Some(name) = atom_name(tree).filter(|_| style == TreeStyle::Atoms) {
        return Ok(name.into());
    }
    let too_large = || TooLarge::beyond(max_len, "characters");
    // A numeral that is spelled out takes `each` bytes for each of its pairs.
    let pairs_of = |numeral: &Tree, each: usize| {
        let pairs = numeral.as_numeral().and_then(|number| usize::try_from(number).ok());
        pairs.filter(|&pairs| pairs <= max_len / each).ok_or_else(too_large)
    };
    if style == TreeStyle::Items && tree.as_numeral().is_some() {
        return Ok(format!("[{}]", ", 0".repeat(pairs_of(tree, 3)?).trim_start_matches(", ")));
    }
    let mut text = String::with_capacity(64);
    let mut tasks = Vec::with_capacity(16);
    tasks.push(Task::Whole(tree));
    while let Some(task) = tasks.pop() {
        match task {
            Task::Text(c) => text.push(c),
            Task::Whole(tree) if style == TreeStyle::Pairs => match tree.as_pair() {
                Some((head, tail)) => {
                    text.push('(');
                    tasks.extend([Task::Text(')'), Task::Whole(tail), Task::Text('.'), Task::Whole(head)]);
                }
                None => {
                    let depth = pairs_of(tree, 6)?;
                    text.extend(["(nil.".repeat(depth), "nil".into(), ")".repeat(depth)]);
                }
            },
            Task::Whole(tree) => match tree.as_pair() {
                Some((head, tail)) => {
                    text.push('[');
                    tasks.push(Task::Items(tail));
                    match (style == TreeStyle::Atoms).then(|| atom_name(head)).flatten() {
                        Some(name) => text.push_str(name),
                        None => tasks.push(Task::Whole(head)),
                    }
                }
                None => tree.as_numeral().into_iter().for_each(|number| push_decimal(number, &mut text)),
            },
            Task::Items(rest) => match rest.as_pair() {
                Some((head, tail)) => {
                    text.push_str(", ");
                    tasks.push(Task::Items(tail));
                    tasks.push(Task::Whole(head));
                }
                None => {
                    (0..pairs_of(rest, 3)?).for_each(|_| text.push_str(", 0"));
                    text.push(']');
                }
            },
        }
        if text.len() > max_len {
            return Err(too_large());
        }
    }
    Ok(text)
}

fn push_decimal(number: &super::Nat, text: &mut String) {
    match u64::try_from(number) {
        Ok(small) => text.push_str(itoa::Buffer::new().format(small)),
        Err(_) => text.push_str(&number.to_string()),
    }
}

fn atom_name(tree: &Tree) -> Option<&'static str> {
    let number = u8::try_from(tree.as_numeral()?).ok()?;
    ATOMS.iter().find(|atom| atom.1 == number).map(|atom| atom.0)
}

/// What is still open while a tree inside it is read.
enum Open {
    /// `(` or `<`, with the bracket that closes it.
    Bracket(char),
    /// The head of a pair, and its dot.
    Pair(Tree),
    List(Vec<Tree>),
}

/// Reads a tree in any notation. Dots group to the right, and no text at all is nil.
pub fn read_tree(text: &str) -> Result<Tree, BadValue> {
    let mut reader = Reader { text, rest: skip_gap(text) };
    if reader.rest.is_empty() {
        return Ok(Tree::NIL);
    }
    let mut open = Vec::new();
    'next_tree: loop {
        let mut tree = reader.up_to_first_leaf(&mut open)?;
        loop {
            if reader.eat('.') {
                open.push(Open::Pair(tree));
                continue 'next_tree;
            }
            let mut has_dot = false;
            while let Some(Open::Pair(head)) = open.pop_if(|open| matches!(open, Open::Pair(_))) {
                tree = Tree::cons(head, tree);
                has_dot = true;
            }
            match open.pop() {
                Some(Open::Bracket(close)) if (has_dot || close == ')') && reader.eat(close) => {}
                Some(Open::Bracket(close)) if has_dot => return Err(reader.expected(&format!("`{close}`"))),
                Some(Open::List(mut items)) => {
                    items.push(tree);
                    if reader.eat(',') {
                        open.push(Open::List(items));
                        continue 'next_tree;
                    } else if !reader.eat(']') {
                        return Err(reader.expected("`,` or `]`"));
                    }
                    tree = Tree::list(items);
                }
                Some(_) => return Err(reader.expected("`.`")),
                None if reader.rest.is_empty() => return Ok(tree),
                None => return Err(reader.expected("the end of the tree")),
            }
        }
    }
}

/// Skips white space and, as HWhile does in its input, comments.
fn skip_gap(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let after = |open, close| Some(text.strip_prefix(open)?.split_once(close)?.1);
        match after("(*", "*)").or_else(|| after("//", "\n")) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

struct Reader<'t> {
    text: &'t str,
    /// What is still to read; it never starts with white space or a comment.
    rest: &'t str,
}

impl Reader<'_> {
    fn eat(&mut self, c: char) -> bool {
        let after = self.rest.strip_prefix(c);
        self.rest = after.map_or(self.rest, skip_gap);
        after.is_some()
    }

    /// Reads any opening brackets, and then a leaf or an empty list.
    fn up_to_first_leaf(&mut self, open: &mut Vec<Open>) -> Result<Tree, BadValue> {
        loop {
            open.push(if self.eat('(') {
                Open::Bracket(')')
            } else if self.eat('<') {
                Open::Bracket('>')
            } else if !self.eat('[') {
                return self.leaf();
            } else if self.eat(']') {
                return Ok(Tree::NIL);
            } else {
                Open::List(Vec::new())
            });
        }
    }

    fn leaf(&mut self) -> Result<Tree, BadValue> {
        let in_leaf = |c: char| c.is_alphanumeric() || "@:=^".contains(c);
        let (leaf, after) = self.rest.split_at(self.rest.find(|c| !in_leaf(c)).unwrap_or(self.rest.len()));
        let number = match leaf.to_ascii_lowercase().as_str() {
            "nil" | "false" => Nat::ZERO,
            "true" => Nat::ONE,
            _ if leaf.starts_with(|c: char| c.is_ascii_digit()) => {
                super::read_nat(leaf).map_err(|bad| bad.shifted(self.offset()))?
            }
            _ => atom_number(leaf).ok_or_else(|| self.expected("a tree"))?.into(),
        };
        self.rest = skip_gap(after);
        Ok(Tree::numeral(number))
    }

    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn expected(&self, what: &str) -> BadValue {
        let found = self.rest.chars().next().map_or("the end".into(), |c| format!("`{c}`"));
        BadValue::new(self.offset(), format!("expected {what}, found {found}"))
            .hint("a tree is `nil`, a number, a pair such as `(nil.2)` or a list such as `[1, [2, 0]]`")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_notation_gives_the_same_tree() {
        for text in [
            "[1, 2]",
            "(true.(2.nil))",
            "<<nil.nil>.<@:=.false>>",
            "([0] . [[0,0]])",
            "1.2.nil",
            "(nil.nil).(2.nil)",
            "[nil.nil, <nil.nil.nil>]",
            "(* two *) [1, // one\n 2]",
        ] {
            let printed = print_tree(&read_tree(text).unwrap(), TreeStyle::Lists, 100);
            assert_eq!(printed.unwrap(), "[1, 2]", "{text}");
        }
    }

    #[test]
    fn a_tree_a_million_deep_round_trips() {
        let text = format!("{}2{}", "[".repeat(1_000_000), "]".repeat(1_000_000));
        let tree = read_tree(&text).unwrap();
        assert!(print_tree(&tree, TreeStyle::Lists, usize::MAX).unwrap() == text);
        let pairs = print_tree(&tree, TreeStyle::Pairs, usize::MAX).unwrap();
        assert!(read_tree(&pairs).unwrap() == tree);
    }
}
