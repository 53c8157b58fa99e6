//! Places a graph's nodes in layers, after Sugiyama, Tagawa and Toda.
//!
//! Edges that close a cycle are reversed, and each edge gets a *bend*, or dummy vertex, in every layer that
//! it crosses. Sweeps then order each layer to reduce crossings, and move neighbours into line. Nodes are in
//! the even layers, so that every edge has a bend to carry its label. A sweep takes about linear time in the
//! bends.

/// The most nodes and bends.
pub const MAX_VERTICES: usize = 50_000;

const ORDERING_SWEEPS: usize = 24;
const PLACING_SWEEPS: usize = 120;

/// The room between two vertices of a layer, and the least between two layers, where edges swerve.
const GAP_ACROSS: f64 = 22.0;
const GAP_ALONG: f64 = 30.0;

/// The room that a node or a label takes: along the flow, and across it to either side of its centre.
#[derive(Clone, Copy, Default)]
pub struct Room {
    pub length: f64,
    pub before: f64,
    pub after: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Position {
    pub along: f64,
    pub across: f64,
    /// The length of its layer, within which an edge runs straight.
    pub depth: f64,
}

/// An edge between two different nodes.
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub label: Room,
}

pub struct Route {
    /// The nodes at its ends and the bends between, in the order of the layers.
    pub vertices: Vec<usize>,
    /// The bend that carries the label.
    pub labelled: usize,
    pub is_reversed: bool,
}

pub struct Layout {
    /// Those of the nodes, and then those of the bends.
    pub positions: Vec<Position>,
    pub routes: Vec<Route>,
}

struct Vertex {
    room: Room,
    /// Its neighbours in the layer before and in the layer after.
    neighbours: [Vec<usize>; 2],
}

/// `None` if that takes more than [`MAX_VERTICES`].
pub fn lay_out(nodes: &[Room], links: &[Link]) -> Option<Layout> {
    let ranks = ranks(nodes.len(), links);
    let bends: usize = links.iter().map(|link| ranks[link.from].abs_diff(ranks[link.to]) - 1).sum();
    if nodes.len() + bends > MAX_VERTICES {
        return None;
    }
    let vertex = |room| Vertex { room, neighbours: Default::default() };
    let mut vertices: Vec<Vertex> = nodes.iter().copied().map(vertex).collect();
    let mut layers = vec![Vec::new(); ranks.iter().max().map_or(0, |last| last + 1)];
    ranks.iter().enumerate().for_each(|(node, &rank)| layers[rank].push(node));
    let mut routes = Vec::new();
    for link in links {
        let is_reversed = ranks[link.from] > ranks[link.to];
        let (first, last) = if is_reversed { (link.to, link.from) } else { (link.from, link.to) };
        let mut path = vec![first];
        for layer in &mut layers[ranks[first] + 1..ranks[last]] {
            layer.push(vertices.len());
            path.push(vertices.len());
            vertices.push(vertex(Room::default()));
        }
        path.push(last);
        for pair in path.windows(2) {
            vertices[pair[0]].neighbours[1].push(pair[1]);
            vertices[pair[1]].neighbours[0].push(pair[0]);
        }
        // A label is next to the node whose choice it names.
        let labelled = path[if is_reversed { path.len() - 2 } else { 1 }];
        vertices[labelled].room = link.label;
        routes.push(Route { vertices: path, labelled, is_reversed });
    }
    let layers = order(layers, &vertices);
    Some(Layout { positions: place(&layers, &vertices, nodes.len()), routes })
}

/// Each node is two layers after the last one that leads to it, by the edges that close no cycle.
fn ranks(count: usize, links: &[Link]) -> Vec<usize> {
    let mut successors = vec![Vec::new(); count];
    links.iter().rev().for_each(|link| successors[link.from].push(link.to));
    let mut finished = Vec::new();
    let mut is_seen = vec![false; count];
    for root in 0..count {
        let mut path = Vec::from_iter((!std::mem::replace(&mut is_seen[root], true)).then_some(root));
        while let Some(&node) = path.last() {
            match successors[node].pop() {
                Some(next) => path.extend((!std::mem::replace(&mut is_seen[next], true)).then_some(next)),
                None => finished.extend(path.pop()),
            }
        }
    }
    let mut lateness = vec![0; count];
    finished.iter().rev().enumerate().for_each(|(position, &node)| lateness[node] = position);
    let forwards = |link: &Link| {
        if lateness[link.from] < lateness[link.to] { (link.from, link.to) } else { (link.to, link.from) }
    };
    let mut edges: Vec<(usize, usize)> = links.iter().map(forwards).collect();
    edges.sort_unstable_by_key(|&(from, _)| lateness[from]);
    let mut ranks = vec![0; count];
    edges.iter().for_each(|&(from, to)| ranks[to] = ranks[to].max(ranks[from] + 2));
    ranks
}

/// The barycentre heuristic: sorts each layer by the mean position of its neighbours, sweeping down and up in
/// turn, and keeps the order with the fewest crossings.
fn order(mut layers: Vec<Vec<usize>>, vertices: &[Vertex]) -> Vec<Vec<usize>> {
    let mut places = vec![0.0; vertices.len()];
    let mut best = (usize::MAX, layers.clone());
    for sweep in 0..ORDERING_SWEEPS {
        let side = sweep % 2;
        let count = layers.len();
        for index in 0..count {
            let layer = &mut layers[if side == 0 { index } else { count - 1 - index }];
            for &vertex in layer.iter() {
                let near = &vertices[vertex].neighbours[side];
                if !near.is_empty() {
                    places[vertex] = near.iter().map(|&other| places[other]).sum::<f64>() / near.len() as f64;
                }
            }
            layer.sort_by(|&one, &other| places[one].total_cmp(&places[other]));
            layer.iter().enumerate().for_each(|(place, &vertex)| places[vertex] = place as f64);
        }
        let crossings = layers.iter().map(|layer| crossings(layer, vertices, &places)).sum();
        if crossings < best.0 {
            best = (crossings, layers.clone());
        }
    }
    best.1
}

