use bankshot_formats::Error;
use bankshot_formats::song::{self, Family, Song};

use crate::{data, synthetic};

fn own_songs() -> Vec<(Family, Vec<u8>)> {
    let musyx = [
        data::files(data::own("musyx/songs"), ".csng"),
        vec![data::own("musyx/other-writer/song.sng")],
    ];
    let musyx = musyx.concat().into_iter().map(|path| (Family::Musyx, data::bytes(path)));
    let musixx = data::files(data::own("scc"), ".SNG")
        .into_iter()
        .map(|path| (Family::Musixx, data::bytes(path)));
    let family =
        |bytes: &[u8]| if matches!(bytes[0], 0xF0 | b'K') { Family::Korg } else { Family::N64 };
    musyx
        .chain(musixx)
        .chain(synthetic::containers().into_iter().map(|bytes| (family(&bytes), bytes)))
        .collect()
}

/// What a file plays, without the bytes that readers keep.
fn music(bytes: &[u8]) -> Vec<String> {
    let describe = |member: song::Member| match member.song {
        Song::Musixx(song) => format!("{:?}", Vec::from_iter(song.replay().take(500))),
        Song::N64(song) => format!("{:?}", song.perform(1)),
        song => format!("{song:?}"),
    };
    song::read(bytes).unwrap().songs.into_iter().map(describe).collect()
}

#[test]
fn padding_changes_nothing() {
    for (family, bytes) in own_songs() {
        for (byte, length) in [(0, 1), (0xFF, 3), (0xFF, 1600), (0, 40_000), (0xFF, 40_000)] {
            let padded = [bytes.clone(), vec![byte; length]].concat();
            assert_eq!(song::recognise(&padded), Some(family));
            assert!(music(&padded) == music(&bytes), "{family} with {length} bytes of {byte}");
        }
    }
}

#[test]
fn a_song_cut_short_is_recognised_and_refused_with_an_offset() {
    for (family, bytes) in own_songs() {
        let length = match family {
            Family::Musyx => 200,
            Family::Musixx => 3000,
            Family::N64 if bytes.starts_with(b"S1") || bytes[1] == 2 => 21,
            _ => bytes.len() - 12,
        };
        assert_eq!(song::recognise(&bytes[..length]), Some(family), "{:x?}", &bytes[..8]);
        assert!(
            matches!(song::read(&bytes[..length]), Err(Error::Malformed { .. })),
            "{:x?}",
            &bytes[..8]
        );
    }
}

#[test]
fn a_damaged_position_count_is_named() {
    let mut bytes = data::bytes(data::own("scc/SCALE.SNG"));
    bytes[0x780] = 200;
    let refusal = song::read(&bytes).unwrap_err().to_string();
    assert_eq!(refusal, "the song has 200 positions, not 1 to 100 at offset 0x780");
}

#[test]
fn odd_names_are_made_printable() {
    let mut bytes = data::bytes(data::own("scc/SCALE.SNG"));
    bytes.chunks_mut(40).take(48).for_each(|it| it[32..].copy_from_slice(b"\x1B[A\xE9z  \0"));
    let Song::Musixx(song) = &song::read(&bytes).unwrap().songs[0].song else {
        panic!("no SCC song")
    };
    assert_eq!(song.instruments[47].name, "?[A?z");
}

#[test]
fn other_files_are_not_songs() {
    let folders = [
        "musyx/banks",
        "musyx/cases",
        "musyx/samples",
        "archives",
        "archives/prime1",
        "archives/prime2",
    ];
    let paths = folders.map(|folder| data::files(data::own(folder), "")).concat();
    assert!(paths.len() > 200);
    for path in paths {
        for padding in [0, 40_000] {
            let bytes = [data::bytes(&path), vec![0; padding]].concat();
            assert_eq!(song::recognise(&bytes), None, "{path:?}");
        }
    }
    for byte in [0, 1, b' ', b'\n', 0xFF] {
        assert_eq!(song::recognise(&[byte; 5120]), None, "{byte}");
    }
}

#[test]
fn a_refusal_says_what_the_file_seems_to_be() {
    let refusal = |bytes: &[u8]| song::read(bytes).unwrap_err().to_string();
    assert!(refusal(&[&b"GTS5"[..], &[0; 5000]].concat()).contains("GoatTracker"));
    assert!(refusal(b"KORG\x68\0\0\0").contains("Korg file of sounds"));
    assert_eq!(refusal(b""), "the file is empty");
}

#[test]
#[ignore = "needs BANKSHOT_PUBLIC_DATA"]
fn real_songs_are_recognised() {
    for (folder, ending, family) in
        [("scc", ".SNG", Some(Family::Musixx)), ("n64", ".source.mid", None)]
    {
        for path in data::files(data::public(folder), ending) {
            assert_eq!(song::recognise(&data::bytes(&path)), family, "{path:?}");
        }
    }
}
