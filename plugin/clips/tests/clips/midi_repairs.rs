//! MIDI files that break the standard, or ask for what is not played.

use bankshot_clips::{Clip, Options, Playback, TimedKind};
use bankshot_formats::song::Song;

use crate::data;
use crate::midi_input::midi_file;
use crate::synthetic::hex;

const TUNE: &str = "00 B5 07 7F  00 95 3C 64  60 85 3C 00  00 FF 2F 00";
const BASS: &str = "30 92 24 64  60 24 00  00 FF 2F 00";
const NOTE: &str = "00 90 3C 64  60 80 3C 00  00 FF 2F 00";

fn report(name: &str) -> Vec<u8> {
    data::bytes(data::own(&format!("reports/{name}.mid")))
}

fn messages(playback: &Playback) -> Vec<(f64, TimedKind)> {
    playback.events.iter().map(|event| (event.seconds, event.kind)).collect()
}

/// Expects the events of `sound`, and one warning, which has `words` in it.
#[track_caller]
fn assert_repaired(bytes: &[u8], sound: &[u8], words: &str) {
    let (playback, warnings) = Playback::read_with_warnings(bytes).unwrap();
    let (expected, none) = Playback::read_with_warnings(sound).unwrap();
    assert_eq!((messages(&playback), none), (messages(&expected), vec![]), "{words}");
    assert!(matches!(&warnings[..], [only] if only.contains(words)), "{warnings:?} for {words}");
}

fn changed(mut bytes: Vec<u8>, offset: usize, byte: u8) -> Vec<u8> {
    bytes[offset] = byte;
    bytes
}

#[test]
fn the_reported_files_play_as_the_plain_one() {
    for (name, words) in [
        ("track-short", "track 1: the stated length is wrong"),
        ("track-long", "tracks 1, 2: the stated length is wrong"),
        ("count-low", "counts 1 of 2 tracks"),
        ("count-high", "track 3 of 3 is missing"),
        ("last-byte", "track 2 of 2 is cut short"),
        ("value-255", "above 127"),
        ("smpte-offset", "SMPTE offset"),
        ("macbinary", "MacBinary"),
    ] {
        assert_repaired(&report(name), &report("plain"), words);
    }
}

#[test]
fn any_stated_length_of_either_track_loses_nothing() {
    let sound = midi_file(96, &[TUNE, BASS]);
    for field in [21, 21 + 8 + hex(TUNE).len()] {
        for length in (0..=255).filter(|&length| length != sound[field]) {
            assert_repaired(&changed(sound.clone(), field, length), &sound, "stated length");
        }
        assert_repaired(&changed(sound.clone(), field - 3, 0xFF), &sound, "stated length");
    }
}

#[test]
fn a_file_cut_anywhere_plays_what_is_left_and_ends_its_notes() {
    let sound = midi_file(96, &[TUNE, BASS]);
    let is_on =
        |event: &&(f64, TimedKind)| matches!(event.1, TimedKind::Midi([0x90..0xA0, _, 1..=127]));
    for length in 26..sound.len() {
        let (playback, warnings) = Playback::read_with_warnings(&sound[..length]).unwrap();
        let played = messages(&playback);
        let notes = usize::from(length >= 30) + usize::from(length >= 50);
        assert_eq!((played.iter().filter(is_on).count(), played.len()), (notes, 1 + 2 * notes));
        assert!(warnings[0].contains("cut short") || warnings[0].contains("is missing"));
    }
}

#[test]
fn stray_bytes_and_wrong_header_fields_are_stepped_over() {
    let sound = midi_file(96, &[TUNE, BASS]);
    let (head, second) = sound.split_at(22 + hex(TUNE).len());
    let with = |first: &str| midi_file(96, &[first, BASS]);
    for (bytes, words) in [
        ([head, &[0; 3], second].concat(), "track 2: stray bytes"),
        ([&sound[..], &[0; 3], second].concat(), "stray track"),
        ([&b"ID3 and so on"[..], &sound].concat(), "13 bytes before"),
        (changed(sound.clone(), 11, 0), "counts 0 of 2"),
        (changed(sound.clone(), 9, 7), "type 7"),
        (with(&format!("00 F8  00 F2 01 02  {TUNE}")), "system message"),
        (with(&format!("00 FF 51 03 00 00 00  00 FF 51 01 07  {TUNE}")), "invalid tempo"),
        (with(&format!("{TUNE} 01 02 03")), "after the end event"),
        (changed(with(&TUNE[..TUNE.len() - 11]), 21, 200), "stated length"),
        (with(&TUNE.replace("00 FF 2F 00", "FF FF FF FF FF")), "damaged at offset 0x22"),
    ] {
        assert_repaired(&bytes, &sound, words);
    }
    let unended = midi_file(96, &[TUNE, &BASS[..BASS.len() - 11]]);
    let other_chunk = [head, b"XFIH\0\0\0\x02ab", second].concat();
    let long_header = changed([&sound[..14], &[0; 2], &sound[14..]].concat(), 7, 8);
    for harmless in [[unended, vec![0x1A; 50]].concat(), other_chunk, long_header] {
        assert_eq!(Playback::read_with_warnings(&harmless), Playback::read_with_warnings(&sound));
    }
}

