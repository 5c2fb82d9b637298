//! The knobs of a part: the controllers that its sound listens to, and its sends.

use bankshot_engine::{Source, controller_time_ms};
use egui::{Align, Rect, Ui};
use nice_plug::prelude::Param;

use crate::editor::model::Model;
use crate::editor::model::host::Find;
use crate::editor::model::script::Controller;
use crate::editor::theme::{FAINT, GAP, LINE, SMALL};
use crate::editor::widgets::dial::{Dial, KNOB_SIZE, Look, Turn};
use crate::editor::widgets::{Cut, plot, text};
use crate::params::UNSET;

const MOST_KNOB_ROWS: usize = 2;

/// Takes one row or two off the top of `room`.
pub(super) fn show_knobs(
    ui: &Ui,
    room: &mut Rect,
    controllers: &[Controller],
    part: usize,
    model: &mut Model,
) {
    let per_row = ((room.width() / KNOB_SIZE.x) as usize).max(2);
    let mut row = room.cut_top(KNOB_SIZE.y);
    let mut next_row = |row: &mut Rect, knobs: f32| {
        if row.width() < knobs * KNOB_SIZE.x {
            *row = room.cut_top(KNOB_SIZE.y);
        }
    };
    for controller in controllers.iter().take(MOST_KNOB_ROWS * per_row - 2) {
        next_row(&mut row, 1.0);
        controller_knob(ui, row.cut_left(KNOB_SIZE.x), controller, part, model);
    }
    next_row(&mut row, 2.0);
    let sends = row.cut_right(2.0 * KNOB_SIZE.x);
    if controllers.is_empty() && row.width() > 150.0 {
        text::label(ui, row, "No controllers of its own", SMALL.coloured(FAINT), Align::Center);
    }
    show_sends(ui, sends, part, model);
    room.cut_top(4.0);
}

/// A knob for a MIDI value that can be left unset.
struct MidiKnob<'a> {
    name: &'a str,
    caption: &'a str,
    set: Option<u8>,
    /// What holds while it is unset.
    resting: u8,
}

impl MidiKnob<'_> {
    /// Returns what it is to be set to, if that has changed.
    fn show(&self, ui: &Ui, rect: Rect, text: impl Fn(u8) -> String) -> Option<Option<u8>> {
        let value = self.set.unwrap_or(self.resting);
        let dial = Dial {
            name: self.name,
            value: f32::from(value) / 127.0,
            default: f32::from(self.resting) / 127.0,
            step: 1.0 / 127.0,
            text: text(value),
            is_unset: self.set.is_none(),
        };
        let wanted = match dial.show(ui, rect, Look::Knob(self.caption))? {
            Turn::To(value) => Some((127.0 * value).round() as u8),
            Turn::Reset => None,
        };
        (wanted != self.set).then_some(wanted)
    }
}

fn controller_knob(ui: &Ui, rect: Rect, controller: &Controller, part: usize, model: &mut Model) {
    let Controller { number, label, resting, is_time } = *controller;
    let set = model.patch.knobs[part].get(&number).copied();
    let knob = MidiKnob { name: &format!("{label} (CC {number})"), caption: label, set, resting };
    let text = |value: u8| match is_time {
        true => plot::duration(controller_time_ms(value) as f32),
        false => value.to_string(),
    };
    if let Some(wanted) = knob.show(ui, rect, text) {
        model.edit_patch(|patch| match wanted {
            Some(value) => _ = patch.knobs[part].insert(number, value),
            None => _ = patch.knobs[part].remove(&number),
        });
    }
}

pub(super) fn show_sends(ui: &Ui, mut row: Rect, part: usize, model: &mut Model) {
    ui.painter().vline(row.left(), row.y_range().shrink(GAP), (1.0, LINE));
    let follows_setup = model.expected(part).source == Source::Program;
    let setup = model.sound.setup().filter(|_| follows_setup).map(|setup| setup.channels[part]);
    for (bus, caption) in ["Send A", "Send B"].into_iter().enumerate() {
        let find = finder(move |it| [&it.parts[part].send_a, &it.parts[part].send_b][bus]);
        let param = find(model.host.params());
        let set = model.settings.parts[part].sends[bus];
        let resting = setup.map_or(0, |it| [it.reverb, it.chorus][bus]);
        let prefix = if set.is_none() && setup.is_some() { "Setup " } else { "" };
        let knob = MidiKnob { name: param.name(), caption, set, resting };
        if let Some(wanted) = knob.show(ui, row.cut_left(KNOB_SIZE.x), |it| format!("{prefix}{it}"))
        {
            let value = param.preview_normalized(wanted.map_or(UNSET, i32::from));
            model.host.set_normalized(find, value);
        }
    }
}

/// Gives a closure the lifetimes of a [`Find`].
fn finder<P, F: Find<P>>(find: F) -> F {
    find
}
