//! No real Korg file is known. These are built from Korg's documents and from others' reports.

use bankshot_formats::song::score::{Message, Track};
use bankshot_formats::song::{self, Song, SongFile, korg};

use crate::data;
use crate::synthetic::{KorgSong, TRACK_END, bar, hex, note, object, packets, record};

fn first(file: &SongFile) -> &korg::Song {
    let Song::Korg(song) = &file.songs[0].song else { panic!("no Korg song") };
    song
}

/// Each note's tick, key and length.
fn notes(track: &Track) -> Vec<(u32, u8, u32)> {
    let notes = track.events.iter().filter_map(|event| match event.message {
        Message::Note { key, length, .. } => Some((event.tick, key, length)),
        _ => None,
    });
    notes.collect()
}

fn warns(file: &SongFile, words: &str) -> bool {
    file.warnings.iter().any(|warning| warning.contains(words))
}

#[test]
fn a_dump_gives_every_kind_of_event() {
    let file = song::read(&KorgSong::example().dump(0)).unwrap();
    let song = first(&file);
    assert_eq!(
        (file.songs[0].name.as_deref(), song.ticks_per_beat, song.end_tick),
        (Some("Sketch"), 480, 4800)
    );
    let tempos = Vec::from_iter(song.tempos.iter().map(|it| (it.tick, it.microseconds_per_beat)));
    assert_eq!(tempos, [(0, 500_000), (2400, 400_000)]);
    let meters =
        Vec::from_iter(song.meters.iter().map(|it| (it.tick, it.numerator, it.denominator)));
    assert_eq!(meters, [(0, 4, 4), (1920, 3, 4), (3360, 6, 8)]);
    let [lead, drums] = &song.tracks[..] else { panic!("not two tracks") };
    assert_eq!((lead.name.as_str(), lead.channel, drums.channel), ("Part 0", 15, 14));
    let expected = [
        (0, Message::Program(10)),
        (0, Message::Controller { number: 7, value: 99 }),
        (0, Message::Controller { number: 10, value: 33 }),
        (0, Message::Note { key: 60, velocity: 100, length: 240 }),
        (10, Message::Controller { number: 7, value: 64 }),
        (20, Message::KeyPressure { key: 60, value: 33 }),
        (30, Message::Program(40)),
        (40, Message::Pressure(51)),
        (50, Message::Bend(8322)),
        (60, Message::Exclusive([1, 2, 3, 4, 5, 6, 7, 0xF7].into())),
        (1440, Message::Note { key: 62, velocity: 100, length: 480 + 1440 + 100 }),
    ];
    assert_eq!(
        Vec::from_iter(lead.events.iter().map(|it| (it.tick, it.message.clone()))),
        expected
    );
    assert_eq!(notes(drums), [(1925, 36, 10)]);
}

#[test]
fn a_sng_file_gives_the_same_song_as_a_dump() {
    let song = KorgSong::example();
    assert_eq!(song::read(&song.sng_file()).unwrap(), song::read(&song.dump(0)).unwrap());
}

#[test]
fn bare_events_in_either_byte_order_are_guessed_at() {
    let (_, mut events) = KorgSong::example().control_and_events();
    for is_reversed in [false, true] {
        let file = song::read(&packets(0, &events)).unwrap();
        let tracks = &first(&file).tracks;
        assert_eq!(
            (tracks[0].channel, tracks[1].channel, notes(&tracks[1])),
            (0, 1, vec![(1925, 36, 10)])
        );
        assert!(warns(&file, "order of its tracks is a guess"));
        assert_eq!(warns(&file, "reversed"), is_reversed);
        events.chunks_mut(8).for_each(<[u8]>::reverse);
    }
}

#[test]
fn a_stray_meter_does_not_turn_a_track_into_a_pattern() {
    let track = |meter, key| vec![bar(0, meter), note(0, key, 9), TRACK_END];
    let song = KorgSong {
        master: vec![bar(0, 0x13), TRACK_END],
        tracks: vec![track(0x55, 60), track(0, 62), vec![TRACK_END]],
        ..KorgSong::default()
    };
    let file = song::read(&packets(0, &song.control_and_events().1)).unwrap();
    assert_eq!(Vec::from_iter(first(&file).tracks.iter().map(notes)), [[(0, 60, 9)], [(0, 62, 9)]]);
}

#[test]
fn an_oasys_timbre_set_of_any_length_gives_its_tempo_and_channels() {
    for length in [7766, 7810] {
        let mut timbre_set = vec![0; length];
        timbre_set[1292..1294].copy_from_slice(&7500_u16.to_le_bytes());
        timbre_set[4792] = 6;
        let events = [bar(0, 0), note(0, 60, 9), TRACK_END].concat();
        let mut messages = [object(2, 0, 0, &timbre_set), packets(0, &events)];
        messages.iter_mut().for_each(|message| message[3] = 0x70);
        let file = song::read(&messages.concat()).unwrap();
        let song = first(&file);
        assert_eq!((song.tempos[0].microseconds_per_beat, song.tracks[0].channel), (800_000, 6));
    }
}