#[test]
fn events_that_spell_a_tracks_tag_are_still_events() {
    let file = midi_file(96, &[&format!("00 B0 07 40  4D 54 72  6B 00 00  {NOTE}")]);
    let (playback, warnings) = Playback::read_with_warnings(&file).unwrap();
    assert_eq!((playback.events.len(), warnings.len()), (5, 0));
}

#[test]
fn the_tracks_of_a_type_2_file_play_in_a_row() {
    let in_a_row = midi_file(96, &[&format!("00 90 3C 64  60 80 3C 00  {NOTE}")]);
    assert_repaired(&changed(midi_file(96, &[NOTE, NOTE]), 9, 2), &in_a_row, "type 2");
}

#[test]
fn keys_and_pedals_come_up_at_the_end() {
    let open = midi_file(96, &["00 90 3C 64  00 3C 64  00 3C 64  10 3C 00  50 FF 2F 00"]);
    let closed = "00 90 3C 64  00 3C 64  00 3C 64  10 3C 00  50 80 3C 00  00 3C 00  00 FF 2F 00";
    assert_repaired(&open, &midi_file(96, &[closed]), "channel 1: a note never ends");
    let clip = Clip::from_song(&Song::Midi(open), &Options::default()).unwrap();
    assert!(clip.warnings[0].contains("never ends"));
    let down = midi_file(96, &["00 B3 40 7F  60 FF 2F 00"]);
    let lifted = midi_file(96, &["00 B3 40 7F  60 40 00  00 FF 2F 00"]);
    assert_repaired(&down, &lifted, "channel 4: the pedal");
    let by_controllers =
        midi_file(96, &["00 90 3C 64  00 B0 40 7F  60 7B 00  00 79 00  00 FF 2F 00"]);
    assert!(Playback::read_with_warnings(&by_controllers).unwrap().1.is_empty());
}

#[test]
fn what_is_not_played_is_named_once() {
    let warnings = |bytes: &[u8]| Playback::read_with_warnings(bytes).unwrap().1;
    let before_a_note = |events: &str| midi_file(96, &[&format!("{events} {events} {NOTE}")]);
    let drums = "00 99 24 64  60 24 00  00 FF 2F 00";
    for (bytes, words) in [
        (report("two-ports"), "channel 1: tracks on different MIDI ports"),
        (midi_file(96, &[NOTE, &format!("00 FF 09 01 42 {NOTE}")]), "ports"),
        (report("gs-drums"), "channel 11: the file makes it a drum part"),
        (
            before_a_note("00 F0 0A 41 10 42 12 40 11 15 01 19 F7"),
            "channel 1: the file makes it a drum",
        ),
        (before_a_note("00 F0 08 43 10 4C 08 00 07 01 F7"), "a drum part"),
        (before_a_note("00 B0 00 7F"), "a drum part"),
        (
            midi_file(96, &[&format!("00 F0 0A 41 10 42 12 40 10 15 00 1B F7 {drums}")]),
            "channel 10",
        ),
        (before_a_note("00 B0 00 08"), "bank select"),
        (before_a_note("00 A0 3C 10"), "key pressure"),
        (before_a_note("00 B0 63 01  00 62 08  00 06 40"), "NRPN"),
        (before_a_note("00 B0 65 00  00 64 05  00 06 40"), "RPNs other than"),
        (before_a_note("00 B0 42 7F"), "sostenuto"),
        (before_a_note("00 F0 07 7F 7F 04 01 00 40 F7"), "2 SysEx messages"),
    ] {
        let warnings = warnings(&bytes);
        assert!(
            matches!(&warnings[..], [only] if only.contains(words)),
            "{warnings:?} for {words}"
        );
    }
    let harmless =
        "00 F0 05 7E 7F 09 01 F7  00 FF 21 01 02  00 B0 00 00  00 B7 00 08  00 FF 60 01 00";
    assert_eq!(warnings(&before_a_note(harmless)), [""; 0]);
}
