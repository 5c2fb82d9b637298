//! Widgets that are tied to parameters.

use egui::{Rect, Response, Ui};
use nice_plug::prelude::{BoolParam, Enum, EnumParam, Param};

use crate::editor::model::host::{Find, Host};
use crate::editor::widgets::Cut;
use crate::editor::widgets::button;
use crate::editor::widgets::dial::{Dial, KNOB_SIZE, Look, Turn};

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
    match (Dial { name, value, default, step, text, is_unset: false }).show(ui, rect, look) {
        Some(Turn::To(value)) => host.set_normalized(find, value),
        Some(Turn::Reset) => host.set_normalized(find, default),
        None => {}
    }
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
    host: &mut Host,
    find: impl Find<BoolParam>,
    show: impl FnOnce(bool) -> Response,
) {
    let is_on = find(host.params()).value();
    if show(is_on).clicked() {
        host.set(find, !is_on);
    }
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
