//! The one history of all edits: sounds, parameters, waves and names.

use std::collections::VecDeque;
use std::sync::Arc;

use bankshot_library::patch::Patch;

use super::Model;
use super::host::Values;
use super::notices::Severity;
use crate::editor::work::marks::SoundKey;

const MOST_STEPS: usize = 256;
/// Steps can keep banks alive, so fewer of those are kept.
const MOST_BANK_CHANGES: usize = 8;

/// What to put back.
#[derive(Default)]
pub(super) struct UndoStep {
    pub(super) patch: Option<Patch>,
    values: Values,
    pub(super) users_name: Option<(SoundKey, String)>,
}

#[derive(Default)]
pub(super) struct History {
    undo: VecDeque<UndoStep>,
    redo: Vec<UndoStep>,
    /// All that one drag does is one step.
    pub(super) open: UndoStep,
}

impl History {
    pub(super) fn forget(&mut self) {
        *self = Self::default();
    }

    fn record(&mut self, step: UndoStep) {
        self.redo.clear();
        self.undo.push_back(step);
        while self.undo.len() > MOST_STEPS || self.bank_changes() > MOST_BANK_CHANGES {
            self.undo.pop_front();
        }
    }

    fn bank_changes(&self) -> usize {
        let patches = self.undo.iter().filter_map(|step| step.patch.as_ref());
        let has_lost_banks = |(one, next): &(&Patch, &Patch)| {
            one.sets().any(|set| !next.sets().any(|kept| Arc::ptr_eq(set.banks(), kept.banks())))
        };
        patches.clone().zip(patches.skip(1)).filter(has_lost_banks).count()
    }
}

impl Model {
    /// Makes one step of all that has been edited since the last.
    pub(super) fn close_step(&mut self) {
        self.host.end_gesture();
        let step =
            UndoStep { values: self.host.take_earlier(), ..std::mem::take(&mut self.history.open) };
        if step.patch.is_some() {
            self.host.mark_changed();
        }
        if step.patch.is_some() || !step.values.is_empty() || step.users_name.is_some() {
            self.history.record(step);
        }
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.history.undo.is_empty() || self.host.has_edits()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.history.redo.is_empty()
    }

    pub(crate) fn undo(&mut self) {
        self.close_step();
        let back = self.history.undo.pop_back().map(|step| self.restore(step));
        self.history.redo.extend(back);
    }

    pub(crate) fn redo(&mut self) {
        self.close_step();
        let back = self.history.redo.pop().map(|step| self.restore(step));
        self.history.undo.extend(back);
    }

    /// Returns the step that leads back.
    fn restore(&mut self, UndoStep { patch, values, users_name }: UndoStep) -> UndoStep {
        let patch = patch.map(|patch| {
            let present = self.shared.patch();
            self.shared.set_patch(patch);
            self.host.mark_changed();
            present
        });
        values.into_iter().for_each(|(place, value)| self.host.set_at(place, value));
        let users_name = users_name.map(|(key, name)| self.keep_name(key, name));
        self.read_patch();
        self.notices.0.retain(|notice| notice.severity != Severity::News);
        UndoStep { patch, values: self.host.take_earlier(), users_name }
    }
}
