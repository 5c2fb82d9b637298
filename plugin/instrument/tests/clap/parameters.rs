//! Parameters as a host shows them.

use bankshot_engine::{Outputs, Settings};
use bankshot_host::parameter_id;
use bankshot_library::patch::Patch;

use crate::music::{band, full_patch, unusual_settings};
use crate::rig::{instance, stream};

#[test]
fn the_default_state_is_what_a_preset_holds() {
    for outputs in [Outputs::Stereo, Outputs::Multi] {
        let saved = instance(outputs).save_state().unwrap();
        assert!(saved == stream(&Patch::default(), &Settings::default()));
    }
}

#[test]
fn every_setting_survives_the_trip() {
    let (mut plugin, state) =
        (instance(Outputs::Stereo), stream(&full_patch(), &unusual_settings()));
    plugin.load_state(&state).unwrap();
    assert!(plugin.save_state().unwrap() == stream(&full_patch(), &unusual_settings()));
}

#[test]
fn what_is_shown_can_be_typed_back() {
    let mut plugin = instance(Outputs::Stereo);
    for parameter in plugin.parameters().unwrap() {
        for step in 0..=23 {
            let value = parameter.most * f64::from(step) / 23.0;
            let shown = plugin.value_to_text(parameter.id, value).unwrap();
            let typed = plugin.text_to_value(parameter.id, &shown).unwrap();
            assert_eq!(plugin.value_to_text(parameter.id, typed).unwrap(), shown, "{parameter:?}");
        }
    }
}

#[test]
fn values_are_read_as_musicians_type_them() {
    let mut plugin = instance(Outputs::Stereo);
    for (id, typed, shown) in [
        ("level_1", "-6,5db", "-6.5 dB"),
        ("level_1", "-INF", "-inf dB"),
        ("level_1", "99", "12.0 dB"),
        ("pan_1", "l30", "30L"),
        ("pan_1", "centre", "C"),
        ("release_1", "1.5 s", "1500 ms"),
        ("program_1", "setup", "Setup"),
        ("program_1", "99999999999", "127"),
        ("effect_1", "1", "1 Laser"),
        ("low_key_1", "f#2", "F#2"),
        ("low_key_1", "Bb3", "A#3"),
        ("high_key_1", "60", "C4"),
        ("channel_1", "all", "All"),
        ("transpose_1", "12", "+12 st"),
        ("sample_release_1", "2s", "2000 ms"),
    ] {
        let value = plugin.text_to_value(parameter_id(id), typed).unwrap();
        assert_eq!(plugin.value_to_text(parameter_id(id), value).unwrap(), shown);
    }
    assert!(plugin.text_to_value(parameter_id("level_1"), "NaN").is_err());
}

#[test]
fn a_program_shows_the_name_of_what_is_loaded() {
    let mut plugin = instance(Outputs::Stereo);
    assert_eq!(plugin.value_to_text(parameter_id("program_1"), 4.0).unwrap(), "3 Flute");
    assert_eq!(plugin.value_to_text(parameter_id("program_10"), 1.0).unwrap(), "0 Drum Kit");
    let mut patch = full_patch();
    patch.waves[1].name = "Reed".to_owned();
    plugin.load_state(&stream(&patch, &band())).unwrap();
    for (id, value, shown) in
        [("program_1", 4.0, "3"), ("program_1", 2.0, "1 Säge 鋸"), ("program_3", 2.0, "1 Reed")]
    {
        assert_eq!(plugin.value_to_text(parameter_id(id), value).unwrap(), shown);
    }
}
