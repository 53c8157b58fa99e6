//! Dominators by the algorithm of Lengauer and Tarjan (1979), in O(m log n) with no recursion.
//! petgraph's own is quadratic on a long run of early exits, which GOTO programs have.

const NONE: usize = usize::MAX;

/// A tree over the nodes `0..n`, rooted at 0, with O(1) ancestor tests.
pub struct Hierarchy {
    /// The root is its own parent.
    pub parent: Vec<usize>,
    /// Each node comes before its descendants, and a subtree is one stretch.
    pub preorder: Vec<usize>,
    position: Vec<usize>,
    size: Vec<usize>,
}

impl Hierarchy {
    pub fn new(parent: Vec<usize>) -> Hierarchy {
        let mut children = vec![Vec::new(); parent.len()];
        (1..parent.len()).for_each(|node| children[parent[node]].push(node));
        let mut preorder = Vec::new();
        let mut position = vec![0; parent.len()];
        let mut pending = vec![0];
        while let Some(node) = pending.pop() {
            position[node] = preorder.len();
            preorder.push(node);
            pending.extend(children[node].iter().rev());
        }
        let mut size = vec![1; parent.len()];
        preorder[1..].iter().rev().for_each(|&node| size[parent[node]] += size[node]);
        Hierarchy { parent, preorder, position, size }
    }

    /// Whether `node` is `ancestor` or lies below it.
    pub fn contains(&self, ancestor: usize, node: usize) -> bool {
        self.position[node].wrapping_sub(self.position[ancestor]) < self.size[ancestor]
    }
}

/// The dominator tree of a graph in which node 0 reaches every node.
pub fn dominator_tree(successors: &[Vec<usize>]) -> Hierarchy {
    // From here on, nodes go by their number in a depth-first search.
    let mut nodes = Vec::new();
    let mut number = vec![NONE; successors.len()];
    let mut search_parent = Vec::new();
    let mut pending = vec![(0, 0)];
    while let Some((node, from)) = pending.pop() {
        if number[node] == NONE {
            number[node] = nodes.len();
            pending.extend(successors[node].iter().map(|&next| (next, nodes.len())));
            nodes.push(node);
            search_parent.push(from);
        }
    }
    let count = nodes.len();
    let mut predecessors = vec![Vec::new(); count];
    for (node, nexts) in successors.iter().enumerate() {
        nexts.iter().for_each(|&next| predecessors[number[next]].push(number[node]));
    }

    let mut forest = Forest {
        ancestor: vec![NONE; count],
        best: (0..count).collect(),
        semi: (0..count).collect(),
        path: Vec::new(),
    };
    let mut waiting: Vec<Vec<usize>> = vec![Vec::new(); count];
    let mut dominator = vec![0; count];
    for node in (1..count).rev() {
        for &before in &predecessors[node] {
            let best = forest.least_on_path(before);
            forest.semi[node] = forest.semi[node].min(forest.semi[best]);
        }
        waiting[forest.semi[node]].push(node);
        let parent = search_parent[node];
        forest.ancestor[node] = parent;
        for waiter in std::mem::take(&mut waiting[parent]) {
            let best = forest.least_on_path(waiter);
            dominator[waiter] = if forest.semi[best] < forest.semi[waiter] { best } else { parent };
        }
    }
    for node in 1..count {
        if dominator[node] != forest.semi[node] {
            dominator[node] = dominator[dominator[node]];
        }
    }
    Hierarchy::new(number.iter().map(|&node| nodes[dominator[node]]).collect())
}

/// The part of the search tree that is done, with its paths compressed.
struct Forest {
    ancestor: Vec<usize>,
    best: Vec<usize>,
    semi: Vec<usize>,
    path: Vec<usize>,
}

impl Forest {
    /// The node with the least semidominator between `node` and its root, the root left out.
    fn least_on_path(&mut self, node: usize) -> usize {
        let mut top = node;
        while self.ancestor[top] != NONE && self.ancestor[self.ancestor[top]] != NONE {
            self.path.push(top);
            top = self.ancestor[top];
        }
        while let Some(below) = self.path.pop() {
            let above = self.ancestor[below];
            if self.semi[self.best[above]] < self.semi[self.best[below]] {
                self.best[below] = self.best[above];
            }
            self.ancestor[below] = self.ancestor[above];
        }
        self.best[node]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use petgraph::algo::dominators::simple_fast;
    use petgraph::graph::{DiGraph, NodeIndex};

    #[test]
    fn agrees_with_petgraph_on_random_graphs() {
        let mut rng = fastrand::Rng::with_seed(7);
        for _ in 0..500 {
            let count = rng.usize(2..25);
            let mut edges: Vec<(usize, usize)> = (1..count).map(|node| (rng.usize(..node), node)).collect();
            edges.extend((0..rng.usize(..count)).map(|_| (rng.usize(..count), rng.usize(..count))));
            let mut successors = vec![Vec::new(); count];
            edges.iter().for_each(|&(from, to)| successors[from].push(to));
            let graph = DiGraph::<(), (), usize>::from_edges(&edges);
            let expected = simple_fast(&graph, NodeIndex::new(0));
            let found = dominator_tree(&successors);
            for node in 1..count {
                let dominator = expected.immediate_dominator(NodeIndex::new(node));
                assert_eq!(Some(found.parent[node]), dominator.map(NodeIndex::index), "{edges:?}");
            }
        }
    }
}
