//! The knobs of a sampled sound: attack and release, the controllers that it listens to, and sends.

use bankshot_engine::{Source, controller_time_ms};
use egui::{Rect, Ui};
use nice_plug::prelude::{IntParam, Param};

use super::controls::{self, knob};
use crate::editor::model::Model;
use crate::editor::model::host::{Find, Host};
use crate::editor::model::script::Controller;
use crate::editor::theme::{GAP, LINE};
use crate::editor::widgets::dial::{Counter, Dial, KNOB_SIZE, Look};
use crate::editor::widgets::value_menu::Turn;
use crate::editor::widgets::{Cut, plot};
use crate::params::text::{number, parse_milliseconds};

/// Takes a row off the top of `room`, and another if there are `controllers`.
pub(super) fn show_knobs(
    ui: &Ui,
    room: &mut Rect,
    controllers: &[Controller],
    part: usize,
    model: &mut Model,
) {
    let mut row = room.cut_top(KNOB_SIZE.y);
    knob(ui, &mut row, &mut model.host, "Attack", move |it| &it.controls[part].attack);
    knob(ui, &mut row, &mut model.host, "Release", move |it| &it.controls[part].release);
    show_sends(ui, row.cut_right(2.0 * KNOB_SIZE.x), part, model);
    let fit = |row: Rect| (row.width() / KNOB_SIZE.x) as usize;
    if controllers.len() > fit(row) {
        row = room.cut_top(KNOB_SIZE.y);
    } else if !controllers.is_empty() {
        divide(ui, row);
    }
    let shown = &controllers[..controllers.len().min(2 * fit(row))];
    for (index, controllers) in shown.chunks(fit(row).max(1)).enumerate() {
        let mut row = if index == 0 { row } else { room.cut_top(KNOB_SIZE.y) };
        controllers
            .iter()
            .for_each(|it| controller_knob(ui, row.cut_left(KNOB_SIZE.x), it, part, model));
    }
    room.cut_top(4.0);
}

fn divide(ui: &Ui, row: Rect) {
    ui.painter().vline(row.left(), row.y_range().shrink(GAP), (1.0, LINE));
}

fn controller_knob(ui: &Ui, rect: Rect, controller: &Controller, part: usize, model: &mut Model) {
    let Controller { number: cc, label, resting, is_time } = *controller;
    let value = model.patch.of_part(part).knobs[part].get(&cc).copied();
    let text = match value.unwrap_or(resting) {
        value if is_time => plot::duration(controller_time_ms(value) as f32),
        value => value.to_string(),
    };
    let nearest_time = |typed: &str| {
        let ms = parse_milliseconds(typed.trim())? as u32;
        (0..128).min_by_key(|&value| controller_time_ms(value).abs_diff(ms)).map(f32::from)
    };
    let knob = Counter {
        name: &format!("{label} (CC {cc})"),
        range: 0..=127,
        value,
        default: resting,
        text,
    };
    let parse = |typed: &str| if is_time { nearest_time(typed) } else { number(typed) };
    if let Some(wanted) = knob.show(ui, rect, Look::Knob(label), parse) {
        model.edit_patch(|patch| match wanted {
            Some(value) => _ = patch.of_part_mut(part).knobs[part].insert(cc, value),
            None => _ = patch.of_part_mut(part).knobs[part].remove(&cc),
        });
    }
}

pub(super) fn show_sends(ui: &Ui, mut row: Rect, part: usize, model: &mut Model) {
    divide(ui, row);
    let sound = model.sound.of_part(part);
    let source = model.all.settings.parts[part].source;
    let setup = sound.channel_setup(part, source, model.has_drums(part));
    let has_setup = sound.setup().is_some() && source == Source::Program;
    for (bus, caption) in ["Send A", "Send B"].into_iter().enumerate() {
        let knob = SendKnob { caption, resting: [setup.reverb, setup.chorus][bus], has_setup };
        knob.show(ui, row.cut_left(KNOB_SIZE.x), &mut model.host, move |it| {
            [&it.parts[part].send_a, &it.parts[part].send_b][bus]
        });
    }
}

/// A send, which shows the setup's level for as long as it is left to that.
struct SendKnob<'a> {
    caption: &'a str,
    resting: u8,
    has_setup: bool,
}

impl SendKnob<'_> {
    fn show(&self, ui: &Ui, rect: Rect, host: &mut Host, find: impl Find<IntParam>) {
        let param = find(host.params());
        let set = u8::try_from(param.value()).ok();
        let value = set.unwrap_or(self.resting);
        let dial = Dial {
            name: param.name(),
            value: f32::from(value) / 127.0,
            default: f32::from(self.resting) / 127.0,
            step: 1.0 / 127.0,
            text: if set.is_none() && self.has_setup {
                format!("Setup {value}")
            } else {
                value.to_string()
            },
            is_unset: set.is_none(),
            learning: controls::learning(host, find),
        };
        let turn = match dial.show(ui, rect, Look::Knob(self.caption)) {
            Some(Turn::To(value)) => {
                Some(Turn::To(param.preview_normalized((127.0 * value).round() as i32)))
            }
            turn => turn,
        };
        controls::follow(host, find, turn);
    }
}
