//! From a program to its code. Codes have no macros, `case`, `=?` or constants but nil, so these are
//! expanded, and in such a way that the tree is the one that `hwhile -u` prints.

use super::variables::{Numbers, locals, number_variables};
use super::{Tag, print};
use crate::error::Error;
use crate::ir::Reg;
use crate::models::tree_while::Parsed;
use crate::models::tree_while::syntax::{Body, Command, Expr, Sugar};
use crate::source::FileId;
use crate::value::{Nat, TooLarge, Tree};

/// No command, and no unit of a numeral, takes fewer characters.
const SHORTEST: usize = "[@:=, 0, [@var, 0]]".len();

pub fn encode(files: &Parsed, max_len: usize) -> Result<String, Error> {
    let main = files.main();
    let input = main.declarations.inputs[0];
    let output = main.declarations.output;
    let numbers = number_variables(files);
    let mut coder = Coder { files, next: numbers.len(), numbers, scratch: None, room: max_len / SHORTEST };
    let printed = coder
        .body(FileId::MAIN, &main.body)
        .map_err(|Full| TooLarge::beyond(max_len, "characters"))
        .and_then(|body| {
            print(
                &Tree::list([coder.number(FileId::MAIN, input), body, coder.number(FileId::MAIN, output)]),
                max_len,
            )
        });
    printed.map_err(|size| Error::unprintable("the code", size))
}

/// The code is too long to print.
struct Full;

struct Coder<'f> {
    files: &'f Parsed,
    numbers: Numbers,
    /// The first number that no variable has.
    next: usize,
    /// The first of the four variables with which trees are compared.
    scratch: Option<usize>,
    /// How many more commands or units could be printed. It bounds the memory that is spent.
    room: usize,
}

impl Coder<'_> {
    fn number(&self, file: FileId, reg: Reg) -> Tree {
        Tree::numeral(self.numbers[&(file, reg)])
    }

    fn spend(&mut self, count: &Nat) -> Result<usize, Full> {
        let count = usize::try_from(count).map_err(|_| Full)?;
        self.room = self.room.checked_sub(count).ok_or(Full)?;
        Ok(count)
    }

    fn body(&mut self, file: FileId, body: &Body) -> Result<Tree, Full> {
        let mut block = Vec::new();
        self.commands(file, body, &mut block)?;
        Ok(Tree::list(block))
    }

    fn commands(&mut self, file: FileId, body: &Body, block: &mut Vec<Tree>) -> Result<(), Full> {
        body.statements.iter().try_for_each(|statement| self.command(file, &statement.kind, block))
    }

    fn command(&mut self, file: FileId, command: &Command, block: &mut Vec<Tree>) -> Result<(), Full> {
        self.spend(&Nat::ONE)?;
        match command {
            Command::Assign(target, value) => {
                let value = self.expression(file, value, block)?;
                block.push(Tag::Assign.of([self.number(file, *target), value]));
            }
            Command::While(condition, body) => {
                let mut repeated = Vec::new();
                let start = block.len();
                self.commands(file, body, &mut repeated)?;
                let condition = self.expression(file, condition, block)?;
                // The commands that compute the test's comparisons are repeated at the end of the body.
                // HWhile omits this, and so never makes those comparisons again.
                repeated.extend_from_slice(&block[start..]);
                block.push(Tag::While.of([condition, Tree::list(repeated)]));
            }
            Command::Sugar(Sugar::If { condition, then, otherwise }) => {
                let then = self.body(file, then)?;
                let otherwise = self.body(file, otherwise)?;
                let condition = self.expression(file, condition, block)?;
                block.push(Tag::If.of([condition, then, otherwise]));
            }
            Command::Sugar(Sugar::Case { subject, arms, otherwise }) => {
                let bodies: Vec<Tree> =
                    arms.iter().map(|arm| self.body(file, &arm.body)).collect::<Result<_, _>>()?;
                let mut rest = Vec::new();
                self.commands(file, otherwise, &mut rest)?;
                for (arm, body) in arms.iter().zip(bodies).rev() {
                    let otherwise = Tree::list(std::mem::take(&mut rest));
                    let matches = self.comparison(file, [subject, &arm.pattern], &mut rest)?;
                    rest.push(Tag::If.of([matches, body, otherwise]));
                }
                block.extend(rest);
            }
            Command::Sugar(Sugar::Call { target, name, argument }) => {
                let (callee, program) = self.files.callee(file, name);
                let argument = self.expression(file, argument, block)?;
                block.push(Tag::Assign.of([self.number(callee, program.declarations.inputs[0]), argument]));
                let locals = locals(program);
                self.spend(&locals.len().into())?;
                block.extend(
                    locals.into_iter().map(|local| Tag::Assign.of([self.number(callee, local), nil()])),
                );
                self.commands(callee, &program.body, block)?;
                let result = Tag::Var.of([self.number(callee, program.declarations.output)]);
                block.push(Tag::Assign.of([self.number(file, *target), result]));
            }
        }
        Ok(())
    }

    /// Its comparisons are made first, by commands that are added to `block`.
    fn expression(&mut self, file: FileId, expr: &Expr, block: &mut Vec<Tree>) -> Result<Tree, Full> {
        let mut operands = || -> Result<Vec<Tree>, Full> {
            expr.operands().iter().map(|operand| self.expression(file, operand, block)).collect()
        };
        Ok(match expr {
            Expr::Variable(reg) => Tag::Var.of([self.number(file, *reg)]),
            Expr::Constant(tree, _) => self.constant(tree)?,
            Expr::Head(_) => Tree::cons(Tag::Hd.atom(), Tree::list(operands()?)),
            Expr::Tail(_) => Tree::cons(Tag::Tl.atom(), Tree::list(operands()?)),
            Expr::Cons(_) => Tree::cons(Tag::Cons.atom(), Tree::list(operands()?)),
            Expr::List(_) => list(operands()?),
            Expr::Equal(sides) => self.comparison(file, sides.each_ref(), block)?,
        })
    }

    fn constant(&mut self, tree: &Tree) -> Result<Tree, Full> {
        // `None` joins the last two codes.
        let mut pending = vec![Some(tree)];
        let mut codes = Vec::new();
        while let Some(task) = pending.pop() {
            if let Some((head, tail)) = task.and_then(Tree::as_pair) {
                pending.extend([None, Some(tail), Some(head)]);
            } else if let Some(number) = task.and_then(Tree::as_numeral) {
                codes.push(list(vec![nil(); self.spend(number)?]));
            } else {
                let halves = Tree::list(codes.split_off(codes.len() - 2));
                codes.push(Tree::cons(Tag::Cons.atom(), halves));
            }
        }
        Ok(codes.remove(0))
    }

    /// A variable that the commands added to `block` set to whether the two sides are equal.
    fn comparison(&mut self, file: FileId, sides: [&Expr; 2], block: &mut Vec<Tree>) -> Result<Tree, Full> {
        // A comparison within a side may have the same variable, since the sides are stacked before it is set.
        let answer = self.next;
        let sides = vec![self.expression(file, sides[0], block)?, self.expression(file, sides[1], block)?];
        self.next = self.next.max(answer + 1);
        let scratch = *self.scratch.get_or_insert(self.next);
        self.next = self.next.max(scratch + 4);
        let commands = compare(sides, answer, scratch);
        self.spend(&COMPARISON_COMMANDS.into())?;
        block.extend(commands);
        Ok(variable(answer))
    }
}

