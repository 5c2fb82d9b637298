//! The ways in which games pack the members of their files.

use crate::reader::Reader;
use crate::{Error, Result, compression, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Packing {
    /// A compressed resource of Metroid Prime 1 or 2.
    Pak,
    /// With its unpacked size.
    Zlib(usize),
    /// A member of Pokémon Colosseum's archives.
    Lzss,
    /// A cutscene of Resident Evil Zero.
    Alz,
    /// Whole words of an N64 ROM.
    Rom(ByteOrder),
}

/// How the tool that copied an N64 ROM left its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    Original,
    PairsSwapped,
    WordsReversed,
}

impl ByteOrder {
    pub(crate) fn of_rom(head: &[u8]) -> Option<Self> {
        match head.first_chunk()? {
            [0x80, 0x37, _, _] => Some(Self::Original),
            [0x37, 0x80, _, _] => Some(Self::PairsSwapped),
            [_, _, 0x37, 0x80] => Some(Self::WordsReversed),
            _ => None,
        }
    }

    fn restore(self, mut bytes: Vec<u8>) -> Vec<u8> {
        match self {
            Self::Original => {}
            Self::PairsSwapped => {
                bytes.as_chunks_mut::<2>().0.iter_mut().for_each(|it| it.reverse())
            }
            Self::WordsReversed => {
                bytes.as_chunks_mut::<4>().0.iter_mut().for_each(|it| it.reverse());
            }
        }
        bytes
    }
}

impl Packing {
    pub(super) fn unpack(self, stored: Vec<u8>) -> Result<Vec<u8>> {
        match self {
            Self::Pak => compression::decompress(&stored),
            Self::Zlib(size) => compression::zlib(Reader::new(&stored, ""), size),
            Self::Lzss => lzss(&stored),
            Self::Alz => alz(&stored),
            Self::Rom(order) => Ok(order.restore(stored)),
        }
    }
}

fn lzss(stored: &[u8]) -> Result<Vec<u8>> {
    const RING_SIZE: usize = 4096;
    const RING_START: usize = 0xFEE;
    let mut input = Reader::new(stored, "the packed member");
    if &input.array()? != b"LZSS" {
        return Err(Error::malformed("the packed member lacks its LZSS header", 0));
    }
    let size = input.size()?;
    limits::DECOMPRESSED_SIZE.check(size)?;
    input.take(8)?;
    let mut output: Vec<u8> = Vec::new();
    // The marker above the eight flags reaches the bottom when they are used up.
    let mut flags = 1_u16;
    while output.len() < size {
        if flags == 1 {
            flags = 0x100 | u16::from(input.u8()?);
        }
        if flags & 1 == 1 {
            output.push(input.u8()?);
        } else {
            let [low, high] = input.array()?.map(usize::from);
            let position = low + 256 * (high >> 4);
            let distance = (RING_START + output.len() + RING_SIZE - 1 - position) % RING_SIZE + 1;
            for _ in 0..(high & 15) + 3 {
                output.push(output.len().checked_sub(distance).map_or(0, |from| output[from]));
            }
        }
        flags >>= 1;
    }
    output.truncate(size);
    Ok(output)
}

fn alz(stored: &[u8]) -> Result<Vec<u8>> {
    let mut input = Reader::new(stored, "the packed file").little_endian(true);
    let mode = input.u8()?;
    let size = input.size()?;
    limits::DECOMPRESSED_SIZE.check(size)?;
    match mode {
        0 => return input.take(size).map(<[u8]>::to_vec),
        1 | 2 => {}
        _ => return Err(Error::malformed(format!("unknown packing mode {mode}"), 0)),
    }
    let mut bits = BitReader { input, held: 0, count: 0 };
    let mut output: Vec<u8> = Vec::new();
    while output.len() < size {
        if bits.take(1)? == 1 {
            output.push(bits.take(8)? as u8);
            continue;
        }
        let distance = 1 + if mode == 1 { bits.take(10)? } else { bits.number()? };
        let length = bits.number()?;
        let end = output.len();
        let from = end.checked_sub(distance);
        let from = from.ok_or_else(|| bits.input.malformed("a copy reaches before the start"))?;
        // A copy moves a block, so where it overtakes itself it finds nothing written.
        output.resize(end + length, 0);
        output.copy_within(from..from + length, end);
    }
    output.truncate(size);
    Ok(output)
}

/// The lowest bit of each byte first.
struct BitReader<'a> {
    input: Reader<'a>,
    held: usize,
    count: u32,
}

impl BitReader<'_> {
    fn take(&mut self, count: u32) -> Result<usize> {
        while self.count < count {
            self.held |= usize::from(self.input.u8()?) << self.count;
            self.count += 8;
        }
        let value = self.held & ((1 << count) - 1);
        self.held >>= count;
        self.count -= count;
        Ok(value)
    }

    /// Each 0 before the first 1 makes it wider.
    fn number(&mut self) -> Result<usize> {
        for width in [2, 4, 6, 10] {
            if self.take(1)? == 1 {
                return self.take(width);
            }
        }
        Err(self.input.malformed("a packed number has no end"))
    }
}

#[cfg(test)]
mod tests {
    use super::Packing;

    /// Each field is a value and its width in bits.
    fn alz(mode: u8, size: u32, fields: &[(u32, u32)]) -> crate::Result<Vec<u8>> {
        let bits =
            fields.iter().flat_map(|&(value, width)| (0..width).map(move |bit| value >> bit & 1));
        let bits = Vec::from_iter(bits);
        let bytes =
            bits.chunks(8).map(|byte| byte.iter().rev().fold(0, |all, &bit| all << 1 | bit as u8));
        Packing::Alz.unpack([mode].into_iter().chain(size.to_le_bytes()).chain(bytes).collect())
    }

    #[test]
    fn alz_unpacks_in_each_mode() {
        let letters = b"abcde".map(|letter| (u32::from(letter), 8));
        assert_eq!(alz(0, 5, &letters).unwrap(), b"abcde");
        let literals = letters.map(|letter| [(1, 1), letter]).concat();
        // From 5 back, 4 bytes. The number 4 takes four bits, after one 0 and a 1.
        let four = [(0b10, 2), (4, 4)];
        for (mode, distance) in [(1, &[(4, 10)][..]), (2, &four)] {
            let fields = [&literals[..], &[(0, 1)], distance, &four].concat();
            assert_eq!(alz(mode, 9, &fields).unwrap(), b"abcdeabcd");
            assert!(alz(mode, 9, &fields[2..]).is_err() && alz(mode, 30, &fields).is_err());
        }
        assert!(alz(3, 5, &letters).is_err() && alz(1, u32::MAX, &literals).is_err());
    }
}
