//! Songs and MIDI files: read, sequenced, made into clips, split, written and read back.

use std::hint::black_box;

use bankshot_clips::{Clip, ImportOptions, Options, Playback, TimedKind};
use bankshot_formats::song::musyx::Extent;
use bankshot_formats::song::{self, Family, Song};

/// A bank may hold thousands of songs. All are read, but more would reach no more of the exporter.
const MOST_EXPORTS: usize = 3;

pub fn musyx_song(bytes: &[u8]) -> bool {
    song_file(bytes, Family::Musyx)
}

pub fn musixx_song(bytes: &[u8]) -> bool {
    song_file(bytes, Family::Musixx)
}

pub fn n64_song(bytes: &[u8]) -> bool {
    song_file(bytes, Family::N64)
}

pub fn korg_song(bytes: &[u8]) -> bool {
    song_file(bytes, Family::Korg)
}

/// A standard MIDI file, as it is rendered, as it is imported, and as it is exported from a bank or a dump.
pub fn midi(bytes: &[u8]) -> bool {
    let Ok(playback) = Playback::read(bytes) else { return false };
    assert!(playback.events.is_sorted_by_key(|event| event.seconds), "time runs backwards");
    import(bytes);
    export(&Song::Midi(bytes.to_vec()))
}

/// Whatever is written has to be a song.
fn import(midi: &[u8]) {
    let Ok((arrangement, _)) = bankshot_clips::import(midi, &ImportOptions::default()) else {
        return;
    };
    let Ok(bytes) = arrangement.to_bytes(None) else { return };
    match song::musyx::Song::read(&bytes) {
        // The waits that bridge long gaps count as events too.
        Err(bankshot_formats::Error::OverLimit(_)) => {}
        song => _ = export(&Song::Musyx(song.expect("the imported song, read back"))),
    }
}

/// Turns other families away, so that a target does not spend its time on them.
fn song_file(bytes: &[u8], family: Family) -> bool {
    if song::recognise(bytes).is_some_and(|found| found != family) {
        return false;
    }
    let songs = song::read(bytes).map(|file| file.songs).unwrap_or_default();
    songs.iter().take(MOST_EXPORTS).filter(|member| export(&member.song)).count() > 0
}

fn export(song: &Song) -> bool {
    if let Song::Musyx(song) = song
        && let Ok(played) = song.perform(Extent::Milliseconds(2000))
    {
        assert!(played.events.is_sorted_by_key(|event| event.millisecond), "time runs backwards");
    }
    let Ok(clip) = Clip::from_song(song, &Options { loops: 2, ..Options::default() }) else {
        return false;
    };
    black_box(clip.seconds());
    read_back(&clip);
    if let Ok(parts) = clip.split() {
        let notes: usize = parts.iter().map(|part| part.clip.note_count()).sum();
        assert_eq!(notes, clip.note_count(), "splitting changes the number of notes");
        parts.iter().take(MOST_EXPORTS).for_each(|part| read_back(&part.clip));
    }
    true
}

/// Every note has to be in the file, and has to end there.
fn read_back(clip: &Clip) {
    assert!(clip.tracks.iter().all(|track| track.events.is_sorted_by_key(|event| event.tick)));
    let playback = match Playback::read(&clip.to_midi().expect("a clip as a MIDI file")) {
        // A note counts once in a clip and twice in a file.
        Err(bankshot_formats::Error::OverLimit(bankshot_formats::limits::EVENTS)) => return,
        playback => playback.expect("the exported file, read back"),
    };
    let count = |kind: u8| {
        let is_of_kind = |it: TimedKind| match it {
            TimedKind::Midi([status, _, velocity]) => status >> 4 == kind && velocity > 0,
            TimedKind::Tempo { .. } => false,
        };
        playback.events.iter().filter(|event| is_of_kind(event.kind)).count()
    };
    assert_eq!([count(0x9), count(0x8)], [clip.note_count(); 2], "note-ons and note-offs");
}
