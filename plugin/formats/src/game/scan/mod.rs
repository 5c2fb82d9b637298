//! Any other game: chunks and songs that lie unpacked in its files, found by their structure.

mod assemble;
mod sample_data;
mod sweep;

use std::collections::HashSet;
use std::ops::Range;

use super::{Mixing, Role, Search, loose};
use crate::detect::identify_head;
use crate::limits::{SCAN, SCAN_WORK, SIDE_SCAN};
use crate::tree::Span;
use crate::{Error, Result, foreign};
use sweep::{Sweep, SweepFinds};

/// Smaller files hold no chunk.
const SMALLEST_FILE: u64 = 32;

pub(super) fn find(search: &mut Search<'_>) {
    let has_game = search.has_game();
    let wanted = search.files(|file, _| match search.role(file) {
        Role::OnDisc => !has_game,
        role => role != Role::Nearby,
    });
    let mut sweep = Sweep::default();
    let limit = if has_game { SIDE_SCAN } else { SCAN };
    let left_out = sweep_files(search, &mut sweep, wanted, limit.most);
    if sweep.is_spent() {
        left_out
            .first()
            .inspect(|&&file| search.warn(&search.span(file), Error::OverLimit(SCAN_WORK)));
    } else if let Some(&first) = left_out.first().filter(|_| !has_game) {
        let more = left_out.len() - 1;
        let limit = Error::OverLimit(limit);
        search.note(first, format!("this and {more} larger files were not searched: {limit}"));
    }
    if lacks_company(search, &sweep.finds) {
        let is_agsc = |&file: &usize| search.file(file).has_ending("agsc");
        let (banks, others) = search.neighbours().into_iter().partition(is_agsc);
        search.each(banks, loose::add_agsc);
        sweep_files(search, &mut sweep, others, SIDE_SCAN.most);
    }
    let SweepFinds { songs, chunks } = sweep.finds;
    let holders = Vec::from_iter(songs.keys().copied());
    let with_chunks: HashSet<usize> = chunks.spans().map(Span::index).collect();
    search.each(holders, |search, file| match &songs[&file][..] {
        [only] if only.start == 0 && !with_chunks.contains(&file) => {
            loose::add_bare_song(search, file)
        }
        places => add_songs(search, file, places),
    });
    assemble::add_banks(search, &chunks);
}

/// Whether a file that was named may have its bank, or the rest of it, in the files beside it.
fn lacks_company(search: &mut Search<'_>, finds: &SweepFinds) -> bool {
    let mut songs = search.findings.songs[search.first_song..].iter();
    let has_bare_song = songs.any(|it| it.is_given && it.musyx().is_some() && it.setup.is_none());
    let unexplained = search.files(|file, _| search.role(file) == Role::Given);
    let could_be_ours = |file: usize| foreign::lookalike(&search.head(file)).is_none();
    has_bare_song || !finds.songs.is_empty() || unexplained.into_iter().any(could_be_ours)
}

/// Those that open as a chunk or a song go first, then the program, then the rest by size.
/// Gives the files that did not fit into `most_mib`.
fn sweep_files(
    search: &mut Search<'_>,
    sweep: &mut Sweep,
    mut files: Vec<usize>,
    most_mib: usize,
) -> Vec<usize> {
    files.retain(|&file| search.file(file).size >= SMALLEST_FILE);
    let mut ranked = Vec::new();
    for (done, &file) in files.iter().enumerate() {
        search.report(file, done, files.len());
        if search.is_over() {
            return Vec::new();
        }
        let head = search.head(file);
        let is_refused = matches!(identify_head(&head, search.file(file).size), Some(Err(_)));
        if !is_refused && foreign::unrelated(&head).is_none() {
            let is_program = search.file(file).has_ending("dol");
            ranked.push((!sweep::opens_as_find(&head), !is_program, search.file(file).size, file));
        }
    }
    ranked.sort_unstable();
    let mut room = (most_mib as u64) << 20;
    let fits = |&(.., size, _): &(bool, bool, u64, usize)| {
        room.checked_sub(size).map(|left| room = left).is_some()
    };
    let (taken, left_out): (Vec<_>, Vec<_>) = ranked.into_iter().partition(fits);
    sweep.start(taken.iter().map(|&(.., size, _)| size).sum());
    let mut left_out = Vec::from_iter(left_out.into_iter().map(|(.., file)| file));
    // A packed disc image is read fastest from front to back.
    let mut taken = Vec::from_iter(taken.into_iter().map(|(.., file)| file));
    taken.sort_unstable();
    search.each(taken, |search, file| {
        sweep.file(search, file)?;
        left_out.extend(sweep.is_spent().then_some(file));
        Ok(())
    });
    left_out
}

fn add_songs(search: &mut Search<'_>, file: usize, places: &[Range<u64>]) -> Result<()> {
    let whole = search.span(file);
    for (number, place) in places.iter().enumerate() {
        let span = whole.part(place.start, place.end - place.start);
        match places.len() {
            1 => search.add_song(whole.file().stem(), span, Mixing::UNKNOWN)?,
            _ => search.add_numbered_song(number, span, Mixing::UNKNOWN)?,
        };
    }
    Ok(())
}
