//! What no real N64 file at hand has: finite loops, wrappers, Rare's bank, and damage.

use bankshot_formats::song::n64::EventKind;
use bankshot_formats::song::{self, Song};

use crate::synthetic::{bank, deflated, hex, repeated_phrase, sequence, words};

/// Each note's tick and key.
fn notes(bytes: &[u8]) -> Vec<(u32, u8)> {
    let Song::N64(song) = &song::read(bytes).unwrap().songs[0].song else { panic!("no N64 song") };
    let events = song.perform(1).unwrap().events.into_iter();
    let notes = events.filter_map(|event| match event.kind {
        EventKind::Midi { status: 0x90..0xA0, data: [key, _], .. } => Some((event.tick, key)),
        _ => None,
    });
    notes.collect()
}

fn refusal(bytes: &[u8]) -> String {
    song::read(bytes).unwrap_err().to_string()
}

#[test]
fn a_count_of_one_plays_a_loop_twice() {
    assert_eq!(
        notes(&repeated_phrase()),
        [(0, 60), (96, 62), (192, 62), (288, 60), (384, 62), (480, 62)]
    );
}

#[test]
fn a_count_of_zero_plays_a_loop_once() {
    assert_eq!(
        notes(&sequence(&["00 90 3C 50 01  10 FF 2D 00 00 00 00 00 0E  00 FF 2F"])),
        [(0, 60)]
    );
}

#[test]
fn an_inner_loop_is_reloaded_for_the_outer_one() {
    let track = "00 90 3C 50 01  10 FF 2D 01 01 00 00 00 0E  00 90 3E 50 01  10 FF 2D 01 01 00 00 00 1C  00 FF 2F";
    assert_eq!(
        notes(&sequence(&[track])),
        [(0, 60), (16, 60), (32, 62), (48, 60), (64, 60), (80, 62)]
    );
}

#[test]
fn an_escape_is_one_byte() {
    assert_eq!(notes(&sequence(&["FE FE 00 90 3C 50 01  00 FF 2F"])), [(0x7E << 7, 60)]);
}

#[test]
fn every_wrapper_gives_the_same_song() {
    let gzip = "1F 8B 08 0C 00 00 00 00 00 03 01 00 09 61 00";
    for prefix in [
        "11 72",
        "11 72 00 00 00 6D",
        "11 73 00 00 6D",
        gzip,
        "00 07",
        "00 00 00 6D",
        "6D 00 00 00 09",
    ] {
        assert_eq!(
            song::read(&deflated(prefix, &repeated_phrase())),
            song::read(&repeated_phrase()),
            "{prefix}"
        );
    }
}

#[test]
fn banjo_tooies_header_is_read() {
    assert_eq!(
        notes(&[words(&[96, 2, 0, 16]), hex("05 90 3C 50 01 00 FF 2F")].concat()),
        [(5, 60)]
    );
}

#[test]
fn a_bank_may_leave_a_wide_gap_before_its_members() {
    let mut table = words(&[0x5331_0001, 0x800, repeated_phrase().len()]);
    table.resize(0x800, 0);
    assert_eq!(notes(&[table, repeated_phrase()].concat()), notes(&repeated_phrase()));
}

#[test]
fn a_bad_member_costs_only_itself() {
    for is_rare in [false, true] {
        let members = [repeated_phrase(), sequence(&["00 F3 00"]), repeated_phrase()];
        let file = song::read(&bank(&members, is_rare)).unwrap();
        assert_eq!(Vec::from_iter(file.songs.iter().map(|member| member.number)), [0, 2]);
        assert_eq!(file.warnings, ["song 1 was skipped: unknown status 0xf3 at offset 0x46"]);
    }
}

#[test]
fn damage_is_named_with_its_offset() {
    assert_eq!(
        refusal(&sequence(&["00 90 3C"])),
        "a track of the sequence is cut short at offset 0x47"
    );
    assert_eq!(
        refusal(&sequence(&["00 FE 10 00 04"])),
        "a pattern lies before the header at offset 0x45"
    );
    assert_eq!(
        refusal(&deflated("11 72", &repeated_phrase())[..20]),
        "the compressed sequence is cut short at offset 0x14"
    );
}

#[test]
fn runaway_loops_and_bombs_are_refused() {
    assert!(
        refusal(&sequence(&["00 FF 2D FF FF 00 00 00 09"])).starts_with("a loop takes no time")
    );
    let nested = "00 B0 07 01  00 FF 2D FD FD 00 00 00 0D  00 FF 2D FD FD 00 00 00 16  00 FF 2D FD FD 00 00 00 1F";
    assert!(refusal(&sequence(&[nested])).contains("event count"));
    let bomb = [repeated_phrase(), vec![0; 9 << 20]].concat();
    assert!(refusal(&deflated("11 72", &bomb)).contains("decompressed size"));
}
