//! One bit for each byte of a ROM, so that 64 even positions can be tested at once.

pub(super) struct Sieve {
    /// Those of the even bytes, and those of the odd ones.
    bits: [Vec<u64>; 2],
}

impl Sieve {
    /// The bytes that one word of bits spans.
    pub(super) const SPAN: usize = 128;

    pub(super) fn new(rom: &[u8], passes: impl Fn(u8) -> bool) -> Self {
        let verdicts: [u64; 256] = std::array::from_fn(|byte| passes(byte as u8).into());
        let word = |bytes: &[u8]| {
            let pairs = bytes.chunks(2).rev();
            pairs.fold(0, |word, pair| word << 1 | verdicts[usize::from(pair[0])])
        };
        let words = |parity| rom.chunks(Self::SPAN).map(|span| word(&span[parity..])).collect();
        Self { bits: [words(0), words(1)] }
    }

    /// Bit `n` tells whether the byte at `position + 2 * n` passes.
    #[inline]
    pub(super) fn verdicts_from(&self, position: usize) -> u64 {
        let bits = &self.bits[position % 2];
        let word = |index: usize| u128::from(bits.get(index).copied().unwrap_or(0));
        let first = position / Self::SPAN;
        ((word(first + 1) << 64 | word(first)) >> (position % Self::SPAN / 2)) as u64
    }
}
