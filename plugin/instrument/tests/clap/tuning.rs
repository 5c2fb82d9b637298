//! Scala tunings that a project holds.

use bankshot_engine::{Settings, Source};
use bankshot_formats::bank::writer::{BankWriter, Recording};
use bankshot_formats::bank::{Command, Effect, Page, SampleFormat, SongGroup};
use bankshot_library::patch::Patch;
use bankshot_library::scala::{KeyboardMap, Scale};
use bankshot_tests::data;
use bankshot_tests::measure::{peak, sine};

use crate::part_controls::{assert_pitch, at, clean, set};
use crate::rig::{Rig, SECOND, assert_same};

const MIDDLE_C_HZ: f64 = 261.625_565;
/// What the sample gives on middle C.
const SAMPLE_HZ: f64 = 500.0;

/// A sine as a program and as an effect. Wave 3 is one too.
fn sines(scale: &str, map: Option<&str>) -> Patch {
    let mut bank = BankWriter::new("Sine");
    let sample = bank.add_sample(
        Recording::new(sine(16, 1024, 0.5)).looped_from(0).stored_as(SampleFormat::Pcm16),
    );
    let object = bank.add_macro(Command::held_note(sample));
    bank.add_song_group(SongGroup::with_programs([object; 4]));
    let page = Page { object, priority: 50, voice_limit: 255 };
    bank.add_effect_group(vec![Effect { id: 0, page, velocity: 127, pan: 64, key: 60 }]);
    tuned(data::patch_of([bank.to_agsc()]), scale, map)
}

fn tuned(mut patch: Patch, scale: &str, map: Option<&str>) -> Patch {
    let path = |name| data::path(&format!("scala/{name}"));
    patch.temperament.scale = Some(Scale::open(&path(scale), &mut Vec::new()).unwrap());
    patch.temperament.keyboard_map =
        map.map(|it| KeyboardMap::open(&path(it), &mut Vec::new()).unwrap());
    patch
}

fn key_on(patch: &Patch, source: Source, key: u8, transpose: f64) -> Vec<f32> {
    let mut settings = clean();
    settings.parts[0].source = source;
    settings.parts[0].program = Some(3);
    let events = [set(0, "transpose_1", 48.0 + transpose), at(0, [0x90, key, 127])];
    let [left, _] = Rig::playing(patch, &settings).bounce(&events, SECOND);
    left
}

#[test]
fn every_melodic_source_follows_a_scale_within_a_cent() {
    let patch = sines("19-edo.scl", None);
    for (source, root_hz) in
        [(Source::Program, SAMPLE_HZ), (Source::Effect, SAMPLE_HZ), (Source::Wave, MIDDLE_C_HZ)]
    {
        for key in [30, 59, 60, 61, 71, 79, 110] {
            let hz = root_hz * ((f64::from(key) - 60.0) / 19.0).exp2();
            assert_pitch(&key_on(&patch, source, key, 0.0), hz);
        }
        // An octave layer stays an octave.
        assert_pitch(&key_on(&patch, source, 61, 12.0), 2.0 * root_hz * (1.0f64 / 19.0).exp2());
    }
}

#[test]
fn a_keyboard_map_places_the_scale_and_leaves_other_keys_silent() {
    let patch = sines("just-major.scl", Some("white-keys.kbm"));
    let c_hz = 432.0 * 3.0 / 5.0;
    for (key, hz) in
        [(69, 432.0), (60, c_hz), (64, c_hz * 1.25), (59, c_hz * 15.0 / 16.0), (84, 4.0 * c_hz)]
    {
        assert_pitch(&key_on(&patch, Source::Wave, key, 0.0), hz);
        assert_pitch(&key_on(&patch, Source::Program, key, 0.0), hz * SAMPLE_HZ / MIDDLE_C_HZ);
    }
    assert_eq!([61, 12, 120].map(|key| peak(&key_on(&patch, Source::Wave, key, 0.0))), [0.0; 3]);
}

#[test]
fn drums_and_kits_keep_their_keys() {
    let mut settings = Settings::default();
    settings.parts[0].source = Source::Kit;
    let events = [at(0, [0x99, 42, 100]), at(100, [0x90, 37, 100])];
    let bounce = |patch: &Patch| Rig::playing(patch, &settings).bounce(&events, SECOND / 2);
    assert_same(
        &bounce(&tuned(Patch::default(), "just-major.scl", Some("white-keys.kbm"))),
        &bounce(&Patch::default()),
    );
}
