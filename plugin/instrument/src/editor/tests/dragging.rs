//! Files that come in by a drop, and clips that leave by a drag.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bankshot_clips::{Playback, TimedKind};
use bankshot_engine::{Outputs, Quality, Settings, Source, VoiceMode};
use bankshot_library::patch::Patch;
use bankshot_library::preset::vstpreset;
use egui::{DroppedFile, vec2};

use super::bench::{Bench, DISC, data};
use super::songs::{looped_song, notes_in};

#[derive(Debug)]
struct Dropped(PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        panic!("a disc is too large to be read whole")
    }
}

fn drop_files(bench: &mut Bench, paths: &[PathBuf]) {
    let files = paths.iter().map(|path| Arc::new(Dropped(path.clone())) as _);
    bench.ui.input_mut().dropped_files.extend(files);
    bench.settle();
}

fn dragged_clips(bench: &Bench) -> BTreeSet<PathBuf> {
    let inside =
        |folder: PathBuf| folder.read_dir().into_iter().flatten().map(|it| it.unwrap().path());
    let files = inside(bench.folder.path().join("config/dragged clips")).flat_map(inside);
    files.filter(|path| path.extension().is_some_and(|it| it == "mid")).collect()
}

/// Returns the file that the drag has made.
fn drag(bench: &mut Bench, control: &str) -> PathBuf {
    let before = dragged_clips(bench);
    let start = bench.place(control).center();
    bench.button(start, true);
    bench.ui.hover_at(start + vec2(0.0, 40.0));
    bench.wait("a clip", |bench| dragged_clips(bench) != before);
    bench.see("Set the DAW's tempo to 176 BPM");
    bench.button(start + vec2(0.0, 40.0), false);
    dragged_clips(bench).difference(&before).next().unwrap().clone()
}

fn type_of(clip: &Path) -> u8 {
    std::fs::read(clip).unwrap()[9]
}

fn channels_in(clip: &Path) -> BTreeSet<u8> {
    let events = Playback::read(&std::fs::read(clip).unwrap()).unwrap().events;
    let channel =
        |kind| if let TimedKind::Midi([status, ..]) = kind { Some(status & 15) } else { None };
    events.iter().filter_map(|event| channel(event.kind)).collect()
}

#[test]
fn a_song_or_one_channel_is_dragged_as_a_clip_of_one_track() {
    let mut bench = looped_song();
    bench.see("Set the DAW to 176 BPM");
    let whole = drag(&mut bench, "Drag to a track");
    assert!(whole.ends_with("Looped_CSNG.mid"));
    assert_eq!((type_of(&whole), notes_in(&whole)), (0, 8));
    let drums = drag(&mut bench, "Drag channel 10 to a track");
    assert!(drums.ends_with("Looped_CSNG - Channel 10.mid"));
    assert_eq!(channels_in(&drums), [9].into());
    assert!((1..8).contains(&notes_in(&drums)));
}

#[test]
fn a_dragged_clip_that_a_daw_has_changed_is_kept() {
    let mut bench = looped_song();
    let first = drag(&mut bench, "Looped_CSNG");
    std::fs::write(&first, "edited").unwrap();
    assert_eq!(notes_in(&drag(&mut bench, "Drag to a track")), 8);
    assert_eq!(std::fs::read(first).unwrap(), b"edited");
}

#[test]
fn a_saved_clip_has_one_track_unless_that_is_turned_off() {
    let mut bench = looped_song();
    for (name, expected_type) in [("one.mid", 0), ("many.mid", 1)] {
        let clip = bench.folder.path().join(name);
        bench.enter("Path to save to", clip.to_str().unwrap());
        bench.see(name);
        assert_eq!((type_of(&clip), notes_in(&clip)), (expected_type, 8));
        bench.click("One track");
    }
}

#[test]
fn files_that_are_dropped_together_are_listed_together() {
    let mut bench = Bench::new();
    drop_files(&mut bench, &[data(DISC), data("scc/SCALE.SNG")]);
    bench.see("prime1.iso and 1 more");
    bench.click("Songs");
    bench.see("Looped_CSNG");
    bench.see("SCALE");
}

#[test]
fn a_dropped_preset_brings_its_whole_sound_and_can_be_undone() {
    let mut patch = Patch::default();
    patch.waves[0].name = "Reed".to_owned();
    let mut settings = Settings { level_db: -6.0, quality: Quality::Clean, ..Settings::default() };
    settings.parts[4].source = Source::Wave;
    settings.parts[4].pan = -0.5;
    settings.parts[4].wave.mode = VoiceMode::Legato;
    settings.aux[1].delay.feedback_percent = 12;
    let mut bench = Bench::new();
    let preset = bench.folder.path().join("lead.vstpreset");
    let bytes = vstpreset(&patch, &settings, Outputs::Multi);
    std::fs::write(&preset, &bytes[..bytes.len() / 2]).unwrap();
    drop_files(&mut bench, std::slice::from_ref(&preset));
    bench.see("Could not open lead.vstpreset");
    assert_eq!(bench.shared.revision(), 0);

    std::fs::write(&preset, bytes).unwrap();
    drop_files(&mut bench, &[preset]);
    bench.see("Loaded the preset lead.vstpreset");
    assert_eq!(bench.shared.params.settings(), settings);
    assert_eq!(bench.shared.patch().to_saved(), patch.to_saved());
    bench.click("Undo");
    assert_eq!(bench.shared.params.settings(), Settings::default());
    assert_eq!(bench.shared.patch().to_saved(), Patch::default().to_saved());
}

#[test]
fn a_song_s_setup_gives_each_channel_its_own_part_again() {
    let mut bench = looped_song();
    bench.select_part(10);
    assert_eq!(bench.shared.params.controls().keyboard_part, Some(9));
    bench.press("Part 10 transpose", &[egui::Key::End]);
    bench.click("Song");
    bench.click("Use this song's setup");
    bench.see("in place of the built-in bank");
    assert_eq!(bench.shared.params.controls(), Default::default());
}
