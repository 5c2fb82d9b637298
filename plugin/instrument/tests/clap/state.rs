//! Saving and restoring, from sound states and from others.

use bankshot_engine::{Outputs, Settings, Source};
use bankshot_host::clap_stream;
use bankshot_library::patch::Patch;
use bankshot_library::selection::{Request, Selector};
use bankshot_tests::data;
use bankshot_tests::measure::Spectrum;
use proptest::prelude::{Rng, RngExt};
use serde_json::{Value, json};

use crate::music::{TONE_HZ, band, full_patch, midi, tones, tune, unusual_settings};
use crate::rig::{RATE_HZ, Rig, SECOND, assert_same, assert_sounds, instance, rendered, stream};
use crate::stress::random;

pub(crate) fn parse(stream: &[u8]) -> Value {
    serde_json::from_slice(&stream[8..]).unwrap()
}

fn edited(stream: &[u8], edit: impl FnOnce(&mut Value)) -> Vec<u8> {
    let mut state = parse(stream);
    edit(&mut state);
    clap_stream(state.to_string().as_bytes())
}

fn with_edited_patch(stream: &[u8], edit: impl FnOnce(&mut Value)) -> Vec<u8> {
    edited(stream, |state| {
        let mut patch = serde_json::from_str(state["fields"]["patch"].as_str().unwrap()).unwrap();
        edit(&mut patch);
        state["fields"]["patch"] = patch.to_string().into();
    })
}

#[test]
fn a_project_reopens_with_its_bank_file_deleted() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("music.agsc");
    std::fs::copy(data::path("musyx/banks/main.prime2.agsc"), &file).unwrap();
    let request = Request { paths: vec![file], ..Request::default() };
    let patch = Selector::new(request).unwrap().select_or_built_in(None).unwrap().patch;
    let mut first = Rig::playing(&patch, &band());
    let expected = first.bounce(&tune(RATE_HZ), SECOND);
    let saved = first.instance.save_state().unwrap();
    drop(first);
    folder.close().unwrap();

    let mut instance = instance(Outputs::Stereo);
    instance.load_state(&saved).unwrap();
    let mut reopened = Rig { processor: instance.activate(RATE_HZ).unwrap(), instance };
    assert_same(&reopened.bounce(&tune(RATE_HZ), SECOND), &expected);
}

#[test]
fn a_bounce_straight_after_a_state_load_equals_render() {
    let mut rig = Rig::playing(&tones(), &Settings::default());
    rig.play(&[midi(5, [0xB0, 11, 20]), midi(5, [0xE1, 0, 0])], 1234);
    rig.instance.load_state(&stream(&full_patch(), &band())).unwrap();
    let expected = rendered((&full_patch(), &band()), &tune(RATE_HZ), SECOND, RATE_HZ);
    assert_same(&rig.bounce(&tune(RATE_HZ), SECOND), &expected);
}

#[test]
fn an_scc_part_and_a_musyx_part_sound_together_across_a_reload() {
    let (mut patch, mut settings) = (tones(), Settings::default());
    patch.waves[7].samples = std::array::from_fn(|step| if step < 16 { 100 } else { -100 });
    (settings.parts[1].source, settings.parts[1].program) = (Source::Wave, Some(7));
    let notes = [midi(0, [0x90, 60, 127]), midi(0, [0x91, 69, 127])];
    let mut first = Rig::playing(&patch, &settings);
    let audio = first.bounce(&notes, SECOND);
    let spectrum = Spectrum::of(&audio[0], RATE_HZ);
    assert!(spectrum.at(TONE_HZ) > 0.02 && spectrum.at(440.0) > 0.02);
    assert!(spectrum.at(880.0) < 1e-3 && spectrum.at(1320.0) > 0.005, "the wave is no square");
    let mut second = Rig::from_stream(&first.instance.save_state().unwrap());
    assert_same(&second.bounce(&notes, SECOND), &audio);
}

fn damaged_states() -> Vec<Vec<u8>> {
    let other = stream(&tones(), &unusual_settings());
    let with_length = |length: u64| [&length.to_le_bytes(), &other[8..]].concat();
    vec![
        edited(&other, |state| state["fields"]["patch"] = "{\"format\":1,".into()),
        edited(&other, |state| state["fields"] = json!({})),
        edited(&other, |state| state["fields"] = json!(7)),
        with_edited_patch(&other, |patch| patch["banks"][0]["agsc"] = "not base64".into()),
        with_edited_patch(&other, |patch| patch["banks"][0]["agsc"] = "eJxLTEoGAAJNASc=".into()),
        with_edited_patch(&other, |patch| patch["waves"] = json!(null)),
        clap_stream(&[b'['; 100_000]),
        clap_stream(&[]),
        other[..other.len() / 2].to_vec(),
        other[..5].to_vec(),
        other[8..].to_vec(),
        with_length(u64::MAX),
        with_length(100),
        Vec::new(),
    ]
}

