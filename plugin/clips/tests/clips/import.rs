//! MIDI files made into MusyX songs, and exported again.

use bankshot_clips::{ImportOptions, Options, import};
use bankshot_formats::song::{self, Song};
use midly::{MidiMessage, Smf, TrackEvent, TrackEventKind};
use proptest::collection::vec;
use proptest::prelude::{ProptestConfig, prop_oneof};
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::data;
use crate::exported::{Exported, clip, export};

type Messages = Vec<(u32, Vec<u8>)>;

/// A file of type 0, from events with their absolute ticks.
fn midi(ticks_per_beat: u16, mut messages: Messages) -> Vec<u8> {
    messages.sort_by_key(|&(tick, _)| tick);
    messages.iter_mut().for_each(|(_, bytes)| bytes.insert(0, 0));
    let mut now = 0;
    let events = messages.iter().map(|(tick, bytes)| {
        let mut event = midly::EventIter::new(bytes).next().unwrap().unwrap();
        event.delta = (tick - std::mem::replace(&mut now, *tick)).into();
        event
    });
    let end = TrackEventKind::Meta(midly::MetaMessage::EndOfTrack);
    let timing = midly::Timing::Metrical(ticks_per_beat.into());
    let mut file = Smf::new(midly::Header::new(midly::Format::SingleTrack, timing));
    file.tracks.push(events.chain([TrackEvent { delta: 0.into(), kind: end }]).collect());
    let mut bytes = Vec::new();
    file.write_std(&mut bytes).unwrap();
    bytes
}

fn note(tick: u32, channel: u8, key: u8, velocity: u8, length: u32) -> Messages {
    vec![(tick, vec![0x90 | channel, key, velocity]), (tick + length, vec![0x80 | channel, key, 0])]
}

fn tempo(tick: u32, microseconds: u32) -> (u32, Vec<u8>) {
    (tick, [&[0xFF, 0x51, 3], &microseconds.to_be_bytes()[1..]].concat())
}

fn marker(tick: u32, text: &str) -> (u32, Vec<u8>) {
    (tick, [&[0xFF, 6, text.len() as u8], text.as_bytes()].concat())
}

fn song_with(midi: &[u8], options: &ImportOptions) -> (Vec<u8>, String) {
    let (arrangement, warnings) = import(midi, options).unwrap();
    (arrangement.to_bytes(None).unwrap(), warnings.join("\n"))
}

fn song(midi: &[u8]) -> (Vec<u8>, String) {
    song_with(midi, &ImportOptions::default())
}

fn note_rows(file: &Exported) -> Vec<(u32, [u8; 3])> {
    file.rows().into_iter().filter(|(_, bytes)| bytes[0] < 0xA0).collect()
}

/// A long wait in a song's stream of bends is bridged by repeating the value.
fn bend_changes(bends: Vec<(u32, u16)>) -> Vec<(u32, u16)> {
    let mut changes = [vec![(0, 8192)], bends].concat();
    changes.dedup_by_key(|bend| bend.1);
    changes
}

#[test]
fn export_after_import_keeps_notes_bends_and_tempos_at_any_resolution() {
    let gap = prop_oneof![9 => 0..800u32, 1 => 30_000..200_000u32];
    let notes = vec((gap, 0..16u8, 0..128u8, 1..128u8, 20..65_000u32, 0..16_384u16), 1..60);
    let tempos = vec((20..5000u32, 20..400u32), 1..6);
    let resolutions = select(vec![24u16, 96, 120, 384, 480, 960, 1000]);
    let config = ProptestConfig { rng_seed: RngSeed::Fixed(18), ..ProptestConfig::with_cases(200) };
    let mut runner = TestRunner::new(ProptestConfig { failure_persistence: None, ..config });
    let check = |(per_beat, notes, tempos): (u16, Vec<_>, Vec<(u32, u32)>)| {
        let in_file = |ticks: u32| (u64::from(ticks) * u64::from(per_beat) / 384) as u32;
        let in_song = |tick: u32| (f64::from(tick) * 384.0 / f64::from(per_beat)).round() as u32;
        let mut messages = Messages::new();
        let mut expected_notes = Vec::new();
        let mut expected_bends = vec![Vec::new(); 16];
        let mut tick = 0;
        for (gap, channel, key, velocity, length, bend) in notes {
            tick += in_file(gap);
            messages.push((tick, vec![0xE0 | channel, bend as u8 & 127, (bend >> 7u8) as u8]));
            messages.extend(note(tick, channel, key, velocity, in_file(length)));
            expected_bends[usize::from(channel)].push((in_song(tick), bend));
            expected_notes.push((in_song(tick), [0x90 | channel, key, velocity]));
            expected_notes.push((in_song(tick + in_file(length)), [0x80 | channel, key, 0]));
        }
        let mut expected_tempos = Vec::new();
        let mut tempo_tick = 0;
        for (gap, bpm) in tempos {
            let microseconds = (60e6 / f64::from(bpm)).round() as u32;
            messages.push(tempo(tempo_tick, microseconds));
            expected_tempos.push((in_song(tempo_tick), microseconds));
            tempo_tick += in_file(gap);
            messages.extend(note(tempo_tick, 0, 0, 1, in_file(384)));
            expected_notes.push((in_song(tempo_tick), [0x90, 0, 1]));
            expected_notes.push((in_song(tempo_tick + in_file(384)), [0x80, 0, 0]));
        }
        expected_notes.sort();
        expected_tempos.dedup_by_key(|tempo| tempo.1);

        let (song, warnings) = song(&midi(per_beat, messages));
        let file = export(&song, 1);
        assert_eq!(warnings, "");
        assert_eq!(note_rows(&file), expected_notes);
        assert_eq!(file.tempos, expected_tempos);
        for (channel, expected) in (0..).zip(expected_bends) {
            assert_eq!(bend_changes(file.bends(channel)), bend_changes(expected));
        }
        Ok(())
    };
    runner.run(&(resolutions, notes, tempos), check).unwrap();
}

