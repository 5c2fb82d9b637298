use std::path::PathBuf;

use bankshot_formats::song::musixx::{Length, Song, key_of_period};

use crate::data;

fn song(name: &str) -> Song {
    Song::read(&data::bytes(data::own(name)), &mut Vec::new()).unwrap()
}

/// Returns each song with the number of ticks in its trace.
fn check_traces(folder: PathBuf) -> Vec<(Song, u32)> {
    let check = |path: PathBuf| {
        let expected = data::text(path.with_extension("csv"));
        let ticks = expected.lines().last().unwrap().split(',').next().unwrap().parse().unwrap();
        let song = Song::read(&data::bytes(&path), &mut Vec::new()).unwrap();
        let mut trace = Vec::new();
        song.write_trace(ticks, &mut trace).unwrap();
        assert_eq!(String::from_utf8(trace).unwrap(), expected, "{path:?}");
        (song, ticks)
    };
    data::files(folder, ".SNG").into_iter().map(check).collect()
}

#[test]
fn own_songs_match_the_original_replayer() {
    assert_eq!(check_traces(data::own("scc")).len(), 3);
}

#[test]
#[ignore = "needs BANKSHOT_PUBLIC_DATA"]
fn public_songs_match_the_original_replayer_for_one_pass() {
    let songs = check_traces(data::public("scc"));
    assert_eq!(songs.len(), 14);
    for (song, ticks) in songs {
        assert_eq!(song.length(1).unwrap().ticks, ticks);
    }
}

#[test]
fn a_later_pass_may_run_at_another_speed() {
    let song = song("scc/ALLCMDS.SNG");
    assert_eq!(song.length(1), Ok(Length { ticks: 423, loop_position: 1, loop_start_tick: 376 }));
    assert_eq!(song.length(2).unwrap().ticks, 456);
    assert!(song.length(u32::MAX).unwrap_err().to_string().contains("song length"));
}

#[test]
fn notes_are_named_by_the_table() {
    let scale = song("scc/SCALE.SNG");
    let keys: Vec<u8> =
        scale.replay().take(384).filter_map(|tick| tick.notes[0]).map(key_of_period).collect();
    assert_eq!(keys, Vec::from_iter(24..120));
    assert_eq!([0x239, 0x23B, 0xFFF, 1].map(key_of_period), [55, 55, 24, 119]);
}

#[test]
fn a_missing_pattern_is_a_warning() {
    let mut warnings = Vec::new();
    Song::read(&data::bytes(data::own("scc/SHORT.SNG")), &mut warnings).unwrap();
    assert!(warnings[0].starts_with("position 1 plays pattern 3"), "{warnings:?}");
}