#[test]
fn a_damaged_state_leaves_the_instance_playing_as_it_was() {
    let good = stream(&full_patch(), &band());
    let [mut disturbed, mut undisturbed] = [(); 2].map(|()| Rig::from_stream(&good));
    let mut notes = vec![midi(0, [0x90, 60, 127]), midi(0, [0x92, 64, 127])];
    for (case, damaged) in damaged_states().iter().enumerate() {
        assert_same(&disturbed.play(&notes, 2000), &undisturbed.play(&notes, 2000));
        notes.clear();
        // Only what is not a state at all is refused. The plugin itself reports the rest.
        drop(disturbed.instance.load_state(damaged));
        assert!(disturbed.instance.save_state().unwrap() == good, "case {case}");
    }
    assert_same(&disturbed.play(&[], 2000), &undisturbed.play(&[], 2000));
}

#[test]
fn randomly_damaged_states_leave_a_working_instance() {
    let (good, mut random) = (stream(&tones(), &band()), random(1));
    let mut rig = Rig::from_stream(&good);
    for _ in 0..300 {
        let mut damaged = good.clone();
        for _ in 0..random.random_range(1..4) {
            damaged[random.random_range(8..good.len())] =
                b"0189-e.A\"{"[random.next_u32() as usize % 10];
        }
        drop(rig.instance.load_state(&damaged));
        let audio = rig.play(&[midi(0, [0x90, 60, 127]), midi(0, [0x92, 60, 127])], 1024);
        assert!(audio.iter().flatten().all(|sample| sample.is_finite()));
    }
    rig.instance.load_state(&good).unwrap();
    assert_sounds(&rig.bounce(&tune(RATE_HZ), SECOND));
}

#[test]
fn values_that_do_not_fit_do_not_get_through() {
    let wild = edited(&stream(&Patch::default(), &Settings::default()), |state| {
        let params = &mut state["params"];
        params["master_level"] = json!({ "f32": 1e300 });
        params["level_1"] = json!({ "f32": 1e30 });
        params["pan_2"] = json!({ "f32": -7.0 });
        params["voices"] = json!({ "i32": i32::MIN });
        params["program_3"] = json!({ "i32": i32::MAX });
        params["quality"] = json!({ "i32": 99 });
        params["source_4"] = json!({ "string": "theremin" });
        params["mute_5"] = json!({ "f32": 1.0 });
    });
    let mut expected = Settings { voices: 1, ..Settings::default() };
    (expected.parts[0].level_db, expected.parts[1].pan) = (12.0, -1.0);
    expected.parts[2].program = Some(127);
    let mut rig = Rig::playing(&tones(), &unusual_settings());
    rig.instance.load_state(&wild).unwrap();
    assert!(rig.instance.save_state().unwrap() == stream(&Patch::default(), &expected));
}

#[test]
fn parameters_that_a_state_lacks_go_to_their_defaults() {
    let mut rig = Rig::playing(&full_patch(), &unusual_settings());
    let default = stream(&tones(), &Settings::default());
    rig.instance.load_state(&edited(&default, |state| state["params"] = json!({}))).unwrap();
    assert!(rig.instance.save_state().unwrap() == default);
}

#[test]
fn a_newer_state_is_saved_back_untouched() {
    let newer = with_edited_patch(&stream(&tones(), &band()), |patch| {
        *patch = json!({ "format": 99, "what": ["this version", "cannot know"] });
    });
    let newer = edited(&newer, |state| state["fields"]["arpeggiator"] = "[1, 2]".into());
    let mut rig = Rig::from_stream(&newer);
    let expected = rendered((&Patch::default(), &band()), &tune(RATE_HZ), SECOND, RATE_HZ);
    assert_same(&rig.bounce(&tune(RATE_HZ), SECOND), &expected);
    assert_eq!(parse(&rig.instance.save_state().unwrap()), parse(&newer));

    let today = stream(&tones(), &band());
    rig.instance.load_state(&today).unwrap();
    assert!(rig.instance.save_state().unwrap() == today);
}

#[test]
fn a_newer_state_that_can_be_read_plays_and_keeps_what_is_unknown() {
    let newer = with_edited_patch(&stream(&tones(), &band()), |patch| patch["tuning"] = 432.into());
    let newer = edited(&newer, |state| {
        (state["version"], state["params"]["drive"]) = ("99.0.0".into(), json!({ "f32": 0.25 }));
    });
    let mut rig = Rig::from_stream(&newer);
    let expected = rendered((&tones(), &band()), &tune(RATE_HZ), SECOND, RATE_HZ);
    assert_same(&rig.bounce(&tune(RATE_HZ), SECOND), &expected);
    let saved = rig.instance.save_state().unwrap();
    let fields = &parse(&saved)["fields"];
    assert_eq!(fields["patch"], parse(&newer)["fields"]["patch"]);
    assert_eq!(fields["unknown_params"], r#"{"drive":{"f32":0.25}}"#);
    assert!(Rig::from_stream(&saved).instance.save_state().unwrap() == saved);
}
