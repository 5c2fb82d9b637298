//! What the user is told about a state.

use bankshot_engine::Settings;
use bankshot_library::patch::Patch;
use bankshot_library::preset::{self, PATCH_FIELD};
use nice_plug::prelude::{Params, PluginState};

use super::{Notice, vet};
use crate::Shared;

fn after_loading(edit: impl FnOnce(&mut PluginState)) -> Shared {
    let state = preset::state(&Patch::default(), &Settings::default());
    let (mut state, shared) = (serde_json::from_slice(&state).unwrap(), Shared::default());
    edit(&mut state);
    vet(&mut state);
    shared.params.deserialize_fields(&state.fields);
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
    let shared = with_patch(r#"{"format":2}"#);
    assert_eq!(shared.notice(), Some(Notice::Newer { is_playing: false }));
    shared.dismiss_notice();
    assert_eq!(shared.params.serialize_fields()[PATCH_FIELD], r#"{"format":2}"#);
    shared.set_patch(shared.patch());
    assert_eq!(shared.params.serialize_fields()[PATCH_FIELD], Patch::default().to_saved());
}
