//! The page for the aux effects and the engine.

use bankshot_engine::{AUX_BUSES, AuxEffect};
use egui::{Align, Rect, Ui, vec2};

use super::controls::{self, knob};
use super::page::section;
use crate::editor::model::Model;
use crate::editor::model::host::Host;
use crate::editor::theme::{BODY, CONTROL_HEIGHT, FAINT, GAP, SMALL};
use crate::editor::widgets::button::switch;
use crate::editor::widgets::dial::{Dial, KNOB_SIZE, Look, Turn};
use crate::editor::widgets::{Cut, text};

pub(super) fn show(ui: &Ui, mut room: Rect, model: &mut Model) {
    let air = ((room.height() - 410.0) / 4.0).clamp(0.0, 14.0).floor();
    room.min.y -= 4.0;
    for (bus, heading) in (0..AUX_BUSES).zip(["Aux A · CC 91", "Aux B · CC 93"]) {
        section(ui, &mut room, heading);
        controls::segments(ui, room.cut_top(CONTROL_HEIGHT), &mut model.host, move |it| {
            &it.aux[bus].effect
        });
        room.cut_top(GAP + air / 2.0);
        aux_knobs(
            ui,
            room.cut_top(KNOB_SIZE.y),
            bus,
            model.settings.aux[bus].effect,
            &mut model.host,
        );
        room.cut_top(4.0 + air);
    }
    section(ui, &mut room, "Engine");
    let mut line = || room.cut_top(30.0 + air / 2.0).with_height(24.0);
    song_volume(ui, explained(ui, line(), "Song", "The game's fader for programs"), model);
    let host = &mut model.host;
    let voices = explained(ui, line(), "Voices", "Each game has its ceiling");
    controls::dial(ui, voices, host, |it| &it.voices, Look::Fader { is_centred: false });
    let chip = explained(ui, line(), "", "Five channels and 16 volumes");
    controls::toggle(
        host,
        |it| &it.chip_limits,
        |is_on| switch(ui, chip, "SCC chip limits", is_on),
    );
    let select = explained(ui, line(), "", "Select program and bend range");
    controls::toggle(
        host,
        |it| &it.select_by_controller,
        |is_on| switch(ui, select, "CC 85 and 86", is_on),
    );
}

fn song_volume(ui: &Ui, rect: Rect, model: &mut Model) {
    let volume = model.patch.mix.volume;
    let value = f32::from(volume) / 127.0;
    let text = volume.to_string();
    let dial =
        Dial { name: "Song volume", value, default: 1.0, step: 1.0 / 127.0, text, is_unset: false };
    let wanted = match dial.show(ui, rect, Look::Fader { is_centred: false }) {
        Some(Turn::To(value)) => (127.0 * value).round() as u8,
        Some(Turn::Reset) => 127,
        None => volume,
    };
    if wanted != volume {
        model.edit_patch(|patch| patch.mix.volume = wanted);
    }
}

/// Returns the room for a control between its caption and its explanation.
fn explained(ui: &Ui, mut row: Rect, caption: &str, explanation: &str) -> Rect {
    let mut left = row.cut_left(160.0);
    text::label(
        ui,
        row.shrink2(vec2(GAP, 0.0)).with_min_x(row.left() + 14.0),
        explanation,
        SMALL.coloured(FAINT),
        Align::Min,
    );
    if !caption.is_empty() {
        text::paint(ui, left.cut_left(56.0), caption, BODY, Align::Min);
    }
    left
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
