//! ROMs and N64 banks.

use bankshot_engine::Source;
use bankshot_formats::n64::{Effect, Mixer};
use bankshot_library::catalogue::Catalogue;
use bankshot_library::patch::Patch;
use egui::Key;

use super::bench::{Bench, data};
use crate::editor::work::marks::GroupKeys;

const ROM: &str = "n64/roms/plain.z64";

fn with_program(program: u8) -> Bench {
    let mut bench = Bench::new();
    bench.open(&data("n64/main.ctl"));
    let name = format!("Program {program}");
    bench.enter("Search", &name);
    bench.click(&name);
    bench.hear();
    bench.click("Put on part 1");
    bench.see("N64 mixer");
    bench.wait(&name, |bench| bench.value("Part 1 program").contains(&name));
    bench
}

fn first_song() -> (Bench, String) {
    let mut bench = Bench::new();
    let name = Catalogue::scan(&[data(ROM)]).songs[0].name.clone();
    bench.open(&data(ROM));
    bench.click(&name);
    bench.see("Piano roll");
    (bench, name)
}

/// Of middle C on the first channel.
fn crossings(bench: &mut Bench) -> f32 {
    bench.render_with(&[[0x90, 60, 100]]);
    let held = [bench.render(), bench.render(), bench.render()].concat();
    bench.render_with(&[[0x80, 60, 0]]);
    (0..20).for_each(|_| _ = bench.render());
    held.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count() as f32
}

#[test]
fn a_roms_song_plays_and_its_setup_loads_its_bank() {
    let (mut bench, _) = first_song();
    bench.hear();
    bench.see("Sets all parts to the song's N64 bank");
    bench.click("Use this song's setup");
    bench.see("in place of the built-in bank");
    assert_eq!(bench.shared.patch().n64_outline().unwrap().programs.len(), 24);
}

#[test]
fn a_program_shows_its_sample_its_zones_and_the_keys_that_sound() {
    let mut bench = with_program(5);
    assert!(bench.shows("Waveform") && bench.shows("Envelope") && !bench.shows("Nothing to play"));
    assert!(bench.ui.state().1.key_ranges(0).len() > 1);
    assert!(!bench.shows(" to 127"));
    bench.click("Zones");
    bench.see(" to 127");
}

#[test]
fn one_program_of_a_rom_plays_beside_the_musyx_parts() {
    let mut bench = Bench::new();
    bench.open(&data(ROM));
    bench.click("Banks");
    bench.enter("Search", "program 5");
    bench.click("Program 5");
    bench.click("Put on part 1");
    bench.see("N64 mixer");
    let patch = bench.shared.patch();
    assert!(patch.of_part(0).n64_bank().is_some() && patch.of_part(1).n64_bank().is_none());
    assert_eq!(bench.value("Part 2 program"), "Finger Bass #1");
    assert!(crossings(&mut bench) > 10.0);
}

#[test]
fn the_octave_limit_is_told() {
    assert!(with_program(0).shows("Console stops rising at C#5"));
}

#[test]
fn mixer_rate_and_effect_are_the_users_and_can_be_undone() {
    let mut bench = with_program(0);
    let playback = |bench: &Bench| bench.shared.patch().of_part(0).n64_playback().unwrap();
    (0..60).for_each(|_| _ = bench.render());
    let before = crossings(&mut bench);
    bench.type_value("N64 rate", "44.1");
    assert_eq!(bench.value("N64 rate"), "44100 Hz");
    let ratio = crossings(&mut bench) / before;
    assert!((ratio - 2.0).abs() < 0.05, "{ratio}");
    bench.press("N64 mixer", &[Key::ArrowDown]);
    bench.press("N64 effect", &[Key::ArrowDown]);
    assert_eq!(playback(&bench).mixer, Mixer::Straight);
    assert_eq!(playback(&bench).effect, Effect::BigRoom);
    bench.click("Undo");
    assert_eq!(playback(&bench).effect, Effect::SmallRoom);
    bench.double_click("N64 rate");
    assert_eq!(playback(&bench).rate_hz, 22_050);
}

#[test]
fn a_songs_preset_has_the_rate_that_the_user_chose() {
    let (mut bench, _) = first_song();
    bench.click("Use this song's setup");
    bench.see("in place of the built-in bank");
    bench.click("Sound");
    bench.select_part(1);
    bench.type_value("N64 rate", "32006");
    bench.click("Song");
    let clip = bench.folder.path().join("song.mid");
    bench.enter("Path to save to", clip.to_str().unwrap());
    bench.see("Saved 2 files");
    let preset = std::fs::read(clip.with_extension("vstpreset")).unwrap();
    assert!(String::from_utf8_lossy(&preset).contains(":32006"));
}

#[test]
fn an_effect_bank_plays_as_a_kit() {
    let mut bench = Bench::new();
    bench.open(&data(ROM));
    bench.click("Banks");
    bench.enter("Search", "Effect group");
    bench.click("Effect group 1");
    bench.click("Put as a kit on part 1");
    bench.see_live("N64 rate");
    assert_eq!(bench.shared.params.settings().parts[0].source, Source::Kit);
    (0..90).for_each(|_| _ = bench.render());
    assert!(!bench.is_sounding());
    assert!(bench.render_with(&[[0x90, 36, 127]]).iter().any(|sample| sample.abs() > 0.01));
}

#[test]
fn key_pressure_reaches_an_n64_note() {
    let mut bench = with_program(0);
    (0..60).for_each(|_| _ = bench.render());
    let peak = |samples: Vec<f32>| samples.into_iter().map(f32::abs).fold(0.0, f32::max);
    bench.render_with(&[[0x90, 60, 127]]);
    let before = peak(bench.render());
    bench.render_with(&[[0xA0, 60, 40]]);
    let after = peak(bench.render());
    assert!(0.0 < after && after < 0.5 * before, "{before} {after}");
}

#[test]
fn a_bank_is_known_by_its_zones_wherever_it_is_read_from() {
    let keys = |path: &str, bank: usize| {
        let entry = &Catalogue::scan(&[data(path)]).banks[bank];
        let loaded = Patch::with_banks([&entry.load().unwrap()]).unwrap();
        let group = &entry.groups()[0];
        let thing = bankshot_library::patch::Nameable::Group(group.id);
        [entry.n64_outline(), loaded.n64_outline(), None]
            .map(|it| GroupKeys::new(group, it).of(thing))
    };
    let [listed, loaded, by_tables] = keys(ROM, 1);
    assert_eq!(listed, loaded);
    assert_ne!(listed, by_tables);
    assert_eq!(keys("n64/main.ctl", 0)[0], listed);
}
