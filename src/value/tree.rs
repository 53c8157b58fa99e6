//! Binary trees over the one atom `nil`.

use super::Nat;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

/// A tree. Subtrees are shared, and the numeral `nil^n` is always held as the number n.
#[derive(Clone)]
pub struct Tree(Shape);

#[derive(Clone)]
enum Shape {
    Numeral(Nat),
    Pair(Arc<Pair>),
}

struct Pair {
    head: Tree,
    tail: Tree,
    /// Equal for equal trees, so that most unequal ones are told apart at the root.
    fingerprint: u64,
}

impl Tree {
    pub const NIL: Tree = Tree(Shape::Numeral(Nat::ZERO));

    pub fn numeral(number: impl Into<Nat>) -> Tree {
        Tree(Shape::Numeral(number.into()))
    }

    pub fn boolean(truth: bool) -> Tree {
        Tree::numeral(u8::from(truth))
    }

    pub fn cons(head: Tree, tail: Tree) -> Tree {
        match tail.0 {
            Shape::Numeral(number) if head.is_nil() => Tree::numeral(number + 1u8),
            tail => {
                let tail = Tree(tail);
                let mixed = FxBuildHasher.hash_one((head.fingerprint(), tail.fingerprint()));
                let fingerprint = (mixed ^ (mixed >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                Tree(Shape::Pair(Arc::new(Pair { head, tail, fingerprint })))
            }
        }
    }

    pub fn list(items: impl IntoIterator<Item = Tree, IntoIter: DoubleEndedIterator>) -> Tree {
        (items.into_iter().rev()).fold(Tree::NIL, |tail, item| Tree::cons(item, tail))
    }

    pub fn is_nil(&self) -> bool {
        self.as_numeral().is_some_and(Nat::is_zero)
    }

    pub fn as_numeral(&self) -> Option<&Nat> {
        match &self.0 {
            Shape::Numeral(number) => Some(number),
            Shape::Pair(_) => None,
        }
    }

    /// The two halves of a tree that is not a numeral.
    pub fn as_pair(&self) -> Option<(&Tree, &Tree)> {
        match &self.0 {
            Shape::Numeral(_) => None,
            Shape::Pair(pair) => Some((&pair.head, &pair.tail)),
        }
    }

    /// Identifies a shared pair while it lives, so that a traversal can visit it once.
    pub fn address(&self) -> Option<usize> {
        match &self.0 {
            Shape::Numeral(_) => None,
            Shape::Pair(pair) => Some(Arc::as_ptr(pair).addr()),
        }
    }

    /// The left subtree; that of nil is nil.
    pub fn head(&self) -> Tree {
        self.as_pair().map_or(Tree::NIL, |(head, _)| head.clone())
    }

    /// The right subtree; that of nil is nil.
    pub fn tail(&self) -> Tree {
        match &self.0 {
            Shape::Numeral(number) if number.is_zero() => Tree::NIL,
            Shape::Numeral(number) => Tree::numeral(number - 1u8),
            Shape::Pair(pair) => pair.tail.clone(),
        }
    }

    /// The tree read as a list.
    pub fn items(&self) -> impl Iterator<Item = Tree> + use<> {
        std::iter::successors(Some(self.clone()), |rest| Some(rest.tail()))
            .take_while(|rest| !rest.is_nil())
            .map(|rest| rest.head())
    }

    fn fingerprint(&self) -> u64 {
        match &self.0 {
            Shape::Numeral(number) => FxBuildHasher.hash_one(number),
            Shape::Pair(pair) => pair.fingerprint,
        }
    }
}

impl Default for Tree {
    fn default() -> Tree {
        Tree::NIL
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Tree) -> bool {
        // Remembering the pairs compared keeps this quick on shared trees with 2^200 leaves.
        const REMEMBER_AFTER: usize = 256;
        let mut compared = FxHashSet::default();
        let mut visits = 0;
        let mut pending = Vec::new();
        let mut next = Some((self, other));
        while let Some((left, right)) = next.take().or_else(|| pending.pop()) {
            match (&left.0, &right.0) {
                (Shape::Numeral(a), Shape::Numeral(b)) if a == b => {}
                (Shape::Pair(a), Shape::Pair(b)) if a.fingerprint == b.fingerprint => {
                    visits += 1;
                    let known = Arc::ptr_eq(a, b)
                        || (visits > REMEMBER_AFTER && !compared.insert((Arc::as_ptr(a), Arc::as_ptr(b))));
                    if !known {
                        pending.push((&a.tail, &b.tail));
                        next = Some((&a.head, &b.head));
                    }
                }
                _ => return false,
            }
        }
        true
    }
}

impl Eq for Tree {}

impl Hash for Tree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = super::print_tree(self, super::TreeStyle::Lists, 10_000);
        f.write_str(text.as_deref().unwrap_or("<a large tree>"))
    }
}

/// Frees a tree of any depth. Recursion goes only a few levels down, so that a small tree needs no list of
/// what is left.
impl Drop for Pair {
    fn drop(&mut self) {
        const LEVELS: usize = 16;
        fn detach(pair: &mut Pair, levels: usize, orphans: &mut Vec<Arc<Pair>>) {
            for child in [&mut pair.head, &mut pair.tail] {
                if child.as_pair().is_some()
                    && let Shape::Pair(child) = std::mem::take(child).0
                {
                    match levels.checked_sub(1) {
                        Some(levels) => release(child, levels, orphans),
                        None => orphans.push(child),
                    }
                }
            }
        }
        fn release(pair: Arc<Pair>, levels: usize, orphans: &mut Vec<Arc<Pair>>) {
            if let Some(pair) = &mut Arc::into_inner(pair) {
                detach(pair, levels, orphans);
            }
        }
        if self.head.as_pair().is_none() && self.tail.as_pair().is_none() {
            return;
        }
        let mut orphans = Vec::new();
        detach(self, LEVELS, &mut orphans);
        while let Some(orphan) = orphans.pop() {
            release(orphan, LEVELS, &mut orphans);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn repeat(times: usize, grow: impl Fn(Tree) -> Tree) -> Tree {
        (0..times).fold(Tree::numeral(1u8), |tree, _| grow(tree))
    }

    #[test]
    fn deep_trees_compare_and_drop() {
        let deep = |depth| repeat(depth, |tree| Tree::cons(tree, Tree::NIL));
        assert!(deep(1_000_000) == deep(1_000_000));
        assert!(deep(1_000_000) != deep(999_999));
    }

    #[test]
    fn shared_trees_compare_without_visiting_every_leaf() {
        let wide = || repeat(200, |tree| Tree::cons(tree.clone(), tree));
        assert!(wide() == wide());
    }
}
