//! Tapes: a buffer with more blanks on each side of the head than a slice has fuel, so that no move is tested.

use crate::value::{Symbol, Tape};
use std::ptr::{with_exposed_provenance, with_exposed_provenance_mut};

/// # Safety
/// `head` is the address of a cell of `cell_bytes` in a live [`TapeBuffer`].
#[inline]
pub unsafe fn read_cell(head: i64, cell_bytes: usize) -> u16 {
    // SAFETY: as the caller promises.
    unsafe {
        match cell_bytes {
            1 => with_exposed_provenance::<u8>(head as usize).read().into(),
            _ => with_exposed_provenance::<u16>(head as usize).read_unaligned(),
        }
    }
}

/// # Safety
/// As for [`read_cell`].
#[inline]
pub unsafe fn write_cell(head: i64, cell_bytes: usize, symbol: u16) {
    // SAFETY: as the caller promises.
    unsafe {
        match cell_bytes {
            1 => with_exposed_provenance_mut::<u8>(head as usize).write(symbol as u8),
            _ => with_exposed_provenance_mut::<u16>(head as usize).write_unaligned(symbol),
        }
    }
}

pub struct TapeBuffer {
    bytes: Vec<u8>,
    cell_bytes: usize,
}

impl TapeBuffer {
    /// The buffer, and the address of its head.
    pub fn import(tape: &Tape, cell_bytes: usize) -> (TapeBuffer, i64) {
        let bytes = match cell_bytes {
            1 => tape.cells().iter().map(|symbol| symbol.0 as u8).collect(),
            _ => tape.cells().iter().flat_map(|symbol| symbol.0.to_ne_bytes()).collect(),
        };
        let mut buffer = TapeBuffer { bytes, cell_bytes };
        let head = buffer.address(tape.head() * cell_bytes);
        (buffer, head)
    }

    pub fn export(&self, head: i64) -> Tape {
        const BLANKS: [u8; 64] = [0; 64];
        let head = self.offset(head);
        let is_blank = |chunk: &&[u8]| **chunk == BLANKS;
        let start = BLANKS.len() * self.bytes[..head].chunks(BLANKS.len()).take_while(is_blank).count();
        let spare = BLANKS.len() * self.bytes[head..].rchunks(BLANKS.len()).take_while(is_blank).count();
        let bytes = &self.bytes[start..self.bytes.len() - spare];
        let cells = match self.cell_bytes {
            1 => bytes.iter().map(|&byte| Symbol(byte.into())).collect(),
            _ => bytes.as_chunks().0.iter().map(|&cell| Symbol(u16::from_ne_bytes(cell))).collect(),
        };
        Tape::new(cells, (head - start) / self.cell_bytes)
    }

    /// Sees that there are `cells` on each side of the head, whose address changes if the buffer moves.
    pub fn reserve(&mut self, cells: usize, head: &mut i64) {
        let len = self.bytes.len();
        let offset = self.offset(*head);
        let margin = (cells + 1) * self.cell_bytes;
        let [left, right] =
            [offset, len - offset].map(|room| if room < margin { len + 2 * margin } else { 0 });
        if left + right > 0 {
            let mut bytes = vec![0; left + len + right];
            // Blank pages are left untouched, and so take no memory.
            for (to, from) in bytes[left..].chunks_mut(4096).zip(self.bytes.chunks(4096)) {
                if from.iter().fold(0, |any, byte| any | byte) != 0 {
                    to[..from.len()].copy_from_slice(from);
                }
            }
            self.bytes = bytes;
            *head = self.address(left + offset);
        }
    }

    /// Blanks are passed over many at a time.
    pub fn fits(&self, words: usize) -> bool {
        self.bytes.len() / 32 <= words
    }

    fn address(&mut self, offset: usize) -> i64 {
        (self.bytes.as_mut_ptr().expose_provenance() + offset) as i64
    }

    fn offset(&self, head: i64) -> usize {
        head as usize - self.bytes.as_ptr().addr()
    }
}
