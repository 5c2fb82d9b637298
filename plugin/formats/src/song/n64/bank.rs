//! Sequence banks (.sbk): the SDK's, and Rare's with its deflated members.

use super::{Header, ReadingCost, has_rare_wrapper, read_sequence};
use crate::Result;
use crate::limits::{BANK_EVENTS, DECOMPRESSED_SIZE, SONGS};
use crate::reader::Reader;
use crate::song::SongAttempt;

const TABLE: usize = 4;
const ENTRY_SIZE: usize = 8;
/// A member this close behind the table marks a bank, even if it is damaged or cut off.
const USUAL_GAP: usize = 256;

/// The number of members, and the mask that leaves an entry's stored size.
fn layout(bytes: &[u8]) -> Option<(usize, u32)> {
    match *bytes.first_chunk()? {
        [b'S', b'1', high, low] => Some((u16::from_be_bytes([high, low]).into(), u32::MAX)),
        [high, low, 0, 0] => Some((u16::from_be_bytes([high, low]).into(), 0xFFFF)),
        _ => None,
    }
}

pub(super) fn is_bank(bytes: &[u8]) -> bool {
    let Some((count, _)) = layout(bytes) else { return false };
    let table_end = TABLE + count * ENTRY_SIZE;
    let offset = |index: usize| Reader::new(bytes, "").at(TABLE + index * ENTRY_SIZE).size().ok();
    let mut offsets = (0..count).map_while(offset).filter(|&offset| offset >= table_end);
    if bytes.starts_with(b"S1") {
        let is_sequence =
            |member: &[u8]| member.starts_with(b"MThd") || Header::find(member).is_some();
        return offsets.any(|offset| {
            offset <= table_end + USUAL_GAP || bytes.get(offset..).is_some_and(is_sequence)
        });
    }
    // Rare's bank has no signature but that of its members, which a cut may have taken.
    let is_cut = count > 0 && offset(0) == Some(table_end) && bytes.len() < table_end + 2;
    is_cut || offsets.take(4).any(|offset| bytes.get(offset..).is_some_and(has_rare_wrapper))
}

pub(super) fn read(bytes: &[u8]) -> Result<Vec<SongAttempt>> {
    let (count, size_mask) = layout(bytes).unwrap_or_default();
    SONGS.check(count)?;
    let file = Reader::new(bytes, "the bank");
    let mut table = file.at(TABLE).part(count * ENTRY_SIZE, "the bank's table")?;
    let mut cost = ReadingCost::default();
    let read_member = |number: usize| {
        let offset = table.size()?;
        let size = (table.u32()? & size_mask) as usize;
        let member = file.at(offset).part(size, "the sequence");
        let song = member.and_then(|member| read_sequence(member.rest(), &mut cost));
        DECOMPRESSED_SIZE.check(cost.bytes)?;
        BANK_EVENTS.check(cost.events)?;
        Ok((number, song.map(|song| (None, song))))
    };
    (0..count).map(read_member).collect()
}
