//! Whether some bytes of a ROM are a song. Here, unlike in a file, nothing is given the benefit of
//! the doubt.

use miniz_oxide::inflate::TINFLStatus;
use miniz_oxide::inflate::core::inflate_flags::TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF;
use miniz_oxide::inflate::core::{DecompressorOxide, decompress};

use crate::Result;
use crate::budget::Budget;
use crate::limits::{EVENTS, SEQUENCE_SIZE};
use crate::reader::{half_at, word_at};
use crate::song::n64::events::EventKind;
use crate::song::n64::track::{TrackCursor, TrackStep};
use crate::song::n64::wrapper;

pub(super) const HEADER_SIZE: usize = 0x44;
pub(super) const MIDI_HEADER: &[u8; 8] = b"MThd\0\0\0\x06";
/// Padding reads as data without a status, which no real track has.
const MOST_STRAY_EVENTS: usize = 2;
/// The first steps of an attempt are free, so that signatures alone never end a search.
const FREE_STEPS: usize = 4;
const LONGEST_WRAPPER: usize = 128;
/// Enough of a deflate stream for its tables and a header, and for any whole song.
const LONGEST_OPENING: usize = 512;
const LONGEST_STREAM: usize = 1 << 20;

/// A song that has been walked through.
pub(super) struct Candidate {
    /// Without any wrapper.
    pub(super) bytes: Vec<u8>,
    pub(super) stored_size: usize,
    pub(super) has_notes: bool,
}

/// A standard MIDI file at the start of `bytes`. Its notes are not looked for.
pub(super) fn midi_file(bytes: &[u8], budget: &mut Budget<'_>) -> Result<Option<Candidate>> {
    let tracks = half_at(bytes, 10).filter(|_| bytes.starts_with(MIDI_HEADER)).unwrap_or(0);
    let mut end = MIDI_HEADER.len() + 6;
    for _ in 0..tracks {
        let is_track = bytes.get(end..).is_some_and(|rest| rest.starts_with(b"MTrk"));
        let size = word_at(bytes, end + 4).filter(|&size| is_track && size < SEQUENCE_SIZE.most);
        let Some(size) = size else { return Ok(None) };
        end += 8 + size;
        budget.spend(1)?;
    }
    let Some(file) = bytes.get(..end).filter(|_| tracks > 0 && end <= SEQUENCE_SIZE.most) else {
        return Ok(None);
    };
    budget.spend(end)?;
    Ok(Some(Candidate { bytes: file.to_vec(), stored_size: end, has_notes: true }))
}

/// A compressed MIDI sequence at the start of `bytes`: each track reaches its end or its loop.
pub(super) fn sequence(bytes: &[u8], budget: &mut Budget<'_>) -> Result<Option<Candidate>> {
    let bytes = &bytes[..bytes.len().min(SEQUENCE_SIZE.most)];
    if !has_header(bytes, bytes.len()) {
        return Ok(None);
    }
    let mut walk = Walk { steps: 0, end: HEADER_SIZE, has_notes: false };
    for (slot, offset) in (0..).zip(track_offsets(bytes)).filter(|&(_, offset)| offset != 0) {
        if !walk.reaches_end(TrackCursor::new(bytes, slot, offset), budget)? {
            return Ok(None);
        }
    }
    // Reading it in earnest plays it twice more.
    budget.spend(4 * walk.steps + walk.end / 64)?;
    let bytes = bytes[..walk.end].to_vec();
    Ok(Some(Candidate { bytes, stored_size: walk.end, has_notes: walk.has_notes }))
}

fn track_offsets(header: &[u8]) -> impl Iterator<Item = usize> {
    header.as_chunks().0.iter().take(16).map(|&word| u32::from_be_bytes(word) as usize)
}

fn has_header(bytes: &[u8], size: usize) -> bool {
    word_at(bytes, 0x40).is_some_and(|division| (1..0x8000).contains(&division))
        && track_offsets(bytes).all(|offset| offset == 0 || (HEADER_SIZE..size).contains(&offset))
        && track_offsets(bytes).any(|offset| offset == HEADER_SIZE)
}

