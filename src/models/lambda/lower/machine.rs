//! The part of a compiled term that is the same for every term: its registers, and the routines for fresh
//! variables, numerals, combinators and inputs. Only the routines that the term needs are written.

use super::dispatch::{Cursor, Tags, count_down};
use crate::ir::{self, BlockId, Builder, Declarations, Expr, Home, Operand, Reg, Scope, Test, Variable};
use crate::models::lambda::normal_form::NUMERAL_F;
use crate::models::lambda::syntax::Combinator;
use crate::models::lambda::{Calculus, coded};
use crate::source::Span;
use crate::value::{Kind, Tree};
use rustc_hash::FxHashMap;

/// Each is entered with its environment in [`Machine::closure`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Routine {
    /// A head of the normal form: a fresh variable, or a combinator that lacks arguments. The environment is
    /// its level.
    Head,
    /// The environment is the number.
    Numeral,
    /// The rest of a Church numeral. `(n . (f . x))` is `f (… (f x))` with n of `f`.
    Iteration,
    Combinator(Combinator),
    /// The `y z` that the rule for `S` makes, as `(y . z)`.
    Application,
    /// A part of an input, as `(term . closures)`, with a closure for each abstraction around it.
    Input,
}

pub struct Machine {
    pub builder: Builder,
    pub tags: Tags,
    calculus: Calculus,
    /// The closure to enter, and then its environment.
    pub closure: Reg,
    /// The stack of arguments.
    args: Reg,
    /// The number of abstractions of the normal form that the run is inside.
    depth: Reg,
    /// The arguments of earlier heads that are yet to be normalised, as a stack of `(depth . arguments)`.
    pending: Reg,
    /// The heads found so far: see [`crate::models::lambda::normal_form`].
    heads: Reg,
    pub scratch: Reg,
    /// More scratch registers, for the routines.
    spare: [Reg; 2],
    /// Enters the closure in [`Machine::closure`].
    dispatch: BlockId,
    blocks: FxHashMap<Routine, BlockId>,
    routine_tags: FxHashMap<Routine, Tree>,
    unwritten: Vec<Routine>,
}

impl Machine {
    pub fn new(calculus: Calculus, arity: usize, closure_count: usize) -> Machine {
        let mut builder = Builder::new(Declarations::default());
        let [heads, closure, args, depth, pending, scratch, first, second] =
            ["Heads", "Closure", "Args", "Depth", "Pending", "T", "U", "W"]
                .map(|name| builder.declare(name, Kind::Tree));
        builder.declarations.inputs =
            (1..=arity).map(|n| builder.declare(format!("Input{n}"), Kind::Tree)).collect();
        let term = Variable { name: "term".into(), home: Home::Term(args), scope: Scope::Everywhere };
        builder.declarations.variables.push(term);
        let dispatch = builder.block();
        let mut machine = Machine {
            builder,
            tags: Tags::new(closure_count),
            calculus,
            closure,
            args,
            depth,
            pending,
            heads,
            scratch,
            spare: [first, second],
            dispatch,
            blocks: FxHashMap::default(),
            routine_tags: FxHashMap::default(),
            unwritten: Vec::new(),
        };
        // The first tag is nil. So the closure of the variable at level n is `(nil . n)`, which is the numeral n + 1.
        machine.tag(if calculus == Calculus::Lambda { Routine::Head } else { Routine::Application });
        machine
    }

    fn block(&mut self, routine: Routine) -> BlockId {
        *self.blocks.entry(routine).or_insert_with(|| {
            self.unwritten.push(routine);
            self.builder.block()
        })
    }

    fn tag(&mut self, routine: Routine) -> Tree {
        let block = self.block(routine);
        self.routine_tags.entry(routine).or_insert_with(|| self.tags.add_routine(block)).clone()
    }

    pub fn constant(&mut self, routine: Routine, environment: Tree) -> Tree {
        Tree::cons(self.tag(routine), environment)
    }

    pub fn jump_to(&mut self, routine: Routine) {
        let block = self.block(routine);
        self.builder.jump(block);
    }

    pub fn push(&mut self, closure: Operand) {
        cons(&mut self.builder, self.args, closure, self.args);
    }

    /// Pushes the closure of `routine` whose environment is in `register`, which is overwritten.
    fn push_routine(&mut self, routine: Routine, register: Reg) {
        let tag = self.tag(routine);
        cons(&mut self.builder, register, tag, register);
        self.push(register.into());
    }