fn long_song() -> KorgSong {
    let track = (0..4000).flat_map(|measure| [bar(measure, 0), note(7, 60, 9)]).chain([TRACK_END]);
    KorgSong {
        master: vec![bar(0, 0x10), TRACK_END],
        tracks: vec![track.collect()],
        ..KorgSong::default()
    }
}

#[test]
fn padded_packets_are_joined_by_number() {
    let (_, events) = long_song().control_and_events();
    let padded =
        |(packet, data): (usize, &[u8])| object(9, packet as u8, 0, &[data, &[0; 3]].concat());
    let mut messages = Vec::from_iter(events.chunks(24000).enumerate().map(padded));
    messages.swap(0, 2);
    let file = song::read(&messages.concat()).unwrap();
    assert_eq!(
        notes(&first(&file).tracks[0]),
        Vec::from_iter((0..4000).map(|bar| (480 * bar + 7, 60, 9)))
    );
    messages.remove(1);
    assert!(
        song::read(&messages.concat()).unwrap_err().to_string().starts_with("packet 1 is missing")
    );
}

#[test]
fn one_capture_holds_several_songs_and_replies() {
    let reply = hex("F0 42 30 68 24 00 F7 FE");
    let capture = [reply.clone(), KorgSong::example().dump(3), reply, long_song().dump(7)].concat();
    let file = song::read(&capture).unwrap();
    assert_eq!(Vec::from_iter(file.songs.iter().map(|member| member.number)), [3, 7]);
}

#[test]
fn an_oasys_has_192_ticks_per_beat() {
    let mut bytes = long_song().sng_file();
    bytes[4] = 0x70;
    let file = song::read(&bytes).unwrap();
    assert_eq!((first(&file).ticks_per_beat, notes(&first(&file).tracks[0])[1].0), (192, 199));
    assert_eq!(first(&file).tempos[0].microseconds_per_beat, 666_667);
}

#[test]
fn in_a_long_measure_a_tie_needs_its_partner() {
    let opening = [
        bar(1, 0),
        note(0, 60, 0xFFF),
        note(0, 62, 0xFFF),
        note(0xFFF, 64, 5),
        note(4300, 65, 0xFFFF),
    ];
    let track = [&opening[..], &[bar(2, 0), note(0xFFF, 62, 7), TRACK_END]].concat();
    let song = KorgSong {
        master: vec![bar(1, 0x18), TRACK_END],
        tracks: vec![track],
        ..KorgSong::default()
    };
    let file = song::read(&song.sng_file()).unwrap();
    assert_eq!(
        notes(&first(&file).tracks[0]),
        [(0, 60, 4095), (0, 62, 4327), (4095, 64, 5), (4300, 65, 20)]
    );
}

/// The keys of a track of three measures in a song of five, and whether its loop was ignored.
fn looped_keys(first_bar: u16, flags: u8, measures: [u8; 4]) -> (Vec<u8>, bool) {
    let bars = (0..3).flat_map(|it| [bar(first_bar + it, 0), note(0, 60 + it as u8, 1)]);
    let song = KorgSong {
        master: (0..5).map(|measure| bar(first_bar + measure, 0x10)).chain([TRACK_END]).collect(),
        tracks: vec![bars.chain([TRACK_END]).collect()],
        control_bytes: (44..).zip(measures).chain([(41, flags)]).collect(),
        ..KorgSong::default()
    };
    let file = song::read(&song.sng_file()).unwrap();
    assert_eq!(file, song::read(&song.dump(0)).unwrap());
    (notes(&first(&file).tracks[0]).iter().map(|note| note.1).collect(), warns(&file, "ignored"))
}

#[test]
fn a_track_loop_counts_from_1_in_either_byte_order_and_repeats_to_the_songs_end() {
    for first_bar in [0, 1] {
        for measures in [[2, 0, 3, 0], [0, 2, 0, 3]] {
            assert_eq!(looped_keys(first_bar, 0xC0, measures), (vec![60, 61, 62, 61, 62], false));
            assert_eq!(looped_keys(first_bar, 0x80, measures), (vec![61, 62, 61, 62, 61], false));
        }
    }
}

#[test]
fn a_loop_outside_the_song_does_not_cost_the_track() {
    assert_eq!(looped_keys(0, 0x80, [9, 0, 12, 0]), (vec![60, 61, 62], true));
}

fn own(name: &str) -> SongFile {
    song::read(&data::bytes(data::own(&format!("mismatches/korg/{name}.sng")))).unwrap()
}

/// Puts `new` at `offset` in the timbre set of a file.
fn with_timbre_bytes(mut file: Vec<u8>, offset: usize, new: &[u8]) -> Vec<u8> {
    let timbre_set = file.windows(4).position(|tag| tag == b"BMT1").unwrap() + 24;
    file[timbre_set + offset..][..new.len()].copy_from_slice(new);
    file
}

