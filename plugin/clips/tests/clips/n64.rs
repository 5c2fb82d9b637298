use bankshot_clips::{Clip, Options};
use bankshot_formats::song;

use crate::data;
use crate::exported::{Exported, export};
use crate::synthetic::{KorgSong, bank, hex, sequence};

#[test]
#[ignore = "needs BANKSHOT_PUBLIC_DATA"]
fn clips_hold_everything_in_the_consoles_lists() {
    let mut paths =
        [".bin", ".mid"].map(|ending| data::files(data::public("n64"), ending)).concat();
    paths.retain(|path| !path.to_string_lossy().ends_with(".source.mid"));
    assert_eq!(paths.len(), 16);
    for path in paths {
        let file = export(&data::bytes(&path), 1);
        let mut rows = file.rows();
        let mut expect = |row| {
            rows.remove(rows.binary_search(&row).unwrap_or_else(|_| panic!("{path:?} {row:?}")));
        };
        for line in data::text(path.with_extension("csv")).lines().skip(1) {
            let fields: Vec<&str> = line.split(',').collect();
            let number = |column: usize| fields[column].parse::<u32>().unwrap_or(0);
            let tick = number(0);
            let bytes = [3, 4, 5].map(|column| number(column) as u8);
            match (fields[2], bytes) {
                ("tempo", _) => assert!(file.tempos.contains(&(tick, number(4)))),
                ("midi", [status @ 0xE0..0xF0, _, 128]) => expect((tick, [status, 127, 127])),
                ("midi", _) => expect((tick, bytes)),
                _ => {}
            }
            if fields[2] == "midi" && number(6) > 0 {
                expect((tick + number(6), [bytes[0] - 0x10, bytes[1], 0]));
            }
        }
        assert!((0..16).map(|channel| file.notes(channel).len()).sum::<usize>() > 0);
    }
}

#[test]
fn a_note_without_a_duration_gets_a_short_one() {
    let file = export(&sequence(&["00 90 3C 50 00  04 3C 50 00  00 FF 2F"]), 1);
    assert_eq!(file.notes(0), [(0, 60, 4), (4, 60, 12)]);
}

#[test]
fn a_note_off_releases_the_oldest_note() {
    let file = export(&sequence(&["00 90 3C 50 60  04 3C 50 60  04 3C 00 00  00 FF 2F"]), 1);
    assert_eq!(file.notes(0), [(0, 60, 8), (4, 60, 96)]);
}

#[test]
fn a_note_off_comes_before_another_tracks_note_on() {
    let file = export(&sequence(&["10 90 3C 50 10  00 FF 2F", "00 90 3C 50 10  00 FF 2F"]), 1);
    let is_on = |(_, message)| matches!(message, midly::MidiMessage::NoteOn { .. });
    assert_eq!(Vec::from_iter(file.on(0).map(is_on)), [true, false, true, false]);
}

#[test]
fn an_ordinary_midi_member_is_exported() {
    let member = hex("4D 54 68 64 00 00 00 06 00 00 00 01 00 30  4D 54 72 6B 00 00 00 14
                      00 FF 03 01 41  00 92 3C 50  10 3C 00  00 93 3E 50  20 FF 2F 00");
    let file = export(&bank(&[member], false), 1);
    assert_eq!(
        (file.ticks_per_beat, file.notes(2), file.notes(3)),
        (48, vec![(0, 60, 16)], vec![(16, 62, 33)])
    );
    assert_eq!(file.names, ["Tempo", "A", "A"]);
}

#[test]
#[ignore = "needs BANKSHOT_PUBLIC_DATA"]
fn a_real_bank_of_silence_says_so() {
    let bank = song::read(&data::bytes(data::public("n64/n64soundtools_silence.sbk"))).unwrap();
    assert_eq!(
        Clip::from_song(&bank.songs[0].song, &Options::default()).unwrap().warnings,
        ["the song has no notes"]
    );
}

#[test]
fn a_synthetic_korg_song_keeps_its_tracks() {
    let file: Exported = export(&KorgSong::example().sng_file(), 1);
    assert_eq!(
        (file.ticks_per_beat, &file.names[1..]),
        (480, &["Part 0", "Part 1"].map(String::from)[..])
    );
    assert_eq!(
        (file.notes(15), file.controller(15, 85)),
        (vec![(0, 60, 240), (1440, 62, 2020)], vec![])
    );
}

#[test]
fn a_program_is_repeated_as_a_controller_and_what_the_console_ignores_is_left_out() {
    let track =
        "00 B0 55 09  00 79 00  00 C0 05  00 B0 07 40  00 90 3C 50 10  08 B0 7B 00  00 FF 2F";
    let file = export(&sequence(&[track]), 1);
    assert_eq!(file.controller(0, 85), [(0, 5)]);
    assert_eq!(file.controller(0, 7), [(0, 64)]);
    assert!(file.controller(0, 121).is_empty() && file.controller(0, 123).is_empty());
}
