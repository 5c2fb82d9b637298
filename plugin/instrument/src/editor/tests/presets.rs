//! Saving presets, loading them and stepping through them.

use bankshot_library::preset_reader::Preset;
use egui::Key;

use super::bench::{Bench, DISC, data};

fn save_as(bench: &mut Bench, name: &str) {
    bench.click("Save preset");
    bench.enter("Preset name", name);
}

#[test]
fn the_built_in_presets_are_stepped_through_and_undone() {
    let mut bench = Bench::new();
    bench.click("Next preset");
    bench.see("Loaded the preset Piano and Strings");
    assert_eq!(bench.parts_played_by(7, 60), [1, 2]);
    bench.click("Previous preset");
    bench.see("Loaded the preset Chip Bells");
    bench.click("Preset");
    bench.click("Bass and Piano Split");
    bench.see("Loaded the preset Bass and Piano Split");
    assert_eq!([40, 70].map(|key| bench.parts_played_by(0, key)), [[2], [1]]);
    (0..3).for_each(|_| bench.click("Undo"));
    assert_eq!(bench.shared.params.settings(), Default::default());
    assert_eq!(bench.shared.params.controls(), Default::default());
}

#[test]
fn a_saved_preset_holds_two_games_and_opens_in_another_instance() {
    let mut bench = Bench::new();
    bench.select_part(2);
    bench.open(&data(DISC));
    bench.enter("Search", "effect 431");
    bench.double_click("Effect 431");
    bench.see("for part 2");
    bench.type_value("Part 2 channel", "1");
    save_as(&mut bench, "Mine: v1.2");
    bench.see("Saved 1 file");
    let files =
        Vec::from_iter(bench.folder.path().join("config/presets").read_dir().unwrap().flatten());
    let preset = Preset::open(&files[0].path()).unwrap();
    assert!(files.len() == 1 && preset.warnings.is_empty() && preset.patch.sets().count() == 2);

    let mut other = bench.another();
    other.click("Preset");
    other.wait("the preset", |other| other.shows("v1.2"));
    other.keys(&[Key::End, Key::Enter]);
    other.see("Loaded the preset Mine");
    assert_eq!(other.shared.patch().to_saved(), bench.shared.patch().to_saved());
    assert_eq!(other.shared.params.controls(), bench.shared.params.controls());
    assert_eq!(other.parts_played_by(0, 60), [1, 2]);
}

#[test]
fn a_preset_is_replaced_only_when_that_is_asked_twice() {
    let mut bench = Bench::new();
    let path = bench.folder.path().join("config/presets/Lead.vstpreset");
    let is_muted = || Preset::open(&path).unwrap().settings.parts[0].mute;
    save_as(&mut bench, "Lead");
    bench.click("Part 1 mute");
    save_as(&mut bench, "Lead");
    assert!(bench.shows("Lead.vstpreset is already there") && !is_muted());
    save_as(&mut bench, "Lead");
    assert!(is_muted());
}

#[test]
fn a_damaged_preset_is_named_and_can_be_stepped_over() {
    let mut bench = Bench::new();
    save_as(&mut bench, "A");
    std::fs::write(bench.folder.path().join("config/presets/B.vstpreset"), "VST3").unwrap();
    bench.click("Part 1 mute");
    save_as(&mut bench, "C");
    bench.wait("the list", |bench| bench.ui.state().1.presets.all().len() == 15);
    bench.click("Previous preset");
    bench.see("B.vstpreset: the preset is damaged");
    assert!(bench.shared.params.settings().parts[0].mute);
    bench.click("Previous preset");
    bench.see("Loaded the preset A.vstpreset");
    assert!(!bench.shared.params.settings().parts[0].mute);
}
