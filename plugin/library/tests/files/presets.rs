//! A preset gives back the sound that went into it.

use bankshot_engine::{AuxEffect, Outputs, Quality, Settings, Source, VoiceMode};
use bankshot_library::builtin_presets;
use bankshot_library::patch::Patch;
use bankshot_library::preset::{vstpreset, vstpreset_with};
use bankshot_library::preset_reader::Preset;

use crate::data;

/// Every setting differs from its default, and from its neighbours.
fn unusual_settings() -> Settings {
    let mut settings = Settings {
        level_db: -3.5,
        quality: Quality::Clean,
        voices: 7,
        chip_limits: true,
        select_by_controller: false,
        ..Settings::default()
    };
    let part = &mut settings.parts[11];
    part.source = Source::Wave;
    part.program = Some(5);
    part.effect = Some(600);
    part.level_db = 1.5;
    part.pan = -0.25;
    part.mute = true;
    part.bend_range_semitones = 9;
    part.sends = [Some(1), Some(2)];
    part.wave.attack_ms = 3.0;
    part.wave.decay_ms = 4.0;
    part.wave.sustain = 0.5;
    part.wave.release_ms = 6.0;
    part.wave.mode = VoiceMode::Legato;
    part.wave.glide_ms = 8.0;
    settings.parts[2].solo = true;
    let aux = &mut settings.aux[1];
    aux.effect = AuxEffect::HiReverb;
    aux.reverb.coloration = 0.1;
    aux.reverb.mix = 0.2;
    aux.reverb.time_s = 0.3;
    aux.reverb.damping = 0.4;
    aux.reverb.pre_delay_ms = 5.0;
    aux.reverb.crosstalk = 0.6;
    aux.chorus.delay_ms = 7;
    aux.chorus.variation_ms = 2;
    aux.chorus.period_ms = 900;
    aux.delay.time_ms = [10, 11];
    aux.delay.feedback_percent = 12;
    aux.delay.output_percent = 13;
    settings
}

#[test]
fn every_setting_and_the_patch_come_back() {
    let mut patch = Patch::default();
    patch.knobs[3].insert(20, 99);
    for outputs in [Outputs::Stereo, Outputs::Multi] {
        let preset = Preset::read(&vstpreset(&patch, &unusual_settings(), outputs)).unwrap();
        assert_eq!((preset.settings, preset.warnings), (unusual_settings(), vec![]));
        assert_eq!(preset.patch.to_saved(), patch.to_saved());
    }
}

fn state_in(preset: &[u8]) -> serde_json::Value {
    let list = u64::from_le_bytes(preset[40..48].try_into().unwrap()) as usize;
    serde_json::from_slice(&preset[48..list]).unwrap()
}

#[test]
fn every_released_preset_opens_whole() {
    let paths = data("compatibility").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let presets = Vec::from_iter(paths.filter(|it| it.extension().unwrap() == "vstpreset"));
    assert!(!presets.is_empty());
    for path in presets {
        let preset = Preset::open(&path).unwrap();
        assert!(preset.warnings.is_empty(), "{path:?}");
        let old = state_in(&std::fs::read(&path).unwrap());
        let Preset { patch, settings, controls, .. } = &preset;
        let new = state_in(&vstpreset_with(patch, settings, controls, Outputs::Stereo));
        assert_eq!(new["fields"], old["fields"], "{path:?}");
        for (id, value) in old["params"].as_object().unwrap() {
            assert_eq!(&new["params"][id], value, "{path:?}: {id}");
        }
    }
}

#[test]
fn a_cut_or_foreign_preset_is_refused_and_an_unknown_setting_is_named() {
    let whole = vstpreset(&Patch::default(), &Settings::default(), Outputs::Stereo);
    for length in (4..60).chain(whole.len() - 40..whole.len()) {
        assert!(Preset::read(&whole[..length]).unwrap_err().to_string().contains("cut short"));
    }
    let changed = |old: &[u8], new: &[u8]| {
        let place = whole.windows(old.len()).position(|window| window == old).unwrap();
        Preset::read(&[&whole[..place], new, &whole[place + old.len()..]].concat())
    };
    assert!(changed(b"4261", b"0000").unwrap_err().to_string().contains("another plugin"));
    assert!(changed(b"glide_2", b"slide_2").unwrap().warnings[0].ends_with("ignored: slide_2"));
}

#[test]
fn the_built_in_presets_read_back_whole() {
    for name in builtin_presets::names() {
        let Preset { patch, settings, controls, .. } = builtin_presets::preset(name).unwrap();
        let read =
            Preset::read(&vstpreset_with(&patch, &settings, &controls, Outputs::Stereo)).unwrap();
        assert_eq!((read.settings, read.controls, read.warnings), (settings, controls, vec![]));
        assert_ne!(controls, Default::default());
    }
}

#[test]
fn sets_that_share_banks_store_them_once_and_false_sets_are_refused() {
    let mut patch = Patch::default();
    let set = patch.add_set(patch.banks_alone());
    patch.give_part(3, set);
    let saved = patch.to_saved();
    assert_eq!(saved.matches(r#""agsc""#).count(), 1);
    let restored = Patch::from_saved(&saved).unwrap();
    assert!(std::sync::Arc::ptr_eq(restored.banks(), restored.of_part(3).banks()));
    assert_eq!((restored.set_of_part(3), restored.to_saved()), (1, saved.clone()));
    let error = Patch::from_saved(&saved.replace(r#""parts":[3]"#, r#""parts":[16]"#)).unwrap_err();
    assert!(error.to_string().contains("no part 16"));
}
