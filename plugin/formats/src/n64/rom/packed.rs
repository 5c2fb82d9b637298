//! The packing of control files in Donkey Kong 64 and Blast Corps: literals and copies, in a
//! stream of bits with the highest first.

/// What a control file's own signature becomes.
pub(super) const SIGNATURE: &[u8; 3] = b"\xA1\x4C\x60";
/// A copy names a place in a ring, in which the first byte of the output lies at 1.
const RING_SIZE: usize = 8192;
const SHORTEST_COPY: usize = 3;

pub(super) struct Unpacker<'a> {
    packed: &'a [u8],
    bits_read: usize,
    has_ended: bool,
}

impl<'a> Unpacker<'a> {
    pub(super) fn new(packed: &'a [u8]) -> Self {
        Self { packed, bits_read: 0, has_ended: false }
    }

    pub(super) fn bytes_read(&self) -> usize {
        self.bits_read.div_ceil(8)
    }

    /// Goes on until `output` has at least `size` bytes, or the stream ends.
    pub(super) fn unpack_to(&mut self, size: usize, output: &mut Vec<u8>) {
        while !self.has_ended && output.len() < size {
            self.has_ended = self.unpack_one(output).is_none();
        }
    }

    fn unpack_one(&mut self, output: &mut Vec<u8>) -> Option<()> {
        if self.bits(1)? == 1 {
            output.push(self.bits(8)? as u8);
            return Some(());
        }
        let place = self.bits(13).filter(|&place| place != 0)?;
        let distance = (output.len() + RING_SIZE - place) % RING_SIZE + 1;
        for _ in 0..self.bits(3)? + SHORTEST_COPY {
            output.push(output.len().checked_sub(distance).map_or(0, |from| output[from]));
        }
        Some(())
    }

    fn bits(&mut self, count: usize) -> Option<usize> {
        let end = self.bits_read + count;
        let bytes = self.packed.get(self.bits_read / 8..end.div_ceil(8))?;
        let held = bytes.iter().fold(0, |held, &byte| held << 8 | usize::from(byte));
        self.bits_read = end;
        Some(held >> (end.next_multiple_of(8) - end) & ((1 << count) - 1))
    }
}
