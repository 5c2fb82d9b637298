//! An exported clip, played as live MIDI, against its song.

use std::collections::BTreeMap;

use bankshot_clips::Clip;
use bankshot_engine::{Quality, Settings, Source};
use bankshot_formats::song::musixx::TickRate;
use bankshot_formats::song::{self, Song};
use bankshot_library::patch::Patch;
use bankshot_library::performance::{Input, Options, Performance};
use bankshot_library::render::{Audio, render};
use bankshot_tests::data;
use bankshot_tests::measure::{db, rms};

use crate::rig::dry;

/// The largest difference in loudness over any 100 ms.
fn worst_db(song: &Song, patch: &Patch, settings: &Settings, options: &Options) -> f64 {
    let setup = patch.sound().setup().map(|setup| setup.channels);
    let clip = Clip::from_song(
        song,
        &bankshot_clips::Options { loops: 1, tick_rate: options.tick_rate, setup },
    )
    .unwrap();
    let [of_song, of_clip] = [Input::Song(song), Input::Midi(&clip.playback().unwrap())]
        .map(|input| render(Performance::new(input, options).unwrap(), patch.sound(), settings));
    assert!(rms(&of_song[0]) > 0.002);
    let window = options.rate_hz as usize / 10;
    let level_db = |sides: &Audio, at: usize| {
        let [left, right] =
            sides.each_ref().map(|side| side.chunks(window).nth(at).unwrap_or_default());
        db(rms(&[left, right].concat())).max(-70.0)
    };
    let windows = 0..of_song[0].len().max(of_clip[0].len()) / window;
    let difference = |at| (level_db(&of_song, at) - level_db(&of_clip, at)).abs();
    windows.map(difference).fold(0.0, f64::max)
}

#[test]
fn musyx_clips_are_within_1_db_of_their_songs() {
    let patch = data::patch("musyx/banks/main.prime1.agsc", 64);
    for line in data::text("musyx/songs/index.csv").lines().skip(1) {
        let name = line.split(',').next().unwrap();
        for (rate_hz, settings) in [(48_000, Settings::default()), (44_100, dry(Quality::Clean))] {
            let options = Options { rate_hz, ..Options::default() };
            let worst = worst_db(
                &data::song(&format!("musyx/songs/{name}.csng")),
                &patch,
                &settings,
                &options,
            );
            println!("{name}, {rate_hz} Hz: {worst:.2} dB");
            assert!(worst <= 1.0, "{name}: {worst} dB");
        }
    }
}

#[test]
fn a_song_on_its_clips_grid_starts_its_notes_within_a_millisecond_of_the_console() {
    let patch = data::patch("musyx/banks/main.prime1.agsc", 64);
    for line in data::text("musyx/songs/index.csv").lines().skip(1) {
        let stem = format!("musyx/songs/{}", line.split(',').next().unwrap());
        let song = data::song(&format!("{stem}.csng"));
        let performance = Performance::new(Input::Song(&song), &Options::default()).unwrap();
        let mut player = performance.into_player(patch.sound(), &Settings::default());
        let mut starts = BTreeMap::new();
        while !player.is_over() {
            player.rack().take_trace();
            player.render(&mut [0.0; 4800], &mut [0.0; 4800]);
            player
                .rack()
                .take_trace()
                .into_iter()
                .for_each(|step| _ = starts.entry(step.play).or_insert(step));
        }
        let trace = data::text(&format!("{stem}.trace.csv"));
        let console = Vec::from_iter(
            trace.lines().map(|row| Vec::from_iter(row.split(','))).filter(|row| row[2] == "start"),
        );
        assert!(starts.len() >= 2);
        for ours in starts.values() {
            let is_same = |row: &Vec<&str>| {
                row[0].parse::<u64>().unwrap().abs_diff(ours.ms) <= 1
                    && row[5] == ours.key.to_string()
            };
            assert!(console.iter().any(is_same), "{stem}: {ours:?}");
        }
    }
}

fn check_scc_songs(folder: &std::path::Path, count: usize) {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths =
        Vec::from_iter(paths.filter(|path| path.extension().is_some_and(|ending| ending == "SNG")));
    assert_eq!(paths.len(), count);
    for (path, tick_rate) in
        paths.iter().flat_map(|path| [(path, TickRate::Hz50), (path, TickRate::Hz60)])
    {
        let song = song::read(&std::fs::read(path).unwrap()).unwrap().songs.remove(0).song;
        let Song::Musixx(waves) = &song else { panic!("not an SCC song") };
        let (mut patch, mut settings) =
            (Patch::default(), Settings { chip_limits: true, ..Settings::default() });
        patch.set_waves_from(waves);
        settings.parts.iter_mut().for_each(|part| part.source = Source::Wave);
        let worst =
            worst_db(&song, &patch, &settings, &Options { tick_rate, ..Options::default() });
        println!("{}, {tick_rate:?}: {worst:.2} dB", path.display());
        assert!(worst <= 1.0, "{}: {worst} dB", path.display());
    }
}

#[test]
fn scc_clips_are_within_1_db_of_their_songs() {
    check_scc_songs(&data::path("scc"), 3);
}

#[test]
#[ignore = "needs BANKSHOT_PUBLIC_DATA"]
fn clips_of_real_scc_music_are_within_1_db_of_their_songs() {
    check_scc_songs(
        &std::path::Path::new(&std::env::var("BANKSHOT_PUBLIC_DATA").unwrap()).join("scc"),
        14,
    );
}
