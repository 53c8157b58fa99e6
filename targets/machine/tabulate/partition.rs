//! A partition of `0..n` that can be refined in time proportional to the elements marked.

pub struct Partition {
    /// Each set is a stretch of this, with its marked elements first.
    elements: Vec<u32>,
    positions: Vec<u32>,
    set_of: Vec<u32>,
    sets: Vec<Stretch>,
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Stretch {
    start: u32,
    first_unmarked: u32,
    end: u32,
}

impl Stretch {
    fn new(start: u32, end: u32) -> Stretch {
        Stretch { start, first_unmarked: start, end }
    }
}

impl Partition {
    /// Elements with equal keys share a set, and the sets are in the order of their keys.
    pub fn by_keys(keys: &[u32]) -> Partition {
        let mut elements: Vec<u32> = (0..keys.len() as u32).collect();
        elements.sort_by_key(|&element| keys[element as usize]);
        let mut positions = vec![0; keys.len()];
        let mut set_of = vec![0; keys.len()];
        let mut sets = Vec::new();
        let mut position = 0;
        for set in elements.chunk_by(|&a, &b| keys[a as usize] == keys[b as usize]) {
            let stretch = Stretch::new(position, position + set.len() as u32);
            for &element in set {
                (positions[element as usize], set_of[element as usize]) = (position, sets.len() as u32);
                position += 1;
            }
            sets.push(stretch);
        }
        Partition { elements, positions, set_of, sets, touched: Vec::new() }
    }

    pub fn set_count(&self) -> usize {
        self.sets.len()
    }

    pub fn set_of(&self, element: usize) -> usize {
        self.set_of[element] as usize
    }

    pub fn members(&self, set: usize) -> impl Iterator<Item = usize> {
        let Stretch { start, end, .. } = self.sets[set];
        self.elements[start as usize..end as usize].iter().map(|&element| element as usize)
    }

    pub fn mark(&mut self, element: usize) {
        let set = self.set_of[element];
        let position = self.positions[element];
        let stretch = &mut self.sets[set as usize];
        if position < stretch.first_unmarked {
            return;
        }
        if stretch.first_unmarked == stretch.start {
            self.touched.push(set);
        }
        let displaced = self.elements[stretch.first_unmarked as usize];
        self.elements.swap(position as usize, stretch.first_unmarked as usize);
        self.positions.swap(element, displaced as usize);
        stretch.first_unmarked += 1;
    }

    /// Parts the marked from the unmarked in each set. The smaller part becomes a new, last set.
    pub fn split(&mut self) {
        while let Some(set) = self.touched.pop() {
            let Stretch { start, first_unmarked: middle, end } = self.sets[set as usize];
            let marked = Stretch::new(start, middle);
            let unmarked = Stretch::new(middle, end);
            let (smaller, larger) =
                if middle - start <= end - middle { (marked, unmarked) } else { (unmarked, marked) };
            self.sets[set as usize] = larger;
            if smaller.start < smaller.end {
                for &element in &self.elements[smaller.start as usize..smaller.end as usize] {
                    self.set_of[element as usize] = self.sets.len() as u32;
                }
                self.sets.push(smaller);
            }
        }
    }
}