#[test]
fn a_games_song_comes_round_again_without_what_export_added() {
    for name in ["plain", "looped", "regions", "tempo", "long_gap", "controllers"] {
        let mut first =
            clip(&data::bytes(data::own(&format!("musyx/songs/{name}.csng"))), Options::default());
        let unguarded = song(&first.to_midi().unwrap()).0;
        let before = Exported::from(&first);
        first.guards_every_step = true;
        let (song, _) = song(&first.to_midi().unwrap());
        assert_eq!(song, unguarded, "{name}");
        let again = clip(&song, Options::default());
        assert!(again.warnings.is_empty(), "{name}: {:?}", again.warnings);
        let after = Exported::from(&again);
        assert!(!note_rows(&before).is_empty());
        assert_eq!(note_rows(&after), note_rows(&before), "{name}");
        assert_eq!((after.tempos, after.markers), (before.tempos, before.markers), "{name}");
    }
}

#[test]
fn each_pass_of_a_loop_starts_as_the_first_did() {
    let by_markers = [marker(480, "loopStart"), marker(1440, "Loop End")];
    let by_controllers = [(480, vec![0xB3, 102, 0]), (1440, vec![0xB3, 103, 0])];
    for edges in [by_markers, by_controllers] {
        let changes = vec![
            (0, vec![0xC0, 1]),
            (0, vec![0xB0, 7, 90]),
            (960, vec![0xC0, 2]),
            (960, vec![0xB0, 7, 30]),
            (960, vec![0xE0, 0, 0x60]),
            tempo(960, 400_000),
        ];
        let notes = [note(0, 0, 50, 99, 60), note(600, 0, 60, 99, 60), note(1440, 1, 70, 99, 60)];
        let (song, warnings) = song(&midi(480, [edges.to_vec(), changes, notes.concat()].concat()));
        assert_eq!(warnings, "channel 2: notes from the loop's end on were dropped");
        let file = export(&song, 2);
        assert_eq!(file.loop_ticks(), (384, 1920));
        assert_eq!(file.starts(0), [0, 480, 1248]);
        assert!(file.programs(0).contains(&(1152, 1)));
        assert!(file.controller(0, 7).contains(&(1152, 90)));
        assert!(file.bends(0).contains(&(1152, 8192)));
        assert!(file.tempos.contains(&(1152, 500_000)));
    }
}

#[test]
fn what_the_console_cannot_play_is_told() {
    let others = vec![
        (10, vec![0xB0, 127, 127]),
        (10, vec![0xB0, 105, 3]),
        (10, vec![0xA0, 60, 3]),
        (10, vec![0xB0, 64, 127]),
        (20, vec![0xD0, 55]),
        tempo(0, 497_925),
    ];
    let (song, warnings) = song(&midi(384, [others, note(20, 0, 60, 99, 66_000)].concat()));
    for words in ["controller 127", "controller 105", "key pressure", "pedal", "65535", "120.500"] {
        assert!(warnings.contains(words), "{words}: {warnings}");
    }
    let file = export(&song, 1);
    assert_eq!(file.notes(0), [(20, 60, 65_535)]);
    assert!(file.on(0).any(|it| it == (20, MidiMessage::ChannelAftertouch { vel: 55.into() })));
    assert_eq!(file.controller(0, 105), []);
}

#[test]
fn all_notes_off_ends_only_the_notes_without_a_note_off() {
    let others = vec![(0, vec![0x90, 64, 99]), (100, vec![0xB0, 123, 0])];
    let notes = [note(0, 0, 60, 99, 300), note(200, 0, 64, 99, 50)].concat();
    let (song, warnings) = song(&midi(384, [others, notes].concat()));
    assert!(warnings.contains("controller 123 was dropped") && !warnings.contains("never ends"));
    assert_eq!(export(&song, 1).notes(0), [(0, 64, 100), (0, 60, 300), (200, 64, 50)]);
}

#[test]
fn a_fractional_tempo_is_kept_on_request() {
    let mut options = ImportOptions::default();
    options.keeps_exact_tempo = true;
    let file = midi(96, [vec![tempo(0, 497_925)], note(0, 0, 60, 99, 96)].concat());
    let (song, warnings) = song_with(&file, &options);
    assert_eq!((export(&song, 1).tempos, warnings), (vec![(0, 497_925)], String::new()));
    assert!(matches!(song::read(&song).unwrap().songs[0].song, Song::Musyx(_)));
}

#[test]
fn what_passes_a_limit_is_refused_by_its_name() {
    let too_fast = midi(96, [vec![tempo(0, 1)], note(0, 0, 60, 99, 96)].concat());
    let (arrangement, _) = import(&too_fast, &ImportOptions::default()).unwrap();
    assert!(arrangement.to_bytes(None).unwrap_err().to_string().contains("tempo of a MusyX song"));
    let too_long = midi(1, note(10_000_000, 0, 60, 99, 1));
    let refusal = import(&too_long, &ImportOptions::default()).unwrap_err().to_string();
    assert!(refusal.contains(bankshot_formats::limits::CLIP_LENGTH.name), "{refusal}");
}
