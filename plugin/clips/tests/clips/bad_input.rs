//! Seeded properties: any input gives a sound clip or a refusal, and never a panic or a hang.

use bankshot_clips::{Clip, Options, Playback};
use bankshot_formats::limits::EVENTS;
use bankshot_formats::song::{self, Song, musyx::Extent};
use proptest::collection::vec;
use proptest::prelude::{Just, ProptestConfig, Strategy, any, prop_oneof};
use proptest::sample::{Index, select};
use proptest::test_runner::{RngSeed, TestRunner};

use crate::exported::Exported;
use crate::midi_input::{TRACK, midi_file};
use crate::{data, synthetic};

/// Returns whether any song was exported.
fn exercise(bytes: &[u8]) -> bool {
    let mut exported = Playback::read(bytes).is_ok();
    for member in song::read(bytes).map(|file| file.songs).unwrap_or_default() {
        if let Song::Musyx(song) = &member.song
            && let Ok(performance) = song.perform(Extent::Milliseconds(5000))
        {
            assert!(performance.events.is_sorted_by_key(|event| event.millisecond));
        }
        let Ok(clip) = Clip::from_song(&member.song, &Options { loops: 2, ..Options::default() })
        else {
            continue;
        };
        assert!(clip.note_count() <= EVENTS.most);
        assert!(clip.tracks.iter().all(|track| track.events.is_sorted_by_key(|event| event.tick)));
        let file = Exported::from(&clip);
        assert_eq!(
            (0..16).map(|channel| file.notes(channel).len()).sum::<usize>(),
            clip.note_count()
        );
        if let Ok(parts) = clip.split() {
            assert_eq!(
                parts.iter().map(|part| part.clip.note_count()).sum::<usize>(),
                clip.note_count()
            );
        }
        exported = true;
    }
    exported
}

fn check(inputs: impl Strategy<Value = Vec<u8>>) {
    let config = ProptestConfig {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let outcome = TestRunner::new(config).run(&inputs, |bytes| {
        exercise(&bytes);
        Ok(())
    });
    outcome.unwrap();
}

/// Changes a few bytes and now and then cuts the end off. Half the changes fall near bytes that
/// are not zero, since files are mostly empty tables.
fn check_mutations(files: Vec<Vec<u8>>) {
    assert!(!files.is_empty() && files.iter().all(|bytes| exercise(bytes)));
    let byte = prop_oneof![any::<u8>(), select(&[0, 1, 0x7F, 0x80, 0xFE, 0xFF][..])];
    let edits = vec((any::<Index>(), any::<bool>(), 0..4_usize, byte), 1..6);
    let cut = prop_oneof![4 => Just(None), 1 => any::<Index>().prop_map(Some)];
    check((select(files), edits, cut).prop_map(|(mut bytes, edits, cut)| {
        let used = Vec::from_iter((0..bytes.len()).filter(|&index| bytes[index] != 0));
        for (place, is_near_data, before, byte) in edits {
            let index = if is_near_data {
                place.get(&used).saturating_sub(before)
            } else {
                place.index(bytes.len())
            };
            bytes[index] = byte;
        }
        bytes.truncate(cut.map_or(bytes.len(), |cut| cut.index(bytes.len())));
        bytes
    }));
}

fn own_files(folder: &str, ending: &str) -> Vec<Vec<u8>> {
    data::files(data::own(folder), ending).into_iter().map(data::bytes).collect()
}

#[test]
fn mutated_musyx_songs() {
    check_mutations(
        [own_files("musyx/songs", ".csng"), own_files("musyx/other-writer", ".sng")].concat(),
    );
}

#[test]
fn mutated_musixx_songs() {
    check_mutations(own_files("scc", ".SNG"));
}

#[test]
fn mutated_synthetic_n64_and_korg_songs() {
    let (korg, n64) =
        synthetic::containers().into_iter().partition(|it| matches!(it[0], 0xF0 | b'K'));
    check_mutations(korg);
    check_mutations(n64);
}

#[test]
#[ignore = "needs BANKSHOT_PUBLIC_DATA"]
fn mutated_real_n64_songs_and_midi_files() {
    check_mutations(
        data::files(data::public("n64"), ".mid").into_iter().map(data::bytes).collect(),
    );
}

#[test]
fn mutated_midi_files() {
    let file = midi_file(96, &[TRACK, TRACK]);
    check_mutations(
        [
            own_files("musyx/other-writer", ".mid"),
            vec![synthetic::bank(std::slice::from_ref(&file), false), file],
        ]
        .concat(),
    );
}

#[test]
fn random_bytes_behind_every_opening() {
    let mut files = [synthetic::containers(), own_files("musyx/songs", ".csng")].concat();
    files.push(midi_file(96, &[TRACK]));
    check(
        (select(files), 0..80_usize, vec(any::<u8>(), 0..4000))
            .prop_map(|(file, kept, tail)| file.into_iter().take(kept).chain(tail).collect()),
    );
}