    pub fn enter(&mut self, closure: Operand) {
        if closure != Operand::Reg(self.closure) {
            self.builder.assign(self.closure, Expr::Copy(closure));
        }
        self.builder.jump(self.dispatch);
    }

    /// Gives a step that has been charged an instruction of its own, if it has needed none.
    pub fn pay_for_step(&mut self) {
        if self.builder.has_charge() {
            self.builder.assign(self.args, Expr::copy(self.args));
        }
    }

    /// An abstraction. Its variable goes in `target`, unless it is never read.
    pub fn pop_or_bind_fresh(&mut self, target: Option<Reg>) {
        let Machine { args, depth, .. } = *self;
        let beta = |builder: &mut Builder| {
            builder.charge(1);
            target.into_iter().for_each(|target| head(builder, target, args));
            tail(builder, args, args);
        };
        self.builder.if_else(Test::NonEmpty(args), beta, |builder| {
            cons(builder, depth, Tree::NIL, depth);
            target.into_iter().for_each(|target| builder.assign(target, Expr::copy(depth)));
        });
    }

    /// Runs `then` if `register` is not nil.
    fn if_any(&mut self, register: Reg, then: impl FnOnce(&mut Machine)) {
        let [yes, done] = self.builder.blocks();
        self.builder.branch(Test::NonEmpty(register), yes, done);
        self.builder.start(yes);
        then(self);
        self.builder.start(done);
    }

    pub fn push_inputs(&mut self) {
        for input in self.builder.declarations.inputs.clone().into_iter().rev() {
            self.if_any(input, |machine| {
                if machine.calculus == Calculus::Lambda {
                    cons(&mut machine.builder, input, input, Tree::NIL);
                }
                machine.push_routine(Routine::Input, input);
            });
        }
    }

    pub fn finish(mut self) -> ir::Program {
        self.builder.at(Span::NONE);
        while let Some(routine) = self.unwritten.pop() {
            self.builder.start(self.blocks[&routine]);
            match (routine, self.calculus) {
                (Routine::Head, _) => self.write_head(),
                (Routine::Numeral, Calculus::Lambda) => self.write_church_numeral(),
                (Routine::Numeral, Calculus::Ski) => self.write_combinator_numeral(),
                (Routine::Iteration, _) => self.write_iteration(),
                (Routine::Combinator(combinator), _) => self.write_combinator(combinator),
                (Routine::Application, _) => self.write_application(),
                (Routine::Input, Calculus::Lambda) => self.write_lambda_input(),
                (Routine::Input, Calculus::Ski) => self.write_combinator_input(),
            }
        }
        let cursor = Cursor { tag: self.scratch, digit: self.spare[0] };
        self.builder.start(self.dispatch);
        head(&mut self.builder, cursor.tag, self.closure);
        tail(&mut self.builder, self.closure, self.closure);
        self.tags.write_jump(&mut self.builder, cursor);
        self.builder.finish().without_unreachable()
    }

    /// Adds a head to the result, and goes on with the next argument that has to be normalised.
    fn write_head(&mut self) {
        let Machine { closure, args, depth, pending, heads, scratch, spare: [count, _], .. } = *self;
        let [other_head, next_argument, resume, halt] = self.builder.blocks();
        if self.calculus == Calculus::Lambda {
            self.write_head_of_numeral(other_head);
        }
        let builder = &mut self.builder;
        builder.start(other_head);
        builder.clear(count);
        builder.assign(scratch, Expr::copy(args));
        builder.while_loop(Test::NonEmpty(scratch), |builder| {
            cons(builder, count, Tree::NIL, count);
            tail(builder, scratch, scratch);
        });
        cons(builder, count, closure, count);
        cons(builder, count, depth, count);
        cons(builder, heads, count, heads);
        builder.branch(Test::NonEmpty(args), next_argument, resume);

        builder.start(resume);
        let has_pending = builder.block();
        builder.branch(Test::NonEmpty(pending), has_pending, halt);
        builder.start(has_pending);
        head(builder, args, pending);
        tail(builder, pending, pending);
        head(builder, depth, args);
        tail(builder, args, args);

        builder.start(next_argument);
        head(builder, closure, args);
        tail(builder, args, args);
        builder.if_then(Test::NonEmpty(args), |builder| {
            cons(builder, args, depth, args);
            cons(builder, pending, args, pending);
            builder.clear(args);
        });
        builder.jump(self.dispatch);

        builder.start(halt);
        builder.halt();
    }

