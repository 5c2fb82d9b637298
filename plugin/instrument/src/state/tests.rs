//! What the user is told about a state.

use bankshot_engine::{Outputs, Settings};
use bankshot_formats::bank::writer::BankWriter;
use bankshot_formats::bank::{Bank, Effect, ObjectId};
use bankshot_library::catalogue::LoadedBank;
use bankshot_library::patch::Patch;
use bankshot_library::preset::{self, PATCH_FIELD};
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{Params, PluginState};
use serde_json::Value;

use super::{Notice, vet};
use crate::shared::Shared;

fn after_loading(edit: impl FnOnce(&mut PluginState)) -> Shared {
    let state = preset::state(&Patch::default(), &Settings::default());
    let (mut state, shared) =
        (serde_json::from_slice(&state).unwrap(), Shared::new(Outputs::Stereo));
    edit(&mut state);
    vet(&mut state);
    shared.state.deserialize_fields(&state.fields);
    shared
}

fn with_patch(text: &str) -> Shared {
    after_loading(|state| drop(state.fields.insert(PATCH_FIELD.to_owned(), text.to_owned())))
}

#[test]
fn a_sound_state_needs_no_notice() {
    let shared = after_loading(|_| ());
    assert_eq!((shared.notice(), shared.revision()), (None, 1));
    assert_eq!(shared.params.settings(), Settings::default());
}

#[test]
fn damage_is_reported_with_its_cause() {
    let bad_bank = Patch::default().to_saved().replace(r#""agsc":""#, r#""agsc":"!"#);
    for (shared, cause) in [
        (with_patch(r#"{"format":1"#), "column 11"),
        (with_patch(&bad_bank), "offset 0"),
        (after_loading(|state| state.fields.clear()), "no banks"),
    ] {
        let notice = shared.notice().unwrap().to_string();
        assert!(notice.contains("damaged") && notice.contains(cause), "{notice}");
        assert_eq!(shared.revision(), 0);
    }
}

#[test]
fn a_newer_state_is_reported_and_kept_until_the_sound_is_changed() {
    let readable = after_loading(|state| state.version = "10.0.0".to_owned());
    assert_eq!(readable.notice(), Some(Notice::Newer { is_playing: true }));
    let shared = with_patch(r#"{"format":99}"#);
    assert_eq!(shared.notice(), Some(Notice::Newer { is_playing: false }));
    shared.dismiss_notice();
    assert_eq!(shared.state.serialize_fields()[PATCH_FIELD], r#"{"format":99}"#);
    shared.set_patch(shared.patch());
    assert_eq!(shared.state.serialize_fields()[PATCH_FIELD], Patch::default().to_saved());
}

#[test]
fn parameters_that_an_older_version_carried_are_taken_back() {
    let shared = after_loading(|state| {
        state.params.remove("voices");
        let carried = r#"{"voices":{"i32":7}}"#.to_owned();
        state.fields.insert("unknown_params".to_owned(), carried);
        vet(state);
        assert!(matches!(state.params["voices"], ParamValue::I32(7)));
    });
    assert_eq!((shared.notice(), shared.state.serialize_fields().len()), (None, 1));
}

#[test]
fn a_state_past_a_limit_is_refused_by_its_name() {
    let saved: Value = serde_json::from_str(&Patch::default().to_saved()).unwrap();
    let with = |key: &str, value: Value| {
        let mut saved = saved.clone();
        saved[key] = value;
        with_patch(&saved.to_string())
    };
    let banks = |count: usize, groups: usize, effects: u16| {
        let mut bank = BankWriter::new("Many");
        for _ in 0..groups {
            bank.add_effect_group((0..effects).map(|id| Effect::new(id, ObjectId(0))));
        }
        let agsc = bank.to_agsc();
        let bank = LoadedBank { bank: Bank::from_agsc(&agsc).unwrap(), agsc };
        let saved: Value =
            serde_json::from_str(&Patch::with_banks([&bank]).unwrap().to_saved()).unwrap();
        with("banks", vec![saved["banks"][0].clone(); count].into())
    };
    for (shared, limit) in [
        (banks(1025, 1, 1), "bank count"),
        (banks(100, 100, 1), "group count"),
        (banks(5, 1, 60_000), "bank entries"),
        (with("banks", vec![0; 2 << 20].into()), "saved values"),
    ] {
        let notice = shared.notice().unwrap().to_string();
        assert!(notice.contains(&format!("limit on {limit}")), "{notice}");
        assert_eq!(shared.revision(), 0);
    }
    assert_eq!(banks(1024, 4, 1).notice(), None);
}
