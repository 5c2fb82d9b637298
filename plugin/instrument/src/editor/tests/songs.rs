use std::path::Path;

use bankshot_clips::{Playback, TimedKind};
use bankshot_engine::Source;
use bankshot_library::patch::Patch;
use egui::Key;

use super::bench::{Bench, DISC, data};
use crate::editor::work::dialog::Answer;

pub(super) fn notes_in(clip: &Path) -> usize {
    let events = Playback::read(&std::fs::read(clip).unwrap()).unwrap().events;
    events.iter().filter(|it| matches!(it.kind, TimedKind::Midi([0x90..0xA0, _, 1..=127]))).count()
}

pub(super) fn looped_song() -> Bench {
    let mut bench = Bench::new();
    bench.open(&data(DISC));
    bench.click("Songs");
    bench.click("Looped_CSNG");
    bench.see("Piano roll, loop from");
    bench
}

#[test]
fn a_song_previews_on_its_own_bank_until_it_is_stopped() {
    let mut bench = looped_song();
    bench.hear();
    bench.click("Stop");
    bench.render();
    assert!(!bench.is_sounding());
    bench.click("Preview");
    bench.hear();
    assert_eq!(bench.shared.revision(), 0);
}

#[test]
fn using_a_songs_setup_loads_its_bank_and_frees_the_parts() {
    let mut bench = looped_song();
    bench.press("Part 2 source", &[Key::ArrowDown]);
    bench.click("Song");
    bench.click("Use this song's setup");
    bench.see("in place of the built-in bank");
    let patch = bench.shared.patch();
    assert_eq!((patch.group, patch.setup), (Some(3), Some(64)));
    assert_eq!(bench.shared.params.settings().parts[1].source, Source::Program);
    bench.click("Undo");
    assert_eq!(bench.shared.params.settings().parts[1].source, Source::Kit);
}

#[test]
fn a_clip_is_saved_with_its_preset_and_the_exporters_options() {
    let mut bench = looped_song();
    let clip = bench.folder.path().join("remix.mid");
    *bench.answer.lock().unwrap() = Answer::Path(clip.clone());
    bench.click("Save MIDI clip…");
    bench.see("Saved 2 files");
    let once = notes_in(&clip);
    assert!(once == 8 && clip.with_extension("vstpreset").exists());

    bench.press("How often the loop plays", &[Key::ArrowUp]);
    bench.click("Split by part");
    bench.enter("Path to save to", clip.to_str().unwrap());
    bench.see("remix.mid is already there");
    assert_eq!(notes_in(&clip), once);
    bench.enter("Path to save to", clip.to_str().unwrap());
    bench.see("remix - ");
    assert!(notes_in(&clip) > once && !bench.shows("already there"));
}

#[test]
fn a_clip_that_cannot_be_saved_says_why() {
    let mut bench = looped_song();
    bench
        .enter("Path to save to", bench.folder.path().join("no/such/folder.mid").to_str().unwrap());
    bench.see("cannot be written");
}

#[test]
fn an_scc_song_brings_its_waves_and_follows_the_tick_rate() {
    let mut bench = Bench::new();
    bench.open(&data("scc/SCALE.SNG"));
    bench.see("188 BPM");
    bench.click("Tick rate: 60 Hz");
    bench.see("225 BPM");
    bench.click("Use this song's setup");
    bench.see("Loaded the song's waves");
    let settings = bench.shared.params.settings();
    assert!(
        settings.chip_limits
            && (0..16).all(|part| (settings.parts[part].source == Source::Wave) == (part < 5))
    );
    let patch = bench.shared.patch();
    assert!(patch.waves == Patch::default().waves && patch.of_part(0).waves != patch.waves);
    bench.enter("Path to save to", bench.folder.path().to_owned().to_str().unwrap());
    bench.see("Saved 2 files");
    assert!(notes_in(&bench.folder.path().join("SCALE.mid")) > 0);
}

/// A sequence with one track of one note.
fn n64_song() -> Vec<u8> {
    let mut song =
        [68u32.to_be_bytes().to_vec(), vec![0; 60], 48u32.to_be_bytes().to_vec()].concat();
    song.extend([0, 0x90, 60, 100, 48, 48, 0xFF, 0x2F]);
    song
}

/// A synthetic SysEx dump: a master track of one bar, and a track of one note.
fn korg_song() -> Vec<u8> {
    let (bar, end) = ([1, 0, 0, 0x13, 0, 0, 0, 0], [3, 0, 0, 0, 0, 0, 0, 0]);
    let events = [bar, end, bar, [9, 0, 60, 100, 1, 0, 0, 0], end].concat();
    let packed = events.chunks(7).flat_map(|group| [&[0], group].concat());
    [0xF0, 0x42, 0x30, 0x68, 0x73, 9, 0, 0, 0, 0].into_iter().chain(packed).chain([0xF7]).collect()
}

#[test]
fn songs_without_instruments_preview_on_the_rack_and_save_without_a_preset() {
    for (family, bytes) in [("N64", n64_song()), ("Korg", korg_song())] {
        let mut bench = Bench::new();
        let (song, clip) = (bench.folder.path().join("song.bin"), bench.folder.path().join("clip"));
        std::fs::write(&song, bytes).unwrap();
        bench.open(&song);
        bench.see(&format!("{family} · "));
        bench.see("previews on the rack's sounds");
        bench.click("Preview");
        bench.hear();
        bench.enter("Path to save to", clip.to_str().unwrap());
        bench.see("Saved 1 file");
        assert_eq!(notes_in(&clip.with_extension("mid")), 1);
    }
}
