//! The bottom panel: a keyboard that plays the selected part.

use bankshot_engine::KIT_KEYS;
use bankshot_formats::midi::key_name;
use egui::{Align, Rect, Ui, vec2};

use crate::editor::model::Model;
use crate::editor::theme::{ACCENT, CAPTION, FAINT, SMALL, TEXT};
use crate::editor::widgets::button::switch;
use crate::editor::widgets::keyboard::Keyboard;
use crate::editor::widgets::{Cut, text};

pub(super) fn show(ui: &Ui, rect: Rect, model: &mut Model) {
    let mut room = rect.shrink2(vec2(10.0, 0.0));
    let mut line = room.cut_top(25.0).shrink2(vec2(2.0, 0.0));
    room.cut_bottom(8.0);
    let part = model.part;
    let zones = model.key_ranges(model.part);
    let touch = Keyboard { held: model.playing(part).held_keys, zones: &zones }.show(ui, room);
    model.press_keys(touch.down, touch.velocity);

    any_channel(ui, line.cut_right(168.0), model);
    line.cut_right(16.0);
    let hint = match (touch.typed_c, model.host.params().only_part()) {
        (Some(c), _) => {
            format!("Type A W S E D… to play from {}. Z and X change the octave.", key_name(c))
        }
        (None, Some(only)) => format!("Every MIDI channel plays part {}", only + 1),
        (None, None) => format!("Plays part {0}, as MIDI channel {0} does", part + 1),
    };
    text::label(ui, line.cut_right(380.0), &hint, SMALL.coloured(FAINT), Align::Max);
    let number = format!("PART {}", part + 1);
    let place = line.cut_left(text::width(ui, &number, CAPTION) + 10.0);
    text::paint(ui, place, &number, CAPTION.coloured(ACCENT), Align::Min);
    let name = model.name_on(part).unwrap_or_else(|| "Nothing to play".to_owned());
    let place = line.cut_left(text::width(ui, &name, SMALL) + 16.0);
    text::paint(ui, place, &name, SMALL.coloured(TEXT), Align::Min);
    if let Some(key) = touch.pointed_at {
        text::label(ui, line, &describe(key, model), SMALL, Align::Min);
    }
}

fn any_channel(ui: &Ui, rect: Rect, model: &mut Model) {
    let is_on = model.host.params().only_part() == Some(model.part as u8);
    let advice = "For a keyboard or a DAW that sends only channel 1. Turn it off to play a song.";
    if switch(ui, rect, "Any channel plays it", is_on).on_hover_text(advice).clicked() {
        model.host.set(|it| &it.all_channels_to, if is_on { 0 } else { model.part as i32 + 1 });
    }
}

fn describe(key: u8, model: &Model) -> String {
    let kit = model.kit_on(model.part);
    match key.checked_sub(KIT_KEYS.start).and_then(|slot| kit.get(usize::from(slot))) {
        Some(&effect) => format!("{}: {}", key_name(key), model.effect_name(effect)),
        None => key_name(key),
    }
}
