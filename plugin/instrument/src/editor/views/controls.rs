//! Widgets that are tied to parameters.

use egui::{Rect, Response, Ui};
use nice_plug::prelude::{BoolParam, Enum, EnumParam, Param};

use crate::editor::model::host::{Find, Host};
use crate::editor::widgets::Cut;
use crate::editor::widgets::button;
use crate::editor::widgets::dial::{Dial, KNOB_SIZE, Look};
use crate::editor::widgets::value_menu::{Learning, Turn, ValueMenu};

/// The arrow keys cross a continuous parameter in this many steps: 0.5 dB each, for a level.
const KEY_STEPS: usize = 144;

pub(super) fn dial<P: Param>(
    ui: &Ui,
    rect: Rect,
    host: &mut Host,
    find: impl Find<P>,
    look: Look<'_>,
) {
    dial_showing(ui, rect, host, find, look, None);
}

/// `text` takes the place of the parameter's own.
pub(super) fn dial_showing<P: Param>(
    ui: &Ui,
    rect: Rect,
    host: &mut Host,
    find: impl Find<P>,
    look: Look<'_>,
    text: Option<String>,
) {
    let param = find(host.params());
    let value = param.unmodulated_normalized_value();
    let default = param.default_normalized_value();
    let text = text.unwrap_or_else(|| param.normalized_value_to_string(value, true));
    let name = param.name();
    let step = key_step(param);
    let learning = learning(host, find);
    let turn =
        Dial { name, value, default, step, text, is_unset: false, learning }.show(ui, rect, look);
    follow(host, find, turn);
}

pub(super) fn learning<P: Param>(host: &Host, find: impl Find<P>) -> Learning {
    let place = host.place(find);
    match host.controller_of(place) {
        _ if host.is_learning(place) => Learning::Waiting,
        Some(controller) => Learning::Learned { controller },
        None => Learning::Possible,
    }
}

/// Does what the user wants of a parameter. What cannot be read as its value changes nothing.
pub(super) fn follow<P: Param>(host: &mut Host, find: impl Find<P>, turn: Option<Turn>) {
    let Some(turn) = turn else { return };
    let place = host.place(find);
    let param = find(host.params());
    let value = match turn {
        Turn::To(value) => Some(value),
        Turn::Typed(text) => param.string_to_normalized_value(text.trim().trim_start_matches('±')),
        Turn::Reset => Some(param.default_normalized_value()),
        Turn::Learn => return host.learn(Some(place)),
        Turn::StopLearning => return host.learn(None),
        Turn::Forget => return host.forget_controller(place),
    };
    value.inspect(|&value| host.turn(place, value));
}

fn key_step(param: &impl Param) -> f32 {
    if let Some(steps) = param.step_count() {
        return (steps / 256).max(1) as f32 / steps as f32;
    }
    // At the low end of a skewed range, a small step would round to no step at all.
    let value = param.unmodulated_normalized_value();
    let moves = |to: f32| {
        !(0.0..=1.0).contains(&to) || param.preview_normalized(param.preview_plain(to)) != value
    };
    let mut steps = (1..KEY_STEPS).map(|steps| steps as f32 / KEY_STEPS as f32);
    steps.find(|step| moves(value + step) && moves(value - step)).unwrap_or(1.0)
}

/// Takes a knob's width off the left of `row`.
pub(super) fn knob<P: Param>(
    ui: &Ui,
    row: &mut Rect,
    host: &mut Host,
    caption: &str,
    find: impl Find<P>,
) {
    dial(ui, row.cut_left(KNOB_SIZE.x), host, find, Look::Knob(caption));
}

/// `show` draws the switch, given whether it is on.
pub(super) fn toggle(
    ui: &Ui,
    host: &mut Host,
    find: impl Find<BoolParam>,
    show: impl FnOnce(bool) -> Response,
) {
    let is_on = find(host.params()).value();
    let response = show(is_on);
    if response.clicked() {
        host.set(find, !is_on);
    }
    let name = find(host.params()).name();
    let turn = ValueMenu { name, text: None, learning: learning(host, find) }.show(ui, &response);
    follow(host, find, turn);
}

pub(super) fn segments<T: Enum + PartialEq + 'static>(
    ui: &Ui,
    rect: Rect,
    host: &mut Host,
    find: impl Find<EnumParam<T>>,
) {
    let param = find(host.params());
    if let Some(index) =
        button::segments(ui, rect, param.name(), T::variants(), param.value().to_index())
    {
        host.set(find, T::from_index(index));
    }
}