#[test]
fn every_whole_tempo_is_read_little_endian() {
    assert_eq!(first(&own("tempo-120")).tempos[0].bpm(), 120.0);
    assert_eq!(first(&own("tempo-100")).tempos[0].bpm(), 100.0);
    let file = data::bytes(data::own("mismatches/korg/tempo-100.sng"));
    for bpm in 40..=300_u16 {
        let file = song::read(&with_timbre_bytes(file.clone(), 1304, &(100 * bpm).to_le_bytes()));
        assert!((first(&file.unwrap()).tempos[0].bpm() - f64::from(bpm)).abs() < 0.001, "{bpm}");
    }
    let swapped = song::read(&with_timbre_bytes(file, 1304, &12000_u16.to_be_bytes())).unwrap();
    assert!(first(&swapped).tempos[0].bpm() == 120.0 && warns(&swapped, "bytes swapped"));
}

#[test]
fn a_looped_track_of_a_sng_file_fills_the_song() {
    assert_eq!(
        notes(&first(&own("loop")).tracks[1]),
        [(0, 36, 480), (1920, 38, 480), (3840, 36, 480), (5760, 38, 480)]
    );
}

#[test]
fn a_nautilus_song_keeps_its_tempo_channel_and_program() {
    let file = own("nautilus");
    let song = first(&file);
    assert_eq!((song.tempos[0].microseconds_per_beat, song.tracks[0].channel), (666_667, 9));
    assert_eq!(song.tracks[0].events[0].message, Message::Program(33));
}

#[test]
fn a_transpose_is_applied_and_track_settings_are_reported() {
    let file = own("track-settings");
    let keys = Vec::from_iter(first(&file).tracks.iter().map(|track| notes(track)[0].1));
    assert_eq!(keys, [67, 48, 72]);
    for words in ["is transposed by 7", "share channel 1", "is off"] {
        assert_eq!(file.warnings.iter().filter(|it| it.contains(words)).count(), 1, "{words}");
    }
    let bytes = data::bytes(data::own("mismatches/korg/track-settings.sng"));
    let too_low = song::read(&with_timbre_bytes(bytes, 4802 + 188 + 7, &[-49_i8 as u8])).unwrap();
    assert!(notes(&first(&too_low).tracks[1]).is_empty() && warns(&too_low, "were left out"));
}

#[test]
fn tracks_without_numbers_get_those_that_have_event_offsets() {
    let file = own("no-track-numbers");
    assert_eq!(Vec::from_iter(first(&file).tracks.iter().map(|it| it.channel)), [0, 9]);
}

#[test]
fn a_bend_range_leaves_no_parameter_selected() {
    let file = song::read(&with_timbre_bytes(KorgSong::example().sng_file(), 4808, &[12])).unwrap();
    let expected = [(101, 0), (100, 0), (6, 12), (38, 0), (101, 127), (100, 127)];
    assert_eq!(
        Vec::from_iter(first(&file).tracks[0].events[3..9].iter().map(|it| it.message.clone())),
        expected.map(|(number, value)| Message::Controller { number, value })
    );
}

#[test]
fn a_preset_pattern_is_reported() {
    let mut song = KorgSong::example();
    song.tracks[1][1] = record(2, [0, 0], 120, 1);
    assert!(warns(&song::read(&song.dump(0)).unwrap(), "\"Part 1\" plays a preset pattern"));
    let two_songs = [KorgSong::example().dump(0), song.dump(4)].concat();
    assert!(warns(&song::read(&two_songs).unwrap(), "song 4: \"Part 1\" plays"));
}

#[test]
fn drum_patterns_and_midi_files_are_songs_too() {
    let pattern = KorgSong::example().patterns[0].concat();
    let mut midi = object(0, 0, 4, b"MThd");
    midi[4] = 0x7A;
    let file = song::read(&[object(0x0F, 0, 0, &pattern), midi].concat()).unwrap();
    let drums = &first(&file).tracks[0];
    assert_eq!((drums.channel, notes(drums)), (9, vec![(0, 35, 10), (1445, 36, 10)]));
    assert_eq!(file.songs[1].song, Song::Midi(b"MThd".into()));
}

#[test]
fn refusals_name_their_cause() {
    let refusal = |bytes: &[u8]| song::read(bytes).unwrap_err().to_string();
    assert!(refusal(&object(8, 0, 0, &[0; 5264])).contains("save a .SNG file instead"));
    assert_eq!(
        refusal(&KorgSong::example().dump(0)[..100]),
        "a SysEx message is cut short at offset 0x64"
    );
    let mut song = KorgSong::example();
    song.tracks[0][1][0] = 0x55;
    let bytes = song.sng_file();
    let offset = bytes.windows(4).position(|window| window == [0x55, 0, 60, 100]).unwrap();
    assert_eq!(refusal(&bytes), format!("unknown event kind 0x55 at offset {offset:#x}"));
}