struct Walk {
    steps: usize,
    end: usize,
    has_notes: bool,
}

impl Walk {
    fn reaches_end(
        &mut self,
        mut cursor: TrackCursor<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<bool> {
        while cursor.stray_events <= MOST_STRAY_EVENTS && self.steps < EVENTS.most {
            self.steps += 1;
            budget.spend((self.steps > FREE_STEPS).into())?;
            match cursor.step() {
                Ok(TrackStep::Event(EventKind::Midi { status, data: [_, velocity], .. })) => {
                    self.has_notes |= status >> 4 == 9 && velocity > 0;
                }
                Ok(TrackStep::Event(_) | TrackStep::Silent) => {}
                Ok(TrackStep::End | TrackStep::EndlessLoop) => {
                    self.end = self.end.max(cursor.furthest_read());
                    return Ok(true);
                }
                Err(_) => break,
            }
        }
        Ok(false)
    }
}

/// Its tables are large, so one serves a whole search.
#[derive(Default)]
pub(super) struct Inflater(Box<DecompressorOxide>);

impl Inflater {
    /// A sequence in a wrapper at the start of `bytes`, which begin with a wrapper's signature.
    pub(super) fn sequence(
        &mut self,
        bytes: &[u8],
        budget: &mut Budget<'_>,
    ) -> Result<Option<Candidate>> {
        for start in wrapper::candidates(&bytes[..bytes.len().min(LONGEST_WRAPPER)]) {
            let stream = bytes.get(start..).unwrap_or_default();
            let Some((inflated, read)) = self.inflate_if_song(stream, budget)? else { continue };
            if let Some(song) = sequence(&inflated, budget)? {
                return Ok(Some(Candidate { bytes: inflated, stored_size: start + read, ..song }));
            }
        }
        Ok(None)
    }

    /// Also gives the size of the stream. A ROM may hold thousands of other packed files, so it
    /// stops as soon as there is no header.
    fn inflate_if_song(
        &mut self,
        stream: &[u8],
        budget: &mut Budget<'_>,
    ) -> Result<Option<(Vec<u8>, usize)>> {
        if !may_open_stream(stream) {
            return Ok(None);
        }
        let mut header = [0; HEADER_SIZE];
        let (_, read, written) =
            self.run(&stream[..stream.len().min(LONGEST_OPENING)], &mut header);
        budget.spend(inflating_steps(read + 1, written))?;
        if !has_header(&header[..written], SEQUENCE_SIZE.most) {
            return Ok(None);
        }
        let mut room = 1 << 16;
        while room <= SEQUENCE_SIZE.most {
            let mut bytes = vec![0; room];
            let (status, read, written) =
                self.run(&stream[..stream.len().min(LONGEST_STREAM)], &mut bytes);
            budget.spend(inflating_steps(read, written) + room / 64)?;
            match status {
                TINFLStatus::Done => return Ok(Some((bytes[..written].to_vec(), read))),
                TINFLStatus::HasMoreOutput => room *= 2,
                _ => break,
            }
        }
        Ok(None)
    }

    fn run(&mut self, stream: &[u8], output: &mut [u8]) -> (TINFLStatus, usize, usize) {
        self.0.init();
        decompress(&mut self.0, stream, output, 0, TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF)
    }
}

/// Every other byte of a stream can ask for new tables. Those that give no output mostly do.
fn inflating_steps(read: usize, written: usize) -> usize {
    16 * read + 64 * read.saturating_sub(written)
}

/// The first block must be of a known type, and a stored one states its size twice.
fn may_open_stream(stream: &[u8]) -> bool {
    let [first, low, high, inverse_low, inverse_high, ..] = *stream else { return false };
    match first >> 1 & 3 {
        0 => [low, high] == [!inverse_low, !inverse_high],
        kind => kind != 3,
    }
}
