//! The page for the aux effects.

use bankshot_engine::{AUX_BUSES, AuxEffect};
use egui::{Align, Rect, Ui};

use super::controls::{self, knob};
use super::page::section;
use crate::editor::model::Model;
use crate::editor::model::host::Host;
use crate::editor::theme::{CONTROL_HEIGHT, FAINT, GAP, SMALL};
use crate::editor::widgets::dial::KNOB_SIZE;
use crate::editor::widgets::{Cut, text};

pub(super) fn show(ui: &Ui, mut room: Rect, model: &mut Model) {
    room.min.y -= 4.0;
    for (bus, heading) in (0..AUX_BUSES).zip(["Aux A · CC 91", "Aux B · CC 93"]) {
        section(ui, &mut room, heading);
        controls::segments(ui, room.cut_top(CONTROL_HEIGHT), &mut model.host, move |it| {
            &it.aux[bus].effect
        });
        room.cut_top(2.0 * GAP);
        aux_knobs(
            ui,
            room.cut_top(KNOB_SIZE.y),
            bus,
            model.all.settings.aux[bus].effect,
            &mut model.host,
        );
        room.cut_top(3.0 * GAP);
    }
}

fn aux_knobs(ui: &Ui, mut rect: Rect, bus: usize, effect: AuxEffect, host: &mut Host) {
    let row = &mut rect;
    match effect {
        AuxEffect::Off => {
            let advice = "Choose an effect, then turn up a part's send on the Sound page.";
            text::label(ui, rect, advice, SMALL.coloured(FAINT), Align::Center);
        }
        AuxEffect::Reverb | AuxEffect::HiReverb => {
            knob(ui, row, host, "Time", move |it| &it.aux[bus].reverb_time);
            knob(ui, row, host, "Pre-delay", move |it| &it.aux[bus].reverb_pre_delay);
            knob(ui, row, host, "Damping", move |it| &it.aux[bus].reverb_damping);
            knob(ui, row, host, "Colour", move |it| &it.aux[bus].reverb_coloration);
            knob(ui, row, host, "Mix", move |it| &it.aux[bus].reverb_mix);
            if effect == AuxEffect::HiReverb {
                knob(ui, row, host, "Crosstalk", move |it| &it.aux[bus].reverb_crosstalk);
            }
        }
        AuxEffect::Chorus => {
            knob(ui, row, host, "Delay", move |it| &it.aux[bus].chorus_delay);
            knob(ui, row, host, "Depth", move |it| &it.aux[bus].chorus_variation);
            knob(ui, row, host, "Sweep", move |it| &it.aux[bus].chorus_period);
        }
        AuxEffect::Delay => {
            knob(ui, row, host, "Left", move |it| &it.aux[bus].delay_left);
            knob(ui, row, host, "Right", move |it| &it.aux[bus].delay_right);
            knob(ui, row, host, "Feedback", move |it| &it.aux[bus].delay_feedback);
            knob(ui, row, host, "Output", move |it| &it.aux[bus].delay_output);
        }
    }
}
