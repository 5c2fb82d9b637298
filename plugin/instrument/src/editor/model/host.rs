//! Parameter edits, as gestures that the host can record and undo.

use std::collections::BTreeMap;
use std::sync::Arc;

use bankshot_engine::{RackControls, Settings};
use bankshot_library::patch::LearnedController;
use bankshot_library::preset;
use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::Param;

use crate::params::Parameters;
use crate::shared::Shared;

/// Finds one parameter.
pub(crate) trait Find<P>: Fn(&Parameters) -> &P + Copy {}

impl<P, F: Fn(&Parameters) -> &P + Copy> Find<P> for F {}

/// From 0 to 1, by the parameters' places.
pub(super) type Values = BTreeMap<usize, f32>;

/// What all parameters hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct AllSettings {
    pub(crate) settings: Settings,
    pub(crate) controls: RackControls,
}

impl AllSettings {
    pub(crate) fn of(params: &Parameters) -> Self {
        Self { settings: params.settings(), controls: params.controls() }
    }
}

pub(crate) struct Host {
    shared: Arc<Shared>,
    /// Present while the window is open.
    pub(super) context: Option<GuiContext>,
    gesture: Option<usize>,
    /// What the parameters held before the edits that no undo step has taken yet.
    earlier: Values,
    /// The patch's, with a parameter that waits for a controller and one that is to lose its own.
    pub(super) learned: Vec<LearnedController>,
    pub(super) learning: Option<usize>,
    pub(super) forgetting: Option<usize>,
}

impl Host {
    pub(super) fn new(shared: Arc<Shared>) -> Self {
        Self {
            shared,
            context: None,
            gesture: None,
            earlier: Values::new(),
            learned: Vec::new(),
            learning: None,
            forgetting: None,
        }
    }

    pub(crate) fn params(&self) -> &Parameters {
        &self.shared.params
    }

    pub(crate) fn place<P: Param>(&self, find: impl Find<P>) -> usize {
        self.shared.table.place_of(find(self.params())).unwrap_or_default()
    }

    /// Begins a gesture, unless this parameter's is still open.
    pub(crate) fn turn(&mut self, place: usize, value: f32) {
        if self.gesture != Some(place) {
            self.end_gesture();
        }
        let Some(context) = &self.context else { return };
        let table = &self.shared.table;
        if self.gesture.replace(place).is_none() {
            table.begin_gesture(place, context);
        }
        self.earlier.entry(place).or_insert_with(|| table.value(place));
        table.set_in_gesture(place, value, context);
    }

    /// One whole gesture, or none if the parameter has that value already.
    pub(crate) fn set<P: Param>(&mut self, find: impl Find<P>, value: P::Plain) {
        self.set_at(self.place(find), find(self.params()).preview_normalized(value));
    }

    /// For what merely follows the selection, and is not the user's to undo.
    pub(super) fn set_unrecorded<P: Param>(&mut self, find: impl Find<P>, value: P::Plain) {
        self.set(find, value);
        self.earlier.remove(&self.place(find));
    }

    pub(super) fn set_at(&mut self, place: usize, value: f32) {
        if value != self.shared.table.value(place) {
            self.turn(place, value);
            self.end_gesture();
        }
    }

    /// Sets only what differs between the two, so that whatever has moved meanwhile stays.
    pub(super) fn apply(&mut self, before: &AllSettings, after: &AllSettings) {
        let [before, after] =
            [before, after].map(|it| preset::parameters(&it.settings, &it.controls));
        for (id, value) in
            after.into_iter().zip(before).filter(|(new, old)| new != old).map(|it| it.0)
        {
            if let Some(place) = Parameters::place_of(&id)
                && let Some(plain) = Parameters::rules()[place].1.plain(value)
            {
                self.set_at(place, self.shared.table.value_of_plain(place, plain));
            }
        }
    }

    pub(super) fn end_gesture(&mut self) {
        if let Some((place, context)) = self.gesture.take().zip(self.context.as_ref()) {
            self.shared.table.end_gesture(place, context);
        }
    }

    /// What takes back the edits since the last call.
    pub(super) fn take_earlier(&mut self) -> Values {
        let mut earlier = std::mem::take(&mut self.earlier);
        earlier.retain(|&place, value| *value != self.shared.table.value(place));
        earlier
    }

    pub(super) fn has_edits(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub(super) fn mark_changed(&self) {
        if let Some(context) = &self.context {
            self.shared.mark_changed(&context.param_setter());
        }
    }

    pub(crate) fn is_learning(&self, place: usize) -> bool {
        self.learning == Some(place)
    }

    pub(crate) fn controller_of(&self, place: usize) -> Option<u8> {
        let id = self.shared.table.id(place);
        self.learned.iter().find(|it| it.parameter_id == id).map(|it| it.number)
    }

    /// The next controller that moves is that parameter's. `None` stops waiting for one.
    pub(crate) fn learn(&mut self, place: Option<usize>) {
        self.learning = place;
        self.shared.keyboard.set_learning(place.is_some());
    }

    pub(crate) fn forget_controller(&mut self, place: usize) {
        self.forgetting = Some(place);
    }
}