    /// Adds nil if the head is the `f` of a numeral, and otherwise goes to `other_head`.
    fn write_head_of_numeral(&mut self, other_head: BlockId) {
        let Machine { closure, args, depth, heads, scratch, .. } = *self;
        let builder = &mut self.builder;
        let [is_outermost, is_applied, has_one_argument, is_f] = builder.blocks();
        builder.branch(Test::NonEmpty(closure), other_head, is_outermost);
        builder.start(is_outermost);
        builder.branch(Test::NonEmpty(args), is_applied, other_head);
        builder.start(is_applied);
        tail(builder, scratch, args);
        builder.branch(Test::NonEmpty(scratch), other_head, has_one_argument);
        builder.start(has_one_argument);
        builder.assign(scratch, Expr::Equal(depth.into(), Tree::numeral(NUMERAL_F.depth).into()));
        builder.branch(Test::NonEmpty(scratch), is_f, other_head);
        builder.start(is_f);
        cons(builder, heads, Tree::NIL, heads);
        head(builder, closure, args);
        builder.clear(args);
        builder.jump(self.dispatch);
    }

    fn write_church_numeral(&mut self) {
        let Machine { closure, spare: [f, x], .. } = *self;
        self.pop_or_bind_fresh(Some(f));
        self.pop_or_bind_fresh(Some(x));
        self.write_numeral_of_result();
        self.if_any(closure, |machine| {
            cons(&mut machine.builder, x, f, x);
            cons(&mut machine.builder, closure, closure, x);
            machine.jump_to(Routine::Iteration);
        });
        self.enter(x.into());
    }

    /// Where the numeral is applied to the `f` of the result, adds all its heads in a loop that can be leapt, and
    /// leaves the numeral 0. That takes no steps, so no step limit would end it.
    fn write_numeral_of_result(&mut self) {
        let Machine { closure, args, depth, heads, scratch, spare: [f, _], .. } = *self;
        let builder = &mut self.builder;
        let [is_alone, is_outermost, is_f, done] = builder.blocks();
        builder.branch(Test::NonEmpty(args), done, is_alone);
        builder.start(is_alone);
        builder.assign(scratch, Expr::Equal(f.into(), Tree::numeral(1u8).into()));
        builder.branch(Test::NonEmpty(scratch), is_outermost, done);
        builder.start(is_outermost);
        builder.assign(scratch, Expr::Equal(depth.into(), Tree::numeral(NUMERAL_F.depth).into()));
        builder.branch(Test::NonEmpty(scratch), is_f, done);
        builder.start(is_f);
        builder.while_loop(Test::NonEmpty(closure), |builder| {
            cons(builder, heads, Tree::NIL, heads);
            tail(builder, closure, closure);
        });
        builder.start(done);
    }

    /// The last `f` is given `x` itself. A closure that only enters another would take time and no step, and
    /// a loop could pile up such closures without bound.
    fn write_iteration(&mut self) {
        let Machine { closure, scratch: count, .. } = *self;
        let applied = self.builder.block();
        head(&mut self.builder, count, closure);
        tail(&mut self.builder, closure, closure);
        tail(&mut self.builder, count, count);
        self.if_any(count, |machine| {
            cons(&mut machine.builder, count, count, closure);
            machine.push_routine(Routine::Iteration, count);
            machine.builder.jump(applied);
        });
        tail(&mut self.builder, count, closure);
        self.push(count.into());
        self.builder.start(applied);
        head(&mut self.builder, closure, closure);
        self.builder.jump(self.dispatch);
    }

    /// 0 is `K I`, and n + 1 is `S (S (K S) K) n`.
    fn write_combinator_numeral(&mut self) {
        let closure = self.closure;
        let [s, k, i] =
            Combinator::ALL.map(|combinator| self.constant(Routine::Combinator(combinator), Tree::NIL));
        let mut apply =
            |function, argument| self.constant(Routine::Application, Tree::cons(function, argument));
        let k_s = apply(k.clone(), s.clone());
        let s_k_s = apply(s, k_s);
        let b = apply(s_k_s, k);
        self.if_any(closure, |machine| {
            tail(&mut machine.builder, closure, closure);
            machine.push_routine(Routine::Numeral, closure);
            machine.push(b.into());
            machine.jump_to(Routine::Combinator(Combinator::S));
        });
        self.push(i.into());
        self.jump_to(Routine::Combinator(Combinator::K));
    }

