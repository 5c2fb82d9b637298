use bankshot_formats::detect::{Chunk, HEAD_SIZE, Kind, identify, identify_head};
use bankshot_formats::song::Family;
use proptest::collection::vec;
use proptest::prelude::{any, proptest};
use proptest::sample::select;

use crate::{data, seeded};

const KNOWN: &[(&str, Kind)] = &[
    ("musyx/banks/main.prime1.agsc", Kind::Agsc),
    ("musyx/banks/main.prime2.agsc", Kind::Agsc),
    ("musyx/banks/sfxonly.prime2.agsc", Kind::Agsc),
    ("musyx/other-writer/bank.agsc", Kind::Agsc),
    ("musyx/banks/main.pool", Kind::RawChunk(Chunk::Pool)),
    ("musyx/banks/main.proj", Kind::RawChunk(Chunk::Project)),
    ("musyx/banks/main.sdir", Kind::RawChunk(Chunk::SampleDirectory)),
    ("musyx/banks/sfxonly.pool", Kind::RawChunk(Chunk::Pool)),
    ("musyx/banks/sfxonly.proj", Kind::RawChunk(Chunk::Project)),
    ("musyx/banks/sfxonly.sdir", Kind::RawChunk(Chunk::SampleDirectory)),
    ("musyx/songs/plain.csng", Kind::Song(Family::Musyx)),
    ("musyx/other-writer/song.sng", Kind::Song(Family::Musyx)),
    ("scc/SHORT.SNG", Kind::Song(Family::Musixx)),
    ("musyx/other-writer/song.mid", Kind::Midi),
    ("reports/macbinary.mid", Kind::Midi),
    ("musyx/cases/addnote.events.csv", Kind::EventList),
    ("reports/tick-column.csv", Kind::EventList),
    ("archives/prime1/MidiData.pak", Kind::Pak),
    ("archives/prime1.iso", Kind::Disc),
    ("archives/prime2.rvz", Kind::Disc),
];

#[test]
fn every_kind_is_known_with_or_without_padding() {
    for &(name, kind) in KNOWN {
        for padding in [&[][..], &[0; 31], &[0xFF; 31], &[0; 40_000], &[0xFF; 40_000]] {
            assert_eq!(identify(&[&data(name), padding].concat()), Ok(kind), "{name}");
        }
    }
}

#[test]
fn archives_are_known_by_their_head() {
    for &(name, kind) in KNOWN {
        let bytes = data(name);
        let verdict = identify_head(&bytes[..HEAD_SIZE.min(bytes.len())], bytes.len() as u64);
        assert_eq!(verdict, matches!(kind, Kind::Pak | Kind::Disc).then_some(Ok(kind)), "{name}");
    }
}

#[test]
fn a_refusal_says_what_the_file_seems_to_be() {
    let prime_3_header = [&[0, 0, 0, 2, 0, 0, 0, 0x40][..], &[0xA7; 16], &[0; 40]].concat();
    for (bytes, words) in [
        (Vec::new(), "empty"),
        (vec![0; 9000], "padding"),
        ([&prime_3_header[..], b"\0\0\0\x03STRG"].concat(), "Prime 3"),
        (prime_3_header, "Prime 3"),
        ([&[b'R'; 0x18][..], b"\x5D\x1C\x9E\xA3\0\0\0\0"].concat(), "Wii"),
        ([&b"RVZ\x01"[..], &[0; 0x6C], b"\x5D\x1C\x9E\xA3"].concat(), "Wii"),
        (data("musyx/samples/0036_pluck.wav"), "WAV"),
        (b"RIFF\0\0\0\0sfbk".to_vec(), "SoundFont"),
        (b"PK\x03\x04....".to_vec(), "zip"),
        (data("reports/songs.lzh"), "an LHA archive; unpack it first"),
        (
            [&b"SCALE.SNG"[..], &[0; 248], b"ustar", &[0; 250], &data("scc/SCALE.SNG")].concat(),
            "tar",
        ),
        (b"7z\xBC\xAF\x27\x1C".to_vec(), "7z"),
        (b"BZh91AY&SY".to_vec(), "bzip2"),
        (b"\x28\xB5\x2F\xFD\0".to_vec(), "Zstandard"),
        (b"WII\x01DISC\0\0\0\x02".to_vec(), "WDF disc image; convert"),
        (b"PSF\x21\0\0\0\0".to_vec(), "USF"),
        (
            [28_000, 32_000, 32_000, 0, 2, 31_999, 2_u32].map(u32::to_be_bytes).concat(),
            "streamed .dsp",
        ),
        (b"GTS5\x01".to_vec(), "GoatTracker"),
        (data("musyx/cases/addnote.trace.csv"), "text"),
        (data("musyx/songs/plain.sequencer.csv"), "text"),
        (data("musyx/banks/main.samp"), "unknown format"),
    ] {
        let message = identify(&bytes).unwrap_err().to_string();
        assert!(message.contains(words), "{message} lacks {words}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn noise_is_refused(bytes in vec(any::<u8>(), 0..6000)) {
        assert!(identify(&bytes).is_err());
    }

    #[test]
    fn the_head_never_contradicts_the_whole(
        known in select(KNOWN),
        damage in vec((0..HEAD_SIZE, any::<u8>()), 0..4),
        kept in 0..5000usize,
    ) {
        let mut bytes = data(known.0);
        let length = bytes.len();
        damage.into_iter().for_each(|(offset, byte)| bytes[offset % length] = byte);
        bytes.truncate(kept);
        let whole = identify(&bytes);
        let head = identify_head(&bytes[..HEAD_SIZE.min(bytes.len())], bytes.len() as u64);
        assert!(head.is_none_or(|verdict| verdict == whole));
    }
}
