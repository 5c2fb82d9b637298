//! Checking a state before any of it is applied.
//!
//! nice-plug sets the parameters first and the fields after, and its one earlier hook is given
//! no instance. So the patch is built in that hook, and waits on the same thread to be collected.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::panic::catch_unwind;
use std::sync::Arc;

use bankshot_library::patch::{Patch, RestoreError};
use bankshot_library::preset::PATCH_FIELD;
use nice_plug::plugin::{ParamValue, PluginState};

use super::{Fields, Notice};
use crate::params::{Parameters, Rule};

/// nice-plug saves only the parameters that it knows. This field carries a newer version's others.
const UNKNOWN_PARAMS_FIELD: &str = "unknown_params";

thread_local! {
    static VERDICT: Cell<Option<Verdict>> = const { Cell::new(None) };
    /// That of the instance which is loading.
    static PRESENT_PATCH: RefCell<Option<Arc<Patch>>> = const { RefCell::new(None) };
}

pub(super) struct Verdict {
    /// `None` leaves the sound as it is.
    pub(super) patch: Option<Patch>,
    pub(super) notice: Option<Notice>,
}

/// Leaves in `state` a valid value for every parameter, or none at all if it is damaged.
pub(crate) fn vet(state: &mut PluginState) {
    recover_carried(state);
    // A panic in a reader would end the host every time that it opened this project.
    let verdict = catch_unwind(|| judge(&state.fields, is_newer(&state.version)))
        .unwrap_or_else(|_| refuse(Notice::Damaged("it could not be read".to_owned())));
    let mut saved = std::mem::take(&mut state.params);
    if !matches!(verdict.notice, Some(Notice::Damaged(_))) {
        let admit =
            |(id, rule): &(String, Rule)| (id.clone(), rule.admit(saved.remove(id).as_ref()));
        state.params = Parameters::rules().iter().map(admit).collect();
        carry_unknown(&saved, &mut state.fields);
    }
    VERDICT.set(Some(verdict));
}

pub(super) fn compare_with(patch: Option<Arc<Patch>>) {
    PRESENT_PATCH.set(patch);
}

pub(super) fn take_verdict(fields: &Fields) -> Verdict {
    VERDICT.take().unwrap_or_else(|| judge(fields, false))
}

fn judge(fields: &Fields, has_newer_version: bool) -> Verdict {
    // Saving stamps this version on a state, so foreign fields must count as a sign too.
    let is_newer = has_newer_version || fields.keys().any(|name| name != PATCH_FIELD);
    match fields.get(PATCH_FIELD).map(|text| restore(text)) {
        Some(Ok(Restored { patch, is_new })) => {
            let notice = match &patch.all_warnings()[..] {
                _ if is_newer => Some(Notice::Newer { is_playing: true }),
                [] => None,
                warnings => Some(Notice::Warnings(warnings.to_vec())),
            };
            Verdict { patch: is_new.then_some(patch), notice }
        }
        Some(Err(RestoreError::Newer(_))) => refuse(Notice::Newer { is_playing: false }),
        _ if has_newer_version => refuse(Notice::Newer { is_playing: false }),
        Some(Err(RestoreError::Damaged(cause))) => refuse(Notice::Damaged(cause.to_string())),
        None => refuse(Notice::Damaged("it holds no banks or waves".to_owned())),
    }
}

struct Restored {
    patch: Patch,
    is_new: bool,
}

/// Some hosts load the state again for each undo, so the usual case decodes nothing.
fn restore(text: &str) -> Result<Restored, RestoreError> {
    let Some(present) = PRESENT_PATCH.with_borrow(Clone::clone) else {
        return Ok(Restored { patch: Patch::from_saved(text)?, is_new: true });
    };
    let present_text = present.to_saved();
    if text == present_text {
        return Ok(Restored { patch: Patch::clone(&present), is_new: false });
    }
    let patch = present.restore_beside(text)?;
    Ok(Restored { is_new: patch.to_saved() != present_text, patch })
}

fn refuse(notice: Notice) -> Verdict {
    Verdict { patch: None, notice: Some(notice) }
}

fn is_newer(version: &str) -> bool {
    let numbers = |version: &str| -> Vec<u64> {
        version.split(['.', '-', '+']).map_while(|number| number.parse().ok()).take(3).collect()
    };
    numbers(version) > numbers(env!("CARGO_PKG_VERSION"))
}

/// Takes back the parameters that an older version had to carry. Any still unknown stay carried.
fn recover_carried(state: &mut PluginState) {
    let text = state.fields.get(UNKNOWN_PARAMS_FIELD).map_or("", String::as_str);
    let Ok(carried) = serde_json::from_str::<BTreeMap<String, ParamValue>>(text) else { return };
    if carried.keys().all(|id| Parameters::place_of(id).is_some()) {
        state.fields.remove(UNKNOWN_PARAMS_FIELD);
    }
    for (id, value) in carried {
        state.params.entry(id).or_insert(value);
    }
}

fn carry_unknown(unknown: &BTreeMap<String, ParamValue>, fields: &mut Fields) {
    if !unknown.is_empty()
        && let Ok(text) = serde_json::to_string(unknown)
    {
        fields.insert(UNKNOWN_PARAMS_FIELD.to_owned(), text);
    }
}