    fn write_combinator(&mut self, combinator: Combinator) {
        let Machine { closure, args, scratch: rest, spare: [y, z], .. } = *self;
        // `rest` becomes the stack from the last argument of the redex on.
        match combinator {
            Combinator::I => self.builder.assign(rest, Expr::copy(args)),
            Combinator::K => tail(&mut self.builder, rest, args),
            Combinator::S => {
                tail(&mut self.builder, y, args);
                tail(&mut self.builder, rest, y);
            }
        }
        self.if_any(rest, |machine| {
            machine.builder.charge(1);
            head(&mut machine.builder, closure, args);
            if combinator == Combinator::S {
                head(&mut machine.builder, y, y);
                head(&mut machine.builder, z, rest);
            }
            tail(&mut machine.builder, args, rest);
            if combinator == Combinator::S {
                cons(&mut machine.builder, y, y, z);
                machine.push_routine(Routine::Application, y);
                machine.push(z.into());
            }
            machine.builder.jump(machine.dispatch);
        });
        self.builder.assign(closure, Expr::copy(Tree::numeral(combinator as usize)));
        self.jump_to(Routine::Head);
    }

    fn write_application(&mut self) {
        tail(&mut self.builder, self.scratch, self.closure);
        self.push(self.scratch.into());
        head(&mut self.builder, self.closure, self.closure);
        self.builder.jump(self.dispatch);
    }

    /// An input arrives when the program has been compiled, so it is the one term that is walked as a tree.
    fn write_lambda_input(&mut self) {
        let Machine { closure: term, scratch, spare: [closures, argument], .. } = *self;
        let [variable, application, abstraction] = self.builder.blocks();
        let numeral = self.block(Routine::Numeral);
        tail(&mut self.builder, closures, term);
        head(&mut self.builder, term, term);
        let walk = self.write_choice_of_input(&[numeral, variable, application, abstraction]);

        self.builder.start(variable);
        item(&mut self.builder, closures, term);
        self.enter(closures.into());

        self.builder.start(abstraction);
        self.pop_or_bind_fresh(Some(scratch));
        cons(&mut self.builder, closures, scratch, closures);
        self.builder.jump(walk);

        self.builder.start(application);
        tail(&mut self.builder, argument, term);
        head(&mut self.builder, term, term);
        head(&mut self.builder, scratch, argument);
        self.builder.assign(scratch, Expr::Equal(scratch.into(), Tree::numeral(coded::ATOM).into()));
        // A variable is passed as its own closure, for the same reason as in `write_iteration`.
        self.if_any(scratch, |machine| {
            tail(&mut machine.builder, argument, argument);
            machine.builder.assign(scratch, Expr::copy(closures));
            item(&mut machine.builder, scratch, argument);
            machine.push(scratch.into());
            machine.builder.jump(walk);
        });
        cons(&mut self.builder, argument, argument, closures);
        self.push_routine(Routine::Input, argument);
        self.builder.jump(walk);
    }

    /// Here the environment is the term alone.
    fn write_combinator_input(&mut self) {
        let Machine { closure: term, scratch, .. } = *self;
        let [combinator, application] = self.builder.blocks();
        let numeral = self.block(Routine::Numeral);
        let walk = self.write_choice_of_input(&[numeral, combinator, application]);

        self.builder.start(combinator);
        let combinators = Combinator::ALL.map(|combinator| self.block(Routine::Combinator(combinator)));
        count_down(&mut self.builder, term, &combinators);

        self.builder.start(application);
        tail(&mut self.builder, scratch, term);
        self.push_routine(Routine::Input, scratch);
        head(&mut self.builder, term, term);
        self.builder.jump(walk);
    }

    /// Takes the kind off the [`coded`] term in `closure`, and goes to its block. Returns where this code starts.
    fn write_choice_of_input(&mut self, kinds: &[BlockId]) -> BlockId {
        let start = self.builder.here();
        head(&mut self.builder, self.scratch, self.closure);
        tail(&mut self.builder, self.closure, self.closure);
        count_down(&mut self.builder, self.scratch, kinds);
        start
    }
}

fn cons(builder: &mut Builder, target: Reg, head: impl Into<Operand>, tail: impl Into<Operand>) {
    builder.assign(target, Expr::Cons(head.into(), tail.into()));
}

fn head(builder: &mut Builder, target: Reg, tree: Reg) {
    builder.assign(target, Expr::Head(tree.into()));
}

fn tail(builder: &mut Builder, target: Reg, tree: Reg) {
    builder.assign(target, Expr::Tail(tree.into()));
}

/// Replaces `list` by its item number `index`, which is used up.
fn item(builder: &mut Builder, list: Reg, index: Reg) {
    builder.while_loop(Test::NonEmpty(index), |builder| {
        tail(builder, list, list);
        tail(builder, index, index);
    });
    head(builder, list, list);
}
