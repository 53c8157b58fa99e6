//! The low cells of a memory, in an array whose cells are no wider than their values need.

use super::Range;

pub enum Array {
    Bytes(Vec<u8>),
    HalfWords(Vec<i32>),
    Words(Vec<i64>),
}

/// Runs the same code on whichever vector the array has.
macro_rules! with_cells {
    ($array:expr, $cells:ident => $body:expr) => {
        match $array {
            Array::Bytes($cells) => $body,
            Array::HalfWords($cells) => $body,
            Array::Words($cells) => $body,
        }
    };
}

/// The size of a cell that can hold any number in `range`.
pub fn cell_bytes(range: Range) -> usize {
    if Range::BYTE.covers(range) {
        1
    } else if Range::HALF_WORD.covers(range) {
        4
    } else {
        8
    }
}

impl Array {
    pub fn len(&self) -> usize {
        with_cells!(self, cells => cells.len())
    }

    pub fn address(&mut self) -> i64 {
        with_cells!(self, cells => cells.as_mut_ptr().expose_provenance() as i64)
    }

    #[inline]
    pub fn get(&self, at: usize) -> Option<i64> {
        match self {
            Array::Bytes(cells) => cells.get(at).map(|&cell| cell.into()),
            Array::HalfWords(cells) => cells.get(at).map(|&cell| cell.into()),
            Array::Words(cells) => cells.get(at).copied(),
        }
    }

    /// The cells are wide enough for `value`.
    #[inline]
    pub fn set(&mut self, at: usize, value: i64) {
        with_cells!(self, cells => cells[at] = value as _);
    }

    /// The cells that are not 0, with their indices.
    pub fn used(&self) -> impl Iterator<Item = (usize, i64)> {
        (0..self.len()).filter_map(|at| Some((at, self.get(at).filter(|&cell| cell != 0)?)))
    }

    /// Sets every cell to 0, and frees an array of more than `kept` cells.
    pub fn clear(&mut self, kept: usize) {
        with_cells!(self, cells => if cells.len() <= kept { cells.fill(0) } else { *cells = Vec::new() });
    }

    pub fn lengthen(&mut self, len: usize) {
        with_cells!(self, cells => *cells = copied(cells, len));
    }

    /// Makes the cells wide enough for `range`.
    pub fn widen(&mut self, range: Range) {
        *self = match (&*self, cell_bytes(range)) {
            (Array::Bytes(cells), 4) => Array::HalfWords(copied(cells, cells.len())),
            (Array::Bytes(cells), 8) => Array::Words(copied(cells, cells.len())),
            (Array::HalfWords(cells), 8) => Array::Words(copied(cells, cells.len())),
            _ => return,
        };
    }
}

/// Writes only the stretches that are not all 0, since the system gives a new array no room until it is written.
fn copied<Old, New>(old: &[Old], len: usize) -> Vec<New>
where
    Old: Copy + Default + PartialEq,
    New: Copy + Default + From<Old>,
{
    const STRETCH: usize = 512;
    let zeros = [Old::default(); STRETCH];
    let mut new = vec![New::default(); len];
    for (from, to) in old.chunks(STRETCH).zip(new.chunks_mut(STRETCH)) {
        if from != &zeros[..from.len()] {
            from.iter().zip(to).for_each(|(&from, to)| *to = from.into());
        }
    }
    new
}
