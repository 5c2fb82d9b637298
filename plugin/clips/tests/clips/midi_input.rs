use bankshot_clips::{Playback, TimedKind};

use crate::synthetic::{hex, words};

pub(crate) fn midi_file(division: usize, tracks: &[&str]) -> Vec<u8> {
    let chunk = |track: &&str| [b"MTrk".into(), words(&[hex(track).len()]), hex(track)].concat();
    let header = words(&[6, usize::from(tracks.len() > 1) << 16 | tracks.len(), division << 16]);
    [b"MThd", &header[..10], &Vec::from_iter(tracks.iter().flat_map(chunk))].concat()
}

/// A Latin-1 name, a tempo of 60 from the second beat, and running status across it.
pub(crate) const TRACK: &str =
    "00 FF 03 02 E9 FF  00 90 3C 50  60 FF 51 03 0F 42 40  60 3C 00  00 FF 2F 00";

fn timed(bytes: &[u8]) -> Vec<(f64, TimedKind)> {
    Playback::read(bytes).unwrap().events.iter().map(|event| (event.seconds, event.kind)).collect()
}

#[test]
fn tracks_merge_in_the_files_order() {
    let expected = [
        (0.0, TimedKind::Midi([0x90, 60, 80])),
        (0.0, TimedKind::Midi([0xC1, 5, 0])),
        (0.5, TimedKind::Tempo { bpm: 60.0 }),
        (1.0, TimedKind::Midi([0xE1, 1, 65])),
        (1.5, TimedKind::Midi([0x90, 60, 0])),
    ];
    assert_eq!(timed(&midi_file(96, &[TRACK, "00 C1 05  81 10 E1 01 41"])), expected);
}

#[test]
fn wrappers_and_padding_change_nothing() {
    let file = midi_file(96, &[TRACK]);
    let riff = [&b"RIFF\0\0\0\0RMIDnote\x01\0\0\0x\0data\0\0\0\0"[..], &file].concat();
    for variant in
        [riff, [file.clone(), vec![0; 99]].concat(), [file.clone(), vec![0xFF; 99]].concat()]
    {
        assert_eq!(timed(&variant), timed(&file));
    }
}

#[test]
fn smpte_time_ignores_the_tempo() {
    assert_eq!(timed(&midi_file(0xE728, &[TRACK]))[2].0, 0.192);
}

#[test]
fn refusals_name_their_cause() {
    let refusal = |bytes: &[u8]| Playback::read(bytes).unwrap_err().to_string();
    assert_eq!(refusal(&midi_file(96, &[TRACK])[..30]), "track 1 of 1 is cut short at offset 0x1e");
    assert_eq!(refusal(&midi_file(96, &["00 3C 50"])), "a MIDI event is damaged at offset 0x16");
    assert_eq!(refusal(&midi_file(0, &[TRACK])), "the MIDI time division is invalid at offset 0xc");
    assert_eq!(refusal(b""), "the file is empty");
}