/// The number of commands that [`compare`] writes.
const COMPARISON_COMMANDS: u8 = 17;

/// Works through a stack of pairs of trees, until it is empty or one tree of a pair is nil and the other not.
fn compare(sides: Vec<Tree>, answer: usize, scratch: usize) -> [Tree; 2] {
    let [stack, pair, left, right] = std::array::from_fn(|index| scratch + index);
    let assign = |target: usize, value| Tag::Assign.of([Tree::numeral(target), value]);
    let part = |tag: Tag, of| tag.of([variable(of)]);
    let push =
        |tag| assign(stack, Tag::Cons.of([list(vec![part(tag, left), part(tag, right)]), variable(stack)]));
    let differ = || Tree::list([assign(stack, nil()), assign(answer, nil())]);
    let if_right = |then, otherwise| Tree::list([Tag::If.of([variable(right), then, otherwise])]);
    let descend = Tree::list([push(Tag::Hd), push(Tag::Tl)]);
    let round = Tree::list([
        assign(pair, part(Tag::Hd, stack)),
        assign(stack, part(Tag::Tl, stack)),
        assign(left, part(Tag::Hd, pair)),
        assign(right, Tag::Hd.of([part(Tag::Tl, pair)])),
        Tag::If.of([variable(left), if_right(descend, differ()), if_right(differ(), Tree::NIL)]),
    ]);
    let search = Tree::list([assign(answer, list(vec![nil()])), Tag::While.of([variable(stack), round])]);
    [assign(stack, list(vec![list(sides)])), Tag::If.of([nil(), Tree::NIL, search])]
}

fn variable(number: usize) -> Tree {
    Tag::Var.of([Tree::numeral(number)])
}

fn nil() -> Tree {
    Tag::Quote.of([Tree::NIL])
}

fn list(items: Vec<Tree>) -> Tree {
    items.into_iter().rfold(nil(), |rest, item| Tag::Cons.of([item, rest]))
}
