//! The user's loose files: AGSC banks, songs of every family and disc images.

use std::sync::Arc;

use super::{FoundSong, Mixing, Role, Search, raw_set};
use crate::archive::DISC_HEADER_SIZE;
use crate::detect::{self, Chunk, Kind};
use crate::limits::FILE_SIZE;
use crate::song::{self, Family, Song, musyx};
use crate::{Error, Result};

/// In a folder, a file past this size is read whole only if its opening is of a known kind.
const LARGEST_READ_ON_SPEC: u64 = 4 << 20;
const OPENING_SIZE: usize = 64 << 10;
const ONLY_A_HEADER: &str =
    "is only the header of an extracted disc; open the folder that holds sys and files";

pub(super) fn find(search: &mut Search<'_>) {
    let files = search.files(|file, _| search.is_users(file));
    let total = files.len();
    let mut done = 0;
    search.each(files, |search, file| {
        search.report(file, done, total);
        done += 1;
        if search.is_over() { Ok(()) } else { list(search, file) }
    });
}

fn list(search: &mut Search<'_>, file: usize) -> Result<()> {
    let (verdict, bytes) = identify(search, file)?;
    let refuse = |text: &str| Error::Unsupported(text.to_owned());
    if let Ok(Kind::Midi | Kind::EventList) = verdict {
        search.findings.performances.push(search.span(file));
    }
    let excuse = match verdict {
        Ok(Kind::Agsc) => return add_agsc(search, file),
        // The scan takes it apart.
        Ok(Kind::Song(Family::Musyx)) if musyx::has_more_than_a_song(&bytes) => return Ok(()),
        Ok(Kind::Song(family)) => return add_songs(search, file, family, &bytes),
        Ok(Kind::RawChunk(chunk)) => return add_chunk(search, file, chunk),
        Ok(Kind::Disc) if is_disc_header(search, file) => refuse(ONLY_A_HEADER),
        Ok(Kind::Disc) => {
            search.claim(file);
            search.findings.discs.push(search.span(file));
            return Ok(());
        }
        Ok(Kind::Pak) => {
            refuse("this pak holds no banks or songs; try AudioGrp.pak or MidiData.pak")
        }
        Ok(Kind::Midi) => refuse("is a standard MIDI file already, not a game's bank or song"),
        Ok(Kind::EventList) => refuse("is an event list, not a game's bank or song"),
        Err(cause) => {
            let promised = raw_set::chunk_by_ending(search.file(file));
            let promised = promised.filter(|_| search.file(file).size > 0);
            promised.and_then(|chunk| raw_set::members(search, file, chunk).err()).unwrap_or(cause)
        }
    };
    search.excuse(file, excuse, false);
    Ok(())
}

/// What a file is, and its bytes if they had to be read to tell.
fn identify(search: &mut Search<'_>, file: usize) -> Result<(Result<Kind>, Vec<u8>)> {
    let span = search.span(file);
    let size = span.stored_size();
    if let Some(verdict) = detect::identify_head(&search.head(file), size) {
        return Ok((verdict, Vec::new()));
    }
    let too_large = FILE_SIZE.check(usize::try_from(size).unwrap_or(usize::MAX)).err();
    if size > LARGEST_READ_ON_SPEC && (search.role(file) != Role::Given || too_large.is_some()) {
        let opening = span.read_head(OPENING_SIZE)?;
        match detect::identify(&opening) {
            _ if opening.starts_with(b"Audio/") => {}
            Ok(Kind::Agsc) => {}
            Ok(Kind::Song(family)) if family != Family::Musyx || too_large.is_none() => {}
            // The scan needs no file whole.
            verdict => return Ok((too_large.map_or(verdict, Err), Vec::new())),
        }
    }
    span.read().map(|bytes| (detect::identify(&bytes), bytes))
}

/// An extracted disc keeps it as `sys/boot.bin`.
fn is_disc_header(search: &mut Search<'_>, file: usize) -> bool {
    search.file(file).size == DISC_HEADER_SIZE && !search.head(file).starts_with(b"CISO")
}

/// Much passes for a chunk, so one without its set is damage only if its ending promises one.
fn add_chunk(search: &mut Search<'_>, file: usize, chunk: Chunk) -> Result<()> {
    let is_promised = raw_set::chunk_by_ending(search.file(file)).is_some();
    match raw_set::members(search, file, chunk) {
        Ok(files) => _ = raw_set::add(search, files, Mixing::UNKNOWN)?,
        Err(missing) => search.excuse(file, missing, is_promised),
    }
    Ok(())
}

pub(super) fn add_agsc(search: &mut Search<'_>, file: usize) -> Result<()> {
    let (name, asset_id) = name_and_asset_id(search.file(file).stem());
    let bank = search.add_agsc(Some(name), "", search.span(file), Mixing::UNKNOWN)?;
    search.bank_mut(bank).asset_id = asset_id;
    Ok(())
}

pub(super) fn add_bare_song(search: &mut Search<'_>, file: usize) -> Result<()> {
    let bytes = search.read(&search.span(file))?;
    add_songs(search, file, Family::Musyx, &bytes)
}

fn add_songs(search: &mut Search<'_>, file: usize, family: Family, bytes: &[u8]) -> Result<()> {
    let (name, asset_id) = name_and_asset_id(search.file(file).stem());
    let place = search.span(file);
    let is_given = search.role(file) == Role::Given;
    let found = |name: &str, song: Result<Song>| {
        let is_csng = matches!(&song, Ok(Song::Musyx(song)) if song.sound.is_some());
        let mixing = if is_csng { Mixing::CSNG } else { Mixing::UNKNOWN };
        let song = FoundSong::new(name, place.clone(), song.map(Arc::new));
        FoundSong { asset_id, family, is_given, mixing, ..song }
    };
    let mut songs = match song::read(bytes) {
        Ok(songs) => songs,
        Err(cause) => return search.push_song(found(name, Err(cause))).map(drop),
    };
    let is_alone = matches!(&songs.songs[..], [only] if only.number == 0);
    for member in songs.songs {
        let name = match &member.name {
            _ if is_alone => name.to_owned(),
            Some(title) => format!("{name} {:02} {title}", member.number),
            None => format!("{name} {:02}", member.number),
        };
        search.push_song(FoundSong {
            number: Some(member.number).filter(|_| !is_alone),
            title: member.name,
            warnings: std::mem::take(&mut songs.warnings),
            ..found(&name, Ok(member.song))
        })?;
    }
    Ok(())
}

/// `extract`, like other pak tools, ends a file's stem with the asset ID in eight hex digits.
pub(super) fn name_and_asset_id(stem: &str) -> (&str, Option<u32>) {
    let last_word = stem.rsplit(|letter: char| !letter.is_ascii_alphanumeric()).next();
    let digits = last_word.map(|word| word.trim_start_matches("0x")).filter(|it| it.len() == 8);
    let asset_id = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let before_id =
        stem.rsplit_once('.').filter(|(name, id)| !name.is_empty() && Some(*id) == digits);
    (before_id.filter(|_| asset_id.is_some()).map_or(stem, |(name, _)| name), asset_id)
}
