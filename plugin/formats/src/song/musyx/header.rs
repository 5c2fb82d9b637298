//! The wrapper and the header, and telling a song by them. Neither has a signature.

use super::{Sound, TRACKS};
use crate::Result;
use crate::reader::{Reader, word_at};

pub(super) const WRAPPER_VERSION: u32 = 2;
const WRAPPER_SIZE: usize = 0x14;
const HAS_SECTIONS: u32 = 1 << 31;
pub(super) const FRACTIONAL_TEMPO: u32 = 1 << 30;
/// No offset in a song that fits the console's memory reaches this.
const OFFSET_CEILING: usize = 1 << 25;

pub(super) struct Header {
    size: usize,
    pub(super) track_table: usize,
    pub(super) region_table: usize,
    pub(super) channel_map: usize,
    pub(super) tempo_table: usize,
    tempo_word: u32,
    pub(super) loop_starts: [u32; 16],
    pub(super) section_map: Option<usize>,
}

impl Header {
    pub(super) fn read(mut data: Reader) -> Result<Self> {
        let mut header = Self::read_opening(&mut data)?;
        header.loop_starts[0] = data.u32()?;
        if header.tempo_word & HAS_SECTIONS != 0 {
            for start in &mut header.loop_starts[1..] {
                *start = data.u32()?;
            }
            header.section_map = Some(data.size()?);
        }
        Ok(header)
    }

    /// The fields up to the tempo, which are enough to recognise a song by.
    fn read_opening(data: &mut Reader) -> Result<Self> {
        let track_table = data.size()?;
        let region_table = data.size()?;
        let channel_map = data.size()?;
        let tempo_table = data.size()?;
        let tempo_word = data.u32()?;
        Ok(Self {
            size: if tempo_word & HAS_SECTIONS == 0 { 0x18 } else { 0x58 },
            track_table,
            region_table,
            channel_map,
            tempo_table,
            tempo_word,
            loop_starts: [0; 16],
            section_map: None,
        })
    }

    pub(super) fn initial_tempo(&self) -> u32 {
        self.scale_tempo(self.tempo_word & 0x0FFF_FFFF)
    }

    /// A stored tempo in beats per minute times 1024.
    pub(super) fn scale_tempo(&self, tempo: u32) -> u32 {
        if self.tempo_word & FRACTIONAL_TEMPO == 0 { tempo.saturating_mul(1024) } else { tempo }
    }
}

/// Whether `bytes` begin like a CSNG or a bare song, however damaged the rest is.
pub(in crate::song) fn is_song(bytes: &[u8]) -> bool {
    find_bare(bytes).is_some() || is_wrapped(bytes)
}

/// Whether `bytes` open exactly as the authoring tool begins a GameCube song. That is strict
/// enough to be tried anywhere in a file.
pub(crate) fn opens_as_song(bytes: &[u8]) -> bool {
    if !matches!(word_at(bytes, 0), Some(0x18 | 0x58)) {
        return false;
    }
    let Ok(header) = Header::read_opening(&mut Reader::new(bytes, "")) else { return false };
    let after_tracks = header.size + 4 * usize::from(TRACKS)..OFFSET_CEILING;
    let tracks = (0..TRACKS.into()).map(|track: usize| word_at(bytes, header.size + 4 * track));
    header.track_table == header.size
        && header.initial_tempo() != 0
        && [header.region_table, header.channel_map].iter().all(|it| after_tracks.contains(it))
        && tracks.into_iter().all(|it| it.is_some_and(|it| it == 0 || after_tracks.contains(&it)))
}

/// The wrapper's fields, if there is one, and the song data.
pub(super) fn unwrap(bytes: &[u8]) -> Result<(Option<Sound>, Reader<'_>)> {
    let mut file = Reader::new(bytes, "the song");
    if let Some(data) = find_bare(bytes).or((!is_wrapped(bytes)).then_some(file)) {
        return Ok((None, data));
    }
    file.take(4)?;
    let setup = file.u32()? as u16;
    let group = file.u32()? as u16;
    let bank_id = file.u32()?;
    let length = file.size()?;
    Ok((Some(Sound { group, setup, bank_id }), file.part(length, "the song")?))
}

/// The length of a CSNG by its wrapper. Whatever follows is a pak's padding.
pub fn wrapped_length(csng: &[u8]) -> Option<usize> {
    Reader::new(csng, "").at(WRAPPER_SIZE - 4).size().ok()?.checked_add(WRAPPER_SIZE)
}

fn is_wrapped(bytes: &[u8]) -> bool {
    let Some(data) = bytes.get(WRAPPER_SIZE..) else { return false };
    let word = |index: usize| Reader::new(bytes, "").at(4 * index).size().unwrap_or_default();
    let length = word(4);
    let wrapper_fits = word(0) == WRAPPER_VERSION as usize
        && word(1).max(word(2)) <= 0xFFFF
        && (0x118..OFFSET_CEILING).contains(&length)
        && (data.len() < WRAPPER_SIZE || data.get(length..).is_some_and(crate::song::is_padding));
    wrapper_fits || (length > 0 && is_bare(Reader::new(data, "")))
}

fn find_bare(bytes: &[u8]) -> Option<Reader<'_>> {
    let bytes = Reader::new(bytes, "the song");
    let orders = [false, true].map(|is_little_endian| bytes.little_endian(is_little_endian));
    orders.into_iter().find(|&data| is_bare(data))
}

fn is_bare(data: Reader) -> bool {
    let Ok(header) = Header::read_opening(&mut data.clone()) else { return false };
    let mut table = data.at(header.track_table);
    let tracks: Vec<usize> = (0..TRACKS).map_while(|_| table.size().ok()).collect();
    let used = || tracks.iter().copied().filter(|&offset| offset != 0);
    let tables = [header.region_table, header.channel_map];
    if header.track_table == header.size {
        // The usual layout says enough to allow for a cut and for a few damaged offsets.
        let is_wild = |offset: &usize| !(header.size..OFFSET_CEILING).contains(offset);
        let wild_tables = tables.into_iter().filter(is_wild).count();
        let wild_tracks = used().filter(is_wild).count();
        return wild_tables == 0 && wild_tracks <= 4 || wild_tables == 1 && wild_tracks == 0;
    }
    let is_inside = |offset: usize| (header.size..data.rest().len()).contains(&offset);
    tracks.len() == usize::from(TRACKS)
        && used().next().is_some()
        && used().chain(tables).chain([header.track_table]).all(is_inside)
        && (header.tempo_table == 0 || is_inside(header.tempo_table))
}