/// The pairs of edges that cross between a layer and the next.
fn crossings(layer: &[usize], vertices: &[Vertex], places: &[f64]) -> usize {
    let mut ends = Vec::new();
    let mut count = 0;
    for &vertex in layer {
        let own = || vertices[vertex].neighbours[1].iter().map(|&next| places[next]);
        count += own().map(|end| ends.len() - ends.partition_point(|&other| other <= end)).sum::<usize>();
        own().for_each(|end| ends.insert(ends.partition_point(|&other| other <= end), end));
    }
    count
}

/// Gives each vertex its coordinates, by moving it towards the weighted mean of its neighbours. The first
/// `nodes` vertices are nodes, and the rest are bends.
fn place(layers: &[Vec<usize>], vertices: &[Vertex], nodes: usize) -> Vec<Position> {
    let mut positions = vec![Position::default(); vertices.len()];
    for sweep in 0..PLACING_SWEEPS {
        for index in 0..layers.len() {
            let layer = &layers[if sweep % 2 == 0 { index } else { layers.len() - 1 - index }];
            let wish = |&vertex: &usize| {
                // Two bends pull harder than nodes do, which keeps long edges straight. In the later sweeps a
                // neighbour that is nearly in line pulls hardest, which makes edges straight and not merely
                // short.
                let pull = |&other: &usize| {
                    let weight = if vertex.min(other) >= nodes { 4.0 } else { 1.0 };
                    let distance = (positions[other].across - positions[vertex].across).abs();
                    let weight = if 2 * sweep < PLACING_SWEEPS { weight } else { weight / (distance + 0.5) };
                    Pull { weight, moment: weight * positions[other].across }
                };
                let pulls = vertices[vertex].neighbours.iter().flatten().map(pull);
                pulls.fold(Pull { weight: 1e-6, moment: 0.0 }, Pull::and)
            };
            let wishes: Vec<Pull> = layer.iter().map(wish).collect();
            let settled = settle(layer.iter().map(|&vertex| vertices[vertex].room).zip(wishes));
            layer.iter().zip(settled).for_each(|(&vertex, across)| positions[vertex].across = across);
        }
    }
    let mut start = 0.0;
    for layer in layers {
        let depth = layer.iter().map(|&vertex| vertices[vertex].room.length).fold(0.0, f64::max);
        let mut swerve: f64 = 0.0;
        for &vertex in layer {
            positions[vertex] = Position { along: start + depth / 2.0, depth, ..positions[vertex] };
            let offset = |&next: &usize| (positions[next].across - positions[vertex].across).abs();
            swerve = vertices[vertex].neighbours[1].iter().map(offset).fold(swerve, f64::max);
        }
        start += depth + (0.4 * swerve).clamp(GAP_ALONG, 6.0 * GAP_ALONG);
    }
    positions
}

/// A weighted preference for the coordinate `moment / weight`.
#[derive(Clone, Copy)]
struct Pull {
    weight: f64,
    moment: f64,
}

impl Pull {
    fn and(self, other: Pull) -> Pull {
        Pull { weight: self.weight + other.weight, moment: self.moment + other.moment }
    }

    fn centre(self) -> f64 {
        self.moment / self.weight
    }
}

/// The coordinates nearest to the preferred ones that keep a layer's order and gaps. Vertices that would
/// overlap are pooled and move as one, as in isotonic regression.
fn settle(wishes: impl Iterator<Item = (Room, Pull)>) -> Vec<f64> {
    let mut offsets = Vec::new();
    let mut groups = Vec::<(usize, Pull)>::new();
    let mut end = 0.0;
    for (room, wish) in wishes {
        let offset = end + room.before;
        end = offset + room.after + GAP_ACROSS;
        offsets.push(offset);
        let mut group = (1, Pull { moment: wish.moment - wish.weight * offset, ..wish });
        while let Some((count, pull)) = groups.pop_if(|last| last.1.centre() > group.1.centre()) {
            group = (group.0 + count, group.1.and(pull));
        }
        groups.push(group);
    }
    let shifts = groups.into_iter().flat_map(|(count, pull)| std::iter::repeat_n(pull.centre(), count));
    shifts.zip(offsets).map(|(shift, offset)| shift + offset).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nodes_never_overlap_and_edges_run_one_way() {
        for seed in 0..40 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut room = || Room { length: 30.0, before: rng.f64() * 90.0, after: rng.f64() * 90.0 };
            let nodes: Vec<Room> = (0..2 + seed % 12).map(|_| room()).collect();
            let link = |_| Link {
                from: rng.usize(..nodes.len()),
                to: rng.usize(..nodes.len()),
                label: Room::default(),
            };
            let links: Vec<Link> =
                (0..2 * nodes.len()).map(link).filter(|link| link.from != link.to).collect();
            let Layout { positions, routes } = lay_out(&nodes, &links).unwrap();
            for (one, other) in
                (0..nodes.len()).flat_map(|one| (0..nodes.len()).map(move |other| (one, other)))
            {
                let gap = positions[other].across - positions[one].across;
                let is_next = one != other && positions[one].along == positions[other].along && gap >= 0.0;
                assert!(!is_next || gap > nodes[one].after + nodes[other].before, "seed {seed}");
            }
            assert!(
                routes.iter().all(|route| route.vertices.is_sorted_by_key(|&vertex| positions[vertex].along))
            );
        }
    }
}
